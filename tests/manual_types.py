"""Runs the type checker on the examples in the manual, the lessons and the public docstrings.

python tests/manual_types.py [PAGE ...]

The examples of a page, or of a docstring, become one script, in which each line keeps its number.
Those that are meant to raise are left out. ``make lint`` calls this.
"""

import ast
import doctest
import inspect
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from polaraut import algebra, decoding, proofs, views

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("views/course/lessons/*.md")]
BLOCK = re.compile(r"^```(\w+).*\n((?s:.*?))^```$", re.MULTILINE)
# An example shows a value by naming it.
SETTINGS = {"typeCheckingMode": "standard", "reportUnusedExpression": False}
# A block without prompts may be a fragment, or need a package that is not installed.
FRAGMENT = "  # pyright: ignore[reportUndefinedVariable, reportMissingImports]"


def prompted(text, start):
    """The code behind each ``>>>`` and ``...``, by its line, in a text that begins at ``start``."""
    return {
        number: line
        for example in doctest.DocTestParser().get_examples(text)
        if example.exc_msg is None
        for number, line in enumerate(example.source.splitlines(), start + example.lineno)
    }


def page_script(page):
    """A page, and the code on it by line."""
    text, lines = page.read_text("utf-8"), {}
    for block in BLOCK.finditer(text):
        language, code = block.groups()
        start = text.count("\n", 0, block.start(2)) + 1
        if language == "pycon":
            lines |= prompted(code, start)
        elif language in ("python", "exercise"):
            lines.update(enumerate((line + FRAGMENT for line in code.splitlines()), start))
    return page, lines


def public_definitions():
    """The public functions and classes, and the classes' bases."""
    packages = algebra, decoding, proofs, views
    exported = [getattr(package, name) for package in packages for name in package.__all__]
    found = {base for it in exported if callable(it) for base in getattr(it, "__mro__", [it])}
    return [it for it in found if it.__module__.startswith("polaraut.")]


def docstring_scripts(definition):
    """For its docstring and each member's, the file and the code by line, which sees the module."""
    module = inspect.getmodule(definition)
    source, first = inspect.getsourcelines(definition)
    for node in ast.walk(ast.parse("".join(source))):
        if isinstance(node, ast.Constant) and ">>> " in str(node.value):
            lines = prompted(node.value, first + node.lineno - 1)
            used = vars(module).keys() & re.findall(r"\w+", " ".join(lines.values()))
            imports = "".join(f"from {module.__name__} import {name}; " for name in used)
            imports += "# pyright: ignore[reportPrivateImportUsage]"
            yield Path(module.__file__).resolve(), {1: imports} | lines


def complaints(scripts):
    """What the type checker has against the scripts, each with its file and its line."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pyrightconfig.json").write_text(json.dumps(SETTINGS))
        for index, (_, lines) in enumerate(scripts):
            code = (lines.get(number, "") for number in range(1, max(lines, default=0) + 1))
            Path(folder, f"{index}.py").write_text("\n".join(code), "utf-8")
        command = [sys.executable, "-m", "basedpyright", "--pythonpath", sys.executable]
        run = subprocess.run([*command, "--outputjson"], cwd=folder, stdout=subprocess.PIPE)
    report = json.loads(run.stdout)
    assert report["summary"]["filesAnalyzed"] == len(scripts)
    for found in report["generalDiagnostics"]:
        file, _ = scripts[int(Path(found["file"]).stem)]
        yield file, found["range"]["start"]["line"] + 1, found["message"]


def main(pages):
    scripts = [page_script(page) for page in pages or PAGES]
    if not pages:
        scripts += [script for it in public_definitions() for script in docstring_scripts(it)]
    found = sorted(complaints(scripts))
    for file, line, message in found:
        print(f"{file}:{line}: {message}")
    print(f"{len(found)} errors in {sum(len(lines) for _, lines in scripts)} lines of examples")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main([Path(page) for page in sys.argv[1:]]))
