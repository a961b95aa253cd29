"""Updated nominal values (VNA) and the pro rata of inflation."""

import functools
from decimal import Decimal
from typing import Annotated, Any

import numpy as np

from xlpricing.core import indexation
from xlpricing.core.arrays import Floats, Ints, per_distinct
from xlpricing.core.bonds import Bond, Index
from xlpricing.core.dates import show_day
from xlpricing.core.errors import DomainError, MissingDataError
from xlpricing.core.indexation import IGPM, IPCA, PRICE_INDICES, PriceIndex, SelicFactors, Series
from xlpricing.core.rounding import R8, clean, exactly
from xlpricing.core.rules import ANBIMA, Rules
from xlpricing.functions.arguments import Date, Numbers, RuleSet
from xlpricing.functions.framework.declare import Family, default, worksheet_function
from xlpricing.functions.framework.kinds import MONTHLY_RATE, POSITIVE, RATE, Number, Scalar, TableOr, Whole
from xlpricing.functions.framework.tables import is_dated_table, read_series
from xlpricing.market.holidays import national_calendar
from xlpricing.market.snapshot import Snapshot, current_snapshot

_ADD_TO_TABLE = "add it to the table"
# No overnight rate since 1995 has reached this in a day, and no annual one has been this low.
_DAILY_CEILING = Decimal("0.005")


def _series_of(kind: Scalar, name: str, monthly: bool) -> Whole:
    def read(value: Any, date1904: bool) -> Series | None:
        values = read_series(value, date1904, kind, monthly)
        return Series(values, name, _ADD_TO_TABLE, monthly) if values else None

    return Whole(read)


def daily_rates(name: str) -> Whole:
    """A table of overnight rates: fractions a day, or the annual rates as published, with two decimals in percent."""

    @exactly
    def read(value: Any, date1904: bool) -> Series | None:
        rates = read_series(value, date1904, RATE, monthly=False)
        if not rates:
            return None
        if max(rates.values()) >= _DAILY_CEILING:
            for day, rate in rates.items():
                if rate < _DAILY_CEILING or rate != round(rate, 4):
                    raise DomainError(
                        f"{rate} on {show_day(day)} does not fit the rest as a fraction a day (0.00052531) or a year "
                        "(0.1415): if the table is in percent a day, divide it by 100"
                    )
            daily = {rate: R8((1 + rate) ** (Decimal(1) / 252) - 1) for rate in set(rates.values())}
            rates = {day: daily[rate] for day, rate in rates.items()}
        return Series(rates, name, _ADD_TO_TABLE)

    return Whole(read)


ACCUMULATED_FACTOR = Number(
    0.9999999999,
    1000,
    "is below 1: give the accumulated factor, such as 1.0559",
    "is too large for an accumulated factor: if it is a VNA, divide it by 1000",
)
INDEX_TABLE = _series_of(POSITIVE, "index", monthly=True)
IndexNumber = Annotated[
    Floats | Series | None,
    TableOr(INDEX_TABLE, POSITIVE, is_dated_table),
    "The index number in force at the last anniversary, or a table: month, index number. Default: the local store.",
]
Projection = Annotated[
    Floats | None, MONTHLY_RATE, "The running month's projected inflation, as a fraction. Default: the next index."
]
MonthlyRate = Annotated[Floats, MONTHLY_RATE, "The month's inflation, as a fraction: 0.35% is 0.0035."]


def numbers_given(value: Floats | Series | None, rows: int) -> Floats:
    """The column of an argument that may also be a table or left out."""
    return value if isinstance(value, np.ndarray) else np.full(rows, np.nan)


def vna_or_stored(bond: Bond, settlement: Ints, vna: Floats | None, rules: Rules) -> Floats | None:
    """The VNA of each row of an indexed bond, from the store where it is blank; None for any other bond."""
    index = bond.index
    if index is None:
        return None
    if vna is not None and not np.count_nonzero(vna != vna):
        return vna
    vna, store = numbers_given(vna, len(settlement)), current_snapshot()

    def stored(day: int) -> Decimal:
        try:
            return stored_vna(store, index, day, rules) if day else Decimal(0)
        except MissingDataError as error:
            raise error.within("vna is blank") from None

    blank = np.isnan(vna)
    return np.where(blank, per_distinct(stored, settlement * blank), vna)


def stored_vna(store: Snapshot, index: Index, day: int, rules: Rules) -> Decimal:
    """ANBIMA's own figure for the day where it was imported, else the one that the stored series give."""
    published = store.published_vna(index, day)
    if published and (rules is ANBIMA or (index is Index.SELIC and rules.selic_vna is ANBIMA.selic_vna)):
        return published
    if index is Index.SELIC:
        return indexation.selic_vna(store.selic_factors.at(day), rules)
    if index is Index.DOLLAR:
        return indexation.dollar_vna(_previous_ptax(store.series("PTAX"), day), indexation.BASE_PTAX, rules)
    return _vna_from_store(store, PRICE_INDICES[index], day, None, rules)


def _previous_ptax(rates: Series, day: int) -> Decimal:
    return rates[int(national_calendar().business_days(day - 10, day, day)[-1])]


def _period(index: PriceIndex, day: int, rules: Rules) -> indexation.Period:
    return indexation.period_of(day, index.anniversary, national_calendar(), rules.business_pro_rata, day)


def _vna_from_store(store: Snapshot, index: PriceIndex, day: int, projection: Decimal | None, rules: Rules) -> Decimal:
    period = _period(index, day, rules)
    return indexation.inflation_vna(
        index,
        period,
        store.index_numbers(index.index, day),
        lambda: store.projection(index.index, period.month, day) if projection is None else projection,
        rules,
    )


def _inflation_vna(
    index: PriceIndex, date: Ints, numbers: Floats | Series | None, projection: Floats | None, rules: Rules
) -> Floats:
    store = functools.cache(current_snapshot)

    def vna(day: int, number: float | None, projected: float | None) -> Decimal:
        rate = None if projected is None else clean(projected)
        period = _period(index, day, rules)
        if isinstance(numbers, Series):
            series = numbers
        elif number is not None:
            cure = "give the projection, or a table that has this month"
            series = Series({period.month - 1: clean(number)}, "index", cure, monthly=True)
        elif rate is None:
            return stored_vna(store(), index.index, day, rules)
        else:
            return _vna_from_store(store(), index, day, rate, rules)
        if rate is None and period.elapsed and period.month not in series:
            rate = store().projection(index.index, period.month, day)
        return indexation.inflation_vna(index, period, series, lambda: rate, rules)

    return per_distinct(vna, date, numbers_given(numbers, len(date)), numbers_given(projection, len(date)))


def _pro_rata(index: PriceIndex, date: Ints, monthly_rate: Floats, rules: Rules) -> Floats:
    def factor(day: int, rate: float) -> Decimal:
        return indexation.pro_rata(_period(index, day, rules), indexation.projected_factor(clean(rate), rules), rules)

    return per_distinct(factor, date, monthly_rate)


@worksheet_function(Family.DOMESTIC)
def prorata_ipca(date: Date, monthly_rate: MonthlyRate, rules: RuleSet = ANBIMA) -> Numbers:
    """The factor of a month's IPCA accrued since the last 15th: in business days, or with TESOURO calendar days.

    The rate is first rounded to two decimals in percent, as projections are published.

    >>> round(prorata_ipca("20/12/2005", 0.0035), 9)
    1.000476553
    """
    return _pro_rata(IPCA, date, monthly_rate, rules)


@worksheet_function(Family.DOMESTIC)
def prorata_igpm(date: Date, monthly_rate: MonthlyRate, rules: RuleSet = ANBIMA) -> Numbers:
    """The factor of a month's IGP-M accrued from the 1st to a date: in business days, or with TESOURO calendar days.

    >>> round(prorata_igpm("13/06/2005", -0.0005), 9)
    0.999818153
    """
    return _pro_rata(IGPM, date, monthly_rate, rules)


@worksheet_function(Family.DOMESTIC)
def ntnb_vna(date: Date, index: IndexNumber = None, projection: Projection = None, rules: RuleSet = ANBIMA) -> Numbers:
    """The VNA of an NTN-B: 1,000 updated by IPCA since 15/07/2000.

    The index in force from the 15th of a month is the previous month's. Between anniversaries it uses the
    projection; without one, the next official index, or the store's projection for that day; without those, #N/A.

    >>> ntnb_vna("30/10/2026", 7695.82, 0.0021)
    4771.575461
    """
    return _inflation_vna(IPCA, date, index, projection, rules)


@worksheet_function(Family.DOMESTIC)
def ntnc_vna(date: Date, index: IndexNumber = None, projection: Projection = None, rules: RuleSet = ANBIMA) -> Numbers:
    """The VNA of an NTN-C: 1,000 updated by IGP-M since 01/07/2000. Its anniversary is the 1st.

    >>> ntnc_vna("30/10/2026", [["01/09/2026", 1225.846], ["01/10/2026", 1243.905]])
    6765.022425
    """
    return _inflation_vna(IGPM, date, index, projection, rules)


@worksheet_function(Family.DOMESTIC)
def ntnc_fator_ajuste(
    issue_date: Annotated[Date, "The issue date, or base date."],
    index: Annotated[Floats, POSITIVE, "The IGP-M index number of the month of issue."],
    previous_index: Annotated[Floats, POSITIVE, "The index number of the month before."],
) -> Numbers:
    """The adjustment factor (AEF) of an NTN-C issued after the 1st: that month's IGP-M for the calendar days left.

    >>> round(ntnc_fator_ajuste("16/06/2005", 121, 100), 10)
    1.1
    """
    return per_distinct(
        lambda day, number, previous: indexation.issue_adjustment(day, clean(number), clean(previous)),
        issue_date,
        index,
        previous_index,
    )


@worksheet_function(Family.DOMESTIC)
def lft_vna(
    date: Date,
    selic: Annotated[
        Floats | Series | None,
        TableOr(daily_rates("selic"), ACCUMULATED_FACTOR, is_dated_table),
        "The factor accumulated since 01/07/2000, or a table: date, daily rate as a fraction. Default: the store.",
    ] = None,
    rules: RuleSet = ANBIMA,
) -> Numbers:
    """The VNA of an LFT: 1,000 updated by Selic since 01/07/2000.

    >>> lft_vna("04/07/2007", 3.144553238)
    3144.553238
    """
    factors = SelicFactors(selic, national_calendar()) if isinstance(selic, Series) else None
    store = functools.cache(current_snapshot)

    def vna(day: int, factor: float | None) -> Decimal:
        if factors:
            return indexation.selic_vna(factors.at(day), rules)
        return (
            stored_vna(store(), Index.SELIC, day, rules)
            if factor is None
            else indexation.selic_vna(clean(factor), rules)
        )

    return per_distinct(vna, date, numbers_given(selic, len(date)))


@worksheet_function(Family.DOMESTIC)
def ntnd_vna(
    date: Date,
    ptax: Annotated[
        Floats | Series | None,
        TableOr(_series_of(POSITIVE, "ptax", monthly=False), POSITIVE, is_dated_table),
        "The PTAX selling rate of the previous business day, or a table: date, rate. Default: the local store.",
    ] = None,
    base_ptax: Annotated[Floats, POSITIVE, "The PTAX before the base date. Default: 1.8000."] = default(1.8),
    rules: RuleSet = ANBIMA,
) -> Numbers:
    """The VNA of an NTN-D: 1,000 updated by the dollar.

    >>> ntnd_vna("17/10/2002", 3.8744)
    2152.444444
    """
    store = functools.cache(current_snapshot)

    def vna(day: int, given: float | None, base: float) -> Decimal:
        if given is not None:
            return indexation.dollar_vna(clean(given), clean(base), rules)
        rates = ptax if isinstance(ptax, Series) else store().series("PTAX")
        return indexation.dollar_vna(_previous_ptax(rates, day), clean(base), rules)

    return per_distinct(vna, date, numbers_given(ptax, len(date)), base_ptax)
