"""The nodes' messages as nested dictionaries. `ros.messages` makes the same ones for rclpy."""

import math
from collections.abc import Iterable
from typing import Any

from fence_jump.motion.orders import Order
from fence_jump.motion.path import to_waypoints
from fence_jump.motion.pose import Odometry, Pose, Velocity
from fence_jump.search.senses import Contact
from fence_jump.viz.palette import rgb
from fence_jump.viz.shapes import Shape
from fence_jump.wire import Diagnostic

#: A message's fields. Those that are left out are zero or empty.
Fields = dict[str, Any]

_GIGA = 10**9
_MARKER_TYPES = {"ARROW": 0, "LINE_STRIP": 4, "LINE_LIST": 5, "CUBE_LIST": 6, "SPHERE_LIST": 7}
_DELETE = 2


def nanoseconds(time: float) -> int:
    return round(time * _GIGA)


def header(time: float, frame: str) -> Fields:
    return _header(nanoseconds(time), frame)


def pose(value: Pose, height: float = 0.0) -> Fields:
    orientation = {"z": math.sin(value.yaw / 2), "w": math.cos(value.yaw / 2)}
    return {"position": {"x": value.x, "y": value.y, "z": height}, "orientation": orientation}


def twist(velocity: Velocity) -> Fields:
    return {"linear": {"x": velocity.linear}, "angular": {"z": velocity.angular}}


def odometry(value: Odometry, frame: str, child: str) -> Fields:
    return {
        "header": header(value.stamp, frame),
        "child_frame_id": child,
        "pose": {"pose": pose(value.pose)},
        "twist": {"twist": twist(value.velocity)},
    }


def transforms(value: Odometry, frame: str, child: str) -> Fields:
    place = pose(value.pose)
    transform = {"translation": place["position"], "rotation": place["orientation"]}
    stamped = {"header": header(value.stamp, frame), "child_frame_id": child}
    return {"transforms": [{**stamped, "transform": transform}]}


def contact(value: Contact, frame: str, reach: float) -> Fields:
    limits = {"min_range": reach, "max_range": reach}
    reading = -math.inf if value.touching else math.inf
    return {"header": header(value.stamp, frame), **limits, "range": reading}


def path(order: Order, frame: str) -> Fields:
    poses = [
        {"header": _header(order.id + nanoseconds(time), frame), "pose": pose(place)}
        for place, time in to_waypoints(order.path)
    ]
    return {"header": _header(order.id, frame), "poses": poses}


def status(diagnostic: Diagnostic) -> Fields:
    pairs = [{"key": key, "value": value} for key, value in diagnostic.values.items()]
    return {**diagnostic._asdict(), "values": pairs}


def markers(shapes: Iterable[Shape], stamped: Fields) -> Fields:
    return {"markers": [{"header": stamped, **_marker(shape)} for shape in shapes]}


def _marker(shape: Shape) -> Fields:
    name = {"ns": shape.namespace, "id": shape.id}
    if not shape.visible:
        return {**name, "action": _DELETE, "pose": {"orientation": {"w": 1.0}}}
    return {
        **name,
        "type": _MARKER_TYPES[shape.form],
        "pose": pose(shape.pose, shape.height),
        "scale": dict(zip("xyz", shape.scale, strict=True)),
        "color": dict(zip("rgba", (*rgb(shape.colour), 1.0), strict=True)),
        "points": [{"x": point.x, "y": point.y} for point in shape.points],
    }


def _header(stamp: int, frame: str) -> Fields:
    return {"stamp": {"sec": stamp // _GIGA, "nanosec": stamp % _GIGA}, "frame_id": frame}
