"""``polaraut enumerate``: list, count or sample decreasing codes."""

import csv
import json
import sys
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...algebra import MonomialCode
from ...algebra.codes import summarize
from ...support import InputError, parse_integer, shorten, whole_number
from ..output import JsonFlag, note, print_json
from ..symmetry_options import MinOrder, MinProfile, parse_order, parse_profile

if TYPE_CHECKING:
    from ...algebra import DecreasingCodes

Row = dict[str, Any]
MAX_SORTED = 2_000_000

# For each key of a row that people see: its heading and its width.
_CODE_COLUMNS = {
    "dimension": ("K", 4),
    "affine_order": ("affine order", 12),
    "min_distance": ("d", 4),
    "min_weight_count": ("words", 10),
    "profile": ("profile", -19),
    "name": ("code", 0),
}
_COUNT_COLUMNS = {"dimension": ("K", 4), "count": ("codes", 20)}
_STATISTICS_COLUMNS = {
    "generators": ("generators", 10),
    "codes": ("codes", 10),
    "min_order": ("least order", 14),
    "mean_order": ("mean order", 14),
    "max_order": ("greatest order", 14),
}


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


def command(
    length: Annotated[int, typer.Argument(metavar="N", help="The length, a power of two.")],
    dimension: Annotated[
        str | None, typer.Argument(metavar="[K]", help="A dimension, or a range such as 120:136.")
    ] = None,
    profile: Annotated[str | None, _option("3,5", "Only this profile.")] = None,
    min_profile: MinProfile = None,
    min_order: MinOrder = None,
    min_distance: Annotated[int | None, _option("D", "At least this distance.")] = None,
    generators: Annotated[
        str | None, _option("G", "This many generators, or a range: 1:3.")
    ] = None,
    self_dual: Annotated[
        bool, typer.Option("--self-dual", help="Only codes that equal their dual.")
    ] = False,
    self_orthogonal: Annotated[
        bool, typer.Option("--self-orthogonal", help="Only codes that lie in their dual.")
    ] = False,
    sort: Annotated[
        str | None,
        _option(
            "KEYS",
            "Sort by dimension, order, distance, words, generators, profile or name, as in "
            "-order,words. A minus sorts downwards.",
        ),
    ] = None,
    limit: Annotated[int | None, _option("M", "Show only the first M codes.")] = None,
    sample: Annotated[int | None, _option("M", "Draw M codes uniformly, with repeats.")] = None,
    seed: Annotated[int, typer.Option(help="The seed for --sample.")] = 0,
    count: Annotated[bool, typer.Option("--count", help="Count without listing.")] = False,
    by_dimension: Annotated[
        bool, typer.Option("--by-dimension", help="Count each dimension, without listing.")
    ] = False,
    stats: Annotated[
        bool, typer.Option("--stats", help="Group orders by number of generators.")
    ] = False,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print a CSV table.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """List, count or sample the decreasing codes of a length."""
    from ...algebra import DecreasingCodes, generator_statistics

    if as_csv and as_json:
        raise InputError("--csv and --json are two formats: choose one")
    if (count or by_dimension) and (stats or (sort, limit, sample) != (None, None, None)):
        raise InputError("counting lists nothing: leave out --sort, --limit, --sample and --stats")
    family = DecreasingCodes(
        length,
        _parse_span(dimension, "the dimension"),
        profile=parse_profile(profile),
        min_profile=parse_profile(min_profile),
        min_order=parse_order(min_order),
        min_distance=min_distance,
        generators=_parse_span(generators, "--generators"),
        self_orthogonal=self_orthogonal,
        self_dual=self_dual,
    )
    rows: Iterable[Row]
    if by_dimension:
        counts = family.counts_by_dimension()
        rows, columns = [{"dimension": k, "count": counts[k]} for k in counts], _COUNT_COLUMNS
        if as_json:
            return print_json({"count": sum(counts.values()), "by_dimension": counts})
    elif count:
        total = family.count()
        if as_json:
            return print_json({"count": total})
        return print(f"count\n{total}" if as_csv else total)
    elif stats:
        found = generator_statistics(_select(family, sort, limit, sample, seed))
        rows = [row._asdict() | {"mean_order": round(row.mean_order)} for row in found]
        columns = _STATISTICS_COLUMNS
    else:
        rows, columns = map(summarize, _select(family, sort, limit, sample, seed)), _CODE_COLUMNS
    if as_json:
        return _write_json(rows)
    if as_csv:
        keys = summarize(MonomialCode(1, 0)) if columns is _CODE_COLUMNS else columns
        return _write_csv(rows, list(keys))
    return _write_table(iter(rows), columns)


def _select(
    family: "DecreasingCodes", sort: str | None, limit: int | None, sample: int | None, seed: int
) -> Iterable[MonomialCode]:
    """The codes that the options ask for, unless there would be too many to finish."""
    from ...algebra import sorted_codes
    from ...algebra.enumeration import MAX_LISTED, sort_key

    if sort is not None:
        sort_key(sort)
    if limit is not None:
        whole_number(limit, "--limit", 0, sys.maxsize)
    codes: Iterable[MonomialCode] = family
    if sample is not None:
        codes = family.sample(sample, seed)
    elif sort is not None:
        few = limit is not None and limit <= MAX_SORTED // 10
        remedy = "sorting reads them all, so add a filter" + ("" if few else " or a small --limit")
        family.require_at_most(MAX_LISTED if few else MAX_SORTED, remedy)
    elif limit is None:
        family.require_at_most(MAX_LISTED, "add --limit, --sample or a filter")
    return islice(codes, limit) if sort is None else sorted_codes(codes, sort, limit)


def _parse_span(text: str | None, what: str) -> int | range | None:
    if text is None:
        return None
    first, colon, last = text.partition(":")
    if not colon:
        return parse_integer(text, what)
    span = range(parse_integer(first, what), parse_integer(last, what) + 1)
    if not span:
        raise InputError(f"{what} {shorten(text)} is an empty range: put the smaller number first")
    return span


def _write_json(rows: Iterable[Row]) -> None:
    separator = ""
    sys.stdout.write("[")
    for row in rows:
        sys.stdout.write(separator + json.dumps(row))
        separator = ",\n"
    sys.stdout.write("]\n")


def _write_csv(rows: Iterable[Row], keys: list[str]) -> None:
    """Lists go in brackets, so that no spreadsheet takes 3,5 for a number."""
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(keys)
    writer.writerows([row[key] for key in keys] for row in rows)


def _write_table(rows: Iterator[Row], columns: dict[str, tuple[str, int]]) -> None:
    if (first := next(rows, None)) is None:
        note("There is no code to show.")
        return
    line = "  ".join(f"%{width or ''}s" for _, width in columns.values()) + "\n"
    sys.stdout.write(line % tuple(heading for heading, _ in columns.values()))
    for row in chain([first], rows):
        sys.stdout.write(line % tuple([_cell(key, row[key]) for key in columns]))


def _cell(key: str, value: Any) -> Any:
    if key == "profile":
        return ",".join(map(str, value))
    if key.endswith("order") and value >= 10**9:
        return f"{value:.3e}"
    return "-" if value is None else value
