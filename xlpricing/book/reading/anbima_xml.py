"""ANBIMA's position file, versions 4.01 and 5.0, as a table that the one reader takes."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING

from xlpricing.core.errors import FileError, InputError
from xlpricing.core.text.parsing import parse_number
from xlpricing.files.archives import parse_xml
from xlpricing.language import _
from xlpricing.market.readers.grids import Grid, Line

if TYPE_CHECKING:
    from lxml.etree import _Element

_HEADERS = {
    "fund": "Fundo",
    "date": "Data",
    "kind": "Classe",
    "name": "Ativo",
    "isin": "ISIN",
    "selic_code": "Código Selic",
    "maturity": "Vencimento",
    "quantity": "Quantidade",
    "pu": "PU",
    "value": "Financeiro",
    "bought_on": "Data da compra",
    "bought_at": "PU de compra",
    "return": "Retorno",
    "contract": "Contrato",
}
# The elements of 4.01 that hold a position, and version 5's codes, by the class that the reader knows them as.
_CLASSES = {
    **dict.fromkeys(("titpublico", "GOVE"), "Título público"),
    **dict.fromkeys(("titprivado", "CORP"), "Título privado"),
    **dict.fromkeys(("debenture", "DEBE"), "Debênture"),
    **dict.fromkeys(("futuros", "FUTU"), "Mercado futuro"),
    **dict.fromkeys(("acoes", "EQUI"), "Ações"),
    **dict.fromkeys(("cotas", "SHAR"), "Cotas"),
    "REPO": "Compromissada",
    "caixa": "Caixa",
    "provisao": "Provisão",
}
_OTHER = "Outras aplicações"
_NO_POSITIONS = ("header", "corretagem", "despesas", "outrasdespesas")
_REPO_INDEX = {"SEL": "Selic", "CDI": "CDI", "DI1": "CDI"}
Row = dict[str, str | Decimal | None]


def position_grid(content: bytes, name: str) -> Grid | None:
    if not re.search(rb"arquivoposicao_4_01|SctiesBalAcctgRpt", content[:20_000]):
        return None
    root = parse_xml(content, name)
    try:
        rows = [*_of_version_4(root), *_of_version_5(root)]
    except InputError as error:
        raise FileError(f"{name}: {error}") from None
    if not rows:
        raise FileError(_("{file} holds no records", file=name))

    def cell(value: str | Decimal | None) -> str | float | None:
        return float(value) if isinstance(value, Decimal) else value or None

    # A line is a position's place in the file, which may be all on one.
    lines = [Line(at, [cell(row.get(key)) for key in _HEADERS]) for at, row in enumerate(rows, 1)]
    return Grid([Line(0, list(_HEADERS.values())), *lines])


def _text(element: "_Element", *paths: str) -> str:
    """The first that is there, in any namespace."""
    found = (element.findtext("/".join(f"{{*}}{step}" for step in path.split("/"))) for path in paths)
    return next((text.strip() for text in found if text and text.strip()), "")


def _date(element: "_Element", path: str) -> str:
    """Blank where it is all zeros, which is how version 4 writes none."""
    text = _text(element, path)
    return text if text.strip("0") else ""


def _sum(element: "_Element", *paths: str) -> Decimal | None:
    numbers = [parse_number(text, ".") for path in paths if (text := _text(element, path))]
    return sum(numbers, Decimal(0)) if numbers else None


def _signed(row: Row, is_short: bool) -> Row:
    sizes = {key: row[key] for key in ("quantity", "value") if is_short}
    return row | {key: -abs(size) for key, size in sizes.items() if size and isinstance(size, Decimal)}


def _of_version_4(root: "_Element") -> Iterator[Row]:
    for header in root.iter("{*}header"):
        for item in header.getparent().iterchildren("{*}*"):
            if (tag := item.tag.rpartition("}")[2]) in _NO_POSITIONS:
                continue
            code = _text(item, "codativo", "coddeb") or _text(item, "ativo") + _text(item, "serie")
            kind = _CLASSES.get(tag, _OTHER)
            row: Row = {
                "fund": _text(header, "nome"),
                "date": _text(header, "dtposicao"),
                "kind": kind,
                "name": code or f"{kind} {_text(item, 'isin', 'isininstituicao', 'codprov') or tag}",
                "isin": _text(item, "isin"),
                "selic_code": code if tag == "titpublico" else "",
                "maturity": _date(item, "dtvencimento"),
                "quantity": _sum(item, "qtdisponivel", "qtgarantia", "quantidade"),
                "pu": _sum(item, "puposicao"),
                # A future is worth its day's adjustment.
                "value": _sum(item, "valorfindisp", "valorfinemgar", "saldo", "valor", "valorfinanceiro", "vlajuste"),
            }
            side = _text(item, "compromisso/classecomp", "classeoperacao", "credeb")
            if _date(item, "compromisso/dtretorno"):
                row |= _repo_of(item)
            if tag == "acoes" and side == "T":  # Borrowed shares are both held and owed.
                row |= {"name": f"{code} (tomadas)", "value": Decimal(0)}
            yield _signed(row, side == ("D" if tag == "provisao" else "V"))


def _repo_of(item: "_Element") -> Row:
    index = _REPO_INDEX.get(_text(item, "compromisso/indexadorcomp"))
    contract = (
        f"{_text(item, 'compromisso/perindexcomp')}% {index}" if index else f"{_text(item, 'compromisso/txoperacao')}%"
    )
    return {
        "kind": _CLASSES["REPO"],
        "bought_on": _text(item, "dtoperacao"),
        "bought_at": _sum(item, "pucompra"),
        "return": _text(item, "compromisso/dtretorno"),
        "contract": contract,
    }


def _of_version_5(root: "_Element") -> Iterator[Row]:
    for report in root.iter("{*}SctiesBalAcctgRpt"):
        for item in report.iter("{*}BalForSubAcct"):
            others = {
                _text(each, "Tp/Prtry", "Tp/Cd"): _text(each, "Id")
                for each in item.iterfind("{*}FinInstrmId/{*}OthrId")
            }
            prices = {_text(each, "Tp/Cd"): _sum(each, "Val/Amt") for each in item.iterfind("{*}PricDtls")}
            kind = _CLASSES.get(others.get("TABELA NIVEL 1", ""), _OTHER)
            row: Row = {
                "fund": _text(report, "BalForAcct/FinInstrmId/Desc"),
                "date": _text(report, "StmtGnlDtls/StmtDtTm/Dt"),
                "kind": kind,
                "name": _text(item, "FinInstrmId/Desc") or kind,
                "isin": _text(item, "FinInstrmId/ISIN"),
                "maturity": _text(item, "FinInstrmAttrbts/MtrtyDt"),
                "quantity": _sum(item, "AggtBal/Qty/Qty/Qty/Unit"),
                "pu": prices.get("MRKT") or prices.get("INDC"),
                "value": _sum(item, "AcctBaseCcyAmts/HldgVal/Amt"),
            }
            is_short = (
                _text(item, "AggtBal/ShrtLngInd") == "SHOR" or _text(item, "AcctBaseCcyAmts/HldgVal/Sgn") == "false"
            )
            yield _signed(row, is_short)
