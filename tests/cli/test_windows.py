"""What differs on Windows, imitated here."""

import os
import subprocess
import sys
from types import SimpleNamespace

import pytest
import typer.core

from polaraut import simulate
from polaraut.cli import main


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_symbols_are_spelled_out_where_the_encoding_lacks_them(encoding):
    def run(*arguments):
        command, environment = [sys.executable, "-m", "polaraut"], {"PYTHONIOENCODING": encoding}
        done = subprocess.run(
            [*command, *arguments], env=os.environ | environment, capture_output=True
        )
        return (done.stdout + done.stderr).decode(encoding)

    claims = run("verify", "--list")
    assert "If pi stabilises" in claims and "n <= 7" in claims
    assert "?" not in claims and "\\" not in claims
    assert ("x0·x3" if encoding == "cp1252" else "x0*x3") in run("info", "16:6")
    assert r"\u7801" in run("info", "码")


def test_wildcards_are_expanded(tmp_path, monkeypatch, capsys):
    for name in ("sc", "ml"):
        simulate("8:3", name, 1, frames=9, store=tmp_path / f"{name}.db")
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(sys, "argv", ["polaraut", "results", f"{tmp_path}/*.db", "--json"])
    with pytest.raises(SystemExit):
        main()
    assert capsys.readouterr().out.count('"decoder"') == 2


@pytest.mark.parametrize("path", [r"C:\Users\me\rows.txt", r"codes\new.txt", r"data\polar.txt"])
def test_a_backslash_in_a_study_gets_advice(path, tmp_path, cli):
    (tmp_path / "s.toml").write_text(f'decoders = "sc"\nebn0 = 1\ncodes = "info:{path}"')
    status, _, err = cli("study", tmp_path / "s.toml")
    assert status == 2 and "forward slashes" in err
