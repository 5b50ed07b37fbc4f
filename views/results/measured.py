"""How measured points show in a figure, whatever its horizontal axis."""

from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter

from ...decoding import Axis, Estimate, Point
from .charts import Note, Place, Scale, Series
from .styles import GREY, Look

Along = Callable[[Point], float]
"""Gives a point's place on the horizontal axis."""

BLER = Scale("Block error rate")
_VALUE: Along = attrgetter("value")


def scale_of(axis: Axis) -> Scale:
    """A channel's axis as that of a figure."""
    return Scale(axis.label, axis.latex)


def places_of(points: Iterable[Point], along: Along) -> list[Place]:
    """Where the points are drawn. An estimate of 0 has no upper limit, and so no place."""
    return [(along(p), p.bler or p.ci_high) for p in points if p.bler or _is_limit(p)]


def curve_series(
    curve: Sequence[Point], label: str, look: Look, along: Along = _VALUE
) -> list[Series]:
    """A curve with its intervals, then any upper limits, then hollow markers on any estimates."""
    seen, color = [point for point in curve if point.bler], look["color"]
    # A lone ladder has no interval.
    intervals = [point.interval if point.ci_low else (point.bler, point.bler) for point in seen]
    limits = places_of(filter(_is_limit, curve), along)
    estimates = places_of(filter(_is_estimate, curve), along)
    marks = [
        Series(limits, color=color, marker="v", size=6, fill="none"),
        Series(estimates, color=color, marker=look["marker"], size=4.6, fill="white"),
    ]
    line = Series(places_of(seen, along), label, **look, width=1.4, intervals=intervals)
    return [line, *(series for series in marks if series.places)]


def doubt_notes(curve: Sequence[Point], color: str, along: Along = _VALUE) -> list[Note]:
    """A question mark beside each point that is not to be trusted."""
    places = places_of(filter(_is_doubted, curve), along)
    return [Note(place, "?", color, (4, 5)) for place in places]


def marker_keys(points: Sequence[Point]) -> list[Series]:
    """The legend's entries for the special markers among these points."""
    keys = [
        (_is_limit, Series([], "no errors: upper limit", color=GREY, marker="v", fill="none")),
        (
            _is_estimate,
            Series([], "hollow: estimated, not counted", color=GREY, marker="o", fill="none"),
        ),
        (_is_doubted, Series([], "not to be trusted", color=GREY, marker="?", fill="none")),
    ]
    return [key for applies, key in keys if any(map(applies, points))]


def _is_limit(point: Point) -> bool:
    return not point.bler and not isinstance(point, Estimate)


def _is_estimate(point: Point) -> bool:
    return point.bler > 0 and isinstance(point, Estimate)


def _is_doubted(point: Point) -> bool:
    return point.bler > 0 and point.doubt is not None
