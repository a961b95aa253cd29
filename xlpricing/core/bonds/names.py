"""Securities as a desk names them: B35, NTNB 35, LTN 010128, LTN jan/28, Tesouro IPCA+ 2035, an ISIN."""

import contextlib
import functools
import re
from typing import NamedTuple

from xlpricing.core.bonds.conventions import (
    BONDS,
    EDUCA,
    LFT,
    LTN,
    NTN_B,
    NTN_B_PRINCIPAL,
    NTN_C,
    NTN_D,
    NTN_F,
    RENDA,
    Bond,
)
from xlpricing.core.errors import InputError
from xlpricing.core.futures import MONTH_CODES, Contract, find_whole_ticker
from xlpricing.core.text.parsing import MONTH_BY_NAME, code_key, full_year, parse_date, plain, quote
from xlpricing.language import _

_ISIN = re.compile(r"BRSTNC(LTN|LF\w|NT[BCDF])\w\w\d")
_BY_ISIN = {"LTN": LTN, "NTB": NTN_B, "NTC": NTN_C, "NTD": NTN_D, "NTF": NTN_F}
_SHORT = {"B": NTN_B, "C": NTN_C}
_BY_KEY = {code_key(name).replace("+", ""): bond for bond in BONDS for name in (bond.code, *bond.aliases)}
_BY_KEY |= {
    key.replace("COMJUROSSEMESTRAIS", short): bond
    for key, bond in _BY_KEY.items()
    for short in ("CJUROS", "COMJUROS", "JUROSSEMESTRAIS", "CJUROSSEMESTRAIS")
}
_BY_KEY |= {"NTNBP": NTN_B_PRINCIPAL}
_OFFICIAL = {
    LTN: re.compile(r"LETRAS? (DO )?TES(OURO|\.) ?NAC(IONAL|\.)?"),
    LFT: re.compile(r"LETRAS? FIN(ANCEIRAS?|\.) ?(DO )?TES(OURO|\.)( ?NAC(IONAL|\.)?)?"),
    **{
        bond: re.compile(rf"(NOTAS? DO TESOURO NACIONAL|NTN)\W*(SERIE\W*)?{bond.code[-1]}")
        for bond in (NTN_B, NTN_C, NTN_D, NTN_F)
    },
}
_BLOOMBERG = re.compile(r"B(LTN|LFT|NTN[BCF]) [\d.]+ (\d\d?)/(\d\d?)/(\d\d|\d{4})(@\w+| @\w+)?( GOVT| CORP)?")
NTN_B1 = re.compile(r"NTN\W*B\W*1(?![\d/])\W*")  # the legal name of both Renda+ and Educa+
_FIRST_RENDA = 2049  # they end five years apart
BY_SELIC_CODE = {"100000": LTN, "210100": LFT, "760199": NTN_B, "770100": NTN_C, "950199": NTN_F}
_LONGEST = 80


class Name(NamedTuple):
    """What a name says of a security. Zero stands for a part that it leaves out."""

    bond: Bond
    year: int = 0
    month: int = 0
    day: int = 0
    isin: str = ""
    is_retail: bool = False  # Tesouro Direto's own name

    def __str__(self) -> str:
        parts = (f"{self.day:02}/" if self.day else "", f"{self.month:02}/" if self.month else "", str(self.year or ""))
        return self.isin or f"{self.bond.code} {''.join(parts)}".strip()


def maturity_parts(text: str) -> tuple[int, int, int] | None:
    """Year, month and day, as far as the text gives them: 35, 2035, mai/35, K35, 05/2035, 150535 or a whole date."""
    if re.fullmatch(r"\d\d|(19|20)\d\d", text):
        return full_year(text), 0, 0
    if match := re.fullmatch(rf"([{MONTH_CODES}])(\d\d)", text):
        return full_year(match[2]), MONTH_CODES.index(match[1]) + 1, 0
    if match := re.fullmatch(r"(0[1-9]|1[0-2]|[1-9](?=\D)|[A-Z]+)(?: DE |\.?[-/. ]?)(20\d\d(?<!^\d{6})|\d\d)", text):
        month = int(match[1]) if match[1].isdigit() else MONTH_BY_NAME.get(match[1])
        return (full_year(match[2]), month, 0) if month else None
    if match := re.fullmatch(r"(20\d\d)[-/.](\d\d)", text):
        return (int(match[1]), int(match[2]), 0) if 1 <= int(match[2]) <= 12 else None
    compact = re.fullmatch(r"(\d\d)(0[1-9]|1[0-2]|[A-Z]{3})(20\d\d|\d\d)", text)
    spellings = ["/".join(compact.groups())] if compact else []
    spellings += [text] if len(text) != 5 else []  # Five digits would pass for a serial.
    for spelling in spellings:
        with contextlib.suppress(InputError):
            day = parse_date(spelling)
            return day.year, day.month, day.day
    return None


def _bond_of(text: str) -> Bond | None:
    official = (bond for bond, pattern in _OFFICIAL.items() if pattern.fullmatch(text.strip(" -")))
    return _BY_KEY.get(code_key(text).replace("+", "")) or next(official, None)


def _of_bloomberg(match: re.Match[str]) -> Name | None:
    """Its dates are month first."""
    parts = maturity_parts(f"{match[3]}/{match[2]}/{match[4]}")
    return Name(_BY_KEY[match[1]], *parts) if parts else None


def _of_ntn_b1(maturity: str) -> Name | None:
    """Only its last payment says which it is: a bare year may as well be that of the first."""
    year, month, day = maturity_parts(maturity) or (0, 0, 0)
    is_renda = year >= _FIRST_RENDA and (year - _FIRST_RENDA) % 5 == 0
    return Name(RENDA if is_renda else EDUCA, year, month, day) if month and 1995 <= year <= 2099 else None


@functools.lru_cache(maxsize=4096)
def find_name(text: str) -> Name | None:
    typed = plain(text)
    if len(typed) > _LONGEST:
        return None
    if match := _ISIN.fullmatch(code_key(typed)):
        return Name(_BY_ISIN.get(match[1], LFT), isin=match[0])
    if bond := _bond_of(typed) or BY_SELIC_CODE.get(typed):
        return Name(bond)
    if match := _BLOOMBERG.fullmatch(typed):
        return _of_bloomberg(match)
    if (match := NTN_B1.match(typed)) and not typed[match.end() :].startswith(("RENDA", "EDUCA")):
        return _of_ntn_b1(typed[match.end() :])
    # Tesouro Direto used to add the code in brackets, and brokers put the year before "com Juros Semestrais".
    if bracket := re.search(r" ?\(([^()]*)\)$", typed):
        name = find_name(typed[: bracket.start()])
        return name if name and _bond_of(bracket[1]) is name.bond else None
    typed = re.sub(r"( 20\d\d)( \D+)$", r"\2\1", typed)
    for cut in range(len(typed) - 2, 0, -1):
        head = typed[:cut]
        bond = _bond_of(head) or _SHORT.get(code_key(head))
        if bond and (parts := maturity_parts(typed[cut:].strip(" -_"))):
            year, month, day = parts
            # These two are named for the year of their first payment.
            year += 0 if month else (bond.installments // 12 - 1 if bond in (RENDA, EDUCA) else 0)
            return Name(bond, year, month, day, "", head.startswith("TESOURO")) if 1995 <= year <= 2099 else None
    return None


def name_of(text: str) -> Name:
    if name := find_name(text):
        return name
    if NTN_B1.match(plain(text)):
        raise InputError(
            _("{text} is Renda+ or Educa+: say which, or add the date of its last payment", text=quote(text))
        )
    if match := re.fullmatch(r"F(\d\d)", code_key(text)):
        raise InputError(
            _(
                "{text} fits two securities: write NTN-F {year} for the bond, or DI1F{year} for the future",
                text=quote(text),
                year=match[1],
            )
        )
    raise InputError(
        _(
            "{text} is not known: use one of {names}, a name such as B35 or LTN jan/28, or an ISIN",
            text=quote(text),
            names=", ".join(bond.code for bond in BONDS),
        )
    )


def security_of(text: str) -> Name | Contract:
    """A bond, or a future by its whole ticker."""
    return find_whole_ticker(text) or name_of(text)


def code_of_selic(text: str) -> str:
    """The bond's code where the text is its Selic code, however a spreadsheet has formatted it; else the text."""
    bond = BY_SELIC_CODE.get(re.sub(r"[.,]0$|[., \xa0]", "", text)) if text[0].isdigit() else None
    return bond.code if bond else text
