"""A debenture's payments, with the DI that it needs from the store."""

import functools
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from xlpricing.cells.codes import rate_kind
from xlpricing.cells.series import numbers_given
from xlpricing.core.bonds.conventions import Index
from xlpricing.core.bonds.indexation import PRICE_INDICES, Series, period_of
from xlpricing.core.curves.interpolation import Vertices
from xlpricing.core.debentures import payments as debentures
from xlpricing.core.debentures.balance import Update, registered_value, updated_value
from xlpricing.core.debentures.payments import Event, Indexer, Payment, Terms
from xlpricing.core.errors import DomainError, MissingDataError, refuse, says_blank
from xlpricing.core.numbers.arrays import Floats, Ints, per_distinct
from xlpricing.core.numbers.rounding import R4, T6, T8, UNROUNDED, clean, exactly
from xlpricing.core.time.daycount import Basis
from xlpricing.desk.slips import doubt_debenture_rate
from xlpricing.desk.vna import projected_rate
from xlpricing.language import _
from xlpricing.market.holidays import national_calendar
from xlpricing.market.snapshot import current_snapshot

INDEX_OF = {Indexer.IPCA: Index.IPCA, Indexer.IGPM: Index.IGPM}
# Published IPCA prices truncate the running factor; the paper's IGP-M example does not.
_PRO_RATA = {Indexer.IPCA: T8, Indexer.IGPM: UNROUNDED}
ANBIMA, SND, SND_LAST = "ANBIMA", "SND", "SND ULTIMO"


def check_terms(indexer: Indexer, contract_rate: Floats, basis: Basis) -> None:
    rate_kind(indexer).enforce("contract_rate", contract_rate)
    doubt_debenture_rate("contract_rate", indexer, contract_rate)
    if basis is Basis.ACTUAL_ACTUAL or (indexer.follows_di and basis is not Basis.BUSINESS_252):
        usable = "DU/252" if indexer.follows_di else _("DU/252, ACT/360, ACT/365 or 30/360")
        raise DomainError(
            _(
                "basis: {basis} does not apply to a {indexer} paper: use {usable}",
                basis=basis.value,
                indexer=indexer.value,
                usable=usable,
            )
        )


def check_rate(indexer: Indexer, rate: Floats) -> None:
    rate_kind(indexer).enforce("rate", rate)
    doubt_debenture_rate("rate", indexer, rate)


def accrued_di(rates: Callable[[], Series], start: int, end: int, share: Decimal = Decimal(1)) -> Decimal:
    days = national_calendar().business_days(start, end, end).tolist()
    try:
        return debentures.di_factor(map(rates().__getitem__, days) if days else (), share)
    except MissingDataError as error:
        raise error.within(_("the DI series has a gap")) from None


def di_source(given: Floats | Series | None) -> Callable[[], Series]:
    return functools.cache(lambda: given if isinstance(given, Series) else current_snapshot().series("CDI"))


def interest_factor(terms: Terms, start: int, day: int, factor: float | None, rates: Callable[[], Series]) -> Decimal:
    """`factor` is that of DI, where the user gives it."""
    di = Decimal(1)
    if terms.indexer.follows_di:
        share = terms.contract_rate if terms.indexer is Indexer.SHARE_OF_DI else Decimal(1)
        di = accrued_di(rates, start, day, share) if factor is None else clean(factor)
    return debentures.accrual(terms, di, start, day, national_calendar())


@exactly
def par_of(
    terms: Terms, vna: Decimal, start: int, day: int, factor: float | None, rates: Callable[[], Series]
) -> Decimal:
    return T6(T6(vna) * interest_factor(terms, start, day, factor, rates))


class Deed(NamedTuple):
    """How a balance is updated."""

    anniversary: int = 0  # the index's own
    business_days: bool = True
    lag: int = 0
    rules: str = ANBIMA


@exactly
def balance_on(
    day: int,
    base_day: int,
    base_value: Decimal,
    indexer: Indexer,
    deed: Deed = Deed(),  # noqa: B008
    given: Series | None = None,
    projection: Decimal | None = None,
) -> Decimal:
    """The index numbers and the projection that are not given come from the store."""
    index, calendar = INDEX_OF[indexer], national_calendar()
    update = Update(
        deed.anniversary or PRICE_INDICES[index].anniversary, deed.business_days, deed.lag, _PRO_RATA[indexer]
    )
    numbers = given or current_snapshot().inflation(index).published_by(day)

    def projected(month: int) -> Decimal | None:
        return projection if projection is not None or given else projected_rate(current_snapshot(), index, month, day)

    def unpublished(month: int) -> Decimal | None:
        is_running = month == period_of(day, update.anniversary, calendar, True, day).month - deed.lag
        if month in numbers and not (is_running and projection is not None):
            return None
        if deed.rules == SND_LAST and projection is None:
            # An index that the store merely lacks must not pass for one that is not out.
            inflation = None if given else current_snapshot().inflation(index)
            is_missing = inflation and (inflation.is_out(month, day) or inflation.in_doubt(month, day))
            return None if is_missing else numbers[month - 1] / numbers[month - 2]
        return None if (rate := projected(month)) is None else 1 + R4(rate)

    if deed.rules == ANBIMA:
        return updated_value(day, base_day, base_value, update, numbers, projected, calendar)
    return registered_value(day, base_day, base_value, update, numbers, unpublished, calendar)


class Paper:
    """The arguments that DEB_PU and its siblings share."""

    def __init__(
        self,
        settlement: Ints,
        schedule: list[Event],
        indexer: Indexer,
        contract_rate: Floats,
        vna: Floats,
        pu_par: Floats | None,
        curve: Vertices | None,
        basis: Basis,
    ) -> None:
        check_terms(indexer, contract_rate, basis)
        self._schedule, self._indexer, self._basis = schedule, indexer, basis
        self._curve = curve if indexer.follows_di else None
        self._columns = (settlement, contract_rate, vna, numbers_given(pu_par, len(vna)))
        self._di = di_source(None)
        if indexer.follows_di and pu_par is not None:
            refuse(
                (pu_par < vna * (1 - 1e-9)) & (contract_rate >= 0),
                lambda i: _(
                    "pu_par: {pu_par:.15g} is below vna, {vna:.15g}: it is the balance plus its interest",
                    pu_par=pu_par[i],
                    vna=vna[i],
                ),
            )

    def each(self, compute: Callable[[Indexer, list[Payment], Decimal], float | Decimal], column: Floats) -> Floats:
        return per_distinct(
            lambda value, *row: compute(self._indexer, self._payments(*row), clean(value)), column, *self._columns
        )

    def only_payments(self) -> list[Payment]:
        day, contract_rate, vna, pu_par = (column.item() for column in self._columns)
        return self._payments(int(day), contract_rate, vna, None if np.isnan(pu_par) else pu_par)

    def _payments(self, day: int, contract_rate: float, vna: float, pu_par: float | None) -> list[Payment]:
        calendar = national_calendar()
        terms = Terms(self._indexer, clean(contract_rate), self._basis, debentures.was_rounded(self._schedule))
        start, events = debentures.remaining_events(self._schedule, day, calendar)
        try:
            par = par_of(terms, clean(vna), start, day, None, self._di) if pu_par is None else clean(pu_par)
        except MissingDataError as error:
            raise error.within(says_blank("pu_par")) from None
        curve = self._curve.seen_from(day, Basis.BUSINESS_252, calendar) if self._curve else None
        return debentures.project(terms, day, start, events, clean(vna), par, curve, calendar)
