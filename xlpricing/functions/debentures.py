"""Debentures: price, rate, flows, duration and par price."""

import datetime as dt
import functools
import itertools
from collections.abc import Callable
from decimal import Decimal
from typing import Annotated, Any, NamedTuple

import numpy as np

from xlpricing.core import debentures
from xlpricing.core.arrays import Floats, Ints, per_distinct
from xlpricing.core.curves import Vertices
from xlpricing.core.dates import show_day, to_date
from xlpricing.core.daycount import Basis
from xlpricing.core.debentures import Event, Indexer, Payment, Terms
from xlpricing.core.errors import DomainError, MissingDataError, refuse
from xlpricing.core.indexation import Series
from xlpricing.core.rounding import clean
from xlpricing.functions.arguments import Date, DayBasis, Numbers, Price, Settlement
from xlpricing.functions.curve_tables import curve_table
from xlpricing.functions.framework.declare import Family, default, worksheet_function
from xlpricing.functions.framework.kinds import (
    DATE,
    FRACTION,
    NUMBER,
    POSITIVE,
    RATE,
    SHARE_OF_DI,
    Choice,
    Number,
    TableOr,
    Whole,
)
from xlpricing.functions.framework.tables import is_dated_table, read_columns
from xlpricing.functions.vna import ACCUMULATED_FACTOR, daily_rates, numbers_given
from xlpricing.market.holidays import national_calendar
from xlpricing.market.snapshot import current_snapshot

INDEXER = Choice(
    {
        Indexer.SHARE_OF_DI: ("%DI", "%CDI", "% do DI", "% do CDI"),
        Indexer.DI_PLUS: ("DI+", "CDI+", "DI+spread"),
        Indexer.IGPM: ("IGPM", "IGPM+"),
        Indexer.IPCA: ("IPCA", "IPCA+"),
        Indexer.FIXED: ("PRE", "PREFIXADO"),
    }
)


def read_events(value: Any, date1904: bool) -> list[Event]:
    rows = read_columns(value, date1904, True, date=DATE.read, amortisation=FRACTION.read)
    # Deeds list interest and principal of one day as two events; a row repeated whole counts once.
    return [
        Event(int(day), clean(sum(share for _, share in same_day)))
        for day, same_day in itertools.groupby(dict.fromkeys(rows), key=lambda row: row[0])
    ]


def _schedule(value: Any, date1904: bool) -> list[Event] | None:
    if events := read_events(value, date1904):
        debentures.check_amortizes(events)
    return events or None


DebentureIndexer = Annotated[Indexer, INDEXER, "%DI, DI+, IGPM, IPCA or PRE."]
Schedule = Annotated[
    list[Event],
    Whole(_schedule),
    "A table: event date, amortisation as a fraction of the issue value. It opens with the start or a paid event.",
]
ContractRate = Annotated[Floats, NUMBER, "The deed's rate, as a fraction: 110% of DI is 1.10."]
MarketRate = Annotated[Floats, NUMBER, "The rate to price at, in the same form as contract_rate."]
Balance = Annotated[Floats, POSITIVE, "The updated balance outstanding on the settlement date."]
ParPrice = Annotated[Floats | None, POSITIVE, "The PU par of a DI paper. Default: from the store's DI series."]
Expectations = Annotated[
    Vertices | None, curve_table("curve"), "The DI curve: business days or dates, rate. %DI needs it; DI+ may omit it."
]
InterestBasis = Annotated[DayBasis, "How the deed counts interest: DU/252 (default), ACT/360, ACT/365 or 30/360."]
DI_SERIES = TableOr(daily_rates("di"), ACCUMULATED_FACTOR, is_dated_table)


def rate_kind(indexer: Indexer) -> Number:
    return SHARE_OF_DI if indexer is Indexer.SHARE_OF_DI else RATE


def _check_terms(indexer: Indexer, contract_rate: Floats, basis: Basis) -> None:
    rate_kind(indexer).enforce("contract_rate", contract_rate)
    if basis is Basis.ACTUAL_ACTUAL or (indexer.follows_di and basis is not Basis.BUSINESS_252):
        usable = "DU/252" if indexer.follows_di else "DU/252, ACT/360, ACT/365 or 30/360"
        raise DomainError(f"basis: {basis.value} does not apply to a {indexer.value} paper: use {usable}")


def _accrued_di(rates: Callable[[], Series], start: int, end: int, share: Decimal) -> Decimal:
    days = national_calendar().business_days(start, end, end).tolist()
    try:
        return debentures.di_factor(map(rates().__getitem__, days) if days else (), share)
    except MissingDataError as error:
        raise error.within("the DI series has a gap") from None


def _di_source(given: Floats | Series | None) -> Callable[[], Series]:
    return functools.cache(lambda: given if isinstance(given, Series) else current_snapshot().series("CDI"))


def _par(
    terms: Terms, vna: Decimal, start: int, day: int, factor: float | None, rates: Callable[[], Series]
) -> Decimal:
    di = Decimal(1)
    if terms.indexer.follows_di:
        share = terms.contract_rate if terms.indexer is Indexer.SHARE_OF_DI else Decimal(1)
        di = _accrued_di(rates, start, day, share) if factor is None else clean(factor)
    return debentures.par_price(terms, vna, di, start, day, national_calendar())


class _Paper:
    """The arguments that DEB_PU and its siblings share."""

    def __init__(
        self,
        settlement: Ints,
        schedule: list[Event],
        indexer: Indexer,
        contract_rate: Floats,
        vna: Floats,
        pu_par: Floats | None,
        curve: Vertices | None,
        basis: Basis,
    ) -> None:
        _check_terms(indexer, contract_rate, basis)
        self._schedule, self._indexer, self._basis = schedule, indexer, basis
        self._curve = curve if indexer.follows_di else None
        self._columns = (settlement, contract_rate, vna, numbers_given(pu_par, len(vna)))
        self._di = _di_source(None)
        if indexer.follows_di and pu_par is not None:
            refuse(
                (pu_par < vna * (1 - 1e-9)) & (contract_rate >= 0),
                lambda i: f"pu_par: {pu_par[i]:.15g} is below vna, {vna[i]:.15g}: it is the balance plus its interest",
            )

    def each(self, compute: Callable[[Indexer, list[Payment], Decimal], float | Decimal], column: Floats) -> Floats:
        return per_distinct(
            lambda value, *row: compute(self._indexer, self._payments(*row), clean(value)), column, *self._columns
        )

    def only_payments(self) -> list[Payment]:
        day, contract_rate, vna, pu_par = (column.item() for column in self._columns)
        return self._payments(int(day), contract_rate, vna, None if np.isnan(pu_par) else pu_par)

    def _payments(self, day: int, contract_rate: float, vna: float, pu_par: float | None) -> list[Payment]:
        calendar = national_calendar()
        terms = Terms(self._indexer, clean(contract_rate), self._basis, debentures.was_rounded(self._schedule))
        start, events = debentures.remaining_events(self._schedule, day, calendar)
        try:
            par = _par(terms, clean(vna), start, day, None, self._di) if pu_par is None else clean(pu_par)
        except MissingDataError as error:
            raise error.within("pu_par is blank") from None
        curve = self._curve.seen_from(day, Basis.BUSINESS_252, calendar) if self._curve else None
        return debentures.project(terms, day, start, events, clean(vna), par, curve, calendar)


@worksheet_function(Family.DEBENTURES)
def deb_pu(
    settlement: Settlement,
    schedule: Schedule,
    indexer: DebentureIndexer,
    contract_rate: ContractRate,
    rate: MarketRate,
    vna: Balance,
    pu_par: ParPrice = None,
    curve: Expectations = None,
    basis: InterestBasis = Basis.BUSINESS_252,
) -> Numbers:
    """The unit price of a debenture, by ANBIMA's method. Events roll to the next business day.

    DI+ with no curve is the 2007 method, with expectations of zero.

    >>> round(deb_pu("27/12/2005", [[20051201, 0], [20060601, 0], [20061201, 0], [20070601, 1]], "%DI", 1.1, 1.08,
    ...              10000, 10132.2012, [[107, 0.17], [233, 0.165], [357, 0.155]]), 4)
    10170.4031
    """
    rate_kind(indexer).enforce("rate", rate)
    return _Paper(settlement, schedule, indexer, contract_rate, vna, pu_par, curve, basis).each(debentures.price, rate)


@worksheet_function(Family.DEBENTURES)
def deb_tir(
    settlement: Settlement,
    schedule: Schedule,
    indexer: DebentureIndexer,
    contract_rate: ContractRate,
    pu: Price,
    vna: Balance,
    pu_par: ParPrice = None,
    curve: Expectations = None,
    basis: InterestBasis = Basis.BUSINESS_252,
) -> Numbers:
    """The rate of a debenture from its unit price: the inverse of DEB_PU.

    >>> round(deb_tir("27/12/2005", [[20051001, 0], [20061001, 0], [20071001, 0], [20081001, 0], [20091001, 0],
    ...                              [20101001, 1]], "IGPM", 0.103, 1488.050927, 1401.457486), 6)
    0.0925
    """
    paper = _Paper(settlement, schedule, indexer, contract_rate, vna, pu_par, curve, basis)
    return paper.each(debentures.implied_rate, pu)


@worksheet_function(Family.DEBENTURES)
def deb_duration(
    settlement: Settlement,
    schedule: Schedule,
    indexer: DebentureIndexer,
    contract_rate: ContractRate,
    rate: MarketRate,
    vna: Balance,
    pu_par: ParPrice = None,
    curve: Expectations = None,
    basis: InterestBasis = Basis.BUSINESS_252,
) -> Numbers:
    """The Macaulay duration of a debenture, in years. Multiply by 252 for ANBIMA's business days.

    >>> deb_duration("02/01/2025", [["02/01/2025", 0], ["02/01/2026", 1]], "PRE", 0.12, 0.13, 1000)
    1.0
    """
    rate_kind(indexer).enforce("rate", rate)
    paper = _Paper(settlement, schedule, indexer, contract_rate, vna, pu_par, curve, basis)
    return paper.each(debentures.duration, rate)


class DebentureFlow(NamedTuple):
    date: dt.date
    business_days: int
    expectation: float
    interest: float
    amortization: float
    present_value: float


@worksheet_function(Family.DEBENTURES)
def deb_fluxo(
    settlement: Settlement,
    schedule: Schedule,
    indexer: DebentureIndexer,
    contract_rate: ContractRate,
    rate: MarketRate,
    vna: Balance,
    pu_par: ParPrice = None,
    curve: Expectations = None,
    basis: InterestBasis = Basis.BUSINESS_252,
) -> list[DebentureFlow]:
    """A debenture's projected flows: date, business days, DI expectation, interest, amortisation, present value.

    >>> deb_fluxo("02/01/2025", [["02/01/2025", 0], ["02/01/2026", 1]], "PRE", 0.12, 0.25, 1000)[0][1:]
    (252, 0.0, 120.0, 1000.0, 896.0)
    """
    rate_kind(indexer).enforce("rate", rate)
    payments = _Paper(settlement, schedule, indexer, contract_rate, vna, pu_par, curve, basis).only_payments()
    values = debentures.present_values(indexer, payments, clean(rate[0]))
    return [
        DebentureFlow(to_date(day), days, *map(float, (*amounts, value)))
        for (day, days, *amounts), value in zip(payments, values, strict=True)
    ]


@worksheet_function(Family.DEBENTURES)
def deb_pu_par(
    settlement: Settlement,
    last_event: Annotated[Date, "The last interest payment, or the start of accrual."],
    indexer: DebentureIndexer,
    contract_rate: ContractRate,
    vna: Balance,
    di: Annotated[
        Floats | Series | None,
        DI_SERIES,
        "The DI factor since last_event (for %DI, at the deed's share), or a table: date, rate. Default: the store.",
    ] = None,
    basis: InterestBasis = Basis.BUSINESS_252,
) -> Numbers:
    """The par price of a debenture: its balance plus the interest accrued since the last event.

    >>> round(deb_pu_par("27/12/2005", "03/10/2005", "IGPM", 0.103, 1401.457486), 5)
    1433.43846
    """
    _check_terms(indexer, contract_rate, basis)
    refuse(
        last_event > settlement,
        lambda i: f"last_event: {show_day(last_event[i])} is after settlement, {show_day(settlement[i])}: swap them",
    )
    rates = _di_source(di)

    def par(day: int, start: int, rate: float, balance: float, factor: float | None) -> Decimal:
        return _par(Terms(indexer, clean(rate), basis), clean(balance), start, day, factor, rates)

    start = np.minimum(national_calendar().roll(last_event, settlement), settlement)
    return per_distinct(par, settlement, start, contract_rate, vna, numbers_given(di, len(vna)))


@worksheet_function(Family.DEBENTURES)
def di_fator(
    start: Annotated[Date, "The first day of accrual, which counts."],
    end: Annotated[Date, "The last date, which does not."],
    share: Annotated[Floats, SHARE_OF_DI, "The share of DI: 110% is 1.10. Default: 1."] = default(1),
    di: Annotated[Series | None, daily_rates("di"), "A table: date, DI rate. Default: the local store."] = None,
) -> Numbers:
    """DI accumulated between two dates, as a factor with eight decimals.

    >>> di_fator("02/01/2023", "04/01/2023", 1, [["02/01/2023", 0.1365], ["03/01/2023", 0.1365]])
    1.00101602
    """
    refuse(end < start, lambda i: f"end: {show_day(end[i])} is before start, {show_day(start[i])}: swap them")
    rates = _di_source(di)
    return per_distinct(lambda first, last, part: _accrued_di(rates, first, last, clean(part)), start, end, share)
