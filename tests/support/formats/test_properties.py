"""Every form reads back, and no single slip turns a file silently into another code."""

import re
import warnings

import numpy as np
import pytest
from file_forms import BINARIES, TEXTS, read
from hypothesis import assume, given, settings, strategies as st
from strategies import any_codes, decreasing_codes

from polaraut.algebra import InputError, MonomialCode

FORMS = TEXTS | {name: ("mat" * ("mat" in name), write) for name, write in BINARIES.items()}
COMMONEST = "line", "matlab", "c++"
TOKEN = re.compile(r"\d[\w.+]*|\w+|\S")
# No comment mark, colon or number, since those can make a valid list for another code.
JUNK = [*"xl?@*/=<.-()[]{}\"'", "1O", "nan", "...", "3..5", "2.5", "0x", "1e", "two words", "1/2"]


def listed(code, kind, masked, one_based):
    flags = code.information_flags ^ (kind == "frozen")
    if kind == "ranking":
        return (np.argsort(flags, kind="stable") + one_based).tolist()
    return (flags.astype(int) if masked else np.flatnonzero(flags) + one_based).tolist()


def outcome(content, name, **conventions):
    """The code, or None if there was an error or a warning."""
    with warnings.catch_warnings(action="error"):
        try:
            return read(content, name, **conventions)
        except (InputError, UserWarning):
            return None


def useful(code):
    return 2 < code.dimension < code.length - 2 and code.information_flags[-1]


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=25)
@given(
    code=(any_codes(min_n=3) | decreasing_codes(min_n=3)).filter(useful),
    kind=st.sampled_from(["info", "frozen", "ranking", "highest"]),
    masked=st.booleans(),
    one_based=st.booleans(),
)
def test_any_code_in_any_form_reads_back(form, code, kind, masked, one_based):
    extension, write = FORMS[form]
    name = f"{kind}:f.{extension}" + f",{code.dimension}" * (kind in ("ranking", "highest"))
    values = listed(code, kind, masked or kind == "highest", one_based)
    with warnings.catch_warnings(action="ignore"):
        assert read(write(values), name, length=code.length, one_based=one_based) == code


@pytest.mark.parametrize(
    "form",
    [pytest.param(form, marks=() if form in COMMONEST else pytest.mark.slow) for form in TEXTS],
)
@settings(max_examples=120)
@given(
    code=decreasing_codes(min_n=3, max_n=5).filter(useful),
    kind=st.sampled_from(["info", "frozen", "ranking"]),
    masked=st.booleans(),
    junk=st.sampled_from(JUNK),
    inserted=st.booleans(),
    data=st.data(),
)
def test_a_stray_token_never_gives_another_code_silently(
    form, code, kind, masked, junk, inserted, data
):
    extension, write = TEXTS[form]
    name = f"{kind}:f.{extension}" + f",{code.dimension}" * (kind == "ranking")
    text = write(listed(code, kind, masked, False))
    assert outcome(text, name, length=code.length) == code or kind == "ranking"
    start, end = data.draw(st.sampled_from([token.span() for token in TOKEN.finditer(text)]))
    slipped = f"{text[:start]} {junk} {text[start if inserted else end :]}"
    assume((junk, extension) != ("...", "m"))  # which starts a comment there
    allowed = [code, None]
    # A word above all numbers is a title, and a parenthesis or quote among them is no data.
    if not inserted and not re.search(r"\d", text[:start]) and junk[0].isalpha():
        allowed.append(
            outcome(text[:start] + text[end:].partition("\n")[2], name, length=code.length)
        )
    if not inserted and (start == 0 or junk in "()\"'"):
        allowed.append(outcome(text[:start] + text[end:], name, length=code.length))
    assert outcome(slipped, name, length=code.length) in allowed, slipped


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=25)
@given(
    code=decreasing_codes(min_n=3, max_n=5).filter(useful),
    masked=st.booleans(),
    value=st.integers(0, 40),
    inserted=st.booleans(),
    data=st.data(),
)
def test_a_wrong_number_gives_the_code_that_is_now_listed_or_is_reported(
    form, code, masked, value, inserted, data
):
    extension, write = FORMS[form]
    values = listed(code, "info", masked, False)
    place = data.draw(st.integers(0, len(values) - 1))
    values[place : place + (not inserted)] = [value]
    is_mask = len(values) == code.length and set(values) <= {0, 1}
    rows = np.flatnonzero(values).tolist() if is_mask else values
    valid = len(set(rows)) == len(rows) and max(rows) < code.length
    other = MonomialCode.from_information_set(code.length, rows) if valid else None
    assert outcome(write(values), f"info:f.{extension}", length=code.length) in (other, None)


@pytest.mark.parametrize("sign", ["?", "...", "-", "3..5", "1O"])
def test_a_slip_in_place_of_the_first_number_makes_no_title(sign):
    text = "x,note\n3,a remark\n5,a remark\n6,a remark\n7,a remark"
    assert outcome(text, "info:f.csv", length=8).name == "8:3"
    assert outcome(text.replace("3", sign), "info:f.csv", length=8) is None
