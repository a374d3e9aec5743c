"""Remakes every picture in docs/img. Run it from the repository's root: python -m docs.pictures"""

import shlex
from pathlib import Path
from typing import Any

from benchmarks import seconds
from fence_jump.cli.main import main as fence_jump
from fence_jump.motion.robot import ROBOTS
from fence_jump.viz import canvas, palette
from fence_jump.viz.diagram import save_theory_pictures

FOLDER = Path(__file__).parent / "img"

#: By file name: the command that draws it, which any user can type.
COMMANDS = {
    "race.gif": "run --robot burger --beta 4.04 --strategy zero --adversary --versus fastest --gif",
    "search.png": "run --beta pi --fence-start 3.7 --treasure 3 --plot",
}


def worst_case_seconds() -> Any:
    """Each strategy's driven worst case against never jumping, by robot and radius."""
    driven, figure = seconds.measure(), canvas.new_figure(10, 3.8)
    figure.suptitle(f"Driven worst case for a fence of {seconds.BETA} rad: lower is faster")
    panels = figure.subplots(1, len(ROBOTS), sharey=True)
    for axes, robot in zip(panels, ROBOTS, strict=True):
        times = {
            name: [driven[robot, radius, seconds.BETA, name] for radius in seconds.RADII]
            for name in seconds.STRATEGIES
        }
        colours = palette.FAINT, palette.GREEN, palette.BLUE, palette.VERMILION
        for name, colour, marker in zip(times, colours, ".^so", strict=True):
            change = [
                100 * (t / zero - 1) for t, zero in zip(times[name], times["zero"], strict=True)
            ]
            axes.semilogx(seconds.RADII, change, marker=marker, color=colour, label=name)
        labels = [f"{r:g} m\n{t:.0f} s" for r, t in zip(seconds.RADII, times["zero"], strict=True)]
        axes.set(title=robot, xlabel="radius, and zero's seconds")
        axes.set_xticks(seconds.RADII, labels)
        axes.minorticks_off()
        axes.grid(color=palette.RULED_OUT, linewidth=0.5)
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("time against zero, %")
    panels[0].legend(frameon=False)
    return figure


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    for name, command in COMMANDS.items():
        if fence_jump([*shlex.split(command), str(FOLDER / name)]):
            raise SystemExit(f"{name} was not made as it should be")
    save_theory_pictures(FOLDER)
    canvas.save(worst_case_seconds(), FOLDER / "seconds.png", dpi=100)


if __name__ == "__main__":
    main()
