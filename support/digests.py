"""One spelling for plain values, and hashes of those and of source files."""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any

Description = dict[str, Any]
"""Plain values that hold all that decides how an object behaves."""


def canonical(description: Any) -> str:
    """A description as JSON, spelled one way whatever the order of its keys."""
    return json.dumps(description, sort_keys=True, separators=(",", ":"), allow_nan=False)


def digest(data: str | bytes) -> str:
    """The SHA-256 of some text or bytes, in hexadecimal."""
    return hashlib.sha256(data.encode() if isinstance(data, str) else data).hexdigest()


@cache
def folder_digest(folder: Path, pattern: str = "*.py") -> str:
    """A digest of the sources in and below a folder, as they were when this was first asked."""
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(folder).as_posix() for path in folder.rglob(pattern)):
        content = (folder / name).read_bytes().replace(b"\r\n", b"\n")
        digest.update(name.encode() + hashlib.sha256(content).digest())
    return digest.hexdigest()
