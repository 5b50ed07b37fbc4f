"""Reading a store whole, and changing its file behind polaraut's back."""

import sqlite3
from contextlib import closing

from polaraut import Store


def stored(path):
    with Store(path, create=False) as store:
        return store.points()


def sql(path, script):
    with closing(sqlite3.connect(path)) as db:
        db.executescript(script)
