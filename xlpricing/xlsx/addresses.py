"""A1 addresses."""

import bisect
import functools
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384
Place = tuple[int, int]  # row and column, from 1

_CORNER = r"(?:\$?([A-Za-z]{1,3}))?(?:\$?(\d{1,7}))?"
_AREA = re.compile(rf"{_CORNER}(:{_CORNER})?")


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        first, last = address((self.top, self.left)), address((self.bottom, self.right))
        return first if first == last else f"{first}:{last}"

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    def places(self) -> Iterator[Place]:
        return (
            (row, column) for row in range(self.top, self.bottom + 1) for column in range(self.left, self.right + 1)
        )


def places_in(area: Area, rows_by_column: dict[int, list[int]]) -> Iterator[Place]:
    """Of some cells, each column's rows in order, those in an area. It costs what is there, however large the area."""
    span = range(area.left, area.right + 1)
    for column in span if len(span) < len(rows_by_column) else sorted(filter(span.__contains__, rows_by_column)):
        rows = rows_by_column.get(column, [])
        for row in rows[bisect.bisect_left(rows, area.top) : bisect.bisect_right(rows, area.bottom)]:
            yield row, column


@functools.cache
def column_number(letters: str) -> int:
    return functools.reduce(lambda number, letter: number * 26 + ord(letter) - 64, letters.upper(), 0)


@functools.cache
def column_letters(number: int) -> str:
    return column_letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""


def address(place: Place) -> str:
    return f"{column_letters(place[1])}{place[0]}"


def parse_area(text: str) -> Area | None:
    """B2, $B$2:C9, B:C or 2:9; None for anything else."""
    match = _AREA.fullmatch(text)
    if not match:
        return None
    left, top, is_span, right, bottom = match.groups()
    if not is_span:
        right, bottom = left, top
    is_whole = (left or top) if is_span else (left and top)
    if not is_whole or (bool(left), bool(top)) != (bool(right), bool(bottom)):
        return None
    rows = sorted((int(top), int(bottom))) if top else (1, MAX_ROWS)
    columns = sorted((column_number(left), column_number(right))) if left else (1, MAX_COLUMNS)
    valid = rows[0] >= 1 and rows[1] <= MAX_ROWS and columns[1] <= MAX_COLUMNS
    return Area(rows[0], columns[0], rows[1], columns[1]) if valid else None


def split_sheet(reference: str) -> tuple[str | None, str]:
    sheet, bang, rest = reference.rpartition("!")
    if not bang:
        return None, reference
    return (sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet), rest


def quoted_sheet(name: str) -> str:
    return "'" + name.replace("'", "''") + "'"


def cell_name(sheet: str, place: Place) -> str:
    return f"{sheet if sheet.isidentifier() else quoted_sheet(sheet)}!{address(place)}"


def numbered(name: str) -> Iterator[str]:
    """The name, then those of its copies."""
    yield name
    yield from (f"{name} ({copy})" for copy in itertools.count(2))
