"""The options that say what a code's file cannot. Every command that takes a code has them."""

from typing import Annotated

import typer

CodeName = Annotated[
    str, typer.Argument(metavar="CODE", help="Such as 256:31,57, 5g:128,75+crc=11 or frozen:PATH.")
]
Length = Annotated[
    int | None,
    typer.Option(
        "--length",
        metavar="N",
        help="The length of a code read from a file. It also shortens a longer ranking.",
    ),
]
OneBased = Annotated[
    bool, typer.Option("--one-based", help="The file counts rows from 1, as MATLAB does.")
]
BitReversed = Annotated[
    bool, typer.Option("--bit-reversed", help="The file numbers rows in bit-reversed order.")
]
