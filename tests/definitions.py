"""Words, the order and decreasing sets, straight from their definitions, for tests to compare."""

from functools import cache
from itertools import combinations, permutations, product

import numpy as np


def all_bits(count):
    """Every vector of that many bits, one in each row, from the zero vector up."""
    return np.array(list(product((0, 1), repeat=count)), np.uint8)


def all_words(code):
    return code.encode(all_bits(code.dimension))


def reversed_bits(row, n):
    return int(f"{row:0{n}b}"[::-1], 2)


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
