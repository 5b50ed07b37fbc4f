"""The options that ask for a figure, and writing it as a picture or for pgfplots."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..support import InputError, check_writable, warn, write_text
from ..views.figures import figure_format, save_figure
from .output import note

if TYPE_CHECKING:
    from ..decoding import Point, Task
    from ..views.results import Contents

PlotFile = Annotated[
    Path | None,
    typer.Option("--plot", metavar="FILE", help="Draw the curves to a .png, .svg or .pdf file."),
]
MlBound = Annotated[bool, typer.Option("--ml-bound", help="Add the ML lower bound to the plot.")]
UnionBound = Annotated[
    bool, typer.Option("--union-bound", help="Add each code's union bound to the plot.")
]
Bounds = Annotated[bool, typer.Option("--bounds", help="Add the finite-length bounds to the plot.")]
Published = Annotated[
    list[str] | None,
    typer.Option(
        metavar="SOURCE",
        help="Add curves to the plot: a table, a MAT-file, a pgfplots figure, AFF3CT's output, "
        "paper, or paper:CODE/DECODER. FILE#2 picks a curve, and FILE#ebn0 names its axis.",
    ),
]
OverWork = Annotated[
    bool, typer.Option("--over-work", help="Plot the error rates over the decoders' mean work.")
]
PlotStyle = Annotated[
    str,
    typer.Option("--style", metavar="NAME", help="The plot's size: screen, or ieee for a column."),
]


@dataclass
class Plot:
    """The figure that the options ask for, if any. Its file is checked before any work is done."""

    path: Path | None
    ml_bound: bool
    union_bound: bool
    bounds: bool
    published: list[str] | None
    style: str
    over_work: bool
    tikz: Path | None = None
    """A file for the same figure in pgfplots."""

    def __post_init__(self) -> None:
        adds = self.ml_bound or self.union_bound or self.bounds or self.published
        if adds and self.over_work:
            raise InputError("bounds and published curves have no work: leave out --over-work")
        if self.path:
            figure_format(self.path)
            check_writable(self.path)
        elif (adds or self.over_work) and not self.tikz:
            warn("bounds, published curves and --over-work are for a plot: give --plot FILE too")

    def check(self, points: "Sequence[Point]", tasks: "Sequence[Task]") -> None:
        """Refuse now what could not be drawn once the ``tasks`` have measured their ``points``."""
        if not (self.path or self.tikz):
            return
        from ..views.results import check_work, style_named

        style_named(self.style)
        self._contents = self._contents.checked(points)
        if self.over_work:
            curves = {p.curve: (p.label, task) for p, task in zip(points, tasks, strict=True)}
            for label, task in curves.values():  # only its result tells what a decoder reports
                check_work(label, task.run(range(1), 1).work)

    def draw(self, points: "Sequence[Point]") -> None:
        """Write the files, both from one description of the figure."""
        if not (self.path or self.tikz):
            return
        from ..views.results import chart_figure, pgfplots_source

        chart = self._contents.chart(points)
        if self.tikz:
            write_text(self.tikz, pgfplots_source(chart, self.style))
            note(f"Wrote {self.tikz}")
        if self.path:
            save_figure(chart_figure(chart, self.style), self.path)
            note(f"Wrote {self.path}")

    @cached_property
    def _contents(self) -> "Contents":
        from ..views.results import Contents

        added = self.ml_bound, self.union_bound, self.bounds, self.published or ()
        return Contents(*added, self.over_work)
