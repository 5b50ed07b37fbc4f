"""What goes into a figure: from the points and the options to one ``Chart``."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Self

from ...decoding import Point, split_curves
from ...decoding.results import common_axis
from ...support import InputError
from ..figures import FAINT
from .charts import SOLID, Chart, Note, Scale, Series
from .measured import BLER, curve_series, doubt_notes, marker_keys, places_of, scale_of
from .published import Sources, published_curves
from .references import (
    bound_series,
    check_bounds,
    check_union_bound,
    ml_bound_series,
    published_series,
    union_bound_series,
)
from .styles import BLACK, Look, look_of

Curve = Sequence[Point]


@dataclass(frozen=True)
class Contents:
    """The options that decide what a figure shows, as ``pgfplots_figure`` describes them."""

    ml_bound: bool = False
    union_bound: bool = False
    bounds: bool = False
    published: Sources = ()
    over_work: bool = False

    def __post_init__(self) -> None:
        if self.over_work and (self.ml_bound or self.union_bound or self.bounds or self.published):
            raise InputError("bounds and published curves have no work: leave out over_work")

    def checked(self, points: Sequence[Point]) -> Self:
        """The same with the published curves read, if it suits these points.

        The points need no frames, so that a figure can be refused before they are simulated.
        """
        common_axis(points)
        for point in {point.curve: point for point in points}.values():
            if self.union_bound:
                check_union_bound(point)
            if self.bounds:
                check_bounds(point)
        return replace(self, published=published_curves(self.published, points))

    def chart(self, points: Iterable[Point], earlier: int = 0) -> Chart:
        """The figure of these points. Its looks follow those of so many ``earlier`` curves."""
        curves = split_curves(points)
        contents = self.checked([curve[0] for curve in curves])
        return _over_work(curves) if self.over_work else _over_channel(curves, contents, earlier)


def check_work(label: str, work: object) -> None:
    """Refuse a curve in a figure over the work, if its decoder reports no ``work``."""
    if work is None:
        raise InputError(f"{label} does not report its work: leave that curve out")


def _over_channel(curves: Sequence[Curve], contents: Contents, earlier: int) -> Chart:
    firsts, points = [curve[0] for curve in curves], list(chain(*curves))
    axis, looks = firsts[0].scale, _looks(firsts, earlier)
    series: list[Series] = []
    notes: list[Note] = []
    for curve, look in zip(curves, looks, strict=True):
        series += curve_series(curve, curve[0].label, look)
        series += ml_bound_series(curve, look["color"]) if contents.ml_bound else []
        notes += doubt_notes(curve, look["color"])
    colors = {(p.code, p.decoder): look["color"] for p, look in zip(firsts, looks, strict=True)}
    for number, other in enumerate(published_curves(contents.published, firsts)):
        color = other.twin_of and colors.get(other.twin_of)
        series.append(published_series(other, axis.name, number, color))
    floor = min(point.ci_low or point.bler or point.ci_high for point in points)
    if contents.union_bound:
        several = len(set(map(_code_of, firsts))) > 1
        for own in _groups(points, lambda p: (_code_of(p), p.payload_bits)):
            color = colors[own[0].code, own[0].decoder] if several else BLACK
            series += union_bound_series(own, floor / 100, color)
    if contents.bounds:
        for number, own in enumerate(_groups(points, lambda p: (p.length, p.payload_bits))):
            series += bound_series(own, floor, number)
    return Chart(scale_of(axis), BLER, series, notes, marker_keys(points))


def _over_work(curves: Sequence[Curve]) -> Chart:
    points = list(chain(*curves))
    for point in points:
        check_work(point.label, point.work)
    series: list[Series] = []
    notes: list[Note] = []
    channels = _groups(sorted(points, key=lambda p: p.value), lambda p: p.value)
    for own in channels if len(channels) > 1 else []:
        if places := sorted(places_of(own, _work)):
            series.append(Series(places, color=FAINT, dashes=SOLID, width=2))
            text = f"{own[0].scale.heading} {own[0].value:g}"
            notes.append(Note(places[-1], text, BLACK, (7, 0), is_small=True))
    for number, curve in enumerate(curves):
        look: Look = {**look_of(number, 0), "dashes": None}
        series += curve_series(curve, curve[0].label, look, _work)
        notes += doubt_notes(curve, look["color"], _work)
    work = Scale("Mean work a frame", limits=(0, 1.25 * max(p.work or 1 for p in points)))
    return Chart(work, BLER, series, notes, marker_keys(points))


def _work(point: Point) -> float:
    return point.work or 0


def _code_of(point: Point) -> tuple[Any, ...]:
    """What the curves of one code share, whatever their CRCs."""
    rest = point.identity.code if point.row_mask is None else point.generator
    return point.length, point.row_mask, rest


def _looks(firsts: Sequence[Point], earlier: int) -> list[Look]:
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
