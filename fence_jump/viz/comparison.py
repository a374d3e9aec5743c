"""The plot of a comparison: how each strategy's distance and time are spread."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from fence_jump.viz import palette
from fence_jump.viz.canvas import new_figure

_BAND = {"fill": True, "color": palette.SKY, "alpha": 0.5}
_MARKS = (
    ("mean", "o", palette.BLUE),
    ("95th percentile", "D", palette.ORANGE),
    ("worst", "X", palette.INK),
)


class Band(NamedTuple):
    """One measure of one strategy's searches."""

    values: list[float]
    #: The mean, the 95th percentile and the worst.
    marks: tuple[float, float, float]


def draw(heading: str, labels: Sequence[str], metres: list[Band], seconds: list[Band]) -> Any:
    """A Matplotlib figure, with a panel for distance and one for time, and a row for each label."""
    figure = new_figure(10, 1.7 + 0.6 * len(labels))
    figure.suptitle(heading, fontsize="medium")
    left, right = figure.subplots(1, 2, sharey=True)
    _panel(left, metres, "distance, m")
    _panel(right, seconds, "time, s")
    left.set_yticks(range(len(labels)), labels)
    left.set_ylim(len(labels) - 0.5, -0.5)
    right.legend(loc="lower right", bbox_to_anchor=(1, 1), ncol=4, frameon=False, fontsize="small")
    return figure


def _panel(axes: Any, bands: list[Band], measure: str) -> None:
    highest = max(band.marks[-1] for band in bands)
    for place, (values, (*_, worst)) in enumerate(bands):
        _histogram(axes, values, place, highest)
        axes.annotate(f"{worst:.4g}", (worst, place), (8, -3), textcoords="offset points")
    for i, (label, marker, colour) in enumerate(_MARKS):
        marks = [band.marks[i] for band in bands]
        axes.plot(marks, range(len(marks)), marker, color=colour, label=label)
    axes.set_xlim(0, 1.15 * highest or 1)
    axes.set_xlabel(measure)
    axes.spines[["top", "right"]].set_visible(False)


def _histogram(axes: Any, values: list[float], place: int, highest: float) -> None:
    """Mirrored about its strategy's line."""
    import numpy as np

    counts, edges = np.histogram(values, bins=30, range=(0, highest))
    half = 0.4 * counts / counts.max()
    label = None if place else "searches"
    axes.stairs(place + half, edges, baseline=place - half, label=label, **_BAND)
