"""Text as tokens within brackets, without its comments. Each language marks those in its way."""

import re
from typing import NamedTuple

from .. import CELL_ERROR, InputError
from .arrays import Entry, number
from .limits import MAX_DEPTH, MAX_ENTRIES, past_limit


class Language(NamedTuple):
    """What must be known of a language to read its arrays."""

    comments: str
    matrices: bool
    """Whether spaces and line breaks separate entries and rows, and ' transposes."""
    joins: bool = False
    """Whether [[1 2] 3] is one list."""


_BLOCK = r"/\*(?s:.*?)(?:\*/|\Z)"
_HASH = rf"(?!{CELL_ERROR})#(?! *endif\b| *include *[<\"]).*"
ANY = Language(rf"{_BLOCK}|{_HASH}|//.*|%(?![\])]).*|^```.*", True)
_LANGUAGES = {
    "m": Language(
        r"^ *[%#]\{ *$(?s:.*?)(?:^ *[%#]\} *$|\Z)|[%#].*|(?<=\.\.\.).+", True, joins=True
    ),
    "py r sage toml yaml yml": Language(r"(\"{3}|'{3})(?s:.*?)(?:\2|\Z)|#.*", False),
    "jl": Language(r"#=(?s:.*?)(?:=#|\Z)|#.*", True),
    "c cc cpp cs cu cxx go h hh hpp hxx java js json rs ts": Language(
        rf"{_BLOCK}|{_HASH}|//.*|^```.*", False
    ),
}
_JOINT = "\x1e"  # marks a line that goes on in the next; to str.split it is a space
_CONTINUED = re.compile(r"(?<=\S)[ \t]*+(\.\.\.|\\)[ \t]*+(?=\n\s*+\S)")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Group(NamedTuple):
    """The tokens and groups within one pair of brackets."""

    text: str
    """The opening bracket."""
    line: int
    items: list["Item"]
    last_line: int = 0


Item = Entry | Group


def language_of(extension: str) -> Language:
    """The language of the files with this extension, or one that has every mark for comments."""
    return next((found for key, found in _LANGUAGES.items() if extension in key.split()), ANY)


def without_comments(text: str, language: Language, path: str) -> str:
    """The text with every line in its place. C's ``#define N 8`` becomes ``N = 8``."""

    def blank(found: re.Match[str]) -> str:
        if not (comment := found[1]):
            return found[0]
        if found.end() == len(text) and comment.startswith("/*") and not comment.endswith("*/"):
            raise _cut_short(path, text.count("\n", 0, found.start()) + 1)
        return " " + f"{_JOINT}\n" * comment.count("\n")

    text = re.sub(r"(?m)^ *# *define +(\w+)[ \t]+(?=[-\d{(\\])", r"\1 = ", text)
    text = re.sub(rf"(?m)({language.comments})|{_strings(language)}", blank, text)
    return _CONTINUED.sub(_JOINT, text) if "..." in text or "\\" in text else text


def parse(text: str, language: Language, path: str) -> list[Item]:
    """The tokens and groups at the top level. Line breaks are tokens too.

    >>> [item.text for item in parse("q[2] = {1, -2};", ANY, "f")]
    ['q', '[', '=', '{', ';']
    """
    word = r"(?:(?<![\w)\]}'])[+-](?=\.?\d))?(?:[\w.]|::|(?<=\de)[+-])++"
    signs = rf"[-+*/|&=!<>~:]?=|<-|{_JOINT}?\n|\S"
    stack, line = [Group("", 1, [])], 1
    for count, found in enumerate(re.finditer(f"(?i){word}|{_strings(language)}|{signs}", text)):
        token = found[0]
        if len(stack) > MAX_DEPTH or count > 2 * MAX_ENTRIES:
            raise past_limit(path)
        if token in _CLOSERS:
            stack.append(Group(token, line, []))
        elif token == _CLOSERS.get(stack[-1].text):
            closed = stack.pop()._replace(last_line=line)
            stack[-1].items.append(closed)
        elif token in ("]", "}"):
            raise InputError(f"{path}, line {line}: nothing opens this {token}: correct it")
        elif token[0] != _JOINT:
            stack[-1].items.append(Entry(token, line))
        line += token[-1] == "\n"
    while (opened := stack.pop()).text:
        if opened.text != "(" or starts_with_number(opened.items):
            raise _cut_short(path, text.rstrip().count("\n") + 1)
        stack[-1].items.extend([Entry("(", opened.line), *opened.items])  # a slip in prose
    return opened.items


def starts_with_number(items: list[Item]) -> bool:
    """Whether the first thing after any line breaks is a number."""
    first = next((item.text for item in items if item.text != "\n"), "")
    return first[:1].isdigit() or number(first) is not None


def split(items: list[Item], *separators: str) -> list[list[Item]]:
    """The runs of items between the separators."""
    runs: list[list[Item]] = [[]]
    for item in items:
        if item.text in separators:
            runs.append([])
        else:
            runs[-1].append(item)
    return runs


def _strings(language: Language) -> str:
    quoted = r"(?<!\\){0}(?:[^{0}\\\n]|\\.)*+{0}"
    single = r"(?<![\w)\]}.'])'[^'\n]*+'" if language.matrices else quoted.format("'")
    return quoted.format('"') + "|" + single


def _cut_short(path: str, line: int) -> InputError:
    return InputError(f"{path}, line {line}: a bracket or comment never closes; is it cut short?")
