"""What a book asks of any instrument. Marks, risk, hedges and results know nothing else of it."""

import datetime as dt
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from xlpricing.book.book import Lot
from xlpricing.core.bonds.conventions import Index
from xlpricing.core.bonds.pricing import trade_value
from xlpricing.core.bonds.risk import share_lost
from xlpricing.core.numbers.arrays import Bools, Floats, Ints
from xlpricing.core.text.parsing import plain
from xlpricing.language import N_

# The kinds of risk, which are never added together.
INDEXERS = {None: "PRE", Index.IPCA: "IPCA", Index.IGPM: "IGPM", Index.SELIC: "SELIC", Index.DOLLAR: "USD"}
CDI, CASH, OTHER = "CDI", N_("CASH"), N_("OTHER")
RISKS = (*INDEXERS.values(), CDI, CASH, OTHER)
TO_A_SPREAD = (INDEXERS[Index.SELIC], CDI)  # a floater's DV01 is no interest-rate risk
SMALLEST_SHARE = 0.3  # of DI: a smaller figure is a rate

Due = tuple[int, int, int]  # year, month and day; zero for a part left out
Dated = Iterator[tuple[Ints, Floats]]  # days, and the reais that fall on each


class Described(NamedTuple):
    """What a row says of its security."""

    name: str = ""
    isin: str = ""
    selic_code: str = ""
    due: Due | None = None
    kind: str = ""  # its cells that tell a class or an operation, in plain capitals, with | around each
    section: str = ""  # the title above it
    over: str = ""  # the index that its rate is over
    codes: tuple[str, ...] = ()  # its cells in the other columns that may name it

    @property
    def labels(self) -> list[str]:
        """All that may state its class, in plain capitals."""
        return [text for text in (plain(self.name), *self.kind.split("|"), plain(self.section.split(">")[-1])) if text]

    @property
    def date(self) -> dt.date | None:
        return dt.date(*self.due) if self.due and self.due[2] else None


class Parts(NamedTuple):
    """A result, in reais for each row."""

    carry: Floats
    rate: Floats
    indexation: Floats
    paid: Floats


class Instrument:
    """A method takes a lot, and gives a figure for each of its rows or refuses some.

    A kind is a frozen dataclass, so what follows from its fields is set through `vars(self)` in `__post_init__`.
    """

    code: str
    indexer: str  # one of RISKS
    direction = 1  # -1 where a positive quantity is sold in price
    is_modelled = True
    settles_daily = False  # so that it has no value, and its result needs every day
    has_tiny_rate = False  # so that its size does not show its unit
    has_large_rate = False  # so that one below 1 can only be a fraction
    has_wild_rate = False  # so that a fraction may pass 1, as 110% of DI does
    is_deposit = False  # so that it has no price before its issue, and the amount invested may stand for its size
    may_be_carried = False  # at the table's own value, where its own terms do not price it

    def objection(self, over: str) -> str | None:
        """Why it can have no rate over that index."""
        return None

    def completed(self, lot: Lot) -> Lot:
        """With the rate and the VNA that its price needs. It notes their source in the book."""
        return lot

    def price(self, lot: Lot) -> Floats:
        raise NotImplementedError

    def value(self, lot: Lot, pu: Floats) -> Floats:
        return trade_value(pu, lot["quantity"])

    def duration(self, lot: Lot) -> Floats:
        return np.zeros(len(lot))

    def dv01(self, lot: Lot) -> Floats:
        """For one unit bought in price."""
        return np.zeros(len(lot))

    def payments(self, lot: Lot) -> Dated:
        return iter(())

    def losses(self, lot: Lot) -> Dated:
        """The lot's DV01, by the day on which it falls: unless it says better, that of its duration."""
        days = np.rint(self.duration(lot) * 252).astype(np.int64)
        yield lot.calendar.shift(lot.date, days), self.direction * lot["quantity"] * self.dv01(lot)

    def ends(self, lot: Lot) -> Ints:
        """Zero where it has no end."""
        return lot.days("maturity")

    def is_alive(self, lot: Lot) -> Bools:
        return (self.ends(lot) > lot.date) | (self.ends(lot) == 0)

    def worth(self, lot: Lot) -> Floats:
        """Nothing once it has ended."""
        alive = self.is_alive(lot)
        return np.where(alive, lot.each(lambda some: self.value(some, self.price(some)), alive), 0)

    def received(self, lot: Lot, until: int) -> Floats:
        """What it pays after the lot's date."""
        return np.zeros(len(lot))

    def step(self, before: Lot, aged: Lot, after: Lot, is_daily: bool) -> Parts:
        """The date moves first, then the rate, then the index. `aged` has the later date and the earlier figures."""
        lots = before, aged, after.having(vna=before["vna"]), after
        opening, older, moved, closing = map(self.worth, lots)
        paid = np.nan_to_num(before.each(lambda some: self.received(some, after.date[0]), self.is_alive(before)))
        return Parts(older - opening + paid * is_daily, moved - older, closing - moved, paid)

    def entered(self, lot: Lot, pu: Floats) -> tuple[Floats, Floats]:
        """What a trade at `pu` cost, and what it had gained by the close."""
        cost = self.value(lot, pu)
        return cost, self.worth(lot) - cost

    def formulas(self, cells: Mapping[str, str], lot: Lot) -> dict[str, str]:
        """Its live `pu`, `duration`, `dv01` and `value`, given the cell of each input. One left out is a constant.

        What has terms of its own gets a lot of one row.
        """
        quantity = cells.get("quantity")
        return {"value": f"FINANCEIRO({cells['pu']},{quantity})"} if quantity else {}


class Found(NamedTuple):
    instrument: Instrument | None
    maturity: dt.date | None = None
    problem: str | None = None
    note: str | None = None
    name: str | None = None  # where the row's own would not tell a formula what it is


def loss_at(pu: Floats, years: Floats, rate: Floats) -> Floats:
    """The DV01 of one payment that is so many years away."""
    return pu * share_lost(years, rate)


def call(function: str, *arguments: str) -> str:
    return f"{function}({','.join(arguments).rstrip(',')})"


def day_traded(cells: Mapping[str, str]) -> str:
    """`Lot.traded`, as a formula."""
    trade, settlement = cells.get("trade_date"), cells["settlement"]
    return f'IF({trade}="",{settlement},{trade})' if trade else settlement
