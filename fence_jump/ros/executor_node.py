"""executor_node: drives each leg.

Subscribes to odom and leg.
Publishes cmd_vel and executor_status.
"""

import time

from fence_jump.motion.executor import ZEROS_FOR, Executor
from fence_jump.motion.follower import PERIOD
from fence_jump.motion.orders import Order, Report
from fence_jump.motion.pose import STILL, Odometry, Velocity
from fence_jump.ros import messages
from fence_jump.ros.legs import LegNode
from fence_jump.settings import EXECUTOR


class ExecutorNode(LegNode):
    def __init__(self) -> None:
        super().__init__(EXECUTOR)
        settings = self.settings
        robot = settings.real_robot()
        self._core = Executor(robot, settings.sensor_radius, settings.sensor_timeout)
        twist = messages.twist_type(settings.stamped_cmd_vel)
        self._cmd_vel = self.create_publisher(twist, "cmd_vel", messages.RELIABLE)

    def report(self) -> Report:
        return self._core.report

    def hear_order(self, order: Order) -> None:
        self._send(self._core.hear_order(order, self.now()))

    def refuse(self, order: int, reason: str) -> None:
        self._send(self._core.refuse(order, reason, self.now()))

    def hear_odometry(self, odometry: Odometry) -> None:
        self._send(self._core.hear_odometry(odometry, self.now()))

    def tick(self) -> None:
        self._send(self._core.tick(self.now()))

    def hold(self) -> None:
        self._send(self._core.hold())

    def check_wiring(self) -> str:
        """DDS does not connect different types, and says nothing: the robot just stands there."""
        stamped, topic = self.settings.stamped_cmd_vel, self.resolve_topic_name("cmd_vel")
        other = messages.twist_type(not stamped).__name__
        problem = f"nothing subscribes to {topic}"
        for listener in self.get_subscriptions_info_by_topic(topic):
            if listener.topic_type == f"geometry_msgs/msg/{other}":
                problem = f"{topic} takes {other}: set stamped_cmd_vel:={str(not stamped).lower()}"
                self.say(problem, warn=True)
        return "" if self._cmd_vel.get_subscription_count() else problem

    def close(self) -> None:
        self._send(self._core.fail(f"{EXECUTOR} was shut down", self.now()))
        self.publish_status()
        if self._core.stopping:
            for _ in range(round(ZEROS_FOR / PERIOD)):
                self._send(STILL)
                time.sleep(PERIOD)

    def _send(self, command: Velocity | None) -> None:
        if command is None:
            return
        if self.settings.stamped_cmd_vel:
            header = messages.to_header(self.now(), self.odom.base_frame)
            self._cmd_vel.publish(messages.to_twist_stamped(command, header))
        else:
            self._cmd_vel.publish(messages.to_twist(command))
