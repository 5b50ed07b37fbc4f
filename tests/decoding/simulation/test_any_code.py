"""Codes that are given by an encoder, of any length, against the definitions."""

from itertools import product

import numpy as np
import pytest
import twins
from hypothesis import given, strategies as st
from strategies import decreasing_codes, matrix_codes, seeds

from polaraut import Channel, InputError, MatrixCode, parse_code, parse_decoder, simulate
from polaraut.decoding import EnsembleDecoder, FixedEnsemble, MLDecoder, SCLDecoder, Task
from polaraut.decoding.kernels.arrays import pack_words, unpack_words
from polaraut.decoding.kernels.simd.memory import aligned
from polaraut.decoding.simulation.links import MatrixLink, link_for

GOLAY = MatrixCode([np.roll([1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1] + [0] * 11, i) for i in range(12)])


def all_words(code):
    return code.encode(list(product((0, 1), repeat=code.dimension)))


@given(matrix_codes(), seeds)
def test_ml_finds_the_likeliest_word_at_any_length(code, seed):
    _, llrs = twins.noisy_llrs(code, 18, 0, seed)
    expected = [twins.likeliest(all_words(code), frame) for frame in llrs]
    assert np.array_equal(MLDecoder(code).decode(llrs), expected)
    twice = EnsembleDecoder(MLDecoder(code), FixedEnsemble(code, [range(code.length)] * 2))
    assert np.array_equal(twice.decode(llrs), expected)
    assert np.array_equal(twice.decode(llrs[0]), expected[0])


@given(matrix_codes(), st.sampled_from(["ebn0_db", "bsc"]), seeds)
def test_the_errors_are_those_of_the_definitions(code, axis, seed):
    task, llrs = Task(MLDecoder(code), Channel(axis, 0.25), seed), aligned(3, code.length, 16)
    sent = task.send(0, 3)
    task.receive(0, sent, llrs)
    frames, words = llrs.transpose(0, 2, 1).reshape(48, -1).astype(float), unpack_words(sent)
    outputs = np.vstack([MLDecoder(code).decode(frames[:24]), frames[24:] < 0])
    errors = task.compare(llrs, sent, pack_words(outputs))
    assert code.is_codeword(words).all()
    assert errors[:, 0].tolist() == np.flatnonzero((outputs != words).any(axis=1)).tolist()
    for frame, wrong_bits, ml_fails in errors:
        valid = code.is_codeword(outputs[frame])
        likelier = twins.cost(outputs[frame], frames[frame]) < twins.cost(
            words[frame], frames[frame]
        )
        assert ml_fails == (valid and likelier)
        assert not valid or wrong_bits == code.message(outputs[frame] ^ words[frame]).sum()


@given(decreasing_codes(min_n=2), seeds)
def test_both_links_count_alike(code, seed):
    task, llrs = (
        Task(parse_decoder("sc", code), Channel("esn0_db", -3), seed),
        aligned(2, code.length, 16),
    )
    task.receive(0, sent := task.send(0, 2), llrs)
    decoded = task.decoder.decode_blocks(llrs)
    expected = link_for(code).compare(llrs, sent, decoded)
    assert np.array_equal(MatrixLink(code).compare(llrs, sent, decoded), expected)


def test_the_golay_code_corrects_three_errors_and_its_messages_are_uniform():
    from scipy.stats import binom

    [point] = simulate(GOLAY, "osd:3", bsc=0.08, errors=4000)
    assert point.bler == pytest.approx(binom.sf(3, 23, 0.08), rel=0.05)
    messages = GOLAY.message(unpack_words(MatrixLink(GOLAY).send(1, 0, 1000)))
    assert np.abs(messages.mean(axis=0) - 0.5).max() < 0.02


def test_an_ensemble_of_cyclic_shifts_helps_a_cyclic_code():
    class Trapping:
        """Trusts the first 12 positions."""

        def decode(self, llrs):
            return GOLAY.encode((llrs[:, :12] < 0) @ inverse % 2)

    inverse = np.round(np.linalg.inv(GOLAY.generator_matrix[:, :12])).astype(int) % 2
    shifts = FixedEnsemble(GOLAY, [np.roll(np.arange(23), k) for k in range(23)])
    one, all_23 = simulate(GOLAY, [Trapping(), EnsembleDecoder(Trapping(), shifts)], 4, frames=4000)
    assert all_23.bler < one.bler / 5
    with pytest.raises(InputError, match="does not preserve"):
        FixedEnsemble(GOLAY, [np.arange(23)[::-1]])


class Systematic:
    """Another encoder for the words of a polar code."""

    name, length, dimension = "systematic", 32, 16
    polar = parse_code("rm:2,5")

    def encode(self, bits):
        return self.polar.encode(self.polar.encode(bits)[:, self.polar.information_flags])


def test_another_encoder_of_a_polar_code_runs_under_our_decoders():
    theirs, ours = simulate([Systematic(), "rm:2,5"], "aut-sc:4", 2, errors=3000)
    assert theirs.bler == pytest.approx(ours.bler, rel=0.1)
    assert theirs.ber < 0.8 * ours.ber
    assert (theirs.code, theirs.row_mask) == ("systematic", ours.row_mask)
    assert theirs.key != ours.key


def test_a_subcode_may_use_the_decoder_of_the_code_around_it():
    inner, larger = parse_code("rm:2,5"), parse_code("rm:3,5")
    rows = inner.generator_matrix
    subcode = MatrixCode(rows[1:] ^ rows[:1])
    near, far = simulate(subcode, [SCLDecoder(inner, 2), SCLDecoder(larger, 2)], 3, frames=2000)
    assert near.payload_bits == 15 and near.bler < far.bler and near.key != far.key


@pytest.mark.parametrize(
    ("code", "decoder", "cause"),
    [
        (GOLAY, "sc", "SC needs a code that rows of the polar transform span"),
        (GOLAY, "aut-sc:8", "use osd, ml or a decoder of your own"),
        (GOLAY, SCLDecoder("rm:2,5", 2), "made for"),
        (Systematic(), "scl:2,crc=6", "append the CRC in that encoder"),
        (Systematic, "sc", "an object with length, dimension and encode"),
        (42, "sc", "is no MonomialCode or other code"),
    ],
)
def test_what_does_not_fit_is_refused(code, decoder, cause):
    with pytest.raises(InputError, match=cause):
        simulate(code, decoder, 1)
