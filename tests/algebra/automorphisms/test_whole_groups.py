"""Whole groups, against trying every permutation and every affine map."""

from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import permutations, product
from math import factorial

import numpy as np
import pytest
from hypothesis import given
from scipy import stats
from strategies import any_codes, decreasing_codes
from sympy.combinatorics import Permutation, PermutationGroup

from polaraut.algebra import (
    InputError,
    MonomialCode,
    TooLargeError,
    affine_automorphisms,
    full_group,
    parse_code,
)
from polaraut.algebra.automorphisms import invariant_words, whole_groups
from polaraut.algebra.automorphisms.whole_groups import elementary_group


@cache
def all_tables(length):
    return np.array(list(permutations(range(length))))


@cache
def affine_tables(n):
    """The table of every x ↦ A·x + b that is a bijection."""
    choices = np.array(list(product(range(1 << n), repeat=n + 1)), np.uint8)
    tables = choices[:, :1]
    for column in choices.T[1:]:
        tables = np.hstack([tables, tables ^ column[:, None]])
    return tables[(tables[:, 1:] != tables[:, :1]).all(axis=1)]


def preserving(code, tables):
    for row in code.encode(np.eye(code.dimension, dtype=int)):
        tables = tables[code.is_codeword(row[tables])]
    return tables


def generated_order(group):
    return PermutationGroup([Permutation(table) for table in group.generators.tolist()]).order()


@given(any_codes(max_n=3))
def test_the_whole_group_is_every_permutation_that_preserves_the_code(code):
    group = full_group(code)
    assert group.order == len(preserving(code, all_tables(code.length))) == generated_order(group)
    assert all(map(code.is_preserved_by, group.generators))


@given(any_codes(min_n=3, max_n=4))
def test_the_affine_maps_of_any_set(code):
    expected = {table.tobytes() for table in preserving(code, affine_tables(code.n))}
    group, part = affine_automorphisms(code), elementary_group(code)
    assert group.complete and group.order == len(expected)
    assert not part.complete and group.order % part.order == 0
    for tables in (group.generators, group.sample(5, 1), part.generators):
        assert {table.tobytes() for table in tables.astype(np.uint8)} <= expected


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("8:4", 384),
        ("16:6", 3612672),
        ("32:13,19,20", 32614907904),
        ("rm:2,5", 319979520),
        ("rm:0,6", factorial(64)),
        ("1:", 1),
    ],
)
def test_known_orders(name, order):
    assert full_group(parse_code(name)).order == order


@given(any_codes(min_n=4, max_n=4))
def test_words_that_do_not_span_give_the_whole_group_or_a_refusal(code):
    order = full_group(code).order
    with pytest.MonkeyPatch.context() as patch, suppress(TooLargeError):
        patch.setattr(invariant_words, "MAX_ONES", 24)
        assert full_group(code).order == order


def test_a_code_whose_light_words_span_neither_it_nor_its_dual():
    code = parse_code("5g:128,80")
    assert len(whole_groups._families(code)) == 2
    assert all(map(code.is_preserved_by, full_group(code).sample(4, 1)))


def test_how_many_short_decreasing_codes_have_non_affine_automorphisms():
    found = {MonomialCode(16, 0)}
    for row in range(16):
        found |= {MonomialCode.from_generators(16, {*code.generators, row}) for code in found}
    ratios = [divmod(full_group(code).order, code.affine_group.order) for code in found]
    assert not any(remainder for _, remainder in ratios)
    assert (sum(ratio > 1 for ratio, _ in ratios), len(found)) == (25, 27)


@given(decreasing_codes(max_n=5))
def test_the_graph_with_hyperplanes_gives_blta(code):
    group = whole_groups._graph_group(code, [whole_groups._hyperplanes(code.n)])
    assert group.order == code.affine_group.order


def test_samples_and_pairs_of_samples_are_uniform():
    group = full_group(parse_code("8:4"))
    tables = group.sample(8000, 1)
    counts = Counter(map(bytes, tables))
    assert len(counts) == group.order
    assert stats.chisquare(list(counts.values())).pvalue > 0.001
    pairs = np.bincount(8 * tables[::2, 0] + tables[1::2, 0], minlength=64)
    assert stats.chisquare(pairs).pvalue > 0.001
    assert (group.sample(3, 1) == tables[:3]).all()


def test_the_first_sample_has_forgotten_the_generators():
    group = full_group(parse_code("rm:0,5"))  # all permutations, from neighbouring swaps
    firsts = np.vstack([group.sample(1, seed) for seed in range(60)])
    distances = abs(firsts - np.arange(32))
    assert distances.mean() == pytest.approx((32**2 - 1) / (3 * 32), rel=0.05)


def test_limits_are_stated():
    with pytest.raises(InputError, match="1024"):
        full_group(parse_code("rm:1,11"))
    with pytest.raises(InputError, match="past the limit"):
        full_group(parse_code("5g:256,100"))


def test_without_igraph(monkeypatch):
    monkeypatch.setattr(whole_groups, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"needs igraph.*\[graphs\]"):
        full_group(parse_code("8:4"))
    assert not affine_automorphisms(parse_code("5g:64,32")).complete
