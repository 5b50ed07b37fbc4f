"""The options that the commands which simulate have in common."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..decoding.channels import CHANNELS
from ..support import shorten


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
