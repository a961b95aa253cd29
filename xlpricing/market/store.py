"""The local store of market data: one SQLite file, changed only by whole transactions."""

import contextlib
import datetime as dt
import os
import sqlite3
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from xlpricing.core.errors import FileError

# One script a format version: a store at version n has had the first n applied. Append; never edit.
MIGRATIONS = (
    """CREATE TABLE observation (
        series TEXT NOT NULL,
        period TEXT NOT NULL,
        valid_from TEXT NOT NULL,
        value TEXT NOT NULL,
        stored_on TEXT NOT NULL,
        PRIMARY KEY (series, period, valid_from)
    ) WITHOUT ROWID""",
)
FORMAT_VERSION = len(MIGRATIONS)
_WAIT_SECONDS = 15


class Observation(NamedTuple):
    series: str
    period: dt.date  # the day, or the first of the month
    value: Decimal  # rates are fractions
    valid_from: dt.date | None = None  # for projections and release dates


class Revision(NamedTuple):
    new: Observation
    old_value: Decimal


class Changes(NamedTuple):
    added: list[Observation]
    revised: list[Revision]


def home() -> Path:
    if chosen := os.environ.get("XLPRICING_HOME"):
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path("xlpricing", appauthor=False)


def store_path() -> Path:
    return home() / "market.sqlite"


@contextlib.contextmanager
def _connected(path: Path) -> Iterator[sqlite3.Connection]:
    """Readers open it for writing too: that is what lets SQLite undo a writer that was killed."""
    try:
        with contextlib.closing(sqlite3.connect(path, timeout=_WAIT_SECONDS, isolation_level=None)) as connection:
            yield connection
    except sqlite3.OperationalError as error:
        raise FileError(f"the market-data store {path} cannot be used now ({error}): try again") from error
    except sqlite3.DatabaseError as error:
        raise FileError(
            f"the market-data store {path} is damaged ({error}): move it away and fill a new one"
        ) from error


def _version(connection: sqlite3.Connection, path: Path) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT_VERSION:
        raise FileError(f"the market-data store {path} has format {version}, from a newer xlpricing: upgrade this one")
    return version


def _rows(connection: sqlite3.Connection) -> list[tuple[Observation, dt.date]]:
    day = dt.date.fromisoformat
    return [
        (Observation(series, day(period), Decimal(value), day(valid_from) if valid_from else None), day(stored_on))
        for series, period, valid_from, value, stored_on in connection.execute("SELECT * FROM observation")
    ]


def load(path: Path) -> list[tuple[Observation, dt.date]]:
    """Every observation, with the day on which it was first stored."""
    if not path.exists():
        return []
    with _connected(path) as connection:
        return _rows(connection) if _version(connection, path) else []


def save(observations: Iterable[Observation], today: dt.date | None = None) -> Changes:
    """Add or revise observations: all of them, or none."""
    path, stored_on = store_path(), (today or dt.date.today()).isoformat()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"cannot create {path.parent}: {error.strerror}. Set XLPRICING_HOME to a folder") from error
    changes = Changes([], [])
    with _connected(path) as connection:
        # Holding the changes in memory until the commit leaves the file open to readers meanwhile.
        connection.execute("PRAGMA cache_spill = OFF")
        connection.execute("BEGIN IMMEDIATE")
        for script in MIGRATIONS[_version(connection, path) :]:
            connection.execute(script)
            connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
        known = {(row.series, row.period, row.valid_from): row.value for row, _ in _rows(connection)}
        for row in observations:
            key = (row.series, row.period, row.valid_from)
            if key not in known:
                changes.added.append(row)
            elif known[key] != row.value:
                changes.revised.append(Revision(row, known[key]))
            else:
                continue
            known[key] = row.value
            connection.execute(
                "INSERT INTO observation VALUES (?, ?, ?, ?, ?) "
                "ON CONFLICT (series, period, valid_from) DO UPDATE SET value = excluded.value",
                (row.series, str(row.period), str(row.valid_from or ""), f"{row.value:f}", stored_on),
            )
        connection.execute("COMMIT")
    return changes
