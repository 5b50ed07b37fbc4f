"""Codes to files, in the format that the file's extension names."""

import io
import json
import textwrap

import numpy as np
from numpy.typing import ArrayLike

from ...support import InputError, PathLike, check_writable, shorten, user_path, warn, write_bytes
from ...support.formats import alist_text, check_extension
from ..boolean import position_table
from .constructions import beta_expansion_ranking
from .linear import Code, LinearCode
from .monomial import MonomialCode
from .names import as_linear_code
from .reading import MATRIX_KINDS, Kind, Rows, bit_reversal

_KEYS = {"info": "information_set", "frozen": "frozen", "ranking": "ranking"}
_SEPARATORS = {".csv": ",", ".txt": " ", ".dat": " ", "": " "}
_C = (
    "// {header}\n#ifndef POLAR_{key}_H\n#define POLAR_{key}_H\n\n#define POLAR_N {N}\n"
    "#define POLAR_K {K}\n{array}\n#endif\n",
    "static const unsigned {key}[{count}] = {{\n{lines}\n}};\n",
    "",  # C has no empty array
)
# For each language: a file, the array in it, and an empty array.
_PROGRAMS = dict.fromkeys((".h", ".hpp", ".hh", ".hxx", ".c", ".cpp", ".cc", ".cxx"), _C) | {
    ".m": (
        "% {header}\nN = {N};\nK = {K};\n{array}",
        "{key} = {cast}([ ...\n{lines}]);\n",
        "{key} = [];\n",
    ),
    ".py": ("# {header}\nN = {N}\nK = {K}\n{array}", "{key} = [\n{lines}\n]\n", "{key} = []\n"),
}


def write_code(
    code: Code | str,
    path: PathLike,
    kind: Kind,
    *,
    mask: bool = False,
    one_based: bool = False,
    bit_reversed: bool = False,
    ranking: ArrayLike | None = None,
) -> None:
    """Write a code's ``"info"`` rows, its ``"frozen"`` rows, a ``"ranking"`` or a matrix.

    Parameters
    ----------
    code : the code, or its name
    path : the file. Its extension chooses among ``.csv``, ``.json``, ``.npy``, ``.mat``, AFF3CT's
        ``.pc``, source code (``.m``, ``.h``, ``.py``) and text. One that names another format,
        such as ``.vhd``, is refused.
    kind : what is listed. A ranking puts the information rows above the frozen ones.
        ``"generator"`` and ``"parity"`` serve any linear code, and may also go to an ``.alist``.
    mask : whether to write a set as N flags instead of indices
    one_based, bit_reversed : how the file numbers rows
    ranking : all rows, least reliable first, for the order within each of the two sets; by
        default the β-expansion's

    Raises
    ------
    InputError : if rows are asked of a code that is no ``MonomialCode``, the options do not suit
        the kind or the format, no ranking gives the code, or the file cannot be written

    Examples
    --------
    >>> from pathlib import Path
    >>> write_code(MonomialCode.from_generators(8, [3]), "frozen.csv", "frozen", one_based=True)
    >>> Path("frozen.csv").read_text().split()
    ['1', '2', '3', '5']
    """
    conventions = {"mask": mask, "one_based": one_based, "bit_reversed": bit_reversed}
    check_writable(user_path(path))
    check_format(kind, extension := user_path(path).suffix)
    write_bytes(path, file_content(as_linear_code(code), kind, extension, ranking, **conventions))


def check_format(kind: Kind, extension: str) -> None:
    """Refuse a kind of content that cannot be written to a file with this extension."""
    if kind not in (kinds := [*_KEYS, *MATRIX_KINDS]):
        raise InputError(f"unknown kind of list {shorten(kind)}: use one of {', '.join(kinds)}")
    if kind not in MATRIX_KINDS:
        honoured = [".txt", ".csv", ".json", ".npy", ".mat", ".pc", *_PROGRAMS]
        check_extension(extension, "a list of rows", honoured)
    elif extension.lower() not in (*_SEPARATORS, ".json", ".npy", ".mat", ".alist"):
        raise InputError(
            f"cannot write a matrix as {extension}: use .txt, .csv, .json, .npy, .mat or .alist"
        )


def file_content(
    code: LinearCode,
    kind: Kind,
    extension: str,
    ranking: ArrayLike | None = None,
    *,
    mask: bool = False,
    one_based: bool = False,
    bit_reversed: bool = False,
) -> bytes:
    """The bytes that ``write_code`` puts in a file with this extension."""
    check_format(kind, extension := extension.lower())
    if kind in MATRIX_KINDS:
        if mask or one_based or bit_reversed:
            raise InputError("a mask and a numbering of rows are for lists, not for a matrix")
        return _matrix_content(code, kind, extension)
    if not isinstance(code, MonomialCode):
        raise InputError(
            f"a list of rows would not be the whole of {code.label}: write generator:PATH or "
            "parity:PATH"
        )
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


def _matrix_content(code: LinearCode, kind: str, extension: str) -> bytes:
    """The bytes of a file with this extension that holds the code's G or H."""
    file = io.BytesIO()
    matrix = code.generator_matrix if kind == "generator" else code.graph
    if not len(matrix):
        raise InputError(f"the {kind} matrix of {code.label} has no rows: write the other one")
    if code.offset is not None:
        warn(f"{code} adds a fixed word to its linear part, and a matrix holds only that part")
    if extension == ".npy":
        np.save(file, matrix)
    elif extension == ".mat":
        from scipy.io import savemat

        savemat(file, {MATRIX_KINDS[kind]: matrix.astype(float)}, do_compression=True)
    elif extension == ".json":
        file.write(json.dumps({MATRIX_KINDS[kind]: matrix.tolist()}).encode() + b"\n")
    elif extension == ".alist":
        file.write(alist_text(matrix).encode())
    else:
        np.savetxt(file, matrix, "%d", _SEPARATORS[extension])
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
    if extension in _PROGRAMS:
        return _program(values, _KEYS[kind], extension, f"polaraut {kind}: {header}", facts)
    return f"# polaraut {kind}: {header}\n{column}"


def _program(
    values: list[int], key: str, extension: str, header: str, facts: dict[str, int]
) -> str:
    file, array, empty = _PROGRAMS[extension]
    lines = textwrap.wrap(", ".join(map(str, values)), 88)
    joined = (" ...\n" if extension == ".m" else "\n").join(f"    {line}" for line in lines)
    cast = "logical" if facts["mask"] else "double"
    array = (array if values else empty).format(key=key, count=len(values), cast=cast, lines=joined)
    return file.format(header=header, key=key.upper(), array=array, **facts)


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
