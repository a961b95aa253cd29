"""The one output conversion, in its two forms: Python objects, and cells."""

import datetime as dt
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from xlpricing.cells.declare import Declaration, Returns
from xlpricing.cells.evaluate import Rows, evaluate
from xlpricing.cells.kinds import Scalar, is_pandas
from xlpricing.cells.values import MAX_CELLS, Missing
from xlpricing.core.doubts import Doubt, listening
from xlpricing.core.errors import InputError, SuspectInputWarning, XlPricingError
from xlpricing.core.numbers.arrays import is_set
from xlpricing.core.time.dates import NUMPY_EPOCH, serial, to_date
from xlpricing.language import N_, _

_PYTHON_LIMIT = 16 * MAX_CELLS
UNEXPECTED = N_("unexpected failure, please report it")


def python_function(function: Declaration) -> Callable[..., Any]:
    """`xlpricing.name`: raises on the first bad row, or with errors="coerce" leaves NaN there."""
    signature = function.signature()
    required = sum(parameter.required for parameter in function.parameters)

    def call(*arguments: Any, errors: str = "raise", **named: Any) -> Any:
        if named or not required <= len(arguments) <= len(function.parameters):
            bound = signature.bind(*arguments, **named)
            bound.apply_defaults()
            arguments = bound.args
        if errors not in ("raise", "coerce"):
            raise InputError(_("errors: {errors!r} is not known: use 'raise' or 'coerce'", errors=errors))
        with listening() as doubts:
            result = evaluate(function, arguments, False, False, _PYTHON_LIMIT)
        if doubts:
            _warn(doubts, result.shape if type(result) is Rows else ())
        if type(result) is Rows:
            return _like_inputs(function, arguments, _array(function, result, errors == "coerce"))
        if function.returns is Returns.DATE:
            return to_date(result)
        return int(result) if function.returns is Returns.COUNT else result

    call.__name__ = call.__qualname__ = function.name.lower()
    call.__module__ = "xlpricing"
    call.__doc__ = function.doc
    call.__signature__ = signature  # type: ignore[attr-defined]
    return call


def _place(first: int, count: int, shape: tuple[int, ...]) -> str:
    place = ", ".join(str(index) for index in np.unravel_index(first, shape))
    if count > 1:
        return _("at index {place} and {more:,} more", place=place, more=count - 1)
    return _("at index {place}", place=place)


def _warn(doubts: list[Doubt], shape: tuple[int, ...]) -> None:
    messages = (
        f"{_place(int(rows[0]), len(rows), shape)}: {explain(0)}" if shape and rows is not None else explain(0)
        for rows, explain in doubts
    )
    for message in dict.fromkeys(messages):
        warnings.warn(message, SuspectInputWarning, stacklevel=3)


def _array(function: Declaration, rows: Rows, coerce: bool) -> np.ndarray:
    if rows.errors is not None and not coerce:
        bad = np.flatnonzero(is_set(rows.errors))
        raise rows.errors[bad[0]].within(_place(bad[0], len(bad), rows.shape))
    values = rows.values.reshape(rows.shape)
    if function.returns is Returns.DATE:
        return (values - NUMPY_EPOCH).astype("M8[D]")
    if function.returns is Returns.TEXT:
        return values
    return values.astype(np.int64) if function.returns is Returns.COUNT and not np.isnan(values).any() else values


def _like_inputs(function: Declaration, arguments: Sequence[Any], values: np.ndarray) -> Any:
    """A pandas argument gives a pandas result with its labels. Rows pair by position."""
    for parameter, value in zip(function.parameters, arguments, strict=False):
        if isinstance(parameter.kind, Scalar) and getattr(value, "shape", None) == values.shape:
            if is_pandas(value, "Series"):
                return type(value)(values, value.index, name=function.name.lower())
            if is_pandas(value, "DataFrame"):
                return type(value)(values, value.index, value.columns)
    return values


def call_from_cells(
    function: Declaration,
    arguments: Sequence[Any],
    date_cell: Callable[[int], Any],
    error_cell: Callable[[XlPricingError], Any],
    date1904: bool = False,
) -> Any:
    """A cell's value, or rows of them; never an exception. A blank is "", which is as blank as a formula gets."""
    try:
        result = evaluate(function, arguments, date1904)
    except XlPricingError as error:
        return error_cell(error)
    except MemoryError:
        return error_cell(InputError(_("the ranges need more memory than there is: split them")))
    except Exception as error:  # A traceback in a cell is text, which IFERROR would miss.
        return error_cell(InputError(f"{_(UNEXPECTED)}: {type(error).__name__}: {error}"))
    if type(result) is Rows:
        return _row_cells(result, date_cell if function.returns is Returns.DATE else None, error_cell)
    if function.returns is not Returns.TABLE:
        return date_cell(int(result)) if function.returns is Returns.DATE else result
    rows = [result] if isinstance(result, tuple) else [row if isinstance(row, tuple) else (row,) for row in result]

    def shown(cell: object) -> Any:
        if isinstance(cell, dt.date):
            return date_cell(serial(cell))
        return error_cell(cell.error) if type(cell) is Missing else "" if cell is None else cell

    return [list(map(shown, row)) for row in rows] or ""


def _row_cells(rows: Rows, date_cell: Callable[[int], Any] | None, error_cell: Callable[[XlPricingError], Any]) -> Any:
    cells = rows.values
    if not cells.size:
        return ""
    if date_cell or rows.errors is not None or rows.blank.any():
        cells = cells.astype(object)
        if date_cell:
            good = np.flatnonzero(np.isfinite(rows.values))
            cells[good] = [date_cell(int(day)) for day in rows.values[good].tolist()]
        cells[rows.blank] = ""
        if rows.errors is not None:
            for row in np.flatnonzero(is_set(rows.errors)).tolist():
                cells[row] = error_cell(rows.errors[row])
    return cells.reshape(-1, rows.shape[-1]).tolist()
