"""In words, what the store holds and what has changed in it."""

import contextlib
import datetime as dt
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from xlpricing.core.bonds.conventions import DOMESTIC_BONDS
from xlpricing.core.futures import FUTURES
from xlpricing.core.time.dates import serial, show_day
from xlpricing.language import N_, _
from xlpricing.market import store
from xlpricing.market.database import check
from xlpricing.market.history import known_spans, shipped_meetings
from xlpricing.market.records import (
    FROM_DIRETO,
    FROM_FILE,
    AuctionResult,
    CurvePoint,
    DailyQuote,
    DebentureQuote,
    ImaHolding,
    ImaTotal,
    Listing,
    Meeting,
    Observation,
    Record,
)
from xlpricing.market.series import DOWNLOADED, PROJECTIONS, SERIES, SeriesInfo, expected_keys
from xlpricing.market.store import Changes

_MOST_LISTED, _MOST_GAPS = 20, 5
_LABELS = {
    CurvePoint: N_("Curves"),
    AuctionResult: N_("Auctions"),
    DebentureQuote: N_("ANBIMA debentures"),
    Listing: N_("Securities"),
    Meeting: N_("Copom meetings"),
    ImaTotal: N_("ANBIMA IMA"),
    ImaHolding: N_("Bonds of the IMA"),
}


def _label(row: Record) -> str:
    if isinstance(row, Observation):
        return row.series
    if isinstance(row, DailyQuote) and row.origin:
        return N_("Your own rates") if row.origin == FROM_FILE else "Tesouro Direto"
    if isinstance(row, DailyQuote):
        return N_("B3 futures") if row.code in FUTURES else N_("ANBIMA rates")
    return _LABELS[type(row)]


def _revision(new: Record, old: Record) -> str:
    if not (isinstance(new, Observation) and isinstance(old, Observation)):
        key = (show_day(serial(field)) if isinstance(field, dt.date) else str(field) for field in new[:3])
        return _("{kind}: revised {record}", kind=_(_label(new)), record=" ".join(key))
    series, period = _(new.series), SERIES[new.series].show_period(new.period)
    if new.valid_from != old.valid_from:
        message = N_("{series}: revised {period} from {old_day} to {new_day}")
        return _(message, series=series, period=period, old_day=old.valid_from, new_day=new.valid_from)
    return _(
        "{series}: revised {period} from {old:f} to {new:f}", series=series, period=period, old=old.value, new=new.value
    )


def describe(changes: Changes) -> list[str]:
    lines = [
        _("{kind}: {count:,} new", kind=_(name), count=count)
        for name, count in Counter(map(_label, changes.added)).items()
    ]
    lines += [_revision(*revision) for revision in changes.revised[:_MOST_LISTED]]
    if len(changes.revised) > _MOST_LISTED:
        lines.append(_("and {count:,} more values revised", count=len(changes.revised) - _MOST_LISTED))
    return lines or [_("nothing new")]


def failures_path() -> Path:
    """What failed in the last update. A scheduled one has no window to say it in."""
    return store.store_path().with_name("last-update.txt")


def status() -> Iterator[str]:
    path = store.store_path()
    version, periods = check(path), defaultdict(list)
    for row, __ in store.load(path):
        periods[row.series].append(row.period)
    yield _("store: {path}", path=path) + (_(" (format {version})", version=version) if version else _(" (empty)"))
    with contextlib.suppress(OSError):
        yield from failures_path().read_text("utf-8", "replace").splitlines()
    for name, info in SERIES.items():
        if days := periods[name]:
            gaps = _gaps(info, days) if info in DOWNLOADED else ""
            yield _(
                "{series:<17} {first} to {last}, {count:,} values{gaps}",
                series=_(name),
                first=info.show_period(min(days)),
                last=info.show_period(max(days)),
                count=len(days),
                gaps=gaps,
            )
        elif info in DOWNLOADED:
            yield _("{series:<17} none: run `xlpricing data update`", series=_(name))
    by_day = {
        "ANBIMA rates": store.days_with(path, DailyQuote, [bond.code for bond in DOMESTIC_BONDS]),
        "B3 futures": store.days_with(path, DailyQuote, list(FUTURES)),
        "Tesouro Direto": store.days_with(path, DailyQuote, origin=FROM_DIRETO),
        "Your own rates": store.days_with(path, DailyQuote, origin=FROM_FILE),
        "ANBIMA debentures": store.days_with(path, DebentureQuote),
        "ANBIMA IMA": store.days_with(path, ImaTotal),
        "Curves": store.days_with(path, CurvePoint),
        "Auctions": store.days_with(path, AuctionResult),
    }
    for name, days in by_day.items():
        if days:
            gaps = _gaps(SeriesInfo(name, False), days) if name not in ("Auctions", "Your own rates") else ""
            yield _(
                "{series:<17} {first} to {last}, {count:,} days{gaps}",
                series=_(name),
                first=show_day(serial(days[0])),
                last=show_day(serial(days[-1])),
                count=len(days),
                gaps=gaps,
            )
    last_meeting = max([*shipped_meetings(), *(each.day for each in store.select(path, Meeting))])
    yield _("the last Copom meeting known is that of {day}", day=show_day(serial(last_meeting)))
    for index in PROJECTIONS:
        spans = ", ".join(
            _("{first} to {last}", first=show_day(span[0]), last=show_day(span[-1])) for span in known_spans(index)
        )
        yield _("{index} projections that ship with xlpricing: {spans}", index=index.value, spans=spans)


def _gaps(info: SeriesInfo, days: list[dt.date]) -> str:
    keys = set(map(info.key_of, days))
    runs = itertools.groupby(expected_keys(info, min(keys), max(keys)), keys.__contains__)
    gaps = [list(run) for present, run in runs if not present]
    if not gaps:
        return ""
    shown = [
        info.show(gap[0]) if len(gap) == 1 else _("{first} to {last}", first=info.show(gap[0]), last=info.show(gap[-1]))
        for gap in gaps[:_MOST_GAPS]
    ]
    more = _(" and {count} more gaps", count=len(gaps) - _MOST_GAPS) if gaps[_MOST_GAPS:] else ""
    return _("; missing {periods}", periods=", ".join(shown)) + more
