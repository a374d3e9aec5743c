"""How often a noisy robot finds the treasure, and how far radius and drift can grow.

Run it as `python -m benchmarks.noise`. Half of the worlds are drawn to be awkward.
"""

import random
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import accumulate
from typing import Any

import fence_jump
from fence_jump.motion.robot import ROBOTS

_SECOND_LAP = 0.6  # radii beyond the worst case: no first pass is that long


def search(options: dict[str, Any], seed: int) -> tuple[bool, bool]:
    """Whether the treasure was found, and whether that took the lap that is the last resort."""
    rng = random.Random(f"world {seed}")
    beta, strategy = rng.uniform(0.5, 6.0), rng.choice(["fastest", "fastest", "optimal", "halving"])
    plan = fence_jump.plan(beta, strategy, **options)
    radius, truth = plan.settings.radius, {}
    if seed % 2:
        # An end of the fence within 2 cm of a landing, and the treasure 1 to 5 mm from an end.
        landing = rng.choice([0, *accumulate(plan.jumps)]) + rng.uniform(-0.02, 0.02) / radius
        start, gap = landing - rng.choice([0, beta]), rng.uniform(0.001, 0.005) / radius
        truth = {"fence_start": start, "treasure": start + rng.choice([-gap, beta + gap])}
    result = fence_jump.run(beta, strategy, seed=seed, noise="typical", **options, **truth)
    return result.found, result.found and result.distance > plan.worst_case + _SECOND_LAP * radius


def main() -> None:
    drift = [{"distance_error": error, "turn_error": error} for error in (0.01, 0.02)]
    rows = [
        *((1000, {"robot": robot}) for robot in ROBOTS),
        *((200, {"radius": radius}) for radius in (2, 3, 5)),
        *((200, each) for each in drift),
        (200, {"radius": 5, "sensor_radius": 0.15}),
        (200, {**drift[1], "sensor_radius": 0.12}),
    ]
    print("With typical noise, on a Burger at R = 1 m unless stated\n")
    print("| Change | Found | Of them, on a second lap |")
    with ProcessPoolExecutor() as pool:
        for runs, options in rows:
            results = pool.map(partial(search, {"robot": "burger", **options}), range(runs))
            found, late = map(sum, zip(*results, strict=True))
            change = ", ".join(f"`{name}` {value}" for name, value in options.items())
            print(f"| {change} | {found:,} of {runs:,} | {late} |", flush=True)


if __name__ == "__main__":
    main()
