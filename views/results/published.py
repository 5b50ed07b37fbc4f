"""Other people's error-rate curves: the paper's by name, CSV files and AFF3CT's output."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...algebra import parse_code
from ...decoding import Point
from ...support import (
    CELL_ERROR,
    InputError,
    PathLike,
    decode,
    located,
    one_or_several,
    read_bytes,
    shorten,
)
from ...support.formats import number
from .cells import unprotected

MAX_BYTES = 1 << 22
MAX_CURVES = 50
ANY_AXIS = ""
_UNNAMED = "?"  # the first column of a table without a header

# What a column may be called, in lower case and without signs or units.
_RATES = ("bler", "fer", "wer", "blockerrorrate", "frameerrorrate")
_AXES = {"ebn0": "ebn0_db", "ebno": "ebn0_db", "esn0": "esn0_db", "esno": "esn0_db"}
_AXES |= {"bsc": "bsc", "bec": "bec", _UNNAMED: ANY_AXIS}
_NAMES = ("curve", "code", "decoder")
# The first columns of our own export, in which spaces are part of the text.
_EXPORTED = ["code", "decoder", "rule", "ensemble", "axis", "value"]


class PublishedCurve(NamedTuple):
    """A curve that was measured elsewhere, for ``plot_bler`` to draw beside ours.

    Examples
    --------
    >>> _ = Path("theirs.csv").write_text("ebn0_db,bler\\n1,0.1\\n2,0.01")
    >>> [curve] = read_published("theirs.csv")
    >>> curve.label, curve.along("ebn0_db"), curve.bler
    ('theirs', [1.0, 2.0], [0.1, 0.01])
    """

    label: str
    """The curve's name in a legend."""
    places: dict[str, list[float]]
    """For each axis that the source gives, the places of its points. ``""`` suits any axis."""
    bler: list[float]
    """The block error rate at each of those places."""
    twin_of: tuple[str, str] | None = None
    """The code and the decoder, where they are known by our names."""

    def along(self, axis: str) -> list[float]:
        """The places on this ``axis``."""
        if (places := self.places.get(axis, self.places.get(ANY_AXIS))) is None:
            known = " and ".join(self.places)
            raise InputError(f"{shorten(self.label)} runs along {known}, not along {axis}")
        return places


def read_published(source: PathLike, beside: Iterable[Point] = ()) -> list[PublishedCurve]:
    """The curves in a file, or those of the paper.

    Parameters
    ----------
    source : a CSV file or AFF3CT's output; ``"paper:CODE"`` or ``"paper:CODE/DECODER"``; or just
        ``"paper"`` for the paper's curves with the codes and decoders of the points ``beside``
    beside : our own points

    Returns
    -------
    A list of ``PublishedCurve``. Points with an error rate of 0 are left out.

    Raises
    ------
    InputError : if the paper has no such curve, or the file is unreadable, malformed or over 4 MiB,
        or does not hold 1 to 50 curves

    Examples
    --------
    >>> [curve] = read_published("paper:rm:3,7/aut-sc:8")
    >>> curve.label, curve.places["ebn0_db"][0]
    ('rm:3,7 aut-sc:8 (paper)', 1.0)
    """
    if isinstance(source, str) and source.partition(":")[0] == "paper":
        return _from_paper(source.partition(":")[2], {(p.code, p.decoder) for p in beside})
    text = decode(read_bytes(source, limit=MAX_BYTES), source, lenient=True)
    title = re.search(r"(?m)^title=(.+)", text)
    if re.search(r"(?m)^#.*\| *FRA *\|.*\| *FER\b", text):
        channel = re.search(r"\*\* Type *= (BSC|BEC)\b", text)
        text = re.sub(r"(?m)^#(?=.*\| *FRA *\|)", "", text).replace("||", "|")
        text = re.sub(r"\bEP *\|", f"{channel[1]}|" if channel else "EP|", text)
    try:
        return _from_table(text, title[1].strip() if title else Path(source).stem)
    except (InputError, csv.Error) as error:
        raise InputError(f"{source}: {error}") from None


Sources = PathLike | PublishedCurve | Iterable[PathLike | PublishedCurve]


def published_curves(sources: Sources, beside: Sequence[Point]) -> list[PublishedCurve]:
    """The curves of the ``sources``, checked to share the axis of the points ``beside`` them."""
    curves = []
    for source in one_or_several(sources, PublishedCurve):
        curves += [source] if isinstance(source, PublishedCurve) else read_published(source, beside)
    for curve in curves:
        curve.along(beside[0].axis)
    return curves


def _from_paper(name: str, ours: set[tuple[str, str]]) -> list[PublishedCurve]:
    from ...proofs.paper import published

    typed, _, decoder = name.partition("/")
    code, curves = typed and parse_code(typed).name, published.error_rates()
    named = [key for key in curves if key[0] == code and decoder in ("", key[1])]
    chosen = named if name else [key for key in curves if key in ours]
    if not chosen:
        codes = ", ".join(dict.fromkeys(code for code, _ in curves))
        raise InputError(
            f"the paper has no such curve. Write paper:CODE/DECODER, with sc, aut-sc:8, scl:8 or, "
            f"at length 128, osd:4, and one of {codes}"
        )
    return [
        PublishedCurve(
            f"{typed or key[0]} {key[1]} (paper)",
            {"ebn0_db": list(curves[key])},
            list(curves[key].values()),
            key,
        )
        for key in chosen
    ]


def _from_table(text: str, title: str) -> list[PublishedCurve]:
    curves: dict[tuple[str, ...], PublishedCurve] = {}
    for line, row in _rows(text):
        places = {axis: row[name] for name, axis in _AXES.items() if name in row}
        if not any(places.values()) and {"axis", "value"} <= row.keys():  # as we export a BSC
            places = {row["axis"]: row["value"]}
        if not places:
            raise InputError("no column gives the channel: call it ebn0_db, esn0_db, bsc or bec")
        label = row.get("label", " ".join(row[name] for name in _NAMES if name in row)) or title
        empty = PublishedCurve(label, {axis: [] for axis in places}, [])
        curve = curves.setdefault((label, *places), empty)
        with located(f"line {line}"):
            if (bler := _number(row["bler"], 0, 1)) > 0:  # no error was seen otherwise
                curve.bler.append(bler)
                for axis, cell in places.items():
                    curve.places[axis].append(_number(cell, -1e6, 1e6))
    if not 0 < len(found := [curve for curve in curves.values() if curve.bler]) <= MAX_CURVES:
        raise InputError(f"it holds {len(found)} curves: give 1 to {MAX_CURVES}")
    return found


def _rows(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Each point's line, and its cells by their columns' names. Of two alike, the first counts.

    Titles and comments may surround the table, so each line is a CSV record of its own.
    """
    lines = [(k, line) for k, line in enumerate(text.split("\n"), 1) if line.strip(" \t,;")]
    lines = [(k, line) for k, line in lines if not re.match(rf"\s*(```|(?!{CELL_ERROR})#)", line)]
    top = next((k for k, (_, line) in enumerate(lines) if _header(line)), None)
    names, delimiter, may_be_units = [_UNNAMED, "bler"], None, top is not None
    if top is not None:
        (_, header), *lines = lines[top:]
        names, delimiter = _header(header), _delimiter(header)
    needed = {"bler", "label", *_AXES, *_NAMES}.intersection(names)
    is_exported = names[: len(_EXPORTED)] == _EXPORTED
    for place, line in lines:
        cells = _cells(line, delimiter or _delimiter(line), verbatim=is_exported)
        row = dict(reversed([*zip(names, cells, strict=False)]))
        has_place = any(re.fullmatch(r"[-−+.,]*\d[\d.,]*", row.get(name, "")) for name in _AXES)
        if may_be_units and not has_place and not re.search(r"\d", row.get("bler") or line):
            continue
        if needed - row.keys() or any(cells[len(names) :]):
            raise InputError(
                f"line {place} is not a point: give a header such as ebn0_db,bler, and a number "
                "in each of its columns"
            )
        may_be_units = False
        yield place, row


def _header(line: str) -> list[str]:
    """The names of the columns if one is an error rate's, which is then called ``bler``."""
    cells = _cells(line, _delimiter(line))
    names = [re.sub(r"[\W_]|db(?=\W*$)", "", cell.lower()) for cell in cells]
    names = ["bler" if name in _RATES else name for name in names]
    return names if len(names) > 1 and "bler" in names else []


def _delimiter(line: str) -> str:
    return next((mark for mark in "|;\t," if mark in line), " ")


def _cells(line: str, delimiter: str, *, verbatim: bool = False) -> list[str]:
    if verbatim:
        return list(map(unprotected, next(csv.reader([line], delimiter=delimiter))))
    cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True))
    return [unprotected(" ".join(cell.split())) for cell in cells]


def _number(cell: str, least: float, most: float) -> float:
    value = number(cell.replace(",", ".").replace("−", "-"))
    if value is None or not least <= value <= most or cell.isalpha():
        raise InputError(f"{shorten(cell)} is not a number from {least:g} to {most:g}")
    return value
