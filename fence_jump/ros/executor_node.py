"""executor_node: drives each leg.

Subscribes to odom and leg.
Publishes cmd_vel and executor_status.
"""

import time

from fence_jump.motion.executor import ZEROS_FOR, Executor, Order, Report
from fence_jump.motion.follower import PERIOD
from fence_jump.motion.pose import STILL, Odometry, Velocity
from fence_jump.ros import messages
from fence_jump.ros.frames import OdometryInput
from fence_jump.ros.legs import LegChannel
from fence_jump.ros.node import TICK, SearchNode
from fence_jump.settings import EXECUTOR


class ExecutorNode(SearchNode):
    def __init__(self) -> None:
        super().__init__(EXECUTOR)
        settings = self.settings
        robot = settings.real_robot()
        self._core = Executor(robot, settings.sensor_radius, settings.sensor_timeout)

        twist = messages.twist_type(settings.stamped_cmd_vel)
        self._cmd_vel = self.create_publisher(twist, "cmd_vel", messages.RELIABLE)
        self._wiring_problem = self._check_wiring()
        self._odom = OdometryInput(self, self._on_odometry, messages.LATEST)
        self._legs = LegChannel(self, self._on_order, self._refuse)
        self.create_timer(TICK, self._tick)
        self.every_wall(TICK, self._wall_tick)

    def close(self) -> None:
        self._act(self._core.fail("executor_node was shut down", self.now()))
        if self._core.stopping:
            for _ in range(round(ZEROS_FOR / PERIOD)):
                self._send(STILL)
                time.sleep(PERIOD)

    def _on_odometry(self, odometry: Odometry) -> None:
        if not self.clock_problem:  # Without a clock, no time limit could stop the robot.
            self._act(self._core.hear_odometry(odometry, self.now()))

    def _on_order(self, order: Order) -> None:
        theirs, ours = self._legs.frame, self._odom.frame
        if order.path and theirs and ours and theirs != ours:
            self._refuse(order.id, f"the leg is in frame {theirs}, not {ours}: check global_frame")
        else:
            self._act(self._core.hear_order(order, self.now()))

    def _refuse(self, order: int, reason: str) -> None:
        self._act(self._core.refuse(order, reason, self.now()))

    def _tick(self) -> None:
        self._act(self._core.tick(self.now()))
        self._legs.report(self._report())

    def _wall_tick(self) -> None:
        self._wiring_problem = self._check_wiring()
        if self.clock_problem:
            self._act(self._core.hold())
            self._legs.report(self._report())

    def _act(self, command: Velocity | None) -> None:
        if command is not None:
            self._send(command)
        self._legs.report_change(self._report())

    def _send(self, command: Velocity) -> None:
        if self.settings.stamped_cmd_vel:
            header = messages.to_header(self.now(), self._odom.base_frame)
            self._cmd_vel.publish(messages.to_twist_stamped(command, header))
        else:
            self._cmd_vel.publish(messages.to_twist(command))

    def _report(self) -> Report:
        problem = self.clock_problem or self._odom.problem or self._wiring_problem
        return self._core.report.held_by(problem)

    def _check_wiring(self) -> str:
        """DDS does not connect different types, and says nothing: the robot just stands there."""
        stamped, topic = self.settings.stamped_cmd_vel, self.resolve_topic_name("cmd_vel")
        other = messages.twist_type(not stamped).__name__
        problem = f"nothing subscribes to {topic}"
        for listener in self.get_subscriptions_info_by_topic(topic):
            if listener.topic_type == f"geometry_msgs/msg/{other}":
                problem = f"{topic} takes {other}: set stamped_cmd_vel:={str(not stamped).lower()}"
                self.say(problem, warn=True)
        return "" if self._cmd_vel.get_subscription_count() else problem
