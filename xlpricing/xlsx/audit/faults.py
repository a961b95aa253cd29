"""What is wrong in a pricer: its counts, its coupons, its basis, and so its total."""

import contextlib
import math
from collections import Counter
from collections.abc import Iterator

from xlpricing.core.bonds.conventions import LTN
from xlpricing.core.time.dates import show_day
from xlpricing.language import N_, _
from xlpricing.xlsx.audit.counts import Counts
from xlpricing.xlsx.audit.expressions import Cell, Expressions, Part, Unknown
from xlpricing.xlsx.audit.findings import BUSINESS_DAYS, COUPON, PRICE_KIND, Finding
from xlpricing.xlsx.audit.pricers import REAL_VNA, Pricer, maturity_text, official_price, source_text, start_text
from xlpricing.xlsx.audit.proof import COUPONS, contractual
from xlpricing.xlsx.audit.tables import Flow
from xlpricing.xlsx.model import Sheet

_SAME_COUPON = 1e-5
_PAID, _COUPONS = N_("{count} flow(s) that were already paid"), N_("{count} wrong coupon(s)")
_BASIS, _COUNTS = N_("{count} discount(s) not on business days over 252"), N_("{count} wrong count(s) of days")


def _worth(amount: float, rate: float, years: float) -> float:
    try:
        return float(amount / (1 + rate) ** years)
    except ArithmeticError:  # A date typed among the days makes thousands of years.
        return 0.0


class Faults:
    def __init__(self, expressions: Expressions, counts: Counts, pricer: Pricer) -> None:
        self._expressions, self._counts, self._pricer = expressions, counts, pricer
        self._table, self._dates, self._proof = pricer.table, pricer.dates, pricer.proof
        self._is_sure = bool(pricer.proof) and pricer.dates.is_sure

    def __iter__(self) -> Iterator[Finding]:
        table, dates, causes, total = self._table, self._dates, Counter[str](), 0.0
        if min(flow.rate for flow in table.flows) <= -1:
            return
        for at, flow in enumerate(table.flows):
            if self._proof and contractual(int(dates.ends[at])) <= dates.start:
                causes[_PAID] += 1
                continue
            days, amount = int(dates.right[at]), self._right_amount(flow)
            total += _worth(amount, flow.rate, days / 252)
            if amount != flow.amount.value:
                causes[_COUPONS] += 1
                yield from self._coupon(flow, amount)
            if flow.shape.basis != 252 or flow.days.value != days:
                causes[_COUNTS if flow.shape.basis == 252 else _BASIS] += 1
                yield from self._term(at)
        is_a_sum = table.total.node is not table.flows[0].shape.core.node
        if self._pricer.resembles:
            yield from self._slip()
        elif causes and (is_a_sum or _COUPONS in causes):
            message = _("the total has {causes}", causes=", ".join(_(text, count=n) for text, n in causes.items()))
            yield from self._total(official_price(self._pricer) or total, message)

    def _for_one_bond(self, money: float) -> float | None:
        """A cotação is no money."""
        if self._proof is None:
            return money
        bond, _due, face, _coupon = self._proof
        if bond.index:
            return money if face > REAL_VNA else None
        return money * bond.face / face

    def _price(self, part: Part, right: float, message: str, replacement: str = "") -> list[Finding]:
        """`right` is of the part, which may be less than its cell's whole formula."""
        sheet, place = part.cell
        try:
            found = self._expressions.saved(part.cell)
            whole = self._expressions.number(part.to(part.run.tree), {id(part.node): right})
            slope = self._expressions.slope(part, right)
        except Unknown:
            return []
        money = self._for_one_bond((found - whole) / slope if slope else 0)
        if money is None and found > REAL_VNA:
            money = found - whole
        finding = Finding(sheet, place, PRICE_KIND, found, whole, money, replacement, message, self._is_sure)
        return [] if math.isclose(found, whole, rel_tol=1e-12) else [finding]

    def _total(self, right: float, message: str) -> Iterator[Finding]:
        """With the cell that turns a cotação into reais."""
        total, read = self._table.total, self._expressions.as_number
        for finding in self._price(total, right, message):
            yield finding
            old, new = read(finding.found), read(finding.right)
            for reader, _node in self._expressions.readers(total.run) if finding.money is None else ():
                for part in (Part(reader.tree, reader, row) for row in reader.rows):
                    with contextlib.suppress(Unknown):
                        found = self._expressions.saved(part.cell)
                        pu = self._expressions.number(part, {total.cell: new})
                        if found > REAL_VNA and math.isclose(pu * old, found * new, rel_tol=1e-5):
                            yield Finding(*part.cell, PRICE_KIND, found, pu, found - pu, "", message, self._is_sure)

    def _slip(self) -> Iterator[Finding]:
        """A table with a named bond's maturity and coupon, and another value: a row is missing, or reads another's."""
        table, likely = self._table, self._pricer.resembles
        rate, count = Counter(flow.rate for flow in table.flows).most_common(1)[0]
        at_one_rate = table._replace(flows=[table.flows[0]._replace(rate=rate)])
        if not likely or count * 2 <= len(table.flows):
            return
        if right := official_price(Pricer(at_one_rate, self._dates, likely)):
            message = _(
                "its flows are nearly those of an {bond}: look for a row that is missing or wrong",
                bond=likely.bond.code,
            )
            found = sum(
                _worth(flow.amount.value, flow.rate, flow.days.value / flow.shape.basis) for flow in table.flows
            )
            if not math.isclose(found, right, rel_tol=1e-5):
                yield from (each._replace(is_sure=False) for each in self._price(table.total, right, message))

    def _right_amount(self, flow: Flow) -> float:
        """Its own, unless it has a coupon that is not the official one."""
        amount, proof = flow.amount.value, self._proof
        if proof is None or proof.bond is LTN or math.isclose(amount, proof.face) or not amount:
            return amount
        has_principal = amount > proof.face
        right = round(proof.face * (COUPONS[proof.bond.code] + has_principal), 8)
        return amount if abs(amount - right) <= _SAME_COUPON * proof.coupon else right

    def _coupon(self, flow: Flow, amount: float) -> Iterator[Finding]:
        if flow.amount.cell and (proof := self._proof):
            sheet, place = flow.amount.cell
            message = _(
                "the coupon of an {bond} is compounded: {right:.6%} of the face, not {found:.6%}",
                bond=proof.bond.code,
                right=COUPONS[proof.bond.code],
                found=proof.coupon / proof.face,
            )
            money = self._for_one_bond(
                _worth(flow.amount.value - amount, flow.rate, flow.days.value / flow.shape.basis)
            )
            replacement = "" if place in sheet.formulas else f"{amount:.15g}"
            yield Finding(sheet, place, COUPON, flow.amount.value, amount, money, replacement, message)

    def _dates_text(self, at: int, sheet: Sheet) -> tuple[str, str]:
        end = source_text(self._expressions, self._dates.ends_at[at], sheet)
        return start_text(self._expressions, self._dates, sheet), end

    def _term(self, at: int) -> Iterator[Finding]:
        """A count by NETWORKDAYS has a finding of its own."""
        expressions, flow, days = self._expressions, self._table.flows[at], int(self._dates.right[at])
        shape, right, replacement = flow.shape, _worth(flow.amount.value, flow.rate, days / 252), ""
        if shape.basis == 252 and self._counts.behind(shape.days):
            return
        message = _("it divides its days by {basis:g}, and the market business days by 252", basis=shape.basis)
        if shape.basis == 252:
            message = _(
                "{found:g} days, and from {start} to {end} there are {right} business days",
                found=flow.days.value,
                right=days,
                start=show_day(self._dates.start),
                end=show_day(self._dates.ends[at]),
            )
        start, end = self._dates_text(at, flow.cell[0])
        if flow.days.cell and shape.basis == 252:
            yield self._count(at, flow.days.cell, message)
        elif shape.years.cell == flow.cell:
            sign = "-" if shape.years.node.spelt().lstrip("(").startswith("-") else ""
            replacement = expressions.rewritten(shape.years, f"({sign}DIAS_UTEIS({start},{end})/252)")
        if self._proof and self._proof.bond is LTN and (official := official_price(self._pricer)):
            terms = (
                f"{start},{maturity_text(end, int(self._dates.ends[at]))},{expressions.text(shape.rate, flow.cell[0])}"
            )
            right, replacement = official, expressions.rewritten(shape.core, f"LTN_PU({terms})")
        if flow.cell != self._table.total.cell or len(self._table.flows) == 1:
            yield from self._price(
                shape.core, right if shape.amount else right / flow.amount.value, message, replacement
            )

    def _count(self, at: int, cell: Cell, message: str) -> Finding:
        flow, days = self._table.flows[at], int(self._dates.right[at])
        found, right = (_worth(flow.amount.value, flow.rate, each / 252) for each in (flow.days.value, days))
        replacement = "DIAS_UTEIS({},{})".format(*self._dates_text(at, cell[0]))
        money = self._for_one_bond(found - right)
        # Where each count is built on the one above, to mend one would move others that are right.
        is_advice = self._dates.is_chained
        return Finding(
            *cell, BUSINESS_DAYS, flow.days.value, days, money, replacement, message, self._is_sure, is_advice
        )
