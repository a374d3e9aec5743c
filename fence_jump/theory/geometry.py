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


def free_arc(beta: float) -> float:
    """L, the length of the part of the circle that is not fence."""
    return tau - beta


def largest_jump(beta: float) -> float:
    """The longest jump that is counter-clockwise and cannot clear the whole free arc."""
    return free_arc(beta) if beta > pi else pi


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
