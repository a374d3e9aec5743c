"""The `markers` topic, for RViz and Foxglove. What it shows is decided in `viz.shapes`."""

import math

from geometry_msgs.msg import Point
from std_msgs.msg import Header
from visualization_msgs.msg import Marker, MarkerArray

from fence_jump.search.circle import Circle
from fence_jump.search.pilot import Pilot
from fence_jump.search.planner import Planner
from fence_jump.sim.scene import Scene
from fence_jump.viz.palette import rgb
from fence_jump.viz.shapes import Shape, Track, scene_shapes


def scene_markers(
    header: Header, circle: Circle, scene: Scene, sensor_radius: float, shown: int = 0
) -> MarkerArray:
    """The world's markers, in the namespaces `world/…`."""
    return _array(header, scene_shapes(circle, scene, sensor_radius, shown))


class Trail:
    """The planner's markers, in the namespaces `planner/…`. A new search starts them afresh."""

    def __init__(self) -> None:
        self._pilot: Pilot | None = None
        self._track: Track | None = None

    def update(self, planner: Planner) -> None:
        """Call it on each tick."""
        pilot, odometry = planner.pilot, planner.odometry
        if pilot is None or odometry is None:
            return
        if self._track is None or pilot is not self._pilot:
            self._pilot = pilot
            self._track = Track(pilot.route, pilot.circle, planner.course.sensor_offset)
        leg = pilot.leg if planner.status == "searching" else None
        self._track.observe(leg, odometry.pose)

    def markers(self, header: Header) -> MarkerArray:
        return _array(header, self._track.shapes() if self._track else [])


def _array(header: Header, shapes: list[Shape]) -> MarkerArray:
    return MarkerArray(markers=[_marker(header, shape) for shape in shapes])


def _marker(header: Header, shape: Shape) -> Marker:
    marker = Marker(header=header, ns=shape.namespace, id=shape.id)
    if not shape.visible:
        marker.action = Marker.DELETE
        return marker
    marker.type = getattr(Marker, shape.form)
    marker.color.r, marker.color.g, marker.color.b = rgb(shape.colour)
    marker.color.a = 1.0
    marker.scale.x, marker.scale.y, marker.scale.z = shape.scale
    x, y, yaw = shape.pose
    position, orientation = marker.pose.position, marker.pose.orientation
    position.x, position.y, position.z = x, y, shape.height
    orientation.z, orientation.w = math.sin(yaw / 2), math.cos(yaw / 2)
    marker.points = [Point(x=point.x, y=point.y) for point in shape.points]
    return marker
