"""Frames that can be moved: all that decides a frame's outcome, held as numbers."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...support import InputError
from ..channels import AWGN, Channel
from ..decoders import Batch
from ..kernels import LANES, aligned, as_blocks, pack_words, unpack_words
from ..tasks import Task, check_stop

Reals = NDArray[Any]


class Frames(NamedTuple):
    """One line for each frame. With a channel, these decide whether it is decoded wrongly."""

    z: Reals
    """The unit normals that the channel turns into noise."""
    bits: Reals
    """The codeword sent."""
    draws: Reals
    """The decoder's own random numbers, such as those behind a redrawn ensemble's maps."""
    aims: Reals
    """A shift of the normals, of which a rung may add a part. Most frames have a single zero."""

    def take(self, which: Any) -> "Frames":
        """Copies of the frames that an array of numbers or of flags selects."""
        return Frames(*(part[which] for part in self))

    def put(self, which: Any, source: "Frames") -> None:
        """Overwrite the selected frames with those of ``source`` at the same places."""
        for own, other in zip(self, source, strict=True):
            own[which] = other[which]


def joined(parts: list[Frames]) -> Frames:
    """The frames of all the parts, in order."""
    return Frames(*map(np.concatenate, zip(*parts, strict=True)))


class Trials:
    """Draws and decodes the frames of one task's code and decoder, and counts the decodes."""

    def __init__(self, task: Task, *stream: int) -> None:
        self.task, self.rng, self.decodes = task, np.random.default_rng(stream), 0
        self.width = task.channel.model.normals * task.code.length

    def normals(self, count: int) -> Reals:
        """Fresh unit normals for so many frames."""
        rows = 2 * -(-count * self.width // (2 * LANES))
        # The LLRs of zeros have the variance 1 where their mean is 1/2. NumPy is six times slower.
        llrs, zeros = aligned(1, rows, LANES), np.zeros((1, rows), np.uint32)
        AWGN().fill(int(self.rng.integers(1 << 63)), 0, 1 / 8, zeros, llrs)
        llrs -= 0.5
        return llrs.ravel()[: count * self.width].reshape(count, self.width)

    def words(self, count: int) -> NDArray[np.int8]:
        """Fresh codewords."""
        words = self.task.send(int(self.rng.integers(1 << 50)), -(-count // LANES))
        return unpack_words(words)[:count].view(np.int8)

    def draws(self, count: int) -> NDArray[np.int64]:
        """Fresh numbers for the decoder."""
        return self.rng.integers(1 << 63, size=(count, self.task.decoder.draw_count))

    def fresh(self, count: int, shift: Any = 0) -> Frames:
        """Independent frames, whose normals have the mean ``shift``."""
        z, aims = self.normals(count) + np.float32(shift), np.zeros((count, 1), np.float32)
        return Frames(z, self.words(count), self.draws(count), aims)

    def errors(self, frames: Frames, channel: Channel) -> Reals:
        """For each frame: 1 if it is wrong, its wrong payload bits, and 1 if ML would fail too."""
        task, count = self.task, len(frames.z)
        errors, batch = np.zeros((count + LANES, 3)), LANES * task.decoder.batch_blocks
        for start in range(0, count, batch):
            check_stop()
            part = frames.take(slice(start, start + batch))
            if spare := -len(part.z) % LANES:
                part = part.take(np.arange(len(part.z) + spare) % len(part.z))
            llrs = as_blocks(self.llrs(part, channel))
            decoded = task.decoder.decode_in_blocks(
                Batch(llrs, draws=part.draws if part.draws.size else None)
            ).words
            wrong = task.compare(
                llrs, pack_words(part.bits.view(np.uint8)), decoded, channel=channel
            )
            errors[start + wrong[:, 0]] = np.column_stack([np.ones(len(wrong)), wrong[:, 1:3]])
        self.decodes += count
        return errors[:count]

    def fails(self, frames: Frames, channel: Channel) -> NDArray[np.bool_]:
        """Which frames are decoded wrongly on this channel."""
        return self.errors(frames, channel)[:, 0] > 0

    def llrs(self, frames: Frames, channel: Channel) -> Reals:
        """What the receiver makes of the frames."""
        parameter = channel.parameter(self.task.code.rate)
        llrs = np.asarray(channel.model.llrs_from_normals(frames.bits, parameter, frames.z))
        if llrs.shape != frames.bits.shape or llrs.dtype.kind not in "fi":
            raise InputError(
                f"llrs_from_normals of {channel.name} must return one real LLR for each bit"
            )
        return llrs
