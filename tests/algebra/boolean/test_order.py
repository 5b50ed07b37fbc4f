from itertools import product

import networkx as nx
import pytest
from definitions import below

from polaraut.algebra import (
    InputError,
    Monomial,
    down_set,
    hasse_diagram,
    up_set,
)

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


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: hasse_diagram(20), "0 to 14"),
        (lambda: down_set(3), "from_row"),
        (lambda: up_set(Monomial([], 2), Monomial([], 3)), "cannot be mixed"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
