"""The lines of a table that are no positions: its titles, dates, sums and footnotes."""

import contextlib
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from xlpricing.book.instruments import is_security, tells_a_kind
from xlpricing.core.bonds.names import find_name
from xlpricing.core.errors import InputError
from xlpricing.core.text.parsing import parse_date, plain
from xlpricing.market.readers.fields import as_number
from xlpricing.market.readers.grids import Line
from xlpricing.market.readers.sections import LabelledDate, Section, labelled_date

SUM = re.compile(
    r"(SUB-? ?)?(TOTAL(?! RETURN)|TOTAIS|SOMA|SOMATORIO|SUM|MEDIA|AVERAGE|CONSOLIDADO|GRAND TOTAL)\b"
    r"|.* (TOTAL|SUBTOTAL)$"
)
_ONLY_SUM = re.compile(r"(SUB-? ?|GRAND )?(TOTAL|TOTAIS|SOMA|SOMATORIO|SUM)( GERAL| LIQUIDO| BRUTO| CONSOLIDADO)?:?")
_NET_WORTH = "PATRIMONIO LIQUIDO"  # a sum beside an amount, and alone a section's title
_FIGURE = re.compile(r"[-+( ]*(R\$[- ]*)?\d[^|]*|#[A-Z/0]+[!?]?")
_CLASS = re.compile(r"(TITULOS|ACOES|FUNDOS|COTAS|RENDA|TESOURO|DEBENTURES|CREDITO|COMPROMISSADAS|OPERACOES|COE)\b\D*")
_STATEMENTS_DATE = re.compile(r"(?i)conta\b.*\| *(\d\d/\d\d/\d{4})")
_ISIN = re.compile(r"[A-Z]{2}[A-Z\d]{9}\d")
_MOST_SUMMED = 5000  # lines below a total


def filled_cells(line: Line) -> list[object]:
    return [cell for cell in line.cells if cell is not None]


def is_figure(cell: object) -> bool:
    return not isinstance(cell, str) or bool(_FIGURE.fullmatch(cell))


def says_sum(cell: object) -> bool:
    return isinstance(cell, str) and bool(SUM.match(plain(cell)))


def date_in(line: Line) -> LabelledDate | None:
    for match in filter(None, (_STATEMENTS_DATE.match(str(cell)) for cell in line.cells)):
        with contextlib.suppress(InputError):
            return LabelledDate(parse_date(match[1]), None)
    return labelled_date(line)


def title_in(line: Line) -> str | None:
    """A section's name stands alone, or beside its total."""
    first, *rest = filled_cells(line)
    if not isinstance(first, str) or is_figure(first) or says_sum(first):
        return None
    return first if len(rest) < 2 and all(map(is_figure, rest)) and not date_in(line) else None


def labelled_as_sums(block: Section) -> dict[int, str]:
    """The rows that are named as sums, or say only Total in the first column or as their fund."""
    found: dict[int, str] = {}
    for place in sorted({0, block.places.get("fund", 0), block.places.get("bond", 0)}):
        cells, is_label = block.column(place), SUM.match if place == block.places.get("bond") else _ONLY_SUM.fullmatch
        words = (cell for cell in set(cells) if isinstance(cell, str) and cell[0].isalpha())
        if labels := {word for word in words if is_label(plain(word))}:
            found |= {row: cell for row, cell in enumerate(cells) if cell in labels}
    return found


def take_notes(block: Section, is_last: bool) -> list[Line]:
    """Takes its titles, sums and footnotes out of a block's lines."""
    suspects = sorted({*_unusual_rows(block), *labelled_as_sums(block)})
    notes = {block.lines[at].number: block.lines[at] for at in suspects if _is_note(block, at)}
    if not block.places:
        notes = {number: line for number, line in notes.items() if title_in(line)}
    if block.lines and not is_last and _CLASS.fullmatch(plain(title_in(block.lines[-1]) or "")):
        notes[block.lines[-1].number] = block.lines[-1]  # the title of the next table, beside its total
    if notes:
        block.lines = [line for line in block.lines if line.number not in notes]
    return list(notes.values())


def _unusual_rows(block: Section) -> list[int]:
    """Those that lack a security's name or a term."""

    def first_column(*roles: str) -> Sequence[object]:
        return next((block.cells(role) for role in roles if role in block.places), [None] * len(block.lines))

    names, terms = first_column("bond", "isin"), first_column("maturity", "rate", "quantity")
    known = {cell for cell in set(names) if isinstance(cell, str) and is_security(cell) and not says_sum(cell)}
    if known.issuperset(names) and None not in terms:
        return []
    return [at for at, (name, term) in enumerate(zip(names, terms, strict=True)) if term is None or name not in known]


def _is_note(block: Section, at: int) -> bool:
    line = block.lines[at]
    filled, name, isin = filled_cells(line), block.cell(line, "bond"), block.cell(line, "isin")
    named, is_alone = find_name(str(name or filled[0])), len(filled) == 1
    if block.is_cut_off(line) and (named or not is_alone):
        return False
    if (isin and is_security(str(isin))) or (named and (named.year or named.isin or not is_alone)):
        return is_alone and not (name or isin)
    if named and name and at + 1 < len(block.lines):  # A bare NTN-F is a title only over NTN-Fs.
        below = find_name(str(block.cell(block.lines[at + 1], "bond") or name))
        return bool(below and below.bond is named.bond)
    return _is_sum_or_footnote(block, at)


def _is_sum_or_footnote(block: Section, at: int) -> bool:
    """For a line that names no government bond."""
    line = block.lines[at]
    filled, name, maturity = filled_cells(line), block.cell(line, "bond"), block.cell(line, "maturity")
    has_maturity = bool(re.search(r"[\d#]", maturity)) if isinstance(maturity, str) else maturity is not None
    if not has_maturity and any(map(says_sum, filled)):
        return _is_the_sum_it_says(block, at)
    if _is_net_worth(block, line) or (len(filled) <= 2 and labelled_date(line)):
        return True
    if not any(map(is_figure, filled)):
        # Words alone are a footnote, unless they are under a name such as a security has.
        return not (re.search(r"\d", str(name or "")) and (len(filled) > 1 or is_security(str(name))))
    is_a_class = len(filled) == 2 and bool(_CLASS.fullmatch(plain(str(filled[0]))))
    has_isin = bool(_ISIN.fullmatch(str(block.cell(line, "isin"))))
    is_nameless = name is None and not (has_maturity or has_isin)
    return (is_a_class or is_nameless) and block.cell(line, "settlement") is None and _is_a_sum(block, at)


def _is_net_worth(block: Section, line: Line) -> bool:
    """Patrimônio alone may be a holding's name, or a fund's."""
    first = plain(str(filled_cells(line)[0]))
    name, has_quantity = plain(str(block.cell(line, "bond") or first)), block.cell(line, "quantity") is not None
    return name == _NET_WORTH or (not has_quantity and (name == "PATRIMONIO" or first == _NET_WORTH))


def _is_the_sum_it_says(block: Section, at: int) -> bool:
    """A holding or its holder may be called Total Return, and a risk Média. So a line that has a name must add up."""
    line = block.lines[at]
    name = block.cell(line, "bond") or block.cell(line, "isin")
    if name is None:
        return True
    if says_sum(name):
        return not (is_security(str(name)) or _is_classed_holding(block, line)) or _is_a_sum(block, at)
    if block.cell(line, "rate") is not None:
        return False
    labels = filter(_ONLY_SUM.fullmatch, (plain(str(cell)) for cell in line.cells))
    if any("TOTA" in label for label in labels):  # A fund may be called Soma.
        return _is_a_sum(block, at) or _is_a_sum(block, at, of=name)
    is_a_holding = is_security(str(name)) or _ISIN.fullmatch(str(block.cell(line, "isin")))
    return not is_a_holding and block.cell(line, "settlement") is None and _is_a_sum(block, at)


def _is_classed_holding(block: Section, line: Line) -> bool:
    """As Soma Capital is, with a quantity and a class. Total de ações only repeats its class."""
    name = plain(str(block.cell(line, "bond")))
    classes = " ".join(plain(cell) for cell in line.cells if isinstance(cell, str) and tells_a_kind(cell))
    repeats = _ONLY_SUM.fullmatch(name) or any(stem in classes for stem in re.findall(r"\b\w{4}", name))
    return bool(classes) and not repeats and block.cell(line, "quantity") is not None


def _sum_reached(total: object, cells: Iterable[object]) -> bool:
    with contextlib.suppress(InputError):
        left = as_number(total, ",")
        for cell in cells:
            if abs(left := left - as_number(cell or 0, ",")) < Decimal("0.05"):
                return True
    return False


def _is_a_sum(block: Section, at: int, of: object = None) -> bool:
    """Whether a line adds up those next above it or below it, or else holds nothing that a position has.

    With `of`, only the lines of that name count.
    """
    line = block.lines[at]
    roles = [role for role in ("amount", "quantity") if block.cell(line, role) is not None]
    if (own_name := block.cell(line, "bond")) and "TOTA" not in plain(str(own_name)):
        roles = roles[:1]  # Two holdings often have one quantity, so the amount decides.

    def parts(role: str, lines: list[Line]) -> Iterable[object]:
        names = ((each, block.cell(each, "bond") or block.cell(each, "isin")) for each in lines)
        return (block.cell(each, role) for each, name in names if name and of in (None, name) and not says_sum(name))

    sides = block.lines[:at][::-1], block.lines[at + 1 : at + _MOST_SUMMED]
    reached = (_sum_reached(block.cell(line, role), parts(role, lines)) for role in roles for lines in sides)
    return any(reached) if roles else block.cell(line, "rate") is None
