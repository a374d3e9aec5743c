"""The halving heuristic: jump over half of the fence that may be left, but at most `cap`."""

import math


def split(beta: float, cap: float) -> tuple[int, float]:
    """How many jumps are held at the cap, and the first one that is not (Theorem 2).

    With the paper's cap, min(π, L), these are r − 1 and a = π − rL/2.
    """
    capped = math.ceil(beta / cap) - 2 if beta > cap else 0
    return capped, (beta - capped * cap) / 2.0


def count(beta: float, cap: float, min_jump: float) -> int:
    """How many jumps come before the first that is smaller than `min_jump`."""
    if cap < min_jump:
        return 0
    capped, first = split(beta, cap)
    _, halvings = math.frexp(first / min_jump)
    return capped + max(0, halvings)


def jumps(beta: float, cap: float, k: int) -> tuple[float, ...]:
    """The first k jumps."""
    capped, first = split(beta, cap)
    first = min(first, cap)  # Rounding can put it above.
    return (cap,) * min(capped, k) + tuple(math.ldexp(first, -i) for i in range(k - capped))
