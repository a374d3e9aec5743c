"""Each of the paper's results, against SciPy, the paper's other form of it, or the product."""

import math
import random
from itertools import islice, pairwise
from math import pi, sin, tau

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize_scalar

from fence_jump.errors import InputError
from fence_jump.theory import paper
from fence_jump.theory.batch import worst_cases
from fence_jump.theory.costs import case_costs, worst_case
from fence_jump.theory.geometry import chord, largest_jump
from fence_jump.theory.strategies import jump_sequence

THRESHOLDS = [tau * (i + 1) / (i + 2) for i in range(1, 9)]
EDGES = [edge + nudge for edge in (pi, paper.GAMMA, *THRESHOLDS) for nudge in (-1e-9, 0, 1e-9)]
BETAS = [1e-6, *(tau * i / 41 for i in range(1, 41)), *EDGES, 6.28]


def cost(beta, strategy, k):
    return worst_case(beta, jump_sequence(beta, strategy, k))


def test_without_jumps_landing_on_the_fence_costs_the_whole_circle():
    for beta in BETAS:
        off, on = paper.zero_jump_costs(beta)
        assert (off, on) == approx((1 + tau - beta + 2 * sin(beta / 2), 1 + tau), abs=1e-12)
        assert off <= on + 1e-15


def test_one_jump_has_the_three_costs_of_lemma_2():
    beta, alpha = 2.5, 1.1
    c0 = 1 + tau - beta + 2 * sin(beta / 2)
    c1 = c0 + 4 * sin(alpha / 2) - 2 * sin(beta / 2)
    c2 = 1 + tau - alpha + 2 * sin(alpha / 2)
    assert case_costs(beta, [alpha]) == approx((c0, c1, c2), abs=1e-12)


def test_alpha_beta_is_the_root_that_scipy_finds():
    for beta in BETAS:
        root = brentq(lambda a, b: a + 2 * sin(a / 2) - b, 0, tau, args=(beta,), xtol=1e-18)
        assert paper.alpha_beta(beta) == approx(root, rel=1e-12)


def test_alpha_beta_is_found_for_the_longest_fence_there_is():
    alpha = paper.alpha_beta(math.nextafter(tau, 0))
    assert alpha + chord(alpha) == approx(tau, abs=1e-14)


def test_at_gamma_the_best_jump_reaches_the_whole_free_arc():
    assert abs(paper.GAMMA - 4.041959876179541) < 2e-15
    assert paper.alpha_beta(paper.GAMMA) == approx(tau - paper.GAMMA, abs=1e-14)


def test_no_single_jump_beats_theorem_1():
    for beta in BETAS[1:]:
        best = minimize_scalar(
            lambda alpha, beta=beta: worst_case(beta, [alpha]),
            bounds=(0, largest_jump(beta)),
            method="bounded",
            options={"xatol": 1e-10},
        )
        assert -1e-12 <= best.fun - paper.optimal_one_jump_cost(beta) < 1e-7
        assert jump_sequence(beta, "optimal", 1) == approx([paper.optimal_one_jump(beta)])
        assert cost(beta, "optimal", 1) == approx(paper.optimal_one_jump_cost(beta), abs=1e-12)


def test_the_recurrence_gives_every_case_that_can_occur():
    rng = random.Random(1)
    for beta in BETAS:
        jumps = [rng.uniform(0, largest_jump(beta)) for _ in range(rng.randrange(6))]
        cases = zip(case_costs(beta, jumps), paper.cost_recurrence(beta, jumps), strict=True)
        for direct, recurred in cases:
            assert direct is None or direct == approx(recurred, abs=1e-12)


def test_the_halving_rule_and_both_closed_forms_give_the_same_jumps():
    for beta in BETAS:
        rule = approx(list(islice(paper.halving_rule(beta), 15)), rel=1e-10)
        assert [paper.halving_jump(beta, i) for i in range(1, 16)] == rule
        assert [paper.halving_jump_by_threshold(beta, i) for i in range(1, 16)] == rule
        assert jump_sequence(beta, "halving", 15) == rule


@pytest.mark.parametrize("i", [1, 2, 3, 6, 50])
def test_the_ith_halving_jump_is_the_free_arc_from_h_i_on(i):
    h = paper.halving_threshold(i)
    assert jump_sequence(h + 1e-9, "halving", i)[-1] == tau - (h + 1e-9)
    assert jump_sequence(h, "halving", i)[-1] == approx(tau - h, abs=1e-12)
    assert jump_sequence(h - 1e-9, "halving", i)[-1] < tau - h


def test_halving_is_at_its_worst_when_every_landing_is_on_the_fence():
    for beta in BETAS:
        for k in range(7):
            costs = case_costs(beta, jump_sequence(beta, "halving", k))
            assert all(earlier <= later + 1e-14 for earlier, later in pairwise(costs))


def test_the_corrected_halving_cost_is_the_worst_case_and_falls_with_k():
    for beta in BETAS[1:]:
        costs = [paper.halving_cost(beta, k) for k in range(12)]
        assert costs == approx([cost(beta, "halving", k) for k in range(12)], abs=1e-12)
        assert all(more < fewer for fewer, more in pairwise(costs[:7]))


def test_the_printed_halving_cost_is_worse_than_never_jumping():
    assert paper.halving_cost_as_printed(pi, 3) == approx(9.4602, abs=5e-5)
    assert paper.halving_cost(pi, 3) < 1 + tau < paper.halving_cost_as_printed(pi, 3)


def test_endless_jumps_cost_the_limit_of_many():
    for beta in BETAS:
        halving, optimal = paper.endless_halving_cost(beta), paper.endless_optimal_cost(beta)
        assert cost(beta, "halving", math.inf) == approx(halving, abs=1e-11)
        assert cost(beta, "optimal", math.inf) == approx(optimal, abs=1e-11)
        assert optimal <= halving + 1e-14


def test_the_limits_need_no_sequence_however_long_the_fence():
    assert paper.endless_halving_cost(tau - 1e-9) == approx(1 + tau, abs=1e-5)
    assert paper.endless_optimal_cost(tau - 1e-9) == approx(1 + tau, abs=1e-5)


@pytest.mark.parametrize(("k", "gap"), [(1, 0.114), (2, 0.093), (3, 0.090), (math.inf, 0.090)])
def test_halving_is_furthest_from_optimal_near_gamma(k, gap):
    betas = np.linspace(0.01, 6.27, 20_000)
    gaps = worst_cases(betas, "halving", k) - worst_cases(betas, "optimal", k)
    assert gaps.max() == approx(gap, abs=5e-4)
    assert betas[gaps.argmax()] == approx(4.05, abs=0.02)


@pytest.mark.parametrize(
    ("function", "arguments", "named"),
    [
        (paper.alpha_beta, (math.nan,), "beta"),
        (paper.optimal_one_jump_cost, (7,), "beta"),
        (paper.endless_optimal_cost, (tau,), "beta"),
        (paper.halving_jump, (1, 0), "i"),
        (paper.halving_cost, (1, 1.5), "k"),
        (paper.halving_cost_as_printed, (6, 2), "k"),
    ],
)
def test_arguments_outside_a_result_are_refused(function, arguments, named):
    with pytest.raises(InputError, match=f"^{named} must"):
        function(*arguments)
