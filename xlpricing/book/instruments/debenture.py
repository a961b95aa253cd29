"""A debenture by its ticker, at ANBIMA's price and duration. Its schedule is not known, and none is guessed."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xlpricing.book.book import Lot
from xlpricing.book.instruments.protocol import (
    CDI,
    OTHER,
    Dated,
    Described,
    Found,
    Instrument,
    Parts,
    call,
    day_traded,
    loss_at,
)
from xlpricing.core.debentures.payments import Indexer
from xlpricing.core.debentures.tickers import OTHER_FUTURE, SHARE_TICKER, find_ticker
from xlpricing.core.numbers.arrays import Floats
from xlpricing.core.text.parsing import plain
from xlpricing.core.time.dates import show_day
from xlpricing.desk.quotes import debenture_figure, listed_debenture
from xlpricing.language import N_, _

WORDS = re.compile(r"DEB(ENTURES?)?\b")
_EQUITY = re.compile(r"(ACAO|ACOES|UNITS?|FIIS?|ETFS?|BDRS?)\b")


def find(row: Described) -> Found | None:
    is_stated = any(map(WORDS.match, row.labels)) or row.isin[6:9] == "DBS"
    if not is_stated and any(map(_EQUITY.match, row.labels)):
        return None
    first_words = (WORDS.sub("", plain(text), 1).strip(" -.").partition(" ")[0] for text in (row.name, *row.codes))
    for ticker in filter(None, map(find_ticker, first_words)):
        if listed := listed_debenture(ticker):
            return Found(Debenture(ticker, Indexer(listed.indexer)), listed.maturity)
        # TAEE11 is a share or a debenture, and a code beside a name may be anything.
        may_be_another = SHARE_TICKER.fullmatch(ticker) or OTHER_FUTURE.fullmatch(ticker)
        if is_stated or (plain(row.name) == ticker and not may_be_another):
            return Found(Debenture(ticker, None), row.date)
    return None


@dataclass(frozen=True)
class Debenture(Instrument):
    code: str
    follows: Indexer | None
    may_be_carried = True
    has_wild_rate = True

    def __post_init__(self) -> None:
        vars(self).update(indexer=OTHER if not self.follows else CDI if self.follows.follows_di else self.follows.value)

    def completed(self, lot: Lot) -> Lot:
        lot.book.sources[lot.rows] = N_("ANBIMA's PU and duration")
        lot.each(self.price)
        rate = lot.attempt(lambda some: debenture_figure("rate", self.code, some.traded))[0]
        lot.warn(
            np.abs(lot["rate"] - rate) > 1e-6,
            lambda __: _("its own rate is not used: to price a debenture at one, give DEB_PU its schedule"),
        )
        for at in np.flatnonzero(lot.traded < lot.date):
            note = _("its PU is ANBIMA's of {day}, with no interest to settlement", day=show_day(lot.traded[at]))
            lot.book.notes[lot.rows[at]] = note
        return lot.having(rate=rate)

    def price(self, lot: Lot) -> Floats:
        return debenture_figure("pu", self.code, lot.traded)

    def duration(self, lot: Lot) -> Floats:
        return debenture_figure("duration", self.code, lot.traded) / 252

    def dv01(self, lot: Lot) -> Floats:
        rate = np.zeros(len(lot)) if self.follows is Indexer.SHARE_OF_DI else np.nan_to_num(lot["rate"])
        return loss_at(self.price(lot), self.duration(lot), rate)

    def payments(self, lot: Lot) -> Dated:
        lot.warn(lot.has("quantity"), lambda __: _("its payments are left out, since its schedule is not known"))
        return iter(())

    def step(self, before: Lot, aged: Lot, after: Lot, is_daily: bool) -> Parts:
        before.warn(
            before.has("quantity"),
            lambda __: _("with no schedule its change in price is all under carry, and lacks any payment"),
        )
        return super().step(before, aged, after, is_daily)

    def formulas(self, cells: Mapping[str, str], lot: Lot) -> dict[str, str]:
        return super().formulas(cells, lot) | {"pu": call("DADOS_PU", f'"{self.code}"', day_traded(cells))}
