"""The fast parts of the checks agree with their readable twins."""

from itertools import permutations

import numpy as np
import pytest
from definitions import all_words, decreasing_sets, stabilizing
from hypothesis import given, strategies as st
from strategies import any_codes, seeds
from sympy.combinatorics import Permutation

from polaraut.algebra import (
    BLTA,
    Monomial,
    all_profiles,
    factorize,
    hasse_diagram,
    interval_profile,
)
from polaraut.algebra.boolean.rowsets import complements
from polaraut.proofs import monomial_family
from polaraut.proofs.checks.census import census, decreasing_family
from polaraut.proofs.checks.codes import lightest_words
from polaraut.proofs.checks.linear_group import invertible_batches, pack, unpack
from polaraut.proofs.checks.stabilizers import reach, swaps_within_intervals
from polaraut.proofs.kernels.matrices import factors, products, tally_automorphisms
from polaraut.proofs.kernels.reachability import reached_swaps
from polaraut.proofs.kernels.row_sweep import count_by_rows


@given(st.permutations(range(4)), seeds)
def test_the_graph_search_is_networkxs(pi, seed):
    rng, graph = np.random.default_rng(seed), hasse_diagram(4).reverse()
    graph.remove_edges_from([edge for edge in graph.edges if rng.random() < 0.1])
    monomials = [Monomial.from_row(row, 4) for row in range(16)]
    starts = np.cumsum([0, *(len(graph[f]) for f in monomials)])
    targets = np.array([g.row for f in monomials for g in graph[f]], np.int64)
    [mask] = reached_swaps(np.array([pi]), starts, targets)
    closures = {f: reach(graph, Permutation(pi), f) for f in monomials}
    for i in range(3):
        swap = Permutation(i, i + 1)
        assert mask >> i & 1 == all(f.permute(swap) in closures[f] for f in monomials)


def test_the_swaps_within_intervals_are_those_of_the_decomposition():
    everything = list(permutations(range(6)))
    for pi, mask in zip(everything, swaps_within_intervals(np.array(everything)), strict=True):
        assert mask == sum(1 << i for b in BLTA(interval_profile(pi)).blocks for i in b[:-1])


@pytest.mark.parametrize(("n", "family"), [(3, monomial_family), (5, decreasing_family)])
def test_the_census_tests_each_code_as_if_alone(n, family):
    codes, mapping = census(n, family), BLTA([1, n - 1]).sample(3)
    preserved = codes.preserved_by(mapping)
    for c, code in enumerate(codes.codes):
        found = {pi for pi, selection in codes.stabilized.items() if selection >> c & 1}
        assert found == stabilizing(code.information_set, n)
        assert preserved >> c & 1 == code.is_preserved_by(mapping)


def test_the_invertible_matrices_are_those_of_odd_determinant():
    matrices = (np.arange(2**16)[:, None] >> np.arange(16) & 1).reshape(-1, 4, 4)
    odd = np.flatnonzero(np.linalg.det(matrices).round() % 2)
    assert np.array_equal(np.concatenate(invertible_batches(4)), odd)


@given(st.sampled_from([*all_profiles(3), *all_profiles(5)]), seeds)
def test_packed_factors_are_the_readable_ones(profile, seed):
    group = BLTA(profile)
    a, b = group.sample(seed), group.sample(seed + 1)
    packed_a, packed_b = (np.array([pack(mapping.matrix)]) for mapping in (a, b))
    expected = [pack(factor.matrix) for factor in factorize(a, group)]
    assert factors(packed_a, expected[2], group.n)[:, 0].tolist() == expected
    assert products(packed_a, packed_b, group.n)[0] == pack((a @ b).matrix)


@given(st.sampled_from(list(all_profiles(5))), seeds)
def test_the_tally_is_the_test_on_codewords(profile, seed):
    codes, matrix = census(5, decreasing_family).codes, pack(BLTA(profile).sample(seed).matrix)
    masks = np.array([complements(code.row_mask, 5) for code in codes])
    counts, strays = tally_automorphisms(np.array([matrix]), masks, np.zeros_like(masks), 5)
    mapping = unpack(matrix, 5)
    assert counts.tolist() == [code.is_preserved_by(mapping) for code in codes]
    assert np.array_equal(strays, counts * matrix)


@given(any_codes(max_n=4).filter(lambda code: 0 < code.dimension <= 12))
def test_lightest_words_are_those_among_all_codewords(code):
    weights = all_words(code)[1:].sum(axis=1)
    assert lightest_words(code) == (weights.min(), (weights == weights.min()).sum())


def test_the_row_sweep():
    assert [count_by_rows(n) for n in range(7)] == [len(decreasing_sets(n)) for n in range(7)]
    assert count_by_rows(9) == 284432730176  # OEIS A132183; the first n whose window slides
