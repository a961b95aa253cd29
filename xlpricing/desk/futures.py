"""Futures on the national calendar, with the value of a point from the store."""

import math
from decimal import Decimal

import numpy as np

from xlpricing.cells.kinds import RATE
from xlpricing.cells.series import numbers_given
from xlpricing.core import futures
from xlpricing.core.bonds import indexation
from xlpricing.core.bonds.conventions import Index
from xlpricing.core.bonds.indexation import IPCA
from xlpricing.core.bonds.rules import B3
from xlpricing.core.doubts import doubt
from xlpricing.core.errors import DomainError, MissingDataError, says_blank
from xlpricing.core.futures import Contract, Future
from xlpricing.core.numbers.arrays import Floats, Ints, per_distinct
from xlpricing.core.numbers.powers import root
from xlpricing.core.numbers.rounding import R2, R4, T2, clean, exactly
from xlpricing.core.time.calendar import Calendar
from xlpricing.core.time.dates import show_day
from xlpricing.desk.quotes import stored_quote
from xlpricing.desk.vna import previous_ptax, projected_rate, running_period
from xlpricing.language import _
from xlpricing.market.holidays import is_b3_session, national_calendar, previous_session
from xlpricing.market.snapshot import Snapshot, current_snapshot

_LARGE_DOLLAR_MOVE = 0.06  # in a day, which is what a first DDI's rate holds


def days_to_expiry(contract: Contract, date: Ints) -> Ints:
    return futures.days_left(contract.future, date, np.full(len(date), contract.day), national_calendar())


def _days_at(contract: Contract, date: Ints, rate: Floats, name: str = "rate") -> Ints:
    """The days to expiry, once the rate is one that the contract can have."""
    days = days_to_expiry(contract, date)
    if np.count_nonzero(np.abs(rate) >= 1):
        RATE.enforce(name, np.where(futures.may_pass_100_percent(contract.future, days, rate), 0, rate))
        doubt(
            (np.abs(rate) >= 1) & (np.abs(rate) * days / 360 > _LARGE_DOLLAR_MOVE),
            lambda i: _(
                "{argument}: {rate:.15g} is {rate:.0%} a year: if you mean {rate:.15g}%, type the % sign",
                argument=name,
                rate=rate[i],
            ),
        )
    return days


def future_price(contract: Contract, date: Ints, rate: Floats, calendar: Calendar | None = None) -> Floats:
    days = _days_at(contract, date, rate)
    if calendar and calendar is not national_calendar():
        days = futures.days_left(contract.future, date, np.full(len(date), contract.day), calendar)
    return futures.settlement_price(contract.future, days, rate)


def future_duration(contract: Contract, date: Ints) -> Floats:
    return futures.duration(contract.future, days_to_expiry(contract, date))


def future_dv01(contract: Contract, date: Ints, rate: Floats, index: Floats | None) -> Floats:
    """In reais, for one contract."""
    points = futures.dv01(contract.future, _days_at(contract, date, rate), rate)
    return points * point_value(contract.future, date, index)


def _index_number(store: Snapshot, index: Index | None, day: int, known_on: int) -> Decimal:
    """What a point is multiplied by: the PTAX before the day, or the IPCA number pro rata as known on `known_on`."""
    if index is not Index.IPCA:
        return previous_ptax(store.series("PTAX"), day) if index else Decimal(1)
    period, numbers = running_period(IPCA, day, B3), store.inflation(index).published_by(known_on)
    accrued = indexation.accrued(period, numbers, lambda: projected_rate(store, index, period.month, known_on), B3)
    return R2(numbers[period.month - 1] * accrued)


@exactly
def settled_point(future: Future, day: int) -> Decimal:
    """In reais, as B3 settles the day. An IPCA or a projection that came out that day counts from the next."""
    known_on = int(national_calendar().before(day))
    return clean(future.point) * current_snapshot().keep(_index_number, future.index, day, known_on)


def point_value(future: Future, date: Ints, index: Floats | None) -> Floats:
    """In reais, to measure risk. `index` is the IPCA number pro rata or the PTAX; where blank, the store's."""
    if future.index is None:
        return np.full(len(date), future.point)

    def value(day: int, given: float | None) -> float | Decimal:
        try:
            return settled_point(future, day) if given is None else future.point * given
        except MissingDataError as error:
            if future.index is Index.IPCA and (vna := current_snapshot().published_vna(Index.IPCA, day)):
                return future.point * index_of_vna(float(vna))
            raise error.within(says_blank("index")) from None

    return per_distinct(value, date, numbers_given(index, len(date)))


def index_of_vna(vna: float) -> float:
    """An NTN-B's VNA is the IPCA number pro rata, over its base."""
    return vna * float(IPCA.base) / indexation.BASE_VNA


def _di_factor(daily_rate: Decimal) -> Decimal:
    """B3 starts from the annual rate: the published daily one is rounded, which can change the seventh decimal."""
    return root(R4((1 + daily_rate) ** 252), 252)


@exactly
def daily_adjustment(future: Future, day: int, pu: float, previous_pu: float) -> Decimal:
    """The reais that one contract bought in price receives for a session."""
    if not is_b3_session(day):
        raise DomainError(_("date: B3 has no session on {day}: use a trading day", day=show_day(day)))
    store, calendar, last = current_snapshot(), national_calendar(), previous_session(day)
    di = math.prod(_di_factor(store.series("CDI")[each]) for each in calendar.business_days(last, day, day).tolist())
    now, before = (_index_number(store, future.index, each, int(calendar.before(day))) for each in (day, last))
    points = clean(pu) - futures.carried_price(previous_pu, Decimal(di), now / before)
    return T2(points * settled_point(future, day))


def adjustments(contract: Contract, date: Ints, pu: Floats | None, previous_pu: Floats | None) -> Floats:
    """A blank price is the store's."""
    futures.require_price(contract.future)

    def price(day: int, given: float | None) -> float:
        return float(stored_quote("pu", contract.future.code, day, contract.day)) if given is None else given

    def adjustment(day: int, days_left: int, now: float | None, before: float | None) -> Decimal:
        now = price(day, now) if days_left else now or futures.FACE
        return daily_adjustment(contract.future, day, now, price(previous_session(day), before))

    given = (numbers_given(each, len(date)) for each in (pu, previous_pu))
    return per_distinct(adjustment, date, days_to_expiry(contract, date), *given)


def ddi_rate(date: Ints, first: Contract, first_rate: Floats, forward: Contract, forward_rate: Floats) -> Floats:
    if first.future is not futures.DDI:
        raise DomainError(_("first_ddi: {first} is not a DDI: give the first DDI to mature", first=first.code))
    if not forward.future.linear:
        raise DomainError(_("frc: {forward} is not an FRC: write it as FRCF28", forward=forward.code))
    if forward.day <= first.day:
        raise DomainError(
            _("frc: {forward} does not mature after {first}: check both", forward=forward.code, first=first.code)
        )
    return futures.chained_rate(
        _days_at(first, date, first_rate, "first_rate"), first_rate, days_to_expiry(forward, date), forward_rate
    )
