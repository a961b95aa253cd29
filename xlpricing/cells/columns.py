"""A range read as one argument: a value a cell, with the blanks and the unreadable cells marked."""

from typing import Any, NamedTuple

import numpy as np

from xlpricing.cells.kinds import Date, Scalar
from xlpricing.cells.values import Grid, is_blank
from xlpricing.core.errors import XlPricingError
from xlpricing.core.numbers.arrays import Bools, Floats, is_set
from xlpricing.core.time.dates import NUMPY_EPOCH

_PLAIN_TYPES = {float, int, type(None), np.float64}


class Column(NamedTuple):
    values: Floats  # NaN where blank or unreadable
    blank: Bools
    errors: np.ndarray | None  # the error of each unreadable cell, None for the others


def read_column(kind: Scalar, name: str, grid: Grid, date1904: bool) -> Column:
    cells = grid.cells
    numbers = _as_numbers(kind, cells)
    if numbers is None:
        values, blank = np.full(len(cells), np.nan), np.zeros(len(cells), np.bool_)
        pending = np.arange(len(cells))
    else:
        is_datetime = isinstance(cells, np.ndarray) and cells.dtype.kind == "M"
        values, valid = kind.read_plain(numbers, date1904 and not is_datetime)
        if valid.all():
            return Column(values.reshape(grid.shape), np.zeros(grid.shape, np.bool_), None)
        values, blank = np.where(valid, values, np.nan), np.isnan(numbers)
        pending = np.flatnonzero(~valid & ~blank)
    outcomes = _read_each(kind, name, cells, pending.tolist(), date1904)
    is_number = np.array([not (outcome is None or isinstance(outcome, XlPricingError)) for outcome in outcomes], bool)
    read = np.array(outcomes, object)
    values[pending[is_number]] = read[is_number]
    is_empty = ~is_set(read)
    blank[pending[is_empty]] = True
    errors = None
    if (failed := ~is_number & ~is_empty).any():
        errors = np.full(grid.shape, None)
        errors.flat[pending[failed]] = read[failed]
    return Column(values.reshape(grid.shape), blank.reshape(grid.shape), errors)


def _as_numbers(kind: Scalar, cells: list[Any] | np.ndarray) -> Floats | None:
    if isinstance(cells, np.ndarray):
        if cells.dtype.kind == "M":
            days = np.where(np.isnat(cells), np.nan, cells.astype("M8[D]").astype(np.int64) + NUMPY_EPOCH)
            return days if isinstance(kind, Date) else None
        return None if cells.dtype == np.float32 else cells.astype(np.float64, copy=False)
    try:
        return np.array(cells, np.float64) if set(map(type, cells)) <= _PLAIN_TYPES else None
    except OverflowError:
        return None


def _read_each(
    kind: Scalar, name: str, cells: list[Any] | np.ndarray, places: list[int], date1904: bool
) -> list[float | XlPricingError | None]:
    """Each distinct cell once. Unlike a file's, a caller's cells may be unhashable."""

    def read(cell: object) -> float | XlPricingError | None:
        try:
            return None if is_blank(cell) else kind.read(cell, date1904)
        except XlPricingError as error:
            return error.within(name)

    known: dict[tuple[type, Any], float | XlPricingError | None] = {}
    outcomes = []
    for place in places:
        cell = cells[place]
        key = (type(cell), cell)
        try:
            outcome = known[key]
        except KeyError:
            outcome = known[key] = read(cell)
        except TypeError:
            outcome = read(cell)
        outcomes.append(outcome)
    return outcomes
