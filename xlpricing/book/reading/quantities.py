"""The size and the sign of a desk's quantities, from their headers and their cells."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import NamedTuple

from xlpricing.book.reading.roles import mentions, words_of
from xlpricing.cells.headers import OPERATIONS
from xlpricing.core.errors import InputError
from xlpricing.core.text.parsing import plain, quote
from xlpricing.core.text.units import multiple_in
from xlpricing.language import _
from xlpricing.market.readers.fields import as_count

_SIZE = re.compile(r"(?:([CV]) )?(.*\d\)?) ?(MIL|K|MM|MI|MILHOES|MILHAO)? ?([CV-])?")
_BOUGHT = (
    "C COMPRA COMPRAS COMPRADO COMPRADA COMPRAR B BUY BOUGHT L LONG + APLICACAO ENTRADA ENTRA CREDITO ATIVO ATIVA "
    "AQUISICAO PROPRIA"
)
_SOLD = "V VENDA VENDAS VENDIDO VENDIDA VENDER S SELL SOLD SHORT D RESGATE SAIDA SAI DEBITO PASSIVO PASSIVA DESCOBERTO"
_MORE_WORDS = re.compile(
    r" (DEFINITIVA|FINAL|TOTAL|PARCIAL|ANTECIPAD[OA]|A (VISTA|TERMO|DESCOBERTO)|COM (COMPROMISSO DE )?RE\w+"
    r"|COMPROMISSADA)$|^A "
)
_QUOTED_IN = re.compile(r"(.*?)(?: (?:EM )?(PU|TAXA))?")


class Side(NamedTuple):
    sign: int
    quoted_in: int = 0  # 1 for a side in price and -1 for one in rate, whose meaning depends on the instrument


SIDES = {word: Side(sign) for sign, words in ((1, _BOUGHT), (-1, _SOLD)) for word in words.split()}
SIDES |= dict.fromkeys(("TOMADO", "TOMADA", "TOMADOR", "T", "PAY"), Side(1, -1))
SIDES |= dict.fromkeys(("DADO", "DADA", "DOADO", "DOADA", "DOADOR", "APLICADO", "APLICADA", "RECEIVE"), Side(-1, -1))


def side_of(cell: object) -> Side | None:
    match = _QUOTED_IN.fullmatch(_MORE_WORDS.sub("", plain(str(cell))))
    if not match or not (side := SIDES.get(match[1])):
        return None
    return side._replace(quoted_in=1 if match[2] == "PU" else -1) if match[2] else side


def _are_signs(header: object, cells: Collection[object]) -> bool:
    return mentions(header, OPERATIONS) and {str(cell).removesuffix(".0").lstrip("+") for cell in cells} == {"1", "-1"}


def _says_taken(cell: object) -> bool:
    return side_of(cell) == SIDES["TOMADO"]


def unclear_sides(header: object, cells: Sequence[object]) -> set[object]:
    """Beside Crédito, or a C with no V, D and T may be a debit and a transfer as well as dado and tomado."""
    spelt = {cell: plain(str(cell)) for cell in set(cells)}
    words = set(spelt.values())
    has_initials = words_of(header) == {"C", "D"} or words & {"C", "D", "V"} == {"C", "D"}
    if (has_initials or words & {"CREDITO", "DEBITO"}) and any(map(_says_taken, spelt)):
        return {cell for cell, word in spelt.items() if word in ("D", "T")}
    return set()


def sides_in(header: object, cells: Sequence[object]) -> dict[object, str]:
    """The sides of cells that mean one only as a pair: alone, 1 is a number, and D a debit."""
    filled = set(cells) - {None}
    if _are_signs(header, filled):
        return {cell: "V" if "-" in str(cell) else "C" for cell in filled}
    if words_of(header) == {"T", "D"} or any(map(_says_taken, filled)):
        return {cell: "DADO" if cell in ("D", "d") else str(cell) for cell in filled}
    return {}


def says_sold(cell: object) -> bool:
    """Alone, S may be "sim", and D a rating."""
    side = side_of(cell) if isinstance(cell, str) else None
    return bool(side and (side.sign < 0 or side.quoted_in) and (len(str(cell)) > 1 or cell in ("V", "v")))


def could_be_sides(header: object, cells: Sequence[object]) -> bool:
    """`cells` are a column's different ones."""
    if not cells or len(cells) > 20:
        return False
    letters = {str(cell).upper() for cell in cells}  # A dash has been read as a blank, which its row will report.
    is_pair = letters in ({"B", "S"}, {"L", "S"}, {"T", "D"}) or (
        letters == {"C", "D"} and mentions(header, OPERATIONS)
    )
    is_pair |= letters == {"+"} or _are_signs(header, cells)
    return is_pair or (any(map(says_sold, cells)) and sum(bool(side_of(cell)) for cell in cells) * 2 >= len(cells))


def sign_of(cell: object, direction: int) -> int:
    """`direction` is the instrument's."""
    if (side := side_of(cell)) is None:
        raise InputError(_("side: {side} is neither bought nor sold: write C or V", side=quote(cell or "")))
    return side.sign * (direction * side.quoted_in or 1)


def as_quantity(cell: object, mark: str | None) -> Decimal:
    """1.000, 12 mil, (50), 50- or 50 V."""
    if not isinstance(cell, str) or cell.isdigit():
        return as_count(cell, mark)
    if "$" in cell or "%" in cell:
        raise InputError(
            _("{cell} is not a number of bonds: give the quantity, or head the column Financeiro", cell=quote(cell))
        )
    if not (match := _SIZE.fullmatch(plain(cell))):
        return as_count(cell, mark)
    side_before, number, multiple, side_after = match.groups()
    count = as_count(number, mark) * multiple_in(multiple or "")
    return -abs(count) if (side_before or side_after) in ("V", "-") else count
