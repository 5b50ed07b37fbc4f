from types import SimpleNamespace

import numpy as np
import pytest
from definitions import all_bits
from hypothesis import given
from strategies import any_codes, matrix_codes

from polaraut.algebra import (
    CRC,
    CRCAidedCode,
    InputError,
    MatrixCode,
    parse_code,
)


@given(matrix_codes().filter(lambda code: code.length <= 12))
def test_all_that_follows_from_the_encoder(code):
    messages = all_bits(code.dimension)
    words, everything = code.encode(messages), all_bits(code.length)
    assert np.array_equal(words, messages @ code.generator_matrix % 2)
    assert np.array_equal(code.message(words), messages)
    assert np.array_equal(words @ code.message_matrix.T % 2, messages)
    listed = set(map(tuple, words))
    inside = [tuple(word) in listed for word in everything]
    assert code.is_codeword(everything).tolist() == inside
    assert (~(everything @ code.parity_check_matrix.T % 2).any(axis=1)).tolist() == inside
    assert len(code.parity_check_matrix) == code.length - code.dimension


@given(any_codes(max_n=5))
def test_a_monomial_code_is_recognised_in_any_basis(code):
    rows = np.bitwise_xor.accumulate(code.generator_matrix[::-1], axis=0)
    assert MatrixCode(rows).polar_rows == code.row_mask
    assert MatrixCode([[0, 1, 1, 0]]).polar_rows is None


def test_a_crc_makes_a_subcode():
    mother = parse_code("rm:2,5")
    code, payload = CRCAidedCode(mother, CRC("6")), np.arange(10) % 2
    assert np.array_equal(mother.message(code.encode(payload)), CRC("6").append(payload))
    assert np.array_equal(code.message(code.encode(payload)), payload)
    assert not code.is_codeword(mother.encode([*payload, 1, 1, 1, 1, 1, 1]))


@pytest.mark.parametrize(
    ("length", "encode", "cause"),
    [
        (2, lambda bits: 1 - bits, "not linear"),
        (2, lambda bits: bits[:, :1], "one word of 2 bits for each row"),
        (2, lambda bits: 1 - 2.0 * bits, "only 0 and 1"),
        (2, lambda bits: bits[:, [0, 0]], "rank 1"),
        (1, lambda bits: bits, "dimension 2"),
        (10**9, pytest.fail, "use 1 to 4096"),
    ],
)
def test_a_faulty_encoder_is_refused(length, encode, cause):
    with pytest.raises(InputError, match=cause):
        MatrixCode.of(SimpleNamespace(length=length, dimension=2, encode=encode))
