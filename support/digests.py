"""One spelling for plain values, and their hash."""

import hashlib
import json
from typing import Any

Description = dict[str, Any]
"""Plain values that hold all that decides how an object behaves."""


def canonical(description: Any) -> str:
    """A description as JSON, spelled one way whatever the order of its keys."""
    return json.dumps(description, sort_keys=True, separators=(",", ":"), allow_nan=False)


def digest(data: str | bytes) -> str:
    """The SHA-256 of some text or bytes, in hexadecimal."""
    return hashlib.sha256(data.encode() if isinstance(data, str) else data).hexdigest()
