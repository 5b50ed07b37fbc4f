"""The channels: BPSK over AWGN, the binary symmetric channel and the erasure channel."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from ...support import InputError, parse_real, shorten, warn
from ..kernels import Llrs, Words, noise

MAX_DB = 100
MAX_VALUES = 1000
# The LLR of a bit that is certain. It is finite, so that users' decoders may add and subtract it.
CERTAIN = 1024.0

# For each axis along which a channel varies: its label, and the range of its values.
AXES = {
    "ebn0_db": ("Eb/N0 [dB]", -MAX_DB, MAX_DB),
    "esn0_db": ("Es/N0 [dB]", -MAX_DB, MAX_DB),
    "bsc": ("crossover probability", 0, 1),
    "bec": ("erasure probability", 0, 1),
}
_STEP_LAST = "write START:STOP:STEP, with the step last, unlike MATLAB"

Values = float | str | Iterable[float]


@dataclass(frozen=True)
class Channel:
    """One point on an axis: ``ebn0_db`` or ``esn0_db`` for AWGN, ``bsc`` or ``bec``."""

    axis: str
    value: float

    def __post_init__(self) -> None:
        label, least, most = AXES[self.axis]
        if isinstance(self.value, bool) or not isinstance(self.value, Real):
            raise InputError(f"{label} must be a number, not {shorten(self.value)}")
        if not least <= self.value <= most:
            raise InputError(
                f"{label} {shorten(self.value)} is out of range: use {least} to {most}"
            )
        # So that 0.1 + 0.2 and 0.3, or −0 and 0, are one point with one noise.
        object.__setattr__(self, "value", float(f"{float(self.value):.12g}") + 0.0)

    def esn0(self, rate: float) -> float:
        """Es/N0 as a ratio, for an AWGN channel and a code of this rate."""
        return 10 ** (self.value / 10) * (rate if self.axis == "ebn0_db" else 1)

    def transmit(self, key: int, first_block: int, rate: float, words: Words, llrs: Llrs) -> None:
        """Fill ``llrs`` with what the receiver makes of these blocks of words."""
        spare, p = np.empty(noise.STATE_WORDS, np.uint32), self.value
        if self.axis == "bec":
            noise.discrete_channel(key, first_block, p, CERTAIN, 0.0, words, llrs, spare)
        elif self.axis == "bsc":
            # Rounded to 11 bits, so that sums are exact and equally likely words really tie.
            llr = float(np.float16(math.log((1 - p) / p))) if 0 < p < 1 else CERTAIN * (1 - 2 * p)
            llr = min(llr, CERTAIN)
            noise.discrete_channel(key, first_block, p, llr, -llr, words, llrs, spare)
        else:
            noise.gaussian_channel(key, first_block, 4 * self.esn0(rate), words, llrs, spare)


def choose_channels(**axes: Values | None) -> list[Channel]:
    """The channels along the one axis that is given, each once."""
    given = {axis: values for axis, values in axes.items() if values is not None}
    if len(given) != 1:
        raise InputError(
            f"give the points on exactly one axis (Eb/N0, Es/N0, BSC or BEC), not on {len(given)}"
        )
    [(axis, values)] = given.items()
    numbers: Any = parse_values(values) if isinstance(values, str) else values
    if isinstance(numbers, np.ndarray):
        numbers = numbers.tolist()
    channels: dict[Channel, None] = {}
    for count, value in enumerate(numbers if isinstance(numbers, Iterable) else [numbers], 1):
        if count > MAX_VALUES:
            raise InputError(f"there are more than {MAX_VALUES} points: use fewer")
        channels[Channel(axis, value)] = None
    if not channels:
        raise InputError(f"there are no values of {AXES[axis][0]}: give at least one")
    return list(channels)


def parse_values(text: str) -> list[float]:
    """One value, a comma list, or an inclusive range START:STOP:STEP.

    >>> parse_values("1:2:0.5,4")
    [1.0, 1.5, 2.0, 4.0]
    """
    values: list[float] = []
    for item in text.split(","):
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
