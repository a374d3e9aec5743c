"""The array form against the scalar one."""

import math
from fractions import Fraction
from math import pi, tau

import numpy as np
import pytest

from fence_jump.errors import InputError
from fence_jump.theory.batch import BLOCK, worst_cases
from fence_jump.theory.costs import worst_case
from fence_jump.theory.paper import GAMMA, halving_threshold
from fence_jump.theory.strategies import MAX_JUMPS, jump_sequence

# NumPy before 1.24 warns of ragged rows where later ones raise.
pytestmark = pytest.mark.filterwarnings("error", "ignore:Creating an ndarray from ragged")

EDGES = [5e-324, 1e-12, 1e-6, pi, GAMMA, *map(halving_threshold, range(1, 7)), 6.28]
BETAS = [*EDGES, *np.random.default_rng(4).uniform(0, 6.25, 60).tolist()]


def one_by_one(betas, strategy, jumps, fence_speed=1.0, **options):
    options["fence_speed"] = fence_speed
    sequences = [jump_sequence(beta, strategy, jumps, **options) for beta in betas]
    return [worst_case(b, s, fence_speed) for b, s in zip(betas, sequences, strict=True)]


@pytest.mark.parametrize("strategy", ["zero", "halving", "optimal"])
@pytest.mark.parametrize("speed", [1e-3, 0.5, 1.0, 1.05, 1.4, 5.0])
def test_an_array_gives_what_its_values_give_one_by_one(strategy, speed):
    for jumps in (0, 1, 3, 10, math.inf, 10**400):
        for min_jump in (1e-12, 0.3, 4.0):
            options = {"min_jump": min_jump, "fence_speed": speed}
            np.testing.assert_allclose(
                worst_cases(BETAS, strategy, jumps, **options),
                one_by_one(BETAS, strategy, jumps, **options),
                rtol=0,
                atol=2e-12 / min(speed, 1),
            )


def test_values_keep_their_places_across_blocks_and_strides():
    betas = np.linspace(0.1, 6.2, 3 * (BLOCK - 1)).reshape(3, -1).T
    before = betas.copy()
    costs = worst_cases(betas, "optimal", 3)
    assert costs.shape == betas.shape
    np.testing.assert_allclose(costs.ravel(), one_by_one(betas.ravel(), "optimal", 3), atol=1e-12)
    np.testing.assert_array_equal(betas, before)


@pytest.mark.parametrize(
    "betas", [2, [], np.empty((0, 3)), [[1, 2]], range(1, 4), np.float32([2]), [Fraction(1, 2)]]
)
def test_any_shape_and_type_of_real_number_is_taken(betas):
    costs = worst_cases(betas, "optimal", 3)
    assert (costs.shape, costs.dtype) == (np.shape(betas), np.float64)


@pytest.mark.parametrize(
    ("betas", "message"),
    [
        ([1, math.nan], r"beta\[1\] .* not nan"),
        ([[1, 2], [0, 3]], r"beta\[1, 0\] .* not 0"),
        (tau, "beta must be above 0 and below 2pi, not 6.28"),
        ([math.inf], "not inf"),
        (["1"], "real numbers"),
        ([1j], "real numbers"),
        ([True], "real numbers"),
        (None, "real numbers"),
        ([[1], [1, 2]], "numbers"),
        ([10**400], "numbers"),
    ],
)
def test_what_is_not_a_fence_is_refused_in_one_line(betas, message):
    with pytest.raises(InputError, match=message) as refusal:
        worst_cases(betas, "optimal", 3)
    assert "\n" not in str(refusal.value)


def test_custom_has_no_array_form():
    with pytest.raises(InputError, match="not 'custom'"):
        worst_cases([1.0], "custom", 3)


@pytest.mark.parametrize("strategy", ["halving", "optimal"])
def test_too_long_a_sequence_is_refused_in_the_same_words(strategy):
    beta = tau - 1e-6
    with pytest.raises(InputError) as scalar:
        jump_sequence(beta, strategy, math.inf)
    with pytest.raises(InputError) as array:
        worst_cases([1.0, beta], strategy, math.inf)
    assert str(array.value) == str(scalar.value)
    np.testing.assert_allclose(
        worst_cases([beta], strategy, MAX_JUMPS), one_by_one([beta], strategy, MAX_JUMPS), atol=1e-9
    )
