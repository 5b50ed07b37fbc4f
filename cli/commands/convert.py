"""``polaraut convert``: write a code, or its group, for another tool."""

import shlex
import sys
from pathlib import Path
from typing import Annotated, cast

import typer

from ...algebra import LinearCode, parse_code
from ...algebra.codes import Kind, as_rows, parse_ranked_code
from ...support import InputError, check_writable, shorten, user_path, write_bytes
from ..code_options import BitReversed, CodeName, Length, OneBased
from ..output import JsonFlag, out, print_json

_LISTS = ("info", "frozen", "ranking")
_MATRICES = ("generator", "parity")
_GROUPS = {"gap": (".g", ".gap", ".gi", ".gd"), "sage": (".sage", ".py")}
_TARGETS = (
    "info:PATH, frozen:PATH, ranking:PATH, generator:PATH, parity:PATH, gap:PATH or sage:PATH"
)


def command(
    name: CodeName,
    target: Annotated[str, typer.Argument(metavar="TARGET", help=f"{_TARGETS}.")],
    mask: Annotated[bool, typer.Option("--mask", help="Write the set as N flags.")] = False,
    to_one_based: Annotated[
        bool, typer.Option("--to-one-based", help="Write rows counted from 1.")
    ] = False,
    to_bit_reversed: Annotated[
        bool, typer.Option("--to-bit-reversed", help="Write rows in bit-reversed order.")
    ] = False,
    full_group: Annotated[
        bool, typer.Option("--full-group", help="Export all automorphisms, not the affine ones.")
    ] = False,
    shear_group: Annotated[
        bool, typer.Option("--shear-group", help="Export the shear group, not the affine one.")
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="Replace an existing file.")] = False,
    length: Length = None,
    one_based: OneBased = False,
    bit_reversed: BitReversed = False,
    as_json: JsonFlag = False,
) -> None:
    """Write a code, or its group, for another tool.

    The extension of PATH chooses the format: .csv, .json, .npy, .mat, .pc (AFF3CT), source code
    (.m, .h, .py), .alist for a matrix, or text. Other formats are refused.
    A PATH of - is standard output.
    """
    from ...algebra.codes import file_content

    form, path = _parse_target(target, force=force, as_json=as_json)
    if full_group and shear_group:
        raise InputError("--full-group and --shear-group name two groups: choose one")
    kind = "full" if full_group else "shears" if shear_group else "affine"
    if kind != "affine" and form not in _GROUPS:
        flag = "--full-group" if full_group else "--shear-group"
        raise InputError(f"{flag} exports a group: write gap:PATH or sage:PATH")
    if (mask or to_one_based or to_bit_reversed) and form not in _LISTS:
        raise InputError("--mask, --to-one-based and --to-bit-reversed are for lists: drop them")
    reading = {"length": length, "one_based": one_based, "bit_reversed": bit_reversed}
    if form == "ranking":  # it may cost as much again as the code
        code, ranking = parse_ranked_code(name, **reading)
    else:
        code, ranking = parse_code(name, **reading), None
    read_back = None
    if form in _LISTS:
        conventions = {"mask": mask, "one_based": to_one_based, "bit_reversed": to_bit_reversed}
        content = file_content(code, cast(Kind, form), path.suffix, ranking, **conventions)
        read_back = [f"{form}:{path},{code.dimension}" if form == "ranking" else f"{form}:{path}"]
        if path.suffix.lower() in (".csv", ".npy"):  # the others state their own conventions
            read_back += ["--length", str(code.length)]
            flags = {"--one-based": to_one_based, "--bit-reversed": to_bit_reversed}
            read_back += [flag for flag, given in flags.items() if given]
    elif form in _MATRICES:
        content, read_back = file_content(code, cast(Kind, form), path.suffix), [f"{form}:{path}"]
    else:
        content = _group_program(code, form, kind).encode()
    if str(path) == "-":
        sys.stdout.write(content.decode())
        return
    write_bytes(path, content)
    if as_json:
        print_json({"code": code.name, "form": form, "path": str(path), "read_back": read_back})
    else:
        how = f"; read it back as {shlex.join(read_back)}" if read_back else ""
        out.print(f"Wrote {path}{how}", soft_wrap=True)


def _parse_target(target: str, *, force: bool, as_json: bool) -> tuple[str, Path]:
    from ...algebra.codes import check_format
    from ...support.formats import check_extension

    form, _, place = target.partition(":")
    form = form.lower()
    if form not in (*_LISTS, *_MATRICES, *_GROUPS) or not place.strip():
        raise InputError(f"target {shorten(target)} is not understood: write {_TARGETS}")
    path = user_path(place)
    if form == "ranking" and place.rpartition(",")[2].isdigit() and "," in place:
        raise InputError(f"target {shorten(target)}: a ranking is written whole, so drop the K")
    if place == "-":
        if as_json:
            raise InputError("--json needs standard output to itself: give the target a file")
        return form, path
    check_writable(path)
    if form in _GROUPS:
        check_extension(path.suffix, "this program", _GROUPS[form])
    else:
        check_format(cast(Kind, form), path.suffix)
    if path.is_file() and not force:
        raise InputError(f"{path} exists: choose another name, or add --force to replace it")
    return form, path


def _group_program(code: LinearCode, system: str, kind: str) -> str:
    from ...algebra.automorphisms import GROUP_KINDS, export_group

    rows = as_rows(code)
    if kind == "affine" and not rows:
        raise InputError(f"{code.label} is no monomial code: export its group with --full-group")
    code = rows or code
    return export_group(code, GROUP_KINDS[kind].of(code), system)
