"""Codes to files, in the format that the file's extension names."""

import io
import json
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ...support import InputError, PathLike, shorten, write_bytes
from ..boolean import position_table
from ..files import Kind
from .constructions import beta_expansion_ranking
from .conventions import Rows, bit_reversal
from .monomial import MonomialCode
from .names import as_code

_KEYS = {"info": "information_set", "frozen": "frozen", "ranking": "ranking"}
_UNWRITTEN = (".xlsx", ".xls", ".ods", ".npz", ".pkl", ".pickle", ".zip", ".gz", ".h5")


def write_code(
    code: MonomialCode | str,
    path: PathLike,
    kind: Kind,
    *,
    mask: bool = False,
    one_based: bool = False,
    bit_reversed: bool = False,
    ranking: ArrayLike | None = None,
) -> None:
    """Write a code's ``"info"`` rows, its ``"frozen"`` rows or a ``"ranking"``, atomically.

    The extension chooses among ``.csv``, ``.json``, ``.npy``, ``.mat``, AFF3CT's ``.pc`` and, for
    any other, text. A written ranking puts the information rows above the frozen ones, and within
    each set follows ``ranking`` (least reliable first), or else the β-expansion.

    >>> write_code(MonomialCode.from_generators(8, [3]), "frozen.csv", "frozen", one_based=True)
    >>> Path("frozen.csv").read_text().split()
    ['1', '2', '3', '5']
    """
    conventions = {"mask": mask, "one_based": one_based, "bit_reversed": bit_reversed}
    write_bytes(path, file_content(as_code(code), kind, Path(path).suffix, ranking, **conventions))


def file_content(
    code: MonomialCode,
    kind: Kind,
    extension: str,
    ranking: ArrayLike | None = None,
    *,
    mask: bool = False,
    one_based: bool = False,
    bit_reversed: bool = False,
) -> bytes:
    """The bytes that ``write_code`` puts in a file with this extension."""
    extension = extension.lower()
    if kind not in _KEYS:
        raise InputError(f"unknown kind of list {shorten(kind)}: use info, frozen or ranking")
    if extension in _UNWRITTEN:
        raise InputError(f"cannot write {extension}: use .txt, .csv, .json, .npy, .mat or .pc")
    if mask and (kind == "ranking" or one_based):
        raise InputError("a mask has no order and no first index: write indices instead")
    if extension == ".pc" and (kind != "ranking" or one_based or bit_reversed):
        raise InputError(
            "AFF3CT's .pc holds a 0-based ranking in natural order: write ranking:PATH"
        )
    numbering = bit_reversal(code.length) if bit_reversed else np.arange(code.length)
    if kind == "ranking":
        values = numbering[_ranking_for(code, ranking)] + one_based
    else:
        flags = (code.information_flags ^ (kind == "frozen"))[numbering]
        values = flags.astype(np.int64) if mask else np.flatnonzero(flags) + one_based
    facts = {
        "N": code.length,
        "K": code.dimension,
        "mask": mask,
        "one_based": one_based,
        "bit_reversed": bit_reversed,
    }
    file = io.BytesIO()
    if extension == ".npy":
        np.save(file, values)
    elif extension == ".mat":
        from scipy.io import savemat

        array = values.astype(bool if mask else float)
        savemat(file, {_KEYS[kind]: array} | {key: float(fact) for key, fact in facts.items()})
    else:
        file.write(_text(values.tolist(), kind, extension, facts).encode())
    return file.getvalue()


def _text(values: list[int], kind: Kind, extension: str, facts: dict[str, int]) -> str:
    if extension == ".json":
        return json.dumps(facts | {_KEYS[kind]: values}) + "\n"
    if extension == ".pc":
        return f"{facts['N']}\nawgn\n*\n{' '.join(map(str, reversed(values)))}\n"
    if extension == ".csv" and kind == "ranking" and len(values) > 2:
        return "".join(f"{rank};{row}\n" for rank, row in enumerate(values, facts["one_based"]))
    column = "".join(f"{value}\n" for value in values)
    if extension == ".csv":
        return column or "[]\n"
    header = " ".join(f"{key}={json.dumps(fact)}" for key, fact in facts.items())
    return f"# polaraut {kind}: {header}\n{column}"


def _ranking_for(code: MonomialCode, ranking: ArrayLike | None) -> Rows:
    flags = code.information_flags
    if flags[0] and not flags[-1]:
        raise InputError(
            "no ranking gives this code, which has the least reliable row but not the most "
            "reliable: write info:PATH or frozen:PATH"
        )
    rows = beta_expansion_ranking(code.length) if ranking is None else ranking
    rows = position_table(rows, code.length)
    return rows[np.argsort(flags[rows], kind="stable")]
