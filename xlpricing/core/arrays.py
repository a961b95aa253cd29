"""Array types, and the bridge from arrays to calculations that run one value at a time."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlpricing.core.errors import DomainError, RowErrors, XlPricingError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

TOO_LARGE = "the result is too large to compute: check the size and the units of the inputs"


def sum_by(groups: NDArray[np.intp], values: Floats) -> Floats:
    return np.bincount(groups, values).astype(np.float64, copy=False)


def per_distinct(compute: Callable[..., float | Decimal], *columns: NDArray[Any]) -> Floats:
    """Call `compute` once for each distinct row of `columns`. NaN reaches it as None."""
    if len(columns[0]) == 1:
        firsts, positions = np.zeros(1, np.intp), np.zeros(1, np.intp)
    else:
        key = np.zeros(len(columns[0]), np.intp)
        for column in columns:
            distinct, codes = np.unique(column, return_inverse=True)
            _, firsts, key = np.unique(key * len(distinct) + codes, return_index=True, return_inverse=True)
        positions = key
    results = np.empty(len(firsts))
    failures: dict[int, XlPricingError] = {}
    for place, row in enumerate(zip(*(column[firsts].tolist() for column in columns), strict=True)):
        try:
            results[place] = compute(*(None if value != value else value for value in row))
        except XlPricingError as error:
            failures[place] = error
        except ArithmeticError:
            failures[place] = DomainError(TOO_LARGE)
    if failures:
        raise RowErrors(np.flatnonzero(np.isin(positions, list(failures))), lambda row: failures[int(positions[row])])
    return results[positions]
