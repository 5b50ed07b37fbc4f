"""Results on disk, in SQLite.

A row holds frames 0 to F − 1 of one task. Two rows with one key are therefore prefixes of the same
frames, and keeping the longer one is all that saving, merging and sharing a file have to do.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, Self

from ...support import SQLITE_HEADER, InputError, PathLike, first_bytes
from .points import Point, Results

FORMAT_VERSION = 1
APPLICATION_ID = int.from_bytes(b"PAUT")
_LOCK_SECONDS = 60

_SCHEMA = """
CREATE TABLE points (
    key TEXT PRIMARY KEY,
    code TEXT NOT NULL,
    decoder TEXT NOT NULL,
    rule TEXT NOT NULL,
    ensemble TEXT,
    axis TEXT NOT NULL,
    value REAL NOT NULL,
    seed TEXT NOT NULL,
    length INTEGER NOT NULL,
    row_mask TEXT NOT NULL,
    payload_bits INTEGER NOT NULL,
    permutations BLOB,
    version TEXT NOT NULL,
    frames INTEGER NOT NULL,
    block_errors INTEGER NOT NULL,
    bit_errors INTEGER NOT NULL,
    ml_errors INTEGER NOT NULL,
    seconds REAL NOT NULL
)
"""
_COLUMNS = [field.name for field in fields(Point)]
_GROWING = ["version", "frames", "block_errors", "bit_errors", "ml_errors", "seconds"]
_SELECT = f"SELECT {', '.join(_COLUMNS)} FROM points"
_SAVE = f"""
INSERT INTO points (key, {", ".join(_COLUMNS)}) VALUES (:key, :{", :".join(_COLUMNS)})
ON CONFLICT (key) DO UPDATE SET {", ".join(f"{name} = excluded.{name}" for name in _GROWING)}
WHERE excluded.frames > points.frames
"""


class StoreError(InputError):
    """A store cannot be opened, read or written. What it held before is unchanged."""


class Store:
    """A file of points. It is made if it is missing, unless ``create`` is false.

    >>> with Store("results.db") as store:
    ...     store.points()
    []
    """

    def __init__(self, path: PathLike, *, create: bool = True) -> None:
        self.path = Path(path)
        with self._explaining("open"):
            self._check_header(create)
            uri = f"{self.path.absolute().as_uri()}?mode={'rwc' if create else 'rw'}"
            self._db = sqlite3.connect(uri, _LOCK_SECONDS, isolation_level=None, uri=True)
        try:
            with self._transaction("open", write=create):
                self._has_table = self._check_format(create)
        except BaseException:
            self.close()
            raise

    def points(self) -> Results:
        """All the points, oldest first."""
        with self._transaction("read"):
            rows = self._db.execute(f"{_SELECT} ORDER BY rowid") if self._has_table else []
            return Results(map(self._point, rows))

    def resume(self, points: Iterable[Point]) -> list[Point]:
        """For each point, the stored one of the same task if there is one."""
        resumed = []
        with self._transaction("read"):
            for point in points:
                row = self._db.execute(f"{_SELECT} WHERE key = ?", [point.key]).fetchone()
                resumed.append(replace(self._point(row), code=point.code) if row else point)
        return resumed

    def save(self, points: Iterable[Point]) -> None:
        """Keep each point, unless the store has more frames of its task. It is atomic."""
        rows = [_row(point) for point in points if point.frames]
        with self._transaction("write", write=True):
            self._db.executemany(_SAVE, rows)

    def close(self) -> None:
        """Close the file."""
        self._db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _check_header(self, create: bool) -> None:
        """SQLite would take a very short file for an empty database, and overwrite it."""
        if not self.path.exists():
            if not create:
                raise StoreError(f"there is no store at {self.path}")
            if not self.path.parent.is_dir():
                raise StoreError(f"cannot make {self.path}: its folder does not exist")
            return
        start = first_bytes(self.path, len(SQLITE_HEADER))
        if not self.path.is_file() or start not in (b"", SQLITE_HEADER):
            raise self._not_a_store()

    def _check_format(self, create: bool) -> bool:
        application, version, tables = (
            self._db.execute(query).fetchone()[0]
            for query in (
                "PRAGMA application_id",
                "PRAGMA user_version",
                "SELECT count(*) FROM sqlite_master",
            )
        )
        if (application, version, tables) == (0, 0, 0):
            if create:
                self._db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                self._db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
                self._db.execute(_SCHEMA)
            return create
        if application != APPLICATION_ID:
            raise self._not_a_store()
        if version != FORMAT_VERSION:
            raise StoreError(
                f"{self.path} has format version {version}, and this polaraut reads version "
                f"{FORMAT_VERSION}: upgrade polaraut to open a newer store"
            )
        return True

    def _not_a_store(self) -> StoreError:
        return StoreError(f"{self.path} is not a polaraut store, and was left alone: name another")

    def _point(self, row: tuple[Any, ...]) -> Point:
        values = dict(zip(_COLUMNS, row, strict=True))
        try:
            values.update(seed=int(values["seed"]), row_mask=int(values["row_mask"], 16))
            point = Point(**values)
            if 0 <= point.ml_errors <= point.block_errors <= point.frames:
                return point
        except (TypeError, ValueError):
            pass
        raise StoreError(f"{self.path} has a damaged row for {values['code']}: restore a copy")

    @contextmanager
    def _transaction(self, action: str, *, write: bool = False) -> Iterator[None]:
        with self._explaining(action), self._db:  # commits, or rolls back on any exception
            self._db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield

    @contextmanager
    def _explaining(self, action: str) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            raise StoreError(
                f"cannot {action} the store {self.path}: {error}. What it held is unchanged; "
                "check the file, its permissions and the free space, then run again"
            ) from error


def _row(point: Point) -> dict[str, Any]:
    if point.seed is None:
        raise StoreError("a point that pools several seeds cannot be stored: save its parts")
    values = {name: getattr(point, name) for name in _COLUMNS}
    return values | {"key": point.key, "seed": str(point.seed), "row_mask": f"{point.row_mask:x}"}
