"""Curves and benchmarks as arguments."""

import itertools
import re

import numpy as np

from xlpricing.cells.kinds import POSITIVE, RATE, Date, Named, Scalar, Whole
from xlpricing.cells.tables import read_columns, rows_in
from xlpricing.cells.values import pass_on_error
from xlpricing.core.curves.interpolation import Vertices
from xlpricing.core.doubts import doubt_call
from xlpricing.core.errors import DomainError, InputError
from xlpricing.core.futures import contract_month, contract_of, find_contract
from xlpricing.core.text.parsing import parse_date, plain, text_of
from xlpricing.core.time.dates import FIRST_DAY, OFFSET_1904, serial, show_day, to_date
from xlpricing.language import _

# No term in business days or years comes near a serial of the calendar.
_SMALLEST_DATE = FIRST_DAY - OFFSET_1904
DATE_OR_TICKER = Date(lambda text: to_date(found.day) if (found := find_contract(text)) else parse_date(text))
DATE_OR_DI1 = Date(lambda text: contract_month(text) if find_contract(text) else parse_date(text))
FUTURE = Named(contract_of)


def _term(cell: object, date1904: bool) -> float:
    try:
        term = POSITIVE.read(cell)
    except InputError as not_a_number:
        try:
            return DATE_OR_TICKER.read(cell, date1904)
        except InputError:
            if isinstance(cell, str) and sum(map(cell.count, "/-")) > 1:
                raise
            raise not_a_number from None
    return term if term < _SMALLEST_DATE else DATE_OR_TICKER.read(cell, date1904)


def curve_table(name: str) -> Whole:
    def read(value: object, date1904: bool) -> Vertices | None:
        rows = read_columns(value, date1904, term=_term, rate=RATE.read)
        if not rows:
            return None
        dated = rows[0][0] >= _SMALLEST_DATE
        if not dated and rows[-1][0] >= _SMALLEST_DATE:
            raise DomainError(_("the first column mixes dates with terms: use one or the other"))
        for (term, rate), (next_term, next_rate) in itertools.pairwise(rows):
            if term == next_term:
                rates = (
                    _("twice")
                    if rate == next_rate
                    else _("with {rate:.15g} and with {next_rate:.15g}", rate=rate, next_rate=next_rate)
                )
                raise DomainError(
                    _(
                        "the vertex {term} appears {rates}: keep one",
                        term=show_day(term) if dated else f"{term:g}",
                        rates=rates,
                    )
                )
        terms, rates_column = np.array(rows, np.float64).T.copy()
        if (highest := rates_column.max()) > 0.3:
            doubt_call(
                _(
                    "{argument}: it reaches {highest:.2%} a year: "
                    "if its rates are in percent, type the % sign or divide by 100",
                    argument=name,
                    highest=highest,
                )
            )
        says_years = terms[-1] <= 100 and re.search(r"\b(ANOS?|YEARS?)\b", plain(str(rows_in(value)[0].cells[0])))
        return Vertices(name, terms, rates_column, dated, bool(says_years))

    return Whole(read)


class ContractMonth(Scalar):
    dtype = np.int64

    def read(self, cell: object, date1904: bool = False) -> float:
        pass_on_error(cell)
        return serial(contract_month(text_of(cell)))
