"""`xlpricing price --report`: a book's marks as plain values, for someone who has no add-in."""

import datetime as dt
import io
import math
from collections.abc import Iterable, Sequence

import xlsxwriter

from xlpricing.book import screen
from xlpricing.book.marks import Marks
from xlpricing.book.totals import Total, modelled_share, totals
from xlpricing.core.errors import FileError
from xlpricing.core.time.dates import serial, show_day
from xlpricing.language import N_, _, local_number, translated
from xlpricing.xlsx.addresses import MAX_ROWS
from xlpricing.xlsx.formats import COUNT, DATE, MONEY, PRICE, RATE
from xlpricing.xlsx.reports import GREY, HEADER, RED, TITLE, set_page

_TEXT = "@"
_COLUMNS = {
    "bond": (N_("Bond"), _TEXT),
    "settlement": (N_("Date"), DATE),
    "maturity": (N_("Maturity"), DATE),
    "indexer": (N_("Indexer"), _TEXT),
    "quantity": (N_("Quantity"), COUNT),
    "rate": (N_("Rate"), RATE),
    "pu": ("PU", PRICE),
    "value": (N_("Value, R$"), MONEY),
    "amount": (N_("The file's value"), MONEY),
    "duration": (N_("Duration"), "0.00"),
    "position_dv01": (N_("DV01, R$"), MONEY),
    "published_pu": (N_("The file's PU"), PRICE),
    "rate_source": (N_("Source"), _TEXT),
    "reason": (N_("Note"), _TEXT),
}
_TERMS = {
    "isin": ("ISIN", _TEXT),
    "own_rate": (N_("Own rate"), RATE),
    "issue": (N_("Issue date"), _TEXT),
    "entry_date": (N_("Trade date"), _TEXT),
    "trade_pu": (N_("Price paid"), PRICE),
    "end": (N_("Return date"), _TEXT),
}
_WIDEST, _MARGIN = 48, 3  # characters
Column = tuple[str, str, Sequence[object]]  # title, number format and cells


def _is_blank(cell: object) -> bool:
    return cell is None or cell == "" or (isinstance(cell, float) and not math.isfinite(cell))


class _Page:
    """A sheet that is written from the top down."""

    def __init__(self, book: xlsxwriter.Workbook, name: str, title: str) -> None:
        self._book, self.sheet, self.row = book, book.add_worksheet(name), 0
        self._widths: dict[int, int] = {}
        set_page(self.sheet)
        self.say(title, **TITLE)

    def say(self, text: str, **look: object) -> None:
        self.sheet.write_string(self.row, 0, text, self._book.add_format(look or {"font_color": GREY}))
        self.row += 1

    def table(self, columns: Iterable[Column], widest: int = _WIDEST) -> None:
        """Without its empty columns."""
        top, heights = self.row + 1, dict[int, int]()
        filled = (column for column in columns if not all(map(_is_blank, column[2])))
        for at, (title, form, cells) in enumerate(filled):
            shown = {row: cell for row, cell in enumerate(cells, top + 1) if not _is_blank(cell)}
            self._write_column(top, at, title, form, shown)
            longest = max(_length(cell, form) for cell in shown.values())
            self._widths[at] = max(self._widths.get(at, 0), len(title) + _MARGIN, min(longest + _MARGIN, widest))
            self.sheet.set_column(at, at, self._widths[at])
            for row, cell in shown.items():
                if isinstance(cell, str) and len(cell) > widest - _MARGIN:
                    heights[row] = max(heights.get(row, 1), len(cell) // (widest - _MARGIN) + 1)
            self.row = top + len(cells) + 1
        for row, lines in heights.items():  # Not every reader fits a row to its text.
            self.sheet.set_row(row, 15 * lines)

    def _write_column(self, top: int, at: int, title: str, form: str, cells: dict[int, object]) -> None:
        is_text = form == _TEXT
        if form == COUNT and any(isinstance(cell, float) and cell % 1 for cell in cells.values()):
            form = "#,##0.00######"
        look = {"align": "left" if is_text else "right", "valign": "top", "indent": int(is_text)}
        header = self._book.add_format(look | HEADER)
        style = self._book.add_format(look | {"num_format": form, "text_wrap": True})
        self.sheet.write_string(top, at, title, header)
        for row, cell in cells.items():
            self.sheet.write(row, at, _as_text(cell) if is_text else cell, style)


def _length(cell: object, form: str) -> int:
    if form in (PRICE, RATE):
        return len(f"{cell:,.6f}")
    return len(f"{cell:,.2f}" if isinstance(cell, float) else str(cell))


def _as_text(cell: object) -> str:
    if isinstance(cell, dt.date):
        return f"{cell:%d/%m/%Y}"
    return local_number(cell, ".15g") if isinstance(cell, float) else str(cell)


def _summary(page: _Page, marks: Marks) -> None:
    book, funds = marks.book, marks.book.table.column("fund")
    days = sorted({serial(day) for day in marks.columns["settlement"] if day})
    page.say(_("Date") + ": " + " - ".join(dict.fromkeys(map(show_day, days[:1] + days[-1:]))))
    whole = totals(marks, [None] * len(marks))
    page.say(_("Value: R$ {value:,.2f}", value=sum(each.value for each in whole)), bold=True)
    if left_out := sum(each.left_out for each in whole):
        text = _(
            "The totals are not whole: {count:,} of {rows:,} rows lack a value or a risk. The last sheet says why.",
            count=left_out,
            rows=len(marks),
        )
        page.say(text, bold=True, font_color=RED)
    page.say(modelled_share(book, marks.columns["value"]) or _("Every position with a value is modelled."))
    page.say(_("DV01 is what is lost when a rate rises by a basis point. That of SELIC and CDI is to the spread."))
    if any(funds):
        by_fund = totals(marks, funds)
        page.table(_totals(whole, [_("All")] * len(whole)))
        page.table(_totals(by_fund, [each.fund or "-" for each in by_fund]))
    else:
        page.table(_totals(whole, []))


def _totals(rows: list[Total], funds: list[str]) -> list[Column]:
    return [
        (_("Fund"), _TEXT, funds),
        (_("Indexer"), _TEXT, [translated(each.indexer) for each in rows]),
        (_("Value, R$"), MONEY, [each.value for each in rows]),
        (_("DV01, R$"), MONEY, [each.dv01 for each in rows]),
        (_("Duration"), "0.00", [each.duration for each in rows]),
        (_("Rows left out"), COUNT, [each.left_out or None for each in rows]),
    ]


def to_report(marks: Marks, source: str) -> bytes:
    if len(marks) > MAX_ROWS - 3:
        raise FileError(_("{count:,} rows do not fit in a sheet: write a .csv instead", count=len(marks)))
    table, content = marks.book.table, io.BytesIO()
    columns = marks.columns | marks.in_words() | {"amount": marks.book["amount"]}
    lines = [
        f"{sheet}!{line}" if sheet else str(line) for sheet, line in zip(columns["sheet"], columns["line"], strict=True)
    ]
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False, "remove_timezone": True}
    with xlsxwriter.Workbook(content, options) as book:
        _summary(_Page(book, _("Summary"), _("Marks of {file}", file=source)), marks)
        page = _Page(book, _("Positions"), _("Positions"))
        page.table(
            [
                (_("Line"), _TEXT, lines),
                (_("Fund"), _TEXT, table.column("fund")),
                *((_(title), form, list(columns[name])) for name, (title, form) in _COLUMNS.items()),
                *((_(title), form, list(table.column(name))) for name, (title, form) in _TERMS.items()),
                *((title, _TEXT, cells) for title, cells in table.unused.items()),
            ]
        )
        page.sheet.freeze_panes(3, 0)
        page.sheet.repeat_rows(2)
        page.sheet.autofilter(2, 0, len(marks) + 2, page.sheet.dim_colmax)
        notes = [("", text) for text in (*table.reading, screen.summary(marks), *marks.book.notices)]
        notes += [(line, text) for line, text in zip(lines, columns["reason"], strict=True) if text]
        where, what = zip(*notes, strict=True)
        page = _Page(book, _("Notes"), _("What was assumed, or left out"))
        page.table([(_("Line"), _TEXT, where), (_("Note"), _TEXT, what)], widest=140)
    return content.getvalue()
