"""Where a curve reaches a target error rate."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...support import InputError
from .points import Point, split_curves


@dataclass(frozen=True)
class Threshold:
    """The place on its axis, such as the Eb/N0, at which a curve has the block error rate ``bler``.

    ``low`` and ``high`` are where the two ends of the points' 95 % intervals reach it. Each of the
    three is None if it lies outside the measured range: nothing is extrapolated.
    """

    code: str
    decoder: str
    rule: str
    ensemble: str | None
    axis: str
    bler: float
    value: float | None
    low: float | None
    high: float | None


def find_thresholds(points: Iterable[Point], bler: float) -> list[Threshold]:
    """The threshold of each curve among the points, interpolating the logarithm of the rate."""
    if not 0 < bler < 1:
        raise InputError(f"target BLER {bler} is out of range: use a value between 0 and 1")
    found = []
    for curve in split_curves(points):
        first, places = curve[0], [point.value for point in curve]
        value, *ends = (
            crossing(places, [getattr(point, rate) for point in curve], bler)
            for rate in ("bler", "ci_low", "ci_high")
        )
        if not first.axis.endswith("_db"):  # these rates rise along their axis
            ends.reverse()
        labels = first.code, first.decoder, first.rule, first.ensemble, first.axis
        found.append(Threshold(*labels, bler, value, *ends))
    return found


def crossing(places: Sequence[float], rates: Sequence[float], target: float) -> float | None:
    """Where the rates first pass the target, if they do. Zero rates have no logarithm to use.

    >>> crossing([1, 2], [1e-2, 1e-4], 1e-3)
    1.5
    """
    for (x0, y0), (x1, y1) in pairwise((x, y) for x, y in zip(places, rates, strict=True) if y > 0):
        if y0 != y1 and min(y0, y1) <= target <= max(y0, y1):
            return x0 + (x1 - x0) * math.log10(target / y0) / math.log10(y1 / y0)
    return None
