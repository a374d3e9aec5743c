"""Where to hide the fence and the treasure so that a jump sequence does its worst."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import tau

from fence_jump.theory.costs import case_costs
from fence_jump.theory.geometry import ROUNDING, Fence, free_arc

#: The worst case is a supremum that no placement attains. The adversary stays this far from it.
GAP = 4e-10


@dataclass(frozen=True)
class Placement:
    """The hidden truth, as bearings in [0, 2π) from the first landing."""

    fence_start: float
    treasure: float


def adversary(beta: float, jumps: Sequence[float], fence_speed: float = 1.0) -> Placement:
    """A placement that costs within about 1e-9 of the worst case.

    The treasure always lies just short of the fence's start, where the sweep comes last.
    """
    costs = [cost for cost in case_costs(beta, jumps, fence_speed)[1:] if cost is not None]
    worst = max(costs)
    if len(costs) > len(jumps) and costs[-1] >= worst - GAP / 4.0:
        # Every landing is on the fence, and the first is at its very start.
        start, room = 0.0, min(GAP, free_arc(beta))
    else:
        # The fence ends just after the landing before the dearest jump, for the longest remedy.
        # That jump may land only `room` short of the fence's start; the treasure goes between.
        before = costs.index(worst)
        landing = list(accumulate(jumps, initial=0.0))[before]
        room = min(GAP, jumps[before] / 2.0, max(0.0, beta - landing - ROUNDING))
        start = min(0.0, landing + ROUNDING + room - beta)
    # Fence.covers shifts the fence back by ROUNDING, which would take a tiny one off the landing.
    fence = Fence(_bearing(start) if beta > ROUNDING else ROUNDING, beta)
    treasure = _bearing(fence.start - ROUNDING - (room or GAP) / 2.0)
    if fence.covers(treasure):  # The free arc is only a few floats wide.
        treasure = _bearing(fence.end - ROUNDING)
    return Placement(fence.start, treasure)


def _bearing(angle: float) -> float:
    return angle % tau % tau  # Twice, because a tiny negative angle rounds to 2π itself.
