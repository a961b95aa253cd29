"""What every reader returns, and what it is told."""

import datetime as dt
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from xlpricing.core.bonds.rules import ANBIMA, Rules
from xlpricing.core.errors import FileError
from xlpricing.core.numbers.rounding import clean
from xlpricing.language import N_, _

if TYPE_CHECKING:
    import pandas

Row = dict[str, Any]  # by column, each of which has its own type
Columns = dict[str, Any]  # each a list, or an array of numbers
FUTURES_KIND, POSITIONS_KIND = N_("B3 futures"), N_("Positions")


class Source(NamedTuple):
    name: str  # for messages
    file_name: str
    date: dt.date | None = None  # for a file that does not state its own
    series: str | None = None  # likewise
    columns: tuple[tuple[str, str], ...] = ()  # what the user says that a column holds, and its header
    holds_fractions: bool = False  # a formula's range, where a rate is a fraction unless its header says otherwise
    date1904: bool = False  # likewise: its serials count from 1904

    def at_line(self, line: object) -> str:
        return _("{file}, line {line}", file=self.name, line=line)

    def error_at(self, line: int, problem: str) -> FileError:
        return FileError(f"{self.at_line(line)}: {problem}")


class Table:
    """Dates are `datetime.date`, numbers `Decimal`, rates fractions, blanks None."""

    def __init__(
        self, kind: str, rows: list[Row] | Columns, rules: Rules = ANBIMA, notices: list[str] | None = None
    ) -> None:
        """A large table comes by column, its numbers perhaps as arrays, and gets rows only if they are asked for."""
        self.kind, self.notices = kind, notices or []
        self.rules = rules  # that its publisher prices by
        self.reading: list[str] = []  # which column was taken for what
        self.skipped: list[str] = []  # the lines that are titles, sums or footnotes
        self.ambiguous_dates: list[dt.date] = []  # its dates, where each could have been written month first
        self.headers: list[str] = []  # as the file has them
        self.unused: Columns = {}  # the file's other columns, by header
        self.working: Columns = {}  # what a book needs of each row, beyond what a user would look at
        self._content = rows

    def __len__(self) -> int:
        return len(self._content["line"] if isinstance(self._content, dict) else self._content)

    @property
    def rows(self) -> list[Row]:
        if isinstance(self._content, dict):
            self._content = as_rows({name: self.column(name) for name in self._content})
        return self._content

    @property
    def names(self) -> list[str]:
        if isinstance(self._content, dict):
            return list(self._content)
        return list(self._content[0]) if self._content else []

    def cells(self, name: str) -> Any:
        """A column as it is kept: a list, or an array with NaN for blanks. None where there is no such column."""
        if name in self.working:
            return self.working[name]
        if isinstance(self._content, dict):
            return self._content.get(name)
        return [row.get(name) for row in self._content] if name in self.names else None

    def column(self, name: str) -> list[Any]:
        """All blank where there is no such column."""
        return _listed(self.cells(name), len(self))

    @property
    def columns(self) -> list[str]:
        """Those that hold something."""
        return [name for name in self.names if any(cell is not None for cell in self.column(name))]

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas DataFrame, with floats."""
        import pandas

        return pandas.DataFrame(
            {name: [float(v) if isinstance(v, Decimal) else v for v in self.column(name)] for name in self.columns}
        )


def _listed(cells: list[Any] | np.ndarray | None, size: int) -> list[Any]:
    if isinstance(cells, np.ndarray):
        return [None if number != number else clean(number) for number in cells.tolist()]
    return [None] * size if cells is None else cells


def as_rows(columns: Columns) -> list[Row]:
    return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]


def merged(tables: list[Table]) -> Table:
    def stacked(parts: list[Columns]) -> Columns:
        sized = list(zip(parts, map(len, tables), strict=True))
        names = dict.fromkeys(name for part in parts for name in part)
        return {name: [cell for part, size in sized for cell in _listed(part.get(name), size)] for name in names}

    if len(tables) == 1:
        return tables[0]
    columns = stacked([{name: table.cells(name) for name in table.names} for table in tables])
    whole = Table(tables[0].kind, columns, tables[0].rules)
    whole.unused, whole.working = stacked([each.unused for each in tables]), stacked([each.working for each in tables])
    for lines in ("notices", "reading", "skipped", "headers"):
        setattr(whole, lines, list(dict.fromkeys(line for table in tables for line in getattr(table, lines))))
    return whole
