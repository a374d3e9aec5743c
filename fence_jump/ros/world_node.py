"""world_node: alone knows where the fence and the treasure are, and says when they are touched.

Subscribes to search_origin, and to true_pose or odom where it does not move the robot itself.
Publishes fence_contact, treasure_contact and markers, and its stub robot's topics.
"""

from collections import deque

from geometry_msgs.msg import PoseStamped
from nav_msgs import msg as nav
from sensor_msgs.msg import Range
from std_msgs.msg import Header
from visualization_msgs.msg import MarkerArray

from fence_jump.errors import InputError
from fence_jump.motion.orders import CLOCK_STEP
from fence_jump.motion.pose import Odometry
from fence_jump.ros import messages
from fence_jump.ros.frames import OdometryInput
from fence_jump.ros.markers import scene_markers
from fence_jump.ros.messages import LATCHED, RELIABLE, SENSOR
from fence_jump.ros.node import SearchNode
from fence_jump.ros.stub_driver import StubDriver
from fence_jump.search.circle import Circle
from fence_jump.settings import WORLD
from fence_jump.sim.scene import hide
from fence_jump.sim.sensors import Sensors

_POSES_KEPT = 2000
_GRACE = 3.0  # s on the wall's clock before a missing pose is worth a warning


class WorldNode(SearchNode):
    def __init__(self) -> None:
        super().__init__(WORLD)
        settings = self.settings
        if settings.publish_clock and not settings.simulate_robot:
            raise InputError("publish_clock needs simulate_robot: a simulator has its own clock")
        if settings.real_time_factor != 1 and not settings.publish_clock:
            raise InputError("real_time_factor needs publish_clock, and use_sim_time on the others")
        self._base_frame = settings.real_robot().base_frame
        self._sensors = Sensors(settings, hide(settings))
        self._poses: deque[Odometry] = deque(maxlen=_POSES_KEPT)
        self._origin: PoseStamped | None = None
        self._source = "stub" if settings.simulate_robot else settings.pose_source

        self._contacts = [
            (link, self.create_publisher(Range, f"{name}_contact", RELIABLE))
            for name, link in (("fence", self._sensors.fence), ("treasure", self._sensors.treasure))
        ]
        self._markers = self.create_publisher(MarkerArray, "markers", LATCHED)
        self.create_subscription(PoseStamped, "search_origin", self._on_origin, LATCHED)
        self._stub = StubDriver(self, self._on_pose) if settings.simulate_robot else None
        if self._source == "odom":
            OdometryInput(self, self._on_pose)
        elif self._source == "true_pose":
            self.create_subscription(nav.Odometry, "true_pose", self._on_true_pose, SENSOR)
        self.every_wall(_GRACE, self._miss_poses)

    def _on_origin(self, message: PoseStamped) -> None:
        self._origin = message
        circle = Circle(messages.from_pose(message.pose), self.settings.radius)
        header, reach = Header(frame_id=message.header.frame_id), self.settings.sensor_radius
        self._markers.publish(scene_markers(header, circle, self._sensors.scene, reach))

    def _on_true_pose(self, message: nav.Odometry) -> None:
        self._on_pose(messages.from_odometry(message))

    def _on_pose(self, truth: Odometry) -> None:
        """Each pose gives one reading of each sensor, so the readings stop if the poses do."""
        if not truth.is_finite:
            self.say(f"{self._source} holds NaN or infinity", warn=True)
            return
        if self._poses and truth.stamp < self._poses[-1].stamp - CLOCK_STEP:
            self._poses.clear()
            for link, _ in self._contacts:
                link.clear()
        self._poses.append(truth)
        if self._origin:
            self._anchor(self._origin)
            self._origin = None

        before = self._sensors.truth
        self._sensors.sample(truth.pose, truth.stamp)
        if self._stub and self._sensors.truth != before:
            self._stub.linger()
        reach = self.settings.sensor_radius
        for link, publisher in self._contacts:
            for _, contact in link.receive(truth.stamp):
                publisher.publish(messages.to_range(contact, self._base_frame, reach))

    def _anchor(self, origin: PoseStamped) -> None:
        """Odometry drifts, so the origin is where the robot truly stood at the origin's time."""
        if self._source == "odom":
            self._sensors.anchor(messages.from_pose(origin.pose))
        else:
            stamp = messages.seconds(origin.header.stamp)
            self._sensors.anchor(min(self._poses, key=lambda each: abs(each.stamp - stamp)).pose)

    def _miss_poses(self) -> None:
        if not self._poses:
            self.say(self.clock_problem or f"waiting for {self._source}", warn=True)
