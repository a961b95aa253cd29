"""A day's rates of bonds and futures, a publisher's or the user's own, less the rows that cannot be right."""

import datetime as dt
import itertools
from collections.abc import Iterable

import numpy as np

from xlpricing.core.bonds.conventions import LFT, RETAIL_BONDS, find_bond
from xlpricing.core.bonds.names import find_name
from xlpricing.core.errors import FileError, says_blank
from xlpricing.core.futures import find_contract, may_pass_100_percent
from xlpricing.core.text.parsing import unit_in_doubt
from xlpricing.core.time.dates import serial, show_day
from xlpricing.language import _
from xlpricing.market import cures
from xlpricing.market.holidays import in_calendar, national_calendar
from xlpricing.market.readers.plausibility import refuse_swapped_days
from xlpricing.market.readers.sections import CutOff
from xlpricing.market.records import FROM_DIRETO, FROM_FILE, FROM_PUBLISHER, DailyQuote
from xlpricing.market.table import Row, Table

_JUMP = 0.04  # in a rate, within a week


def code_of(row: Row) -> str:
    if name := find_name(row["bond"]):
        return name.bond.code
    contract = find_contract(row["bond"])
    return contract.future.code if contract else str(row["bond"])


def quote_of(row: Row, origin: str = FROM_PUBLISHER) -> DailyQuote:
    day = row.get("trade_date") or row["settlement"]
    return DailyQuote(day, code_of(row), row["maturity"], row["rate"], row["published_pu"] or None, origin)


def retail_quotes(table: Table) -> list[DailyQuote]:
    rows = sound_rows(table)
    retail = [row for row in rows if find_bond(code_of(row)) in RETAIL_BONDS]
    if len(retail) < len(rows):
        table.notices.append(
            _(
                "{count:,} rows are not stored: ANBIMA prices those bonds, and a retail rate is not the market's",
                count=len(rows) - len(retail),
            )
        )
    return [quote_of(row, FROM_DIRETO) for row in retail]


def own_quotes(table: Table) -> list[DailyQuote]:
    if not any(table.column("settlement")):
        raise FileError(_("its rates have no date: add a column headed Data, or give --date"))
    refuse_swapped_days(table.ambiguous_dates)
    table.notices += table.reading
    _flag_unusable(table)
    quotes: dict[tuple[dt.date, str, dt.date], DailyQuote] = {}
    for row in sound_rows(table):
        quote = quote_of(row, FROM_FILE)
        if problem := _why_no_market_rate(quote):
            _leave_out(table, row, problem)
        elif quotes.setdefault(quote[:3], quote).rate != quote.rate:
            raise FileError(_("line {line}: that security has two rates on that day: keep one", line=row["line"]))
    if not quotes:
        raise FileError(table.notices[-1])
    _note_jumps(table, quotes.values())
    return list(quotes.values())


def _flag_unusable(table: Table) -> None:
    """A row may be a sound position, and still have no market rate to store."""
    for row, bare, held in zip(table.rows, table.column("bare_rate"), table.column("instrument"), strict=True):
        if row["rate"] is None and not row["problem"]:
            row["problem"] = says_blank("rate") if bare is None else str(unit_in_doubt("rate", float(bare)))
        if held and held.may_be_carried:
            row["problem"] = row["problem"] or _("it is no government bond or future")


def _note_jumps(table: Table, quotes: Iterable[DailyQuote]) -> None:
    for before, after in itertools.pairwise(sorted(quotes, key=lambda each: (each.code, each.maturity, each.day))):
        is_same_security = (before.code, before.maturity) == (after.code, after.maturity)
        if is_same_security and (after.day - before.day).days <= 7 and abs(after.rate - before.rate) > _JUMP:
            table.notices.append(
                _(
                    "the rate of {bond} {maturity} goes from {before:.2%} to {after:.2%} on {day}: check its unit",
                    bond=after.code,
                    maturity=show_day(serial(after.maturity)),
                    before=before.rate,
                    after=after.rate,
                    day=show_day(serial(after.day)),
                )
            )


def _why_no_market_rate(quote: DailyQuote) -> str:
    day = serial(quote.day)
    if not national_calendar().is_open(day) or day > cures.today():
        return _("its date is not a business day that has come")
    if day > national_calendar().roll(serial(quote.maturity), day):
        return _("its date is after its maturity")
    return "" if quote.rate or quote.code == LFT.code else _("a rate of 0 is a placeholder")


def _is_a_rate(row: Row) -> bool:
    if -1 < row["rate"] <= 1:
        return True
    contract, days = find_contract(row["bond"]), (row["maturity"] - row["settlement"]).days
    return bool(contract and may_pass_100_percent(contract.future, np.array(days), np.array(float(row["rate"]))))


def sound_rows(table: Table) -> list[Row]:
    rows = []
    for row in table.rows:
        if isinstance(row["problem"], CutOff):
            raise FileError(_("line {line}: {problem}", line=row["line"], problem=row["problem"]))
        if row["problem"] or not (in_calendar(row["settlement"], row["maturity"]) and _is_a_rate(row)):
            _leave_out(table, row, row["problem"] or _("its rate or a date is impossible"))
        else:
            rows.append(row)
    return rows


def _leave_out(table: Table, row: Row, problem: str) -> None:
    table.notices.append(_("line {line} is not stored: {problem}", line=row["line"], problem=problem))
