"""A sheet's tables of positions. Each line is a header, a position, or a title, sum or footnote that is counted."""

import bisect
import re
from collections.abc import Iterable, Sequence
from itertools import compress, count, pairwise
from operator import itemgetter
from typing import Any

from xlpricing.book.instruments import is_listed, is_security, tells_a_kind
from xlpricing.book.reading.columns import candidates, choose_columns
from xlpricing.book.reading.notes import SUM, date_in, filled_cells, is_figure, says_sum, take_notes, title_in
from xlpricing.book.reading.roles import mentions, role_name
from xlpricing.cells.headers import PREFERRED
from xlpricing.core.text.parsing import plain
from xlpricing.market.readers.grids import Grid, Line, trimmed_line
from xlpricing.market.readers.sections import LabelledDate, Section
from xlpricing.market.table import Source

_NO_POSITIONS = re.compile(r"DETALHAMENTO|DIVIDENDOS|PROVENTOS")  # they repeat those above
_NAMES = {"bond", "isin", "selic_code"}
_TERMS = {"maturity", "rate", "own_rate", "quantity", "part", "bought", "sold"}
_FIGURES = _TERMS | {"amount", "published_pu"}
_SIZES = ("quantity", "part", "bought", "sold", "amount", "cost")
_TITLE_ROWS = 200


class Block(Section):
    """One table."""

    groups: list[str]  # the header above each header, where there are two rows of them
    columns: dict[str, list[int]]  # of each role; `places` has the first
    dated: dict[int, LabelledDate]  # the labelled dates above it and inside it, by line
    sections: dict[int, str]  # likewise, the titles
    skipped: list[Line]
    is_read = True

    def __init__(self, source: Source, grid: Grid, start: int, end: int) -> None:
        super().__init__(source, grid, start, {}, end)
        self._kept: dict[tuple[int, int], list[Any]] = {}

    @property
    def heading(self) -> str:
        return _title_above(self.sections, self.header_line.number)

    def column(self, place: int) -> list[Any]:
        """Kept until lines are taken out."""
        if (key := (place, len(self.lines))) not in self._kept:
            self._kept[key] = super().column(place)
        return list(self._kept[key])

    def fill_merged(self, only_names: bool = False) -> None:
        """A fund, a class or a date that is merged down some positions is that of each. A size is not repeated.

        `only_names` fills just what tells a position from a sum: a security, or the word Total.
        """
        if not self.grid.merges:
            return
        names = {self.places.get(role) for role in (*_NAMES, "maturity")}
        sizes = {place for role in _SIZES for place in self.columns.get(role, ())}
        numbers, cells_at = [line.number for line in self.lines], dict(self.grid.lines)
        for place, first, last in self.grid.merges:
            if first <= self.header_line.number or place >= len(cells_at.get(first, ())) or place in sizes:
                continue
            cell = cells_at[first][place]
            if only_names and not (place in names or says_sum(cell)):
                continue
            for line in self.lines[bisect.bisect(numbers, first) : bisect.bisect(numbers, last)]:
                if not (only_names and any(map(says_sum, line.cells))):
                    line.cells.extend([None] * (place + 1 - len(line.cells)))
                    line.cells[place] = cell
        self._kept.clear()

    def distinct(self, place: int) -> list[object]:
        """A column's different cells, without the blank."""
        return [cell for cell in dict.fromkeys(self.column(place)) if cell is not None]

    def is_chosen(self, role: str) -> bool:
        """Whether the user gave that role a column, or switched it off."""
        return role in dict(self.source.columns)

    def title(self, place: int) -> str:
        return " ".join(f"{self.groups[place]} {self.header_cells[place] or ''}".split())

    def header(self, name: str) -> str:
        return self.title(self.places[name]) if name in self.places else ""

    def above(self, marked: Iterable[int]) -> list[int | None]:
        """For each row, the nearest of those lines above it."""
        numbers = sorted(marked)
        nearest = [None, *numbers]
        return [nearest[bisect.bisect(numbers, line.number)] for line in self.lines]


def _title_above(sections: dict[int, str], number: int) -> str:
    return sections.get(max((at for at in sections if at < number), default=0), "")


def _are_words(cells: Sequence[object]) -> bool:
    """With no figure and no security among them."""
    return not any(is_figure(cell) or is_security(str(cell)) for cell in cells)


def roles_in(source: Source, line: Line) -> set[str]:
    """Those that a line would name if it were a header. A column may be headed F27, or by a date."""
    cells = filled_cells(line)
    figures = sum(map(is_figure, cells))
    if figures > 1 or any(isinstance(cell, float) for cell in cells):
        return set()
    roles = {*candidates(source, line.cells), *candidates(source._replace(columns=()), line.cells)}
    has_security = any(isinstance(cell, str) and is_listed(cell) for cell in cells)
    return set() if has_security and (figures or len(roles) < 3) else roles


def _is_header(source: Source, lines: list[Line], at: int) -> bool:
    roles = roles_in(source, lines[at])
    if roles & _NAMES and roles & _TERMS:
        return True
    # Its names have no header, or stand as titles; or it has values alone.
    named = sum(role_name(cell) in _FIGURES | _NAMES for cell in lines[at].cells) if roles else 0
    near = [*lines[max(at - 1, 0) : at], *lines[at + 1 : at + 3]] if named > 1 else []
    texts = (cell for line in near for cell in line.cells if isinstance(cell, str))
    return bool(roles & _FIGURES) and any(is_security(text) or tells_a_kind(text) for text in texts)


def _goes_on(header: Line, line: Line) -> bool:
    """Whether a line is the rest of a header that wraps: words alone, and no name where the names are."""
    cells, first = filled_cells(line), header.cells.index(filled_cells(header)[0])
    has_name = first < len(line.cells) and line.cells[first] is not None
    heads_the_names = first > 0 and role_name(line.cells[0]) == "bond"
    return (heads_the_names or not has_name) and len(cells) > 1 and _are_words(cells)


def _starts(source: Source, lines: list[Line]) -> dict[int, bool]:
    """The headers, and whether each is of positions."""
    starts: dict[int, bool] = {}
    of_rows: set[object] = set()  # cells that show a line to be no header, so that most lines need no judging
    cells_of_lines = map(itemgetter(1), lines)
    may_be_header = map(of_rows.isdisjoint, cells_of_lines)  # lazy, as `of_rows` grows
    for at in compress(count(), may_be_header):
        cells = filled_cells(line := lines[at])
        if _is_header(source, lines, at) or (starts.get(at - 1) and _goes_on(lines[at - 1], line)):
            starts[at] = True
        elif starts and len(cells) > 3 and roles_in(source, line) and _are_words(cells):
            starts[at] = False
        else:
            of_rows.update(cell for cell in cells if is_figure(cell) or is_listed(str(cell)))
    # Of two rows of headers, the lower starts the table.
    return {at: is_read for at, is_read in starts.items() if not (starts.get(at + 1) and at + 1 < len(lines) - 1)}


def side_by_side(source: Source, grid: Grid) -> list[Grid]:
    """Tables that share their rows, apart; each keeps its columns' places."""

    def is_whole(line: Line, left: int = 0, right: int | None = None) -> bool:
        roles = roles_in(source, Line(0, line.cells[left:right]))
        return bool(roles & _NAMES and roles & _TERMS)

    header = next(filter(is_whole, grid.lines[:_TITLE_ROWS]), None)
    if header is None:
        return [grid]
    edges = [place for place, cell in enumerate(header.cells) if cell == filled_cells(header)[0]]
    spans = list(pairwise([0, *edges[1:], len(header.cells)]))
    if len(spans) == 1 or not all(is_whole(header, *span) for span in spans):
        return [grid]

    def part(line: Line, left: int, right: int) -> Line | None:
        is_title = line.number < header.number
        return line if is_title else trimmed_line(line.number, [None] * left + line.cells[left:right])

    parts = ([cut for line in grid.lines if (cut := part(line, *span))] for span in spans)
    return [grid._replace(ends_abruptly=False, lines=lines) for lines in parts]


def find_blocks(source: Source, grid: Grid) -> list[Block]:
    lines = grid.lines
    if not any(_is_header(source, lines, at) for at in range(min(len(lines), _TITLE_ROWS))):
        return []
    starts = _starts(source, lines)
    blocks: list[Block] = []
    dated: dict[int, LabelledDate] = {}
    sections: dict[int, str] = {}
    for start, end in pairwise([*starts, len(lines)]):
        block = Block(source, grid, start, end)
        block.titles = [] if blocks else lines[:start]
        _join_headers(block, lines[start - 1].cells if start else [])
        block.columns = choose_columns(block) if starts[start] else {}
        block.places = {role: places[0] for role, places in block.columns.items()}
        block.fill_merged(only_names=True)
        block.skipped = [*block.titles, *take_notes(block, is_last=end == len(lines))]
        block.fill_merged()
        dated |= {line.number: found for line in block.skipped if (found := date_in(line))}
        sections |= {line.number: title for line in block.skipped if (title := title_in(line))}
        _end_sections(block, sections)
        block.dated, block.sections = dated, sections
        block.is_read = starts[start] and not (blocks and _NO_POSITIONS.match(plain(block.heading)))
        blocks.append(block)
    if len(blocks) > 1:
        for block in blocks:
            block.is_read &= _holds_securities(block)
    return blocks


def _holds_securities(block: Block) -> bool:
    """A statement's summary has a Saldo and a Nome too."""
    names = (str(cell) for role in block.places.keys() & _NAMES for cell in block.cells(role))
    has_terms = "maturity" in block.places or "rate" in block.places
    return has_terms or any(map(is_security, names)) or tells_a_kind(block.heading)


def _join_headers(block: Block, upper: Sequence[object]) -> None:
    """Sets its `groups`, and fills the gaps in its headers, from the row above them."""
    own = block.header_cells
    above = [*upper, *[None] * len(own)][: len(own)]
    block.groups = [""] * len(own)
    if not _needs_groups(own, above):
        return
    block.header_line = block.header_line._replace(cells=[low or high for low, high in zip(own, above, strict=True)])
    span = ""  # A merged cell has its text in its first column only.
    for place, (low, high) in enumerate(zip(own, above, strict=True)):
        span = str(high or span)
        if low:
            block.groups[place] = span if _is_under(span, low) else str(high or "")


def _needs_groups(own: Sequence[object], above: Sequence[object]) -> bool:
    """The row above the headers counts where two of them are alike, or it changes what one says."""
    filled = [cell for cell in above if cell is not None]
    if len(filled) < 2 or any(map(is_figure, filled)):
        return False
    repeats = any(own.count(cell) > 1 for cell in own if cell is not None)
    pairs = zip(own, above, strict=True)
    return repeats or any(role_name(low or high, str(high)) != role_name(low) for low, high in pairs if high)


def _is_under(span: str, header: object) -> bool:
    """Whether a group that starts to its left takes in this header too."""
    return bool(role_name(header)) or role_name(header, span) != role_name(span) or mentions(header, PREFERRED)


def _end_sections(block: Block, sections: dict[int, str]) -> None:
    """A section ends at its total: a bare one, or one that names it."""
    if not sections:
        return
    for line in block.skipped:
        if line.number > block.header_line.number and SUM.match(label := plain(str(filled_cells(line)[0]))):
            title = _title_above(sections, line.number)
            if label == "TOTAL" or (title and plain(title)[:6] in label):
                sections[line.number] = ""
