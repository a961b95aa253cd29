"""The unit of a desk's rates, from their header and their cells."""

import itertools
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple, cast

import numpy as np

from xlpricing.core.errors import InputError
from xlpricing.core.numbers.arrays import Bools, Floats
from xlpricing.core.text.parsing import code_key, plain, quote
from xlpricing.core.text.units import Unit, header_unit, unit_in
from xlpricing.language import _
from xlpricing.market.readers.fields import as_number
from xlpricing.market.readers.grids import Percent

_INDEX = r"(IPC-?A|IGP-?M|SELIC|C?DI|PRE(?:-?FIXADO)?|USD|DOLAR|PTAX)"
_WITH_INDEX = re.compile(rf"{_INDEX} ?\+? ?(.+)|(.+?) ?\+ ?{_INDEX}")
_SHARE = re.compile(r"(.*\d) *(?:D[OA] )?(C?DI|SELIC)")
_WHOLE_INDEX = re.compile(r"^100([.,]0*)? *(D[OA] )?(?=C?DI ?\+)")  # as in 100% CDI + 1,2%
_SAME_INDEX = {"DI": "CDI", "PREFIXADO": "PRE", "DOLAR": "USD", "PTAX": "USD"}
_MANY = 1000
_NUMERIC = frozenset("0123456789.,-%")
# Above these, a bare number may as well be a low percentage as a high fraction.
_LARGEST_RATE, _LARGEST_TINY_RATE = 0.3, 0.02


class TypedRate(NamedTuple):
    number: Decimal
    unit: Unit
    over: str = ""  # the index written beside it; %DI or %SELIC for a share of one


_BARE, _FRACTION = Unit(), Unit(0)


def index_named(text: str) -> str:
    """An indexer as the book names it; one that it does not know, as it is written."""
    match = re.search(rf"\b{_INDEX}\b", plain(text))
    name = _SAME_INDEX.get(key := code_key(match[0]), key) if match else plain(text)
    return "%DI" if name == "CDI" and re.match("%|PERC", plain(text)) else name


def as_rate(cell: object, mark: str | None) -> TypedRate:
    if not isinstance(cell, str):
        return TypedRate(as_number(cell, mark), _FRACTION if isinstance(cell, Percent) else _BARE)
    if not _NUMERIC.issuperset(cell):
        text, unit, index = _parts_of(cell)
    elif cell[-1] == "%":
        return TypedRate(as_number(cell, mark), _FRACTION)
    else:
        text, unit, index = cell, _BARE, ""
    # No rate is in the thousands of percent, so the mark in 13,250 is decimal.
    if unit.power != -4 and len(text.rstrip()) > 4 and text.rstrip()[-4] in ".,":
        mark = text.rstrip()[-4]
    try:
        return TypedRate(as_number(text, mark), unit, index)
    except InputError:
        raise InputError(
            _("{cell} is not a number: write it as 12,5%, 9 bps or IPCA + 7,5%", cell=quote(cell))
        ) from None


def _parts_of(cell: str) -> tuple[str, Unit, str]:
    """The number, the unit and the index of a rate such as IPCA + 7,5% a.a. Beside an index, it is in percent."""
    unit, text = unit_in(re.sub(r"(?<=\d)(?=A)", " ", plain(cell)))
    text = _WHOLE_INDEX.sub("", "100 CDI" if text.strip() in ("CDI", "DI") else text.strip())
    if match := _SHARE.fullmatch(text):
        number, index = match[1], "%SELIC" if match[2] == "SELIC" else "%DI"
    elif match := _WITH_INDEX.fullmatch(text):
        number, index = match[2] or match[3], index_named(match[1] or match[4])
    else:
        return text, unit, ""
    return number, unit._replace(power=-2) if unit.power is None else unit, index


class Rates(NamedTuple):
    """A column of `TypedRate`. A power that is not stated is NaN."""

    number: Floats
    power: Floats
    periods: Floats

    @classmethod
    def of(cls, cells: "Rates | Floats | list[TypedRate | None]") -> "Rates":
        if isinstance(cells, Rates):
            return cells
        if isinstance(cells, np.ndarray):
            return cls(cells, np.full(len(cells), np.nan), np.zeros(len(cells)))
        units = [rate.unit if rate else _BARE for rate in cells]
        distinct = {unit: at for at, unit in enumerate(dict.fromkeys(units))}
        power, periods = np.array(list(distinct), np.float64).T
        places = list(map(distinct.__getitem__, units))
        return cls(np.array([rate and rate.number for rate in cells], np.float64), power[places], periods[places])


def plain_rates(cells: Sequence[object]) -> tuple[Rates, str] | None:
    """A long column of texts such as 12,3456%, all alike, read at once; with its decimal mark."""
    if len(cells) <= _MANY or set(map(type, cells)) != {str}:
        return None
    text = "\n".join(cast(list[str], cells)) + "\n"
    for mark, unit in itertools.product(",.", ("%", "")):
        if re.fullmatch(rf"(?:-?\d{{1,2}}[{mark}]\d{{1,10}}{unit}\n)++", text):
            numbers = np.array(text.replace(mark, ".").replace("%", "e-2").split(), np.float64)
            return Rates(numbers, np.full(len(cells), 0.0 if unit else np.nan), np.zeros(len(cells))), mark
    return None


class Sizes(NamedTuple):
    """What each row's instrument says of the size of its rate."""

    is_tiny: Bools
    is_large: Bools
    is_wild: Bools  # it may pass 100% in either unit, and so says nothing of the column's


def annual_rates(rates: Rates, header: str, sizes: Sizes, holds_fractions: bool) -> tuple[Floats, Bools, Unit]:
    """Fractions a year; the rows whose unit is in doubt; and the unit taken for the column's bare numbers."""
    stated, is_bare = header_unit(header), np.isnan(rates.power) & (np.abs(rates.number) > 0)
    telling = is_bare & ~sizes.is_wild
    if holds_fractions and not telling.any() and (np.abs(rates.number[is_bare]) <= _LARGEST_RATE).all():
        telling = is_bare  # A repo's 13.65% is held as 0.1365 too, with no bond beside it to show that.
    power, is_unlikely = _power_of_bare(rates.number, telling, stated, sizes, holds_fractions)
    is_settled = telling.any() or holds_fractions or stated.power is not None
    is_doubtful = is_bare & (rates.periods <= 1) & np.where(sizes.is_wild, not is_settled, is_unlikely)
    unstated = np.where(rates.periods > 1, -2, power)  # 1,1 a.m. is in percent.
    powers = np.where(np.isnan(rates.power), unstated, rates.power)
    fraction = np.where(powers == 0, rates.number, np.round(rates.number * 10.0**powers, 14))
    periods = np.where(rates.periods > 0, rates.periods, stated.periods)
    if (compounds := (periods > 1) & (np.abs(fraction) < 1)).any():
        fraction[compounds] = np.round((1 + fraction[compounds]) ** periods[compounds] - 1, 14)
    return fraction, is_doubtful, Unit(power if telling.any() else None, stated.periods)


def _power_of_bare(number: Floats, bare: Bools, stated: Unit, sizes: Sizes, holds_fractions: bool) -> tuple[int, Bools]:
    """Whether bare numbers are percentages (12.5) or fractions (0.125), and which of them that leaves in doubt."""
    size, none = np.abs(number), np.zeros(len(number), np.bool_)
    are_small, only_a_fraction = bool((size[bare] <= 1).all()), sizes.is_large & (number > 0) & (number < 1)
    if stated.periods > 1:
        by_size = -2 if (size[bare] * stated.periods > 1).any() else 0
        return by_size if stated.power is None else stated.power, none
    # In a range, a cell that shows 12.5% holds 0.125, though its header says %.
    header_allows_fractions = stated.power is None or (stated.power == -2 and (bare & ~sizes.is_tiny).any())
    if holds_fractions and are_small and header_allows_fractions:
        return 0, none
    if stated.power is not None:
        return stated.power, only_a_fraction & (stated.power == -2)
    if not are_small:
        return -2, (size <= 1) & (bare & only_a_fraction).any()
    # A tiny rate is small in either unit, unless it has more than the four decimals of a percentage.
    telling = bare & ~(sizes.is_tiny & (number == np.round(number, 4)))
    is_plausible = size <= np.where(sizes.is_tiny, _LARGEST_TINY_RATE, _LARGEST_RATE)
    return 0, ~(is_plausible & telling.any() & is_plausible[telling].all())
