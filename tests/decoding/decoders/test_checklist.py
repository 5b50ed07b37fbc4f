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
PLAIN = [("32:13", *decoder) for decoder in DECODERS]
# One for each way through the picture: checks, sums, known, missing and repeated bits, an offset,
# two segments, a graph of parity checks, and maps of the word or of its mother.
OTHERS = [
    ("32:13+crc=0x7", "aut-sc:4", "min-sum"),
    ("32:13+systematic+crc=0x7", "aut-scl:2x2", "exact"),
    ("32:13", "aut-sc:4,agree=2", "exact"),
    ("32:13+crc=0x7", "aut-scl:3x2,metric=2", "min-sum"),
    ("32:13+crc=6", "scl:8,adaptive", "exact"),
    ("32:13+pac=133", "sc", "exact"),
    ("32:13+pac=133", "scl:12", "min-sum"),
    ("rm:1,6+shorten=3", "aut-sc:3", "exact"),
    ("rm:1,6+puncture=20", "aut-bp:2x10", "min-sum"),
    ("pw:40,8", "bp:10", "exact"),
    ("nr-uci:12,140", "scl:4", "exact"),
    ("nr-dci:12,200", "scl:4,check=tree", "min-sum"),
    ("nr-dci:12,200", "osd:1", "exact"),
    ("nr-uci:360,2001", "sc", "min-sum"),
    ("ebch:32,11", "aut-scl:2x2", "exact"),
    ("ebch:32,6+puncture=1", "bp:10", "min-sum"),
]


@pytest.fixture(params=PLAIN + OTHERS, ids=" ".join)
def case(request):
    return request.param


@pytest.fixture
def code(case):
    return parse_code(case[0])


@pytest.fixture
def build(case, code):
    return lambda: parse_decoder(case[1], code, case[2], seed=1)


def signs(words):
    return 1 - 2.0 * words


def test_it_follows_the_protocol_and_its_name_reads_back(build, code):
    decoder = build()
    assert isinstance(decoder, Decoder)
    assert parse_decoder(decoder.name, code).name == decoder.name


@pytest.mark.parametrize("length", [2, 4, 8, 16])
@pytest.mark.parametrize(("name", "rule"), DECODERS)
def test_every_dimension_decodes_clean_words_and_gives_codewords(name, rule, length):
    for dimension in range(length + 1):
        code = bec_code(length, dimension, 0.5)
        words, llrs = noisy_llrs(code, 20, 0, seed=dimension)
        decoder = parse_decoder(name, code, rule, seed=1)
        assert np.array_equal(decoder.decode(4 * signs(words)), words)
        assert code.is_codeword(decoder.decode(llrs)).all()


@pytest.mark.parametrize("shape", [(), (0,), (1,), (17,), (2, 3), (2, 0, 3)])
def test_any_batch_shape(build, code, shape):
    words = code.encode(np.random.default_rng(0).integers(0, 2, (*shape, code.dimension)))
    decoded = build().decode(5 * signs(words))
    assert decoded.dtype == np.uint8
    assert np.array_equal(decoded, words)


@pytest.mark.parametrize("scale", [np.inf, 1.7e308, 1e38, 1e9, 1e-3, 1e-30, 1e-300])
def test_clean_words_decode_at_any_scale(build, code, scale):
    words, _ = noisy_llrs(code, 20, 0, seed=0)
    assert np.array_equal(build().decode(scale * signs(words)), words)


def test_huge_llrs_keep_their_soft_information(build, code):
    words, _ = noisy_llrs(code, 20, 0, seed=0)
    llrs = signs(words)
    llrs[:, [3, 12, 17, 30]] *= -0.01  # more errors than hard decisions could correct
    assert np.array_equal(build().decode(1e200 * llrs), words)


def test_erasures_beside_certain_bits(build, code):
    words, _ = noisy_llrs(code, 20, 0, seed=0)
    llrs = np.inf * signs(words)
    llrs[:, [5, 20, 22]] = 0
    assert np.array_equal(build().decode(llrs), words)


def test_zero_and_contradictory_llrs_give_codewords(build, code):
    noise = np.random.default_rng(0).choice([-np.inf, np.inf, 0, -0.0, 1], (40, code.length))
    decoder = build()
    assert code.is_codeword(decoder.decode(noise)).all() or not decoder.gives_codewords
    assert not code.message(decoder.decode(np.zeros(code.length))).any()


def test_the_layout_of_the_input_does_not_matter_and_it_is_left_alone(build, code):
    llrs = np.round(noisy_llrs(code, 50, 1, seed=0)[1] * 4) + 0.0
    kept, decoder = llrs.copy(), build()
    expected = decoder.decode(llrs)
    forms = [llrs.tolist(), np.asfortranarray(llrs), np.repeat(llrs, 2, axis=1)[:, ::2]]
    for form in [*forms, *(llrs.astype(dtype) for dtype in ("f4", "f2", ">f8", "i2"))]:
        assert np.array_equal(decoder.decode(form), expected)
    assert np.array_equal(llrs, kept)


def test_a_copy_in_another_process_would_decide_alike(build, code):
    _, llrs = noisy_llrs(code, 50, 0, seed=0)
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
@pytest.mark.parametrize("case", PLAIN + OTHERS[:4], ids=" ".join)
def test_bad_input_names_its_cause(build, llrs, cause):
    with pytest.raises(InputError, match=cause):
        build().decode(llrs)


@pytest.mark.parametrize("channel", [{"bsc": 0.5}, {"bec": 1}])
def test_ties_do_not_favour_the_word_sent(build, code, channel):
    [point] = simulate(code, build(), frames=400, **channel)
    assert point.bler > 1 - 2.0**-code.dimension - 0.03
    assert point.ml_errors == 0
