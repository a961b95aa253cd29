"""A file as rows of cells, whatever it was saved as: text in any usual encoding, a workbook, JSON, gzip or zip."""

import csv
import datetime as dt
import functools
import io
import json
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from xlpricing.core.errors import FileError
from xlpricing.files.archives import GZIP_MAGIC, OLE_MAGIC, ZIP_MAGIC, corrupt, gunzip, is_zip, unzip
from xlpricing.language import _, library_error

_SEPARATORS = "@;\t|,"
_PORTUGUESE = set("\xa0ºªáàâãçéêíóôõúÁÀÂÃÇÉÊÍÓÔÕÚ")
_MONTH_FORMAT = re.compile(r"(\[.*\])?m+\W+[ya]+(;@)?")
_NESTING = 3
MAX_ROWS = 1_100_000  # a sheet holds 1,048,576
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')


class Percent(float):
    """A workbook's number formatted as a percentage, so known to be a fraction."""


class MonthCell(dt.datetime):
    """The 1st of a month, shown without its day: what Excel makes of a typed mai/35."""


class Line(NamedTuple):
    number: int
    cells: list[Any]  # trimmed; None where blank


class Merge(NamedTuple):
    """Cells merged down one column. Only the first holds the value."""

    place: int
    first: int  # line
    last: int


_Sheet = tuple[str, bool, list[Merge], Iterator[list[object]]]  # its title, whether it is hidden, its merges and rows


class Grid(NamedTuple):
    lines: list[Line]  # without the blank ones
    ends_abruptly: bool = False  # text whose last line has no line break
    open_quote: bool = False
    separator: str = ""
    sheet: str = ""
    is_hidden: bool = False
    merges: Sequence[Merge] = ()


def unwrap(content: bytes, name: str) -> tuple[bytes, str]:
    """The file inside any gzip or zip. Of several, the last by name: B3 ships the day's versions so."""
    for __ in range(_NESTING):
        if content.startswith(GZIP_MAGIC):
            content = gunzip(content, name)
        elif is_zip(content):
            members = {key: data for key, data in unzip(content, name).items() if not key.startswith("__MACOSX")}
            if "[Content_Types].xml" in members:
                break
            if not members or (len(members) > 1 and not all(key.lower().endswith(".xml") for key in members)):
                raise FileError(_("{file} holds {count} files: unzip it and give one", file=name, count=len(members)))
            content, name = members[max(members)], f"{name} ({max(members)})"
    else:
        if content.startswith(GZIP_MAGIC) or (is_zip(content) and b"[Content_Types].xml" not in content):
            raise FileError(_("{file} is an archive inside three others: unzip it and give the file", file=name))
    return content, name


def decode(content: bytes) -> str:
    for mark, codec in ((b"\xff\xfe\0\0", "utf-32"), (b"\xff\xfe", "utf-16"), (b"\xfe\xff", "utf-16")):
        if content.startswith(mark):
            return content.decode(codec, "replace").lstrip("\ufeff")
    head = content[:400]
    if head.count(0) > len(head) / 3:
        return content.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be", "replace")
    try:
        text = content.decode("utf-8").lstrip("\ufeff")
    except UnicodeDecodeError:
        # Windows, a DOS prompt or an old Mac: the right code page is the one that spells Portuguese.
        content = content.removeprefix(b"\xef\xbb\xbf")
        codec = max(
            ("cp1252", "cp850", "mac-roman"),
            key=lambda codec: sum(map(_PORTUGUESE.__contains__, content[:100_000].decode(codec, "replace"))),
        )
        return "".join(_decode_line(line, codec) for line in content.splitlines(keepends=True))
    if "Ã" in text or text.startswith("ï»¿"):
        try:
            # UTF-8 that was opened as Windows text and saved again.
            return b"".join(c.encode("cp1252", "ignore") or c.encode("latin-1") for c in text).decode("utf-8-sig")
        except UnicodeError:
            pass
    return text


def _decode_line(line: bytes, codec: str) -> str:
    """Lines pasted into a UTF-8 file from another must not spoil the rest."""
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode(codec, "replace")


def trimmed_line(number: int, cells: Iterable[object]) -> Line | None:
    trimmed = [(cell.strip() or None) if isinstance(cell, str) else cell for cell in cells]
    return Line(number, trimmed) if trimmed.count(None) < len(trimmed) else None


def check_length(content: bytes, name: str) -> None:
    """Before anything is parsed, since a row takes many times its bytes in memory."""
    if (count := max(content.count(b"\n"), content.count(b"\r"))) > MAX_ROWS:
        raise FileError(
            _(
                "{file} has {count:,} lines, and the limit is {limit:,}: split it",
                file=name,
                count=count,
                limit=MAX_ROWS,
            )
        )


def _lines_of(text: str) -> Iterator[str]:
    """A megabyte at a time: StringIO holds four bytes for each character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 2**20) + 1 or len(text)
        yield from io.StringIO(text[start:end], newline=None)
        start = end


def text_grids(text: str, name: str) -> Iterator[Grid]:
    """One reading for each separator that the text has; the caller keeps the one whose header it knows."""
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        raise FileError(_("{file} is not a text file or a workbook, or is corrupt", file=name))
    if text.lstrip()[:1] in ("[", "{"):
        yield _json_grid(text, name)
        return
    head = text[:20_000]
    # Codes and dates repeat down a file: one string for each keeps a large one small.
    trimmed = functools.lru_cache(4096)(lambda cell: cell.strip() or None)
    for separator in [*filter(head.__contains__, _SEPARATORS)] or [";"]:  # A lone column has none.
        reader = csv.reader(_lines_of(text), delimiter=separator, skipinitialspace=separator != "\t")
        try:
            lines = [Line(reader.line_num, row) for cells in reader if any(row := list(map(trimmed, cells)))]
        except csv.Error as error:
            raise FileError(
                _(
                    "{file}, line {line}: {error}: look for a stray quotation mark",
                    file=name,
                    line=reader.line_num,
                    error=library_error(error),
                )
            ) from error
        last_line = text[max(text.rfind("\n"), text.rfind("\r")) + 1 :]
        yield Grid(lines, bool(last_line.strip()), last_line.count('"') % 2 == 1, separator)


def parse_json(text: str, name: str) -> Any:
    try:
        return json.loads(text, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise FileError(
            _(
                "{file} is cut off, or is not valid JSON ({error}): download it again",
                file=name,
                error=library_error(error),
            )
        ) from error


def _json_grid(text: str, name: str) -> Grid:
    data = parse_json(text, name)
    if isinstance(data, dict):
        data = next((value for value in data.values() if isinstance(value, list)), [data])
    if not data or not all(isinstance(record, dict) for record in data):
        raise FileError(_("{file} holds no records", file=name))
    keys = list(dict.fromkeys(key for record in data for key in record))
    rows = [keys, *([_scalar(record.get(key)) for key in keys] for record in data)]
    return Grid([line for number, row in enumerate(rows) if (line := trimmed_line(number, row))])


def _scalar(value: object) -> object:
    return json.dumps(value, default=str) if isinstance(value, list | dict) else value


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP_MAGIC, OLE_MAGIC))


def workbook_grids(content: bytes, name: str) -> list[Grid]:
    """A grid for each sheet: saved values alone, of .xls too. `xlsx.model` reads formulas, in order to rewrite them."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            sheets = _old_sheets(content) if content.startswith(OLE_MAGIC) else _sheets(content)
            return [
                Grid(
                    [line for number, row in enumerate(rows, 1) if (line := trimmed_line(number, row))],
                    sheet=title,
                    is_hidden=hidden,
                    merges=[each for each in merges if each.first < each.last],
                )
                for title, hidden, merges, rows in sheets
            ]
    except Exception as error:  # Both libraries raise whatever their parsers meet.
        raise corrupt(name, error) from error


def as_formatted(value: object, number_format: str | None) -> object:
    """A percent sign that is quoted or escaped is only a label, and does not scale the number."""
    if type(value) is float or type(value) is int:
        return Percent(value) if "%" in (number_format or "").replace("\\%", "").replace('"%', "") else value
    if isinstance(value, dt.datetime) and value.day == 1 and _MONTH_FORMAT.fullmatch(number_format or ""):
        return MonthCell(value.year, value.month, 1)
    return value


def _sheets(content: bytes) -> Iterator[_Sheet]:
    import openpyxl
    from openpyxl.utils import range_boundaries

    for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()
        with sheet._get_source() as part:  # In read-only mode openpyxl leaves the merges out.
            areas = [range_boundaries(area.decode()) for area in _MERGED.findall(part.read())]
        yield (
            sheet.title,
            sheet.sheet_state != "visible",
            [Merge(left - 1, top, bottom) for left, top, __, bottom in areas],
            ([as_formatted(c.value, c.number_format) for c in row] for row in sheet.iter_rows()),
        )


def _old_sheets(content: bytes) -> Iterator[_Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), formatting_info=True)

    def value(cell: xlrd.sheet.Cell) -> object:
        content = cell.value
        if cell.ctype == xlrd.XL_CELL_DATE:
            content = xlrd.xldate_as_datetime(content, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return as_formatted(content, book.format_map[book.xf_list[cell.xf_index].format_key].format_str)

    for sheet in book.sheets():
        merges = [Merge(left, top + 1, bottom) for top, bottom, left, __ in sheet.merged_cells]
        yield sheet.name, bool(sheet.visibility), merges, ([value(cell) for cell in row] for row in sheet.get_rows())
