"""Parts of a workbook's formulas, and their values: from the saved cells, or with some of them put right.

The engine computes whole cells. The audit asks for one node of a formula, often with another node's value changed, and
many times a row; so the little arithmetic that it needs is done here, and anything else is Unknown.
"""

import bisect
import contextlib
import functools
import math
import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from typing import NamedTuple

import numpy as np

from xlpricing.core.numbers.rounding import clean
from xlpricing.core.time.dates import (
    FIRST_DAY,
    LAST_DAY,
    MONTH,
    MONTH_START,
    NUMPY_EPOCH,
    OFFSET_1904,
    add_months,
)
from xlpricing.core.time.daycount import days_30_360
from xlpricing.market.holidays import national_calendar
from xlpricing.xlsx.addresses import Area, Place, column_letters, parse_area, quoted_sheet
from xlpricing.xlsx.model import Sheet, Value, Workbook
from xlpricing.xlsx.patterns import Pattern
from xlpricing.xlsx.recalc.dependencies import Run, runs_of
from xlpricing.xlsx.recalc.locales import Locale
from xlpricing.xlsx.syntax import CALL, CONSTANT, GROUP, INFIX, MISSING, NUMBER, POSTFIX, PREFIX, REFERENCE, TEXT, Node
from xlpricing.xlsx.targets import target_of

Cell = tuple[Sheet, Place]
Corrections = Mapping[Cell | int, float]  # of cells, and of nodes by their id
_ROUNDING = {"ROUND": ROUND_HALF_UP, "TRUNC": ROUND_DOWN, "ROUNDDOWN": ROUND_DOWN}
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": math.pow}
_SIMPLE: dict[str, Callable[..., float]] = {"POWER": math.pow, "ABS": abs, "INT": math.floor, "MAX": max, "MIN": min}
_NONE: Corrections = {}


class _Unrounded(dict[Cell | int, float]):
    """Corrections under which a formula's roundings are left out."""


class Unknown(Exception):
    """The audit cannot tell what this is worth, so it does not judge it. It may say why."""


class Part(NamedTuple):
    """A node of a run's formula, in one of its rows."""

    node: Node
    run: Run
    row: int

    @property
    def cell(self) -> Cell:
        return self.run.sheet, (self.row, self.run.column)

    def to(self, node: Node) -> "Part":
        return Part(node, self.run, self.row)

    def argument(self, at: int) -> "Part":
        return Part(self.node.parts[at] if at < len(self.node.parts) else Node(MISSING, ""), self.run, self.row)


def without_guards(node: Node) -> Node:
    """What IFERROR(x, ""), IF(A1="", "", x) or MAX(0, x) gives in the usual case."""
    node = node.bare()
    if node.is_call("IF", "IFERROR", "MAX"):
        outcomes = node.parts[1:] if node.text == "IF" else node.parts
        branches = [part for part in outcomes if part.bare().kind not in (TEXT, NUMBER, MISSING, CONSTANT)]
        return without_guards(branches[0]) if len(branches) == 1 else node
    return node


def without_rounding(node: Node) -> Node:
    node = without_guards(node)
    return without_rounding(node.parts[0]) if node.is_call(*_ROUNDING) and node.parts else node


def is_power(node: Node) -> bool:
    return (node.is_infix("^") or node.is_call("POWER")) and len(node.parts) == 2


def is_number(node: Node, value: float) -> bool:
    return node.bare().kind == NUMBER and float(node.bare().text) == value


class Expressions:
    def __init__(self, book: Workbook, locale: Locale) -> None:
        self.book, self._locale, self.runs = book, locale, runs_of(book)
        self._runs = {(run.sheet.formulas[run.origin].pattern, run.column): run for run in self.runs}
        self._target = functools.cache(functools.partial(target_of, book))
        self._patterns: dict[tuple[object, ...], Pattern] = {}
        self._by_value: dict[Sheet, list[tuple[float, Place]]] = {}
        self._lists: dict[tuple[Sheet, Area], list[int]] = {}

    def cells(self, part: Part) -> tuple[Sheet, Area]:
        node, run, row = part
        if node.kind != REFERENCE:
            node = node.bare()
        if node.kind != REFERENCE or not (target := self._target(run.sheet, node.text)):
            raise Unknown
        return target.sheet, target.shifted(row - run.origin[0])

    def cell(self, part: Part) -> Cell:
        node, run, row = part
        if node.kind != REFERENCE or not (target := self._target(run.sheet, node.text)):
            raise Unknown
        top, left, bottom, right = target.area
        if top != bottom or left != right:
            raise Unknown
        return target.sheet, (top + (row - run.origin[0]) * target.moves[0], left)

    def cells_in(self, part: Part) -> list[Cell]:
        """The single cells that it reads."""
        cells = []
        for node in part.node.walk():
            with contextlib.suppress(Unknown):
                cells.append(self.cell(part.to(node)))
        return cells

    def places_holding(self, sheet: Sheet, value: float, within: float) -> list[Place]:
        if sheet not in self._by_value:
            self._by_value[sheet] = sorted((each, at) for at, each in sheet.values.items() if type(each) is float)
        pairs = self._by_value[sheet]
        first, last = bisect.bisect(pairs, (value - within,)), bisect.bisect(pairs, (value + within, (math.inf,)))
        return [place for _value, place in pairs[first:last]]

    def formula_in(self, sheet: Sheet, place: Place) -> Part | None:
        formula = sheet.formulas.get(place)
        if formula is None:
            return None
        run = self._runs[formula.pattern, place[1]]
        return Part(run.tree, run, place[0])

    def behind(self, part: Part) -> Part:
        """Through brackets, guards and references to other formulas, to what does the work."""
        for _step in range(8):
            if part.node.kind in (GROUP, PREFIX, CALL):
                part = part.to(without_guards(part.node))
            try:
                inner = self.formula_in(*self.cell(part))
            except Unknown:
                inner = None
            if inner is None:
                break
            part = inner
        return part

    @functools.cached_property
    def _readers(self) -> dict[tuple[Sheet, int], list[tuple[Run, Node, Area]]]:
        found = defaultdict(list)
        for run in self.runs:
            for node in run.tree.walk():
                if node.kind == REFERENCE and (target := self._target(run.sheet, node.text)):
                    span = run.span(target, run.rows)
                    for column in range(span.left, min(span.right, span.left + 200) + 1):
                        found[target.sheet, column].append((run, node, span))
        return found

    def readers(self, run: Run) -> list[tuple[Run, Node]]:
        """The formulas that read some of a run's cells, each with its reference to them."""
        return [
            (reader, node)
            for reader, node, span in self._readers.get((run.sheet, run.column), ())
            if (at := bisect.bisect_left(run.rows, span.top)) < len(run.rows)
            and run.rows[at] <= span.bottom
            and reader is not run
        ]

    def downstream(self, runs: Iterable[Run], steps: int = 3) -> list[Run]:
        """These runs and those that read them, the nearest first."""
        found = edge = dict.fromkeys(runs)
        for _step in range(steps):
            edge = {reader: None for run in edge for reader, _node in self.readers(run) if reader not in found}
            found = found | edge
        return list(found)

    def text(self, part: Part, sheet: Sheet, instead: Mapping[int, str] | None = None) -> str:
        """As it must be written on `sheet`. `instead` has new text for some nodes, as in the run's first row."""
        node, run, row = part
        key = (id(node), run, sheet, *(instead or {}).items())
        if key not in self._patterns:

            def spelling(each: Node) -> str | None:
                is_away = (
                    each.kind == REFERENCE and sheet is not run.sheet and "!" not in each.text and parse_area(each.text)
                )
                return f"{quoted_sheet(run.sheet.name)}!{each.text}" if is_away else (instead or {}).get(id(each))

            self._patterns[key] = Pattern(node.spelt(spelling), run.origin)
        return self._patterns[key].at((row, run.column))

    def rewritten(self, part: Part, text: str) -> str:
        """Its cell's formula, with `text` in its place."""
        return self.text(part.to(part.run.tree), part.run.sheet, {id(part.node): "\0"}).replace("\0", text)

    def reference(self, cell: Cell, sheet: Sheet) -> str:
        """As it must be written on `sheet`."""
        home, (row, column) = cell
        prefix = "" if home is sheet else f"{quoted_sheet(home.name)}!"
        return f"{prefix}${column_letters(column)}${row}"

    def as_number(self, value: object) -> float:
        if isinstance(value, str):
            value = self._locale.number(value, self.book.date1904)
        if type(value) is not float or not math.isfinite(value):
            raise Unknown
        return value

    def saved(self, cell: Cell) -> float:
        sheet, place = cell
        return self.as_number(sheet.values.get(place))

    def as_day(self, value: float) -> int:
        if not FIRST_DAY <= (day := int(value) + OFFSET_1904 * self.book.date1904) <= LAST_DAY:
            raise Unknown
        return day

    def day(self, part: Part) -> int:
        return self.as_day(self.number(part))

    def vector(self, part: Part) -> list[tuple[Place, Value]]:
        sheet, area = self.cells(part)
        return [(place, value) for place in sheet.filled(area) if (value := sheet.values.get(place)) not in (None, "")]

    def holidays(self, part: Part) -> list[int]:
        """A list's weekdays, in order."""
        if part.node.kind == MISSING:
            return []
        key = self.cells(part)
        if key not in self._lists:
            days = set()
            for _place, value in self.vector(part):
                with contextlib.suppress(Unknown):
                    days.add(int(self.as_number(value)) + OFFSET_1904 * self.book.date1904)
            self._lists[key] = sorted(day for day in days if day % 7 > 1)
        return self._lists[key]

    def number(self, part: Part, corrected: Corrections = _NONE) -> float:
        try:
            return self.as_number(float(self._number(part.node, part, corrected)))
        except (ArithmeticError, ValueError, TypeError, IndexError):
            raise Unknown from None

    def slope(self, part: Part, value: float) -> float:
        """How far its cell moves for each unit of the part, around that value: 100 for a rate in percent."""
        whole, step = part.to(part.run.tree), max(abs(value), 0.01) * 1e-5  # too short to reach a cap or a floor
        low, high = (self.number(whole, _Unrounded({id(part.node): each})) for each in (value - step, value + step))
        return (high - low) / (2 * step)

    def _number(self, node: Node, where: Part, corrected: Corrections) -> float:
        kind, text, parts = node
        if id(node) in corrected:
            return corrected[id(node)]
        if kind == REFERENCE:
            sheet, place = cell = self.cell(where if node is where.node else where.to(node))
            return corrected[cell] if cell in corrected else self.as_number(sheet.values.get(place))
        if kind == NUMBER:
            return float(text)
        if kind == INFIX and text in _OPERATORS:
            return float(
                _OPERATORS[text](self._number(parts[0], where, corrected), self._number(parts[1], where, corrected))
            )
        if kind in (GROUP, PREFIX, POSTFIX):
            return self._number(parts[0], where, corrected) * {"-": -1, "%": 0.01}.get(text, 1)
        if kind == TEXT:
            return self.as_number(text[1:-1])
        if kind != CALL:
            raise Unknown
        if (usual := without_guards(node)) is not node and text != "MAX":
            return self._number(usual, where, corrected)
        if type(corrected) is _Unrounded and text in (*_ROUNDING, "INT"):
            return self._number(parts[0], where, corrected)
        if text == "SUM":
            return sum(self._sum(where.to(part), corrected) for part in parts)
        if text in ("NETWORKDAYS", "NETWORKDAYS.INTL", "WORKDAY", "WORKDAY.INTL"):
            return self._working_days(where.to(node))
        return self._function(text, [self._number(part, where, corrected) for part in parts])

    def _sum(self, part: Part, corrected: Corrections) -> float:
        if part.node.kind != REFERENCE:
            return self._number(part.node, part, corrected)
        sheet = self.cells(part)[0]
        return sum(corrected.get((sheet, place), value) for place, value in self.vector(part) if type(value) is float)

    def _function(self, name: str, values: list[float]) -> float:
        offset = OFFSET_1904 * self.book.date1904
        if name in _ROUNDING:
            decimals = int(values[1]) if len(values) > 1 else 0
            return float(clean(values[0]).quantize(Decimal(1).scaleb(-decimals), _ROUNDING[name]))
        if name == "TODAY" and self.book.saved_now:
            return float(int(self.book.saved_now))
        if name == "DATE":
            return float(MONTH_START[int((values[0] - 1900) * 12 + values[1] - 1)] + values[2] - 1 - offset)
        if name == "DIAS_UTEIS":
            start, end, *as_of = map(self.as_day, values)
            return float(national_calendar().count(start, end, as_of[0] if as_of else start))
        if name == "_XLFN.DAYS":
            return float(int(values[0]) - int(values[1]))
        if name == "DAYS360" and len(values) == 2:
            return _days360(*map(self.as_day, values))
        if name == "EDATE":
            return float(add_months(self.as_day(values[0]), int(values[1])) - offset)
        if name in ("DATEVALUE", "VALUE"):
            return values[0]
        if name not in _SIMPLE:
            raise Unknown
        return float(_SIMPLE[name](*values))

    def holidays_of(self, call: Part) -> list[int]:
        """Of a NETWORKDAYS or a WORKDAY, which must have the usual weekend."""
        if not call.node.text.endswith(".INTL"):
            return self.holidays(call.argument(2))
        weekend = call.argument(2).node
        if not (weekend.kind == MISSING or weekend.text in ("1", '"0000011"')):
            raise Unknown
        return self.holidays(call.argument(3))

    def _working_days(self, call: Part) -> float:
        start, listed = self.day(call.argument(0)), self.holidays_of(call)
        if call.node.text.startswith("NETWORKDAYS"):
            end = self.day(call.argument(1))
            return working_days(start, end, listed) if start <= end else -working_days(end, start, listed)
        steps = int(self.number(call.argument(1)))
        if abs(steps) > 30_000:
            raise Unknown
        moved = np.busday_offset(
            np.datetime64(start - NUMPY_EPOCH, "D"),
            steps,
            "backward" if steps > 0 else "forward",
            holidays=(np.array(listed, np.int64) - NUMPY_EPOCH).astype("M8[D]"),
        )
        day = int(moved.astype(np.int64)) + NUMPY_EPOCH if steps else start
        return float(day - OFFSET_1904 * self.book.date1904)


def _days360(start: int, end: int) -> float:
    """Excel never takes an end on February's last day for the 30th."""
    ends_february = start < end and MONTH[end] % 12 == 1 and MONTH[end + 1] > MONTH[end]
    return float(days_30_360(start, end - 1) + 1 if ends_february else days_30_360(start, end))


def working_days(first: int, last: int, holidays: list[int]) -> int:
    """As NETWORKDAYS counts them: both ends included."""
    weekdays = [5 * (day // 7) + max(day % 7 - 2, 0) for day in (first, last + 1)]
    return weekdays[1] - weekdays[0] - bisect.bisect_right(holidays, last) + bisect.bisect_left(holidays, first)


def parents_in(tree: Node) -> dict[int, Node]:
    """Each node's parent by its id, looking past brackets."""
    return {id(part.bare()): node for node in tree.walk() if node.bare() is node for part in node.parts}
