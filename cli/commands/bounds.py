"""``polaraut bounds``: the limits that theory sets for any code of one size."""

from typing import Annotated

import typer

from ...support import InputError
from .. import run_options as options
from ..output import JsonFlag, out, plain_table, print_json

_TITLES = "meta-converse", "normal approximation", "RCU bound"


def command(
    length: Annotated[int, typer.Argument(metavar="N", help="The length.")],
    dimension: Annotated[int, typer.Argument(metavar="K", help="The bits of a message.")],
    target: Annotated[
        float | None,
        typer.Option(metavar="BLER", help="Give the Eb/N0 at which each has this BLER."),
    ] = None,
    channel: Annotated[
        str | None, typer.Option(metavar="NAME", help="For a target: awgn, bsc or bec.")
    ] = None,
    ebn0: options.Ebn0 = None,
    esn0: options.Esn0 = None,
    bsc: options.Bsc = None,
    bec: options.Bec = None,
    as_json: JsonFlag = False,
) -> None:
    """Show the limits that theory sets for any code of this size.

    No code does better than the meta-converse, and some code does as well as the random-coding
    union (RCU) bound. The normal approximation is no bound.
    """
    from ...decoding import finite_length_bounds
    from ...decoding.channels import as_model, axis_named

    axes = options.axis_values(ebn0_db=ebn0, esn0_db=esn0, bsc=bsc, bec=bec)
    if target is None and not axes:
        raise InputError("give --target BLER, or points such as --ebn0 1:4:0.5")
    if target is not None:
        found = finite_length_bounds(length, dimension, **axes, target=target, channel=channel)
        axis = as_model(channel or "awgn").axes[0]
        table = plain_table("", f"{axis.heading} at BLER {target:g}", left=1)
        value = found._asdict()
        for title, place in zip(_TITLES, found, strict=True):
            table.add_row(title, "never" if place is None else format(place, axis.digits))
    else:
        found = finite_length_bounds(length, dimension, **axes, target=None, channel=channel)
        [name] = axes
        table = plain_table(axis_named(name).heading, *_TITLES)
        value = [{"axis": name, "value": x, **rates._asdict()} for x, rates in found.items()]
        for place, rates in found.items():
            table.add_row(f"{place:g}", *(f"{rate:.3e}" for rate in rates))
    if as_json:
        print_json(value)
    else:
        out.print(f"Any ({length},{dimension}) code", style="bold")
        out.print(table)
