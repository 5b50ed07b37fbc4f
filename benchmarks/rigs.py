"""Decoders that are rigged to have an error floor, and what ``--rare`` makes of them."""

import math
import warnings
from collections.abc import Callable
from typing import Any

from measuring import print_table
from scipy.special import ndtr
from scipy.stats import binom, chi2

from polaraut import density_evolution, parse_code, simulate
from polaraut.decoding import EstimateWarning, SCDecoder

CODE = parse_code("256:31,57")
SCATTERED = [3, 41, 77, 102, 139, 180, 201, 254]


class Rigged:
    """Min-sum SC, which also fails when ``trap`` holds of the LLRs, signed by its own decision."""

    thread_safe = True

    def __init__(self, name: str, trap: Callable[[Any], Any]) -> None:
        self.name, self._trap, self._sc = name, trap, SCDecoder(CODE, "min-sum")

    def decode(self, llrs: Any) -> Any:
        words = self._sc.decode(llrs, workers=1)
        return words ^ self._trap(llrs * (1 - 2.0 * words))[:, None]


def _tail(weight: float, ebn0_db: float) -> float:
    return ndtr(-math.sqrt(weight * 10 ** (ebn0_db / 10)))


def _far_from_mean(signed: Any, esn0: float = 10**0.8 / 2) -> Any:
    return ((signed[:, SCATTERED] - 4 * esn0) ** 2).sum(axis=1) / (8 * esn0) > 75


# For each rig: its trap, the channel, and the probability of the trap there.
RIGS: dict[str, tuple[Callable[[Any], Any], dict[str, Any], Any]] = {
    "the first 8 sum below zero": (lambda s: s[:, :8].sum(1) < 0, {"ebn0_db": 8}, _tail(8, 8)),
    "the same, where SC's own errors dominate": (
        lambda s: s[:, :8].sum(1) < 0,
        {"ebn0_db": 7},
        _tail(8, 7),
    ),
    "8 scattered ones sum below zero": (
        lambda s: s[:, SCATTERED].sum(1) < 0,
        {"ebn0_db": 8},
        _tail(8, 8),
    ),
    "any of 32 groups of 8 sums below zero": (
        lambda s: (s.reshape(-1, 8, 32).sum(1) < 0).any(1),
        {"ebn0_db": 8},
        32 * _tail(8, 8),
    ),
    "5 neighbours are all negative": (
        lambda s: (s[:, 100:105] < 0).all(1),
        {"ebn0_db": 8},
        _tail(1, 8) ** 5,
    ),
    "5 scattered ones are all negative": (
        lambda s: (s[:, SCATTERED[:5]] < 0).all(1),
        {"ebn0_db": 8},
        _tail(1, 8) ** 5,
    ),
    "the noise on 8 has too much energy": (_far_from_mean, {"ebn0_db": 8}, chi2.sf(75, 8)),
    "5 of the first 8 are flipped": (
        lambda s: s[:, :8].sum(1) < 0,
        {"bsc": 0.0005},
        binom.sf(4, 8, 0.0005),
    ),
}


def floors(runs: int = 2) -> None:
    """How often each floor is found, is warned of, or is missed in silence."""

    def row(name: str) -> list[object]:
        trap, channel, floor = RIGS[name]
        truth = floor + density_evolution(CODE, **channel, rule="min-sum")[0].upper
        with warnings.catch_warnings(action="ignore", category=EstimateWarning):
            points = [
                simulate(CODE, Rigged(name, trap), **channel, rare=True, frames=10**7, seed=seed)[0]
                for seed in range(runs)
            ]
        warned = sum(bool(point.doubt) for point in points)
        found = sum(not p.doubt and 1 / 1.3 < p.bler / truth < 1.3 for p in points)
        ratios = sorted(point.bler / truth for point in points)
        spread = f"{ratios[0]:.2f} to {ratios[-1]:.2f}"
        return [name, f"{truth:.1e}", found, warned, runs - found - warned, spread]

    head = "it also fails when", "true BLER", "found", "warned", "missed"
    print_table("Artificial floors", (*head, "estimates over the truth"), map(row, RIGS))
