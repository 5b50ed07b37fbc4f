"""Text in the cells of a CSV file, which a spreadsheet must not run as a formula."""

import re

# Text that looks protected already is protected again, so that reading is never in doubt.
_FORMULA = r"'*\s*[=+\-@]"


def protected(text: str) -> str:
    """The text, with an apostrophe in front if it looks like a formula.

    >>> print(protected("-3 dB"), protected("'-3 dB"), protected("'t Hooft"))
    '-3 dB ''-3 dB 't Hooft
    """
    return f"'{text}" if re.match(_FORMULA, text) else text


def unprotected(cell: str) -> str:
    """The text from which ``protected`` makes this cell."""
    return cell.removeprefix("'") if re.match(_FORMULA, cell) else cell
