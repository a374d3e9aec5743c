"""The optimum against SciPy's SLSQP, and how its time and memory grow.

Run it as `python -m benchmarks.theory`. Each time is the least of several rounds, and the rounds of
the things compared take turns, so a busy machine slows them alike.
"""

import platform
import time
import tracemalloc
from collections.abc import Callable, Sequence
from functools import partial
from math import pi, tau

import numpy as np
import scipy
from scipy.optimize import minimize

import fence_jump

JUMPS = 3
ROUNDS = 9
BETAS = np.linspace(0.1, tau - 0.1, 60).tolist()


def slsqp(beta: float) -> float:
    """One solve of: least W with c_1 … c_{k+1} ≤ 1 + L + W, from the halving jumps."""
    free, start = tau - beta, []
    for _ in range(JUMPS):
        start.append(min((beta - sum(start)) / 2, free))

    def slack(x: np.ndarray) -> np.ndarray:
        jumps, chords = x[:-1], 2 * np.sin(x[:-1] / 2)
        return x[-1] - np.append(np.cumsum(chords) + chords, chords.sum() + beta - jumps.sum())

    found = minimize(
        lambda x: x[-1],
        [*start, beta],
        method="SLSQP",
        bounds=[(0, min(pi, free))] * JUMPS + [(None, None)],
        constraints={"type": "ineq", "fun": slack},
        options={"ftol": 1e-12},
    )
    return 1 + free + found.fun


def ours(beta: float, jumps: int = JUMPS) -> float:
    return fence_jump.plan(beta, jumps=jumps).worst_case


def seconds(tasks: Sequence[Callable[[], object]]) -> list[float]:
    least = [float("inf")] * len(tasks)
    for _ in range(ROUNDS):
        for i, task in enumerate(tasks):
            began = time.process_time()
            task()
            least[i] = min(least[i], time.process_time() - began)
    return least


def many(count: int) -> np.ndarray:
    """Over the same range as BETAS, and in no order, which is the slower case."""
    return np.random.default_rng(0).uniform(BETAS[0], BETAS[-1], count)


def against_slsqp() -> None:
    betas, repeats = many(200_000), 50
    general, one, array = seconds(
        [
            lambda: [slsqp(beta) for beta in BETAS],
            lambda: [ours(beta) for beta in BETAS * repeats],
            partial(fence_jump.worst_case, betas, jumps=JUMPS),
        ]
    )
    general, one, array = general / len(BETAS), one / len(BETAS) / repeats, array / len(betas)
    apart = max(abs(slsqp(beta) - ours(beta)) for beta in BETAS)
    print(f"\nOne beta, k = {JUMPS}; SLSQP's answers are within {apart:.0e} of ours")
    print(f"  SLSQP                  {general * 1e6:9.1f} us")
    print(f"  plan(beta).worst_case  {one * 1e6:9.1f} us  {general / one:7,.0f} times as fast")
    print(f"  worst_case(betas)      {array * 1e6:9.3f} us  {general / array:7,.0f} times as fast")


def growth(title: str, sizes: Sequence[int], tasks: Sequence[Callable[[], object]]) -> None:
    print(f"\n{title}")
    each = [spent / size for spent, size in zip(seconds(tasks), sizes, strict=True)]
    for size, spent in zip(sizes, each, strict=True):
        print(f"  {size:9,}  {spent * 1e9:7.0f} ns each  {spent / each[0]:5.2f} times the first")


def memory() -> None:
    print("\nPeak memory for a million betas, with the input and the result, by tracemalloc")
    for jumps in (JUMPS, float("inf")):
        tracemalloc.start()
        fence_jump.worst_case(many(1_000_000), jumps=jumps)
        print(f"  k = {jumps:<4}{tracemalloc.get_traced_memory()[1] / 1e6:6.1f} MB")
        tracemalloc.stop()


def main() -> None:
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}")
    against_slsqp()
    ks = (1_000, 10_000, 100_000)
    # Only a fence of nearly the whole circle has room for that many jumps.
    growth("plan(), by the number of jumps", ks, [partial(ours, tau - tau / k, k) for k in ks])
    counts = (10_000, 100_000, 1_000_000)
    tasks = [partial(fence_jump.worst_case, many(count)) for count in counts]
    growth("worst_case(), by the number of betas", counts, tasks)
    memory()


if __name__ == "__main__":
    main()
