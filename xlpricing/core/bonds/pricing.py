"""Official prices from rates, and rates from prices.

The right price is the rule set carried out in decimal arithmetic. Floats give a lower and an upper bound for it;
only a row whose bounds round differently is redone in `decimal`.
"""

from collections.abc import Callable
from decimal import Decimal

import numpy as np

from xlpricing.core.bonds.flows import Flows, Positions
from xlpricing.core.bonds.quoting import NEIGHBOURS, is_same_price
from xlpricing.core.errors import refuse
from xlpricing.core.numbers.arrays import Floats
from xlpricing.core.numbers.rounding import T2, clean, exactly
from xlpricing.core.numbers.solver import force_of, rate_of, solve_force
from xlpricing.core.time.daycount import DAYS_A_YEAR
from xlpricing.language import _

_SUM_ERROR = 2e-13  # of adding up to 1,260 floats, in any order


def discounted(flows: Flows, force: Floats) -> Floats:
    """Each payment's unrounded present value. `force` is a column, or has one value a payment."""
    present = flows.years * -force
    np.exp(present, out=present)
    present *= flows.amounts
    return present


def quotation(positions: Positions, rate: Floats) -> Floats:
    """The sum of the discounted flows: the cotação of an indexed bond, the PU of any other."""
    return price(positions, rate, None)


def price(positions: Positions, rate: Floats, vna: Floats | None) -> Floats:
    rate = positions.quoting.usable_rate(rate)[:, None]
    units = np.empty(len(positions))
    for flows in positions.blocks():
        units[flows.rows] = _quote_units(positions, flows, rate[flows.rows])
    return positions.quoting.price_of(units, positions.quoting.vna_units(vna))


def price_on_curve(positions: Positions, zero_rates: Callable[[Flows], Floats], vna: Floats | None) -> Floats:
    """The price with each payment discounted at its own rate."""
    units = np.empty(len(positions))
    for flows in positions.blocks():
        units[flows.rows] = _quote_units(positions, flows, zero_rates(flows))
    return positions.quoting.price_of(units, positions.quoting.vna_units(vna))


def implied_rate(positions: Positions, pu: Floats, vna: Floats | None) -> Floats:
    """The unrounded root, or its 8-decimal neighbour where only that prices back to `pu`."""
    vna_units = positions.quoting.vna_units(vna)
    target = positions.quoting.quote_of(pu, vna_units)
    rate = np.empty(len(positions))
    for flows in positions.blocks():
        rows = flows.rows
        force, duration = solve_force(flows.years, flows.amounts, target[rows])
        root = rate_of(force, positions.bond.compounding)
        if positions.rules.rate.rounds:
            block_vna = None if vna_units is None else vna_units[rows]
            _keep_price(positions, flows, root, duration, target[rows], pu[rows], block_vna)
        rate[rows] = root
    refuse(
        ~((rate > -positions.bond.compounding) & (rate < np.inf)),
        lambda i: _(
            "pu: no rate gives {pu:.15g} on these dates: check the price, its unit and the days to maturity", pu=pu[i]
        ),
    )
    return rate


def _keep_price(
    positions: Positions, flows: Flows, root: Floats, duration: Floats, target: Floats, pu: Floats, vna: Floats | None
) -> None:
    """Move each root whose truncation does not price back to `pu` to a neighbour that does, if there is one."""

    def misses(some: Flows, rate: Floats, rows: slice | np.ndarray) -> np.ndarray:
        units = _quote_units(positions, some, rate[:, None])
        repriced = positions.quoting.price_of(units, None if vna is None else vna[rows])
        return np.logical_not(is_same_price(repriced, pu[rows]))

    missed = misses(flows, positions.quoting.usable_rate(root), slice(None))
    if not np.count_nonzero(missed):
        return
    rows = np.flatnonzero(missed)
    quote = positions.quoting.units_giving(target[rows]) / positions.quoting.quote.scale
    aim = root[rows] - (quote / target[rows] - 1) * (1 + root[rows] / positions.bond.compounding) / duration[rows]
    scale = positions.rules.rate.scale
    candidates = (np.floor(aim * scale)[:, None] + NEIGHBOURS) / scale
    repeated = np.repeat(rows, 3)
    hits = ~misses(flows.only(repeated), candidates.ravel(), repeated).reshape(-1, 3)
    found = hits.any(axis=1)
    root[rows[found]] = candidates[found, hits.argmax(axis=1)[found]]


def _quote_units(positions: Positions, flows: Flows, rates: Floats) -> Floats:
    """The official sum of the discounted flows, in units of its last decimal place."""
    force = force_of(rates, positions.bond.compounding)
    quoting = positions.quoting
    if not quoting.quote.rounds:
        return np.add.reduce(discounted(flows, force), 1)
    # Bounds the relative error of exp, of the rate's binary form and of the exponent's truncation at 14 places.
    sensitivity = np.abs(force) + np.exp(-force)
    if rates.shape[1] > 1:
        sensitivity = 5 * sensitivity.max(axis=1, keepdims=True)
    error = sensitivity * (flows.years[:, -1:] * 1e-15 + 2e-14)
    discount = flows.years * -force
    scaled = np.vecdot(np.exp(discount, out=discount), flows.amounts) * quoting.quote.scale
    slack = scaled * (error[:, 0] + _SUM_ERROR) + quoting.rounding_slack(flows.years.shape[1])
    units = quoting.quote.whole(scaled - slack)
    if len(close := np.flatnonzero(units != quoting.quote.whole(scaled + slack))):
        present = discount[close] * flows.amounts[close]
        units[close] = _round_each_flow(positions, flows.only(close), rates[close], present, error[close])
    return units


def _round_each_flow(positions: Positions, flows: Flows, rates: Floats, present: Floats, error: Floats) -> Floats:
    """For sums so close to a whole unit that the rounding of each flow decides."""
    each, total = positions.quoting.flow, positions.quoting.quote
    scale = each.scale if each.rounds else total.scale
    low, high = present * (scale - error * scale), present * (scale + error * scale)
    if each.rounds:
        low, high = np.rint(low), np.rint(high)
    ratio = scale / total.scale
    return total.settle(
        np.add.reduce(low, 1) / ratio,
        np.add.reduce(high, 1) / ratio,
        lambda row: sum_exactly(exact_present_values(positions, flows, row, rates[row])),
    )


@exactly
def sum_exactly(values: list[Decimal]) -> Decimal:
    return sum(values, Decimal(0))


@exactly
def exact_present_values(positions: Positions, flows: Flows, row: int, rates: Floats) -> list[Decimal]:
    """One position's discounted payments, by the rule set in decimal arithmetic. Domestic bonds only."""
    bond = positions.bond
    year = DAYS_A_YEAR[bond.basis]
    days = np.rint(flows.years[row] * year).astype(np.int64).tolist()
    values = []
    for amount, term, rate in zip(
        positions.exact_amounts(flows, row), days, np.broadcast_to(rates, len(days)).tolist(), strict=True
    ):
        growth = (1 + clean(rate) / bond.compounding) ** bond.compounding
        values.append(positions.quoting.flow(amount / growth ** positions.rules.exponent(Decimal(term) / year)))
    return values


def trade_value(pu: Floats, quantity: Floats) -> Floats:
    """Truncated at cents."""
    size = np.abs(quantity)
    cents = pu * size * T2.scale
    exact = exactly(lambda row: clean(pu[row]) * clean(size[row]))
    return np.sign(quantity) * T2.settle(cents * (1 - 2e-14), cents * (1 + 2e-14), exact) / T2.scale + 0.0


def implied_vna(positions: Positions, rate: Floats, pu: Floats) -> Decimal | None:
    """The one VNA of six decimals that gives every price; None where none does, or several do."""
    quoting = positions.quoting
    quotes = np.rint(quotation(positions, rate) * quoting.quote.scale)
    if not np.all((quotes > 0) & (quotes < 1e9) & (pu > 0) & (pu < 1e7)):
        return None
    # A PU is truncated, so each allows the VNAs from its own up to those of the next millionth.
    pairs = [(round(price * 1e6), int(quote)) for price, quote in zip(pu.tolist(), quotes.tolist(), strict=True)]
    low = max(-(-price * 10**6 // quote) for price, quote in pairs)
    high = min(-(-(price + 1) * 10**6 // quote) for price, quote in pairs)
    return Decimal(f"{low}e-6") if high == low + 1 else None
