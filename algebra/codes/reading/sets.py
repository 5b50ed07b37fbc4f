"""The code of an information set or a frozen set in a file, as indices or as a mask."""

import numpy as np

from ....support.formats import MAX_ROWS, Array, number
from ..conventions import Rows, advice, missing_rows
from ..monomial import MonomialCode
from .conventions import Reading
from .sources import ANY_LENGTH, Source, is_length


def listed_code(source: Source, *, frozen: bool) -> MonomialCode:
    """The code whose information or frozen set is listed, with a warning if that seems a slip."""
    array, length = source.array, _known_length(source)
    masked = _holds_mask(source, length)
    reading = Reading(frozen, source.one_based and not masked, source.bit_reversed)
    if source.listing.lines and length != len(array.entries):
        _check_wrapped(source, reading, length)
    if masked:
        indices, count = np.flatnonzero(array.numbers()), len(array.values)
        if not is_length(count) or length not in (None, count):
            cause = f"the mask has {count} entries, not {length or ANY_LENGTH}; it may be cut short"
            raise array.error(cause, -1)
        length = count
    else:
        indices = source.indices()
        length = length or _evident_length(source, indices, reading)
    code = reading.code(indices, length)
    hint = advice(code, reading.others(indices, length, based=not masked))
    if not code:
        raise source.out_of_range(indices, length, hint)
    _check_dimension(source, code)
    if not source.is_explicit:
        slip = _sorted_flags(source) if masked else _slip(source, indices, reading, code)
        if doubt := slip or _doubt(source, code, hint):
            source.warn(doubt)
    return code


def _known_length(source: Source) -> int | None:
    stated = source.listing.stated("N", "length")
    if stated is not None and not is_length(stated):
        raise source.array.error(f"the length {stated} is not {ANY_LENGTH}")
    if stated is not None and source.length not in (None, stated):
        raise source.array.error(f"the file says that the length is {stated}: drop --length")
    return stated or source.length


def _holds_mask(source: Source, length: int | None) -> bool:
    array, stated = source.array, source.listing.stated("mask")
    if not array.entries or not set(array.values) <= {0, 1}:
        return False
    if stated is None and not array.is_mask and length in (None, len(array.entries)):
        raise array.error(
            f"{array.integers()} may be rows or a mask: give a greater --length for rows, or write "
            "a mask with true and false"
        )
    return array.is_mask if stated is None else bool(stated)


def _check_wrapped(source: Source, reading: Reading, length: int | None) -> None:
    """Lines that could each be a list pass as one mask only if that makes a good code."""

    def is_good(mask: Array) -> bool:
        count = len(mask.values)
        code = is_length(count) and reading.code(np.flatnonzero(mask.numbers()), count)
        return bool(code) and 8 * missing_rows(code) < code.dimension

    array, lines = source.array, source.listing.lines
    whole = f"If the lines are one list, add --length {len(array.entries)}. "
    if length or not array.is_mask or not is_good(array):
        cause = f"there are {len(array.rows)} lines that do not make one code. "
        if array.is_mask:
            cause += "For a parity-check or generator matrix, write parity:PATH or generator:PATH. "
            cause += whole if is_length(len(array.entries)) else ""
        raise array.error(cause + source.listing.menu)
    if all(map(is_good, lines)):
        source.warn(
            f"the lines are read as one mask, but each could be a code. {whole}Otherwise, "
            f"pick one, as in {array.path}#1"
        )


def _evident_length(source: Source, indices: Rows, reading: Reading) -> int:
    """N, if an information set has the row N−1, as every useful one does."""
    top = int(indices.max(initial=0))
    if top > MAX_ROWS:
        raise source.out_of_range(indices, MAX_ROWS, None)
    if len(indices) and not reading.frozen and is_length(top + 1 - reading.one_based):
        return top + 1 - reading.one_based
    least = min(1 << max(top - reading.one_based, 0).bit_length(), MAX_ROWS)
    cause = (
        "a frozen set does not show the length"
        if reading.frozen
        else "the set lacks a last row N−1, so it does not show the length, or is cut short"
    )
    for length in [top, least] if is_length(top) else [least]:
        if hint := advice(reading.code(indices, length), reading.others(indices, length)):
            raise source.array.error(f"{cause}: give --length. At length {length}, {hint}")
    raise source.array.error(f"{cause}: give --length, which must be {least} or more")


def _check_dimension(source: Source, code: MonomialCode) -> None:
    """Other tools' K may leave out the bits of a CRC, so a smaller one is only a doubt."""
    if (stated := source.listing.stated("K", "dimension")) in (None, code.dimension):
        return
    cause = f"the list gives dimension {code.dimension}, but the file says {stated}"
    if source.is_explicit or (stated or 0) > code.dimension:
        raise source.array.error(f"{cause}; it may be cut short", -1)
    source.warn(f"{cause}: either that is the payload without a CRC, or the list is cut short")


def _sorted_flags(source: Source) -> str | None:
    """The doubt about flags that may stand in the order of another list in their file."""
    flags = source.array.numbers()
    if source.listing.is_alone or min(flags.count(0), flags.count(1)) < 4:
        return None
    if sorted(flags) in (flags, flags[::-1]):
        return "the flags are sorted, but they are taken to stand in the order of the rows"
    return None


def _slip(source: Source, indices: Rows, reading: Reading, code: MonomialCode) -> str | None:
    """The doubt about a list that may have gained a value from its header, or lost one to it."""

    def lacking(rows: list[int]) -> int | None:
        other = reading.code(np.array(rows, np.int64), code.length)
        return other and missing_rows(other)

    values, now = indices.tolist(), missing_rows(code)
    for title in source.array.titles[-20:]:
        for place, word in enumerate(title[:20]):
            value = number(word.text)
            if value is None or not 0 <= value < MAX_ROWS or value % 1 or value in values:
                continue
            if (then := lacking([*values, int(value)])) is None or (place and then > now):
                continue
            cause = f"line {word.line} seems a title, but {word.text} may be a row: "
            if place == 0:
                raise source.array.error(cause + "put # before the title or the remark")
            if not {"N", "K", "n", "k"} & {w.text.strip("=:") for w in title[:place][-2:]}:
                return cause + "move it to a line of its own, or put # before the title"
    if now and values[:1] in ([0], [len(values) - 1]) and lacking(values[1:]) == 0:
        return (
            f"this set is not decreasing, but would be without its first value, {values[0]}: "
            "if that is a header or a count, put # before it"
        )
    if len(values) == code.length and source.listing.stated("K", "dimension") is None:
        return "this lists every row. Is a column of flags missing, or is it a ranking:PATH,K?"
    return None


def _doubt(source: Source, code: MonomialCode, hint: str | None) -> str | None:
    """The doubt about a set that seems to follow another convention."""
    if hint:
        return f"this set is not decreasing; {hint}"
    if not code.is_decreasing and 2 * (lacking := missing_rows(code)) >= max(16, code.dimension):
        return f"this set is {lacking} rows short of decreasing, as no good code is"
    if not source.bit_reversed and any(
        f.label == "construction_type" for f in source.listing.facts
    ):
        return "py-polar-codes numbers rows in bit-reversed order: add --bit-reversed"
    return None
