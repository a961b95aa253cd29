"""What makes an input a probable slip. Each limit lies beyond every published figure."""

import datetime as dt
import functools

import numpy as np

from xlpricing.core.bonds.conventions import LFT, LTN, NTN_B, Bond, Index, usual_maturity
from xlpricing.core.bonds.indexation import PRICE_INDICES
from xlpricing.core.debentures.payments import Indexer
from xlpricing.core.doubts import doubt
from xlpricing.core.numbers.arrays import Bools, Floats, Ints
from xlpricing.core.time.dates import DAY_OF_MONTH, LAST_DAY, MONTH, MONTH_START, SPAN, serial, show_day, to_date
from xlpricing.language import _
from xlpricing.market.holidays import national_calendar
from xlpricing.market.securities import listed_maturities

_YEAR_2004 = serial(dt.date(2004, 1, 1))
LARGEST_DI_SPREAD = 0.12  # in a contract
FAR_FROM_CONTRACT = 0.05  # of bank paper's market rate
# The months in which each bond matures, and the year since which it is always on the 1st.
_MATURITY_MONTHS = {LTN: (4, 7, 10), LFT: (3, 6, 9, 12)}
ON_THE_FIRST_SINCE = {LTN: 2006, LFT: 2018}
ONE_NTNB_A_YEAR_SINCE = 2024  # so that its year gives its maturity


@functools.cache
def _swapped_days(bond: Bond) -> Bools:
    """The days of January that read as a real maturity month first, except the payment day of 1 January's."""
    months, since = _MATURITY_MONTHS[bond], serial(dt.date(ON_THE_FIRST_SINCE[bond], 1, 1))
    days = np.flatnonzero((MONTH % 12 == 0) & np.isin(DAY_OF_MONTH, months))
    days = days[(days >= since) & (days <= LAST_DAY)]
    if bond is LTN:
        days = days[national_calendar().roll(MONTH_START[MONTH[days]], days) != days]
    return np.isin(np.arange(SPAN), days)


@functools.cache
def _unusual_ntnb_days() -> Bools:
    years = range(ONE_NTNB_A_YEAR_SINCE, 2100)
    is_unusual = np.arange(SPAN) >= serial(dt.date(years.start, 1, 1))
    is_unusual[[serial(day) for year in years if (day := usual_maturity(NTN_B, year))]] = False
    return is_unusual


def no_such_ntnb(typed: int) -> str:
    year = to_date(typed).year
    return _(
        "maturity: no {bond} matures on {typed}: that of {year} matures on {usual}",
        bond=NTN_B.code,
        typed=show_day(typed),
        year=year,
        usual=show_day(serial(usual_maturity(NTN_B, year) or to_date(typed))),
    )


def doubt_terms(bond: Bond, settlement: Ints, maturity: Ints, rate: Floats | None) -> None:
    if bond in _MATURITY_MONTHS:
        doubt(
            _swapped_days(bond)[maturity],
            lambda i: _(
                "maturity: no {bond} matures on {day}: if day and month are swapped, it is {swapped}",
                bond=bond.code,
                day=show_day(maturity[i]),
                swapped=show_day(MONTH_START[MONTH[maturity[i]] + DAY_OF_MONTH[maturity[i]] - 1]),
            ),
        )
    if bond is NTN_B and np.count_nonzero(is_unusual := _unusual_ntnb_days()[maturity]):
        is_listed = np.isin(maturity, list(map(serial, listed_maturities(bond))))
        doubt(is_unusual & ~is_listed, lambda i: no_such_ntnb(int(maturity[i])))
    if bond is LFT and rate is not None and np.count_nonzero(large := np.abs(rate) > 0.015):
        doubt(
            large & ((settlement >= _YEAR_2004) | (rate > 0.1)),
            lambda i: _(
                "rate: {rate:.4%} is very large for an LFT, whose rate is the spread over Selic: 0.09% is 0.0009",
                rate=rate[i],
            ),
        )


def doubt_price(bond: Bond, pu: Floats, vna: Floats | None, rate: Floats) -> None:
    """`rate` is the one that `pu` gave."""
    limit = 0.1 if bond is LFT else 0.2 if bond.index in PRICE_INDICES else 0.35
    if len(rate) > 1 or abs(rate.item()) > limit:  # One ordinary row skips the arrays' cost.
        doubt(
            (rate > limit) & (pu < 250) & (vna is None or ~(vna < 250)),
            lambda i: _(
                "pu: {pu:.15g} gives a rate of {rate:.2%}: if it is a price per 100, give the PU, or for an "
                "indexed bond vna = 100",
                pu=pu[i],
                rate=rate[i],
            ),
        )
        doubt(
            (rate < -limit) & (pu > 1500),
            lambda i: _(
                "pu: {pu:.15g} gives a rate of {rate:.2%}: check that it is the price of one bond, and the VNA",
                pu=pu[i],
                rate=rate[i],
            ),
        )


def doubt_inflation(name: str, index: Index, date: Ints, monthly_rate: Floats | None) -> None:
    if monthly_rate is not None:
        limit = np.where(date < _YEAR_2004, 0.035, 0.018) if index is Index.IPCA else 0.055
        doubt(
            np.abs(monthly_rate) > limit,
            lambda i: _(
                "{argument}: {monthly_rate:.2%} is very large for one month: "
                "if you mean {monthly_rate:.15g}%, type the % sign",
                argument=name,
                monthly_rate=monthly_rate[i],
            ),
        )


def doubt_di(di: Floats) -> None:
    doubt(
        (di > 0) & (di < 0.005),
        lambda i: _("di: {di:.15g} looks like the DI of one day: give the annual rate", di=di[i]),
    )


def doubt_fixed_rate(name: str, rate: Floats) -> None:
    doubt(
        rate > 0.7,
        lambda i: _(
            "{argument}: {rate:.2%} looks like a share of DI: if it is one, use %DI", argument=name, rate=rate[i]
        ),
    )


def doubt_debenture_rate(name: str, indexer: Indexer, rate: Floats) -> None:
    if indexer is Indexer.SHARE_OF_DI:
        doubt(
            rate < 0.2,
            lambda i: _(
                "{argument}: {rate:.2%} of DI looks like a spread: 110% of DI is 1.10, and DI+ takes a spread",
                argument=name,
                rate=rate[i],
            ),
        )
    elif indexer is Indexer.FIXED:
        doubt_fixed_rate(name, rate)
    else:
        # Papers in distress do trade at tens of percent, but no deed pays that.
        most_in_a_deed = LARGEST_DI_SPREAD if indexer is Indexer.DI_PLUS else 0.25
        doubt(
            rate > (most_in_a_deed if name == "contract_rate" else 0.6),
            lambda i: _(
                "{argument}: {rate:.2%} over the index is very large: if you mean {rate:.15g}%, type the % sign",
                argument=name,
                rate=rate[i],
            ),
        )
