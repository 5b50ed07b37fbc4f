"""Reading and writing text, within limits and without loss."""

import os
from pathlib import Path

import pytest

from polaraut import InputError
from polaraut.support import files, read_text, write_text

pytestmark = [pytest.mark.usefixtures("empty_folder"), pytest.mark.filterwarnings("error")]


def test_text_past_the_limit_or_in_a_code_page_is_refused():
    Path("f").write_bytes("a\nGröße".encode("cp1252"))
    with pytest.raises(InputError, match="limit of 3 bytes"):
        read_text("f", limit=3)
    with pytest.raises(InputError, match="line 2: byte 0xf6"):
        read_text("f", limit=100)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read_but_not_waited_for_without_end(monkeypatch, fake_clock):
    monkeypatch.setattr(files, "PIPE_SECONDS", 0)
    fake_clock(files)
    os.mkfifo("pipe")
    assert read_text("pipe", limit=9) == ""
    with os.fdopen(os.open("pipe", os.O_RDWR), "wb", buffering=0) as writer:
        with pytest.raises(InputError, match="did not end"):
            read_text("pipe", limit=9)
        writer.write(b"1" * 10)
        with pytest.raises(InputError, match="limit"):
            read_text("pipe", limit=9)
        fake_clock(files, step=1)  # a pipe that still gives data has no more time than a silent one
        writer.write(b"1" * 10)
        with pytest.raises(InputError, match="did not end"):
            read_text("pipe", limit=9)


def test_a_failed_write_loses_nothing(monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    write_text("f", "old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space"):
        write_text("f", "new")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"f": "old"}
