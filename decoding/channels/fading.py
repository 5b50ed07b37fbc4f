"""BPSK over Rayleigh fading, with gains that the receiver knows."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...algebra.boolean import Bits
from ...algebra.densities import Density, discrete_density
from ..kernels import STATE_WORDS, Llrs, Words, noise
from .awgn import AWGN
from .model import ChannelModel, bpsk


@dataclass(frozen=True)
class Rayleigh(ChannelModel):
    """BPSK over Rayleigh fading, with gains that the receiver knows.

    Each bit has its own gain, of mean power 1. The parameter is the mean Es/N0, as a ratio.

    Examples
    --------
    >>> llrs = Rayleigh().llrs(np.zeros((1000, 100), int), 10.0, np.random.default_rng(0))
    >>> round(float((llrs < 0).mean()), 2)  # even at 10 dB, deep fades turn 2 % of the signs
    0.02
    """

    name = "rayleigh"
    normals = 2

    def llrs(self, bits: Bits, esn0: float, rng: np.random.Generator, /) -> NDArray[Any]:
        mean = 4 * esn0 * rng.exponential(size=np.shape(bits))
        return rng.normal(bpsk(bits) * mean, np.sqrt(2 * mean))

    def llrs_from_normals(self, bits: Bits, esn0: float, z: NDArray[Any], /) -> NDArray[Any]:
        """The first N normals are the noise. Of the others, a greater one is a deeper fade."""
        from scipy.special import log_ndtr

        pushes, fades = np.split(z, 2, axis=-1)
        mean = -4 * esn0 * log_ndtr(fades)
        return bpsk(bits) * (mean - np.sqrt(2 * mean) * pushes)

    def llr_density(self, esn0: float, /) -> Density:
        """An exponential on each side of zero."""
        root = math.sqrt(1 + 1 / esn0)
        edges = np.linspace(-80, 80, 16_001)
        below = (1 - 1 / root) / 2 * np.exp(np.minimum(edges, 0) * (root + 1) / 2)
        above = (1 + 1 / root) / 2 * np.exp(-np.maximum(edges, 0) * (root - 1) / 2)
        below[0] = above[-1] = 0  # the tails go to the ends
        return discrete_density((edges[1:] + edges[:-1]) / 2, np.diff(below) - np.diff(above))

    def capacity(self, esn0: float, /) -> float:
        """The capacity of AWGN, averaged over the gains, at a mean Es/N0 of ``esn0``."""
        powers = np.exp(np.linspace(-25, 4, 300))
        weights = powers * np.exp(-powers)
        return float(weights @ [AWGN().capacity(esn0 * p) for p in powers] / weights.sum())

    def fill(self, key: int, first_block: int, parameter: float, words: Words, llrs: Llrs) -> None:
        spare = np.empty(STATE_WORDS, np.uint32)
        noise.fading_channel(key, first_block, 4 * parameter, words, llrs, spare)
