"""`xlpricing price`: each row of a list of bonds, repriced beside its published price."""

import csv
import datetime as dt
import io
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from xlpricing.collector import collector_paused
from xlpricing.core.bonds import Bond, find_bond
from xlpricing.core.dates import serial
from xlpricing.core.errors import FileError, XlPricingError
from xlpricing.core.indexation import PRICE_INDICES, period_of
from xlpricing.core.risk import BASIS_POINT
from xlpricing.functions import DECLARATIONS
from xlpricing.functions.framework.evaluate import evaluate
from xlpricing.market.holidays import national_calendar
from xlpricing.market.readers.b3 import FUTURES_KIND
from xlpricing.market.readers.table import Table
from xlpricing.market.snapshot import current_snapshot

IN_DOUBT = "the VNA uses an official index that may not have been out on this date"


class Mark(NamedTuple):
    line: int
    bond: str | None
    settlement: dt.date | None
    maturity: dt.date | None
    rate: float | None
    vna: float | None
    coupon: float | None
    quantity: float | None
    pu: float | None
    duration: float | None
    dv01: float | None
    value: float | None
    published_pu: float | None
    difference: float | None
    reason: str  # why pu is empty, or what to know about it


class _Rows:
    """Runs public functions down the columns; a row that fails keeps its first cause and drops out."""

    def __init__(self, problems: list[str | None]) -> None:
        self.problems = problems
        self.good = np.array([problem is None for problem in problems])

    def call(self, name: str, *arguments: Any, where: np.ndarray | bool = True) -> np.ndarray:
        rows, values = np.flatnonzero(self.good & where), np.full(len(self.good), np.nan)
        if not len(rows):
            return values
        given = [argument[rows] if isinstance(argument, np.ndarray) else argument for argument in arguments]
        result = evaluate(DECLARATIONS[name], given, from_cells=False, limit=len(rows))
        values[rows] = result.values
        if result.errors is not None:
            for row, error in zip(rows.tolist(), result.errors.tolist(), strict=True):
                if isinstance(error, XlPricingError):
                    self.problems[row], self.good[row] = f"{error.code} {error}", False
        return values


def _column(table: Table, name: str) -> np.ndarray:
    cells = (row.get(name) for row in table.rows)
    return np.array([serial(cell) if isinstance(cell, dt.date) else cell for cell in cells], np.float64)


@collector_paused()
def mark(table: Table) -> list[Mark]:
    if not {"bond", "maturity", "rate"} <= set(table.rows[0]):
        raise FileError(
            f"there are no bonds to price in this file ({table.kind}): see `data import`, and Load file in Excel"
        )
    rows = _Rows([row["problem"] for row in table.rows])
    given = {name: _column(table, name) for name in ("rate", "vna", "coupon", "quantity", "published_pu")}
    dates = (_column(table, "settlement"), _column(table, "maturity"))
    codes = np.array([row["bond"] for row in table.rows], object)
    notes = [""] * len(codes)
    if table.kind == FUTURES_KIND:
        pu, duration, dv01 = _price_futures(rows, *dates, given["rate"])
    else:
        stored = np.isnan(given["vna"])
        vna = rows.call("TITULO_VNA", codes, dates[0], table.rules.name, where=stored & _is_indexed(codes))
        vna = given["vna"] = np.where(stored, vna, given["vna"])
        bond = (codes, *dates, given["rate"])
        pu = rows.call("TITULO_PU", *bond, vna, given["coupon"], table.rules.name)
        duration = rows.call("TITULO_DURATION", *bond, given["coupon"])
        dv01 = rows.call("TITULO_DV01", *bond, vna, given["coupon"])
        notes = _doubts(table, stored & rows.good)
    value = rows.call("FINANCEIRO", pu, given["quantity"], where=~np.isnan(given["quantity"]))
    results = [np.where(rows.good, column, np.nan) for column in (pu, duration, dv01, value)]
    difference = np.round(results[0] - given["published_pu"], 8) + 0.0
    numbers = [
        *(given[name] for name in ("rate", "vna", "coupon", "quantity")),
        *results,
        given["published_pu"],
        difference,
    ]
    cells = zip(*(np.where(np.isnan(column), np.array(None), column).tolist() for column in numbers), strict=True)
    return [
        Mark._make((row["line"], row["bond"], row["settlement"], row["maturity"], *values, problem or note))
        for row, values, problem, note in zip(table.rows, cells, rows.problems, notes, strict=True)
    ]


def _price_futures(rows: _Rows, date: np.ndarray, maturity: np.ndarray, rate: np.ndarray) -> list[np.ndarray]:
    pu, years = rows.call("DIFUT_PU", date, maturity, rate), rows.call("DIAS_UTEIS", date, maturity) / 252
    return [pu, years, pu * (1 - ((1 + rate) / (1 + rate + BASIS_POINT)) ** years)]


def _is_indexed(codes: np.ndarray) -> np.ndarray:
    return np.array([bool((bond := find_bond(code or "")) and bond.index) for code in codes.tolist()])


def _doubts(table: Table, from_store: np.ndarray) -> list[str]:
    known: dict[tuple[Bond | None, dt.date], str] = {}

    def note(bond: Bond | None, date: dt.date) -> str:
        if bond is None or bond.index not in PRICE_INDICES:
            return ""
        day, store, rules = serial(date), current_snapshot(), table.rules
        period = period_of(
            day, PRICE_INDICES[bond.index].anniversary, national_calendar(), rules.business_pro_rata, day
        )
        published = rules.business_pro_rata and store.published_vna(bond.index, day)
        return (
            IN_DOUBT
            if period.elapsed and not published and store.release_in_doubt(bond.index, period.month, day)
            else ""
        )

    notes = [""] * len(table.rows)
    for at in np.flatnonzero(from_store).tolist():
        key = (find_bond(table.rows[at]["bond"]), table.rows[at]["settlement"])
        notes[at] = known[key] if key in known else known.setdefault(key, note(*key))
    return notes


def _csv_cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{Decimal(f'{value:.15g}'):f}"
    # A leading apostrophe stops a spreadsheet from running text as a formula.
    is_risky = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return "" if value is None else f"'{value}" if is_risky else str(value)


def to_csv(marks: list[Mark]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([Mark._fields, *(map(_csv_cell, row) for row in marks)])
    return text.getvalue().encode("utf-8-sig")


def report(marks: list[Mark]) -> Iterator[str]:
    formats = {"rate": ".4%", "pu": ".6f", "duration": ".4f", "dv01": ".6f", "value": ",.2f"}
    formats |= {"published_pu": ".6f", "difference": ".6f"}
    names = [
        name
        for name in ("bond", "settlement", "maturity", *formats)
        if name == "pu" or any(getattr(row, name) is not None for row in marks)
    ]
    cells = [
        ["" if (value := getattr(row, name)) is None else format(value, formats.get(name, "")) for name in names]
        for row in marks
    ]
    widths = [min(max(map(len, column)), 45) for column in zip(names, *cells, strict=True)]
    for row, reason in zip([names, *cells], ["", *(row.reason for row in marks)], strict=True):
        columns = zip(names, row, widths, strict=True)
        line = "  ".join(text.rjust(width) if name in formats else text.ljust(width) for name, text, width in columns)
        yield " ".join(f"{line}  {reason}".rstrip().splitlines())


def summary(marks: list[Mark]) -> str:
    differences = [row.difference for row in marks if row.difference is not None]
    text = f"{sum(row.pu is not None for row in marks):,} of {len(marks):,} rows priced"
    return text + (
        f"; {differences.count(0):,} of {len(differences):,} equal to the published price" if differences else ""
    )
