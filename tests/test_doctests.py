"""Every example in a docstring runs."""

import doctest
import importlib
import pkgutil

import pytest

LAYERS = ["support", "algebra", "decoding", "proofs", "views", "cli"]
MARKS = {"polaraut.views.report.page": pytest.mark.slow}


def modules_with_examples():
    for layer in LAYERS:
        package = importlib.import_module(f"polaraut.{layer}")
        for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            spec = found.module_finder.find_spec(found.name)
            if ">>> " in (spec.loader.get_source(found.name) or ""):
                yield pytest.param(found.name, marks=MARKS.get(found.name, ()))


@pytest.mark.parametrize("name", list(modules_with_examples()))
def test_examples(name, empty_folder):
    flags = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
    result = doctest.testmod(importlib.import_module(name), optionflags=flags)
    assert result.attempted > 0
    assert result.failed == 0
