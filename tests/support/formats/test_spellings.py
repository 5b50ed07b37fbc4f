"""Files as people save them read like clean ones, and faulty ones are explained."""

import os
import pickle
import warnings

import numpy as np
import pytest
from definitions import reversed_bits
from file_forms import joined, read, saved
from hypothesis import given, strategies as st
from scipy.io import savemat
from strategies import any_codes

from polaraut.algebra import ConventionWarning, InputError, MonomialCode, parse_code, write_code
from polaraut.algebra.codes.constructions.rankings import nr_ranking

pytestmark = pytest.mark.filterwarnings("error")

CODE = parse_code("16:7,10")
ROWS = [7, 10, 11, 12, 13, 14, 15]
MASK = [int(row in ROWS) for row in range(16)]


@pytest.mark.parametrize(
    "content",
    [
        *(joined(ROWS, gap) for gap in (",", "; ", "\t", "\r\n", "\r", "\n\n", ",\n", "\xa0", "|")),
        *(joined(ROWS, ";", form) for form in ("{}.0", "{:.18e}", '"{}"', "{},00", "{:03}", "+{}")),
        *(
            joined(ROWS, "\n").encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")
        ),
        ("Größe 16\n" + joined(ROWS)).encode("cp1252"),
        "Polar code, N = 16, K = 7\n-----\nrow\n" + joined(ROWS, "\n") + "\n\x1a",
        "5G information set\nExported: 2024-01-02\nVersion: 2\n" + joined(ROWS, "\n"),
        "# note 1\n7 10 11 % note 2\n12 13 14 // note 3\n15",
        "sep=;\nindex;;\n" + joined(ROWS, ";;\n") + "\n;;\n",
        "N = 16;\ninfo = [7 10 ...\n 11 12 13 14 15];\nfrozen = [0 1 2 3 4 5 6 8 9];",
        "ans =\n\n Columns 1 through 4\n\n 7 10 11 12\n\n Columns 5 through 7\n\n 13 14 15\n",
        f"```json\n{ROWS}\n```",
        "Information set\n" + joined(ROWS, "\n"),
        "Row indices\n" + joined(ROWS, ";"),
        "index info\n" + "".join(f"{row} {flag}\n" for row, flag in enumerate(MASK)),
        "info," + joined(ROWS, ","),
        repr(np.array(ROWS, np.uint8)),
        repr(list(np.array(ROWS))),
        repr(set(ROWS)),
        "[1]  7 10 11 12\n[5] 13 14 15\n",
        str(list(np.array(MASK, bool))),
        str(np.array(ROWS)[:, None]),
        ",0\n" + "".join(f"{i},{row}\n" for i, row in enumerate(ROWS)),
        '"","x"\n' + "".join(f'"{i}",{row}\n' for i, row in enumerate(ROWS, 1)),
        "row,error rate\n" + joined(ROWS, "\n", "{},0.01"),
        "row;info\n" + "".join(f"{row};{row in ROWS}\n" for row in reversed(range(16))),
        joined(MASK, ","),
        joined(MASK, ""),
        joined(MASK[:5]) + "\n" + joined(MASK[5:]),
        f'{{"名前": "表", "info": {ROWS}}}'.encode("cp932"),
        ("データ本体\n" + joined(ROWS)).encode("cp932"),
        "row,error rate\n[-],[%]\n" + joined(ROWS, "\n", "{},0.01"),
        "info\n(0-based)\n" + joined(ROWS, "\n"),
        "| row | note |\n|---|---|\n" + joined(ROWS, "\n", "| {} | good |"),
        "i,value\n" + "".join(f"{k},{row}\n" for k, row in enumerate(ROWS)),
        "N,16\nrows: " + joined(ROWS, ",\n"),
        joined(ROWS, ",", "{}.0"),
        "# Created by Octave\n# name: K\n# type: scalar\n7\n\n# name: x\n# type: matrix\n"
        "# rows: 1\n# columns: 7\n" + joined(ROWS),
        "row,note\n" + joined(ROWS, "\n", "{},good;\tor bad"),
        str([{"row": row, "weight": 2 ** row.bit_count()} for row in ROWS]),
        "note,row\n" + joined(ROWS, "\n", '"good, I think",{}'),
        "Polar code (16,7)\nsee [3] (page 4\n" + joined(ROWS),
        "".join(f"{[k, row]}\n" for k, row in enumerate(ROWS)),
        str([bool(flag) for flag in MASK]),
        f'{{"N": 16, "BER": [0.5], "code": {{"info_pos": {ROWS}}}}}',
        f"// note\n{{'N': 16.0, 'ok': True, /* rows */ 'rows': {ROWS},}}",
        saved(np.save, np.array(ROWS, ">i2")),
        saved(np.save, np.array([ROWS], float).T),
        saved(np.save, np.array(MASK, bool)),
        saved(savemat, {"idx": ROWS, "N": 16, "title": "rows"}, do_compression=True),
        saved(savemat, {"A": np.array(MASK, bool), "snr": [1.5, 2.5]}),
    ],
    ids=lambda content: ascii(content)[:40],
)
def test_spellings_of_one_information_set(content):
    assert read(content) == CODE


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        ("7\n10\n7\n15", "info:f", r"line 3: row 7 is given twice \(first at line 1\)"),
        ('{"info": [7,\n10,\n7, 15]}', "info:f", "line 3: row 7 is given twice"),
        ("7\n1O\n15", "info:f", "line 2: '1O' is not a number"),
        ("l3\n14\n15", "info:f", "line 1: 'l3' is not a number"),
        ("7 10 eleven 12 13\n14 15", "info:f", "line 1: 'eleven' is not a number"),
        ("7,10,,15", "info:f", "line 1: a cell is empty"),
        ("511\n767\n1,023", "info:f", "line 3: 1,023 may be one row or two"),
        ("row,info\n0,\n1,\n2,\n3,", "info:f", "line 2: a cell is empty"),
        ("0;0\n1;1\nNaN;2\n3;3", "ranking:f,2", "line 3: 'NaN' is not a number"),
        ("about 0;0\n1;1\n2;2\n3;3", "ranking:f,2", "line 1: 3 values"),
        ("NaN\n15", "info:f", "line 1: 'NaN' is not a number"),
        ("14\n#REF!\n15", "info:f", "line 2: '#REF!' is not a number"),
        ("7\n10.5\n15", "info:f", "line 2: 10.5 is not a whole number"),
        ("7\n-1\n15", "info:f", "line 2: row -1 is out of range"),
        ("7\n1e999999999", "info:f", "line 2: .* out of range"),
        ("7\n4294967295", "info:f", "line 2: .* out of range"),
        ("N=8\n7\n9", "info:f", "line 3: row 9 is out of range"),
        ("[3, 5,\n6, 7", "info:f", "line 2: .* cut short"),
        ("[0 1 2 ... 5 6 7]", "info:f", "line 1: .* cut short"),
        ('{"info": [3, 5,\n6', "info:f", "line 2: .* cut short"),
        ('{"N": 8, "K": 5, "info": [3, 5, 6]}', "info:f", "dimension 3.* cut short"),
        (
            "# polaraut frozen: N=8 K=4 one_based=false bit_reversed=false\n0\n1\n2",
            "frozen:f",
            "cut short",
        ),
        ("# polaraut frozen: N=8 one_based true\n1\n2", "frozen:f", "line 1: 'one_based'"),
        ("# name: x\n# type: double_range\n# base, limit, increment\n4 7 1", "info:f", "-v7"),
        ('3,"",6,7', "info:f", "a cell is empty"),
        ("3,(,6,7)", "info:f", "a cell is empty"),
        ("int x{ = , 5,\n6, 7};", "info:f", "no numbers"),
        ("3 5 2² 7", "info:f", "line 1: '2²' is not a number"),
        ("0 0 0 1 0 1 1", "info:f", "7 entries.* cut short"),
        ("0 0 0 1 0 2 1 1", "info:f", "only 0 and 1, not 2"),
        ("0 1", "info:f", "rows or a mask"),
        ("0 1 2 4", "frozen:f", "give --length"),
        ("4 6 7 8", "info:f", "At length 8, it would be decreasing .*--one-based"),
        ("3 9\n5 11\n7 15", "info:f", "2 lists"),
        ('{"info": [3], "info": [7]}', "info:f", "2 lists"),
        ('{"frozen": [0, 1, 2]}', "info:f", "write frozen:f"),
        ('{"N": 6, "frozen": [0, 1]}', "frozen:f", "not a power of two"),
        ("4\nawgn\n*\n3 2 1 0", "info:f", "write ranking:f,K"),
        ("8\nawgn\n*\n7 6 5 3", "ranking:f,2", "line 4: .* cut short"),
        ("8\nawgn\n", "ranking:f,2", "cut short"),
        ("0;0\n1;1\n2;2\n3", "ranking:f,2", "line 4: .* cut short"),
        ("1 2 3 4", "ranking:f,2", "add --one-based"),
        ("1 0 3 2", "ranking:f,2", "direction is unclear"),
        ("0 1 2 3", "ranking:f,5", "dimension 5"),
        ("0 1 2 3", "ranking:f", "ranking:PATH,K"),
        ("", "info:f", "no numbers"),
        (pickle.dumps(ROWS), "info:f", "never loaded"),
        (saved(np.save, np.array(ROWS, object)), "info:f", "never loaded"),
        (saved(np.save, ROWS)[:-8], "info:f", "cut short"),
        (saved(np.save, np.ones((4, 4))), "info:f", "4 × 4"),
        (saved(np.save, ROWS).replace(b"(7,)", b"(7777777777777,)"), "info:f", "limit|damaged"),
        (b"\x1f\x8b\x08", "info:f", "archive"),
        (saved(savemat, {"x": ROWS})[:-8], "info:f", "cut short"),
        (saved(savemat, {"x": np.zeros(5 << 20)}, do_compression=True), "info:f", "limit"),
        (saved(savemat, {"x": [3.0]}).replace(b"\t\0\0\0\b", b"c\0\0\0\b"), "info:f", "damaged"),
        ("word\n" * 30_000, "info:f", "lines of words"),
        ("01" * 2**21, "info:f", "limit"),
        ('{"a":' + "[" * 5000, "info:f", "nested too deeply"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_faults_are_named(content, name, cause):
    with pytest.raises(InputError, match=cause):
        read(content, name)


@pytest.mark.parametrize(
    ("path", "cause"),
    [("absent#1", "cannot read absent#1"), (".", "a folder"), (os.devnull, "a device")],
)
def test_what_is_no_file_is_named(path, cause):
    with pytest.raises(InputError, match=cause):
        parse_code(f"info:{path}")


@given(st.lists(st.sampled_from([*'0137 ,;\n[]{}":=#.e-', "N", "info", "awgn", "true"])))
def test_any_text_gives_a_code_or_an_input_error(pieces):
    for name in ("info:f", "ranking:f,1"):
        with warnings.catch_warnings(action="ignore", category=ConventionWarning):
            try:
                code = read("".join(pieces), name, length=8)
            except InputError as error:
                assert str(error).startswith("f")
            else:
                assert code.length == 8


@pytest.mark.parametrize("frozen", [False, True])
@pytest.mark.parametrize("one_based", [False, True])
@pytest.mark.parametrize("bit_reversed", [False, True])
@pytest.mark.parametrize("name", ["128:27,56", "5g:64,32"])
def test_the_order_names_exactly_the_missing_flags(name, frozen, one_based, bit_reversed):
    code = parse_code(name)
    rows = code.frozen_set if frozen else code.information_set
    content = joined((reversed_bits(r, code.n) if bit_reversed else r) + one_based for r in rows)
    conventions = {"length": code.length, "one_based": one_based, "bit_reversed": bit_reversed}
    assert read(content, "frozen:f" if frozen else "info:f", **conventions) == code
    if frozen or one_based or bit_reversed:
        with pytest.raises((ConventionWarning, InputError), match="decreasing if read") as caught:
            read(content, length=code.length)
        named = [word in str(caught.value) for word in ("frozen:", "--one-based", "--bit-reversed")]
        assert named == [frozen, one_based, bit_reversed]


def test_a_suspect_file_is_still_read_as_asked():
    with pytest.warns(ConventionWarning, match="--one-based"):
        code = read("1 2 3 5", "frozen:f", length=8)
    assert code.frozen_set == (1, 2, 3, 5)


@pytest.mark.parametrize("first", [0, 16])
def test_a_header_or_a_count_above_the_rows_is_pointed_out(first):
    with pytest.warns(ConventionWarning, match=f"without its first value, {first}"):
        code = read(joined([first, *parse_code("rm:2,5").information_set], "\n"))
    assert code.dimension == 17


def test_a_set_far_from_decreasing_is_pointed_out():
    with pytest.warns(ConventionWarning, match="32 rows short"):
        read(joined(row for row in range(64) if row.bit_count() % 2 == 0))


def test_py_polar_codes_is_recognised_but_not_guessed():
    frozen = [reversed_bits(row, 4) for row in CODE.frozen_set]
    content = f'{{"N": 16, "n": 4, "K": 7, "frozen": {frozen}, "construction_type": "bb"}}'
    assert read(content, "frozen:f", bit_reversed=True) == CODE
    with pytest.warns(ConventionWarning, match="--bit-reversed"):
        assert read(content, "frozen:f") != CODE


SEQUENCE = nr_ranking(256).tolist()


@pytest.mark.parametrize(
    "content",
    [
        joined(SEQUENCE),
        joined(SEQUENCE[::-1], "\n"),
        f"256\nawgn\n0.75\n{joined(SEQUENCE[::-1])} ",
        "".join(f"{rank};{row}\n" for rank, row in enumerate(SEQUENCE)),
        "index,rank\n" + "".join(f"{row},{SEQUENCE.index(row)}\n" for row in range(256)),
        saved(np.save, np.array(list(enumerate(SEQUENCE)))),
    ],
    ids=["rising", "falling", "aff3ct", "sionna", "ranks", "npy"],
)
def test_a_ranking_serves_its_own_length_and_shorter_ones(content):
    assert read(content, "ranking:f,100") == parse_code("5g:256,100")
    assert read(content, "ranking:f,32", length=64) == parse_code("5g:64,32")
    with pytest.raises(InputError, match="cannot serve"):
        read(content, "ranking:f,32", length=512)


def test_aff3ct_files_run_from_the_best_row_whatever_stands_at_their_ends():
    assert read("4\nawgn\n0.5\n2 3 0 1", "ranking:f,1").information_set == (2,)
    with pytest.warns(ConventionWarning, match="reversed"):
        assert read("4\nawgn\n*\n0 1 2 3", "ranking:f,4").dimension == 4


def test_a_ranking_in_another_convention():
    content = joined(reversed_bits(row, 8) + 1 for row in SEQUENCE)
    code = read(content, "ranking:f,64", length=128, one_based=True, bit_reversed=True)
    assert code == parse_code("5g:128,64")
    with pytest.warns(ConventionWarning, match="add --bit-reversed"):
        read(content, "ranking:f,128", one_based=True)
    with pytest.warns(ConventionWarning, match="merely count up"):
        read(joined(range(256), ";\n"), "ranking:f,128")
    with pytest.warns(ConventionWarning, match="each row's rank"):
        read(joined(np.argsort(SEQUENCE)), "ranking:f,128")


@pytest.mark.parametrize("extension", [".txt", ".csv", ".json", ".npy", ".mat", ".m", ".h", ".py"])
@given(
    code=any_codes(min_n=2) | st.sampled_from([MonomialCode(8, 0), MonomialCode(8, 0x80)]),
    kind=st.sampled_from(["info", "frozen", "ranking"]),
    spelling=st.sampled_from([{}, {"one_based": True}, {"mask": True}]),
    bit_reversed=st.booleans(),
)
def test_what_is_written_reads_back(code, kind, extension, spelling, bit_reversed):
    path = f"f{extension}"
    unrankable = code.information_flags[0] > code.information_flags[-1] or "mask" in spelling
    if kind == "ranking" and unrankable:
        with pytest.raises(InputError):
            write_code(code, path, kind, **spelling)
        return
    write_code(code, path, kind, bit_reversed=bit_reversed, **spelling)
    needed = {"length": code.length, "one_based": "one_based" in spelling}
    flags = needed | {"bit_reversed": bit_reversed} if extension in (".csv", ".npy") else {}
    name = f"{kind}:{path}" + f",{code.dimension}" * (kind == "ranking")
    with warnings.catch_warnings(action="ignore" if flags else "error"):
        assert parse_code(name, **flags) == code


def test_flags_on_a_name_that_is_no_file_are_not_dropped_silently():
    with pytest.warns(UserWarning, match="ignores --one-based"):
        assert parse_code("16:7,10", length=16, one_based=True) == CODE
