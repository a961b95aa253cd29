"""From a debenture's deed: its schedule, and its updated balance."""

import datetime as dt
from decimal import Decimal
from typing import Annotated, NamedTuple

import numpy as np

from xlpricing.cells.declare import Family, default, worksheet_function
from xlpricing.cells.kinds import DATE, POSITIVE, Choice, TableOr, Whole, whole_number
from xlpricing.cells.schedules import read_amortizations
from xlpricing.cells.series import INDEX_TABLE, numbers_given
from xlpricing.cells.tables import is_dated_table
from xlpricing.core.bonds.flows import check_before_maturity
from xlpricing.core.bonds.indexation import Series
from xlpricing.core.debentures import agenda
from xlpricing.core.debentures.payments import Event
from xlpricing.core.errors import refuse
from xlpricing.core.numbers.arrays import Floats, Ints, per_distinct
from xlpricing.core.numbers.rounding import T6, clean
from xlpricing.core.time.dates import show_day, to_date
from xlpricing.desk.debentures import ANBIMA, INDEX_OF, SND, SND_LAST, Deed, balance_on
from xlpricing.desk.slips import doubt_inflation
from xlpricing.functions.arguments import Date, Maturity, Numbers
from xlpricing.functions.debentures import DebentureIndexer
from xlpricing.functions.vna import Projection
from xlpricing.language import N_, _
from xlpricing.market.holidays import national_calendar

_RULES = Choice({rules: (rules,) for rules in (ANBIMA, SND, SND_LAST)})
IN_BUSINESS_DAYS = Choice({True: ("DU", "ÚTEIS", "BUSINESS"), False: ("DC", "CORRIDOS", "CALENDAR")})
ON_BALANCE = Choice({False: (N_("ISSUE"), "EMISSÃO", "VNE"), True: (N_("BALANCE"), "SALDO", "VNA")})


@worksheet_function(Family.DEBENTURES)
def deb_vna(
    date: Date,
    base_date: Annotated[Date, "A date on which the balance is known: the start of accrual, or an anniversary."],
    indexer: DebentureIndexer,
    base_vna: Annotated[Floats, POSITIVE, "The balance on base_date, less any share of it amortised since."],
    index: Annotated[Series | None, INDEX_TABLE, "A table: month, index number. Default: the local store."] = None,
    projection: Projection = None,
    anniversary: Annotated[
        Ints | None, whole_number(1, 31), "The deed's anniversary day. Default: 1 for IGPM, 15 for IPCA."
    ] = None,
    day_count: Annotated[
        bool, IN_BUSINESS_DAYS, "Pro rata of official indices: business days, DU (default), or calendar days, DC."
    ] = True,
    lag: Annotated[
        Ints,
        whole_number(0, 12),
        "Default: 0, a period accrues the inflation of the month it opens in. 1: the month before.",
    ] = default(0),
    rules: Annotated[
        str,
        _RULES,
        "ANBIMA (default). SND: as the registry, with ANBIMA's projection. SND ULTIMO: as the registry, repeating the "
        "last known month.",
    ] = ANBIMA,
) -> Numbers:
    """The updated balance (VNA) of a debenture: official indices up to the last anniversary, then pro rata.

    The running month uses the projection; without one, its official index. DI and fixed-rate papers are not updated.

    >>> deb_vna("27/12/2005", "01/12/2005", "IGPM", 1402.14585, None, -0.0006)
    1401.457486
    """
    refuse(
        (date < base_date) & (rules == ANBIMA),  # The registry lists a paper at its issue value before it accrues.
        lambda i: _(
            "date: {date} is before base_date, {base_date}: swap them",
            date=show_day(date[i]),
            base_date=show_day(base_date[i]),
        ),
    )
    if indexer not in INDEX_OF:
        return T6.truncate_input(base_vna) / T6.scale
    doubt_inflation("projection", INDEX_OF[indexer], date, projection)

    def vna(day: int, base_day: int, base: float, projected: float | None, on_day: int, months: int) -> Decimal:
        deed, rate = Deed(on_day, day_count, months, rules), None if projected is None else clean(projected)
        return balance_on(day, base_day, clean(base), indexer, deed, index, rate)

    rows = len(date)
    days = np.zeros(rows, np.int64) if anniversary is None else anniversary
    return per_distinct(vna, date, base_date, base_vna, numbers_given(projection, rows), days, lag)


class ScheduledEvent(NamedTuple):
    date: dt.date
    amortization: float


@worksheet_function(Family.DEBENTURES)
def deb_agenda(
    start: Annotated[Date, "The start of accrual."],
    maturity: Maturity,
    months: Annotated[Ints, whole_number(0, 1200), "Months between interest payments; 0 pays only at maturity."],
    amortization: Annotated[
        Ints | list[Event] | None,
        TableOr(Whole(read_amortizations), whole_number(1, 1260), is_dated_table),
        "A table: date, fraction repaid. Or a count of equal instalments on the last dates. Default: all at maturity.",
    ] = None,
    amortizes_on: Annotated[bool, ON_BALANCE, "What the table's fractions are of: ISSUE (default) or BALANCE."] = False,
    first_interest: Annotated[
        Ints | None, DATE, "The first interest date; the others follow it. Default: they step back from maturity."
    ] = None,
    repricing: Annotated[Ints | None, DATE, "A repricing date, which then stands as maturity."] = None,
) -> list[ScheduledEvent]:
    """The schedule that DEB_PU takes, from a deed's terms: event date, amortisation as a fraction of the issue value.

    Dates roll to the next business day. Every event pays the interest due, an amortisation between two interest
    dates included.

    >>> deb_agenda("01/09/2005", "01/09/2007", 12, 2)[-1]
    ScheduledEvent(date=datetime.date(2007, 9, 3), amortization=0.5)
    """
    check_before_maturity(start, maturity, "start")
    first, last = (None if day is None else int(day[0]) for day in (first_interest, repricing))
    dates = agenda.interest_dates(int(start[0]), int(maturity[0]), int(months[0]), first)
    if isinstance(amortization, list):
        given = {event.day: event.amortization for event in amortization}
        shares = agenda.as_share_of_issue(given) if amortizes_on else given
    else:
        shares = agenda.equal_installments(dates, 1 if amortization is None else int(amortization[0]))
    events = agenda.build_agenda(int(start[0]), dates, shares, last, national_calendar())
    return [ScheduledEvent(to_date(day), float(share)) for day, share, _capitalizes in events]
