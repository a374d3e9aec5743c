"""Simulate one search, in process and as fast as it computes."""

import argparse
import os
from dataclasses import replace
from pathlib import Path

from fence_jump.api import Result, prepare, simulate
from fence_jump.cli import options, output
from fence_jump.config.files import check_writable
from fence_jump.errors import InputError, require
from fence_jump.record.trajectory import save_csv
from fence_jump.routing import strategy_for
from fence_jump.settings import STRATEGIES, Settings, names_in
from fence_jump.settings.values import one_of
from fence_jump.sim.adversary import at_worst
from fence_jump.sim.trace import Trace, trace
from fence_jump.viz.canvas import FORMATS, check_picture

EXAMPLES = """\
fence-jump run --beta pi --fence-start 4.5 --treasure 4 --plot search.png
fence-jump run --robot burger --beta 4.04 --adversary --versus zero --gif race.gif
fence-jump run --robot burger --csv trajectory.csv --record bag
fence-jump run --robot turtlebot4 --noise typical --seed 7 --json > result.json
fence-jump run --config result.json
"""

_RIVAL = one_of(*(name for name in STRATEGIES if name != "custom"))


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_json(parser)
    parser.add_argument(
        "--adversary",
        action="store_true",
        help="put the fence and the treasure where they cost this robot most",
    )
    add = parser.add_argument_group("pictures and recordings").add_argument
    add("--plot", metavar="FILE", help=f"draw the search: {', '.join(FORMATS)}")
    add("--gif", metavar="FILE", help="animate the search")
    add("--versus", metavar="S,…", help="draw other strategies beside it, in the same world")
    add("--csv", metavar="FILE", help="write the trajectory")
    add("--record", metavar="DIR", help="write the nodes' topics to a new rosbag2 (MCAP) folder")
    options.add_settings(parser, names_in("circle", "strategy", "robot", "world", "noise"))


def execute(args: argparse.Namespace) -> int:
    settings = options.read_settings(args)
    paths, rivals = _paths(args), _rivals(args)
    if args.adversary:
        settings = at_worst(settings)
    if not paths:
        return output.print_result(simulate(settings), args.json)

    entrants = [
        settings,
        *(replace(settings, strategy=name, alphas=(), algorithm="") for name in rivals),
    ]
    traces = _traces(entrants)
    _save(traces, paths, f"the worst case for {strategy_for(settings)}" * args.adversary)
    return output.print_result(Result.of(traces[0].outcome, traces[0].scene, settings), args.json)


def _paths(args: argparse.Namespace) -> dict[str, Path]:
    """The files asked for, by flag. What could not be written is refused before the search."""
    paths: dict[str, Path] = {}
    for flag in ("csv", "record", "plot", "gif"):
        if (name := vars(args)[flag]) is None:
            continue
        if flag == "record" and os.path.lexists(Path(name).expanduser()):
            raise InputError(f"--record is {name!r}, which exists: it must be a new folder")
        path = check_writable(name)
        if any(path.resolve() == other.resolve() for other in paths.values()):
            raise InputError(f"--{flag} is {name!r}, but another flag writes there too")
        if flag == "record":
            require("fence_jump.record.bag", "--record", "rosbags")
        elif flag != "csv":
            check_picture(f"--{flag}", name, FORMATS if flag == "plot" else ["gif"])
        paths[flag] = path
    return paths


def _rivals(args: argparse.Namespace) -> list[str]:
    if args.versus is None:
        return []
    try:
        names = [_RIVAL.parse(name) for name in args.versus.split(",")]
    except ValueError as error:
        hint = f" ({error})" if str(error) else ""
        raise InputError(
            f"--versus is {args.versus!r}, but each must be {_RIVAL.allowed}{hint}"
        ) from None
    if args.plot is None and args.gif is None:
        raise InputError("--versus adds to a picture, so it needs --plot or --gif")
    return list(dict.fromkeys(names))


def _traces(entrants: list[Settings]) -> list[Trace]:
    prepared = [(each, *prepare(each)) for each in entrants]  # Refuse any before running one.
    return [trace(*each) for each in prepared]


def _save(traces: list[Trace], paths: dict[str, Path], note: str) -> None:
    """Optional packages are slow to import, so each is imported only for its own flag."""
    if "csv" in paths:
        save_csv(traces[0], paths["csv"])
    if "record" in paths:
        from fence_jump.record.bag import save_bag

        save_bag(traces[0], paths["record"])
    if "plot" in paths:
        from fence_jump.viz.picture import save_plot

        save_plot(traces, paths["plot"], note)
    if "gif" in paths:
        from fence_jump.viz.picture import save_gif

        save_gif(traces, paths["gif"], note)
