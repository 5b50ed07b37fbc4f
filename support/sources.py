"""Which source files a module uses within its folder, and a digest of those alone."""

import re
import secrets
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from .digests import digest

# Parsing whole files would slow every start. These also match in comments and strings, which can
# only make a module seem to use more than it does.
_IMPORT = re.compile(r"import\b[ \t]*(?:\((?:#.*|[^)])*|[^;\n]*)")
_FROM_DOTS = re.compile(r"from[. \t]+import[ \t(]*(.*)", re.DOTALL)
_WORD = re.compile(r"\w+")


def module_digest(file: Path) -> str:
    """A digest of a module and of all that it imports from its own folder, directly or not.

    A sub-folder counts as a whole. If one of these files has changed since the folder was first
    read, nothing tells which version Python imported, so the digest is one that never comes again.
    """
    used = _sources_used(file)
    if not used or any(source.has_changed() for source in used):
        return secrets.token_hex()
    return digest("".join(sorted(source.digest for source in used)))


class _Source:
    """A source file as it was when it was read."""

    def __init__(self, file: Path, folder: Path) -> None:
        self._file, self._stamp = file, _stamp(file)
        self.text = file.read_text("utf-8", "backslashreplace")
        self.digest = digest(f"{file.relative_to(folder).as_posix()}\n{self.text}")

    def has_changed(self) -> bool:
        return _stamp(self._file) != self._stamp


def _stamp(file: Path) -> tuple[int, int] | None:
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


@cache
def _parts(folder: Path) -> dict[str, list[_Source]]:
    """The sources of each module and sub-folder in a folder, by the name that imports it."""
    parts = defaultdict(list)
    for file in filter(Path.is_file, folder.rglob("*.py")):
        parts[file.relative_to(folder).parts[0].removesuffix(".py")].append(_Source(file, folder))
    return dict(parts)


@cache
def _sources_used(file: Path) -> list[_Source]:
    parts, names = _parts(file.parent), [file.stem]
    for name in names:  # which grows
        names += _parts_imported(name, file.parent).difference(names)
    return [source for name in names for source in parts.get(name, [])]


@cache
def _parts_imported(part: str, folder: Path) -> set[str]:
    """The parts of a folder that the import statements in one of them mention."""
    parts, mentioned = _parts(folder), set()
    for source in parts.get(part, []):
        for statement in _import_statements(source.text):
            words = set(_WORD.findall(statement))
            from_dots = _FROM_DOTS.search(statement)
            taken = from_dots[1].replace(",", " ").split() if from_dots else []
            if folder.name in words or any(name not in parts for name in taken):
                return set(parts)  # the folder's own __init__ may hand on anything in it
            mentioned |= words
    return mentioned & parts.keys()


def _import_statements(text: str) -> Iterator[str]:
    text = text.replace("\\\n", " ")
    for found in _IMPORT.finditer(text):
        yield text[text.rfind("\n", 0, found.start()) + 1 : found.end()]
