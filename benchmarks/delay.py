"""What a late robot costs: in time against a prompt one, and in distance from its arcs.

Run it as `python -m benchmarks.delay`. Nothing is configured: the executor finds the delay out.
"""

import random
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

from fence_jump.motion.robot import ROBOTS

sys.path.insert(0, str(Path(__file__).parent.parent / "test" / "support"))

from nav2_loop import SmoothedLoop
from nav2_model import STOCK, Smoother
from poor_bases import PoorLoop, bare

SEARCHES = 100
ROWS: dict[str, dict[str, Any]] = {
    "no delay": {},
    "commands 300 ms": {"command_delay": 0.3},
    "commands 160 ms, sensors 140 ms": {"command_delay": 0.16, "sensor_delay": 0.14},
    "sensors 300 ms": {"sensor_delay": 0.3},
    "commands 300 ms, odometry at 20 Hz without stamps or twist": {
        "command_delay": 0.3,
        "odom_rate": 20,
        "reports": bare,
    },
    "`typical` noise": {"noise": "typical"},
    "`typical` noise, a model of Nav2's stock smoother and monitor": {
        "noise": "typical",
        "smoother": STOCK,
    },
}


def search(row: str, robot: str, seed: int) -> tuple[bool, float, float, float]:
    given = {"robot": robot, "seed": seed, "beta": random.Random(seed).uniform(1, 5.5), **ROWS[row]}
    smoother = given.pop("smoother", None)
    loop = SmoothedLoop(Smoother(**smoother), **given) if smoother else PoorLoop(**given)
    outcome = loop.run()
    return outcome.found, outcome.time, loop.off_arc, loop.executor.report.delay


def main(searches: int = SEARCHES) -> None:
    print(f"Of {searches} searches at R = 1 m: found, mean time against that with no delay,")
    print("farthest from an arc (behind Nav2, by odometry), and mean delay reported\n")
    print(f"| | {' | '.join(ROBOTS)} |")
    prompt: dict[str, float] = {}
    with ProcessPoolExecutor() as pool:
        for row in ROWS:
            cells = []
            for robot in ROBOTS:
                results = pool.map(partial(search, row, robot), range(searches))
                found, times, off, delays = zip(*results, strict=True)
                ratio = fmean(times) / prompt.setdefault(robot, fmean(times))
                lengths = f"{1000 * max(off):.0f} mm, {1000 * fmean(delays):.0f} ms"
                cells.append(f"{sum(found)}, {ratio:.2f}, {lengths}")
            print(f"| {row} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
