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
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        if homes[name] == ".":
            return import_module(f".{name}", package)
        return getattr(import_module(homes[name], package), name)

    return load, lambda: sorted(homes), sorted(homes)
