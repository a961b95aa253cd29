"""Marks as text: on the screen, and their summary."""

import datetime as dt
from collections.abc import Iterator

import numpy as np

from xlpricing.book.marks import Marks, title_of
from xlpricing.book.totals import modelled_share
from xlpricing.core.time.dates import serial, show_day
from xlpricing.desk.quotes import STORED_SOURCES
from xlpricing.language import _, local_number, translated
from xlpricing.language.formulas import local_errors

_TEXTS = ("bond", "trade_date", "settlement", "maturity")
_FORMATS = {
    "rate": ".4%",
    "pu": ".6f",
    "duration": ".4f",
    "dv01": ".6f",
    "value": ",.2f",
    "published_pu": ".6f",
    "difference": ".6f",
}
_WIDEST = 45
_MOST_LISTED = 10


def _shown(name: str, cell: object) -> str:
    if cell is None:
        return ""
    if isinstance(cell, dt.date):
        return show_day(serial(cell))
    return local_number(cell, _FORMATS[name]) if name in _FORMATS else str(cell)


def report(marks: Marks) -> Iterator[str]:
    rows = list(marks)
    names = [
        name for name in (*_TEXTS, *_FORMATS) if name == "pu" or any(getattr(row, name) is not None for row in rows)
    ]
    table = [list(map(title_of, names)), *([_shown(name, getattr(row, name)) for name in names] for row in rows)]
    widths = [min(max(map(len, column)), _WIDEST) for column in zip(*table, strict=True)]
    for row, reason in zip(table, ["", *marks.columns["reason"]], strict=True):
        columns = zip(names, row, widths, strict=True)
        line = "  ".join(text.rjust(width) if name in _FORMATS else text.ljust(width) for name, text, width in columns)
        yield " ".join(f"{line}  {reason and local_errors(reason)}".rstrip().splitlines())


def summary(marks: Marks) -> str:
    columns, skipped = marks.columns, marks.book.table.skipped
    differences = columns["difference"][~np.isnan(columns["difference"])]
    parts = [
        _("{priced:,} of {rows:,} rows priced", priced=np.count_nonzero(~np.isnan(columns["pu"])), rows=len(marks))
    ]
    if len(differences):
        parts.append(
            _(
                "{equal:,} of {rows:,} equal to the published price",
                equal=np.count_nonzero(differences == 0),
                rows=len(differences),
            )
        )
    if sources := sorted(map(translated, set(columns["rate_source"]) & {*STORED_SOURCES})):
        parts.append(
            _("rows with no market rate are marked at the {source} rates of each date", source="/".join(sources))
        )
    parts += filter(None, [modelled_share(marks.book, columns["value"])])
    if skipped:
        listed = ", ".join(skipped[:_MOST_LISTED] + ["..."] * (len(skipped) > _MOST_LISTED))
        parts.append(
            _("{count:,} line(s) skipped as titles, sums or footnotes ({lines})", count=len(skipped), lines=listed)
        )
    return "; ".join(parts)


def warnings_of(marks: Marks) -> Iterator[str]:
    warned = sorted(item for item in marks.book.warnings.items() if marks.book.good[item[0]])
    for row, messages in warned[:_MOST_LISTED]:
        yield _("warning: line {line}: {message}", line=marks.columns["line"][row], message="; ".join(messages))
    if len(warned) > _MOST_LISTED:
        yield _("warning: {count:,} more rows have one: see the column reason", count=len(warned) - _MOST_LISTED)
