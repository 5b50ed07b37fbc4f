"""One ladder: an estimate of the error rate on each of a series of ever better channels.

Let F_k be the frames that fail on rung k. From frames in both F_(k−1) and F_k, random walks that
never leave F_k spread over it. The share of their frames that fail on rung k + 1 then gives the
next intersection. This is subset simulation (Au and Beck, 2001).

The sets are not quite nested, so a walk counts in inverse proportion to how many of its frames lie
in F_(k−1), and the frame that it was started from has a random place in it. That is linked
importance sampling (Neal, 2005). It is unbiased however slowly the walks move, provided that every
walk within F_k would meet F_(k−1). So the mean of many small ladders tends to the truth.
"""

import math
import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...support import derive_key
from ..channels import Channel
from ..decoders import Batch
from ..kernels import LANES, as_blocks
from ..results import Ladder
from ..tasks import Task
from .floors import Modes, find_modes
from .frames import Frames, Reals, Trials, joined

WALKS = 256
_MOVES = 4
"""The moves between two stops of a walk."""
_ACCEPTANCE = 0.3


class Rung(NamedTuple):
    """A channel on the ladder, with the size of the moves and of the walks that suit it."""

    channel: Channel
    stride: float = 0.4
    stops: int = 8
    """How many frames of each walk are used."""
    push: float = 0.0
    """The part of each frame's aim that is added to its noise."""

    def errors(self, trials: Trials, frames: Frames) -> Reals:
        """``Trials.errors`` on this rung."""
        pushed = frames._replace(z=frames.z + self.push * frames.aims) if self.push else frames
        return trials.errors(pushed, self.channel)

    def fails(self, trials: Trials, frames: Frames) -> Reals:
        """Which frames are decoded wrongly on this rung."""
        return self.errors(trials, frames)[:, 0] > 0


class Layout(NamedTuple):
    """What all ladders of a curve share. It comes from random numbers that none of them uses."""

    top_frames: int
    rungs: list[Rung]
    rates: list[float]
    """A rough error rate for each rung."""


class Starts(NamedTuple):
    """Frames from which to walk, and the probability of the set that they stand for."""

    frames: Frames
    probability: float


class Visit(NamedTuple):
    """What the walks on one rung found. Arrays have one line a stop, and one column a walk."""

    weights: Reals
    """The probability that each frame of a walk stands for."""
    errors: Reals
    covered: Reals
    """Whether the frame is one that the modes account for."""
    acceptance: float
    mismatch: float
    """The log of the rung's error rate over that of the frames which also fail on the one above."""
    onward: Starts | None

    @property
    def rate(self) -> float:
        """The error rate on the rung."""
        return float(self.weights.sum() * len(self.errors))

    def better_stride(self, stride: float) -> float:
        """A stride with which about the right share of moves would have been kept."""
        return min(1.0, max(0.02, stride * (max(self.acceptance, 0.02) / _ACCEPTANCE) ** 0.7))


def run_ladder(task: Task, layout: Layout, modes: dict[float, Modes], number: int) -> list[Ladder]:
    """Ladder ``number`` of the task's seed, with its result for each value that ``modes`` has."""
    trials = Trials(task, derive_key(task.seed, "ladder"), number)
    started, found, mismatch = time.perf_counter(), [], 0.0
    starts = count_top(trials, layout.rungs[0], layout.top_frames)
    for above, rung, below in _with_neighbours(layout.rungs):
        own, rates, covered = modes.get(rung.channel.value), np.zeros(3), 0.0
        if starts:
            visit = walk(trials, starts, rung, above, below, own)
            rates += np.einsum("w,sw,swh->h", visit.weights, ~visit.covered, visit.errors)
            covered = float(visit.weights @ visit.covered.sum(axis=0))
            starts, mismatch = visit.onward, mismatch + visit.mismatch
        if own is not None:
            rates += (sampled := own.rates(trials, rung.channel))
            blocks, bits, ml = rates.tolist()
            signs = mismatch, float(sampled[0] - 2 * covered), own.probed
            costs = _work(trials, rung.channel), trials.decodes, time.perf_counter() - started
            found.append(Ladder(rung.channel.value, blocks, bits, ml, *signs, *costs))
    return found


def search_floors(task: Task, rough_rate: float) -> Modes:
    """``find_modes``, and a second opinion on the error rate from a ladder that starts in them.

    Its rungs push the noise less and less towards the modes. Unlike importance sampling, that
    measures a mode of any shape.
    """
    modes = find_modes(task, rough_rate)
    if not len(modes.shares):
        return modes
    trials = Trials(task, derive_key(task.seed, f"probe {task.channel.value!r}"))
    count = 1 + int(modes.shares @ (modes.shifts**2).sum(axis=1) / 3.5)
    rungs = [Rung(task.channel, push=1 - math.sqrt(k / count)) for k in range(count + 1)]
    aims = modes.shifts[trials.rng.integers(len(modes.shifts), size=2 * WALKS)]
    frames = trials.fresh(2 * WALKS)._replace(aims=aims)
    wrong = frames.take(rungs[0].fails(trials, frames))
    starts, stride, rate = _resampled(trials, wrong, np.full(len(wrong.z), 0.5 / WALKS)), 0.8, 0.0
    for above, rung, below in _with_neighbours(rungs):
        if starts:
            visit = walk(trials, starts, rung._replace(stride=stride), above, below)
            starts, stride = visit.onward, visit.better_stride(stride)
            rate = 0.0 if below else visit.rate
    return modes._replace(decodes=modes.decodes + trials.decodes, probed=rate)


def count_top(trials: Trials, rung: Rung, count: int) -> Starts | None:
    """The wrong ones among ``count`` fresh frames."""
    batches = (trials.fresh(WALKS) for _ in range(0, count, WALKS))
    wrong = joined([frames.take(rung.fails(trials, frames)) for frames in batches])
    return _resampled(trials, wrong, np.full(len(wrong.z), 1 / (-(-count // WALKS) * WALKS)))


def walk(
    trials: Trials,
    starts: Starts,
    rung: Rung,
    above: Rung | None,
    below: Rung | None,
    modes: Modes | None = None,
) -> Visit:
    """Walk from frames that fail here and on the rung ``above``, and prepare the one ``below``."""
    links = starts.frames
    frames, link_errors = links.take(np.arange(WALKS)), rung.errors(trials, links)
    # A decoder with random numbers of its own may now get one right, but it did fail.
    link_errors[:, 0] = 1
    errors, linked, accepted = link_errors.copy(), np.ones(WALKS), 0
    # The moves are reversible, so the part of a walk before its link is a second walk from there.
    turns = trials.rng.integers(1, rung.stops + 1, WALKS)
    outcomes, covered, survivors, owners = [], [], [], []
    for stop in range(rung.stops):
        if stop:
            frames.put(turns == stop, links)
            errors[turns == stop] = link_errors[turns == stop]
            accepted += sum(_move(trials, frames, errors, rung) for _ in range(_MOVES))
            linked += above.fails(trials, frames) if above else 1
        outcomes.append(errors.copy())
        covered.append(modes.cover(frames.z) if modes else np.zeros(WALKS, bool))
        if below:
            owners.append(np.flatnonzero(below.fails(trials, frames)))
            survivors.append(frames.take(owners[-1]))
    weights = starts.probability / WALKS / linked
    onward = below and _resampled(trials, joined(survivors), weights[np.concatenate(owners)])
    acceptance = accepted / (WALKS * _MOVES * (rung.stops - 1))
    mismatch = math.log(np.mean(rung.stops / linked))
    return Visit(weights, np.array(outcomes), np.array(covered), acceptance, mismatch, onward)


def _move(trials: Trials, frames: Frames, errors: Reals, rung: Rung) -> int:
    """Move each frame in a way that keeps the law of fresh frames, if it then still fails."""
    rng, stride = trials.rng, np.float32(rung.stride)
    z = np.sqrt(1 - stride**2) * frames.z + stride * trials.normals(WALKS)
    bits, draws = trials.words(WALKS) if rng.random() < 1 / 8 else frames.bits, frames.draws
    if draws.size and rng.random() < 1 / 2:
        changed = rng.integers(draws.shape[1], size=(WALKS, 1)) == np.arange(draws.shape[1])
        draws = np.where(changed, trials.draws(WALKS), draws)
    new_errors = rung.errors(trials, moved := Frames(z, bits, draws, frames.aims))
    frames.put(kept := new_errors[:, 0] > 0, moved)
    errors[kept] = new_errors[kept]
    return int(kept.sum())


def _with_neighbours(rungs: list[Rung]) -> Iterator[tuple[Rung | None, Rung, Rung | None]]:
    return zip([None, *rungs], rungs, [*rungs[1:], None], strict=False)


def _resampled(trials: Trials, frames: Frames, weights: Reals) -> Starts | None:
    """``WALKS`` of the frames, each as often as its weight says, to within one."""
    if not len(weights):
        return None
    edges = np.cumsum(weights)
    places = (np.arange(WALKS) + trials.rng.random()) / WALKS * edges[-1]
    return Starts(frames.take(np.searchsorted(edges[:-1], places, "right")), float(edges[-1]))


def _work(trials: Trials, channel: Channel) -> float | None:
    """The decoder's mean work on ordinary frames, which the walks never see."""
    llrs = as_blocks(trials.llrs(trials.fresh(4 * LANES), channel))
    work = trials.task.decoder.decode_in_blocks(Batch(llrs)).work
    trials.decodes += 4 * LANES
    return None if work is None else float(np.mean(work))
