"""Reading and writing the store's records."""

import contextlib
import datetime as dt
import functools
import itertools
import sqlite3
import typing
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from xlpricing.core.errors import FileError
from xlpricing.language import _
from xlpricing.market.database import connected, damaged, transaction, version_of
from xlpricing.market.database import store_path as store_path
from xlpricing.market.records import (
    FROM_CALENDAR,
    FROM_PUBLISHER,
    SAME_MEETING,
    Attempt,
    AuctionResult,
    CurvePoint,
    DailyQuote,
    DebentureQuote,
    ImaHolding,
    ImaTotal,
    Listing,
    Meeting,
    Record,
)
from xlpricing.market.records import Observation as Observation
from xlpricing.market.series import RELEASES, SERIES

_R = TypeVar("_R", bound=Record)
_YEARS = range(1990, 2101)  # A stored date outside them is a sign of damage.
# Each record's table, and how many of its first fields identify it. `_same_offer` tells auctions further apart.
_TABLES: dict[type, tuple[str, int]] = {
    DailyQuote: ("quote", 3),
    DebentureQuote: ("debenture", 2),
    CurvePoint: ("curve", 3),
    AuctionResult: ("auction", 3),
    Attempt: ("attempt", 2),
    Listing: ("security", 3),
    Meeting: ("meeting", 1),
    ImaTotal: ("ima", 2),
    ImaHolding: ("ima_holding", 4),
}


class Revision(NamedTuple):
    new: Record
    old: Record


class Changes(NamedTuple):
    added: list[Record]
    revised: list[Revision]


def _text(value: object) -> object:
    if isinstance(value, Decimal):
        return f"{value:f}"
    return str(value) if isinstance(value, dt.date) else value


def _number(text: str) -> Decimal:
    if not (number := Decimal(text)).is_finite():
        raise ValueError(text)
    return number


def _day(text: str) -> dt.date:
    if (day := dt.date.fromisoformat(text)).year not in _YEARS:
        raise ValueError(text)
    return day


@functools.cache
def _parsers(kind: type) -> list[Callable[[Any], Any]]:
    hints = ((typing.get_args(hint) or (hint,))[0] for hint in kind.__annotations__.values())
    return [_day if hint is dt.date else _number if hint is Decimal else hint for hint in hints]


@contextlib.contextmanager
def _parsing(path: Path) -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError, ArithmeticError):
        raise damaged(path, _("it holds a value that is no number or date")) from None


def _observations(
    connection: sqlite3.Connection, path: Path, where: str, values: Sequence[object]
) -> list[tuple[Observation, dt.date]]:
    version = version_of(connection, path)
    if not version:
        return []
    later = "known_until, origin" if version > 1 else "'', ''"
    rows = connection.execute(
        f"SELECT series, period, value, valid_from, stored_on, {later} FROM observation WHERE {where}", values
    )
    with _parsing(path):
        return [
            (
                Observation(
                    series,
                    _day(period),
                    _number(value),
                    _day(since) if since else None,
                    _day(until) if until else None,
                    origin,
                ),
                dt.date.fromisoformat(stored_on),
            )
            for series, period, value, since, stored_on, until, origin in rows
        ]


def load(path: Path, series: str | None = None, year: int | None = None) -> list[tuple[Observation, dt.date]]:
    """Observations, each with the day on which it was first stored. Those of format 1 have no origin."""
    if not path.exists():
        return []
    span = (f"{year or 0:04}", f"{year or 9999}~")
    with connected(path) as connection:
        if series is None:
            return _observations(connection, path, "1", ())
        return _observations(connection, path, "series = ? AND period BETWEEN ? AND ?", (series, *span))


def _records(connection: sqlite3.Connection, path: Path, kind: Any, key: Sequence[object]) -> list[Any]:
    where = " AND ".join(f"{name} = ?" for name in kind._fields[: len(key)]) or "1"
    rows = connection.execute(f"SELECT * FROM {_TABLES[kind][0]} WHERE {where}", [_text(value) for value in key])
    with _parsing(path):
        return [  # The fields that an earlier format lacks take their defaults.
            kind(*(None if cell is None else parse(cell) for parse, cell in zip(_parsers(kind), row, strict=False)))
            for row in rows
        ]


def _first_format(kind: type) -> int:
    return 2 if kind in (DailyQuote, CurvePoint, AuctionResult, Listing) else 3


def last_listed(path: Path, ticker: str) -> DebentureQuote | None:
    if not path.exists():
        return None
    with connected(path) as connection:
        if version_of(connection, path) < _first_format(DebentureQuote):
            return None
        (day,) = connection.execute("SELECT MAX(day) FROM debenture WHERE ticker = ?", (ticker,)).fetchone()
        return _records(connection, path, DebentureQuote, (day, ticker))[0] if day else None


def select(path: Path, kind: type[_R], *key: object) -> list[_R]:
    """The records whose first fields are `key`."""
    if not path.exists():
        return []
    with connected(path) as connection:
        has_table = version_of(connection, path) >= _first_format(kind)
        return _records(connection, path, kind, key) if has_table else []


def days_with(
    path: Path, kind: type, codes: Collection[str] = (), origin: str | None = FROM_PUBLISHER
) -> list[dt.date]:
    """The days that have records of a kind, or of some of its codes. Quotes count only from `origin`, if given."""
    if not path.exists():
        return []
    column = "code" if kind is DailyQuote else "curve"
    where = f"{column} IN ({', '.join('?' * len(codes))})" if codes else "1"
    with connected(path) as connection, _parsing(path):
        if (version := version_of(connection, path)) < _first_format(kind):
            return []
        if kind is DailyQuote and origin is not None:
            stored = "origin" if version > 2 else f"'{FROM_PUBLISHER}'"  # Format 2 had no other quotes.
            where += f" AND {stored} = '{origin}'"
        return [
            _day(day)
            for (day,) in connection.execute(
                f"SELECT DISTINCT day FROM {_TABLES[kind][0]} WHERE {where} ORDER BY day", list(codes)
            )
        ]


def _same_offer(new: AuctionResult, old: AuctionResult) -> bool:
    """One bond may be bought and sold on one day, and not every file has the notice or the kind."""
    return all(a == b or not (a and b) for a, b in ((new.notice, old.notice), (new.kind, old.kind)))


def _merged(new: Any, old: Any) -> Any:
    """A poorer file, such as Banco Central's of an auction, leaves the figures that it lacks."""
    if isinstance(new, DailyQuote) and (new.rate != old.rate or len({new.pu, old.pu} - {None}) > 1):
        return new
    if isinstance(new, DebentureQuote | ImaHolding):
        return new
    merged = new._make(before if now in (None, "") else now for now, before in zip(new, old, strict=True))
    # A publisher's figure stays the publisher's when a user's table repeats it.
    is_published = isinstance(new, DailyQuote) and FROM_PUBLISHER in (new.origin, old.origin)
    return merged._replace(origin=FROM_PUBLISHER) if is_published else merged


class _Writer:
    def __init__(self, connection: sqlite3.Connection, path: Path, today: dt.date) -> None:
        self._connection, self._path, self._today = connection, path, today
        self._series: dict[str, dict[tuple[dt.date, dt.date | None], Observation]] = {}
        self.changes = Changes([], [])

    def write(self, row: Record) -> None:
        if isinstance(row, Observation):
            self._observe(row)
            return
        table, size = _TABLES[type(row)]
        stored = _records(self._connection, self._path, type(row), row[:size])
        old = next((each for each in stored if not isinstance(row, AuctionResult) or _same_offer(row, each)), None)
        if old and (row := _merged(row, old)) == old:
            return
        if isinstance(old, AuctionResult):
            self._connection.execute(
                "DELETE FROM auction WHERE day = ? AND bond = ? AND maturity = ? AND notice = ? AND kind = ?",
                [_text(value) for value in (*old[:4], old.kind)],
            )
        if not isinstance(row, Attempt):
            self._note(row, old)
        self._connection.execute(
            f"INSERT OR REPLACE INTO {table} VALUES ({', '.join('?' * len(row))})", [_text(value) for value in row]
        )

    def drop_displaced(self, records: list[Record]) -> None:
        """An index's bonds are replaced as a set, and a meeting by one that corrects its date."""
        for index in {row[:2] for row in records if isinstance(row, ImaHolding)}:
            for old in {*_records(self._connection, self._path, ImaHolding, index)}.difference(records):
                where = "day = ? AND name = ? AND bond = ? AND maturity = ?"
                self._connection.execute(f"DELETE FROM ima_holding WHERE {where}", list(map(_text, old[:4])))
        for day in (str(row.day) for row in records if isinstance(row, Meeting)):
            where = "abs(julianday(day) - julianday(?)) BETWEEN 1 AND ?"
            self._connection.execute(f"DELETE FROM meeting WHERE {where}", (day, SAME_MEETING))

    def _note(self, row: Record, old: Record | None) -> None:
        if old is None:
            self.changes.added.append(row)
        else:
            self.changes.revised.append(Revision(row, old))

    def _observe(self, row: Observation) -> None:
        if row.series not in self._series:
            stored = _observations(self._connection, self._path, "series = ?", (row.series,))
            self._series[row.series] = {(each.period, each.valid_from): each for each, __ in stored}
        known = self._series[row.series]
        old = known.get((row.period, row.valid_from))
        if SERIES[row.series] in RELEASES.values():
            # A month has one release day, and the day on which ANBIMA used it counts over IBGE's plan.
            others = [each for each in known.values() if each.period == row.period and each is not old]
            if old or (others and row.origin == FROM_CALENDAR and others[0].origin != FROM_CALENDAR):
                return
            for replaced in others:
                del known[replaced.period, replaced.valid_from]
            old = others[-1] if others else None
            self._connection.execute(
                "DELETE FROM observation WHERE series = ? AND period = ?", (row.series, str(row.period))
            )
        elif old and old.value == row.value:
            if (row.known_until or dt.date.min) > (old.known_until or dt.date.min):
                self._put(row)
            return
        self._note(row, old)
        self._put(row)

    def _put(self, row: Observation) -> None:
        self._series[row.series][row.period, row.valid_from] = row
        fields = (
            row.series,
            row.period,
            row.valid_from or "",
            row.value,
            self._today,
            row.known_until or "",
            row.origin,
        )
        self._connection.execute(
            "INSERT INTO observation VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (series, period, valid_from) "
            "DO UPDATE SET value = excluded.value, known_until = excluded.known_until, origin = excluded.origin",
            [_text(value) for value in fields],
        )


def _check_dates(records: list[Record]) -> None:
    """One mistyped year, once stored, would make the whole store read as damaged."""
    for field in itertools.chain.from_iterable(records):
        if type(field) is dt.date and field.year not in _YEARS:
            raise FileError(_("{day} is outside the calendar, 1995 to 2099: check the year", day=field))


def save(
    records: Iterable[Record], today: dt.date | None = None, approve: Callable[[Changes], None] | None = None
) -> Changes:
    """Add or revise records: all of them, or none. `approve` may raise to refuse the changes."""
    path, records = store_path(), list(records)
    _check_dates(records)
    with transaction(path) as connection:
        writer = _Writer(connection, path, today or dt.date.today())
        for record in records:
            writer.write(record)
        writer.drop_displaced(records)
        if approve:
            approve(writer.changes)
    return writer.changes
