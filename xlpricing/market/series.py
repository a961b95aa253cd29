"""The series that the store holds. Rates are fractions: Selic and CDI a day, projections a month."""

import datetime as dt
from typing import NamedTuple

from xlpricing.core.bonds.conventions import Index
from xlpricing.core.time.dates import FIRST_DAY, month_of, serial, show_day, show_month
from xlpricing.language import N_, _
from xlpricing.market import cures
from xlpricing.market.holidays import national_calendar
from xlpricing.market.releases import usual_release


class SeriesInfo(NamedTuple):
    name: str
    monthly: bool
    aliases: tuple[str, ...] = ()
    first_day: dt.date = dt.date(1995, 1, 1)  # earlier values are not stored

    def key_of(self, period: dt.date) -> int:
        """Its month's number, or its day's."""
        return month_of(period) if self.monthly else serial(period)

    def show(self, key: int) -> str:
        return show_month(key) if self.monthly else show_day(key)

    def show_period(self, period: dt.date) -> str:
        return self.show(self.key_of(period))


IPCA = SeriesInfo("IPCA", True, first_day=dt.date(1993, 12, 1))
IGPM = SeriesInfo("IGP-M", True, first_day=dt.date(1994, 8, 1))
SELIC = SeriesInfo("Selic", False)
CDI = SeriesInfo("CDI", False, ("DI",))
PTAX = SeriesInfo("PTAX", False, ("dolar",))
DOWNLOADED = (IPCA, IGPM, SELIC, CDI, PTAX)
FIRST_DOWNLOADED = dt.date(2000, 6, 1)  # the bonds' base month
# The daily rate that ANBIMA's VNA file of a day states: the last one known then.
STATED_SELIC = SeriesInfo("Selic in force", False)

PROJECTIONS = {
    index: SeriesInfo(f"{index.value} projection", True, (f"Projeção do {index.value}",))
    for index in (Index.IPCA, Index.IGPM)
}
# The official monthly change, dated by the day on which ANBIMA began to use it.
RELEASES = {index: SeriesInfo(f"{index.value} release", True) for index in PROJECTIONS}
VNAS = {
    index: SeriesInfo(f"VNA {bond}", False)
    for index, bond in ((Index.IPCA, "NTN-B"), (Index.IGPM, "NTN-C"), (Index.SELIC, "LFT"))
}
# How people read the names of those series; programs keep the English ones.
LABELS = (N_("IPCA projection"), N_("IGP-M projection"), N_("IPCA release"), N_("IGP-M release"), N_("Selic in force"))
SERIES = {
    info.name: info for info in (*DOWNLOADED, *PROJECTIONS.values(), *RELEASES.values(), *VNAS.values(), STATED_SELIC)
}


def expected_keys(series: SeriesInfo, first: int, last: int) -> list[int]:
    """The months or the business days, both ends included, that a complete series has."""
    if series.monthly:
        return list(range(first, last + 1))
    return list(national_calendar().business_days(max(first, FIRST_DAY), last + 1, last).tolist())


def cure_for(series: SeriesInfo, key: int) -> str:
    """For a month or a day that the store lacks."""
    first_served = serial(FIRST_DOWNLOADED)
    if series in (SELIC, CDI):
        return cures.for_overnight_rate(key, first_served)
    if not series.monthly:
        return cures.for_series(key, first_served) if series is PTAX else cures.for_anbima_day(key)
    if series in DOWNLOADED and cures.today() < usual_release(Index(series.name), key)[0]:
        return _(cures.NOT_OUT)
    return _(cures.FILL_THE_STORE if key >= month_of(FIRST_DOWNLOADED) else cures.IMPORT_IT)
