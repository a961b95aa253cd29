"""A day's VNA, from what the user gave and what the store has."""

import functools
from collections.abc import Callable
from decimal import Decimal

import numpy as np

from xlpricing.cells.series import numbers_given
from xlpricing.core.bonds import indexation
from xlpricing.core.bonds.conventions import Bond, Index
from xlpricing.core.bonds.indexation import PRICE_INDICES, PriceIndex, SelicFactors, Series
from xlpricing.core.bonds.rules import ANBIMA, Rules
from xlpricing.core.doubts import doubt
from xlpricing.core.errors import MissingDataError, refuse, says_blank
from xlpricing.core.numbers.arrays import Floats, Ints, per_distinct
from xlpricing.core.numbers.rounding import clean
from xlpricing.core.time.dates import show_day
from xlpricing.desk import selic
from xlpricing.desk.selic import Projected
from xlpricing.desk.slips import doubt_inflation
from xlpricing.language import _
from xlpricing.market.holidays import national_calendar
from xlpricing.market.inflation import InForce
from xlpricing.market.records import FROM_PRICES
from xlpricing.market.snapshot import Snapshot, current_snapshot


def trade_dates(settlement: Ints, given: Ints | None, rules: Rules) -> Ints:
    """The days whose knowledge a VNA uses. A blank is zero."""
    usual = national_calendar().before(settlement) if rules.settles_next_day else settlement
    if given is None:
        return usual
    refuse(
        given > settlement,
        lambda i: _(
            "trade_date: {trade} is after settlement, {settlement}: swap them",
            trade=show_day(given[i]),
            settlement=show_day(settlement[i]),
        ),
    )
    return np.where(given, given, usual)


def _each_vna(vna: Callable[..., Decimal | Projected], date: Ints, trade: Ints, *more: Floats) -> Floats:
    """`vna` of each distinct row. Those that are projected get their warning."""
    warnings: dict[tuple[int, int], str] = {}

    def figure(day: int, traded: int, *others: float | None) -> Decimal:
        found = vna(day, traded, *others)
        if isinstance(found, Projected):
            found, warnings[day, traded] = found
        return found

    vnas = per_distinct(figure, date, trade, *more)
    if warnings:
        rows = list(zip(date.tolist(), trade.tolist(), strict=True))
        doubt(np.array([row in warnings for row in rows]), lambda i: warnings[rows[i]])
    return vnas


def vna_or_stored(
    bond: Bond, settlement: Ints, vna: Floats | None, rules: Rules, trade_date: Ints | None = None
) -> Floats | None:
    """The VNA of each row of an indexed bond, from the store where it is blank; None for any other bond."""
    index, trade = bond.index, trade_dates(settlement, trade_date, rules)
    if index is None:
        return None
    if vna is not None and not np.count_nonzero(vna != vna):
        return vna
    store = current_snapshot()

    def stored(day: int, traded: int) -> Decimal | Projected:
        try:
            return known_vna(store, index, day, traded, rules) if day else Decimal(0)
        except MissingDataError as error:
            raise error.within(says_blank("vna")) from None

    if vna is None:
        return _each_vna(stored, settlement, trade)
    blank = np.isnan(vna)
    return np.where(blank, _each_vna(stored, settlement * blank, trade), vna)


def known_vna(store: Snapshot, index: Index, day: int, trade: int, rules: Rules) -> Decimal | Projected:
    try:
        return store.keep(stored_vna, index, day, trade, rules)
    except MissingDataError:
        if index is Index.SELIC and (projected := selic.from_store(store, day, trade, rules)):
            return projected
        raise


def stored_vna(store: Snapshot, index: Index, day: int, trade: int, rules: Rules) -> Decimal:
    """ANBIMA's own figure for the day where it applies, else the one that the stored series give."""
    if published := published_under(store, index, day, trade, rules):
        return published
    if index is Index.SELIC:
        return indexation.selic_vna(store.selic_factors().at(day), rules)
    if index is Index.DOLLAR:
        return indexation.dollar_vna(previous_ptax(store.series("PTAX"), day), indexation.BASE_PTAX, rules)
    return _vna_from_store(store, PRICE_INDICES[index], day, trade, None, rules)


def published_under(store: Snapshot, index: Index, day: int, trade: int, rules: Rules) -> Decimal | None:
    """ANBIMA's figure for an NTN-B or NTN-C knows what the day itself knew, which an earlier trade did not."""
    applies = rules.selic_vna is ANBIMA.selic_vna if index is Index.SELIC else rules is ANBIMA and trade == day
    return store.published_vna(index, day) if applies else None


def projection_in_force(store: Snapshot, index: Index, month: int, day: int) -> InForce | None:
    """As stored or shipped; else the one projection that gives ANBIMA's VNA of that day."""
    inflation, prices = store.inflation(index), PRICE_INDICES[index]
    if known := inflation.projection(month, day):
        return known
    if inflation.is_out(month, day) or month - 1 not in inflation.numbers:
        return None
    day = inflation.counting_day(month, day)
    published, period = store.published_vna(index, day), running_period(prices, day, ANBIMA)
    if not published or period.month != month:
        return None
    rate = indexation.implied_projection(prices, period, inflation.numbers, published, ANBIMA)
    return None if rate is None else InForce(rate, day, FROM_PRICES, False)


def projected_rate(store: Snapshot, index: Index, month: int, day: int) -> Decimal | None:
    in_force = projection_in_force(store, index, month, day)
    return in_force.rate if in_force else None


def previous_ptax(rates: Series, day: int) -> Decimal:
    return rates[int(national_calendar().before(day))]


def running_period(index: PriceIndex, day: int, rules: Rules) -> indexation.Period:
    return indexation.period_of(day, index.anniversary, national_calendar(), rules.business_pro_rata, day)


def _vna_from_store(
    store: Snapshot, index: PriceIndex, day: int, trade: int, projection: Decimal | None, rules: Rules
) -> Decimal:
    period = running_period(index, day, rules)
    return indexation.inflation_vna(
        index,
        period,
        store.inflation(index.index).published_by(trade, as_first_published=True),
        lambda: projected_rate(store, index.index, period.month, trade) if projection is None else projection,
        rules,
    )


def inflation_vnas(
    index: PriceIndex,
    date: Ints,
    numbers: Floats | Series | None,
    projection: Floats | None,
    rules: Rules,
    trade_date: Ints | None,
) -> Floats:
    doubt_inflation("projection", index.index, date, projection)
    store = functools.cache(current_snapshot)

    def vna(day: int, trade: int, stated_trade: int, number: float | None, projected: float | None) -> Decimal:
        rate = None if projected is None else clean(projected)
        period = running_period(index, day, rules)
        if isinstance(numbers, Series):
            series = numbers
        elif number is not None:
            series = Series({period.month - 1: clean(number)}, "index", _give_the_month, monthly=True)
        elif rate is None:
            return store().keep(stored_vna, index.index, day, trade, rules)
        else:
            return _vna_from_store(store(), index, day, trade, rate, rules)
        # A table's later month is hindsight, which a trade date rules out: a stated one always, a usual one where
        # that day's projection is known.
        is_dated = stated_trade or (
            trade < day and (rate is not None or projected_rate(store(), index.index, period.month, trade) is not None)
        )
        if is_dated and not store().inflation(index.index).is_out(period.month, trade):
            series = Series({period.month - 1: series[period.month - 1]}, "index", _give_the_projection, monthly=True)
        if rate is None and period.elapsed and period.month not in series:
            rate = projected_rate(store(), index.index, period.month, trade)
        return indexation.inflation_vna(index, period, series, lambda: rate, rules)

    stated = np.zeros_like(date) if trade_date is None else trade_date
    given = (numbers_given(each, len(date)) for each in (numbers, projection))
    return per_distinct(vna, date, trade_dates(date, trade_date, rules), stated, *given)


def _give_the_month(month: int) -> str:
    return _("give the projection, or a table that has this month")


def _give_the_projection(month: int) -> str:
    return _("it was not known to be out on the trade date: give that day's projection")


def selic_vnas(date: Ints, given: Floats | Series | None, rules: Rules, trade_date: Ints | None) -> Floats:
    """`given` is the accumulated factor, or a table of daily rates."""
    factors = SelicFactors(given, national_calendar()) if isinstance(given, Series) else None
    store = functools.cache(current_snapshot)

    def vna(day: int, trade: int, factor: float | None) -> Decimal | Projected:
        if factor is not None:
            return indexation.selic_vna(clean(factor), rules)
        if factors is None:
            return known_vna(store(), Index.SELIC, day, trade, rules)
        projected = selic.from_rates(factors, day, trade, rules) if day > factors.known_until else None
        return projected or indexation.selic_vna(factors.at(day), rules)

    return _each_vna(vna, date, trade_dates(date, trade_date, rules), numbers_given(given, len(date)))


def pro_rata_factors(index: PriceIndex, date: Ints, monthly_rate: Floats, rules: Rules) -> Floats:
    doubt_inflation("monthly_rate", index.index, date, monthly_rate)

    def factor(day: int, rate: float) -> Decimal:
        return indexation.pro_rata(
            running_period(index, day, rules), indexation.projected_factor(clean(rate), rules), rules
        )

    return per_distinct(factor, date, monthly_rate)
