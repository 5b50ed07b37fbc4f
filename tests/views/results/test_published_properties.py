"""Any curves read back from every form, and no slip loses a point without a word."""

import re
import warnings
from pathlib import Path

import pytest
from file_forms import CURVES
from hypothesis import given, settings, strategies as st

from polaraut import InputError
from polaraut.views import read_published

LABELS = ["SC", "SCL 8", "list of 32", "5G polar", "Aut SC", "größer"]
JUNK = ["x", "1O", "nan", "?", "", "3..5", "1e", "two words", "#N/A", "1/2", "-"]
RATES = st.builds("{}e-{}".format, st.integers(1, 99), st.integers(2, 12)).map(float)
POINTS = st.dictionaries(st.integers(-20, 40).map(lambda k: k / 4), RATES, min_size=1, max_size=6)
ANY_CURVES = st.dictionaries(
    st.sampled_from(LABELS),
    POINTS.map(lambda points: sorted(points.items())),
    min_size=1,
    max_size=4,
)


@pytest.fixture(autouse=True)
def empty_folder(empty_folder):
    """Automatic here, since Hypothesis refuses a test that asks for a new folder itself."""


def forms(names, quick):
    return [pytest.param(name, marks=() if name in quick else pytest.mark.slow) for name in names]


def read(content, extension):
    """Each curve's points by its label, and the warnings."""
    path = Path(f"f.{extension}")
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with warnings.catch_warnings(record=True, action="always") as caught:
        curves = read_published(path)
    return {c.label: list(zip(c.places["esn0_db"], c.bler, strict=True)) for c in curves}, caught


@pytest.mark.parametrize("form", forms(CURVES, quick=["beside", "blocks", "table", "mat"]))
@settings(max_examples=20)
@given(curves=ANY_CURVES)
def test_any_curves_in_any_form_read_back(form, curves):
    extension, write = CURVES[form]
    found, caught = read(write(curves), extension)
    assert list(found.values()) == list(curves.values())
    assert list(found) == list(curves) or len(curves) == 1  # a lone curve may have the file's name
    assert not caught or form == "wide"


@pytest.mark.parametrize("form", forms(sorted(CURVES.keys() - {"mat", "xlsx"}), quick=["blocks"]))
@settings(max_examples=60)
@given(curves=ANY_CURVES, junk=st.sampled_from(JUNK), inserted=st.booleans(), data=st.data())
def test_no_number_is_dropped_without_a_word(form, curves, junk, inserted, data):
    extension, write = CURVES[form]
    text = write(curves)
    fraction = r"-?\d+,\d+(e-\d+)?" if form == "local" else r"-?\d+\.\d+(e-\d+)?"
    start, end = data.draw(st.sampled_from([found.span() for found in re.finditer(fraction, text)]))
    slipped = f"{text[:start]} {junk} {text[start if inserted else end :]}"
    try:
        found, caught = read(slipped, extension)
    except InputError as error:
        assert str(error).startswith(f"f.{extension}")
    else:
        assert caught or list(found.values()) == list(curves.values()), slipped
