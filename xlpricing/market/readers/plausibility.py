"""Whether a series' values can be what they are said to be."""

import datetime as dt
import functools
import itertools
from collections.abc import Iterable
from decimal import Decimal

from xlpricing.core.bonds.indexation import PRICE_INDICES
from xlpricing.core.errors import FileError
from xlpricing.core.numbers.powers import root
from xlpricing.core.numbers.rounding import R4, R8, exactly
from xlpricing.core.time.dates import serial, show_day
from xlpricing.language import N_, _, local_number
from xlpricing.market import series
from xlpricing.market.holidays import in_calendar, national_calendar
from xlpricing.market.series import SeriesInfo
from xlpricing.market.table import Row, Source

_BASE_MONTH = dt.date(2000, 6, 1)
_HIGHEST_DAILY = Decimal("0.00095")  # 27% a year, above the peak since 2000
_RANGES = {
    series.IPCA: (
        Decimal(99),
        Decimal(10**6),
        N_("an index number; a monthly change cannot give the VNA's last digit"),
    ),
    series.SELIC: (Decimal("0.00002"), Decimal("0.005"), N_("a rate in percent a day, such as 0,052531")),
    series.PTAX: (Decimal("0.5"), Decimal(100), N_("a rate in reais a dollar")),
}
_RANGES |= {series.IGPM: _RANGES[series.IPCA], series.CDI: _RANGES[series.SELIC]}


def checked_values(source: Source, info: SeriesInfo, records: list[Row]) -> dict[dt.date, Decimal]:
    low, high, expected = _RANGES[info]
    values: dict[dt.date, Decimal] = {}
    for record in records:
        day, value = record["date"], record["value"]
        if day < info.first_day:
            continue
        if not low < value < high or day.year > 2099:
            shown = local_number(value, "%") if high < 1 else value
            raise FileError(
                _(
                    "{place}: {value} on {day} is not a value of {series}, which is {expected}",
                    place=source.at_line(record["line"]),
                    value=shown,
                    day=day,
                    series=info.name,
                    expected=_(expected),
                )
            )
        if values.setdefault(day, value) != value:
            raise FileError(
                _(
                    "{place}: {day} appears with {first} and with {second}: keep one",
                    place=source.at_line(record["line"]),
                    day=day,
                    first=values[day],
                    second=value,
                )
            )
    if not values:
        raise FileError(
            _(
                "{file} has no value of {series} from {first_day} on",
                file=source.name,
                series=info.name,
                first_day=info.first_day,
            )
        )
    if info.monthly:
        _check_index_numbers(source, info, values)
    elif info is not series.PTAX:
        _check_daily_rates(source, info, values)
    return dict(sorted(values.items()))


def _irregularity(days: list[int]) -> int:
    """The business days that a span lacks, and the other days that it has."""
    return len(set(days) ^ set(national_calendar().business_days(min(days), max(days) + 1, max(days)).tolist()))


def _month_first(day: dt.date) -> FileError:
    return FileError(
        _(
            "its dates look month-first: {read} would be {meant}, and they would then have no gaps. "
            "Save them as dd/mm/yyyy; or, if they are right, as yyyy-mm-dd",
            read=show_day(serial(day)),
            meant=show_day(serial(dt.date(day.year, day.day, day.month))),
        )
    )


def refuse_swapped_days(days: Iterable[dt.date | None], monthly: bool = False) -> None:
    """With no day above 12, only their gaps show that dates were written month first."""
    read = sorted({day for day in days if day and in_calendar(day)})
    moved = [day for day in read if day.day != day.month]
    if not moved or any(day.day > 12 for day in read):
        return
    if monthly:
        is_swapped = all(day.month == 1 for day in read)
    else:
        swapped = [serial(dt.date(day.year, day.day, day.month)) for day in read]
        could_be = len(read) > 1 and all(map(national_calendar().is_open, swapped))
        is_swapped = could_be and 3 * _irregularity(swapped) < _irregularity(list(map(serial, read)))
    if is_swapped:
        raise _month_first(moved[0])


def _check_index_numbers(source: Source, info: SeriesInfo, values: dict[dt.date, Decimal]) -> None:
    base = next(prices.base for index, prices in PRICE_INDICES.items() if index.value == info.name)
    if values.get(_BASE_MONTH, base) != base:
        raise FileError(
            _(
                "{file} is not {series}: June 2000 is {found}, not {base}",
                file=source.name,
                series=info.name,
                found=values[_BASE_MONTH],
                base=base,
            )
        )
    for (earlier, before), (month, after) in itertools.pairwise(sorted(values.items())):
        if earlier.year >= 1995 and (month - earlier).days <= 31 and not 0.9 < after / before < 1.1:
            raise FileError(
                _(
                    "{file}: {series} jumps from {before} to {after} in {month:%Y-%m}: check it",
                    file=source.name,
                    series=info.name,
                    before=before,
                    after=after,
                    month=month,
                )
            )


@functools.lru_cache(maxsize=4096)
@exactly
def _is_a_published_rate(daily: Decimal) -> bool:
    """Selic and CDI are set a year, with two decimals in percent; one daily figure in 36 comes from such a rate."""
    return R8(root(1 + R4((1 + daily) ** 252 - 1), 252) - 1) == daily


def _check_daily_rates(source: Source, info: SeriesInfo, values: dict[dt.date, Decimal]) -> None:
    """An annual rate as a fraction, 0,149, is the size of a daily one in percent. Its few digits give it away."""
    recent = {day: rate for day, rate in values.items() if day.year >= 2000}
    are_short = all(rate == round(rate, 6) for rate in recent.values())
    for day, rate in recent.items():
        if (are_short or rate > _HIGHEST_DAILY) and not _is_a_published_rate(rate):
            raise FileError(
                _(
                    "{file}: {rate:f} on {day} looks like the {series} of a year, as a fraction: "
                    "give it in percent a day, with six decimals, as SGS series 11 and 12 have it",
                    file=source.name,
                    rate=rate.scaleb(2),
                    day=show_day(serial(day)),
                    series=info.name,
                )
            )
