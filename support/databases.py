"""Reaching an SQLite file safely on any machine.

Closing a file drops all of a process's POSIX locks on it, also those that SQLite holds through
another descriptor. So whatever may be a database is opened by SQLite alone, which knows that.
"""

import os
import re
import sqlite3
import subprocess
from contextlib import closing, suppress
from pathlib import Path, PurePath
from urllib.parse import quote

_HEADER = b"SQLite format 3\0"
_SMALLEST = 512
_MOUNTS = Path("/proc/self/mounts")
_MOUNT_COMMAND = ["/sbin/mount"]
_MOUNT_SECONDS = 5
_NETWORKED = {
    *("nfs", "nfs4", "cifs", "smb3", "smbfs", "afpfs", "webdav", "afs", "9p", "ceph"),
    *("lustre", "gpfs", "beegfs", "panfs", "fuse.sshfs", "fuse.glusterfs"),
}


def database_uri(path: PurePath, query: str) -> str:
    r"""SQLite's name for an absolute path. It allows no host, so a UNC path goes after the slashes.

    >>> from pathlib import PureWindowsPath
    >>> database_uri(PureWindowsPath(r"\\lab\share\a #1.db"), "mode=rw")
    'file:////lab/share/a%20%231.db?mode=rw'
    >>> database_uri(PureWindowsPath(r"C:\a.db"), "mode=rw")
    'file:///C:/a.db?mode=rw'
    """
    text = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file://{'' if text.startswith('/') else '/'}{text}?{query}"


def is_database(path: Path) -> bool:
    """Whether a file is an SQLite database, be it a damaged one."""
    if not path.is_file():
        return False
    if path.stat().st_size >= _SMALLEST:  # SQLite takes some shorter files for empty databases
        uri = database_uri(path.absolute(), "mode=ro&immutable=1")
        with suppress(sqlite3.Error), closing(sqlite3.connect(uri, uri=True)) as db:
            return bool(db.execute("PRAGMA schema_version").fetchone())
    with path.open("rb") as file:  # SQLite cannot use it, so there is no lock to lose
        return file.read(len(_HEADER)) == _HEADER


def network_file_system(path: Path) -> str | None:
    """The kind of network file system that a path is on, as far as the system tells."""
    place = Path(os.path.realpath(path))
    if place.drive.startswith("\\\\"):
        return "a network share"
    kinds = {}
    with suppress(OSError, subprocess.SubprocessError):
        kinds = _mounts_of_linux() if _MOUNTS.exists() else _mounts_of_macos()
    kind = next((kinds[folder] for folder in place.parents if folder in kinds), None)
    return kind if kind in _NETWORKED else None


def _mounts_of_linux() -> dict[Path, str]:
    """The kind of file system at each mount point. The table writes a space in octal."""
    kinds = {}
    for line in _MOUNTS.read_text(errors="surrogateescape").splitlines():
        _, folder, kind, *_ = line.split(" ")
        kinds[Path(re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), folder))] = kind
    return kinds


def _mounts_of_macos() -> dict[Path, str]:
    """The same from lines like ``//lab/share on /Volumes/share (smbfs, nodev)``, as BSD has too."""
    listing = subprocess.run(_MOUNT_COMMAND, capture_output=True, timeout=_MOUNT_SECONDS).stdout
    lines = re.findall(r"^.*? on (/.*) \((\w+)[^()]*\)$", os.fsdecode(listing), re.MULTILINE)
    return {Path(folder): kind for folder, kind in lines}
