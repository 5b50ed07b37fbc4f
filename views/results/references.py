"""The curves that are drawn beside the measured ones: bounds, and what others published."""

import json
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algebra import LinearCode, MatrixCode, MonomialCode, parse_code, weight_distribution
from ...algebra.codes import file_source
from ...decoding import Channel, Point
from ...decoding.channels import ESN0, USUAL_CHANNELS
from ...decoding.theory import bounds_at
from ...support import InputError, canonical, warn
from ..figures import INK, MUTED, literal
from .published import PublishedCurve

# About a second of counting for each code; past it, the bound is drawn truncated.
_WEIGHT_STEPS = 10**9
_BOUNDS = {"meta-converse": "-", "normal approx.": (0, (1, 1.5)), "RCU bound": (0, (5, 2))}
_CROSSES = "x+1234"


def check_bounds(points: Sequence[Point], union_bound: bool, bounds: bool) -> None:
    """Refuse a union bound, or finite-length bounds, that these points cannot have."""
    for point in points if union_bound else []:
        if json.loads(point.identity.channel) != {"family": "awgn"}:
            raise InputError(f"the union bound is for AWGN, not {point.channel}: leave it out")
        _code_behind(point)
    for point in points if bounds else []:
        if json.loads(point.identity.channel) != {"family": USUAL_CHANNELS.get(point.axis)}:
            raise InputError(f"no finite-length bounds are known for {point.channel}: drop them")
        if not 0 < point.payload_bits < point.length:
            raise InputError(f"the bounds need a rate between 0 and 1, unlike {point.code}")


def draw_union_bound(ax: Axes, points: Sequence[Point], floor: float, **look: Any) -> None:
    """The bound over the range of some points, which share a code and a payload.

    The CRC of a monomial code costs rate, which counts here, and removes words, which does not: the
    bound still holds.
    """
    first = points[0]
    code = _code_behind(first)
    weights, x = weight_distribution(code, max_steps=_WEIGHT_STEPS), _span(points, 50)
    if len(weights.counts) == 1:
        warn(f"no word of {first.short_code} is light enough to count, so it gets no union bound")
        return
    rate = 1 if first.axis == ESN0.name else first.payload_bits / first.length
    crc = f", at {first.payload_bits} payload bits" if first.payload_bits < code.dimension else ""
    typed = first.label.partition(f" {first.decoder}")[0]
    look |= {"ls": (0, (6, 2, 1, 2, 1, 2) if not crc else (6, 2, 1, 2))}
    label = literal(f"{typed} {weights.bound_label}{crc}")
    _draw_above(ax, x, weights.union_bound(x, rate=rate), floor, label=label, **look)


def _code_behind(point: Point) -> LinearCode:
    """The code whose weights bound a point's error rate, rebuilt from what the point keeps."""
    if point.row_mask is not None:
        return MonomialCode(point.length, point.row_mask)
    with suppress(InputError):
        named = None if file_source(point.code) else parse_code(point.code)
        if named and canonical(named.describe()) == point.identity.code:
            return named
    if point.generator is None:
        raise InputError(f"the union bound needs the words of {point.short_code}: leave it out")
    rows = np.frombuffer(point.generator, np.uint8).reshape(point.payload_bits, -1)
    return MatrixCode(np.unpackbits(rows, axis=1, count=point.length))


def draw_bounds(ax: Axes, points: Sequence[Point], floor: float, number: int, **look: Any) -> None:
    """The finite-length bounds over the range of some points of one length and payload."""
    first, x = points[0], _span(points, 40)
    size = first.length, first.payload_bits
    rates = np.array([bounds_at(*size, Channel(first.axis, place)) for place in x]).T
    floor = min(floor, rates.max(axis=1).min() / 10)  # each shows, however far the points are
    for (name, dashes), y in zip(_BOUNDS.items(), rates, strict=True):
        colour, label = (INK, MUTED)[number % 2], f"({size[0]},{size[1]}) {name}"
        _draw_above(ax, x, y, floor, label=label, color=colour, ls=dashes, **look)


def draw_ml_bound(ax: Axes, curve: Sequence[Point], **look: Any) -> None:
    """The errors of a curve that ML decoding would have made too."""
    if known := [point for point in curve if point.ml_bound]:
        label = literal(f"ML lower bound from {curve[0].label}")
        x, y = [point.value for point in known], [point.ml_bound for point in known]
        ax.plot(x, y, label=label, ls=":", marker="1", **look)


def draw_published(
    ax: Axes, curve: PublishedCurve, axis: str, number: int, colour: str | None, **look: Any
) -> None:
    """A published curve as crosses. With the ``colour`` of one of ours, it needs no line."""
    x, y = zip(*sorted(zip(curve.along(axis), curve.bler, strict=True)), strict=True)
    look |= {"color": colour or INK, "ls": "none" if colour else "-", "mew": 0.8}
    ax.plot(x, y, marker=_CROSSES[number % len(_CROSSES)], label=literal(curve.label), **look)


def _span(points: Sequence[Point], count: int) -> Any:
    values = [point.value for point in points]
    return np.linspace(min(values), max(values), count)


def _draw_above(ax: Axes, x: Any, y: Any, floor: float, **look: Any) -> None:
    """A bound may fall far below all points, and must not stretch the axis to there."""
    floor = max(floor, 1e-40)
    x, y, shown = x.copy(), y.copy(), y >= floor
    logs = np.log(np.maximum(y, 1e-300) / floor)
    for k in np.flatnonzero(shown[:-1] != shown[1:]):  # it ends just at the floor
        hidden, share = k + shown[k], logs[k] / (logs[k] - logs[k + 1])
        x[hidden], y[hidden] = x[k] + share * (x[k + 1] - x[k]), floor
    ax.plot(x, np.where(y >= floor, np.minimum(y, 1), np.nan), **look)
