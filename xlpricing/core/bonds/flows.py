"""The cash-flow engine: the remaining payments of many positions in one bond, in blocks that bound memory."""

import datetime as dt
import functools
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from xlpricing.core.bonds.conventions import Bond, usual_maturity
from xlpricing.core.bonds.quoting import quoting_of
from xlpricing.core.bonds.rules import Rules
from xlpricing.core.errors import InputError, refuse
from xlpricing.core.numbers.arrays import Bools, Floats, Ints, native
from xlpricing.core.numbers.rounding import UNROUNDED, clean, exactly
from xlpricing.core.time.calendar import Calendar
from xlpricing.core.time.dates import (
    DAY_OF_MONTH,
    MONTH,
    MONTH_END,
    MONTHS,
    PAYDAY,
    is_month_end,
    serial,
    show_day,
    to_date,
)
from xlpricing.core.time.daycount import Basis, days_30_360, year_fraction
from xlpricing.language import _

# Large enough to spread NumPy's cost per call, and small enough to stay in the processor's cache.
_BLOCK_CELLS = 120_000
_FEW_ROWS = 100
_EVERY_ROW = slice(None)


class Flows(NamedTuple):
    """Positions with equally many payments left. Each matrix has a row a position, earliest payment first."""

    rows: Ints | slice  # their place among all the positions
    dates: Ints
    years: Floats
    amounts: Floats
    coupon_rates: Floats

    def only(self, rows: Ints) -> "Flows":
        return Flows(rows, self.dates[rows], self.years[rows], self.amounts[rows], self.coupon_rates[rows])


class Positions:
    """Rows of settlement, maturity and coupon, for one bond under one rule set."""

    def __init__(
        self, bond: Bond, rules: Rules, calendar: Calendar, settlement: Ints, maturity: Ints, coupon: Floats | None
    ) -> None:
        """`coupon` is the annual rate; None or NaN stands for the bond's usual one."""
        self.bond, self.calendar, self.settlement, self.maturity = bond, calendar, settlement, maturity
        self.quoting = quoting_of(bond, rules)
        self.rules = self.quoting.rules
        check_before_maturity(settlement, maturity)
        check_exists(bond, maturity)
        self.coupon_rates = _coupon_rates(bond, maturity, coupon)
        month, day = MONTH[maturity], DAY_OF_MONTH[maturity]
        if bond.external:
            day = np.where(is_month_end(maturity), MONTH_END, day)
        self._last_payday = day * MONTHS + month
        if bond.months:
            periods = (month - MONTH[settlement]) // bond.months
            self.count = periods + (PAYDAY[self._last_payday - periods * bond.months] > settlement)
            if not bond.pays_coupons:
                self.count = np.minimum(self.count, bond.installments)
        else:
            self.count = np.ones(len(maturity), np.int64)

    def __len__(self) -> int:
        return len(self.settlement)

    def blocks(self) -> Iterator[Flows]:
        coupons = self._coupon_amounts()
        if len(self) == 1:
            yield self._flows(_EVERY_ROW, int(self.count[0]), coupons)
            return
        order = np.argsort(self.count.astype(np.int16), kind="stable")
        for group in np.split(order, np.flatnonzero(np.diff(self.count[order])) + 1):
            count = int(self.count[group[0]])
            size = _BLOCK_CELLS // count
            for first in range(0, len(group), size):
                yield self._flows(group[first : first + size], count, coupons)

    def principal(self, count: int) -> Floats:
        """The principal in each of the last `count` payments."""
        return _pattern(self.bond, self.rules.rounds_flows, count).principal

    def outstanding(self) -> Floats:
        """The share of the original face not yet repaid."""
        return np.minimum(self.count / self.bond.installments, 1.0)

    def accrued(self) -> Floats:
        """Linear interest since the last coupon, in the unit of the bond's face."""
        bond = self.bond
        previous = self._coupon_date(_EVERY_ROW, self.count)
        if bond.basis is Basis.ACTUAL_ACTUAL:
            following = self._coupon_date(_EVERY_ROW, self.count - 1)
            years = (self.settlement - previous) / (following - previous) * bond.months / 12
        else:
            years = year_fraction(bond.basis, previous, self.settlement, self.calendar, self.settlement)
        return self.coupon_rates * years * self.outstanding() * bond.face

    @exactly
    def exact_amounts(self, flows: Flows, row: int) -> list[Decimal]:
        coupon = _coupon_amount(self.bond, self.rules.rounds_flows, float(flows.coupon_rates[row]))
        pattern = _pattern(self.bond, self.rules.rounds_flows, flows.years.shape[1])
        return [
            coupon * clean(share) + clean(principal)
            for share, principal in zip(pattern.outstanding.tolist(), pattern.principal.tolist(), strict=True)
        ]

    def _coupon_amounts(self) -> Floats:
        rates = self.coupon_rates
        amount = functools.partial(_coupon_amount, self.bond, self.rules.rounds_flows)
        if self.bond.external and len(rates) > 1:
            return rates * (self.bond.face * self.bond.months / 12)
        if len(rates) == 1 or rates.min() == rates.max():
            return np.full(len(rates), float(amount(float(rates[0]))))
        distinct = np.unique(rates)
        return np.array([float(amount(rate)) for rate in distinct.tolist()])[distinct.searchsorted(rates)]

    def _coupon_date(self, rows: Ints | slice, periods_back: Ints | int) -> Ints:
        return PAYDAY[self._last_payday[rows] - periods_back * self.bond.months]

    def _flows(self, rows: Ints | slice, count: int, coupons: Floats) -> Flows:
        bond = self.bond
        pattern = _pattern(bond, self.rules.rounds_flows, count)
        start = self.settlement[rows, None]
        if bond.basis is Basis.BUSINESS_252 and len(start) > _FEW_ROWS:
            return self._shared_flows(rows, pattern, coupons[rows])
        dates = PAYDAY.take(native(self._last_payday[rows, None] - pattern.months_back))
        if bond.external and bond.basis is not Basis.NO_LEAP_365:
            # Abroad, time runs in coupon periods: what is left of this one, then whole ones.
            previous = self._coupon_date(rows, count)[:, None]
            if bond.basis is Basis.THIRTY_360:
                elapsed = days_30_360(previous, start) / (30 * bond.months)
            else:
                elapsed = (start - previous) / (dates[:, :1] - previous)
            years = (np.arange(1, count + 1) - np.minimum(elapsed, 1.0)) * (bond.months / 12)
        else:
            years = year_fraction(bond.basis, start, dates, self.calendar, start)
        amounts = coupons[rows, None] * pattern.outstanding + pattern.principal
        return Flows(rows, dates, years, amounts, self.coupon_rates[rows])

    def _shared_flows(self, rows: Ints | slice, pattern: "_Pattern", coupons: Floats) -> Flows:
        """Many rows hold few securities, so each one's payments are looked up once."""
        start, last_payday = self.settlement[rows], self._last_payday[rows]
        origin, elapsed = self.calendar.origin[start], self.calendar.elapsed
        __, firsts, which = np.unique(origin * len(PAYDAY) + last_payday, return_index=True, return_inverse=True)
        dates = PAYDAY[last_payday[firsts, None] - pattern.months_back]
        years = elapsed[origin[firsts, None] + dates].astype(np.float64).take(native(which), 0)
        years -= elapsed[origin + start].astype(np.float64)[:, None]
        years /= 252
        coupons = coupons[:1] if coupons.min() == coupons.max() else coupons
        amounts = np.broadcast_to(coupons[:, None] * pattern.outstanding + pattern.principal, years.shape)
        return Flows(rows, dates.take(native(which), 0), years, amounts, self.coupon_rates[rows])


class _Pattern(NamedTuple):
    months_back: Ints
    outstanding: Floats  # the share of face that earns each coupon
    principal: Floats


@functools.lru_cache(maxsize=4096)
@exactly
def _pattern(bond: Bond, rounds: bool, count: int) -> _Pattern:
    periods_back = np.arange(count - 1, -1, -1)
    each = (bond.installment_precision if rounds else UNROUNDED)(Decimal(bond.face) / bond.installments)
    principal = np.where(periods_back < bond.installments, float(each), 0.0)
    principal[-1] = bond.face - each * (bond.installments - 1)
    return _Pattern(periods_back * bond.months, np.minimum((periods_back + 1) / bond.installments, 1.0), principal)


@functools.lru_cache(maxsize=1024)
@exactly
def _coupon_amount(bond: Bond, rounds: bool, annual_rate: float) -> Decimal:
    rate, years = clean(annual_rate), Decimal(bond.months) / 12
    share = rate * years if bond.linear_coupon else (1 + rate) ** years - 1
    return (bond.coupon_precision if rounds else UNROUNDED)(bond.face * share)


def check_before_maturity(settlement: Ints, maturity: Ints, name: str = "settlement") -> None:
    refuse(
        settlement >= maturity,
        lambda i: _(
            "{argument}: {settlement} is not before maturity, {maturity}: check both dates and their order",
            argument=name,
            settlement=show_day(settlement[i]),
            maturity=show_day(maturity[i]),
        ),
    )


def check_exists(bond: Bond, maturity: Ints) -> None:
    if bond.maturity_day:
        refuse(~_maturity_days(bond)[maturity], lambda i: _real_maturity(bond, int(maturity[i])))


def _real_maturity(bond: Bond, typed: int) -> str:
    if bond.installments > 1:
        year = to_date(typed).year
        return _(
            "maturity: the maturity of {bond} is its last payment, on a 15 December, not {typed}: "
            "{bond} {year} ends on {last_payment}",
            bond=bond.code,
            typed=show_day(typed),
            year=year,
            last_payment=show_day(serial(dt.date(year + bond.installments // 12 - 1, 12, 15))),
        )
    possible = np.flatnonzero(_maturity_days(bond))
    nearest = possible[np.abs(possible - typed).argmin()]
    day = to_date(typed)
    if (
        day.day <= 12
        and _maturity_days(bond)[swapped := serial(dt.date(day.year, day.day, day.month))]
        and typed - nearest not in range(5)
    ):
        nearest = swapped
    elif bond.maturity_day == 15:
        nearest = serial(usual_maturity(bond, day.year) or day) if day.year > 2023 else nearest
    if bond.maturity_months:
        months = _(" or ").join(f"{bond.maturity_day:02}/{month:02}" for month in bond.maturity_months)
        return _(
            "maturity: an {bond} matures on {months}, not on {typed}: correct the date, perhaps to {nearest}",
            bond=bond.code,
            months=months,
            typed=show_day(typed),
            nearest=show_day(nearest),
        )
    return _(
        "maturity: an {bond} matures on day {maturity_day} of a month, business day or not, and never on "
        "{typed}: correct the date, perhaps to {nearest}",
        bond=bond.code,
        maturity_day=bond.maturity_day,
        typed=show_day(typed),
        nearest=show_day(nearest),
    )


@functools.cache
def _maturity_days(bond: Bond) -> Bools:
    return (bond.maturity_day == DAY_OF_MONTH) & np.isin(MONTH % 12 + 1, bond.maturity_months or range(1, 13))


def _coupon_rates(bond: Bond, maturity: Ints, given: Floats | None) -> Floats:
    rates = np.empty(len(maturity))
    rates.fill(np.nan if bond.coupon is None else bond.coupon)
    for day, special in bond.special_coupons:
        rates[maturity == day] = special
    if given is not None and bond.pays_coupons:
        np.copyto(rates, given, where=given == given)
    if bond.coupon is None:
        refuse(
            np.isnan(rates),
            lambda __: _("coupon is blank: each {bond} has its own annual rate", bond=bond.code),
            InputError,
        )
    return rates
