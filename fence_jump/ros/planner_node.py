"""planner_node: decides where to go next.

Subscribes to odom, fence_contact, treasure_contact and executor_status.
Publishes leg, search_status, search_origin, jump_plan and markers.
Serves start_search and stop_search.
"""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import PoseArray, PoseStamped
from nav_msgs.msg import Path
from rclpy.serialization import serialize_message
from sensor_msgs.msg import Range
from std_msgs.msg import Header
from std_srvs.srv import Trigger
from visualization_msgs.msg import MarkerArray

from fence_jump import wire
from fence_jump.motion.orders import TICK, Order
from fence_jump.ros import messages
from fence_jump.ros.frames import OdometryInput
from fence_jump.ros.markers import Trail
from fence_jump.ros.messages import LATCHED, RELIABLE, SENSOR
from fence_jump.ros.node import SearchNode
from fence_jump.routing import course_for, route_for
from fence_jump.search.pilot import Pilot
from fence_jump.search.planner import Planner
from fence_jump.settings import PLANNER

_REDRAW = 0.25  # s on the wall's clock
_LINGER = 1.0  # s on the wall's clock: the robot stops, and everyone hears how the search ended


class PlannerNode(SearchNode):
    def __init__(self) -> None:
        super().__init__(PLANNER)
        settings = self.settings
        course = course_for(settings)
        planner = self._planner = Planner(route_for(settings), course, settings.sensor_timeout)
        self._announced: Pilot | None = None
        self._order: Order | None = None
        self._leg_bytes = b""
        self._busy_at = time.monotonic()

        self._leg = self.create_publisher(Path, "leg", RELIABLE)
        self._status = self.create_publisher(DiagnosticStatus, "search_status", LATCHED)
        self._origin = self.create_publisher(PoseStamped, "search_origin", LATCHED)
        self._jump_plan = self.create_publisher(PoseArray, "jump_plan", LATCHED)
        self._trail = Trail()
        self._markers = self.create_publisher(MarkerArray, "markers", LATCHED)

        self._odom = OdometryInput(
            self, lambda odometry: self._tell(planner.hear_odometry, odometry)
        )
        for topic, hear in (("fence", planner.hear_fence), ("treasure", planner.hear_treasure)):
            self.create_subscription(Range, f"{topic}_contact", self._contact_to(hear), SENSOR)
        self.create_subscription(DiagnosticStatus, "executor_status", self._on_executor, RELIABLE)
        self.create_service(Trigger, "start_search", self._on_start)
        self.create_service(Trigger, "stop_search", self._on_stop)
        self.create_timer(TICK, self._tick)
        self.every_wall(TICK, self._wall_tick)
        self.every_wall(_REDRAW, self._draw)
        if settings.autostart:
            planner.start(self.now())

    def close(self) -> None:
        self._planner.stop("planner_node was shut down", self.now())
        self._publish()
        time.sleep(2 * TICK)  # DDS drops what a publisher has not delivered when it goes.

    def _contact_to(self, hear: Callable[[Any, float], None]) -> Callable[[Range], None]:
        return lambda message: self._tell(hear, messages.from_range(message))

    def _on_executor(self, message: DiagnosticStatus) -> None:
        self._tell(self._planner.hear_executor, wire.read_executor(messages.from_status(message)))

    def _on_start(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self._planner.start(self.now())
        self._publish()
        response.success, response.message = True, "a search begins once the robot stands ready"
        return response

    def _on_stop(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self._tell(self._planner.stop, "stop_search was called")
        response.success, response.message = True, f"the search's status is {self._planner.status}"
        return response

    def _tell(self, hear: Callable[[Any, float], None], news: object) -> None:
        """A new order goes out at once, and a sensor's silence shows when another speaks."""
        now = self.now()
        hear(news, now)
        if self._odom.problem:
            self._planner.fail(self._odom.problem, now)
        self._planner.check(now)
        if self._planner.order is not self._order:
            self._publish()

    def _tick(self) -> None:
        self._planner.tick(self.now())
        self._trail.update(self._planner)
        self._publish()

    def _wall_tick(self) -> None:
        if self.clock_problem:
            self._publish()
        outcome = self._planner.outcome
        if not outcome.ended:
            self._busy_at = time.monotonic()
        elif self.settings.exit_when_done and time.monotonic() - self._busy_at > _LINGER:
            self.exit_status = 0 if outcome.found else 1

    def _draw(self) -> None:
        if self._planner.pilot and self._markers.get_subscription_count():
            self._markers.publish(self._trail.markers(Header(frame_id=self._odom.frame)))

    def _publish(self) -> None:
        planner = self._planner
        if planner.pilot is not self._announced:
            self._announce()
        if planner.order is not self._order:
            # Serialised once, because it is repeated ten times a second.
            self._order = planner.order
            self._leg_bytes = serialize_message(messages.to_path(planner.order, self._odom.frame))
        self._leg.publish(self._leg_bytes)

        outcome = planner.outcome
        if (problem := self.clock_problem or self._odom.problem) and not outcome.ended:
            outcome = replace(outcome, reason=f"waiting: {problem}")
        self._status.publish(messages.to_status(wire.describe_search(outcome)))
        if outcome.ended:
            cost = f"after {outcome.distance:.3f} m and {outcome.time:.1f} s"
            self.say(f"{outcome.status} {cost}: {outcome.reason}", warn=not outcome.found)
        else:
            self.say(outcome.reason or outcome.legs[-1].kind)

    def _announce(self) -> None:
        """A search has begun: say where its circle is, and where the jumps will land."""
        pilot = self._announced = self._planner.pilot
        if pilot:
            header = messages.to_header(pilot.start.stamp, self._odom.frame)
            self._origin.publish(messages.to_pose_stamped(pilot.start.pose, header))
            landings = map(pilot.circle.at, self._planner.route.landings)
            self._jump_plan.publish(messages.to_pose_array(landings, header))
