"""A researcher's own decoder, code and channel. As a script, it runs one of them twice."""

import json
import sys

import numpy as np

from polaraut import Axis, ChannelModel, parse_decoder, simulate


class Quantised:
    """SC on LLRs that are rounded to a few levels."""

    def __init__(self, code, levels, step=1.0, rule="exact", limit=np.inf):
        self.inner, self.step = parse_decoder("sc", code, rule), step
        self.levels = min(levels, limit)

    def describe(self):
        return {"levels": self.levels, "step": self.step, "rule": self.inner.rule}

    def decode(self, llrs):
        return self.inner.decode(np.clip(np.round(llrs / self.step), -self.levels, self.levels))


class Hamming:
    length, dimension = 7, 4

    def encode(self, bits):
        return np.hstack([bits, bits @ [[1, 1, 0], [1, 0, 1], [0, 1, 1], [1, 1, 1]] % 2])


class Z(ChannelModel):
    """A one may become a zero, but a zero stays."""

    axes = (Axis("loss", "Probability of losing a one", 0, 1),)

    def llrs(self, bits, loss, rng):
        return np.where(bits & (rng.random(bits.shape) >= loss), -np.inf, -np.log(loss))


JOBS = {
    "decoder": {"code": "rm:2,5", "decoder": lambda code: Quantised(code, 3), "ebn0_db": 2},
    "code": {"code": Hamming(), "decoder": "ml", "bsc": 0.1},
    "channel": {"code": "4:3", "decoder": "sc", "channel": Z(), "at": 0.6},
}

if __name__ == "__main__":
    job = JOBS[sys.argv[1]] | {"store": "lab.db"}
    runs = simulate(**job, frames=3000), simulate(**job, frames=40_000, client=sys.argv[2])
    print(json.dumps([point.to_dict() for [point] in runs]))
