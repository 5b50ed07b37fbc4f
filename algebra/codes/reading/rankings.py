"""The ranking of all rows in a file, which lists either the rows or a score for each."""

import numpy as np

from ...boolean import rowsets
from ..constructions import beta_expansion_ranking, ranked_code
from ..conventions import Rows, advice, bit_reversal
from ..monomial import MonomialCode
from .conventions import REVERSAL_CHANGES
from .sources import ANY_LENGTH, SCORES, Source, is_length


def listed_ranking(source: Source, kind: str, dimension: int) -> tuple[MonomialCode, Rows]:
    """The code of the most reliable rows, and the ranking at its length, least reliable first."""
    array, count = source.array, len(source.array.entries)
    stated = source.listing.stated("N", "length")
    if source.listing.lines and count not in (source.length, stated):
        whole = f"If they are one list, add --length {count}. " if kind != "ranking" else ""
        raise array.error(
            f"each of the {len(array.rows)} lines may be a list. {whole}{source.listing.menu}"
        )
    values = source.indices() if kind == "ranking" else np.array(array.numbers())
    if not is_length(count) or (stated or 0) > count:
        cause = f"the list has {count} rows, not {stated or ANY_LENGTH}; it may be cut short"
        raise array.error(cause, -1)
    if stated not in (None, count) and source.length is None:
        raise array.error(f"the list has {count} rows, but the file's N is {stated}: give --length")
    if (source.length or 0) > count:
        raise array.error(f"a ranking of {count} rows cannot serve --length {source.length}")
    rows = _turned(source, values) if kind == "ranking" else _by_score(source, values, kind)
    ranking = _shortened(source, rows, source.bit_reversed)
    code = ranked_code(ranking, dimension)
    if kind != "ranking":
        _check_ties(source, values[_numbering(source, count)][ranking], dimension)
    steps = np.diff(values[np.isfinite(values)])
    if count >= (16 if kind == "ranking" else 8) and set(steps.tolist()) in ({1}, {-1}):
        source.warn("the values merely count up or down: is the column beside them missing?")
    elif kind != "ranking" and count >= 8 and steps.any() and not (steps.min() < 0 < steps.max()):
        source.warn("the scores are sorted, but they are taken to stand in the order of the rows")
    if not code.is_decreasing and not source.is_explicit:
        _check_order(source, rows, code, ranks=kind == "ranking")
    return code, ranking


def _turned(source: Source, values: Rows) -> Rows:
    """The rows, counted from 0 and turned so that the least reliable comes first."""
    rows, last = values - source.one_based, len(values) - 1
    if rows.min() < 0 or rows.max() > last:
        hint = f"the ranking may be cut short. {SCORES}" if rows.max() > last + 1 else None
        raise source.out_of_range(values, last + 1, hint)
    rising, falling = rows[0] == 0 or rows[-1] == last, rows[-1] == 0 or rows[0] == last
    if source.listing.stated("best_first"):
        if rising and not falling:
            source.warn("AFF3CT lists the most reliable row first, but this seems to be reversed")
        return rows[::-1]
    if not (rising or falling):
        raise source.array.error(
            f"the ranking's direction is unclear: put the least reliable row, {+source.one_based}, "
            f"or the most reliable, {last + source.one_based}, at one end",
            0,
        )
    return rows if rising else rows[::-1]


def _by_score(source: Source, scores: np.ndarray, best: str) -> Rows:
    """The rows by their scores. Equal ones follow the β-expansion, and so the partial order."""
    merits = scores if best == "highest" else -scores
    if merits[0] > merits[-1]:
        other = "lowest" if best == "highest" else "highest"
        source.warn(f"this makes the first row better than the last: did you mean {other}:PATH,K?")
    rows = _numbering(source, len(scores))[beta_expansion_ranking(len(scores))]
    return rows[np.argsort(merits[rows], kind="stable")]


def _check_ties(source: Source, scores: np.ndarray, dimension: int) -> None:
    if 0 < dimension < len(scores) and (edge := scores[-dimension]) == scores[-dimension - 1]:
        source.warn(
            f"{(scores == edge).sum()} rows share the score {edge:g} at the edge of the best "
            f"{dimension}; the β-expansion chose among them"
        )


def _check_order(source: Source, rows: Rows, code: MonomialCode, *, ranks: bool) -> None:
    """A single set may be decreasing by chance, so another reading must also suit other rates."""
    flipped = not source.bit_reversed
    others = {REVERSAL_CHANGES[flipped]: _shortened(source, rows, flipped)}
    if ranks:
        inverse = _shortened(source, np.argsort(rows), source.bit_reversed)
        others["as each row's rank (write highest:PATH,K or lowest:PATH,K)"] = inverse
    disorders = {change: _disorder(ranking) for change, ranking in others.items()}
    change = min(disorders, key=disorders.__getitem__)
    hint = advice(code, {change: ranked_code(others[change], code.dimension)})
    if hint and disorders[change] < _disorder(_shortened(source, rows, not flipped)):
        source.warn(f"the set of the best {code.dimension} rows is not decreasing; {hint}")


def _numbering(source: Source, count: int) -> Rows:
    return bit_reversal(count) if source.bit_reversed else np.arange(count)


def _shortened(source: Source, rows: Rows, bit_reversed: bool) -> Rows:
    rows = bit_reversal(len(rows))[rows] if bit_reversed else rows
    return rows[rows < (source.length or len(rows))]


def _disorder(ranking: Rows) -> int:
    """The number of covering steps of the partial order that a ranking goes against."""
    n, ranks = rowsets.variable_count(len(ranking)), np.argsort(ranking)
    steps = rowsets.order_step_rows(n)
    return sum(int((ranks[rows + distance] < ranks[rows]).sum()) for rows, distance in steps)
