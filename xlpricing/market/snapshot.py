"""The store as functions see it: read once, read again when its file changes, and never ahead of the valuation date."""

import datetime as dt
import functools
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

from xlpricing.core.bonds import Index
from xlpricing.core.dates import MONTH_START, month_of, serial, show_day, show_month
from xlpricing.core.errors import FileError, MissingDataError
from xlpricing.core.indexation import SelicFactors, Series
from xlpricing.market import store
from xlpricing.market.holidays import national_calendar
from xlpricing.market.series import PROJECTIONS, RELEASES, SERIES, VNAS

FILL_THE_STORE = "run `xlpricing data update` or `xlpricing data import FILE`"
# A month's index comes out between these days, counted from the start of the next month.
RELEASE_WINDOW = {Index.IPCA: (4, 12), Index.IGPM: (-7, -1)}


class Snapshot:
    def __init__(self, rows: list[tuple[store.Observation, dt.date]]) -> None:
        self._values: dict[str, dict[int, Decimal]] = defaultdict(dict)
        self._dated: dict[tuple[str, int], list[tuple[int, Decimal]]] = defaultdict(list)
        self._stored_on: dict[tuple[str, int], int] = {}
        for row, stored_on in sorted(rows, key=lambda pair: pair[0].valid_from or dt.date.min):
            monthly = row.series in SERIES and SERIES[row.series].monthly
            key = month_of(row.period) if monthly else serial(row.period)
            self._values[row.series][key] = row.value
            if row.valid_from:
                self._dated[row.series, key].append((serial(row.valid_from), row.value))
            elif monthly:
                self._stored_on[row.series, key] = serial(stored_on)

    def series(self, name: str) -> Series:
        return Series(self._values[name], f"the store's {name}", FILL_THE_STORE, SERIES[name].monthly)

    def _dated_values(self, name: str, month: int) -> list[tuple[int, Decimal]]:
        """A month's projections or its release, each with its first day, oldest first."""
        return self._dated.get((name, month), [])

    @functools.cached_property
    def selic_factors(self) -> SelicFactors:
        return SelicFactors(self.series("Selic"), national_calendar())

    def published_vna(self, index: Index, day: int) -> Decimal | None:
        return self._values[VNAS[index].name].get(day) if index in VNAS else None

    def index_numbers(self, index: Index, day: int) -> Series:
        """The index numbers, less any that is known to have come out after `day`."""
        numbers = self._values[index.value]
        later = {month for month in self._values[RELEASES[index].name] if self._released_on(index, month) > day}
        if not later:
            return self.series(index.value)
        known = {month: number for month, number in numbers.items() if month not in later}
        return Series(known, f"the store's {index.value}, as of {show_day(day)},", FILL_THE_STORE, monthly=True)

    def projection(self, index: Index, month: int, day: int) -> Decimal | None:
        """The projection that the market used on `day`; None where the official index applies, or none is stored."""
        in_force = [rate for first_day, rate in self._dated_values(PROJECTIONS[index].name, month) if first_day <= day]
        if not in_force:
            return None
        earliest, latest = (int(MONTH_START[month + 1]) + offset for offset in RELEASE_WINDOW[index])
        if released := self._released_on(index, month):
            return in_force[-1] if day < released else None
        if day < earliest:
            return in_force[-1]
        if day >= min(latest, self._stored_on.get((index.value, month), latest)):
            return None
        if month not in self._values[index.value]:
            return in_force[-1]
        raise MissingDataError(
            f"the store cannot tell whether the {index.value} of {show_month(month)} was out by {show_day(day)}: "
            "give the projection, or import ANBIMA's VNA file of that day"
        )

    def is_hindsight(self, index: Index, month: int, day: int) -> bool:
        """Whether a month's official index, used on `day`, cannot have been out by then."""
        return day < MONTH_START[month + 1] + RELEASE_WINDOW[index][0] and self.projection(index, month, day) is None

    def _released_on(self, index: Index, month: int) -> int:
        releases = self._dated_values(RELEASES[index].name, month)
        return releases[0][0] if releases else 0


def current_snapshot() -> Snapshot:
    path = store.store_path()
    try:
        with path.open("rb") as file:
            # SQLite counts its commits in the file's header, which is surer than a coarse clock.
            commits = file.read(28)[24:]
        status = path.stat()
        return _snapshot(path, (commits, status.st_mtime_ns, status.st_size))
    except (FileNotFoundError, NotADirectoryError):
        return _snapshot(path, None)
    except (FileError, OSError) as error:
        raise MissingDataError(str(error)) from None


@functools.lru_cache(maxsize=1)
def _snapshot(path: Path, state: object) -> Snapshot:
    return Snapshot(store.load(path))
