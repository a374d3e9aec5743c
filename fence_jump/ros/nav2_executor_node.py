"""nav2_executor_node: has Nav2's controller drive each leg, in place of executor_node.

Subscribes to odom and leg.
Publishes executor_status.
Calls the action follow_path.
"""

import time

from fence_jump.motion.executor import Order, Report
from fence_jump.motion.pose import Odometry
from fence_jump.motion.relay import Relay
from fence_jump.ros import messages
from fence_jump.ros.follow_path import FollowPathClient
from fence_jump.ros.frames import OdometryInput
from fence_jump.ros.legs import LegChannel
from fence_jump.ros.node import TICK, SearchNode
from fence_jump.settings import EXECUTOR, NAV2_EXECUTOR

_CANCELLING = 3.0  # s on the wall's clock; launch sends SIGTERM 5 s after SIGINT


class Nav2ExecutorNode(SearchNode):
    def __init__(self) -> None:
        super().__init__(NAV2_EXECUTOR, role=EXECUTOR)
        self._core = Relay(self.settings.sensor_radius, self.settings.sensor_timeout)
        self._closing = False
        self._nav2 = FollowPathClient(self, self._on_feedback, self._on_goal_end)
        self._wiring_problem = self._nav2.problem
        self._odom = OdometryInput(self, self._on_odometry, messages.LATEST)
        self._legs = LegChannel(self, self._on_order, self._refuse)
        self.create_timer(TICK, self._tick)
        self.every_wall(TICK, self._wall_tick)

    def close(self) -> None:
        """Nav2 would drive on without us, so wait until it has given up the goal."""
        self._closing = True
        self._act()
        deadline = time.monotonic() + _CANCELLING
        while self.executor and self._nav2.busy and time.monotonic() < deadline:
            self.executor.spin_once()

    def _on_odometry(self, odometry: Odometry) -> None:
        self._core.hear_odometry(odometry, self.now())
        self._act()

    def _on_order(self, order: Order) -> None:
        theirs, ours = self._legs.frame, self._odom.frame
        if order.path and theirs and ours and theirs != ours:
            self._refuse(order.id, f"the leg is in frame {theirs}, not {ours}: check global_frame")
        else:
            self._core.hear_order(order, self.now())
            self._act()

    def _refuse(self, order: int, reason: str) -> None:
        self._core.refuse(order, reason)
        self._act()

    def _on_feedback(self) -> None:
        self._core.hear_controller(self.now())

    def _on_goal_end(self, failure: str) -> None:
        if failure:
            self._core.fail(failure)
        else:
            self._core.reach_goal()
        self._act()

    def _tick(self) -> None:
        self._core.tick(self.now())
        self._act()
        self._legs.report(self._report())

    def _wall_tick(self) -> None:
        self._wiring_problem = self._nav2.problem
        if self.clock_problem:
            self._act()
            self._legs.report(self._report())

    def _act(self) -> None:
        if self._closing:
            self._core.fail(f"{NAV2_EXECUTOR} was shut down")
        # Without a clock no time limit could stop the robot, so the goal waits for its return.
        self._nav2.pursue(None if self.clock_problem else self._core.goal, self._odom.frame)
        self._legs.report_change(self._report())

    def _report(self) -> Report:
        problem = self.clock_problem or self._odom.problem or self._wiring_problem
        return self._core.report.held_by(problem)
