"""Error-rate curves."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algebra import MonomialCode, weight_distribution
from ...decoding import Axis, Point, split_curves
from ...decoding.channels import ESN0
from ...support import InputError
from ..figures import COLOURS, FAINT, axes_or_new, literal

MARKERS = "os^DPX*h"
DASHES = ("-", "--", "-.", ":")
# About a second of counting for each code; past it, the bound is drawn truncated.
_WEIGHT_STEPS = 10**9


def plot_bler(
    points: Iterable[Point],
    ax: Axes | None = None,
    *,
    ml_bound: bool = False,
    union_bound: bool = False,
) -> Axes:
    """Draw each curve with its 95 % intervals. A point with no error shows as its upper limit.

    Parameters
    ----------
    points : of any number of curves along one axis; each curve's label goes into the legend
    ax : the axes to draw on; by default those of a new figure
    ml_bound : add each curve's measured lower bound on ML decoding
    union_bound : add each code's union bound, at the rate of its payload

    Examples
    --------
    >>> from polaraut.decoding import simulate
    >>> plot_bler(simulate("rm:2,5", "sc", ebn0_db=[1, 2, 3])).get_yscale()
    'log'
    """
    curves = split_curves(points)
    axis = common_axis([curve[0] for curve in curves], union_bound)
    ax = axes_or_new(ax, (6.4, 4.6))
    codes = list(dict.fromkeys(_code_of(curve[0]) for curve in curves))
    decoders = _decoder_numbers([curve[0] for curve in curves])
    handles = []
    for curve, decoder in zip(curves, decoders, strict=True):
        code, label = codes.index(_code_of(curve[0])), curve[0].label
        colour = COLOURS[(code if len(codes) > 1 else decoder) % len(COLOURS)]
        dashes = DASHES[decoder % len(DASHES)] if len(codes) > 1 else "-"
        marker = MARKERS[(decoder + code // len(COLOURS)) % len(MARKERS)]
        handles.append(draw_curve(ax, curve, color=colour, ls=dashes, marker=marker, label=label))
        if ml_bound and (known := [point for point in curve if point.ml_errors]):
            x, y = [p.value for p in known], [p.ml_bound for p in known]
            style = {"color": colour, "ls": ":", "lw": 1, "marker": "1"}
            handles += ax.plot(x, y, label=literal(f"ML lower bound from {label}"), **style)
    ax.set_yscale("log")
    bottom = ax.get_ylim()[0]
    if union_bound:
        by_rate: dict[tuple[Any, int], list[Point]] = {}
        for point in chain(*curves):
            by_rate.setdefault((_code_of(point), point.payload_bits), []).append(point)
        for (code, _), own in by_rate.items():
            colour = COLOURS[codes.index(code) % len(COLOURS)] if len(codes) > 1 else "black"
            handles += _draw_union_bound(ax, own, colour)
        bottom = max(ax.get_ylim()[0], bottom / 100)
    if any(not point.block_errors for curve in curves for point in curve):
        label = "no errors: upper limit"
        handles += ax.plot([], [], "v", color="grey", mfc="none", label=label)
    style_axes(ax, axis)
    ax.set_ylim(bottom, min(1.0, ax.get_ylim()[1]))
    ax.legend(handles=handles, fontsize=8.5, edgecolor=FAINT, ncols=1 + len(handles) // 15)
    return ax


def common_axis(points: Sequence[Point], union_bound: bool = False) -> Axis:
    """The one axis along which all the curves of a plot must run."""
    axes = sorted({point.axis for point in points})
    if not axes:
        raise InputError("there are no measured points to draw")
    if len(axes) > 1:
        raise InputError(f"one plot cannot have the axes {' and '.join(axes)}: select one")
    for point in points if union_bound else []:
        if json.loads(point.identity.channel) != {"family": "awgn"}:
            raise InputError(f"the union bound is for AWGN, not {point.channel}: leave it out")
        if point.row_mask is None:
            raise InputError(f"the union bound needs a polar code, not {point.code}: leave it out")
    return points[0].scale


def draw_curve(ax: Axes, curve: Sequence[Point], label: str, **style: Any) -> Any:
    """One curve with error bars, and triangles for the upper limits. Returns its legend handle."""
    seen = [point for point in curve if point.block_errors]
    x, y, low, high = (
        np.array([getattr(point, name) for point in seen])
        for name in ("value", "bler", "ci_low", "ci_high")
    )
    ax.errorbar(x, y, [y - low, high - y], fmt="none", ecolor=style["color"], lw=0.9, capsize=2)
    unseen = [point for point in curve if not point.block_errors]
    limits = [p.value for p in unseen], [p.ci_high for p in unseen]
    ax.plot(*limits, "v", color=style["color"], mfc="none")
    return ax.plot(x, y, lw=1.4, ms=4, label=literal(label), **style)[0]


def style_axes(ax: Axes, axis: Axis) -> None:
    """The labels and grid of an error-rate plot."""
    ax.set(xlabel=axis.latex or literal(axis.label), ylabel="Block error rate", yscale="log")
    ax.grid(which="major", color=FAINT, lw=0.8)
    ax.grid(which="minor", color=FAINT, lw=0.4, alpha=0.6)
    ax.set_axisbelow(True)


def _code_of(point: Point) -> tuple[Any, ...]:
    """What the curves of one code share, whatever their CRCs."""
    return point.length, point.row_mask, point.generator


def _decoder_numbers(firsts: Sequence[Point]) -> list[int]:
    """A number for each curve's decoder, the same across codes and never twice for one code."""
    seen: Counter[Any] = Counter()
    numbers: dict[Any, int] = {}
    found = []
    for point in firsts:
        seen[namesake := (_code_of(point), point.decoder, point.rule)] += 1
        found.append(numbers.setdefault((point.decoder, point.rule, seen[namesake]), len(numbers)))
    return found


def _draw_union_bound(ax: Axes, points: Sequence[Point], colour: str) -> list[Any]:
    """The bound over the range of some points, which share a code and a payload.

    A CRC costs rate, which counts here, and removes words, which does not: the bound still holds.
    """
    first = points[0]
    code = MonomialCode(first.length, first.row_mask or 0)
    weights = weight_distribution(code, max_steps=_WEIGHT_STEPS)
    x = np.linspace(min(p.value for p in points), max(p.value for p in points), 50)
    rate = 1 if first.axis == ESN0.name else first.payload_bits / first.length
    crc = f", at {first.payload_bits} payload bits" * (first.payload_bits < code.dimension)
    typed = first.label.partition(f" {first.decoder}")[0]
    label = literal(f"{typed} {weights.bound_label}{crc}")
    style = {"color": colour, "lw": 0.9, "ls": (0, (6, 2, 1, 2, 1, 2) if not crc else (6, 2, 1, 2))}
    return ax.plot(x, weights.union_bound(x, rate=rate), label=label, **style)
