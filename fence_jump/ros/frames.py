"""Odometry in the frame that the search uses, and the stub's transform. tf2 is optional."""

from collections.abc import Callable
from typing import Any

from nav_msgs import msg as nav
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.time import Time

from fence_jump.errors import InputError
from fence_jump.motion.orders import CLOCK_STEP
from fence_jump.motion.pose import Odometry, Pose
from fence_jump.ros import messages
from fence_jump.ros.node import SearchNode

try:
    from tf2_msgs.msg import TFMessage
except ImportError:
    TFMessage = None

# A localiser stamps its transform ahead and renews it with every scan.
_STALE_TRANSFORM = 5.0  # s


class OdometryInput:
    """Subscribes to `odom`, and hands it on in the node's `global_frame` if it has one."""

    def __init__(
        self, node: SearchNode, hear: Callable[[Odometry], None], qos: QoSProfile = messages.SENSOR
    ) -> None:
        #: The frame of the poses that are handed on, and the robot's own.
        self.frame, self.base_frame = node.settings.global_frame, ""
        #: Why odometry that arrives is not handed on, or "".
        self.problem = ""
        self._node, self._hear = node, hear
        self._stamp = 0.0
        self._buffer = _listen_to_tf(node) if self.frame else None
        node.create_subscription(nav.Odometry, "odom", self._on_odom, qos)

    def _on_odom(self, message: nav.Odometry) -> None:
        odometry, source = messages.from_odometry(message), message.header.frame_id
        self.base_frame = message.child_frame_id
        if self._buffer is None:
            self.frame = source
            self._hear(odometry)
            return
        if odometry.stamp < self._stamp - CLOCK_STEP:
            self._buffer.clear()  # It would take the old run's last correction for the latest.
        self._stamp = odometry.stamp
        if correction := self._correction(self._buffer, source):
            self.problem = ""
            self._hear(odometry._replace(pose=correction.compose(odometry.pose)))
        elif not self.problem:
            self.problem = f"tf has no recent transform from global_frame {self.frame} to {source}"
            self._node.say(self.problem, warn=True)

    def _correction(self, buffer: Any, source: str) -> Pose | None:
        """Drift is slow, so the latest will do, and no message has to wait for its own."""
        if not buffer.can_transform(self.frame, source, Time()):
            return None
        transform = buffer.lookup_transform(self.frame, source, Time())
        stamp = messages.seconds(transform.header.stamp)
        if stamp and self._stamp - stamp > _STALE_TRANSFORM:  # A static one has stamp 0.
            return None
        return messages.from_transform(transform)


class TransformOutput:
    """Publishes odometry as a transform, where tf2 is installed and someone listens."""

    def __init__(self, node: SearchNode) -> None:
        self._publisher = TFMessage and node.create_publisher(TFMessage, "tf", messages.RELIABLE)

    def publish(self, odometry: Odometry, frame: str, child: str) -> None:
        if self._publisher and self._publisher.get_subscription_count():
            header = messages.to_header(odometry.stamp, frame)
            transform = messages.to_transform(odometry.pose, header, child)
            self._publisher.publish(TFMessage(transforms=[transform]))


def _listen_to_tf(node: SearchNode) -> Any:
    """tf2's own listener uses the absolute /tf. These names are relative, as Nav2 makes its own."""
    try:
        from tf2_ros import Buffer
    except ImportError as error:
        raise InputError(
            "global_frame needs tf2_ros: sudo apt install ros-$ROS_DISTRO-tf2-ros-py"
        ) from error
    buffer = Buffer()

    def store(setter: Callable[[object, str], None]) -> Callable[[TFMessage], None]:
        def on_message(message: TFMessage) -> None:
            for transform in message.transforms:
                setter(transform, node.get_name())

        return on_message

    latched = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    node.create_subscription(TFMessage, "tf", store(buffer.set_transform), messages.SENSOR)
    node.create_subscription(TFMessage, "tf_static", store(buffer.set_transform_static), latched)
    return buffer
