"""Every conversion between ROS messages and the core's values, and how each topic is carried."""

import math
from collections.abc import Iterable

from builtin_interfaces.msg import Time
from diagnostic_msgs.msg import DiagnosticStatus, KeyValue
from geometry_msgs import msg as geometry
from nav_msgs import msg as nav
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from sensor_msgs.msg import Range
from std_msgs.msg import Bool, Header

from fence_jump.motion.orders import Order
from fence_jump.motion.path import Waypoint, from_waypoints, to_waypoints
from fence_jump.motion.pose import Odometry, Pose, Velocity
from fence_jump.search.senses import Contact
from fence_jump.wire import Diagnostic

RELIABLE = QoSProfile(depth=10)
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
#: A best-effort subscriber hears both kinds of publisher; a reliable one hears only its own kind.
SENSOR = QoSProfile(depth=20, reliability=ReliabilityPolicy.BEST_EFFORT)
LATEST = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)

_GIGA = 10**9


def to_stamp(nanoseconds: int) -> Time:
    return Time(sec=nanoseconds // _GIGA, nanosec=nanoseconds % _GIGA)


def nanoseconds(stamp: Time) -> int:
    return stamp.sec * _GIGA + stamp.nanosec


def seconds(stamp: Time) -> float:
    return nanoseconds(stamp) / _GIGA


def to_header(time: float, frame: str) -> Header:
    return Header(stamp=to_stamp(round(time * _GIGA)), frame_id=frame)


def to_quaternion(yaw: float) -> geometry.Quaternion:
    return geometry.Quaternion(z=math.sin(yaw / 2), w=math.cos(yaw / 2))


def to_pose(pose: Pose) -> geometry.Pose:
    position = geometry.Point(x=float(pose.x), y=float(pose.y))
    return geometry.Pose(position=position, orientation=to_quaternion(pose.yaw))


def from_pose(message: geometry.Pose, parent: geometry.TransformStamped | None = None) -> Pose:
    """Seen from above, in its own frame or in the frame that `parent` leads to."""
    at = message.position
    if parent is None:
        return Pose(at.x, at.y, _yaw(message.orientation))
    shift, turn = parent.transform.translation, parent.transform.rotation
    x, y, _ = _rotated(turn, at.x, at.y, at.z)
    ahead, left, _ = _rotated(turn, *_rotated(message.orientation, 1.0, 0.0, 0.0))
    return Pose(shift.x + x, shift.y + y, math.atan2(left, ahead))


def flaw_in(message: geometry.Pose) -> str:
    """What makes a pose unusable, or "". A quaternion of any length but 0 names a heading."""
    at, length = message.position, _squared(message.orientation)
    if not math.isfinite(length):
        return "NaN or infinity in its quaternion"
    if not math.isfinite(at.x + at.y):
        return "NaN or infinity"
    return "" if length else "a quaternion that is all zeros"


def to_pose_stamped(pose: Pose, header: Header) -> geometry.PoseStamped:
    return geometry.PoseStamped(header=header, pose=to_pose(pose))


def to_pose_array(poses: Iterable[Pose], header: Header) -> geometry.PoseArray:
    return geometry.PoseArray(header=header, poses=[to_pose(pose) for pose in poses])


def to_transform(pose: Pose, header: Header, child: str) -> geometry.TransformStamped:
    translation = geometry.Vector3(x=pose.x, y=pose.y)
    transform = geometry.Transform(translation=translation, rotation=to_quaternion(pose.yaw))
    return geometry.TransformStamped(header=header, child_frame_id=child, transform=transform)


def twist_type(stamped: bool) -> type:
    return geometry.TwistStamped if stamped else geometry.Twist


def to_twist(velocity: Velocity) -> geometry.Twist:
    linear, angular = map(float, velocity)
    return geometry.Twist(linear=geometry.Vector3(x=linear), angular=geometry.Vector3(z=angular))


def to_twist_stamped(velocity: Velocity, header: Header) -> geometry.TwistStamped:
    return geometry.TwistStamped(header=header, twist=to_twist(velocity))


def from_twist(message: geometry.Twist | geometry.TwistStamped) -> Velocity:
    twist = getattr(message, "twist", message)
    return Velocity(twist.linear.x, twist.angular.z)


def to_odometry(odometry: Odometry, frame: str, child: str) -> nav.Odometry:
    return nav.Odometry(
        header=to_header(odometry.stamp, frame),
        child_frame_id=child,
        pose=geometry.PoseWithCovariance(pose=to_pose(odometry.pose)),
        twist=geometry.TwistWithCovariance(twist=to_twist(odometry.velocity)),
    )


def from_odometry(message: nav.Odometry) -> Odometry:
    pose, velocity = from_pose(message.pose.pose), from_twist(message.twist.twist)
    return Odometry(seconds(message.header.stamp), pose, velocity)


def to_range(contact: Contact, frame: str, reach: float) -> Range:
    """REP 117: a binary detector has equal limits, and reads −Inf or +Inf."""
    reading = -math.inf if contact.touching else math.inf
    header = to_header(contact.stamp, frame)
    return Range(header=header, min_range=reach, max_range=reach, range=reading)


def from_range(message: Range) -> Contact:
    """The message's definition has us discard finite readings beyond its limits."""
    reading, low, high, flaw = message.range, message.min_range, message.max_range, ""
    if math.isnan(reading):
        flaw = "NaN"
    elif math.isnan(low) or math.isnan(high):
        flaw = "NaN as its min_range or max_range"
    elif low != high and math.isfinite(reading):
        if reading < low:
            flaw = f"readings below its min_range of {low:g}"
        elif reading > high:
            flaw = f"readings above its max_range of {high:g}"
    stamp = seconds(message.header.stamp)
    return Contact(stamp, None, flaw) if flaw else Contact(stamp, reading < high)


def from_bool(message: Bool) -> Contact:
    return Contact(0.0, message.data)


def to_path(order: Order, frame: str) -> nav.Path:
    """The stamp is the order's id. Each pose's stamp is the earliest time to be there."""
    poses = [
        to_pose_stamped(
            pose, Header(stamp=to_stamp(order.id + round(time * _GIGA)), frame_id=frame)
        )
        for pose, time in to_waypoints(order.path)
    ]
    return nav.Path(header=Header(stamp=to_stamp(order.id), frame_id=frame), poses=poses)


def to_timeless_path(poses: Iterable[Pose], frame: str) -> nav.Path:
    """Nav2 transforms a goal as of its stamp, and to tf a stamp of 0 means the latest."""
    header = Header(frame_id=frame)
    return nav.Path(header=header, poses=[to_pose_stamped(pose, header) for pose in poses])


def from_path(message: nav.Path) -> Order:
    """Raises ValueError if a pose is not finite."""
    start = nanoseconds(message.header.stamp)
    waypoints = [
        Waypoint(from_pose(each.pose), (nanoseconds(each.header.stamp) - start) / _GIGA)
        for each in message.poses
    ]
    if not all(math.isfinite(sum(pose)) for pose, _ in waypoints):
        raise ValueError("the leg holds NaN or infinity")
    return Order(start, from_waypoints(waypoints))


def to_status(diagnostic: Diagnostic) -> DiagnosticStatus:
    level, name, message, values = diagnostic
    pairs = [KeyValue(key=key, value=value) for key, value in values.items()]
    return DiagnosticStatus(level=bytes([level]), name=name, message=message, values=pairs)


def from_status(message: DiagnosticStatus) -> Diagnostic:
    values = {pair.key: pair.value for pair in message.values}
    return Diagnostic(message.level[0], message.name, message.message, values)


def _squared(q: geometry.Quaternion) -> float:
    return q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w


def _rotated(q: geometry.Quaternion, x: float, y: float, z: float) -> tuple[float, float, float]:
    scale = 2 / (_squared(q) or math.nan)
    a, b, c = scale * (q.y * z - q.z * y), scale * (q.z * x - q.x * z), scale * (q.x * y - q.y * x)
    return (
        x + q.w * a + q.y * c - q.z * b,
        y + q.w * b + q.z * a - q.x * c,
        z + q.w * c + q.x * b - q.y * a,
    )


def _yaw(q: geometry.Quaternion) -> float:
    return math.atan2(2 * (q.w * q.z + q.x * q.y), q.w * q.w + q.x * q.x - q.y * q.y - q.z * q.z)
