"""What passes between the planner and an executor, and the time limits on it."""

import math
from typing import Literal, NamedTuple

from fence_jump.motion.path import Path
from fence_jump.motion.pose import Odometry

#: The period of the status topics, of the leg's repeats and of the checks on time limits.
TICK = 0.1
#: A clock that goes back by more than this has been reset; less is a time server's correction.
CLOCK_STEP = 0.05
CLOCK_JUMPED = "the clock jumped back"
#: Follows a node's name, as the reason why it gave up. That is a stop, and no fault.
SHUT_DOWN = "was shut down"
BAD_ODOMETRY = "odom holds NaN or infinity"

_LEG_TIMEOUT = 0.7  # s without a repeat, after which the planner is taken for dead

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
    #: The seconds by which odometry answers a command late, as far as the executor has found out.
    delay: float = 0.0
    #: Whether the cause of a failure may pass, so that a new leg is worth a try.
    passing: bool = False

    def held_by(self, problem: str) -> "Report":
        """An executor without a leg is not ready for one while there is a problem."""
        if problem and self.state in ("idle", "waiting"):
            return self._replace(state="waiting", reason=problem)
        return self


class Watchdog:
    """Knows when an executor last heard from the robot and from the planner.

    A simulated clock reads 0 until it starts, so what was heard at 0 may be of any age.
    """

    def __init__(self, sensor_timeout: float) -> None:
        self.odometry: Odometry | None = None
        #: The time of the last check.
        self.now = -math.inf
        self.sensor_timeout = sensor_timeout
        self._odometry_heard = self._order_heard = -math.inf
        self._order: int | None = None
        self._discarding = False

    def is_news(self, order: Order, now: float) -> bool:
        """Whether to act on an order. A leg is repeated, so it can wait for the first odometry."""
        self._order_heard = now
        if order.id == self._order or (order.path and not self.odometry):
            return False
        self._order = order.id
        return True

    def hear_odometry(self, odometry: Odometry, now: float) -> Odometry | None:
        """Returns the odometry before this one. One that is not finite is discarded: None."""
        self._discarding = not odometry.is_finite
        if self._discarding:
            return None
        last, self.odometry, self._odometry_heard = self.odometry, odometry, now
        return last

    @property
    def odometry_problem(self) -> str:
        if self.odometry and self._is_fresh(self._odometry_heard, self.sensor_timeout):
            return ""
        problem = f"no usable messages on odom for {self.sensor_timeout} s"
        return f"{problem}: {BAD_ODOMETRY}" if self._discarding else problem

    def check(self, now: float) -> str:
        """Why a robot that is driving must stop, or ""."""
        last, self.now = self.now, now
        if now < last - CLOCK_STEP:
            self.odometry = None
            return CLOCK_JUMPED
        if not self._is_fresh(self._order_heard, _LEG_TIMEOUT):
            return f"no messages on leg for {_LEG_TIMEOUT} s: is the planner dead?"
        return self.odometry_problem

    @staticmethod
    def may_pass(doubt: str) -> bool:
        """Whether what `check` returned is a silence, which may end."""
        return doubt != CLOCK_JUMPED

    def _is_fresh(self, heard: float, limit: float) -> bool:
        return self.now - heard <= limit and (heard != 0 or self.now <= 0)
