"""A folder's list of names, each of which is imported on first use.

So ``polaraut info`` loads neither Numba nor SymPy. The list is the block under ``TYPE_CHECKING`` in
the folder's ``__init__``, where editors and type checkers read it too. The library lazy_loader does
the same, but cannot list a name that another folder defines.
"""

import ast
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

FORMER_NAMES: dict[str, list[str]] = {}
"""For a folder, the folders that now list names which it listed in an earlier release."""


def attach(
    package: str, file: str
) -> tuple[Callable[[str], Any], Callable[[], list[str]], list[str]]:
    """``__getattr__``, ``__dir__`` and ``__all__`` for a package, given its ``__init__``."""
    body = ast.parse(Path(file).read_bytes()).body
    listed = next(node.body for node in body if isinstance(node, ast.If))
    homes = {
        alias.name: "." * line.level + (line.module or "")
        for line in listed
        if isinstance(line, ast.ImportFrom)
        for alias in line.names
    }

    def load(name: str) -> Any:
        if name not in homes:
            return find_name(name, FORMER_NAMES.get(package, []), package)
        if homes[name] == ".":
            return import_module(f".{name}", package)
        return getattr(import_module(homes[name], package), name)

    return load, lambda: sorted(homes), sorted(homes)


def find_name(name: str, modules: list[str], asked: str) -> Any:
    """What the first of the ``modules`` has under a name that the module ``asked`` lacks."""
    for module in modules:
        if hasattr(home := import_module(module), name):
            return getattr(home, name)
    raise AttributeError(f"module {asked!r} has no attribute {name!r}")
