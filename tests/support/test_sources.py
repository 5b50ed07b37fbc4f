"""A module's digest changes with all that it imports from its folder, and with nothing else."""

import ast
import shutil
from importlib.util import resolve_name
from itertools import count
from pathlib import Path

import pytest

from polaraut.decoding import kernels
from polaraut.support.sources import module_digest

FILES = {
    "__init__": "from .third import value",
    "first": "",
    "second": "from .third import value",
    "third": "from . import second",
    "inner/near": "",
    "inner/far": "from ..first import value",
}
INNER = {"inner/near", "inner/far", "first"}


@pytest.fixture
def folder_of(tmp_path):
    """Write modules into a new folder, which is read afresh as in a new process."""
    numbers = count()

    def write(modules):
        folder = tmp_path / str(next(numbers)) / "package"
        for name, text in modules.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / f"{name}.py").write_bytes(text.encode())
        return folder

    return write


@pytest.mark.parametrize(
    ("source", "used"),
    [
        ("import numpy\nfirst = 1", set()),
        ("from ...support import inline, kernel", set()),
        ("from .first import value", {"first"}),
        ("import first as other", {"first"}),
        ("def late():\n    from .first import value", {"first"}),
        ("import numpy; from .first import value", {"first"}),
        ("from .first \\\r\n    import value", {"first"}),
        ("from .second import value", {"second", "third"}),
        ("from . import first, \\\n    third", {"first", "second", "third"}),
        ("from . import (\n    first,\n    third,\n)", {"first", "second", "third"}),
        ("from .inner.near import value", INNER),
        ("from .inner import (  # (a remark)\n    third,\n)", INNER | {"second", "third"}),
        ("from . import value", set(FILES)),
        ("from . import *", set(FILES)),
        ("from outer.package import value", set(FILES)),
    ],
)
def test_the_edits_that_change_a_digest(folder_of, source, used):
    def digest(modules):
        return module_digest(folder_of(modules) / "main.py")

    files = FILES | {"main": source}
    edited = {name: digest(files | {name: f"{text}\n# edited"}) for name, text in files.items()}
    assert {name for name in files if edited[name] != digest(files)} == used | {"main"}


def test_a_file_edited_while_the_process_runs_matches_no_digest(folder_of):
    files = FILES | {"main": "from .first import value"}
    folder, edited = folder_of(files), folder_of(files | {"first": "value = 2"})
    before, unaffected = module_digest(folder / "main.py"), module_digest(folder / "second.py")
    (folder / "first.py").write_text("value = 2")
    during = [module_digest(folder / "main.py") for _ in range(2)]
    assert len({before, *during, module_digest(edited / "main.py")}) == 4
    assert module_digest(folder / "second.py") == unaffected
    (folder / "new.py").write_text("")
    assert module_digest(folder / "new.py") != module_digest(folder / "new.py")


def parsed_imports(file, folder):
    """The modules and sub-folders of ``folder`` that a file imports, by Python's own parser."""
    package = ".".join(("outer",) * 9 + file.relative_to(folder.parent).parent.parts)
    for line in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(line, ast.ImportFrom):
            origin = resolve_name("." * line.level + (line.module or ""), package)
            for name in line.names:
                yield f"{origin}.{name.name}".partition(f".{folder.name}.")[2].partition(".")[0]


@pytest.mark.parametrize("edited", ["bp", "rules", "sc", "steps", "simd/scalars"])
def test_an_edit_to_our_kernels_reaches_just_those_that_import_it(tmp_path, edited):
    folder, copy = Path(kernels.__file__).parent, tmp_path / "kernels"
    shutil.copytree(folder, copy, ignore=shutil.ignore_patterns("__pycache__"))
    with (copy / f"{edited}.py").open("a") as file:
        file.write("# edited\n")
    modules = [file for file in folder.glob("*.py") if file.stem != "__init__"]
    imports = {file.stem: set(parsed_imports(file, folder)) for file in modules}
    users = {edited.partition("/")[0]}
    while more := {name for name in imports.keys() - users if imports[name] & users}:
        users |= more
    changed = {f.stem for f in modules if module_digest(f) != module_digest(copy / f.name)}
    assert changed == users - {"simd"}
