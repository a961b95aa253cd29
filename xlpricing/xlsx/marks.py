"""`xlpricing price -o OUT.xlsx`: the marks as a workbook of live formulas, with their values cached."""

import numpy as np

from xlpricing.book.marks import Mark, Marks, title_of
from xlpricing.core.bonds.rules import ANBIMA
from xlpricing.xlsx import formats
from xlpricing.xlsx.addresses import column_letters
from xlpricing.xlsx.long_tables import LongColumn, long_table

_WIDTHS = {"line": 7, "value": 20, "reason": 80}
_FORMATS = formats.BY_COLUMN | dict.fromkeys(("value", "position_dv01"), formats.MONEY)
_FORMATS |= dict.fromkeys(("bond", "reason", "rate_source", "sheet", "indexer"), "@")
_CELLS = {name: f"{column_letters(column)}{{row}}" for column, name in enumerate(Mark._fields, 1)}


def _formulas(marks: Marks) -> dict[str, list[str]]:
    rules = marks.book.table.rules
    cells = {name: cell for name, cell in _CELLS.items() if name != "trade_date" or any(marks.columns[name])}
    cells["rules"] = "" if rules is ANBIMA else f'"{rules.name}"'
    columns = {name: np.full(len(marks), "", object) for name in ("pu", "duration", "dv01", "value", "position_dv01")}
    for lot in marks.book.lots():
        instrument = lot.instrument
        one_by_one = (lot.where(np.array([at])) for at in range(len(lot)))
        for some in one_by_one if instrument.may_be_carried else (lot,):
            for name, formula in instrument.formulas(cells, some).items():
                columns[name][some.rows] = formula
        sign = "-" if instrument.direction < 0 else ""
        columns["position_dv01"][lot.rows] = f"{sign}{cells['dv01']}*{cells['quantity']}"
    difference = [f"ROUND({cells['pu']}-{cells['published_pu']},8)"] * len(marks)
    return {name: column.tolist() for name, column in columns.items()} | {"difference": difference}


def to_workbook(marks: Marks) -> bytes:
    formulas = _formulas(marks)
    longest_bond = max(len(text or "") for text in {"bond", *marks.columns["bond"]})
    widths = _WIDTHS | {"bond": min(longest_bond + 3, 80)}
    cells = marks.columns | marks.in_words() | {"indexer": marks.columns["indexer"]}  # Formulas match that code.
    columns = [
        LongColumn(
            name,
            title_of(name),
            cells[name],
            _FORMATS.get(name, "General"),
            widths.get(name, 15),
            formulas.get(name, ()),
        )
        for name in Mark._fields
    ]
    return long_table("Marks", columns)
