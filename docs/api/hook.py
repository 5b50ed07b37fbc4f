"""A MkDocs hook that prepares the copy of the sources in ``build/tree`` for the API reference."""

import re
from importlib import import_module
from pathlib import Path
from typing import Any

TREE = Path(__file__).parents[2] / "build" / "tree" / "polaraut"
EXAMPLE = re.compile(r'^( +)>>> .*?(?=\n *(\n|"""))', re.MULTILINE | re.DOTALL)
SECTION = re.compile(r"^( +)(Parameters|Examples)\n +-+\n((?:.+\n)+)", re.MULTILINE)


def on_startup(**_: Any) -> None:
    """Spell out each package's ``__all__``, and make the docstrings fit for Markdown."""
    for layer in ("algebra", "decoding", "proofs", "views"):
        names, init = import_module(f"polaraut.{layer}").__all__, TREE / layer / "__init__.py"
        init.write_text(f"{init.read_text('utf-8')}\n__all__ = {names}\n", "utf-8")
    for module in TREE.rglob("*.py"):  # Markdown would take >>> for a quotation
        fenced = EXAMPLE.sub(r"\1```pycon\n\g<0>\n\1```", module.read_text("utf-8"))
        module.write_text(SECTION.sub(_as_markdown, fenced), "utf-8")


def _as_markdown(section: re.Match[str]) -> str:
    """A section in NumPy's style, with one parameter to a line, as a title and a list."""
    indent, title, lines = section.groups()
    if title == "Parameters":
        lines = re.sub(rf"^{indent}(\w[\w, ]*) : ", rf"{indent}- `\1`: ", lines, flags=re.MULTILINE)
    return f"{indent}**{title}**\n\n{lines}"
