"""Draw the paper's eight plots, and the gap between halving and the optimum as k grows."""

import argparse

from fence_jump.viz.canvas import FORMATS
from fence_jump.viz.figures import save_figures

EXAMPLES = """\
fence-jump figures
fence-jump figures --out plots --format pdf
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", metavar="DIR", default="figures", help="made if need be (default: figures)"
    )
    parser.add_argument(
        "--format", choices=FORMATS, type=str.lower, default="png", help="(default: png)"
    )


def execute(args: argparse.Namespace) -> int:
    for path in save_figures(args.out, args.format):
        print(path)
    return 0
