"""Lists of numbers in text, as people, spreadsheets, NumPy, MATLAB and AFF3CT write them."""

import re
import unicodedata
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from ...support import InputError
from .columns import (
    FLAGS,
    MAX_ENTRIES,
    MAX_ROWS,
    NUMBER,
    Column,
    kind_of,
    table_contents,
    too_many_entries,
)

# The first line of the text files that this package writes.
_OWN_HEADER = re.compile(r"^[#%] polaraut (info|frozen|ranking): (.*)", re.MULTILINE)
_COMMENT = re.compile(r"(#(?![A-Z/0]{3,5}[!?]|N/A)|%|//).*")  # but not a spreadsheet's #REF!
# What printing an array or a matrix adds to its numbers.
_DRESSING = re.compile(
    r"\b(np\.|numpy\.|torch\.)?(array|tensor|u?int\d+|float\d+)(?=\()"
    r"|\b(dtype=[\w.]+|shape=\([\d, ]{0,30}\))"
    r"|^ *(Columns? \d+( (through|to|and) \d+)?:?|\d+[×x]\d+ \w+ (array|row vector)) *$",
    re.MULTILINE,
)
# R starts each printed line with the position of its first value.
_R_POSITION = re.compile(r"^ *\[\d+\](?= +[\dTF])", re.MULTILINE)
_CONTINUATION = re.compile(r"(\.\.\.|\\) *$", re.MULTILINE)
_GROUPED = re.compile(r'"(\d{1,3}),(\d{3})"')
_WORDY_LINE = re.compile(r"\n(?!true|false|np\.|columns? )[a-z]", re.IGNORECASE)
_MAX_WORDY_LINES = 1000
_THOUSANDS = re.compile(r"\d{1,3}[, ]\d{3}")
_GAP = re.compile(r"(?<!\d)(\d++) *+(?:[,;] *+){2,}+\d")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_SEPARATORS = str.maketrans(dict.fromkeys(",;|[](){}\"'“”‘’", " "))
_ASSIGNMENT = re.compile(r"""[\s"'{]*([^\W\d][^=:,;"']{0,80})["']? ?[=:](.*)""")


class _Line(NamedTuple):
    number: int
    text: str
    words: list[str]

    def error(self, path: str, cause: str) -> InputError:
        return InputError(f"{path}, line {self.number}: {cause}")


def read_plain(text: str, path: str) -> list[Column]:
    """The lists in a text file. Titles may stand above the numbers, but not among them.

    >>> [(c.label, c.entries) for c in read_plain("N = 8\\nfrozen = [0 1 ...\\n 2 4];", "f.m")]
    [('N', ['8']), ('frozen', ['0', '1', '2', '4'])]
    """
    lines = _lines(text, path)
    if columns := _aff3ct(lines, path):
        return columns
    facts, label = _own_header(text, path)
    columns: list[Column] = []
    header: _Line | None = None
    body: list[_Line] = []
    for line in lines:
        if _is_value(line.words[0]) and (body or not _is_title(line)):
            body.append(line)
        elif assignment := _assignment(line):
            columns += _lists(body, header, label, path) if body else []
            name, values = assignment
            header, label, body = None, name, [values] if values.words else []
            if len(values.words) == 1 and "[" not in values.text and not kind_of(name):
                columns.append(Column(path, name, values.words, [line.number], scalar=True))
                label, body = "", []
        elif not body and _is_title(line):
            header = line
        else:
            body.append(line)
    if body or not any(not column.scalar for column in columns):
        columns += _lists(body, header, label, path)
    if not any(column.entries for column in columns) and not facts and "[" not in text:
        raise InputError(f"{path} holds no numbers: list the rows, or write [] for none")
    return facts + columns


def _lines(text: str, path: str) -> list[_Line]:
    """The lines that have something to say, without comments and split into words."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.replace("…", "..")).translate(_INVISIBLE)
    text = _COMMENT.sub("", text)
    text = re.sub(r"\A([,;\t])0\n", r"\1index\n", text)  # pandas calls a nameless column 0
    if _R_POSITION.match(text.lstrip("\n")):
        text = _R_POSITION.sub("", text)
    text = text.replace("np.True_", "true").replace("np.False_", "false")
    bare = text.translate(_SEPARATORS)
    if max(text.count("\n"), len(bare.split(maxsplit=MAX_ENTRIES))) > MAX_ENTRIES:
        raise too_many_entries(path)
    if sum(map(bool, text.split("\n"))) > MAX_ROWS + _MAX_WORDY_LINES:
        raise too_many_entries(path)
    if text.rstrip().endswith("...") or text.count("[") + text.count("{") > (
        text.count("]") + text.count("}")
    ):
        last = text.rstrip().count("\n") + 1
        raise InputError(f"{path}, line {last}: the list is cut short, as it never closes")
    if len(_WORDY_LINE.split(text, _MAX_WORDY_LINES + 1)) > _MAX_WORDY_LINES + 1:
        raise InputError(
            f"{path} has over {_MAX_WORDY_LINES} lines of words: is it the right file?"
        )
    if any(sign in text for sign in ("(", "Column", "array", "vector")):
        text = _DRESSING.sub("", text)
    text = _GROUPED.sub(r"\1\2", _CONTINUATION.sub("", text))
    if "," in text and _has_decimal_commas(text):
        text = re.sub(r"(?<=\d),0+\b", "", text)
    pairs = zip(text.split("\n"), text.translate(_SEPARATORS).split("\n"), strict=True)
    lines = [
        _Line(number, whole, words)
        for number, (whole, spaced) in enumerate(pairs, 1)
        if (words := spaced.split())
    ]
    for line in lines if ".." in text else []:
        if "..." in line.words or ".." in line.words:
            raise line.error(path, "the list was cut short in printing: save the array instead")
    return lines


def _has_decimal_commas(text: str) -> bool:
    """Whether commas that only zeros follow are decimal marks, as in 31,0;57,0."""
    if not re.search(r"\d,0+[;\t\n]", text) or re.search(r",(?!0+\b)\d|,0+,", text):
        return False
    if len(wholes := re.findall(r"(?<!\d)(\d+),0+\b", text)) < 2:
        return False
    # Lines "0,0", "1,0", "2,0", … could also be rows and their flags.
    return ";" in text or "\t" in text or wholes != [str(row) for row in range(len(wholes))]


def _is_value(word: str) -> bool:
    return word.isdecimal() or bool(NUMBER.fullmatch(word)) or word.lower() in FLAGS


def _is_title(line: _Line) -> bool:
    """Whether a line is prose, as opposed to numbers with a slip among them."""
    others = [word for word in line.words if not _is_value(word)]
    if {"nan", "inf", "-inf", "na", "null", "none"} & {word.lower() for word in others}:
        return False
    if others and not any(character.isalnum() for character in line.text):
        return True  # a rule, such as -----
    worded = any(re.search(r"[^\W\d_]{2}|^[^\W\d]$", word) for word in others)
    numbers = len(line.words) - len(others)
    # "Table 1" and "Polar code 128 64" pass, but not "7 ten", "about 7;10" or "#REF!".
    allowed = len(others) - 1 if _is_value(line.words[0]) else len(others)
    return worded and numbers <= allowed and not line.words[0].startswith("#")


def _assignment(line: _Line) -> tuple[str, _Line] | None:
    """The name and the values in ``frozen = [0 1``, ``N: 8`` or ``frozen,0,1``."""
    first, *rest = line.words
    if match := _ASSIGNMENT.match(line.text):
        name, text = match[1].strip(), match[2]
        words = text.translate(_SEPARATORS).split()
        if all(map(_is_value, words)) or (words and _is_value(words[0]) and "[" in text):
            return name, _Line(line.number, text, words)
    elif rest and (kind_of(first) or first in ("N", "K")) and all(map(_is_value, rest)):
        return first, _Line(line.number, line.text, rest)
    return None


def _lists(body: list[_Line], header: _Line | None, label: str, path: str) -> list[Column]:
    """The columns of a table, or else the one list that runs through the lines."""
    names = _names(header) if header else []
    widths = Counter(len(line.words) for line in body)
    width, usual = widths.most_common(1)[0] if body else (0, 0)
    steady = len(body) > 2 and 2 * usual > len(body)
    telling = any(kind_of(name) or name.lower() == "rank" for name in names)
    if len(names) > 1 and telling and all(name.isidentifier() for name in names[1:]):
        return _table(body, names, path)
    if width > 1 and len(names) == width and len(body) > 1:
        return _table(body, names, path)
    if width == 2 and steady:
        return _table(body, ["", label], path)
    column = Column(path, names[0] if len(names) == 1 and " " not in names[0] else label)
    for line in body:
        if len(line.words) > 1 and (gap := _GAP.search(line.text)):
            raise line.error(path, f"the cell after {gap[1]} is empty: fill it or remove it")
        if width == 1 and steady and _THOUSANDS.fullmatch(line.text):
            raise line.error(path, f"{line.text} may be one row or two: drop the separator")
        column.extend(line.words, line.number)
    if len(column.entries) == 1 and re.fullmatch("[01]{8,}|0[01]{3}", digits := column.entries[0]):
        if len(digits) > MAX_ENTRIES:
            raise too_many_entries(path)
        return [Column(path, column.label, list(digits), column.lines * len(digits))]
    return [column]


def _table(body: list[_Line], names: list[str], path: str) -> list[Column]:
    for line in body:
        if len(line.words) < len(names):
            raise line.error(path, "a cell is empty, or the line is cut short: complete it")
        if len(line.words) > len(names):
            raise line.error(
                path,
                f"{len(line.words)} values stand in a table of {len(names)} columns: remove any "
                "remarks and thousands separators",
            )
    numbers = [line.number for line in body]
    return table_contents(
        [
            Column(path, name, [line.words[k] for line in body], numbers)
            for k, name in enumerate(names)
        ]
    )


def _names(header: _Line) -> list[str]:
    """The cells of a header line. Only the first may be empty, as above pandas' line numbers."""
    cells = re.split("[,;\t|]", header.text.strip(" "))
    if len(cells) == 1:
        # "index frozen" and "rank index" name two columns, but "frozen rows" is a title.
        paired = len(header.words) == 2 and header.words[0].lower() in ("rank", "index", "row")
        return header.words if len(header.words) == 1 or paired else []
    names = [cell.strip(" \"'") for cell in cells]
    return names[:1] + [name for name in names[1:] if name]


def _own_header(text: str, path: str) -> tuple[list[Column], str]:
    """The facts and the label in a line such as ``# polaraut frozen: N=8 K=4``."""
    if not (match := _OWN_HEADER.search(text)):
        return [], ""
    line = text.count("\n", 0, match.start()) + 1
    pairs = re.findall(r"\b(\w+)=(\w+)", match[2])
    return [Column(path, key, [value], [line], scalar=True) for key, value in pairs], match[1]


def _aff3ct(lines: list[_Line], path: str) -> list[Column]:
    """N and the ranking, if the lines are N, a channel, its noise, and then the rows."""
    for top, (size, channel) in enumerate(pairwise(lines[:12])):
        if not _is_value(size.words[0]):
            continue
        if len(size.words) > 1 or channel.words[0].lower() not in ("awgn", "bec", "bsc"):
            break
        ranking = Column(path, "ranking")
        for line in lines[top + 3 :]:
            ranking.extend(line.words, line.number)
        if not ranking.entries:
            raise lines[-1].error(
                path, "the file is cut short: it needs N, the channel, σ or *, and the rows"
            )
        return [Column(path, "N", size.words, [size.number], scalar=True), ranking]
    return []
