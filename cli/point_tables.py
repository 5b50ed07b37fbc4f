"""Points as tables for the terminal."""

from collections.abc import Sequence
from itertools import groupby

from rich import box
from rich.console import Group
from rich.table import Table
from rich.text import Text

from ..decoding import Point
from ..support import counted
from .output import note, out, print_json

# With fewer errors than this, the bias of stopping at them is worth a remark.
_FEW_ERRORS = 100


def print_points(points: Sequence[Point], as_json: bool) -> None:
    """Print the points to standard output."""
    if as_json:
        print_json([point.to_dict() for point in points])
    else:
        out.print(curve_tables(points))
        stops = [point.block_errors for point in points if point.stopped_by == "errors"]
        if (fewest := min(stops, default=_FEW_ERRORS)) < _FEW_ERRORS:
            note(
                f"Stopping at {counted(fewest, 'error')} makes a BLER too high on average, by "
                f"about 1 part in {fewest}. --json also gives bler_unbiased."
            )


def plain_table(*titles: str, left: int = 0) -> Table:
    """A table whose first ``left`` columns hold text, and the others numbers that never wrap."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, title in enumerate(titles):
        text = index < left
        table.add_column(title, justify="left" if text else "right", overflow="fold")
        table.columns[-1].no_wrap = not text
    return table


def interval(point: Point) -> str:
    """The 95 % interval of the block error rate."""
    return f"{point.ci_low:.2e}–{point.ci_high:.2e}"


def curve_tables(points: Sequence[Point]) -> Group:
    """A heading and a table for each run of points on one curve."""
    parts: list[Text | Table] = []
    for _, run in groupby(points, lambda point: point.curve):
        curve = list(run)
        first = curve[0]
        heading = Text(f"{first.code}  {first.decoder}", "bold")
        details = ", ".join(filter(None, [f"{first.rule} rule", first.ensemble]))
        if first.label != f"{first.code} {first.decoder}":
            heading = Text.assemble((first.label, "bold"), "\n" + heading.plain)
        parts += [Text()] * bool(parts) + [Text.assemble(heading, (f"  {details}", "dim"))]
        titles = "frames", "errors", "BLER", "95 % interval", "BER", "ML bound"
        table = plain_table(first.scale.heading, *titles)
        for p in curve:
            counts = f"{p.value:g}", f"{p.frames:,}", f"{p.block_errors:,}", f"{p.bler:.3e}"
            table.add_row(*counts, interval(p), f"{p.ber:.2e}", f"{p.ml_bound:.2e}")
        parts.append(table)
    return Group(*parts)
