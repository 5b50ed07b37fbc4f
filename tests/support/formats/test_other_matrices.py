"""Sparse matrices, matrices with margins, and those of Magma, SageMath and GAP."""

import io
from pathlib import Path

import numpy as np
import pytest
from file_forms import joined, read, saved
from scipy import sparse
from scipy.io import mmwrite, savemat

from polaraut.algebra import InputError, parse_code

pytestmark = pytest.mark.filterwarnings("error")

INPUTS = Path(__file__).with_name("inputs")
H = np.array([[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]])
ROWS, FLAT = str(H.tolist()), str(H.ravel().tolist())
LINES = [joined(row) for row in H]
TEXT = "\n".join(LINES)
IN_GAP = ROWS.replace("0", "0*Z(2)").replace("1", "Z(2)^0").replace("], ", "],\n  ")
MARKET = (INPUTS / "market.mtx").read_text()


def sparse_73(matrix, height=None):
    """A sparse logical matrix as MATLAB's save -v7.3 lays it out."""
    h5py, file, matrix = pytest.importorskip("h5py"), io.BytesIO(), sparse.csc_array(matrix)
    with h5py.File(file, "w", userblock_size=512) as root:
        group = root.create_group("H")
        group.attrs["MATLAB_class"] = np.bytes_("logical")
        group.attrs["MATLAB_sparse"] = np.uint64(height or matrix.shape[0])
        group["jc"] = np.uint64(matrix.indptr)
        if matrix.nnz:
            group["data"], group["ir"] = np.uint8(matrix.data), np.uint64(matrix.indices)
    return b"MATLAB 7.3 MAT-file".ljust(512) + file.getvalue()[512:]


def compressed(**changes):
    matrix = sparse.csr_array(H)
    members = {"data": matrix.data, "indices": matrix.indices, "indptr": matrix.indptr}
    return saved(np.savez, **{"format": b"csr", "shape": H.shape} | members | changes)


@pytest.mark.parametrize(
    "name", ["market.mtx", "sparse.npz", "algebra_system.mag", "matrix_header.txt"]
)
def test_the_samples_hold_the_hamming_code(name):
    assert np.array_equal(parse_code(f"parity:{INPUTS / name}").graph, H)


@pytest.mark.parametrize(
    "make",
    [
        *(
            lambda form=form: saved(sparse.save_npz, sparse.csr_array(H).asformat(form))
            for form in ("csr", "csc", "coo", "bsr", "dia")
        ),
        lambda: saved(sparse.save_npz, sparse.csr_matrix(H, dtype=bool)),
        lambda: saved(savemat, {"H": sparse.csc_array(H), "K": 4}, do_compression=True),
        lambda: saved(savemat, {"code": {"H": sparse.csc_array(H, dtype=bool)}}),
        lambda: saved(savemat, {"H": sparse.csc_array(H, dtype=float)}, format="4"),
        lambda: sparse_73(H),
        lambda: saved(mmwrite, H),
        lambda: saved(mmwrite, sparse.coo_array(H, dtype=float)),
        lambda: saved(mmwrite, sparse.coo_array(H), field="pattern"),
        lambda: MARKET.replace("%\n", "% Größe\n\n").replace("\n", "\r\n").encode("utf-16"),
        lambda: MARKET.rstrip().replace(" ", "\xa0"),
    ],
)
def test_sparse_forms(make):
    assert np.array_equal(read(make(), "parity:f.mat").graph, H)


def test_a_sparse_matrix_of_zeros_checks_nothing():
    assert read(sparse_73(0 * H), "parity:f").dimension == 7


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: MARKET.replace("3 7 12", "3000000 7000000 12"), "past the limit.*alist"),
        (lambda: MARKET.replace("3 7 12", "3 7 12000000000"), "limit"),
        (lambda: "%%MatrixMarket matrix array real general\n99999 99999\n1\n", "limit"),
        (lambda: MARKET[:-6], "Truncated"),
        (lambda: MARKET + "1 2 1\n", "not valid Matrix Market"),
        (lambda: MARKET.replace("3 7 1\n", "4 7 1\n"), "Line 15"),
        (lambda: MARKET.replace("3 7 1\n", "3 7 1.5\n"), "line 15"),
        (lambda: MARKET.replace("3 7 1\n", "3 6 1\n"), "only 0 and 1, not 2"),
        (lambda: MARKET.replace("integer", "pattern"), "line 4"),
        (lambda: MARKET.replace("general", "symmetric"), "cannot be 3 × 7"),
        (lambda: compressed(shape=(3, 10**12)), "past the limit"),
        (lambda: compressed(shape=(3, 2)), "damaged"),
        (lambda: compressed(indptr=[0, 99, 8, 0]), "damaged"),
        (lambda: compressed(data=np.ones(12, object)), "damaged"),
        (lambda: saved(savemat, {"H": sparse.csc_array((10**9, 7))}), "past the limit"),
        (lambda: saved(savemat, {"H": sparse.csc_array(H * 1j)}), "complex"),
        (lambda: sparse_73(H, height=10**12), "past the limit"),
        (lambda: sparse_73(H, height=2), "damaged"),
    ],
)
def test_a_faulty_sparse_matrix_names_its_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        read(make(), "parity:f")


def numbered(first, form="{} {}", lines=LINES):
    return "\n".join(form.format(*pair) for pair in enumerate(lines, first))


@pytest.mark.parametrize(
    "text",
    [
        f"7 3\n{TEXT}",
        f"3,7,,,,,\n{TEXT.replace(' ', ',')}",
        f"3 7\n{TEXT.replace(' ', '')}",
        numbered(0),
        numbered(1, "{}: {}"),
        numbered(1, lines=TEXT.replace(" ", "").split()),
        f"3 7\n{numbered(1)}",
        f"0 1 2 3 4 5 6\n{TEXT}",
        f" 0 1 2 3 4 5 6\n{numbered(0)}".replace(" ", ","),
        f"row a b c d e f g\n{numbered(1)}".replace(" ", ","),
    ],
)
def test_a_size_and_the_numbers_of_lines_are_no_entries(text):
    assert np.array_equal(read(text, "parity:f").graph, H)


def test_a_column_of_0_and_1_numbers_the_rows_only_if_its_name_says_so():
    assert read("0,1,1,0\n1,0,1,1", "parity:f").length == 4
    assert read("row,a,b,c\n0,1,1,0\n1,0,1,1", "parity:f").length == 3


@pytest.mark.parametrize(
    ("extension", "text"),
    [
        ("mag", f"H := Matrix(GF(2), 3, 7, {FLAT});"),
        ("m", f"H := Matrix(GF(2), {ROWS});"),
        ("mag", f"H := Matrix(GF(2), 3, 7, \\{FLAT});"),
        ("mag", f"F := GF(2); n := 7; r := 3;\nM := Matrix(F, r, n,\n  {FLAT});"),
        ("mag", f"K := FiniteField(2);\nH := KMatrixSpace(K, 3, 7) ! {FLAT};"),
        ("sage", f"H = matrix(GF(2), {ROWS})\nC = codes.from_parity_check_matrix(H)"),
        ("sage", f"H = matrix(GF(2), 3, 7, {FLAT})"),
        ("sage", f"H = Matrix(GF(2), 3, {ROWS})"),
        ("sage", f"MS = MatrixSpace(GF(2), 3, 7)\nM = MS({FLAT})"),
        ("py", f"H = np.matrix({ROWS})"),
        ("g", f"H := {ROWS} * Z(2);;"),
        ("g", f"H := Z(2)^0 * {ROWS};"),
        ("g", f"H := {ROWS} * One(GF(2));\nC := CheckMatCode(H, GF(2));"),
        ("g", f"H := {IN_GAP};"),
        ("txt", IN_GAP),
        ("g", f"H := ImmutableMatrix(GF(2), {IN_GAP});"),
    ],
)
def test_the_literals_of_algebra_systems(extension, text):
    assert np.array_equal(read(text, f"parity:f.{extension}").graph, H)


@pytest.mark.parametrize(
    "text",
    [
        "C := LinearCode<GF(2), 7 |\n" + ROWS[1:-1].replace("], ", "],\n") + "\n>;",
        f"C = LinearCode(matrix(GF(2), {ROWS}))",
    ],
)
def test_a_linear_code_is_given_by_its_generator(text):
    assert np.array_equal(read(text, "generator:f").generator_matrix, H)
    with pytest.warns(match="dual code"):
        read(text, "parity:f")


def test_a_matrix_that_is_computed_does_not_hide_the_list_beside_it():
    text = "F = GF(2)\nmine = [3, 5, 6, 7]\nM = matrix(F, [row(k) for k in mine])"
    assert read(text, "info:f.sage").name == "8:3"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"4 7\n{TEXT}", "line 1: if 4 7 is the size.*3 × 7"),
        (f"1 0\n{TEXT}", "the first has 2"),
        (numbered(1).replace("3 ", "4 "), "only 0 and 1"),
        (f"H := Matrix(GF(2), 7, {FLAT});", "give both"),
        (f"H := Matrix(GF(2), 4, 7, {FLAT});", "21 entries are given for a size of 4 × 7"),
        (f"H := Matrix(GF(2), 7, 3, {ROWS});", "3 rows of 7 entries"),
        (f"H := Matrix(GF(3), {ROWS});", r"'GF\(3\)' is neither"),
        (f"F := GF(2);\nF := GF(4);\nH := Matrix(F, {ROWS});", r"'GF\(4\)' is neither"),
        ("C := LinearCode(\n);", "no numbers"),
        (f"H := {ROWS} * Z(3);", "cannot be evaluated"),
        (f"H := Transpose(Matrix(GF(2), {ROWS}));", "cannot be evaluated"),
        (f"H := Matrix(GF(2), {ROWS});\nH[1, 2] := 1;", "cannot be evaluated"),
        ("H := Matrix(GF(2), 3, 7, [<1, 1, 1>, <2, 2, 1>]);", "cannot be evaluated"),
        (f"H <- matrix(c({FLAT[1:-1]}), 3, 7)", "line 1"),  # R fills columns first
    ],
)
def test_what_is_in_doubt_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "parity:f")
