"""Looking for the failures that a ladder would miss, and measuring them apart.

A ladder inherits its frames from a bad channel. A way to fail that takes strong noise on a few
bits is rare among the errors there, yet it makes the error floor. A search finds such *modes* by
adding impulses, bursts and light codewords to the noise. Importance sampling then measures the
frames near the modes, and the ladder counts only the others, so the sum has no bias.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ...support import derive_key
from ..channels import Channel
from ..tasks import Task
from .frames import Reals, Trials

_BURSTS = (1, 2, 4, 6, 8, 12, 16, 32)
_MAX_PATTERNS = 1024
_MAX_MODES = 48
_MAX_MISSES = 2
"""A kind of pattern is given up once so many have led to nothing that matters."""
_SAMPLES = 768
_SPARED = 0.3
"""Half of the samples leave each bit of a mode alone this often, since a mode may not need all."""
_MAX_WEIGHT = 1000
"""No sampled frame stands for more than this many times all modes together."""


class Modes(NamedTuple):
    """A mixture of shifted normal laws, and the frames that it makes far likelier than they are."""

    shifts: Reals
    shares: Reals
    log_edge: float = math.inf
    decodes: int = 0
    """What it cost to find them."""
    probed: float = 0.0
    """A rough error rate, from one ladder that started in them."""

    def log_ratios(self, z: Reals) -> Reals:
        """For each frame, the log of the mixture's density over that of fresh normals."""
        total = np.full(len(z), -np.inf)
        for shift, share in zip(self.shifts, self.shares, strict=True):
            means = shift[bits := np.flatnonzero(shift)]
            logs = z[:, bits] * means - means**2 / 2
            sparing = np.logaddexp(logs + math.log(1 - _SPARED), math.log(_SPARED))
            both = np.logaddexp(logs.sum(axis=1), sparing.sum(axis=1))
            total = np.logaddexp(total, both + math.log(share / 2))
        return total

    def cover(self, z: Reals) -> Any:
        """Which frames are measured here, and not by the ladder."""
        return self.log_ratios(z) > self.log_edge

    def sample(self, trials: Trials, channel: Channel) -> tuple[Reals, Reals]:
        """For frames from the mixture: the probability that each stands for, and its errors."""
        rng = trials.rng
        shifts = self.shifts[rng.choice(len(self.shares), _SAMPLES, p=self.shares)]
        spared = (rng.random(shifts.shape) < _SPARED) & (rng.random((_SAMPLES, 1)) < 0.5)
        frames = trials.fresh(_SAMPLES, shifts * ~spared)
        logs = self.log_ratios(frames.z)
        weights = np.exp(-np.where(logs > self.log_edge, logs, np.inf)) / _SAMPLES
        return weights, trials.errors(frames, channel)

    def rates(self, trials: Trials, channel: Channel) -> Reals:
        """What the covered frames add to each kind of error."""
        return np.dot(*self.sample(trials, channel)) if len(self.shares) else np.zeros(3)


def find_modes(task: Task, rough_rate: float) -> Modes:
    """The modes on the task's channel that could matter beside this error rate."""
    trials = Trials(task, derive_key(task.seed, f"scouts {task.channel.value!r}"))
    found: list[tuple[Reals, float]] = []
    least = rough_rate / 5000
    for patterns in _patterns(trials):
        shifts, misses = _at_edge(trials, patterns, 1), 0
        sizes = np.linalg.norm(shifts, axis=1)
        while misses < _MAX_MISSES and len(found) < _MAX_MODES:
            # A pattern that sets off a known mode would only lead back to that.
            for known, _ in found:
                sizes[shifts @ known > 0.8 * (known @ known)] = np.inf
            if sizes[best := sizes.argmin()] == np.inf:
                break
            shift, sizes[best] = _improved(trials, patterns[best]), np.inf
            if (rate := _rough_rate(trials, shift)) > least:
                found.append((shift, rate))
                least = max(least, rate / 100)
            else:
                misses += 1
    if not (found := [(shift, rate) for shift, rate in found if rate > least]):
        return Modes(np.zeros((0, trials.width)), np.zeros(0), decodes=trials.decodes)
    shifts, rates = map(np.array, zip(*found, strict=True))
    shares = np.sqrt(rates) / np.sqrt(rates).sum()
    return Modes(shifts, shares, -math.log(_MAX_WEIGHT * rates.sum()), trials.decodes)


def _patterns(trials: Trials) -> list[Reals]:
    """Bursts of each length at places all along the word, and the lightest rows of G."""
    length, kinds = trials.task.code.length, []
    for burst in (burst for burst in _BURSTS if burst <= length):
        firsts = np.arange(0, length - burst + 1, max(1, burst // 4))
        firsts = trials.rng.permutation(firsts)[:_MAX_PATTERNS, None]
        kinds.append((firsts <= np.arange(length)) & (np.arange(length) < firsts + burst))
    generator = trials.task.code.generator_matrix
    kinds.append(generator[np.argsort(generator.sum(axis=1), kind="stable")[:16]])
    return [np.pad(kind.astype(np.float32), [(0, 0), (0, trials.width - length)]) for kind in kinds]


def _at_edge(trials: Trials, patterns: Reals, copies: int) -> Reals:
    """Each pattern, scaled until it makes about half of the frames fail."""
    units = patterns / np.linalg.norm(patterns, axis=1, keepdims=True)
    logs = np.full((len(units), 1), math.log(8))
    for step in 0.8 * 0.75 ** np.arange(14):
        frames = trials.fresh(len(units) * copies, np.repeat(units * np.exp(logs), copies, axis=0))
        wrong = trials.fails(frames, trials.task.channel).reshape(-1, copies)
        logs += step * (1 - 2 * wrong.mean(axis=1, keepdims=True))
    return units * np.exp(logs)


def _improved(trials: Trials, pattern: Reals) -> Reals:
    """A shorter shift that fails as often. It turns to the noise that tells wrong from right."""
    [shift] = _at_edge(trials, pattern[None], 16)
    for _ in range(4):
        frames = trials.fresh(_SAMPLES, shift)
        wrong = trials.fails(frames, trials.task.channel)
        contrast = wrong - wrong.mean()
        scores = contrast @ (frames.z - shift) / max(1e-9, float(np.linalg.norm(contrast)))
        if not (telling := np.where(abs(scores) > 3.4, scores, 0)).any():
            break
        [turned] = _at_edge(trials, telling[None], 16)
        if np.linalg.norm(turned) > 0.97 * np.linalg.norm(shift):
            break
        shift = turned
    return shift


def _rough_rate(trials: Trials, shift: Reals) -> float:
    """The probability of the failures near one shift."""
    weights, errors = Modes(shift[None], np.ones(1), -math.inf).sample(trials, trials.task.channel)
    # The few frames that fail for other reasons would outweigh the rest.
    return float(np.sort(weights * errors[:, 0])[:-2].sum())
