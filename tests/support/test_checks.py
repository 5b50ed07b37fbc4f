"""The checks that all folders share, as users meet them."""

from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from stores import stored

from polaraut import InputError, Store, simulate
from polaraut.algebra import (
    DecreasingCodes,
    MatrixCode,
    NotDecreasingError,
    low_weights,
    write_code,
)
from polaraut.decoding import (
    Budget,
    Quantizer,
    RandomEnsemble,
    read_study,
    split_curves,
    write_ensemble,
)
from polaraut.support import TooLargeError
from polaraut.views import latex_table, plot_bler, write_lessons, write_report

pytestmark = pytest.mark.usefixtures("empty_folder")


def test_an_error_gains_each_place_and_keeps_its_class():
    Path("s.toml").write_text('codes = "5g:64,32"\ndecoders = "aut-sc:2"\nebn0 = 1')
    with pytest.raises(NotDecreasingError, match=r"^s.toml: key 'decoders': decoder 'aut-sc:2': "):
        read_study("s.toml")


def test_one_item_serves_for_a_list_of_it():
    [point] = simulate("8:3", "sc", 1, frames=9)
    assert split_curves(point) == [[point]]
    for item in ("rm:1,3", {"code": "mine"}, point):
        assert latex_table(item) == latex_table([item])


def test_a_stores_path_may_start_at_home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    points = simulate("8:3", "sc", 1, frames=9, store="~/s.db")
    assert stored(tmp_path / "s.db") == points


def test_seconds_may_be_a_numpy_number():
    assert Budget.of(None, None, np.int64(5)).seconds == 5


@pytest.mark.parametrize("kind", [np.array, Decimal])
def test_a_limit_may_be_any_kind_of_number(kind):
    codes = DecreasingCodes(8)
    codes.require_at_most(kind(codes.count()))
    with pytest.raises(TooLargeError):
        codes.require_at_most(kind(codes.count() - 1))


def test_a_rate_may_be_an_array_without_axes():
    weights = low_weights("8:3")
    assert weights.union_bound(5, rate=np.array(0.25)) == weights.union_bound(5, rate=0.25)


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        (lambda: Store(True), "True is not a path"),
        (lambda: Quantizer(8, 10**400), "out of range"),
        (lambda: split_curves(3), "3 is not a point"),
        (lambda: plot_bler(simulate("8:3", "sc", 1, frames=9), published=3), "3 is not a path"),
        (lambda: write_ensemble(RandomEnsemble("8:3", 2), "e.json"), r"fixed\(seed\)"),
        (lambda: low_weights("8:3").union_bound(1, rate="a"), "rate 'a' is out of range"),
        (lambda: DecreasingCodes(8).require_at_most("a"), "must be a number"),
        (lambda: MatrixCode.of(None), "None is no Code"),
        (lambda: write_code("8:3", "code.txt", ["info"]), "unknown kind"),
        (lambda: write_report([], "report"), "is no Reproduction"),
        (lambda: write_lessons("file"), "file is a file: give a folder"),
        (lambda: write_lessons("file/course"), "cannot make file/course"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(wrong, cause):
    Path("file").touch()
    with pytest.raises(InputError, match=cause):
        wrong()
    assert [path.name for path in Path().iterdir()] == ["file"]
