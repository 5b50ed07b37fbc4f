"""The laws of the Boolean ring, its derivatives and substitutions, and of its maps."""

import math
import pickle
from itertools import product

import numpy as np
import pytest
import sympy
from hypothesis import given, strategies as st
from strategies import seeds
from sympy.combinatorics import Permutation

from polaraut.algebra import (
    BLTA,
    AffineMap,
    InputError,
    Monomial,
    Polynomial,
    Shear,
    down_set,
    variables,
)
from polaraut.algebra.boolean import rowsets

X = x0, x1, x2, x3 = variables(4)
POINTS = [point[::-1] for point in product((0, 1), repeat=4)]
masks = st.integers(0, 2**16 - 1)
monomials = st.integers(0, 15).map(lambda row: Monomial.from_row(row, 4))
functions = masks.map(lambda mask: Polynomial(4, mask)) | monomials
elements = functions | st.integers(0, 1)
indices = st.integers(0, 3)
maps = seeds.map(BLTA.ga(4).sample)


@given(functions, elements, elements)
def test_the_axioms_of_a_boolean_ring(u, v, w):
    assert (u + v) + w == u + (v + w) and u + v == v + u == u - v == v - u
    assert (u * v) * w == u * (v * w) and u * v == v * u
    assert u * (v + w) == u * v + u * w
    assert u + 0 == 1 * u == u * u == u**3 == -u == u
    assert u + u == 0 * u == 0 == Polynomial.zero(4) and u**0 == 1 == Polynomial.one(4)
    assert sum([u, v, w]) == u + v + w and math.prod([u, v, w]) == u * v * w


@given(functions, elements)
def test_equal_elements_are_one_key(u, v):
    same = u.evaluations.tolist() == (u * 0 + v).evaluations.tolist()
    assert (u == v) == (v == u) == same == (len({u, v}) == 1)
    assert {u: "found"}[u.polynomial] == {u.polynomial: "found"}[pickle.loads(pickle.dumps(u))]


def test_the_constants_are_the_integers_and_no_others():
    assert len({0, 1, x0 + x0, x0 + x0 + 1, Monomial([], 4), np.uint8(1) * x0, x0}) == 3
    assert x0 + x0 != 2 and x0 != "x0" and x0 != variables(3)[0]
    assert math.prod(X).indices == (0, 1, 2, 3)
    assert list(np.array([[1, 1], [0, 1]]) @ np.array([x0, x1])) == [x0 + x1, x1]


@given(functions, functions)
def test_evaluation_is_a_homomorphism(u, v):
    for j, point in enumerate(POINTS):
        by_terms = sum(all(point[i] for i in f.indices) for f in u.monomials) % 2
        assert u(point) == u(*point) == u(j) == by_terms
        assert ((u + v)(point), (u * v)(point)) == (u(j) ^ v(j), u(j) & v(j))
    assert u(POINTS).sum() == u.weight


@given(functions, functions, indices, indices)
def test_the_laws_of_derivatives(u, v, i, j):
    du, dv = u.derivative(i), v.derivative(X[i])
    assert du == u.restrict({i: 0}) + u.restrict({X[i]: 1}) == u.difference(1 << i)
    assert u == u.restrict({i: 0}) + X[i] * du
    assert (u * v).derivative(i) == du * v + u * dv + du * dv
    assert u.derivative(i, j) == u.derivative(j).derivative(i)
    assert u.derivative(i, j) == (0 if i == j else u.derivative(X[i] * X[j]))


@given(functions, st.sampled_from(POINTS))
def test_a_difference_lowers_the_degree(u, a):
    difference = u.difference(a)
    assert difference == u + u.substitute(AffineMap(np.eye(4), a))
    assert not difference or difference.degree < u.degree


@given(functions, functions, st.lists(functions, min_size=4, max_size=4))
def test_substitution_is_a_homomorphism(u, v, images):
    by_terms = sum(math.prod(images[i] for i in f.indices) * x0**0 for f in u.monomials)
    assert u.substitute(images) == u(*images) == by_terms
    assert (u * v + u).substitute(images) == u(*images) * v(*images) + u(*images)
    assert u.substitute({x0: x1, x1: x0}) == u.permute(Permutation(0, 1))


@given(functions, maps, maps, st.permutations(range(4)))
def test_maps_act_on_polynomials_from_the_right(u, f, g, pi):
    assert u.substitute(f @ g) == u.substitute(f).substitute(g)
    assert all(u.substitute(f)(point) == u(f(point)) for point in POINTS)
    assert u.permute(pi) == sum(term.permute(pi) for term in u.monomials)
    assert u.permute(pi) == u.substitute(AffineMap.from_variable_permutation(Permutation(pi)))


@given(maps, st.integers(-40, 40), st.integers(-40, 40))
def test_powers_and_orders_of_maps(f, a, b):
    assert f**a @ f**b == f ** (a + b) and f**-1 == f.inverse and f**2 == f @ f
    assert f.order == f.to_sympy().order()
    assert (
        AffineMap.from_permutation(f.permutation) == f == AffineMap.from_permutation(f.to_sympy())
    )
    assert [f(j) for j in range(16)] == f.permutation.tolist()
    assert np.array_equal(f(POINTS), np.array(POINTS)[f.permutation])


@given(functions, indices, monomials)
def test_a_shear_and_its_two_tables(u, i, m):
    shear = Shear(X[i], m / m.gcd(X[i]))
    image = u.substitute(shear)
    assert image == u + shear.monomial * u.derivative(i) and image.substitute(shear) == u
    assert np.array_equal(image.evaluations, u.evaluations[shear.permutation])
    assert np.array_equal(image.codeword, u.codeword[shear.on_codewords])


@given(monomials, monomials)
def test_the_arithmetic_of_monomials(f, g):
    assert f * g == f / f.gcd(g) * g and f.gcd(g).divides(f)
    assert (f <= g) == (g.complement <= f.complement) == (g >= f.polynomial)
    assert (f > 1) == bool(f.degree) and 1 in down_set(f, 1)
    assert f.orbit_size == len(BLTA.lta(4).orbit(f))


def test_other_things_that_people_type():
    u, shear = x0 * x1 + x1 * x2, Shear(x3, x0 * x1)
    assert x0 + sympy.Integer(1) == x0 + 1 and x0 * sympy.Symbol("x1") == x0.lcm(x1)
    assert sympy.expand(u) == u.to_sympy() and u / x1 == x0 + x2
    assert x0.permute({0: 1, 1: 0}) == x0.permute({1: 0, 0: 1}) == x1
    assert x3.substitute(shear.permutation) == x3.substitute(shear) and shear(3) == 11
    assert (
        (shear @ shear).tolist() == (AffineMap.identity(4) @ shear @ shear).tolist() == [*range(16)]
    )
    assert AffineMap.from_permutation(Shear(x1, x0))([1, 0, 0, 0]).tolist() == [1, 1, 0, 0]


@given(masks, masks)
def test_products_and_multipliers_of_sets_of_rows(a, b):
    first, second = rowsets.rows_of(a), rowsets.rows_of(b)
    assert set(rowsets.rows_of(rowsets.products(a, b, 4))) == {f & g for f in first for g in second}
    fitting = [m for m in range(16) if all(m & f in second for f in first[:2])]
    assert (
        list(rowsets.rows_of(rowsets.multipliers(sum(1 << f for f in first[:2]), b, 4))) == fitting
    )


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: x0**-1, "exponent -1"),
        (lambda: x0 / x1, "does not divide"),
        (lambda: x0([1, 0]), r"shape \(..., 4\)"),
        (lambda: x0(16), "position 16"),
        (lambda: x0.derivative(), "needs a variable"),
        (lambda: x0.derivative(x0 + x1), "not a monomial"),
        (lambda: x0.restrict({x0 * x1: 1}), "single variable"),
        (lambda: x0.restrict({0: 2}), "value 2"),
        (lambda: x0.substitute([x1]), "all 4 variables"),
        (lambda: x0.substitute({0: "x1"}), "not a polynomial"),
        (lambda: x0.substitute([0, 2, 1, 3]), "0 or 1"),
        (lambda: (x0 + x1) / x1, "every term"),
        (lambda: x0.permute({0, 1}), "no order"),
        (lambda: down_set(*BLTA.ga(2).sample(count=1)), "not a Monomial"),
        (lambda: x0 <= x0 + x1, "not a monomial"),
        (lambda: Shear(x0, x0 * x1), "not invertible"),
        (lambda: Shear(0, 1), "variables"),
        (lambda: AffineMap.from_permutation([1, 0, 2, 3, 4, 5, 6, 7]), "not affine"),
        (lambda: AffineMap.from_permutation([0, 1, 2]), "power of two"),
        (lambda: AffineMap.from_variable_permutation([0, 0]), "not a permutation"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
