"""Stab(I) for any set of monomials, from its definition and with no use of Theorem 1."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sympy.combinatorics import Permutation, PermutationGroup

from ...support import whole_number
from ..boolean import Monomial, images_of
from ..codes import LinearCode, MonomialCode, as_code
from .cycles import PermutationLike

MAX_SEARCH_VARIABLES = 16


def stabilizes(pi: PermutationLike, monomials: MonomialCode | str | Iterable[Monomial]) -> bool:
    """Whether a permutation π of the variables maps a set I of monomials to itself.

    Parameters
    ----------
    pi : a SymPy permutation, or the images π(0), π(1), …
    monomials : the set I, which need not be decreasing, or a monomial code for its monomials

    Returns
    -------
    True if π(f) ∈ I for every f ∈ I, where π(f) has x_π(i) for each x_i of f.

    Raises
    ------
    InputError : if a list of monomials is empty or mixes several n, or ``pi`` is not a
        permutation of their variables

    Examples
    --------
    >>> code = MonomialCode.from_generators(256, [31, 57])
    >>> stabilizes(Permutation(0, 2), code), stabilizes(Permutation(2, 3), code)
    (True, False)
    """
    code = _as_code(monomials)
    flags = code.information_flags
    rows = np.flatnonzero(flags)
    moved = ((rows >> i & 1) << image for i, image in enumerate(images_of(pi, code.n)))
    return bool(flags[sum(moved, np.zeros_like(rows))].all())


def stabilizer(monomials: MonomialCode | str | Iterable[Monomial]) -> PermutationGroup:
    """Stab(I), the permutations of the variables that map a set I of monomials to itself.

    For each variable i, from the last down, a backtracking search looks for members that fix all
    earlier variables and send i somewhere new. For a decreasing code,
    ``code.affine_group.variable_group`` gives the same group without a search.

    Parameters
    ----------
    monomials : the set I, which need not be decreasing, or a monomial code for its monomials

    Returns
    -------
    A SymPy ``PermutationGroup`` on the indices 0, …, n − 1.

    Raises
    ------
    InputError : if a list of monomials is empty or mixes several n, or n is over 16

    Examples
    --------
    >>> square = [Monomial(edge, n=4) for edge in [(0, 1), (1, 2), (2, 3), (3, 0)]]
    >>> stabilizer(square).order()
    8
    """
    code = _as_code(monomials)
    n = whole_number(code.n, "for a search of Stab(I), n", 0, MAX_SEARCH_VARIABLES)
    rows = np.flatnonzero(code.information_flags)
    generators = [Permutation(list(range(n)))]
    for i in reversed(range(n)):
        for j in range(i + 1, n):
            reached: Any = PermutationGroup(generators).orbit(i)
            if j not in reached and (images := _complete([*range(i), j], rows, n)):
                generators.append(Permutation(images))
    return PermutationGroup(generators)


def _complete(images: list[int], rows: NDArray[np.intp], n: int) -> list[int] | None:
    """A member of Stab(I) whose first images are the given ones, if there is any."""

    def seen_through(chosen: Iterable[int]) -> NDArray[np.intp]:
        """What the monomials show of themselves: their degree and the chosen variables."""
        view = np.bitwise_count(rows).astype(np.intp)
        for i in chosen:
            view = 2 * view + (rows >> i & 1)
        return np.sort(view)

    if (seen_through(range(len(images))) != seen_through(images)).any():
        return None
    if len(images) == n:
        return images
    attempts = (_complete([*images, j], rows, n) for j in range(n) if j not in images)
    return next(filter(None, attempts), None)


def _as_code(monomials: MonomialCode | str | Iterable[Monomial]) -> MonomialCode:
    if isinstance(monomials, LinearCode | str):
        return as_code(monomials)
    return MonomialCode.from_monomials(monomials)
