"""A table of up to a million rows as a workbook. XlsxWriter makes the frame; it is too slow for the rows."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np
import xlsxwriter
from numpy.typing import NDArray

from xlpricing.core.errors import FileError
from xlpricing.core.time.dates import serial
from xlpricing.files.archives import unzip
from xlpricing.language import _
from xlpricing.xlsx.addresses import MAX_ROWS
from xlpricing.xlsx.formats import AUTHOR, BIND_MARK, CALCULATED_BY, header_format
from xlpricing.xlsx.writer import NOT_XML

_BLOCK = 20_000
_SHEET = "xl/worksheets/sheet1.xml"


class LongColumn(NamedTuple):
    name: str
    title: str
    values: NDArray[np.float64] | Sequence[object]  # an array has NaN for blanks
    number_format: str = "General"
    width: float = 15
    formulas: Sequence[str] = ()  # one a row, or "" for a constant; {row} stands for its row


def _frame(name: str, columns: Sequence[LongColumn]) -> dict[str, bytes]:
    """The workbook's parts, with the header and one sample row that shows each column's style."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet(name)
        book.define_name(BIND_MARK, "=TRUE")
        book.set_properties({"author": AUTHOR})
        book.set_calc_mode("auto", CALCULATED_BY)
        book.calc_on_load = False  # A colleague without the add-in must see the saved values.
        for at, column in enumerate(columns):
            style = book.add_format({"num_format": column.number_format})
            align = "left" if column.number_format == "@" else "right"
            sheet.set_column(at, at, column.width, style)
            shown = header_format(column.name, column.title) or "General"
            header = {"bold": True, "bottom": 1, "align": align, "num_format": shown}
            sheet.write_string(0, at, column.name, book.add_format(header))
            sheet.write_number(1, at, 0, style)
        sheet.freeze_panes(1, 0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
    return unzip(content.getvalue(), name)


def cell_content(value: object) -> str:
    """What follows a cell's style: its type and value."""
    if isinstance(value, dt.date) and value.year > 1900:
        value = serial(value)
    if isinstance(value, int | float):
        return f"><v>{value!r}</v></c>"
    text = escape(NOT_XML.sub("?", str(value))[:32767])
    return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _cells(column: LongColumn, letter: str, style: str, rows: range) -> list[str]:
    block = slice(rows.start - 2, rows.stop - 2)  # The first value is in row 2.
    values = column.values[block]
    if isinstance(values, np.ndarray):
        contents = [f"><v>{value!r}</v></c>" if value == value else "" for value in values.tolist()]
    else:
        content_of = {value: cell_content(value) if value else "" for value in set(values)}
        contents = list(map(content_of.__getitem__, values))
    for at, formula in enumerate(column.formulas[block]):
        if formula and contents[at]:  # The content's own ">" closes the formula's tag.
            contents[at] = f"><f>{formula.replace('{row}', str(rows.start + at))}</f{contents[at]}"
    return [content and f'<c r="{letter}{row}"{style}{content}' for row, content in zip(rows, contents, strict=True)]


def long_table(name: str, columns: Sequence[LongColumn]) -> bytes:
    last = len(columns[0].values) + 1
    if last > MAX_ROWS:
        raise FileError(_("{count:,} rows do not fit in a sheet: write a .csv instead", count=last - 1))
    parts, content = _frame(name, columns), io.BytesIO()
    head, sample, tail = re.split(r'(<row r="2".*</row>)', parts.pop(_SHEET).decode())
    styles = re.findall(r'<c r="([A-Z]+)2"( s="\d+"|)', sample)
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for part, data in parts.items():
            archive.writestr(part, data)
        with archive.open(_SHEET, "w") as sheet:
            sheet.write(re.sub(r'(<dimension ref="A1:[A-Z]+)2', rf"\g<1>{last}", head).encode())
            for first in range(2, last + 1, _BLOCK):
                rows = range(first, min(first + _BLOCK, last + 1))
                cells = [
                    _cells(column, letter, style, rows) for column, (letter, style) in zip(columns, styles, strict=True)
                ]
                lines = zip((f'<row r="{row}">' for row in rows), *cells, ["</row>"] * len(rows), strict=True)
                sheet.write("".join(map("".join, lines)).encode())
            sheet.write(tail.encode())
    return content.getvalue()
