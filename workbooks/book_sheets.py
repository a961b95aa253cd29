"""What the two templates of a book share: its positions, its marks, and its totals by indexer."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlpricing.book.instruments.protocol import OTHER
from xlpricing.xlsx.formats import COUNT, DATE, MONEY, PRICE, RATE

from .layout import TEXT, Book, Column, Page, quoted

# Whole columns, so that a book of any length fits, and a message's row is the sheet's own.
HELD = "Positions!$B:$P"
INPUTS: dict[str, Column] = {
    "bond": ("Bond", TEXT),
    "maturity": ("Maturity", DATE),
    "quantity": ("Quantity", COUNT),
    "rate": ("Rate", RATE),
    "vna": ("VNA", PRICE),
    "start_rate": ("Start rate", RATE),
    "start_vna": ("Start VNA", PRICE),
    "contract": ("Contract", TEXT),
    "issue": ("Issue date", DATE),
    "end": ("Return date", DATE),
    "bought_on": ("Purchase date", DATE),
    "paid": ("Purchase price", PRICE),
    "value": ("Its own value", MONEY),
}
INDEXERS = {
    "PRE": "Fixed rate",
    "IPCA": "IPCA",
    "IGPM": "IGP-M",
    "USD": "Dollar",
    "SELIC": "Selic, spread",
    "CDI": "CDI, spread",
    "CASH": "Repos",
    OTHER: "Not modelled",
}
# The columns of CARTEIRA_MARCACAO, which lie in B to M of the sheet Tables.
_MARKED: dict[str, Column] = {
    "B": ("Rate", RATE),
    "C": ("PU", PRICE),
    "D": ("Value, R$", MONEY),
    "E": ("DV01, R$", MONEY),
    "F": ("Source", TEXT),
    "G": ("Note", TEXT),
    "H": ("Row", "0"),
    "I": ("Bond", TEXT),
    "J": ("Maturity", DATE),
    "K": ("Quantity", COUNT),
    "L": ("Indexer", TEXT),
    "M": ("Duration", "0.00"),
}
_BAD = 'COUNTIF(Tables!$G:$G,"#*")'  # A bad row's note opens with its error.
# Excel before 2021 keeps an array at its saved size, so a position may follow the last that is marked.
_NEXT = "INDEX(Positions!$B:$B,MAX(Tables!$H:$H,4)+1)"
_UNMARKED = f'AND({_NEXT}<>"",LEFT({_NEXT},5)<>"total")'
_YELLOW_ROWS = 30


def _marked(letter: str) -> str:
    return f"OFFSET(Tables!${letter}$5,0,0,MAX(COUNT(Tables!$H:$H),1),1)"


def positions(book: Book, rows: Sequence[Mapping[str, Any]], without: Sequence[str] = ()) -> None:
    inputs = {name: column for name, column in INPUTS.items() if name not in without}
    subtitle = "Clear the example, then type or paste any number of rows. A blank rate or VNA comes from the store."
    page = Page(book, "Positions", "The book", subtitle, (24, *[14] * (len(inputs) - 1)))
    page.open_table("B4", list(inputs.values()))
    page.table("B4", list(inputs.values()), [[row.get(name) for name in inputs] for row in rows], "input", _YELLOW_ROWS)


def marks(book: Book) -> None:
    shown = "HIJKLBCDEMFG"
    widths = (6, 24, 11, 11, 16, 11, 15, 18, 13, 9, 22, 80)
    page = Page(book, "Marks", "Each position", "Row is its row among the positions.", widths)
    formulas, code = {letter: f"={_marked(letter)}" for letter in shown}, _marked("L")
    formulas["L"] = f'=IF({code}="CASH",{quoted("Repo")},IF({code}="{OTHER}",{quoted("Other")},{code}))'
    page.open_table("B4", [_MARKED[letter] for letter in shown], list(formulas.values()))
    page.sheet.set_column("M:M", widths[-1], book.style("plain", text_wrap=True, indent=1, valign="top"))


def tables(book: Book, date: str, more_widths: Sequence[float] = ()) -> Page:
    widths = (11, 15, 18, 13, 12, 12, 6, 14, 11, 11, 9, 9, *more_widths)
    page = Page(book, "Tables", "What the other sheets read", "Each table is one formula.", widths, "M30")
    page.put("B3", '=IF(ISERROR(B5),XLP_ERRO(B5),"")', "alarm")
    page.open_table("B4", list(_MARKED.values()), [f"=CARTEIRA_MARCACAO({date},{HELD})"])
    return page


def totals(page: Page, top: int) -> None:
    """A row for each indexer under a header in row `top`, then the total; in B to E."""

    def total(letter: str, code: str) -> str:
        # The second condition passes over the errors, which `status` counts.
        cells = f"Tables!${letter}:${letter}"
        return f'SUMIFS({cells},Tables!$L:$L,"{code}",{cells},">-1E+99")'

    def duration(code: str) -> str:
        is_own = f'--({_marked("L")}="{code}")'
        return f'=IF(C{{row}}=0,"",IFERROR(SUMPRODUCT({is_own},{_marked("D")},{_marked("M")})/C{{row}},""))'

    rows = [
        (label, f"={total('D', code)}", *([f"={total('E', code)}", duration(code)] if code != OTHER else []))
        for code, label in INDEXERS.items()
    ]
    columns = [("Indexer", TEXT), ("Value, R$", MONEY), ("DV01, R$", MONEY), ("Duration", "0.00")]
    page.table(f"B{top}", columns, rows, "plain")
    last = top + len(rows)
    is_whole = f"AND({_BAD}=0,COUNT(Tables!$H:$H)>0,NOT({_UNMARKED}))"
    page.put(f"B{last + 1}", f"=IF({is_whole},{quoted('Total')},{quoted('Total, not whole')})", "answer", indent=1)
    page.put(f"C{last + 1}", f"=SUM(C{top + 1}:C{last})", "answer", MONEY)
    gross = 'SUMIF(Tables!$D:$D,">0")-SUMIF(Tables!$D:$D,"<0")'
    carried = f'SUMIFS(Tables!$D:$D,Tables!$L:$L,"{OTHER}",Tables!$D:$D,">0")*2-C{last}'
    page.put(f"B{last + 2}", "Share modelled", indent=1)
    page.put(f"C{last + 2}", f'=IF({gross}=0,"",1-({carried})/({gross}))', "plain", "0.0%")


def status() -> str:
    """Empty while every row has its value."""
    first = 'MATCH("#*",Tables!$G:$G,0)'
    said = f'{_BAD}&" "&{quoted("row(s) have no value, and the totals leave them out. The first is row")}'
    said += f'&" "&INDEX(Tables!$H:$H,{first})&": "&INDEX(Tables!$G:$G,{first})'
    cut = quoted(
        "The last rows are not marked. If they are positions, enter the formulas of the sheet Tables over more rows."
    )
    return f'=IF(ISERROR(Tables!B5),Tables!B3,IF({_UNMARKED},{cut},IF({_BAD}=0,"",{said})))'
