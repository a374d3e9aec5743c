"""Searches of one world, side by side: a picture of how they ended, or an animation."""

import math
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.legend_handler import HandlerLine2D
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from fence_jump.config.files import replacing
from fence_jump.routing import strategy_for
from fence_jump.settings import Settings, name_fences
from fence_jump.sim.trace import Trace
from fence_jump.viz import palette
from fence_jump.viz.canvas import save
from fence_jump.viz.gif import write_gif
from fence_jump.viz.panel import LANDINGS, ROBOT, SENSORS, TRAIL, TREASURE, Panel, seconds

_FRAMES = 150
_FRAME_TIME, _FIRST_PAUSE, _LAST_PAUSE = 60, 900, 3000  # ms

# The layout is in pixels of the animation.
_DPI = 100
_PANEL, _NARROWEST, _WIDEST = 400, 760, 1500
_TITLE_FIT = 1.3  # points of type for each pixel that a letter may take
_LONGEST_NAME = 11  # letters
_HEADING, _ROW, _LEGEND = 128, 22, 104


def draw(traces: Sequence[Trace], note: str = "") -> Figure:
    """`note` ends the title."""
    with matplotlib.style.context("default"):
        picture = _Picture(traces, note)
        picture.show(math.inf)
    return picture.figure


def save_plot(traces: Sequence[Trace], path: Path, note: str = "") -> None:
    """The suffix of `path` chooses the format."""
    with matplotlib.style.context("default"):
        save(draw(traces, note), path)


def save_gif(traces: Sequence[Trace], path: str | os.PathLike[str], note: str = "") -> None:
    """About ten seconds, however long the searches took."""
    with matplotlib.style.context("default"), replacing(path) as draft:
        picture = _Picture(traces, note)
        pauses = [_FIRST_PAUSE, *[_FRAME_TIME] * (_FRAMES - 2), _LAST_PAUSE]
        write_gif(draft, picture.frames(_FRAMES), pauses)


class _Picture:
    def __init__(self, traces: Sequence[Trace], note: str) -> None:
        count = len(traces)
        side = min(_PANEL, _WIDEST // count - 30)
        self._width = max(_NARROWEST, count * (side + 30))
        self._height = _HEADING + side + count * _ROW + _LEGEND + 10
        self.figure = Figure((self._width / _DPI, self._height / _DPI), _DPI)
        self._duration = max(trace.outcome.time for trace in traces)

        self._title(traces[0].settings, note)
        self._legend(traces)
        timeline = self._timeline(traces)
        self._panels = []
        for row, trace in enumerate(traces):
            left = self._width / 2 + (row - count / 2) * (side + 30) + 15
            axes = self._axes(left, self._height - _HEADING - side, side, side)
            self._panels.append(Panel(trace, axes, timeline, row))
        self._verdicts = _verdicts(traces, timeline, self._duration)

    def show(self, time: float) -> None:
        for panel in self._panels:
            panel.show(time)
        for since, verdict in self._verdicts:
            verdict.set_visible(time >= since)

    def frames(self, count: int) -> Iterator[NDArray[np.uint8]]:
        """What never changes is drawn once. Each frame overwrites the last."""
        moving = [artist for panel in self._panels for artist in panel.moving]
        moving += [verdict for _, verdict in self._verdicts]
        for artist in moving:
            artist.set_animated(True)
        canvas = FigureCanvasAgg(self.figure)
        canvas.draw()
        backdrop = canvas.copy_from_bbox(self.figure.bbox)
        for time in np.linspace(0, self._duration, count):
            self.show(time)
            canvas.restore_region(backdrop)
            for artist in moving:
                self.figure.draw_artist(artist)
            yield np.asarray(canvas.buffer_rgba())

    def _axes(self, left: float, bottom: float, width: float, height: float) -> Axes:
        across, up = self._width, self._height
        return self.figure.add_axes((left / across, bottom / up, width / across, height / up))

    def _title(self, settings: Settings, note: str) -> None:
        gap = f"{math.degrees(settings.fence_gap):.4g}°" if settings.fence_gap else ""
        facts = [
            name_fences(settings.fences, f"{math.degrees(settings.beta):.4g}°", gap),
            f"radius {settings.radius:g} m",
            f"robot {settings.robot}",
            "random start" * settings.random_start,
            note,
        ]
        world = ", ".join(filter(None, facts))
        rule = "The robot knows how long a fence is, but not where. The treasure is not on it."
        for text, drop, size, colour in (
            (world, 28, min(13, _TITLE_FIT * self._width / len(world)), palette.INK),
            (rule, 50, 10, palette.FAINT),
        ):
            self.figure.text(0.5, 1 - drop / self._height, text, ha="center", size=size, c=colour)

    def _timeline(self, traces: Sequence[Trace]) -> Axes:
        timeline = self._axes(100, _LEGEND, self._width - 200, len(traces) * _ROW)
        timeline.set(xlim=(0, self._duration), ylim=(len(traces) - 0.5, -0.5))
        timeline.set_yticks(range(len(traces)), [_short(each) for each in traces])
        timeline.xaxis.set_major_formatter("{x:g} s")
        timeline.tick_params(axis="x", colors=palette.FAINT, labelsize=9, length=3)
        timeline.tick_params(axis="y", colors=palette.INK, labelsize=10, length=0, pad=8)
        timeline.spines[:].set_visible(False)
        timeline.spines["bottom"].set(visible=True, color=palette.RULED_OUT)
        return timeline

    def _legend(self, traces: Sequence[Trace]) -> None:
        driven = {leg.kind for trace in traces for leg in trace.outcome.legs}
        fence = Line2D([], [], label="fence", color=palette.FENCE, marker="|", ms=9, mew=1.8)
        world = [
            Line2D([], [], label="robot", color=palette.INK, ls="", marker=ROBOT, ms=16),
            Line2D([], [], label="treasure", **{**TREASURE, "ms": 14}),
            fence,
            Patch(label="still to search", color=palette.OPEN),
            Patch(label="ruled out by the robot", color=palette.RULED_OUT),
        ]
        legs = [
            Line2D([], [], label=kind, color=colour, **TRAIL)
            for kind, colour in palette.LEGS.items()
            if kind in driven
        ]
        landings = [
            Line2D([], [], label=f"landed {'on' if on else 'off'} the fence", **style)
            for on, style in LANDINGS.items()
        ]
        if traces[0].settings.sensor_offset:
            landings.append(Line2D([], [], label="sensors, whose trail is drawn", **SENSORS))
        for handles, height in ((world, 54), (legs, 33), (landings, 12)):
            self.figure.legend(
                handles=handles,
                loc="center",
                bbox_to_anchor=(0.5, (height + 4) / self._height),
                ncol=len(handles),
                frameon=False,
                fontsize=9.5,
                labelcolor=palette.INK,
                columnspacing=1.5,
                handletextpad=0.5,
                handler_map={fence: HandlerLine2D(numpoints=3)},
            )


def _short(trace: Trace) -> str:
    """The name, as far as it fits beside the timeline."""
    name = strategy_for(trace.settings)
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"


def _verdicts(
    traces: Sequence[Trace], timeline: Axes, duration: float
) -> list[tuple[float, Artist]]:
    """In a race, who found the treasure first and by how much; each with the time it appears."""
    times = {row: each.outcome.time for row, each in enumerate(traces) if each.outcome.found}
    verdicts: list[tuple[float, Artist]] = []
    for row, time in times.items() if len(traces) > 1 else ():
        behind = time - min(times.values())
        text = f" +{seconds(behind, duration)}" if behind else " first"
        weight = "normal" if behind else "bold"
        label = timeline.text(time, row, text, va="center", weight=weight, color=palette.INK)
        verdicts.append((time, label))
    return verdicts
