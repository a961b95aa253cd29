"""Zero curves: interpolation, extrapolation and forward rates. Terms are in years."""

import functools
from collections.abc import Callable
from enum import Enum
from typing import NamedTuple

import numpy as np

from xlpricing.core.bonds.flows import Flows, Positions
from xlpricing.core.doubts import doubt_call
from xlpricing.core.errors import DomainError, refuse
from xlpricing.core.numbers.arrays import Floats, Ints
from xlpricing.core.time.calendar import Calendar
from xlpricing.core.time.dates import show_day
from xlpricing.core.time.daycount import Basis, year_fraction
from xlpricing.language import _


class Method(Enum):
    FLAT_FORWARD = "FLAT_FORWARD"
    LINEAR = "LINEAR"
    SPLINE = "SPLINE"


class Curve:
    """Before the first vertex the rate is flat. Past the last, the last forward rate continues."""

    def __init__(self, years: Floats, rates: Floats, method: Method = Method.FLAT_FORWARD) -> None:
        self.years, self.rates, self._method = years, rates, method

    def rate(self, years: Floats) -> Floats:
        rates = np.expm1(self._flat_forward_growth(years) / years)
        if self._method is not Method.FLAT_FORWARD and len(self.years) > 1:
            between = np.interp(years, self.years, self.rates) if self._method is Method.LINEAR else self._spline(years)
            rates = np.where(years < self.years[-1], between, rates)
        # On a vertex the answer is the typed rate itself, with no float noise.
        next_vertex = np.minimum(self.years.searchsorted(years), len(self.years) - 1)
        is_flat = (years < self.years[0]) | (len(self.years) == 1)
        return np.where((years == self.years[next_vertex]) | is_flat, self.rates[next_vertex], rates)

    def forward(self, start: Floats, end: Floats) -> Floats:
        return np.expm1((end * np.log1p(self.rate(end)) - start * np.log1p(self.rate(start))) / (end - start))

    def _flat_forward_growth(self, years: Floats) -> Floats:
        terms, growth = np.append(0.0, self.years), np.append(0.0, self.years * np.log1p(self.rates))
        last_forward = (growth[-1] - growth[-2]) / (terms[-1] - terms[-2])
        return np.interp(years, terms, growth) + last_forward * np.maximum(years - terms[-1], 0.0)

    @functools.cached_property
    def _spline(self) -> Callable[[Floats], Floats]:
        from scipy.interpolate import CubicSpline

        return CubicSpline(self.years, self.rates, bc_type="natural")


class ForeignCurve(Curve):
    """Linear between vertices and flat outside them, in the compounding of the bond that it discounts."""

    def rate(self, years: Floats) -> Floats:
        return np.interp(years, self.years, self.rates)


def curve_for(basis: Basis, years: Floats, rates: Floats) -> Curve:
    return (Curve if basis is Basis.BUSINESS_252 else ForeignCurve)(years, rates)


class Vertices(NamedTuple):
    """A curve as typed, in order: dates, or else business days (at home) or years (abroad)."""

    name: str
    terms: Floats
    rates: Floats
    dated: bool
    is_headed_years: bool = False

    def in_business_days(self, method: Method = Method.FLAT_FORWARD) -> Curve:
        if self.dated:
            raise DomainError(
                _(
                    "{argument}: there is no settlement date to count from: give business days, not dates",
                    argument=self.name,
                )
            )
        if len(broken := self.terms[self.terms != np.floor(self.terms)]):
            raise DomainError(
                _(
                    "{argument}: {term:.15g} is not a whole number: give business days, not years",
                    argument=self.name,
                    term=broken[0],
                )
            )
        is_short = len(self.terms) > 1 and self.terms[-1] <= (50 if len(self.terms) > 3 else 20)
        if is_short or self.is_headed_years:
            doubt_call(
                _(
                    "{argument}: it ends after {term:g} business days: if its terms are years, multiply them by 252",
                    argument=self.name,
                    term=self.terms[-1],
                )
            )
        return Curve(self.terms / 252, self.rates, method)

    def seen_from(self, settlement: int, basis: Basis, calendar: Calendar) -> Curve:
        if not self.dated:
            if basis is not Basis.BUSINESS_252 and self.terms[-1] > 100:
                doubt_call(
                    _(
                        "{argument}: it runs for {term:g} years: if its terms are days, give years or dates",
                        argument=self.name,
                        term=self.terms[-1],
                    )
                )
            return self.in_business_days() if basis is Basis.BUSINESS_252 else ForeignCurve(self.terms, self.rates)
        dates = self.terms.astype(np.int64)
        years = year_fraction(basis, settlement, dates, calendar, settlement)
        if calendar.roll(dates[0], settlement) < settlement or years[-1] <= 0:
            raise DomainError(self._expired(settlement))
        if len(repeated := np.flatnonzero(np.diff(years) == 0)):
            first, second = (show_day(day) for day in dates[repeated[0] : repeated[0] + 2])
            raise DomainError(
                _(
                    "{argument}: {first} and {second} are the same vertex on {basis}: keep one",
                    argument=self.name,
                    first=first,
                    second=second,
                    basis=basis.value,
                )
            )
        # A contract that expires on the settlement date says nothing about later ones.
        return curve_for(basis, years[years > 0], self.rates[years > 0])

    def check_current(self, settlement: Ints, calendar: Calendar) -> None:
        if self.dated:
            first, last = (calendar.roll(int(term), settlement) for term in self.terms[[0, -1]])
            refuse((settlement > first) | (settlement >= last), lambda i: self._expired(settlement[i]))

    def rates_for(self, positions: Positions, flows: Flows) -> Floats:
        """The zero rate of each payment."""
        settlement, basis = positions.settlement[flows.rows], positions.bond.basis
        if not self.dated:
            return self.seen_from(0, basis, positions.calendar).rate(flows.years)
        rates = np.empty(flows.years.shape)
        for day in np.unique(settlement).tolist():
            rows = settlement == day
            rates[rows] = self.seen_from(day, basis, positions.calendar).rate(flows.years[rows])
        return rates

    def _expired(self, settlement: int) -> str:
        return _(
            "{argument}: the vertex {term} has passed on {settlement}: update the curve",
            argument=self.name,
            term=show_day(self.terms[0]),
            settlement=show_day(settlement),
        )
