"""A search as a state machine on the unit circle: readings in, legs out.

It knows the fence's length and nothing else of the world. Bearings count from the first landing
and are never wrapped, so they grow past 2π on a second lap.
"""

from collections.abc import Generator
from dataclasses import dataclass
from itertools import accumulate
from math import tau
from typing import Literal, NamedTuple

#: A label for people and pictures. Nothing drives differently because of it.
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


@dataclass(frozen=True)
class Chord:
    """Go straight to the bearing `to`, from wherever the robot is."""

    to: float
    kind: Kind = "jump"


@dataclass(frozen=True)
class Arc:
    """Go along the circle to the bearing `to`, but stop where the fence starts or ends."""

    to: float
    kind: Kind = "sweep"


class Reading(NamedTuple):
    """Where a leg ended, and what the robot found there."""

    bearing: float
    on_fence: bool
    treasure: bool = False


class Leg(NamedTuple):
    """A `Chord` or an `Arc`, with where it sets out from."""

    kind: Kind
    start: float
    end: float
    #: Whether an arc sets out on the fence.
    on_fence: bool = False
    is_arc: bool = False
    #: The first leg sets out from the centre, and not from `start`.
    is_first: bool = False
    #: 1 for counter-clockwise, −1 for clockwise. A leg of no length keeps the last one's.
    direction: float = 1.0


class Search:
    """Drive `leg`, then `advance` with what was found. `leg` is None once the search is over."""

    def __init__(self, route: Route) -> None:
        self._steps = _steps(route)
        first = next(self._steps)
        self.leg: Leg | None = Leg("approach", first.to, first.to, is_first=True)
        self.found = False

    def advance(self, reading: Reading) -> None:
        last, self.leg, self.found = self.leg, None, reading.treasure
        if self.found or last is None:
            return
        try:
            motion = self._steps.send(reading)
        except StopIteration:
            return
        start, end, is_arc = reading.bearing, motion.to, isinstance(motion, Arc)
        direction = 1.0 if end > start else -1.0 if end < start else last.direction
        self.leg = Leg(
            motion.kind, start, end, is_arc and reading.on_fence, is_arc, False, direction
        )


def _steps(route: Route) -> Generator[Chord | Arc, Reading, None]:
    """The k-Jump algorithm."""
    lap = tau + route.margin
    landing = here = yield Chord(0.0)

    if here.on_fence:
        for alpha in route.jumps:
            landing = here = yield Chord(here.bearing + alpha)
            if not here.on_fence:
                # The jump may have skipped the treasure.
                yield Arc(here.bearing - alpha - route.margin, "remedy")
                here = yield Chord(landing.bearing, "return")
                break
    else:
        here = yield Arc(lap)
        if here.on_fence and route.crosses:
            fence_end = here.bearing + route.beta
            landing = here = yield Chord(fence_end - route.margin, "cross")

    # A world that keeps its promise gives up the treasure before the fence comes round again.
    # In any other, a whole lap from the last landing covers all that was skipped.
    while here.bearing < landing.bearing + lap:
        here = yield Arc(landing.bearing + lap)
