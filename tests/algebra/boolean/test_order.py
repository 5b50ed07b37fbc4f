from itertools import product

import networkx as nx
import numpy as np
import pytest
from definitions import below
from hypothesis import given
from strategies import any_codes, decreasing_codes

from polaraut.algebra import (
    InputError,
    Monomial,
    MonomialCode,
    down_set,
    hasse_diagram,
    parse_code,
    up_set,
)
from polaraut.algebra.boolean import gf2

ALL = [Monomial.from_row(row, 5) for row in range(32)]


def test_comparison_and_the_diagram_are_the_definition():
    order = nx.DiGraph((f, g) for f, g in product(ALL, ALL) if below(f.indices, g.indices))
    for f, g in product(ALL, ALL):
        assert (f <= g) == (g >= f) == order.has_edge(f, g)
        assert (f < g) == (g > f) == (f <= g and f != g)
    order.remove_edges_from(list(nx.selfloop_edges(order)))
    diagram = hasse_diagram(5)
    assert set(diagram.edges) == set(nx.transitive_reduction(order).edges)
    assert {diagram.nodes[g]["rank"] - diagram.nodes[f]["rank"] for f, g in diagram.edges} == {1}


def test_meet_join_and_closures():
    for f, g in product(ALL, ALL):
        assert down_set(f.meet(g)) == {h for h in ALL if h <= f and h <= g}
        assert up_set(f.join(g)) == {h for h in ALL if h >= f and h >= g}
        assert down_set(f, g) == {h for h in ALL if h <= f or h <= g}
        assert f.divides(g) == (f * g == g)
    assert down_set() == up_set() == frozenset()


@given(any_codes())
def test_the_two_matrices_span_orthogonal_complements(code):
    g, h = code.generator_matrix, code.parity_check_matrix
    assert np.array_equal(g, code.encode(np.eye(code.dimension)))
    assert (gf2.rank(g), gf2.rank(h)) == (code.dimension, code.length - code.dimension)
    assert not (g @ h.T & 1).any()


def test_the_dual_is_given_exactly_when_it_is_a_monomial_code():
    for mask in range(256):
        code = MonomialCode(8, mask)
        rows = np.flatnonzero(gf2.polar_transform(code.parity_check_matrix).any(axis=0))
        if len(rows) == 8 - code.dimension:
            assert code.dual.information_set == tuple(rows)
        else:
            with pytest.raises(InputError, match="parity_check_matrix"):
                _ = code.dual


@given(decreasing_codes(5, 5), decreasing_codes(5, 5))
def test_sum_and_intersection(a, b):
    rank = gf2.rank(np.vstack([a.generator_matrix, b.generator_matrix]))
    assert ((a + b).dimension, (a & b).dimension) == (rank, a.dimension + b.dimension - rank)
    assert a & b <= a <= a + b
    assert (a <= b) == b.is_codeword(a.generator_matrix).all()
    assert (a + b).dual == a.dual & b.dual


def test_codes_as_monomials():
    code = parse_code("16:9,6")
    assert MonomialCode.from_monomials(code.monomials) == code
    assert r"I_{\min} = \{x_{0} x_{3}, x_{1} x_{2}\}" in code._repr_latex_()
    assert r"I = \{x_{0} x_{1}\}" in MonomialCode(4, 1)._repr_latex_()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: hasse_diagram(20), "0 to 14"),
        (lambda: down_set(3), "from_row"),
        (lambda: up_set(Monomial([], 2), Monomial([], 3)), "cannot be mixed"),
        (lambda: parse_code("8:3") + parse_code("16:3"), "length 8"),
        (lambda: parse_code("rm:10,20").generator_matrix, "over the limit"),
        (lambda: MonomialCode.from_monomials([]), "zero code"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
