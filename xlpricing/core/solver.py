"""Rates from prices, with no guess. The unknown is the force of interest, log(1 + effective annual rate)."""

from collections.abc import Callable

import numpy as np

from xlpricing.core.arrays import Floats

_MAX_STEPS = 80
_TOLERANCE = 1e-9  # Newton's method doubles the digits, so the step after this one would be below float noise


def force_of(rate: Floats, compounding: int) -> Floats:
    return np.log1p(rate) if compounding == 1 else compounding * np.log1p(rate / compounding)


def rate_of(force: Floats, compounding: int) -> Floats:
    return np.expm1(force) if compounding == 1 else compounding * np.expm1(force / compounding)


def solve_force(years: Floats, amounts: Floats, price: Floats) -> tuple[Floats, Floats]:
    """The force at which each row of non-negative amounts is worth its price, and the duration there.

    The logarithm of the present value is convex and falling in the force, so Newton's method on it converges from
    anywhere and can never step to -100%. A row with no root gives NaN. Each row stops by itself, so its result does
    not depend on its neighbours.
    """
    force = np.zeros(len(price))
    moving = np.ones(len(price), np.bool_)
    # Discounting to the last payment when the force is negative keeps every exponential at or below 1.
    to_last = years[:, -1:] - years
    present = amounts
    shift = 0.0
    for _ in range(_MAX_STEPS):
        value = np.add.reduce(present, 1)
        duration = np.add.reduce(present * years, 1) / value
        step = (np.log(value / price) + shift) / duration
        np.add(force, step, out=force, where=moving)
        moving &= np.abs(step) > _TOLERANCE
        if not np.count_nonzero(moving):
            break
        exponent = years * -force[:, None]
        overflowing = exponent[:, -1] > 300
        shift = 0.0
        if np.count_nonzero(overflowing):
            shift = np.where(overflowing, exponent[:, -1], 0.0)
            exponent[overflowing] = to_last[overflowing] * force[overflowing, None]
        present = np.exp(exponent, out=exponent)
        present *= amounts
    else:
        force[moving] = np.nan
    return force, duration


def solve_falling(excess: Callable[[float], float], floor: float, start: float = 0.0) -> float:
    """The root of a function that falls on (`floor`, infinity); NaN where it has none."""
    from scipy.optimize import brentq

    low = high = start
    for attempt in range(60):
        if excess(low) < 0:
            low, high = floor + (low - floor) / 2, low
        elif excess(high) > 0:
            low, high = high, high + 0.05 * 2.0**attempt
        elif np.isfinite(excess(low) - excess(high)):
            return low if low == high else float(brentq(excess, low, high, xtol=1e-16, rtol=1e-15, maxiter=500))
    return np.nan
