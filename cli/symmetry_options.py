"""The options that ask for a least symmetry, and their readers."""

from decimal import ROUND_CEILING, Decimal, InvalidOperation
from typing import Annotated

import typer

from ..support import InputError, parse_integer, shorten

MinProfile = Annotated[
    str | None, typer.Option(metavar="3,5", help="This profile or a coarser one.")
]
MinOrder = Annotated[str | None, typer.Option(metavar="1e16", help="At least this affine order.")]


def parse_profile(text: str | None) -> list[int] | None:
    """Block sizes between commas."""
    if text is None:
        return None
    return [parse_integer(size, "a block size") for size in text.strip("[]() ").split(",")]


def parse_order(text: str | None) -> int | None:
    """A whole number, or one such as 1.4e16, read exactly."""
    if text is None:
        return None
    try:
        if 1 <= (number := Decimal(text)) < 10**100:
            return int(number.to_integral_value(ROUND_CEILING))
    except InvalidOperation:
        pass
    raise InputError(f"--min-order must be a number from 1 to 1e99, not {shorten(text)}")
