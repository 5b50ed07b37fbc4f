"""The test of whether a code was given in another convention than ours.

A good set of rows is decreasing or nearly so, and a wrong convention destroys that. So ``advice``
compares a code with those that the other usual conventions would give. Whoever knows how the code
was given, as a list, a mask or a matrix, says which those are and what to change.
"""

from collections.abc import Callable, Mapping
from functools import reduce
from itertools import combinations
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ...support import counted, warn
from ..boolean import rowsets
from .linear import LinearCode
from .matrix import MatrixCode
from .monomial import MonomialCode, as_rows
from .pictures import Flags, Picture

Rows = NDArray[np.int64]
_Code = TypeVar("_Code", bound=LinearCode)

_MANY_ROWS = 8


class ConventionWarning(UserWarning):
    """A code was taken as it was given, but it seems to follow another convention.

    For example, a set of rows may be decreasing only if it is counted from 1 or bit-reversed. The
    message says what to change. If the reading was meant, filter out this ``UserWarning``.

    Examples
    --------
    >>> import warnings
    >>> from polaraut.algebra import parse_code
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     code = parse_code("128:32")  # 32 is a row here, not the dimension
    >>> caught[0].category is ConventionWarning, code.dimension
    (True, 96)
    """


def bit_reversal(length: int) -> Rows:
    """The table that reverses the n bits of each index. It is its own inverse.

    >>> bit_reversal(8)
    array([0, 4, 2, 6, 1, 5, 3, 7])
    """
    table = np.zeros(1, np.int64)
    for _ in range(rowsets.variable_count(length)):
        table = np.concatenate([2 * table, 2 * table + 1])
    return table


def missing_rows(code: MonomialCode) -> int:
    """How many rows the order implies that the code does not have."""
    return code.decreasing_closure.dimension - code.dimension


def advice(code: MonomialCode | None, others: Mapping[str, MonomialCode]) -> str | None:
    """The words for the best other reading of a code, if the code is far worse than that.

    ``others`` maps the words for each reading to its code, with the simplest first. ``code`` is
    None if there is none as asked. Sets in use, such as 5G's, may lack a few rows that the order
    implies. A wrong convention makes them lack many, so a reading that lacks at most a quarter as
    many is named as well.

    >>> advice(MonomialCode(4, 0b1010), {"bit-reversed": MonomialCode(4, 0b1100)})
    'it would be decreasing if read bit-reversed'
    """
    if not others or (code and code.is_decreasing):
        return None
    change = min(others, key=lambda change: missing_rows(others[change]))
    if not (lacking := missing_rows(others[change])):
        return f"it would be decreasing if read {change}"
    lacking_now = missing_rows(code) if code else others[change].dimension
    if lacking_now >= max(4 * lacking, _MANY_ROWS):
        return f"it would be only {counted(lacking, 'row')} short of decreasing if read {change}"
    return None


def settled(code: _Code) -> _Code:
    """The code, marked so that ``check_convention`` passes over it from now on."""
    vars(code)["_is_settled"] = True
    return code


def check_convention(code: LinearCode) -> None:
    """Warn, once, if a code from Python or the mother of one seems to follow another convention."""
    if getattr(code, "origin", None) or getattr(code, "_is_settled", False):
        return
    if isinstance(mother := getattr(code, "mother", None), LinearCode):
        check_convention(mother)
    elif isinstance(code, MatrixCode):
        check_matrix(code, code.label, "bit-reversed (reverse the bits of each column's index)")
    elif isinstance(code, MonomialCode) and not code.is_decreasing:
        _report(code, f"{code.label}: this set", advice(code, _changed(code, _SET_CHANGES)))


def check_mask(code: MonomialCode) -> MonomialCode:
    """The code of a name ``mask:N,HEX``, after a warning if it seems to be written otherwise."""

    def name(rows: int) -> str:
        return f"mask:{code.length},{rows:x}"

    def remedy(change: str, other: MonomialCode) -> str:
        if _ROW_0_FIRST not in change:
            return f"{change} (write {name(other.row_mask)})"
        twin = rowsets.complements(other.row_mask, code.n) ^ rowsets.all_rows(code.n)
        frozen = f", or {name(twin)} if instead its ones mark the frozen rows"
        return f"{change} (write {name(other.row_mask)}{frozen * (twin != other.row_mask)})"

    if code.is_decreasing:
        return code
    others = {remedy(*reading): reading[1] for reading in _changed(code, _MASK_CHANGES).items()}
    return _report(code, f"{code.label}: this set", advice(code, others))


def check_matrix(code: _Code, place: str, reversal: str) -> _Code:
    """The code of a matrix, after a warning that names the ``reversal`` if its columns need one."""
    if code.length.bit_count() != 1:
        return settled(code)
    rows, hint = as_rows(code) or _polar_part(code.picture), None
    if code.polar_rows is not None:
        hint = advice(rows, _changed(rows, {reversal: _bit_reversed}))
    elif missing_rows(rows) >= _MANY_ROWS:  # fewer can go by chance, since these rows are not all
        other = Picture.of_generator(code.generator_matrix[:, bit_reversal(code.length)])
        hint = advice(rows, {reversal: _polar_part(other)})
    return _report(code, f"{place}: as a polar code, this matrix", hint)


def _polar_part(picture: Picture) -> MonomialCode:
    """The rows that were chosen for their reliability, if the code is a polar one.

    A few rows that are sums carry a CRC, and belong to them. Many are dynamic frozen rows.
    """
    tree = picture.tree
    is_crc = 3 * len(tree.summed) <= (~tree.free).sum()
    return MonomialCode.from_information_mask(tree.used if is_crc else tree.free)


def _report(code: _Code, subject: str, hint: str | None) -> _Code:
    if hint:
        warn(f"{subject} is not decreasing; {hint}", ConventionWarning)
    return settled(code)


def _changed(
    code: MonomialCode, changes: Mapping[str, Callable[[Flags], Flags]]
) -> dict[str, MonomialCode]:
    """The codes that one or more of the ``changes`` make, with the fewest changes first."""
    return {
        " and ".join(chosen): MonomialCode.from_information_mask(
            reduce(lambda flags, words: changes[words](flags), chosen, code.information_flags)
        )
        for count in range(len(changes))
        for chosen in combinations(changes, count + 1)
    }


def _bit_reversed(flags: Flags) -> Flags:
    return flags[bit_reversal(len(flags))]


# A decreasing set that is counted from the other end is the complement of another decreasing set.
# No test can tell those two slips apart, so each table tries one, and its remedy names both.
_ROW_0_FIRST = "with row 0 first"
_MASK_CHANGES = {_ROW_0_FIRST: np.flip, "bit-reversed": _bit_reversed}
_SET_CHANGES = {
    "complemented (exchange the frozen and the information rows, or if they are counted from the "
    "other end, take row N − 1 − l for row l)": np.logical_not,
    "1-based (subtract 1 from each row)": lambda flags: np.roll(flags, -1),
    "bit-reversed (reverse the bits of each row's index)": _bit_reversed,
}
