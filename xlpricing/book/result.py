"""A book's result between two dates: from those two alone, or day by day as a back office books it."""

import numpy as np

from xlpricing.book.book import Book, Lot
from xlpricing.core.errors import DomainError, InputError, MissingDataError
from xlpricing.core.numbers.arrays import Floats
from xlpricing.core.time.dates import show_day
from xlpricing.language import _
from xlpricing.market.holidays import is_b3_session


def result_by_row(book: Book, start: int, end: int, is_daily: bool) -> list[tuple[object, ...]]:
    """Bond, maturity and quantity; the values at both ends; carry, rate, index and payments; and the result."""
    if end < start:
        raise DomainError(_("end: {end} is before start, {start}: swap them", end=show_day(end), start=show_day(start)))
    figures = np.zeros((len(book), 6))
    for lot in book.lots():
        issue = lot.days("issue") * lot.instrument.is_deposit
        entry = np.maximum(lot.days("entry_date"), issue) * lot.instrument.is_modelled
        heeds_entry = is_daily or lot.instrument.is_deposit
        if not heeds_entry:
            lot.warn(entry > start, lambda __: _("it was traded after the start: only the method DIARIO heeds that"))
        first_days = np.maximum(entry * heeds_entry, start)
        for first in np.unique(first_days[first_days <= end]).tolist():
            some = lot.where(first_days == first)
            figures[some.rows] = _held(some, first, end, is_daily, enters=first > start).T
    # Day by day the carry holds the payments already.
    carry, rate, index, paid = figures[:, 2:].T
    total = carry + rate + index + paid * (not is_daily)
    cents = np.round(np.column_stack([figures, total]), 2) + 0.0
    rows = zip(book.instruments, book.table.column("maturity"), book["quantity"].tolist(), cents.tolist(), strict=True)
    return [
        (each and each.code, due, *(None if figure != figure else figure for figure in (quantity, *reais)))
        for each, due, quantity, reais in rows
    ]


def _on(lot: Lot, day: int, rate: Floats | float = np.nan, vna: Floats | float = np.nan) -> Lot:
    """The lot as it stood at a day's close. What is not given comes from the store."""
    dated = lot.having(settlement=day, trade_date=np.nan, rate=rate, vna=vna, own_rate=np.nan, bare_rate=np.nan)
    alive = lot.instrument.is_alive(dated)
    rates, vnas = np.full((2, len(lot)), np.nan)
    if alive.any():
        completed = lot.instrument.completed(dated.where(alive))
        rates[alive], vnas[alive] = completed["rate"], completed["vna"]
    return dated.having(rate=rates, vna=vnas)


def _closing(lot: Lot, day: int, enters: bool) -> Lot:
    """A row's rate and VNA are the closing ones only where it has an opening figure too, or needs none."""
    own_rate = lot.has("start_rate") | enters
    own_vna = own_rate | lot.has("start_vna")
    closing = _on(lot, day, np.where(own_rate, lot["rate"], np.nan), np.where(own_vna, lot["vna"], np.nan))
    lot.warn(
        (np.abs(closing["rate"] - lot["rate"]) > 1e-9) | (np.abs(closing["vna"] - lot["vna"]) > 1e-6),
        lambda __: _("its own rate and VNA are not used: add start_rate, or start_vna, beside them"),
    )
    return closing


def _held(lot: Lot, first: int, end: int, is_daily: bool, enters: bool) -> Floats:
    """Opening value, closing value, carry, rate, index and payments, of rows held from `first`."""
    instrument, parts = lot.instrument, np.zeros((4, len(lot)))
    if enters:
        before = _closing(lot, end, enters) if first == end else _on(lot, first)
        opening, parts[1] = instrument.entered(before, _trade_prices(lot, before))
    else:
        before = _on(lot, first, lot["start_rate"], lot["start_vna"])
        opening = instrument.worth(before)
    closing = _closing(lot, end, enters)
    sessions = filter(is_b3_session, range(first + 1, end)) if is_daily else ()
    between = filter(None, (_day_between(lot, day) for day in sessions))
    for after in (*between, closing) if first < end else ():
        aged = before.having(settlement=after.date)
        has_other_holidays = lot.calendar.origin[before.date[0]] != lot.calendar.origin[after.date[0]]
        if is_daily and has_other_holidays:
            aged.calendar = lot.calendar.as_listed_on(before.date[0])
        parts += instrument.step(before, aged, after, is_daily)
        before = after
    return np.array([opening, instrument.worth(closing), *parts])


def _day_between(lot: Lot, day: int) -> Lot | None:
    """What has a value has the same result without that day: only its split differs."""
    try:
        return _on(lot, day)
    except MissingDataError:
        if lot.instrument.settles_daily:
            raise
    lot.book.notices.append(_("the store lacks some days between, so the rate of the day before them is carried"))
    return None


def _trade_prices(lot: Lot, marked: Lot) -> Floats:
    """The price paid, or else that of the rate at which it was traded."""
    by_rate = ~lot.has("trade_pu") & lot.has("own_rate")
    at_own_rate = marked.having(rate=lot["own_rate"]).each(lot.instrument.price, by_rate)
    prices = np.where(lot.has("trade_pu"), lot["trade_pu"], np.where(by_rate, at_own_rate, lot["published_pu"]))
    if lot.instrument.is_deposit:  # It enters at its issue price.
        return np.where(lot.has("trade_pu"), prices, marked.each(lot.instrument.price))
    lot.warn(
        ~lot.has("trade_pu") & ~by_rate & lot.has("published_pu"),
        lambda __: _("its PU is taken as the price paid: if it is not, add a column headed PU compra"),
    )
    lacking = InputError(_("it was traded in the period and has no price: add a column headed PU compra or trade_pu"))
    lot.fail(dict.fromkeys(np.flatnonzero(np.isnan(prices)).tolist(), lacking))
    return prices
