"""The curves that are drawn beside the measured ones: bounds, and what others published."""

import json
import warnings
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from ...algebra import (
    LinearCode,
    MatrixCode,
    MonomialCode,
    WeightDistribution,
    parse_code,
    weight_distribution,
)
from ...algebra.codes import file_source
from ...decoding import Channel, Point
from ...decoding.channels import ESN0, USUAL_CHANNELS
from ...decoding.theory import bounds_at
from ...support import InputError, canonical, located, warn
from ..figures import INK
from .charts import SOLID, Marker, Place, Series
from .published import PublishedCurve
from .styles import DOTTED, SLATE

# About a second of counting for each code; past it, the bound is drawn truncated.
_WEIGHT_STEPS = 10**9
_BOUNDS = {"meta-converse": SOLID, "normal approx.": (1, 1.5), "RCU bound": (5, 2)}
_CROSSES: tuple[Marker, ...] = ("x", "+", "1", "2", "3", "4")


def check_union_bound(point: Point) -> None:
    """Refuse a union bound that this point cannot have, or warn that it will be missing."""
    if json.loads(point.identity.channel) != {"family": "awgn"}:
        raise InputError(f"the union bound is for AWGN, not {point.channel}: leave it out")
    code = _code_behind(point)
    with located(f"{point.short_code} can have no union bound, so leave that out"):
        weights = _weights(code)
    if len(weights.counts) == 1:
        warn(f"no word of {point.short_code} is light enough to count, so it gets no union bound")


def union_bound_series(points: Sequence[Point], floor: float, color: str) -> list[Series]:
    """The bound over the range of some points, which share a code and a payload.

    The CRC of a monomial code costs rate, which counts here, and removes words, which does not: the
    bound still holds.
    """
    first, x = points[0], _span(points, 50)
    weights = _weights(_code_behind(first))
    if len(weights.counts) == 1:
        return []
    rate = 1 if first.axis == ESN0.name else first.payload_bits / first.length
    has_crc = first.payload_bits < weights.dimension
    crc = f", at {first.payload_bits} payload bits" if has_crc else ""
    typed = first.label.partition(f" {first.decoder}")[0]
    places = _places_above(floor, x, weights.union_bound(x, rate=rate))
    dashes = (6, 2, 1, 2) if crc else (6, 2, 1, 2, 1, 2)
    return [Series(places, f"{typed} {weights.bound_label}{crc}", color=color, dashes=dashes)]


@lru_cache(maxsize=64)
def _weights(code: LinearCode) -> WeightDistribution:
    return weight_distribution(code, max_steps=_WEIGHT_STEPS)


def _code_behind(point: Point) -> LinearCode:
    """The code whose weights bound a point's error rate, rebuilt from what the point keeps."""
    if point.row_mask is not None:
        return MonomialCode(point.length, point.row_mask)
    with suppress(InputError), warnings.catch_warnings(action="ignore"):  # nobody typed this name
        named = None if file_source(point.code) else parse_code(point.code)
        if named and canonical(named.describe()) == point.identity.code:
            return named
    if point.generator is None:
        raise InputError(f"the union bound needs the words of {point.short_code}: leave it out")
    rows = np.frombuffer(point.generator, np.uint8).reshape(point.payload_bits, -1)
    return MatrixCode(np.unpackbits(rows, axis=1, count=point.length))


def check_bounds(point: Point) -> None:
    """Refuse finite-length bounds that this point cannot have. It computes them to find out."""
    if json.loads(point.identity.channel) != {"family": USUAL_CHANNELS.get(point.axis)}:
        raise InputError(f"no finite-length bounds are known for {point.channel}: drop them")
    if not 0 < point.payload_bits < point.length:
        raise InputError(f"the bounds need a rate between 0 and 1, unlike {point.code}")
    with located(f"{point.short_code} can have no finite-length bounds, so drop them"):
        bounds_at(point.length, point.payload_bits, Channel(point.axis, point.value))


def bound_series(points: Sequence[Point], floor: float, number: int) -> list[Series]:
    """The finite-length bounds over the range of some points of one length and payload."""
    first, x = points[0], _span(points, 40)
    size = first.length, first.payload_bits
    rates = np.array([bounds_at(*size, Channel(first.axis, place)) for place in x]).T
    floor = min(floor, rates.max(axis=1).min() / 10)  # each shows, however far the points are
    color, prefix = (INK, SLATE)[number % 2], f"({size[0]},{size[1]})"
    return [
        Series(_places_above(floor, x, y), f"{prefix} {name}", color=color, dashes=dashes)
        for (name, dashes), y in zip(_BOUNDS.items(), rates, strict=True)
    ]


def ml_bound_series(curve: Sequence[Point], color: str) -> list[Series]:
    """The errors of a curve that ML decoding would have made too, if there are any."""
    places = [(point.value, point.ml_bound) for point in curve if point.ml_bound]
    label = f"ML lower bound from {curve[0].label}"
    return [Series(places, label, color=color, dashes=DOTTED, marker="1", size=6)] if places else []


def published_series(curve: PublishedCurve, axis: str, number: int, color: str | None) -> Series:
    """A published curve as crosses. With the ``color`` of one of ours, it needs no line."""
    places = sorted(zip(curve.along(axis), curve.bler, strict=True))
    marker, dashes = _CROSSES[number % len(_CROSSES)], None if color else SOLID
    return Series(places, curve.label, color=color or INK, dashes=dashes, marker=marker, size=7)


def _span(points: Sequence[Point], count: int) -> Any:
    values = [point.value for point in points]
    return np.linspace(min(values), max(values), count)


def _places_above(floor: float, x: Any, y: Any) -> list[Place]:
    """A bound may fall far below all points, and must not stretch the axis to there."""
    floor = max(floor, 1e-40)
    x, y, shown = x.copy(), y.copy(), y >= floor
    logs = np.log(np.maximum(y, 1e-300) / floor)
    for k in np.flatnonzero(shown[:-1] != shown[1:]):  # it ends just at the floor
        hidden, share = k + shown[k], logs[k] / (logs[k] - logs[k + 1])
        x[hidden], y[hidden] = x[k] + share * (x[k + 1] - x[k]), floor
    return [(float(a), min(1.0, float(b))) for a, b in zip(x, y, strict=True) if b >= floor]
