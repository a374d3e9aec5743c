"""A robot, its sensors and its clock, written apart from the world node and easy to break."""

import math
import time

from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import Twist, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.qos import qos_profile_sensor_data
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Range

STEP = 0.02


class BenchRobot:
    """It publishes best-effort, keeps its last command, and meets a treasure but never a fence.

    Name a topic in `silent` to stop it, or in `garbled` to fill it with NaN.
    """

    def __init__(self, rig, start=(0.0, 0.0, 0.0), treasure=None, twist=TwistStamped, pace=1):
        self.x, self.y, self.yaw = start
        self.treasure = treasure
        self.now = 100.0
        self.silent, self.garbled = set(), set()
        self.paused = self.held = False
        #: (time, speed, turn rate) for each command heard.
        self.commands = []
        self.reports = rig.record(DiagnosticStatus, "executor_status")
        self._rig = rig
        kinds = {
            "odom": Odometry,
            "fence_contact": Range,
            "treasure_contact": Range,
            "clock": Clock,
        }
        self._publishers = {
            topic: rig.node.create_publisher(kind, topic, qos_profile_sensor_data)
            for topic, kind in kinds.items()
        }
        rig.node.create_subscription(twist, "cmd_vel", self._on_command, 100)
        rig.node.create_timer(STEP / pace, self._step)
        self._spoke, self._stepped = {}, 0.0
        for topic in ("search_status", "executor_status"):
            rig.node.create_subscription(DiagnosticStatus, topic, self._heed(topic), 10)

    def start_nodes(self, **parameters):
        for name in ("planner_node", "executor_node"):
            self._rig.start(name, use_sim_time=True, **parameters)
        return self

    def wait_until_driving(self):
        self._rig.until(lambda: self.commands and self.commands[-1][1] > 0.1)
        return self.now

    def wait_until_stopped(self):
        """The time of the first of the zeros with which the commands end for good."""
        self._rig.until(lambda: self.commands[-1][1:] == (0, 0) and self._quiet_for(0.5))
        moving = max(n for n, command in enumerate(self.commands) if command[1:] != (0, 0))
        return self.commands[moving + 1][0]

    def _quiet_for(self, seconds):
        return time.monotonic() - self._heard_at > seconds

    def _on_command(self, message):
        twist = message if isinstance(message, Twist) else message.twist
        self.commands.append((self.now, twist.linear.x, twist.angular.z))
        self._heard_at = time.monotonic()

    def _heed(self, topic):
        return lambda _: self._spoke.update({topic: self.now})

    def _waits(self):
        """The clock waits for a node that is behind, and gives up on one that stays silent."""
        late = [topic for topic, at in self._spoke.items() if self.now - at > 0.13]
        if late and time.monotonic() - self._stepped < 0.5:
            return True
        for topic in late:
            del self._spoke[topic]
        self._stepped = time.monotonic()
        return False

    def _step(self):
        if self.paused or self._waits():
            return
        self.now += STEP
        speed, rate = self.commands[-1][1:] if self.commands and not self.held else (0.0, 0.0)
        self.yaw = math.remainder(self.yaw + rate * STEP, math.tau)
        self.x += speed * STEP * math.cos(self.yaw)
        self.y += speed * STEP * math.sin(self.yaw)

        stamp = Time(seconds=self.now).to_msg()
        odom = Odometry(child_frame_id="base_link")
        odom.header.stamp, odom.header.frame_id = stamp, "bench/odom"
        pose = odom.pose.pose
        pose.position.x, pose.position.y = math.nan if "odom" in self.garbled else self.x, self.y
        pose.orientation.z, pose.orientation.w = math.sin(self.yaw / 2), math.cos(self.yaw / 2)
        odom.twist.twist.linear.x, odom.twist.twist.angular.z = speed, rate
        messages = {"clock": Clock(clock=stamp), "odom": odom}
        touching = self.treasure and math.dist(self.treasure, (self.x, self.y)) <= 0.05
        for topic, on in (("fence_contact", False), ("treasure_contact", touching)):
            reading = math.nan if topic in self.garbled else -math.inf if on else math.inf
            messages[topic] = Range(min_range=0.05, max_range=0.05, range=reading)
            messages[topic].header.stamp = stamp
        for topic, message in messages.items():
            if topic not in self.silent:
                self._publishers[topic].publish(message)
