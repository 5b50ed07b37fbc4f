"""Other people's error-rate curves: the paper's by name, CSV files and AFF3CT's output."""

import csv
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ...algebra import parse_code
from ...algebra.files import number
from ...decoding import Point
from ...support import InputError, PathLike, decode, read_bytes, shorten

MAX_BYTES = 1 << 22
MAX_CURVES = 50

# What a column may be called, in lower case and without signs or units.
_RATES = ("bler", "fer", "wer", "blockerrorrate", "frameerrorrate")
_AXES = {"ebn0": "ebn0_db", "ebno": "ebn0_db", "esn0": "esn0_db", "esno": "esn0_db"}
_AXES |= {"bsc": "bsc", "bec": "bec"}
_NAMES = ("label", "curve", "code", "decoder")
ANY_AXIS = ""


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
    lines = [(k, line) for k, line in enumerate(text.split("\n"), 1) if line.strip(" \t,;")]
    lines = [(k, line) for k, line in lines if not line.lstrip().startswith(("#", "```"))]
    top = next((k for k, (_, line) in enumerate(lines) if _header(line)[0]), None)
    names, delimiter = _header(lines[top][1]) if top is not None else ([ANY_AXIS, "bler"], None)
    axes = {
        _AXES.get(name, name): k for k, name in enumerate(names) if name in _AXES or top is None
    }
    axes.pop("bler", None)
    if not axes:
        raise InputError("no column gives the channel: call it ebn0_db, esn0_db, bsc or bec")
    rate = next(k for k, name in enumerate(names) if name in _RATES)
    naming = [names.index(name) for name in _NAMES if name in names]
    curves: dict[str, PublishedCurve] = {}
    for place, line in lines[0 if top is None else top + 1 :]:
        cells = _cells(line, delimiter or _delimiter(line))
        if (
            not curves
            and not re.search(r"\d", "".join(cells[rate:][:1]) or line)
            and top is not None
        ):
            continue  # a row of units
        if len(cells) <= max(rate, *axes.values(), *naming) or any(cells[len(names) :]):
            raise InputError(
                f"line {place} is not a point: give a header such as ebn0_db,bler, and a number "
                "in each of its columns"
            )
        label = " ".join(cells[k] for k in naming[: 1 if "label" in names else None]) or title
        curve = curves.setdefault(label, PublishedCurve(label, {axis: [] for axis in axes}, []))
        if (bler := _number(cells[rate], place, 0, 1)) > 0:  # no error was seen otherwise
            curve.bler.append(bler)
            for axis, column in axes.items():
                curve.places[axis].append(_number(cells[column], place, -1e6, 1e6))
    if not 0 < len(found := [curve for curve in curves.values() if curve.bler]) <= MAX_CURVES:
        raise InputError(f"it holds {len(found)} curves: give 1 to {MAX_CURVES}")
    return found


def _header(line: str) -> tuple[list[str], str]:
    """The names of the columns, if one is an error rate's, and what stands between them."""
    cells = _cells(line, delimiter := _delimiter(line))
    names = [re.sub(r"[\W_]|db(?=\W*$)", "", cell.lower()) for cell in cells]
    return names if len(names) > 1 and set(names) & set(_RATES) else [], delimiter


def _delimiter(line: str) -> str:
    return next((mark for mark in "|;\t," if mark in line), " ")


def _cells(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True))
    return [" ".join(cell.split()) for cell in cells]


def _number(cell: str, line: int, least: float, most: float) -> float:
    value = number(cell.replace(",", ".").replace("−", "-"))
    if value is None or not least <= value <= most or cell.isalpha():
        raise InputError(f"line {line}: {shorten(cell)} is not a number from {least:g} to {most:g}")
    return value
