"""Inflation projections and release days: ANBIMA's page, IBGE's calendar, and a desk's own tables."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from html import unescape
from typing import NamedTuple

from xlpricing.core.bonds.conventions import Index
from xlpricing.core.errors import FileError, InputError
from xlpricing.core.text.parsing import code_key, header_key, plain
from xlpricing.core.time.dates import MONTH_START, month_of, serial, show_day, show_month, to_date
from xlpricing.language import _
from xlpricing.market.history import shipped_month
from xlpricing.market.holidays import in_calendar
from xlpricing.market.readers.fields import as_date, as_month, as_number, as_percent, as_text
from xlpricing.market.readers.grids import Grid
from xlpricing.market.readers.sections import SLASHED_DATE, Section
from xlpricing.market.readers.series_files import SERIES_KIND, series_row
from xlpricing.market.records import FROM_CALENDAR, FROM_PAGE
from xlpricing.market.releases import usual_release
from xlpricing.market.series import PROJECTIONS, RELEASES
from xlpricing.market.table import Row, Source, Table

_INDICES = {code_key(index.value): index for index in PROJECTIONS}
_INDEX, _MONTH = ("index", "índice", "indexador"), ("month", "mês", "mês de referência")
_SINCE = ("valid_from", "válido a partir de", "data de validade", "vigência", "date", "data")
_PROJECTIONS = {"index": _INDEX, "month": _MONTH, "rate": ("projection", "projeção"), "since": _SINCE}
_RELEASES = {
    "index": _INDEX,
    "month": _MONTH,
    "since": ("release", "released", "release date", "divulgação", "data de divulgação", *_SINCE),
}
_CALENDAR = {
    "year": ("ano_referencia_inicio",),
    "month": ("mes_referencia_inicio",),
    "since": ("data_divulgacao",),
    "title": ("titulo",),
}


def _index_in(record: Row, place: str) -> Index:
    if code_key(record["index"]) not in _INDICES:
        raise FileError(_("{place}: the index {index!r} is not IPCA or IGP-M", place=place, index=record["index"]))
    return _INDICES[code_key(record["index"])]


def _check_projection(place: str, month: dt.date, rate: Decimal, since: dt.date) -> None:
    if abs(rate) >= Decimal("0.1") or rate != round(rate, 4):
        raise FileError(
            _(
                "{place}: {rate:%} is not a projection: give it in percent, with two decimals, as 0,21",
                place=place,
                rate=rate,
            )
        )
    if not (-35 <= (since - month).days <= 46 and 1995 < month.year < 2099):
        raise FileError(
            _(
                "{place}: a projection for {month} cannot start on {since}: check both",
                place=place,
                month=show_month(month_of(month)),
                since=show_day(serial(since)),
            )
        )


def _release(place: str, index: Index, month: dt.date, day: dt.date, origin: str | None) -> Row:
    usual = usual_release(index, month_of(month)) if 1995 < month.year < 2099 else None
    if not (usual and usual[0] - 7 <= serial(day) <= usual[1] + 20):
        raise FileError(
            _(
                "{place}: the {index} of {month} cannot have come out on {day}: check both",
                place=place,
                index=index.value,
                month=show_month(month_of(month)),
                day=show_day(serial(day)),
            )
        )
    return series_row(RELEASES[index], month, Decimal(0), day, None, origin)


def read_projections(source: Source, grid: Grid) -> list[Table] | None:
    """A month's last projection holds up to the day on which the table is read, or `--date`."""
    section = Section.find(source, grid, _PROJECTIONS, list(_PROJECTIONS))
    if section is None:
        return None
    section.drop_notes()
    months: dict[tuple[Index, dt.date], dict[dt.date, Decimal]] = defaultdict(dict)
    for record in section.read(
        {"index": as_text, "month": as_month, "rate": as_percent, "since": as_date}, _PROJECTIONS
    ):
        place = source.at_line(record["line"])
        _check_projection(place, record["month"], record["rate"], record["since"])
        rates = months[_index_in(record, place), record["month"]]
        if rates.setdefault(record["since"], record["rate"]) != record["rate"]:
            raise FileError(_("{place}: that day has two projections: keep one", place=place))
    rows = []
    for (index, month), rates in months.items():
        shipped = {(to_date(each.first_day), each.rate) for each in shipped_month(index, month_of(month)).projections}
        # A copy of the shipped figures knows no more than they do.
        until = max(rates) if set(rates.items()) <= shipped else source.date or dt.date.today()
        rows += [series_row(PROJECTIONS[index], month, rate, since, max(since, until)) for since, rate in rates.items()]
    return [Table(SERIES_KIND, rows)]


def read_releases(source: Source, grid: Grid) -> list[Table] | None:
    section = Section.find(
        source, grid, _RELEASES, list(_RELEASES), lambda cells: "VALOR" not in map(header_key, cells)
    )
    if section is None:
        return None
    section.drop_notes()
    rows = []
    for record in section.read({"index": as_text, "month": as_month, "since": as_date}, _RELEASES):
        place = source.at_line(record["line"])
        rows.append(_release(place, _index_in(record, place), record["month"], record["since"], None))
    return [Table(SERIES_KIND, rows)]


def read_ibge_calendar(source: Source, grid: Grid) -> list[Table] | None:
    section = Section.find(source, grid, _CALENDAR, ("year", "month", "since"))
    if section is None:
        return None
    rows = []
    for record in section.read({"year": as_number, "month": as_number, "since": as_date, "title": as_text}, ("since",)):
        is_ipca = re.search(r"(CONSUMIDOR AMPLO|IPCA)\W*$", plain(record["title"] or "IPCA"))
        if is_ipca and 1995 < (record["year"] or 0) < 2099 and 1 <= (record["month"] or 0) <= 12:
            month = dt.date(int(record["year"]), int(record["month"]), 1)
            rows.append(_release(source.name, Index.IPCA, month, record["since"], FROM_CALENDAR))
    if not rows:
        raise FileError(_("{file} has no release of the IPCA: ask IBGE's calendar for product 9256", file=source.name))
    return [Table(SERIES_KIND, rows)]


class _Collection(NamedTuple):
    month: dt.date
    day: dt.date
    rate: Decimal | None  # None for one still to come
    since: dt.date


def _collections(rows: list[list[str]]) -> Iterator[_Collection]:
    """The running month's table names it in its title; the history's, in a cell that spans rows."""
    is_history, month = "HISTORICO" in plain(rows[0][0]), None
    for cells in rows[1:]:
        if (at := next((at for at, cell in enumerate(cells) if SLASHED_DATE.fullmatch(cell)), None)) is None:
            continue
        if at or not is_history:
            month = as_month(cells[0] if is_history else rows[0][-1], None)
        if month is None or len(cells) < at + 3:
            raise InputError(_("the row of {day} is incomplete: download the page again", day=cells[at]))
        rate = as_percent(cells[at + 1], ",") if cells[at + 1].strip("-–— ") else None
        yield _Collection(month, as_date(cells[at], None), rate, as_date(cells[at + 2], None))


def _page_tables(text: str) -> dict[Index, list[_Collection]]:
    """Each index has the running month's table and then its history, whose header names it."""
    from lxml import html

    found: dict[Index, list[_Collection]] = {}
    pending: list[_Collection] = []
    for table in html.fromstring(text.encode(), parser=html.HTMLParser(encoding="utf-8")).iter("table"):
        rows = [
            cells
            for row in table.iter("tr")
            if (cells := [" ".join(cell.text_content().split()) for cell in row.iter("td", "th")])
        ]
        title = plain(rows[0][0]) if rows and table.find(".//table") is None else ""
        if title.startswith("PROJECOES PARA O MES") and "POSTERIOR" not in title:
            pending = list(_collections(rows))
        elif title.startswith("HISTORICO"):
            header = code_key(" ".join(cell for cells in rows[:2] for cell in cells))
            if index := next((index for key, index in _INDICES.items() if key in header), None):
                found[index], pending = [*pending, *_collections(rows)], []
    return found


def read_projections_page(source: Source, text: str) -> list[Table] | None:
    if "PROJECOES PARA O MES" not in plain(unescape(text)):
        return None
    found = _page_tables(text)
    listed = [each for collections in found.values() for each in collections]
    made = [each for each in listed if each.rate is not None]
    is_whole = len(found) == len(_INDICES) and text.lower().count("<table") == text.lower().count("</table")
    if not (is_whole and made and all(in_calendar(each.month, each.day, each.since) for each in listed)):
        raise FileError(
            _(
                "{file} is ANBIMA's projections page, but cut off or laid out anew: download it again",
                file=source.name,
            )
        )
    # The page has no date. It is as new as its last collection, and older than the next one that it announces.
    newest = max(each.day for each in made)
    announced = [each.day for each in listed if each.rate is None and each.day >= newest]
    next_one = min(announced, default=newest + dt.timedelta(16))
    read_on = source.date if source.date and newest <= source.date <= next_one else newest
    rows = [row for index, some in found.items() for row in _page_rows(source, index, some, newest, read_on)]
    return [Table(SERIES_KIND, rows)]


def _page_rows(
    source: Source, index: Index, collections: list[_Collection], newest: dt.date, read_on: dt.date
) -> Iterator[Row]:
    months = sorted({each.month for each in collections})
    # A month's first projection is collected on the day that the month before comes out.
    first_days = {month: min(each.day for each in collections if each.month == month) for month in months}
    for month in months:
        own = [each for each in collections if each.month == month]
        following = first_days.get(to_date(MONTH_START[month_of(month) + 1]))
        earliest, latest = usual_release(index, month_of(month) - 1)
        if earliest - 2 <= serial(first_days[month]) <= latest + 2:
            yield _release(source.name, index, to_date(MONTH_START[month_of(month) - 1]), first_days[month], FROM_PAGE)
        if replaced := [each.since for each in own if each.rate is None] or ([following] if following else []):
            until = min(replaced) - dt.timedelta(1)
        else:  # The month's last. The index may have come out this morning, and the page changes only in the evening.
            due = to_date(usual_release(index, month_of(month))[0])
            until = max(newest, max(due, read_on) - dt.timedelta(1))
        for each in own:
            if each.rate is not None:
                _check_projection(source.name, month, each.rate, each.since)
                yield series_row(PROJECTIONS[index], month, each.rate, each.since, max(until, each.since), FROM_PAGE)
