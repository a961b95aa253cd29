"""The loop for one row, where NumPy's cost per call outweighs the arithmetic.

It has no rule of its own: the payments are the engine's, kept from one call to the next, and the roundings are
`Quoting`'s. Where a plain sum cannot settle the last digit, it gives None and the loop for many rows decides.
"""

import bisect
import functools
import math
from typing import NamedTuple

import numpy as np

from xlpricing.core.bonds.conventions import Bond
from xlpricing.core.bonds.flows import Positions
from xlpricing.core.bonds.quoting import NEIGHBOURS, Quoting, is_same_price
from xlpricing.core.bonds.risk import share_lost
from xlpricing.core.bonds.rules import Rules
from xlpricing.core.errors import RowErrors
from xlpricing.core.numbers.arrays import Floats
from xlpricing.core.numbers.solver import solve_one_force
from xlpricing.core.time.calendar import Calendar
from xlpricing.core.time.dates import FIRST_DAY
from xlpricing.core.time.daycount import Basis


class Payments(NamedTuple):
    """What one position is still to receive."""

    quoting: Quoting
    years: Floats
    amounts: Floats

    def value(self, rate: float) -> float:
        """Unrounded."""
        return float(np.exp(self.years * -math.log1p(rate)).dot(self.amounts))

    def price(self, rate: float, vna: float | None) -> float | None:
        quoting = self.quoting
        if not -0.5 < rate <= 1:
            return None
        quote = quoting.quote
        scaled = self.value(quoting.usable_rate(rate)) * quote.scale
        slack = scaled * 5e-13 + quoting.rounding_slack(len(self.years))
        units = quote.whole(scaled - slack)
        return quoting.price_of(units, quoting.vna_units(vna)) if units == quote.whole(scaled + slack) else None

    def dv01(self, rate: float, vna: float | None) -> float:
        """As `risk.dv01` takes it, to the last bit."""
        usable = self.quoting.usable_rate(rate)
        present = np.exp(self.years * -np.log1p(usable)) * self.amounts
        loss = float(np.add.reduce(present * share_lost(self.years, usable)))
        return loss if vna is None else loss * vna / 100

    def rate(self, pu: float, vna: float | None) -> float | None:
        """As `pricing.implied_rate` chooses it: the root, or its neighbour where only that prices back to `pu`."""
        quoting, vna_units = self.quoting, self.quoting.vna_units(vna)
        target = quoting.quote_of(pu, vna_units)
        force, duration = solve_one_force(self.years, self.amounts, target)
        if not -0.5 < (root := float(np.expm1(force))) <= 1:
            return None
        units = float(quoting.units_giving(target))
        if not is_same_price(quoting.price_of(units, vna_units), pu):  # Most typed prices are no rate's.
            return root
        aim = root - (units / quoting.quote.scale / target - 1) * (1 + root) / duration
        scale = quoting.rules.rate.scale
        neighbours = [(math.floor(aim * scale) + step) / scale for step in NEIGHBOURS]
        for rate in (root, *neighbours):
            if (repriced := self.price(rate, vna)) is None:
                return None
            if is_same_price(repriced, pu):
                return rate
        return root


class _Ladder(NamedTuple):
    """Every payment that a bond has made or will make within the calendar."""

    quoting: Quoting
    dates: list[int]
    elapsed: Floats  # business days since the calendar began
    amounts: Floats


@functools.lru_cache(maxsize=512)
def _ladder(
    bond: Bond, rules: Rules, calendar: Calendar, origin: int, maturity: int, coupon: float | None
) -> _Ladder | None:
    if bond.basis is not Basis.BUSINESS_252 or bond.compounding != 1 or not rules.rate.rounds:
        return None
    try:
        rate = None if coupon is None else np.array([coupon])
        positions = Positions(bond, rules, calendar, np.array([FIRST_DAY]), np.array([maturity]), rate)
    except RowErrors:
        return None
    flows = next(positions.blocks())
    elapsed = calendar.elapsed[origin + flows.dates[0]].astype(np.float64)
    return _Ladder(positions.quoting, flows.dates[0].tolist(), elapsed, flows.amounts[0])


def payments_after(
    bond: Bond, rules: Rules, calendar: Calendar, settlement: int, maturity: int, coupon: float | None
) -> Payments | None:
    """None for bad input and for other day counts or compounding."""
    origin = calendar.origin.item(settlement)
    ladder = _ladder(bond, rules, calendar, origin, maturity, coupon)
    if ladder is None or settlement >= maturity:
        return None
    first = bisect.bisect_right(ladder.dates, settlement)
    years = (ladder.elapsed[first:] - calendar.elapsed.item(origin + settlement)) / 252
    return Payments(ladder.quoting, years, ladder.amounts[first:])
