"""The values along an axis, as people type them."""

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np

from ...support import InputError, at_most, one_or_several, parse_real, shorten, warn

MAX_VALUES = 1000
_STEP_LAST = "write START:STOP:STEP, with the step last, unlike MATLAB"

Values = float | str | Iterable[float]


def list_values(values: Values) -> list[Any]:
    """One number, several, or their text as a list. The limit applies before anything is copied."""
    if isinstance(values, str):
        values = parse_values(values)
    elif isinstance(values, np.ndarray) and not values.ndim:
        values = values.item()
    return at_most(one_or_several(values), MAX_VALUES, "points")


def parse_values(text: str) -> list[float]:
    """One value, a comma list, or an inclusive range START:STOP:STEP.

    >>> parse_values("1:2:0.5,4")
    [1.0, 1.5, 2.0, 4.0]
    """
    values: list[float] = []
    for item in at_most(text.split(",", MAX_VALUES), MAX_VALUES, "points"):
        numbers = [parse_real(part, f"each part of {shorten(text)}") for part in item.split(":")]
        if len(numbers) == 1:
            values += numbers
            continue
        if len(numbers) != 3 or not all(map(math.isfinite, numbers)):
            raise InputError(f"cannot read the range {shorten(item)}: write it like 1:4:0.5")
        start, stop, step = (Decimal(repr(number)) for number in numbers)
        if step == 0 or (stop - start) / step < 0:
            raise InputError(f"the range {shorten(item)} never reaches its end: {_STEP_LAST}")
        if len(values) + (stop - start) / step >= MAX_VALUES:
            raise InputError(f"{shorten(text)} has over {MAX_VALUES} points: use a larger step")
        steps = int((stop - start) / step)
        if start + steps * step != stop and 0 < stop <= step - start:
            warn(f"the range {shorten(item)} goes in steps of {numbers[2]:g}: {_STEP_LAST}")
        values += [float(start + k * step) for k in range(steps + 1)]
    return values
