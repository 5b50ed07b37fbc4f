"""Spelling out the symbols that a stream's encoding lacks, as cp1252 in a Windows pipe does."""

import codecs
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import TextIOWrapper

SPELLED = {
    **{"π": "pi", "ε": "eps", "λ": "lambda", "Σ": "sum", "β": "beta", "σ": "sigma"},
    **{"≼": "<=", "≽": ">=", "≤": "<=", "≥": ">=", "↦": "->", "→": "->", "∈": "in"},
    **{"·": "*", "×": "x", "−": "-", "–": "-", "…": "...", "′": "'", "″": "''", "“": '"', "”": '"'},
}


@contextmanager
def symbols_spelled_out() -> Iterator[None]:
    """Make standard output and error spell our symbols, and escape any other that they lack."""
    codecs.register_error("polaraut", _spell)
    before = {it: it.errors for it in (sys.stdout, sys.stderr) if isinstance(it, TextIOWrapper)}
    for stream in before:
        stream.reconfigure(errors="polaraut")
    try:
        yield
    finally:
        for stream, errors in before.items():
            with suppress(OSError, ValueError):  # it flushes, and the reader may be gone
                stream.reconfigure(errors=errors)


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(SPELLED.get(symbol) or ascii(symbol)[1:-1] for symbol in lacking), error.end
