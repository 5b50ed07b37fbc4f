"""Error rates against the work that they took."""

from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib.axes import Axes

from ...decoding import Point, split_curves
from ...decoding.results import common_axis
from ...support import InputError
from ..figures import FAINT, axes_or_new, literal
from .curves import draw_curve, explain_marks, is_ours, style_axes
from .styles import finish, look_of, style_named


def plot_work(points: Iterable[Point], ax: Axes | None = None, *, style: str = "screen") -> Axes:
    """Draw each point's block error rate against its mean work a frame, with its 95 % interval.

    Work counts SC passes, paths or iterations. Each curve has its own marker. Where the points are
    on several channels, a thin line joins those on one channel, and says which it is.

    Parameters
    ----------
    points : of any number of curves along one axis, whose decoders report their work
    ax, style : as for ``plot_bler``

    Returns
    -------
    The Matplotlib axes.

    Raises
    ------
    InputError : if no point is measured, the curves run along different axes, the style is unknown,
        or a decoder does not report its work, as OSD and ML do not

    Examples
    --------
    >>> from polaraut.decoding import simulate
    >>> decoders = ["aut-sc:8", "aut-sc:8,agree=3", "aut-sc:8,metric=5"]
    >>> plot_work(simulate("rm:2,5", decoders, ebn0_db=2)).get_xlabel()
    'Mean work a frame'
    """
    curves, sizes = split_curves(points), style_named(style)
    measured = [point for curve in curves for point in curve]
    axis = common_axis(measured)
    if silent := [point.label for point in measured if point.work is None]:
        raise InputError(f"{silent[0]} does not report its work: leave that curve out")
    is_new, ax = is_ours(ax), axes_or_new(ax, sizes.size)
    for number, curve in enumerate(curves):
        look = look_of(number, 0) | {"ls": "none"}
        draw_curve(ax, curve, curve[0].label, sizes.weight, along="work", **look)
    values = sorted({point.value for point in measured})
    for value in values if len(values) > 1 else []:
        _join(ax, [p for p in measured if p.value == value], f"{axis.heading} {value:g}")
    explain_marks(ax, measured, 4 * sizes.weight)
    style_axes(ax, axis)
    ax.set(xlabel="Mean work a frame", xlim=(0, 1.25 * max(p.work or 1 for p in measured)))
    finish(ax, sizes, grow=is_new)
    return ax


def _join(ax: Axes, points: Sequence[Point], text: str) -> None:
    places: Any = sorted((point.work, point.bler or point.ci_high) for point in points)
    ax.plot(*zip(*places, strict=True), color=FAINT, lw=2, zorder=1)
    ax.annotate(literal(text), places[-1], (7, 0), textcoords="offset points", va="center", size=8)
