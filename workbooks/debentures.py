"""The three debentures of ANDIMA's paper, and a blank one to fill in."""

from typing import Any, NamedTuple

from xlpricing.xlsx.formats import COUNT, DATE, PRICE, RATE

from .layout import TEXT, Book, Page, day

_FIRST, _LAST = 24, 143


class Debenture(NamedTuple):
    sheet: str
    title: str
    inputs: tuple[Any, ...]  # in the order of _INPUTS
    printed: tuple[float | None, float | None] = (None, None)  # PU and PU par
    curve: tuple[tuple[int, float], ...] = ()
    events: int = 12  # how many the chart shows


_INPUTS = (
    ("Settlement", DATE),
    ("Indexer", TEXT),
    ("Contract rate", RATE),
    ("Market rate", RATE),
    ("Balance (VNA)", PRICE),
    ("PU par, for DI papers", PRICE),
    ("Start, or last event paid", DATE),
    ("Maturity", DATE),
    ("Months between payments", "0"),
    ("Instalments of principal", "0"),
)
_SETTLEMENT = day("2005-12-27")
DEBENTURES = (
    Debenture(
        "%DI",
        "A debenture at 110% of DI",
        (_SETTLEMENT, "%DI", 1.1, 1.08, 10000, 10132.2012, day("2005-12-01"), day("2007-06-01"), 6, 1),
        (10170.403131, None),
        ((107, 0.17), (233, 0.165), (357, 0.155)),
        3,
    ),
    Debenture(
        "MRSL13",
        "MRSL13, at DI + 1.2%",
        (_SETTLEMENT, "DI+", 0.012, 0.0095, 10000, 10598.94979, day("2005-09-01"), day("2008-09-01"), 6, 1),
        (10664.334645, None),
        events=6,
    ),
    Debenture(
        "PETR13",
        "PETR13, at IGP-M + 10.3%",
        (_SETTLEMENT, "IGPM", 0.103, 0.0925, 1401.457486, None, day("2005-10-01"), day("2010-10-01"), 12, 1),
        (1488.050927, 1433.438463),
        events=5,
    ),
    Debenture("Your debenture", "Your debenture", (None,) * len(_INPUTS), events=24),
)


def write(book: Book) -> None:
    for debenture in DEBENTURES:
        _sheet(book, debenture)


def _sheet(book: Book, debenture: Debenture) -> None:
    is_blank = debenture.inputs[0] is None
    subtitle = (
        "Fill in the yellow cells. For an uneven schedule, type dates and fractions over the Schedule table."
        if is_blank
        else "Yellow cells are inputs. Grey figures are printed in ANDIMA's paper, which rounds some steps otherwise."
    )
    page = Page(
        book, debenture.sheet, debenture.title, subtitle, (30, 18, 18, 4, 13, 16, 17, 17, 18, 18, 4, 16, 11), "N38"
    )
    page.heading("B4", "Terms", 2)
    page.labelled("B5", [(label, value, form) for (label, form), value in zip(_INPUTS, debenture.inputs, strict=True)])
    page.choices("C6", ("%DI", "DI+", "IGPM", "IPCA", "PRE"))

    def when_filled(formula: str, needed: str = f'OR(COUNT(C5,C7:C9)<4,B{_FIRST}="")') -> str:
        return f'=IF({needed},"",{formula})' if is_blank else f"={formula}"

    def priced(function: str, quote: str = "C8") -> str:
        return when_filled(f"{function}(C5,B{_FIRST}:C{_LAST},C6,C7,{quote},C9,C10,M{_FIRST}:N{_LAST})")

    last_event = f'SMALL(B{_FIRST}:B{_LAST},COUNTIF(B{_FIRST}:B{_LAST},"<="&C5))'
    results = [
        ("Unit price (PU)", debenture.printed[0], priced("DEB_PU"), PRICE),
        ("PU par", debenture.printed[1], when_filled(f'IF(C10="",DEB_PU_PAR(C5,{last_event},C6,C7,C9),C10)'), PRICE),
        ("Rate from that PU", None, priced("DEB_TIR", "D17"), RATE),
        ("Duration, years", None, priced("DEB_DURATION"), "0.00"),
    ]
    page.comparison("B16", results, "Result")
    if is_blank:
        page.put("C16", None, "header")
    page.heading("B22", "Schedule", 2)
    height = _LAST - _FIRST + 1
    agenda = when_filled("DEB_AGENDA(C11,C12,C13,C14)", "COUNT(C11:C13)<3")
    page.spilled_table("B23", [("Event", DATE), ("Amortisation", RATE)], [agenda], height)
    page.heading("F22", "Projected flows", 6)
    columns = [("Date", DATE), ("Business days", COUNT), ("DI expectation", "0.00%")]
    columns += [(title, PRICE) for title in ("Interest", "Amortisation", "Present value")]
    page.spilled_table("F23", columns, [priced("DEB_FLUXO")], height)
    page.heading("M22", "DI curve", 2)
    page.table("M23", [("Business days", COUNT), ("Rate", "0.00%")], debenture.curve, "input", 40)
    dates, interest, principal = (f"{c}{_FIRST}:{c}{_FIRST + debenture.events - 1}" for c in "FIJ")
    series = {"Amortisation": (dates, principal), "Interest": (dates, interest)}
    page.chart("F4", "Projected payments", series, ("Date", "mm/yyyy"), ("Reais", "#,##0"), "stacked", (900, 320))
