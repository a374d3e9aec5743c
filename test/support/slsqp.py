"""The best k jumps by SciPy's general optimiser, which knows nothing of our solution."""

from math import pi, tau

import numpy as np
from scipy.optimize import minimize


def excesses(beta, jumps, fence_speed=1.0):
    """c_1 … c_{k+1}, each less 1 + L."""
    chords = 2 * np.sin(jumps / 2)
    walk = (beta - jumps.sum()) / fence_speed
    return np.append(np.cumsum(chords) + chords, chords.sum() + walk)


def solve(beta, start, fence_speed=1.0, max_jump=pi):
    """The worst case of the jumps that SLSQP reaches from those in `start`, and those jumps."""
    cap = min(pi, tau - beta, max_jump)
    found = minimize(
        lambda x: x[-1],
        np.append(start, excesses(beta, start, fence_speed).max()),
        method="SLSQP",
        bounds=[(0, cap)] * len(start) + [(None, None)],
        constraints={"type": "ineq", "fun": lambda x: x[-1] - excesses(beta, x[:-1], fence_speed)},
        options={"ftol": 1e-12, "maxiter": 200},
    )
    jumps = found.x[:-1].clip(0, cap)
    return 1 + tau - beta + excesses(beta, jumps, fence_speed).max(), jumps


def best(beta, k, fence_speed=1.0, max_jump=pi, starts=5):
    """The least worst case from many seeded starts."""
    rng = np.random.default_rng(0)
    cap = min(pi, tau - beta, max_jump, beta)
    guesses = [rng.uniform(0, cap, k) for _ in range(starts)]
    # Other orders of the jumps, and fewer jumps, are local optima. So start in those basins too.
    falling = [ratio ** np.arange(k) for ratio in np.linspace(0.3, 0.8, starts)]
    guesses += [np.minimum(cap, beta * shares / shares.sum()) for shares in falling]
    guesses += [cap * (np.arange(k) < j) for j in range(k + 1)]
    return min(solve(beta, guess, fence_speed, max_jump)[0] for guess in guesses)
