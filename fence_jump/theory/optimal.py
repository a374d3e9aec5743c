"""The jumps with the least worst case, for any number of them and any speed on the fence.

They are some jumps at the cap, then a tail whose *chords* halve. The tail is as long as it must be
for the fence that is left after it to take as long to walk as its last chord. docs/theory.md has
the proof.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate
from math import asin, cos, pi, sin, sqrt
from typing import NamedTuple

from fence_jump.theory import halving
from fence_jump.theory.costs import crossing_pays
from fence_jump.theory.geometry import arc_over, chord

#: Newton's method squares its error, so after a step this small only rounding is left.
LAST_STEP = 1e-7


class Ladder(NamedTuple):
    """The tail that ends in the smallest jump worth making, read from its end."""

    #: The smallest jump, then those with twice its chord, four times, …
    arcs: tuple[float, ...]
    #: `reaches[n]` is the shortest fence whose optimum has a tail of n such jumps or longer ones.
    reaches: tuple[float, ...]


def jumps(beta: float, cap: float, k: int, fence_speed: float) -> tuple[float, ...]:
    """The best k jumps of at most `cap` each, for a k no larger than `count`."""
    capped, first = split(beta, cap, k, fence_speed)
    arcs = [cap] * capped
    if capped < k:
        arcs.append(first)
        length = chord(first)
        while len(arcs) < k:
            length *= 0.5
            arcs.append(arc_over(length))
    return tuple(arcs)


def split(beta: float, cap: float, k: int, fence_speed: float) -> tuple[int, float]:
    """How many of the best k jumps are held at the cap, and the first one that is not, or 0."""
    # A tail reaches less far than halving does from the same first jump, but beyond that jump.
    # So the optimum holds as many jumps at the cap as halving does, or one more.
    fewest, _ = halving.split(beta, cap)
    for capped in range(fewest, k):
        first = first_of_tail(beta - capped * cap, k - capped, fence_speed, cap)
        if first <= cap:
            return capped, first
    return k, 0.0


def count(beta: float, cap: float, min_jump: float, fence_speed: float) -> int:
    """The largest k for which every jump of the optimum saves time and is `min_jump` or more."""
    arcs, reaches = ladder(min_jump, fence_speed)
    if not arcs or cap < arcs[0]:
        return 0
    tail = bisect_left(arcs, cap)
    if beta < reaches[tail]:
        return max(0, bisect_right(reaches, beta) - 1)
    return tail + math.floor((beta - reaches[tail]) / cap)


def first_of_tail(fence: float, n: int, fence_speed: float, cap: float) -> float:
    """The first of n jumps with halving chords, or some arc above `cap` if it is above.

    It is the root of: the n arcs + fence_speed × the last chord = fence. The left side is concave
    in the first arc, so Newton's method climbs to the root from 0 without ever passing it. The
    unknown is an arc because near π a chord pins its arc down to only half the digits.
    """
    last = 0.5 ** (n - 1)
    walk = fence_speed * last
    arc = fence / (2.0 - last + walk)
    while arc <= cap:
        half_chord = sin(0.5 * arc)
        reach, slope, share = walk * half_chord, walk, 1.0
        while share > last:
            share *= 0.5
            part = share * half_chord
            reach += asin(part)
            slope += share / sqrt(1.0 - part * part)
        step = (fence - arc - 2.0 * reach) / (1.0 + cos(0.5 * arc) * slope)
        arc += step
        if step <= LAST_STEP * arc:
            break
    return arc


@lru_cache(maxsize=64)
def ladder(min_jump: float, fence_speed: float) -> Ladder:
    """The table that `count` looks in. It does not depend on the fence's length."""
    smallest = max(min_jump, break_even(fence_speed))
    if smallest > pi:
        return Ladder((), ())
    arcs, length = [smallest], chord(smallest)
    walk = fence_speed * length
    while (length := 2.0 * length) < 2.0:
        arcs.append(arc_over(length))
    return Ladder(tuple(arcs), tuple(accumulate(arcs, initial=walk)))


def break_even(fence_speed: float) -> float:
    """The arc above which a jump beats walking: 0 up to speed 1, and infinite from speed π/2."""
    if fence_speed <= 1.0:
        return 0.0
    if not crossing_pays(pi, fence_speed):
        return math.inf
    return turning_point(lambda arc: crossing_pays(arc, fence_speed), 0.0, pi)


def turning_point(holds: Callable[[float], bool], low: float, high: float) -> float:
    """The float from which on something holds, given that it does at `high` and not at `low`."""
    while low < (middle := (low + high) / 2.0) < high:
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
