"""The units that a header or a cell states: percent, basis points, a period, thousands."""

import re
from typing import NamedTuple

from xlpricing.core.text.parsing import plain
from xlpricing.language import _

# The first that fits counts, so an adjective comes last: a Taxa média mensal (% a.a.) is annual.
_PERIODS = {
    re.compile(r"\bA\.? ?M\b\.?|\b(AO|POR) MES\b|/ ?MES\b|\b(PER|A) MONTH\b|\bP\.M\b\.?"): 12,
    re.compile(r"\bA\.S\b\.?|\b(AO|POR) SEMESTRE\b"): 2,
    re.compile(r"\bA\.? ?D\b\.?|\b(AO|POR) DIA\b"): 252,
    re.compile(r"\bA\.? ?A\b\.?|\b(AO|POR) ANO\b|\bP\.A\b\.?|\bANUALIZADA\b"): 1,
    re.compile(r"\b(MENSAL|MONTHLY)\b"): 12,
    re.compile(r"\b(DIARIA|DAILY)\b"): 252,
    re.compile(r"\bANUAL\b"): 1,
}
_BASIS_POINTS = re.compile(r"(?<![A-Z])(BPS?|P\.?B\.?S?|PONTOS?[ -]BASE|BASIS POINTS?)(?![A-Z])")
_MULTIPLES = {
    10**6: re.compile(r"(?<![A-Z])(MILHOES|MILHAO|MILLIONS?|MM|MI|MN)(?![A-Z])|1[.,]?000[.,]?000"),
    1000: re.compile(r"(?<![A-Z])(MIL|MILHAR(ES)?|THOUSANDS?|K)(?![A-Z])|(?<!\d)1?[.,']?000S?\b"),
}
# Where a header has its unit: MM in a fund's name is none.
_UNIT = re.compile(r"[(\[].*|\b(EM|IN|X) ?.*|R\$.*|^\W*[A-Z]+[\W_]*[A-Z\d.']+\W*$")


class Unit(NamedTuple):
    power: int | None = None  # of ten, that makes the number a fraction; None where nothing says
    periods: int = 0  # in a year; 0 where nothing says

    def __str__(self) -> str:
        sizes: dict[int | None, str] = {-2: _("in percent"), -4: _("in basis points"), 0: _("as fractions")}
        periods = {12: _("a month"), 2: _("a half-year"), 252: _("a day")}
        return " ".join(filter(None, (sizes.get(self.power), periods.get(self.periods))))


def unit_in(text: str) -> tuple[Unit, str]:
    """The unit that some text states, and the text without it."""
    pattern = next((each for each in _PERIODS if each.search(text)), None)
    periods, text = (_PERIODS[pattern], pattern.sub("", text)) if pattern else (0, text)
    if _BASIS_POINTS.search(text):
        return Unit(-4, periods), _BASIS_POINTS.sub("", text)
    if re.search("%|PERCENT|PCT|POR CENTO", text):
        return Unit(-2, periods), text.replace("%", "")
    return Unit(0 if re.search("FRACAO|FRACTION|DECIMAL", text) else None, periods), text


def header_unit(header: str) -> Unit:
    return unit_in(plain(header).replace("_", " "))[0]


def multiple_in(text: str) -> int:
    return next((size for size, pattern in _MULTIPLES.items() if pattern.search(plain(text))), 1)


def multiple_of(header: str) -> int:
    return multiple_in(unit[0]) if (unit := _UNIT.search(plain(header))) else 1
