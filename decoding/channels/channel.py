"""A channel at one place on its axis."""

from copy import copy
from dataclasses import dataclass, field
from typing import Any

from ...support import Converted, Description, InputError, describe, is_ours, own_name, shorten
from ..kernels import Llrs, Words
from .axes import USUAL_CHANNELS, Axis
from .model import ChannelModel
from .table import channel_named
from .values import Values, list_values


@dataclass(frozen=True)
class Channel:
    """A channel model at one value on one of its axes.

    Parameters
    ----------
    axis : ``"ebn0_db"``, ``"esn0_db"``, ``"bsc"``, ``"bec"``, or the name of the model's own axis
    value : the place on that axis
    model : by default AWGN, the BSC or the BEC, as the axis implies

    Raises
    ------
    InputError : if the model is unknown or has no such axis, or the value is outside the axis's
        range, which is ±100 for decibels and 0 to 1 for probabilities

    Examples
    --------
    >>> Channel("bec", 0.25).capacity()
    0.75
    """

    axis: str
    value: float
    model: Converted[ChannelModel, str | None] = field(default=None, hash=False)  # pyright: ignore[reportAssignmentType]

    def __post_init__(self) -> None:
        if self.model is None and self.axis not in USUAL_CHANNELS:
            known = ", ".join(USUAL_CHANNELS)
            raise InputError(f"unknown axis {shorten(self.axis)}: use {known}, or give a model")
        model = USUAL_CHANNELS[self.axis] if self.model is None else self.model
        object.__setattr__(self, "model", as_model(model))
        object.__setattr__(self, "value", self.scale.checked(self.value))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()  # a pickle of release 0.1.0 has no model

    @property
    def name(self) -> str:
        """What results call the channel."""
        if not is_ours(type(self)):
            return own_name(self)
        return self.model.name if is_ours(type(self.model)) else own_name(self.model)

    @property
    def scale(self) -> Axis:
        """The axis itself, with its label and its range."""
        for axis in self.model.axes:
            if axis.name == self.axis:
                return axis
        raise InputError(
            f"the channel {self.name} varies along {' or '.join(a.name for a in self.model.axes)}, "
            f"not along {shorten(self.axis)}: give its values there, or with `at`"
        )

    @property
    def is_inner(self) -> bool:
        """Whether error rates change smoothly around it: not at p = 0, or past the worst."""
        return self.value < self.model.worst and (self.value > 0 or not self.scale.logarithmic)

    def parameter(self, rate: float) -> float:
        """What the model is given here, for a code of this ``rate``."""
        return self.scale.parameter(self.value, rate * self.model.symbol_bits)

    def esn0(self, rate: float) -> float:
        """``parameter`` on an SNR axis: Es/N0 as a ratio, for a code of this ``rate``."""
        return self.parameter(rate)

    def capacity(self, rate: float = 1.0) -> float:
        """The bits that one use can carry. The code's ``rate`` matters on the Eb/N0 axis alone."""
        return self.model.capacity(self.parameter(rate))

    @property
    def description(self) -> Description:
        """All that decides the channel, but for its place on the axis."""
        if is_ours(type(self)):
            bits = self.model.symbol_bits
            return describe(self.model) | ({"symbol_bits": bits} if bits != 1 else {})
        anywhere = copy(self)
        del vars(anywhere)["value"]
        return describe(anywhere)

    def transmit(self, key: int, first_block: int, rate: float, words: Words, llrs: Llrs) -> None:
        """Fill ``llrs``, (blocks, N, 16), with what the receiver makes of ``words``, (blocks, N).

        The code has this ``rate``. The ``key`` and the blocks' numbers, which count from
        ``first_block``, decide the noise.
        """
        self.model.fill(key, first_block, self.parameter(rate), words, llrs)


def as_model(model: ChannelModel | str) -> ChannelModel:
    """A channel model, given as itself or by its name."""
    found = channel_named(model) if isinstance(model, str) else model
    if not isinstance(found, ChannelModel):
        raise InputError(
            f"{shorten(found)} is not a channel: pass an instance of a subclass of ChannelModel"
        )
    axes = found.axes if isinstance(found.axes, list | tuple) else ()
    if not axes or not all(isinstance(axis, Axis) for axis in axes):
        raise InputError(f"{own_name(found)}.axes must list at least one Axis")
    return found


def choose_channels(
    model: ChannelModel | str | None = None, at: Values | None = None, **axes: Values | None
) -> list[Channel]:
    """The channels along the one axis that is given, each once. ``at`` is the model's first."""
    given = [(axis, values) for axis, values in axes.items() if values is not None]
    found: Any = None if model is None else as_model(model)
    if at is not None:
        if found is None:
            raise InputError("`at` gives values on a channel's own axis: name the channel too")
        given.append((found.axes[0].name, at))
    if len(given) != 1:
        raise InputError(
            "give the points on exactly one axis (Eb/N0, Es/N0, BSC, BEC or a channel's own), not "
            f"on {len(given)}"
        )
    [(axis, values)] = given
    channels = [Channel(axis, value, found) for value in list_values(values)]
    if not channels:
        raise InputError(f"there are no values of {axis}: give at least one")
    return list({channel.value: channel for channel in channels}.values())
