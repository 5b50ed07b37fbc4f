from collections import Counter
from itertools import permutations, product
from math import factorial

import numpy as np
import pytest
from hypothesis import given, strategies as st
from scipy import stats
from strategies import decreasing_codes, seeds

from polaraut.algebra import (
    BLTA,
    AffineMap,
    InputError,
    PositionGroup,
    ShearGroup,
    all_profiles,
    order_formula,
)

PROFILES = [(1,), (2,), (1, 1), (3,), (2, 1), (1, 2), (1, 1, 1)]


def all_maps(n):
    for bits in product((0, 1), repeat=n * n):
        matrix = np.reshape(bits, (n, n))
        if round(np.linalg.det(matrix)) % 2:
            yield from (AffineMap(matrix, b) for b in product((0, 1), repeat=n))


@given(st.integers(1, 6), seeds)
def test_maps_compose_and_invert_as_their_permutations_do(n, seed):
    rng = np.random.default_rng(seed)
    f, g = BLTA.ga(n).sample(rng), BLTA.ga(n).sample(rng)
    points = np.arange(2**n)[:, None] >> np.arange(n) & 1
    assert np.array_equal(points[f.permutation], (points @ f.matrix.T + f.translation) % 2)
    assert np.array_equal((f @ g).permutation, f.permutation[g.permutation])
    assert np.array_equal(f.inverse.permutation, np.argsort(f.permutation))


@pytest.mark.parametrize("profile", PROFILES)
def test_order_membership_and_generators_agree(profile):
    group = BLTA(profile)
    generators = group.generators
    reached = frontier = {AffineMap.identity(group.n)}
    while frontier := {f @ g for f in frontier for g in generators} - reached:
        reached = reached | frontier
    assert reached == {mapping for mapping in all_maps(group.n) if mapping in group}
    assert len(reached) == group.order


def test_membership_of_tables_and_matrices():
    group = BLTA([2, 1])
    for mapping in all_maps(3):
        forms = mapping.permutation, mapping.permutation.tolist(), mapping.matrix
        assert [form in group for form in forms] == [mapping in group] * 3
    others = [1, 0, 2, 3, 4, 5, 6, 7], range(4), np.zeros((3, 3)), "identity", None
    assert not any(other in group for other in others)


def test_the_sampler_is_uniform():
    group, rng = BLTA([2, 1]), np.random.default_rng(0)
    counts = Counter(group.sample(rng) for _ in range(30 * group.order))
    assert len(counts) == group.order
    assert stats.chisquare(list(counts.values())).pvalue > 1e-3


@given(decreasing_codes(max_n=4))
def test_the_profile_holds_exactly_the_variable_permutations_that_preserve_the_code(code):
    for images in permutations(range(code.n)):
        mapping = AffineMap.from_variable_permutation(images)
        assert (mapping in code.affine_group) == code.is_preserved_by(mapping)


def test_subgroups():
    assert BLTA.lta(4) <= BLTA([1, 3]) <= BLTA.ga(4)
    assert not BLTA([2, 2]) <= BLTA([1, 3])


def test_a_shear_group_takes_numpys_integers():
    repetition = ShearGroup(np.int64(7), 1 << 127)
    assert repetition.order == factorial(128)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: AffineMap([[1, 1], [1, 1]]), "singular"),
        (lambda: AffineMap([[1, 0]]), "square"),
        (lambda: AffineMap([[1]], [0, 1]), "shape"),
        (lambda: AffineMap.identity(2) @ AffineMap.identity(3), "compose"),
        (lambda: BLTA([2, 0]), "block size 0"),
        (lambda: BLTA([20, 1]), "variables 21"),
        (lambda: BLTA.ga(None), "n must be a whole number"),
        (lambda: all_profiles(-1), "n -1 is out of range"),
        (lambda: all_profiles(2.5), "n must be a whole number"),
        (lambda: order_formula(3), "list of block sizes"),
        (lambda: PositionGroup([[0, 1], [0]], 1), "one length"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
