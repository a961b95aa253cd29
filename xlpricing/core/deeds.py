"""What a debenture's deed fixes: its schedule of events and the monetary update of its balance."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from xlpricing.core.calendar import Calendar
from xlpricing.core.dates import MONTH, add_months, show_day, step_back
from xlpricing.core.debentures import Event, check_amortizes
from xlpricing.core.errors import DomainError
from xlpricing.core.indexation import Series, next_index, period_of
from xlpricing.core.rounding import R4, T6, T8, T16, Precision, exactly


def interest_dates(start: int, maturity: int, months: int, first: int | None) -> list[int]:
    """Every `months`, forward from the `first` payment where the deed names one, else back from maturity."""
    if not months:
        return [maturity]
    if first is None:
        return list(step_back(maturity, months, start).tolist())
    if not start < first <= maturity:
        raise DomainError(f"first_interest: {show_day(first)} is not between start and maturity: correct it")
    dates = add_months(first, np.arange(0, MONTH[maturity] - MONTH[first] + 1, months))
    return [*dates[dates < maturity].tolist(), maturity]


@exactly
def equal_installments(dates: list[int], count: int) -> dict[int, Decimal]:
    if count > len(dates):
        raise DomainError(f"amortization: {count} instalments do not fit in {len(dates)} interest dates: use fewer")
    return dict.fromkeys(dates[-count:], Decimal(1) / count)


@exactly
def as_share_of_issue(shares_of_balance: dict[int, Decimal]) -> dict[int, Decimal]:
    balance, shares = Decimal(1), {}
    for day, share in sorted(shares_of_balance.items()):
        shares[day] = balance * share
        balance -= shares[day]
    return shares


@exactly
def build_agenda(
    start: int, dates: list[int], amortizations: dict[int, Decimal], repricing: int | None, calendar: Calendar
) -> list[Event]:
    """The start, then each event on its business day. A repricing date repays all that is left."""
    as_of, maturity = dates[-1], calendar.roll(dates[-1], dates[-1])
    rolled = dict.fromkeys(calendar.roll(np.array(dates), as_of).tolist(), Decimal(0))
    for day, share in amortizations.items():
        paid_on = int(calendar.roll(day, as_of))
        if day <= start or paid_on > maturity:
            raise DomainError(f"amortization: {show_day(day)} is not between start and maturity: correct it")
        rolled[paid_on] = rolled.get(paid_on, Decimal(0)) + share
    events = [Event(start, Decimal(0)), *(Event(*event) for event in sorted(rolled.items()))]
    try:
        check_amortizes(events)
    except DomainError as error:
        raise error.within("amortization") from None
    if repricing is None:
        return events
    if not start < repricing <= maturity:
        raise DomainError(f"repricing: {show_day(repricing)} is not between start and maturity: correct it")
    last = int(calendar.roll(repricing, as_of))
    earlier = [event for event in events if event.day < last]
    return [*earlier, Event(last, Decimal(1) - sum(event.amortization for event in earlier))]


class Update(NamedTuple):
    anniversary: int
    business_days: bool
    lag: int  # months by which the index trails the period
    pro_rata: Precision  # of the running month's factor


@exactly
def updated_value(
    day: int,
    base_day: int,
    base_value: Decimal,
    update: Update,
    numbers: Series,
    projection: Callable[[int], Decimal | None],
    calendar: Calendar,
) -> Decimal:
    """The value at the last anniversary from official indices, then the running month pro rata."""
    opening, running = (period_of(d, update.anniversary, calendar, update.business_days, day) for d in (base_day, day))
    factor = Decimal(1)
    # The clearing house multiplies from the newest month back.
    for month in range(running.month - 1, opening.month - 1, -1):
        share = 1 - opening.share if month == opening.month else 1
        change = T8(numbers[month - update.lag] / numbers[month - update.lag - 1])
        factor = T16(factor * T8(change**share))
    value = T6(base_value * T8(factor))
    share = running.share - (opening.share if opening.month == running.month else 0)
    if not share:
        return value
    month = running.month - update.lag
    projected = projection(month)
    change = T8(next_index(numbers, month) / numbers[month - 1]) if projected is None else 1 + R4(projected)
    return T6(value * update.pro_rata(change**share))
