"""B3's futures. A positive quantity is bought in rate, which is sold in price."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xlpricing.book.book import Book, Lot
from xlpricing.book.instruments.protocol import INDEXERS, Dated, Described, Found, Parts, call, day_traded
from xlpricing.book.instruments.quoted import Quoted
from xlpricing.core import futures
from xlpricing.core.bonds.conventions import Index
from xlpricing.core.errors import DomainError
from xlpricing.core.futures import FACE, Contract, find_whole_ticker
from xlpricing.core.numbers.arrays import Bools, Floats, per_distinct
from xlpricing.core.time.dates import month_of, show_month, to_date
from xlpricing.desk.debentures import accrued_di, di_source
from xlpricing.desk.futures import (
    daily_adjustment,
    future_duration,
    future_dv01,
    future_price,
    index_of_vna,
    point_value,
)
from xlpricing.language import _

WORDS = re.compile("FUTUROS?$")


def find(row: Described) -> Found | None:
    if (contract := find_whole_ticker(row.name)) is None:
        return None
    day = to_date(contract.day)
    if row.due and row.due[:2] not in ((day.year, day.month), (day.year, 0)):
        problem = _(
            "maturity: {contract} matures in {day}: correct one of them, or leave maturity blank",
            contract=contract.code,
            day=show_month(month_of(day)),
        )
        return Found(Future(contract), row.date, f"{DomainError.code} {problem}")
    note = None if contract.future.has_price else _("an FRC is a forward rate and has no price")
    return Found(Future(contract), day, note=note)


def point_index(book: Book, contract: Contract, rows: int) -> Floats | None:
    """A DAP's index from a VNA typed in a book of one day, which is that index over its base; else the store's."""
    if contract.future.index is not Index.IPCA or np.nanmin(book["settlement"]) < np.nanmax(book["settlement"]):
        return None
    typed = (lot["vna"][lot.has("vna")] for lot in book.lots() if lot.instrument.indexer == INDEXERS[Index.IPCA])
    distinct = np.unique(np.concatenate([np.zeros(0), *typed]))
    return np.full(rows, index_of_vna(distinct.item())) if len(distinct) == 1 else None


@dataclass(frozen=True)
class Future(Quoted):
    contract: Contract
    direction = -1
    settles_daily = True

    def __post_init__(self) -> None:
        future = self.contract.future
        vars(self).update(code=self.contract.code, quoted_as=future.code, indexer=INDEXERS[future.index])

    def price(self, lot: Lot) -> Floats:
        if not self.contract.future.has_price:
            return np.full(len(lot), np.nan)
        return future_price(self.contract, lot.traded, lot["rate"], lot.calendar)

    def value(self, lot: Lot, pu: Floats) -> Floats:
        return np.full(len(lot), np.nan)

    def duration(self, lot: Lot) -> Floats:
        return future_duration(self.contract, lot.traded)

    def dv01(self, lot: Lot) -> Floats:
        return future_dv01(self.contract, lot.traded, lot["rate"], point_index(lot.book, self.contract, len(lot)))

    def losses(self, lot: Lot) -> Dated:
        yield lot.days("maturity"), self.direction * lot["quantity"] * self.dv01(lot)

    def is_alive(self, lot: Lot) -> Bools:
        return lot.calendar.roll(self.contract.day, lot.date) > lot.date

    def worth(self, lot: Lot) -> Floats:
        return np.full(len(lot), np.nan)

    def _points(self, lot: Lot) -> Floats:
        futures.require_price(self.contract.future)
        return np.where(self.is_alive(lot), lot.each(self.price, self.is_alive(lot)), FACE)

    def step(self, before: Lot, aged: Lot, after: Lot, is_daily: bool) -> Parts:
        """What it pays is its change in price less DI on the opening price; that DI counts under the index."""
        future, start, nothing = self.contract.future, int(before.date[0]), np.zeros(len(before))
        end = min(int(after.date[0]), int(before.calendar.roll(self.contract.day, start)))
        if end <= start:
            return Parts(nothing, nothing, nothing, nothing)
        opening, older, closing = map(self._points, (before, aged, after))
        with before.naming_rows():
            point = point_value(future, np.full(len(before), end), None)
            if is_daily:
                first_point = point
                gain = per_distinct(lambda now, then: daily_adjustment(future, end, now, then), closing, opening)
            else:
                first_point = point_value(future, before.date, None)
                gain = closing * point - opening * first_point * float(accrued_di(di_source(None), start, end))
        carry, rate = (older - opening) * first_point, (closing - older) * first_point
        held = self.direction * before["quantity"]
        return Parts(held * carry, held * rate, held * (gain - carry - rate), nothing)

    def entered(self, lot: Lot, pu: Floats) -> tuple[Floats, Floats]:
        with lot.naming_rows():
            reais = np.round((self._points(lot) - pu) * point_value(self.contract.future, lot.date, None) * 100, 6)
        return self.worth(lot), self.direction * lot["quantity"] * np.trunc(reais) / 100

    def formulas(self, cells: Mapping[str, str], lot: Lot) -> dict[str, str]:
        terms = cells["bond"], day_traded(cells)
        return {
            "pu": call("FUT_PU", *terms, cells["rate"]),
            "duration": call("FUT_DURATION", *terms),
            "dv01": call("FUT_DV01", *terms, cells["rate"]),
        }
