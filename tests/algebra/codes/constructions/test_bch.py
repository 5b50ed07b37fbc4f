"""BCH codes that are not extended, against their definition and the published tables."""

import numpy as np
import pytest

from polaraut.algebra import InputError, parse_code, weight_distribution
from polaraut.algebra.boolean import gf2
from polaraut.decoding import parse_decoder


@pytest.mark.parametrize(
    ("name", "octal", "distance"),
    [
        ("bch:7,4", "13", 3),
        ("bch:15,7", "721", 5),
        ("bch:15,5", "2467", 7),
        ("bch:15,1", "77777", 15),
        ("bch:31,16", "107657", 7),
        ("bch:63,51", "12471", 5),
        ("bch:63,45", "1701317", 7),
    ],
)
def test_the_generator_polynomials_and_distances_of_the_tables(name, octal, distance):
    code = parse_code(name)
    g = [int(bit) for bit in reversed(f"{int(octal, 8):b}")]
    message = np.random.default_rng(0).integers(0, 2, code.dimension) | (code.dimension == 1)
    assert code.name == name and np.array_equal(code.encode(message), np.convolve(message, g) % 2)
    assert sorted(weight_distribution(code).counts)[1] == distance


def test_the_words_are_the_polynomials_with_the_first_powers_of_alpha_as_roots():
    code, powers = parse_code("bch:63,45"), [1]
    for _ in range(62):
        powers.append(powers[-1] << 1 ^ 0b1000011 * (powers[-1] >> 5))  # α⁶ = α + 1
    values = np.array([[powers[j * e % 63] for j in range(63)] for e in range(1, 7)])
    checks = np.vstack([values >> bit & 1 for bit in range(6)]).astype(np.uint8)
    assert gf2.rank(checks) == 63 - 45 and not gf2.product(code.generator_matrix, checks.T).any()
    assert code.graph.shape == (18, 63) and gf2.rank(np.vstack([checks, code.graph])) == 18
    assert code.is_preserved_by(np.roll(np.arange(63), 1))


@pytest.mark.parametrize("decoder", ["scl:8", "osd:1", "bp:5"])
def test_a_weak_error_is_corrected(decoder):
    code = parse_code("bch:31,16")
    words = code.encode(np.random.default_rng(1).integers(0, 2, (31, 16)))
    llrs = (1 - 2.0 * words) * np.where(np.eye(31), -1, 6)
    assert np.array_equal(parse_decoder(decoder, code).decode(llrs), words)


@pytest.mark.parametrize(
    ("name", "remedy"),
    [("bch:63,44", "39 and 45"), ("bch:64,45", "write ebch:N,K"), ("ebch:63,45", "write bch:N,K")],
)
def test_another_size_is_refused(name, remedy):
    with pytest.raises(InputError, match=remedy):
        parse_code(name)
