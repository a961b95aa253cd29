"""The template workbooks, and copying one for a user."""

from pathlib import Path

from xlpricing.core.errors import InputError
from xlpricing.core.text.parsing import code_key
from xlpricing.files.shipped import shipped
from xlpricing.files.writing import write_atomically
from xlpricing.language import N_, _, language

TEMPLATES = {
    "auctions": N_("The six auctions of ANDIMA's guide: the paper, Excel's IRR and one cell, side by side."),
    "treasury-examples": N_("The examples of the Treasury's pricing paper, with the A-bond's table."),
    "curves": N_("Zero and forward curves from LTN and NTN-F, and their premium over DI."),
    "spreads": N_("Yield and spread of external bonds against duration."),
    "debentures": N_("The three debentures of ANDIMA's paper, and a blank one to fill in."),
    "debt": N_("The Treasury's debt indicators for a portfolio."),
    "mark-to-market": N_("A book of government bonds at market rates."),
    "risk": N_("A book's DV01 ladder, hedge, payments, result of the day, and risk against an IMA."),
    "copom": N_("The moves that DI futures price for Copom, beside your scenario, and what the difference is worth."),
    "auction-results": N_("The Treasury's results of one auction day, repriced."),
    "auction-bids": N_("A bidder's lines: price, money, hedge, and what a cut-off would allot."),
    "self-test": N_("One cell tells whether the add-in works in this Excel."),
}
_IN_PORTUGUESE = {
    "auctions": "leiloes",
    "treasury-examples": "exemplos-do-tesouro",
    "curves": "curvas",
    "debt": "divida",
    "mark-to-market": "marcacao-a-mercado",
    "risk": "risco",
    "auction-results": "resultado-do-leilao",
    "auction-bids": "propostas-do-leilao",
    "self-test": "autoteste",
}


def shown_name(template: str) -> str:
    return _IN_PORTUGUESE.get(template, template) if language() == "pt" else template


def _named(name: str) -> tuple[str, str]:
    """The template that has this name in either language, and that name as it is spelt."""
    for template in TEMPLATES:
        for spelling in (template, _IN_PORTUGUESE.get(template, template)):
            if code_key(spelling) == code_key(name.lower().removesuffix(".xlsx")):
                return template, spelling
    names = ", ".join(map(shown_name, TEMPLATES))
    raise InputError(_("there is no template {template!r}: choose one of {names}", template=name, names=names))


def template_path(name: str) -> Path:
    return shipped("workbooks") / ("" if language() == "en" else language()) / f"{_named(name)[0]}.xlsx"


def file_name(name: str) -> str:
    """For a copy, in the language in which it was asked for."""
    return f"{_named(name)[1]}.xlsx"


def copy_template(name: str, target: Path | None = None, overwrite: bool = False) -> Path:
    target = target or Path(file_name(name))
    write_atomically(target, template_path(name).read_bytes(), overwrite)
    return target
