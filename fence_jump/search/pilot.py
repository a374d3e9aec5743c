"""Runs the search on a real robot: odometry and fallible readings in, paths out."""

import math

from fence_jump.motion.path import Path
from fence_jump.motion.pose import Odometry
from fence_jump.search.circle import Circle
from fence_jump.search.course import Course
from fence_jump.search.machine import Leg, Reading, Route, Search
from fence_jump.theory.geometry import wrap

#: One answer must lead the other by this many readings before the search acts on it.
MAJORITY = 4
_UNDECIDED = 40  # readings, after which a landing counts as off the fence: that skips nothing
_REACH = 0.02  # m: this near to the end of a leg, the robot is about to arrive
_LAST_STRETCH = 0.12  # s that this takes at most


class Pilot:
    """Decides when each leg has ended, and lays the next from wherever the robot then is.

    Every straight leg runs on along the circle, which is where the robot must turn whatever it
    finds. The landing is judged during that turn, and the next path replaces the last in motion.
    """

    def __init__(self, route: Route, course: Course, start: Odometry) -> None:
        self.search = Search(route)
        self.start = start
        self.circle = Circle(start.pose, course.radius)
        #: Whether the robot has ever been out of the sensor's reach of an arc it was to search.
        self.strayed = False
        self._course = course
        self._odometry = start
        self._bearing, self._outside = 0.0, -course.radius
        self._arrival = self._edge = math.inf
        self._lead = self._readings = 0
        self._lay()

    def move(self, odometry: Odometry) -> None:
        leg = self.search.leg
        if leg is None:
            return
        self._odometry = odometry
        bearing, self._outside = self.circle.polar(odometry.pose)
        on_circle = abs(self._outside) <= self._course.sensor_radius
        if leg.is_arc:
            self._bearing += wrap(bearing - self._bearing)
            self.strayed |= not on_circle
            if self._past(leg, leg.end) > -_REACH:
                self.finish_path()
        else:
            # Bearings cannot be followed across the middle of the circle, so start from the end.
            self._bearing = leg.end + wrap(bearing - leg.end)
            if self._arrival == math.inf and on_circle:
                self._arrival = self._foresee_arrival()

    def finish_path(self) -> None:
        """The path has been driven to its end."""
        leg = self.search.leg
        if leg and leg.is_arc:
            self._advance(Reading(leg.end, leg.on_fence))
        else:
            self._arrival = min(self._arrival, self._odometry.stamp)

    def sense_fence(self, stamp: float, on_fence: bool) -> None:
        leg = self.search.leg
        if leg is None:
            return
        if not leg.is_arc:
            if stamp >= self._arrival:
                self._judge_landing(leg, on_fence)
        elif self._past(leg, leg.start) >= 0:
            # Not before: a robot that overran its landing may be on the fence's other end.
            self._watch_for_edge(leg, on_fence)

    def sense_treasure(self) -> None:
        # Contact near the centre is an echo of the last search, which ended on its treasure.
        if self.search.leg and (self.search.leg.kind != "approach" or self._is_halfway_out):
            self._advance(Reading(self._bearing, on_fence=False, treasure=True))

    def _judge_landing(self, leg: Leg, on_fence: bool) -> None:
        self._readings += 1
        self._lead += 1 if on_fence else -1
        if abs(self._lead) == MAJORITY or self._readings == _UNDECIDED:
            self._advance(Reading(leg.end, self._lead == MAJORITY))

    def _watch_for_edge(self, leg: Leg, on_fence: bool) -> None:
        self._lead = max(0, self._lead + (1 if on_fence != leg.on_fence else -1))
        if self._lead == 0:
            self._edge = self._bearing
        elif self._lead == MAJORITY:
            self._advance(Reading(self._edge, not leg.on_fence))

    def _advance(self, reading: Reading) -> None:
        self.search.advance(reading)
        self._lay()

    def _lay(self) -> None:
        leg = self.search.leg
        self.path: Path = self._path_for(leg) if leg else ()
        self._arrival = math.inf
        self._lead = self._readings = 0
        self._edge = leg.start if leg else 0.0

    def _path_for(self, leg: Leg) -> Path:
        circle, course, speed = self.circle, self._course, self._course.speed()
        if leg.kind == "sweep":
            return (circle.arc(self._bearing, leg.end, course.speed(leg.on_fence)),)
        run_on = circle.arc(leg.end, leg.end + course.run_on, speed)
        if leg.kind == "approach":
            return circle.approach(speed), run_on

        # The robot cannot turn at once, so it keeps to the circle for as long as braking takes.
        _, pose, (linear, _) = self._odometry
        along_circle = linear * math.cos(pose.yaw - circle.at(self._bearing).yaw)
        turn_at = self._bearing + course.stopping_arc(along_circle)
        run_in = circle.arc(self._bearing, turn_at, speed, reverse=linear < 0)
        if leg.kind == "remedy":
            return run_in, circle.arc(turn_at, leg.end, speed, course.robot.may_reverse)
        return run_in, circle.chord(min(turn_at, leg.end), leg.end, speed), run_on

    def _foresee_arrival(self) -> float:
        """When the robot will have landed. It rounds the corner, so it never passes the point."""
        stamp, pose, (speed, _) = self._odometry
        straight = self.path[-2]
        left = straight.length - pose.relative_to(straight.start).x
        if left > min(_REACH, straight.length / 4):
            return math.inf
        return stamp + max(0.0, left) / max(speed, _REACH / _LAST_STRETCH)

    def _past(self, arc: Leg, bearing: float) -> float:
        """How many metres the robot is beyond `bearing`, in the direction of the arc."""
        beyond = (self._bearing - bearing) * self._course.radius
        return beyond if arc.end >= arc.start else -beyond

    @property
    def _is_halfway_out(self) -> bool:
        return self._outside > -self.circle.radius / 2
