"""Sorting a stream of codes, and summing it up by number of generators."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from heapq import nsmallest
from typing import Any, NamedTuple

from ...support import InputError, shorten, whole_number
from ..codes import MonomialCode

SORT_KEYS: dict[str, Callable[[MonomialCode], Any]] = {
    "dimension": lambda code: code.dimension,
    "order": lambda code: code.affine_group.order,
    "distance": lambda code: code.min_distance or code.length + 1,
    "words": lambda code: code.min_weight_count or 0,
    "generators": lambda code: len(code.generators),
    "profile": lambda code: code.profile,
    "name": lambda code: code.generators,
}


def sort_key(keys: str) -> Callable[[MonomialCode], tuple[Any, ...]]:
    """The key function for names from ``SORT_KEYS`` between commas. ``-name`` sorts downwards."""
    if not isinstance(keys, str):
        raise InputError(f"the keys must be text such as '-order,words', not {shorten(keys)}")
    parts = []
    for text in keys.split(","):
        name = text.strip().removeprefix("-")
        if name not in SORT_KEYS:
            raise InputError(f"cannot sort by {shorten(text)}: use {', '.join(SORT_KEYS)}")
        parts.append((SORT_KEYS[name], text.strip().startswith("-")))
    return lambda code: tuple(_negated(key(code)) if down else key(code) for key, down in parts)


def _negated(value: int | tuple[int, ...]) -> int | tuple[int, ...]:
    return -value if isinstance(value, int) else (*(-item for item in value), 1)


def sorted_codes(
    codes: Iterable[MonomialCode], keys: str, limit: int | None = None
) -> list[MonomialCode]:
    """Codes sorted by their invariants, or only the first few in that order.

    Parameters
    ----------
    codes : monomial codes, such as a ``DecreasingCodes``
    keys : names between commas, each ascending unless it starts with ``-``. They are
        ``dimension``, ``order`` (of the affine group), ``distance``, ``words`` (how many have the
        least weight), ``generators`` (how many), ``profile`` and ``name`` (the generator rows).
    limit : how many codes to keep. Only that many are ever held in memory.

    Returns
    -------
    A list of the codes. Those that tie stay in the order in which they came.

    Raises
    ------
    InputError : if a key is unknown, a code is no ``MonomialCode``, or the limit is not a whole
        number from 0 up
    NotDecreasingError : if a code is not decreasing, for any key but the dimension and distance

    Examples
    --------
    >>> from polaraut.algebra import DecreasingCodes
    >>> [code.name for code in sorted_codes(DecreasingCodes(128, 64), "-order,words", limit=3)]
    ['128:15', '128:64', '128:63,65']
    """
    key, codes = sort_key(keys), _checked(codes)
    if limit is not None:
        return nsmallest(whole_number(limit, "the limit"), codes, key=key)
    # Masks are kept in place of the codes, whose cached invariants take far more room.
    entries = [(key(code), code.length, code.row_mask, code.origin) for code in codes]
    entries.sort(key=lambda entry: entry[0])
    return [MonomialCode(length, mask, origin) for _, length, mask, origin in entries]


class GeneratorStatistics(NamedTuple):
    """The sizes of the affine groups of all codes that have one number of generators.

    Examples
    --------
    >>> from polaraut.algebra import DecreasingCodes
    >>> generator_statistics(DecreasingCodes(8, 4))
    [GeneratorStatistics(generators=1, codes=2, min_order=192, mean_order=Fraction(768, 1),
        max_order=1344)]
    """

    generators: int
    """The size of I_min, the information rows that no other implies."""
    codes: int
    """How many of the codes have that many generators."""
    min_order: int
    """The least number of affine automorphisms among them."""
    mean_order: Fraction
    """The mean number, exactly."""
    max_order: int
    """The greatest number."""


def generator_statistics(codes: Iterable[MonomialCode]) -> list[GeneratorStatistics]:
    """How the size of the affine group varies with the number of generators, over some codes.

    The *generators* I_min of a decreasing code are the information rows that no other implies.

    Parameters
    ----------
    codes : decreasing codes, such as a ``DecreasingCodes``. They are read once and not kept.

    Returns
    -------
    One ``GeneratorStatistics`` for each number of generators that occurs, ascending.

    Raises
    ------
    InputError : if a code is no ``MonomialCode``
    NotDecreasingError : if a code is not decreasing

    Examples
    --------
    >>> from polaraut.algebra import DecreasingCodes
    >>> [row.codes for row in generator_statistics(DecreasingCodes(128, 64))]
    [4, 27, 141, 242, 334, 213, 45, 1]
    """
    tallies: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for code in _checked(codes):
        tallies[len(code.generators)][code.affine_group.order] += 1
    rows = []
    for generators, orders in sorted(tallies.items()):
        mean = Fraction(sum(order * times for order, times in orders.items()), orders.total())
        rows.append(GeneratorStatistics(generators, orders.total(), min(orders), mean, max(orders)))
    return rows


def _checked(codes: Iterable[MonomialCode]) -> Iterator[MonomialCode]:
    if not isinstance(codes, Iterable):
        raise InputError(f"the codes must be a list, not {shorten(codes)}: add brackets")
    for code in codes:
        if not isinstance(code, MonomialCode):
            raise InputError(f"{shorten(code)} is no MonomialCode: parse_code makes one of a name")
        yield code
