from functools import reduce
from itertools import combinations, pairwise, permutations
from operator import mul

import pytest
from definitions import stabilizing
from hypothesis import given, strategies as st
from strategies import any_codes, decreasing_codes
from sympy.combinatorics import Permutation

from polaraut.algebra import (
    BLTA,
    InputError,
    Monomial,
    MonomialCode,
    are_interlocked,
    are_interval_disjoint,
    interval_disjoint_decomposition,
    interval_profile,
    parking_cycles,
    permutation_interval,
    stabilizer,
    stabilizes,
    transit_cycles,
)
from polaraut.algebra.stabilizing.cycles import cycle_text


def test_the_papers_example():
    pi = Permutation(1, 5, 2)(3, 7)(6, 10)(8, 9)
    assert interval_disjoint_decomposition(pi) == (pi,)
    assert permutation_interval(pi) == range(1, 11)
    assert [cycle_text(sigma) for sigma in transit_cycles(pi)] == ["(1,5,2)", "(3,7)", "(6,10)"]
    assert [cycle_text(sigma) for sigma in parking_cycles(pi)] == ["(8,9)"]
    assert are_interlocked(Permutation(6, 10), Permutation(8, 9))
    assert are_interval_disjoint(Permutation(1, 5, 2), Permutation(6, 10))
    assert not are_interlocked(Permutation(1, 5), Permutation(5, 7))
    assert not are_interval_disjoint(Permutation(1, 5), Permutation(5, 7))


@given(st.permutations(range(4)), st.permutations(range(4, 9)))
def test_the_decomposition_cuts_wherever_the_permutation_keeps_a_prefix(low, high):
    pi = Permutation(low + high)
    parts = interval_disjoint_decomposition(pi)
    assert reduce(mul, parts, Permutation(8)) == pi
    assert all(are_interval_disjoint(*pair) for pair in combinations(parts, 2))
    cuts = [k for k in range(10) if set(pi.array_form[:k]) == set(range(k))]
    assert interval_profile(pi) == tuple(b - a for a, b in pairwise(cuts))
    for rho in parts:
        chain, whole = transit_cycles(rho), permutation_interval(rho)
        assert (chain[0].min(), chain[-1].max()) == (whole[0], whole[-1])
        assert all(a.min() < b.min() < a.max() < b.max() for a, b in pairwise(chain))


graphs = st.sets(st.sampled_from(list(combinations(range(5), 2))), min_size=1).map(
    lambda edges: MonomialCode.from_monomials(Monomial(edge, 5) for edge in edges)
)


@given(any_codes(min_n=0, max_n=4) | graphs)
def test_the_stabilizer_of_any_set(code):
    expected = stabilizing(code.information_set, code.n)
    assert {tuple(pi.array_form) for pi in stabilizer(code).elements} == expected
    for pi in permutations(range(code.n)):
        assert stabilizes(pi, code) == (pi in expected)


def test_the_fano_plane_has_168_symmetries():
    lines = [Monomial([i, (i + 1) % 7, (i + 3) % 7], 7) for i in range(7)]
    assert stabilizer(lines).order() == 168


@given(decreasing_codes(max_n=8))
def test_a_decreasing_codes_stabilizer_is_its_variable_group(code):
    found, group = stabilizer(code), code.affine_group.variable_group
    assert found.is_subgroup(group) and found.order() == group.order()


@pytest.mark.parametrize("profile", [(), (1,), (1, 3), (2, 1, 1)])
def test_blta_on_positions(profile):
    group = BLTA(profile)
    assert group.position_group.order() == group.order
    assert Permutation(group.sample(1).permutation.tolist()) in group.position_group


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: transit_cycles([1, 1]), "not a permutation"),
        (lambda: transit_cycles(3), "not a permutation"),
        (lambda: transit_cycles("(1,2)"), "whole number"),
        (lambda: stabilizer(MonomialCode(2**17, 1)), "0 to 16"),
        (lambda: BLTA([11]).position_group, "0 to 10"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
