"""The life of a search: wait until all is ready, pilot it, and end it at the first doubt."""

import math
from typing import NamedTuple

from fence_jump.motion.orders import BAD_ODOMETRY, CLOCK_JUMPED, CLOCK_STEP, Order, Report
from fence_jump.motion.pose import Odometry
from fence_jump.search.course import Course
from fence_jump.search.machine import Route
from fence_jump.search.outcome import FOUND, NOT_FOUND, Logbook, Outcome, Status
from fence_jump.search.pilot import Pilot

_SENSORS = ("odom", "fence_contact", "treasure_contact")
_EXECUTOR = "executor_status"
_IDLE = "call start_search to begin"
_EXECUTOR_TIMEOUT = 1.0  # s
_STILL_SPEED, _STILL_TURN_RATE = 0.02, 0.05
_LONGEST_DELAY = 2.0  # s: a reading that is older has the time of another clock
_TELEPORT = 0.5  # m between two odometry messages, beyond what the robot can drive


class Contact(NamedTuple):
    """A binary sensor's reading. `touching` is None where the sensor gave NaN."""

    stamp: float
    touching: bool | None


class Planner:
    """Tell it what is heard and `tick` it; keep repeating its `order` to the executor."""

    def __init__(self, route: Route, course: Course, sensor_timeout: float) -> None:
        self.route = route
        self.status: Status = "waiting"
        self.reason = _IDLE
        self.order = Order(1, ())
        #: The latest search.
        self.pilot: Pilot | None = None
        #: The latest that was finite.
        self.odometry: Odometry | None = None
        self._course = course
        self._timeouts = dict.fromkeys(_SENSORS, sensor_timeout) | {_EXECUTOR: _EXECUTOR_TIMEOUT}
        self._longest_step = _TELEPORT + course.robot.max_speed * sensor_timeout
        self._heard = dict.fromkeys(self._timeouts, -math.inf)
        self._report = Report("idle")
        self._logbook = Logbook()
        self._wanted = False
        self._first_order = 0
        self._checked = self._began = self._time = 0.0

    @property
    def outcome(self) -> Outcome:
        """The search so far."""
        return Outcome(self.status, self.reason, self._time, self._logbook.legs)

    def start(self, now: float) -> None:
        """Begin a new search from where the robot stands, as soon as it stands."""
        self._end("waiting", "starting", now)
        self._wanted, self._logbook, self._time = True, Logbook(), 0.0

    def stop(self, reason: str, now: float) -> None:
        if self.status in ("waiting", "searching"):
            self._end("stopped", reason, now)

    def fail(self, reason: str, now: float) -> None:
        if self.status == "searching":
            self._end("fault", reason, now)

    def hear_odometry(self, odometry: Odometry, now: float) -> None:
        if not odometry.is_finite:
            self.fail(BAD_ODOMETRY, now)
            return
        last, self.odometry, self._heard["odom"] = self.odometry, odometry, now
        if self.status != "searching" or not (self.pilot and last):
            return
        step = odometry.pose.distance_to(last.pose)
        if step > self._longest_step:
            self.fail(f"odom jumped by {step:.1f} m: was it reset?", now)
            return
        self._logbook.add(step)
        self.pilot.move(odometry)
        self._follow(self.pilot, now)

    def hear_fence(self, contact: Contact, now: float) -> None:
        if pilot := self._accept("fence_contact", contact, now):
            pilot.sense_fence(contact.stamp, bool(contact.touching))
            self._follow(pilot, now)

    def hear_treasure(self, contact: Contact, now: float) -> None:
        if (pilot := self._accept("treasure_contact", contact, now)) and contact.touching:
            pilot.sense_treasure()
            self._follow(pilot, now)

    def hear_executor(self, report: Report, now: float) -> None:
        self._report = report
        if self.status != "searching" or report.order >= self._first_order:
            self._heard[_EXECUTOR] = now
        if self.status != "searching" or not self.pilot or report.order < self._first_order:
            return
        if report.state == "failed":
            self.fail(f"the executor failed: {report.reason}", now)
        elif report.state == "done" and report.order == self.order.id:
            self.pilot.finish_path()
            self._follow(self.pilot, now)

    def check(self, now: float) -> list[str]:
        """Check the time limits, and return the topics that are silent."""
        last, self._checked = self._checked, now
        if now < last - CLOCK_STEP:
            self._heard = dict.fromkeys(self._heard, -math.inf)
            self.fail(CLOCK_JUMPED, now)
        silent = [name for name, limit in self._timeouts.items() if now - self._heard[name] > limit]
        if self.status == "searching":
            self._time = now - self._began
            if silent:
                self.fail(f"no usable messages on {' or '.join(silent)} any more", now)
        return silent

    def tick(self, now: float) -> None:
        """Check the time limits, or whether the search can begin. Call it ten times a second."""
        silent = self.check(now)
        if self.status == "waiting":
            obstacle = self._obstacle(silent)
            if not self._wanted:
                self.reason = f"{_IDLE}; {obstacle}" if obstacle else _IDLE
            elif obstacle:
                self.reason = obstacle
            elif self.odometry:
                self._begin(self.odometry, now)

    def _obstacle(self, silent: list[str]) -> str | None:
        if silent or not self.odometry:
            return f"waiting for {', '.join(silent)}"
        if self._report.state == "waiting":
            return f"waiting for the executor: {self._report.reason}"
        if self._report.order != self.order.id:
            return "waiting for the executor to answer on leg"
        speed, turn_rate = self.odometry.velocity
        if abs(speed) > _STILL_SPEED or abs(turn_rate) > _STILL_TURN_RATE:
            return "waiting for the robot to stand still"
        return None

    def _begin(self, odometry: Odometry, now: float) -> None:
        self.status, self.reason, self._wanted = "searching", "", False
        self._began = now
        self.pilot = Pilot(self.route, self._course, odometry)
        self._follow(self.pilot, now)
        self._first_order = self.order.id

    def _accept(self, topic: str, contact: Contact, now: float) -> Pilot | None:
        """The pilot, if there is a search that this reading belongs to."""
        if contact.touching is None:
            self.fail(f"{topic} holds NaN", now)
            return None
        self._heard[topic] = now
        if self.status != "searching" or not self.pilot:
            return None
        if contact.stamp >= self.pilot.start.stamp:
            return self.pilot
        if now - self._began > _LONGEST_DELAY:
            self.fail(f"{topic} is stamped before the search began: is it on odom's clock?", now)
        return None

    def _follow(self, pilot: Pilot, now: float) -> None:
        """Pass on whatever the pilot has decided."""
        if leg := pilot.search.leg:
            if pilot.path is not self.order.path:
                self._logbook.begin(leg.kind)
                self.order = Order(self._next_id(now), pilot.path)
        elif pilot.search.found:
            self._end("found", FOUND, now)
        elif pilot.strayed:
            self.fail("the robot strayed beyond sensor_radius, so the circle is not covered", now)
        else:
            self._end("not_found", NOT_FOUND, now)

    def _end(self, status: Status, reason: str, now: float) -> None:
        if self.status == "searching":
            self._time = max(self._time, now - self._began)
        self.status, self.reason, self._wanted = status, reason, False
        self.order = Order(self._next_id(now), ())

    def _next_id(self, now: float) -> int:
        """The time in nanoseconds, so that a restarted planner does not reuse an id."""
        return max(round(now * 1e9), self.order.id + 1)
