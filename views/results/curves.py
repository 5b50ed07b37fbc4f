"""Error-rate curves."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...decoding import Axis, Estimate, Point, split_curves
from ...decoding.results import common_axis
from ..figures import FAINT, axes_or_new, literal, new_figure
from .published import Sources, published_curves
from .references import check_bounds, draw_bounds, draw_ml_bound, draw_published, draw_union_bound
from .styles import finish, look_of, style_named

_OURS = "polaraut"


def plot_bler(
    points: Iterable[Point],
    ax: Axes | None = None,
    *,
    ml_bound: bool = False,
    union_bound: bool = False,
    bounds: bool = False,
    published: Sources = (),
    style: str = "screen",
) -> Axes:
    """Draw each curve with its 95 % intervals. Counts have full markers, and estimates hollow ones.

    A point with no error shows as its upper limit, and one that is not to be trusted gets a "?".

    Parameters
    ----------
    points : of any number of curves along one axis; each curve's label goes into the legend
    ax : the axes to draw on; by default those of a new figure
    ml_bound : add each curve's measured lower bound on ML decoding
    union_bound : add each code's union bound, at the rate of its payload
    bounds : add the finite-length bounds for each length and payload
    published : other curves to draw, or the files and names that ``read_published`` takes
    style : ``"screen"``, or ``"ieee"`` for one column of an IEEE paper

    Returns
    -------
    The Matplotlib axes.

    Raises
    ------
    InputError : if no point is measured, the curves run along different axes, the style is unknown,
        a published curve cannot be read, or a bound is not known for the code or the channel

    Examples
    --------
    >>> from polaraut.decoding import simulate
    >>> plot_bler(simulate("rm:2,5", "sc", ebn0_db=[1, 2, 3])).get_yscale()
    'log'
    """
    curves, sizes = split_curves(points), style_named(style)
    firsts, measured = [curve[0] for curve in curves], list(chain(*curves))
    axis, others = common_axis(firsts), published_curves(published, firsts)
    check_bounds(firsts, union_bound, bounds)
    is_new, ax = is_ours(ax), axes_or_new(ax, sizes.size)
    looks = _looks(firsts, sum(line.get_gid() == _OURS for line in ax.lines))
    thin = 0.9 * sizes.weight
    for curve, look in zip(curves, looks, strict=True):
        draw_curve(ax, curve, curve[0].label, sizes.weight, **look).set_gid(_OURS)
        if ml_bound:
            draw_ml_bound(ax, curve, color=look["color"], lw=thin)
    colours = {(p.code, p.decoder): look["color"] for p, look in zip(firsts, looks, strict=True)}
    for number, other in enumerate(others):
        colour = other.twin_of and colours.get(other.twin_of)
        draw_published(ax, other, axis.name, number, colour, ms=7 * sizes.weight, lw=thin)
    floor = min(point.ci_low or point.bler or point.ci_high for point in measured)
    several = len(set(map(_code_of, firsts))) > 1
    for own in _groups(measured, lambda p: (_code_of(p), p.payload_bits)) if union_bound else []:
        colour = colours[own[0].code, own[0].decoder] if several else "black"
        draw_union_bound(ax, own, floor / 100, color=colour, lw=thin)
    by_size = _groups(measured, lambda p: (p.length, p.payload_bits)) if bounds else []
    for number, own in enumerate(by_size):
        draw_bounds(ax, own, floor, number, lw=thin)
    explain_marks(ax, measured, 4 * sizes.weight)
    style_axes(ax, axis)
    finish(ax, sizes, grow=is_new)
    return ax


def bler_axes(style: str = "screen") -> Axes:
    """Axes for ``plot_bler`` in this ``style``, on a figure that needs no window."""
    return new_figure(style_named(style).size).add_subplot(gid=_OURS)


def is_ours(ax: Axes | None) -> bool:
    """Whether the axes are, or will be, on a figure that we may resize."""
    return ax is None or (isinstance(ax, Axes) and ax.get_gid() == _OURS)


def draw_curve(
    ax: Axes,
    curve: Sequence[Point],
    label: str,
    weight: float = 1,
    along: str = "value",
    **style: Any,
) -> Any:
    """One curve with error bars, and triangles for the upper limits. Returns its legend handle."""
    seen, colour = [point for point in curve if point.bler], style["color"]
    x, y, low, high = (
        np.array([getattr(point, name) for point in seen])
        for name in (along, "bler", "ci_low", "ci_high")
    )
    bars = np.where(low > 0, [y - low, high - y], 0)  # a lone ladder has no interval
    ax.errorbar(x, y, bars, fmt="none", ecolor=colour, lw=0.9 * weight, capsize=2 * weight)
    unseen = [point for point in curve if not point.bler and not isinstance(point, Estimate)]
    limits = [getattr(p, along) for p in unseen], [p.ci_high for p in unseen]
    ax.plot(*limits, "v", color=colour, mfc="none")
    estimated = np.array([isinstance(point, Estimate) for point in seen], bool)
    if estimated.any():
        hollow = {"ls": "none", "mfc": "white", "ms": 4.6 * weight, "mew": weight, "zorder": 2.5}
        ax.plot(x[estimated], y[estimated], **style | hollow)
    for p in (point for point in seen if point.doubt):
        place = getattr(p, along), p.bler
        ax.annotate("?", place, (4, 2), textcoords="offset points", color=colour)
    line = ax.plot(x, y, lw=1.4 * weight, ms=4 * weight, label=literal(label), **style)[0]
    line.sticky_edges.y.append(1.0)  # the margin must not reach past a rate of 1
    return line


def explain_marks(ax: Axes, points: Sequence[Point], size: float) -> None:
    """Add to the legend what the special markers among these points mean."""
    marks = {
        ("v", "no errors: upper limit"): any(not point.bler for point in points),
        ("o", "hollow: estimated, not counted"): any(isinstance(p, Estimate) for p in points),
        ("$?$", "not to be trusted"): any(point.doubt for point in points),
    }
    labels = ax.get_legend_handles_labels()[1]
    for marker, label in (mark for mark, used in marks.items() if used and mark[1] not in labels):
        ax.plot([], [], ls="none", marker=marker, color="grey", mfc="none", ms=size, label=label)


def style_axes(ax: Axes, axis: Axis) -> None:
    """The labels and grid of an error-rate plot."""
    ax.set(xlabel=axis.latex or literal(axis.label), ylabel="Block error rate", yscale="log")
    ax.grid(which="major", color=FAINT, lw=0.8)
    ax.grid(which="minor", color=FAINT, lw=0.4, alpha=0.6)
    ax.set_axisbelow(True)


def _code_of(point: Point) -> tuple[Any, ...]:
    """What the curves of one code share, whatever their CRCs."""
    rest = point.identity.code if point.row_mask is None else point.generator
    return point.length, point.row_mask, rest


def _looks(firsts: Sequence[Point], earlier: int) -> list[dict[str, Any]]:
    """The look of each curve, after so many ``earlier`` ones on the same axes."""
    codes = list(dict.fromkeys(map(_code_of, firsts)))
    pairs = zip(firsts, _decoder_numbers(firsts), strict=True)
    if len(codes) == 1:
        return [look_of(earlier + decoder, 0) for _, decoder in pairs]
    return [look_of(earlier + codes.index(_code_of(point)), decoder) for point, decoder in pairs]


def _decoder_numbers(firsts: Sequence[Point]) -> list[int]:
    """A number for each curve's decoder, the same across codes and never twice for one code."""
    seen: Counter[Any] = Counter()
    numbers: dict[Any, int] = {}
    found = []
    for point in firsts:
        seen[namesake := (_code_of(point), point.decoder, point.rule)] += 1
        found.append(numbers.setdefault((point.decoder, point.rule, seen[namesake]), len(numbers)))
    return found


def _groups(points: Iterable[Point], key: Callable[[Point], Any]) -> list[list[Point]]:
    groups: dict[Any, list[Point]] = {}
    for point in points:
        groups.setdefault(key(point), []).append(point)
    return list(groups.values())
