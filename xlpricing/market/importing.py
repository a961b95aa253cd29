"""`data import`: each file read, checked against what the store holds, and saved."""

import datetime as dt
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from xlpricing.core.errors import FileError
from xlpricing.core.time.dates import LAST_DAY, serial, show_day
from xlpricing.language import _
from xlpricing.market import store
from xlpricing.market.conflicts import check_revisions, check_seams
from xlpricing.market.conversion import records_of
from xlpricing.market.database import StoreError
from xlpricing.market.holidays import national_calendar
from xlpricing.market.readers import read
from xlpricing.market.readers.anbima import HOLIDAYS_KIND
from xlpricing.market.records import Observation, Record
from xlpricing.market.status import describe
from xlpricing.market.table import Table


class Imported(NamedTuple):
    report: list[str]
    failures: list[str]  # a line for each file that was not stored


def import_files(
    paths: Sequence[Path], series: str | None = None, date: dt.date | None = None, replace: bool = False
) -> Imported:
    """Each file is stored whole or not at all, and one that fails costs no other."""
    notices, failures, changes = [], [], []
    for path in paths:
        try:
            tables = read(path, date, series)
            if records := [record for table in tables for record in _records_to_import(table)]:
                changes.append(store.save(records) if replace else _save_checked(records))
            notices += [f"{path}: {notice}" for table in tables for notice in table.notices]
        except StoreError:
            raise
        except FileError as error:
            failures.append(str(error) if str(path) in str(error) else f"{path}: {error}")
    has_nothing_else_to_say = not (failures or notices)
    summary = describe(_together(changes)) if changes or has_nothing_else_to_say else []
    return Imported(notices + summary, failures)


def _save_checked(records: list[Record]) -> store.Changes:
    check_seams([row for row in records if isinstance(row, Observation)])
    return store.save(records, approve=check_revisions)


def _together(changes: list[store.Changes]) -> store.Changes:
    added = [row for each in changes for row in each.added]
    return store.Changes(added, [row for each in changes for row in each.revised])


def _records_to_import(table: Table) -> list[Record]:
    if table.kind == HOLIDAYS_KIND:
        table.notices.append(_compare_holidays(table))
        return []
    if (records := records_of(table)) is None:
        raise FileError(
            _(
                "it holds nothing to store ({kind}): use `xlpricing price`, or Load file in Excel. "
                "A table of past rates has date, bond, maturity and rate, and no quantity",
                kind=_(table.kind),
            )
        )
    return records


def _compare_holidays(table: Table) -> str:
    listed = {serial(row["date"]) for row in table.rows}
    built_in = set(national_calendar().holidays(min(listed), max(listed), LAST_DAY).tolist())
    if listed == built_in:
        return _("the same holidays as the built-in list; nothing to store")
    different = sorted(listed ^ built_in)
    return _(
        "{count} dates differ from today's built-in list, first {day}. Holidays are not stored: "
        "pass your own to DIAS_UTEIS and DIA_UTIL",
        count=len(different),
        day=show_day(different[0]),
    )
