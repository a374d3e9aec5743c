"""A search as a state machine on the unit circle: readings in, legs out.

An algorithm knows what was promised and nothing else of the world. Bearings are never wrapped,
so they grow past 2π on a second lap.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Generator
from dataclasses import dataclass
from itertools import accumulate
from math import tau
from typing import Literal, NamedTuple

from fence_jump.errors import InputError
from fence_jump.theory.adversary import Placement
from fence_jump.theory.geometry import least_gap

#: A label for people and pictures. Nothing drives differently because of it.
Kind = Literal["approach", "jump", "remedy", "return", "cross", "sweep"]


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


Steps = Generator[Chord | Arc, Reading, None]


class Start(NamedTuple):
    """Where an algorithm's bearing 0 lies on the circle, and which way its bearings grow."""

    bearing: float = 0.0
    direction: float = 1.0

    def to_circle(self, own: float) -> float:
        return self.bearing + self.direction * own

    def to_own(self, bearing: float) -> float:
        return self.direction * (bearing - self.bearing)

    def place(self, own: Placement, beta: float) -> Placement:
        """The world that looks from this start as `own` does from the usual one."""
        if self == Start():
            return own
        shift = 0.0 if self.direction > 0 else beta  # In a mirror a fence's end is its start.
        starts = [self.to_circle(start + shift) % tau for start in own.fence_starts]
        return Placement.of(starts, self.to_circle(own.treasure) % tau)


class Route(NamedTuple):
    """What is decided before the search starts."""

    beta: float
    jumps: tuple[float, ...]
    #: Whether a fence whose start is known is crossed by its chord, or walked along.
    crosses: bool = True
    #: How far the robot may be from the bearing it believes. It errs that far on the safe side.
    margin: float = 0.0
    #: It doubles back if the first sweep meets the fence within this arc. None is not to try.
    back_within: float | None = None
    #: Someone's own, which takes the place of the jumps.
    algorithm: Callable[[float], Steps] | None = None
    #: What a random start is drawn from.
    seed: int | None = None
    start: Start = Start()
    fences: int = 1
    #: The promised least arc between neighbouring fences.
    fence_gap: float = 0.0

    @property
    def longest_jump(self) -> float:
        """A chord over no more than this cannot have cleared a gap, even if the robot erred."""
        return least_gap(self.beta, self.fences, self.fence_gap) - self.margin

    @property
    def landings(self) -> list[float]:
        """The bearing of the first landing and of each jump's, as far as they are planned."""
        planned = () if self.algorithm else accumulate(self.jumps, initial=0.0)
        return [*map(self.start.to_circle, planned)]

    def drawn(self, earlier_searches: int = 0) -> Route:
        """With the start of the next search, if that is left to chance."""
        if self.seed is None:
            return self
        rng = random.Random(f"start {self.seed} {earlier_searches}")  # Not the world's numbers.
        return self._replace(start=Start(tau * rng.random(), 1.0 if rng.random() < 0.5 else -1.0))


class Leg(NamedTuple):
    """A `Chord` or an `Arc` in the circle's bearings, with where it sets out from."""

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
    #: Whether the leg before ended on the fence.
    from_fence: bool = False


class Search:
    """Drive `leg`, then `advance` with what was found. `leg` is None once the search is over."""

    def __init__(self, route: Route) -> None:
        self.leg: Leg | None = None
        self.found = False
        #: What was wrong with the algorithm, if that is why the search is over.
        self.error: InputError | None = None
        self._start = route.start
        self._steps = route.algorithm(route.beta) if route.algorithm else k_jump(route)
        if self._ask(None):
            end = self._start.to_circle(self._motion.to)
            self.leg = Leg("approach", end, end, is_first=True, direction=self._start.direction)

    def advance(self, reading: Reading) -> None:
        last, self.leg, self.found = self.leg, None, reading.treasure
        if self.found or last is None:
            return
        start, on_fence, _ = reading
        # An algorithm that waits to reach a bearing must not be left short of it by rounding.
        own = self._motion.to if start == last.end else self._start.to_own(start)
        if not self._ask(Reading(own, on_fence)):
            return
        kind, to, is_arc = self._motion.kind, self._motion.to, isinstance(self._motion, Arc)
        end = start if to == own else self._start.to_circle(to)
        direction = 1.0 if end > start else -1.0 if end < start else last.direction
        self.leg = Leg(kind, start, end, is_arc and on_fence, is_arc, False, direction, on_fence)

    def _ask(self, reading: Reading | None) -> bool:
        """Whether the algorithm has another motion."""
        try:
            self._motion = next(self._steps) if reading is None else self._steps.send(reading)
        except StopIteration:
            return False
        except InputError as error:
            self.error = error
            return False
        return True


def k_jump(route: Route) -> Steps:
    """The paper's algorithm, for any number of fences, and doubling back."""
    margin, lap = route.margin, tau + route.margin
    first = landing = here = yield Chord(0.0)

    for alpha in route.jumps if first.on_fence else ():
        landing = here = yield Chord(here.bearing + alpha)
        if not here.on_fence:
            # The jump may have skipped the treasure.
            yield Arc(here.bearing - alpha - margin, "remedy")
            here = yield Chord(landing.bearing, "return")
            break

    # A world that keeps its promise gives up the treasure before a fence comes round again.
    # In any other, a whole lap from the last landing covers all that was skipped.
    ahead, last_end = route.fences - first.on_fence, 0.0
    while (landing.bearing + lap - here.bearing) * lap > 0:
        before, here = here, (yield Arc(landing.bearing + lap))
        # Fences may touch, and then a crossing lands on the start of the next.
        while ahead and here.on_fence and not before.on_fence and here.bearing >= last_end:
            ahead, last_end = ahead - 1, here.bearing + route.beta
            if not (ahead or first.on_fence) and here.bearing < (route.back_within or 0.0):
                # What is left lies between this fence and the first landing, which is nearer.
                landing = here = yield Chord(min(margin, here.bearing), "return")
                lap = -lap
            elif route.crosses:
                landing = here = yield Chord(last_end - margin, "cross")
