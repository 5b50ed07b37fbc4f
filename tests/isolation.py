"""What one test could leave behind for the next, and how it is taken away."""

import os
import sys
from contextlib import chdir, contextmanager
from functools import cache
from pathlib import Path
from unittest import mock

_Memoised = type(cache(len))


def open_figures():
    """The numbers of pyplot's figures, without importing it for that."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    return pyplot.get_fignums() if pyplot else []


@contextmanager
def process_restored():
    """Put back the environment and the working folder, and close all figures."""
    with mock.patch.dict(os.environ), chdir(Path.cwd()):
        yield
    if open_figures():
        sys.modules["matplotlib.pyplot"].close("all")


@contextmanager
def nothing_memoised():
    """Keep remembered results from hiding a patch, and a patch from living on in them."""
    _forget()
    yield
    _forget()


def _forget():
    for name, module in sys.modules.copy().items():
        if name.startswith("polaraut.") and module:
            for value in vars(module).values():
                if type(value) is _Memoised:
                    value.cache_clear()
