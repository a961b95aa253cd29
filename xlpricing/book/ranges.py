"""A range of positions as an argument: read as `xlpricing price` reads a file, with what was assumed as a warning."""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np

from xlpricing.book.book import Book, error_of
from xlpricing.book.instruments import book_of, carry_what_lacks_terms
from xlpricing.book.marks import mark
from xlpricing.book.totals import modelled_share
from xlpricing.cells.tables import cells_of
from xlpricing.cells.values import error_in, is_blank, pass_on_error
from xlpricing.core.doubts import doubt_call
from xlpricing.core.errors import FileError, InputError, blank_error
from xlpricing.core.time.dates import show_day, to_date
from xlpricing.files.collector import collector_paused
from xlpricing.language import _, argument
from xlpricing.market.table import Source, Table

if TYPE_CHECKING:
    from xlpricing.market.readers.grids import Grid

Cells = tuple["Grid", bool]  # and whether its serials count from 1904
_OF_AN_INDEX = ("bond", "maturity", "quantity", "rate", "weight")
_MOST_TOLD = 8
_DAYS_CHECKED = 5  # over a longer period, a table's own values may be those of any day


@collector_paused()
def read_cells(value: object, date1904: bool) -> Cells | None:
    # The readers are slow to load, and most workbooks never need them.
    from xlpricing.market.readers.grids import Grid, Line

    cells, width = cells_of(value)
    if not cells:
        return None
    if len(cells) == 1:
        pass_on_error(cells[0])
    rows = list(map(list, zip(*(_tidied(cells[place::width]) for place in range(width)), strict=True)))
    blank_row = [None] * width
    numbered = itertools.compress(enumerate(rows, 1), map(blank_row.__ne__, rows))
    lines = list(map(functools.partial(tuple.__new__, Line), numbered))  # Line._make takes three times as long.
    if _is_an_index(rows):
        lines.insert(0, Line(0, list(_OF_AN_INDEX)))
    return (Grid(lines), date1904) if lines else None


def _is_an_index(rows: list[list[Any]]) -> bool:
    """IMA_CARTEIRA's table needs no headers: its weights, which add up to 1, prove it."""
    if len(rows[0]) != len(_OF_AN_INDEX):
        return False
    is_alike = all(isinstance(row[0], str) and type(row[2]) is type(row[4]) is float for row in rows)
    has_rates = all(row[3] is None or (type(row[3]) is float and abs(row[3]) < 1) for row in rows)
    return is_alike and has_rates and math.isclose(sum(row[4] for row in rows), 1, abs_tol=1e-9)


def _tidied(cells: list[Any]) -> list[object]:
    """As a file's reader gives them."""
    kinds = set(map(type, below := cells[1:]))
    if kinds == {float} and math.isfinite(sum(below)):
        return [*_tidied(cells[:1]), *below]
    kinds.add(type(cells[0]))
    if any(issubclass(kind, Iterable) and not issubclass(kind, str) for kind in kinds):
        raise InputError(_("a cell holds a list: give a rectangular range"))
    if kinds <= {float, str, type(None)}:
        return list(map({cell: _native(cell) for cell in set(cells)}.__getitem__, cells))
    return list(map(_native, cells))


def _native(cell: object) -> object:
    if is_blank(cell):
        return None
    if error := error_in(cell):
        return error[0]
    if isinstance(cell, np.generic):
        cell = cell.astype("M8[D]").item() if isinstance(cell, np.datetime64) else cell.item()
    if isinstance(cell, str):
        return cell.strip()
    return float(cell) if type(cell) is int and abs(cell) < 2**53 else cell


@collector_paused()
def _table(positions: Cells, day: int | None) -> Table:
    from xlpricing.book.reading import read_positions

    grid, date1904 = positions
    source = Source("positions", "", to_date(day) if day else None, holds_fractions=True, date1904=date1904)
    try:
        tables = read_positions(source, grid)
    except (FileError, InputError) as error:
        raise InputError(str(error).removeprefix(source.name).lstrip(" ,")).within("positions") from None
    if not tables:
        raise InputError(_("positions: start with a header row that has bond, maturity, quantity and, if needed, rate"))
    return tables[0]


def _dated(table: Table, *days: int) -> Book:
    """On the first of `days`, save a row traded then, which settles on its own."""
    book = book_of(table)
    settlement, traded = book["settlement"], book["trade_date"]
    is_its_own = (settlement == days[0]) | (traded == days[0])
    if other := set(settlement[~is_its_own & ~np.isnan(settlement)].tolist()) - set(days):
        book.notices.append(
            _(
                "its date, {own_date}, is not used: the formula's is, {day}",
                own_date=show_day(min(other)),
                day=show_day(days[0]),
            )
        )
    settlement[~is_its_own], traded[~is_its_own] = days[0], np.nan
    return book


@contextmanager
def any_book(positions: Cells, day: int) -> Iterator[Book]:
    """A book whose bad rows keep their reasons."""
    yield (book := _dated(_table(positions, day), day))
    _tell(book)


@contextmanager
def whole_book(positions: Cells, *days: int) -> Iterator[Book]:
    """A book for a total, which one bad row spoils. With two days it is for a result."""
    table = _table(positions, days[0] if len(days) == 1 else None)
    book = _dated(table, *days)
    carry_what_lacks_terms(book, days[-1])
    for lot in book.lots():
        blank = np.flatnonzero(~lot.has("quantity") & lot.instrument.is_modelled).tolist()
        lot.fail(dict.fromkeys(blank, blank_error("quantity")))
    if not book.good.all():
        row = int(book.good.argmin())
        raise error_of(str(book.problems[row])).within(f"positions: {book.name_of(row)}")
    has_own_figures = not np.isnan([book["amount"], book["published_pu"]]).all()
    is_checked = has_own_figures and days[-1] - days[0] <= _DAYS_CHECKED
    if is_checked or not all(lot.instrument.is_modelled for lot in book.lots()):
        marks = mark(_dated(table, days[-1]))
        book.warnings = marks.book.warnings if is_checked else book.warnings
        book.notices += filter(None, [modelled_share(book, marks.columns["value"])])
    if len(days) == 2:
        _doubt_later_settlement(book, table)
    book.must_be_whole = True
    if len(days) == 1:
        _drop_redeemed(book)
    yield book
    _tell(book)


def _doubt_later_settlement(book: Book, table: Table) -> None:
    dated = zip(table.column("trade_date"), table.column("settlement"), strict=True)
    if any(table.column("settles_later")) or any(trade and day and trade < day for trade, day in dated):
        book.notices.append(
            _(
                "a result values each day for settlement on that day, not later: "
                "the interest in a price paid for D+1 shows under rate, and comes back as carry"
            )
        )


def _drop_redeemed(book: Book) -> None:
    """From its maturity to the day on which it is paid, a position has no risk and nothing more to pay."""
    for lot in book.lots():
        paid_on = lot.calendar.roll(lot.instrument.ends(lot), lot.date)
        book.good[lot.rows[~lot.instrument.is_alive(lot) & (lot.date <= paid_on)]] = False


def _tell(book: Book) -> None:
    """As one message, since a cell has room for one."""
    rows = (f"{book.name_of(row)}: {'; '.join(texts)}" for row, texts in sorted(book.warnings.items()))
    if told := [*dict.fromkeys(book.notices), *itertools.islice(rows, _MOST_TOLD)]:
        more = len(book.warnings) - _MOST_TOLD
        rest = _(" (and {count} more)", count=more) if more > 0 else ""
        doubt_call(f"{argument('positions')}: {'; '.join(told)}{rest}")
