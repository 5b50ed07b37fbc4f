"""Programs written against releases 0.1.0 and 0.3.0, and the jobs that release 0.3.0 stored.

``python programs.py``, with release 0.3.0 installed, records their store, counts and pickles.
"""

import json
import pickle
import sqlite3
import tempfile
import warnings
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from polaraut import Budget, Channel, Store, Study, parse_code, parse_decoder, simulate
from polaraut.algebra import RateMatchedCode
from polaraut.decoding import (
    BlockDecoder,
    BPDecoder,
    Decoded,
    EnsembleDecoder,
    FixedEnsemble,
    OSDDecoder,
    RandomEnsemble,
    SCDecoder,
    SCLDecoder,
)

HERE = Path(__file__).parent
STORED_FRAMES, FRAMES = 300, 900


class WordsOnly(BlockDecoder):
    """All that release 0.1.0 asked of a subclass."""

    name, rule = "words-only", "min-sum"

    def __init__(self, code):
        self.code = code

    def decode_blocks(self, llrs):
        return SCDecoder(self.code, self.rule).decode_blocks(llrs)


@dataclass(frozen=True)
class Counting(BlockDecoder):
    """All that release 0.3.0 asked of one."""

    code: object
    paths: int
    rule: str = "min-sum"

    @property
    def name(self):
        return f"counting:{self.paths}"

    def describe(self):
        return {"paths": self.paths}

    def decode_counting(self, llrs):
        return Decoded(SCLDecoder(self.code, self.paths, self.rule).decode_blocks(llrs), self.paths)


class Halved(SCDecoder):
    name = "halved"

    def decode_counting(self, llrs):
        return super().decode_counting(llrs / 2)


class HalvedBlocks(SCLDecoder):
    name = "halved-blocks"

    def decode_blocks(self, llrs):
        return super().decode_blocks(llrs / 2)


class Renamed(SCLDecoder):
    name = "renamed"


class RenamedEnsemble(EnsembleDecoder):
    name = "renamed-ensemble"


class Clipping(SCDecoder):
    name = "clipping"

    def quantized(self, llrs):
        return super().quantized(llrs.clip(-1.5, 3))


class Biased(SCDecoder):
    name = "biased"

    def unquantized(self, llrs):
        return super().unquantized(llrs) + 1


class WithHelpers(Counting):
    """Names that a user may well have chosen."""

    _batch = 64

    @classmethod
    def for_code(cls, code):
        return cls(code, 2)

    def decode_batch(self, frames):
        return [self.decode(frame) for frame in frames]


class Wrapper:
    name = "wrapper"

    def __init__(self, inner):
        self.inner = inner

    def decode(self, llrs):
        return self.inner.decode(llrs)


class Signs:
    name = "signs"

    def decode(self, llrs):
        return llrs < 0


def drawn(make, size=3):
    """An ensemble whose branch is made for the code that its maps preserve."""
    return lambda code: EnsembleDecoder(make((maps := RandomEnsemble(code, size)).domain), maps)


def given(make, identity):
    """An ensemble of given maps, which may start with the identity."""

    def build(code):
        maps = RandomEnsemble(code, 3).fixed(1)
        tables = [range(maps.domain.length)] * identity + list(maps.permutations)
        return EnsembleDecoder(make(code), FixedEnsemble(code, tables, domain=maps.domain))

    return build


def unpermuted(make):
    return lambda code: EnsembleDecoder(make(code), FixedEnsemble(code, [range(code.length)]))


OBJECTS = {
    "counting": lambda code: Counting(code, 2),
    "halved": lambda code: Halved(code, bits=4),
    "halved blocks": lambda code: HalvedBlocks(code, 2, "min-sum", "6"),
    "renamed": lambda code: Renamed(code, 2, bits=5, adaptive=True),
    "renamed ensemble": lambda c: RenamedEnsemble(SCDecoder(c, bits=4), RandomEnsemble(c, 2)),
    "clipping": lambda code: Clipping(code, bits=4),
    "biased": lambda code: Biased(code, "min-sum"),
    "with helpers": WithHelpers.for_code,
    "wrapper": lambda code: Wrapper(parse_decoder("aut-bp:3x4,agree=1", code, "min-sum")),
    "renamed fixed": lambda code: RenamedEnsemble(
        SCDecoder(code, bits=3), RandomEnsemble(code, 3).fixed(1)
    ),
    "signs": lambda code: Signs(),
    "drawn counting": drawn(lambda code: Counting(code, 2)),
    "drawn halved": drawn(lambda code: Halved(code, bits=4)),
    "drawn renamed": drawn(lambda code: Renamed(code, 2, bits=5)),
    "drawn osd": drawn(lambda code: OSDDecoder(code, 0)),
    "nested": drawn(lambda code: parse_decoder("aut-sc:2,bits=4", code)),
    "identity sc": given(lambda code: SCDecoder(code, "min-sum"), True),
    "identity scl": given(lambda code: SCLDecoder(code, 2, "min-sum"), True),
    "identity bp": given(lambda code: BPDecoder(code, 5, "min-sum"), True),
    "given sc": given(lambda code: SCDecoder(code, "min-sum"), False),
    "list on its own positions": unpermuted(lambda code: SCLDecoder(code, 4, "min-sum")),
    "fixed point on its own positions": unpermuted(lambda code: SCDecoder(code, bits=3)),
}
PLAIN, AIDED, SHORT, PARITY = "32:13", "32:13+crc=0xb", "rm:2,5+shorten=5", "nr-uci:12,54"
SYSTEMATIC = "32:13+crc=0xb+systematic"

# Each job is a code and a decoder, and then any other arguments of ``simulate``.
UNCHANGED = [
    *((PLAIN, name) for name in ("sc,bits=4", "scl:12,bits=9", "aut-sc:4,agree=2,bits=8")),
    *((PLAIN, name) for name in ("aut-scl:3x2,metric=5", "scl:4,crc=6,check=tree", "osd:1")),
    *((PLAIN, name) for name in ("counting", "halved", "halved blocks")),
    *((PLAIN, name) for name in ("signs", "drawn halved", "drawn osd", "nested")),
    *((AIDED, name) for name in ("scl:8,adaptive", "aut-sc:4,agree=1", "aut-scl:2x2,bits=6")),
    *((AIDED, name) for name in ("renamed", "signs", "drawn counting", "ml")),
    *((AIDED, name) for name in ("identity scl", "aut-bp:2x5")),
    *((SHORT, name) for name in ("sc,bits=3", "aut-sc:4", "aut-bp:2x5", "aut-sc:4,from=full")),
    *((SHORT, name) for name in ("given sc", "counting", "signs")),
    *((SYSTEMATIC, name) for name in ("sc", "bp:5", "aut-scl:2x2")),
    *((PARITY, name) for name in ("sc", "scl:8", "osd:1")),
    *((PLAIN, name) for name in ("with helpers", "wrapper", "renamed fixed")),
    ("rm:1,5+puncture=9", "aut-sc:4,bits=4"),
    ("rm:1,5+puncture=9", "identity bp"),
    ("rm:2,5+shorten=5+crc=0x7", "aut-scl:2x2,agree=1"),
    ("rm:2,5+pac=133", "scl:4"),
    ("nr-dci:12,54", "scl:2,bits=6"),
    ("nr-uci:361,1089", "sc"),
    ("ebch:16,7", "bp:5"),
    ("ebch:32,11", "aut-sc:4"),
    (PLAIN, "ml", {"channel": "qpsk", "ebn0_db": 1}),
]
# A mended fault changes what these count.
MENDED = [
    *((SYSTEMATIC, name) for name in ("signs", "counting")),
    *((PARITY, name) for name in ("bp:5", "aut-sc:8", "aut-scl:2x2,fixed=1", "given sc")),
    *((SHORT, name) for name in ("aut-sc:4,bits=3", "aut-bp:3x5,agree=1", "identity bp")),
    *((SHORT, name) for name in ("identity sc", "identity scl")),
    (PLAIN, "renamed ensemble"),
    *((PLAIN, name) for name in ("clipping", "biased")),
    *((SHORT, name) for name in ("wrapper", "renamed fixed")),
    (PARITY, "nested"),
    (AIDED, "drawn renamed"),
    ("repeated", "fixed point on its own positions"),
    ("ebch:16,7+crc=0x7", "bp:5"),
    ("rm:2,5+crc=0x7+crc=0xb", "list on its own positions"),
    ("rm:1,5", "ml", {"channel": "64qam", "ebn0_db": 6}),
]
JOBS = UNCHANGED + MENDED
ESTIMATED = {"code": PLAIN, "decoder": "aut-sc:2", "bsc": 1e-3, "rule": "min-sum", "rare": True}


def run(job, **more):
    code, decoder, place = (*job, {"bsc": 0.07})[:3]
    code = (
        RateMatchedCode(parse_code(PLAIN), [*range(32), *range(20)]) if code == "repeated" else code
    )
    with warnings.catch_warnings(action="ignore"):
        return simulate(code, OBJECTS.get(decoder, decoder), rule="min-sum", **place, **more)[0]


def counts(point):
    return [point.frames, point.block_errors, point.bit_errors, point.ml_errors]


def pickled():
    """Decoders that have run, so that they hold what they cache."""
    names = ["sc,bits=4", "scl:4,adaptive", "bp:5", "osd:1", "aut-sc:3", "aut-scl:2x2,fixed=1"]
    decoders = [parse_decoder(name, "rm:2,5+puncture=1+crc=0x7", "min-sum") for name in names]
    study = Study.grid(decoders[0].code, decoders, [Channel("bsc", 0.07)], Budget(frames=100))
    return {"study": study, "points": study.run()}


def record():
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder, "s.db")
        for job in JOBS:
            run(job, frames=STORED_FRAMES, store=path)
        simulate(**ESTIMATED, frames=1, store=path)
        with closing(sqlite3.connect(path)) as db:
            with db:  # a point that resumes shows it by its time
                db.execute("UPDATE points SET seconds = 1000")
            head = "PRAGMA application_id = 1346458964;\nPRAGMA user_version = 2;\n"
            (HERE / "store-2.sql").write_text(head + "\n".join(db.iterdump()) + "\n")
        with Store(path) as store:
            points = [point.to_dict() for point in store.points()]
    totals = [counts(run(job, frames=FRAMES)) for job in JOBS]
    for name, lines in (("store-2.json", points), ("counts-2.json", totals)):
        (HERE / name).write_text("[\n" + ",\n".join(map(json.dumps, lines)) + "\n]\n")
    (HERE / "objects-2.pickle").write_bytes(pickle.dumps(pickled()))


if __name__ == "__main__":
    record()
