"""Jump sequences by name, their limits, and the cases that they leave possible."""

import math
from math import pi, tau

import pytest
from pytest import approx

from fence_jump.errors import InputError
from fence_jump.theory.costs import case_costs, crossing_pays, worst_case
from fence_jump.theory.strategies import MAX_JUMPS, MIN_JUMP, jump_sequence

PLANNED = ["halving", "optimal"]


@pytest.mark.parametrize(
    ("beta", "k", "halving", "optimal", "jumps"),
    [
        (pi, 1, 7.126602543, 7.097933186, [1.663422]),
        (pi, 3, 7.104052806, 7.082006031, [1.651638, 0.752750, 0.369653]),
        (4.04, 2, 6.914463877, 6.823307634, [2.217000, 0.927970]),
        (4.5, 3, 6.941106010, 6.930472769, [1.783185, 1.409347, 0.659682]),
        (5.5, 2, 7.243458661, 7.243458661, [0.783185, 0.783185]),
    ],
)
def test_the_check_values_hold(beta, k, halving, optimal, jumps):
    assert worst_case(beta, jump_sequence(beta, "halving", k)) == approx(halving, abs=1e-9)
    assert worst_case(beta, jump_sequence(beta, "optimal", k)) == approx(optimal, abs=1e-9)
    assert jump_sequence(beta, "optimal", k) == approx(jumps, abs=1e-6)


def test_the_check_value_for_a_slow_fence_holds():
    jumps = jump_sequence(pi, "optimal", 3, fence_speed=0.5)
    assert worst_case(pi, jumps, 0.5) == approx(7.232483985, abs=1e-9)


def test_zero_never_jumps():
    assert jump_sequence(pi, "zero", math.inf) == ()


def test_halving_ends_before_the_first_jump_below_the_threshold():
    assert jump_sequence(2.0, "halving", math.inf, min_jump=0.25) == (1.0, 0.5, 0.25)
    assert jump_sequence(2.0, "halving", math.inf, min_jump=0.2501) == (1.0, 0.5)
    assert jump_sequence(2.0, "halving", 1, min_jump=0.25) == (1.0,)


def test_halving_under_a_cap_halves_what_the_capped_jumps_leave():
    assert jump_sequence(3.0, "halving", 4, max_jump=0.8) == approx([0.8, 0.8, 0.7, 0.35])


@pytest.mark.parametrize("strategy", PLANNED)
def test_endless_jumps_stop_at_the_smallest_that_floats_can_tell_apart(strategy):
    for jumps in (math.inf, 10**400):
        assert MIN_JUMP <= jump_sequence(pi, strategy, jumps, min_jump=0)[-1] < 2 * MIN_JUMP


@pytest.mark.parametrize("strategy", PLANNED)
@pytest.mark.parametrize(
    "limits", [{"max_jump": 0}, {"max_jump": -1}, {"max_jump": 0.1, "min_jump": 0.2}]
)
def test_no_room_for_a_jump_means_no_jumps(strategy, limits):
    assert jump_sequence(pi, strategy, 3, **limits) == ()
    assert jump_sequence(pi, strategy, 3, min_jump=math.inf) == ()


@pytest.mark.parametrize("strategy", PLANNED)
def test_the_longest_sequence_is_built_and_a_longer_one_refused(strategy):
    beta = tau - 1e-9
    assert len(jump_sequence(beta, strategy, MAX_JUMPS)) == MAX_JUMPS
    for jumps in (MAX_JUMPS + 1, math.inf):
        with pytest.raises(InputError, match="at most 100,000"):
            jump_sequence(beta, strategy, jumps)


def test_custom_takes_all_that_it_is_given():
    assert jump_sequence(pi, "custom", 1, alphas=[1, 1e-20, 2], min_jump=0.5) == (1, 1e-20, 2)


def test_custom_jumps_are_trimmed_for_rounding_and_to_the_cap():
    assert jump_sequence(5.0, "custom", 3, alphas=[tau - 5.0 + 1e-15]) == (tau - 5.0,)
    assert jump_sequence(pi, "custom", 3, alphas=[3.0, 1.0], max_jump=2.0) == (2.0, 1.0)
    assert jump_sequence(pi, "custom", 3, alphas=[3.0], max_jump=0.0) == ()


@pytest.mark.parametrize(
    ("beta", "alpha"), [(1, 0), (1, -1), (1, 3.2), (4.5, 2), (1, math.nan), (1, math.inf)]
)
def test_an_illegal_custom_jump_is_named(beta, alpha):
    with pytest.raises(InputError, match=f"jump 2 of alphas .* not {alpha}$"):
        jump_sequence(beta, "custom", 3, alphas=[0.5, alpha], max_jump=0.0)


@pytest.mark.parametrize(
    ("strategy", "options", "message"),
    [
        ("best", {}, "not 'best'"),
        ("custom", {"alphas": [0.1] * (MAX_JUMPS + 1)}, "not 100,001"),
        ("halving", {"min_jump": math.nan}, "min_jump .* not nan"),
        ("optimal", {"min_jump": -1}, "min_jump .* not -1"),
    ],
)
def test_other_bad_input_is_named(strategy, options, message):
    with pytest.raises(InputError, match=message):
        jump_sequence(pi, strategy, 3, **options)


def test_cases_beyond_the_fences_end_cannot_occur():
    costs = case_costs(1.0, [0.6, 0.6, 3.0])
    assert [cost is None for cost in costs] == [False, False, False, True, True]
    assert worst_case(1.0, [0.6, 0.6, 3.0]) == costs[2]


def test_jumps_that_span_the_fence_exactly_leave_it_whatever_the_rounding():
    assert sum([0.7, 0.1]) < 0.8
    assert case_costs(0.8, [0.7, 0.1, 3.0])[3:] == (None, None)


def test_the_crossing_is_walked_only_when_that_is_quicker():
    assert crossing_pays(1e-300)
    assert crossing_pays(pi, 1.5)
    assert not crossing_pays(pi, 1.6)
    assert case_costs(pi, [], 2.0)[0] == approx(1 + pi + pi / 2)
