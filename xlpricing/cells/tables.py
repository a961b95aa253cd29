"""Arguments taken whole: lists of values and tables, with or without a header row, blank rows and order."""

import contextlib
import datetime as dt
import itertools
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from xlpricing.cells.columns import read_column
from xlpricing.cells.headers import HEADERS
from xlpricing.cells.kinds import Scalar, Whole, day_in, is_pandas
from xlpricing.cells.values import Grid, error_in, explain, is_blank, pass_on_error, to_grid
from xlpricing.core.doubts import doubt_call
from xlpricing.core.errors import DomainError, InputError, XlPricingError
from xlpricing.core.numbers.arrays import is_set
from xlpricing.core.numbers.rounding import clean
from xlpricing.core.text.parsing import header_key, parse_month, parse_number, plain, quote
from xlpricing.core.text.units import header_unit, multiple_of
from xlpricing.core.time.dates import FIRST_DAY, LAST_DAY, month_of, show_day, show_month, to_date
from xlpricing.language import N_, _, argument

Reader = Callable[[Any, bool], Any]
_YEARS_BEFORE_THE_CALENDAR = 15  # a pasted series may start earlier, as Selic's does


class Row(NamedTuple):
    number: int  # as the user counts them in the range, from 1
    cells: Sequence[Any]


def cells_of(value: Any) -> tuple[list[Any], int]:
    """A table's cells, row by row, and its width. A flat list is one row, as in Excel's {1,2}."""
    if is_pandas(value, "Series"):
        value = value.to_frame()
    if is_pandas(value, "DataFrame"):
        numbered = value.index.name is None and value.index.dtype.kind == "i" and value.shape[1] > 1
        frame = value if numbered else value.reset_index()
        header = [str(name) for name in frame.columns]
        return ([] if _is_data(header) else header) + frame.to_numpy(object).ravel().tolist(), len(header)
    if isinstance(value, Mapping):
        by_column = all(isinstance(column, list | tuple | np.ndarray) for column in value.values())
        value = [list(value), *itertools.zip_longest(*value.values())] if by_column else list(value.items())
    elif isinstance(value, list) and value and all(isinstance(record, Mapping) for record in value):
        names = list(dict.fromkeys(name for record in value for name in record))
        value = [names, *([record.get(name) for name in names] for record in value)]
    grid = to_grid(value)
    if grid is None:
        pass_on_error(value)
        return [value], 1
    return _cell_list(grid.cells), max((*grid.shape[-1:], 1))


def _filled_rows(cells: list[object], width: int) -> np.ndarray:
    """The places of the rows that are not blank."""
    filled_cells = ~np.fromiter(map(is_blank, cells), np.bool_, len(cells))
    return np.flatnonzero(filled_cells.reshape(-1, width).any(axis=1))


def rows_in(value: object) -> list[Row]:
    return _rows_of(*cells_of(value))


def _rows_of(cells: list[object], width: int) -> list[Row]:
    return [Row(at + 1, cells[at * width : (at + 1) * width]) for at in _filled_rows(cells, width).tolist()]


def _cell_list(cells: list[Any] | np.ndarray) -> list[Any]:
    return cells.tolist() if isinstance(cells, np.ndarray) and cells.dtype == np.float64 else list(cells)


def _is_data(cells: Sequence[object]) -> bool:
    """Whether any cell is more than a title."""
    for cell in cells:
        if is_blank(cell):
            continue
        if not isinstance(cell, str) or error_in(cell) or cell.lstrip()[0].isdigit():
            return True
        for parse in (parse_number, parse_month):
            with contextlib.suppress(InputError):
                parse(cell)
                return True
    return False


def _without_header(rows: list[Row], names: Iterable[str]) -> list[Row]:
    if not rows or _is_data(rows[0].cells):
        return rows
    for name, header in zip(names, rows[0].cells, strict=False):
        _check_unit(name, str(header))
    return rows[1:]


def _check_unit(name: str, header: str) -> None:
    """These tables convert no unit. A multiple only warns: it leaves averages right, and totals in that multiple."""
    unit = header_unit(header)
    if name in ("rate", "coupon") and (unit.periods > 1 or unit.power == -4):
        raise InputError(_("{header} is not in annual rates: convert the column", header=quote(header)))
    is_of_money = name == "quantity" and "R$" in header
    is_of_other_terms = name == "term" and re.search(r"MESES|MONTHS|CORRIDOS|\bDC\b|CALENDAR DAYS", plain(header))
    is_in_multiples = name in ("quantity", "amount", "pu", "vna") and multiple_of(header) > 1
    if is_in_multiples or is_of_money or is_of_other_terms:
        message = N_("the unit in {header} is not applied: each figure is taken as it stands, as {column}")
        doubt_call(_(message, header=quote(header), column=argument(name)))


def read_cell(read: Reader, cell: object, date1904: bool, place: str) -> Any:
    try:
        return read(cell, date1904)
    except XlPricingError as error:
        raise error.within(place) from None


def _blank_cell(row: int, column: str) -> InputError:
    return InputError(_("row {row}: {column} is blank: fill it in, or clear the row", row=row, column=argument(column)))


def read_columns(
    value: object, date1904: bool, blank_is_zero: bool = False, optional: int = 0, /, **readers: Reader
) -> list[tuple[Any, ...]]:
    """A table whose columns are known by their place; sorted by the first. The last `optional` may be left out."""
    cells, width = cells_of(value)
    if len(readers) - optional <= width <= len(readers) and all(type(cell) is float and cell == cell for cell in cells):
        # A table of plain numbers has no header or blank to look for. If one is refused, the loop below says where.
        with contextlib.suppress(XlPricingError):
            columns = zip(range(width), readers.values(), strict=False)
            return sorted(
                zip(*([read(cell, date1904) for cell in cells[at::width]] for at, read in columns), strict=True)
            )
    rows = _without_header(_rows_of(cells, width), readers)
    width = max((place + 1 for row in rows for place, cell in enumerate(row.cells) if not is_blank(cell)), default=0)
    needed = list(readers)[: len(readers) - optional]
    if rows and (len(rows[0].cells) < len(needed) or width > len(readers)):
        raise InputError(
            _(
                "the table has {width} column(s): give {count}, {names}",
                width=width,
                count=len(needed),
                names=", ".join(map(argument, needed)),
            )
        )
    table = []
    for row in rows:
        values = []
        for place, ((name, read), cell) in enumerate(zip(readers.items(), row.cells, strict=False)):
            if is_blank(cell):
                if not (place and blank_is_zero):
                    raise _blank_cell(row.number, name)
                cell = 0.0
            try:
                values.append(read(cell, date1904))
            except XlPricingError as error:
                raise error.within(_("row {row}, {column}", row=row.number, column=argument(name))) from None
        table.append(tuple(values))
    return sorted(table)


def read_vector(value: object, date1904: bool, read: Reader) -> list[Any]:
    """A row or a column, in order, with None for each blank and for a title."""
    grid = to_grid(value)
    cells = [value] if grid is None else _cell_list(grid.cells)
    if grid and len(grid.shape) == 2 and min(grid.shape) > 1:
        raise InputError(
            _(
                "the range has {rows} rows and {columns} columns: give one row or one column",
                rows=grid.shape[0],
                columns=grid.shape[1],
            )
        )
    filled = [place for place, cell in enumerate(cells) if not is_blank(cell)]
    if len(filled) > 1 and not _is_data([cells[filled[0]]]):
        filled = filled[1:]
    values = [None] * len(cells)
    for place in filled:
        try:
            values[place] = read(cells[place], date1904)
        except XlPricingError as error:
            raise error.within(_("item {place}", place=place + 1)) from None
    return values


def vector_of(kind: Scalar) -> Whole:
    """Reads as an array with NaN for each blank; an empty one counts as omitted."""

    def read(value: object, date1904: bool) -> np.ndarray | None:
        values = np.array(read_vector(value, date1904, kind.read), np.float64)
        return None if np.isnan(values).all() else values

    return Whole(read)


def filled(values: np.ndarray) -> np.ndarray:
    return values[~np.isnan(values)]


def read_headed(
    value: object, date1904: bool, kinds: Mapping[str, Scalar], required: Sequence[str]
) -> dict[str, np.ndarray] | None:
    """A table whose columns are known by their headers, as arrays with NaN for blanks; `row` holds the row numbers.

    Unlike `read_columns`, which calls any reader cell by cell, it converts a whole column at once: it may be long.
    """
    cells, width = cells_of(value)
    rows = _filled_rows(cells, width)
    if not len(rows):
        return None
    header = cells[rows[0] * width : (rows[0] + 1) * width]
    places = _header_places(header, kinds, required)
    if len(rows) == 1:
        raise InputError(_("the table has only its header: add a row"))
    first, rows = int(rows[0]) + 1, rows[1:]
    table = {name: np.full(len(rows), np.nan) for name in kinds} | {"row": rows + 1}
    for name, place in places.items():
        column_cells = cells[first * width + place :: width]
        if not all(map(is_blank, column_cells)):
            _check_unit(name, str(header[place]))
        column = read_column(kinds[name], name, Grid(column_cells, (len(column_cells),)), date1904)
        if column.errors is not None:
            at = int(is_set(column.errors).argmax())
            raise column.errors[at].within(_("row {row}", row=first + at + 1))
        if name in required and (blank := column.blank[rows - first]).any():
            raise _blank_cell(rows[blank.argmax()] + 1, name)
        table[name] = column.values[rows - first]
    return table


def _header_places(header: list[object], names: Iterable[str], required: Sequence[str]) -> dict[str, int]:
    by_key = {header_key(spelling): name for name in names for spelling in (name, *HEADERS[name])}
    places: dict[str, int] = {}
    for place, cell in enumerate(header):
        pass_on_error(cell)
        if name := by_key.get(header_key(cell)):
            if name in places:
                raise InputError(_("two columns are headed as {column}: remove or rename one", column=argument(name)))
            places[name] = place
    if absent := [name for name in required if name not in places]:
        raise InputError(
            _(
                "no column is headed {column}: start with a header row that has {names}",
                column=argument(absent[0]),
                names=", ".join(map(argument, required)),
            )
        )
    return places


def month_in(cell: object, date1904: bool) -> int:
    if isinstance(cell, float | int) and 190001 <= cell <= 219912:
        cell = str(int(cell))
    return month_of(to_date(day_in(cell, date1904, parse_month)))


def read_series(value: object, date1904: bool, kind: Scalar, monthly: bool) -> dict[int, Decimal] | None:
    """Values by month or by day. A row may be repeated, but not contradicted."""
    key = {"month": month_in} if monthly else {"date": day_in}
    series: dict[int, Decimal] = {}
    for when, number in read_columns(value, date1904, False, **key, value=kind.read):
        if series.setdefault(when, clean(number)) != clean(number):
            shown = show_month(when) if monthly else show_day(when)
            raise DomainError(
                _(
                    "{period} appears with {first} and with {second}: keep one",
                    period=shown,
                    first=series[when],
                    second=clean(number),
                )
            )
    return series or None


def is_dated_table(value: Any) -> bool:
    """Whether a range is dates beside values, rather than numbers to broadcast."""
    if isinstance(value, Mapping):
        return True
    if is_pandas(value, "Series") or is_pandas(value, "DataFrame"):
        return value.index.dtype.kind != "i" or (value.ndim == 2 and value.shape[1] == 2)
    grid = to_grid(value)
    if grid is None or grid.shape[-1:] != (2,):
        return False
    first = next((cell for cell in grid.cells[::2] if not is_blank(cell)), None)
    if isinstance(first, str):
        try:
            first = float(parse_number(first, ","))
        except InputError:
            return not error_in(first)
    if isinstance(first, dt.date | np.datetime64):
        return True
    if not isinstance(first, float | int | np.number):
        return False
    is_serial = FIRST_DAY - _YEARS_BEFORE_THE_CALENDAR * 365 <= first <= LAST_DAY
    return bool((is_serial or 190001 <= first <= 21991231) and first == int(first))


def read_error_messages(value: object, date1904: bool) -> list[tuple[str, ...]]:
    grid = to_grid(value)
    if grid is None or not len(grid.cells):
        return [(explain(value),)]
    width = grid.shape[-1] if grid.shape else 1
    return [tuple(map(explain, grid.cells[first : first + width])) for first in range(0, len(grid.cells), width)]
