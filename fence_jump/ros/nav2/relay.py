"""An executor that has another controller drive each leg, goal by goal."""

import math
from collections import deque

from fence_jump.motion.brake import Brake
from fence_jump.motion.orders import Order, Report, Watchdog
from fence_jump.motion.pose import Odometry
from fence_jump.ros.nav2.goals import Goal, split

_SILENCE = 2.0  # s: Nav2 gives feedback in every control cycle


class Relay:
    """Tell it what is heard and `tick` it; keep the controller on its `goal`, or on none."""

    def __init__(self, sensor_radius: float, sensor_timeout: float) -> None:
        self._sensor_radius = sensor_radius
        self._watchdog = Watchdog(sensor_timeout)
        self._brake = Brake(sensor_timeout)
        self._report = Report("idle")
        self._goals: deque[Goal] = deque()
        self._controller_heard = -math.inf

    @property
    def goal(self) -> Goal | None:
        return self._goals[0] if self._goals else None

    @property
    def stopping(self) -> bool:
        """Whether to send zeros, since the controller sends one at most, and may be dead."""
        return self._brake.on

    @property
    def report(self) -> Report:
        return self._report.held_by(self._watchdog.odometry_problem)

    def hear_order(self, order: Order, now: float) -> None:
        if not self._watchdog.is_news(order, now):
            return
        if not self._goals:
            self._controller_heard = now
        if order.path:
            self._brake.release()
        else:
            self._withdraw()
        self._goals = deque(split(order.path))
        self._report = Report("driving" if self._goals else "idle", order.id)

    def hear_odometry(self, odometry: Odometry, now: float) -> None:
        last = self._watchdog.hear_odometry(odometry, now)
        if last:
            self._brake.hear_odometry(odometry, now)
        if (goal := self.goal) and last:
            progress = self._report.progress + odometry.pose.distance_to(last.pose)
            self._report = self._report._replace(progress=progress)
            if odometry.pose.distance_to(goal.segment.end) < goal.handover:
                self._next_goal()

    def hear_controller(self, now: float) -> None:
        """The controller is at work."""
        self._controller_heard = now

    def reach_goal(self) -> None:
        """The controller says that it has arrived. With Nav2's stock tolerance it has not."""
        odometry = self._watchdog.odometry
        if not (self.goal and odometry):
            return
        short = odometry.pose.distance_to(self.goal.segment.end)
        if short > max(self._sensor_radius, self.goal.handover):
            self.fail(
                f"Nav2 stopped {short:.2f} m from its goal, which is beyond sensor_radius: "
                "tighten xy_goal_tolerance"
            )
        else:
            self._next_goal()

    def tick(self, now: float) -> None:
        """Check the time limits. Call it ten times a second or more."""
        if doubt := self._watchdog.check(now):
            self.fail(doubt, self._watchdog.may_pass(doubt))
        elif self._goals and now - self._controller_heard > _SILENCE:
            self.fail(f"no word from Nav2 for {_SILENCE:.0f} s: is controller_server dead?")

    def fail(self, reason: str, passing: bool = False) -> None:
        """Give up the leg, if there is one. Repeats of it will not revive it."""
        if self._goals:
            self.refuse(self._report.order, reason)
            self._report = self._report._replace(passing=passing)

    def refuse(self, order: int, reason: str) -> None:
        """An order that cannot be driven still ends the one before it."""
        self._withdraw()
        self._report = Report("failed", order, reason=reason)

    def _withdraw(self) -> None:
        if self._goals:
            self._goals.clear()
            self._brake.apply(self._watchdog.now)

    def _next_goal(self) -> None:
        if len(self._goals) > 1:
            self._goals.popleft()
        else:
            self._withdraw()
            self._report = self._report._replace(state="done")
