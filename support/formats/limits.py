"""How large a file may be, and the count of what it has used of that."""

import io
import zipfile
from dataclasses import dataclass

from .. import InputError

MAX_BYTES = 1 << 25
"""Room for a ranking of the greatest length in NumPy's default format, 25 bytes a row."""
MAX_ROWS = 1 << 20
MAX_ENTRIES = 3 * MAX_ROWS
MAX_DEPTH = 32


def past_limit(path: str) -> InputError:
    """The error for a file that is larger or deeper than any that holds a code."""
    return InputError(
        f"{path} is past the limit of {MAX_ROWS:,} rows, {MAX_ENTRIES:,} entries or "
        f"{MAX_BYTES >> 20} MiB unpacked, or is nested too deeply: save the list on its own"
    )


@dataclass
class Room:
    """What is left of a file's limits. Each reader claims its room before it allocates."""

    path: str
    entries: int = MAX_ENTRIES
    size: int = MAX_BYTES
    cells: int = MAX_ENTRIES
    """For sparse matrices with their zeros. They count apart, so as not to crowd out a list."""
    for_matrix: bool = False
    """Whether a matrix is sought. Otherwise a sparse one is not spread out."""

    def claim(self, entries: int = 0, size: int = 0) -> None:
        """Count so many entries and unpacked bytes against the limits."""
        self.entries, self.size = self.entries - entries, self.size - size
        if min(self.entries, self.size, entries, size) < 0:
            raise past_limit(self.path)

    def archive(self, data: bytes) -> zipfile.ZipFile:
        """An open ZIP archive. Python unpacks no more than the sizes that are claimed here."""
        archive = zipfile.ZipFile(io.BytesIO(data))
        for member in archive.infolist():
            self.claim(size=member.file_size)
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(f"{self.path} is packed in an unusual way: unpack it first")
        return archive
