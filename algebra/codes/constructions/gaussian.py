"""Density evolution under the Gaussian approximation: each LLR is N(m, 2m) for some mean m.

A variable node doubles m. A check node squares 1 − φ(m), where φ(m) = 1 − E[tanh(L/2)]. φ is
integrated numerically, because the usual piecewise fits are not monotonic and so misorder rows.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from .any_length import Pattern
from .bhattacharyya import either

Reals = NDArray[np.float64]


def log_mean_llrs(n: int, esn0_db: float) -> Reals:
    """log m for each of the 2^n rows under SC decoding, for BPSK over AWGN at this Es/N0."""
    log_m, log_psi = _psi_table()
    means = np.array([np.log(4) + esn0_db * np.log(10) / 10])
    for _ in range(n):
        worse = _interpolate(_check_node(_interpolate(means, log_m, log_psi)), log_psi, log_m)
        means = np.column_stack([worse, means + np.log(2)]).ravel()
    return means


def matched_log_means(pattern: Pattern, esn0_db: float) -> Reals:
    """The same for the rows of a shortened or punctured code."""
    log_m, log_psi = _psi_table()

    def as_event(means: Reals) -> Reals:
        """log φ and log(1 − φ)."""
        logs = _interpolate(means, log_m, log_psi)
        psi = np.exp(np.maximum(logs, -30))
        return np.column_stack([-psi, np.where(logs < -30, logs, np.log(-np.expm1(-psi)))])

    def worse(a: Reals, b: Reals) -> Reals:
        phi, rest = either(as_event(a), as_event(b)).T
        psi = np.where(phi < -1, -phi, -np.log1p(-np.exp(rest.clip(-30, -0.1))))
        return _interpolate(np.where(rest < -30, rest, np.log(psi)), log_psi, log_m)

    return pattern.evolve(np.log(4) + esn0_db * np.log(10) / 10, -1e9, 100, worse, np.logaddexp)


@cache
def _psi_table() -> tuple[Reals, Reals]:
    """log ψ against log m, where ψ = −log φ = m/4 − log E[sech(√(m/2)·Z)] with Z ~ N(0, 1)."""
    log_m = np.linspace(-16, 24, 4001)
    spread = np.sqrt(np.exp(log_m) / 2)[:, None]
    step = 0.25 / np.maximum(spread, 1)
    z = step * np.arange(-100, 101)
    mean_sech = (step * np.exp(-z * z / 2) / np.cosh(spread * z)).sum(axis=1) / np.sqrt(2 * np.pi)
    return log_m, np.log(np.exp(log_m) / 4 - np.log(mean_sech))


def _interpolate(x: Reals, xs: Reals, ys: Reals) -> Reals:
    """Interpolate, and go on with slope 1 past the ends, where ψ is proportional to m."""
    return np.interp(x, xs, ys) + (x - np.clip(x, xs[0], xs[-1]))


def _check_node(log_psi: Reals) -> Reals:
    """log ψ after a check node, in the form that is accurate for each size of ψ."""
    psi = np.exp(np.maximum(log_psi, -100))
    small = -np.log1p(-(np.expm1(-np.minimum(psi, 1)) ** 2))
    large = psi - np.log(2 - np.exp(-psi))
    return np.where(log_psi < -100, 2 * log_psi, np.log(np.where(psi < 1, small, large)))
