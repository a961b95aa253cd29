"""The one input conversion: each kind of argument knows how to read a cell, and what it must refuse."""

import datetime as dt
import numbers
import sys
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from xlpricing.cells.values import COM_ERROR_BASE, COM_MISSING, pass_on_error
from xlpricing.core.errors import DomainError, InputError, refuse
from xlpricing.core.numbers.arrays import Bools, Floats
from xlpricing.core.text.parsing import code_key, parse_date, parse_number, plain, quote, text_of
from xlpricing.core.text.units import unit_in
from xlpricing.core.time.dates import FIRST_DAY, LAST_DAY, NUMPY_EPOCH, OFFSET_1904, serial, show_day
from xlpricing.language import N_, _, argument, local_number, translated

_TOO_LARGE = N_("{value} is too large to compute with: check the cell")
_LARGEST = 1e300
_LAST_SERIAL = 2_958_465  # 9999-12-31


class Scalar:
    """An argument that is one value a row, so a range of them broadcasts."""

    dtype: type[np.number] = np.float64

    def read(self, cell: object, date1904: bool = False) -> float:
        """One cell that is not blank."""
        raise NotImplementedError

    def read_plain(self, values: Floats, date1904: bool) -> tuple[Floats, Bools]:
        """Many numeric cells at once, and which of them were plainly valid; `read` judges the others."""
        return values, np.zeros(len(values), np.bool_)


def number_in(cell: object) -> float:
    if type(cell) is not float:
        pass_on_error(cell)
        if isinstance(cell, str):
            cell = parse_number(cell)
        elif isinstance(cell, bool) or not isinstance(cell, numbers.Real | Decimal):
            raise InputError(_("{cell} is not a number: point at the right cell", cell=quote(cell)))
        # A float32 stands for the short decimal that it prints as.
        cell = float(str(cell)) if isinstance(cell, np.float32) else float(max(min(cell, 1e301), -1e301))
    if not -_LARGEST < cell < _LARGEST:
        raise DomainError(_("the number is too large to compute with: check the cell"))
    return cell


class Number(Scalar):
    def __init__(
        self,
        above: float = -_LARGEST,
        up_to: float = _LARGEST / 10,
        too_low: str = "",
        too_high: str = _TOO_LARGE,
        whole: bool = False,
        periods: tuple[int, ...] = (1,),
    ) -> None:
        """The messages may name the `{value}`, the limits `{least}` and `{most}`, and a `{hint}` about percentages.

        `periods` are those that a text such as 1% a.m. may state, by how many a year has.
        """
        self._periods = periods
        self._above, self._up_to, self._too_low, self._too_high, self._whole = above, up_to, too_low, too_high, whole
        if whole:
            self.dtype = np.int64

    def read(self, cell: object, date1904: bool = False) -> float:
        value = number_in(cell)
        if isinstance(cell, str) and unit_in(plain(cell).replace("%", " "))[0].periods not in (0, *self._periods):
            wanted = _("give the rate of one month") if 12 in self._periods else _("give the annual rate")
            raise InputError(_("{cell} is for another period: {cure}", cell=quote(cell), cure=wanted))
        if self._whole:
            value = float(f"{value:.15g}")
        if self._above < value <= self._up_to and (not self._whole or value.is_integer()):
            return value
        raise DomainError(self._objection(value))

    def read_plain(self, values: Floats, date1904: bool) -> tuple[Floats, Bools]:
        valid = (values > self._above) & (values <= self._up_to)
        if self._above < COM_MISSING:
            valid &= (values < COM_MISSING) | (values > COM_ERROR_BASE + 2100)
        return values, valid & (values == np.floor(values)) if self._whole else valid

    def enforce(self, name: str, values: Floats) -> None:
        """For an argument whose limits depend on another one."""
        refuse(~self.read_plain(values, False)[1], lambda i: f"{argument(name)}: {self._objection(values[i])}")

    def _objection(self, value: float) -> str:
        shown = local_number(value, ".15g")
        if self._above < value <= self._up_to:
            return _("{value} is not a whole number: round it", value=shown)
        hint = _("rates are fractions, so if {value} means {value}%, type the % sign or divide by 100", value=shown)
        message = self._too_low if value <= self._above else self._too_high
        return _(message, value=shown, hint=hint, least=self._above + 1, most=self._up_to)


def whole_number(least: int, most: int) -> Number:
    objection = N_("{value} is out of range: use a whole number from {least:,} to {most:,}")
    return Number(least - 1, most, objection, objection, whole=True)


def day_in(cell: object, date1904: bool, parse: Callable[[str], dt.date] = parse_date) -> int:
    """A cell's date as a serial, inside the calendar or not."""
    if isinstance(cell, dt.date):
        return serial(cell)
    if isinstance(cell, np.datetime64):
        return int(cell.astype("M8[D]").astype(np.int64)) + NUMPY_EPOCH
    pass_on_error(cell)
    if isinstance(cell, str):
        return serial(parse(cell))
    if isinstance(cell, bool) or not isinstance(cell, numbers.Real | Decimal):
        raise InputError(_("{cell} is not a date: point at the right cell", cell=quote(cell)))
    value = number_in(cell)
    if 10_000_000 <= value < 100_000_000:
        return serial(parse_date(str(int(value))))
    if not 0 < value <= _LAST_SERIAL - OFFSET_1904:
        raise DomainError(_("{value} is outside the calendar, 1995 to 2099: point at a date cell", value=quote(value)))
    return int(value) + (OFFSET_1904 if date1904 else 0)


class Date(Scalar):
    dtype = np.int64

    def __init__(self, parse: Callable[[str], dt.date] = parse_date) -> None:
        self._parse = parse

    def read(self, cell: object, date1904: bool = False) -> float:
        if type(cell) is float and FIRST_DAY <= cell <= LAST_DAY and not date1904:
            return int(cell)
        day = day_in(cell, date1904, self._parse)
        if not FIRST_DAY <= day <= LAST_DAY:
            shown = f"{quote(cell)} ({show_day(day)})" if isinstance(cell, float | int) else quote(cell)
            raise DomainError(
                _("{date} is outside the calendar, 1995 to 2099: check the year, and the cell", date=shown)
            )
        return day

    def read_plain(self, values: Floats, date1904: bool) -> tuple[Floats, Bools]:
        days = np.floor(values) + (OFFSET_1904 if date1904 else 0)
        return days, (days >= FIRST_DAY) & (days <= LAST_DAY)


class Choice(Scalar):
    """One of a few codes. The function is called once for each code in the range, with the thing that it names."""

    def __init__(self, options: Mapping[Any, Iterable[str]], key: Callable[[str], str] = code_key) -> None:
        """Each option with its spellings, the usual one first. Its translation must be another."""
        self.options, self._key = list(options), key
        spellings = [list(names) for names in options.values()]
        self.names = [names[0] for names in spellings]
        self._places = {code_key(name): place for place, names in enumerate(spellings) for name in names}

    def read(self, cell: object, date1904: bool = False) -> float:
        pass_on_error(cell)
        place = self._places.get(self._key(text_of(cell)))
        if place is None:
            names = ", ".join(map(translated, self.names))
            raise InputError(_("{cell} is not known: use one of {names}", cell=quote(cell), names=names))
        return place

    def option(self, cell: object) -> Any:
        return self.options[int(self.read(cell))]


class Named(Choice):
    """A name out of too many to list, such as a ticker. The options are those met so far."""

    def __init__(self, parse: Callable[[str], Any]) -> None:
        super().__init__({})
        self._parse = parse
        self._met: dict[Any, int] = {}

    def read(self, cell: object, date1904: bool = False) -> float:
        pass_on_error(cell)
        named = self._parse(text_of(cell))
        if named not in self._met:
            self.options.append(named)
            self._met[named] = self.options.index(named)
        return self._met[named]


class Whole:
    """An argument taken whole, such as a curve. `read` gets the range as it arrived."""

    def __init__(self, read: Callable[[Any, bool], Any]) -> None:
        self.read = read


class TableOr:
    """A table with dates in its first column, or else a number that broadcasts."""

    def __init__(self, table: Whole, number: Scalar, is_table: Callable[[Any], bool]) -> None:
        self.table, self.number, self.is_table = table, number, is_table


def is_pandas(value: object, kind: str) -> bool:
    """Without importing pandas, which Excel would wait for."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, kind))


Kind = Scalar | Whole | TableOr

_NEGATIVE = N_("{value} is negative: check its sign")
_ALL_IS_LOST = N_("{value} is at or below -100%: {hint}")
_ABOVE_A_YEAR = N_("{value} is above 100% a year: {hint}")

DATE = Date()
NUMBER = Number()
POSITIVE = Number(0, too_low=N_("{value} is not above zero: check the cell"))
NOT_NEGATIVE = Number(-5e-324, too_low=_NEGATIVE)
RATE = Number(-1, 1, _ALL_IS_LOST, _ABOVE_A_YEAR)
CHANGE = Number(-1, 1, _ALL_IS_LOST, _ABOVE_A_YEAR, periods=(1, 12))
COUPON = Number(-5e-324, 1, _NEGATIVE, _ABOVE_A_YEAR)
MONTHLY_RATE = Number(
    -0.1, 0.1, N_("{value} is -10% a month or less: {hint}"), N_("{value} is above 10% a month: {hint}"), periods=(12,)
)
SHARE_OF_DI = Number(
    0, 10, N_("{value} is not above zero: 110% of DI is 1.10"), N_("{value} is above 1000% of DI: {hint}")
)
FRACTION = Number(-5e-324, 1, _NEGATIVE, N_("{value} is above 100%: {hint}"))
