"""What a cell or a range can hold, however it arrives: from Excel, from a list, from NumPy or from pandas."""

import itertools
import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from xlpricing.core.errors import CellError, DomainError, InputError, XlPricingError
from xlpricing.language import _
from xlpricing.language.formulas import LOCAL_ERRORS

# The numbers that VBA's CVErr takes.
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
    "#BUSY!": 2051,
}
# COM hands Python an error cell as this number plus CVErr's, and an omitted argument as COM_MISSING.
COM_ERROR_BASE = -2146828288
COM_MISSING = -2147352572
_CODE_BY_COM = {COM_ERROR_BASE + number: code for code, number in ERROR_NUMBERS.items()}
_CODE_BY_TEXT = {code: code for code in ERROR_NUMBERS} | {local: code for code, local in LOCAL_ERRORS.items()}
_ERROR_TEXT = re.compile(f"({'|'.join(map(re.escape, _CODE_BY_TEXT))})(?: (.*))?", re.DOTALL)

MAX_CELLS = 2_097_152


class Grid(NamedTuple):
    cells: list[Any] | np.ndarray  # row by row
    shape: tuple[int, ...]


class Missing(float):
    """A table's figure that could not be computed: NaN in Python, and its error in a sheet."""

    error: XlPricingError

    def __new__(cls, error: XlPricingError) -> "Missing":
        missing = super().__new__(cls, "nan")
        missing.error = error
        return missing


def is_blank(cell: object) -> bool:
    if cell is None:
        return True
    if type(cell) is float:
        return cell != cell
    if isinstance(cell, str):
        return not cell.strip()
    if isinstance(cell, float | np.floating | np.datetime64):
        return bool(cell != cell)
    if isinstance(cell, Decimal):
        return cell.is_nan()
    return cell == COM_MISSING if type(cell) is int else type(cell).__name__ in ("NAType", "NaTType")


def error_in(cell: object) -> tuple[str, str] | None:
    """The Excel error that a cell holds, and the message that came with it."""
    if isinstance(cell, str):
        match = _ERROR_TEXT.fullmatch(cell) if cell[:1] == "#" else None
        return (_CODE_BY_TEXT[match[1]], match[2] or "") if match else None
    if type(cell) is int and 2000 <= cell - COM_ERROR_BASE < 2100:
        return _CODE_BY_COM.get(cell, "#VALUE!"), ""
    return (cell.code, str(cell)) if isinstance(cell, XlPricingError) else None


def pass_on_error(cell: object) -> None:
    if error := error_in(cell):
        code, message = error
        raise CellError(message or _("the cell holds {code}: correct it at its source", code=code), code)


def to_grid(value: object, limit: int = MAX_CELLS) -> Grid | None:
    """A range's cells and shape; None for a single value."""
    if isinstance(value, list | tuple):
        return _nested_grid(value, limit)
    if isinstance(value, str | bytes | np.generic | Mapping) or not isinstance(value, Iterable):
        return None
    if not hasattr(value, "shape"):
        return _nested_grid(list(itertools.islice(value, limit + 1)), limit)
    if len(value.shape) > 2:
        raise InputError(
            _("an array of {count} dimensions is not a range: give a column, a row or a grid", count=len(value.shape))
        )
    check_size(value.shape, limit)
    array = np.ma.filled(value.astype(object), None) if np.ma.isMaskedArray(value) else np.asarray(value)
    return Grid(array.ravel() if array.dtype.kind in "fiuM" else array.ravel().tolist(), array.shape)


def check_size(shape: tuple[int, ...], limit: int) -> None:
    if math.prod(shape) > limit:
        raise DomainError(
            _("{shape} is more than {limit:,} cells in one call: split the range", shape=show_shape(shape), limit=limit)
        )


def show_shape(shape: tuple[int, ...]) -> str:
    return " x ".join(f"{side:,}" for side in shape)


def _nested_grid(rows: Any, limit: int) -> Grid:
    if not rows or not isinstance(rows[0], list | tuple | np.ndarray):
        check_size((len(rows),), limit)
        return Grid(list(rows), (len(rows),))
    shape = (len(rows), len(rows[0]))
    check_size(shape, limit)
    row_types = set(map(type, rows))
    if not all(issubclass(kind, list | tuple | np.ndarray) for kind in row_types) or len(set(map(len, rows))) > 1:
        raise InputError(_("the rows have different lengths: give a rectangular range"))
    return Grid(list(itertools.chain.from_iterable(rows)), shape)


def explain(cell: object) -> str:
    error = error_in(cell)
    if error is None:
        return ""
    return error[1] or _(
        "The cell holds {error}, which no xlpricing function in it raised: check its inputs.", error=error[0]
    )
