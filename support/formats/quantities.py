"""What the name of a column says about a curve: which axis it is, or which error rate."""

import re
import unicodedata
from functools import lru_cache

CHANNEL_AXES = ("ebn0_db", "esn0_db", "bsc", "bec")
PLACES = (*CHANNEL_AXES, "snr", "x")
"""The horizontal quantities. An ``snr`` may be Eb/N0 or Es/N0, and ``x`` says nothing."""
RATES = ("bler", "ber", "y")

_RATE = "error ?(rate|ratio|probability)s?"
_NAMES = {
    "ebn0_db": "e ?b ?(over )?n ?[0o]( ?d ?b)?",
    "esn0_db": "e ?s ?(over )?n ?[0o]( ?d ?b)?",
    "bsc": "bsc|crossover( probability)?",
    "bec": "bec|erasure probability",
    "snr": "snr( ?d ?b)?",
    "x": "^x$",
    "bler": f"(b ?l|f|w) ?e ?r|(block|frame|(code ?)?word|packet) ?{_RATE}",
    "ber": f"b ?e ?r|^p ?(?-i:b)$|bit ?{_RATE}",
    "y": "^y$",
}
_PATTERNS = {key: re.compile(f"(?i)(?<![a-z])({name})(?![a-z])") for key, name in _NAMES.items()}
_UNITS = re.compile(r"(?i)[(\[/]? ?(\bin )?(\b(d ?b|per ?cent|pct)\b|(?<!\d)%) ?[)\]]?|\bin$")


def quantities_in(text: str) -> set[str]:
    """The quantities that a text mentions."""
    words = _words(text)
    return {key for key, pattern in _PATTERNS.items() if pattern.search(words)}


@lru_cache(maxsize=1024)
def quantity_of(name: str) -> str | None:
    """The quantity in a column of this name, if the name leaves no doubt.

    >>> [quantity_of(name) for name in ("$E_b/N_0$ [dB]", "ferSCL", "BER / FER", "frames")]
    ['ebn0_db', 'bler', None, None]
    """
    found = quantities_in(name)
    if len(found) > 1:  # SNR (Eb/N0), or FER on the BSC
        found -= {"snr", "bsc", "bec"}
    return found.pop() if len(found) == 1 and "linear" not in name.lower() else None


def qualifier(name: str) -> str:
    """What a name says besides its quantity and its unit.

    >>> qualifier("FER_SCL8 (%)"), qualifier("Eb/N0 in dB")
    ('SCL8', '')
    """
    rest = name.replace("_", " ")
    if key := quantity_of(name):
        rest = _PATTERNS[key].sub("", rest if _PATTERNS[key].search(rest) else _words(name))
    rest = " ".join(_UNITS.sub("", rest).split()).strip(",:- ")
    return rest[1:-1] if re.fullmatch(r"[(\[][^()\[\]]*[)\]]", rest) else rest


def is_per_cent(name: str) -> bool:
    """Whether a name gives per cent as the unit."""
    return bool(re.search(r"(?i)(?<![\d ]) *%|([a-z_]\d+|=\d+ ) *%$|per[ _]?cent|pct\b", name))


def _words(text: str) -> str:
    """The words without signs or TeX's commands, with a space where a capital starts another."""
    text = re.sub(r"\\[A-Za-z]+", "", unicodedata.normalize("NFKC", text[:300]))
    return re.sub(r"[\W_]+|(?<=[a-z])(?=[A-Z])", " ", text).strip()
