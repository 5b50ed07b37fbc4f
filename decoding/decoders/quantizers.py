"""The arithmetic of a fixed-point decoder."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...support import Description, InputError, real_number, whole_number
from ..kernels import Llrs, aligned, layout

MIN_BITS, MAX_BITS = 2, 16
FIXED_POINT_RULE = "min-sum"
"""Integers have no other check-node rule, whichever was asked for."""
# With few bits, sums need the range more than the channel needs the resolution.
_COARSE_STEPS = {2: 3.0, 3: 2.0, 4: 1.5, 5: 1.0}


@dataclass(frozen=True)
class Quantizer:
    """Turns LLRs into integers from −``limit`` to ``limit``, where ``limit`` is 2^(bits − 1) − 1.

    Parameters
    ----------
    bits : the width of every LLR, from 2 to 16
    step : the LLR that the integer 1 stands for, by default the ``usual_step``

    Raises
    ------
    InputError : if the width is out of range, or the step is not from 10^−6 to 10^6

    Examples
    --------
    >>> Quantizer(8).step, Quantizer(4, step=1)([-20, -0.6, 0.5, 1.5, 6.9])
    (0.25, array([-7, -1,  0,  2,  7], dtype=int16))
    """

    bits: int
    step: float

    def __init__(self, bits: int, step: float | None = None) -> None:
        object.__setattr__(self, "bits", whole_number(bits, "bits =", MIN_BITS, MAX_BITS))
        step = self.usual_step if step is None else real_number(step, "step =", 1e-6, 1e6)
        object.__setattr__(self, "step", step)

    @property
    def usual_step(self) -> float:
        """From 6 bits on, 2^(2 − bits/2) to two digits: half of each bit goes to a finer step."""
        return _COARSE_STEPS.get(self.bits) or float(f"{2 ** (2 - self.bits / 2):.2g}")

    @property
    def limit(self) -> int:
        """The greatest magnitude."""
        return (1 << self.bits - 1) - 1

    @property
    def options(self) -> str:
        """What follows a decoder's name."""
        if self.step == self.usual_step:
            return f",bits={self.bits}"
        return f",bits={self.bits},step={self.step!r}".removesuffix(".0")

    def describe(self) -> Description:
        """All that decides the arithmetic."""
        return {"bits": self.bits, "step": self.step}

    def __call__(self, llrs: ArrayLike) -> NDArray[np.int16]:
        """The integers for real ``llrs`` of any shape. The product with 1/step is a float32."""
        with np.errstate(over="ignore"):
            scaled = np.asarray(llrs, np.float32) * np.float32(1 / self.step)
        if np.isnan(scaled).any():
            raise InputError("the LLRs contain NaN: use 0 for a bit of which nothing is known")
        return np.rint(np.clip(scaled, -self.limit, self.limit)).astype(np.int16)

    def on_blocks(self, llrs: Llrs, least_bits: int = 8) -> Llrs:
        """The integers for blocks of ``llrs``, in the narrowest type of ``least_bits`` or more.

        LLRs that are integers already keep their values.
        """
        dtype = np.int8 if max(self.bits, least_bits) <= 8 else np.int16
        if llrs.dtype != np.float32:
            return llrs.astype(dtype, copy=False)
        integers = aligned(*llrs.shape, dtype=dtype)
        layout.quantize(1 / self.step, self.limit, llrs, integers)
        return integers

    def as_floats(self, llrs: NDArray[Any]) -> NDArray[Any]:
        """The LLRs that integer ``llrs`` of any shape stand for. Floats stay as they are."""
        return llrs if llrs.dtype.kind == "f" else llrs.astype(np.float32) * np.float32(self.step)
