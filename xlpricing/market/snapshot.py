"""The store as functions see it: each part read when first needed, and again when the file changes."""

import datetime as dt
import functools
import os
import time
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar

from xlpricing.core.bonds.conventions import Index
from xlpricing.core.bonds.indexation import SelicFactors, Series
from xlpricing.core.errors import MissingDataError
from xlpricing.core.time.dates import MONTH, serial, to_date
from xlpricing.language import _, system_error
from xlpricing.market import store
from xlpricing.market.database import StoreError, store_path
from xlpricing.market.holidays import national_calendar
from xlpricing.market.inflation import Inflation
from xlpricing.market.records import DailyQuote, DebentureQuote, Observation, Record
from xlpricing.market.series import SERIES, VNAS, cure_for

_T = TypeVar("_T")
_R = TypeVar("_R", bound=Record)
# A file's clock may tick this slowly, so two writes within it can share a time.
_COARSEST_CLOCK = 3.0
_MOST_KEPT = 50_000


class Snapshot:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._kept: dict[tuple[object, ...], Any] = {}

    def keep(self, compute: Callable[..., _T], *arguments: object) -> _T:
        """`compute(self, *arguments)`, remembered while the store stays as it is."""
        key = (compute, *arguments)
        try:
            return self._kept[key]
        except KeyError:
            pass
        if len(self._kept) > _MOST_KEPT:
            self._kept.clear()
        try:
            result = self._kept[key] = compute(self, *arguments)
        except StoreError as error:
            raise MissingDataError(str(error)) from None
        return result

    def observations(self, name: str, year: int | None = None) -> list[tuple[Observation, dt.date]]:
        return store.load(self._path, name, year)

    def series(self, name: str, year: int | None = None) -> Series:
        return self.keep(Snapshot._series, name, year)

    def _series(self, name: str, year: int | None) -> Series:
        info = SERIES[name]
        values = {info.key_of(row.period): row.value for row, __ in self.keep(Snapshot.observations, name, year)}
        return Series(
            values, _("the store's {series}", series=_(name)), functools.partial(cure_for, info), info.monthly
        )

    def selic_factors(self) -> SelicFactors:
        return self.keep(Snapshot._selic_factors)

    def _selic_factors(self) -> SelicFactors:
        return SelicFactors(self.series("Selic"), national_calendar())

    def published_vna(self, index: Index, day: int) -> Decimal | None:
        return self.series(VNAS[index].name, 1900 + MONTH.item(day) // 12).values.get(day) if index in VNAS else None

    def inflation(self, index: Index) -> Inflation:
        return self.keep(Snapshot._inflation, index)

    def _inflation(self, index: Index) -> Inflation:
        return Inflation(index, self.series(index.value), lambda name: self.keep(Snapshot.observations, name, None))

    def last_listed(self, ticker: str) -> DebentureQuote | None:
        return store.last_listed(self._path, ticker)

    def quoted_days(self) -> list[int]:
        return self.keep(Snapshot._quoted_days)

    def _quoted_days(self) -> list[int]:
        return list(map(serial, store.days_with(self._path, DailyQuote, origin=None)))

    def records(self, kind: type[_R], day: int | None = None) -> list[_R]:
        """One day's quotes, curves or auctions; or, with no day, all of a kind."""
        return self.keep(Snapshot._records, kind, day)

    def _records(self, kind: type[_R], day: int | None) -> list[_R]:
        return store.select(self._path, kind, *([] if day is None else [to_date(day)]))


def current_snapshot() -> Snapshot:
    path = store_path()
    try:
        status = os.stat(path)
        commits = b""
        if time.time() - status.st_mtime < _COARSEST_CLOCK:
            with path.open("rb") as file:
                commits = file.read(28)[24:]  # SQLite counts them in the file's header
    except (FileNotFoundError, NotADirectoryError):
        return _snapshot(path, None)
    except OSError as error:
        raise MissingDataError(
            _(
                "the market-data store {path} cannot be read ({error}): check its permissions, or set XLPRICING_HOME",
                path=path,
                error=system_error(error),
            )
        ) from None
    return _snapshot(path, (commits, status.st_mtime_ns, status.st_size))


@functools.lru_cache(maxsize=1)
def _snapshot(path: Path, state: object) -> Snapshot:
    return Snapshot(path)
