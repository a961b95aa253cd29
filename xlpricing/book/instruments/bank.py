"""Bank paper. A table's rate is the contract's, unless another column has that and this one the market's."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from xlpricing.book.book import Lot
from xlpricing.book.instruments.carried import Carried
from xlpricing.book.instruments.protocol import CDI, SMALLEST_SHARE, Dated, Described, Found, Instrument, call, loss_at
from xlpricing.cells.codes import rate_kind
from xlpricing.core.curves.interpolation import Curve
from xlpricing.core.debentures import payments as debentures
from xlpricing.core.debentures.payments import Indexer, Payment, Terms
from xlpricing.core.errors import DomainError, InputError, refuse
from xlpricing.core.numbers.arrays import Floats, per_distinct
from xlpricing.core.numbers.rounding import clean
from xlpricing.core.text.parsing import plain
from xlpricing.core.time.dates import show_day
from xlpricing.desk import bank
from xlpricing.desk.slips import FAR_FROM_CONTRACT, LARGEST_DI_SPREAD
from xlpricing.language import N_, _

WORDS = re.compile(r"(CDB|RDB|LFS?[NC]?|LCI|LCA|LC|DPGE)(?![A-Z])|LETRAS? (FINANCEIRAS?|DE CREDITO)(?! DO TES)")
_IN_THE_NAME = re.compile(r"\b(IPCA|C?DI|PRE)(?![A-Z])")
_PAYS_EARLY = re.compile(r"\b(MENSA|TRIMESTRA|SEMESTRA)(L|IS)\b")
_INDEXERS = {"": Indexer.FIXED, "PRE": Indexer.FIXED, "IPCA": Indexer.IPCA, "IGPM": Indexer.IGPM}
_FIXED_RATES = 0.02, 0.4
_TWO_RATES = np.inf  # stands for a share of DI with a spread besides, which is refused
_USUAL_FACE = 1000
_OTHER_FACE = 0.5  # how far from the table's value shows that it has another


def find(row: Described) -> Found | None:
    if not (match := next(filter(None, map(WORDS.match, row.labels)), None)):
        return None
    named = _IN_THE_NAME.search(plain(row.name))
    if _PAYS_EARLY.search(plain(row.name)):
        note = _("not modelled: {cause}", cause=_("it pays interest before its maturity"))
        return Found(Carried(match[1] or "LF"), row.date, note=note)
    over = row.over or ({"DI": "CDI"}.get(named[1], named[1]) if named else "")
    return Found(BankPaper(match[1] or "LF", over), row.date)


class Contract(NamedTuple):
    terms: Terms
    face: Decimal
    issue: int
    maturity: int
    market_rate: Decimal | None

    def on_the_curve(self, day: int) -> Decimal:
        return bank.curve_price(self.terms, self.face, self.issue, day)

    def final_payment(self, day: int, curve: Curve | None) -> list[Payment]:
        return bank.final_payment(self.terms, self.face, self.issue, self.maturity, day, curve)


@dataclass(frozen=True)
class BankPaper(Instrument):
    code: str
    over: str
    is_deposit = may_be_carried = True
    has_wild_rate = True

    def __post_init__(self) -> None:
        vars(self).update(indexer=_INDEXERS[self.over].value if self.over in _INDEXERS else CDI)

    def objection(self, over: str) -> str | None:
        if BankPaper(self.code, over).indexer == self.indexer:
            return None
        return _("it is over {index}, and the contract is not: correct one of them", index=over)

    def completed(self, lot: Lot) -> Lot:
        contract, market = self._rates(lot)
        lot.book.sources[lot.rows[np.isnan(market)]] = N_("on the curve")
        is_a_spread = contract <= SMALLEST_SHARE if self.indexer == CDI else self.indexer != Indexer.FIXED.value
        is_large = (contract > LARGEST_DI_SPREAD) & (self.over == CDI)
        is_far = np.abs(market - contract) > FAR_FROM_CONTRACT
        doubted = np.where(is_far, market, contract)
        lot.warn(
            is_a_spread & (is_far | is_large),
            lambda at: _("rate: {rate:.4%} is taken as a rate over {index}", rate=doubted[at], index=self.indexer),
        )
        is_unchecked = ~(lot.has("face") | lot.has("trade_pu") | lot.has("amount") | lot.has("published_pu"))
        for row in lot.rows[is_unchecked].tolist():
            lot.book.notes[row] = _("its issue price is taken as 1,000")
        shown = np.where(np.isnan(market), contract, market)
        return lot.having(rate=np.where(np.isfinite(shown), shown, lot["rate"]))

    def _rates(self, lot: Lot) -> tuple[Floats, Floats]:
        """The contract's, and the market's or NaN. They are the book's own: the store has none."""
        own, typed, share = (lot.book[name][lot.rows] for name in ("own_rate", "rate", "share"))
        spread = np.where(np.isnan(own) & (lot["is_market"] != 1), typed, own)
        is_marked = ~np.isnan(typed) & (~np.isnan(own) | (lot["is_market"] == 1))
        market = np.where(is_marked | lot.has("start_rate"), lot["rate"], np.nan)
        if self.indexer != CDI:
            return spread, market
        is_share = ~np.isnan(share) & ~(np.abs(spread) > 0)
        has_both = ~is_share & (np.abs(share - 1) > 1e-9)
        return np.where(is_share, share, np.where(has_both, _TWO_RATES, spread)), market

    def _indexer(self, rate: float) -> Indexer:
        is_no_fixed_rate = not self.over and not _FIXED_RATES[0] < rate < _FIXED_RATES[1]
        is_no_share = self.over == "%DI" and rate <= SMALLEST_SHARE
        if is_no_fixed_rate or is_no_share:
            raise InputError(_("rate: write what it is over, as in 110% CDI, CDI + 1,2% or IPCA + 7%"))
        if self.over in _INDEXERS:
            return _INDEXERS[self.over]
        if self.over not in ("CDI", "%DI") or rate == _TWO_RATES:
            raise DomainError(_("its contract is none of a share of DI, DI plus a spread, a fixed rate or inflation"))
        return Indexer.SHARE_OF_DI if rate > SMALLEST_SHARE else Indexer.DI_PLUS

    def _stated_face(self, lot: Lot) -> Floats:
        """The price paid is the issue price where it was paid on the issue date or, with no date, is a round one."""
        paid, bought_on = lot["trade_pu"], lot.days("entry_date")
        is_round = (paid % _USUAL_FACE == 0) | np.isin(paid, (0.01, 1, 10, 100)) | (lot["quantity"] == 1)
        at_issue = np.where(bought_on, ~lot.has("issue") | (lot.days("issue") == bought_on), is_round)
        return np.where(lot.has("face"), lot["face"], np.where(at_issue, paid, np.nan))

    def _each(self, lot: Lot, compute: Callable[[Contract, int], Decimal | str], dtype: type = np.float64) -> Floats:
        contract_rate, market_rate = self._rates(lot)
        issue = lot.days("issue", "entry_date")
        for is_blank, what in (
            (np.isnan(contract_rate), _("its contract's rate, such as 110% CDI")),
            (issue == 0, _("its issue date")),
            (~lot.has("maturity"), _("its maturity")),
        ):
            refuse(is_blank, lambda __: _("the table lacks {what}", what=what), InputError)  # noqa: B023

        def one(rate: float, market: float | None, face: float, issued: int, due: int, day: int) -> Decimal | str:
            indexer = self._indexer(rate)
            if market is not None and indexer.follows_di and (market > SMALLEST_SHARE) != (rate > SMALLEST_SHARE):
                raise DomainError(_("rate: give it as the contract is, a share of DI or a spread over it"))
            for each in (rate, market or rate):
                rate_kind(indexer).read(each)
            terms = bank.terms_of(indexer, clean(rate))
            return compute(Contract(terms, clean(face), issued, due, None if market is None else clean(market)), day)

        face = np.nan_to_num(self._stated_face(lot), nan=_USUAL_FACE)
        return per_distinct(one, contract_rate, market_rate, face, issue, lot.days("maturity"), lot.date, dtype=dtype)

    def price(self, lot: Lot) -> Floats:
        def price(paper: Contract, day: int) -> Decimal:
            if day > lot.calendar.roll(paper.maturity, day):
                raise DomainError(_("it matured on {day}", day=show_day(paper.maturity)))
            if paper.market_rate is None:
                return paper.on_the_curve(day)
            indexer = paper.terms.indexer
            payments = paper.final_payment(day, bank.expectations(indexer, day, None))
            return debentures.price(indexer, payments, paper.market_rate)

        pu = self._each(lot, price)
        is_another = np.abs(pu * lot["quantity"] / lot["amount"] - 1) > _OTHER_FACE
        is_another |= (lot["trade_pu"] < _USUAL_FACE * _OTHER_FACE) | (lot["trade_pu"] > pu * (1 + _OTHER_FACE))
        refuse(
            np.isnan(self._stated_face(lot)) & is_another,
            lambda __: _("the table lacks {what}", what=_("its issue price, which cannot be 1,000")),
            InputError,
        )
        return pu

    def duration(self, lot: Lot) -> Floats:
        return np.maximum(lot.calendar.count(lot.date, lot.days("maturity"), lot.date), 0) / 252

    def dv01(self, lot: Lot) -> Floats:
        rate = np.where(self.indexer == CDI and lot["rate"] > SMALLEST_SHARE, 0, lot["rate"])
        return loss_at(self.price(lot), self.duration(lot), rate)

    def payments(self, lot: Lot) -> Dated:
        """With DI and inflation as they have accrued so far, as an LFT's payment is."""

        def payment(paper: Contract, day: int) -> Decimal:
            if paper.terms.indexer is Indexer.SHARE_OF_DI:
                return paper.on_the_curve(day)
            (last,) = paper.final_payment(day, None)
            return last.interest + last.amortization

        yield lot.days("maturity"), self._each(lot, payment) * lot["quantity"]

    def received(self, lot: Lot, until: int) -> Floats:
        def redemption(paper: Contract, __: int) -> Decimal:
            paid_on = int(lot.calendar.roll(paper.maturity, until))
            return paper.on_the_curve(paid_on) if paper.maturity <= until else Decimal(0)

        return self.value(lot, self._each(lot, redemption))

    def formulas(self, cells: Mapping[str, str], lot: Lot) -> dict[str, str]:
        def formula(paper: Contract, __: int) -> str:
            terms = f'"{paper.terms.indexer.value}"', f"{paper.terms.contract_rate:f}"
            dates = cells["settlement"], str(paper.issue)
            if paper.market_rate is None:
                return call("CDB_PU_CURVA", *dates, *terms, f"{paper.face:f}")
            return call("CDB_PU", *dates, str(paper.maturity), *terms, cells["rate"], f"{paper.face:f}")

        return super().formulas(cells, lot) | {"pu": str(self._each(lot, formula, object)[0])}
