"""Codes from files: sets, rankings, scores and matrices."""

from typing import Any

from ....support import InputError, PathLike, shorten
from ..conventions import Rows, check_matrix, settled
from ..linear import LinearCode
from ..monomial import UsuallyMonomial
from .conventions import REVERSAL_CHANGES
from .kinds import FORMS, Kind
from .matrices import MATRIX_KINDS, read_matrix_code
from .rankings import listed_ranking
from .sets import listed_code
from .sources import Source


def read_code(
    path: PathLike,
    kind: Kind,
    dimension: int | None = None,
    *,
    pick: str | int | None = None,
    length: int | None = None,
    one_based: bool = False,
    bit_reversed: bool = False,
) -> UsuallyMonomial:
    """The code in a file. If it seems to follow another convention, a warning says so.

    Parameters
    ----------
    path : the file, whose content tells its format
    kind : ``"info"`` or ``"frozen"`` for those rows, as indices or as a mask; ``"ranking"`` for all
        rows by reliability; ``"lowest"`` or ``"highest"`` for a score of each row, naming the
        better end; ``"generator"`` or ``"parity"`` for the matrix of any linear code
    dimension : K, for a ranking or scores
    pick : the name or number of the array, if the file has several; ``PATH#NAME`` does the same
    length : N, if the file does not show it. A longer ranking keeps its rows below N.
    one_based : whether the file counts rows from 1
    bit_reversed : whether the file numbers rows in bit-reversed order

    Returns
    -------
    A ``MonomialCode``, or a ``MatrixCode`` for a matrix whose code is not spanned by rows of the
    polar transform.

    Raises
    ------
    InputError : if the file cannot be read, holds no list of that kind, or contradicts an
        argument; or if K is missing for a ranking or scores, or given for another kind

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("codes.m").write_text("good = [1:3 5]; plain = 1:4;")
    >>> read_code("codes.m", "frozen", pick="good", length=8, one_based=True).name
    '8:3'
    """
    conventions = {"length": length, "one_based": one_based, "bit_reversed": bit_reversed}
    return read_ranked_code(path, dimension, kind=kind, pick=pick, **conventions)[0]


def read_ranked_code(
    path: PathLike, dimension: int | None, *, kind: Kind = "ranking", **options: Any
) -> tuple[LinearCode, Rows | None]:
    """What ``read_code`` gives, and all rows from the least reliable up if the file ranks them.

    >>> from pathlib import Path
    >>> _ = Path("ranking.txt").write_text("7 6 5 3 4 2 1 0")
    >>> read_ranked_code("ranking.txt", 2, length=4)
    (MonomialCode.from_generators(4, [2]), array([0, 1, 2, 3]))
    """
    if not isinstance(kind, str) or kind not in FORMS:
        raise InputError(f"unknown kind of list {shorten(kind)}: use one of {', '.join(FORMS)}")
    if (dimension is None) == FORMS[kind].endswith(",K"):
        raise InputError("a ranking or a list of scores needs a dimension K, and no other does")
    if kind in MATRIX_KINDS:
        code = read_matrix_code(path, kind, **options)
        return check_matrix(
            code, str(path), REVERSAL_CHANGES[not options.get("bit_reversed")]
        ), None
    source = Source.open(path, kind, **options)
    if dimension is None:
        return settled(listed_code(source, frozen=kind == "frozen")), None
    code, ranking = listed_ranking(source, kind, dimension)
    return settled(code), ranking
