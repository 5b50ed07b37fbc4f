"""What every decoder must do."""

import pickle

import numpy as np
import pytest
from twins import noisy_llrs

from polaraut.algebra import InputError, bec_code, parse_code
from polaraut.decoding import Decoder, parse_decoder, simulate

WITH_RULES = [
    "sc",
    "scl:4",
    "scl:12",
    "bp:10",
    "aut-sc:4",
    "aut-sc:3,from=classes",
    "aut-sc:3,fixed=5",
    "aut-scl:2x2,from=lta",
    "aut-bp:2x10,from=stages",
]
DECODERS = [(name, rule) for name in WITH_RULES for rule in ("exact", "min-sum")]
DECODERS += [("osd:2", "exact"), ("ml", "exact")]
CODE = parse_code("32:13")


@pytest.fixture(params=DECODERS, ids=" ".join)
def build(request):
    name, rule = request.param
    return lambda code=CODE: parse_decoder(name, code, rule, seed=1)


def signs(words):
    return 1 - 2.0 * words


def test_it_follows_the_protocol_and_its_name_reads_back(build):
    decoder = build()
    assert isinstance(decoder, Decoder)
    assert parse_decoder(decoder.name, CODE).name == decoder.name


@pytest.mark.parametrize("length", [2, 4, 8, 16])
def test_every_dimension_decodes_clean_words_and_gives_codewords(build, length):
    for dimension in range(length + 1):
        code = bec_code(length, dimension, 0.5)
        words, llrs = noisy_llrs(code, 20, 0, seed=dimension)
        decoder = build(code)
        assert np.array_equal(decoder.decode(4 * signs(words)), words)
        assert code.is_codeword(decoder.decode(llrs)).all()


@pytest.mark.parametrize("shape", [(), (0,), (1,), (17,), (2, 3), (2, 0, 3)])
def test_any_batch_shape(build, shape):
    words = CODE.encode(np.random.default_rng(0).integers(0, 2, (*shape, CODE.dimension)))
    decoded = build().decode(5 * signs(words))
    assert decoded.dtype == np.uint8
    assert np.array_equal(decoded, words)


@pytest.mark.parametrize("scale", [np.inf, 1.7e308, 1e38, 1e9, 1e-3, 1e-30, 1e-300])
def test_clean_words_decode_at_any_scale(build, scale):
    words, _ = noisy_llrs(CODE, 20, 0, seed=0)
    assert np.array_equal(build().decode(scale * signs(words)), words)


def test_huge_llrs_keep_their_soft_information(build):
    words, _ = noisy_llrs(CODE, 20, 0, seed=0)
    llrs = signs(words)
    llrs[:, [3, 12, 17, 30]] *= -0.01  # more errors than hard decisions could correct
    assert np.array_equal(build().decode(1e200 * llrs), words)


def test_erasures_beside_certain_bits(build):
    words, _ = noisy_llrs(CODE, 20, 0, seed=0)
    llrs = np.inf * signs(words)
    llrs[:, [5, 20, 22]] = 0
    assert np.array_equal(build().decode(llrs), words)


def test_zero_and_contradictory_llrs_give_codewords(build):
    noise = np.random.default_rng(0).choice([-np.inf, np.inf, 0, -0.0, 1], (40, 32))
    assert CODE.is_codeword(build().decode(noise)).all()
    assert not build().decode(np.zeros(32)).any()


def test_the_layout_of_the_input_does_not_matter_and_it_is_left_alone(build):
    llrs = np.round(noisy_llrs(CODE, 50, 1, seed=0)[1] * 4) + 0.0
    kept, decoder = llrs.copy(), build()
    expected = decoder.decode(llrs)
    forms = [llrs.tolist(), np.asfortranarray(llrs), np.repeat(llrs, 2, axis=1)[:, ::2]]
    for form in [*forms, *(llrs.astype(dtype) for dtype in ("f4", "f2", ">f8", "i2"))]:
        assert np.array_equal(decoder.decode(form), expected)
    assert np.array_equal(llrs, kept)


def test_a_copy_in_another_process_would_decide_alike(build):
    _, llrs = noisy_llrs(CODE, 50, 0, seed=0)
    decoder = build()
    expected = decoder.decode(llrs)
    assert np.array_equal(pickle.loads(pickle.dumps(decoder)).decode(llrs), expected)


@pytest.mark.parametrize(
    ("llrs", "cause"),
    [
        (np.where(np.arange(32) == 31, np.nan, 1.0), "NaN"),
        (np.ones(31), r"shape \(\.\.\., 32\)"),
        (np.ones((32, 2)), "shape"),
        (1.0, "shape"),
        (np.ones(32, complex), "real numbers"),
        (["1"] * 32, "real numbers"),
        ([[1.0] * 32, [1.0]], "rectangular"),
    ],
)
def test_bad_input_names_its_cause(build, llrs, cause):
    with pytest.raises(InputError, match=cause):
        build().decode(llrs)


@pytest.mark.parametrize("channel", [{"bsc": 0.5}, {"bec": 1}])
def test_ties_do_not_favour_the_word_sent(build, channel):
    [point] = simulate(CODE, build(), frames=400, **channel)
    assert point.bler > 0.99
    assert point.ml_errors == 0
