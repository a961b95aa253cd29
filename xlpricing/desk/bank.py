"""Bank paper, which is a debenture with one payment, and repos."""

import math
from collections.abc import Callable
from decimal import Decimal

from xlpricing.core.bonds.indexation import Series
from xlpricing.core.curves.interpolation import Curve, Vertices
from xlpricing.core.debentures import payments as debentures
from xlpricing.core.debentures.payments import Event, Indexer, Payment, Terms
from xlpricing.core.errors import DomainError, MissingDataError, says_blank
from xlpricing.core.numbers.rounding import R8, T8, exactly
from xlpricing.core.time.dates import show_day
from xlpricing.core.time.daycount import Basis
from xlpricing.desk.debentures import INDEX_OF, accrued_di, balance_on, di_source, interest_factor
from xlpricing.desk.quotes import stored_vertices
from xlpricing.language import _, argument
from xlpricing.market.holidays import national_calendar
from xlpricing.market.snapshot import current_snapshot

PRE, SELIC, SHARE_OF_DI = "PRE", "SELIC", "%DI"  # what a repo may follow


def _check_order(first: int, last: int, earlier: str, later: str) -> None:
    if last < first:
        raise DomainError(
            _(
                "{later}: {last} is before {earlier}, {first}: check both",
                later=later,
                last=show_day(last),
                earlier=argument(earlier),
                first=show_day(first),
            )
        )


def terms_of(indexer: Indexer, contract_rate: Decimal) -> Terms:
    return Terms(indexer, contract_rate, Basis.BUSINESS_252)


def _balance(terms: Terms, face: Decimal, issue: int, day: int) -> Decimal:
    _check_order(issue, day, "issue", "date")
    return balance_on(day, issue, face, terms.indexer) if terms.indexer in INDEX_OF else face


@exactly
def curve_price(
    terms: Terms,
    face: Decimal,
    issue: int,
    day: int,
    di: float | None = None,
    rates: Callable[[], Series] | None = None,
) -> Decimal:
    """Accrued at the contract's rate. `di` is the DI factor since the issue, where the user gives it."""
    balance = _balance(terms, face, issue, day)
    return balance + T8(balance * (interest_factor(terms, issue, day, di, rates or di_source(None)) - 1))


def expectations(indexer: Indexer, day: int, given: Vertices | None) -> Curve | None:
    """The DI curve. A spread over DI does without one, since DI grows its payment and discounts it alike."""
    if not indexer.follows_di:
        return None
    try:
        vertices = given or stored_vertices("DI1", day)
    except MissingDataError as error:
        if indexer is Indexer.DI_PLUS:
            return None
        raise error.within(says_blank("curve")) from None
    return vertices.seen_from(day, Basis.BUSINESS_252, national_calendar())


def final_payment(
    terms: Terms, face: Decimal, issue: int, maturity: int, day: int, curve: Curve | None
) -> list[Payment]:
    calendar, schedule = national_calendar(), [Event(issue, Decimal(0)), Event(maturity, Decimal(1))]
    _check_order(issue, maturity, "issue", "maturity")
    balance = _balance(terms, face, issue, day)
    start, events = debentures.remaining_events(schedule, day, calendar)
    return debentures.project(terms, day, start, events, balance, curve_price(terms, face, issue, day), curve, calendar)


@exactly
def repo_price(start: int, end: int, pu: Decimal, indexer: str, rate: Decimal) -> Decimal:
    """The cash lent, accrued until `end`."""
    _check_order(start, end, "start", "end")
    calendar = national_calendar()
    if indexer == PRE:
        return R8(pu * debentures.fixed_factor(terms_of(Indexer.FIXED, rate), start, end, calendar, end))
    if indexer == SHARE_OF_DI:
        return R8(pu * accrued_di(di_source(None), start, end, rate))
    selic, days = current_snapshot().series("Selic"), calendar.business_days(start, end, end).tolist()
    return R8(pu * math.prod(1 + R8(selic[day]) * rate for day in days))
