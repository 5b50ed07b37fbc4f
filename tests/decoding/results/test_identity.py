"""Whatever can change a count gives another key and another curve, and nothing else does."""

import json
import threading
from collections import deque
from dataclasses import dataclass, replace
from functools import partial
from types import FunctionType, SimpleNamespace

import numpy as np
import pytest
from stores import sql, stored

from polaraut import Budget, Channel, InputError, Store, Study, design_code, parse_code, simulate
from polaraut.algebra import MonomialCode
from polaraut.decoding import (
    AWGN,
    CRC,
    EnsembleDecoder,
    FixedEnsemble,
    RandomEnsemble,
    SCDecoder,
    SCLDecoder,
    StoreError,
    parse_decoder,
    pool_seeds,
    split_curves,
    write_ensemble,
)
from polaraut.decoding.results import identity

CODE = parse_code("64:13")
SC = SCDecoder(CODE)


def point_of(decoder, code=CODE, **job):
    return simulate(code, decoder, 3, frames=20, **job)[0]


class Hard(SCDecoder):
    def decode(self, llrs):
        return super().decode(np.sign(llrs))


class HardBlocks(SCDecoder):
    def decode_blocks(self, llrs):
        return super().decode_blocks(np.sign(llrs))


@pytest.mark.parametrize("kind", [Hard, HardBlocks])
def test_a_subclass_never_passes_for_its_parent(kind, tmp_path):
    job = {"ebn0_db": 3, "frames": 4000, "store": tmp_path / "s.db"}
    [theirs], [ours] = simulate(CODE, kind(CODE), **job), simulate(CODE, "sc", **job)
    assert [ours] == simulate(CODE, "sc", 3, frames=4000)
    assert theirs.decoder == kind.__name__ and theirs.bler > 3 * ours.bler
    used = kind(CODE)
    used.decode(np.ones(64))  # what it caches changes nothing
    assert simulate(CODE, used, **job)[0].seconds == theirs.seconds
    alone = EnsembleDecoder(kind(CODE), FixedEnsemble(CODE, [range(64)]))
    assert simulate(CODE, alone, **job)[0].block_errors == theirs.block_errors


class Scaled:
    def __init__(self, factor):
        self.factor = factor

    def decode(self, llrs):
        return SC.decode(llrs * np.mean(self.factor))


class Named(Scaled):
    name = "named"


class Heir(Named):
    def decode(self, llrs):
        return SC.decode(np.sign(llrs))


class Derived(Named):
    def __init__(self, bits):
        self.factor = 2**bits


class Wrapper:
    name = "wrapper"

    def __init__(self, inner):
        self._inner, self.calls, self.lock = inner, 0, threading.Lock()

    def decode(self, llrs):
        self.calls += 1
        return self._inner.decode(llrs)


class Described(SCLDecoder):
    def describe(self):
        return {"idea": 1}


@dataclass(slots=True)
class Slotted:
    factor: float
    decode = Scaled.decode


class Impostor(Scaled):
    name, rule = "sc", "exact"


class SameDraws(RandomEnsemble):
    def tables(self, llrs):
        return super().tables(np.zeros_like(llrs))


def scaled(factor, llrs):
    return SC.decode(factor * llrs)


def closure(factor):
    return SimpleNamespace(decode=lambda llrs: SC.decode(factor * llrs))


def redefined(sign):
    """Two classes of one name, as when a notebook's cell is edited."""

    class Mine(SCDecoder):
        decode = (lambda _, x: SC.decode(x)) if sign else (lambda _, x: SC.decode(np.sign(x)))

    return Mine(CODE)


def from_factory(level):
    class Mine:
        name = "mine"

        def decode(self, llrs):
            return SC.decode(np.clip(llrs, -level, level))

    return Mine()


def with_constant(level):
    return type("Mine", (Named,), {"level": level})(1)


def with_setting(value):
    decoder = Named(1)
    decoder.setting = value
    return decoder


def from_script(value, name):
    """A decoder that reads a variable of its script, in a helper and within a comprehension."""

    def helper(llrs):
        return [frame * np.mean(FACTOR["k"]) for frame in llrs]  # noqa: F821

    space = {"__name__": __name__, "np": np, "SC": SC, "FACTOR": {"k": value}}
    space["HELPER"] = FunctionType(helper.__code__, space)
    decode = FunctionType((lambda _, llrs: SC.decode(HELPER(llrs))).__code__, space)  # noqa: F821
    return type("Mine", (), {"decode": decode, "__module__": __name__} | name)()


DIFFERENT = [
    *(partial(make, k) for make in (from_factory, with_constant) for k in (1, 2)),
    *(
        partial(with_setting, kind(k))
        for kind in (int, lambda k: deque([k]), np.random.default_rng, lambda k: [k].index, Scaled)
        for k in (1, 2)
    ),
    *(partial(with_setting, SCDecoder(code)) for code in ("8:3", "8:5")),
    *(
        partial(from_script, value, name)
        for value in (np.int64(1), 2.5, np.ones(3))
        for name in ({}, {"name": "mine"})
    ),
    lambda: "sc",
    lambda: SCDecoder(CODE, "min-sum"),
    lambda: Impostor(1),
    *(
        partial(kind, k)
        for kind in (Scaled, Named, Heir, Derived, Slotted, closure)
        for k in (1, 2)
    ),
    *(partial(Scaled, np.arange(1, k)) for k in (5000, 5001)),
    *(partial(redefined, sign) for sign in (True, False)),
    *(lambda k=k: SimpleNamespace(decode=partial(scaled, k)) for k in (1, 2)),
    *(partial(Wrapper, inner) for inner in (SC, SCLDecoder(CODE, 2), Scaled(1), Scaled(2))),
    *(partial(Described, CODE, size) for size in (2, 4)),
    *(partial(SCLDecoder, CODE, 2, crc=crc) for crc in (None, "6", "24a", "24b")),
    *(
        partial(EnsembleDecoder, branch, maps)
        for branch in (SC, Scaled(1), Scaled(2))
        for maps in [
            RandomEnsemble(CODE, 2),
            SameDraws(CODE, 2),
            RandomEnsemble(CODE, 2, seed=1),
            RandomEnsemble(CODE, 2, "classes", "exact"),
            RandomEnsemble(CODE, 2, "classes", "min-sum"),
            *(RandomEnsemble(CODE, 2).fixed(seed) for seed in (1, 2)),
        ]
    ),
]


def test_different_decoders_have_different_keys_curves_and_labels():
    points = simulate(CODE, [make() for make in DIFFERENT], 3, frames=20)
    assert len({point.key for point in points}) == len(DIFFERENT)
    assert len({point.label for point in points}) == len(DIFFERENT)
    apart = [point_of(make()) for make in DIFFERENT]
    assert [point.key for point in apart] == [point.key for point in points]
    assert len({curve[0].label for curve in split_curves(apart + points)}) == len(DIFFERENT)


def test_labels_name_the_parameter_that_differs():
    labels = [point.label for point in simulate(CODE, [Scaled(1), Scaled(0.5)], 3, frames=20)]
    assert labels == ["64:13 Scaled [factor=1]", "64:13 Scaled [factor=0.5]"]


def test_a_changed_parameter_is_noticed_and_a_count_of_calls_is_not():
    inner = Scaled(1)
    wrapper = Wrapper(inner)
    ensemble = EnsembleDecoder(wrapper, RandomEnsemble(CODE, 2))
    before = point_of(ensemble).key
    assert wrapper.calls and point_of(ensemble).key == before
    inner.factor = 2
    assert point_of(ensemble).key != before


@pytest.mark.parametrize("name", [{}, {"name": "busy"}])
def test_what_a_run_changes_is_no_parameter(name):
    log, total = [], 0

    def decode(self, llrs):
        nonlocal total
        total += 1
        type(self).calls += 1
        log.append(len(llrs))
        self.last, self.cache[total] = llrs, True
        return SC.decode(llrs * self.cache["factor"])

    def make(factor):
        decoder = kind()
        decoder.cache = {"factor": factor}
        return decoder

    kind = type("Busy", (), {"decode": decode, "calls": 0, "__module__": __name__} | name)
    used = make(1)
    keys = [point_of(one, workers=1).key for one in (used, used, make(1), make(1.0), make(2))]
    used.cache["factor"] = 2
    assert len(set(keys[:4])) == 1 and keys[0] != keys[4] == point_of(used).key


def test_equal_descriptions_with_unequal_counts_are_pointed_out():
    class Terse(Scaled):
        def describe(self):
            return {}

    points = simulate(CODE, [Terse(1), Terse(-1)], 3, frames=50)
    with pytest.warns(UserWarning, match="described alike but count differently"):
        split_curves(points)


def test_what_cannot_be_looked_into_counts_as_different():
    first, second = Scaled(1), Scaled(1)
    first.secret, second.secret = ((k for k in "a") for _ in range(2))
    first.myself = second.myself = [first, second]
    assert point_of(first).key == point_of(first).key != point_of(second).key


def test_names_labels_and_spellings_are_no_part_of_the_key(tmp_path):
    write_ensemble(RandomEnsemble(CODE, 2).fixed(5), tmp_path / "maps.json")
    store = tmp_path / "s.db"
    points = [
        point_of("aut-sc:2,fixed=5", store=store),
        point_of(f"aut-sc:2,file={tmp_path}/maps.json", store=store, label="saved"),
        point_of("AUT-SC:2,from=blta,fixed=5", f"mask:64,{CODE.row_mask:x}", store=store),
    ]
    assert len({(point.key, point.seconds) for point in points}) == len(stored(store)) == 1
    assert points[1].label == "saved"


def test_the_key_is_a_digest_of_plain_descriptions():
    point = point_of("scl:4,crc=6", "32:7", seed=3)
    code = {"family": "monomial", "length": 32, "rows": "fee8e880", "modifiers": [{"crc": "0x61"}]}
    assert list(map(json.loads, point.identity[:4])) == [
        code,
        {"family": "scl", "list_size": 4, "rule": "exact"},
        {"family": "awgn"},
        {"name": "counted"},
    ]
    assert point.key == "823d332945bf8bfdd2d6a3293edb2708713abc367cc1f6ba0a21a1491aff3ecc"


def test_another_revision_is_neither_resumed_nor_pooled(tmp_path, monkeypatch):
    first = point_of("sc", store=tmp_path / "s.db")
    monkeypatch.setattr(identity, "REVISION", 2)
    assert point_of("sc", store=tmp_path / "s.db").key != first.key
    assert [curve[0].label for curve in split_curves(stored(tmp_path / "s.db"))] == [
        "64:13 sc [revision=1]",
        "64:13 sc [revision=2]",
    ]


def test_a_renamed_copy_is_another_curve_and_another_row(tmp_path):
    point = point_of("sc")
    copies = [point, replace(point, decoder="mine"), replace(point, label="new", code="C")]
    assert [copy.label for copy in copies] == ["64:13 sc", "64:13 mine", "new"]
    with Store(tmp_path / "s.db") as store:
        store.save(copies)
        assert [kept.decoder for kept in store.points()] == ["sc", "mine"]


def test_subclasses_of_channels_and_codes_are_used_and_told_apart():
    class Deaf(AWGN):
        def llrs(self, bits, esn0, rng):
            return super().llrs(bits, esn0 / 2, rng)

    class Muted(Channel):
        def transmit(self, key, first_block, rate, words, llrs):
            super().transmit(key, first_block, rate / 2, words, llrs)

    class Backwards(MonomialCode):
        def encode(self, bits):
            return super().encode(np.flip(bits, -1))

    channels = [Channel("ebn0_db", 3), Channel("ebn0_db", 3, Deaf())]
    channels += [Muted("ebn0_db", 3), Muted("ebn0_db", 4)]
    codes = [CODE, Backwards(64, CODE.row_mask)]
    points = Study.grid(codes, ["sc"], channels, Budget(frames=3000)).run()
    assert [len(curve) for curve in split_curves(points)] == [1, 1, 2] * 2
    assert min(points[1].bler, points[2].bler) > 4 * points[0].bler


class OwnList:
    name = "own"

    def __init__(self, crc):
        self.crc = crc

    def decode(self, llrs):
        return parse_decoder("scl:4,crc=6", CODE).decode(llrs)


class ListHeir(SCLDecoder):
    def decode(self, llrs):
        return super().decode(llrs)


@pytest.mark.parametrize("decoder", [OwnList(CRC("6")), OwnList(6), ListHeir(CODE, 4, crc="6")])
def test_a_users_decoder_keeps_its_crc(decoder):
    theirs, ours = simulate(CODE, [decoder, "scl:4,crc=6"], 2, frames=2000)
    assert theirs.payload_bits == 32
    assert (theirs.block_errors, theirs.bit_errors) == (ours.block_errors, ours.bit_errors)


def test_a_crc_that_is_not_understood_is_refused():
    with pytest.raises(InputError, match=r"attribute crc of own.*unknown CRC"):
        point_of(OwnList(0x1D5))


def test_the_points_of_a_race_are_never_pooled_with_fresh_ones(tmp_path, cli):
    store = tmp_path / "s.db"
    design = design_code(32, 16, "sc", 2, finalists=2, errors=60, store=store)
    finalists = {(point.code, point.frames) for point in design.ranking}
    assert finalists < {(point.code, point.frames) for point in pool_seeds(stored(store))}
    shown = cli("results", store, "--merge", tmp_path / "all.db", "--json")
    assert {(point["code"], point["frames"]) for point in shown.json} == finalists
    assert "--races shows them" in shown.err
    everything = cli("results", tmp_path / "all.db", "--races", "--json").json
    assert len(everything) == len(stored(store))
    assert all(point["label"].endswith("(race)") == point["race"] for point in everything)


def test_a_store_keeps_every_field(tmp_path):
    points = simulate(CODE, {"B": "bp:9", "A": "aut-sc:2,fixed=1"}, 2, store=tmp_path / "s.db")
    assert {p.key: vars(p) for p in stored(tmp_path / "s.db")} == {p.key: vars(p) for p in points}


def test_further_tallies_pass_through_and_an_unknown_method_is_never_shown_as_a_count(tmp_path):
    first, second = (replace(point_of("sc", seed=s), tallies={"later": (3, 20)}) for s in (1, 2))
    estimate = replace(first, identity=first.identity._replace(method='{"name":"other"}'))
    with Store(tmp_path / "s.db") as store:
        store.save([first, second, estimate])
        with pytest.warns(UserWarning, match="left out 1 point"):
            [pooled] = pool_seeds(store.points())
    assert pooled.tallies == {"later": (6, 40)}


@pytest.mark.parametrize(
    "change", ["tallies = '[]'", "method = '7'", "code_description = NULL", "frames = 'many'"]
)
def test_a_damaged_row_is_reported(tmp_path, change):
    point_of("sc", store=tmp_path / "s.db")
    sql(tmp_path / "s.db", f"UPDATE points SET {change}")
    with pytest.raises(StoreError, match="damaged row"):
        stored(tmp_path / "s.db")
