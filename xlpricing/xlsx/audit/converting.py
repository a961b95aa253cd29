"""`audit --convert`: a proven bond's price, duration and rate, each as one formula of the sheet's own cells."""

import contextlib
import math
from collections.abc import Iterator

import numpy as np

from xlpricing.core.time.dates import OFFSET_1904
from xlpricing.language import _
from xlpricing.xlsx.audit import Audit
from xlpricing.xlsx.audit.context import labels_of
from xlpricing.xlsx.audit.expressions import Cell, Expressions, Part, Unknown, without_guards, without_rounding
from xlpricing.xlsx.audit.findings import IRR, PASTED_RATE, Change
from xlpricing.xlsx.audit.pasted import GOAL_SEEK_SLACK, was_sought
from xlpricing.xlsx.audit.pricers import (
    REAL_VNA,
    Pricer,
    maturity_text,
    official_price,
    price_function,
    rate_formula,
    source_text,
    start_text,
)
from xlpricing.xlsx.audit.proof import Proof
from xlpricing.xlsx.model import Sheet
from xlpricing.xlsx.syntax import REFERENCE

_BESIDE = 8  # how far from the rate a maturity may be stated
_ONLY_ROUNDING = 1e-5  # of the price
_COUPON_RATES = (0.1, 0.06, 0.05, 0.03, 0.0488, 0.0296)


def fixes(result: Audit) -> list[Change]:
    """Each proven finding's replacement. A wrong table that is all in one formula can only be converted."""
    changes = [finding.change for finding in result.findings if finding.may_be_fixed]
    unfixed = {(each.sheet, each.place) for each in result.wrong if not each.replacement}
    for pricer in result.pricers.all:
        total = pricer.table.total.cell
        if total in unfixed and pricer.table.flows[0].cell == total:
            changes += _converted(result.expressions, pricer)[:1]  # the price alone
    return changes


def conversions(result: Audit) -> list[Change]:
    changes = [
        Change(each.sheet, each.place, each.converted or each.replacement, each.message)
        for each in result.findings
        if each.kind in (IRR, PASTED_RATE) and each.may_be_fixed
    ]
    changes += [change for each in result.pricers.with_counted() for change in _converted(result.expressions, each)]
    return list({(change.sheet, change.place): change for change in changes}.values())


def _converted(expressions: Expressions, pricer: Pricer) -> list[Change]:
    with contextlib.suppress(Unknown):
        if pricer.proof and pricer.dates.is_sure and (official := official_price(pricer)):
            return list(_Conversion(expressions, pricer, pricer.proof).changes(official))
    return []


class _Conversion:
    """Raises Unknown where one formula could not follow all of the table's inputs."""

    def __init__(self, expressions: Expressions, pricer: Pricer, proof: Proof) -> None:
        self._expressions, self._proof = expressions, proof
        self._total, self._flows, self._dates = pricer.table.total, pricer.table.flows, pricer.dates
        self._rate = self._one_rate()
        self._home = self._total.cell  # where the bond's inputs are likely to be
        if self._rate.node.bare().kind == REFERENCE:
            self._home = expressions.cell(self._rate.to(self._rate.node.bare()))
        self._amounts = {flow.amount.cell for flow in self._flows}
        inputs = self._inputs_of_the_principal()
        self._vna = self._vna_cell(inputs)
        self._quantity = None if self._vna else self._quantity_cell(inputs)

    def _one_rate(self) -> Part:
        """Rates that are equal today need not be so tomorrow."""
        own = [flow.shape.rate for flow in self._flows]
        for rates in (own, list(map(self._expressions.behind, own))):
            if len({self._expressions.text(rate, self._total.run.sheet).replace("$", "") for rate in rates}) == 1:
                return rates[0]
        raise Unknown

    def _inputs_of_the_principal(self) -> dict[Cell, float]:
        """The numbers that the largest flow's amount reads."""
        last = max(self._flows, key=lambda flow: flow.amount.value)
        parts = [last.shape.amount, last.amount.cell and self._expressions.formula_in(*last.amount.cell)]
        cells = (cell for part in parts if part for cell in self._expressions.cells_in(part))
        return {(sheet, place): value for sheet, place in cells if type(value := sheet.values.get(place)) is float}

    def _vna_cell(self, inputs: dict[Cell, float]) -> Cell | None:
        face = self._proof.face
        if not self._proof.bond.index or face <= REAL_VNA:
            return None
        # A figure with a VNA's decimals is no coincidence; a round one needs its label.
        has_decimals = face % 1 != 0
        read = [cell for cell, value in inputs.items() if math.isclose(value, face, rel_tol=1e-8)]
        near = [cell for cell in self._holding(face, 1e-5) if has_decimals or "VNA" in " ".join(labels_of(*cell))]
        outside = [cell for cell in (*read, *near) if cell not in self._amounts]
        candidates = outside or ([*read, *near] if has_decimals else [])
        return candidates[0] if candidates else None

    def _quantity_cell(self, inputs: dict[Cell, float]) -> Cell | None:
        """None for a table of one bond. Raises Unknown where the face is no usual one, times at most one cell."""
        terms = (self._proof.face, self._proof.coupon, *_COUPON_RATES)
        factors = {
            cell: value
            for cell, value in inputs.items()
            if value
            and cell not in self._amounts
            and not self._is_in_the_table(cell)
            and not any(math.isclose(value, term, rel_tol=2e-3) for term in terms)
        }
        unit_face = self._proof.face / next(iter(factors.values()), 1)
        if len(factors) > 1 or not any(math.isclose(unit_face, usual) for usual in (1, 100, 1000)):
            raise Unknown
        return next(iter(factors), None)

    def _is_in_the_table(self, cell: Cell) -> bool:
        """Beside a flow, or a date."""
        (sheet, (row, _column)), value = cell, cell[0].values.get(cell[1])
        is_beside = len(self._flows) > 1 and any(
            flow.cell[0] is sheet and flow.cell[1][0] == row for flow in self._flows
        )
        return is_beside or value in (self._proof.maturity, *self._dates.ends.tolist())

    def _holding(self, value: float, within: float) -> list[Cell]:
        """The cells that hold a value, the nearest to the inputs first."""
        sheet, (row, column) = self._home
        places = self._expressions.places_holding(sheet, value, within)
        return [(sheet, at) for at in sorted(places, key=lambda at: (abs(at[0] - row), abs(at[1] - column)))]

    def _dates_text(self, sheet: Sheet) -> str:
        last = int(self._dates.ends.argmax())
        day, source = int(self._dates.ends[last]), self._dates.ends_at[last]
        if len(self._flows) > 1 and (stated := self._stated_maturity(day)):
            day, source = stated
        end = maturity_text(source_text(self._expressions, source, sheet), day)
        return f"{start_text(self._expressions, self._dates, sheet)},{end}"

    def _stated_maturity(self, paid_on: int) -> tuple[int, Cell] | None:
        """One in line with the rate and outside the table, so that the old table can go."""
        row, column = self._home[1]
        sources = self._dates.ends_at
        ends = {
            cell
            for each in sources
            for cell in (self._expressions.cells_in(each) if isinstance(each, Part) else [each])
        }
        for day in (self._proof.maturity, paid_on):
            for cell in self._holding(day - OFFSET_1904 * self._expressions.book.date1904, 0):
                down, across = abs(cell[1][0] - row), abs(cell[1][1] - column)
                if cell not in ends and 0 in (down, across) and down + across <= _BESIDE:
                    return day, cell
        return None

    def _terms(self, sheet: Sheet) -> str:
        return f"{self._dates_text(sheet)},{self._expressions.text(self._rate, sheet)}"

    def changes(self, official: float) -> Iterator[Change]:
        yield self._price(official)
        yield from self._durations()
        yield from self._sought_rate()

    def _scale(self) -> float:
        """How many of the function's own prices the table's is, for each of its quantity."""
        quantity = self._expressions.saved(self._quantity) if self._quantity else 1.0
        unit = 100 if self._proof.bond.index else self._proof.bond.face
        return float(f"{self._proof.face / quantity / unit:.12g}")

    def _price_text(self, sheet: Sheet) -> str:
        """In the table's own unit."""
        if self._vna:
            return f"NTNB_PU({self._terms(sheet)},{self._expressions.reference(self._vna, sheet)})"
        factors = [f"{price_function(self._proof.bond)}({self._terms(sheet)})"]
        if self._scale() != 1:
            factors.append(f"{self._scale():g}")
        if self._quantity:
            factors.append(self._expressions.reference(self._quantity, sheet))
        return f"({'*'.join(factors)})" if len(factors) > 1 else factors[0]

    def _price(self, official: float) -> Change:
        expressions, total, bond = self._expressions, self._total, self._proof.bond
        sheet, place = total.cell
        whole, outer = total.to(total.run.tree), total.to(without_guards(total.run.tree))
        expected = expressions.number(whole, {id(total.node): official})
        text = self._price_text(sheet)
        if vna := self._vna_in_the_formula():
            text, total = f"NTNB_PU({self._terms(sheet)},{vna})", total.to(without_rounding(total.run.tree))
        is_cotacao = text.startswith("NTNB_COTACAO")
        if without_rounding(outer.node) is total.node and self._decimals(outer) >= (4 if is_cotacao else 6):
            total = outer  # Rounding to fewer decimals than the official ones is the desk's own wish, and stays.
        is_right = math.isclose(expected, expressions.saved((sheet, place)), rel_tol=_ONLY_ROUNDING)
        outdated = () if is_right or len(self._flows) == 1 else tuple(flow.cell for flow in self._flows)
        why = _("its flows are those of an {bond}", bond=bond.code)
        return Change(sheet, place, expressions.rewritten(total, text), why, expected, outdated)

    def _decimals(self, outer: Part) -> float:
        if without_rounding(outer.node) is outer.node:
            return math.inf
        return self._expressions.number(outer.argument(1)) if len(outer.node.parts) > 1 else 0

    def _vna_in_the_formula(self) -> str | None:
        """As in SUM(...)*vna/100."""
        expressions, total, face = self._expressions, self._total, self._proof.face
        core = total.to(without_rounding(total.run.tree))
        inside = set(map(id, total.node.walk()))
        others = [total.to(node) for node in core.node.walk() if node.kind == REFERENCE and id(node) not in inside]
        if not self._proof.bond.index or self._quantity or face > REAL_VNA or len(others) != 1:
            return None
        vna = expressions.number(others[0])
        is_vna = all(math.isclose(expressions.number(core, {id(total.node): face * n}), vna * n) for n in (1, 2))
        return expressions.text(others[0], total.run.sheet) if is_vna and vna > REAL_VNA else None

    def _durations(self) -> Iterator[Change]:
        """Formulas over the table whose value is its own mean term."""
        expressions, flows, code = self._expressions, self._flows, self._proof.bond.code
        days, rate, basis = np.array([flow.days.value for flow in flows]), flows[0].rate, flows[0].shape.basis
        if len(set(days)) == 1:
            return
        weights = np.array([flow.amount.value for flow in flows]) / (1 + rate) ** (days / basis)
        years = float(days @ weights / weights.sum()) / basis
        meanings = {"TITULO_DMOD({})": years / (1 + rate), "TITULO_DURATION({})": years}  # At a rate of 0, the last.
        meanings |= {f"{text}*252": value * 252 for text, value in meanings.items() if basis == 252}
        runs = set(expressions.downstream([self._total.run, *(flow.shape.core.run for flow in flows)], 3))
        for text, value in meanings.items():
            for sheet in dict.fromkeys(run.sheet for run in runs):
                for place in expressions.places_holding(sheet, value, value * 1e-7):
                    if (part := expressions.formula_in(sheet, place)) and part.run in runs and self._weighs(part):
                        formula = text.format(f'"{code}",{self._terms(sheet)}')
                        replacement = expressions.rewritten(part.to(without_rounding(part.node)), formula)
                        yield Change(sheet, place, replacement, _("it is the duration of an {bond}", bond=code))

    def _weighs(self, part: Part) -> bool:
        """One that only restates another duration follows that one."""
        return bool(part.run.calls & {"SUM", "SUMPRODUCT"}) or self._total.cell in self._expressions.cells_in(part)

    def _sought_rate(self) -> Iterator[Change]:
        """A typed rate with more decimals than anyone types, which gives a typed price as nearly as Goal Seek does."""
        expressions, total, (sheet, place) = self._expressions, self._total, self._home
        is_typed = self._home != total.cell and place not in sheet.formulas
        if not (is_typed and was_sought(self._flows[0].rate) and without_rounding(total.run.tree) is total.node):
            return
        price = expressions.saved(total.cell)
        typed = [cell for cell in self._holding(price, GOAL_SEEK_SLACK) if cell[1] not in sheet.formulas]
        if typed and not self._quantity:
            target = expressions.reference(typed[0], sheet)
            if not self._vna and self._scale() != 1:
                target += f"/{self._scale():g}"
            vna = expressions.reference(self._vna, sheet) if self._vna else "100"
            formula = rate_formula(self._proof.bond, self._dates_text(sheet), target, vna)
            yield Change(sheet, place, formula, _("Goal Seek left this rate"))
