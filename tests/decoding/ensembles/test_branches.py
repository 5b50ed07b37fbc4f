"""Branches that differ: in their decoders, and in the codes that their maps show them."""

import numpy as np
import pytest
import twins
from hypothesis import given, strategies as st
from strategies import seeds

from polaraut import InputError, MatrixCode, parse_code, parse_decoder, simulate
from polaraut.algebra import shortened_code
from polaraut.algebra.boolean import polar_transform
from polaraut.decoding import (
    BPDecoder,
    EnsembleDecoder,
    FixedEnsemble,
    OSDDecoder,
    RandomEnsemble,
    SCDecoder,
    SCLDecoder,
)
from polaraut.decoding.decoders import Batch
from polaraut.decoding.kernels import as_blocks, unpack_words

CODE = parse_code("32:13")


def mother_words(picture):
    """A generator matrix of the mother code, from the definition of its tree."""
    tree, u = picture.tree, np.diag(picture.tree.free).astype(np.uint8)[picture.tree.free]
    for row, equation in zip(tree.summed, tree.equations, strict=True):
        u[:, row] = u[:, :row] @ equation[:row] % 2
    return polar_transform(u)


@pytest.mark.parametrize("size", [1, 3])
@pytest.mark.parametrize("name", ["nr-uci:12,54", "nr-uci:12,30", "rm:2,4+pac=7+crc=0x3"])
def test_under_a_fixed_map_a_branch_decodes_the_permuted_code(name, size):
    code = parse_code(name)
    picture, (_, llrs) = code.picture, twins.noisy_llrs(code, 12, 1, seed=size)
    branch = "sc:4" if size == 1 else f"scl:4x{size}"
    decoder = parse_decoder(f"aut-{branch},from=affine", code)
    tables = decoder.ensemble.permutations
    trees = [MatrixCode(mother_words(picture)[:, table]).picture.tree for table in tables]

    def passes(word):
        return not (picture.checks @ word % 2).any()

    assert np.array_equal(tables[0], range(picture.mother_length)) and len(picture.tree.summed)
    for frame, output in zip(llrs, decoder.decode(llrs), strict=True):
        lifted, found = twins.mother_llrs(picture, frame), []
        for table, tree in zip(tables, trees, strict=True):
            paths = twins.tree_paths(tree, lifted[table], size, "exact")[:, np.argsort(table)]
            found.append(next(filter(passes, paths), paths[0]))
        best = twins.likeliest([*filter(passes, found)] or found, lifted.clip(-1e6, 1e6))
        assert np.array_equal(decoder.candidates(frame), np.array(found)[:, picture.sent])
        assert np.array_equal(output, best[picture.sent])


@pytest.mark.parametrize("maps", ["", ",fixed=1", ",from=affine"])
@pytest.mark.parametrize(("alone", "together"), [("sc", "aut-sc:8"), ("scl:2", "aut-scl:4x2")])
def test_on_a_short_5g_code_an_ensemble_beats_its_branch(alone, together, maps):
    job = {"ebn0_db": 4, "rule": "min-sum", "frames": 20_000}
    one, many = simulate("nr-uci:12,54", [alone, together + maps], **job)
    assert 100 < many.block_errors < one.block_errors


def test_sums_that_known_bits_give_away_need_no_branch_of_their_own():
    code = shortened_code(parse_code("rm:2,5"), [3, 20])
    assert len(code.picture.tree.summed)
    assert parse_decoder("aut-sc:4", code).ensemble_description.startswith("redrawn")
    assert parse_decoder("aut-sc:4", "nr-uci:12,54").ensemble_description.startswith("the identity")


@pytest.mark.parametrize("name", ["aut-sc:4,bits=3", "aut-sc:4,bits=3,agree=2", "aut-bp:4x2"])
def test_a_candidate_with_a_one_at_a_shortened_position_does_not_pass(name):
    code = parse_code("rm:2,5+shorten=7")
    decoder, mixed = parse_decoder(f"{name},fixed=1", code), 0
    for frame in twins.noisy_llrs(code, 300, -2, seed=1)[1]:
        valid = code.is_codeword(decoder.candidates(frame))
        mixed += 0 < valid.sum() < 4
        assert code.is_codeword(decoder.decode(frame)) == valid.any()
    assert mixed > 10


class Erasing:
    """A user's decoder."""

    def decode(self, llrs):
        return SCDecoder(CODE).decode(llrs * (np.arange(32) > 0))


KINDS = [SCDecoder(CODE), SCDecoder(CODE, "min-sum"), SCLDecoder(CODE, 2), BPDecoder(CODE, 2)]
KINDS += [OSDDecoder(CODE, 0), SCDecoder(CODE, bits=3), Erasing()]


@given(st.lists(st.sampled_from(KINDS), min_size=1, max_size=4), seeds)
def test_each_branch_may_have_a_decoder_of_its_own(kinds, seed):
    maps = FixedEnsemble(CODE, CODE.affine_group.sample(count=len(kinds), rng=seed))
    decoder, (_, llrs) = EnsembleDecoder(kinds, maps), twins.noisy_llrs(CODE, 20, 0, seed)
    pairs = zip(kinds, maps.permutations, strict=True)
    found = np.stack([kind.decode(llrs[:, p])[:, np.argsort(p)] for kind, p in pairs], axis=1)
    seen = decoder.quantizer(llrs).astype(int) if decoder.quantizer else llrs
    expected = [twins.likeliest(*pair) for pair in zip(found, seen, strict=True)]
    assert np.array_equal(decoder.decode(llrs), expected)
    assert np.array_equal(decoder.decode(llrs[0]), expected[0])


def test_mixed_branches_add_up_their_work_and_have_their_own_key():
    maps, (sc, _, scl, *_) = RandomEnsemble(CODE, 3), KINDS
    lists = [[sc, scl, sc], [sc, sc, scl], [sc, sc, sc], sc]
    points = simulate(CODE, [EnsembleDecoder(kinds, maps) for kinds in lists], 2, frames=99)
    assert [point.work for point in points] == [4, 4, 3, 3]
    assert [point.decoder for point in points] == ["aut-(sc|scl:2):3"] * 2 + ["aut-sc:3"] * 2
    assert len({point.key for point in points}) == 3
    with pytest.raises(InputError, match="3 maps: give one decoder for each"):
        EnsembleDecoder([sc, scl], maps)


@pytest.mark.parametrize("options", ["", ",bits=6", ",agree=2"])
def test_an_adaptive_list_tests_the_crc_as_its_branch_sees_it(options):
    code = parse_code("32:13+crc=0xb")
    decoder = parse_decoder(f"aut-scl:3x4,adaptive{options}", code, "min-sum")
    llrs = twins.noisy_llrs(code, 48, 0, seed=1)[1]
    draws = np.random.default_rng(0).integers(1 << 62, size=(48, 3))
    found = unpack_words(decoder.decode_in_blocks(Batch(as_blocks(llrs), draws=draws)).words)
    bits, seen = (6, decoder.quantizer(llrs).astype(int)) if "bits" in options else (None, llrs)
    for frame, tables, output in zip(seen, decoder.ensemble.tables_from(draws), found, strict=True):
        candidates = []
        for table in tables:
            tree, passes = CODE.picture.tree, code.is_codeword
            lists = (
                twins.integer_paths(tree, frame[table], size, 31)
                if bits
                else twins.tree_paths(tree, frame[table], size, "min-sum")
                for size in (1, 2, 4)
            )
            lists = [paths[:, np.argsort(table)] for paths in lists]
            candidates.append(next(filter(passes, np.vstack(lists)), lists[-1][0]))
        given_ = iter(candidates)
        votes = 2 if "agree" in options else 3
        expected, _ = twins.stopping(
            lambda _, it=given_: next(it), [np.arange(32)] * 3, frame, votes, None, passes
        )
        assert np.array_equal(output, expected)


def test_a_decoder_that_would_lose_as_a_branch_is_refused():
    with pytest.raises(InputError, match="do worse than alone: use osd:1"):
        parse_decoder("aut-osd:2x1", "32:13+crc=6")
    with pytest.raises(InputError, match="no CRC to check in the tree"):
        EnsembleDecoder(
            SCLDecoder("32:13+crc=6", 2, check="tree"), RandomEnsemble("32:13+crc=6", 2)
        )


def test_a_branch_that_cannot_use_the_sums_is_warned_of():
    maps = RandomEnsemble("nr-uci:12,54", 2)
    with pytest.warns(UserWarning, match="aut-sc:2 decodes the larger code.*may do worse"):
        EnsembleDecoder(parse_decoder("aut-sc:2", maps.domain), maps)


def test_a_coarse_step_is_warned_of_among_mixed_branches():
    code = parse_code("rm:1,6")
    decoder = EnsembleDecoder([SCDecoder(code), SCDecoder(code, bits=3)], RandomEnsemble(code, 2))
    with pytest.warns(UserWarning, match="100% of the LLRs to 0"):
        simulate(code, decoder, bsc=0.28, frames=16)
