"""An executor that has another controller drive each leg, goal by goal."""

import math
from collections import deque

from fence_jump.motion.executor import CLOCK_STEP, LEG_TIMEOUT, Order, Report
from fence_jump.motion.goals import Goal, split
from fence_jump.motion.pose import Odometry, Pose

_SILENCE = 2.0  # s: Nav2 gives feedback in every control cycle


class Relay:
    """Tell it what is heard and `tick` it; keep the controller on its `goal`, or on none."""

    def __init__(self, sensor_radius: float, sensor_timeout: float) -> None:
        self._sensor_radius, self._sensor_timeout = sensor_radius, sensor_timeout
        self._report = Report("idle")
        self._goals: deque[Goal] = deque()
        self._pose: Pose | None = None
        self._now = self._odometry_heard = self._order_heard = self._controller_heard = -math.inf

    @property
    def goal(self) -> Goal | None:
        return self._goals[0] if self._goals else None

    @property
    def report(self) -> Report:
        return self._report.held_by("no usable messages on odom" * self._odometry_is_stale)

    def hear_order(self, order: Order, now: float) -> None:
        self._order_heard = now
        if order.id == self._report.order and self._report != Report("idle"):
            return
        if order.path and self._pose is None:
            return  # It is repeated, so it can wait for the odometry.
        if not self._goals:
            self._controller_heard = now
        self._goals = deque(split(order.path))
        self._report = Report("driving" if self._goals else "idle", order.id)

    def hear_odometry(self, odometry: Odometry, now: float) -> None:
        if not odometry.is_finite:
            self.fail("odom holds NaN or infinity")
            return
        last, self._pose, self._odometry_heard = self._pose, odometry.pose, now
        if (goal := self.goal) and last:
            progress = self._report.progress + odometry.pose.distance_to(last)
            self._report = self._report._replace(progress=progress)
            if odometry.pose.distance_to(goal.segment.end) < goal.handover:
                self._next_goal()

    def hear_controller(self, now: float) -> None:
        """The controller is at work."""
        self._controller_heard = now

    def reach_goal(self) -> None:
        """The controller says that it has arrived. With Nav2's stock tolerance it has not."""
        if not (self.goal and self._pose):
            return
        short = self._pose.distance_to(self.goal.segment.end)
        if short > max(self._sensor_radius, self.goal.handover):
            self.fail(
                f"Nav2 stopped {short:.2f} m from its goal, which is beyond sensor_radius: "
                "tighten xy_goal_tolerance"
            )
        else:
            self._next_goal()

    def tick(self, now: float) -> None:
        """Check the time limits. Call it ten times a second or more."""
        last, self._now = self._now, now
        if now < last - CLOCK_STEP:
            self._pose = None
            self.fail("the clock jumped back")
        elif self._odometry_is_stale:
            self.fail(f"no messages on odom for {self._sensor_timeout} s")
        elif now - self._order_heard > LEG_TIMEOUT:
            self.fail(f"no messages on leg for {LEG_TIMEOUT} s: is the planner dead?")
        elif now - self._controller_heard > _SILENCE:
            self.fail(f"no word from Nav2 for {_SILENCE:.0f} s: is controller_server dead?")

    def fail(self, reason: str) -> None:
        """Give up the leg, if there is one. Repeats of it will not revive it."""
        if self._goals:
            self.refuse(self._report.order, reason)

    def refuse(self, order: int, reason: str) -> None:
        """An order that cannot be driven still ends the one before it."""
        self._goals.clear()
        self._report = Report("failed", order, reason=reason)

    @property
    def _odometry_is_stale(self) -> bool:
        return self._pose is None or self._now - self._odometry_heard > self._sensor_timeout

    def _next_goal(self) -> None:
        self._goals.popleft()
        if not self._goals:
            self._report = self._report._replace(state="done")
