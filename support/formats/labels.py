"""What the name of a variable, key or column says about its content."""

import re

_SETS = {
    "info": r"^[ai]$|(^|_)(info|active|unfrozen|non_?frozen)",
    "frozen": r"^f$|frozen",
    "ranking": r"^q(_?n)?$|ranking|reliabilit|sequence",
}
_SCORES = r"^z$|score|bhatta|llr|error|mean|capacit|reliabilit"
_OTHERS = {
    "lowest": _SCORES,
    "highest": _SCORES,
    "generator": "^g$|generator",
    "parity": "^h$|parity",
    "permutations": "perm|maps",
    "rows": r"(^|_)(index|indices|idx|rows?|pos(itions?)?)$|^(bit_?|sub_?)?channel$|^bit$",
}


def kind_of(label: str) -> str | None:
    """Whether a name promises an information set, a frozen set or a ranking.

    >>> kind_of("frozen_pos"), kind_of("Information set"), kind_of("x")
    ('frozen', 'info', None)
    """
    return next((kind for kind, pattern in _SETS.items() if _matches(pattern, label)), None)


def suits(label: str, kind: str) -> bool:
    """Whether this is a usual name for a list of that kind."""
    return _matches(_OTHERS[kind], label) if kind in _OTHERS else kind_of(label) == kind


def names_a_matrix(comment: str) -> bool:
    """Whether a comment reads like the name of a whole matrix.

    >>> [names_a_matrix(text) for text in ("Hx", "second matrix", "Hamming checks")]
    [True, True, False]
    """
    return bool(re.search(r"^[HG](_\w+|[xzXZ]|\d*)\b|(?i:^code\b|\bmatrix( \w+)?$)", comment))


def _matches(pattern: str, label: str) -> bool:
    return bool(re.search(pattern, re.sub(r"[\W_]+", "_", label.lower())))
