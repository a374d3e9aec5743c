"""The plot of a comparison: how each strategy's distance and time are spread."""

from typing import Any

from fence_jump.comparison import Comparison
from fence_jump.viz import palette
from fence_jump.viz.canvas import new_figure

_BAND = {"fill": True, "color": palette.SKY, "alpha": 0.5}
_MARKS = (
    ("mean", "o", palette.BLUE),
    ("95th percentile", "D", palette.ORANGE),
    ("worst", "X", palette.INK),
)


def draw(comparison: Comparison) -> Any:
    """A Matplotlib figure, with a panel for distance and one for time."""
    summary = comparison.summary
    figure = new_figure(10, 1.7 + 0.6 * len(summary))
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
    axes.stairs(place + half, edges, baseline=place - half, label=label, **_BAND)
