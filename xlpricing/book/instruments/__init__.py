"""The kinds of instrument, a module each. A new kind is a module with a `find` and its `WORDS`, listed here."""

import functools

import numpy as np

from xlpricing.book.book import Book
from xlpricing.book.instruments import bank, carried, debenture, future, government, repo
from xlpricing.book.instruments.protocol import Described, Found, Instrument
from xlpricing.core.bonds.names import NTN_B1, find_name, name_of
from xlpricing.core.errors import InputError, blank_error, says_blank
from xlpricing.core.futures import find_contract
from xlpricing.core.text.parsing import plain
from xlpricing.language import _
from xlpricing.market.table import Table

# A repo comes first, since it bears its collateral's name.
_KINDS = (repo, government, future, bank, debenture, carried)


def recognise(row: Described) -> Found | None:
    return next(filter(None, (kind.find(row) for kind in _KINDS)), None)


def is_listed(text: str) -> bool:
    """Whether it names a government bond or a future."""
    return bool(find_name(text) or find_contract(text) or NTN_B1.match(plain(text)))


def is_security(text: str) -> bool:
    return is_listed(text) or bool(recognise(Described(text)))


def tells_a_kind(text: str) -> bool:
    return any(kind.WORDS.match(plain(text)) for kind in _KINDS)


def identify(row: Described) -> Found:
    if found := recognise(row):
        return found
    problem = says_blank("bond")
    try:
        if text := row.name or row.isin:
            name_of(text)
    except InputError as error:
        problem = f"{error.code} {error.within('bond')}"
    return Found(None, row.date, problem)


def book_of(table: Table) -> Book:
    """A publisher's list needs none of a desk's checks: its names say all."""

    @functools.cache
    def named(text: str | None) -> Found:
        return identify(Described(text or ""))

    instruments: list[Instrument | None] | None = table.cells("instrument")
    if instruments is not None:
        return Book(table, instruments)
    found = list(map(named, table.column("bond")))
    book = Book(table, [each.instrument for each in found])
    for row, each in enumerate(found):
        if each.instrument is None and book.good[row]:
            book.problems[row], book.good[row] = each.problem, False
    return book


def carry_what_lacks_terms(book: Book, until: int = 0) -> None:
    """A row that cannot be priced, but has a value in the table, is carried at it and says why.

    One that is issued or bought by `until` is judged on that day.
    """
    for lot in book.lots():
        if lot.instrument.may_be_carried and lot.instrument.is_modelled:
            first = np.maximum(lot.days("issue"), lot.days("entry_date")) * lot.instrument.is_deposit
            dated = lot.having(settlement=np.maximum(lot.date, first * (first <= until)))
            errors = dated.attempt(lot.instrument.price, lot.has("amount"))[1]
            blank = np.flatnonzero(lot.has("amount") & ~lot.has("quantity")).tolist()
            for place, error in (dict.fromkeys(blank, blank_error("quantity")) | errors).items():
                book.replace(int(lot.rows[place]), carried.Carried(lot.instrument.code))
                book.notes[lot.rows[place]] = _("not modelled: {cause}", cause=error)
