"""One cell of a file as a date, a number or a rate. Each reader is given the decimal mark of the cell's column."""

import datetime as dt
import functools
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeGuard

from xlpricing.core.errors import InputError
from xlpricing.core.numbers.rounding import clean
from xlpricing.core.text.parsing import parse_date, parse_month, parse_number, quote, text_of
from xlpricing.core.time.dates import to_date
from xlpricing.language import _
from xlpricing.market.readers.grids import Percent

Field = Callable[[Any, str | None], Any]  # a cell and its column's decimal mark


def as_text(cell: object, mark: str | None) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else text_of(cell)


def _is_plain_number(cell: object, above: int, below: int) -> TypeGuard[float]:
    return (type(cell) is int or type(cell) is float) and above < cell < below


def is_likely_serial(cell: object) -> TypeGuard[float]:
    return _is_plain_number(cell, 20_000, 80_000)


def as_date(cell: object, mark: str | None) -> dt.date:
    """Stricter than a formula's `day_in`: in a file, a number is a date only if it is the serial of a likely one."""
    if isinstance(cell, dt.date):
        return cell.date() if isinstance(cell, dt.datetime) else cell
    if is_likely_serial(cell):
        return to_date(cell)
    return parse_date(as_text(cell, mark))


def as_month(cell: object, mark: str | None) -> dt.date:
    if isinstance(cell, float) and 1900 < cell < 2200:  # Ipeadata's 2026.10, which a workbook holds as 2026.1
        return parse_month(f"{cell:.2f}")
    if isinstance(cell, str) or _is_plain_number(cell, 190_000, 220_000):
        return parse_month(as_text(cell, mark))
    return as_date(cell, mark).replace(day=1)


def as_number(cell: object, mark: str | None) -> Decimal:
    if isinstance(cell, str):
        value = parse_number(cell, mark)
    elif isinstance(cell, int | float | Decimal) and not isinstance(cell, bool):
        value = clean(cell) if isinstance(cell, float) else Decimal(cell)
    else:
        raise InputError(_("{cell} is not a number", cell=quote(cell)))
    if not value.is_finite() or value.copy_abs() > 10**18:
        raise InputError(_("{cell} is too large", cell=quote(cell)))
    return value


def is_marked_percent(cell: object) -> bool:
    return isinstance(cell, Percent) or (isinstance(cell, str) and "%" in cell)


def as_percent(cell: object, mark: str | None) -> Decimal:
    """A publisher's rate, in percent with or without the sign, as a fraction."""
    return as_number(cell, mark) if is_marked_percent(cell) else as_number(cell, mark).scaleb(-2)


def as_count(cell: object, mark: str | None) -> Decimal:
    """A quantity. `1.000` is a thousand where the file's decimal mark is the comma, and otherwise ambiguous."""
    return as_number(cell, None if isinstance(cell, str) and mark and mark in cell else mark)


def as_days(cell: object, mark: str | None) -> Decimal:
    """A whole number, so `1.008` can only be 1008."""
    value = as_number(cell, "," if isinstance(cell, str) and "." in cell else ".")
    if value != value.to_integral():
        raise InputError(_("{cell} is not a whole number of days", cell=quote(cell)))
    return value


def each_distinct(read: Callable[[Any], Any], cells: list[Any]) -> list[Any]:
    """Columns repeat their dates and codes, so each distinct cell is read once."""
    if set(map(type, cells)) - {type(None)} in ({str}, {float}, set()):
        return list(map({cell: read(cell) for cell in dict.fromkeys(cells)}.__getitem__, cells))
    return list(map(functools.lru_cache(None, typed=True)(read), cells))
