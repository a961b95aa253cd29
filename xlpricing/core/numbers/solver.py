"""Rates from prices, with no guess. The unknown is the force of interest, log(1 + effective annual rate)."""

from collections.abc import Callable

import numpy as np

from xlpricing.core.numbers.arrays import Floats, Ints

_MAX_STEPS = 80
_LARGEST_EXPONENT = 300  # beyond it a row is discounted to its last payment instead, so that nothing overflows
_TOLERANCE = 1e-9  # Newton's method doubles the digits, so the step after this one would be below float noise


def force_of(rate: Floats, compounding: Ints | int) -> Floats:
    return np.log1p(rate / compounding) * compounding


def rate_of(force: Floats, compounding: Ints | int) -> Floats:
    return np.expm1(force / compounding) * compounding


def solve_force(years: Floats, amounts: Floats, price: Floats) -> tuple[Floats, Floats]:
    """The force at which each row of non-negative amounts is worth its price, and the duration there.

    The logarithm of the present value is convex and falling in the force, so Newton's method on it converges from
    anywhere and can never step to -100%. A row with no root gives NaN. Each row stops by itself, so its result does
    not depend on its neighbours.
    """
    force = np.zeros(len(price))
    moving = np.ones(len(price), np.bool_)
    timed = amounts * years
    discount = np.ones(years.shape)
    shift: Floats | float = 0.0
    for _ in range(_MAX_STEPS):
        value = np.vecdot(discount, amounts)
        duration = np.vecdot(discount, timed) / value
        step = (np.log(value / price) + shift) / duration
        np.add(force, step, out=force, where=moving)
        moving &= np.abs(step) > _TOLERANCE
        if not np.count_nonzero(moving):
            break
        exponent, shift = np.einsum("ij,i->ij", years, -force, out=discount), 0.0
        if np.count_nonzero(overflowing := exponent[:, -1] > _LARGEST_EXPONENT):
            shift = exponent[:, -1] * overflowing
            exponent -= exponent[:, -1:] * overflowing[:, None]
        np.exp(exponent, out=discount)
    else:
        force[moving] = np.nan
    return force, duration


def solve_one_force(years: Floats, amounts: Floats, price: float) -> tuple[float, float]:
    """`solve_force` for one ordinary row: the same operations, so the same bits. NaN for any other row."""
    force, timed = 0.0, amounts * years
    for _ in range(_MAX_STEPS):
        discount = np.exp(years * -force)
        value, moment = float(discount.dot(amounts)), float(discount.dot(timed))
        if not (moment > 0 and force > -1):
            break
        step = float(np.log(value / price)) / (moment / value)
        force += step
        if not abs(step) > _TOLERANCE:
            return force, moment / value
    return np.nan, np.nan


def solve_shift(years: Floats, amounts: Floats, zero: Floats, price: Floats, compounding: int) -> Floats:
    """What each row adds to its zero rates to be worth its price; NaN where nothing does.

    The logarithm of the present value is convex in the shift too, but a step may cross -100%, and is then cut short.
    """
    floor = -1 - zero.min(axis=1)
    shift, moving = np.zeros(len(price)), np.ones(len(price), np.bool_)
    base, periods, timed = 1 + zero / compounding, years * -compounding, amounts * years
    for _ in range(_MAX_STEPS):
        growth = base + shift[:, None] / compounding
        discount = growth**periods
        value = np.vecdot(discount, amounts)
        step = np.log(value / price) * value / np.vecdot(discount / growth, timed)
        np.copyto(shift, np.maximum(shift + step, (shift + floor) / 2), where=moving)
        moving &= np.abs(step) > _TOLERANCE * np.maximum(shift, 1)
        if not np.count_nonzero(moving):
            break
    return np.where(moving | np.isinf(shift), np.nan, shift)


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
