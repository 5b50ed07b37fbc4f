"""A MkDocs hook that lays the sources out as they install, for the API reference to read."""

import re
import shutil
from importlib import import_module
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
EXAMPLE = re.compile(r'^( +)>>> .*?(?=\n *(\n|"""))', re.MULTILINE | re.DOTALL)


def on_startup(**_: Any) -> None:
    """Copy each package under ``build/api/polaraut``, with its lazy names as plain imports."""
    namespace = ROOT / "build" / "api" / "polaraut"
    shutil.rmtree(namespace, ignore_errors=True)
    for layer in ("algebra", "decoding", "proofs", "views"):
        copy = shutil.copytree(ROOT / layer, namespace / layer)
        package, stub = import_module(f"polaraut.{layer}"), Path(copy, "__init__.pyi")
        summary = (package.__doc__ or "").splitlines()[0]
        source = f'"""{summary}"""\n{stub.read_text()}\n__all__ = {list(package.__all__)}\n'
        stub.with_suffix(".py").write_text(source, "utf-8")
        stub.unlink()
    (namespace / "__init__.py").touch()
    for module in namespace.rglob("*.py"):  # Markdown would take >>> for a quotation
        fenced = EXAMPLE.sub(r"\1```pycon\n\g<0>\n\1```", module.read_text("utf-8"))
        module.write_text(fenced, "utf-8")
