"""The constructions at lengths that are no power of two."""

import numpy as np
import pytest
from hypothesis import given, strategies as st

from polaraut.algebra import parse_code
from polaraut.algebra.codes import Pattern


@pytest.mark.parametrize(
    "family",
    ["bec:{},0.4", "bhattacharyya:{},1", "ga:{},1", "de:{},1", "bsc:{},0.05", "pw:{}", "5g:{}"],
)
def test_every_construction_at_any_length(family):
    for length, dimension in [(3, 2), (17, 0), (17, 7), (24, 6), (24, 16), (31, 31), (100, 50)]:
        code = parse_code(family.format(f"{length},{dimension}"))
        assert (code.length, code.dimension) == (length, dimension)
        assert ("+shorten" if 16 * dimension > 7 * length else "+puncture") in code.name
        assert parse_code(code.name) == code and code.label.startswith(family.partition(":")[0])


@given(st.integers(3, 63).filter(lambda n: n & n - 1), st.booleans())
def test_two_kinds_of_channel_evolve_as_all_positions_do(length, shortens):
    pattern = Pattern(1 << length.bit_length(), length, shortens)
    erasures = np.full((1, pattern.mother_length), 0.3)
    erasures[:, pattern.left_out] = 0 if shortens else 1
    while erasures.shape[1] > 1:
        a, b = np.split(erasures, 2, axis=1)
        erasures = np.stack([a + b - a * b, a * b], axis=1).reshape(-1, a.shape[1])
    found = pattern.evolve(0.3, 1, 0, lambda a, b: a + b - a * b, np.multiply)
    assert found == pytest.approx(erasures.ravel())
    code = parse_code(f"bec:{length},{(dimension := length * (2 + 3 * shortens) // 6)},0.3")
    usable = np.delete(found, pattern.left_out)
    if pattern == Pattern.for_size(length, dimension):
        assert found[code.subcode.information_flags].sum() == pytest.approx(
            np.sort(usable)[:dimension].sum()
        )


def test_density_evolution_and_its_gaussian_approximation_agree_at_other_lengths():
    for size in ("200,60,0", "200,120,1"):
        assert parse_code(f"de:{size}") == parse_code(f"ga:{size}")


@pytest.mark.parametrize("family", ["pw", "5g"])
@pytest.mark.parametrize("size", ["33,14", "130,56", "150,60", "300,60"])
def test_a_fixed_ranking_avoids_the_rows_that_puncturing_ruins(family, size):
    own, designed = (
        parse_code(name).generator_matrix.sum(axis=1).min()
        for name in (f"{family}:{size}", f"ga:{size},0")
    )
    assert own > designed / 2
