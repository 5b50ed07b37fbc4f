"""Where things go in a diagram, for the Matplotlib pictures and the explorer alike."""

from collections import defaultdict
from functools import cache
from itertools import zip_longest
from typing import NamedTuple

from ...algebra import Monomial, MonomialCode, PaternosterTrace, hasse_diagram


class HasseLayout(NamedTuple):
    """The Hasse diagram, by rows."""

    places: dict[int, tuple[float, int]]
    """For each row, its offset from the middle of its level, and the level."""
    edges: tuple[tuple[int, int], ...]
    """The covering pairs, the more reliable row first."""
    width: int
    """The most monomials on one level."""
    levels: int


@cache
def hasse_layout(n: int) -> HasseLayout:
    """Each level centred, with the products of many low variables to the left of few high ones.

    >>> hasse_layout(3).places[4], hasse_layout(3).places[3]  # x0·x1 and x2
    ((-0.5, 3), (0.5, 3))
    """
    graph = hasse_diagram(n)
    levels: dict[int, list[Monomial]] = defaultdict(list)
    # Any convex weight sorts so; this one keeps edges short and crossings few.
    for f in sorted(graph, key=lambda f: sum((i + 1) ** 1.5 for i in f.indices)):
        levels[f.rank].append(f)
    places = {
        f.row: (k - (len(level) - 1) / 2, rank)
        for rank, level in sorted(levels.items())
        for k, f in enumerate(level)
    }
    edges = tuple((f.row, g.row) for f, g in graph.edges)
    return HasseLayout(places, edges, max(map(len, levels.values())), len(levels))


def row_roles(code: MonomialCode) -> list[str]:
    """Each row's role: generator, information, frozen, or missing (frozen against the order).

    >>> row_roles(MonomialCode.from_information_set(4, [1, 3]))
    ['frozen', 'information', 'missing', 'information']
    """
    roles = dict.fromkeys(code.decreasing_closure.information_set, "missing")
    roles |= dict.fromkeys(code.information_set, "information")
    roles |= dict.fromkeys(code.generators if code.is_decreasing else (), "generator")
    return [roles.get(row, "frozen") for row in range(code.length)]


def rider_floors(trace: PaternosterTrace) -> list[list[int]]:
    """For each variable of the start, its index after each step, for as long as it rides.

    >>> from polaraut.algebra import paternoster
    >>> rider_floors(paternoster([2, 3, 0, 1], Monomial([0], n=4)))
    [[0, 2, 1, 3]]
    """
    paths = [[i] for i in trace.start.indices]
    riding = paths
    for kind, result in trace.steps:
        before, after = {path[-1] for path in riding}, set(result.indices)
        if kind == "pi":
            moves = dict(enumerate(trace.permutation.array_form))
        else:  # those who can stay do, and the others keep their order from the top down
            leaving, arriving = (sorted(s, reverse=True) for s in (before - after, after - before))
            moves = dict(zip_longest(leaving, arriving))
        riding = [path for path in riding if moves.get(path[-1], path[-1]) is not None]
        for path in riding:
            path.append(moves.get(path[-1], path[-1]))
    return paths
