"""Where a curve reaches a target error rate."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ..channels import Axis, check_target
from .curves import split_curves
from .points import Point


@dataclass(frozen=True)
class Threshold:
    """The place on its axis, such as the Eb/N0, at which a curve has the block error rate ``bler``.

    ``low`` and ``high`` allow for the points' 95 % intervals, and for how the curve may bend
    between two points. Each of the three is None if it lies outside the measured range: nothing
    is extrapolated.

    Examples
    --------
    >>> from polaraut import simulate
    >>> [found] = find_thresholds(simulate("rm:1,4", "sc", [1, 3, 5], errors=100), 0.01)
    >>> assert found.low and found.value and found.high  # None where the curve does not show it
    >>> found.axis, 3 < found.low < found.value < found.high < 5
    ('ebn0_db', True)
    """

    code: str
    """The code's name."""
    decoder: str
    """The decoder's name."""
    rule: str
    """The decoder's check-node rule."""
    ensemble: str | None
    """Where the decoder's permutations came from, if it has any."""
    axis: str
    """The name of the axis, such as ``ebn0_db``."""
    bler: float
    """The target block error rate."""
    value: float | None
    """The place at which the interpolated curve meets the target."""
    low: float | None
    """The least value at which the true curve may meet it."""
    high: float | None
    """The greatest such value."""
    label: str = ""
    """The curve's name in a legend."""
    channel: str = ""
    """The channel's name."""
    method: str = "counted"
    """``rare`` if the nearest point on either side is an estimate."""
    doubt: str | None = None
    """Why one of those is not to be trusted, if so."""
    length: int | None = field(default=None, compare=False)
    """N, the number of bits sent in a frame."""
    payload_bits: int | None = field(default=None, compare=False)
    """The dimension, less any CRC."""
    code_size: str = field(default="", compare=False)
    """Both, and the degree of any CRC, as in ``(128,53) CRC-11``."""


def find_thresholds(points: Iterable[Point], bler: float) -> list[Threshold]:
    """The threshold of each curve, interpolating the logarithm of the error rate.

    The interval assumes that the curve is monotonic, and that it changes the way it bends at most
    once among the four nearest points, or not at all if there are three. A finer grid narrows it.

    Parameters
    ----------
    points : measured points, of any number of curves
    bler : the target block error rate

    Returns
    -------
    One ``Threshold`` for each curve. Its value is None if no two points enclose the target.

    Raises
    ------
    InputError : if the target is not strictly between 0 and 1, or an item is no ``Point``

    Examples
    --------
    >>> from polaraut import simulate
    >>> points = simulate("rm:1,4", "sc", [1, 3, 5], errors=100)
    >>> [within], [beyond] = find_thresholds(points, 0.01), find_thresholds(points, 1e-9)
    >>> print(f"{within.value:.0f} dB,", beyond.value)
    4 dB, None
    """
    check_target(bler)
    return [_threshold(curve, bler) for curve in split_curves(points)]


def _threshold(curve: list[Point], bler: float) -> Threshold:
    # Of a count and an estimate at one place, the one with the narrower interval serves.
    by_width = sorted(curve, key=lambda point: point.ci_low / point.ci_high)
    curve = sorted({point.value: point for point in by_width}.values(), key=lambda p: p.value)
    first, rising = curve[0], curve[-1].bler > curve[0].bler
    falling = _FallingCurve(curve[::-1] if rising else curve, first.scale, bler)
    value, ends = falling.estimate(), [falling.earliest(), falling.latest()]
    low, high = ends[::-1] if rising else ends
    names = first.code, first.decoder, first.rule, first.ensemble, first.axis
    sides = [p for p in curve if p.bler >= bler], [p for p in curve if 0 < p.bler <= bler]
    nearest = [min(side, key=lambda p: abs(math.log(p.bler / bler))) for side in sides if side]
    method = max((point.method for point in nearest), default=first.method)
    doubt = next((point.doubt for point in nearest if point.doubt), None)
    remarks = first.label, first.channel, method, doubt
    size = first.length, first.payload_bits, first.code_size
    return Threshold(*names, bler, value, low, high, *remarks, *size)


class _FallingCurve:
    """A curve in the order in which it falls, as logarithms of the rate over the target.

    Between two points, a curve that bends one way lies on one side of the straight line through
    them, and on the other side of each neighbouring line, extended. Those lines fence it in. If
    it changes the way it bends, as into an error floor, the wider of the two fences still holds.
    """

    def __init__(self, points: Sequence[Point], axis: Axis, target: float) -> None:
        # A power law is straight in the logarithm, where a probability of 0 has no place.
        self._place = axis.value_at
        points = [p for p in points if p.value > 0 or not axis.logarithmic]
        self._x = [axis.coordinate(p.value) for p in points]
        self._y, self._lower, self._upper = (
            [math.log(rate / target) if (rate := getattr(p, name)) else -math.inf for p in points]
            for name in ("bler", "ci_low", "ci_high")
        )

    def estimate(self) -> float | None:
        """Where the straight line between the first two points around the target meets it."""
        seen = [i for i, y in enumerate(self._y) if y > -math.inf]
        for i, j in pairwise(seen):
            if self._y[i] >= 0 >= self._y[j] and self._y[i] != self._y[j]:
                share = self._y[i] / (self._y[i] - self._y[j])
                return self._place(self._x[i] + share * (self._x[j] - self._x[i]))
        return None

    def earliest(self) -> float | None:
        """The first place at which the true curve may have come down to the target."""
        j = next((j for j, y in enumerate(self._lower) if y <= 0), 0)
        return self._limit(j - 1, j, self._lower) if j else None

    def latest(self) -> float | None:
        """The last place at which it may still be above."""
        i = max((i for i, y in enumerate(self._upper) if y >= 0), default=len(self._x) - 1)
        return self._limit(i + 1, i, self._upper) if i + 1 < len(self._x) else None

    def _limit(self, sure: int, other: int, ends: list[float]) -> float:
        """The crossing nearest to the point ``sure``, which is surely on its side of the target.

        ``ends`` are those ends of the intervals that move the crossing towards that point.
        """
        x, step = self._x, other - sure

        def share(a: int, b: int, y_a: float, y_b: float) -> float:
            """How far from ``sure`` to ``other`` a line meets the target; 0 if it is no help."""
            if not -math.inf < (y_b - y_a) * (b - a) < 0:
                return 0.0
            crossing = x[a] + (x[b] - x[a]) * y_a / (y_a - y_b)
            return min(1.0, max(0.0, (crossing - x[sure]) / (x[other] - x[sure])))

        fences = [
            share(near, far, ends[near], ends[near] + self._y[far] - self._y[near])
            for near, far in ((sure, sure - step), (other, other + step))
            if 0 <= far < len(x) and min(self._y[near], self._y[far]) > -math.inf
        ]
        nearest = min(share(sure, other, ends[sure], ends[other]), *fences or [0.0])
        return self._place(x[sure] + nearest * (x[other] - x[sure]))
