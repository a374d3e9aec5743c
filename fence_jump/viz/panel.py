"""One search, drawn on a pair of axes at any moment of it. Lengths are in radii."""

import math
from bisect import bisect_right
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Polygon, Wedge
from numpy.typing import NDArray

from fence_jump.motion.pose import Pose
from fence_jump.routing import strategy_for
from fence_jump.sim.trace import Trace
from fence_jump.viz import palette
from fence_jump.viz.knowledge import Knowledge

_BAND = 0.075  # half the width that the circle is drawn with
_FENCE = 1.125
_POST_SPACING = 0.07
_ARC_STEP = 0.02
#: A disc with a nose.
ROBOT: Any = [
    (0.13, 0.0),
    *((0.08 * math.cos(a), 0.08 * math.sin(a)) for a in np.linspace(0.9, -0.9 + math.tau, 24)),
]


def _mark(marker: str, size: float, face: str) -> dict[str, Any]:
    return {"ls": "", "marker": marker, "ms": size, "mfc": face, "mec": palette.INK, "mew": 1.1}


#: The legend draws its symbols from these too.
TREASURE = _mark("*", 19, palette.TREASURE)
LANDINGS = {True: _mark("s", 7, palette.INK), False: _mark("o", 8, palette.PAPER)}
SENSORS: dict[str, Any] = {"color": palette.INK, "lw": 1.6, "marker": "o", "ms": 4}
TRAIL: dict[str, Any] = {"lw": 3.2, "solid_capstyle": "round", "solid_joinstyle": "round"}


class Panel:
    """The search on `axes`, and its legs against time in row `row` of `timeline`."""

    def __init__(self, trace: Trace, axes: Axes, timeline: Axes, row: int) -> None:
        self._trace = trace
        self._samples = trace.until_end
        self._times = [trace.time_of(sample) for sample in self._samples]
        self._knowledge, self._observed = Knowledge(trace.route), 0
        sensors = [trace.sensors(sample.pose)[:2] for sample in self._samples]
        places = self._places = np.array(sensors) / trace.settings.radius

        reach = max(1.2, np.abs(places).max() + 0.1)
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
        axes.set_axis_off()
        self._draw_scene(axes)
        heading: dict[str, Any] = {"transform": axes.transAxes, "ha": "center"}
        axes.text(0.5, 1.09, _name(trace), size=13.5, weight="bold", color=palette.INK, **heading)
        self._caption = axes.text(0.5, 1.02, "", size=12, **heading)

        self._ruled_out = PolyCollection([], color=palette.RULED_OUT, linewidths=0.8)
        axes.add_collection(self._ruled_out, autolim=False)
        self._legs = []
        kinds = np.array([sample.leg.kind if sample.leg else "" for sample in self._samples])
        for kind, colour in palette.LEGS.items():
            # A leg runs on to the first sample of the next.
            gaps = np.where((kinds == kind) | np.roll(kinds == kind, 1), 0.0, np.nan)
            (trail,) = axes.plot([], [], color=colour, **TRAIL)
            if kind == "remedy":  # A short return would hide it.
                trail.set_linewidth(2.2 * TRAIL["lw"])
            (bar,) = timeline.plot([], [], color=colour, lw=11, solid_capstyle="butt")
            self._legs.append((trail, places.T + gaps))
            self._legs.append((bar, np.array([self._times, row + gaps])))
        self._landings = {on: axes.plot([], [], **style)[0] for on, style in LANDINGS.items()}
        self._robot = Polygon([(0, 0)], fc=palette.INK, ec=palette.PAPER, lw=1.2, zorder=3)
        axes.add_patch(self._robot)
        (self._boom,) = axes.plot([], [], visible=trace.settings.sensor_offset > 0, **SENSORS)
        bearings = [] if trace.scene.treasure is None else [trace.scene.treasure]
        (treasure,) = axes.plot(*_points(bearings), zorder=4, **TREASURE)

        #: What `show` changes, and what lies on top of that, from the bottom up.
        self.moving: list[Artist] = [
            self._ruled_out,
            *(line for line, _ in self._legs),
            *self._landings.values(),
            self._boom,
            self._robot,
            treasure,
            self._caption,
        ]

    def show(self, time: float) -> None:
        """Move on to `time`, which must not go back."""
        count = len(self._samples)
        if time < self._trace.outcome.time:
            count = bisect_right(self._times, time)
        for sample in self._samples[self._observed : count]:
            bearing, _ = self._trace.circle.polar(self._trace.sensors(sample.odometry.pose))
            self._knowledge.observe(sample.leg, bearing)
        self._observed = count

        self._ruled_out.set_verts([_band(*arc) for arc in self._knowledge.ruled_out])
        for line, points in self._legs:
            line.set_data(points[:, :count])
        for on_fence, marks in self._landings.items():
            landings = self._knowledge.landings
            marks.set_data(_points([at for at, found in landings if found == on_fence]))
        sample, radius = self._samples[count - 1], self._trace.settings.radius
        robot = Pose(sample.pose.x / radius, sample.pose.y / radius, sample.pose.yaw)
        self._robot.set_xy([robot.compose(Pose(x, y, 0.0))[:2] for x, y in ROBOT])
        self._boom.set_data(np.array([robot[:2], self._places[count - 1]]).T)

        outcome = self._trace.outcome
        if sample.leg:
            text = f"{seconds(time, outcome.time)} · {sample.leg.kind}"
        else:
            ending = outcome.status.replace("_", " ")
            text = f"{ending} after {seconds(outcome.time, outcome.time)}"
        self._caption.set(text=text, color=palette.FAINT if sample.leg else palette.INK)

    def _draw_scene(self, axes: Axes) -> None:
        axes.add_patch(Wedge((0, 0), 1 + _BAND, 0, 360, width=2 * _BAND, fc=palette.OPEN, lw=0))
        for fence in self._trace.scene.fences:
            rail = _arc(fence.start, fence.end, _FENCE)
            axes.plot(*rail, color=palette.FENCE, lw=1.6, solid_capstyle="butt")
            posts = _points(
                np.linspace(fence.start, fence.end, round(fence.beta / _POST_SPACING) + 2)
            )
            ends = [(_FENCE - 0.035) * posts, (_FENCE + 0.035) * posts, np.nan * posts]
            axes.plot(*np.stack(ends, axis=-1).reshape(2, -1), color=palette.FENCE, lw=1.8)


def seconds(time: float, longest: float) -> str:
    """With three digits for the `longest` time, so that a clock keeps its decimals."""
    decimals = max(0, 2 - math.floor(math.log10(longest))) if longest else 0
    return f"{time:.{decimals}f} s"


def _name(trace: Trace) -> str:
    if trace.route.algorithm:
        return strategy_for(trace.settings)
    count = len(trace.route.jumps)
    jumps = {0: "no jumps", 1: "one jump"}.get(count, f"up to {count:,} jumps")
    return f"{strategy_for(trace.settings)}: {jumps}" + ", doubles back" * bool(
        trace.route.back_within
    )


def _points(bearings: Any, radius: float = 1.0) -> NDArray[Any]:
    return radius * np.array([np.cos(bearings), np.sin(bearings)])


def _arc(start: float, end: float, radius: float) -> NDArray[Any]:
    return _points(np.linspace(start, end, math.ceil(abs(end - start) / _ARC_STEP) + 1), radius)


def _band(start: float, end: float) -> NDArray[Any]:
    return np.hstack([_arc(start, end, 1 + _BAND), _arc(end, start, 1 - _BAND)]).T
