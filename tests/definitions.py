"""The order and decreasing sets written straight from their definitions, for tests to compare."""

from functools import cache
from itertools import combinations, permutations


def indices(row, n):
    return tuple(i for i in range(n) if not row >> i & 1)


def below(f, g):
    """f ≼ g: place by place for one degree, and through a divisor of g otherwise."""
    if len(f) == len(g):
        return all(f[j] <= g[j] for j in range(len(f)))
    return any(below(f, divisor) for divisor in combinations(g, len(f)))


@cache
def decreasing_sets(n):
    """Every decreasing set of rows: a row may join once all rows below it have."""
    sets = [frozenset()]
    for g in reversed(range(2**n)):
        needed = {f for f in range(2**n) if f != g and below(indices(f, n), indices(g, n))}
        sets += [rows | {g} for rows in sets if needed <= rows]
    return sets


def stabilizing(rows, n):
    """The images of every π with π(I) = I."""
    monomials = {frozenset(indices(row, n)) for row in rows}
    return {
        pi
        for pi in permutations(range(n))
        if {frozenset(pi[i] for i in f) for f in monomials} == monomials
    }
