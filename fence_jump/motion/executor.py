"""Drives the legs it is given, and stops whenever it is in doubt."""

import math

from fence_jump.motion.follower import PERIOD, Follower
from fence_jump.motion.orders import BAD_ODOMETRY, Order, Report, Watchdog
from fence_jump.motion.path import Path
from fence_jump.motion.pose import STILL, Odometry, Pose, Velocity
from fence_jump.motion.robot import Robot

#: Seconds of zeros after a leg: one zero can be lost, and a base keeps its last command.
ZEROS_FOR = 0.3

_LOST = 0.5  # m from the leg
_HEADWAY = 0.01  # m


class Executor:
    """Each method takes the time, and returns the command to send now, if there is one.

    Commands flow only while there is a leg. Then come zeros for a moment, and then nothing, so
    that something else may drive the robot.
    """

    def __init__(self, robot: Robot, sensor_radius: float, sensor_timeout: float) -> None:
        self._follower = Follower(robot, sensor_radius)
        self._watchdog = Watchdog(sensor_timeout)
        self._report = Report("idle")
        self._zeros_until = -math.inf
        self._start: Pose | None = None
        self._headway = self._headway_at = self._patience = 0.0

    @property
    def driving(self) -> bool:
        return self._report.state == "driving"

    @property
    def stopping(self) -> bool:
        """Whether zeros are still being sent."""
        return not self.driving and self._watchdog.now < self._zeros_until

    @property
    def report(self) -> Report:
        if self.driving:
            return Report("driving", self._report.order, self._follower.progress)
        return self._report.held_by(self._watchdog.odometry_problem)

    def hear_order(self, order: Order, now: float) -> Velocity | None:
        if not self._watchdog.is_news(order, now):
            return None
        if not order.path:
            return self._end(Report("idle", order.id), now)
        self._report = Report("driving", order.id)
        self._follower.follow(order.path)
        self._start = order.path[0].start
        self._headway, self._headway_at = -math.inf, now
        self._patience = _patience(self._follower.robot, order.path)
        return None

    def hear_odometry(self, odometry: Odometry, now: float) -> Velocity | None:
        if not odometry.is_finite:
            return self.fail(BAD_ODOMETRY, now)
        last = self._watchdog.hear_odometry(odometry, now)
        if not self.driving or last is None:
            return STILL if now < self._zeros_until else None
        if self._start and odometry.pose.distance_to(self._start) > _LOST:
            return self.fail(f"the leg starts more than {_LOST} m from the robot", now)
        self._start = None

        dt = odometry.stamp - last.stamp
        if not 0 < dt < self._watchdog.sensor_timeout:
            dt = PERIOD
        command = self._follower.step(odometry.pose, dt)
        if self._follower.finished:
            return self._end(self.report._replace(state="done"), now)
        if abs(self._follower.offset) > _LOST:
            return self.fail(f"the robot is more than {_LOST} m off the leg", now)
        return command

    def tick(self, now: float) -> Velocity | None:
        """Check the time limits. Call it ten times a second or more."""
        doubt = self._watchdog.check(now)
        if not self.driving:
            self._zeros_until = min(self._zeros_until, now + ZEROS_FOR)  # The clock may go back.
            return STILL if self.stopping else None
        if doubt:
            return self.fail(doubt, now)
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
