"""Series as arguments: index numbers, overnight rates and exchange rates."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from xlpricing.cells.kinds import POSITIVE, RATE, Number, Scalar, Whole
from xlpricing.cells.tables import filled, is_dated_table, read_series, vector_of
from xlpricing.core.bonds.indexation import Series
from xlpricing.core.errors import DomainError
from xlpricing.core.numbers.arrays import Floats
from xlpricing.core.numbers.powers import root
from xlpricing.core.numbers.rounding import R8, exactly
from xlpricing.core.time.dates import month_of, show_day, show_month
from xlpricing.language import N_, _, argument

# No overnight rate since 1995 has reached this in a day, and no annual one has been this low.
_DAILY_CEILING = Decimal("0.005")


def _add_to_table(key: int) -> str:
    return _("add it to the table")


def series_of(kind: Scalar, name: str, monthly: bool) -> Whole:
    def read(value: object, date1904: bool) -> Series | None:
        values = read_series(value, date1904, kind, monthly)
        return Series(values, argument(name), _add_to_table, monthly) if values else None

    return Whole(read)


def daily_rates(name: str) -> Whole:
    """A table of overnight rates: fractions a day, or the annual rates as published, with two decimals in percent."""

    @exactly
    def read(value: object, date1904: bool) -> Series | None:
        rates = read_series(value, date1904, RATE, monthly=False)
        if not rates:
            return None
        if max(rates.values()) >= _DAILY_CEILING:
            for day, rate in rates.items():
                if rate < _DAILY_CEILING or rate != round(rate, 4):
                    raise DomainError(
                        _(
                            "{rate} on {day} does not fit the rest as a fraction a day (0.00052531) or a year "
                            "(0.1415): if the table is in percent a day, divide it by 100",
                            rate=rate,
                            day=show_day(day),
                        )
                    )
            daily = {rate: R8(root(1 + rate, 252) - 1) for rate in set(rates.values())}
            rates = {day: daily[rate] for day, rate in rates.items()}
        return Series(rates, argument(name), _add_to_table)

    return Whole(read)


ACCUMULATED_FACTOR = Number(
    0.9999999999,
    1000,
    N_("{value} is below 1: give the accumulated factor, such as 1.0559"),
    N_("{value} is too large for an accumulated factor: if it is a VNA, divide it by 1000"),
)

INDEX_TABLE = series_of(POSITIVE, "index", monthly=True)


def numbers_given(value: Floats | Series | None, rows: int) -> Floats:
    """The column of an argument that may also be a table or left out."""
    return value if isinstance(value, np.ndarray) else np.full(rows, np.nan)


def read_history(value: object, date1904: bool) -> Floats | None:
    if is_dated_table(value):
        series = read_series(value, date1904, RATE, monthly=False)
        return np.array(list(series.values()), np.float64) if series else None
    rates = vector_of(RATE).read(value, date1904)
    return None if rates is None else filled(rates)


# A month's currency move, annualised, can pass 100%.
_COST = Number(
    -1,
    10,
    N_("{value} is at or below -100%: costs are fractions"),
    N_("{value} is above 1000%: costs are fractions, so 12% is 0.12"),
    periods=(1, 12),
)


_FIRST_MONTH, _LAST_JANUARY = month_of(dt.date(1995, 1, 1)), month_of(dt.date(2099, 1, 1))


class MonthlyCosts(NamedTuple):
    costs: Floats
    months: list[int] | None


def read_monthly_costs(value: object, date1904: bool) -> MonthlyCosts | None:
    if not is_dated_table(value):
        costs = vector_of(_COST).read(value, date1904)
        return None if costs is None else MonthlyCosts(filled(costs), None)
    series = read_series(value, date1904, _COST, monthly=True)
    if not series:
        return None
    months = list(range(max(series) - 11, max(series) + 1))
    if absent := [month for month in months if month not in series]:
        raise DomainError(_("{month} is missing from the last 12 months: add it", month=show_month(absent[-1])))
    if not _FIRST_MONTH <= months[0] <= _LAST_JANUARY:
        raise DomainError(
            _("{month} is outside the calendar, 1995 to 2099: check the year", month=show_month(months[-1]))
        )
    return MonthlyCosts(np.array([series[month] for month in months], np.float64), months)
