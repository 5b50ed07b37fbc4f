"""The rows' error probabilities on a grid of LLRs, against exact values."""

import math
from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given, strategies as st
from scipy.special import ndtr

from polaraut import InputError
from polaraut.algebra.densities import discrete_density, gaussian_density, row_error_probabilities


def naive_row_errors(density, n, exact):
    """Every pair of LLRs, with no grid."""

    def check(a, b):
        if exact:
            return np.logaddexp(0, a + b) - np.logaddexp(a, b)
        return math.copysign(min(abs(a), abs(b)), a * b)

    def combined(one, rule):
        result = Counter()
        for (a, p), (b, q) in product(one.items(), repeat=2):
            result[round(rule(a, b), 11)] += p * q
        return result

    rows = [density]
    for _ in range(n):
        rows = [combined(row, rule) for row in rows for rule in (check, lambda a, b: a + b)]
    return [sum(p * (1 if x < -1e-9 else 0.5) for x, p in row.items() if x < 1e-9) for row in rows]


@given(st.floats(1e-6, 0.2), st.floats(0, 0.3), st.integers(0, 4), st.booleans())
def test_against_every_pair_on_a_channel_with_errors_and_erasures(p, erasure, n, exact):
    llr = math.log((1 - p) / p)
    density = {llr: (1 - p) * (1 - erasure), -llr: p * (1 - erasure), 0.0: erasure}
    channel = discrete_density(list(density), list(density.values()))
    expected = naive_row_errors(density, n, exact)
    found = row_error_probabilities(channel, n, exact=exact)
    assert found == pytest.approx(expected, rel=0.05 if exact else 1e-6, abs=1e-25)


@pytest.mark.parametrize("esn0", [0.001, 0.02, 0.1, 0.25])
def test_the_last_row_is_a_repetition_code_far_into_the_tail(esn0):
    errors = row_error_probabilities(gaussian_density(esn0), 8, exact=False)
    assert errors[-1] == pytest.approx(ndtr(-math.sqrt(512 * esn0)), rel=1e-3, abs=0)


def test_a_density_is_made_of_numbers():
    with pytest.raises(InputError, match="lists of numbers"):
        discrete_density(["high", "low"], [0.9, 0.1])
