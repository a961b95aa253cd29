"""Duration, convexity and DV01, from unrounded present values."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlpricing.core.bonds.flows import Flows, Positions
from xlpricing.core.bonds.pricing import discounted
from xlpricing.core.numbers.arrays import Floats
from xlpricing.core.numbers.solver import force_of

BASIS_POINT = 1e-4


class Risk(NamedTuple):
    value: Floats  # in the unit of the bond's face
    duration: Floats
    modified_duration: Floats
    convexity: Floats


def measure(positions: Positions, rate: Floats) -> Risk:
    compounding = positions.bond.compounding
    rate = positions.quoting.usable_rate(rate)
    force = force_of(rate, compounding)[:, None]
    value, first_moment, second_moment = np.empty((3, len(positions)))
    for flows in positions.blocks():
        weighted = discounted(flows, force[flows.rows])
        for moment in (value, first_moment, second_moment):
            moment[flows.rows] = weighted.sum(axis=1)
            weighted *= flows.years
    growth = 1 + rate / compounding
    duration = first_moment / value
    return Risk(value, duration, duration / growth, (second_moment / value + duration / compounding) / growth**2)


def share_lost(years: Floats, rate: Floats | float, compounding: int = 1) -> Floats:
    """Of a payment's present value, when its rate rises by a basis point. Subtracting two would lose four digits."""
    return -np.expm1(years * (-compounding * np.log1p(BASIS_POINT / (compounding + rate))))


def losses(positions: Positions, rate: Floats) -> Iterator[tuple[Flows, Floats]]:
    """Each payment's DV01."""
    compounding, usable = positions.bond.compounding, positions.quoting.usable_rate(rate)[:, None]
    for flows in positions.blocks():
        own = usable[flows.rows]
        yield flows, discounted(flows, force_of(own, compounding)) * share_lost(flows.years, own, compounding)


def dv01(positions: Positions, rate: Floats, vna: Floats | None) -> Floats:
    """What one bond loses when its rate rises by a basis point."""
    loss = np.empty(len(positions))
    for flows, each in losses(positions, rate):
        loss[flows.rows] = each.sum(axis=1)
    return loss if vna is None else loss * vna / 100
