"""What is known and not modelled: a share, cash, a fund's quota, a CRI. It is carried at the table's own value."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xlpricing.book.book import Lot
from xlpricing.book.instruments.protocol import OTHER, Dated, Described, Found, Instrument, Parts
from xlpricing.core.debentures.tickers import OTHER_FUTURE, SHARE_TICKER
from xlpricing.core.errors import InputError, refuse
from xlpricing.core.numbers.arrays import Floats, Ints
from xlpricing.core.text.parsing import plain
from xlpricing.language import N_, _

# A class, as a name, a column or a section gives it.
WORDS = re.compile(
    r"(ACAO|ACOES|BDRS?|ETFS?|FIIS?|CRIS?|CRAS?|COE|FIDCS?|CCB|CPR|CDCA|LIG|SWAPS?|OPCAO|OPCOES|COTAS?|FUNDOS|CASH"
    r"|DISPONIBILIDADES?|DEB|DEBENTURES?|NOTAS? (COMERCIA|PROMISSORIA)\w*|CERTIFICADOS?|PREVIDENCIA PRIVADA|PROVISAO"
    r"|(VALORES|CONTAS) A (PAGAR|RECEBER)|CONTA CORRENTE|SALDO (EM|DE) \w+|TITULOS? (DE CREDITO|LIGADOS|PRIVADOS?)"
    r"|INVESTIMENTO NO EXTERIOR|MERCADO FUTURO|DIFERENCIAL DE|OBRIGACOES POR|OUTR[AO]S (APLICACOES|OPERACOES|VALORES)"
    r"|(COMPRAS|VENDAS) A TERMO|DEPOSITOS A PRAZO|BRAZILIAN DEPOSITORY|DISPONIVEL DE OURO|SHARES|EQUITY|STOCKS?)\b"
    r"|(CAIXA|TESOURARIA|FUNDO DE INVESTIMENTO|.* A (PAGAR|RECEBER))$"
)
_FUND = re.compile(r"CAIXA\b|.*\b(FIC|FIM|FIA|FIF|FIRF|FICFI\w*|FIDC|FII|FIP|FI)\b")


def find(row: Described) -> Found | None:
    name, has_a_class = plain(row.name), any(map(WORDS.match, row.labels))
    if OTHER_FUTURE.fullmatch(name) and not has_a_class:
        return Found(None, row.date, _("this future is not modelled, and its notional is no value: leave it out"))
    is_known = has_a_class or SHARE_TICKER.fullmatch(name.partition(" ")[0]) or _FUND.match(name)
    return Found(Carried(name[:30] or row.isin), row.date, note=_("not modelled")) if is_known else None


@dataclass(frozen=True)
class Carried(Instrument):
    code: str
    indexer = OTHER
    is_modelled = False
    may_be_carried = True
    has_wild_rate = True

    def completed(self, lot: Lot) -> Lot:
        lot.book.sources[lot.rows] = N_("the table's own value")
        return lot

    def price(self, lot: Lot) -> Floats:
        return np.full(len(lot), np.nan)

    duration = dv01 = price

    def value(self, lot: Lot, pu: Floats) -> Floats:
        value = np.where(lot.has("amount"), lot["amount"], np.round(lot["published_pu"] * lot["quantity"], 2))
        value = np.where(lot["quantity"] == 0, np.nan_to_num(value), value)
        refuse(
            np.isnan(value),
            lambda __: _("it is not modelled, so it needs a value of its own: add a column headed Financeiro"),
            InputError,
        )
        return np.where(lot["quantity"] < 0, -np.abs(value), value)

    def ends(self, lot: Lot) -> Ints:
        return np.zeros(len(lot), np.int64)

    def losses(self, lot: Lot) -> Dated:
        return iter(())

    def step(self, before: Lot, aged: Lot, after: Lot, is_daily: bool) -> Parts:
        return Parts(*np.zeros((4, len(before))))

    def formulas(self, cells: Mapping[str, str], lot: Lot) -> dict[str, str]:
        return {}
