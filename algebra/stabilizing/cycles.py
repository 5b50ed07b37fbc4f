"""Permutations π of the variables: their intervals, and the decomposition T(π).

Each function takes a SymPy ``Permutation`` or the list of images π(0), π(1), …, and returns SymPy
permutations. Mind that SymPy's ``p * q`` applies p first.
"""

from collections.abc import Sequence
from itertools import chain

from sympy.combinatorics import Permutation

from ..boolean import cycle_notation, images_of

PermutationLike = Permutation | Sequence[int]


def _permutation(pi: PermutationLike) -> Permutation:
    return pi if isinstance(pi, Permutation) else Permutation(list(images_of(pi)))


def permutation_interval(pi: PermutationLike) -> range:
    """Ω_π = [min(π), max(π)], from the least to the greatest index moved. The identity's is empty.

    >>> interval = permutation_interval(Permutation(1, 5, 2))
    >>> min(interval), max(interval)
    (1, 5)
    """
    moved = _permutation(pi).support()
    return range(min(moved), max(moved) + 1) if moved else range(0)


def are_interval_disjoint(first: PermutationLike, second: PermutationLike) -> bool:
    """Whether the two permutations' intervals have no index in common."""
    return set(permutation_interval(first)).isdisjoint(permutation_interval(second))


def are_interlocked(first: PermutationLike, second: PermutationLike) -> bool:
    """Whether the two intervals overlap although no index is moved by both.

    >>> are_interlocked(Permutation(1, 5, 2), Permutation(3, 7))
    True
    """
    shared = set(_permutation(first).support()) & set(_permutation(second).support())
    return not shared and not are_interval_disjoint(first, second)


def cycle_decomposition(pi: PermutationLike) -> tuple[Permutation, ...]:
    """C(π): the cycles of two or more indices, by ascending minimum."""
    pi = _permutation(pi)
    return tuple(Permutation([cycle], size=pi.size) for cycle in sorted(pi.cyclic_form))


def interval_disjoint_decomposition(pi: PermutationLike) -> tuple[Permutation, ...]:
    """T(π): the cycles of π with all interlocked ones merged, by ascending minimum.

    >>> [rho.cyclic_form for rho in interval_disjoint_decomposition(Permutation(0, 2)(1, 3)(4, 5))]
    [[[0, 2], [1, 3]], [[4, 5]]]
    """
    parts: list[Permutation] = []
    for sigma in cycle_decomposition(pi):
        if parts and are_interlocked(parts[-1], sigma):
            parts[-1] = Permutation(parts[-1].cyclic_form + sigma.cyclic_form, size=sigma.size)
        else:
            parts.append(sigma)
    return tuple(parts)


def parking_cycles(pi: PermutationLike) -> tuple[Permutation, ...]:
    """The cycles whose interval lies inside another cycle's.

    >>> [sigma.cyclic_form for sigma in parking_cycles(Permutation(1, 5, 2)(3, 7)(6, 10)(8, 9))]
    [[[8, 9]]]
    """
    spans = {sigma: set(permutation_interval(sigma)) for sigma in cycle_decomposition(pi)}
    return tuple(sigma for sigma in spans if any(spans[sigma] < span for span in spans.values()))


def transit_cycles(pi: PermutationLike) -> tuple[Permutation, ...]:
    """The other cycles. Within each interval of T(π), each overlaps the next, from end to end.

    >>> [sigma.cyclic_form for sigma in transit_cycles(Permutation(1, 5, 2)(3, 7)(6, 10)(8, 9))]
    [[[1, 5, 2]], [[3, 7]], [[6, 10]]]
    """
    parking = parking_cycles(pi)
    return tuple(sigma for sigma in cycle_decomposition(pi) if sigma not in parking)


def interval_profile(pi: PermutationLike) -> tuple[int, ...]:
    """The sizes of T(π)'s intervals from x_0 up, with a 1 for each variable outside them.

    Theorem 1 says that if π stabilises a decreasing set, every permutation of these blocks does.

    >>> interval_profile(Permutation(1, 3, size=6))
    (1, 3, 1, 1)
    """
    intervals = [permutation_interval(rho) for rho in interval_disjoint_decomposition(pi)]
    sizes = dict.fromkeys(set(images_of(pi)).difference(chain(*intervals)), 1)
    sizes |= {interval.start: len(interval) for interval in intervals}
    return tuple(size for _, size in sorted(sizes.items()))


def cycle_text(pi: PermutationLike) -> str:
    """π in cycle notation, without its fixed points.

    >>> cycle_text([2, 3, 0, 1, 4])
    '(0,2)(1,3)'
    """
    return cycle_notation(images_of(pi))
