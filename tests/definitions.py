"""Words, the order and decreasing sets, straight from their definitions, for tests to compare."""

from functools import cache
from itertools import combinations, permutations, product

import numpy as np
from scipy.linalg import block_diag

from polaraut.algebra import CRCAidedCode, NRCode, RateMatchedCode, SystematicCode
from polaraut.algebra.boolean import gf2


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


def without_crcs(code):
    """A generator matrix of all words that a code would have if its check bits were free."""
    if isinstance(code, CRCAidedCode | SystematicCode):
        return without_crcs(code.mother)
    if isinstance(code, RateMatchedCode):
        return without_crcs(code.subcode)[:, code.sent]
    if isinstance(code, NRCode):
        blocks = block_diag(*map(without_crcs, code.segments))
        return np.pad(blocks, [(0, 0), (0, code.length - blocks.shape[1])])
    return code.generator_matrix


def is_outside(code, changes):
    """Whether each change makes a codeword into a word that is none even with any CRC ignored."""
    checks, _ = gf2.null_space(without_crcs(code).astype(np.uint8))
    return gf2.product(changes, checks.T).any(axis=1)
