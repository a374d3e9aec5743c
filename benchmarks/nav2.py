"""Searches through the tests' models of Nav2's controller and velocity smoother.

Run it as `python -m benchmarks.nav2`.
"""

import random
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean

from fence_jump.motion.robot import ROBOTS

sys.path.insert(0, str(Path(__file__).parent.parent / "test" / "support"))

from nav2_loop import Nav2Loop, SmoothedLoop
from nav2_model import Smoother

SEARCHES = 100
JAZZY = {
    "smoothing_frequency": 20.0,
    "scale_velocities": False,
    "max_velocity": [0.5, 0.0, 2.0],
    "max_accel": [2.5, 0.0, 3.2],
}
ROWS = {
    "our executor, shipped smoother": (SmoothedLoop, {}),
    "our executor, Jazzy's stock smoother": (SmoothedLoop, JAZZY),
    "Nav2's controller, shipped smoother": (Nav2Loop, {}),
}


def search(row: str, robot: str, seed: int) -> tuple[bool, float, float]:
    kind, smoother = ROWS[row]
    world = {"seed": seed, "beta": random.Random(seed).uniform(1, 5.5), "noise": "typical"}
    loop = kind(Smoother(**smoother), robot=robot, strategy="optimal", **world)
    outcome = loop.run()
    return outcome.found, outcome.time, loop.off_arc


def main() -> None:
    print(f"Found of {SEARCHES}, mean time, and farthest from an arc\n\n| | {' | '.join(ROBOTS)} |")
    with ProcessPoolExecutor() as pool:
        for row in ROWS:
            cells = []
            for robot in ROBOTS:
                results = pool.map(partial(search, row, robot), range(SEARCHES))
                found, times, off = zip(*results, strict=True)
                cells.append(f"{sum(found)}, {fmean(times):.1f} s, {1000 * max(off):.0f} mm")
            print(f"| {row} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
