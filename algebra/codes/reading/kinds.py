"""The kinds of file that hold a code."""

from typing import Literal

Kind = Literal["info", "frozen", "ranking", "lowest", "highest", "generator", "parity"]
FORMS: dict[Kind, str] = {
    "info": "PATH",
    "frozen": "PATH",
    "ranking": "PATH,K",
    "lowest": "PATH,K",
    "highest": "PATH,K",
    "generator": "PATH",
    "parity": "PATH",
}
"""For each kind of file, what follows it in the name of a code."""
