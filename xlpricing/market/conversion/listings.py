"""The securities that a file lists and the package does not."""

import datetime as dt
import functools

from xlpricing.core.bonds.conventions import Bond
from xlpricing.core.bonds.names import find_name
from xlpricing.market.history import shipped_securities
from xlpricing.market.holidays import in_calendar
from xlpricing.market.records import Listing
from xlpricing.market.table import POSITIONS_KIND, Table


@functools.cache
def _shipped_keys() -> set[tuple[str, dt.date, str]]:
    """A whole bond is known without its ISIN too."""
    shipped = shipped_securities()
    without_isin = {(each.bond, each.maturity, "") for each in shipped if each.is_whole}
    return without_isin | {(each.bond, each.maturity, each.isin) for each in shipped}


def _is_isin_of(isin: str, bond: Bond) -> bool:
    named = find_name(isin)
    return bool(named and named.isin and named.bond is bond)


def new_listings(table: Table) -> list[Listing]:
    """A desk's own file may have slips, so it teaches only the securities whose ISIN it gives."""
    found = {}
    for row in table.rows:
        name, isin = find_name(row["bond"] or ""), row.get("isin") or ""
        if not (name and in_calendar(row["maturity"])):
            continue
        if table.kind == POSITIONS_KIND and not (isin and (row["selic_code"] or not row["problem"])):
            continue
        if not isin or _is_isin_of(isin, name.bond):
            found[name.bond.code, row["maturity"], isin] = row.get("selic_code") or ""
    known_isins = {key[2] for key in _shipped_keys()} - {""}
    return [
        Listing(*key, code) for key, code in found.items() if key not in _shipped_keys() and key[2] not in known_isins
    ]
