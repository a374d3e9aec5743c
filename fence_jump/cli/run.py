"""Simulate one search, in process and as fast as it computes."""

import argparse

from fence_jump.api import simulate
from fence_jump.cli import options, output
from fence_jump.settings import names_in
from fence_jump.sim.adversary import at_worst

EXAMPLES = """\
fence-jump run --beta pi --fence-start 4.5 --treasure 4
fence-jump run --robot burger --beta 4.04 --adversary
fence-jump run --robot turtlebot4 --noise typical --seed 7 --json > result.json
fence-jump run --config result.json
"""


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_json(parser)
    parser.add_argument(
        "--adversary",
        action="store_true",
        help="put the fence and the treasure where they cost this robot most",
    )
    options.add_settings(parser, names_in("circle", "strategy", "robot", "world", "noise"))


def execute(args: argparse.Namespace) -> int:
    settings = options.read_settings(args)
    if args.adversary:
        settings = at_worst(settings)
    return output.print_result(simulate(settings), args.json)
