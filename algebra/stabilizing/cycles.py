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
    """The indices from the least to the greatest that a permutation π moves.

    Parameters
    ----------
    pi : a SymPy permutation, or the images π(0), π(1), …

    Returns
    -------
    A ``range`` that holds both ends. For the identity it is empty.

    Raises
    ------
    InputError : if ``pi`` is not a permutation

    Examples
    --------
    >>> interval = permutation_interval(Permutation(1, 5, 2))
    >>> min(interval), max(interval)
    (1, 5)
    """
    moved = _permutation(pi).support()
    return range(min(moved), max(moved) + 1) if moved else range(0)


def are_interval_disjoint(first: PermutationLike, second: PermutationLike) -> bool:
    """Whether all indices that one permutation moves lie below all that the other moves.

    This says that their intervals, as ``permutation_interval`` gives them, have no common index.

    Parameters
    ----------
    first, second : SymPy permutations, or lists of the images of 0, 1, …

    Returns
    -------
    True if the intervals are disjoint, as they always are when one is the identity's.

    Raises
    ------
    InputError : if an argument is not a permutation

    Examples
    --------
    >>> are_interval_disjoint(Permutation(0, 1), Permutation(2, 3))
    True
    >>> are_interval_disjoint(Permutation(0, 2), Permutation(1, 3))
    False
    """
    return set(permutation_interval(first)).isdisjoint(permutation_interval(second))


def are_interlocked(first: PermutationLike, second: PermutationLike) -> bool:
    """Whether the intervals of two permutations overlap although no index is moved by both.

    A permutation's *interval* runs from the least to the greatest index that it moves.

    Parameters
    ----------
    first, second : SymPy permutations, or lists of the images of 0, 1, …

    Returns
    -------
    True if both conditions hold. One interval may lie wholly inside the other.

    Raises
    ------
    InputError : if an argument is not a permutation

    Examples
    --------
    >>> are_interlocked(Permutation(1, 5, 2), Permutation(3, 7))
    True
    >>> are_interlocked(Permutation(1, 5, 2), Permutation(5, 7))  # both move 5
    False
    """
    shared = set(_permutation(first).support()) & set(_permutation(second).support())
    return not shared and not are_interval_disjoint(first, second)


def cycle_decomposition(pi: PermutationLike) -> tuple[Permutation, ...]:
    """C(π), the disjoint cycles whose product is π, without its fixed points.

    Parameters
    ----------
    pi : a SymPy permutation, or the images π(0), π(1), …

    Returns
    -------
    One SymPy permutation of π's size for each cycle, in the order of their least indices.

    Raises
    ------
    InputError : if ``pi`` is not a permutation

    Examples
    --------
    >>> [sigma.cyclic_form for sigma in cycle_decomposition([2, 3, 0, 1, 4])]
    [[[0, 2]], [[1, 3]]]
    """
    pi = _permutation(pi)
    return tuple(Permutation([cycle], size=pi.size) for cycle in sorted(pi.cyclic_form))


def interval_disjoint_decomposition(pi: PermutationLike) -> tuple[Permutation, ...]:
    """T(π), the finest way to write π as a product of permutations with disjoint intervals.

    A permutation's *interval* runs from the least to the greatest index that it moves. Cycles of
    π whose intervals overlap are merged into one factor, until no two factors overlap.

    Parameters
    ----------
    pi : a SymPy permutation, or the images π(0), π(1), …

    Returns
    -------
    The factors as SymPy permutations, from the lowest interval up. The identity has none.

    Raises
    ------
    InputError : if ``pi`` is not a permutation

    Examples
    --------
    >>> pi = Permutation([[0, 2], [1, 3], [4, 5]])
    >>> [rho.cyclic_form for rho in interval_disjoint_decomposition(pi)]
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
    """The cycles of π whose interval lies inside that of another of its cycles.

    A cycle's *interval* runs from its least to its greatest index. The other cycles are the
    ``transit_cycles``.

    Parameters
    ----------
    pi : a SymPy permutation, or the images π(0), π(1), …

    Returns
    -------
    The cycles as SymPy permutations, in the order of their least indices.

    Raises
    ------
    InputError : if ``pi`` is not a permutation

    Examples
    --------
    >>> pi = Permutation([[1, 5, 2], [3, 7], [6, 10], [8, 9]])
    >>> [sigma.cyclic_form for sigma in parking_cycles(pi)]
    [[[8, 9]]]
    """
    spans = {sigma: set(permutation_interval(sigma)) for sigma in cycle_decomposition(pi)}
    return tuple(sigma for sigma in spans if any(spans[sigma] < span for span in spans.values()))


def transit_cycles(pi: PermutationLike) -> tuple[Permutation, ...]:
    """The cycles of π whose interval lies inside that of no other of its cycles.

    A cycle's *interval* runs from its least to its greatest index. Within each factor of
    ``interval_disjoint_decomposition``, each of these cycles overlaps the next, from end to end.

    Parameters
    ----------
    pi : a SymPy permutation, or the images π(0), π(1), …

    Returns
    -------
    The cycles as SymPy permutations, in the order of their least indices.

    Raises
    ------
    InputError : if ``pi`` is not a permutation

    Examples
    --------
    >>> pi = Permutation([[1, 5, 2], [3, 7], [6, 10], [8, 9]])
    >>> [sigma.cyclic_form for sigma in transit_cycles(pi)]
    [[[1, 5, 2]], [[3, 7]], [[6, 10]]]
    """
    parking = parking_cycles(pi)
    return tuple(sigma for sigma in cycle_decomposition(pi) if sigma not in parking)


def interval_profile(pi: PermutationLike) -> tuple[int, ...]:
    """The sizes of the shortest runs of neighbouring variables that π maps to themselves.

    These *blocks* are the intervals of ``interval_disjoint_decomposition``, and single variables
    outside them. Theorem 1 says that if π maps a decreasing set of monomials to itself, so does
    every permutation within the blocks.

    Parameters
    ----------
    pi : a SymPy permutation, or the images π(0), …, π(n − 1). Its size is taken as n.

    Returns
    -------
    The sizes from x_0 up, which add up to n.

    Raises
    ------
    InputError : if ``pi`` is not a permutation

    Examples
    --------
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
