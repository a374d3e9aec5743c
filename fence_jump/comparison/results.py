"""What a comparison found."""

from __future__ import annotations

import csv
import os
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from fence_jump.config.files import replacing
from fence_jump.errors import InputError
from fence_jump.search.outcome import Status
from fence_jump.settings import Settings, name_fences
from fence_jump.viz.comparison import Band, draw

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Row(NamedTuple):
    """One search. `run` repeats it, given the comparison's settings, this strategy and seed."""

    strategy: str
    seed: int
    fence_start: float
    treasure: float | None
    found: bool
    status: Status
    distance: float
    time: float


class Spread(NamedTuple):
    mean: float
    p95: float
    worst: float

    @classmethod
    def of(cls, values: list[float]) -> Spread:
        import numpy as np  # NumPy takes longer to import than all else.

        return cls(float(np.mean(values)), float(np.percentile(values, 95)), max(values))


class Summary(NamedTuple):
    """Of one strategy. Searches that ended without the treasure count in the spreads too."""

    runs: int
    found_rate: float
    distance: Spread
    time: Spread


@dataclass(frozen=True, repr=False)
class Comparison:
    """`rows` are in the order of their seeds, then of `strategies`."""

    settings: Settings
    strategies: tuple[str, ...]
    runs: int
    rows: tuple[Row, ...]
    #: What cut it short, if anything did. Each world that is left has all its rows.
    interruption: str | None

    def rows_of(self, strategy: str) -> tuple[Row, ...]:
        return tuple(row for row in self.rows if row.strategy == strategy)

    @cached_property
    def summary(self) -> dict[str, Summary]:
        """By strategy. It is empty if there are no rows."""
        return {name: _summarise(self.rows_of(name)) for name in self.strategies if self.rows}

    @property
    def heading(self) -> str:
        """What was compared, in a line."""
        settings = self.settings
        names = "fence_gap", "double_back", "random_start", "fence_speed", "physics", "noise"
        fences = name_fences(settings.fences, f"{settings.beta:.5g} rad")
        unusual = settings.subset(settings.changed(names))
        return (
            f"{fences}, radius {settings.radius:g} m; "
            f"robot {settings.robot}"
            + "".join(
                f", {name} {value}".replace("_", " ").lower() for name, value in unusual.items()
            )
            + f"; runs for each strategy: {len(self.rows) // len(self.strategies):,}"
        )

    def write_csv(self, path: str | os.PathLike[str]) -> None:
        with replacing(path) as draft, draft.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(Row._fields)
            writer.writerows(self.rows)

    def plot(self) -> Figure:
        """How each strategy's distance and time are spread."""
        if not self.rows:
            raise InputError("the comparison has no rows to plot")
        labels, metres, seconds = [], [], []
        for name, summary in self.summary.items():
            rows = self.rows_of(name)
            labels.append(f"{name}\n{sum(row.found for row in rows):,} of {len(rows):,} found")
            metres.append(Band([row.distance for row in rows], summary.distance))
            seconds.append(Band([row.time for row in rows], summary.time))
        return draw(self.heading, labels, metres, seconds)

    def __repr__(self) -> str:
        return f"Comparison({len(self.rows)} rows, summary={self.summary})"


def _summarise(rows: tuple[Row, ...]) -> Summary:
    return Summary(
        runs=len(rows),
        found_rate=sum(row.found for row in rows) / len(rows),
        distance=Spread.of([row.distance for row in rows]),
        time=Spread.of([row.time for row in rows]),
    )
