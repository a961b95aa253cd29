"""Macros on market data."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from xlpricing.excel.macros.sheets import active_book, new_sheet, set_number_format, write_table
from xlpricing.language import _, word_for
from xlpricing.market.readers import read
from xlpricing.market.sources import update
from xlpricing.market.status import describe
from xlpricing.xlsx import formats

if TYPE_CHECKING:
    from xlwings import Book, Sheet


def update_data(book: Book | None = None) -> list[str]:
    """Download the day's market data, then recalculate everything. Returns what changed, and what failed."""
    app = active_book(book).app
    try:
        outcome = update.update(progress=lambda line: setattr(app, "status_bar", f"xlpricing: {line}"))
    finally:
        app.status_bar = False
    # Excel does not know that these formulas depend on the store.
    app.api.CalculateFull()
    return [*describe(outcome.changes), *outcome.failures]


class Loaded(NamedTuple):
    sheet: Sheet
    notices: list[str]


def load_file(path: Path | str, book: Book | None = None) -> Loaded:
    """A publisher's file on a new sheet, with true dates and numbers. Several tables lie side by side."""
    book, tables = active_book(book), read(path)
    sheet = new_sheet(book, _(tables[0].kind).split(":")[0][:26])
    column = 1
    for table in tables:
        names = [name for name in table.columns if name not in ("line", "unrated")]
        rows = [[row[name] for name in names] for row in table.rows]
        write_table(sheet.range((1, column)), names, rows, [formats.BY_COLUMN.get(name, "") for name in names])
        for across, name in enumerate(names, column):
            if shown := formats.header_format(name, word_for(name)):
                set_number_format(sheet.range((1, across)), shown)
        column += len(names) + 1
    sheet.autofit("columns")
    return Loaded(sheet, [notice for table in tables for notice in table.notices])
