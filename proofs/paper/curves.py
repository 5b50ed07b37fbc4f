"""The paper's error-rate curves beside ours, and the rule by which they agree."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import geometric_mean
from typing import Any

from ...decoding import FewClassesWarning, Point, Study
from ...decoding.channels import Channel
from ...decoding.simulation import Budget
from . import published
from .values import Status

FACTOR, SHIFT_DB, MEAN_RANGE = 1.5, 0.1, (0.8, 1.25)
# With fewer errors a point is only roughly measured, and is left out of the mean ratio.
ENOUGH_ERRORS = 100
# What a point gets in the quick run, by the cost of its decoder.
_QUICK = {
    "sc": Budget(errors=2000, frames=5_000_000),
    "aut-sc:8": Budget(errors=1000, frames=2_000_000),
    "scl:8": Budget(errors=500, frames=200_000),
    "osd:4": Budget(errors=120, frames=60_000),
}

# Curves that the naive decoders confirm to lie elsewhere: our mean ratio's range, and the finding.
_KNOWN = {
    ("128:27,56", "aut-sc:8"): (
        0.7,
        0.8,
        "Ours is about a fifth lower, and a naive float64 decoder agrees with ours. The published "
        "curve lies close to what 4 branches give.",
    )
}


def paper_study(full: bool) -> Study:
    """All points of the paper: the quick run, or the top-up of every point to enough errors."""
    jobs = []
    for (code, decoder), rates in published.error_rates().items():
        budget = Budget(ENOUGH_ERRORS) if full else _QUICK[decoder]
        channels = [Channel("ebn0_db", db) for db in rates]
        # The paper runs 8 branches also on codes with fewer classes, to show what they lack.
        with warnings.catch_warnings(action="ignore", category=FewClassesWarning):
            jobs += Study.grid([code], [decoder], channels, budget).jobs
    return Study(tuple(jobs))


@dataclass(frozen=True)
class PointComparison:
    """One published error rate beside ours, which is None if it was left out."""

    ebn0_db: float
    published: float
    allowed: tuple[float, float]
    """The rates within the factor, or within the shift along the published curve."""
    ours: Point | None

    @property
    def is_rough(self) -> bool:
        """Whether ours rests on too few errors, or on none."""
        return self.ours is None or self.ours.block_errors < ENOUGH_ERRORS

    @property
    def ratio(self) -> float | None:
        """Our rate over the published one."""
        return self.ours and self.ours.bler / self.published

    @property
    def differs(self) -> bool:
        """Whether our whole interval lies outside what is allowed."""
        low, high = self.allowed
        return self.ours is not None and (self.ours.ci_high < low or self.ours.ci_low > high)

    def to_dict(self) -> dict[str, Any]:
        """The comparison as plain values."""
        names = "frames", "block_errors", "ci_low", "ci_high"
        return {
            "ebn0_db": self.ebn0_db,
            "published": self.published,
            "computed": self.ours and self.ours.bler,
            **{name: getattr(self.ours, name, None) for name in names},
            "rough": self.is_rough,
            "differs": self.differs,
        }


@dataclass(frozen=True)
class CurveComparison:
    """One published curve beside ours."""

    code: str
    decoder: str
    points: tuple[PointComparison, ...]

    @property
    def mean_ratio(self) -> float | None:
        """The geometric mean of our rate over the published one, rough points aside."""
        ratios = [point.ratio for point in self.points if point.ratio and not point.is_rough]
        return geometric_mean(ratios) if ratios else None

    @property
    def status(self) -> Status:
        """It agrees if no point differs and the mean ratio is in range."""
        mean, all_close = self.mean_ratio or 1, not any(point.differs for point in self.points)
        if all_close and MEAN_RANGE[0] <= mean <= MEAN_RANGE[1]:
            return "agrees"
        low, high, _ = _KNOWN.get((self.code, self.decoder), (0, 0, ""))
        return "known difference" if all_close and low <= mean <= high else "differs"

    @property
    def is_measured(self) -> bool:
        """Whether the status rests on anything: a curve that was left out agrees vacuously."""
        return self.mean_ratio is not None or self.status != "agrees"

    @property
    def note(self) -> str | None:
        """What is known of the difference."""
        return _KNOWN[self.code, self.decoder][2] if self.status == "known difference" else None

    def to_dict(self) -> dict[str, Any]:
        """The comparison as plain values."""
        names = "code", "decoder", "status", "mean_ratio", "note"
        points = [point.to_dict() for point in self.points]
        return {name: getattr(self, name) for name in names} | {"points": points}


def compare_curves(points: Sequence[Point]) -> list[CurveComparison]:
    """Every published curve, beside those of our points that belong to it."""
    ours = {(point.code, point.decoder, point.value): point for point in points if point.frames}
    curves = []
    for (code, decoder), rates in published.error_rates().items():
        compared = (
            PointComparison(db, rate, _allowed(rates, db), ours.get((code, decoder, db)))
            for db, rate in rates.items()
        )
        curves.append(CurveComparison(code, decoder, tuple(compared)))
    return curves


def _allowed(rates: Mapping[float, float], db: float) -> tuple[float, float]:
    return (
        min(rates[db] / FACTOR, _read_off(rates, db + SHIFT_DB)),
        max(rates[db] * FACTOR, _read_off(rates, db - SHIFT_DB)),
    )


def _read_off(rates: Mapping[float, float], db: float) -> float:
    """The curve at ``db``, along the straight line through its two nearest points."""
    a, b = sorted(rates, key=lambda place: abs(place - db))[:2]
    return rates[a] * math.exp(math.log(rates[b] / rates[a]) * (db - a) / (b - a))
