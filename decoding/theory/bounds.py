"""The finite-length bounds along an axis, and where they reach a target."""

import math
from typing import Any, NamedTuple, overload

from ...support import InputError, suggests_keywords, whole_number
from ..channels import Channel, ChannelModel, Values, as_model, check_target, choose_channels

MAX_LENGTH = 1 << 16
# Where a target is looked for: in dB, and as a probability.
_DECIBELS, _PROBABILITIES = (25.0, -60.0), (1e-30, 1.0)


class Bounds(NamedTuple):
    """Three block error rates at one place, or the three places at which they reach a target.

    Examples
    --------
    >>> limits = finite_length_bounds(128, 64, bec=0.4)[0.4]
    >>> round(limits.converse, 3), round(limits.rcu, 3)  # the best code lies between these
    (0.006, 0.026)
    """

    # Any stands for None, which only a target out of reach gives, so callers need not test for it.
    converse: float | Any
    """The meta-converse: no code of this size does better."""
    normal: float | Any
    """The normal approximation, which is no bound."""
    rcu: float | Any
    """The random-coding union bound: some code does at least as well."""


def bounds_at(length: int, dimension: int, channel: Channel) -> Bounds:
    """The three block error rates for a ``length`` N and a ``dimension`` K on one ``channel``."""
    return Bounds(*(_bound(name, length, dimension, channel) for name in Bounds._fields))


@overload
def finite_length_bounds(
    length: int, dimension: int, *, target: float, channel: ChannelModel | str | None = None
) -> Bounds: ...
@overload
def finite_length_bounds(
    length: int,
    dimension: int,
    ebn0_db: Values | None = None,
    *,
    esn0_db: Values | None = None,
    bsc: Values | None = None,
    bec: Values | None = None,
    target: None = None,
    channel: ChannelModel | str | None = None,
) -> dict[float, Bounds]: ...
@suggests_keywords
def finite_length_bounds(
    length: int,
    dimension: int,
    ebn0_db: Values | None = None,
    *,
    esn0_db: Values | None = None,
    bsc: Values | None = None,
    bec: Values | None = None,
    target: float | None = None,
    channel: ChannelModel | str | None = None,
) -> dict[float, Bounds] | Bounds:
    """The limits that theory sets for any code of this size: see ``Bounds``.

    Parameters
    ----------
    length, dimension : N up to 65,536, and K from 1 to N − 1
    ebn0_db, esn0_db, bsc, bec : the points on one axis, as for ``simulate``
    target : a block error rate, instead of the points
    channel : for a target: ``"awgn"``, which is the default, ``"bsc"`` or ``"bec"``

    Returns
    -------
    For points, a dictionary from each to its ``Bounds`` on the block error rate. For a target, the
    ``Bounds`` on the Eb/N0 in dB, or on the channel's probability; None where it is never reached.

    Raises
    ------
    InputError : if N, K or the target is out of range, both or neither of a target and points are
        given, the points are on several axes, or no bounds are known for the channel

    Examples
    --------
    >>> [round(db, 1) for db in finite_length_bounds(128, 64, target=1e-6)]
    [3.5, 3.6, 3.7]
    >>> round(finite_length_bounds(128, 64, bec=[0.3, 0.4])[0.4].rcu, 4)
    0.0257
    """
    axes = {"ebn0_db": ebn0_db, "esn0_db": esn0_db, "bsc": bsc, "bec": bec}
    if target is None:
        channels = choose_channels(channel, **axes)
        return {place.value: bounds_at(length, dimension, place) for place in channels}
    if any(values is not None for values in axes.values()):
        raise InputError("give a target or the points on an axis, not both")
    model, target = as_model(channel or "awgn"), check_target(target)
    return Bounds(*(_place(name, length, dimension, model, target) for name in Bounds._fields))


def _bound(name: str, length: int, dimension: int, channel: Channel) -> float:
    length = whole_number(length, "the length", 2, MAX_LENGTH)
    dimension = whole_number(dimension, f"at length {length}, the dimension", 1, length - 1)
    rate = channel.model.bound(name, length, dimension, channel.parameter(dimension / length))
    return min(1.0, max(0.0, rate))


def _place(name: str, length: int, dimension: int, model: ChannelModel, target: float) -> Any:
    from scipy.optimize import brentq

    axis = model.axes[0]
    ends = [min(end, model.worst) for end in _PROBABILITIES] if axis.logarithmic else _DECIBELS

    def excess(x: float) -> float:
        rate = _bound(name, length, dimension, Channel(axis.name, axis.value_at(x), model))
        return math.log(max(rate, 1e-300) / target)

    good, bad = map(axis.coordinate, ends)
    if excess(good) > 0 or excess(bad) < 0:
        return None
    found: Any = brentq(excess, good, bad, xtol=1e-4)
    return axis.value_at(found)
