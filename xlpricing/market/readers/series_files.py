"""Index series: the replies and downloads of Banco Central, IBGE and Ipeadata, and a desk's own."""

import datetime as dt
import re
from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from xlpricing.core.errors import FileError, InputError
from xlpricing.core.text.parsing import MONTH_BY_NAME, code_key, header_key, plain, quote
from xlpricing.language import N_, _
from xlpricing.market import series
from xlpricing.market.readers.fields import as_date, as_month, as_number, as_percent, as_text
from xlpricing.market.readers.grids import Grid, Line
from xlpricing.market.readers.plausibility import checked_values, refuse_swapped_days
from xlpricing.market.readers.sections import CUT_OFF, Section
from xlpricing.market.series import DOWNLOADED, SeriesInfo
from xlpricing.market.table import Row, Source, Table

SERIES_KIND = N_("Series")
_SGS_SERIES = {"11": series.SELIC, "12": series.CDI, "1": series.PTAX}
_BY_KEY = {code_key(name): info for info in DOWNLOADED for name in (info.name, *info.aliases)}
_BY_LABEL = {"IGP12IGPM12": series.IGPM, "2266": series.IPCA, "COTACAOVENDA": series.PTAX} | _BY_KEY
_COLUMNS = {
    "date": (
        "data",
        "date",
        "mês",
        "month",
        "período",
        "period",
        "dataHoraCotacao",
        "VALDATA",
        "D3C",
        "Mês (Código)",
        "dia",
    ),
    "label": ("SERCODIGO", "D2C", "série", "series"),
}
_VALUE_KEYS = [
    code_key(text)
    for text in ("valor", "value", "index", "índice", "número índice", "index number", "taxa", "rate", "VALVALOR", "V")
]
_SGS_HEADER = re.compile(r"(\d+) ?- ?\w.*")
_OTHER_INDICES = re.compile(r"IPCA[ _-]*(15|E)(?![A-Z\d])|INPC|IGP[ _-]*(DI|10)(?![A-Z\d])")
_NOT_USED = N_(
    "give 11 (Selic), 12 (CDI), 1 (PTAX), or index numbers for IPCA and IGP-M, since monthly changes lose the VNA's "
    "last digit"
)


def series_row(
    info: SeriesInfo,
    day: dt.date,
    value: Decimal,
    since: dt.date | None = None,
    until: dt.date | None = None,
    origin: str | None = None,
) -> Row:
    return {
        "series": info.name,
        "date": day,
        "value": value,
        "valid_from": since,
        "known_until": until,
        "origin": origin,
    }


def series_named(name: str) -> SeriesInfo:
    if code_key(name) not in _BY_KEY:
        raise InputError(
            _(
                "{typed!r} is not a series: use one of {names}",
                typed=name,
                names=", ".join(info.name for info in DOWNLOADED),
            )
        )
    return _BY_KEY[code_key(name)]


def read_ibge_history(source: Source, grid: Grid) -> list[Table] | None:
    """IBGE's Série Histórica, which names a year only beside its January and repeats its header on each page."""
    headers = {"year": ("ANO",), "month": ("MÊS",), "value": ("NÚMERO ÍNDICE",)}
    section = Section.find(source, grid, headers, list(headers))
    if section is None:
        return None
    titles = " ".join(plain(str(cell)) for line in section.titles for cell in line.cells if cell)
    if re.search(r"INPC|IPCA ?-? ?(15|E)\b", titles):
        raise FileError(_("{file} is another of IBGE's indices: give the Série Histórica do IPCA", file=source.name))
    section.lines = [line for line in section.lines if plain(str(section.cell(line, "month"))) in MONTH_BY_NAME]
    records, year = section.read({"year": as_number, "month": as_text, "value": as_number}, ("value",)), 0
    for record in records:
        year = int(record["year"] or year)
        if not 1900 < year < 2200:
            raise source.error_at(record["line"], _("the month has no year"))
        record["date"] = dt.date(year, MONTH_BY_NAME[plain(record["month"])], 1)
    return [_table(source, series.IPCA, records)]


def _table(source: Source, info: SeriesInfo, records: list[Row]) -> Table:
    values = checked_values(source, info, [record for record in records if record["value"] is not None])
    return Table(SERIES_KIND, [series_row(info, day, value) for day, value in values.items()])


def read_ibge_aggregates(source: Source, data: object) -> list[Table] | None:
    """The nested reply of IBGE's aggregates service."""
    if not (isinstance(data, list) and data and isinstance(data[0], dict) and "resultados" in data[0]):
        return None
    try:
        found = [
            each["serie"]
            for variable in data
            if str(variable["id"]) == "2266"
            for result in variable["resultados"]
            for each in result["series"]
        ]
        records = [
            {"line": month, "date": as_month(month, None), "value": as_number(value, ".")}
            for values in found
            for month, value in values.items()
            if str(value).strip(".-")
        ]
    except (KeyError, TypeError, AttributeError, InputError) as error:
        raise FileError(
            _(
                "{file} is not laid out as IBGE's aggregates are ({error}): download it again",
                file=source.name,
                error=error,
            )
        ) from error
    if not found:
        raise FileError(
            _("{file} does not hold IPCA's index number: ask for table 1737, variable 2266", file=source.name)
        )
    return [_table(source, series.IPCA, records)]


def read_ptax_bulletin(source: Source, grid: Grid) -> list[Table] | None:
    """What Banco Central's site saves, with no header: date, code, type, currency, buying and selling rates."""
    first = grid.lines[0].cells if grid.lines else []
    if len(first) < 6 or not re.fullmatch(r"\d{7,8};\d+;[AB];[A-Z]{3}", ";".join(map(str, first[:4]))):
        return None
    records = []
    for number, cells in grid.lines:
        if len(cells) < len(first):
            raise source.error_at(number, _(CUT_OFF))
        if cells[3] == "USD":
            day = str(cells[0]).zfill(8)
            records.append(
                {
                    "line": number,
                    "date": as_date(f"{day[:2]}/{day[2:4]}/{day[4:]}", None),
                    "value": as_number(cells[5], ","),
                }
            )
    return [_table(source, series.PTAX, records)]


def _stated(header: object) -> SeriesInfo | None:
    """The series that a column's header names: SGS starts it with a number, and Ipeadata describes it."""
    text = plain(str(header))
    if match := _SGS_HEADER.fullmatch(text):
        return _SGS_SERIES.get(match[1])
    if _OTHER_INDICES.search(text):
        return None
    if re.match(r"(IPCA|IGP-M)\W+GERAL\W+INDICE", text):
        return series.IPCA if text.startswith("IPCA") else series.IGPM
    return _BY_LABEL.get(header_key(text)) or (series.IGPM if "IGP12_IGPM12" in text else None)


def _is_value_header(cell: object) -> bool:
    return isinstance(cell, str) and bool(
        header_key(cell) in _VALUE_KEYS
        or _stated(cell)
        or _SGS_HEADER.fullmatch(plain(cell))
        or _OTHER_INDICES.search(plain(cell))
    )


class _Part(NamedTuple):
    """Where in a table one series lies."""

    info: SeriesInfo
    place: int
    lines: list[Line]


def read_dated_values(source: Source, grid: Grid) -> list[Table] | None:
    """Dates beside one series or several, or beside a column that says which."""
    section = Section.find(source, grid, _COLUMNS, ("date",), lambda cells: any(map(_is_value_header, cells)))
    if section is None:
        return None
    parts = _parts(source, section)
    wanted = _wanted(source, parts)
    tables = [_read_part(source, section, part) for part in wanted]
    skipped = [part.info.name for part in parts if part not in wanted] + _unread_headers(section, parts)
    if skipped:
        tables[0].notices.append(_("not read: {names}", names=", ".join(map(quote, skipped))))
    return tables


def _parts(source: Source, section: Section) -> list[_Part]:
    stated, unnamed = _value_columns(source, section.header_cells)
    section.places["value"] = [*stated, *unnamed][0]
    # SIDRA's first record repeats the header in words.
    section.lines = [line for line in section.lines if section.cell(line, "value") != "Valor"]
    section.drop_notes()
    grid = section.grid
    if grid.ends_abruptly and section.lines and section.lines[-1] is grid.lines[-1] and _ends_mid_cell(section):
        raise source.error_at(section.lines[-1].number, _(CUT_OFF))
    return [_Part(info, place, section.lines) for place, info in stated.items()] or _by_label(source, section)


def _value_columns(source: Source, headers: list[object]) -> tuple[dict[int, SeriesInfo], list[int]]:
    """The places of those whose header names a series, and of those headed only Valor or the like."""
    stated = {place: info for place, cell in enumerate(headers) if cell and (info := _stated(cell))}
    unnamed = [place for place, cell in enumerate(headers) if header_key(cell) in _VALUE_KEYS]
    if not stated and not unnamed:
        other = next(filter(_is_value_header, headers))
        raise FileError(
            _(
                "{file} holds {header}, which is not used: {advice}",
                file=source.name,
                header=quote(other),
                advice=_(_NOT_USED),
            )
        )
    if len(set(stated.values())) < len(stated) or (not stated and len(unnamed) > 1):
        raise FileError(
            _(
                "{file} has two columns that could be one series: keep one, or head each with its series",
                file=source.name,
            )
        )
    return stated, unnamed


def _wanted(source: Source, parts: list[_Part]) -> list[_Part]:
    """All of them, unless the user has named a series."""
    if not source.series:
        return parts
    chosen = series_named(source.series)
    if wanted := [part for part in parts if part.info == chosen]:
        return wanted
    names = ", ".join(part.info.name for part in parts)
    raise FileError(_("{file} holds {names}, not {chosen}", file=source.name, names=names, chosen=chosen.name))


def _read_part(source: Source, section: Section, part: _Part) -> Table:
    section.places["value"], section.lines = part.place, part.lines
    refuse_swapped_days(section.ambiguous_dates("date"), part.info.monthly)
    fields = {
        "date": as_month if part.info.monthly else as_date,
        "value": as_percent if part.info in (series.SELIC, series.CDI) else as_number,
    }
    return _table(source, part.info, section.read(fields, ("date",)))


def _unread_headers(section: Section, parts: list[_Part]) -> list[str]:
    """Those worth a notice: a service that labels its rows adds many columns, and PTAX comes with its buying rate."""
    if "label" in section.places:
        return []
    used = {section.places["date"], *(part.place for part in parts)}
    unused = (cell for place, cell in enumerate(section.header_cells) if place not in used)
    return [str(cell) for cell in unused if cell and cell != "cotacaoCompra"]


def _ends_mid_cell(section: Section) -> bool:
    """A number or a date cut short may still read as one; only its length gives it away."""
    *earlier, last = (len(str(line.cells[-1])) for line in section.lines[-13:])
    if section.places["date"] == len(section.lines[-1].cells) - 1:
        return last < min(earlier, default=len("yyyy-mm" if last < 8 else "yyyy-mm-dd"))
    return len(earlier) >= 3 and len(set(earlier)) == 1 and last < earlier[0]


def _by_label(source: Source, section: Section) -> list[_Part]:
    if "label" not in section.places:
        return [_Part(_by_file_name(source), section.places["value"], section.lines)]
    lines = defaultdict(list)
    for line in section.lines:
        lines[as_text(section.cell(line, "label"), None)].append(line)
    if not lines or any(code_key(label) not in _BY_LABEL for label in lines):
        raise FileError(
            _(
                "{file} holds {names}: give SIDRA's variable 2266 or IGP12_IGPM12",
                file=source.name,
                names=", ".join(sorted(lines)),
            )
        )
    return [_Part(_BY_LABEL[code_key(label)], section.places["value"], some) for label, some in lines.items()]


def _by_file_name(source: Source) -> SeriesInfo:
    """Where the content does not tell, the user does; else the file's name."""
    name = plain(source.file_name)
    if source.series:
        return series_named(source.series)
    if other := _OTHER_INDICES.search(name):
        raise FileError(
            _(
                "{file} is named after {index}, which no bond follows: "
                "give IPCA or IGP-M, or say which it is with --series",
                file=source.name,
                index=other[0],
            )
        )
    named = {_BY_KEY[code_key(word)] for word in re.findall("IGP[-_]?M|[A-Z]+", name) if code_key(word) in _BY_KEY}
    if code := re.search(r"SGS[._-]?(\d+)", name):
        if code[1] not in _SGS_SERIES:
            raise FileError(
                _(
                    "{file} is SGS series {code}, which is not used: {advice}",
                    file=source.name,
                    code=code[1],
                    advice=_(_NOT_USED),
                )
            )
        named.add(_SGS_SERIES[code[1]])
    if len(named) != 1:
        raise FileError(
            _(
                "{file} does not say which series it holds: give --series, or name the file after it",
                file=source.name,
            )
        )
    return named.pop()
