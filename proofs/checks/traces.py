"""A small checker for paternoster traces. It shares no logic with the algorithm or with ≼."""

from itertools import combinations

from ...algebra import PaternosterTrace
from ...algebra.boolean import images_of
from ...support import InputError, shorten


def precedes(f: tuple[int, ...], g: tuple[int, ...]) -> bool:
    """f ≼ g for ascending indices: f is, place by place, at most some divisor of g."""
    return any(
        all(i <= j for i, j in zip(f, divisor, strict=True)) for divisor in combinations(g, len(f))
    )


def replay(trace: PaternosterTrace) -> str | None:
    """What is wrong with the first invalid step of a trace, or None if all are valid.

    A trace is a chain of monomials. Each step applies a permutation π of the variables, or goes
    down in the order ≼, so the chain never leaves a decreasing set that π stabilises. The steps are
    checked from these definitions alone.

    Parameters
    ----------
    trace : as ``paternoster`` gives it, or made by hand

    Returns
    -------
    None for a valid trace, and otherwise the step's number, from 1, with its fault.

    Raises
    ------
    InputError : if ``trace`` is no ``PaternosterTrace``, or its π is no permutation

    Examples
    --------
    >>> from polaraut.algebra import Monomial, paternoster
    >>> replay(paternoster([2, 1, 0], Monomial([0, 1], n=3))) is None
    True
    """
    if not isinstance(trace, PaternosterTrace):
        raise InputError(f"{shorten(trace)} is no PaternosterTrace: paternoster gives one")
    pi = dict(enumerate(images_of(trace.permutation)))
    before = trace.start
    for number, (kind, after) in enumerate(trace.steps, 1):
        if kind == "order":
            if not precedes(after.indices, before.indices):
                return f"step {number}: {after} is not ≼ {before}"
        elif kind != "pi":
            return f"step {number}: its kind is {shorten(kind)}, not 'order' or 'pi'"
        elif set(after.indices) != {pi.get(i, i) for i in before.indices}:
            return f"step {number}: π does not take {before} to {after}"
        before = after
    return None
