"""Each row's settlement date, and the trade date whose knowledge prices it."""

import contextlib
import datetime as dt
import functools
import re
from collections.abc import Iterator

import numpy as np

from xlpricing.book.reading.blocks import Block
from xlpricing.book.reading.columns import LAG, REDEEMS, SETTLES
from xlpricing.book.reading.roles import mentions, role_name
from xlpricing.cells.headers import TRADED
from xlpricing.core.errors import InputError
from xlpricing.core.text.parsing import parse_date, plain, quote
from xlpricing.core.time.dates import FIRST_DAY, LAST_DAY, serial, show_day, to_date
from xlpricing.language import _
from xlpricing.market.holidays import in_calendar, national_calendar
from xlpricing.market.readers.fields import each_distinct
from xlpricing.market.readers.grids import Line
from xlpricing.market.table import Columns, Table

Days = list[dt.date | None]
_LONGEST_LAG = 3  # business days
_LATER = re.compile(r"(?i)\b[DT] ?\+? ?[1-9]\b")
_IN_A_NAME = re.compile(r"(?i)posi[cç][aã]o\D*(\d{4}-\d\d-\d\d)")  # B3's export has its date nowhere else


def settle_dates(block: Block, table: Table, columns: Columns) -> None:
    """A date of purchase is history, unless the table is one of trades that have yet to settle."""
    entered = table.working["entry_date"] = columns["trade_date"]
    if "lag" in block.places and "settlement" not in block.places and "trade_date" in block.places:
        columns["settlement"] = entered
    else:
        _fill_in(block, table, columns)
    lags, columns["trade_date"] = columns.pop("lag"), [None] * len(entered)
    if "lag" in block.places:
        columns["trade_date"] = columns["settlement"]
        table.working["entry_date"] = entered if "trade_date" in block.places else columns["settlement"]
        columns["settlement"] = [_after(columns, at, lag) for at, lag in enumerate(lags)]
    elif "trade_date" in block.places:
        columns["trade_date"] = _pending_trades(block, entered, columns["settlement"])
    elif "settlement" in block.places:
        table.ambiguous_dates = block.ambiguous_dates("settlement")
    table.working["settles_later"] = each_distinct(lambda lag: bool(lag and _LATER.search(lag)), lags)
    table.notices += _doubts(block)


def _doubts(block: Block) -> Iterator[str]:
    if "lag" not in block.places and not mentions(block.header("settlement"), SETTLES):
        for line in (line for line in block.skipped if states_a_lag(line)):
            yield _(
                "line {line} has a lag of settlement, which is not used: write it in a column headed Liquidação",
                line=line.number,
            )
    # A column of dates may be a back office's month ends. A date that is typed may be a slip for D+1.
    given = None if "settlement" in block.places else block.source.date
    if given and in_calendar(given) and not national_calendar().is_open(serial(given)):
        yield _("{day} is no business day", day=show_day(serial(given)))


def states_a_lag(line: Line) -> bool:
    text = plain(" ".join(map(str, line.cells)))
    may_name_a_fund = mentions(text, "COTA FUNDO FUNDOS FIC FIM") and not re.search(r"\bPARA [DT] ?\+", text)
    is_plainly_one = re.search(r"\b[DT] ?\+", text) and not (may_name_a_fund or mentions(text, REDEEMS))
    return bool(_LATER.search(text) and (is_plainly_one or mentions(text, SETTLES)))


def _pending_trades(block: Block, entered: Days, settlement: Days) -> Days:
    """The trade date of each row that settles soon after it, if the table is one of trades."""
    header = block.header("trade_date")
    near = list(map(functools.cache(_is_near), entered, settlement))
    is_of_trades = mentions(header, TRADED) or role_name(header) == "settlement"
    are_all_near = all(is_near for is_near, day in zip(near, entered, strict=True) if day)
    if is_of_trades and (are_all_near or mentions(block.header("settlement"), SETTLES)):
        return [day if is_near else None for is_near, day in zip(near, entered, strict=True)]
    return [None] * len(entered)


def _is_near(trade: dt.date | None, settlement: dt.date | None) -> bool:
    first, last = (serial(day) if day else 0 for day in (trade, settlement))
    return FIRST_DAY <= first <= last <= LAST_DAY and national_calendar().count(first, last, last) <= _LONGEST_LAG


def _after(columns: Columns, at: int, lag: str | None) -> dt.date | None:
    """`lag` is D+1, or the date itself; a blank is the same day."""
    trade, match = columns["settlement"][at], LAG.fullmatch(lag or "D0")
    if match and trade and FIRST_DAY <= serial(trade) <= LAST_DAY - 15:
        return to_date(national_calendar().shift(np.array([serial(trade)]), np.array([int(match[1] or 0)]))[0])
    try:
        return trade if match else parse_date(lag or "")
    except InputError:
        problem = _("settlement: {cell} is neither a date nor a lag such as D+1", cell=quote(lag))
        columns["problem"][at] = columns["problem"][at] or problem
        return None


def _fill_in(block: Block, table: Table, columns: Columns) -> None:
    """From a column, else from the user, else from above the table, else from the file's name."""
    given, above = block.source.date, block.above(block.dated) if block.dated else []
    stated = sorted({block.dated[at].date for at in set(above) if at is not None})
    if "settlement" in block.places:
        if stated and not set(stated) & {*columns["settlement"], *columns["trade_date"]}:
            table.notices.append(
                _(
                    "the dates in {header!r} are used, not {stated}, which stands above the table",
                    header=block.header("settlement"),
                    stated=show_day(serial(stated[0])),
                )
            )
    elif given:
        columns["settlement"] = [given] * len(table)
        if other := [day for day in stated if day != given]:
            table.notices.append(
                _(
                    "the date {given} is used, not the file's own {own_date}",
                    given=show_day(serial(given)),
                    own_date=show_day(serial(other[0])),
                )
            )
    elif stated:
        columns["settlement"] = [at and block.dated[at].date for at in above]
    elif match := _IN_A_NAME.search(block.source.file_name):
        with contextlib.suppress(InputError):
            day = parse_date(match[1])
            columns["settlement"] = [day] * len(table)
            table.notices.append(_("its date, {day}, is taken from the file's name", day=show_day(serial(day))))
