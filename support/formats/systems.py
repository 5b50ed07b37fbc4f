"""The matrices of Magma, SageMath and GAP, which stand with their field and perhaps their size."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .arrays import Entry, Members, Unread
from .syntax import Group, Item, split

_FIELD = r"(?:GF|FiniteField|GaloisField)"
_BINARY = rf"(?:{_FIELD}|Integers|IntegerModRing|Zmod)\(2\)"
_RING = re.compile(rf"{_BINARY}|ZZ|Integers\(\)")
_ONE = re.compile(rf"Z\(2\)(\^[01])?|One\({_BINARY}\)")
_MATRIX = re.compile(r"(np\.|numpy\.)?matrix|(Immutable)?Matrix")
_SPACE = re.compile(r"[KR]?MatrixSpace\(([^…]*)\)!?")

Evaluate = Callable[[list[Item]], Any]


@dataclass
class Systems:
    """Reads such matrices. Their field and size may be variables that were assigned before."""

    variables: dict[str, str] = field(default_factory=dict)

    def assign(self, name: str, source: list[Item]) -> bool:
        """Remember a variable, and tell whether it is a field or a space, and so holds no data."""
        self.variables[name] = text = self._spelled(source)
        return bool(re.fullmatch(rf"{_FIELD}\([^…]*\)|{_BINARY}", text) or _SPACE.fullmatch(text))

    def value(self, items: list[Item], evaluate: Evaluate) -> Any:
        """The matrix or the element of GF(2) that the items spell, or None if they spell none."""
        factors = split(items, "*")
        others = [factor for factor in factors if not _ONE.fullmatch(self._spelled(factor))]
        if len(others) < min(2, len(factors)) and all(others):  # GAP's […] * Z(2), and 0*Z(2)
            return evaluate(others[0]) if others else Entry("1", items[0].line)
        match items:
            case [Entry(name), Group("(", line, inner)] if _MATRIX.fullmatch(name):
                *given, entries = split([i for i in inner if i.text not in ("\n", "\\")], ",")
                if _is_literal(entries):
                    return _matrix(list(map(self._spelled, given)), evaluate(entries), line)
            case [Entry("LinearCode"), Group("(", line, inner)]:
                *head, rows = split([item for item in inner if item.text != "\n"], "|")
                given = [self._spelled(cell) for part in head for cell in split(part, ",")]
                value = evaluate([Group("[", line, rows)] if head or not rows else rows)
                if value and isinstance(value, list):
                    return Members([("generator", _matrix(given, value, line))])
            case [*head, Group() as last] if _is_literal([last]):
                if space := _SPACE.fullmatch(self._spelled(head)):
                    return _matrix(space[1].split(","), evaluate([last]), last.line)
        return None

    def _spelled(self, items: list[Item]) -> str:
        """A short expression as text without spaces, with each variable's value in its place."""
        if len(items) > 8:
            return "…"
        texts = (
            self.variables.get(item.text, item.text)
            if isinstance(item, Entry)
            else (f"({self._spelled(item.items)})" if item.text == "(" else "…")
            for item in items
        )
        return "".join(texts)[:80]


def with_angles(items: list[Item]) -> list[Item]:
    """The items, with the brackets of Magma's ``LinearCode<GF(2), 7 | …>`` as round ones."""
    grouped: list[Item] = []
    start = None
    for item in items:
        if item.text == "<" and grouped and grouped[-1].text == "LinearCode":
            start = len(grouped)
        if item.text == ">" and start is not None:
            grouped[start:] = [Group("(", grouped[start].line, grouped[start + 1 :], item.line)]
            start = None
        else:
            grouped.append(item)
    return grouped


def _is_literal(items: list[Item]) -> bool:
    """Whether the items open a bracket, or several, and go on with an element of a field."""
    if not items or not isinstance(first := items[0], Group):
        return False
    inner = [item for item in first.items[:9] if item.text != "\n"]
    return _is_literal(inner) or bool(inner and re.match(r"\d|Z$|<", inner[0].text))


def _matrix(given: list[str], value: Any, line: int) -> Any:
    """The rows in a list of rows, or in one of all entries, checked against the field and size."""

    def refused(cause: str) -> list[Unread]:
        return [Unread(cause, line)]

    given = given[1:] if given and _RING.fullmatch(given[0]) else given
    if not isinstance(value, list) or any(isinstance(item, Unread) for item in value):
        return value
    if unknown := [text for text in given if not re.fullmatch("[1-9][0-9]{0,8}", text)]:
        return refused(f"{unknown[0]!r} is neither GF(2) nor a size: give a binary matrix")
    sizes, stated = list(map(int, given)), f"are given for a size of {' × '.join(given)}"
    if value and all(isinstance(row, list) for row in value):
        height, width = len(value), len(value[0])
        fits = sizes in ([], [height], [width], [height, width])
        return value if fits else refused(f"{height} rows of {width} entries {stated}")
    if not sizes:
        return value
    if len(sizes) == 1:
        return refused("one size counts the rows in SageMath and the columns in Magma: give both")
    if len(sizes) > 2 or sizes[0] * sizes[1] != len(value):
        return refused(f"{len(value)} entries {stated}")
    return [value[start : start + sizes[1]] for start in range(0, len(value), sizes[1])]
