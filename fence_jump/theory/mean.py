"""The mean cost, for a fence placed uniformly and a treasure uniform on the free arc."""

from collections.abc import Sequence
from math import cos, tau

from fence_jump.theory.costs import crossing_time
from fence_jump.theory.geometry import chord, free_arc


def mean_cost(beta: float, jumps: Sequence[float], fence_speed: float = 1.0) -> float:
    """The exact mean, in time linear in the number of jumps.

    Every search drives to the circle and, on average, walks half the free arc. Each other leg adds
    its time, integrated over the fence positions that lead to it.
    """
    free = free_arc(beta)
    # After a first landing off the fence, half of the treasures lie beyond the crossing.
    extra = free * crossing_time(beta, fence_speed) / 2.0
    on_fence = beta  # The measure of the positions with every landing so far on the fence.
    for jump in jumps:
        extra += on_fence * chord(jump)
        extra += _returns(jump, free) - _returns(max(0.0, jump - on_fence), free)
        on_fence = max(0.0, on_fence - jump)
    extra += on_fence * on_fence / (2.0 * fence_speed)
    return 1.0 + free / 2.0 + extra / tau


def _returns(x: float, free: float) -> float:
    """An antiderivative of (1 − x/L)·s(x): the return after a remedy of x, times its chance."""
    return -4.0 * ((1.0 - x / free) * cos(x / 2.0) + chord(x) / free)
