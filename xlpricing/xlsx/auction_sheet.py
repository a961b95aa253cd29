"""`xlpricing new auction-results`: the template, filled with one day's results."""

import datetime as dt
from pathlib import Path

from xlpricing.core.errors import FileError
from xlpricing.core.time.dates import serial, show_day
from xlpricing.desk.quotes import auction_rows, auctions_of
from xlpricing.language import _
from xlpricing.market.conversion import auction_results
from xlpricing.market.readers import read
from xlpricing.market.readers.bond_lists import AUCTION_KIND
from xlpricing.market.records import AuctionResult
from xlpricing.xlsx.model import Workbook
from xlpricing.xlsx.package import Package
from xlpricing.xlsx.recalc.recalculation import Recalculation
from xlpricing.xlsx.writer import SheetEditor

FIRST_ROW, MOST_ROWS = 7, 12  # of the published figures, on the second sheet
_DATE_CELL = (4, 3)


def _read_day(source: Path, date: dt.date | None) -> list[AuctionResult]:
    table = read(source)[0]
    if table.kind != AUCTION_KIND:
        raise FileError(
            _(
                "{file} holds no auction results ({kind}): give the Treasury's or Banco Central's file",
                file=source,
                kind=_(table.kind),
            )
        )
    results = auction_results(table)
    days = sorted({row.day for row in results})
    if date not in days and (date or len(days) > 1):
        latest = ", ".join(show_day(serial(day)) for day in days[-10:])
        raise FileError(_("{file} has the auctions of {dates}: choose one with --date", file=source, dates=latest))
    return [row for row in results if date in (None, row.day)]


def filled_results(template: Path, source: Path | None, date: dt.date | None) -> bytes:
    """From a results file, or else from the store."""
    results = _read_day(source, date) if source else auctions_of(serial(date or dt.date.today()))
    if len(rows := auction_rows(results)) > MOST_ROWS:
        raise FileError(
            _(
                "that day has {count} offers, and the template holds {limit}: use DADOS_OFERTAS instead",
                count=len(rows),
                limit=MOST_ROWS,
            )
        )
    package = Package.open(template)
    shown, published = (SheetEditor(package, sheet) for sheet in Workbook(package).sheets[:2])
    for editor in (shown, published):
        editor.set(_DATE_CELL, float(serial(results[0].day)))
    blank_rows = [[None] * len(rows[0])] * (MOST_ROWS - len(rows))
    for row, cells in enumerate(rows + blank_rows, FIRST_ROW):
        for column, cell in enumerate(cells, 2):
            published.set((row, column), float(serial(cell)) if isinstance(cell, dt.date) else cell)
    return Recalculation(Package(package.to_bytes(), template.name)).to_bytes()
