"""Spelling out the symbols that a stream's encoding lacks, as cp1252 in a Windows pipe does."""

import codecs
import sys
from io import TextIOWrapper

SPELLED = {
    **{"π": "pi", "ε": "eps", "λ": "lambda", "Σ": "sum", "β": "beta", "σ": "sigma"},
    **{"≼": "<=", "≽": ">=", "≤": "<=", "≥": ">=", "↦": "->", "→": "->", "∈": "in"},
    **{"·": "*", "×": "x", "−": "-", "–": "-", "…": "...", "′": "'", "″": "''", "“": '"', "”": '"'},
}


def spell_out_symbols() -> None:
    """Make standard output and error spell our symbols, and escape any other that they lack."""
    codecs.register_error("polaraut", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(errors="polaraut")


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(SPELLED.get(symbol) or ascii(symbol)[1:-1] for symbol in lacking), error.end
