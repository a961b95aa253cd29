"""The VNA that a day's published prices imply."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from xlpricing.core.bonds.conventions import find_bond
from xlpricing.core.bonds.flows import Positions
from xlpricing.core.bonds.pricing import implied_vna
from xlpricing.core.bonds.rules import ANBIMA
from xlpricing.core.errors import RowErrors
from xlpricing.core.time.dates import serial, show_day
from xlpricing.language import _
from xlpricing.market.holidays import national_calendar
from xlpricing.market.records import FROM_PRICES, Observation
from xlpricing.market.series import VNAS
from xlpricing.market.table import Row, Table


def implied_vnas(table: Table, rows: list[Row]) -> Iterator[Observation]:
    groups = defaultdict(list)
    for row in rows:
        bond = find_bond(row["bond"])
        if bond and bond.index in VNAS and row["published_pu"] and row["settlement"] < row["maturity"]:
            groups[bond, row["settlement"]].append(row)
    for (bond, day), some in groups.items():
        assert bond.index
        rate, pu = (np.array([row[name] for row in some], np.float64) for name in ("rate", "published_pu"))
        maturity = np.array([serial(row["maturity"]) for row in some])
        try:
            vna = implied_vna(
                Positions(bond, ANBIMA, national_calendar(), np.full(len(some), serial(day)), maturity, None), rate, pu
            )
        except RowErrors:
            vna = None
        if vna:
            yield Observation(VNAS[bond.index].name, day, vna, origin=FROM_PRICES)
        else:
            table.notices.append(
                _(
                    "no single VNA fits the {bond} prices of {day}, so none is stored",
                    bond=bond.code,
                    day=show_day(serial(day)),
                )
            )
