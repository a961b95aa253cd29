"""The store's SQLite file: where it is, its formats, and what to say when it cannot be used."""

import contextlib
import functools
import os
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from xlpricing.core.errors import FileError
from xlpricing.language import _, library_error, system_error

# The statements of each format version: a store at version n has had the first n applied. Append; never edit.
MIGRATIONS = (
    (
        """CREATE TABLE observation (
        series TEXT NOT NULL,
        period TEXT NOT NULL,
        valid_from TEXT NOT NULL,
        value TEXT NOT NULL,
        stored_on TEXT NOT NULL,
        PRIMARY KEY (series, period, valid_from)
    ) WITHOUT ROWID""",
    ),
    (
        "ALTER TABLE observation ADD COLUMN known_until TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE observation ADD COLUMN origin TEXT NOT NULL DEFAULT ''",
        """CREATE TABLE quote (day TEXT, code TEXT, maturity TEXT, rate TEXT, pu TEXT,
        PRIMARY KEY (day, code, maturity)) WITHOUT ROWID""",
        """CREATE TABLE curve (day TEXT, curve TEXT, business_days INTEGER, rate TEXT,
        PRIMARY KEY (day, curve, business_days)) WITHOUT ROWID""",
        """CREATE TABLE auction (day TEXT, bond TEXT, maturity TEXT, notice TEXT, settlement TEXT, offered TEXT,
        quantity TEXT, average_rate TEXT, rate TEXT, average_pu TEXT, published_pu TEXT, money TEXT,
        second_settlement TEXT, second_offered TEXT, second_quantity TEXT, second_money TEXT,
        PRIMARY KEY (day, bond, maturity, notice)) WITHOUT ROWID""",
        """CREATE TABLE security (bond TEXT, maturity TEXT, isin TEXT, selic_code TEXT,
        PRIMARY KEY (bond, maturity, isin)) WITHOUT ROWID""",
    ),
    (
        "ALTER TABLE quote ADD COLUMN origin TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE auction RENAME TO auction_2",
        """CREATE TABLE auction (day TEXT, bond TEXT, maturity TEXT, notice TEXT, settlement TEXT, offered TEXT,
        quantity TEXT, average_rate TEXT, rate TEXT, average_pu TEXT, published_pu TEXT, money TEXT,
        second_settlement TEXT, second_offered TEXT, second_quantity TEXT, second_money TEXT, kind TEXT,
        PRIMARY KEY (day, bond, maturity, notice, kind)) WITHOUT ROWID""",
        "INSERT INTO auction SELECT *, '' FROM auction_2",
        "DROP TABLE auction_2",
        "CREATE TABLE attempt (source TEXT, day TEXT, outcome TEXT, PRIMARY KEY (source, day)) WITHOUT ROWID",
        """CREATE TABLE debenture (day TEXT, ticker TEXT, maturity TEXT, indexer TEXT, contract_rate TEXT, rate TEXT,
        pu TEXT, duration TEXT, PRIMARY KEY (day, ticker)) WITHOUT ROWID""",
        "CREATE INDEX debenture_by_ticker ON debenture (ticker, day)",
        "CREATE TABLE meeting (month TEXT PRIMARY KEY, day TEXT) WITHOUT ROWID",
        """CREATE TABLE ima (day TEXT, name TEXT, number TEXT, duration TEXT, rate TEXT,
        PRIMARY KEY (day, name)) WITHOUT ROWID""",
        """CREATE TABLE ima_holding (day TEXT, name TEXT, bond TEXT, maturity TEXT, rate TEXT, pu TEXT, paid TEXT,
        quantity TEXT, PRIMARY KEY (day, name, bond, maturity)) WITHOUT ROWID""",
    ),
)
FORMAT_VERSION = len(MIGRATIONS)
_WAIT_SECONDS = 15


class StoreError(FileError):
    """The store cannot be read or written, whichever source or file is at hand."""


def home() -> Path:
    return _home(os.environ.get("XLPRICING_HOME"))


def store_path() -> Path:
    return _store_path(os.environ.get("XLPRICING_HOME"))


def _home(chosen: str | None) -> Path:
    if chosen:
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path("xlpricing", appauthor=False)


@functools.lru_cache(maxsize=8)
def _store_path(chosen: str | None) -> Path:
    return _home(chosen) / "market.sqlite"


def damaged(path: Path, cause: object) -> StoreError:
    return StoreError(
        _(
            "the market-data store {path} is damaged ({cause}): "
            "restore a copy, or rename it and run `xlpricing data update`",
            path=path,
            cause=cause,
        )
    )


def _explained(path: Path, error: sqlite3.Error) -> StoreError:
    kind = getattr(error, "sqlite_errorname", "SQLITE_ERROR").split("_")[1]
    if kind in ("BUSY", "LOCKED"):
        return StoreError(
            _("the market-data store {path} is being written by another program: try again when it ends", path=path)
        )
    if kind == "FULL":
        return StoreError(
            _("the disk of the market-data store {path} is full: free some space, or set XLPRICING_HOME", path=path)
        )
    if kind == "IOERR":
        return StoreError(
            _(
                "the disk of the market-data store {path} is full, over its quota or disconnected ({error}): "
                "free some space, or set XLPRICING_HOME to another folder",
                path=path,
                error=error,
            )
        )
    if kind in ("READONLY", "CANTOPEN", "PERM"):
        return StoreError(
            _(
                "the market-data store {path} is read-only or out of reach ({error}): "
                "get permission to write in its folder, or set XLPRICING_HOME to another",
                path=path,
                error=error,
            )
        )
    return damaged(path, library_error(error))


@contextlib.contextmanager
def connected(path: Path) -> Iterator[sqlite3.Connection]:
    """Readers open it for writing too: that is what lets SQLite undo a writer that was killed."""
    try:
        with contextlib.closing(sqlite3.connect(path, timeout=_WAIT_SECONDS, isolation_level=None)) as connection:
            yield connection
    except sqlite3.Error as error:
        raise _explained(path, error) from error
    except UnicodeDecodeError as error:  # SQLite quotes a garbled schema in its message.
        raise damaged(path, _("its tables cannot be read")) from error


def version_of(connection: sqlite3.Connection, path: Path) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT_VERSION:
        raise StoreError(
            _(
                "the market-data store {path} has format {version}, from a newer xlpricing: upgrade this one",
                path=path,
                version=version,
            )
        )
    if version < 1 and connection.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
        raise damaged(path, _("it is another program's database"))
    return max(version, 0)


@contextlib.contextmanager
def transaction(path: Path) -> Iterator[sqlite3.Connection]:
    """All that is written, a migration included, or nothing."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StoreError(
            _(
                "cannot create {folder}: {error}. Set XLPRICING_HOME to a folder",
                folder=path.parent,
                error=system_error(error),
            )
        ) from error
    with connected(path) as connection:
        # Holding the changes in memory until the commit leaves the file open to readers meanwhile.
        connection.execute("PRAGMA cache_spill = OFF")
        connection.execute("BEGIN IMMEDIATE")
        for statements in MIGRATIONS[version_of(connection, path) :]:
            for statement in statements:
                connection.execute(statement)
            connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
        yield connection
        connection.execute("COMMIT")


def check(path: Path) -> int:
    """Read every page of the file; returns its format, or 0 where there is none."""
    if not path.exists():
        return 0
    with connected(path) as connection:
        if (verdict := connection.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
            raise damaged(path, " ".join(str(verdict).split()))
        return version_of(connection, path)
