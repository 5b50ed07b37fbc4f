"""What a channel is to a simulation: a way from bits to LLRs."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import Description, InputError, own_name
from ..kernels import LANES, Llrs, Words, as_blocks, checked_llrs, unpack_words
from .axes import EBN0, ESN0, Axis

# The LLR of a bit that is certain. It is finite, so that users' decoders may add and subtract it.
CERTAIN = 1024.0


class ChannelModel(ABC):
    """A kind of channel. A subclass gives ``llrs``, and its own ``axes`` unless it varies by SNR.

    It must keep no state between calls, since several threads call it at once. It is told from
    other channels as a user's decoder is: by its class, its ``name`` and its parameters.

    >>> class Laplace(ChannelModel):
    ...     axes = [Axis("scale", "Scale of the noise", least=0.01)]
    ...
    ...     def llrs(self, bits, scale, rng):
    ...         y = 1 - 2.0 * bits + rng.laplace(0, scale, bits.shape)
    ...         return (abs(y + 1) - abs(y - 1)) / scale
    >>> from polaraut import simulate
    >>> [point.value for point in simulate("rm:1,4", "sc", channel=Laplace(), at=[0.8, 1])]
    [0.8, 1.0]
    """

    name: str = ""
    """What results call the channel; by default its class."""
    axes: Sequence[Axis] = (EBN0, ESN0)
    """The axes along which it can vary. The first is the one that ``at`` means."""

    def __init_subclass__(cls) -> None:
        """A subclass that changes ``llrs`` means that to be used, and not a kernel for the old."""
        nearest = next(vars(k) for k in cls.__mro__ if vars(k).keys() & {"llrs", "fill"})
        if "fill" not in nearest:
            cls.fill = ChannelModel.fill

    @abstractmethod
    def llrs(
        self, bits: NDArray[Any], parameter: float, rng: np.random.Generator, /
    ) -> NDArray[Any]:
        """The LLRs log P(0)/P(1) that the receiver computes, in the shape of ``bits``.

        Parameters
        ----------
        bits : the codewords sent, as signed integers of shape (frames, N)
        parameter : Es/N0 as a ratio on the two SNR axes, and on any other the value itself
        rng : the source of all randomness, so that a seed decides the noise
        """

    def capacity(self, parameter: float, /) -> float:
        """The bits that one use of the channel can carry at this ``parameter``."""
        raise InputError(f"{own_name(self)} does not state its capacity: give it that method")

    def describe(self) -> Description:
        """All that decides the channel, but for its place on the axis."""
        return {"family": self.name}

    def fill(self, key: int, first_block: int, parameter: float, words: Words, llrs: Llrs) -> None:
        """``llrs`` for numbered blocks of frames, each with its own stream of the ``key``."""
        sent = unpack_words(words).reshape(len(words), LANES, words.shape[1])
        received = np.empty(sent.shape)
        for index, bits in enumerate(sent):
            rng = np.random.default_rng([key, first_block + index])
            answer = self.llrs(bits.astype(np.int64), parameter, rng)  # signed, for 1 - 2*bits
            if np.shape(answer) != bits.shape:
                raise InputError(
                    f"{own_name(self)}.llrs returned shape {np.shape(answer)} for bits of shape "
                    f"{bits.shape}: it must return one LLR for each bit"
                )
            received[index] = checked_llrs(answer, bits.shape[1])
        llrs[:] = as_blocks(received.reshape(-1, words.shape[1]))
