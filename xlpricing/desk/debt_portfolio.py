"""A debt portfolio as an argument: read from its table, then valued bond by bond. A bad row is named, never skipped."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import TypeVar

import numpy as np

from xlpricing.cells.codes import bond_choice
from xlpricing.cells.kinds import CHANGE, COUPON, DATE, NOT_NEGATIVE, POSITIVE, RATE, Choice, Whole, whole_number
from xlpricing.core.bonds import debt, pricing, risk
from xlpricing.core.bonds.conventions import BONDS, Bond, Index
from xlpricing.core.bonds.debt import CONTRACT, DIRECT_ISSUES, Factor, Profile, Securities, factor_of, weighted_average
from xlpricing.core.bonds.flows import Positions
from xlpricing.core.bonds.rules import ANBIMA
from xlpricing.core.doubts import doubt, doubting_table
from xlpricing.core.errors import DomainError, InputError, MissingDataError, naming_rows, refuse
from xlpricing.core.numbers.arrays import Floats, Ints
from xlpricing.desk.bonds import positions_in
from xlpricing.desk.named_rows import read_named
from xlpricing.desk.slips import doubt_terms
from xlpricing.desk.vna import vna_or_stored
from xlpricing.language import _, argument

_HOLDING = bond_choice((*BONDS, *DIRECT_ISSUES, CONTRACT))
_COLUMNS = {
    "bond": _HOLDING,
    "maturity": DATE,
    "quantity": NOT_NEGATIVE,
    "rate": RATE,
    "pu": POSITIVE,
    "vna": POSITIVE,
    "coupon": COUPON,
    "fx": POSITIVE,
    "issue_date": DATE,
    "index_change": CHANGE,
    "amount": NOT_NEGATIVE,
    "months": whole_number(1, 120),
    "installments": whole_number(1, 600),
}


class Lot:
    """The rows of a portfolio that hold one bond. A blank cell is NaN.

    Unlike a desk's book, the debt holds contracts and foreign currencies, and is valued at its own rates.
    """

    def __init__(self, table: str, bond: Bond, columns: dict[str, np.ndarray]) -> None:
        self._table, self.bond, self._rows, self._columns = table, bond, columns["row"], columns

    def __getitem__(self, name: str) -> Floats:
        return self._columns[name]

    def __len__(self) -> int:
        return len(self._rows)

    def only(self, keep: np.ndarray) -> "Lot":
        return Lot(self._table, self.bond, {name: c[keep] for name, c in self._columns.items()})

    def name_of(self, at: int) -> str:
        return _("{table}: row {row} ({bond})", table=self._table, row=self._rows[at], bond=self.bond.code)

    def naming_rows(self) -> AbstractContextManager[None]:
        return naming_rows(self.name_of)

    def required(self, name: str, reason: str) -> Floats:
        with self.naming_rows():
            refuse(
                np.isnan(self[name]),
                lambda __: _("{column} is blank: {reason}", column=argument(name), reason=reason),
                InputError,
            )
        return self[name]

    def issue_dates(self) -> Ints:
        return self.required("issue_date", _("each issuance needs its date")).astype(np.int64)

    def positions(self, dates: Ints | int) -> Positions:
        coupon = self["coupon"]
        if self.bond.code == CONTRACT.code:
            coupon = np.where(np.isnan(coupon), self["rate"], coupon)
            coupon = np.where(np.isnan(coupon) & ~np.isnan(self["pu"]), 0.0, coupon)
        with self.naming_rows():
            return positions_in(self.bond, np.broadcast_to(dates, len(self)), self["maturity"].astype(np.int64), coupon)

    def value(self, dates: Ints | int) -> Floats:
        """In reais: each row at its pu, or else at its own rate."""
        positions, pu = self.positions(dates), self["pu"].copy()
        blank = np.isnan(pu)
        if self.bond.code == CONTRACT.code:
            pu[blank] = (1 + positions.accrued() / positions.outstanding())[blank]
        elif blank.any():
            rest, their_dates = self.only(blank), positions.settlement[blank]
            rate = rest.required("rate", _("each row needs a rate or a pu"))
            with doubting_table(rest.name_of):
                doubt_terms(self.bond, their_dates, rest["maturity"].astype(np.int64), rate)
            pu[blank] = pricing.price(rest.positions(their_dates), rate, rest.vna(their_dates))
        self._compare_rate_with_pu(positions.settlement)
        return pu * self["quantity"] * self._fx()

    def _compare_rate_with_pu(self, dates: Ints) -> None:
        both = ~np.isnan(self["pu"] + self["rate"])
        if self.bond.code == CONTRACT.code or not both.any():
            return
        rows = self.only(both)
        try:
            vna, positions = rows.vna(dates[both]), rows.positions(dates[both])
        except MissingDataError:  # pu needs no VNA, so the store need not have one.
            return
        rate, pu = rows["rate"], rows["pu"]
        at_rate = pricing.price(positions, rate, vna)
        # An auction's average PU is not the PU of its average rate, but lies within a basis point of it.
        allowed = 0.011 + at_rate * (2e-6 + 1e-4 * risk.measure(positions, rate).modified_duration)
        with doubting_table(rows.name_of):
            doubt(
                np.abs(at_rate - pu) > allowed,
                lambda i: _(
                    "rate and pu disagree: {rate:.4%} gives {at_rate:.6f}, not {pu:.15g}. Keep one",
                    rate=rate[i],
                    at_rate=at_rate[i],
                    pu=pu[i],
                ),
            )

    def _own_vna(self, dates: Ints) -> Floats:
        """Each issue has its own base. With a pu alone, it is carried at par."""
        vna = self["vna"].copy()
        if (blank := np.isnan(vna)).any():
            rest = self.only(blank)
            pu = rest.required("pu", _("each issue has its own VNA, so give it, or the pu"))
            vna[blank] = 100 * pu / risk.measure(rest.positions(dates[blank]), np.nan_to_num(rest["rate"])).value
        return vna

    def vna(self, dates: Ints) -> Floats | None:
        vna = self["vna"].copy()
        if self.bond in DIRECT_ISSUES:
            # An LFT-B with no pu has the LFT's VNA.
            is_own = ~np.isnan(self["pu"]) | (self.bond.index is not Index.SELIC)
            vna[is_own] = self.only(is_own)._own_vna(dates[is_own])
        with self.naming_rows():
            return vna_or_stored(self.bond, dates, vna, ANBIMA)

    def rate(self, dates: Ints) -> Floats:
        """Each row's own rate: as given, or else from its pu."""
        self._compare_rate_with_pu(dates)
        rate = self["rate"].copy()
        if (blank := np.isnan(rate)).any():
            rest = self.only(blank)
            pu = rest.required("pu", _("each row needs a rate or a pu"))
            positions, vna = rest.positions(dates[blank]), rest.vna(dates[blank])
            with rest.naming_rows():
                rate[blank] = pricing.implied_rate(positions, pu, vna)
        return rate

    def amount_issued(self) -> Floats:
        amount = self["amount"].copy()
        if (blank := np.isnan(amount)).any():
            rest = self.only(blank)
            rest.required("quantity", _("each issuance needs a quantity or an amount"))
            amount[blank] = rest.value(rest.issue_dates())
        return amount

    def index_change(self, start: Ints, end: Ints) -> Floats:
        """How much the indexer or the currency moved: as given, or else from the store's VNAs."""
        if factor_of(self.bond) is Factor.FIXED:
            return np.zeros(len(self))
        if self.bond.index is None:
            return self.required("index_change", _("give the currency's change against the real, as a fraction"))
        if self.bond.index is Index.TR:
            return self.required("index_change", _("give the change of TR, as a fraction"))
        change = self["index_change"].copy()
        if (blank := np.isnan(change)).any():
            with naming_rows(
                lambda i: _("{table}: row {row}: index_change is blank", table=self._table, row=self._rows[blank][i])
            ):
                before, after = (vna_or_stored(self.bond, days[blank], None, ANBIMA) for days in (start, end))
            assert before is not None and after is not None
            change[blank] = after / before - 1
        return change

    def securities(self, day: int) -> Securities:
        positions, nominal = self.positions(day), self["quantity"] * self._fx()
        if self.bond.code == CONTRACT.code:
            nominal = nominal / positions.outstanding()
        elif (vna := self.vna(positions.settlement)) is not None:
            nominal = nominal * vna / 100
        value = self.value(day)
        with self.naming_rows():
            return debt.merge(positions, value, nominal)

    def _fx(self) -> Floats | float:
        return 1.0 if self.bond.in_reais else self.required("fx", _("give the selling rate, in reais, of its currency"))


def portfolio_table(name: str, required: tuple[str, ...]) -> Whole:
    def read(value: object, date1904: bool) -> list[Lot] | None:
        table = read_named(value, date1904, _COLUMNS, required, _HOLDING)
        if table is None:
            return None
        # Contracts differ in their payments, so each pattern is a bond of its own.
        is_contract = table["bond"] == _HOLDING.options.index(CONTRACT)
        months, count = (
            np.nan_to_num(table[c], nan=usual) * is_contract for c, usual in (("months", 6), ("installments", 1))
        )
        keys = (table["bond"] * 1000 + months) * 1000 + count  # the three as one number
        lots = []
        for key, first in zip(*np.unique(keys, return_index=True), strict=True):
            bond = (
                debt.contract(int(months[first]), int(count[first]))
                if is_contract[first]
                else _HOLDING.options[int(table["bond"][first])]
            )
            lots.append(Lot(name, bond, table).only(keys == key))
        return lots

    return Whole(read)


Group = Callable[[Bond], bool]


def whole_debt(bond: Bond) -> bool:
    return True


def domestic_debt(bond: Bond) -> bool:
    return not bond.external


def _with_factor(factor: Factor) -> Group:
    return lambda bond: factor_of(bond) is factor


def _with_code(code: str) -> Group:
    return lambda bond: bond.code == code


GROUP = Choice(
    {
        whole_debt: ("DPF", "TOTAL"),
        domestic_debt: ("DPMFi", "INTERNA", "DOMESTIC"),
        lambda bond: bond.external: ("DPFe", "EXTERNA", "EXTERNAL"),
        lambda bond: bond.code != CONTRACT.code: ("MOBILIÁRIA", "SECURITIES"),
        _with_factor(Factor.FIXED): (Factor.FIXED.value, "Prefixados", "FIXED"),
        _with_factor(Factor.PRICE_INDEX): (Factor.PRICE_INDEX.value, "Índices de preços", "INFLATION"),
        _with_factor(Factor.FLOATING): (Factor.FLOATING.value, "Flutuante", "Selic", "FLOATING"),
        _with_factor(Factor.EXCHANGE): (Factor.EXCHANGE.value, "FX"),
    }
    | {_with_code(bond.code): (bond.code, *bond.aliases) for bond in (*BONDS, *DIRECT_ISSUES, CONTRACT)}
)


_T = TypeVar("_T")


def of_group(lots: list[Lot], group: Group, compute: Callable[[Lot], _T]) -> list[_T]:
    """`compute` for each lot of the group, which must not be empty."""
    results = [compute(lot) for lot in lots if group(lot.bond)]
    if not results:
        raise DomainError(_("group: no row belongs to it, so there is nothing to average: choose another"))
    return results


def average_over(lots: list[Lot], group: Group, compute: Callable[[Lot], tuple[Floats, Floats]]) -> float:
    """`compute` gives values and their weights."""
    return weighted_average(*map(np.concatenate, zip(*of_group(lots, group, compute), strict=True)))


def profile_of(day: int, portfolio: list[Lot], group: Group) -> Profile:
    return debt.profile(of_group(portfolio, group, lambda lot: lot.securities(day)))
