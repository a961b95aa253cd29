"""`data update`: every source in turn, each stored on its own, so that one failure costs only itself."""

import datetime as dt
import functools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from xlpricing.core.errors import FileError, InputError
from xlpricing.core.text.parsing import code_key
from xlpricing.core.time.dates import FIRST_DAY, serial, show_day
from xlpricing.files.writing import write_atomically
from xlpricing.language import N_, _, speaking, translated
from xlpricing.market import store
from xlpricing.market.database import StoreError, check
from xlpricing.market.readers.series_files import series_named
from xlpricing.market.records import FAILED, Attempt, Record
from xlpricing.market.series import DOWNLOADED
from xlpricing.market.sources import daily, indices
from xlpricing.market.sources.days import download_days
from xlpricing.market.sources.web import Progress, Request
from xlpricing.market.status import failures_path

Download = Callable[[Request], Iterator[list[Record]]]
_RELEASE_DAYS = N_("IPCA release days")
SOURCES: dict[str, Download] = {
    **{info.name: functools.partial(indices.download_series, info) for info in DOWNLOADED},
    _RELEASE_DAYS: indices.download_release_days,
    N_("ANBIMA projections"): daily.download_projections,
    N_("ANBIMA VNAs"): functools.partial(download_days, daily.DAYS_VNAS),
    N_("ANBIMA rates"): functools.partial(download_days, daily.RATES),
    N_("ANBIMA curves"): functools.partial(download_days, daily.CURVES),
    N_("ANBIMA debentures"): functools.partial(download_days, daily.DEBENTURES),
    N_("ANBIMA IMA"): daily.download_ima,
    N_("B3 futures"): functools.partial(download_days, daily.SETTLEMENTS),
    N_("Tesouro auctions"): functools.partial(download_days, daily.RESULTS),
}


class Outcome(NamedTuple):
    changes: store.Changes
    failures: list[str]
    arrived: bool  # whether any source gave data, new or not


def _spellings(name: str) -> set[str]:
    """A source's whole name and its words, in either language."""
    with speaking("pt"):
        names = name, translated(name)
    return {code_key(text) for each in names for text in (each, *each.split()) if text not in ("da", "de", "do")}


def sources_named(words: Sequence[str]) -> list[str]:
    """A series by its name, or a source by any of its words: ANBIMA, rates, taxas, B3."""
    chosen, offered = [], [name for name in SOURCES if name != _RELEASE_DAYS]
    for word in words:
        found = [name for name in offered if " " in name and code_key(word) in _spellings(name)]
        try:
            chosen += found or [series_named(word).name]
        except InputError:
            names = ", ".join(map(translated, offered))
            raise InputError(_("{typed!r} is not a series: use one of {names}", typed=word, names=names)) from None
    return list(dict.fromkeys(chosen))


def _save(records: list[Record], today: dt.date, changes: store.Changes) -> bool:
    """Whether any of it is data. A failure alone does not create the store."""
    has_only_failures = all(isinstance(each, Attempt) and each.outcome == FAILED for each in records)
    if records and (store.store_path().exists() or not has_only_failures):
        saved = store.save(records, today)
        changes.added.extend(saved.added)
        changes.revised.extend(saved.revised)
    return not all(isinstance(each, Attempt) for each in records)


def update(
    names: Sequence[str] = tuple(SOURCES),
    progress: Progress = lambda line: None,
    today: dt.date | None = None,
    since: dt.date | None = None,
) -> Outcome:
    """`since` adds every day from then on, of the publishers that keep them."""
    request = Request(today or dt.date.today(), progress, since)
    if since and not FIRST_DAY <= serial(since) <= serial(request.today):
        raise InputError(_("--since {day}: give a date from 1995 up to today", day=show_day(serial(since))))
    check(store.store_path())
    changes, failures, arrived = store.Changes([], []), [], False
    for name in names:
        try:
            for records in SOURCES[name](request):
                arrived |= _save(records, request.today, changes)
        except StoreError:
            raise
        except FileError as error:
            line = f"{_(name)}: {' '.join(str(error).split())}"
            if name == _RELEASE_DAYS:  # ANBIMA's page and VNAs give the same days, only later.
                progress(line)
            else:
                failures.append(line)
    lines = (
        _("the update of {day} failed: {failure}", day=show_day(serial(request.today)), failure=line)
        for line in failures
    )
    if store.store_path().exists():
        write_atomically(failures_path(), "\n".join(lines).encode(), overwrite=True)
    return Outcome(changes, failures, arrived)
