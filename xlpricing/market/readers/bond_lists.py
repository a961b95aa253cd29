"""Publishers' lists of bonds: ANBIMA's daily file, Tesouro Direto's, auction results and Banco Central's trades."""

import datetime as dt
import functools
import re

from xlpricing.core.bonds.conventions import LFT, NTN_B, NTN_C, NTN_F, find_bond
from xlpricing.core.bonds.names import code_of_selic, find_name
from xlpricing.core.bonds.rules import ANBIMA, DIRETO, TESOURO, Rules
from xlpricing.core.errors import FileError, InputError
from xlpricing.core.numbers.rounding import clean
from xlpricing.core.text.parsing import header_key, quote
from xlpricing.core.time.dates import FIRST_DAY, LAST_DAY, serial
from xlpricing.language import N_, _
from xlpricing.market.holidays import national_calendar
from xlpricing.market.readers.fields import Field, as_count, as_date, as_number, as_percent, as_text, each_distinct
from xlpricing.market.readers.grids import Grid
from xlpricing.market.readers.sections import CUT_OFF, Blank, CutOff, Headers, Section
from xlpricing.market.records import AUCTION_KINDS
from xlpricing.market.securities import listed_maturities
from xlpricing.market.table import Source, Table

TESOURO_DIRETO_KIND = "Tesouro Direto"
ANBIMA_KIND, AUCTION_KIND = N_("ANBIMA government bonds"), N_("Auction results")
_TRADES_KIND = N_("Secondary-market trades")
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
    "selic_code": ("Código SELIC",),
    "isin": ("Código ISIN",),
}
_TESOURO_DIRETO = {
    "bond": ("Tipo Título",),
    "settlement": ("Data Base",),
    "maturity": ("Data Vencimento",),
    "rate": ("Taxa Venda Manhã",),
    "published_pu": ("PU Base Manhã", "PU Venda Manhã"),
}
_AUCTION = {
    "bond": ("titulo", "codigoTitulo", "bond"),
    "settlement": ("liquidacao", "dataLiquidacao", "settlement"),
    "maturity": ("vencimento", "dataVencimento", "maturity"),
    "rate": ("taxa_maxima", "taxaCorte", "rate"),
    "published_pu": ("pu_minimo", "cotacaoCorte"),
    "quantity": ("quantidade_aceita", "accepted"),
    "day": ("data_leilao", "dataMovimento", "auction_date"),
    "kind": ("tipo_leilao", "tipoOferta", "kind"),
    "notice": ("numero_edital", "edital"),
    "offered": ("oferta", "quantidadeOfertada", "offered"),
    "average_rate": ("taxa_media",),
    "average_pu": ("pu_medio", "cotacaoMedia"),
    "money": ("financeiro_aceito", "money"),
    "second_settlement": ("liquidacao_segunda_volta",),
    "second_offered": ("oferta_segunda_volta", "quantidadeOfertadaSegundaRodada"),
    "second_quantity": ("quantidade_aceita_segunda_volta", "quantidadeAceitaSegundaRodada", "second_accepted"),
    "second_money": ("financeiro_aceito_segunda_volta", "second_money"),
}
_TESOURO_DIRETO_YEAR = {
    "settlement": ("Dia",),
    "rate": ("Taxa Venda Manhã", "Taxa Venda 9:00"),
    "published_pu": ("PU Base Manhã", "PU Extrato 9:00", "PU Base 9:00"),
}
_TRADES = {
    "bond": ("SIGLA",),
    "settlement": ("DATA MOV",),
    "maturity": ("VENCIMENTO",),
    "rate": ("TAXA MED",),
    "published_pu": ("PU MED",),
    "quantity": ("QUANT NEGOCIADA",),
    "par": ("VALOR PAR",),
    "isin": ("CODIGO ISIN",),
    "selic_code": ("CODIGO",),
}


def _maturity(text: str | None, day: dt.date | None) -> dt.date | None:
    """Some publishers list the payment day."""
    bond = find_bond(text or "")
    if not (bond and day and FIRST_DAY + 31 <= serial(day) <= LAST_DAY):
        return day
    real = day.replace(day=bond.maturity_day or 1)
    is_rolled = real != day and national_calendar().roll(serial(real), serial(day)) == serial(day)
    return real if is_rolled and (bond.maturity_day or real in listed_maturities(bond)) else day


def _table(kind: str, section: Section, fields: dict[str, Field], rules: Rules = ANBIMA) -> Table:
    notes = section.drop_notes(lambda text: find_bond(text) is not None or section.is_cut_off(section.lines[-1]))
    columns = section.read_columns(
        fields | {name: as_text for name in ("isin", "selic_code") if name in section.places}, _REQUIRED
    )
    columns["bond"] = each_distinct(lambda text: text and code_of_selic(text), columns["bond"])
    columns["maturity"] = list(map(functools.cache(_maturity), columns["bond"], columns["maturity"]))
    table = Table(kind, columns, rules)
    table.skipped = [str(line.number) for line in notes]
    if isinstance(columns["problem"][-1], CutOff):
        table.notices.append(_("line {line}: {problem}", line=columns["line"][-1], problem=_(CUT_OFF)))
    return table


def _published(source: Source, grid: Grid, headers: Headers) -> Section | None:
    return Section.find(source, grid, headers, _REQUIRED)


def read_anbima_bonds(source: Source, grid: Grid) -> list[Table] | None:
    section = _published(source, grid, _ANBIMA)
    return [_table(ANBIMA_KIND, section, _PUBLISHED_FIELDS)] if section else None


def read_tesouro_direto(source: Source, grid: Grid) -> list[Table] | None:
    """The selling rate, and PU Base: its price on the day itself."""
    section = _published(source, grid, _TESOURO_DIRETO)
    if section is None:
        return None
    table = _table(TESOURO_DIRETO_KIND, section, _PUBLISHED_FIELDS, rules=DIRETO)
    if section.lacks_last_digits("published_pu"):
        table.column("problem")[-1] = CutOff(_(CUT_OFF))
    return [table]


def read_auction(source: Source, grid: Grid) -> list[Table] | None:
    """The cut-off rate and its price: the average price is not a function of the average rate."""
    section = _published(source, grid, _AUCTION)
    # A desk's own table may be headed rate too.
    if section is None or (header_key(section.header("rate")) == "RATE" and "day" not in section.places):
        return None
    fields = _PUBLISHED_FIELDS | dict.fromkeys(("quantity", "offered", "second_offered", "second_quantity"), as_count)
    fields |= dict.fromkeys(("average_pu", "money", "second_money"), as_number)
    fields |= {"day": as_date, "second_settlement": as_date, "notice": as_text, "average_rate": as_percent}
    table = _table(AUCTION_KIND, section, fields | {"kind": _as_kind}, rules=TESOURO)
    for row in table.rows:
        row["trade_date"], row["published_pu"] = row["day"], row["published_pu"] or None
        if row["quantity"] == 0 and not row["rate"]:
            row["problem"] = row["problem"] or Blank(_("no bid was accepted, so there is no rate"))
    return [table]


def _as_kind(cell: object, mark: str | None) -> str:
    if (kind := as_text(cell, mark).title()) not in AUCTION_KINDS:
        raise InputError(_("{cell} is not known: use one of {names}", cell=quote(cell), names=", ".join(AUCTION_KINDS)))
    return kind


def read_tesouro_direto_year(source: Source, grid: Grid) -> list[Table] | None:
    """A sheet of a yearly workbook, named after its bond. PU Base is the selling rate's price on the day itself."""
    section = Section.find(source, grid, _TESOURO_DIRETO_YEAR, list(_TESOURO_DIRETO_YEAR))
    if section is None:
        return None
    name = find_name(grid.sheet) or find_name(re.sub(r"[_ ]?\d{4}\..*", "", source.file_name).replace("_", " "))
    stated = [cells[1] for __, cells in section.titles if len(cells) > 1 and header_key(cells[0]) == "VENCIMENTO"]
    if name is None or not (stated or name.day):
        raise FileError(
            _(
                "{file}: the sheet {sheet!r} does not name its bond and maturity: download the file again",
                file=source.name,
                sheet=grid.sheet,
            )
        )
    maturity = as_date(stated[0], None) if stated else dt.date(name.year, name.month, name.day)
    table = _table(TESOURO_DIRETO_KIND, section, _PUBLISHED_FIELDS, DIRETO)
    numbers = [cell for cell in section.cells("rate") if type(cell) is float]
    for row in table.rows:
        row |= {"bond": name.bond.code, "maturity": maturity, "sheet": grid.sheet}
    if numbers and max(map(abs, numbers)) < 0.3 and name.bond is not LFT:  # The percent format was lost.
        for row, cell in zip(table.rows, section.cells("rate"), strict=True):
            row["rate"] = clean(cell) if type(cell) is float else row["rate"]
    return [table]


def read_trades(source: Source, grid: Grid) -> list[Table] | None:
    """Banco Central's secondary-market trades, at each day's average rate."""
    section = _published(source, grid, _TRADES)
    if section is None:
        return None
    table = _table(_TRADES_KIND, section, _PUBLISHED_FIELDS | {"quantity": as_count, "par": as_number})
    for row in table.rows:
        par, code = row.pop("par"), row.get("selic_code") or ""
        row["vna"] = par if row["bond"] == LFT.code else None
        if code.endswith(("97", "98")) and row["bond"] in (NTN_B.code, NTN_F.code, NTN_C.code):
            row["problem"] = _("it is a strip, Selic code {code}, not the whole bond", code=code)
    table.notices.append(_("an average price is not the price at the average rate, so days with several trades differ"))
    return [table]
