"""Publishers' files and a desk's own, recognised by their content.

>>> from xlpricing.market.readers import read
>>> frame = read("ms261030.txt")[0].to_frame()  # doctest: +SKIP
"""

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from types import ModuleType

from xlpricing.core.errors import FileError, InputError
from xlpricing.core.numbers.rounding import exactly
from xlpricing.core.text.parsing import plain
from xlpricing.files.archives import read_file
from xlpricing.files.collector import collector_paused
from xlpricing.language import _
from xlpricing.market.readers import anbima, b3, bond_lists, grids, ima, meetings, projections, series_files
from xlpricing.market.readers.sections import NoRows
from xlpricing.market.table import Source, Table, merged

Choices = Mapping[str, str] | Sequence[tuple[str, str]]
_HTML_TAG = re.compile(r"<(!doctype html|html|script|div|table|ul|body|p|h1)\b", re.IGNORECASE)
# The most particular headers first: a desk's positions and two-column series would match many files.
_READERS = (
    ima.read_ima,
    bond_lists.read_anbima_bonds,
    bond_lists.read_tesouro_direto,
    bond_lists.read_tesouro_direto_year,
    bond_lists.read_trades,
    bond_lists.read_auction,
    anbima.read_vna,
    anbima.read_debentures,
    anbima.read_zero_curve,
    anbima.read_holidays,
    projections.read_projections,
    projections.read_ibge_calendar,
    projections.read_releases,
    series_files.read_ptax_bulletin,
    series_files.read_ibge_history,
)


def read(
    path: Path | str, date: dt.date | None = None, series: str | None = None, columns: Choices | None = None
) -> list[Table]:
    """The file's tables. `date` and `series` are for files that do not state them.

    `columns` says which header holds what, in a file of positions: `{"rate": "Taxa MtM"}`. An empty header
    switches that role off, and the role `none` that column.
    """
    path = Path(path)
    chosen = tuple(columns.items() if isinstance(columns, Mapping) else columns or ())
    tables = read_content(read_file(path), Source(str(path), path.name, date, series, chosen))
    for role, header in chosen:
        if header and plain(header) not in map(plain, tables[0].headers):
            raise FileError(
                _(
                    "--column {role}={header}: {path} has no table of positions with that header: check its spelling",
                    role=role,
                    header=header,
                    path=path,
                )
            )
    return tables


@exactly
@collector_paused()
def read_content(content: bytes, source: Source) -> list[Table]:
    content, name = grids.unwrap(content, source.name)
    source = source._replace(name=name)
    try:
        if grids.is_workbook(content):
            return _read_sheets(source, grids.workbook_grids(content, name))
        start = grids.decode(content[:8000]).lstrip()[:2000]
        if start.startswith("<") and not _HTML_TAG.search(start):
            return _positions().read_xml(source, content) or b3.read_futures(source, content)
        grids.check_length(content, name)
        return _read_text(source, grids.decode(content), start)
    except InputError as error:
        raise FileError(f"{source.name}: {error}") from error


def _read_text(source: Source, text: str, start: str) -> list[Table]:
    if start.startswith("<") or re.search(r"<(!doctype )?html", start, re.IGNORECASE):
        if tables := projections.read_projections_page(source, text):
            return tables
        raise FileError(
            _("{file} is a web page, not data: the site sent an error instead. Download it again", file=source.name)
        )
    may_be_ibges = start.startswith("[") and '"resultados"' in start
    if may_be_ibges and (tables := series_files.read_ibge_aggregates(source, grids.parse_json(text, source.name))):
        return tables
    if tables := b3.read_swap_curves(source, text):
        return tables
    tried = []
    for grid in grids.text_grids(text, source.name):
        if tables := _read_grid(source, grid):
            return tables
        tried.append(grid)
    raise _unknown(source, tried)


def _read_grid(source: Source, grid: grids.Grid) -> list[Table] | None:
    readers = (*_READERS, _positions().read_positions, _read_series)
    return next(filter(None, (reader(source, grid) for reader in readers)), None)


def _positions() -> ModuleType:
    """The one import that points upward: `read` was released with a desk's positions among its files."""
    from xlpricing.book import reading

    return reading


def _read_series(source: Source, grid: grids.Grid) -> list[Table] | None:
    """Positions that lack a column would pass for dated values."""
    if _positions().missing_position_column(source, grid):
        return None
    return meetings.read_meetings(source, grid) or series_files.read_dated_values(source, grid)


def _read_sheets(source: Source, sheets: list[grids.Grid]) -> list[Table]:
    """Every visible sheet of the first kind that is recognised; the user is told of any other."""
    found: list[tuple[str, list[Table]]] = []
    others, failure = [], None
    for grid in (each for each in sheets if each.lines):
        try:
            tables = None if grid.is_hidden else _read_grid(source, grid)
        except FileError as error:
            # A summary by bond looks like positions, and lacks their maturities.
            if not isinstance(error, NoRows) and _positions().missing_position_column(source, grid):
                raise error.within(grid.sheet) if len(sheets) > 1 else error from None
            tables, failure = None, failure or error
        if tables and (not found or _continues(found[0][1][0], tables[0])):
            found.append((grid.sheet, tables))
        else:
            others.append(repr(grid.sheet) + (_(" (hidden)") if grid.is_hidden else ""))
    if not found:
        raise failure or _unknown(source, sheets)
    tables = _joined(found)
    if others:
        tables[0].notices.append(_("sheets not read: {names}", names=", ".join(others)))
    return tables


def _continues(first: Table, later: Table) -> bool:
    """Only a list of bonds goes on over several sheets."""
    return later.kind == first.kind and "bond" in later.names


def _joined(found: list[tuple[str, list[Table]]]) -> list[Table]:
    """Several sheets make one table, in which each row names its sheet."""
    if len(found) == 1:
        return found[0][1]
    for sheet, (table, *_rest) in found:
        if "sheet" not in table.names:
            for row in table.rows:
                row["sheet"] = sheet
    return [merged([tables[0] for _sheet, tables in found])]


def _unknown(source: Source, tried: list[grids.Grid]) -> FileError:
    return FileError(
        next(filter(None, (_positions().missing_position_column(source, grid) for grid in tried)), None)
        or _(
            "{file} is not a file that xlpricing knows. Positions need a header row with Título, Vencimento "
            "and Taxa (or bond, maturity and rate); a series needs Data and Valor",
            file=source.name,
        )
    )
