"""Gathering points into curves, each with a label that no other has."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from ...support import InputError, one_or_several, shorten, warn
from ..channels import Axis
from .points import Point, Results, add_tallies
from .sizes import hides_payload, payload_remark, without_payload

_SUMMED = "frames", "block_errors", "bit_errors", "ml_errors", "seconds"
_MAX_REMARK = 40


def pool_seeds(points: Iterable[Point]) -> Results:
    """One point for each place on a curve. Seeds add up, and the same frames count only once.

    The points of a design race form curves of their own, so they are never added to others. A
    count and an estimate at one place stay two points.

    Parameters
    ----------
    points : of any curves and seeds, as ``simulate`` or a store gives them

    Returns
    -------
    The points as ``Results``. One that adds up several seeds has the seed None.

    Raises
    ------
    InputError : if an item is no ``Point``

    Examples
    --------
    >>> from polaraut import simulate
    >>> one, two = (simulate("rm:1,4", "sc", 2, frames=100, seed=seed) for seed in (1, 2))
    >>> [(point.frames, point.seed) for point in pool_seeds(one + two + two)]
    [(200, None)]
    """
    longest: dict[tuple[Any, ...], Point] = {}
    for point in _checked(points):
        task = point.curve, point.identity.method, point.value, point.seed
        other = longest.setdefault(task, point)
        longest[task], shorter = (point, other) if point.frames > other.frames else (other, point)
        gained = longest[task].block_errors - shorter.block_errors
        if point.seed is not None and not 0 <= gained <= longest[task].frames - shorter.frames:
            warn(
                f"{other.label} and {point.label} are described alike but count differently at "
                f"{point.value:g}, and one is left out: give a decoder of your own a `describe`"
            )
    pooled: dict[tuple[Any, ...], Point] = {}
    for point in longest.values():
        place = point.curve, point.identity.method, point.value
        pooled[place] = _pooled(pooled[place], point) if place in pooled else point
    return Results(pooled.values())


def _checked(points: Iterable[Point]) -> Iterator[Point]:
    for point in one_or_several(points):
        if not isinstance(point, Point):
            raise InputError(
                f"{shorten(point)} is not a point: pass what simulate or a store gives"
            )
        yield point


def _pooled(first: Point, second: Point) -> Point:
    return replace(
        first,
        seed=None,
        stopped_by=first.stopped_by if first.stopped_by == second.stopped_by else None,
        tallies=add_tallies(first.tallies, second.tallies),
        **{name: getattr(first, name) + getattr(second, name) for name in _SUMMED},
    )


def split_curves(points: Iterable[Point]) -> list[list[Point]]:
    """The measured points of each curve, with seeds pooled, in order along the axis.

    A curve takes its points' last label, a chosen one first. No two on one axis share a label.
    Where curves of one length differ in payload and a CRC hides that in a name, each label that was
    not chosen ends with its payload, as in ``[K=53]``.

    Parameters
    ----------
    points : of any curves and seeds, in any order

    Returns
    -------
    One list of points for each curve, in the order in which the curves first occur.

    Raises
    ------
    InputError : if an item is no ``Point``

    Examples
    --------
    >>> from polaraut import simulate
    >>> points = simulate("rm:1,4", ["sc", "scl:2"], [2, 1], frames=100)
    >>> [(curve[0].label, [point.value for point in curve]) for curve in split_curves(points)]
    [('rm:1,4 sc', [1.0, 2.0]), ('rm:1,4 scl:2', [1.0, 2.0])]
    """
    measured = Results(_checked(points)).measured()
    labels = {
        point.curve: point.label for point in sorted(measured, key=attrgetter("has_own_label"))
    }
    pooled = [replace(point, label=labels[point.curve]) for point in pool_seeds(measured)]
    curves: dict[tuple[Any, ...], list[Point]] = {}
    for point in tell_apart(pooled):
        curves.setdefault(point.curve, []).append(point)
    return [sorted(curve, key=lambda point: point.value) for curve in curves.values()]


def common_axis(points: Sequence[Point]) -> Axis:
    """The one axis along which all the curves of a plot must run."""
    axes = sorted({point.axis for point in points})
    if not axes:
        raise InputError("there are no measured points to draw")
    if len(axes) > 1:
        raise InputError(f"one plot cannot have the axes {' and '.join(axes)}: select one")
    return points[0].scale


def tell_apart(points: Sequence[Point]) -> list[Point]:
    """The points, with a remark added to each label that hides how its curve differs."""
    return _unshared(_with_payloads(points))


def _with_payloads(points: Sequence[Point]) -> list[Point]:
    payloads: dict[tuple[int, str], set[int]] = defaultdict(set)
    for point in points:
        payloads[point.length, point.axis].add(point.payload_bits)
    hidden = {
        (p.length, p.axis)
        for p in points
        if len(payloads[p.length, p.axis]) > 1 and not p.has_own_label
        if hides_payload(p.label, p.code_size)
    }
    return [
        replace(p, label=without_payload(p.label) + payload_remark(p.payload_bits))
        if (p.length, p.axis) in hidden and not p.has_own_label
        else p
        for p in points
    ]


def _unshared(points: Sequence[Point]) -> list[Point]:
    namesakes: dict[tuple[str, str], dict[Any, Point]] = defaultdict(dict)
    for point in points:
        namesakes[point.label, point.axis].setdefault(point.curve, point)
    labels = {
        (label, curve): f"{label} [{remark}]"
        for (label, _), curves in namesakes.items()
        if len(curves) > 1
        for curve, remark in zip(curves, _differences(list(curves.values())), strict=True)
    }
    if not labels:
        return list(points)
    # A new label may be one that another curve had already.
    return _unshared([replace(p, label=labels.get((p.label, p.curve), p.label)) for p in points])


def _differences(points: list[Point]) -> list[str]:
    """For each point, the parameters in which they differ, or its number if that is too long."""
    facts = [dict(_leaves(_facts(point), ())) for point in points]
    paths = [path for path in facts[0] if all(path in own for own in facts)]
    differing = [path for path in paths if len({repr(own[path]) for own in facts}) > 1]
    remarks = [", ".join(f"{path[-1]}={own[path]}" for path in differing) for own in facts]
    if len(set(remarks)) == len(points) and max(map(len, remarks)) <= _MAX_REMARK:
        return remarks
    return [str(number) for number in range(1, len(points) + 1)]


def _facts(point: Point) -> dict[str, Any]:
    parts = point.identity._asdict()
    described = {name: json.loads(parts[name]) for name in ("code", "decoder", "channel")}
    return described | {"revision": point.identity.revision, "race": point.race}


def _leaves(value: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
    if not isinstance(value, dict):
        yield path, value
        return
    for key, item in value.items():
        yield from _leaves(item, (*path, key))
