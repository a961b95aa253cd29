"""A repo is cash that accrues to its return date. The bond that it names is collateral, and no position."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xlpricing.book.book import Lot
from xlpricing.book.instruments.protocol import CASH, SMALLEST_SHARE, Dated, Described, Found, Instrument, call
from xlpricing.cells.kinds import RATE, SHARE_OF_DI
from xlpricing.core.bonds.names import find_name
from xlpricing.core.errors import DomainError, InputError, refuse
from xlpricing.core.numbers.arrays import Floats, Ints, per_distinct
from xlpricing.core.numbers.rounding import clean
from xlpricing.core.text.parsing import plain
from xlpricing.core.time.dates import show_day
from xlpricing.desk import bank
from xlpricing.language import N_, _

WORDS = re.compile(
    r"(.*\b)?(COMPROM(ISSAD[AO]S?|\.|$)|REPOS?\b|COM (COMPROMISSO DE )?RE(VENDA|COMPRA))"
    r"|(OPERAC|APLICAC|ZERAGEM).* SELIC OVER(NIGHT)?$"
    r"|(?!.*(DI|SELIC|TAXA|CARRY|ROLL|HEDGE|FUNDING|FINANCIAD[OA] NO).OVER)(.*\b)?OVER(NIGHT)?$"
)
_SECTION = re.compile(r"(OPERAC\w+ )?(COMPROMISSADAS?|REPOS?|OVER(NIGHT)?)\b(?!.* E ).*")  # not a title that lists them
_INDEXERS = {"%SELIC": bank.SELIC, "SELIC": bank.SELIC, "%DI": bank.SHARE_OF_DI, "CDI": bank.SHARE_OF_DI}


def find(row: Described) -> Found | None:
    is_stated = any(
        WORDS.match(text) and not text.startswith(("NAO ", "SEM ")) for text in row._replace(section="").labels
    )
    if not (is_stated or _SECTION.fullmatch(plain(row.section))):
        return None
    names_collateral = any(find_name(word) for word in (row.name, row.isin, *row.name.split()))
    return Found(Repo(_INDEXERS.get(row.over, row.over or bank.PRE)), None if names_collateral else row.date)


@dataclass(frozen=True)
class Repo(Instrument):
    follows: str
    code = "REPO"
    indexer = CASH
    is_deposit = may_be_carried = True
    has_wild_rate = True

    def completed(self, lot: Lot) -> Lot:
        lot.book.sources[lot.rows] = N_("on the curve")
        return lot.having(rate=self._rate(lot))

    def _rate(self, lot: Lot) -> Floats:
        own, typed, share = (lot.book[name][lot.rows] for name in ("own_rate", "rate", "share"))
        rate = np.where(np.isnan(own), typed, own)
        return rate if self.follows == bank.PRE else np.where(np.isnan(share), rate, share)

    def ends(self, lot: Lot) -> Ints:
        return lot.days("end", "maturity")

    def _terms(self, lot: Lot) -> tuple[Ints, Floats, Floats]:
        """Its start, its price then, and its rate. A price with no date of its own is that of the table's date."""
        start = lot.days("issue", "entry_date")
        paid = np.where(lot.has("trade_pu"), lot["trade_pu"], lot["face"])
        pu, rate = np.where(np.isnan(paid), lot["published_pu"], paid), self._rate(lot)
        for is_blank, what in (
            (np.isnan(pu), _("the price paid")),
            ((start == 0) & ~np.isnan(paid), _("its start date")),
            (self.ends(lot) == 0, _("its return date")),
            (np.isnan(rate), _("its rate")),
        ):
            refuse(is_blank, lambda __: _("it is a repo, and the table lacks {what}", what=what), InputError)  # noqa: B023
        is_fixed = self.follows == bank.PRE
        is_unknown = not is_fixed and self.follows not in _INDEXERS.values()
        refuse(
            ((rate < SMALLEST_SHARE) != is_fixed) | is_unknown,
            lambda __: _("rate: a repo has a fixed rate, or a share such as 100% CDI or 100% Selic"),
        )
        (RATE if is_fixed else SHARE_OF_DI).enforce("rate", rate)
        return np.where(start, start, lot.book["settlement"][lot.rows]).astype(np.int64), pu, rate

    def _accrued(self, lot: Lot, until: Ints) -> Floats:
        return per_distinct(
            lambda last, first, pu, rate: bank.repo_price(first, last, clean(pu), self.follows, clean(rate)),
            until,
            *self._terms(lot),
        )

    def price(self, lot: Lot) -> Floats:
        self._terms(lot)
        end = self.ends(lot)
        refuse(lot.date > end, lambda at: _("it returned on {day}", day=show_day(end[at])), DomainError)
        return self._accrued(lot, lot.date)

    def payments(self, lot: Lot) -> Dated:
        """A floating one's is what has accrued so far, as an LFT's is."""
        end = self.ends(lot)
        yield end, self._accrued(lot, end if self.follows == bank.PRE else lot.date) * lot["quantity"]

    def losses(self, lot: Lot) -> Dated:
        self.price(lot)
        return iter(())

    def received(self, lot: Lot, until: int) -> Floats:
        end = self.ends(lot)
        return self.value(lot, self._accrued(lot, np.where(end <= until, end, lot.date))) * (end <= until)

    def formulas(self, cells: Mapping[str, str], lot: Lot) -> dict[str, str]:
        start, pu, rate = (f"{each.item():.15g}" for each in self._terms(lot))
        price = call("COMPROMISSADA_PU", start, cells["settlement"], pu, f'"{self.follows}"', rate)
        return super().formulas(cells, lot) | {"pu": price}
