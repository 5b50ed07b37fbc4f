"""Files with several arrays, scores, matrices and tables of permutations."""

from pathlib import Path

import numpy as np
import pytest
from definitions import reversed_bits
from file_forms import joined, mat73, read, saved, workbook
from hypothesis import given, strategies as st
from scipy.io import savemat
from strategies import any_codes

from polaraut.algebra import ConventionWarning, InputError, parse_code, read_code
from polaraut.algebra.codes import log_mean_llrs
from polaraut.decoding import read_ensemble

pytestmark = pytest.mark.filterwarnings("error")

CODES = [parse_code(f"5g:16,{dimension}") for dimension in (12, 4, 9)]
MASKS = np.array([code.information_flags for code in CODES], int)


def lines(matrix, separator=" "):
    return "\n".join(joined(row, separator) for row in matrix)


@pytest.mark.parametrize(
    "content",
    [
        lines(MASKS),
        lines(MASKS, ""),
        lines(MASKS.T, ","),
        "a,b,c\n" + lines(MASKS.T, ","),
        lines(code.information_set for code in CODES),
        "\n".join(str(list(code.information_set)) for code in CODES),
        str([code.information_set for code in CODES]),
        str(MASKS),
        f"A = [{'; '.join(map(joined, MASKS))}];",
        f"int A[3][16] = {str(MASKS.tolist()).replace('[', '{').replace(']', '}')};",
        str([{"K": code.dimension, "info": code.information_set} for code in CODES]),
        "".join(f"K = {c.dimension}; info = {list(c.information_set)};\n" for c in CODES),
        saved(np.save, MASKS),
        saved(np.save, MASKS.T),
        saved(savemat, {"A": MASKS.astype(bool)}),
    ],
    ids=lambda content: ascii(content)[:30],
)
def test_several_codes_are_listed_and_picked_by_number(content):
    with pytest.raises(InputError, match=r"3 lists.* f#1"):
        read(content)
    assert [parse_code(f"info:f#{k}") for k in (1, 2, 3)] == CODES
    assert read_code(Path("f"), "info", pick=2) == CODES[1]
    for wrong in ("0", "4", "", "other"):
        with pytest.raises(InputError, match=r"no array .* 3 lists"):
            parse_code(f"info:f#{wrong}")


def test_a_name_may_be_given_by_its_end_unless_two_end_so():
    text = '{"a": {"x": [3, 5, 6, 7], "y": [7]}, "b": {"y": [6, 7]}}'
    assert read(text, "info:f#x").dimension == 4
    assert read(text, "info:f#b.y").dimension == 2
    with pytest.raises(InputError, match="more than one array that 'y'"):
        read(text, "info:f#y")


def test_a_number_that_is_also_a_name_is_not_guessed():
    text = '{"2": [1], "4": [2, 3], "8": [5, 6, 7]}'
    assert read(text, "info:f#8").length == 8
    assert read(text, "info:f#.4").length == 4
    with pytest.raises(InputError, match="more than one array that '2'"):
        read(text, "info:f#2")


def test_a_file_with_the_sign_in_its_own_name_comes_first():
    Path("f#1").write_text("5 6 7")
    assert read("3 5 6 7", "info:f#1").dimension == 3


def test_one_mask_on_several_lines_needs_a_length_only_where_it_could_be_several():
    mask = parse_code("5g:256,100").information_flags.astype(int)
    assert read(lines(mask.reshape(16, 16))) == parse_code("5g:256,100")
    halves = "0 0 0 0 0 0 0 1\n0 0 0 1 0 1 1 1"
    with pytest.warns(ConventionWarning, match="each could be a code"):
        assert read(halves) == parse_code("rm:1,4")
    assert read(halves, length=16) == parse_code("rm:1,4")


def test_a_title_is_pointed_out_only_if_its_number_could_be_a_row():
    assert read("Table 1\n3 5 6 7").dimension == read("8 bit polar code\n3 5 6 7").dimension == 4
    with pytest.warns(ConventionWarning, match="line 1 seems a title, but 3"):
        read("rows: 3\n5\n6\n7")


SCORES = log_mean_llrs(6, 1.0).tolist()
BY_SCORE = np.argsort(SCORES).tolist()


@pytest.mark.parametrize(
    "content",
    [
        joined(SCORES, "\n"),
        joined(SCORES, ";", "{:.9f}").replace(".", ","),
        joined([*SCORES[:-1], "Inf"], ","),
        "row,mean LLR\n" + "".join(f"{row},{SCORES[row]}\n" for row in BY_SCORE),
        "score,row\n" + "".join(f"{SCORES[row]},{row + 1}\n" for row in BY_SCORE),
        "rank,row,llr\n" + "".join(f"{k},{r},{SCORES[r]}\n" for k, r in enumerate(BY_SCORE)),
        "".join(f"{row} {SCORES[row]}\n" for row in BY_SCORE),
        "row;llr\n" + "".join(f"{k};{s:.5f}\n".replace(".", ",") for k, s in enumerate(SCORES)),
        "i,llr,rank\n" + "".join(f"{r},{s},{BY_SCORE.index(r)}\n" for r, s in enumerate(SCORES)),
        ",u,llr\n" + "".join(f"{k},{r},{SCORES[r]}\n" for k, r in enumerate(BY_SCORE)),
        str(np.array(SCORES)),
        f"snr = [1 2]; mean_llr = {SCORES};",
        saved(np.save, SCORES),
    ],
    ids=lambda content: ascii(content)[:30],
)
def test_scores_rank_the_rows(content):
    for dimension in (0, 7, 32, 64):
        assert read(content, f"highest:f,{dimension}") == parse_code(f"ga:64,{dimension},1")


def test_the_rows_alone_do_not_pass_for_their_scores():
    with pytest.warns(ConventionWarning, match="merely count"):
        read("row\n" + joined(range(8), "\n"), "highest:f,4")


@pytest.mark.parametrize(
    ("key", "values", "name"),
    [("llr", sorted(SCORES), "highest:f,9"), ("frozen", [1] * 40 + [0] * 24, "frozen:f")],
)
def test_values_in_the_order_of_another_list_are_pointed_out(key, values, name):
    with pytest.warns(ConventionWarning, match="are sorted"):
        read(str({"index": BY_SCORE, key: values}), name)


def test_each_list_gets_its_own_length_whichever_side_that_stands_on():
    text = "[long]\nfrozen = [0,1,2,4,8]\nN = 16\n[short]\nfrozen = [0,1,2,4]\nN = 8"
    assert [read(text, f"frozen:f.toml#{k}").length for k in (1, 2)] == [16, 8]


def test_a_message_is_not_taken_for_a_mask():
    assert read("data_pos = [3 5 6 7]; info_bits = [0 1 1 1];").name == "8:3"


def test_one_stated_convention_does_not_excuse_the_other():
    with pytest.warns(ConventionWarning, match="--one-based"):
        read('{"N": 8, "bit_reversed": false, "frozen": [1, 2, 3, 5]}', "frozen:f")


def test_a_matrix_may_have_its_columns_bit_reversed():
    code, order = parse_code("16:7,10"), [reversed_bits(k, 4) for k in range(16)]
    assert read(lines(code.generator_matrix[:, order]), "generator:f", bit_reversed=True) == code


def test_flags_follow_the_column_of_the_rows():
    table = "".join(f"{k},{row},{k < 40}\n" for k, row in enumerate(BY_SCORE))
    assert read("rank,row,frozen\n" + table, "frozen:f") == parse_code("ga:64,24,1")
    with pytest.raises(InputError, match="'row' must count"):
        read("rank,row,frozen\n" + table.replace(",63,", ",62,"), "frozen:f")


@given(st.lists(st.integers(0, 5), min_size=16, max_size=16), st.integers(1, 15), st.booleans())
def test_no_frozen_row_scores_better_than_an_information_row(scores, dimension, reverse):
    scores[0], scores[-1] = 9, -1
    order = [reversed_bits(row, 4) if reverse else row for row in range(16)]
    with pytest.warns(ConventionWarning) as caught:
        code = read(joined(scores[k] for k in order), f"lowest:f,{dimension}", bit_reversed=reverse)
        read("0 0", "lowest:f,1")
    worst = max(scores[row] for row in code.information_set)
    best = min(scores[row] for row in code.frozen_set)
    assert worst <= best
    assert sum("share the score" in str(w.message) for w in caught) == 1 + (worst == best)


def test_equal_scores_keep_the_code_decreasing():
    with pytest.warns(ConventionWarning, match="64 rows share the score 0"):
        assert read("0\n" * 64, "lowest:f,20") == parse_code("pw:64,20")


@given(any_codes(min_n=2).filter(lambda code: 0 < code.rate < 1), st.randoms(use_true_random=False))
def test_either_matrix_gives_the_code(code, random):
    for kind, matrix in (
        ("generator", code.generator_matrix),
        ("parity", code.parity_check_matrix),
    ):
        sums = [row ^ matrix[random.randrange(len(matrix))] for row in matrix]
        assert read(lines([*sums, *matrix, [0] * code.length]), f"{kind}:f") == code


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 0\n0 1\n1 1", "transpose it"),
        ("1 1 1 1\n1 1 0", "line 2: a row has 3 entries"),
        ("1 1 1 1\n1 2 0 0", "line 2: .* not 2"),
        ("1 " * 8192, "4096"),
    ],
)
def test_a_matrix_that_cannot_serve_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "generator:f")


CODE = parse_code("8:3")
TABLES = np.array([CODE.affine_group.sample(seed).permutation for seed in range(3)])


@pytest.mark.parametrize("base", [0, 1])
@pytest.mark.parametrize(
    "form",
    [
        lambda t: str(t.tolist()),
        lambda t: f'{{"N": 8, "snr": [1, 2], "maps": {t.tolist()}}}',
        lambda t: lines(t, ","),
        lambda t: lines(t.T, ";"),
        lambda t: "a,b,c\n" + lines(t.T, ","),
        lambda t: ",a,b,c\n" + lines(np.column_stack([range(8), t.T]), ","),
        lambda t: f"P = [{lines(t)}];",
        lambda t: saved(np.save, t),
        lambda t: saved(np.savez, perms=t, frozen=[0, 1, 2, 4]),
        lambda t: saved(savemat, {"P": t.T.astype(float)}),
        lambda t: mat73(perms=tuple(t)),
        lambda t: workbook(A=t.tolist()),
    ],
)
def test_an_ensemble_is_any_matrix_of_tables(form, base):
    content = form(TABLES + base)
    Path("f").write_bytes(content if isinstance(content, bytes) else content.encode())
    assert np.array_equal(read_ensemble("f", CODE).permutations, TABLES)


def test_an_ensemble_is_picked_like_a_code():
    Path("f").write_bytes(saved(np.savez, one=TABLES[0], two=TABLES[1:]))
    assert (read_ensemble("f#one", CODE).size, read_ensemble("f", CODE, pick=2).size) == (1, 2)
    with pytest.raises(InputError, match="2 lists"):
        read_ensemble("f", CODE)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 1 2 3\n3 2 1 0", "2 × 4: give a row of 8"),
        ("[]", "give a row of 8"),
        ("0 1 2 3 4 5 6 7\n1 2 3 4 5 6 7 8", "map 1: .* each integer"),
        ("0 1 2 3 4 5 6 7\n1 0 2 3 4 5 6 7", "does not preserve"),
        ("0 1 2 3 4 5 6 7\n0 1 2 3 4 5 6", "line 2: a row has 7"),
        ("0 1 2 3 4 5 6 7\n0 1 2 3 4 5 6 x", "line 2: 'x'"),
    ],
)
def test_a_bad_table_is_named(text, cause):
    Path("f").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_ensemble("f", CODE)
