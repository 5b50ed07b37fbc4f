"""The partial order ≼ on all monomials at once: its Hasse diagram, up-sets and down-sets."""

from typing import TYPE_CHECKING

from ...support import whole_number
from . import rowsets
from .polynomials import Monomial, as_monomials

if TYPE_CHECKING:
    import networkx as nx

MAX_DIAGRAM_VARIABLES = 14


def hasse_diagram(n: int) -> "nx.DiGraph":
    """The graph of the order ≼ on all monomials in n variables.

    f ≼ g says that f is at least as reliable as g; ``Monomial`` defines it. There is an edge
    f → g where nothing lies strictly between the two, so f ≼ g just if a path leads from f to g.

    Parameters
    ----------
    n : the number of variables

    Returns
    -------
    A NetworkX ``DiGraph`` whose nodes are the 2^n monomials. Each has the attributes ``row``,
    ``degree`` and ``rank`` (its level in a drawing).

    Raises
    ------
    InputError : unless n is a whole number from 0 to 14

    Examples
    --------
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
    """Every monomial that is at least as reliable as one of the given ones.

    This is the smallest *decreasing* set that holds them: with each g, it has every f ≼ g.

    Parameters
    ----------
    monomials : any number of monomials in the same n variables, as separate arguments

    Returns
    -------
    The set of all f with f ≼ g for one of the given g.

    Raises
    ------
    InputError : if an argument is not a monomial, or two differ in n

    Examples
    --------
    >>> sorted(map(str, down_set(Monomial([0, 1], n=3))))
    ['1', 'x0', 'x0·x1', 'x1']
    """
    mask, n = _mask(monomials)
    return _monomials(rowsets.down_set(mask, n), n)


def up_set(*monomials: Monomial) -> frozenset[Monomial]:
    """Every monomial that is at most as reliable as one of the given ones.

    A decreasing code that freezes the given monomials must freeze all of these.

    Parameters
    ----------
    monomials : any number of monomials in the same n variables, as separate arguments

    Returns
    -------
    The set of all g with f ≼ g for one of the given f.

    Raises
    ------
    InputError : if an argument is not a monomial, or two differ in n

    Examples
    --------
    >>> sorted(map(str, up_set(Monomial([0, 2], n=3))))
    ['x0·x1·x2', 'x0·x2', 'x1·x2']
    """
    mask, n = _mask(monomials)
    return _monomials(rowsets.up_set(mask, n), n)


def _mask(monomials: tuple[Monomial, ...]) -> tuple[int, int]:
    given = as_monomials(monomials)
    return sum({f.row_mask for f in given}), given[0].n if given else 0


def _monomials(mask: int, n: int) -> frozenset[Monomial]:
    return frozenset(Monomial.from_row(row, n) for row in rowsets.rows_of(mask))
