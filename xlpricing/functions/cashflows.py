"""Any dated flows: their value, their rate, and the flows of a security given by its terms."""

import datetime as dt
from typing import Annotated, NamedTuple

import numpy as np

from xlpricing.cells.declare import Family, worksheet_function
from xlpricing.cells.kinds import COUPON, DATE, NUMBER, POSITIVE, Choice, whole_number
from xlpricing.cells.tables import vector_of
from xlpricing.core.bonds.cashflows import (
    Amortization,
    Interest,
    Repayment,
    build_schedule,
    internal_rate,
    present_value,
)
from xlpricing.core.bonds.flows import check_before_maturity
from xlpricing.core.errors import DomainError, InputError, refuse
from xlpricing.core.numbers.arrays import Floats, Ints, per_distinct
from xlpricing.core.time.dates import show_day, to_date
from xlpricing.core.time.daycount import Basis, year_fraction
from xlpricing.functions.arguments import Date, DayBasis, Maturity, Numbers, Rate
from xlpricing.language import N_, _
from xlpricing.market.holidays import national_calendar

Values = Annotated[Floats, vector_of(NUMBER), "The amounts, in a row or a column: negative paid, positive received."]
FlowDates = Annotated[Floats, vector_of(DATE), "The date of each amount, in any order."]
ValueDate = Annotated[Ints | None, DATE, "Value on this date only the flows after it. Default: the earliest date."]

AMORTIZATION = Choice(
    {
        Amortization.BULLET: ("BULLET", "VENCIMENTO", "NO VENCIMENTO"),
        Amortization.CONSTANT: (N_("CONSTANT"), "CONSTANTE", "SAC"),
        Amortization.PRICE: ("PRICE", "TABELA PRICE"),
    }
)
INTEREST = Choice(
    {
        Interest.COMPOUND: (N_("COMPOUND"), "COMPOUNDED", "COMPOSTO", "EXPONENCIAL"),
        Interest.LINEAR: ("LINEAR", "SIMPLES", "SIMPLE"),
        Interest.CAPITALIZED: (N_("CAPITALIZED"), "CAPITALISED", "CAPITALIZADO", "INCORPORADO"),
    }
)


def _none_after(settlement: int) -> str:
    return _("settlement: no flow falls after {settlement}: use an earlier date", settlement=show_day(settlement))


def _timed(values: Floats, dates: Floats, basis: Basis, settlement: int) -> tuple[Floats, Floats]:
    """Years and amounts of the flows that count."""
    if len(values) != len(dates):
        raise InputError(
            _(
                "values has {count} cells and dates {dates}: give ranges of the same size",
                count=len(values),
                dates=len(dates),
            )
        )
    if len(unpaired := np.flatnonzero(np.isnan(values) != np.isnan(dates))):
        raise InputError(
            _(
                "values and dates: item {item} has only one of the two: fill it in, or clear it",
                item=unpaired[0] + 1,
            )
        )
    counts = dates > settlement
    if not counts.any():
        raise DomainError(_none_after(settlement))
    days = dates[counts].astype(np.int64)
    start = settlement or int(days.min())
    return year_fraction(basis, start, days, national_calendar(), start), values[counts]


@worksheet_function(Family.CALENDAR)
def fluxo_tir(
    values: Values,
    dates: FlowDates,
    basis: DayBasis = Basis.BUSINESS_252,
    settlement: ValueDate = None,
    price: Annotated[Floats | None, POSITIVE, "What is paid for the flows on that date, if not among them."] = None,
) -> Numbers:
    """The effective annual rate of dated flows, like XIRR but on business days. It replaces IRR and Goal Seek.

    Flows with more than one rate between -90% and 1000% are an error that lists them.

    >>> round(fluxo_tir([-708.63296, 1000], ["25/01/2006", "01/07/2008"]), 10)
    0.154260503
    """

    def rate(day: int, paid: float | None) -> float:
        years, amounts = _timed(values, dates, basis, day)
        return internal_rate(np.append(0.0, years), np.append(-(paid or 0.0), amounts))

    rows = max((len(given) for given in (settlement, price) if given is not None), default=1)
    return per_distinct(
        rate, np.zeros(rows, np.int64) if settlement is None else settlement, np.zeros(rows) if price is None else price
    )


@worksheet_function(Family.CALENDAR)
def fluxo_vpl(
    rate: Annotated[Rate, "The effective annual rate, as a fraction."],
    values: Values,
    dates: FlowDates,
    basis: DayBasis = Basis.BUSINESS_252,
    settlement: ValueDate = None,
) -> Numbers:
    """The present value of dated flows, like XNPV but on business days.

    >>> round(fluxo_vpl(0.108036, [0, 1000], ["04/07/2007", "01/01/2009"]), 4)
    857.3718
    """
    if settlement is None:
        return present_value(rate, *_timed(values, dates, basis, 0))
    refuse(settlement >= np.nanmax(dates), lambda i: _none_after(settlement[i]))
    result = np.empty(len(rate))
    for day in np.unique(settlement).tolist():
        result[settlement == day] = present_value(rate[settlement == day], *_timed(values, dates, basis, day))
    return result


class BuiltFlow(NamedTuple):
    date: dt.date
    flow: float
    interest: float
    amortization: float
    balance: float


@worksheet_function(Family.ANY_BOND)
def fluxo_montar(
    start: Annotated[Date, "The date on which interest starts."],
    maturity: Maturity,
    coupon: Annotated[Floats, COUPON, "The annual interest rate, as a fraction."],
    months: Annotated[Ints, whole_number(0, 1200), "Months between payments; 0 pays everything at maturity."],
    amortization: Annotated[
        Amortization, AMORTIZATION, "BULLET (default), CONSTANT or PRICE (Tabela Price)."
    ] = Amortization.BULLET,
    installments: Annotated[
        Ints | None, whole_number(1, 1260), "How many of the last payments repay principal. Default: all."
    ] = None,
    interest: Annotated[
        Interest, INTEREST, "COMPOUND (default), LINEAR, or CAPITALIZED: linear, and joining the principal."
    ] = Interest.COMPOUND,
    installment_months: Annotated[
        Ints | None, whole_number(1, 1200), "Months between instalments, a multiple of months. Default: months."
    ] = None,
) -> list[BuiltFlow]:
    """The flows per 100 of any other security: date, flow, interest, amortisation, balance.

    The first row is the start, with no flow, so the first two columns go straight into FLUXO_VPL and FLUXO_TIR.
    Dates step back from maturity; a short first period earns its share of interest, on 30/360.

    >>> fluxo_montar("15/01/2020", "15/01/2021", 0.08, 6, "CONSTANT", 2, "LINEAR")[-1]
    BuiltFlow(date=datetime.date(2021, 1, 15), flow=52.0, interest=2.0, amortization=50.0, balance=0.0)
    """
    check_before_maturity(start, maturity, "start")
    step, every = int(months[0]), 1
    if installment_months is not None:
        if not step or installment_months[0] % step:
            raise DomainError(
                _(
                    "installment_months: {installment_months} is not a multiple of months, {months}: correct it",
                    installment_months=installment_months[0],
                    months=step,
                )
            )
        every = int(installment_months[0]) // step
    repayment = Repayment(amortization, None if installments is None else int(installments[0]), every)
    schedule = build_schedule(start[0], maturity[0], coupon[0], step, repayment, interest)
    return [BuiltFlow(to_date(start[0]), 0.0, 0.0, 0.0, 100.0)] + [
        BuiltFlow(to_date(day), paid + repaid, paid, repaid, balance)
        for day, paid, repaid, balance in zip(*(column.tolist() for column in schedule), strict=True)
    ]
