"""One decoder on one channel: source, encoder, channel, decoder and error count."""

import time
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, derive_key, package_version
from ..channels import Channel
from ..decoders import BlockDecoder, EnsembleDecoder, FixedEnsemble
from ..kernels import ALL_LANES, LANES, STATE_WORDS, Llrs, Words, aligned, link
from ..results import Point

# One line for each wrong frame: its number, its wrong payload bits, and 1 if ML would fail too.
Errors = NDArray[np.int64]


class Chunk(NamedTuple):
    """The outcome of a run of frames."""

    frames: range
    errors: Errors
    seconds: float


class _Rows(NamedTuple):
    """What each row of the code carries, as the kernels in ``link`` take it."""

    payload: Words
    frozen: Words
    checks: Words
    check_rows: NDArray[np.int64]


@dataclass(frozen=True)
class Task:
    """An endless sequence of frames, each of which is decided by the seed and its own number.

    The noise depends on the seed and the channel alone, so codes and decoders meet the same noise.
    """

    decoder: BlockDecoder
    channel: Channel
    seed: int

    def __post_init__(self) -> None:
        if self.channel.axis == "ebn0_db" and not self.payload_bits:
            raise InputError("a code of dimension 0 has no energy per bit: give Es/N0, not Eb/N0")

    @property
    def payload_bits(self) -> int:
        """The dimension, less any CRC."""
        return self.decoder.code.dimension - (self.decoder.crc.width if self.decoder.crc else 0)

    def empty_point(self) -> Point:
        """The task's point before the first frame."""
        decoder, tables = self.decoder, None
        if isinstance(decoder, EnsembleDecoder) and isinstance(decoder.ensemble, FixedEnsemble):
            tables = decoder.ensemble.permutations.astype("<u2").tobytes()
        return Point(
            code=decoder.code.name,
            decoder=decoder.name,
            rule=decoder.rule,
            ensemble=decoder.ensemble_description,
            axis=self.channel.axis,
            value=self.channel.value,
            seed=self.seed,
            length=decoder.code.length,
            row_mask=decoder.code.row_mask,
            payload_bits=self.payload_bits,
            permutations=tables,
            version=package_version(),
        )

    def run(self, frames: range, enough_errors: int) -> Chunk:
        """Simulate these frames, or stop after a batch that brings enough errors."""
        blocks = range(frames.start // LANES, -(-frames.stop // LANES))
        batch = min(self.decoder.batch_blocks, len(blocks))
        buffer = aligned(batch, self.decoder.code.length, LANES)
        found = [self._errors_in(0, buffer[:0])]  # compiles the kernels before the clock starts
        started = time.perf_counter()
        for first in blocks[::batch]:
            errors = self._errors_in(first, buffer[: blocks.stop - first])
            if first * LANES < frames.start or (first + batch) * LANES > frames.stop:
                errors = errors[(errors[:, 0] >= frames.start) & (errors[:, 0] < frames.stop)]
            found.append(errors)
            enough_errors -= len(errors)
            if enough_errors <= 0:
                frames = range(frames.start, min(frames.stop, (first + batch) * LANES))
                break
        return Chunk(frames, np.concatenate(found), time.perf_counter() - started)

    def send(self, first_block: int, blocks: int) -> Words:
        """The random codewords of these blocks."""
        rows, spare = self._rows, np.empty(STATE_WORDS, np.uint32)
        words = np.empty((blocks, self.decoder.code.length), np.uint32)
        link.random_codewords(
            self._keys[0], first_block, rows.payload, rows.checks, rows.check_rows, words, spare
        )
        return words

    def receive(self, first_block: int, sent: Words, llrs: Llrs) -> None:
        """Fill ``llrs`` with what the channel makes of the blocks sent."""
        rate = self.payload_bits / self.decoder.code.length
        self.channel.transmit(self._keys[1], first_block, rate, sent, llrs)

    def compare(self, llrs: Llrs, sent: Words, decoded: Words) -> Errors:
        """The wrong frames, numbered from 0."""
        rows, errors = self._rows, np.empty((len(sent) * LANES, 3), np.int64)
        spare = np.zeros(sent.shape[1] + LANES, np.uint32)
        count = link.list_errors(
            rows.payload, rows.frozen, rows.checks, llrs, sent, decoded, errors, spare
        )
        return errors[:count].copy()

    def _errors_in(self, first_block: int, llrs: Llrs) -> Errors:
        sent = self.send(first_block, len(llrs))
        self.receive(first_block, sent, llrs)
        errors = self.compare(llrs, sent, self.decoder.decode_blocks(llrs))
        errors[:, 0] += first_block * LANES
        return errors

    @cached_property
    def _keys(self) -> tuple[int, int]:
        place = f"{self.channel.axis} {self.channel.value!r}"
        return derive_key(self.seed, f"source {place}"), derive_key(self.seed, f"noise {place}")

    @cached_property
    def _rows(self) -> _Rows:
        code, crc = self.decoder.code, self.decoder.crc
        payload = code.information_flags
        frozen = ~payload
        check_rows = np.flatnonzero(payload)[self.payload_bits :].copy()
        payload[check_rows] = False
        checks = crc.row_equations(code) if crc else np.empty((0, code.length))
        masks = (flags.astype(np.uint32) * ALL_LANES for flags in (payload, frozen, checks))
        return _Rows(next(masks), next(masks), next(masks), check_rows)
