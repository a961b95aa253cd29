"""Array types, and the bridge from arrays to calculations that run one value at a time."""

from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from xlpricing.core.doubts import listening, pass_on
from xlpricing.core.errors import DomainError, RowErrors, XlPricingError
from xlpricing.language import N_, _

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
IntOrInts = int | np.integer | Ints  # such as a day or a month, or one a row
Amounts = TypeVar("Amounts", float, Floats)  # one value, or one a row

_ONLY_ROW = np.zeros(1, np.intp)
TOO_LARGE = N_("the result is too large to compute: check the size and the units of the inputs")


def native(counts: NDArray[np.integer]) -> NDArray[np.intp]:
    """For `take`, `repeat` and `bincount`, which refuse 64-bit integers on a 32-bit Python."""
    return counts.astype(np.intp, copy=False)


def is_set(objects: np.ndarray) -> Bools:
    """Where an array of objects is not None."""
    return np.not_equal(objects, np.array(None))


def sum_by(groups: NDArray[np.integer], values: Floats) -> Floats:
    return np.bincount(native(groups), values).astype(np.float64, copy=False)


def per_distinct(
    compute: Callable[..., float | Decimal | str], *columns: np.ndarray, dtype: type = np.float64
) -> Floats:
    """Call `compute` once for each distinct row of `columns`. NaN reaches it as None."""
    if len(columns[0]) == 1:
        positions, rows = _ONLY_ROW, [tuple(column.item() for column in columns)]
    else:
        positions = np.zeros(len(columns[0]), np.intp)
        for column in columns:
            distinct, codes = np.unique(column, return_inverse=True)
            key = positions.astype(np.int64) * len(distinct) + codes
            __, firsts, positions = np.unique(key, return_index=True, return_inverse=True)
        rows = list(zip(*(column[firsts].tolist() for column in columns), strict=True))
    results: Floats = np.empty(len(rows), dtype)
    failures: dict[int, XlPricingError] = {}
    for place, row in enumerate(rows):
        try:
            results[place] = compute(*[None if value != value else value for value in row])
        except XlPricingError as error:
            failures[place] = error
        except ArithmeticError:
            failures[place] = DomainError(_(TOO_LARGE))
    if failures:
        raise RowErrors(np.flatnonzero(np.isin(positions, list(failures))), lambda row: failures[int(positions[row])])
    return results[positions]


# Rows computed together: memory stays flat and time linear however long the range.
_CHUNK = 131_072


def compute_rows(
    compute: Callable[[Ints], np.ndarray | float | None],
    rows: Ints,
    results: np.ndarray,
    fail: Callable[[Ints, list[XlPricingError]], None],
) -> None:
    """Fill `results` at `rows`. Those that `compute` refuses go to `fail`, and it runs again without them."""
    for first in range(0, len(rows), _CHUNK):
        left = rows[first : first + _CHUNK]
        while len(left):
            try:
                with listening() as doubts:
                    results[left] = compute(left)
                pass_on(each if each.rows is None else each._replace(rows=native(left[each.rows])) for each in doubts)
                break
            except RowErrors as bad:
                fail(left[bad.rows], [bad.explain(row) for row in bad.rows.tolist()])
                left = np.delete(left, bad.rows)
            except (XlPricingError, ArithmeticError) as error:
                fail(left, [error if isinstance(error, XlPricingError) else DomainError(_(TOO_LARGE))] * len(left))
                break
