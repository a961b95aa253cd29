"""ANBIMA's `ima_completo`: each index's totals, then its bonds."""

import datetime as dt
import itertools
from collections import Counter

from xlpricing.core.errors import FileError
from xlpricing.core.time.dates import serial, show_day
from xlpricing.language import N_, _
from xlpricing.market.readers.fields import as_date, as_days, as_number, as_percent, as_text
from xlpricing.market.readers.grids import Grid
from xlpricing.market.readers.sections import Headers, Section
from xlpricing.market.table import Row, Source, Table

TOTALS_KIND, HOLDINGS_KIND = N_("ANBIMA IMA: totals"), N_("ANBIMA IMA: bonds")
_LARGEST_MISS = 0.002  # The quantities have eight decimals, which leaves up to 0.0005.
_ROUNDED_WEIGHTS = 0.1  # in percent
_BOTH = {"settlement": ("Data de Referência",), "name": ("Índice",)}
_TOTALS = _BOTH | {"number": ("Número Índice",), "duration_days": ("Duration(d.u.)",), "rate": ("Yield",)}
_HOLDINGS = _BOTH | {
    "bond": ("Títulos",),
    "maturity": ("Data de Vencimento",),
    "rate": ("Taxa Indicativa (% a.a.)",),
    "published_pu": ("PU (R$)",),
    "paid": ("PU de Juros (R$)",),
    "quantity": ("Quantidade Teórica (1.000 títulos)",),
    "weight": ("Peso (%)",),
}
_FIELDS = dict.fromkeys((*_TOTALS, *_HOLDINGS), as_number) | {
    **dict.fromkeys(("settlement", "maturity"), as_date),
    **dict.fromkeys(("name", "bond"), as_text),
    "rate": as_percent,
    "duration_days": as_days,
}


def read_ima(source: Source, grid: Grid) -> list[Table] | None:
    totals = Section.find(source, grid, _TOTALS, ("settlement", "name", "number", "duration_days"))
    holdings = Section.find(source, grid, _HOLDINGS, list(_HOLDINGS))
    if holdings is None:
        if totals:
            raise FileError(_("{file} has the IMA's totals and not its bonds: get ima_completo", file=source.name))
        return None
    holdings.drop_notes()
    bonds = _rows(holdings, _HOLDINGS)
    if totals is None:
        _check_weights(source, bonds)
        return [Table(HOLDINGS_KIND, bonds, notices=[_("it has the IMA's bonds, and not the totals for DADOS_IMA")])]
    totals.lines = list(itertools.takewhile(lambda line: totals.cell(line, "name"), totals.lines))
    indices = _rows(totals, _TOTALS)
    for index in indices:
        _check_sum(source, index, bonds)
    return [Table(HOLDINGS_KIND, bonds), Table(TOTALS_KIND, indices)]


def _rows(section: Section, headers: Headers) -> list[Row]:
    return section.read({name: _FIELDS[name] for name in headers}, headers.keys() - {"rate", "paid", "weight"})


def _check_weights(source: Source, bonds: list[Row]) -> None:
    weights: Counter[tuple[str, dt.date]] = Counter()
    for bond in bonds:
        weights[bond["name"], bond["settlement"]] += bond["weight"] or 0
    for (name, _day), total in weights.items():
        if abs(total - 100) > _ROUNDED_WEIGHTS:
            raise FileError(
                _(
                    "{file}: the weights of {index} do not add up to 100%: get it again",
                    file=source.name,
                    index=name,
                )
            )


def _check_sum(source: Source, index: Row, bonds: list[Row]) -> None:
    """The index number proves that no bond is lost or misread."""
    own = (bond for bond in bonds if (bond["name"], bond["settlement"]) == (index["name"], index["settlement"]))
    worth = sum(bond["quantity"] * (bond["published_pu"] + (bond["paid"] or 0)) for bond in own)
    if abs(worth - index["number"]) > _LARGEST_MISS:
        raise FileError(
            _(
                "{file}: the bonds of {index} on {day} add up to {worth:.4f}, not to its number, {index_number:.4f}: "
                "the file is cut off or edited, so get it again",
                file=source.name,
                index=index["name"],
                day=show_day(serial(index["settlement"])),
                worth=worth,
                index_number=index["number"],
            )
        )
