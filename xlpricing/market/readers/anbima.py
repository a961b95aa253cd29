"""ANBIMA's other files: the day's VNAs, debentures, the zero curve and the holiday list."""

import datetime as dt
import itertools
import re
from decimal import Decimal

from xlpricing.core.bonds.conventions import Index, find_bond
from xlpricing.core.bonds.indexation import PRICE_INDICES, period_of
from xlpricing.core.errors import FileError, InputError
from xlpricing.core.numbers.powers import root
from xlpricing.core.numbers.rounding import R8
from xlpricing.core.text.parsing import code_key, parse_number, plain, quote
from xlpricing.core.time.dates import MONTH_START, serial, to_date
from xlpricing.language import N_, _
from xlpricing.market.holidays import in_calendar, national_calendar
from xlpricing.market.readers.fields import as_date, as_days, as_number, as_percent, as_text
from xlpricing.market.readers.grids import Grid, Line
from xlpricing.market.readers.sections import CUT_OFF, Section
from xlpricing.market.readers.series_files import SERIES_KIND, series_row
from xlpricing.market.records import FROM_VNA_FILE
from xlpricing.market.releases import usual_release
from xlpricing.market.series import PROJECTIONS, RELEASES, STATED_SELIC, VNAS
from xlpricing.market.table import Row, Source, Table

HOLIDAYS_KIND, DEBENTURES_KIND = N_("Holidays"), N_("ANBIMA debentures")
PARAMETERS_KIND, VERTICES_KIND = N_("ANBIMA zero curve: parameters"), N_("ANBIMA zero curve: vertices")
_VNA = {
    "bond": ("Título",),
    "vna": ("VNA",),
    "change": ("Índice",),
    "state": ("Ref",),
    "since": ("Válido a partir de",),
}
_DEBENTURES = {
    "bond": ("Código",),
    "issuer": ("Nome",),
    "maturity": ("Repac./ Venc.",),
    "terms": ("Índice/ Correção",),
    "rate": ("Taxa Indicativa",),
    "published_pu": ("PU",),
    "duration_days": ("Duration",),
}
_TERMS = re.compile(
    r"(?:(?P<index>C?DI|IPCA|IGP-?M) ?\+ ?|(?:PRE\D*)?)(?P<rate>\d[\d.,]*) ?%? ?(?P<share>(?:DO )?C?DI)?"
)
_PARAMETERS = {
    f"{name}{n}": (f"{name} {n}",) for name, count in (("beta", 4), ("lambda", 2)) for n in range(1, count + 1)
}
_VERTICES = {
    "business_days": ("Vértices",),
    "real": ("ETTJ IPCA",),
    "nominal": ("ETTJ PREF",),
    "break_even": ("Inflação Implícita",),
}


def _dated(source: Source, day: dt.date | None) -> dt.date:
    day = day or source.date
    if day is None:
        raise FileError(_("{file} does not state its date: give --date", file=source.name))
    if not in_calendar(day):
        raise FileError(_("{file} is dated {day}, outside the calendar, 1995 to 2099", file=source.name, day=day))
    return day


def read_vna(source: Source, grid: Grid) -> list[Table] | None:
    section = Section.find(source, grid, _VNA, ("bond", "vna", "change", "state"))
    if section is None:
        return None
    day = _dated(source, section.title_date())
    section.drop_notes(lambda text: find_bond(text) is not None)
    # The LFT's row, which is last, has no projection: it is whole once its Selic rate has begun.
    if section.lines and section.cell(last := section.lines[-1], "bond") == "LFT" and section.cell(last, "change"):
        last.cells.extend([None] * (len(_VNA) + 1 - len(last.cells)))
    fields = {"bond": as_text, "vna": as_number, "change": as_percent, "state": as_text, "since": as_date}
    rows = []
    for record in section.read(fields, ("bond", "vna")):
        index, change = _index_of(source, record), record["change"]
        rows.append(series_row(VNAS[index], day, record["vna"], origin=FROM_VNA_FILE))
        if index is Index.SELIC and 0 < (change or 0) < 1 and not section.lacks_last_digits("change"):
            rows.append(series_row(STATED_SELIC, day, R8(root(1 + change, 252) - 1), origin=FROM_VNA_FILE))
        if index in PRICE_INDICES and change is not None:
            rows.append(_inflation_in_force(source, index, day, record))
    if grid.ends_abruptly and not any(row["series"] == "VNA LFT" for row in rows):
        raise FileError(_("{file} has no row for the LFT: {cut_off}", file=source.name, cut_off=_(CUT_OFF)))
    return [Table(SERIES_KIND, rows)]


def _index_of(source: Source, record: Row) -> Index:
    bond = find_bond(record["bond"])
    if bond and bond.index in VNAS and 1000 <= record["vna"] < 1_000_000:
        return bond.index
    raise source.error_at(record["line"], _("{bond} {vna} is not a VNA", bond=record["bond"], vna=record["vna"]))


def _inflation_in_force(source: Source, index: Index, day: dt.date, record: Row) -> Row:
    """The month's change beside a VNA: P marks a projection, and F the official figure."""
    month = period_of(serial(day), PRICE_INDICES[index].anniversary, national_calendar(), True, serial(day)).month
    since, state = record["since"] or day, code_key(record["state"] or "")
    if state == "P":
        return series_row(PROJECTIONS[index], to_date(MONTH_START[month]), record["change"], since, day, FROM_VNA_FILE)
    if state != "F":
        raise source.error_at(record["line"], _("Ref is {state!r}, not P or F", state=record["state"]))
    # On an anniversary the file may still show the index that closed the month before.
    if serial(since) < usual_release(index, month)[0] - 10:
        month -= 1
    return series_row(RELEASES[index], to_date(MONTH_START[month]), record["change"], since, None, FROM_VNA_FILE)


def _as_terms(cell: object, mark: str | None) -> tuple[str, Decimal]:
    match = _TERMS.fullmatch(plain(as_text(cell, mark)))
    if not match:
        raise InputError(_("{cell} is not an indexer and a rate", cell=quote(cell)))
    index = code_key(match["index"] or "")
    indexer = "%DI" if match["share"] else "DI+" if index.endswith("DI") else index or "PRE"
    return indexer, parse_number(match["rate"] + "%")


def _date_in_name(file_name: str) -> dt.date | None:
    named = re.search(r"db(\d\d(?:0[1-9]|1[0-2])[0-3]\d)", file_name, re.IGNORECASE)
    return as_date(f"20{named[1]}", None) if named else None


def read_debentures(source: Source, grid: Grid) -> list[Table] | None:
    section = Section.find(source, grid, _DEBENTURES, ("bond", "maturity", "terms", "rate"))
    if section is None:
        return None
    # The workbook has the date in a cell of its own, and a second row of headers.
    stated = next(
        (cell.date() for line in section.titles for cell in line.cells if isinstance(cell, dt.datetime)), None
    )
    day = _dated(source, stated or source.date or _date_in_name(source.file_name))
    section.lines = [line for line in section.lines if "Min." not in line.cells]
    section.drop_notes()
    fields = {"bond": as_text, "issuer": as_text, "maturity": as_date, "terms": _as_terms, "rate": as_percent}
    rows = section.read(fields | {"published_pu": as_number, "duration_days": as_number}, ("bond", "maturity", "terms"))
    for row in rows:
        row["indexer"], row["contract_rate"] = row.pop("terms")
        row["settlement"] = day
        row["problem"] = _("a debenture needs its schedule and VNA, which this file lacks: price it with DEB_PU")
    return [Table(DEBENTURES_KIND, rows)]


def read_zero_curve(source: Source, grid: Grid) -> list[Table] | None:
    """The Svensson parameters, then the vertices. Either of ANBIMA's two layouts."""
    parameters = Section.find(source, grid, _PARAMETERS, list(_PARAMETERS))
    if parameters is None:
        return None
    vertices = Section.find(source, grid, _VERTICES, list(_VERTICES))
    if vertices is None:
        raise FileError(_("{file} has no vertices: {cut_off}", file=source.name, cut_off=_(CUT_OFF)))
    parameters.places["curve"] = parameters.places["beta1"] - 1
    day = _dated(source, parameters.title_date() or _date_or_none(parameters.header("curve")))
    parameters.lines = [line for line in parameters.lines[:2] if parameters.cell(line, "beta1") is not None]
    lines = vertices.lines
    vertices.lines = list(itertools.takewhile(lambda line: _is_vertex(vertices, line), lines))
    if grid.ends_abruptly and len(lines) - len(vertices.lines) < 2:
        raise source.error_at(grid.lines[-1].number, _(CUT_OFF))
    coefficients = parameters.read({"curve": as_text} | dict.fromkeys(_PARAMETERS, as_number), ["curve", *_PARAMETERS])
    rates = vertices.read(dict.fromkeys(_VERTICES, as_percent) | {"business_days": as_days})
    return [
        Table(kind, [{"date": day} | row for row in rows])
        for kind, rows in ((PARAMETERS_KIND, coefficients), (VERTICES_KIND, rates))
    ]


def _is_vertex(section: Section, line: Line) -> bool:
    cell = section.cell(line, "business_days")
    return cell is not None and str(cell)[0].isdigit()


def _date_or_none(text: str) -> dt.date | None:
    try:
        return as_date(text, None)
    except InputError:
        return None


def read_holidays(source: Source, grid: Grid) -> list[Table] | None:
    section = Section.find(source, grid, {"date": ("Data", "date"), "name": ("Feriado", "holiday")}, ("date", "name"))
    if section is None:
        return None
    section.drop_notes(lambda text: _date_or_none(text) is not None)
    return [Table(HOLIDAYS_KIND, section.read({"date": as_date, "name": as_text}, ("date",)))]
