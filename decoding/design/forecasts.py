"""What can be said of a code's error rate without simulating it."""

import math
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr

from ...algebra import BLTA, MonomialCode
from ...algebra.codes import log_mean_llrs
from ...algebra.weights import counts_below_twice_the_distance
from ..decoders import BlockDecoder

# How far each estimate may overshoot before a code that it rules out could have been good.
SC_SLACK = 1.5
UNION_SLACK = 10


def sc_estimate(code: MonomialCode, esn0: float) -> float:
    """The BLER of exact SC by density evolution, under the Gaussian approximation."""
    return -math.expm1(_log_success(code.n, esn0) @ code.information_flags)


@cache
def _log_success(n: int, esn0: float) -> NDArray[np.float64]:
    """For each row, the log of the probability that its LLR, N(m, 2m), is positive."""
    return log_ndtr(np.sqrt(np.exp(log_mean_llrs(n, 10 * math.log10(esn0))) / 2))


def union_terms(code: MonomialCode, esn0: float) -> list[float]:
    """The terms A_w·Q(√(2·w·Es/N0)) of the union bound for the weights below 2·d, each up to 1."""
    counts = counts_below_twice_the_distance(code).items()
    return [math.exp(min(0, math.log(count) + _log_q(weight * esn0))) for weight, count in counts]


@lru_cache(maxsize=1024)
def _log_q(snr: float) -> float:
    return float(log_ndtr(-math.sqrt(2 * snr)))


class Forecaster:
    """Forecasts for decoders of the same kind as ``sample``, on any decreasing code."""

    def __init__(self, sample: BlockDecoder, ebn0_db: float) -> None:
        self._ebn0 = 10 ** (ebn0_db / 10)
        self._crc_bits = sample.crc.width if sample.crc else 0
        described = sample.describe()
        branch, maps = described.get("branch", described), described.get("maps", {"source": None})
        self._branches, self._paths = maps.get("size", 1), branch.get("list_size", 1)
        self._made_of_sc = branch["family"] == "sc" and "source" in maps  # alone, or maps drawn
        self._near_ml = branch["family"] in ("osd", "ml")
        self._lta_order = BLTA.lta(sample.code.length.bit_length() - 1).order

    def __call__(self, code: MonomialCode) -> tuple[float, float, float]:
        """A rough guess of the BLER, and two rates that the decoder is very unlikely to beat.

        The first is from density evolution. All B distinct branches must fail, and as they are
        positively correlated that happens at least as often as SC's rate to the power B. The
        second is from the lightest words, which even ML decoding confuses, unless a CRC helps.
        Heavier words improve the guess, but at low SNR their terms overshoot too far for a floor.
        """
        esn0 = self._ebn0 * (code.dimension - self._crc_bits) / code.length
        sc = sc_estimate(code, esn0)
        terms = [0.0] if self._crc_bits else union_terms(code, esn0)
        branches = min(self._branches, code.affine_group.order // self._lta_order)
        beyond_ml = 0 if self._near_ml else sc ** (1 + math.log2(branches * self._paths) / 2)
        sc_floor = (sc / SC_SLACK) ** branches if self._made_of_sc else 0
        return sum(terms) + beyond_ml, sc_floor, terms[0] / UNION_SLACK
