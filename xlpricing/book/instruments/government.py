"""Government bonds."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xlpricing.book.book import Lot
from xlpricing.book.instruments.maturities import real_maturity, stated_maturity
from xlpricing.book.instruments.protocol import INDEXERS, OTHER, Dated, Described, Found, call
from xlpricing.book.instruments.quoted import Quoted
from xlpricing.cells.kinds import RATE
from xlpricing.core.bonds import pricing, risk
from xlpricing.core.bonds.conventions import LFT, NTN_B, NTN_B_PRINCIPAL, NTN_D, Bond
from xlpricing.core.bonds.flows import Positions
from xlpricing.core.bonds.names import NTN_B1, Name, find_name
from xlpricing.core.bonds.rules import ANBIMA
from xlpricing.core.errors import DomainError, XlPricingError, naming_rows, refuse
from xlpricing.core.numbers.arrays import Floats
from xlpricing.core.numbers.rounding import T6
from xlpricing.core.text.parsing import plain
from xlpricing.core.time.dates import FIRST_DAY, LAST_DAY, serial
from xlpricing.desk.bonds import macaulay_duration, unit_dv01, unit_price
from xlpricing.desk.slips import doubt_terms
from xlpricing.desk.vna import vna_or_stored
from xlpricing.language import _
from xlpricing.market.holidays import national_calendar

WORDS = re.compile(r"(NTN\W*B )?(PRINCIPAL|PRINC\.?|SEM CUPOM|ZERO CUPOM)$")
_STRIP_CODES = ("97", "98")


def find(row: Described) -> Found | None:
    text = row.name or row.isin or row.section
    if row.date and NTN_B1.fullmatch(plain(text)):
        text = f"{text} {row.date:%d/%m/%Y}"
    if (name := find_name(text) or _by_isin_alone(row)) is None:
        return None
    if name.bond is NTN_B and any(map(WORDS.match, row.kind.split("|"))):
        name = name._replace(bond=NTN_B_PRINCIPAL)
    found = Found(Government(name.bond), row.date, name=None if name == find_name(row.name) else str(name))
    if row.selic_code.endswith(_STRIP_CODES):
        return found._replace(problem=_("it is a strip, Selic code {code}, not the whole bond", code=row.selic_code))
    if row.date and not FIRST_DAY <= serial(row.date) <= LAST_DAY:
        return found
    name = name._replace(is_retail=name.is_retail or plain(text).startswith("TESOURO"))  # Its year may stand apart.
    try:
        maturity, note = real_maturity(name.bond, stated_maturity(name, row.isin, row.due, row.date))
    except XlPricingError as error:
        return found._replace(problem=f"{error.code} {error}")
    return found._replace(maturity=maturity, note=note)


def _by_isin_alone(row: Described) -> Name | None:
    """A custodian's own description, such as LFT REF, beside the ISIN."""
    name = find_name(row.isin)
    return name if name and name.isin else None


@dataclass(frozen=True)
class Government(Quoted):
    bond: Bond

    def __post_init__(self) -> None:
        bond = self.bond
        vars(self).update(
            code=bond.code,
            quoted_as=bond.code,
            indexer=OTHER if bond.external else INDEXERS[bond.index],
            has_tiny_rate=bond is LFT,
            # No fixed-rate bond in reais has paid under 1% a year.
            has_large_rate=bond.index is None and bond.in_reais,
        )

    def objection(self, over: str) -> str | None:
        if over.startswith("%"):
            return _("it is a share of DI, and a government bond has a rate: convert it with PREMIO_TAXA")
        if over == INDEXERS[self.bond.index]:
            return None
        return _(
            "it is over {index}, and {bond} follows {follows}: correct the bond or the rate",
            index=over,
            bond=self.code,
            follows=self.bond.index.value if self.bond.index else _("no index"),
        )

    def completed(self, lot: Lot) -> Lot:
        lot = super().completed(lot)
        lot.each(self._checked_rates)
        if self.bond.coupon is not None and self.bond is not NTN_D and not self.bond.special_coupons:
            lot.warn(
                (lot["coupon"] > 0) & (np.abs(lot["coupon"] - self.bond.coupon) > 1e-9),
                lambda at: _(
                    "coupon: an {bond} pays {usual:.0%} a year, not {coupon:.4%}: check the column",
                    bond=self.code,
                    usual=self.bond.coupon,
                    coupon=lot["coupon"][at],
                ),
            )
        return lot.having(vna=lot.each(self._vna)) if self.bond.index else lot

    def _checked_rates(self, lot: Lot) -> Floats:
        RATE.enforce("rate", lot["rate"])
        self._positions(lot)  # A bond that has matured is told so before it is asked for a VNA.
        return lot["rate"]

    def _vna(self, lot: Lot) -> Floats | None:
        return vna_or_stored(self.bond, lot.date, lot["vna"], lot.book.table.rules, lot.days("trade_date"))

    def _positions(self, lot: Lot) -> Positions:
        return Positions(self.bond, lot.book.table.rules, lot.calendar, lot.date, lot.days("maturity"), lot["coupon"])

    def price(self, lot: Lot) -> Floats:
        if lot.calendar is not national_calendar():
            return pricing.price(self._positions(lot), lot["rate"], self._vna(lot))
        terms = lot.date, lot.days("maturity"), lot["rate"], lot["vna"], lot["coupon"]
        return unit_price(self.bond, *terms, lot.book.table.rules)

    def duration(self, lot: Lot) -> Floats:
        return macaulay_duration(self.bond, lot.date, lot.days("maturity"), lot["rate"], lot["coupon"])

    def dv01(self, lot: Lot) -> Floats:
        return unit_dv01(self.bond, lot.date, lot.days("maturity"), lot["rate"], lot["vna"], lot["coupon"])

    def _in_reais(self, lot: Lot) -> Floats:
        """What a unit of each row's flows is worth to the book."""
        refuse(
            np.full(len(lot), self.bond.external),
            lambda __: _("{bond} is an external bond, with a curve of its own: leave it out", bond=self.code),
            DomainError,
        )
        vna = self._vna(lot)
        return lot["quantity"] if vna is None else lot["quantity"] * vna / 100

    def payments(self, lot: Lot) -> Dated:
        positions, scale = self._positions(lot), self._in_reais(lot)
        for flows in positions.blocks():
            yield flows.dates, flows.amounts * scale[flows.rows, None]

    def losses(self, lot: Lot) -> Dated:
        positions, scale = self._positions(lot), self._in_reais(lot)
        doubt_terms(self.bond, lot.date, positions.maturity, lot["rate"])
        for flows, loss in risk.losses(positions, lot["rate"]):
            yield flows.dates, loss * scale[flows.rows, None]

    def received(self, lot: Lot, until: int) -> Floats:
        """Each payment at the VNA of its own day."""
        self._in_reais(lot)
        received = np.zeros(len(lot))
        for flows in self._positions(lot).blocks():
            rows = np.arange(len(lot))[flows.rows]
            for column in np.flatnonzero((flows.dates <= until).any(axis=0)).tolist():
                due = flows.dates[:, column] <= until
                paid = flows.amounts[due, column]
                with naming_rows(lambda at: _("the payment of {bond}", bond=self.code)):
                    vna = vna_or_stored(self.bond, flows.dates[due, column], None, ANBIMA)
                if vna is not None:
                    paid = T6.truncate_input(paid * vna / 100) / T6.scale
                received[rows[due]] += pricing.trade_value(paid, lot["quantity"][rows[due]])
        return received

    def formulas(self, cells: Mapping[str, str], lot: Lot) -> dict[str, str]:
        terms = [cells[name] for name in ("bond", "settlement", "maturity", "rate")]
        vna, coupon, rules, trade = (cells.get(name, "") for name in ("vna", "coupon", "rules", "trade_date"))
        return super().formulas(cells, lot) | {
            "pu": call("TITULO_PU", *terms, vna, coupon, rules, trade),
            "duration": call("TITULO_DURATION", *terms, coupon),
            "dv01": call("TITULO_DV01", *terms, vna, coupon, trade),
        }
