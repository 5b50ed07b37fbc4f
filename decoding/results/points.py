"""Measured points, and the statistics on them."""

import hashlib
import json
import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any

CONFIDENCE = 0.95
AXIS_TITLES = {"ebn0_db": "Eb/N0", "esn0_db": "Es/N0", "bsc": "BSC p", "bec": "BEC p"}


def clopper_pearson(errors: int, frames: int) -> tuple[float, float]:
    """The exact two-sided 95 % interval for a probability, also for no errors or no frames.

    >>> [round(end, 5) for end in clopper_pearson(0, 1000)]
    [0.0, 0.00368]
    """
    from scipy.special import betaincinv

    tail = (1 - CONFIDENCE) / 2
    low = betaincinv(errors, frames - errors + 1, tail) if errors else 0
    high = betaincinv(errors + 1, frames - errors, 1 - tail) if errors < frames else 1
    return float(low), float(high)


@dataclass(frozen=True)
class Point:
    """What one decoder did with one code on one channel: frames 0 to ``frames`` − 1 of a seed."""

    code: str
    decoder: str
    rule: str
    ensemble: str | None
    """Where the decoder's permutations came from, if it has any."""
    axis: str
    """``ebn0_db``, ``esn0_db``, ``bsc`` or ``bec``."""
    value: float
    """The place on that axis."""
    seed: int | None
    """None for a point that pools several seeds."""
    length: int = field(repr=False)
    row_mask: int = field(repr=False)
    payload_bits: int = field(repr=False)
    """The dimension, less any CRC."""
    permutations: bytes | None = field(repr=False)
    """A fixed ensemble's index tables, as little-endian 16-bit integers."""
    version: str = field(repr=False)
    """The version of polaraut that last added to the counts."""
    frames: int = 0
    block_errors: int = 0
    bit_errors: int = 0
    ml_errors: int = 0
    """The block errors whose output was likelier than the word sent."""
    seconds: float = field(default=0.0, compare=False)
    """The workers' time, divided by their number."""

    @property
    def curve(self) -> tuple[Any, ...]:
        """What the points of one curve have in common."""
        return self.length, f"{self.row_mask:x}", self.decoder, self.rule, self.ensemble, self.axis

    @property
    def key(self) -> str:
        """A digest of all that decides each frame's outcome."""
        definition = json.dumps([*self.curve, self.value, self.seed])
        return hashlib.sha256(definition.encode()).hexdigest()

    @property
    def bler(self) -> float:
        """The block error rate; NaN before the first frame."""
        return self.block_errors / self.frames if self.frames else math.nan

    @property
    def ber(self) -> float:
        """The error rate of the payload bits."""
        return self.bit_errors / max(1, self.frames * self.payload_bits)

    @property
    def ml_bound(self) -> float:
        """A measured lower bound on the block error rate of maximum-likelihood decoding."""
        return self.ml_errors / max(1, self.frames)

    @property
    def ci_low(self) -> float:
        """The lower end of the 95 % Clopper–Pearson interval for the block error rate."""
        return clopper_pearson(self.block_errors, self.frames)[0]

    @property
    def ci_high(self) -> float:
        """Its upper end."""
        return clopper_pearson(self.block_errors, self.frames)[1]

    @property
    def ebn0_db(self) -> float | None:
        """Eb/N0, for AWGN."""
        if self.axis == "esn0_db" and self.payload_bits:
            return self.value - self._rate_db
        return self.value if self.axis == "ebn0_db" else None

    @property
    def esn0_db(self) -> float | None:
        """Es/N0, for AWGN."""
        if self.axis == "ebn0_db":
            return self.value + self._rate_db
        return self.value if self.axis == "esn0_db" else None

    @property
    def _rate_db(self) -> float:
        return 10 * math.log10(self.payload_bits / self.length)

    def to_dict(self) -> dict[str, Any]:
        """The point as plain values, as ``--json`` prints it."""
        names = (
            "code decoder rule ensemble axis value ebn0_db esn0_db frames block_errors bit_errors "
            "ml_errors bler ci_low ci_high ber ml_bound length payload_bits seed seconds version"
        )
        return {name: getattr(self, name) for name in names.split()}

    def _repr_html_(self) -> str:
        return Results([self])._repr_html_()


class Results(list[Point]):
    """A list of points that shows as a table in a notebook."""

    def _repr_html_(self) -> str:
        head = "code", "decoder", "rule", "point", "frames", "errors", "BLER", "95 % interval"
        rows = ["".join(f"<th>{title}</th>" for title in head)]
        for p in self:
            place, interval = (
                f"{AXIS_TITLES[p.axis]} {p.value:g}",
                f"{p.ci_low:.2e} to {p.ci_high:.2e}",
            )
            cells = p.code, p.decoder, p.rule, place, p.frames, p.block_errors, f"{p.bler:.3e}"
            rows.append("".join(f"<td>{escape(str(cell))}</td>" for cell in (*cells, interval)))
        return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"


def pool_seeds(points: Iterable[Point]) -> Results:
    """One point for each place on a curve. Seeds add up, and the same frames count only once."""
    longest: dict[str, Point] = {}
    for point in points:
        if point.key not in longest or point.frames > longest[point.key].frames:
            longest[point.key] = point
    pooled: dict[tuple[Any, ...], Point] = {}
    for point in longest.values():
        place = (point.curve, point.value)
        if other := pooled.get(place):
            counts = ("frames", "block_errors", "bit_errors", "ml_errors", "seconds")
            sums = {name: getattr(point, name) + getattr(other, name) for name in counts}
            point = replace(other, seed=None, **sums)
        pooled[place] = point
    return Results(pooled.values())


def split_curves(points: Iterable[Point]) -> list[list[Point]]:
    """The measured points of each curve, with seeds pooled, in order along the axis."""
    curves: dict[tuple[Any, ...], list[Point]] = {}
    for point in pool_seeds(point for point in points if point.frames):
        curves.setdefault(point.curve, []).append(point)
    return [sorted(curve, key=lambda point: point.value) for curve in curves.values()]
