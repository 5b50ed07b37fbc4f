"""The order of the curves in a store, which is that of their first rows.

Rows arrive as workers finish them. So the rows of a new curve are moved to where the curve was
asked for, which takes no further column, and which every release reads alike.
"""

import sqlite3
from collections.abc import Iterable
from operator import itemgetter

from .points import Point
from .schema import CURVE_COLUMNS, to_row

_CURVE = ", ".join(CURVE_COLUMNS)
_FIRST_ROWS = f"SELECT {_CURVE}, min(rowid) FROM points GROUP BY {_CURVE}"


def last_row(db: sqlite3.Connection) -> int:
    """The number of the last row, or 0 if there is none."""
    return db.execute("SELECT coalesce(max(rowid), 0) FROM points").fetchone()[0]


def keep_order(db: sqlite3.Connection, points: Iterable[Point], last: int) -> None:
    """Put each curve that begins after row ``last`` before all that follow it in ``points``."""
    typed = {point.curve: point for point in points}.values()
    if len(typed) < 2:
        return
    firsts = {tuple(curve): first for *curve, first in db.execute(_FIRST_ROWS)}
    curves = (itemgetter(*CURVE_COLUMNS)(to_row(point)) for point in reversed(typed))
    # A row's rank is its number, unless it must go just before the first row that follows it.
    ranks: dict[int, tuple[int, int]] = {}
    following = last_row(db) + 1
    for first in (firsts[curve] for curve in curves if curve in firsts):
        if first > max(last, following):
            ranks[first] = following, -1 - len(ranks)
        following = min(following, first)
    rows = [row for [row] in db.execute("SELECT rowid FROM points WHERE rowid >= ?", [following])]
    _renumber(db, sorted(rows, key=lambda row: ranks.get(row, (row, 0))))


def _renumber(db: sqlite3.Connection, rows: list[int]) -> None:
    """Bring these rows into this order. They pass through negative numbers, which none has."""
    moves = [(-new, old) for new, old in zip(sorted(rows), rows, strict=True) if new != old]
    db.executemany("UPDATE points SET rowid = ? WHERE rowid = ?", moves)
    db.execute("UPDATE points SET rowid = -rowid WHERE rowid < 0")
