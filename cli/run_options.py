"""The options that the commands which simulate have in common."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..support import check_writable, shorten, warn
from ..views.figures import figure_format, new_figure, save_figure
from .output import note

if TYPE_CHECKING:
    from ..decoding import Point


def _count(text: str) -> float:
    """A count may be written like 1e6. The library checks that it is whole."""
    try:
        return float(text)
    except ValueError:
        raise typer.BadParameter(f"it must be a number, not {shorten(text)}") from None


Rule = Annotated[str, typer.Option(help="The check-node rule: exact or min-sum.")]
Errors = Annotated[
    int | None,
    typer.Option(
        parser=_count,
        metavar="N",
        help="Stop a point at N block errors. That makes the BLER too high by about 1 part in N.",
    ),
]
Frames = Annotated[
    int | None, typer.Option(parser=_count, metavar="N", help="Stop a point at N frames.")
]
Seed = Annotated[int, typer.Option(help="One seed gives the same counts on any workers.")]
Workers = Annotated[int | None, typer.Option(help="Threads; by default one for each core.")]
StoreFile = Annotated[
    Path | None,
    typer.Option("--store", metavar="FILE", help="Keep results in this SQLite file, and resume."),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]
PlotFile = Annotated[
    Path | None,
    typer.Option("--plot", metavar="FILE", help="Draw the curves to a .png, .svg or .pdf file."),
]
MlBound = Annotated[bool, typer.Option("--ml-bound", help="Add the ML lower bound to the plot.")]
UnionBound = Annotated[
    bool, typer.Option("--union-bound", help="Add each code's union bound to the plot.")
]


@dataclass(frozen=True)
class Plot:
    """The plot that the options ask for, if any. Its file is checked before any work is done."""

    path: Path | None
    ml_bound: bool
    union_bound: bool

    def __post_init__(self) -> None:
        if self.path:
            figure_format(self.path)
            check_writable(self.path)
        elif self.ml_bound or self.union_bound:
            warn("--ml-bound and --union-bound add to a plot: give --plot FILE too")

    def check(self, points: "Iterable[Point]") -> None:
        """Refuse now what could not be drawn afterwards."""
        if self.path:
            from ..views.results import common_axis

            common_axis(list(points), self.union_bound)

    def draw(self, points: "list[Point]") -> None:
        """Write the file."""
        if self.path:
            from ..views import plot_bler

            figure = new_figure()
            ax = figure.add_subplot()
            plot_bler(points, ax, ml_bound=self.ml_bound, union_bound=self.union_bound)
            save_figure(figure, self.path)
            note(f"Wrote {self.path}")
