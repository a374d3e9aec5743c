"""What the three nodes would have published during a search, and when."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from fence_jump import wire
from fence_jump.motion.robot import ROBOTS
from fence_jump.search.outcome import DrivenLeg, Outcome
from fence_jump.sim.loop import STEPS_PER_TICK
from fence_jump.sim.trace import Sample, Trace
from fence_jump.viz.shapes import Track, scene_shapes
from fence_jump.wire.messages import Messages

_ODOM, _WORLD = "odom", "world"
_MOST_MARKERS = 100


class Topic(NamedTuple):
    name: str
    type: str
    latched: bool = False


ODOM = Topic("/odom", "nav_msgs/msg/Odometry")
TRUE_POSE = Topic("/true_pose", "nav_msgs/msg/Odometry")
TF = Topic("/tf", "tf2_msgs/msg/TFMessage")
CMD_VEL = Topic("/cmd_vel", "geometry_msgs/msg/TwistStamped")
UNSTAMPED_CMD_VEL = Topic("/cmd_vel", "geometry_msgs/msg/Twist")
FENCE = Topic("/fence_contact", "sensor_msgs/msg/Range")
TREASURE = Topic("/treasure_contact", "sensor_msgs/msg/Range")
LEG = Topic("/leg", "nav_msgs/msg/Path")
EXECUTOR_STATUS = Topic("/executor_status", "diagnostic_msgs/msg/DiagnosticStatus")
SEARCH_STATUS = Topic("/search_status", "diagnostic_msgs/msg/DiagnosticStatus", latched=True)
ORIGIN = Topic("/search_origin", "geometry_msgs/msg/PoseStamped", latched=True)
TREASURE_POSE = Topic("/treasure_pose", "geometry_msgs/msg/PoseStamped", latched=True)
JUMP_PLAN = Topic("/jump_plan", "geometry_msgs/msg/PoseArray", latched=True)
MARKERS = Topic("/markers", "visualization_msgs/msg/MarkerArray", latched=True)

Published = Iterator[tuple[Topic, Any]]


def publications(trace: Trace, make: Messages) -> Iterator[tuple[float, Topic, Any]]:
    """Each message with its time, in order. A repeated leg is the same object each time."""
    track = Track(trace.route, trace.circle, trace.settings.sensor_offset)
    scenery = scene_shapes(trace.circle, trace.scene, trace.settings.sensor_radius)
    count = len(trace.samples)
    between_markers = max(2 * STEPS_PER_TICK, count // _MOST_MARKERS)
    last: Sample | None = None
    for step, sample in enumerate(trace.samples):
        batch = [*_robot(make, trace, sample, last)]
        if not last:
            batch += _announcements(make, trace, sample)
        if trace.found_at and last and last.leg and not sample.leg:
            header = make.header(sample.stamp, _ODOM)
            batch.append((TREASURE_POSE, make.pose_stamped(trace.found_at, header)))
        new_order = not last or sample.order is not last.order
        if new_order:
            leg = make.path(sample.order, _ODOM)
        if new_order or step % STEPS_PER_TICK == 0:
            batch += [(LEG, leg), *_statuses(make, trace, sample)]
        track.observe(sample.leg, sample.odometry.pose)
        if step % between_markers == 0 or step == count - 1:
            # A player is one publisher, and latches one message: it must hold both nodes' markers.
            shapes = [*scenery, *track.shapes()]
            batch.append((MARKERS, make.markers(shapes, make.header(sample.stamp, _ODOM))))
        yield from ((sample.stamp, topic, message) for topic, message in batch)
        last = sample


def _announcements(make: Messages, trace: Trace, first: Sample) -> Published:
    circle, header = trace.circle, make.header(first.odometry.stamp, _ODOM)
    yield ORIGIN, make.pose_stamped(circle.origin, header)
    landings = map(circle.at, trace.route.landings)
    yield JUMP_PLAN, make.pose_array(landings, header)


def _robot(make: Messages, trace: Trace, sample: Sample, last: Sample | None) -> Published:
    """A reading that is still the last sample's stands for one that was lost."""
    settings = trace.settings
    base = ROBOTS[settings.robot].base_frame if settings.robot in ROBOTS else "base_link"
    truth = sample.odometry._replace(stamp=sample.stamp, pose=sample.pose)
    yield TRUE_POSE, make.odometry(truth, _WORLD, base)
    if not last or sample.odometry is not last.odometry:
        odom = make.odometry(sample.odometry, _ODOM, base)
        yield ODOM, odom
        transform = make.transform(sample.odometry.pose, odom.header, base)
        yield TF, make.types.TFMessage(transforms=[transform])
    if not last or sample.fence is not last.fence:
        yield FENCE, make.range(sample.fence, base, settings.sensor_radius)
    if not last or sample.treasure is not last.treasure:
        yield TREASURE, make.range(sample.treasure, base, settings.sensor_radius)
    if settings.stamped_cmd_vel:
        yield CMD_VEL, make.twist_stamped(sample.command, make.header(sample.stamp, base))
    else:
        yield UNSTAMPED_CMD_VEL, make.twist(sample.command)


def _statuses(make: Messages, trace: Trace, sample: Sample) -> Published:
    outcome = trace.outcome
    if sample.leg:
        so_far = (DrivenLeg(sample.leg.kind, sample.distance),)
        outcome = Outcome("searching", "", trace.time_of(sample), so_far)
    yield SEARCH_STATUS, make.status(wire.describe_search(outcome))
    yield EXECUTOR_STATUS, make.status(wire.describe_executor(sample.report))
