"""Dates, numbers and codes as people type them."""

import datetime as dt
import re
import unicodedata
from decimal import Decimal

from xlpricing.core.errors import InputError
from xlpricing.core.time.dates import FIRST_DAY, to_date
from xlpricing.language import _, local_number

_MONTH_NAMES = (
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "january february march april may june july august september october november december",
)
MONTH_BY_NAME = {
    spelling.upper(): number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for spelling in (name, name[:3])
} | {"SEPT": 9}

_TIME = r"(?:[ T]\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[AP]M|Z|[+-]\d\d:?\d\d)?)?"
_GAP = r"(?: DE |\.?[-/. ] ?)"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.](\d\d?)[-/.](\d\d?){_TIME}")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)")
_DAY_FIRST = re.compile(rf"(\d\d?)O?{_GAP}(\d\d?|[A-Z]+),?{_GAP}(\d{{4}}|\d\d){_TIME}")
_MONTH_LAST = re.compile(r"(\d{4})[-/.]?(\d\d)")
_MONTH_FIRST = re.compile(rf"(\d\d?(?=\D+\d{{4}})|[A-Z]+){_GAP}(\d{{4}}|\d\d)")
_USUAL_NUMBER = re.compile(r"(-?[0-9]{1,15})[.,]([0-9]{1,2}|[0-9]{4,20})(%?)")  # one that needs no judging
_NUMBER = re.compile(r"([+-]?)(?:R\$|US\$|\$|€)?([+-]?)([0-9.,]*[0-9][.,]?)([eE][+-]?[0-9]{1,3})?(%(?:a\.?[am]\.?)?)?")
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))|(?<!\d) +| +(?!\d)")
_ONES = str.maketrans("23456789", "11111111")
_UNIT = re.compile(r"\(.*?\)|\[.*?\]|%.*|R\$")
_NOT_IN_CODES = re.compile(r"[^A-Z0-9%+]")


def text_of(cell: object) -> str:
    """A cell as text to be parsed, the same in every language."""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def quote(value: object) -> str:
    """A cell's value, short enough for a message."""
    if isinstance(value, float):
        return local_number(value, ".15g")
    if isinstance(value, bool):
        return _("TRUE") if value else _("FALSE")
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else text[:57] + "..."


def plain(text: str) -> str:
    """Upper case, without accents, with single spaces."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(text.upper().split())


def code_key(text: str) -> str:
    """A code without what does not matter in it: case, spaces, punctuation and accents."""
    return _NOT_IN_CODES.sub("", plain(text))


def header_key(cell: object) -> str:
    """A header without its unit: `Taxa (% a.a.)` is TAXA."""
    return code_key(_UNIT.sub("", cell)) if isinstance(cell, str) else ""


def parse_date(text: str) -> dt.date:
    """ISO, yyyymmdd or day-first text. Never month-first."""
    typed = plain(text)
    if match := _YEAR_FIRST.fullmatch(typed) or _COMPACT.fullmatch(typed):
        year, month, day = match.groups()
    elif match := _DAY_FIRST.fullmatch(typed):
        day, month, year = match.groups()
    elif re.fullmatch(r"\d{5}(?:[.,]\d+)?", typed) and int(typed[:5]) >= FIRST_DAY:
        return to_date(typed[:5])
    else:
        raise InputError(_("{text} is not a date: use a date cell, dd/mm/yyyy or yyyy-mm-dd", text=quote(text)))
    return _date(text, year, month, day)


def parse_month(text: str) -> dt.date:
    """The first day of a month given as 2026-09, 09/2026, set/26, or as any date in it."""
    typed = plain(text)
    if match := _MONTH_LAST.fullmatch(typed):
        return _date(text, match[1], match[2], "1")
    if match := _MONTH_FIRST.fullmatch(typed):
        return _date(text, match[2], match[1], "1")
    return parse_date(text).replace(day=1)


def full_year(text: str) -> int:
    """Two digits fall inside the calendar: 95 is 1995 and 60 is 2060."""
    return int(text) + (0 if len(text) == 4 else 1900 if int(text) >= 95 else 2000)


def _date(text: str, year: str, month: str, day: str) -> dt.date:
    try:
        return dt.date(full_year(year), int(month) if month.isdigit() else MONTH_BY_NAME[month], int(day))
    except (KeyError, ValueError):
        raise InputError(
            _("{text} is not a date that exists: text is read day first, as dd/mm/yyyy", text=quote(text))
        ) from None


def _number_parts(text: str) -> re.Match[str] | None:
    typed = text if text.isascii() else text.replace("\u2212", "-").replace("\xa0", " ").replace("\u202f", " ")
    if match := _NUMBER.fullmatch(typed):
        return match
    typed = _SPACED_THOUSANDS.sub("", typed.strip())
    return _NUMBER.fullmatch(f"-{typed[1:-1]}" if typed[:1] + typed[-1:] == "()" else typed)


def _evident_mark(digits: str) -> str | None:
    """The decimal mark that these digits reveal; None for 1234, and for 1.234, which reads both ways."""
    last = max(digits.rfind("."), digits.rfind(","))
    if last < 0:
        return None
    mark = digits[last]
    if digits.count(mark) > 1:
        return "," if mark == "." else "."
    return None if _GROUPED[mark].fullmatch(digits) else mark


def decimal_mark_of(text: str) -> str | None:
    match = _number_parts(text)
    return _evident_mark(match[3]) if match else None


def marks_in(texts: list[str]) -> set[str]:
    """The decimal marks that a column reveals. Its digits do not matter, so each shape is judged once."""
    shapes = set("\0".join(texts).translate(_ONES).split("\0"))
    return {mark for shape in shapes if (mark := decimal_mark_of(shape))}


def parse_number(text: str, decimal_mark: str | None = None) -> Decimal:
    """`12,5%`, `R$ 1.234,56` or `1234.56`. `1.234` needs the `decimal_mark` that its neighbours use."""
    if usual := _USUAL_NUMBER.fullmatch(text):
        return Decimal(f"{usual[1]}.{usual[2]}e{-2 if usual[3] else 0}")
    match = _number_parts(text)
    if match and not (match[1] and match[2]):
        digits, exponent, percent = match[3], match[4] or "", match[5]
        mark = _evident_mark(digits)
        if mark is None and not digits.isdigit():
            mark = digits[-4] if percent or exponent else decimal_mark
            if mark is None:
                raise _ambiguous(text, digits)
        whole, __, fraction = digits.partition(mark or ".")
        separator = "." if mark == "," else ","
        if _is_well_grouped(whole, fraction, separator):
            power = int(exponent[1:] or 0) - (2 if percent else 0)
            return Decimal(f"{match[1] or match[2]}{whole.replace(separator, '')}.{fraction}e{power}")
    raise InputError(
        _("{text} is not a number: use a number cell, or text such as 1.234,56 or 12,5%", text=quote(text))
    )


def _is_well_grouped(whole: str, fraction: str, separator: str) -> bool:
    """Thousands are separated only in the whole part, and by threes."""
    if fraction and not fraction.isdigit():
        return False
    return separator not in whole or bool(_GROUPED[separator].fullmatch(whole))


def _ambiguous(text: str, digits: str) -> InputError:
    return InputError(
        _(
            "{text} is ambiguous: write {as_thousands} for thousands, or {as_decimals} for decimals",
            text=quote(text),
            as_thousands=digits[:-4] + digits[-3:],
            as_decimals=digits + "0",
        )
    )


def unit_in_doubt(name: str, number: float) -> InputError:
    return InputError(
        _(
            "{argument}: {number:.15g} may be {number:.15g}% or {percent:.12g}%: write it with a percent sign",
            argument=name,
            number=number,
            percent=number * 100,
        )
    )
