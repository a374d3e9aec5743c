"""The hidden truth: where the fence and the treasure are."""

import random
from math import tau
from typing import NamedTuple

from fence_jump.errors import InputError
from fence_jump.settings import Settings
from fence_jump.theory.geometry import ROUNDING, Fence, free_arc


class Scene(NamedTuple):
    fence: Fence
    treasure: float | None


def hide(settings: Settings) -> Scene:
    """Place what the settings leave open: the fence uniformly, the treasure on the free arc."""
    beta = settings.true_beta or settings.beta
    start, treasure = settings.fence_start, settings.treasure
    if start is None or treasure is None:
        rng = random.Random(settings.seed)
        anywhere = tau * rng.random()
        beyond_start = beta + free_arc(beta) * rng.random() - ROUNDING  # as Fence.covers has it
        if start is None:
            start = treasure - beyond_start if isinstance(treasure, float) else anywhere
        if treasure is None:
            treasure = start + beyond_start

    fence = Fence(start % tau, beta)
    if treasure == "none":
        return Scene(fence, None)
    if fence.covers(treasure):
        raise InputError(
            f"treasure is {treasure:g}, which is on the fence: it must lie counter-clockwise "
            f"from {fence.end % tau:g} up to {fence.start:g}"
        )
    return Scene(fence, treasure % tau)
