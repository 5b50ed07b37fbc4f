"""Codes that are given by an encoder, of any length, against the definitions."""

import numpy as np
import pytest
import twins
from definitions import all_words, is_outside
from hypothesis import given, strategies as st
from scipy.stats import binom, norm
from stores import stored
from strategies import decreasing_codes, matrix_codes, modified_codes, seeds

from polaraut import (
    Channel,
    InputError,
    MatrixCode,
    parse_code,
    parse_decoder,
    plot_bler,
    simulate,
)
from polaraut.algebra import weight_distribution
from polaraut.decoding import QAM, EnsembleDecoder, FixedEnsemble, MLDecoder, SCLDecoder, Task
from polaraut.decoding.kernels.arrays import pack_words, unpack_words
from polaraut.decoding.kernels.simd.memory import aligned
from polaraut.decoding.tasks import links
from polaraut.decoding.tasks.links import MatrixLink, link_for

GOLAY = MatrixCode([np.roll([1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1] + [0] * 11, i) for i in range(12)])


@given(matrix_codes(), seeds)
def test_ml_finds_the_likeliest_word_at_any_length(code, seed):
    _, llrs = twins.noisy_llrs(code, 18, 0, seed)
    words = all_words(code)
    expected = [twins.likeliest(words, frame) for frame in llrs]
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
    for frame, wrong_bits, ml_fails, undetected in errors:
        valid = code.is_codeword(outputs[frame])
        likelier = twins.cost(outputs[frame], frames[frame]) < twins.cost(
            words[frame], frames[frame]
        )
        assert (ml_fails, undetected) == (valid and likelier, valid)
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


@given(modified_codes(), st.booleans(), seeds)
def test_any_codes_link_counts_by_the_definitions(code, tabled, seed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(links, "_MAX_TABLED_LENGTH", 64 * tabled)
        link, llrs = links.PictureLink(code), aligned(2, code.length, 16)
        words = unpack_words(sent := link.send(seed, 0, 2))
        Channel("esn0_db", -2).transmit(1, 0, 1, sent, llrs)
        frames = llrs.transpose(0, 2, 1).reshape(32, -1).astype(float)
        outputs = np.vstack([MLDecoder(code).decode(frames[:16]), frames[16:] < 0])
        errors = link.compare(llrs, sent, pack_words(outputs))
    wrong_bits, valid = (
        (code.read(outputs) ^ code.message(words)).sum(axis=1),
        code.is_codeword(outputs),
    )
    wrong = (wrong_bits > 0) | is_outside(code, outputs ^ words)
    likelier = twins.cost(outputs, frames) < twins.cost(words, frames)
    expected = np.column_stack([np.arange(32), wrong_bits, valid & likelier, valid])
    assert errors.tolist() == expected[wrong].tolist()


@pytest.mark.parametrize("name", ["nr-dci:12,54", "nr-uci:361,1089", "pw:24,16+pac=7+crc=0x7"])
def test_the_messages_sent_are_uniform_and_independent(name):
    code = parse_code(name)
    signs = 1 - 2.0 * code.message(unpack_words(link_for(code).send(1, 0, 400)))
    assert (
        abs(signs.T @ signs / len(signs) - np.eye(code.dimension)).max()
        < 0.07
        > abs(signs.mean(0)).max()
    )


def test_a_crc_in_the_codes_name_is_the_one_in_the_decoders():
    [by_decoder] = simulate("5g:64,38", "scl:4,crc=6", 2)
    [by_code] = simulate("5g:64,38+crc=6", "scl:4", 2)
    for field in ("key", "curve", "frames", "bit_errors", "undetected_errors"):
        assert getattr(by_decoder, field) == getattr(by_code, field), field
    assert 0 < by_code.undetected_errors < by_code.block_errors / 2
    assert simulate("5g:64,38", "scl:4", 2)[0].undetected_errors == 200


def test_systematic_encoding_lowers_the_bit_error_rate_alone():
    plain, systematic = simulate(["pw:100,50", "pw:100,50+systematic"], "sc", 2, errors=2000)
    assert (
        systematic.bler == pytest.approx(plain.bler, rel=0.1) and systematic.ber < 0.6 * plain.ber
    )


@pytest.mark.parametrize(
    ("name", "decoder", "axis", "published"),
    [
        ("rm:3,7+pac=133", "scl:32", {"ebn0_db": 2.5}, 4.05e-3),  # AFF3CT's reference curves
        ("nr-bch", "scl:8", {"esn0_db": -8 - 3.01}, 1.387e-2),  # polar-3gpp-matlab, for QPSK
    ],
)
def test_published_error_rates(name, decoder, axis, published):
    [point] = simulate(name, decoder, rule="min-sum", errors=120, **axis)
    assert point.ci_low < published < point.ci_high


@pytest.mark.parametrize(
    ("name", "decoder", "channel"),
    [
        ("nr-dci:12,54", "scl:2", "16qam"),
        ("pw:24,10+crc=0x7", "aut-sc:2", "rayleigh"),
        ("rm:2,5+pac=13", "sc", "awgn"),
    ],
)
def test_stores_and_plots_take_any_code(name, decoder, channel, tmp_path):
    first = simulate(name, decoder, [1, 2], channel=channel, errors=20, store=tmp_path / "s.db")
    more = simulate(name, decoder, [1, 2], channel=channel, errors=40, store=tmp_path / "s.db")
    assert more == simulate(name, decoder, [1, 2], channel=channel, errors=40) != first
    kept = sorted(stored(tmp_path / "s.db"), key=lambda point: point.value)
    assert [p.to_dict() | {"seconds": 0} for p in kept] == [
        p.to_dict() | {"seconds": 0} for p in more
    ]
    lines = plot_bler(kept, union_bound=channel == "awgn").get_legend_handles_labels()[1]
    assert lines[0].startswith(name) and len(lines) == 1 + (channel == "awgn")


@pytest.mark.slow
def test_rare_errors_of_a_modified_code_meet_its_union_bound():
    name = "rm:2,5+pac=13+shorten=3+crc=0x7"
    [point] = simulate(name, "ml", 8, rare=True)
    assert point.method == "rare" and point.undetected_errors is None
    assert point.bler == pytest.approx(weight_distribution(name).union_bound(8), rel=0.25)


def test_the_golay_code_corrects_three_errors_and_its_messages_are_uniform():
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
        (GOLAY, SCLDecoder("rm:2,5", 2), "made for"),
        (Systematic(), SCLDecoder("rm:2,5", 2, crc="6"), "has another encoder"),
        (Systematic, "sc", "an object with length, dimension and encode"),
        (42, "sc", "is no MonomialCode or other code"),
    ],
)
def test_what_does_not_fit_is_refused(code, decoder, cause):
    with pytest.raises(InputError, match=cause):
        simulate(code, decoder, 1)


class HardDecisions:
    def decode(self, llrs):
        return llrs < 0


@pytest.mark.parametrize("ending", ["", "+systematic", "+pac=133", "+puncture=0"])
def test_a_word_outside_the_code_is_an_error_whatever_its_payload(ending):
    [point] = simulate(f"5g:128,75+crc=11{ending}", HardDecisions(), esn0_db=5, frames=20_000)
    assert point.bler == pytest.approx(binom.sf(0, 128, norm.sf((2 * 10**0.5) ** 0.5)), abs=0.01)


def test_ml_errors_under_qam_are_a_lower_bound_for_true_ml():
    code, model, rng = parse_code("rm:1,5"), QAM(64), np.random.default_rng(0)
    [point] = simulate(code, "ml", 6, channel=model, frames=40_000)
    places, esn0 = model.interleaver(32), Channel("ebn0_db", 6, model).parameter(code.rate)
    signals = model.amplitudes[all_words(code)[:, places] @ [1, 2, 4]]
    sent = rng.integers(len(signals), size=100_000)
    y = signals[sent] + rng.normal(0, (2 * esn0) ** -0.5, (len(sent), len(places)))
    true_ml = np.mean((2 * y @ signals.T - (signals**2).sum(axis=1)).argmax(axis=1) != sent)
    assert true_ml / 3 < point.ml_bound < true_ml < point.bler / 2


@pytest.mark.parametrize(
    "function",
    [
        lambda llrs: SCLDecoder("8:3", 2).decode(llrs),
        lambda llrs: llrs < 0,
        lambda llrs: np.ones(8),
    ],
)
def test_a_function_of_the_llrs_is_told_how_to_become_a_decoder(function):
    with pytest.raises(InputError, match=r"called with the code.*SimpleNamespace\(decode=f\)"):
        simulate("8:3", function, 1)


def test_another_demapper_for_qam_claims_no_ml_errors():
    class Scaled(QAM):
        def llrs(self, bits, esn0, rng):
            return super().llrs(bits, esn0, rng) / 2

    [point] = simulate("rm:1,5", "ml", 2, channel=Scaled(16), frames=1000)
    assert point.block_errors > 0 == point.ml_errors
