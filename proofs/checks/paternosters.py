"""The appendix's proof of Theorem 1: its traces and its bounds on their length."""

from collections.abc import Callable
from itertools import permutations

from sympy.combinatorics import Permutation

from ...algebra import (
    BLTA,
    Monomial,
    PaternosterTrace,
    down_set,
    interval_profile,
    paternoster,
    paternoster_bound,
)
from ...algebra.stabilizing import cycle_text
from .claims import Outcome, refuted
from .traces import replay


def traces(
    n: int,
    algorithm: Callable[[Permutation, Monomial], PaternosterTrace] = paternoster,
    bound: Callable[[Permutation, Monomial], int] = paternoster_bound,
) -> Outcome:
    """For each π and f, the trace replays, ends at f̂, and f̂ is within the bound on rounds."""
    monomials = [Monomial.from_row(row, n) for row in reversed(range(1 << n))]
    cases = 0
    for pi in map(Permutation, permutations(range(n))):
        blocks = BLTA(interval_profile(pi)).blocks
        for f in monomials:
            cases += 1
            trace, most = algorithm(pi, f), bound(pi, f)
            fault = replay(trace)
            if (trace.permutation, trace.start, trace.target) != (pi, f, _highest(f, blocks)):
                fault = f"the trace {trace} does not lead from f to {_highest(f, blocks)}"
            # A long trace alone would not refute the bound: a shorter one might exist.
            if not fault and trace.rounds > most and (least := fewest_rounds(pi, f)) > most:
                fault = f"{trace.target} takes at least {least} rounds, but the bound is {most}"
            if fault:
                text = f"for π = {cycle_text(pi)} and f = {f}, {fault}"
                return refuted(cases, text, permutation=pi, monomial=f)
    return Outcome(cases)


def fewest_rounds(pi: Permutation, f: Monomial) -> int:
    """The length of the shortest way to f̂, by breadth-first search.

    >>> fewest_rounds(Permutation(0, 2)(1, 3), Monomial([0], n=4))
    2
    """
    target = _highest(f, BLTA(interval_profile(pi)).blocks)
    reached = {f}
    for rounds in range(1 << f.n):
        if target in reached:
            return rounds
        reached |= {g.permute(pi) for g in down_set(*reached)}
    raise AssertionError(f"{target} is out of reach, against Theorem 1")


def _highest(f: Monomial, blocks: tuple[range, ...]) -> Monomial:
    """f̂: as many variables in each block as f has, at the block's top."""
    degrees = [sum(i in block for i in f.indices) for block in blocks]
    tops = (block[::-1][:d] for block, d in zip(blocks, degrees, strict=True))
    return Monomial((i for top in tops for i in top), f.n)
