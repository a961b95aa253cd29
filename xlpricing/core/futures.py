"""B3's interest-rate futures: DI1, DAP, DDI and FRC. A price is in points, 100,000 at maturity."""

import datetime as dt
import re
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from xlpricing.core.bonds.conventions import Index
from xlpricing.core.bonds.risk import BASIS_POINT, share_lost
from xlpricing.core.errors import DomainError, InputError, refuse
from xlpricing.core.numbers.arrays import Bools, Floats, Ints
from xlpricing.core.numbers.powers import power, root
from xlpricing.core.numbers.rounding import R2, T7, clean, exactly
from xlpricing.core.text.parsing import code_key, full_year, quote
from xlpricing.core.time.calendar import Calendar
from xlpricing.core.time.dates import serial, show_day, to_date
from xlpricing.language import _

FACE = 100_000
FIRST_DDI_DAYS = 35  # the longest gap between two expiries
_LARGEST_DOLLAR_MOVE = 0.12
MONTH_CODES = "FGHJKMNQUVXZ"
TICKER = re.compile(rf"(DI1|DAP|DDI|FRC)?([{MONTH_CODES}])(\d\d)")
_OTHER_CODES = {None: "DI1", "OD": "DI1", "WL": "DAP", "DI1F": "DI1"}  # Bloomberg's two, and some custodians'
_SPELLINGS = re.compile(rf"(?:FUT(?:URO)?)?(DI1F?|DAP|DDI|FRC|OD|WL)?([{MONTH_CODES}])(\d\d)(?:COMDTY|INDEX)?")


@dataclass(frozen=True, eq=False)
class Future:
    code: str
    day: int = 1  # of the month in which it matures, before rolling forward
    index: Index | None = None  # what a point is multiplied by
    point: float = 1.0  # in reais, for each unit of that index
    linear: bool = False  # simple interest on 360 calendar days, not compound on 252 business days
    has_price: bool = True


DI1 = Future("DI1")
DAP = Future("DAP", 15, Index.IPCA, 0.00025)
DDI = Future("DDI", 1, Index.DOLLAR, 0.5, linear=True)
FRC = replace(DDI, code="FRC", has_price=False)
FUTURES = {future.code: future for future in (DI1, DAP, DDI, FRC)}


class Contract(NamedTuple):
    future: Future
    day: int  # its maturity, before rolling forward

    @property
    def code(self) -> str:
        day = to_date(self.day)
        return f"{self.future.code}{MONTH_CODES[day.month - 1]}{day.year % 100:02}"


def find_contract(text: str) -> Contract | None:
    """A bare F29 is a DI1."""
    if not (match := _SPELLINGS.fullmatch(code_key(text))):
        return None
    future, month = FUTURES[_OTHER_CODES.get(match[1], match[1])], MONTH_CODES.index(match[2]) + 1
    return Contract(future, serial(dt.date(full_year(match[3]), month, future.day)))


def find_whole_ticker(text: str) -> Contract | None:
    """Among bonds, a bare F29 may as well be an NTN-F."""
    return find_contract(text) if len(code_key(text)) > len("F29") else None


def contract_of(ticker: str) -> Contract:
    if contract := find_contract(ticker):
        return contract
    raise InputError(
        _(
            "{ticker} is not a ticker: write DI1, DAP, DDI or FRC, a month of {month_codes} and a year, as in DI1F27",
            ticker=quote(ticker),
            month_codes=MONTH_CODES,
        )
    )


def contract_month(ticker: str) -> dt.date:
    contract = find_contract(ticker)
    if contract is None or contract.future is not DI1:
        raise InputError(
            _(
                "{ticker} is not a DI1 ticker: write it as DI1F27, with a month of {month_codes}",
                ticker=quote(ticker),
                month_codes=MONTH_CODES,
            )
        )
    return to_date(contract.day)


def days_left(future: Future, date: Ints, maturity: Ints, calendar: Calendar) -> Ints:
    """On the contract's own day count."""
    expiry = calendar.roll(maturity, date)
    refuse(
        date > expiry,
        lambda i: _(
            "date: {date} is after the contract's expiry, {expiry}: check both",
            date=show_day(date[i]),
            expiry=show_day(expiry[i]),
        ),
    )
    return expiry - date if future.linear else calendar.count(date, expiry, date)


def may_pass_100_percent(future: Future, days: Ints, rate: Floats) -> Bools:
    """The first DDI's rate holds the dollar's move since yesterday's PTAX, spread over the few days left."""
    return (future is DDI) & (days <= FIRST_DDI_DAYS) & (np.abs(rate) * days / 360 < _LARGEST_DOLLAR_MOVE)


def require_price(future: Future) -> None:
    if not future.has_price:
        raise DomainError(
            _("ticker: an FRC is a forward rate and has no price: FUT_FRC gives the DDI rate that it implies")
        )


def _growth(future: Future, days: Ints, rate: Floats) -> Floats:
    require_price(future)
    if not future.linear:
        return np.exp(np.log1p(rate) * days / 252)
    growth = 1 + rate * days / 360
    refuse(growth <= 0, lambda i: _("rate: {rate:.15g} loses more than everything by maturity: check it", rate=rate[i]))
    return growth


def settlement_price(future: Future, days: Ints, rate: Floats) -> Floats:
    @exactly
    def exact(row: int) -> Decimal:
        annual, term = clean(rate[row]), int(days[row])
        return FACE / (1 + annual * term / 360 if future.linear else power(1 + annual, term, 252))

    growth = _growth(future, days, rate)
    cents, slack = FACE * R2.scale / growth, 1e-13 * (1 + np.abs(np.log(growth)))
    return R2.settle(cents * (1 - slack), cents * (1 + slack), exact) / R2.scale


def rate_of_price(future: Future, days: Ints, pu: Floats) -> Floats:
    require_price(future)
    refuse(days == 0, lambda __: _("date: no business day is left to maturity, so there is no rate: check both dates"))
    return (FACE / pu - 1) * 360 / days if future.linear else np.expm1(np.log(FACE / pu) * 252 / days)


def duration(future: Future, days: Ints) -> Floats:
    return days / (360 if future.linear else 252)


def dv01(future: Future, days: Ints, rate: Floats) -> Floats:
    """The points that the price loses when the rate rises by a basis point."""
    years, price = duration(future, days), settlement_price(future, days, rate)
    if future.linear:
        return price * BASIS_POINT * years / _growth(future, days, rate + BASIS_POINT)
    return price * share_lost(years, rate)


def chained_rate(first_days: Ints, first_rate: Floats, days: Ints, forward_rate: Floats) -> Floats:
    """The DDI rate to `days`, from that of the first DDI and an FRC's rate between the two."""
    return (_growth(DDI, first_days, first_rate) * _growth(DDI, days - first_days, forward_rate) - 1) * 360 / days


@exactly
def carried_price(previous_pu: float, di_factor: Decimal, index_change: Decimal = Decimal(1)) -> Decimal:
    """The last session's price as B3 brings it to today: grown by DI, net of what the point's value gained."""
    return R2(clean(previous_pu) * T7(T7(di_factor) / T7(index_change)))


@exactly
def settled_adjustment(pu: float, previous_pu: float, di: float) -> Decimal:
    return clean(pu) - carried_price(previous_pu, root(1 + clean(di), 252))
