"""docs/theory.md against the code."""

import importlib
import re
from math import pi, sin
from pathlib import Path

import pytest

import fence_jump
from fence_jump.theory import paper
from fence_jump.theory.costs import case_costs, worst_case

HERE = Path(__file__).parent
PAGE = (HERE.parents[1] / "docs" / "theory.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| (.+?) \| (`.+`) \| (`test_.+`) \|$", PAGE, re.MULTILINE)


def test_the_table_has_every_lemma_and_theorem():
    listed = set(re.findall(r"(?:Lemma|Theorem) \d", " ".join(result for result, _, _ in ROWS)))
    assert listed == {f"Lemma {i}" for i in range(1, 6)} | {f"Theorem {i}" for i in range(1, 4)}


def test_every_function_and_test_in_the_table_exists():
    sources = "".join(path.read_text(encoding="utf-8") for path in HERE.glob("test_*.py"))
    for _, functions, tests in ROWS:
        for module, name in re.findall(r"`(\w+)\.(\w+)`", functions):
            assert hasattr(importlib.import_module(f"fence_jump.theory.{module}"), name)
        for name in re.findall(r"`(\w+)`", tests):
            assert f"\ndef {name}(" in sources


@pytest.mark.parametrize("k", [0, 1, 2, 3, "endless"])
def test_the_table_of_costs_is_true(k):
    jumps = "inf" if k == "endless" else k
    halving, optimal = (fence_jump.plan(pi, s, jumps).worst_case for s in ("halving", "optimal"))
    assert f"| {k} | {halving:.4f} | {optimal:.4f} |" in PAGE


def test_the_figures_in_the_text_are_true():
    alpha = paper.alpha_beta(pi)
    # Without a remedy, what follows a jump of π/2 is a search without jumps, turned by as much.
    onwards = fence_jump.run(pi, "zero", fence_start=4.5 - pi / 2, treasure=1.45 - pi / 2)
    figures = [
        fence_jump.plan(pi, "zero").mean_cost,
        fence_jump.plan(pi).mean_cost,
        paper.halving_cost_as_printed(pi, 3),
        onwards.distance + 2 * sin(pi / 4),
        fence_jump.run(pi, "halving", 1, fence_start=4.5, treasure=1.45).distance,
        worst_case(pi, [pi / 2, pi / 2]),
        1 + 2 * pi - alpha + sin(alpha / 2),
        *case_costs(pi, [0.1])[:2],
        *case_costs(5.5, [paper.optimal_one_jump(5.5)])[1:],
    ]
    assert [figure for figure in figures if f"{figure:.4f}" not in PAGE] == []
