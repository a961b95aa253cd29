"""Finding a header among title rows, and reading the cells under it as dates, numbers and rates."""

import contextlib
import datetime as dt
import functools
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from xlpricing.core.errors import FileError, InputError, says_blank
from xlpricing.core.text.parsing import header_key, marks_in, plain
from xlpricing.core.time.dates import OFFSET_1904
from xlpricing.language import N_, _
from xlpricing.market.readers.fields import Field, as_date, as_month, as_text, each_distinct, is_likely_serial
from xlpricing.market.readers.grids import Grid, Line
from xlpricing.market.table import Columns, Row, Source, as_rows

Headers = Mapping[str, Sequence[str]]

_TITLE_ROWS = 60
_NO_VALUE = {"-", "--", "---", "N/D", "ND", "N/A", "NA", "NULL", "NONE", "NAN", "...", "..", "–", "—"}
_BLANKS = {spell(text) for text in _NO_VALUE for spell in (str.upper, str.lower, str.title)} | {"NaN"}
SLASHED_DATE = re.compile(r"(\d\d?)[/.-](\d\d?)[/.-]\d{2,4}\b")  # only spots one: `as_date` reads it
_LABELLED_DATE = re.compile(
    r"(?:.*?\b)?(?:DATA|DATE|LIQUIDACAO|SETTLEMENT|POSICAO|POSICOES|CARTEIRA EM|AS OF)[A-Z -]*?[ :]*(\d.*)?"
)
_FOOTER = re.compile(r"(?i)(sub-?)?tota|fonte|source|#(?![A-Z/0]+[!?]?$)")
_DATED = (as_date, as_month)
_OTHER_DATE = re.compile("VENC|MATUR|EMISS|EMITID|IMPRESS|GERA|COMPRA|AQUISI|PRINT|ISSUE")
CUT_OFF = N_("the file ends in the middle of this row, so the download was cut off: get it again")


class Problem(str):
    """Why a row cannot be used, in the user's language. Code tells the causes apart by these types."""


class Blank(Problem):
    """The row lacks a figure, and is otherwise well formed."""


class CutOff(Problem):
    """The file ends inside the row."""


class NoRows(FileError):
    """A known header with nothing under it."""


def headed_twice(source: Source, line: Line, header: object) -> FileError:
    return source.error_at(line.number, _("two columns are headed {header!r}: rename one", header=header))


class Section:
    """The lines under one header."""

    def __init__(self, source: Source, grid: Grid, at: int, places: dict[str, int], end: int | None = None) -> None:
        self.source, self.grid, self.places = source, grid, places
        self.titles, self.header_line = grid.lines[:at], grid.lines[at]
        self.lines = [line for line in grid.lines[at + 1 : end] if line.cells != self.header_line.cells]
        self.usual_mark: str | None = None  # the decimal mark, where no number shows it

    @classmethod
    def find(
        cls,
        source: Source,
        grid: Grid,
        headers: Headers,
        required: Sequence[str],
        fits: Callable[[Sequence[object]], bool] = bool,
    ) -> "Section | None":
        """Where a column has several headers to choose from, the earliest in `headers` wins.

        A range's headers are matched in `cells.tables`, where the first row is the header and a rival is an error.
        """
        spellings = {name: [header_key(text) for text in texts] for name, texts in headers.items()}
        for at, line in enumerate(grid.lines[:_TITLE_ROWS]):
            keys = [header_key(cell) for cell in line.cells]
            chosen = {name: next(filter(keys.__contains__, options), None) for name, options in spellings.items()}
            if all(chosen[name] for name in required) and fits(line.cells):
                if twice := [key for key in chosen.values() if key and keys.count(key) > 1]:
                    raise headed_twice(source, line, line.cells[keys.index(twice[0])])
                return cls(source, grid, at, {name: keys.index(key) for name, key in chosen.items() if key})
        return None

    @property
    def header_cells(self) -> list[Any]:
        return self.header_line.cells

    def header(self, name: str) -> str:
        return str(self.header_line.cells[self.places[name]]) if name in self.places else ""

    def cell(self, line: Line, name: str) -> Any:
        place = self.places.get(name)
        cell = line.cells[place] if place is not None and place < len(line.cells) else None
        return None if cell in _BLANKS else cell

    def drop_notes(self, is_data: Callable[[str], bool] = lambda text: text[0].isdigit()) -> list[Line]:
        """Leave out a publisher's footnotes, group titles and totals; returns them."""

        def is_note(line: Line) -> bool:
            first = line.cells[0] or next(cell for cell in line.cells if cell is not None)
            if not isinstance(first, str):
                return False
            if self.grid.ends_abruptly and line is self.grid.lines[-1] and first[0].isdigit():
                return False
            if line.cells.count(None) == len(line.cells) - 1:
                return not is_data(first)
            return bool(_FOOTER.match(first))

        notes = {line.number: line for line in self.lines if is_note(line)}
        self.lines = [line for line in self.lines if line.number not in notes]
        return list(notes.values())

    def is_cut_off(self, line: Line) -> bool:
        """Whether the file stops inside this line: it is the last, and shorter than the one before."""
        if not self.grid.ends_abruptly or line is not self.grid.lines[-1]:
            return False
        before = self.lines[-2] if len(self.lines) > 1 else self.header_line
        return self.grid.open_quote or len(line.cells) < min(len(before.cells), len(self.header_line.cells))

    def lacks_last_digits(self, name: str) -> bool:
        """Whether the file stops in this column before the two decimals that its publisher always writes."""
        rest = self.grid.lines[-1].cells[self.places[name] :] if name in self.places else []
        stops_here = self.grid.ends_abruptly and bool(rest) and not any(rest[1:])
        return stops_here and not re.search(r"[.,]\d\d", str(rest[0]))

    def title_date(self) -> dt.date | None:
        """A date above the header, after a label such as `Data de Referência`."""
        return next((found.date for line in self.titles if (found := labelled_date(line))), None)

    def cells(self, name: str) -> list[Any]:
        return self.column(self.places[name])

    def column(self, place: int) -> list[Any]:
        try:
            cells = list(map(itemgetter(place), map(itemgetter(1), self.lines)))
        except IndexError:
            cells = [cells[place] if place < len(cells) else None for __, cells in self.lines]
        return cells if _BLANKS.isdisjoint(cells) else [None if cell in _BLANKS else cell for cell in cells]

    def ambiguous_dates(self, name: str) -> list[dt.date]:
        """A column's dates, if each could have been written month first: as text, or before Excel took them in."""
        cells = [cell for cell in dict.fromkeys(self.cells(name)) if cell is not None]
        with contextlib.suppress(InputError):
            if all(isinstance(cell, dt.date) or SLASHED_DATE.match(str(cell)) for cell in cells):
                return [as_date(cell, None) for cell in cells]
        return []

    def read(self, fields: Mapping[str, Field], required: Collection[str] = ()) -> list[Row]:
        """A record for each line, with its `line` number. The first problem is raised."""
        columns = self.read_columns(fields, required)
        for number, problem in zip(columns["line"], columns.pop("problem"), strict=True):
            if problem:
                raise self.source.error_at(number, problem)
        return as_rows(columns)

    def read_columns(self, fields: Mapping[str, Field], required: Collection[str] = ()) -> Columns:
        """Each field, and each row's `line` number and first `problem`."""
        if not self.lines:
            raise NoRows(_("{file} has a header and no rows", file=self.source.name))
        cells = {name: self.cells(name) for name in fields if name in self.places}
        if self.source.date1904:
            cells |= {name: _from_1904(cells[name]) for name in cells if fields[name] is as_date or name == "maturity"}
        marks = self._survey_texts(fields, cells)
        columns: Columns = {"line": [line.number for line in self.lines]}
        problems = self._shape_problems()
        for name, field in fields.items():
            if name not in cells:
                columns[name] = [None] * len(problems)
                continue
            read = functools.partial(_read_cell, field, marks.get(name), name, name in required)
            values = columns[name] = each_distinct(read, cells.pop(name))
            if not {Problem, Blank}.isdisjoint(map(type, values)):
                for at, value in enumerate(values):
                    if isinstance(value, Problem):
                        values[at], problems[at] = None, _worse(problems[at], value)
        return columns | {"problem": problems}

    def _survey_texts(self, fields: Mapping[str, Field], cells: Columns) -> dict[str, str | None]:
        """Refuse dates that are written month first, and return each numeric column's decimal mark."""
        dates: list[str] = []
        numbers: dict[str, list[str]] = {}
        for name, column in cells.items():
            texts = [cell for cell in dict.fromkeys(column) if type(cell) is str]
            if fields[name] in _DATED or name == "maturity":
                dates += texts
            elif fields[name] is not as_text:
                numbers[name] = texts
        self._refuse_month_first(dates)
        return _decimal_marks(numbers, self.usual_mark)

    def _shape_problems(self) -> list[str | None]:
        problems: list[str | None] = [None] * len(self.lines)
        if self.grid.separator == ",":
            # Some programs end every line with a separator; the header may or may not have it too.
            width = len(self.header_line.cells) + all(line.cells[-1] is None for line in self.lines)
            for at, line in enumerate(self.lines):
                if len(line.cells) > width:
                    problems[at] = _(
                        "it has {count} fields and the header {header_count}: a decimal comma may have split one",
                        count=len(line.cells),
                        header_count=width,
                    )
        if self.is_cut_off(self.lines[-1]):
            problems[-1] = CutOff(_(CUT_OFF))
        return problems

    def _refuse_month_first(self, texts: list[str]) -> None:
        dates = [(int(found[1]), int(found[2]), text) for text in texts if (found := SLASHED_DATE.match(text))]
        month_first = [text for _first, second, text in dates if 12 < second <= 31]
        if month_first and all(first <= 12 for first, *_rest in dates):
            raise FileError(
                _(
                    "{file} has month-first dates, such as {date!r}: save them as dd/mm/yyyy or yyyy-mm-dd",
                    file=self.source.name,
                    date=min(month_first),
                )
            )


class LabelledDate(NamedTuple):
    date: dt.date
    place: int | None  # of its cell, where it has one to itself


def labelled_date(line: Line) -> LabelledDate | None:
    filled = [(place, cell) for place, cell in enumerate(line.cells) if cell is not None]
    for (__, label), (place, value) in zip(filled, [*filled[1:], (0, None)], strict=True):
        match = _LABELLED_DATE.fullmatch(plain(label)) if isinstance(label, str) and len(label) < 200 else None
        if match and not _OTHER_DATE.search(match[0]):
            with contextlib.suppress(InputError):
                return LabelledDate(as_date(match[1] or value, None), None if match[1] else place)
    return None


def _worse(first: str | None, later: Problem) -> str:
    """The first, unless it is only a blank."""
    return later if not first or (isinstance(first, Blank) and not isinstance(later, Blank)) else first


def _from_1904(cells: list[object]) -> list[object]:
    return [cell + OFFSET_1904 if is_likely_serial(cell) else cell for cell in cells]


def _decimal_marks(texts: dict[str, list[str]], usual: str | None) -> dict[str, str | None]:
    """Each column's own evidence, else the whole table's; None where there is none, or it conflicts."""
    seen = {name: marks_in(some) for name, some in texts.items()}
    overall: set[str] = set().union(*seen.values()) or set(usual or "")
    return {name: next(iter(marks)) if len(marks := seen[name] or overall) == 1 else None for name in texts}


def _read_cell(field: Field, mark: str | None, name: str, is_required: bool, cell: object) -> object:
    if cell is None:
        return Blank(says_blank(name)) if is_required else None
    try:
        return field(cell, mark)
    except InputError as error:
        return Problem(error.within(name))
