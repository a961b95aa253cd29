"""A list of positions as columns, and the lots of it that hold one instrument."""

import copy
import functools
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

import numpy as np

from xlpricing.cells.columns import read_column
from xlpricing.cells.kinds import COUPON, DATE, NUMBER, POSITIVE, Scalar
from xlpricing.cells.values import Grid, error_in
from xlpricing.core.doubts import Doubt, listening
from xlpricing.core.errors import CellError, DomainError, InputError, MissingDataError, XlPricingError, naming_rows
from xlpricing.core.numbers.arrays import TOO_LARGE, Bools, Floats, Ints, compute_rows, is_set
from xlpricing.core.time.dates import serial
from xlpricing.language import _
from xlpricing.market.holidays import national_calendar
from xlpricing.market.table import Table

if TYPE_CHECKING:
    from xlpricing.book.instruments.protocol import Instrument

Compute = Callable[["Lot"], Floats | None]  # a figure for each row
_KINDS: dict[str, Scalar] = {
    **dict.fromkeys(("settlement", "maturity", "trade_date", "entry_date", "issue", "end"), DATE),
    **dict.fromkeys(("vna", "start_vna"), POSITIVE),
    "coupon": COUPON,
    "quantity": NUMBER,
}
_ERRORS = {kind.code: kind for kind in (InputError, DomainError, MissingDataError)}


def error_of(problem: str) -> XlPricingError:
    """A row's problem opens with its Excel error, unless a cell could not be read."""
    code, message = error_in(problem) or (InputError.code, problem)
    return _ERRORS[code](message) if code in _ERRORS else CellError(message, code)


class Book:
    """A row that fails keeps its first cause, and drops out of later calculations."""

    def __init__(self, table: Table, instruments: list["Instrument | None"]) -> None:
        self.table, self.instruments = table, list(instruments)
        self.problems: list[str | None] = list(table.column("problem"))
        self.good: Bools = ~is_set(np.array(self.problems, object))
        warnings = table.column("warning")
        self.warnings = {row: [text] for row, text in enumerate(warnings) if text} if any(warnings) else {}
        self.notes: list[str | None] = list(table.column("note"))
        self.sources = np.full(len(table), None)  # of each row's rate, where it is not the table; untranslated
        self.notices = list(table.notices)
        self.must_be_whole = False  # so that a bad row raises its error
        self._columns: dict[str, Floats] = {}

    def __len__(self) -> int:
        return len(self.good)

    def __getitem__(self, name: str) -> Floats:
        """NaN where blank; dates as serials. The first reading sets aside the rows whose value is impossible."""
        if name not in self._columns:
            values = self._columns[name] = self._as_floats(name)
            if name in _KINDS and not np.isnan(values).all():
                errors = read_column(_KINDS[name], name, Grid(values, values.shape), False).errors
                if errors is not None:
                    bad = np.flatnonzero(is_set(errors))
                    self.fail(bad, errors[bad])
        return self._columns[name]

    def _as_floats(self, name: str) -> Floats:
        cells = self.table.cells(name)
        if cells is None or (isinstance(cells, list) and cells[0] is None and cells.count(None) == len(cells)):
            return np.full(len(self), np.nan)
        if _KINDS.get(name) is DATE:
            serials = {day: float(serial(day)) if day else np.nan for day in set(cells)}
            cells = list(map(serials.__getitem__, cells))
        return np.array(cells, np.float64)

    @functools.cached_property
    def _groups(self) -> list[tuple["Instrument", Ints]]:
        for name in _KINDS:  # Reading them sets the bad rows aside.
            self[name]
        # Rows share their instruments, whose identities are far quicker to compare than their fields.
        identities = np.fromiter(map(id, self.instruments), np.uint64, len(self))
        __, firsts, which = np.unique(identities, return_index=True, return_inverse=True)
        places: dict[Instrument | None, list[int]] = {}
        for place in np.argsort(firsts).tolist():
            places.setdefault(self.instruments[firsts[place]], []).append(place)
        return [(each, np.flatnonzero(np.isin(which, some))) for each, some in places.items() if each]

    def lots(self) -> list["Lot"]:
        """The good rows of each instrument."""
        return [Lot(self, each, rows[self.good[rows]]) for each, rows in self._groups if self.good[rows].any()]

    def replace(self, row: int, instrument: "Instrument") -> None:
        self.instruments[row] = instrument
        vars(self).pop("_groups", None)

    def name_of(self, row: int) -> str:
        instrument, line = self.instruments[row], self.table.column("line")[row]
        if instrument is None:
            return _("row {row}", row=line)
        return _("row {row} ({bond})", row=line, bond=instrument.code)

    def fail(self, rows: Ints, errors: Iterable[XlPricingError]) -> None:
        for row, error in zip(rows.tolist(), errors, strict=True):
            if self.must_be_whole:
                raise error.within(f"positions: {self.name_of(row)}")
            if self.good[row]:
                self.problems[row], self.good[row] = f"{error.code} {error}", False

    def warn(self, row: int, message: str) -> None:
        if message not in (known := self.warnings.setdefault(row, [])):
            known.append(message)


class Lot:
    """Some rows of one instrument, perhaps with other figures than the book's."""

    def __init__(self, book: Book, instrument: "Instrument", rows: Ints) -> None:
        self.book, self.instrument, self.rows = book, instrument, rows
        self.calendar = national_calendar()
        self._own: dict[str, Floats] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> Floats:
        return self._own[name] if name in self._own else self.book[name][self.rows]

    def days(self, name: str, or_else: str | None = None) -> Ints:
        """Zero where blank."""
        values = self[name] if or_else is None else np.where(self.has(name), self[name], self[or_else])
        return np.where(values == values, values, 0).astype(np.int64)

    @property
    def date(self) -> Ints:
        return self.days("settlement")

    @property
    def traded(self) -> Ints:
        """The day whose rates apply."""
        return self.days("trade_date", "settlement")

    def has(self, name: str) -> Bools:
        return ~np.isnan(self[name])

    def having(self, **figures: Floats | Ints | float) -> "Lot":
        lot = copy.copy(self)
        lot._own = self._own | {name: np.full(len(self), values, np.float64) for name, values in figures.items()}
        return lot

    def where(self, keep: Bools | Ints) -> "Lot":
        lot = copy.copy(self)
        lot.rows, lot._own = self.rows[keep], {name: values[keep] for name, values in self._own.items()}
        return lot

    def attempt(self, compute: Compute, only: Bools | bool = True) -> tuple[Floats, dict[int, XlPricingError]]:
        """`compute` of the good rows, NaN for the others; and by its place here, the error of each that it refuses."""
        values, errors = np.full(len(self), np.nan), dict[int, XlPricingError]()

        def refused(places: Ints, causes: list[XlPricingError]) -> None:
            errors.update(zip(places.tolist(), causes, strict=True))

        places = np.flatnonzero(self.book.good[self.rows] & only)
        with np.errstate(all="ignore"), listening() as doubts:
            compute_rows(lambda some: compute(self.where(some)), places, values, refused)
        self._heed(doubts)
        errors |= dict.fromkeys(np.flatnonzero(np.isinf(values)).tolist(), DomainError(_(TOO_LARGE)))
        return values, errors

    def each(self, compute: Compute, only: Bools | bool = True) -> Floats:
        """As `attempt`, and a row that is refused fails."""
        values, errors = self.attempt(compute, only)
        self.fail(errors)
        return values

    def fail(self, errors: Mapping[int, XlPricingError]) -> None:
        self.book.fail(self.rows[list(errors)], errors.values())

    def warn(self, suspect: Bools, message: Callable[[int], str]) -> None:
        for place in np.flatnonzero(suspect).tolist():
            self.book.warn(int(self.rows[place]), message(place))

    @contextmanager
    def naming_rows(self) -> Iterator[None]:
        """For a calculation over all rows together, which one bad row spoils."""
        with naming_rows(lambda place: f"positions: {self.book.name_of(self.rows[place])}"), listening() as doubts:
            yield
        self._heed(doubts)

    def _heed(self, doubts: list[Doubt]) -> None:
        for places, explain in doubts:
            for at, row in enumerate((self.rows if places is None else self.rows[places]).tolist()):
                self.book.warn(row, explain(at))
