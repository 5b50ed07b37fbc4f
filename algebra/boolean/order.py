"""The partial order ≼ on all monomials at once: its Hasse diagram, up-sets and down-sets."""

from typing import TYPE_CHECKING

from ...support import whole_number
from . import rowsets
from .polynomials import Monomial, as_monomials

if TYPE_CHECKING:
    import networkx as nx

MAX_DIAGRAM_VARIABLES = 14


def hasse_diagram(n: int) -> "nx.DiGraph":
    """The DAG on all monomials with an edge f → g where g covers f, so that paths are ≼.

    Each node has the attributes ``row``, ``degree`` and ``rank`` (its level in a drawing).

    >>> for f, g in hasse_diagram(2).edges:
    ...     print(f, "≼", g)
    1 ≼ x0
    x0 ≼ x1
    x1 ≼ x0·x1
    """
    import networkx as nx

    n = whole_number(n, "for a Hasse diagram, n", 0, MAX_DIAGRAM_VARIABLES)
    monomials = [Monomial.from_row(row, n) for row in range(1 << n)]
    graph = nx.DiGraph(n=n, name=f"Hasse diagram of the monomials in {n} variables")
    for f in reversed(monomials):
        graph.add_node(f, row=f.row, degree=f.degree, rank=f.rank)
    for movable, distance in rowsets.order_steps(n):
        rows = rowsets.rows_of(movable)
        graph.add_edges_from((monomials[row + distance], monomials[row]) for row in rows)
    return graph


def down_set(*monomials: Monomial) -> frozenset[Monomial]:
    """Every f with f ≼ g for one of the given g.

    >>> sorted(map(str, down_set(Monomial([0, 1], n=3))))
    ['1', 'x0', 'x0·x1', 'x1']
    """
    mask, n = _mask(monomials)
    return _monomials(rowsets.down_set(mask, n), n)


def up_set(*monomials: Monomial) -> frozenset[Monomial]:
    """Every g with f ≼ g for one of the given f.

    >>> sorted(map(str, up_set(Monomial([0, 2], n=3))))
    ['x0·x1·x2', 'x0·x2', 'x1·x2']
    """
    mask, n = _mask(monomials)
    return _monomials(rowsets.complements(rowsets.down_set(rowsets.complements(mask, n), n), n), n)


def _mask(monomials: tuple[Monomial, ...]) -> tuple[int, int]:
    given = as_monomials(monomials)
    return sum({f.row_mask for f in given}), given[0].n if given else 0


def _monomials(mask: int, n: int) -> frozenset[Monomial]:
    return frozenset(Monomial.from_row(row, n) for row in rowsets.rows_of(mask))
