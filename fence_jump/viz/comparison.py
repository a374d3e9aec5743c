"""The plot of a comparison: how each strategy's distance and time are spread."""

from pathlib import Path
from typing import Any

from fence_jump.comparison import Comparison
from fence_jump.errors import InputError, require
from fence_jump.files import replacing

_FORMATS = (".png", ".svg", ".pdf")
_BAND = "#a6d3ee"
# Okabe and Ito's colours, each with a shape of its own.
_MARKS = (("mean", "o", "#0072b2"), ("95th percentile", "D", "#e69f00"), ("worst", "X", "#000000"))


def check_plot(path: str) -> None:
    if Path(path).suffix.lower() not in _FORMATS:
        raise InputError(f"plot is {path!r}, but it must end in one of {', '.join(_FORMATS)}")
    require("matplotlib", "a plot")


def save_plot(comparison: Comparison, path: str) -> None:
    with replacing(path) as draft:
        draw(comparison).savefig(draft, dpi=150)


def draw(comparison: Comparison) -> Any:
    """A Matplotlib figure, with a panel for distance and one for time."""
    summary = comparison.summary
    size = (10, 1.7 + 0.6 * len(summary))
    figure = require("matplotlib.figure", "a plot").Figure(size, constrained_layout=True)
    figure.suptitle(comparison.heading, fontsize="medium")
    left, right = figure.subplots(1, 2, sharey=True)
    _panel(left, comparison, "distance", "m")
    _panel(right, comparison, "time", "s")
    labels = [
        f"{name}\n{round(each.found_rate * each.runs):,} of {each.runs:,} found"
        for name, each in summary.items()
    ]
    left.set_yticks(range(len(summary)), labels)
    left.set_ylim(len(summary) - 0.5, -0.5)
    right.legend(loc="lower right", bbox_to_anchor=(1, 1), ncol=4, frameon=False, fontsize="small")
    return figure


def _panel(axes: Any, comparison: Comparison, measure: str, unit: str) -> None:
    spreads = [getattr(each, measure) for each in comparison.summary.values()]
    for place, (name, spread) in enumerate(zip(comparison.summary, spreads, strict=True)):
        values = [getattr(row, measure) for row in comparison.rows_of(name)]
        _histogram(axes, values, place, max(each.worst for each in spreads))
        axes.annotate(
            f"{spread.worst:.4g}", (spread.worst, place), (8, -3), textcoords="offset points"
        )
    for (label, marker, colour), marks in zip(_MARKS, zip(*spreads, strict=True), strict=True):
        axes.plot(marks, range(len(marks)), marker, color=colour, label=label)
    axes.set_xlim(0, 1.15 * max(each.worst for each in spreads) or 1)
    axes.set_xlabel(f"{measure}, {unit}")
    axes.spines[["top", "right"]].set_visible(False)


def _histogram(axes: Any, values: list[float], place: int, highest: float) -> None:
    """Mirrored about its strategy's line."""
    import numpy as np

    counts, edges = np.histogram(values, bins=30, range=(0, highest))
    half = 0.4 * counts / counts.max()
    label = None if place else "searches"
    axes.stairs(place + half, edges, baseline=place - half, fill=True, color=_BAND, label=label)
