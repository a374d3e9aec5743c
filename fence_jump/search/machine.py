"""The k-Jump algorithm as a state machine on the unit circle: readings in, legs out.

It knows the fence's length and nothing else of the world. Bearings count from the first landing
and are never wrapped, so they grow past 2π on a second lap.
"""

from collections.abc import Generator
from itertools import accumulate
from math import tau
from typing import Literal, NamedTuple

Kind = Literal["approach", "jump", "remedy", "return", "cross", "sweep"]


class Route(NamedTuple):
    """What is decided before the search starts."""

    beta: float
    jumps: tuple[float, ...]
    #: Whether a fence whose start is known is crossed by its chord, or walked along.
    crosses: bool = True
    #: How far the robot may be from the bearing it believes. It errs that far on the safe side.
    margin: float = 0.0

    @property
    def landings(self) -> list[float]:
        """The bearing of the first landing, and then of each jump's."""
        return list(accumulate(self.jumps, initial=0.0))


class Leg(NamedTuple):
    """A straight leg ends at its landing. An arc ends early where the fence starts or ends."""

    kind: Kind
    start: float
    end: float
    #: Whether an arc sets out on the fence.
    on_fence: bool = False

    @property
    def is_arc(self) -> bool:
        return self.kind in ("remedy", "sweep")


class Reading(NamedTuple):
    """Where a leg ended, and what the robot found there."""

    bearing: float
    on_fence: bool
    treasure: bool = False


class Search:
    """Drive `leg`, then `advance` with what was found. `leg` is None once the search is over."""

    def __init__(self, route: Route) -> None:
        self._steps = _steps(route)
        self.leg: Leg | None = next(self._steps)
        self.found = False

    def advance(self, reading: Reading) -> None:
        self.found = reading.treasure
        try:
            self.leg = None if self.found else self._steps.send(reading)
        except StopIteration:
            self.leg = None


def _steps(route: Route) -> Generator[Leg, Reading, None]:
    lap = tau + route.margin
    landing = here = yield Leg("approach", 0.0, 0.0)

    if here.on_fence:
        for alpha in route.jumps:
            landing = here = yield Leg("jump", here.bearing, here.bearing + alpha)
            if not here.on_fence:
                # The jump may have skipped the treasure.
                here = yield Leg("remedy", here.bearing, here.bearing - alpha - route.margin)
                here = yield Leg("return", here.bearing, landing.bearing)
                break
    else:
        here = yield Leg("sweep", 0.0, lap)
        if here.on_fence and route.crosses:
            fence_end = here.bearing + route.beta
            landing = here = yield Leg("cross", here.bearing, fence_end - route.margin)

    # A world that keeps its promise gives up the treasure before the fence comes round again.
    # In any other, a whole lap from the last landing covers all that was skipped.
    while here.bearing < landing.bearing + lap:
        here = yield Leg("sweep", here.bearing, landing.bearing + lap, here.on_fence)
