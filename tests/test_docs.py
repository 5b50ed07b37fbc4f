"""Every example in the README and the manual runs, page by page in an empty folder.

A ``pycon`` block is a doctest, a ``sh`` block is a script, and a block with a title is a file. A
``console`` block is a command with its output. A ``shell`` block needs a server or takes minutes,
so only its options are checked.
"""

import doctest
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def examples(page):
    found = BLOCK.findall(page.read_text("utf-8"))
    return [block for block in found if block[0] in ("pycon", "sh", "shell", "console") or block[1]]


def check_options(line, cli):
    program, *arguments = shlex.split(line, comments=True)
    if program == "polaraut":
        status, page, _ = cli(arguments[0], "--help")
        assert status == 0, line
        assert {word for word in arguments if word.startswith("--")} <= set(page.split()), line
    elif program == "python":
        assert (ROOT / arguments[0]).is_file(), line


def run(script):
    result = subprocess.run(["sh", "-e", "-c", script], capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if examples(page)], ids=lambda p: str(p.relative_to(ROOT))
)
def test_examples(page, tmp_path, monkeypatch, cli):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    runner = doctest.DocTestRunner(False, False, doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    names = {}
    for language, title, text in examples(page):
        if title:
            Path(title).write_text(text, "utf-8")
        elif language == "pycon":
            test, report = doctest.DocTestParser().get_doctest(text, names, page.name, "", 0), []
            assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(
                report
            )
            names = test.globs
        elif language == "shell":
            for line in text.splitlines():
                check_options(line, cli)
        elif language == "console":
            command, _, shown = text.removeprefix("$ ").partition("\n")
            assert run(command).split() == shown.split()
        else:
            run(text)


def test_the_command_reference_names_every_command(cli):
    listed = re.findall(r"^  (\w+) ", cli("--help").out.split("Commands:")[1], re.MULTILINE)
    reference = (ROOT / "docs" / "reference" / "commands.md").read_text("utf-8")
    assert len(listed) >= 10
    assert [name for name in listed if f"`{name}" not in reference] == []
