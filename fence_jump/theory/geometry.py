"""Arcs, chords and the fence, on the unit circle. Angles are radians, counter-clockwise."""

import math
from dataclasses import dataclass
from math import pi, tau

#: Bearings closer than this are the same point: more than rounding, less than the smallest jump.
ROUNDING = 1e-13


def chord(arc: float) -> float:
    """s(x), the length of the chord over an arc."""
    return 2.0 * math.sin(arc / 2.0)


def arc_over(length: float) -> float:
    """The arc, at most π, over a chord of this length: the inverse of `chord`."""
    return 2.0 * math.asin(length / 2.0)


def free_arc(beta: float, fences: int = 1) -> float:
    """L, the length of all that is not fence."""
    return tau - fences * beta


def least_gap(beta: float, fences: int = 1, fence_gap: float = 0.0) -> float:
    """How much free arc is sure to follow a fence. A lone fence is its own neighbour."""
    return fence_gap if fences > 1 else tau - beta


def largest_jump(beta: float, fences: int = 1, fence_gap: float = 0.0) -> float:
    """The longest jump that is counter-clockwise and cannot clear a gap."""
    gap = least_gap(beta, fences, fence_gap)
    return gap if gap < pi else pi


def wrap(angle: float) -> float:
    """The same direction, between −π and π."""
    return math.remainder(angle, tau)


def arc_between(start: float, end: float) -> float:
    """The counter-clockwise arc from one bearing to another; 0 if only rounding parts them."""
    return max(0.0, (end - start + ROUNDING) % tau - ROUNDING)


@dataclass(frozen=True)
class Fence:
    """The arc [start, start + beta).

    It holds its start but not its end. Were both on it, a jump of exactly L could go from one to
    the other and clear the free arc.
    """

    start: float
    beta: float

    @property
    def end(self) -> float:
        return self.start + self.beta

    def covers(self, bearing: float) -> bool:
        return (bearing - self.start + ROUNDING) % tau < self.beta
