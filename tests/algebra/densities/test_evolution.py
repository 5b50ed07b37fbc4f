import math
from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given, strategies as st
from scipy.special import ndtr

from polaraut import ChannelModel, InputError, density_evolution, parse_code, simulate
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


@pytest.mark.parametrize(
    ("code", "sums"),
    [
        ("256:31,57", {4: 6.38e-3, 6: 7.15e-7, 7: 6.39e-10, 8: 5.55e-14}),
        ("5g:1024,512", {4: 2.09e-5, 5: 1.51e-7, 6: 3.03e-10}),
    ],
)
def test_the_values_of_a_separate_program(code, sums):
    found = density_evolution(code, list(sums), rule="min-sum")
    assert [point.upper for point in found] == pytest.approx(list(sums.values()), rel=0.015, abs=0)


@pytest.mark.parametrize("rule", ["exact", "min-sum"])
@pytest.mark.parametrize("place", [{"ebn0_db": 4}, {"bsc": 0.03}, {"bec": 0.3}])
def test_the_bounds_hold_of_the_real_decoder(rule, place):
    [found] = density_evolution("rm:2,6", **place, rule=rule)
    [point] = simulate("rm:2,6", "sc", **place, rule=rule, errors=3000)
    assert found.lower < point.ci_high and point.ci_low < found.upper < 2 * found.lower


class Gaussian(ChannelModel):
    def __init__(self, bias=0):
        self.bias = bias

    def llrs(self, bits, esn0, rng):
        return self.llrs_from_normals(bits, esn0, rng.standard_normal(bits.shape))

    def llrs_from_normals(self, bits, esn0, z):
        return 4 * esn0 * (1 - 2.0 * bits) + math.sqrt(8 * esn0) * z + self.bias


def test_a_users_channel_serves_if_it_is_symmetric():
    [own], [ours] = (density_evolution("rm:2,5", 7, channel=c) for c in (Gaussian(), "awgn"))
    assert own.row_errors == pytest.approx(ours.row_errors, rel=0.01, abs=1e-25)
    with pytest.raises(InputError, match="symmetric"):
        density_evolution("rm:2,5", 7, channel=Gaussian(bias=1))


@pytest.mark.parametrize(
    ("name", "place"), [("de:256,{},1", {"esn0_db": 1}), ("bsc:256,{},0.05", {"bsc": 0.05})]
)
@pytest.mark.parametrize("dimension", [0, 3, 100, 128, 250, 256])
def test_the_construction_takes_the_best_rows(name, place, dimension):
    code = parse_code(name.format(dimension))
    errors, flags = density_evolution(code, **place)[0].row_errors, code.information_flags
    assert code.dimension == dimension and code.is_decreasing
    assert errors[flags].max(initial=0) <= 1.01 * errors[~flags].min(initial=1) + 1e-25


@pytest.mark.parametrize(
    ("name", "cause"), [("de:131072,5,0", "65536"), ("bsc:8,4,0.5", "between")]
)
def test_a_construction_past_its_limits_is_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        parse_code(name)


def test_a_density_is_made_of_numbers():
    with pytest.raises(InputError, match="lists of numbers"):
        discrete_density(["high", "low"], [0.9, 0.1])
