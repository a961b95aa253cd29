"""The series that the store holds."""

from typing import NamedTuple

from xlpricing.core.bonds import Index
from xlpricing.core.dates import FIRST_DAY
from xlpricing.market.holidays import national_calendar


class SeriesInfo(NamedTuple):
    name: str
    monthly: bool
    unit: str
    aliases: tuple[str, ...] = ()


IPCA = SeriesInfo("IPCA", True, "index number")
IGPM = SeriesInfo("IGP-M", True, "index number")
SELIC = SeriesInfo("Selic", False, "fraction a day")
CDI = SeriesInfo("CDI", False, "fraction a day", ("DI",))
PTAX = SeriesInfo("PTAX", False, "reais a dollar, selling", ("dolar",))
DOWNLOADED = (IPCA, IGPM, SELIC, CDI, PTAX)

PROJECTIONS = {
    index: SeriesInfo(f"{index.value} projection", True, "fraction a month") for index in (Index.IPCA, Index.IGPM)
}
# The official monthly change, dated by the day on which ANBIMA began to use it.
RELEASES = {index: SeriesInfo(f"{index.value} release", True, "fraction a month") for index in PROJECTIONS}
VNAS = {
    index: SeriesInfo(f"VNA {bond}", False, "reais")
    for index, bond in ((Index.IPCA, "NTN-B"), (Index.IGPM, "NTN-C"), (Index.SELIC, "LFT"))
}
SERIES = {info.name: info for info in (*DOWNLOADED, *PROJECTIONS.values(), *RELEASES.values(), *VNAS.values())}


def expected_keys(series: SeriesInfo, first: int, last: int) -> list[int]:
    """The months or the business days, both ends included, that a complete series has."""
    if series.monthly:
        return list(range(first, last + 1))
    return list(national_calendar().business_days(max(first, FIRST_DAY), last + 1, last).tolist())
