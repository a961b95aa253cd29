"""A marked book's totals, and how much of it they leave out."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlpricing.book.book import Book
from xlpricing.book.instruments.protocol import OTHER, RISKS
from xlpricing.book.marks import Marks
from xlpricing.core.numbers.arrays import Floats
from xlpricing.language import _


class Total(NamedTuple):
    fund: str
    indexer: str
    value: float
    dv01: float
    duration: float | None  # of what has a value, weighted by it
    left_out: int  # rows with no value or no risk


def totals(marks: Marks, funds: Sequence[str | None]) -> list[Total]:
    """By fund, then indexer: risks of different indexers are never added."""
    rows: dict[tuple[str, str], list[int]] = {}
    for row, (fund, indexer) in enumerate(zip(funds, marks.columns["indexer"], strict=True)):
        rows.setdefault((fund or "", indexer or OTHER), []).append(row)
    found, has_a_value = [], np.array([not (each and each.settles_daily) for each in marks.book.instruments])
    for (fund, indexer), some in sorted(rows.items(), key=lambda item: (item[0][0], RISKS.index(item[0][1]))):
        value, dv01, duration = (marks.columns[name][some] for name in ("value", "position_dv01", "duration"))
        is_partial = (np.isnan(value) & has_a_value[some]) | (np.isnan(dv01) & (indexer != OTHER))
        total, weighted = float(np.nansum(value)), float(np.nansum(value * duration))
        mean = weighted / total if total and indexer != OTHER else None
        found.append(Total(fund, indexer, round(total, 2), float(np.nansum(dv01)), mean, int(is_partial.sum())))
    return found


def modelled_share(book: Book, value: Floats) -> str | None:
    """In words, unless all of it is. Long and short count alike."""
    is_carried = np.array([bool(each and not each.is_modelled) for each in book.instruments]) & book.good
    if not is_carried.any():
        return None
    sizes = np.abs(np.where(np.isnan(value), book["amount"], value))
    whole, modelled = np.nansum(sizes), np.nansum(np.abs(value[~is_carried]))
    return _(
        "{share:.1%} of the book's value is modelled; {count:,} row(s), R$ {carried:,.2f}, are at the table's own",
        share=np.floor(modelled / whole * 1000) / 1000 if whole else 0,
        count=int(is_carried.sum()),
        carried=np.nansum(value[is_carried]),
    )
