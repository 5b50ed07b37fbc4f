"""Ensembles as JSON files that people and hardware tools can read."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from ...algebra import AffineMap, Code
from ...algebra.boolean import as_affine_map, position_table
from ...support import (
    InputError,
    PathLike,
    check_writable,
    first_bytes,
    int_if_whole,
    read_text,
    shorten,
    user_path,
    whole_number,
    write_text,
)
from .blocks import decodable
from .maps import FixedEnsemble, check_ensemble_size

FORMAT = "polaraut-ensemble"
FORMAT_VERSION = 1
MAX_BYTES = 1 << 27

_CONVENTION = (
    "A branch decodes y[permutation[0]], y[permutation[1]], ... For an affine map, permutation[j]"
    " = matrix * j + translation over GF(2), where entry i of a vector is bit i of the position."
)


def write_ensemble(ensemble: FixedEnsemble, path: PathLike) -> None:
    """Save each map as an index table and, if it is affine, as a matrix and a translation."""
    check_replaceable(user_path(path))
    header = {
        "format": FORMAT,
        "version": FORMAT_VERSION,
        "code": ensemble.code.name,
        "length": ensemble.code.length,
        "origin": ensemble.description,
        "convention": _CONVENTION,
    }
    maps = []
    for table in ensemble.permutations:
        entry = {}
        if mapping := as_affine_map(table):
            entry = {"matrix": mapping.matrix.tolist(), "translation": mapping.translation.tolist()}
        maps.append("    {\n" + _members(entry | {"permutation": table.tolist()}, 6) + "\n    }")
    body = ",\n".join(maps)
    write_text(path, f'{{\n{_members(header, 2)},\n  "maps": [\n{body}\n  ]\n}}\n')


def check_replaceable(path: Path) -> None:
    """An ensemble may replace an earlier one, but no other file."""
    check_writable(path)
    if (start := first_bytes(path, 1000)) and FORMAT.encode() not in start:
        raise InputError(f"{path} exists and holds no ensemble: choose another name")


def _members(values: dict[str, Any], indent: int) -> str:
    return ",\n".join(f'{" " * indent}"{key}": {json.dumps(v)}' for key, v in values.items())


def read_ensemble(path: PathLike, code: Code) -> FixedEnsemble:
    """The ensemble in a file, with every map checked to preserve ``code``.

    >>> from polaraut.algebra import parse_code
    >>> code = parse_code("8:3")
    >>> write_ensemble(FixedEnsemble(code, [code.affine_group.sample(1)]), "maps.json")
    >>> read_ensemble("maps.json", code).size
    1
    """
    code, text = decodable(code), read_text(path, limit=MAX_BYTES)
    try:
        entries = _entries(text)
        check_ensemble_size(len(entries), code)
        tables = [_table(entry, number, code.length) for number, entry in enumerate(entries)]
        return FixedEnsemble(code, tables, f",file={Path(path).name}", "read from a file")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _entries(text: str) -> list[Any]:
    try:
        content = json.loads(text, parse_float=lambda digits: int_if_whole(float(digits)))
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON, or cut short: {error}") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f'not an ensemble: it lacks "format": "{FORMAT}"')
    if (version := whole_number(content.get("version"), '"version"', 1)) != FORMAT_VERSION:
        raise InputError(
            f"it has format version {version}, and this polaraut reads version "
            f"{FORMAT_VERSION}: upgrade polaraut to open a newer file"
        )
    if not isinstance(content.get("maps"), list):
        raise InputError('"maps" must be a list')
    return content["maps"]


def _table(entry: Any, number: int, length: int) -> Any:
    """One map's index table, from either of its forms. If it has both, they must agree."""
    try:
        if not isinstance(entry, dict) or not entry.keys() & {"matrix", "permutation"}:
            raise InputError('it needs a "matrix" or a "permutation"')
        if unknown := entry.keys() - {"matrix", "translation", "permutation"}:
            raise InputError(f"unknown key {shorten(min(unknown))}: correct or remove it")
        forms = [entry["permutation"]] if "permutation" in entry else []
        if "matrix" in entry:
            forms.append(AffineMap(entry["matrix"], entry.get("translation")))
        tables = [position_table(form, length) for form in forms]
        if not np.array_equal(tables[0], tables[-1]):
            raise InputError("its matrix and its permutation disagree: correct or remove one")
    except InputError as error:
        raise InputError(f"map {number}: {error}") from None
    return tables[0]
