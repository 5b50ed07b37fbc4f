"""The 5G chains, against other implementations' words.

The vectors were computed by Robert Maunder's polar-3gpp-matlab. Where ``by`` says so, NVIDIA's
Sionna 2.2.0 or py3gpp 0.6.0 gives the same word.
"""

import json
from pathlib import Path

import numpy as np
import pytest

from polaraut.algebra import InputError, NRCode, nr_dci_code, parse_code
from polaraut.algebra.codes import summarize_picture

VECTORS = json.loads(Path(__file__).with_name("nr_vectors.json").read_text("utf-8"))


def bits(digits, count):
    return list(map(int, f"{int(digits, 16):0{count}b}"))


@pytest.mark.parametrize("vector", VECTORS, ids=lambda vector: vector["code"])
def test_the_words_are_those_of_other_implementations(vector):
    code = parse_code(vector["code"])
    payload, word = bits(vector["payload"], code.dimension), bits(vector["word"], code.length)
    assert code.encode(payload).tolist() == word
    assert code.message(word).tolist() == payload and code.name == vector["code"]


def test_the_vectors_take_every_branch():
    facts = [summarize_picture(parse_code(vector["code"])) for vector in VECTORS]
    assert all(
        any(f[key] for f in facts) for key in ("shortened", "punctured", "repeated", "summed_rows")
    )
    assert {f["crc_bits"] for f in facts} == {6, 11, 22, 24}


def test_an_rnti_changes_only_the_offset():
    code = nr_dci_code(12, 54, rnti=0xABCD)
    assert (
        "".join(map(str, code.encode([1, 0] * 6)))
        == "100010000101100000001110101111001000101001100111000010"
    )
    assert np.array_equal(code.generator_matrix, nr_dci_code(12, 54).generator_matrix)
    assert code == parse_code(code.name) and code.offset not in nr_dci_code(12, 54)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("nr-uci:11,100", "12 to 1706"),
        ("nr-uci:32,42", "43 to 8192"),
        ("nr-uci:32,8193", "43 to 8192"),
        ("nr-dci:8,108", "padded"),
        ("nr-dci:141,432", "12 to 140"),
        ("nr-dci:40", "A,E"),
        ("nr-bch:32,864", "write nr-bch"),
        ("nr-uci:32,108+crc=6", "complete chain"),
        ("nr-bch+puncture=4", "complete chain"),
    ],
)
def test_bad_input_names_its_cause(name, cause):
    with pytest.raises(InputError, match=cause):
        parse_code(name)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("UCI", 32, 108), "use uci, dci, bch"),
        (("uci", 32, 42), "43 to 8192"),
        (("uci", 32, 108, 17), "only the channel dci"),
        (("dci", 40, 108, 1 << 16), "RNTI 65536"),
        (("bch", 40, 864), r"\(32, 864\)"),
    ],
)
def test_the_class_checks_what_the_functions_do(arguments, cause):
    with pytest.raises(InputError, match=cause):
        NRCode(*arguments)
