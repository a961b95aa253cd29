"""Lists of bonds to price: ANBIMA's daily file, Tesouro Direto's, auction results, and a desk's own positions."""

import re
from decimal import Decimal
from typing import Any

from xlpricing.core.bonds import LFT, Bond, find_bond
from xlpricing.core.errors import FileError
from xlpricing.core.rules import DIRETO, TESOURO
from xlpricing.market.headers import HEADERS
from xlpricing.market.readers.grids import Grid
from xlpricing.market.readers.sections import (
    CUT_OFF,
    Field,
    Headers,
    Section,
    as_count,
    as_date,
    as_number,
    as_percent,
    as_rate,
    as_text,
)
from xlpricing.market.readers.table import Source, Table

BY_SELIC_CODE = {"100000": "LTN", "210100": "LFT", "760199": "NTN-B", "770100": "NTN-C", "950199": "NTN-F"}
_PUBLISHED_FIELDS: dict[str, Field] = {
    "bond": as_text,
    "settlement": as_date,
    "maturity": as_date,
    "rate": as_percent,
    "published_pu": as_number,
}
_REQUIRED = ("bond", "settlement", "maturity", "rate")
_ANBIMA = {
    "bond": ("Título",),
    "settlement": ("Data Referência",),
    "maturity": ("Data Vencimento",),
    "rate": ("Tx. Indicativas",),
    "published_pu": ("PU",),
}
_TESOURO_DIRETO = {
    "bond": ("Tipo Título",),
    "settlement": ("Data Base",),
    "maturity": ("Data Vencimento",),
    "rate": ("Taxa Venda Manhã",),
    "published_pu": ("PU Venda Manhã",),
}
_AUCTION = {
    "bond": ("titulo", "codigoTitulo"),
    "settlement": ("liquidacao", "dataLiquidacao"),
    "maturity": ("vencimento", "dataVencimento"),
    "rate": ("taxa_maxima", "taxaCorte"),
    "published_pu": ("pu_minimo", "cotacaoCorte"),
    "quantity": ("quantidade_aceita",),
}
POSITION_HEADERS = {name: (name, *HEADERS[name]) for name in (*_REQUIRED, "quantity", "vna", "coupon")}
POSITION_HEADERS["published_pu"] = ("published_pu", "pu anbima", "pu", *HEADERS["pu"])
_IN_THOUSANDS = re.compile(r"\bmil\b|1[.,]?000|thousand", re.IGNORECASE)
# No government bond's real or fixed rate has been above this as a fraction, so a larger bare number is a percentage.
_LARGEST_FRACTION = Decimal("0.3")


def _table(kind: str, section: Section, fields: dict[str, Field], **options: Any) -> Table:
    section.drop_notes(lambda text: find_bond(text) is not None or section.is_cut_off(section.lines[-1]))
    table = Table(kind, section.read(fields, [name for name in _REQUIRED if name in section.places], True), **options)
    if table.rows[-1]["problem"] == CUT_OFF:
        table.notices.append(f"line {table.rows[-1]['line']}: {CUT_OFF}")
    for row in table.rows:
        row["bond"] = BY_SELIC_CODE.get(row["bond"], row["bond"])
    return table


def _published(source: Source, grid: Grid, headers: Headers) -> Section | None:
    return Section.find(source, grid, headers, _REQUIRED)


def read_anbima_bonds(source: Source, grid: Grid) -> list[Table] | None:
    section = _published(source, grid, _ANBIMA)
    return [_table("ANBIMA government bonds", section, _PUBLISHED_FIELDS)] if section else None


def read_tesouro_direto(source: Source, grid: Grid) -> list[Table] | None:
    """The selling side, which settles on the day itself."""
    section = _published(source, grid, _TESOURO_DIRETO)
    return [_table("Tesouro Direto", section, _PUBLISHED_FIELDS, rules=DIRETO)] if section else None


def read_auction(source: Source, grid: Grid) -> list[Table] | None:
    """The cut-off rate and its price: the average price is not a function of the average rate."""
    section = _published(source, grid, _AUCTION)
    fields = _PUBLISHED_FIELDS | {"quantity": as_count}
    return [_table("Auction results", section, fields, rules=TESOURO)] if section else None


def read_positions(source: Source, grid: Grid) -> list[Table] | None:
    section = Section.find(source, grid, POSITION_HEADERS, ("bond", "maturity", "rate"))
    if section is None:
        return None
    fields = _PUBLISHED_FIELDS | {"rate": as_rate, "quantity": as_count, "vna": as_number, "coupon": as_rate}
    table = _table("Positions", section, fields)
    if "settlement" not in section.places:
        settlement = source.date or section.title_date()
        if settlement is None:
            raise FileError(f"{source.name} has no settlement date: add a column headed Data, or give --date")
        for row in table.rows:
            row["settlement"] = settlement
    for name in ("rate", "coupon"):
        _settle_unit(table.rows, name, "%" in section.header(name))
    if _IN_THOUSANDS.search(section.header("quantity")):
        for row in table.rows:
            row["quantity"] = row["quantity"] and row["quantity"] * 1000
    return [table]


def _settle_unit(rows: list[dict[str, Any]], name: str, header_says_percent: bool) -> None:
    """Decide whether a column's bare numbers are percentages (12.5) or fractions (0.125), and convert them."""
    typed = [(row, *row[name], find_bond(row["bond"] or "")) for row in rows if row[name] is not None]
    bare = [(value, bond) for _, value, marked, bond in typed if not marked]
    others = [value for value, bond in bare if bond is not LFT and value]
    percent = header_says_percent or any(abs(value) > 1 for value, _ in bare)
    # Percentages are quoted with four decimals, so a longer number is a fraction.
    fraction = not percent and (bool(others) or any(value != round(value, 4) for value, _ in bare))
    if fraction and any(abs(value) > _LARGEST_FRACTION for value in others):
        fraction = False
    mixed = percent and not header_says_percent and any(_only_as_fraction(value, bond) for value, bond in bare)
    for row, value, marked, bond in typed:
        row[name] = value.scaleb(-2) if percent and not marked else value
        if marked or not value or (fraction and not (bond is LFT and abs(value) > Decimal("0.02"))):
            continue
        if not percent or (abs(value) <= 1 and (mixed or _only_as_fraction(value, bond))):
            row[name] = None
            row["problem"] = row["problem"] or (
                f"{name}: {value} may be {value}% or {value.scaleb(2):f}%: write it with a percent sign"
            )


def _only_as_fraction(value: Decimal, bond: Bond | None) -> bool:
    """No fixed-rate bond in reais has paid under 1% a year."""
    return bond is not None and bond.index is None and bond.in_reais and 0 < value < 1
