"""Any construction under any modifiers is refused with its cause, or is a code that obeys laws."""

import io
import json
import re
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from unittest.mock import patch

import numpy as np
import pytest
from code_names import FIELDS, VALUES, code_names
from hypothesis import example, given, settings

from polaraut.algebra import InputError, parse_code, weight_distribution
from polaraut.algebra.boolean import gf2, polar_transform
from polaraut.algebra.codes.modified import MODIFIERS, split_modifiers
from polaraut.algebra.codes.names import _FAMILIES
from polaraut.algebra.weights import summary
from polaraut.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::polaraut.algebra.ConventionWarning")

CAUSES = (
    "leaves no payload",
    "a pre-transform acts on the rows of a polar code",
    "differ only in punctured positions",
    r"put \+systematic after them",
    r"put \+shorten before \+crc",
    r"the number of positions to (shorten|puncture) \d+ is out of range",
    "a complete chain of the standard",
)
"""Why a modifier may be refused."""
OPTIONS = {
    "--json": None,
    "--weights": None,
    "--classes": None,
    "--shear-group": "needs a code that is spanned by a plain set of rows",
    "--full-group": "the whole group of this .* code is out of reach",
}
"""The options of ``info``, and why each may be refused."""


def code_unless_refused(name):
    try:
        return parse_code(name)
    except InputError as error:
        assert re.search("|".join(CAUSES), str(error))
        parse_code(split_modifiers(name)[0])  # the cause lies in a modifier
        return None


def info(*arguments):
    """The status and both outputs. The weights get a smaller budget, which nr-bch exceeds."""
    with (
        patch.object(summary, "weight_distribution", partial(weight_distribution, max_steps=2**26)),
        redirect_stdout(io.StringIO()) as out,
        redirect_stderr(io.StringIO()) as err,
        pytest.raises(SystemExit) as stop,
    ):
        main(["info", *arguments])
    return stop.value.code, out.getvalue(), err.getvalue()


def mother_words(picture):
    """A basis of the words that the tree and the checks allow, by their definitions."""
    free, summed, equations = picture.tree
    u = np.eye(len(free), dtype=np.uint8)[free]
    for row, equation in zip(summed, equations, strict=True):
        terms = np.flatnonzero(equation)
        assert terms[-1] == row and not free[row] and free[terms[:-1]].all()
        u[:, row] = u[:, terms[:-1]].sum(axis=1) % 2
    words = polar_transform(u)
    return gf2.product(gf2.null_space(gf2.product(picture.checks, words.T))[0], words)


def check_picture(code):
    picture, generator = code.picture, code.generator_matrix
    words = mother_words(picture)
    sent = words[:, picture.sent]
    ranks = map(gf2.rank, (sent, generator, np.vstack([sent, generator])))
    assert {len(words), *ranks} == {code.dimension}
    assert not words[:, picture.known].any() and not picture.known[picture.sent].any()
    assert not polar_transform(words)[:, ~picture.envelope].any()


def test_the_strategy_covers_the_tables():
    assert FIELDS.keys() == _FAMILIES.keys()
    assert VALUES.keys() == MODIFIERS.keys()


@given(code_names())
@settings(max_examples=150)
@example("pw:24,11+crc=0xb+puncture=2+pac=133")
def test_the_name_the_encoder_and_the_picture_agree(name):
    if code := code_unless_refused(name):
        again = parse_code(code.name)
        assert (again.name, again.describe()) == (code.name, code.describe())
        messages = np.random.default_rng(0).integers(0, 2, (20, code.dimension), np.uint8)
        words = code.encode(messages)
        assert words.shape == (20, code.length) and (again.encode(messages) == words).all()
        assert (code.read(words) == messages).all()
        check_picture(code)


@given(code_names())
@settings(max_examples=25)
@example("pw:24,11+crc=0xb+puncture=2+pac=133")
def test_info_answers_or_says_why_not(name):
    code = code_unless_refused(name)
    status, out, err = info(name, "--json")
    if code is None:
        assert status == 2 and re.search("|".join(CAUSES), err)
        return
    facts = json.loads(out)
    assert (facts["name"], facts["length"]) == (code.name, code.length)
    for option, cause in OPTIONS.items():
        status, out, err = info(name, option)
        assert (status == 0 and out) or (status == 2 and cause and re.search(cause, err))
