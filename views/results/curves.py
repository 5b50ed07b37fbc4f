"""Error-rate curves."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...algebra import MonomialCode, weight_distribution
from ...decoding import Point
from ...decoding.results import split_curves
from ...support import InputError
from ..figures import COLOURS, FAINT, axes_or_new, literal

AXIS_LABELS = {
    "ebn0_db": r"$E_\mathrm{b}/N_0$ [dB]",
    "esn0_db": r"$E_\mathrm{s}/N_0$ [dB]",
    "bsc": "Crossover probability",
    "bec": "Erasure probability",
}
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

    ``ml_bound`` adds each curve's measured lower bound on ML decoding, and ``union_bound`` each
    code's union bound.

    >>> from polaraut.decoding import simulate
    >>> plot_bler(simulate("rm:2,5", "sc", ebn0_db=[1, 2, 3])).get_yscale()
    'log'
    """
    curves = split_curves(points)
    axis = common_axis((curve[0].axis for curve in curves), union_bound)
    ax = axes_or_new(ax, (6.4, 4.6))
    codes = list(dict.fromkeys(curve[0].code for curve in curves))
    decoders = list(dict.fromkeys(_decoder_of(curve[0]) for curve in curves))
    handles = []
    for curve, label in zip(curves, curve_labels(curves), strict=True):
        code, decoder = codes.index(curve[0].code), decoders.index(_decoder_of(curve[0]))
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
        for index, name in enumerate(codes):
            own = [point for curve in curves for point in curve if point.code == name]
            colour = COLOURS[index % len(COLOURS)] if len(codes) > 1 else "black"
            handles += _draw_union_bound(ax, own, colour)
        bottom = max(ax.get_ylim()[0], bottom / 100)
    if any(not point.block_errors for curve in curves for point in curve):
        label = "no errors: upper limit"
        handles += ax.plot([], [], "v", color="grey", mfc="none", label=label)
    style_axes(ax, axis)
    ax.set_ylim(bottom, min(1.0, ax.get_ylim()[1]))
    ax.legend(handles=handles, fontsize=8.5, edgecolor=FAINT, ncols=1 + len(handles) // 15)
    return ax


def common_axis(curve_axes: Iterable[str], union_bound: bool = False) -> str:
    """The one axis along which all the curves of a plot must run."""
    axes = sorted(set(curve_axes))
    if not axes:
        raise InputError("there are no measured points to draw")
    if len(axes) > 1:
        raise InputError(f"one plot cannot have the axes {' and '.join(axes)}: select one")
    if union_bound and not axes[0].endswith("_db"):
        raise InputError("the union bound is for AWGN: plot over Eb/N0 or Es/N0")
    return axes[0]


def curve_labels(curves: Sequence[Sequence[Point]]) -> list[str]:
    """Code and decoder, with the rule and the ensemble where they tell curves apart."""
    firsts = [curve[0] for curve in curves]
    rules_differ = len({point.rule for point in firsts}) > 1
    labels = [
        f"{point.code}  {point.decoder}"
        + (f" ({point.rule})" if rules_differ or point.rule == "min-sum" else "")
        for point in firsts
    ]
    return [
        f"{label}, {point.ensemble}" if labels.count(label) > 1 and point.ensemble else label
        for label, point in zip(labels, firsts, strict=True)
    ]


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


def style_axes(ax: Axes, axis: str) -> None:
    """The labels and grid of an error-rate plot."""
    ax.set(xlabel=AXIS_LABELS[axis], ylabel="Block error rate", yscale="log")
    ax.grid(which="major", color=FAINT, lw=0.8)
    ax.grid(which="minor", color=FAINT, lw=0.4, alpha=0.6)
    ax.set_axisbelow(True)


def _decoder_of(point: Point) -> tuple[str, str, str | None]:
    return point.decoder, point.rule, point.ensemble if "redrawn" in str(point.ensemble) else None


def _draw_union_bound(ax: Axes, points: Sequence[Point], colour: str) -> list[Any]:
    """The bound for the code itself, without any CRC, over the range of its points."""
    first = points[0]
    code = MonomialCode(first.length, first.row_mask)
    weights = weight_distribution(code, max_steps=_WEIGHT_STEPS)
    x = np.linspace(min(p.value for p in points), max(p.value for p in points), 50)
    y = weights.union_bound(x, rate=1 if first.axis == "esn0_db" else None)
    label = literal(f"{first.code}  {weights.bound_label}")
    return ax.plot(x, y, color=colour, lw=0.9, ls=(0, (6, 2, 1, 2, 1, 2)), label=label)
