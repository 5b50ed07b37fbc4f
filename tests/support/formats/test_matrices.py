"""Any linear code through the files of its matrices."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given, strategies as st
from strategies import matrix_codes, modified_codes

from polaraut.algebra import InputError, parse_code, read_code, write_code

HAMMING = """7 3
3 4
1 1 2 1 2 2 3
4 4 4
1 0 0
2 0 0
1 2 0
3 0 0
1 3 0
2 3 0
1 2 3
1 3 5 7
2 3 6 7
4 5 6 7
"""


@given(
    matrix_codes() | modified_codes(),
    st.sampled_from(["generator", "parity"]),
    st.sampled_from([".txt", ".csv", ".json", ".npy", ".mat", ".alist"]),
)
def test_a_written_matrix_reads_back_as_the_same_words(code, kind, extension):
    assume(code.dimension < code.length)
    write_code(code, path := f"m{extension}", kind)
    read = read_code(path, kind)
    assert read.dimension == code.dimension and code.is_codeword(read.generator_matrix).all()
    same_encoder = np.array_equal(read.generator_matrix, code.generator_matrix)
    assert (
        same_encoder
        or kind == "parity"
        or code.polar_rows is not None
        or read.polar_rows is not None
    )


@pytest.mark.parametrize(
    "text",
    [
        HAMMING,
        HAMMING.replace(" 0", "").replace("\n", " \r\n"),
        "".join(HAMMING.splitlines(keepends=True)[:11]),
        "1010101\n0110011\n0001111\n",
        "H = [1 0 1 0 1 0 1; 0 1 1 0 0 1 1; 0 0 0 1 1 1 1];",
    ],
)
def test_the_ways_to_write_parity_checks(text):
    Path("h+1.txt").write_text(text, newline="")
    code = parse_code("parity:h+1.txt")
    assert (code.graph.T @ [1, 2, 4]).tolist() == [1, 2, 3, 4, 5, 6, 7]
    assert parse_code("parity:h+1.txt+shorten=1+crc=0x3").dimension == 2


def test_a_file_may_have_a_name_that_ends_like_a_modifier():
    Path("g+systematic").write_text("1 1 0\n0 1 1\n")
    assert parse_code("generator:g+systematic").encode([0, 1]).tolist() == [0, 1, 1]


def test_dependent_rows_of_a_generator_are_left_out_with_a_warning():
    Path("g.txt").write_text("1 1 0 0 0\n0 1 1 0 0\n1 0 1 0 0\n")
    with pytest.warns(UserWarning, match="without 1 row"):
        assert parse_code("generator:g.txt").dimension == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HAMMING[:-8], "cut short"),
        (HAMMING.replace("4 5 6 7", "3 5 6 7"), "different matrices"),
        (HAMMING.replace("1 2 0", "1 1 0"), "line 7: column 3 must have 2"),
        (HAMMING.replace("1 3 0", "1 4 0"), "line 9.*up to 3"),
        (HAMMING + "1 2\n", "line 15.*goes on"),
        ("99999 3\n", "up to 16384"),
    ],
)
def test_a_faulty_alist_names_its_line(text, cause):
    Path("h.alist").write_text(text)
    with pytest.raises(InputError, match=cause):
        parse_code("parity:h.alist")


@pytest.mark.parametrize(
    ("text", "cause"), [("1 0\n0 1\n1 1\n", "transpose"), ("101\n01\n", "2 digits")]
)
def test_a_faulty_matrix_names_its_cause(text, cause):
    Path("g.txt").write_text(text)
    with pytest.raises(InputError, match=cause):
        parse_code("generator:g.txt")


def test_a_list_of_rows_is_not_written_for_another_code():
    with pytest.raises(InputError, match="generator:PATH"):
        write_code("rm:2,5+crc=6", "rows.txt", "info")


def test_what_a_file_says_beside_its_matrix_is_heeded(tmp_path):
    (file := tmp_path / "f.h").write_text("int G[2][5] = {1,0,0,1,1,0,1,0,1,0};")
    with pytest.raises(InputError, match="braces around each row"):
        parse_code(f"generator:{file}")
    (file := tmp_path / "f.json").write_text('{"K": 3, "H": [[1, 0, 0, 1, 1], [0, 1, 0, 1, 0]]}')
    assert parse_code(f"parity:{file}").dimension == 3
    with pytest.warns(match="dual code"), pytest.raises(InputError, match="states K = 3"):
        parse_code(f"generator:{file}")


def test_writing_needs_a_path():
    with pytest.raises(InputError, match="None is not a path"):
        write_code("8:3", None, "generator")
