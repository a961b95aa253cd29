"""A book of bonds and futures: its payments, risk, hedge and result."""

import datetime as dt
from typing import Annotated, NamedTuple

from xlpricing.book import hedge, risk
from xlpricing.book.book import error_of
from xlpricing.book.marks import mark
from xlpricing.book.ranges import Cells, any_book, read_cells, whole_book
from xlpricing.book.result import result_by_row
from xlpricing.cells.declare import Family, worksheet_function
from xlpricing.cells.kinds import NUMBER, Choice, Whole, whole_number
from xlpricing.cells.tables import vector_of
from xlpricing.cells.values import Missing
from xlpricing.core.futures import Contract
from xlpricing.core.numbers.arrays import Floats
from xlpricing.core.time.dates import to_date
from xlpricing.desk.bonds import unit_dv01
from xlpricing.functions.arguments import (
    AnyBond,
    Date,
    FutureRate,
    NamedMaturity,
    Numbers,
    PointIndex,
    Rate,
    Settlement,
    Ticker,
    Vna,
)
from xlpricing.language import translated
from xlpricing.language.formulas import local_errors
from xlpricing.market.securities import security_on

BookOfPositions = Annotated[
    Cells,
    Whole(read_cells),
    "A table headed bond, maturity, quantity and rate; it may hold futures, positive when bought in rate. "
    "A blank rate or vna comes from the local store.",
]


@worksheet_function(Family.FUTURES)
def hedge_contratos(
    bond: AnyBond,
    settlement: Settlement,
    maturity: NamedMaturity,
    rate: Rate,
    quantity: Annotated[Floats, NUMBER, "The number of bonds; negative for a sale."],
    ticker: Ticker,
    future_rate: Annotated[FutureRate, "The future's rate."],
    vna: Vna = None,
    index: PointIndex = None,
) -> Numbers:
    """The contracts with the DV01 of a position, unrounded. Positive means bought in rate, which is sold in price.

    >>> round(hedge_contratos("LTN", "02/01/2025", "01/01/2026", 0.25, 1000, "DI1F26", 0.25), 6)
    10.0
    """
    dv01 = unit_dv01(*security_on(bond, settlement, maturity), rate, vna, None) * quantity
    return hedge.hedge_contracts(bond.bond, dv01, ticker, settlement, future_rate, index)


class MarkedPosition(NamedTuple):
    rate: float | None
    pu: float | None
    value: float | None
    dv01: float | None
    source: str | None
    reason: str | None
    row: int
    bond: str | None
    maturity: dt.date | None
    quantity: float | None
    indexer: str | None
    duration: float | None


@worksheet_function(Family.FUTURES)
def carteira_marcacao(date: Date, positions: BookOfPositions) -> list[MarkedPosition]:
    """A row for each position: rate, PU, value, its DV01, the rate's source, any reason or warning, and what it is.

    A bad row has an error for its PU, value and DV01, and spoils no other.

    >>> carteira_marcacao("02/01/2025", [["bond", "quantity", "rate"], ["LTN jan/26", 10, 0.25]])[0][:3]
    (0.25, 800.0, 8000.0)
    """
    with any_book(positions, int(date[0])) as book:
        marks, rows = mark(book), []
        for each, problem in zip(marks, book.problems, strict=True):
            error = error_of(problem) if problem else None
            pu, value, dv01 = [Missing(error)] * 3 if error else (each.pu, each.value, each.position_dv01)
            reason = local_errors(f"{error.code} {error}") if error else each.reason or None
            source = each.rate_source and translated(each.rate_source)
            terms = each.line, each.bond, each.maturity, each.quantity, each.indexer, each.duration
            rows.append(MarkedPosition(each.rate, pu, value, dv01, source, reason, *terms))
        return rows


class BookPayment(NamedTuple):
    date: dt.date
    indexer: str
    amount: float


@worksheet_function(Family.FUTURES)
def carteira_fluxo(date: Date, positions: BookOfPositions) -> list[BookPayment]:
    """A book's payments by date and indexer, in reais at today's VNA. Futures settle daily, so they have none.

    >>> carteira_fluxo("02/01/2025", [["bond", "quantity"], ["LTN jan/26", 10]])
    [BookPayment(date=datetime.date(2026, 1, 2), indexer='PRE', amount=10000.0)]
    """
    day = int(date[0])
    with whole_book(positions, day) as book:
        return [BookPayment(to_date(due), name, amount) for due, name, amount in risk.payments(book, day)]


class VertexRisk(NamedTuple):
    indexer: str
    vertex: int
    dv01: float


@worksheet_function(Family.FUTURES)
def carteira_risco(
    date: Date,
    positions: BookOfPositions,
    vertices: Annotated[
        Floats | None, vector_of(whole_number(1, 30_000)), "Terms in business days. Default: nine, from 21 to 5,040."
    ] = None,
) -> list[VertexRisk]:
    """A book's DV01 by indexer and vertex: the reais lost when rates rise by a basis point. They add up to the book's.

    Each payment is shared between the two vertices around it. The indexers are PRE, IPCA, IGPM and USD; and for
    floaters, whose DV01 is to their spread, SELIC and CDI.

    >>> round(carteira_risco("02/01/2025", [["bond", "quantity", "rate"], ["LTN jan/26", 1000, 0.25]], 252)[0].dv01, 2)
    63.99
    """
    day = int(date[0])
    with whole_book(positions, day) as book:
        return list(map(VertexRisk._make, risk.ladder(book, day, vertices)))


class Hedge(NamedTuple):
    ticker: str
    contracts: float
    dv01: float


@worksheet_function(Family.FUTURES)
def carteira_hedge(
    date: Date,
    positions: BookOfPositions,
    futures: Annotated[
        list[tuple[Contract, float]],
        Whole(hedge.read_futures_table),
        "A table: ticker, rate. A blank rate comes from the local store.",
    ],
) -> list[Hedge]:
    """The contracts of each future that cancel a book's DV01: ticker, contracts, DV01. Positive is bought in rate.

    The futures' maturities are the vertices. DI1 takes the fixed-rate risk, DAP the IPCA's, and DDI the dollar's.

    >>> round(carteira_hedge("02/01/2025", [["bond", "quantity", "rate"], ["LTN jan/26", 1000, 0.25]],
    ...                      [["DI1F26", 0.25]])[0].contracts, 6)
    10.0
    """
    day = int(date[0])
    with whole_book(positions, day) as book:
        return list(map(Hedge._make, hedge.hedge(book, day, futures)))


class PositionResult(NamedTuple):
    bond: str
    maturity: dt.date | None
    quantity: float | None
    start_value: float | None
    end_value: float | None
    carry: float
    rate: float
    index: float  # type: ignore[assignment]
    coupons: float
    result: float


@worksheet_function(Family.FUTURES)
def carteira_resultado(
    start: Annotated[Date, "The first date."],
    end: Annotated[Date, "The last date."],
    positions: Annotated[
        BookOfPositions,
        "A table headed bond, maturity and quantity. Rates and VNAs come from the local store, unless a row has "
        "start_rate and start_vna beside rate and vna.",
    ],
    *,
    method: Annotated[
        bool,
        Choice({False: ("PONTAS",), True: ("DIARIO",)}),
        "PONTAS (default): from the two dates alone. DIARIO: day by day, as a back office books it.",
    ] = False,
) -> list[PositionResult]:
    """Each position's result between two dates, split into carry, rate, index and coupons, beside its two values.

    The parts add up to the change in value plus what was paid. Carry is the change in price at the opening rate and
    VNA, so a payment lowers it by what it adds to coupons. A future has no value, and its index part includes DI.

    Under DIARIO, carry is net of payments, so coupons is only a memo; a future earns B3's daily adjustments; and a
    row with a trade date and a price enters on that day.

    >>> carteira_resultado("02/01/2025", "03/01/2025", [["bond", "quantity"], ["LTN jan/26", 100]])[0].carry
    70.87
    """
    days = int(start[0]), int(end[0])
    with whole_book(positions, *days) as book:
        return list(map(PositionResult._make, result_by_row(book, *days, method)))
