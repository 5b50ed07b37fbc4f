from itertools import product

import numpy as np
import pytest
import sympy
from hypothesis import given, strategies as st
from strategies import any_codes, decreasing_codes, seeds

from polaraut.algebra import BLTA, AffineMap, InputError, Monomial, Polynomial, variables

X = sympy.symbols("x:5")
polynomials = st.integers(0, 2**16 - 1).map(lambda mask: Polynomial(4, mask))


def values_of(expression, n):
    points = [point[::-1] for point in product((0, 1), repeat=n)]
    return [expression.xreplace(dict(zip(X, point, strict=False))) % 2 for point in points]


def test_a_row_is_the_monomial_of_its_zero_bits():
    f = Monomial.from_row(224, 8)
    assert (f.indices, f.degree, str(f)) == ((0, 1, 2, 3, 4), 5, "x0·x1·x2·x3·x4")
    for row in range(16):
        g = Monomial.from_row(row, 4)
        assert g.row == row
        assert Monomial.from_sympy(g.to_sympy(), 4) == g
        assert g.evaluations.tolist() == [int(j | row == 15) for j in range(16)]


@given(polynomials)
def test_conversions_agree_with_sympy_and_go_both_ways(u):
    assert u.evaluations.tolist() == values_of(u.to_sympy(), 4)
    assert Polynomial.from_evaluations(u.evaluations) == u == Polynomial.from_codeword(u.codeword)
    assert Polynomial.from_rows(u.rows, 4) == u == Polynomial.from_sympy(u.to_sympy(), 4)
    assert Polynomial.from_sympy(sympy.Poly(u.to_sympy(), *X, modulus=2), 4) == u
    assert u.degree == max((f.degree for f in u.monomials), default=None)


@given(polynomials, polynomials)
def test_arithmetic_is_that_of_the_terms(u, v):
    assert u * v == sum((f * g for f in u.monomials for g in v.monomials), Polynomial(4, 0))
    assert (u + v).evaluations.tolist() == (u.evaluations ^ v.evaluations).tolist()
    assert u * (1 + u) == u + u == 2 * u and not u + u


@given(polynomials, seeds)
def test_substitution_is_sympys(u, seed):
    mapping = BLTA.ga(4).sample(seed)
    forms = sympy.Matrix(mapping.matrix) * sympy.Matrix(X[:4]) + sympy.Matrix(mapping.translation)
    substituted = u.to_sympy().xreplace(dict(zip(X, forms, strict=False)))
    assert u.substitute(mapping) == Polynomial.from_sympy(substituted, 4)


@given(decreasing_codes(max_n=4), seeds)
def test_a_map_preserves_a_code_when_no_term_leaves_it(code, seed):
    for mapping in (BLTA.ga(code.n).sample(seed), code.affine_group.sample(seed)):
        leaves = any(f.substitute(mapping).outside(code) for f in code.monomials)
        assert leaves != code.is_preserved_by(mapping)


@given(any_codes())
def test_the_codeword_is_the_encoders(code):
    word = Polynomial(code.n, code.row_mask).codeword
    assert np.array_equal(word, code.encode(np.ones(code.dimension)))


def test_display():
    x0, x1, x2 = variables(3)
    u = x0 * x2 + x1 + 1
    assert (str(u), u._repr_latex_()) == ("x0·x2 + x1 + 1", "$x_{0} x_{2} + x_{1} + 1$")
    assert (repr(x0 * x2), x1._repr_latex_()) == ("Monomial([0, 2], n=3)", "$x_{1}$")
    assert str(u + u) == "0"
    assert "(1024 terms)" in repr(Polynomial(10, 2**1024 - 1))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Monomial([3], 3), "variable 3"),
        (lambda: Monomial(5, 3), "from_row"),
        (lambda: Monomial.from_row(8, 3), "row 8"),
        (lambda: Monomial([0], 2) <= Monomial([0], 3), "2 variables"),
        (lambda: Monomial([0], 2) + Monomial([0], 3), "2 and 3"),
        (lambda: Monomial([0], 2).permute([2, 1, 0]), "moves x2"),
        (lambda: Monomial.from_sympy(X[0] + 1, 2), "not one term"),
        (lambda: Polynomial(2, 16), "row 4"),
        (lambda: Polynomial.from_evaluations([0, 1, 1]), "power of two"),
        (lambda: Polynomial.from_evaluations([[0, 1]]), "flat"),
        (lambda: Polynomial.from_sympy("x0 + 1", 2), "SymPy expression"),
        (lambda: Polynomial.from_sympy(X[0] / 2, 2), "1/2"),
        (lambda: Polynomial.from_sympy(1 / X[0], 2), "1/x0"),
        (lambda: Polynomial.from_sympy(X[2], 2), "x2 is not"),
        (lambda: Polynomial(2, 1).substitute(AffineMap.identity(3)), "2 variables"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
