"""A paternoster trace, as the page steps through it."""

import re
from itertools import chain, combinations
from typing import Any

from sympy.combinatorics import Permutation

from ...algebra import (
    Monomial,
    MonomialCode,
    interval_disjoint_decomposition,
    paternoster,
    paternoster_bound,
    permutation_interval,
    stabilizes,
)
from ...algebra.boolean import images_of
from ...algebra.stabilizing import cycle_text
from ...support import InputError, parse_integer, shorten, whole_number
from ..diagrams import rider_floors

MAX_FLOORS = 12
_TELLING_STEPS = 8


def read_permutation(text: str, n: int) -> Permutation:
    """A permutation of at least n variables, from cycle notation.

    >>> read_permutation("(0, 2)(1 3)", 5).array_form
    [2, 3, 0, 1, 4]
    """
    if not re.fullmatch(r"(\s*\([^()]*\))+\s*", text):
        raise InputError(f"cannot read the permutation {shorten(text)}: write it like (0,2)(1,3)")
    cycles = [_indices(cycle) for cycle in re.findall(r"\((.*?)\)", text, re.DOTALL)]
    moved = list(chain(*cycles))
    if len(set(moved)) < len(moved):
        raise InputError(f"{shorten(text)} names a variable twice: write disjoint cycles")
    size = max(n, max(moved, default=0) + 1)
    return Permutation([cycle for cycle in cycles if cycle] or [[0]], size=size)


def _indices(text: str) -> list[int]:
    what = "a variable's index"
    numbers = (parse_integer(part, what) for part in text.replace(",", " ").split())
    return [whole_number(number, what, 0, MAX_FLOORS - 1) for number in numbers]


def describe_trace(code: MonomialCode, cycles: str | None, start: str | None) -> dict[str, Any]:
    """The trace from the variables ``start`` under ``cycles``. Each has a default for the code.

    A permutation of more variables than the code has is traced on its own, without the code.
    """
    pi = read_permutation(cycles, code.n) if cycles else _example_permutation(code)
    intervals = [permutation_interval(rho) for rho in interval_disjoint_decomposition(pi)]
    images = images_of(pi)
    f = _example_start(code, images) if start is None else Monomial(_indices(start), len(images))
    trace, applies = paternoster(pi, f), f.n == code.n
    kinds = [None, *(step.kind for step in trace.steps)]
    return {
        "permutation": cycle_text(pi),
        "images": images,
        "intervals": [(interval[0], interval[-1]) for interval in intervals],
        "stabilizes": stabilizes(pi, code) if applies else None,
        "rounds": trace.rounds,
        "bound": paternoster_bound(pi, f),
        "riders": rider_floors(trace),
        "steps": [
            {
                "kind": kind,
                "variables": g.indices,
                "inside": bool(code.information_flags[g.row]) if applies else None,
            }
            for kind, g in zip(kinds, trace.monomials, strict=True)
        ],
    }


def _example_permutation(code: MonomialCode) -> Permutation:
    """A member of Stab(I) that spans each block, with interlocked cycles where they fit.

    Where there is none, one that does not stabilise the code shows how a trace then leaves it.
    """
    blocks = code.affine_group.blocks if code.is_decreasing else ()
    cycles = []
    for block in [block for block in blocks if len(block) > 1] or [range(code.n)]:
        cycles += [[block[0], block[2]], [block[1], block[-1]]] if len(block) > 3 else [[*block]]
    return Permutation(cycles, size=code.n)


def _example_start(code: MonomialCode, pi: tuple[int, ...]) -> Monomial:
    """A monomial of few variables, in the code if possible, with a trace of a telling length."""

    def merit(f: Monomial) -> tuple[bool, int]:
        inside = f.n != code.n or bool(code.information_flags[f.row])
        return inside, min(len(paternoster(pi, f).steps), _TELLING_STEPS)

    few = chain(*(combinations(range(len(pi)), degree) for degree in (1, 2, 3)))
    return max((Monomial(indices, len(pi)) for indices in few), key=merit)
