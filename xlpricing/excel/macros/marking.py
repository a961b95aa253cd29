"""The Mark to market button. It reads the positions as `xlpricing price` does, and writes formulas that follow them."""

from __future__ import annotations

import contextlib
import datetime as dt
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from xlpricing.book import screen
from xlpricing.book.book import Lot
from xlpricing.book.instruments import book_of
from xlpricing.book.marks import Mark, Marks, mark
from xlpricing.book.reading import blocks_in
from xlpricing.book.reading.blocks import Block
from xlpricing.book.reading.columns import LAG
from xlpricing.book.reading.dates import states_a_lag
from xlpricing.book.reading.notes import filled_cells
from xlpricing.book.reading.quantities import side_of
from xlpricing.book.reading.rows import Rows
from xlpricing.cells.kinds import day_in, number_in
from xlpricing.core.errors import InputError, XlPricingError
from xlpricing.core.text.units import multiple_of
from xlpricing.core.time.dates import serial
from xlpricing.desk.quotes import STORED_SOURCES
from xlpricing.excel.macros.sheets import (
    number_formats_of,
    require_empty,
    selected,
    set_formula,
    values_of,
    write_table,
)
from xlpricing.language import N_, _
from xlpricing.language.formulas import local_errors
from xlpricing.market.readers.grids import Grid, Line, as_formatted, trimmed_line
from xlpricing.market.readers.sections import labelled_date
from xlpricing.market.table import Source
from xlpricing.xlsx import formats
from xlpricing.xlsx.addresses import Area, address, column_letters
from xlpricing.xlsx.syntax import literal

if TYPE_CHECKING:
    from xlwings import Range, Sheet

_COLUMNS = {"PU": formats.PRICE, N_("Duration"): formats.YEARS, "DV01": formats.PRICE, N_("Value"): formats.MONEY}
_SCALES = {1: "", 100: "/100", 10_000: "/10000", 1e-3: "*1000", 1e-6: "*1000000"}
_USUAL_SIDES = {"C": 1, "COMPRA": 1, "V": -1, "VENDA": -1}
_VISIBLE = 12  # xlCellTypeVisible
Cells = dict[str, str]  # by role: a reference, or a formula over one
Typed = dict[str, object]  # by role: what the cell holds


class Marked(NamedTuple):
    cells: Range
    notices: list[str]


def mark_to_market(positions: Range | None = None, overwrite: bool = False) -> Range:
    """Live PU, duration, DV01 and value to the right of a table of positions; returns the cells written.

    `positions` includes the header row; one cell stands for the table around it. The settlement date is a column, or
    a cell labelled Data above the header.
    """
    return mark_positions(positions, overwrite).cells


def mark_positions(positions: Range | None, overwrite: bool) -> Marked:
    positions = selected(positions)
    sheet, area = positions.sheet, _used_part(positions.current_region if positions.count == 1 else positions)
    blocks = _blocks(sheet, area)
    marked, top = [mark(book_of(Rows(block).read())) for block in blocks], blocks[0].header_line.number
    has_no_values = all(np.isnan([marks.book["quantity"], marks.columns["value"]]).all() for marks in marked)
    width = len(_COLUMNS) - 1 if has_no_values else len(_COLUMNS)
    target = sheet.range(str(Area(top, area.right + 1, area.bottom, area.right + width)))
    # Excel puts an array's items in the wrong rows where a filter hides some.
    if target.api.SpecialCells(_VISIBLE).Count != target.count:
        raise InputError(_("some of these rows or columns are hidden: clear the filter, or show them, first"))
    require_empty(target, overwrite)
    rows = [[""] * width for __ in range(area.bottom - top)]
    for block, marks in zip(blocks, marked, strict=True):
        for number, formulas in _formulas(block, marks, area.left, area.right + 1):
            rows[number - top - 1] = formulas[:width]
    titles, number_formats = [_(title) for title in _COLUMNS], list(_COLUMNS.values())
    write_table(target[0, 0], titles[:width], [[None] * width] * len(rows), number_formats[:width])
    set_formula(target.offset(1, 0).resize(len(rows), width), rows)
    target.column_width = 16
    return Marked(target, _notices(blocks, marked, top))


def _blocks(sheet: Sheet, area: Area) -> list[Block]:
    """The tables of positions, one below another, each with its date."""
    found = blocks_in(Source(sheet.name, "", holds_fractions=True), _grid(sheet, area))
    blocks = [block for block in found if block.lines and block.is_read]
    if not blocks:
        raise InputError(
            _("select the positions with their header row: Título, Vencimento, Taxa (or bond, maturity, rate)")
        )
    if len({block.header_line.number for block in blocks}) < len(blocks):
        raise InputError(_("these are tables side by side: select one at a time"))
    if any(not block.places.keys() & {"settlement", "trade_date"} and not block.dated for block in blocks):
        raise InputError(
            _("there is no settlement date: add a column headed Data, or a cell labelled Data above the table")
        )
    return blocks


def _notices(blocks: list[Block], marked: list[Marks], top: int) -> list[str]:
    """Nothing where the table was read at face value."""
    notices = [line for marks in marked for line in (*marks.book.notices, *screen.warnings_of(marks))]
    has_skipped_lines = any(line.number > top for block in blocks for line in block.skipped)
    if has_skipped_lines or any(any(marks.columns["rate_source"]) for marks in marked):
        notices += map(screen.summary, marked)
    is_plain = all(
        not marks.book.table.unused and "side" not in block.places and "(" not in str(block.header_cells)
        for block, marks in zip(blocks, marked, strict=True)
    )
    if is_plain and not notices:
        return []
    return [*(line for marks in marked for line in marks.book.table.reading), *notices]


def _grid(sheet: Sheet, area: Area) -> Grid:
    """The selection, and the labelled dates above it. Number formats tell a percentage, and a month with no day."""
    values = values_of(sheet.range(str(area._replace(top=1))))
    for across in range(area.right - area.left + 1):
        rows = [at for at in range(area.top - 1, area.bottom) if isinstance(values[at][across], float | dt.datetime)]
        column = area.left + across
        shown_as = number_formats_of(sheet.range(str(Area(rows[0] + 1, column, rows[-1] + 1, column)))) if rows else []
        for at in rows:
            values[at][across] = as_formatted(values[at][across], shown_as[at - rows[0]])
    lines = filter(None, (trimmed_line(number, row) for number, row in enumerate(values, 1)))
    kept = (line if line.number >= area.top or labelled_date(line) else _lag_in(line) for line in lines)
    return Grid(list(filter(None, kept)))


def _lag_in(line: Line) -> Line | None:
    """A title such as Liquidação: D+1, in one cell, so that it cannot pass for a row of headers."""
    cells = filled_cells(line)
    return Line(line.number, [" ".join(map(str, cells))]) if len(cells) <= 2 and states_a_lag(line) else None


def _literal(value: object) -> str:
    if isinstance(value, dt.date):
        return f"DATE({value.year},{value.month},{value.day})"
    return literal(value).text if isinstance(value, str) else f"{float(cast(float, value)):.15g}"


def _following(reference: str, cell: object, value: object) -> str:
    """A formula for what the reader made of a cell: live where arithmetic gives it, else true while the cell stays."""
    if cell is None or (cell == value and isinstance(cell, str)):
        return reference
    with contextlib.suppress(XlPricingError):
        if isinstance(value, dt.date) and day_in(cell, False) == serial(value):
            return reference
        if isinstance(value, float):
            for divisor, scaling in _SCALES.items():
                is_scaled_text = scaling and isinstance(cell, str)
                if math.isclose(number_in(cell) / divisor, value, rel_tol=1e-13) and not is_scaled_text:
                    return reference + scaling
    return f"IF({reference}={_literal(cell)},{_literal(value)},NA())"


def _formulas(block: Block, marks: Marks, left: int, first: int) -> Iterator[tuple[int, list[str]]]:
    """Each line's number and its four cells. What only the store lacks stays a formula, for an update to cure."""
    book, dated = marks.book, block.above(block.dated)
    for at, (line, row, unread) in enumerate(zip(block.lines, marks, book.table.column("problem"), strict=True)):
        instrument, problem = book.instruments[at], book.problems[at]
        if instrument is None or (problem and (unread or instrument.may_be_carried or not problem.startswith("#N/A"))):
            yield line.number, [f"'{local_errors(str(problem))}", "", "", ""]
            continue
        places = {name: address((line.number, left + place)) for name, place in block.places.items()}
        typed = {name: block.cell(line, name) for name in places}
        cells = _dates(block, row, places, typed, dated[at], left) | _terms(row, places, typed)
        cells |= {"pu": address((line.number, first))}
        cells.setdefault("rate", _stored_rate(cells))
        if row.quantity is not None:
            cells["quantity"] = _quantity(block, row.quantity, places, typed)
        live = instrument.formulas(cells, Lot(book, instrument, np.array([at])))
        if "quantity" in places and "value" in live:
            live["value"] = f'IF({places["quantity"]}="","",{live["value"]})'
        if "amount" in places and not instrument.is_modelled:
            live["value"] = _following(places["amount"], typed["amount"], row.value)
        formulas = (live.get(name) or _held(row, name, cells) for name in ("pu", "duration", "dv01", "value"))
        yield line.number, [f"={formula}" if formula else "" for formula in formulas]


def _stored_rate(cells: Cells) -> str:
    arguments = (cells["bond"], cells.get("trade_date", cells["settlement"]), cells["maturity"])
    return f"DADOS_TAXA({','.join(filter(None, arguments))})"


def _held(row: Mark, name: str, cells: Cells) -> str:
    """A figure with no formula of its own holds while the date does."""
    figure = getattr(row, name)
    return "" if figure is None else f"IF({cells['settlement']}={_literal(row.settlement)},{figure:.15g},NA())"


def _dates(block: Block, row: Mark, places: Cells, typed: Typed, dated: int | None, left: int) -> Cells:
    day = row.trade_date if "lag" in places else row.settlement
    if role := next((role for role in ("settlement", "trade_date") if role in places and typed[role]), None):
        own = _following(places[role], typed[role], day)
    else:
        place = block.dated[dated].place if dated else None
        own = _literal(day) if place is None else f"${column_letters(left + place)}${dated}"
    if "lag" not in places:
        trade = row.trade_date and _following(places["trade_date"], typed["trade_date"], row.trade_date)
        return {"settlement": own} | ({"trade_date": trade} if trade else {})
    if (lag := LAG.fullmatch(str(typed["lag"]))) and lag[1]:
        return {"trade_date": own, "settlement": f"DIA_UTIL({own},VALUE(RIGHT(TRIM({places['lag']}))))"}
    is_same_day = lag or typed["lag"] is None
    settlement = own if is_same_day else _following(places["lag"], typed["lag"], row.settlement)
    return {"trade_date": own, "settlement": settlement}


def _terms(row: Mark, places: Cells, typed: Typed) -> Cells:
    named = "isin" if typed.get("isin") and not (typed.get("bond") and typed.get("maturity")) else "bond"
    cells = {"bond": places[named] if typed.get(named) else _literal(row.bond), "maturity": ""}
    if named == "bond" and typed.get(named):
        cells["bond"] = _following(places[named], typed[named], row.bond)
    for name in places.keys() & {"maturity", "vna", "coupon"}:
        cells[name] = _following(places[name], typed[name], value) if (value := getattr(row, name)) is not None else ""
    source = next((name for name in ("rate", "own_rate") if typed.get(name) is not None), None)
    if source and row.rate is not None and row.rate_source not in STORED_SOURCES:
        cells["rate"] = _following(places[source], typed[source], row.rate)
    return cells


def _quantity(block: Block, quantity: float, places: Cells, typed: Typed) -> str:
    parts = [name for name in places if name == "quantity" or name.startswith(("part ", "bought ", "sold "))]
    side = typed.get("side")
    size = _following(places[parts[0]], typed[parts[0]], abs(quantity) if side else quantity)
    if parts != ["quantity"]:
        terms = "".join(f"-ABS({places[name]})" if name.startswith("sold") else f"+{places[name]}" for name in parts)
        size = f"({terms})*{multiple_of(block.header(parts[0]))}"
    elif side and isinstance(typed["quantity"], float):
        size = _following(places["quantity"], typed["quantity"], math.copysign(quantity, typed["quantity"]))
    if not (side and side_of(side)):
        return size
    sign = "NA()"
    for word, each in (_USUAL_SIDES | {side: -1 if quantity < 0 else 1}).items():
        sign = f"IF({places['side']}={_literal(word)},{each},{sign})"
    return f"ABS({size})*{sign}"


def _used_part(cells: Range) -> Area:
    """Whole columns may be selected."""
    last, used = cells.last_cell, cells.sheet.used_range.last_cell
    return Area(
        cells.row,
        cells.column,
        max(min(last.row, used.row), cells.row),
        max(min(last.column, used.column), cells.column),
    )
