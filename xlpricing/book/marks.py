"""Each row of a book, priced and set beside the table's own figures."""

import datetime as dt
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from xlpricing.book.book import Book, Lot
from xlpricing.book.instruments import book_of, carry_what_lacks_terms
from xlpricing.core.errors import FileError, blank_error
from xlpricing.core.numbers.arrays import Floats
from xlpricing.core.time.dates import serial, show_day
from xlpricing.files.collector import collector_paused
from xlpricing.language import _, translated, word_for
from xlpricing.language.formulas import local_errors
from xlpricing.market.table import FUTURES_KIND, POSITIONS_KIND, Columns, Table

# Two honest marks of one bond differ by up to this much, and by this much rate besides.
_PRICE_SLACK, _RATE_SLACK = 0.01, 0.0025


class Mark(NamedTuple):
    line: int
    bond: str | None
    settlement: dt.date | None
    maturity: dt.date | None
    rate: float | None
    vna: float | None
    coupon: float | None
    quantity: float | None
    pu: float | None
    duration: float | None
    dv01: float | None
    value: float | None
    published_pu: float | None
    difference: float | None
    reason: str  # why pu is empty, or what to know about it
    rate_source: str | None  # where it is not the table
    sheet: str | None
    trade_date: dt.date | None
    indexer: str | None
    position_dv01: float | None


def title_of(name: str) -> str:
    """A column of marks, as people read it. Its value is money, where a series' is any figure."""
    return _("value") if name == "value" else word_for(name)


class Marks:
    """By column, as `Mark` names them: numbers as arrays with NaN for blanks, the rest as lists."""

    def __init__(self, book: Book, columns: Columns) -> None:
        self.book, self.columns = book, columns

    def __len__(self) -> int:
        return len(self.book)

    def in_words(self) -> Columns:
        """The columns of codes, as people read them."""
        columns = {}
        for name, read in (("indexer", translated), ("rate_source", translated), ("reason", local_errors)):
            words = {code: code and read(code) for code in set(self.columns[name])}
            columns[name] = list(map(words.__getitem__, self.columns[name]))
        return columns

    def __iter__(self) -> Iterator[Mark]:
        def cells(column: Floats | list[object]) -> Iterable[object]:
            if isinstance(column, np.ndarray):
                return (None if cell != cell else cell for cell in column.tolist())
            return iter(column)

        return map(Mark._make, zip(*(cells(self.columns[name]) for name in Mark._fields), strict=True))


def book_to_price(tables: list[Table], name: str, date: dt.date | None = None) -> Book:
    """A file's one list of securities, with the dates checked against the one that the user gave."""
    table = tables[0]
    if not {"bond", "maturity", "rate"} <= set(table.names):
        raise FileError(
            _(
                "there are no bonds to price in this file ({kind}): see `data import`, and Load file in Excel",
                kind=translated(table.kind),
            )
        )
    if table.kind == FUTURES_KIND:
        table = Table(FUTURES_KIND, sorted((row for each in tables for row in each.rows), key=lambda row: row["line"]))
    days = set(table.column("settlement")) - {None}
    if not days and not all(table.column("problem")):
        raise FileError(_("{file} has no settlement date: add a column headed Data, or give --date", file=name))
    if date and (other := days - {date}) and set(table.column("trade_date")) != {date}:
        raise FileError(
            _(
                "{file} has its own date, {own_date}, and --date is {date}: "
                "leave out --date, or remove the file's date column",
                file=name,
                own_date=show_day(serial(min(other))),
                date=show_day(serial(date)),
            )
        )
    return book_of(table)


@collector_paused()
def mark(book: Book) -> Marks:
    undated = np.flatnonzero(np.isnan(book["settlement"]))
    book.fail(undated, [blank_error("settlement")] * len(undated))
    carry_what_lacks_terms(book)
    notes = book.notes
    given = {name: book[name].copy() for name in ("rate", "vna", "coupon", "quantity", "published_pu")}
    results = {name: np.full(len(book), np.nan) for name in ("pu", "duration", "dv01", "value", "position_dv01")}
    for lot in book.lots():
        for name, values in _figures(lot).items():
            (given | results)[name][lot.rows] = values
    for column in results.values():
        column[~book.good] = np.nan
    for row, warnings in book.warnings.items():
        notes[row] = "; ".join(filter(None, (_("warning: {message}", message="; ".join(warnings)), notes[row])))
    copied = ("line", "bond", "settlement", "maturity", "sheet", "trade_date")
    others = {
        "difference": np.round(results["pu"] - given["published_pu"], 8) + 0.0,
        "reason": [problem or note or "" for problem, note in zip(book.problems, notes, strict=True)],
        "rate_source": book.sources.tolist(),
        "indexer": [each and each.indexer for each in book.instruments],
    }
    return Marks(book, given | results | {name: book.table.column(name) for name in copied} | others)


def _figures(lot: Lot) -> dict[str, Floats]:
    instrument, notes = lot.instrument, lot.book.notes
    lot = instrument.completed(lot)
    lot = lot.having(pu=lot.each(instrument.price))
    value = lot.each(
        lambda some: instrument.value(some, some["pu"]), lot.has("quantity") | (not instrument.is_modelled)
    )
    # A price stays even where its risk lacks a figure.
    duration = lot.attempt(instrument.duration)[0]
    dv01, errors = lot.attempt(instrument.dv01)
    for place, error in errors.items():
        notes[lot.rows[place]] = notes[lot.rows[place]] or f"dv01: {error}"
    if lot.book.table.kind == POSITIONS_KIND:
        _check_against_the_table(lot, value, _PRICE_SLACK + _RATE_SLACK * np.nan_to_num(duration))
    figures = {name: lot[name] for name in ("rate", "vna", "pu")} | {"duration": duration, "value": value}
    return figures | {"dv01": dv01, "position_dv01": instrument.direction * lot["quantity"] * dv01 + 0.0}


def _check_against_the_table(lot: Lot, value: Floats, slack: Floats) -> None:
    """The table's own figures show a quantity, a side or a rate that was misread. A zero is a placeholder."""
    pu, own_pu, amount = lot["pu"], lot["published_pu"], lot["amount"]
    gap, allowed = np.abs(value - amount), slack * np.abs(value) + 1
    lot.warn(  # Beside a value that agrees, a PU may be the price on the curve.
        (own_pu > 0) & (np.abs(pu - own_pu) > slack * pu) & ~(gap <= allowed),
        lambda at: _("the PU is {pu:,.6f}, and the table's own is {table_pu:,.6f}", pu=pu[at], table_pu=own_pu[at]),
    )
    lot.warn(
        (amount != 0) & (gap > allowed),
        lambda at: _(
            "the value is {value:,.2f}, and the table's own is {table_value:,.2f}",
            value=value[at],
            table_value=amount[at],
        ),
    )
