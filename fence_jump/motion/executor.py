"""Drives the legs it is given, and stops whenever it is in doubt."""

import math
from typing import Literal, NamedTuple

from fence_jump.motion.follower import PERIOD, Follower
from fence_jump.motion.path import Path
from fence_jump.motion.pose import STILL, Odometry, Pose, Velocity
from fence_jump.motion.robot import Robot

#: Seconds without a repeat of the leg after which the planner is taken for dead.
LEG_TIMEOUT = 0.7
#: A clock that goes back by more than this has been reset; less is a time server's correction.
CLOCK_STEP = 0.05
#: Seconds of zeros after a leg: one zero can be lost, and a base keeps its last command.
ZEROS_FOR = 0.3

_LOST = 0.5  # m from the leg
_HEADWAY = 0.01  # m

State = Literal["waiting", "idle", "driving", "done", "failed"]


class Order(NamedTuple):
    """A path to drive. Orders with the same `id` are repeats; an empty path means stop."""

    id: int
    path: Path


class Report(NamedTuple):
    """What an executor is doing about its latest order."""

    state: State
    order: int = 0
    progress: float = 0.0
    reason: str = ""

    def held_by(self, problem: str) -> "Report":
        """An executor without a leg is not ready for one while there is a problem."""
        if problem and self.state in ("idle", "waiting"):
            return self._replace(state="waiting", reason=problem)
        return self


_NEW = Report("idle")  # Before any order, even one whose id is 0.


class Executor:
    """Each method takes the time, and returns the command to send now, if there is one.

    Commands flow only while there is a leg. Then come zeros for a moment, and then nothing, so
    that something else may drive the robot.
    """

    def __init__(self, robot: Robot, sensor_radius: float, sensor_timeout: float) -> None:
        self._follower = Follower(robot, sensor_radius)
        self._sensor_timeout = sensor_timeout
        self._report = _NEW
        self._odometry: Odometry | None = None
        self._now = self._odometry_heard = self._order_heard = self._zeros_until = -math.inf
        self._start: Pose | None = None
        self._headway = self._headway_at = self._patience = 0.0

    @property
    def driving(self) -> bool:
        return self._report.state == "driving"

    @property
    def stopping(self) -> bool:
        """Whether zeros are still being sent."""
        return not self.driving and self._now < self._zeros_until

    @property
    def report(self) -> Report:
        if self.driving:
            return Report("driving", self._report.order, self._follower.progress)
        return self._report.held_by("no usable messages on odom" * self._odometry_is_stale)

    def hear_order(self, order: Order, now: float) -> Velocity | None:
        self._order_heard = now
        if order.id == self._report.order and self._report is not _NEW:
            return None
        if not order.path:
            return self._end(Report("idle", order.id), now)
        if self._odometry is None:
            return None  # It is repeated, so it can wait for the odometry.
        self._report = Report("driving", order.id)
        self._follower.follow(order.path)
        self._start = order.path[0].start
        self._headway, self._headway_at = -math.inf, now
        self._patience = _patience(self._follower.robot, order.path)
        return None

    def hear_odometry(self, odometry: Odometry, now: float) -> Velocity | None:
        if not odometry.is_finite:
            return self.fail("odom holds NaN or infinity", now)
        last, self._odometry, self._odometry_heard = self._odometry, odometry, now
        if not self.driving or last is None:
            return STILL if now < self._zeros_until else None
        if self._start and odometry.pose.distance_to(self._start) > _LOST:
            return self.fail(f"the leg starts more than {_LOST} m from the robot", now)
        self._start = None

        dt = odometry.stamp - last.stamp
        command = self._follower.step(
            odometry.pose, dt if 0 < dt < self._sensor_timeout else PERIOD
        )
        if self._follower.finished:
            return self._end(self.report._replace(state="done"), now)
        if abs(self._follower.offset) > _LOST:
            return self.fail(f"the robot is more than {_LOST} m off the leg", now)
        return command

    def tick(self, now: float) -> Velocity | None:
        """Check the time limits. Call it ten times a second or more."""
        last, self._now = self._now, now
        if now < last - CLOCK_STEP:
            self._odometry, self._odometry_heard, self._zeros_until = None, -math.inf, -math.inf
            return self.fail("the clock jumped back", now)
        if not self.driving:
            return STILL if self.stopping else None
        if self._odometry_is_stale:
            return self.fail(f"no messages on odom for {self._sensor_timeout} s", now)
        if now - self._order_heard > LEG_TIMEOUT:
            return self.fail(f"no messages on leg for {LEG_TIMEOUT} s: is the planner dead?", now)
        if (progress := self._follower.progress) > self._headway + _HEADWAY:
            self._headway, self._headway_at = progress, now
        elif now - self._headway_at > self._patience:
            return self.fail(f"no headway for {self._patience:.0f} s: is the robot stuck?", now)
        return None

    def fail(self, reason: str, now: float) -> Velocity | None:
        """Give up the leg, if there is one. Repeats of it will not revive it."""
        if not self.driving:
            return None
        return self._end(self.report._replace(state="failed", reason=reason), now)

    def refuse(self, order: int, reason: str, now: float) -> Velocity | None:
        """An order that cannot be driven still ends the one before it."""
        return self._end(Report("failed", order, reason=reason), now)

    def hold(self) -> Velocity | None:
        """Stand still while the clock does, and keep the leg for when it runs again."""
        if not self.driving:
            return None
        self._follower.command = STILL
        return STILL

    @property
    def _odometry_is_stale(self) -> bool:
        return self._odometry is None or self._now - self._odometry_heard > self._sensor_timeout

    def _end(self, report: Report, now: float) -> Velocity | None:
        was_driving, self._report = self.driving, report
        if not was_driving:
            return None
        self._follower.follow(())
        self._zeros_until = now + ZEROS_FOR
        return STILL


def _patience(robot: Robot, path: Path) -> float:
    """How long a sound robot may make no headway: twice what it takes to turn round and set off."""
    turning = math.pi / robot.spin_rate + robot.spin_rate / robot.max_angular_acceleration
    slowest = min(robot.max_speed, *(segment.speed for segment in path))
    return 2 * (turning + robot.max_speed / robot.max_acceleration + _HEADWAY / slowest)
