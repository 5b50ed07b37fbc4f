"""Shear groups, against trying every shear on codewords and SymPy's Schreier–Sims."""

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from strategies import any_codes, decreasing_codes, seeds
from sympy.combinatorics import Permutation, PermutationGroup

from polaraut.algebra import InputError, Monomial, MonomialCode, Shear, parse_code, shear_group
from polaraut.algebra.groups.layers import IrregularLayer

sparse_codes = st.builds(
    lambda make, rows: make(16, rows),
    st.sampled_from([MonomialCode.from_information_set, MonomialCode.from_frozen_set]),
    st.sets(st.integers(0, 15), max_size=4),
)
codes = any_codes(min_n=0, max_n=4) | sparse_codes | decreasing_codes(max_n=5)


def all_shears(n):
    monomials = [Monomial.from_row(row, n) for row in range(1 << n)]
    return [Shear(i, m) for i in range(n) for m in monomials if i not in m.indices]


def by_sympy(tables, length):
    return PermutationGroup([Permutation(list(table)) for table in [range(length), *tables]])


@pytest.mark.slow
@settings(max_examples=100)
@given(codes, seeds)
def test_the_group_is_what_the_preserving_shears_generate(code, seed):
    group, shears = code.shear_group, all_shears(code.n)
    kept = [s for s in shears if all(f.substitute(s) in code for f in code.monomials)]
    assert list(group.shears) == kept == list(filter(code.is_preserved_by, shears))
    assert kept == [shear for shear in shears if shear in group]
    naive = by_sympy([shear.on_codewords.tolist() for shear in kept], code.length)
    assert group.order == naive.order() == by_sympy(group.generators.tolist(), code.length).order()
    rng = np.random.default_rng(seed)
    for table in group.sample(4, rng):
        assert Permutation(table.tolist()) in naive and table in group
        pair = rng.integers(code.length, size=2)
        table[pair] = table[pair[::-1]]
        assert (table in group) == (Permutation(table.tolist()) in naive)


@pytest.mark.parametrize(
    ("name", "order"),  # from GAP
    [
        ("64:31,34", 940089177754844599534340800512000000),
        ("128:27,56", 116372310683811840),
        ("256:31,57", 13852959863800961433600),
        ("bhattacharyya:256,128,1", 844424930131968),
        ("128:23,112", 1775700541440),
        ("256:31,99", 14091959496867840),
    ],
)
def test_known_orders(name, order):
    assert shear_group(name).order == order


@given(decreasing_codes(max_n=10))
def test_the_layers_of_a_decreasing_code_are_its_blocks(code):
    group = code.shear_group
    assert not any(isinstance(layer, IrregularLayer) for layer in group._layers)
    assert [layer.variables for layer in group._layers] == list(
        map(tuple, code.affine_group.blocks)
    )
    assert code.affine_group <= group == code.dual.shear_group
    assert all(map(code.is_preserved_by, group.sample(2, rng=1)))


def test_a_set_that_lacks_divisors_gets_a_chain():
    code = MonomialCode.from_frozen_set(64, [63])  # the words that are zero at the last position
    assert shear_group(code).order == np.prod(range(1, 64), dtype=object)
    assert isinstance(shear_group(code)._layers[0], IrregularLayer)


def test_an_order_of_any_size_prints():
    assert len(repr(shear_group("rm:0,11"))) > 5000
    with pytest.raises(InputError, match="0 to 16"):
        shear_group(parse_code("rm:1,17"))
