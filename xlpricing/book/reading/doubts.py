"""The columns that were not used, judged by their cells. One that could change the answer leaves a warning."""

import contextlib
import re
from collections.abc import Iterator, Sequence

import numpy as np

from xlpricing.book.reading.blocks import Block
from xlpricing.book.reading.columns import LAG, REDEEMS
from xlpricing.book.reading.notes import labelled_as_sums
from xlpricing.book.reading.quantities import says_sold, side_of
from xlpricing.book.reading.rates import as_rate
from xlpricing.book.reading.roles import OFF, mentions, role_name, role_of
from xlpricing.cells.headers import NO_RATES, OPERATIONS
from xlpricing.core.errors import InputError
from xlpricing.core.numbers.arrays import Bools
from xlpricing.core.text.parsing import plain, quote
from xlpricing.language import N_, _
from xlpricing.market.readers.fields import is_marked_percent
from xlpricing.market.table import Columns

_NOT_OUTRIGHT = re.compile(r"(.* )?(A )?TERMO\b|EMPRESTIMO|ALUGUEL|LASTRO$|STRIP|CUPOM DESTACADO|CANCELAD|ESTORN")
_OUTRIGHT = re.compile(r"DEFINITIVA|FINAL|OUTRIGHT|A VISTA|POSICAO|SALDO|ESTOQUE|\d")
_OVER_AN_INDEX = re.compile(r"(?=.*\b(C?DI|IPCA)\b).*(SPREAD|\bM[TA]M\b|\+|(TAXA|TX)\W+%\W*(D[OA] )?C?DI)")
_DAYS_OF_LAG = ("1", "2", "3", "1.0", "2.0", "3.0")
_RATES = N_("{header} looks like rates, and is not used: choose it with --column rate=, or head it Taxa")
_SIDE = N_("{header} says {cell}, which is not taken for its side: choose it with --column side=, or head it C/V")
_OPERATION = N_("{header} says {cell}, and it is valued as an outright position")
_CURRENCY = N_("{header} says {cell}, and its figures are taken as reais")
_LAG = N_("{header} says {cell}, which is not taken for its settlement: if it is that, head it Liquidação")


def unused_places(block: Block) -> list[int]:
    used = {
        place
        for role, places in block.columns.items()
        for place in places[: None if role in ("amount", "part", "bought", "sold", OFF) else 1]
    }
    used.difference_update(block.columns.get("kind", ()))
    return [place for place in range(len(block.header_cells)) if place not in used]


def doubts(block: Block, columns: Columns, is_deposit: Bools) -> Iterator[tuple[int, str]]:
    """Rows, each with a warning."""
    for row, label in labelled_as_sums(block).items():
        yield row, _("it says {cell}, and is taken as a position: if it is a sum, delete it", cell=quote(label))
    lacks_a_rate = is_deposit & (np.isnan(columns["rate"]) | np.isnan(columns["own_rate"]))
    for place in (each for each in unused_places(block) if each not in block.columns.get(OFF, ())):
        yield from _doubts_of_header(block, place, lacks_a_rate)
        yield from _doubts_of_cells(block, place, columns)


def _doubts_of_header(block: Block, place: int, lacks_a_rate: Bools) -> Iterator[tuple[int, str]]:
    """Under Spread s/ CDI or D+, a bare number says something."""
    header = block.title(place)
    if _OVER_AN_INDEX.match(plain(header)) and not role_name(header):
        filled = (row for row, cell in enumerate(block.column(place)) if re.search("[1-9]", str(cell)))
        yield from ((row, _(_RATES, header=quote(header))) for row in filled if lacks_a_rate[row])
    elif re.fullmatch(r"(?i)[DT] ?\+", header):
        lags = ((row, cell) for row, cell in enumerate(block.column(place)) if str(cell) in _DAYS_OF_LAG)
        yield from ((row, _(_LAG, header=quote(header), cell=quote(cell))) for row, cell in lags)


def _doubts_of_cells(block: Block, place: int, columns: Columns) -> Iterator[tuple[int, str]]:
    header, distinct = block.title(place), block.distinct(place)
    is_stored = np.isnan(columns["rate"])  # so that its rate will be the store's
    are_rates = is_stored.any() and not block.is_chosen("rate") and _are_rates(header, distinct)
    verdicts = {cell: _RATES if are_rates else _verdict(block, place, cell, len(distinct)) for cell in distinct}
    if not any(verdicts.values()):
        return
    for row, cell in enumerate(block.column(place)):
        verdict = verdicts.get(cell)
        is_harmless = (verdict is _RATES and not is_stored[row]) or (verdict is _SIDE and columns["quantity"][row] < 0)
        if verdict and not is_harmless:
            yield row, _(verdict, header=quote(header), cell=quote(cell))


def _verdict(block: Block, place: int, cell: object, variety: int) -> str | None:
    if not isinstance(cell, str) or len(cell) > 200:
        return None
    header, text = block.title(place), plain(cell)
    if mentions(header, "MOEDA CURRENCY CCY") and text not in ("BRL", "R$", "REAL", "REAIS", "-"):
        return _CURRENCY
    if _NOT_OUTRIGHT.match(text):
        return _OPERATION
    if block.is_chosen("side"):
        return None
    if text.startswith("VENDID"):
        return _SIDE
    if place in block.columns.get("kind", ()):
        return None
    if text.startswith("COMPROMISSAD") and not block.is_chosen("kind"):
        return _OPERATION
    if says_sold(cell) or (text in ("S", "SIM") and says_sold(header.strip("?"))):
        return _SIDE
    if (lag := LAG.fullmatch(cell)) and lag[1] not in (None, "0"):
        return None if mentions(header, REDEEMS) or "lag" in block.places else _LAG
    return _SIDE if variety > 1 and _is_an_unknown_operation(block, header, cell) else None


def _is_an_unknown_operation(block: Block, header: str, cell: str) -> bool:
    may_hold_sides = mentions(header, OPERATIONS) and not role_of(header) and "side" not in block.places
    return may_hold_sides and not side_of(cell) and not _OUTRIGHT.search(plain(cell))


def _are_rates(header: str, cells: Sequence[object]) -> bool:
    """With a percent sign or decimals, of the size of a rate, and no shares of a whole."""
    has_a_role = role_of(header) and not mentions(header, "JUROS")
    if not cells or has_a_role or mentions(header, NO_RATES):
        return False
    with contextlib.suppress(InputError):
        rates = [as_rate(cell, ",") for cell in cells[:1000]]
        is_marked = all(map(is_marked_percent, cells))
        sizes = [abs(rate.number) * (100 if rate.unit.power == 0 else 1) for rate in rates]
        has_decimals = any(size != round(size) for size in sizes)
        return max(sizes) < 30 and (is_marked or has_decimals) and not 99 < sum(sizes) < 101
    return False
