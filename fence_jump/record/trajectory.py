"""A search's trajectory as CSV."""

import csv
from pathlib import Path

from fence_jump.config.files import replacing
from fence_jump.motion.pose import Pose
from fence_jump.sim.trace import Sample, Trace
from fence_jump.theory.geometry import wrap

COLUMNS = (
    *("time", "leg", "distance"),
    *("x", "y", "yaw"),
    *("odom_x", "odom_y", "odom_yaw"),
    *("speed", "turn_rate"),
    *("fence_contact", "treasure_contact"),
)


def save_csv(trace: Trace, path: Path) -> None:
    """A row for each sample, up to the end of the search. That last row has no leg."""
    with replacing(path) as draft, draft.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        writer.writerows(_row(trace.time_of(sample), sample) for sample in trace.until_end)


def _row(time: float, sample: Sample) -> list[str]:
    numbers = (
        sample.distance,
        *_wrapped(sample.pose),
        *_wrapped(sample.odometry.pose),
        *sample.odometry.velocity,
        bool(sample.fence.touching),
        bool(sample.treasure.touching),
    )
    kind = sample.leg.kind if sample.leg else ""
    return [f"{time:.12g}", kind, *(f"{number:.12g}" for number in numbers)]


def _wrapped(pose: Pose) -> Pose:
    return pose._replace(yaw=wrap(pose.yaw))
