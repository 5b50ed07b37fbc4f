"""The arithmetic of a fixed-point decoder."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...support import Description, InputError, real_number, whole_number
from ..kernels import LANES, LLR_LIMIT, Llrs, aligned, as_blocks, layout

MIN_BITS, MAX_BITS = 2, 16
FIXED_POINT_RULE = "min-sum"
"""Integers have no other check-node rule, whichever was asked for."""
# With few bits, sums need the range more than the channel needs the resolution.
_COARSE_STEPS = {2: 3.0, 3: 2.0, 4: 1.5, 5: 1.0}
# The mean |LLR| of the channels that the usual steps suit: AWGN at Es/N0 from 0 to 6 dB.
_WEAK, _STRONG = 4, 16

Step = float | Literal["auto"]


@dataclass(frozen=True)
class Quantizer:
    """Turns LLRs into integers from −``limit`` to ``limit``, where ``limit`` is 2^(bits − 1) − 1.

    Parameters
    ----------
    bits : the width of every LLR, from 2 to 16
    step : the LLR that the integer 1 stands for, by default the ``usual_step``. With ``"auto"``,
        each frame gets a step that follows the size of its LLRs.

    Raises
    ------
    InputError : if the width is out of range, or the step is not from 10^−6 to 10^6

    Examples
    --------
    >>> Quantizer(8).step, Quantizer(4, step=1)([-20, -0.6, 0.5, 1.5, 6.9])
    (0.25, array([-7, -1,  0,  2,  7], dtype=int16))
    """

    bits: int
    step: Step

    def __init__(self, bits: int, step: Step | None = None) -> None:
        object.__setattr__(self, "bits", whole_number(bits, "bits =", MIN_BITS, MAX_BITS))
        if not (isinstance(step, str) and step == "auto"):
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
        return f",bits={self.bits},step={self.step}".removesuffix(".0")

    def describe(self) -> Description:
        """All that decides the arithmetic."""
        return {"bits": self.bits, "step": self.step}

    def __call__(self, llrs: ArrayLike) -> NDArray[np.int16]:
        """The integers for real ``llrs`` of any shape, whose last axis is a frame.

        The product with 1/step is a float32.
        """
        with np.errstate(over="ignore"):
            floats = np.asarray(llrs, np.float32)
            scaled = floats * np.asarray(1 / self._steps_of(floats), np.float32)
        if np.isnan(scaled).any():
            raise InputError("the LLRs contain NaN: use 0 for a bit of which nothing is known")
        return np.rint(np.clip(scaled, -self.limit, self.limit)).astype(np.int16)

    def _steps_of(self, llrs: NDArray[np.float32]) -> Any:
        if self.step != "auto" or not llrs.size:
            return 1.0 if self.step == "auto" else self.step
        frames = llrs.reshape(-1, llrs.shape[-1] if llrs.ndim else 1)
        steps = np.ravel(self.step_for(as_blocks(frames)))[: len(frames)]
        return steps.repeat(frames.shape[1]).reshape(llrs.shape)

    def step_for(self, llrs: Llrs) -> float | NDArray[np.float32]:
        """The step for blocks of ``llrs``: one for all frames, or one for each, (blocks, 16).

        A weak channel needs a fine step, but the sums inside a decoder still need the range. So the
        automatic step follows only the fourth root of a frame's mean |LLR|. It is at most that
        mean, so that the LLRs do not all round to 0.
        """
        if self.step != "auto":
            return self.step
        means = np.empty((len(llrs), LANES), np.float32)
        layout.mean_magnitudes(LLR_LIMIT / 2, llrs, means)
        means[means == 0] = _WEAK
        factors = np.sqrt(np.sqrt(np.minimum(means / _WEAK, 1))) * np.maximum(means / _STRONG, 1)
        return np.minimum(np.float32(self.usual_step) * factors, means)

    def rounded(self, llrs: Llrs, step: float | NDArray[np.float32]) -> Llrs:
        """Blocks of ``llrs`` as whole numbers of a ``step``, in the narrowest type that holds them.

        Integers of that type are whole numbers of steps already.
        """
        dtype = np.int8 if self.bits <= 8 else np.int16
        if llrs.dtype.type is dtype:
            return np.ascontiguousarray(llrs)
        scales = np.float32(1) / step if isinstance(step, np.ndarray) else _scales(step)
        integers = aligned(*llrs.shape, dtype=dtype)
        layout.quantize(scales, self.limit, np.ascontiguousarray(llrs, np.float32), integers)
        return integers

    def on_blocks(self, llrs: Llrs, least_bits: int = 8) -> Llrs:
        """The integers for blocks of ``llrs``, in the narrowest type of ``least_bits`` or more.

        LLRs that are integers already keep their values.
        """
        if llrs.dtype == np.float32:
            llrs = self.rounded(llrs, self.step_for(llrs))
        return llrs.astype(np.int8 if max(self.bits, least_bits) <= 8 else np.int16, copy=False)

    def as_floats(self, llrs: NDArray[Any]) -> NDArray[Any]:
        """The LLRs that integer ``llrs`` of any shape stand for. Floats stay as they are."""
        if llrs.dtype.kind == "f":
            return llrs
        if self.step == "auto":
            raise InputError(
                "with step=auto, integers stand for no LLRs until a frame gives a step"
            )
        return llrs.astype(np.float32) * np.float32(self.step)


@lru_cache(maxsize=64)
def _scales(step: float) -> Llrs:
    """1/step in each lane of one block."""
    return np.full((1, LANES), 1 / step, np.float32)
