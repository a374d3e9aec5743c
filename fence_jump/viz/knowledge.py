"""What the robot has learnt, read off the legs that it chose. The scene plays no part in it."""

from typing import NamedTuple

from fence_jump.search.machine import Leg, Route
from fence_jump.theory.geometry import wrap

_SAME_PLACE = 0.02  # rad: endless jumps pile up their landings, and one mark will do for those


class Landing(NamedTuple):
    bearing: float
    on_fence: bool


class Knowledge:
    """`observe` the search often enough to see each kind of leg begin."""

    def __init__(self, route: Route) -> None:
        self.landings: list[Landing] = []
        self._route = route
        self._leg: Leg | None = None
        self._bearing = self._jumped = 0.0
        self._arcs: list[tuple[float, float]] = []

    @property
    def ruled_out(self) -> list[tuple[float, float]]:
        """Arcs that hold no treasure, each counter-clockwise between its two bearings."""
        # No jump can clear the free arc, so all is fence between two landings on the fence.
        arcs = [(0.0, self._jumped), *self._arcs, self._searched()]
        return [(start, end) for start, end in arcs if start < end]

    def observe(self, leg: Leg | None, bearing: float) -> None:
        """`leg` is None once the search is over, and `bearing` is the robot's own belief."""
        if leg and leg is not self._leg:
            if self._leg:
                self._learn(self._leg, leg)
            self._leg, self._bearing = leg, leg.start
        if self._leg and self._leg.is_arc:
            self._bearing += wrap(bearing - self._bearing)

    def _learn(self, ended: Leg, following: Leg) -> None:
        """A leg starts where the last one ended, and its kind tells what was found there."""
        here = self._bearing = following.start
        if not ended.is_arc:
            self._land(Landing(here, following.kind == "jump" or following.on_fence))
            if ended.kind in ("approach", "jump") and self.landings[-1].on_fence:
                self._jumped = here
            return
        self._arcs.append(self._searched())
        if here != ended.end and (ended.kind == "sweep" or following.kind == "return"):
            # The arc stopped at one end of the fence, and that gives away the whole of it.
            fence = self._route.beta - self._route.margin
            at_its_end = ended.on_fence or ended.kind == "remedy"
            self._arcs.append((here - fence, here) if at_its_end else (here, here + fence))

    def _land(self, landing: Landing) -> None:
        last = self.landings[-1] if self.landings else None
        if (
            not last
            or last.on_fence != landing.on_fence
            or landing.bearing > last.bearing + _SAME_PLACE
        ):
            self.landings.append(landing)

    def _searched(self) -> tuple[float, float]:
        """The part of the current leg that has been driven along the circle."""
        if not (self._leg and self._leg.is_arc):
            return 0.0, 0.0
        start = self._leg.start
        return (self._bearing, start) if self._leg.kind == "remedy" else (start, self._bearing)
