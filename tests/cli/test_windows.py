"""What differs on Windows and on macOS, imitated here."""

import os
import select
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import typer.core

from polaraut import InputError, simulate
from polaraut.cli import main
from polaraut.support import databases, files, network_file_system, read_text, worker_count


@pytest.mark.slow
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


@pytest.fixture
def pipe(monkeypatch):
    """A pipe's path and the end to write to, on a system that cannot poll a pipe."""
    if not Path("/dev/fd").is_dir():
        pytest.skip("needs a path for a pipe")
    monkeypatch.delattr(os, "O_NONBLOCK")
    monkeypatch.delattr(select, "select")
    reading, writing = os.pipe()
    with os.fdopen(reading, "rb"), os.fdopen(writing, "wb", buffering=0) as writer:
        yield f"/dev/fd/{reading}", writer


def test_a_pipe_is_read_without_polling(pipe):
    path, writer = pipe
    writer.write(b"3\r\n5\r\n")
    writer.close()
    assert read_text(path, limit=9) == "3\n5\n"


def test_such_a_pipe_is_not_read_past_the_limit(pipe):
    path, writer = pipe
    writer.write(b"1" * 10)
    with pytest.raises(InputError, match="limit of 9 bytes"):
        read_text(path, limit=9)


def test_such_a_pipe_is_not_waited_for_without_end(pipe, monkeypatch):
    monkeypatch.setattr(files, "PIPE_SECONDS", 0)
    with pytest.raises(InputError, match="did not end"):
        read_text(pipe[0], limit=9)


def test_the_cores_are_counted_without_an_affinity(monkeypatch):
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 7)
    assert worker_count(None) == 7


def test_macos_warns_of_a_store_on_a_network(tmp_path, monkeypatch):
    share = tmp_path.resolve() / "work on polar (new)"
    (share / "disk").mkdir(parents=True)
    listing = f"""/dev/disk3s1s1 on / (apfs, sealed, local, read-only, journaled)
map auto_home on /System/Volumes/Data/home (autofs, automounted, nobrowse)
//me@lab/my%20share on {share} (smbfs, nodev, nosuid, mounted by me)
/dev/disk4s1 on {share}/disk (hfs, local)"""
    monkeypatch.setattr(databases, "_MOUNTS", tmp_path / "no proc")
    monkeypatch.setattr(databases, "_MOUNT_COMMAND", [sys.executable, "-c", f"print({listing!r})"])
    with pytest.warns(UserWarning, match="is on smbfs"):
        simulate("8:3", "sc", 1, frames=9, store=share / "s.db")
    assert network_file_system(share / "disk" / "s.db") is None
    assert network_file_system(tmp_path / "s.db") is None
    monkeypatch.setattr(databases, "_MOUNT_COMMAND", [tmp_path / "no mount"])
    assert network_file_system(share / "s.db") is None
