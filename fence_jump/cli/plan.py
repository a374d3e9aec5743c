"""Choose the jumps for a fence, and show what they cost at worst and on average."""

import argparse
import math
from collections.abc import Iterator
from dataclasses import replace

from fence_jump.api import Plan
from fence_jump.cli import options, output
from fence_jump.settings import names_in, plain
from fence_jump.theory.geometry import chord

EXAMPLES = """\
fence-jump plan --beta 200deg --jumps 2
fence-jump plan --beta 3pi/2 --strategy halving --jumps inf --json
fence-jump plan --beta 4.04 --robot burger --radius 3
fence-jump plan --beta 2 --fences 2 --fence-gap 1
fence-jump plan --algorithm mine.py:search --random-start
"""

_FIELDS = (
    *("strategy", "jumps", "worst_case", "case_costs"),
    *("mean_cost", "expected_cost", "worst_case_time"),
)


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_json(parser)
    options.add_settings(parser, [*names_in("circle", "strategy", "robot"), "seed"])


def execute(args: argparse.Namespace) -> int:
    plan = Plan(options.read_settings(args))
    if args.json:
        fields = {name: getattr(plan, name) for name in _FIELDS}
        fields = {name: None if value == math.inf else value for name, value in fields.items()}
        output.print_json(plan.settings, **fields, adversary=vars(plan.adversary))
    else:
        _print(plan)
    return 0


def _print(plan: Plan) -> None:
    settings, worst = plan.settings, plan.adversary
    zero = Plan(replace(settings, strategy="zero", alphas=(), algorithm=""))
    unit = "m" if settings.fence_speed == 1 else "s at 1 m/s"
    output.print_heading(settings)
    if settings.algorithm:
        print("\nJudged by running it against many fences: this is a search, not a proof.\n")
    else:
        header = ("first landing off the fence", "arc, rad", "degrees", "chord, m", "worst cost")
        output.print_table(header, _cases(plan))
    print("Worst case ", _against(plan.worst_case, zero.worst_case, unit, 4))
    if settings.robot != "ideal":
        print("Worst time ", _against(plan.worst_case_time, zero.worst_case_time, "s", 1))
    if plan.mean_cost not in (None, math.inf):
        print(f"Mean cost   {plan.mean_cost:.4f} {unit}")
        if plan.expected_cost is not None:
            print(
                f"Expected    {plan.expected_cost:.4f} {unit}, if the adversary cannot see the draw"
            )
    print(f"Adversary   --fence-start {plain(worst.fence_start)} --treasure {worst.treasure}")


def _cases(plan: Plan) -> Iterator[tuple[str, ...]]:
    first, *costs, last = ("impossible" if c is None else f"{c:.4f}" for c in plan.case_costs)
    yield "approach", "", "", "", first
    for number, (alpha, cost) in enumerate(zip(plan.jumps, costs, strict=True), start=1):
        sizes = (alpha, math.degrees(alpha), plan.settings.radius * chord(alpha))
        yield f"jump {number}", *(f"{size:#.5g}" for size in sizes), cost
    yield "none", "", "", "", last


def _against(cost: float, never: float, unit: str, digits: int) -> str:
    if cost == math.inf:
        return output.highlight("infinite", good=False) + ": it can miss the treasure"
    text = output.highlight(f"{cost:.{digits}f} {unit}", good=cost <= never * (1 + 1e-6))
    if math.isclose(cost, never, rel_tol=1e-6):
        return text
    change = f"{abs(cost / never - 1):.1%} {'less' if cost < never else 'more'}"
    return f"{text}, {change} than never jumping ({never:.{digits}f})"
