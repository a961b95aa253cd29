"""From a name to one security, by the list that ships with the package and those that the store has learnt."""

import datetime as dt
import functools

import numpy as np

from xlpricing.core.bonds.conventions import LFT, LTN, NTN_C, Bond, usual_maturity
from xlpricing.core.bonds.flows import check_exists
from xlpricing.core.bonds.names import Name
from xlpricing.core.errors import DomainError, InputError, MissingDataError
from xlpricing.core.futures import Contract
from xlpricing.core.numbers.arrays import Ints, per_distinct
from xlpricing.core.time.dates import serial, show_day, to_date
from xlpricing.language import _
from xlpricing.market.history import shipped_securities
from xlpricing.market.records import Listing
from xlpricing.market.snapshot import Snapshot, current_snapshot

# Tesouro Direto sells one LTN and one LFT of each year, in these months from these years on.
_RETAIL_MONTH = {LTN: (2011, 1), LFT: (2021, 3)}
_RETAIL_EXCEPTIONS = {(LTN, 2024): 7, (LFT, 2024): 9}


def _listings(store: Snapshot) -> list[Listing]:
    try:
        return [*shipped_securities(), *store.records(Listing)]
    except MissingDataError:  # A store that cannot be read must not stop what needs no market data.
        return shipped_securities()


def _maturities(store: Snapshot, bond: Bond) -> list[dt.date]:
    return sorted({each.maturity for each in store.keep(_listings) if each.bond == bond.code and each.is_whole})


def listed_maturities(bond: Bond) -> list[dt.date]:
    return current_snapshot().keep(_maturities, bond)


def isin_of(bond: Bond, maturity: dt.date) -> str:
    newest_first = reversed(current_snapshot().keep(_listings))
    own = (each for each in newest_first if each.bond == bond.code and each.maturity == maturity)
    return next((each.isin for each in own if each.isin and each.is_whole), "")


def is_known_isin(isin: str) -> bool:
    return any(each.isin == isin for each in current_snapshot().keep(_listings))


def _by_isin(store: Snapshot, isin: str) -> dt.date:
    listing = next((each for each in reversed(store.keep(_listings)) if each.isin == isin), None)
    if listing is None:
        raise InputError(
            _(
                "bond: the ISIN {isin} is not known: give the bond and its maturity, or import a file that "
                "lists it with `xlpricing data import`",
                isin=isin,
            )
        )
    if listing.is_whole:
        return listing.maturity
    named = f"{listing.bond} {show_day(serial(listing.maturity))}"
    if listing.selic_code.endswith("97"):
        raise DomainError(
            _(
                "bond: {isin} is a stripped coupon, {security}, not the whole bond: "
                "price its one payment with FLUXO_VPL",
                isin=isin,
                security=named,
            )
        )
    if listing.selic_code.endswith("98"):
        raise DomainError(
            _(
                "bond: {isin} is the stripped principal of {security}, not the whole bond: "
                "price it as NTN-B PRINCIPAL or LTN",
                isin=isin,
                security=named,
            )
        )
    raise DomainError(
        _(
            "bond: {isin} is a special series of {security}, Selic code {selic_code}: give the bond and its own VNA",
            isin=isin,
            security=named,
            selic_code=listing.selic_code,
        )
    )


def _candidates(store: Snapshot, name: Name) -> list[dt.date]:
    bond = name.bond
    if name.isin:
        return [_by_isin(store, name.isin)]
    if name.day:
        return [dt.date(name.year, name.month, name.day)]
    month = name.month
    if name.is_retail and not month and bond in _RETAIL_MONTH and name.year >= _RETAIL_MONTH[bond][0]:
        month = _RETAIL_EXCEPTIONS.get((bond, name.year), _RETAIL_MONTH[bond][1])
    listed = [day for day in store.keep(_maturities, bond) if day.year == name.year and month in (0, day.month)]
    if listed:
        return listed
    usual = usual_maturity(bond, name.year)
    if usual and month and month != usual.month:
        raise DomainError(
            _(
                "bond: there is no {name}: the {bond} of {year} matures on {usual}",
                name=name,
                bond=bond.code,
                year=name.year,
                usual=show_day(serial(usual)),
            )
        )
    if usual:
        return [usual]
    return [dt.date(name.year, month, 1)] if month and bond in (LTN, LFT, NTN_C) else []


def named_maturity(name: Name) -> int:
    """The one maturity that a name stands for."""
    if not (name.year or name.isin):
        raise InputError(
            _(
                "maturity is blank: give it, or name the security in full, as in {bond} jan/28 or B35",
                bond=name.bond.code,
            )
        )
    found = current_snapshot().keep(_candidates, name)
    if not found:
        raise InputError(
            _(
                "bond: no {bond} is known: give its maturity, or import a file that lists it with `xlpricing "
                "data import`",
                bond=name,
            )
        )
    if len(found) > 1:
        raise InputError(
            _(
                "bond: {bond} fits {count} securities, maturing on {dates}: add the month, or give the maturity",
                bond=name,
                count=len(found),
                dates=", ".join(show_day(serial(day)) for day in found),
            )
        )
    return serial(found[0])


def agreed_maturity(name: Name, typed: int) -> int:
    if not typed:
        return named_maturity(name)
    if not (name.year or name.isin):
        return typed
    day = to_date(typed)
    if not name.isin and day.year == name.year and name.month in (0, day.month) and name.day in (0, day.day):
        return typed
    real = current_snapshot().keep(_candidates, name)
    if day in real:
        return typed
    dates = ", ".join(show_day(serial(each)) for each in real) or str(name.year)
    raise DomainError(
        _(
            "maturity: {bond} matures on {dates}, not on {typed}: correct one of them, or leave maturity blank",
            bond=name,
            dates=dates,
            typed=show_day(typed),
        )
    )


def maturity_of(name: Name, maturity: Ints | None, rows: int) -> Ints:
    """Each row's maturity: the name's where it is blank, and never one that contradicts the name."""
    if maturity is None:
        return np.full(rows, named_maturity(name))
    if not (name.year or name.isin) and np.count_nonzero(maturity) == rows:
        return maturity
    return per_distinct(functools.partial(agreed_maturity, name), maturity).astype(np.int64)


def security_on(name: Name, date: Ints, maturity: Ints | None) -> tuple[Bond, Ints, Ints]:
    return name.bond, date, maturity_of(name, maturity, len(date))


def quoted_security(security: Name | Contract, date: Ints, maturity: Ints | None) -> tuple[str, Ints, Ints]:
    """As the store keys it."""
    if isinstance(security, Contract):
        return security.future.code, date, np.full(len(date), security.day)
    return security.bond.code, date, maturity_of(security, maturity, len(date))


def identify(name: Name, maturity: Ints | None) -> tuple[str, dt.date, str]:
    """Code, maturity and ISIN."""
    days = maturity_of(name, maturity, 1)
    check_exists(name.bond, days)
    return name.bond.code, to_date(days[0]), isin_of(name.bond, to_date(days[0]))
