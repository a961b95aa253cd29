"""Paper that pays once, at maturity: CDB, LF, LCI, LCA and DPGE. And repos."""

from decimal import Decimal
from typing import Annotated

from xlpricing.cells.curves import curve_table
from xlpricing.cells.declare import Family, default, worksheet_function
from xlpricing.cells.kinds import NUMBER, POSITIVE, RATE, SHARE_OF_DI, Choice
from xlpricing.cells.series import numbers_given
from xlpricing.core.bonds.indexation import Series
from xlpricing.core.curves.interpolation import Vertices
from xlpricing.core.debentures import payments as debentures
from xlpricing.core.debentures.payments import Indexer, Payment
from xlpricing.core.doubts import doubt
from xlpricing.core.numbers.arrays import Floats, per_distinct
from xlpricing.core.numbers.rounding import clean
from xlpricing.core.time.daycount import Basis
from xlpricing.desk import bank
from xlpricing.desk.debentures import check_rate, check_terms, di_source
from xlpricing.desk.slips import FAR_FROM_CONTRACT, doubt_fixed_rate
from xlpricing.functions.arguments import Date, Maturity, Numbers, Price
from xlpricing.functions.debentures import DI_SERIES, DebentureIndexer, MarketRate
from xlpricing.language import _

Issue = Annotated[Date, "The issue date, from which it accrues."]
ContractRate = Annotated[Floats, NUMBER, "The contract's rate, as a fraction: 110% of DI is 1.10."]
Face = Annotated[Floats, POSITIVE, "The issue price. Default: 1,000."]
DiCurve = Annotated[
    Vertices | None, curve_table("curve"), "The DI curve: business days or dates, rate. Default: from the local store."
]
_REPO_INDEXER = Choice(
    {bank.PRE: ("PRE", "PREFIXADO"), bank.SELIC: ("SELIC", "%SELIC"), bank.SHARE_OF_DI: ("%DI", "%CDI", "CDI", "DI")}
)


@worksheet_function(Family.BANK)
def cdb_pu_curva(
    date: Date,
    issue: Issue,
    indexer: DebentureIndexer,
    contract_rate: ContractRate,
    face: Face = default(1000),
    di: Annotated[
        Floats | Series | None,
        DI_SERIES,
        "The DI factor since the issue (for %DI, at the contract's share), or a table: date, rate. Default: the store.",
    ] = None,
) -> Numbers:
    """The price on the curve of a CDB, LF, LCI or LCA: its issue price accrued at the contract's rate.

    >>> cdb_pu_curva("02/01/2026", "02/01/2025", "PRE", 0.15)
    1150.0
    """
    check_terms(indexer, contract_rate, Basis.BUSINESS_252)
    rates = di_source(di)

    def price(day: int, issued: int, rate: float, amount: float, factor: float | None) -> Decimal:
        return bank.curve_price(bank.terms_of(indexer, clean(rate)), clean(amount), issued, day, factor, rates)

    return per_distinct(price, date, issue, contract_rate, face, numbers_given(di, len(date)))


def _payment(
    indexer: Indexer, curve: Vertices | None, day: int, issue: int, maturity: int, contract_rate: float, face: float
) -> list[Payment]:
    terms = bank.terms_of(indexer, clean(contract_rate))
    return bank.final_payment(terms, clean(face), issue, maturity, day, bank.expectations(indexer, day, curve))


@worksheet_function(Family.BANK)
def cdb_pu(
    date: Date,
    issue: Issue,
    maturity: Maturity,
    indexer: DebentureIndexer,
    contract_rate: ContractRate,
    rate: MarketRate,
    face: Face = default(1000),
    curve: DiCurve = None,
) -> Numbers:
    """The price of a CDB, LF, LCI or LCA at the market's rate: that of a debenture with one payment.

    >>> cdb_pu("02/01/2025", "02/01/2025", "02/01/2026", "PRE", 0.15, 0.25)
    920.0
    """
    check_terms(indexer, contract_rate, Basis.BUSINESS_252)
    check_rate(indexer, rate)
    doubt(
        (rate - contract_rate > FAR_FROM_CONTRACT) & (indexer is Indexer.DI_PLUS),
        lambda i: _("rate: {rate:.4%} is taken as a rate over {index}", rate=rate[i], index="CDI"),
    )
    return per_distinct(
        lambda market, *row: debentures.price(indexer, _payment(indexer, curve, *row), clean(market)),
        *(rate, date, issue, maturity, contract_rate, face),
    )


@worksheet_function(Family.BANK)
def cdb_tir(
    date: Date,
    issue: Issue,
    maturity: Maturity,
    indexer: DebentureIndexer,
    contract_rate: ContractRate,
    pu: Price,
    face: Face = default(1000),
    curve: DiCurve = None,
) -> Numbers:
    """The market rate of a CDB, LF, LCI or LCA from its price: the inverse of CDB_PU.

    >>> round(cdb_tir("02/01/2025", "02/01/2025", "02/01/2026", "PRE", 0.15, 920), 6)
    0.25
    """
    check_terms(indexer, contract_rate, Basis.BUSINESS_252)
    return per_distinct(
        lambda price, *row: debentures.implied_rate(indexer, _payment(indexer, curve, *row), clean(price)),
        *(pu, date, issue, maturity, contract_rate, face),
    )


@worksheet_function(Family.BANK)
def compromissada_pu(
    start: Annotated[Date, "The day on which the cash is lent."],
    end: Annotated[Date, "The return date, or any day before it."],
    pu: Annotated[Price, "The price paid on the start date."],
    indexer: Annotated[str, _REPO_INDEXER, "PRE, SELIC or %DI."],
    rate: Annotated[Floats, NUMBER, "The annual rate for PRE; else the share of the index, where 100% is 1."],
) -> Numbers:
    """The return price of a repo: its cash accrued, whatever its collateral is worth.

    >>> compromissada_pu("02/01/2025", "02/01/2026", 900, "PRE", 0.15)
    1035.0
    """
    (RATE if indexer == bank.PRE else SHARE_OF_DI).enforce("rate", rate)
    if indexer == bank.PRE:
        doubt_fixed_rate("rate", rate)
    doubt(
        (rate < 0.2) & (indexer != bank.PRE),
        lambda i: _("rate: {rate:.2%} of the index looks like an annual rate: use PRE, or give 100%", rate=rate[i]),
    )
    return per_distinct(
        lambda first, last, price, share: bank.repo_price(first, last, clean(price), indexer, clean(share)),
        *(start, end, pu, rate),
    )
