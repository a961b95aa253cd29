"""Lists of dates as arguments: a debenture's events, and a user's own holidays."""

from typing import Any

import numpy as np

from xlpricing.cells.kinds import DATE, FRACTION, Choice, day_in
from xlpricing.cells.tables import Reader, read_columns, read_vector, rows_in
from xlpricing.core.debentures.payments import Event, check_amortizes
from xlpricing.core.numbers.rounding import clean
from xlpricing.core.time.calendar import Calendar

_CAPITALIZES = Choice(
    {
        False: ("FALSE", "FALSO", "0", "N", "NÃO", "PAGA", "PAID"),
        True: ("TRUE", "VERDADEIRO", "1", "S", "SIM", "INCORPORA", "CAPITALIZA", "CAPITALIZED"),
    }
)


def read_events(value: object, date1904: bool) -> list[Event]:
    readers: dict[str, Reader] = {"date": DATE.read, "amortization": FRACTION.read}
    rows = read_columns(value, date1904, True, 1, **readers, capitalizes=_CAPITALIZES.read)
    # Deeds list interest and principal of one day as two events; a row repeated whole counts once.
    shares: dict[int, float] = {}
    for row in dict.fromkeys(rows):
        shares[row[0]] = shares.get(row[0], 0) + row[1]
    capitalizing = {row[0] for row in rows if any(row[2:])}
    return [Event(int(day), clean(share), day in capitalizing) for day, share in shares.items()]


def read_schedule(value: object, date1904: bool) -> list[Event] | None:
    if events := read_events(value, date1904):
        check_amortizes(events)
    return events or None


def read_amortizations(value: object, date1904: bool) -> list[Event] | None:
    return read_events(value, date1904) or None


def read_own_calendar(value: Any, date1904: bool) -> Calendar | None:
    rows = rows_in(value)
    # A pasted list often has each holiday's name beside it; a block of dates is all holidays.
    named = len(rows) > 1 and any(isinstance(cell, str) and cell[:1].isalpha() for cell in rows[-1].cells[1:])
    cells = [cell for row in rows for cell in (row.cells[:1] if named else row.cells)]
    if len(np.shape(value)) == 1:
        cells = list(value)
    days = [day for day in read_vector(cells, date1904, day_in) if day is not None]
    return Calendar([np.unique(days)]) if days else None
