"""What the macros share: the active workbook, new sheets, and writing without losing anything."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from xlpricing.core.errors import InputError, XlPricingError
from xlpricing.excel.safe_xlwings import xw
from xlpricing.language import _
from xlpricing.xlsx.addresses import Place, numbered
from xlpricing.xlsx.formulas import with_plain_names

if TYPE_CHECKING:
    from xlwings import Book, Range, Sheet


class WouldOverwrite(XlPricingError):
    """Nothing was written. Call again with `overwrite=True` to replace what is there."""


class NoAddin(Exception):
    """This Excel has the stock xlwings add-in, or one of an earlier release. The caller does the work itself."""


def in_vba(book: Book, task: str, target: object, text: str = "") -> str:
    """Have the add-in's XlpDo do a task: one call, however many cells it visits."""
    for procedure in ("'xlpricing.xlam'!XlpDo", "XlpDo"):  # `addin build` may have given it another name.
        try:
            book.app.api.Run(procedure, "nothing", target, text)
        except Exception:  # xlwings raises a COM error where there is no such procedure.
            continue
        answer = str(book.app.api.Run(procedure, task, target, text))
        if answer.startswith("#ERR"):
            raise InputError(_("Excel could not finish this ({cause})", cause=answer.removeprefix("#ERR")))
        return answer
    raise NoAddin


def number_formats_of(cells: Range) -> list[str]:
    """Of each cell of a column."""
    if shared := cells.number_format:
        return [shared] * cells.count
    try:
        return in_vba(cells.sheet.book, "formats", cells.api).split("\n")
    except NoAddin:
        return [cell.number_format for cell in cells]


def active_book(book: Book | None = None) -> Book:
    if book is not None:
        return book
    if xw.apps.active is None or not xw.apps.active.books.count:
        raise InputError(_("no workbook is open: open one first"))
    return xw.apps.active.books.active


def selected(cells: Range | None = None) -> Range:
    cells = active_book().app.selection if cells is None else cells
    if cells is None or cells.api.Areas.Count > 1:
        raise InputError(_("select one block of cells first"))
    return cells


def new_sheet(book: Book, name: str) -> Sheet:
    taken = {sheet.name.upper() for sheet in book.sheets}
    return book.sheets.add(next(free for free in numbered(name) if free.upper() not in taken), after=book.sheets[-1])


def formulas_of(cells: Range) -> list[list[str]]:
    content = cells.formula
    return [[content]] if isinstance(content, str) else [list(row) for row in content]


def values_of(cells: Range) -> list[list[object]]:
    """With errors as their codes."""
    return cells.options(ndim=2, err_to_str=True).value


def addin_formulas(sheet: Sheet) -> Iterator[tuple[Place, str, object]]:
    """The place, text and value of each cell that calls the add-in, or is a text that looks as if it did."""
    used = sheet.used_range
    left = used.column
    for down, (formulas, values) in enumerate(zip(formulas_of(used), values_of(used), strict=True), used.row):
        for across, (text, value) in enumerate(zip(formulas, values, strict=True), left):
            if text[:1] == "=" and with_plain_names(text)[1]:
                yield (down, across), text, value


def require_empty(cells: Range, overwrite: bool) -> None:
    # A spilled cell has a value and no formula; a formula that gives "" has the reverse.
    rows: list[Sequence[object]] = [*formulas_of(cells), *values_of(cells)]
    if not overwrite and any(cell not in ("", None) for row in rows for cell in row):
        raise WouldOverwrite(
            _("{sheet}!{cells} is not empty", sheet=cells.sheet.name, cells=cells.address.replace("$", ""))
        )


def spill_property(cells: Range, name: str) -> object:
    """A property that Excel 2019 and earlier, which have no spills, lack; None there."""
    try:
        return getattr(cells.api, name)
    except Exception:  # xlwings raises a COM error for it, not AttributeError
        return None


def set_formula(cells: Range, formula: str | list[list[str]]) -> None:
    """Formula2 spills, where Formula would add an @. Excel 2019 and earlier have only the second."""
    if has_spills(cells[0, 0]):
        cells.formula2 = formula
    else:
        cells.formula = formula


def set_number_format(cells: Range, number_format: str) -> None:
    """Through COM, Excel may read a format in its own language. So it gets one in that language, as such."""
    try:
        settings = cells.sheet.book.app.api.International
        # xlDecimalSeparator, xlThousandsSeparator, xlYearCode, xlMonthCode and xlDayCode
        local = [settings(index) if callable(settings) else settings[index - 1] for index in (3, 4, 19, 20, 21)]
    except Exception:  # xlwings raises a COM error where Excel does not answer.
        local = list(".,ymd")
    if local == list(".,ymd"):
        cells.number_format = number_format
    else:
        cells.api.NumberFormatLocal = number_format.translate(dict(zip(b".,ymd", local, strict=True)))


def has_spills(cell: Range) -> bool:
    return spill_property(cell, "Formula2") is not None


def write_table(
    corner: Range, header: Sequence[str], rows: Sequence[Sequence[object]], formats: Sequence[str] = ()
) -> None:
    """Values only: an apostrophe keeps Excel from reading text as a formula, a number or a date."""

    def cell(value: object) -> object:
        if isinstance(value, str):
            return f"'{value}"
        return float(value) if isinstance(value, Decimal) else value

    corner.value = [[cell(value) for value in row] for row in (header, *rows)]
    corner.resize(1, len(header)).font.bold = True
    for across, number_format in enumerate(formats):
        if number_format and rows:
            set_number_format(corner.offset(1, across).resize(len(rows), 1), number_format)
