"""Archives, MAT-files and workbooks: what they hold, and the limits on what they unpack to."""

import io
import struct
import sys
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pytest
from file_forms import mat73, read, saved, workbook
from scipy.io import savemat
from scipy.sparse import csc_matrix

from polaraut.algebra import InputError

pytestmark = pytest.mark.filterwarnings("error")

FROZEN, OTHER = [0, 1, 2, 4], [0, 1, 2, 3, 4]


def mat(**variables):
    return saved(savemat, variables, do_compression=True)


def cells(*items):
    array = np.empty(len(items), object)
    for k, item in enumerate(items):
        array[k] = item
    return array


def nested(depth):
    return {"inner": nested(depth - 1)} if depth else {"frozen": FROZEN}


def repacked(data, name, change):
    """A ZIP archive with one member changed."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w", 8) as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if name in member else old.read(member))
    return file.getvalue()


def hdf5(fill, **options):
    h5py, file = pytest.importorskip("h5py"), io.BytesIO()
    with h5py.File(file, "w", **options) as root:
        fill(root)
    return file.getvalue()


def chunk_bomb(root):
    dataset = root.create_dataset("frozen", (4,), float, chunks=(4,), compression="gzip")
    dataset.id.write_direct_chunk((0,), zlib.compress(bytes(40 << 20)))


def lzf(root, **options):
    root.create_dataset("frozen", data=FROZEN, compression="lzf", **options)
    root.create_dataset("noise", data=np.arange(3000) % 7, compression="lzf", **options)


def lzf_bomb(root):
    dataset = root.create_dataset("frozen", (4,), float, chunks=(4,), compression="lzf")
    dataset.id.write_direct_chunk((0,), b"\0\0" + b"\xe0\xff\0" * 150_000)


def with_empty_sets(root):
    root["frozen"] = FROZEN
    root.create_dataset("unset", dtype=float)
    root.create_dataset("log", (0, 3), float, maxshape=(None, 3), compression="gzip")


def struct_array(root):
    """MATLAB's layout of codes(1).K = 3, codes(1).F = OTHER, codes(2).K = 4 and so on."""
    h5py, hidden = sys.modules["h5py"], root.create_group("#refs#")
    root.create_group("codes").attrs["MATLAB_class"] = np.bytes_("struct")
    for field, values in {"K": [[3], [4]], "F": [OTHER, FROZEN]}.items():
        parts = [hidden.create_dataset(f"{field}{k}", data=v) for k, v in enumerate(values)]
        root["codes"].create_dataset(field, data=[[p.ref] for p in parts], dtype=h5py.ref_dtype)


def circle(root):
    group = root.create_group("a")
    group["b"] = group


def links_outside(root):
    Path("outside").write_bytes(bytes(FROZEN))
    root.create_dataset("frozen", (4,), np.uint8, external=[("outside", 0, 4)])


@pytest.mark.parametrize(
    ("make", "pick"),
    [
        (lambda: saved(np.savez, FROZEN), ""),
        (lambda: saved(np.savez, N=8, frozen=FROZEN, snr=[1.5, 2], args={"a": 1}), ""),
        (lambda: saved(np.savez, a=OTHER, b=FROZEN), "#b"),
        (
            lambda: mat(code={"N": 8, "frozen": FROZEN, "title": "mine"}, H=csc_matrix(np.eye(3))),
            "",
        ),
        (lambda: mat(codes=cells(OTHER, FROZEN)), "#2"),
        (lambda: mat(codes=cells({"K": 3, "F": OTHER}, {"K": 4, "F": FROZEN})), "#codes.2.F"),
        (lambda: mat(codes=np.rec.fromrecords([(OTHER,), (FROZEN,)], [("F", object)])), "#2"),
        (lambda: mat(a=nested(20)), ""),
        (lambda: mat(frozen="11101000"), ""),
        (lambda: mat73(N=8, frozen=FROZEN, title="mine", nothing=[]), ""),
        (lambda: mat73(code={"F": np.isin(range(8), FROZEN)}), ""),
        (lambda: mat73(F=FROZEN).replace(b"MATLAB 7.3", b"MATLAB 7.0"), ""),  # as 7.4 wrote it
        (lambda: mat73(codes=(OTHER, FROZEN)), "#2"),
        (lambda: mat73(F=[[0, 1, 2, 3], FROZEN]), "#F.row2"),
        (lambda: hdf5(lambda root: root.create_dataset("a/frozen", data=FROZEN)), ""),
        (lambda: mat(frozen=csc_matrix(np.isin(range(8), FROZEN)[:, None])), ""),
        (lambda: mat(frozen=FROZEN, H=csc_matrix((10**6, 10))), ""),
        (lambda: mat(H=csc_matrix(np.eye(8)), x=FROZEN), "#2"),
        (lambda: hdf5(lzf), ""),
        (lambda: hdf5(lambda root: lzf(root, shuffle=True, fletcher32=True)), ""),
        (lambda: hdf5(with_empty_sets), ""),
        (lambda: hdf5(lzf, userblock_size=512), ""),
        (lambda: hdf5(lzf, userblock_size=4096), ""),
        (lambda: workbook(A=[FROZEN]), ""),
        (
            lambda: workbook(
                A=[["My code"], [], ["N", 8], [None, "frozen"], *([None, r] for r in FROZEN)]
            ),
            "",
        ),
        (
            lambda: workbook(
                A=[["row", "frozen", "note"], *([r, r in FROZEN, "a; b"] for r in range(8))]
            ),
            "",
        ),
        (lambda: workbook(A=[["info", "frozen"], [3, 0], [5, 1], [6, 2], [7, 4], [8]]), ""),
        (lambda: workbook(info=[[3], [5]], frozen=[FROZEN], empty=[]), ""),
        (lambda: workbook(Old=[OTHER], New=[FROZEN]), "#New"),
    ],
)
def test_forms_of_one_frozen_set(make, pick):
    assert read(make(), f"frozen:f{pick}", length=8).name == "8:3"


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: saved(np.savez, frozen=np.array(FROZEN, object)), "never loaded"),
        (lambda: saved(np.savez, frozen=np.array(FROZEN, complex)), "complex"),
        (lambda: saved(np.savez, FROZEN)[:-30], "cut short"),
        (lambda: saved(np.savez_compressed, np.zeros(5 << 20)), "limit"),
        (lambda: saved(np.savez_compressed, np.zeros(4 << 20, bool)), "limit"),
        (lambda: saved(np.save, np.zeros((2, 2, 4))), "4 lists"),
        (lambda: mat(frozen=np.array(FROZEN) + 1j), "complex"),
        (lambda: mat(frozen=csc_matrix(np.eye(3))), "sparse"),
        (lambda: mat(a={"b": np.zeros(5 << 20)}), "limit"),
        (lambda: mat(a=nested(60)), "nested too deeply"),
        (
            lambda: saved(savemat, {"a": cells(1, 2)}).replace(
                struct.pack("<4i", 5, 8, 1, 2), struct.pack("<4i", 5, 8, 40000, 40000)
            ),
            "limit",
        ),
        (
            lambda: saved(savemat, {"a": {"x": [3.0]}}).replace(b"\t\0\0\0\b", b"c\0\0\0\b"),
            "damaged",
        ),
        (lambda: mat73(frozen=FROZEN)[:-100], "cut short"),
        (lambda: mat73(a=nested(60)), "nested too deeply"),
        (lambda: hdf5(lambda root: root.create_dataset("x", (10**6, 10**6), float)), "limit"),
        (lambda: hdf5(chunk_bomb), "limit"),
        (lambda: hdf5(lzf_bomb), "limit"),
        (lambda: hdf5(circle), "nested too deeply"),
        (lambda: hdf5(links_outside), "in other files"),
        (lambda: workbook(A=[[0], [1], ["=1+1"], [4]]), "sheet 'A', line 3: '#CALC!'"),
        (lambda: workbook(A=[[0, 1, None, 4]]), "line 1: a cell is empty"),
        (lambda: workbook(A=[FROZEN], B=[OTHER]), "2 lists"),
        (lambda: repacked(workbook(A=[FROZEN]), "sheet1", lambda xml: xml + b" " * 2**25), "limit"),
        pytest.param(
            lambda: repacked(
                workbook(A=[FROZEN]),
                "sheet1",
                lambda x: x.replace(b'row r="1"', b'row r="999999999"'),
            ),
            "limit",
            marks=pytest.mark.slow,
        ),
        (lambda: repacked(saved(np.savez, FROZEN), "arr", lambda _: b"1 2 3"), "damaged"),
    ],
)
def test_faults_are_named(make, cause):
    with pytest.raises(InputError, match=cause):
        read(make(), "frozen:f", length=8)


def test_a_struct_array_has_the_same_names_in_every_version():
    old = mat(codes=np.rec.fromrecords([(3, OTHER), (4, FROZEN)], [("K", object), ("F", object)]))
    for content in (old, hdf5(struct_array)):
        assert read(content, "frozen:f#codes.2.F", length=8).name == "8:3"
        assert read(content, "frozen:f#codes.F.2", length=8).name == "8:3"  # as in release 0.3.0
        with pytest.raises(InputError, match=r"1: 'codes\.1\.F'.*\n.*2: 'codes\.2\.F'"):
            read(content, "frozen:f", length=8)


@pytest.mark.parametrize(
    ("make", "library"),
    [(lambda: mat73(F=FROZEN), "h5py"), (lambda: workbook(A=[[1]]), "openpyxl")],
)
def test_a_missing_library_is_named_with_its_extra(monkeypatch, make, library):
    content = make()
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(InputError, match=rf"needs {library}.*\[files\]"):
        read(content)
