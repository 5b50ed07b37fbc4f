"""Theorem 1, its corollary and Algorithm 1.

Here and in the other checks, a keyword argument stands for one ingredient of the claim, so that a
false variant can be put in its place.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache, reduce
from itertools import chain, permutations, product
from math import factorial
from operator import and_

import networkx as nx
import numpy as np
from sympy.combinatorics import Permutation

from ...algebra import (
    BLTA,
    Monomial,
    MonomialCode,
    all_profiles,
    hasse_diagram,
    interval_profile,
    stabilizer_profile,
)
from ...algebra.groups import Profile
from ...algebra.stabilizing import cycle_text
from ...support import worker_count
from ..kernels import Indices, reached_swaps
from .census import Census, Family, Images, census, decreasing_family
from .claims import Outcome, refuted


def block_permutations(profile: Profile) -> Iterator[Images]:
    """P_s(n): every permutation that keeps each variable in its block."""
    for parts in product(*map(permutations, BLTA(profile).blocks)):
        yield tuple(chain(*parts))


def theorem_1(
    n: int,
    family: Family = decreasing_family,
    intervals: Callable[[Images], Profile] = interval_profile,
) -> Outcome:
    """Each code that π stabilises is stabilised by all permutations of T(π)'s intervals."""
    codes = census(n, family)
    stabilized, cases = codes.stabilized, len(codes.codes) * factorial(n)
    stabilized_by_all = {
        profile: reduce(and_, (stabilized[sigma] for sigma in block_permutations(profile)))
        for profile in all_profiles(n)
    }
    failing = {pi: stabilized[pi] & ~stabilized_by_all[intervals(pi)] for pi in stabilized}
    if not any(failing.values()):
        return Outcome(cases)
    least, pi = min((selection & -selection, pi) for pi, selection in failing.items() if selection)
    sigma = next(s for s in block_permutations(intervals(pi)) if not stabilized[s] & least)
    code = codes.first(least)
    text = f"{cycle_text(pi)} stabilises {_described(code)}, but {cycle_text(sigma)} does not"
    return refuted(cases, text, code=code, permutation=Permutation(pi), missing=Permutation(sigma))


def corollary(n: int, family: Family = decreasing_family) -> Outcome:
    """Each code's stabiliser is P_s(n) for some profile s."""
    codes = census(n, family)
    cases = len(codes.codes) * factorial(n)
    if others := codes.everyone ^ sum(_by_stabilizer(codes).values()):
        code = codes.first(others)
        text = (
            f"the stabiliser of {_described(code)} is not the group of any partition into intervals"
        )
        return refuted(cases, text, code=code)
    return Outcome(cases)


def algorithm_1(
    n: int,
    family: Family = decreasing_family,
    algorithm: Callable[[int, int], Profile] = stabilizer_profile,
) -> Outcome:
    """Each code's stabiliser is P_s(n) for the profile s that the algorithm gives."""
    codes = census(n, family)
    cases, truth = len(codes.codes) * factorial(n), _by_stabilizer(codes)
    answers = codes.grouped(lambda code: algorithm(code.row_mask, n))
    if wrong := sum(selection & ~truth.get(s, 0) for s, selection in answers.items()):
        code = codes.first(wrong)
        profile = algorithm(code.row_mask, n)
        text = f"the algorithm gives {profile} for {_described(code)}, which is not its stabiliser"
        return refuted(cases, text, code=code, profile=profile)
    return Outcome(cases)


def _by_stabilizer(codes: Census) -> dict[Profile, int]:
    """For each profile, the codes that its block permutations stabilise, and no others do."""
    selections = {}
    for profile in all_profiles(codes.n):
        inside, selection = set(block_permutations(profile)), codes.everyone
        for pi, stabilized in codes.stabilized.items():
            selection &= stabilized if pi in inside else codes.everyone ^ stabilized
        selections[profile] = selection
    return selections


def _described(code: MonomialCode) -> str:
    if code.is_decreasing:
        return code.name
    return "{" + ", ".join(map(str, reversed(code.monomials))) + "}"


@cache  # two claims rest on it
def theorem_1_at_once(n: int, order: Callable[[int], nx.DiGraph] = hasse_diagram) -> Outcome:
    """Each f reaches τ(f) by order edges and π edges, for each adjacent τ in T(π)'s intervals.

    What f reaches is the smallest decreasing π-stable set that has f, and every decreasing π-stable
    set is a union of such. So this is Theorem 1 for all codes, however many there are.
    """
    downwards = order(n).reverse()
    monomials = [Monomial.from_row(row, n) for row in range(1 << n)]
    # No edge raises the degree, so an edge that lowers it lies on no path from f to τ(f).
    edges = [[g.row for g in downwards[f] if g.degree == f.degree] for f in monomials]
    starts = np.cumsum([0, *map(len, edges)])
    targets = np.array(list(chain(*edges)), np.int64)

    def failures(prefix: Images) -> list[tuple[Images, int]]:
        rest = list(permutations(sorted(set(range(n)) - set(prefix))))
        images = np.hstack([np.tile(np.array(prefix, np.int64), (len(rest), 1)), rest])
        # π and its inverse have the same cycles, so the one that comes first stands for both.
        place_values = n ** np.arange(n)[::-1]
        images = images[images @ place_values <= np.argsort(images) @ place_values]
        missed = swaps_within_intervals(images) & ~reached_swaps(images, starts, targets)
        return [(tuple(images[k].tolist()), int(missed[k])) for k in np.flatnonzero(missed)[:1]]

    pool = ThreadPoolExecutor(worker_count(None))
    try:
        for pi, missed in chain.from_iterable(
            pool.map(failures, permutations(range(n), max(0, n - 7)))
        ):
            return _unreached(downwards, Permutation(pi), missed.bit_length() - 1)
    finally:
        pool.shutdown(cancel_futures=True)
    return Outcome(factorial(n))


def swaps_within_intervals(images: Indices) -> Indices:
    """For each π, the mask of the i with i and i + 1 in one interval of T(π).

    That is when some cycle spans the gap, so that π takes some index up to i beyond i.
    """
    places = np.arange(images.shape[1])
    return (np.maximum.accumulate(images, axis=1) > places) @ (1 << places)


def reach(downwards: nx.DiGraph, pi: Permutation, f: Monomial) -> set[Monomial]:
    """The smallest π-stable set around f that is closed under the edges."""
    graph = nx.compose(downwards, nx.DiGraph((g, g.permute(pi)) for g in downwards))
    return {f, *nx.descendants(graph, f)}


def _unreached(downwards: nx.DiGraph, pi: Permutation, i: int) -> Outcome:
    tau = Permutation(i, i + 1, size=pi.size)
    closures = ((f, reach(downwards, pi, f)) for f in downwards)
    f, closure = min(
        ((f, closure) for f, closure in closures if f.permute(tau) not in closure),
        key=lambda pair: len(pair[1]),
    )
    code = MonomialCode.from_monomials(closure)
    text = f"{cycle_text(pi)} stabilises {_described(code)}, which has {f} but not {f.permute(tau)}"
    return refuted(factorial(f.n), text, code=code, permutation=pi, missing=tau, monomial=f)
