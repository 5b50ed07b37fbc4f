"""The options that ask for a plot, and drawing it."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..support import InputError, check_writable, warn
from ..views.figures import figure_format, save_figure
from .output import note

if TYPE_CHECKING:
    from ..decoding import Point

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
        help="Add curves to the plot: a CSV file, AFF3CT's output, paper, or paper:CODE/DECODER.",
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
    """The plot that the options ask for, if any. Its file is checked before any work is done."""

    path: Path | None
    ml_bound: bool
    union_bound: bool
    bounds: bool
    published: list[Any] | None
    style: str
    over_work: bool

    def __post_init__(self) -> None:
        adds = self.ml_bound or self.union_bound or self.bounds or self.published
        if adds and self.over_work:
            raise InputError("bounds and published curves have no work: leave out --over-work")
        if self.path:
            figure_format(self.path)
            check_writable(self.path)
        elif adds or self.over_work:
            warn("bounds, published curves and --over-work are for a plot: give --plot FILE too")

    def check(self, points: "list[Point]") -> None:
        """Refuse now what could not be drawn afterwards."""
        if self.path:
            from ..decoding.results import common_axis
            from ..views.results import check_bounds, published_curves, style_named

            common_axis(points)
            check_bounds(points, self.union_bound, self.bounds)
            style_named(self.style)
            self.published = published_curves(self.published or [], points)

    def draw(self, points: "list[Point]") -> None:
        """Write the file."""
        if self.path:
            from ..views.results import bler_axes, plot_bler, plot_work

            added = {name: getattr(self, name) for name in ("ml_bound", "union_bound", "bounds")}
            ax = bler_axes(self.style)
            if self.over_work:
                plot_work(points, ax, style=self.style)
            else:
                plot_bler(points, ax, **added, published=self.published or [], style=self.style)
            save_figure(ax.get_figure(), self.path)  # pyright: ignore[reportArgumentType]
            note(f"Wrote {self.path}")
