"""The options that the commands which simulate have in common."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..decoding.channels import CHANNELS
from ..support import InputError, check_writable, shorten, warn
from ..views.figures import figure_format, save_figure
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


def _axis(what: str) -> typer.models.OptionInfo:
    return typer.Option(metavar="VALUES", help=what)


Ebn0 = Annotated[list[str] | None, _axis("Eb/N0 in dB: 2.5, or 1,2,3, or 1:4:0.5.")]
Esn0 = Annotated[list[str] | None, _axis("Es/N0 in dB, instead.")]
Bsc = Annotated[list[str] | None, _axis("Crossover probabilities of a BSC, instead.")]
Bec = Annotated[list[str] | None, _axis("Erasure probabilities of a BEC, instead.")]
At = Annotated[list[str] | None, _axis("Values on that channel's own axis, instead.")]
_CHANNEL = f"{', '.join(CHANNELS)}, or an installed one. By default the axis implies it."
ChannelName = Annotated[str | None, typer.Option(metavar="NAME", help=_CHANNEL)]


def axis_values(**axes: list[str] | None) -> dict[str, Any]:
    """The text of the values on each axis that was given."""
    return {axis: ",".join(given) for axis, given in axes.items() if given}


@dataclass
class Plot:
    """The plot that the options ask for, if any. Its file is checked before any work is done."""

    path: Path | None
    ml_bound: bool
    union_bound: bool
    bounds: bool = False
    published: list[Any] | None = None
    style: str = "screen"
    over_work: bool = False

    def __post_init__(self) -> None:
        adds = self.ml_bound or self.union_bound or self.bounds or self.published
        if adds and self.over_work:
            raise InputError("bounds and published curves have no work: leave out --over-work")
        if self.path:
            figure_format(self.path)
            check_writable(self.path)
        elif adds or self.over_work:
            warn("bounds, published curves and --over-work are for a plot: give --plot FILE too")

    def check(self, points: "Iterable[Point]") -> None:
        """Refuse now what could not be drawn afterwards."""
        if self.path:
            from ..views.results import common_axis, published_curves, style_named

            common_axis(points := list(points), self.union_bound, self.bounds)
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
