"""The distribution of an LLR, on a grid of equal steps."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...support import InputError

Reals = NDArray[Any]

STEP = 0.125
LIMIT = 80.0
"""Greater LLRs are clipped. That matters only to error probabilities below about 10^−30."""


class Density(NamedTuple):
    """The distribution of a channel's log-likelihood ratio (LLR) when a zero is sent.

    The LLRs lie on a grid −Q·step, …, Q·step that ends near ±80. Density evolution starts from
    such a distribution, and ``discrete_density`` makes one.

    Examples
    --------
    >>> masses, step = discrete_density([2, -2], [0.9, 0.1])
    >>> masses.shape, float(step), float(masses[: len(masses) // 2].sum())  # P(LLR < 0) is last
    ((1281,), 0.125, 0.1)
    """

    masses: Reals
    """The probability of each LLR from the lowest up, of shape (2·Q + 1,). Zero is at index Q."""
    step: float
    """The distance between neighbouring LLRs."""


def gaussian_density(esn0: float) -> Density:
    """BPSK over AWGN at this Es/N0, as a ratio: the LLR is N(m, 2m) with m = 4·Es/N0.

    >>> masses, step = gaussian_density(1.0)
    >>> round(float(masses @ levels(len(masses) // 2, step)), 6)
    4.0
    """
    mean = min(4 * esn0, 10 * LIMIT)
    step = STEP / 2 if mean < 2 else STEP
    # Sampling, unlike rounding to the grid, adds no variance. The tails end at 10^−300.
    reach = math.ceil((mean + 37 * math.sqrt(2 * mean)) / step)
    llrs = levels(reach, step)
    masses = np.exp(-((llrs - mean) ** 2) / (4 * mean))
    if mean < 4 * step**2:  # narrower than the grid
        z = np.linspace(-8, 8, 321)
        llrs, masses = mean + math.sqrt(2 * mean) * z, np.exp(-z * z / 2)
    return _on_grid(llrs, masses / masses.sum(), step)


def discrete_density(llrs: ArrayLike, probabilities: ArrayLike) -> Density:
    """The ``Density`` of a channel that has finitely many log-likelihood ratios (LLRs).

    The step is chosen so that the most probable magnitude between 1/16 and 80 lies on the grid,
    and LLRs that cancel still do so. Any value off the grid is shared between its two neighbours.

    Parameters
    ----------
    llrs : the values of log P(y given 0)/P(y given 1), of shape (count,). Those beyond the grid,
        which ends near ±80, are clipped.
    probabilities : the probability of each when a zero is sent, of shape (count,). They must add
        up to 1.

    Returns
    -------
    The distribution on a grid whose step is at most 1/8.

    Raises
    ------
    InputError : unless there is one probability for each LLR, and the probabilities add up to 1

    Examples
    --------
    >>> masses, step = discrete_density([0, np.inf], [0.3, 0.7])  # an erasure channel
    >>> masses[[len(masses) // 2, -1]]
    array([0.3, 0.7])
    """
    try:
        values, masses = np.asarray(llrs, float), np.asarray(probabilities, float)
    except (TypeError, ValueError):
        raise InputError("the LLRs and the probabilities must be lists of numbers") from None
    if values.ndim != 1 or values.shape != masses.shape or np.isnan(values).any():
        raise InputError("give a list of LLRs, none of them NaN, and one probability for each")
    if not (masses.min(initial=0) > -1e-12 and abs(masses.sum() - 1) < 1e-6):
        raise InputError(
            f"the probabilities must add up to 1, not {masses.sum():g}, with none below 0"
        )
    sizes, which = np.unique(abs(values).round(9), return_inverse=True)
    usable = (sizes > STEP / 2) & (sizes < LIMIT)
    size = abs(values[which == (np.bincount(which, masses) * usable).argmax()][0])
    return _on_grid(values, masses, size / math.ceil(size / STEP) if usable.any() else STEP)


def levels(reach: int, step: float) -> Reals:
    """The LLRs of a grid with ``reach`` steps on each side."""
    return step * np.arange(-reach, reach + 1)


def neighbours(llrs: Reals, step: float) -> tuple[NDArray[Any], Reals]:
    """The grid point below each LLR, in steps, and the share that goes to the point above it.

    The shares keep E[exp(−L/2)], the Bhattacharyya parameter, on which rare errors depend.
    """
    below = np.floor(llrs / step + 1e-9)
    excess = llrs - below * step
    share = np.where(excess > 1e-9 * step, np.expm1(-excess / 2) / math.expm1(-step / 2), 0.0)
    return below.astype(np.int64), share


def _on_grid(llrs: Reals, masses: Reals, step: float) -> Density:
    reach = int(LIMIT / step)
    below, share = neighbours(np.clip(llrs, -reach * step, reach * step), step)
    places = np.concatenate([below, below + 1]) + reach
    weights = np.concatenate([masses * (1 - share), masses * share])
    return Density(np.bincount(places, weights, 2 * reach + 2)[:-1], step)
