"""Worst cases for whole arrays of fence lengths.

This is halving.py and optimal.py again, step for step, but it never builds a sequence: the jumps at
the cap are only counted, so one β costs no more than its tail, about 40 jumps at most.
"""

from math import pi, tau
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fence_jump.errors import InputError
from fence_jump.theory.optimal import LAST_STEP, ladder
from fence_jump.theory.strategies import MIN_JUMP, checked_length, smallest_jump

Floats = NDArray[np.float64]

#: Values worked on at a time, so that the temporaries stay in the processor's cache.
BLOCK = 4096


def worst_cases(
    betas: ArrayLike,
    strategy: str,
    jumps: float,
    *,
    min_jump: float = MIN_JUMP,
    fence_speed: float = 1.0,
) -> Floats:
    """The worst case of `zero`, `halving` or `optimal` for each β, in the shape of `betas`."""
    if strategy not in ("zero", "halving", "optimal", "average"):
        raise InputError(
            f"strategy must be zero, halving or optimal for an array of beta, not {strategy!r}"
        )
    checked = _checked(betas)
    if strategy in ("zero", "average"):  # Doubling back leaves the worst case as it is.
        jumps = 0
    excess = _optimal_excess if strategy == "optimal" else _halving_excess
    # No count comes near 1e300, and a larger whole number would not convert to a float.
    most, smallest = float(min(jumps, 1e300)), smallest_jump(min_jump)
    flat = checked.reshape(-1)
    costs = np.empty(flat.shape)
    for at in range(0, flat.size, BLOCK):
        beta = flat[at : at + BLOCK]
        free = tau - beta
        cap = np.minimum(pi, free)
        costs[at : at + BLOCK] = 1.0 + free + excess(beta, cap, most, smallest, fence_speed)
    return costs.reshape(checked.shape)


def _checked(betas: ArrayLike) -> Floats:
    try:
        given: NDArray[Any] = np.asarray(betas)
        if given.dtype.kind == "O" and all(isinstance(beta, Real) for beta in given.flat):
            given = given.astype(float)
    except (ValueError, OverflowError) as error:
        raise InputError("beta must be an array of numbers, with rows of one length") from error
    if given.dtype.kind not in "iuf":
        shown = np.array2string(given.ravel()[:3], max_line_width=10_000)
        raise InputError(f"beta must be an array of real numbers, not {shown[:60]}")
    values = given.astype(float, copy=False)
    legal = (values > 0.0) & (values < tau)
    if not legal.all():
        at = int(legal.argmin())
        index = ", ".join(map(str, np.unravel_index(at, values.shape)))
        name = f"beta[{index}]" if index else "beta"
        raise InputError(f"{name} must be above 0 and below 2pi, not {values.flat[at]}")
    return values


def _halving_excess(
    beta: Floats, cap: Floats, jumps: float, min_jump: float, fence_speed: float
) -> Floats:
    """W, the worst case less 1 + L. The cases rise up to c_k, so it is c_k or c_{k+1}."""
    capped = _capped(beta, cap)
    first = (beta - capped * cap) / 2.0
    count = capped + np.maximum(0, np.frexp(first / min_jump)[1])
    k = _length(beta, np.where(cap < min_jump, 0.0, count), jumps)
    capped = np.minimum(capped, k)
    last = np.where(capped > 0.0, _chord(cap), 0.0)
    chords, left = capped * last, beta - capped * cap
    tail = k - capped
    for i in range(int(tail.max())):
        arc = np.where(i < tail, first * 0.5**i, 0.0)
        length = _chord(arc)
        chords += length
        left -= arc
        last = np.where(i < tail, length, last)
    return chords + np.maximum(last, left / fence_speed)


def _optimal_excess(
    beta: Floats, cap: Floats, jumps: float, min_jump: float, fence_speed: float
) -> Floats:
    """W, the worst case less 1 + L."""
    k = _length(beta, _optimal_count(beta, cap, min_jump, fence_speed), jumps)
    capped = np.minimum(_capped(beta, cap), k)
    first = np.zeros(beta.shape)
    unsolved = np.flatnonzero(capped < k)
    while unsolved.size:
        held, limit = capped[unsolved], cap[unsolved]
        fence, tail = beta[unsolved] - held * limit, k[unsolved] - held
        first[unsolved] = _first_of_tail(fence, tail, fence_speed, limit)
        unsolved = unsolved[first[unsolved] > limit]
        capped[unsolved] += 1.0
        unsolved = unsolved[capped[unsolved] < k[unsolved]]
    # Every case from the tail's first jump on costs the same; with no tail, the last is dearest.
    rest = np.where(capped < k, 2.0 * _chord(first), (beta - capped * cap) / fence_speed)
    return capped * _chord(cap) + rest


def _optimal_count(beta: Floats, cap: Floats, min_jump: float, fence_speed: float) -> Floats:
    arcs, reaches = map(np.array, ladder(min_jump, fence_speed))
    if not arcs.size:
        return np.zeros(beta.shape)
    tail = arcs.searchsorted(cap)
    spare = beta - reaches[tail]
    short = np.maximum(0, reaches.searchsorted(beta, side="right") - 1)
    count = np.where(spare < 0.0, short, tail + np.floor(spare / cap))
    return np.where(cap < arcs[0], 0.0, count)


def _first_of_tail(fence: Floats, n: Floats, fence_speed: float, cap: Floats) -> Floats:
    last = np.exp2(1.0 - n)
    walk = fence_speed * last
    shares = [np.where(i < n, 0.5**i, 0.0) for i in range(1, int(n.max()))]
    arc = fence / (2.0 - last + walk)
    while True:
        # An arc that has passed the cap is held there, from where each step passes it again.
        arc = np.minimum(arc, cap)
        half_chord = np.sin(0.5 * arc)
        reach, slope = walk * half_chord, walk.copy()
        for share in shares:
            part = share * half_chord
            reach += np.arcsin(part)
            slope += share / np.sqrt(1.0 - part * part)
        step = (fence - arc - 2.0 * reach) / (1.0 + np.sqrt(1.0 - half_chord**2) * slope)
        arc += step
        if ((step <= LAST_STEP * arc) | (arc > cap)).all():
            return arc


def _capped(beta: Floats, cap: Floats) -> Floats:
    return np.maximum(0.0, np.ceil(beta / cap) - 2.0)


def _length(beta: Floats, count: Floats, jumps: float) -> Floats:
    k = np.minimum(count, jumps)
    longest = k.argmax()
    checked_length(float(beta[longest]), float(k[longest]))
    return k


def _chord(arc: Floats) -> Floats:
    return 2.0 * np.sin(0.5 * arc)
