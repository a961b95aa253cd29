"""A shortcut for one cell, where NumPy's cost per call outweighs the arithmetic.

It takes its flows from the engine, and answers only where the answer is plainly the engine's. Otherwise it returns
None and the engine decides: bad input, other day counts, and prices near a rounding boundary.
"""

import bisect
import functools
import math
from typing import NamedTuple

import numpy as np

from xlpricing.core.arrays import Floats
from xlpricing.core.bonds import Bond
from xlpricing.core.calendar import Calendar
from xlpricing.core.dates import FIRST_DAY
from xlpricing.core.daycount import Basis
from xlpricing.core.errors import RowErrors
from xlpricing.core.flows import Positions
from xlpricing.core.rules import Rules
from xlpricing.core.solver import solve_one_force


class _Ladder(NamedTuple):
    """Every payment that a bond has made or will make within the calendar."""

    positions: Positions
    dates: list[int]
    elapsed: Floats  # business days since the calendar began
    amounts: Floats


@functools.lru_cache(maxsize=512)
def _ladder(
    bond: Bond, rules: Rules, calendar: Calendar, origin: int, maturity: int, coupon: float | None
) -> _Ladder | None:
    if bond.basis is not Basis.BUSINESS_252 or not rules.rate.rounds:
        return None
    try:
        rate = None if coupon is None else np.array([coupon])
        positions = Positions(bond, rules, calendar, np.array([FIRST_DAY]), np.array([maturity]), rate)
    except RowErrors:
        return None
    flows = next(positions.blocks())
    elapsed = calendar.elapsed[origin + flows.dates[0]].astype(np.float64)
    return _Ladder(positions, flows.dates[0].tolist(), elapsed, flows.amounts[0])


class Position:
    def __init__(self, ladder: _Ladder, first: int, start: int, vna: float | None) -> None:
        self._terms = terms = ladder.positions
        self._years, self._amounts = (ladder.elapsed[first:] - start) / 252, ladder.amounts[first:]
        self._vna_units = None if vna is None else terms.vna_precision.truncate_one(vna)

    def price(self, rate: float) -> float | None:
        terms, years = self._terms, self._years
        each, quote, final = terms.flow_precision, terms.quote_precision, terms.rules.price
        if not -0.5 < rate <= 1:
            return None
        force = math.log1p(terms.rules.rate.truncate_one(rate) / terms.rules.rate.scale)
        scaled = float(np.exp(years * -force).dot(self._amounts)) * quote.scale
        # Float error, and the most that rounding each flow could add up to.
        slack = scaled * 5e-13 + (len(years) * 0.5 * quote.scale / each.scale if each.rounds else 0.0)
        half = 0.5 * quote.half_up
        units = int(scaled - slack + half)
        if units != int(scaled + slack + half):
            return None
        if self._vna_units is None:
            return units / quote.scale
        divisor = 10 ** (quote.places + 2 + terms.vna_precision.places - final.places)
        return (units * self._vna_units + final.half_up * divisor // 2) // divisor / final.scale

    def rate(self, pu: float) -> float | None:
        target = pu if self._vna_units is None else pu * (100 * self._terms.vna_precision.scale) / self._vna_units
        root = float(np.expm1(solve_one_force(self._years, self._amounts, target)))
        return root if self.price(root) == pu else None


def position(
    bond: Bond,
    rules: Rules,
    calendar: Calendar,
    settlement: int,
    maturity: int,
    coupon: float | None,
    vna: float | None,
) -> Position | None:
    origin = calendar.origin.item(settlement)
    ladder = _ladder(bond, rules, calendar, origin, maturity, coupon)
    if ladder is None or settlement >= maturity or (bond.index and not (vna and 1 <= vna < 1e9)):
        return None
    first = bisect.bisect_right(ladder.dates, settlement)
    return Position(ladder, first, calendar.elapsed.item(origin + settlement), vna if bond.index else None)
