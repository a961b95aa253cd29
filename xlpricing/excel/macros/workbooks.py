"""Macros on a whole workbook."""

from __future__ import annotations

import json
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

from xlpricing.core.errors import FileError
from xlpricing.excel.macros import cell_by_cell
from xlpricing.excel.macros.sheets import (
    NoAddin,
    WouldOverwrite,
    active_book,
    addin_formulas,
    in_vba,
    new_sheet,
    write_table,
)
from xlpricing.excel.safe_xlwings import xw
from xlpricing.files.writing import write_atomically
from xlpricing.language import _
from xlpricing.language.formulas import local_errors, local_formula
from xlpricing.xlsx.addresses import Place, address, numbered, quoted_sheet
from xlpricing.xlsx.formats import BIND_MARK, MONEY
from xlpricing.xlsx.freeze import freeze
from xlpricing.xlsx.package import Package
from xlpricing.xlsx.templates import copy_template, file_name

if TYPE_CHECKING:
    from xlwings import Book


def open_template(name: str, folder: Path | str | None = None) -> Book:
    """Open a new copy of a template, saved under a free name in `folder` or else in Excel's default one."""
    app = xw.apps.active or xw.App()
    stem, folder = Path(file_name(name)).stem, Path(folder or app.api.DefaultFilePath)
    taken = {book.name.lower() for book in app.books}
    paths = (folder / f"{copy}.xlsx" for copy in numbered(stem))
    path = next(path for path in paths if not path.exists() and path.name.lower() not in taken)
    book = app.books.open(str(copy_template(name, path)))
    bind(book)
    return book


def bind(book: Book) -> None:
    """Once, for a workbook that xlpricing wrote. The add-in does it on opening, unless Excel's events are off."""
    try:
        in_vba(book, "bind", book.api)
    except NoAddin:
        for mark in [name for name in book.names if name.name == BIND_MARK]:
            cell_by_cell.repair(book)
            mark.delete()
            book.api.Saved = True


def list_errors(book: Book | None = None) -> list[list[str]]:
    """Each add-in cell with an error or a warning, as cell, error, cause and formula; on a new sheet, if any."""
    book = active_book(book)
    try:
        rows: list[list[str]] = json.loads(in_vba(book, "remarks", book.api))
    except NoAddin:
        rows = cell_by_cell.remarks(book)
    if rows:
        sheet = new_sheet(book, _("xlpricing errors"))
        shown = [
            (cell, local_errors(code), local_errors(cause), local_formula(text)) for cell, code, cause, text in rows
        ]
        write_table(sheet["A1"], (_("Cell"), _("Error"), _("Cause"), _("Formula")), shown)
        sheet.autofit("columns")
    return rows


def repair_formulas(book: Book | None = None) -> int:
    """Enter again each add-in formula: IFERROR may hide that Excel has not bound it. Returns how many changed."""
    book = active_book(book)
    before = _addin_cells(book)
    try:
        return int(in_vba(book, "repair", book.api)) + len(before - _addin_cells(book))
    except NoAddin:
        return cell_by_cell.repair(book)


def _addin_cells(book: Book) -> set[tuple[int, Place, str, object]]:
    """Each one's sheet, place, formula and value."""
    return {(index, *cell) for index, sheet in enumerate(book.sheets) for cell in addin_formulas(sheet)}


def _as_package(book: Book) -> Package:
    book.app.calculate()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, f"copy{Path(book.name).suffix or '.xlsx'}")
        book.api.SaveCopyAs(str(copy))
        return Package(copy.read_bytes(), book.name)


def audit_workbook(book: Book | None = None) -> str:
    """Check the workbook's own formulas, and list the findings on a new sheet. Returns the summary."""
    from xlpricing.xlsx.audit import audit, report

    book = active_book(book)
    result = audit(_as_package(book))
    if result.findings:
        sheet = new_sheet(book, _("xlpricing audit"))
        rows = list(map(report.row_of, result.findings))
        write_table(sheet["A1"], report.headers(), rows, [MONEY if name == "money" else "" for name in report.COLUMNS])
        targets = [
            (f"#{quoted_sheet(each.sheet.name)}!{address(each.place)}".replace('"', '""'), address(each.place))
            for each in result.findings
        ]
        sheet["B2"].resize(len(targets), 1).formula = [[f'=HYPERLINK("{target}","{text}")'] for target, text in targets]
        sheet.autofit("columns")
    return report.summary(result)


def save_frozen_copy(path: Path | str, book: Book | None = None, overwrite: bool = False) -> Path:
    """Save a copy whose add-in formulas are values. Other formulas stay live, and the open workbook is untouched."""
    book = active_book(book)
    package = _as_package(book)
    path = _path_of_copy(Path(path), package, book, overwrite)
    freeze(package)
    write_atomically(path, package.to_bytes(), overwrite)
    return path


def save_converted_copy(path: Path | str, book: Book | None = None, overwrite: bool = False) -> str:
    """Save a copy in which each proven bond's price, duration and rate is one formula. Returns what was done."""
    from xlpricing.xlsx.audit import audit
    from xlpricing.xlsx.audit.converting import conversions
    from xlpricing.xlsx.audit.copying import write_copy
    from xlpricing.xlsx.recalc.locales import BRAZIL

    book = active_book(book)
    package = _as_package(book)
    path, result = _path_of_copy(Path(path), package, book, overwrite), audit(package)
    return write_copy(path, result, conversions(result), BRAZIL, overwrite)


def _path_of_copy(path: Path, package: Package, book: Book, overwrite: bool) -> Path:
    has_suffix = path.suffix.lower() in (".xlsx", ".xlsm")
    path = path.with_suffix(package.suffix) if has_suffix else Path(f"{path}{package.suffix}")
    if path.exists() and Path(book.fullname).exists() and path.samefile(book.fullname):
        raise FileError(_("{path} is this workbook itself: choose another name for the copy", path=path))
    if path.exists() and not overwrite:
        raise WouldOverwrite(_("{path} already exists", path=path))
    return path
