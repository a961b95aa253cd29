"""The maturity of a government bond in a table, from its name, its ISIN and its date, which must agree."""

import datetime as dt

from xlpricing.book.instruments.protocol import Due
from xlpricing.core.bonds.conventions import LFT, LTN, NTN_B, Bond, Index, usual_maturity
from xlpricing.core.bonds.names import Name, find_name
from xlpricing.core.errors import DomainError
from xlpricing.core.time.dates import serial, show_day, to_date
from xlpricing.desk.slips import ON_THE_FIRST_SINCE, ONE_NTNB_A_YEAR_SINCE, no_such_ntnb
from xlpricing.language import _
from xlpricing.market.holidays import national_calendar
from xlpricing.market.securities import agreed_maturity, is_known_isin, listed_maturities, named_maturity


def stated_maturity(name: Name, isin: str | None, due: Due | None, typed: dt.date | None) -> int:
    given = serial(typed) if typed else _of_partial_date(name, due) if due else 0
    by_isin = find_name(isin or "")
    if by_isin and by_isin.isin and by_isin != name:
        _check_isin(by_isin, name.bond)
        if by_isin.bond is name.bond and (is_known_isin(by_isin.isin) or not (given or name.year)):
            given = agreed_maturity(by_isin, given)
    return agreed_maturity(name, given) if name.year or name.isin or not given else given


def _of_partial_date(name: Name, due: Due) -> int:
    """Zero where it only repeats the name. A year alone is the one in the bond's name, as in Renda+ 2030."""
    year, month, __ = due
    if name.year == year and month in (0, name.month):
        return 0
    partial = Name(name.bond, *due) if month else find_name(f"{name.bond.code} {year}")
    return named_maturity((partial or name)._replace(is_retail=name.is_retail))


def _check_isin(by_isin: Name, bond: Bond) -> None:
    """Any bond over the IPCA may bear the ISIN of another."""
    are_over_ipca = by_isin.bond.index is Index.IPCA and bond.index is Index.IPCA
    if by_isin.bond is not bond and not are_over_ipca:
        raise DomainError(
            _(
                "isin: {isin} is an {bond}, not {named_bond}: correct one of them",
                isin=by_isin.isin,
                bond=by_isin.bond.code,
                named_bond=bond.code,
            )
        )


def real_maturity(bond: Bond, typed: int) -> tuple[dt.date, str | None]:
    """A file holds what a desk owns, so its bond must exist. With the date, a note if it was corrected."""
    day, listed = to_date(typed), listed_maturities(bond)
    if day in listed or bond not in (LTN, LFT, NTN_B):
        return day, None
    if day.day <= 12 and (swapped := dt.date(day.year, day.day, day.month)) in listed:
        raise DomainError(
            _(
                "maturity: no {bond} matures on {typed}: with day and month swapped it is {swapped}. Correct the date",
                bond=bond.code,
                typed=show_day(typed),
                swapped=show_day(serial(swapped)),
            )
        )
    if bond is NTN_B:
        usual = usual_maturity(bond, day.year)
        if day.day == 15 and day.year >= ONE_NTNB_A_YEAR_SINCE and usual and usual != day:
            raise DomainError(no_such_ntnb(typed))
    elif day.day != 1 and day.year >= ON_THE_FIRST_SINCE[bond]:
        first = day.replace(day=1)
        if national_calendar().roll(serial(first), typed) == typed:
            return first, _(
                "maturity: {typed} is the payment day of {maturity}",
                typed=show_day(typed),
                maturity=show_day(serial(first)),
            )
        nearest = min(listed, key=lambda each: abs(each - day))
        raise DomainError(
            _(
                "maturity: an {bond} matures on a 1st, not on {typed}: correct the date, perhaps to {nearest}",
                bond=bond.code,
                typed=show_day(typed),
                nearest=show_day(serial(nearest)),
            )
        )
    return day, None
