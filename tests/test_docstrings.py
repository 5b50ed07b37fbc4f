"""Every public function and class documents its parameters and its result, and has an example."""

import ast
import inspect
import re
import textwrap
from itertools import pairwise

import pytest

from polaraut import algebra, decoding, proofs, views

PUBLIC = {
    f"{package.__name__}.{name}": thing
    for package in (algebra, decoding, proofs, views)
    for name in package.__all__
    if callable(thing := getattr(package, name)) and thing.__module__.startswith("polaraut")
}


def section(text, title):
    found = re.search(rf"^{title}\n-+\n((?:.+\n?)+)", text, re.MULTILINE)
    return found[1] if found else ""


def described_fields(kind):
    """The attributes that have a docstring of their own, here or in a base class."""
    for base in kind.__mro__:
        if base.__module__.startswith("polaraut"):
            [node] = ast.parse(textwrap.dedent(inspect.getsource(base))).body
            for field, text in pairwise(node.body):
                if isinstance(field, ast.AnnAssign) and isinstance(text, ast.Expr):
                    yield field.target.id


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_docstring_is_complete(name):
    thing = PUBLIC[name]
    text = inspect.cleandoc(thing.__doc__)
    heads = re.findall(r"^(\w[\w, ]*) : ", section(text, "Parameters"), re.MULTILINE)
    described = {word for head in heads for word in head.split(", ")}
    try:
        signature = inspect.signature(thing)
    except ValueError:  # an exception that takes just its message
        signature = inspect.Signature()
    wanted = signature.parameters.keys() - {"args", "kwargs"}
    assert described <= wanted
    if inspect.isclass(thing):
        described |= set(described_fields(thing))
    elif signature.return_annotation not in (None, "None"):
        assert section(text, "Returns")
    assert wanted <= described
    assert ">>>" in section(text, "Examples")
