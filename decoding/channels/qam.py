"""Gray-mapped square constellations over AWGN, behind an interleaver.

A square constellation is two amplitudes side by side. Each carries half of a symbol's bits, with
the labels of 3GPP TS 38.211: the first bit is the sign, and each further one folds the axis again.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...algebra.boolean import Bits
from ...support import InputError, derive_key, shorten
from ..kernels import STATE_WORDS, Llrs, Words, modem
from .model import ChannelModel

Reals = NDArray[np.float64]


@dataclass(frozen=True)
class QAM(ChannelModel):
    """QPSK, 16-QAM or 64-QAM over AWGN, with exact LLRs. The parameter is Es/N0 of a symbol.

    The bits pass through a pseudo-random interleaver, which depends on the length alone. If they do
    not fill the last amplitude, the first ones fill it, and are not read again.

    Parameters
    ----------
    order : the number of points: 4, 16 or 64

    Raises
    ------
    InputError : for any other order

    Examples
    --------
    >>> QAM(16).name, QAM(16).symbol_bits, round(QAM(16).capacity(10), 2)
    ('16qam', 4, 3.16)
    """

    order: int = 16

    def __post_init__(self) -> None:
        if self.order not in (4, 16, 64):
            raise InputError(f"QAM has 4, 16 or 64 points, not {shorten(self.order)}")
        object.__setattr__(self, "order", int(self.order))
        object.__setattr__(self, "name", "qpsk" if self.order == 4 else f"{self.order}qam")
        object.__setattr__(self, "symbol_bits", self.order.bit_length() - 1)

    @cached_property
    def labels(self) -> Bits:
        """The bits of each amplitude: (amplitudes, bits)."""
        width = self.symbol_bits // 2
        return (np.arange(1 << width)[:, None] >> np.arange(width) & 1).astype(np.uint8)

    @cached_property
    def amplitudes(self) -> Reals:
        """The amplitude of each label, for symbols of mean energy 1."""
        signs = 1 - 2.0 * self.labels.T
        levels = signs[-1]
        for size, sign in enumerate(signs[-2::-1], 1):
            levels = sign * (2**size - levels)
        return levels / math.sqrt(2 * np.mean(levels**2))

    def interleaver(self, length: int) -> NDArray[np.int64]:
        """For words of a ``length``, the positions that each amplitude carries: (count, bits)."""
        return _interleaver(length, self.symbol_bits // 2)

    def llrs(self, bits: Bits, esn0: float, rng: np.random.Generator, /) -> NDArray[Any]:
        labels = self._sent(bits)
        normals = rng.standard_normal(labels.shape)
        return self._received(self.amplitudes[labels], normals, esn0, bits)

    def llrs_from_normals(self, bits: Bits, esn0: float, z: NDArray[Any], /) -> NDArray[Any]:
        """An amplitude's noise is the sum of its bits' normals, each towards its nearest error."""
        labels, width = self._sent(bits), self.symbol_bits // 2
        apart = self.amplitudes - self.amplitudes[:, None]
        unlike = self.labels[:, None] != self.labels
        nearest = np.where(unlike, abs(apart)[..., None], np.inf).argmin(axis=1)
        towards = np.sign(np.take_along_axis(apart, nearest, axis=1))[labels]
        pushes = np.pad(z, [(0, 0), (0, 1)])[:, self._places(z.shape[-1])] * towards
        counts = (self._places(z.shape[-1]) >= 0).sum(axis=1) if width > 1 else 1
        return self._received(self.amplitudes[labels], pushes.sum(-1) / np.sqrt(counts), esn0, bits)

    @property
    def shares_noise(self) -> bool:
        """Whether an amplitude carries several bits."""
        return self.order > 4 and super().shares_noise

    def word_costs(self, bits: Bits, esn0: float, llrs: NDArray[Any], /) -> NDArray[Any]:
        """The squared distance from the amplitudes received, which their signs' LLRs give away."""
        signs = np.asarray(llrs, float)[..., self.interleaver(np.shape(bits)[-1])[:, 0]]
        received = np.sign(signs) * np.interp(abs(signs), *_sign_llrs(self.order, esn0))
        return esn0 * ((received - self.amplitudes[self._sent(bits)]) ** 2).sum(axis=-1)

    def capacity(self, esn0: float, /) -> float:
        """The bits that a symbol can carry at ``esn0``, if each is decoded from its own LLR."""
        z, weights = np.polynomial.hermite_e.hermegauss(150)
        llrs = self._demapped(self.amplitudes[:, None] + z / math.sqrt(2 * esn0), esn0)
        losses = np.logaddexp(0, -llrs * (1 - 2.0 * self.labels[:, None])) / math.log(2)
        return max(0.0, 2 * float((1 - weights @ losses.mean(axis=0) / weights.sum()).sum()))

    def fill(self, key: int, first_block: int, parameter: float, words: Words, llrs: Llrs) -> None:
        # In units of √N0, the metric of an amplitude is minus its squared distance.
        levels = (self.amplitudes * math.sqrt(parameter)).astype(np.float32)
        spare = np.empty(STATE_WORDS + modem.SPARE_WORDS, np.uint32)
        modem.amplitudes(
            key, first_block, levels, self.interleaver(words.shape[1]), words, llrs, spare
        )

    def _places(self, length: int) -> NDArray[np.int64]:
        """The interleaver, with −1 for the bits that only fill the last amplitude."""
        table = self.interleaver(length)
        return np.where(np.arange(table.size).reshape(table.shape) < length, table, -1)

    def _sent(self, bits: Bits) -> NDArray[np.int64]:
        table = self.interleaver(np.shape(bits)[-1])
        return np.asarray(bits)[..., table] @ (1 << np.arange(table.shape[1]))

    def _received(self, levels: Reals, normals: Reals, esn0: float, bits: Bits) -> Reals:
        length = np.shape(bits)[-1]
        llrs = self._demapped(levels + normals / math.sqrt(2 * esn0), esn0)
        order = np.argsort(self.interleaver(length).ravel()[:length])
        return llrs.reshape(*levels.shape[:-1], self.interleaver(length).size)[..., order]

    def _demapped(self, y: Reals, esn0: float) -> Reals:
        metrics = -esn0 * (y[..., None] - self.amplitudes) ** 2
        zeros, ones = (
            [np.logaddexp.reduce(metrics[..., column == bit], axis=-1) for column in self.labels.T]
            for bit in (0, 1)
        )
        return np.stack(zeros, axis=-1) - np.stack(ones, axis=-1)


@lru_cache(maxsize=32)
def _interleaver(length: int, width: int) -> NDArray[np.int64]:
    """The positions in the order of their hashes, which no library's version can change."""
    order = np.argsort([derive_key(length, f"interleaver {j}") for j in range(length)])
    return np.resize(order, (-(-length // width), width))


@lru_cache(maxsize=32)
def _sign_llrs(order: int, esn0: float) -> tuple[Reals, Reals]:
    """The LLR of an amplitude's first bit, which rises with the value received, and that value."""
    model = QAM(order)
    received = np.linspace(0, model.amplitudes.max() + 8 / math.sqrt(esn0), 1 << 13)
    return model._demapped(received, esn0)[:, 0], received
