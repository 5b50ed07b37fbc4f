"""Permutations as lists of images. SymPy's are read without importing it."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import TYPE_CHECKING

from ...support import InputError, shorten, whole_number

if TYPE_CHECKING:
    from sympy.combinatorics import Permutation


def images_of(pi: "Permutation | Sequence[int]", n: int | None = None) -> tuple[int, ...]:
    """π(0), π(1), …, checked. With ``n``, exactly n of them: π fixes what it does not mention."""
    if (array_form := getattr(pi, "array_form", None)) is not None:
        images = tuple(array_form)
    else:
        if isinstance(pi, Mapping):
            size = 1 + max((whole_number(i, "an index", 0, 1 << 20) for i in pi), default=-1)
            pi = [pi.get(i, i) for i in range(size)]
        elif isinstance(pi, Set):
            raise InputError(f"the set {shorten(pi)} has no order: list the images")
        images = tuple(whole_number(i, "an image") for i in pi) if isinstance(pi, Iterable) else ()
        if not isinstance(pi, Iterable) or sorted(images) != list(range(len(images))):
            raise InputError(
                f"{shorten(pi)} is not a permutation: list each of 0, 1, … once, or give a SymPy "
                "Permutation"
            )
    if n is None:
        return images
    if moved := [i for i in range(n, len(images)) if images[i] != i]:
        raise InputError(f"the permutation moves x{moved[-1]}, but there are only {n} variables")
    return images[:n] + tuple(range(len(images), n))


def cycle_notation(table: Sequence[int], first: int = 0) -> str:
    """A table in cycle notation, with the positions numbered from ``first``.

    >>> cycle_notation([1, 2, 0, 3, 5, 4])
    '(0,1,2)(4,5)'
    """
    images = {j: image for j, image in enumerate(table) if image != j}
    text = []
    for j in list(images):
        cycle = []
        while j in images:
            cycle.append(str(j + first))
            j = images.pop(j)
        if cycle:
            text.append(f"({','.join(cycle)})")
    return "".join(text) or "()"
