"""A user's text in LaTeX that pdflatex prints with no package."""

import re
import unicodedata

from ...support import shorten, warn

_LATEX_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "#$%&_{}"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
        # The default fonts have curly quotes in the places of these two.
        '"': r"\texttt{\char34}",
        "`": r"\`{}",
        "\t": " ",
        "\n": " ",
        "\r": " ",
    }
)
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_LETTERS = {"ß": "ss", "ø": "o", "Ø": "O", "æ": "ae", "Æ": "AE", "ł": "l", "Ł": "L", "ı": "i"}
_GREEK = {letter: unicodedata.name(letter).split()[-1].lower() for letter in "αβγδζηθικμνξπρστυχψω"}
_GREEK |= {"ε": "varepsilon", "λ": "lambda", "φ": "varphi", "Λ": "Lambda", "Φ": "Phi"}
_GREEK |= {letter: _GREEK[letter.lower()].title() for letter in "ΓΔΘΞΠΣΨΩ"}
_SIGNS = {"·": "cdot", "×": "times", "±": "pm", "≤": "le", "≥": "ge", "≠": "ne", "≈": "approx"}
_SIGNS |= {"→": "rightarrow", "∞": "infty", "⊕": "oplus", "µ": "mu"}  # pgfplots redefines \to
_OUTSIDE_ASCII = (
    {letter: rf"\{command}{{}}" for letter, command in _LETTERS.items()}
    | {symbol: rf"$\{command}$" for symbol, command in (_GREEK | _SIGNS).items()}
    | {"–": "--", "—": "---", "−": "$-$", "…": r"\dots{}", "\xa0": "~"}
    | {"’": "'", "‘": r"\textquoteleft{}", "“": r"\textquotedblleft{}", "”": "''"}
    | {digit: f"$^{value}$" for value, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | {digit: f"$_{value}$" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")}
)
# Between two characters that TeX would set as one: dashes, quotes, commas and spaces.
_LIGATURE = r"(?<=[-–—])(?=[-–—])|(?<=['’”])(?=['’”])|(?<=,)(?=,)|(?<= )(?= )"


def latex_text(text: str) -> str:
    r"""Text that LaTeX prints as it stands. What its fonts lack shows as a number, with a warning.

    >>> print(latex_text("Arıkan_β, Müller"))
    Ar\i{}kan\_$\beta$, M\"{u}ller
    >>> print(latex_text("--rare"))
    -{}-rare
    """
    escaped = unicodedata.normalize("NFC", text).translate(_LATEX_ESCAPES)

    def spell(found: re.Match[str]) -> str:
        if known := _OUTSIDE_ASCII.get(symbol := found[0]):
            return known
        letter, *marks = unicodedata.normalize("NFD", symbol)
        if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
            return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
        warn(f"pdflatex cannot print all of {shorten(text)}: choose a label that it can")
        return f"(U+{ord(symbol):04X})"

    return re.sub(r"[^ -~]", spell, re.sub(_LIGATURE, "{}", escaped))
