from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from polaraut.algebra import (
    InputError,
    bec_code,
    bhattacharyya_code,
    bsc_code,
    density_evolution_code,
    gaussian_code,
    parse_code,
)
from polaraut.algebra.codes import log_mean_llrs
from polaraut.decoding import density_evolution


@pytest.mark.parametrize(
    ("name", "canonical"),
    [
        ("bhattacharyya:256,128,1", "256:59,79,105,149,163,224"),  # the paper's "Bhat. @1 dB"
        ("bhattacharyya:128,64,1", "128:31,45,51,71,84,97"),
        ("bec:128,64,0.01", "128:15"),
        ("rm:3,7", "128:15"),
        ("5g:128,64", "128:30,43,71,88,98"),
        ("pw:16,8", "16:7,9"),
    ],
)
def test_known_codes(name, canonical):
    assert parse_code(name).name == canonical


@pytest.mark.parametrize("epsilon", [2.0**-200, 2.0**-20, 0.25, 0.5, 1 - 2.0**-20, 1 - 2.0**-52])
def test_bhattacharyya_matches_exact_arithmetic_at_every_dimension(epsilon):
    numerator, denominator = Fraction(epsilon).as_integer_ratio()
    z = [numerator]
    for _ in range(8):
        z = [child for x in z for child in (x * (2 * denominator - x), x * x)]
        denominator **= 2
    ranking = sorted(range(256), key=z.__getitem__)
    for dimension in range(257):
        assert bec_code(256, dimension, epsilon).information_set == tuple(
            sorted(ranking[:dimension])
        )


@pytest.mark.parametrize("family", ["bhattacharyya", "ga"])
@pytest.mark.parametrize("db", [-50, -8, 0, 12, 50])
@pytest.mark.parametrize("dimension", [40, 8000, 16300])
def test_long_codes_stay_decreasing_at_extreme_design_points(family, db, dimension):
    code = parse_code(f"{family}:16384,{dimension},{db}")
    assert code.dimension == dimension
    assert code.is_decreasing


def test_gaussian_approximation_matches_its_integrals():
    def mean_tanh(m):
        density = stats.norm(m, np.sqrt(2 * m))
        span = density.mean() + density.std() * np.array([-9, 9])
        return integrate.quad(lambda x: np.tanh(x / 2) * density.pdf(x), *span)[0]

    worse = optimize.brentq(lambda m: mean_tanh(m) - mean_tanh(4) ** 2, 0.1, 4, xtol=1e-7)
    assert np.exp(log_mean_llrs(1, 0)) == pytest.approx([worse, 8], rel=1e-4)


def test_the_5g_sequence_is_nested_and_not_always_decreasing():
    assert parse_code("5g:1024,1024").dimension == 1024
    assert parse_code("5g:1024,4").information_set == (1019, 1021, 1022, 1023)
    assert parse_code("5g:64,32").order_violation[1] == 26


@pytest.mark.parametrize(
    "construct", [bec_code, bhattacharyya_code, bsc_code, density_evolution_code, gaussian_code]
)
def test_a_channel_is_given_by_any_kind_of_number_and_by_nothing_else(construct):
    for number in (Fraction(1, 4), Decimal("0.25"), np.array(0.25), np.float32(0.25)):
        code = construct(8, 4, number)
        assert code.information_set == (3, 5, 6, 7) and code.origin.endswith(":8,4,0.25")
    for other in ("0.25", None, [0.25], 0.25j, np.array([0.1, 0.2])):
        with pytest.raises(InputError, match="must be a number"):
            construct(8, 4, other)
    for far in (float("nan"), 51, 10**400):
        with pytest.raises(InputError, match="out of range"):
            construct(8, 4, far)


@pytest.mark.parametrize(
    ("name", "place"), [("de:256,{},1", {"esn0_db": 1}), ("bsc:256,{},0.05", {"bsc": 0.05})]
)
@pytest.mark.parametrize("dimension", [0, 3, 100, 128, 250, 256])
def test_density_evolution_takes_the_best_rows(name, place, dimension):
    code = parse_code(name.format(dimension))
    errors, flags = density_evolution(code, **place)[0].row_errors, code.information_flags
    assert code.dimension == dimension and code.is_decreasing
    assert errors[flags].max(initial=0) <= 1.01 * errors[~flags].min(initial=1) + 1e-25


@pytest.mark.parametrize(
    ("name", "cause"), [("de:131072,5,0", "65536"), ("bsc:8,4,0.5", "between")]
)
def test_density_evolution_past_its_limits_is_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        parse_code(name)
