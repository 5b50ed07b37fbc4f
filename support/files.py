"""Reading a user's file within a limit, and writing one without ever leaving half of it."""

import codecs
import os
import re
import secrets
import select
import shutil
import stat
import time
from concurrent.futures import Future, wait
from pathlib import Path
from threading import Thread

from .errors import InputError, shorten

PathLike = str | os.PathLike[str]

CELL_ERROR = r"#(?:[A-Z/0]{3,5}[!?]|N/A)"
"""What a spreadsheet writes into a cell that it cannot compute, such as #REF!. It is no comment."""

PIPE_SECONDS = 30
"""How long a pipe, such as /dev/stdin, may take to end."""

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# A letter of any code page. Those of East Asia may end in the byte of a backslash or a bracket.
_LETTER = re.compile(rb"[\x81-\x9f][\x40-\xff]|(?!\xa0)[\x80-\xff][\\\x80-\xff]?")


def read_text(path: PathLike, *, limit: int) -> str:
    """The text of a UTF-8, UTF-16 or UTF-32 file of at most ``limit`` bytes.

    The byte-order mark is dropped, and every line ends in a bare line feed.

    >>> _ = Path("rows.txt").write_bytes("3\\r\\n5\\r\\n".encode("utf-16"))
    >>> read_text("rows.txt", limit=100).split("\\n")
    ['3', '5', '']
    """
    return decode(read_bytes(path, limit=limit), path)


def decode(data: bytes, path: PathLike, *, lenient: bool = False) -> str:
    """The text in the bytes of ``path``. If ``lenient``, a byte of a code page becomes U+FFFD."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if lenient and encoding == "utf-8":
            data = data.removeprefix(codecs.BOM_UTF8)
            return decode(_LETTER.sub("\ufffd".encode(), data).replace(b"\xa0", b" "), path)
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{path}, line {line}: byte 0x{data[error.start]:02x} is not {encoding.upper()}, so "
            "the file is damaged or in another encoding: save it as UTF-8 text"
        ) from None
    if "\0" in text:
        raise InputError(f"{path} is not a text file: save it as UTF-8 text")
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ends a file with Ctrl-Z
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:200:2], data[1:200:2]  # unmarked UTF-16 is plain from its zero bytes
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 10:
            return encoding
    return "utf-8"


def read_bytes(path: PathLike, *, limit: int) -> bytes:
    """The content of a file or pipe of at most ``limit`` bytes."""
    place = user_path(path)
    too_large = InputError(f"{path} is over the limit of {limit:,} bytes: is it the right file?")
    try:
        status = place.stat()
        if stat.S_ISFIFO(status.st_mode):
            data = _drain(place, limit)
        elif not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a device"
            raise InputError(f"{path} is {kind}: give a file")
        elif status.st_size > limit:
            raise too_large
        else:
            with place.open("rb") as file:
                data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check the path") from None
    if len(data) > limit:
        raise too_large
    return data


def _drain(pipe: Path, limit: int) -> bytes:
    """What comes out of a pipe until it ends or passes the limit."""
    no_blocking = getattr(os, "O_NONBLOCK", None)
    data = _poll(pipe, limit, no_blocking) if no_blocking else _read_in_thread(pipe, limit)
    if data is None:
        raise InputError(
            f"the pipe {pipe} did not end within {PIPE_SECONDS} s: save it to a file first"
        )
    return data


def _poll(pipe: Path, limit: int, no_blocking: int) -> bytes | None:
    """The same, or None once the time is up."""
    deadline = time.monotonic() + PIPE_SECONDS
    data = bytearray()
    with os.fdopen(os.open(pipe, os.O_RDONLY | no_blocking), "rb", buffering=0) as file:
        while len(data) <= limit and (chunk := file.read(1 << 16)) != b"":
            data += chunk or b""
            left = deadline - time.monotonic()
            if left < 0 or (chunk is None and not select.select([file], [], [], left)[0]):
                return None
    return bytes(data)


def _read_in_thread(pipe: Path, limit: int) -> bytes | None:
    """The same on Windows, which cannot poll a pipe. A read that never ends is left behind."""
    content: Future[bytes] = Future()

    def read() -> None:
        try:
            with pipe.open("rb") as file:
                content.set_result(file.read(limit + 1))
        except OSError as error:
            content.set_exception(error)

    Thread(target=read, daemon=True).start()
    return content.result() if wait([content], PIPE_SECONDS).done else None


def write_text(path: PathLike, text: str) -> None:
    """Write UTF-8 text atomically: on any failure, an existing file keeps its content."""
    write_bytes(path, text.encode("utf-8", "backslashreplace"))


def write_bytes(path: PathLike, data: bytes) -> None:
    """Write a file atomically. A link is followed, and a pipe or device is written in place."""
    place = user_path(path)
    try:
        if place.exists() and not place.is_file():
            place.write_bytes(data)
            return
        check_writable(place)
        place = Path(os.path.realpath(place))
        draft = place.with_name(f".{secrets.token_hex(8)}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if place.exists():
                shutil.copymode(place, draft)
            draft.replace(place)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; check the path") from None


def check_writable(path: Path) -> None:
    """Refuse a file that cannot be made or must not be replaced, before work is spent on it."""
    if path.is_dir():
        raise InputError(f"{path} is a folder: give a file name")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: the folder {path.parent} does not exist")
    if path.is_file() and not os.access(path, os.W_OK):
        raise InputError(f"{path} is read-only: choose another name")
    from .databases import is_database

    if is_database(path):
        raise InputError(f"{path} is a store or another database: write to another file")


def make_folder(path: PathLike) -> Path:
    """A folder to write into, made with its parents if need be."""
    folder = user_path(path)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError(f"{path} is a file: give a folder") from None
    except OSError as error:
        raise InputError(f"cannot make {path}: {error.strerror}; check the path") from None
    return folder


def first_bytes(path: Path, count: int) -> bytes:
    """The start of a regular file, and nothing for any other path."""
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        return file.read(count)


def user_path(path: PathLike) -> Path:
    """A path that a user gave, with ~ expanded, as no shell does after a colon."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in os.fspath(path):
        raise InputError(f"{shorten(path)} is not a path: give a file's name")
    return Path(os.path.expanduser(path))  # noqa: PTH111 (Path's version raises for unknown users)
