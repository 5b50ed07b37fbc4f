"""What a count of errors says about the error rate."""

import math
from typing import Any

from ...support import whole_number

CONFIDENCE = 0.95


def clopper_pearson(errors: int, frames: int) -> tuple[float, float]:
    """The exact two-sided 95 % interval for a probability, also for no errors or no frames.

    Parameters
    ----------
    errors : how many trials failed, from 0 to ``frames``
    frames : the number of independent trials

    Returns
    -------
    The lower and the upper end. With no frames they are 0 and 1.

    Examples
    --------
    >>> [round(end, 5) for end in clopper_pearson(0, 1000)]
    [0.0, 0.00368]
    >>> [round(end, 3) for end in clopper_pearson(100, 1000)]
    [0.082, 0.12]
    """
    whole_number(errors, "the number of errors", 0, whole_number(frames, "the number of frames"))
    tail = (1 - CONFIDENCE) / 2
    low = _beta_quantile(errors, frames - errors + 1, tail) if errors else 0
    high = _beta_quantile(errors + 1, frames - errors, 1 - tail) if errors < frames else 1
    return float(low), float(high)


def _beta_quantile(a: int, b: int, level: float) -> float:
    """SciPy's inverse, checked: for a = 1000 and b of 10^8 or more, version 1.17 is far off."""
    from scipy.special import betainc, betaincinv

    if abs(betainc(a, b, place := betaincinv(a, b, level)) - level) < 1e-6:
        return place
    from scipy.optimize import bisect

    found: Any = bisect(lambda x: betainc(a, b, x) - level, 0, 1, xtol=1e-30, maxiter=200)
    return found


def rate_at_stop(errors: int, frames: int) -> float:
    """The unbiased estimate of a probability, from a run that stopped at its last error.

    That frame is wrong by design, so it is left out (Haldane). Counting it, as errors/frames does,
    gives too much by about one part in ``errors``.

    >>> rate_at_stop(5, 101)
    0.04
    """
    return (errors - 1) / (frames - 1) if frames > 1 else 1.0


def interval_of_mean(mean: float, mean_square: float, count: int) -> tuple[float, float]:
    """The 95 % interval for a probability, from ``count`` independent and unbiased estimates.

    It is Student's, taken on the logarithm, since such estimates lean to the high side.

    >>> [round(end, 2) for end in interval_of_mean(0.1, 0.0109, 20)]
    [0.09, 0.12]
    """
    from scipy.special import stdtrit

    if count < 2 or mean <= 0:
        return 0.0, 1.0
    error = math.sqrt(max(0.0, mean_square / mean**2 - 1) / (count - 1))
    factor = math.exp(error * stdtrit(count - 1, (1 + CONFIDENCE) / 2))
    return mean / factor, min(1.0, mean * factor)
