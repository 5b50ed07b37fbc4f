"""``polaraut simulate``: error-rate curves."""

from textwrap import fill
from typing import Annotated

import typer

from ...algebra import parse_code
from ...decoding.channels import CHANNELS
from .. import run_options as options
from ..code_options import BitReversed, Length, OneBased
from ..output import JsonFlag

_DECODER = "A name from the list below; repeat for more.  [default: sc]"
_CHANNEL = f"{', '.join(CHANNELS)}, or an installed one. By default the axis implies it."


def _axis(what: str) -> typer.models.OptionInfo:
    return typer.Option(metavar="VALUES", help=what)


def command(
    codes: Annotated[list[str], typer.Argument(metavar="CODE...", help="Such as 256:31,57.")],
    decoder: Annotated[list[str] | None, typer.Option(metavar="NAME", help=_DECODER)] = None,
    ebn0: Annotated[list[str] | None, _axis("Eb/N0 in dB: 2.5, or 1,2,3, or 1:4:0.5.")] = None,
    esn0: Annotated[list[str] | None, _axis("Es/N0 in dB, instead.")] = None,
    bsc: Annotated[list[str] | None, _axis("Crossover probabilities of a BSC, instead.")] = None,
    bec: Annotated[list[str] | None, _axis("Erasure probabilities of a BEC, instead.")] = None,
    channel: Annotated[str | None, typer.Option(metavar="NAME", help=_CHANNEL)] = None,
    at: Annotated[list[str] | None, _axis("Values on that channel's own axis, instead.")] = None,
    label: Annotated[
        list[str] | None, typer.Option(metavar="TEXT", help="A curve's name; give one for each.")
    ] = None,
    rule: options.Rule = "exact",
    errors: options.Errors = None,
    frames: options.Frames = None,
    seconds: Annotated[float | None, typer.Option(help="Stop a point after this time.")] = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    store: options.StoreFile = None,
    scheduler: options.Scheduler = None,
    plot: options.PlotFile = None,
    ml_bound: options.MlBound = False,
    union_bound: options.UnionBound = False,
    length: Length = None,
    one_based: OneBased = False,
    bit_reversed: BitReversed = False,
    as_json: JsonFlag = False,
) -> None:
    """Measure block error rates, with 95 % intervals.

    With no limit given, a point stops at 200 block errors or 10^7 frames.
    """
    reading = {"length": length, "one_based": one_based, "bit_reversed": bit_reversed}
    parsed = [parse_code(name, **reading) for name in codes]
    picture = options.Plot(plot, ml_bound, union_bound)

    from ...decoding import Budget, Study, Typed
    from ...decoding.channels import choose_channels
    from ..running import run_study

    axes = {"at": at, "ebn0_db": ebn0, "esn0_db": esn0, "bsc": bsc, "bec": bec}
    values = {axis: ",".join(given) for axis, given in axes.items() if given}
    channels, budget = choose_channels(channel, **values), Budget.of(errors, frames, seconds)
    typed = [Typed(*pair) for pair in zip(codes, parsed, strict=True)]
    study = Study.grid(typed, decoder or ["sc"], channels, budget, rule, seed, label=label)
    run_study(study, workers, store, scheduler, picture, as_json)


def epilog() -> str:
    """The end of the help: the table of decoders, and those of installed packages."""
    from ...decoding.decoders import decoder_help

    lines = [
        fill(meaning, 76, initial_indent=f"  {example:<16} ", subsequent_indent=" " * 19)
        for example, meaning in decoder_help()
    ]
    return "\n".join(["\b", "Decoders, and the options that may follow their names:", *lines])
