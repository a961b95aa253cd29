"""The audit's findings as a person reads them: on the screen, in a CSV and in a workbook."""

import csv
import datetime as dt
import io
import math

import openpyxl
import pytest

from tests.support import oracle
from tests.support.audits import (
    DAY,
    LIST,
    LONG_COUNT,
    NTNF,
    OPEN,
    PU,
    RATE,
    RIGHT_COUNT,
    Audited,
    book_bytes,
    near,
    table,
    worth,
)
from xlpricing.xlsx.audit import audit, report
from xlpricing.xlsx.package import Package

LTN = oracle.price("LTN", DAY, OPEN, RATE)
MONEY = worth(50_000_000, 103) - worth(50_000_000, 102)
LONG = "103 business days instead of 102: it counts the end date, 2027-04-01, too"
OVER = "it discounts over 103 business days, from S!C1, instead of 102"
NO_LIST = "unsure: 2026-11-02 instead of 2026-11-03: it has no holiday list, and 1 holiday(s) fall on weekdays"
NOTE = "note: it only lacks the official rounding of the last decimal"
UNROUNDED = f"=1000/(1+13.75%)^({RIGHT_COUNT}/252)"
WRONG = {"A1": DAY, "B1": OPEN, "C1": f"={LONG_COUNT}", "D1": "=50000000/(1+13.75%)^(C1/252)"}
MIXED = WRONG | {"E1": UNROUNDED, "F1": "=WORKDAY(A1,1)", "G1": "LTN"}
SUMMARY = [
    "2 wrong cell(s) and 1 note(s), in 4 formulas; 1 more may be wrong",
    "checked: 2 discount(s) and 3 count(s) of days",
    "1 of those discounts only for their days, such as S!D1: they are no proven bond's",
]


def screen(cells):
    return "\n".join(report.screen_lines(Audited(cells).result)).splitlines()


def test_the_screen_has_the_wrong_then_the_unsure_then_the_notes():
    assert screen(MIXED) == [
        f"S!C1  business-days  R$ {MONEY:+,.2f}",
        "    C1 is 103, and should be 102",
        f"    {LONG}",
        f"    ={LONG_COUNT}  ->  =DIAS_UTEIS(A1,B1)",
        f"S!D1  price  R$ {MONEY:+,.2f}",
        f"    D1 is {worth(50_000_000, 103):.6f}, and should be {worth(50_000_000, 102):.6f}",
        f"    {OVER}",
        "S!F1  business-days",
        "    F1 is 2026-11-02, and should be 2026-11-03",
        f"    {NO_LIST}",
        "    =WORKDAY(A1,1)  ->  =DIA_UTIL(A1,1)",
        "S!E1  truncation",
        f"    E1 is {worth(1000, 102):.12g}, and should be {LTN}",
        f"    {NOTE}",
        f"    {UNROUNDED}  ->  =LTN_PU(A1,B1,13.75%)",
        *SUMMARY,
    ]


def pasted(*rates):
    cells = {"A1": "Título", "B1": "Data", "C1": "Vencimento", "D1": "Taxa", "E1": "PU"}
    for row, rate in enumerate(rates, 2):
        cells |= {f"A{row}": "LTN", f"B{row}": DAY, f"C{row}": OPEN, f"D{row}": rate, f"E{row}": LTN}
    return cells


YIELD = {"A1": DAY, "B1": NTNF, "C1": "NTN-F", "D2": (f"=YIELD(A1,B1,10%,{PU},1000,2)", 0.12)}


@pytest.mark.parametrize(
    ("cells", "line", "number_format"),
    [
        (pasted(0.12), "D2 is 12.0000%, and should be 13.7500%", "0.0000%"),
        (pasted(12), "D2 is 12.000000, and should be 13.750000", "#,##0.000000"),
        (YIELD, "D2 is 12.0000%, and should be 13.7500%", "0.0000%"),
    ],
)
def test_a_rate_is_shown_in_percent_unless_it_already_is(cells, line, number_format):
    assert screen(cells)[1] == f"    {line}"
    assert workbook(cells)["Findings"]["D2"].number_format == number_format


@pytest.mark.parametrize(
    ("count", "where"),
    [(1, "S!D2"), (2, "S!D2, D3 (2 cells)"), (4, "S!D2, D3, D4, D5 (4 cells)"), (5, "S!D2, ... D6 (5 cells)")],
)
def test_a_column_of_rates_is_one_finding_shown_at_its_worst(count, where):
    rates = [0.13 - at / 100 for at in range(count)]
    first, second, _why, fourth, *_summary = screen(pasted(*rates))
    row = count + 1
    assert first == f"{where}  pasted-rate  R$ {oracle.price('LTN', DAY, OPEN, round(rates[-1], 2)) - LTN:+.2f}"
    assert second.startswith(f"    D{row} is ")
    assert fourth == f'    {rates[-1]:.4%}  ->  =TITULO_TIR("LTN",B{row},C{row},E{row})'


def test_a_tables_coupons_are_one_finding_however_they_are_written():
    lines = screen(table(coupon=50) | {"C12": "=100/2"})
    assert [line.split("  ")[:2] for line in lines if line.startswith("S!")] == [
        ["S!H5", "price"],
        ["S!C11, ... C15 (5 cells)", "coupon"],
    ]


def distinct(count):
    return {"A1": DAY, "B1": OPEN} | {
        f"C{row}": f"={row}.5^(NETWORKDAYS($A$1,$B$1,{LIST})/252)" for row in range(1, count + 1)
    }


@pytest.mark.parametrize(("count", "more"), [(25, []), (27, ["and 2 more: write them all with -o REPORT"])])
def test_the_screen_stops_at_25_findings(count, more):
    lines = screen(distinct(count))
    assert lines[100 : 101 + len(more)] == [*more, f"{count} wrong cell(s) and 0 note(s), in {count} formulas"]


def test_the_commonest_reason_for_not_judging_comes_first():
    cells = {"A1": DAY, "B1": OPEN, "C1": "=1.1^((NETWORKDAYS(A1,B1)+3)/250)*252"}
    assert screen(cells | {f"D{row}": "=NETWORKDAYS($A$1,$B$1)" for row in (2, 3)})[-2:] == [
        "2 count(s) of days not judged, such as S!D2: it feeds no rate over 252 days, and its sheet names no bond",
        "1 count(s) of days not judged, such as S!C1: what it is meant to count is not sure",
    ]


@pytest.mark.parametrize(("is_brazilian", "separator", "point"), [(False, ",", "."), (True, ";", ",")])
def test_the_csv(is_brazilian, separator, point):
    text = report.as_csv(Audited(WRONG).result, is_brazilian).decode("utf-8-sig")
    header, count, price = csv.reader(io.StringIO(text), delimiter=separator)
    assert header == ["sheet", "cell", "kind", "found", "right", "money", "formula", "replacement", "message"]
    assert count[:3] + count[6:] == ["S", "C1", "business-days", f"'={LONG_COUNT}", "'=DIAS_UTEIS(A1,B1)", LONG]
    assert price[:3] + price[6:] == ["S", "D1", "price", "'" + WRONG["D1"], "", OVER]
    assert [float(cell.replace(point, ".")) for cell in count[3:6]] == [103, 102, near(MONEY)]
    assert point in count[5]


def workbook(cells, link="book.xlsx"):
    return openpyxl.load_workbook(io.BytesIO(report.as_workbook(Audited(cells).result, link)))


@pytest.fixture(scope="module")
def book():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XLPRICING_LANG", "en")
        return workbook(MIXED, "C:\\Mesa\\book.xlsx")


FIGURES = [
    ("business-days", 103, 102, near(MONEY)),
    ("price", near(worth(50_000_000, 103)), near(worth(50_000_000, 102)), near(MONEY)),
    ("business-days", dt.datetime(2026, 11, 2), dt.datetime(2026, 11, 3), ""),
    ("truncation", near(worth(1000, 102)), LTN, near(worth(1000, 102) - LTN)),
]
CELLS, MESSAGES = ("C1", "D1", "F1", "E1"), (LONG, OVER, NO_LIST, NOTE)


def test_the_findings_sheet_has_a_row_for_each_cell(book):
    replacements = ("=DIAS_UTEIS(A1,B1)", "", "=DIA_UTIL(A1,1)", "=LTN_PU(A1,B1,13.75%)")
    assert book.sheetnames == ["Findings", "Summary"]
    assert list(book["Findings"].values)[1:] == [
        ("S", cell, *figures, MIXED[cell], replacement, message)
        for cell, figures, replacement, message in zip(CELLS, FIGURES, replacements, MESSAGES, strict=True)
    ]
    assert book["Findings"].auto_filter.ref == "A1:I5"


def test_the_summary_sheet(book):
    legend = "Money is how far one bond's price, or one flow, is above the right one. Each line shows its worst cell."
    assert [tuple(cell for cell in row if cell is not None) for row in book["Summary"].values] == [
        ("Audit of book.xlsx",),
        (SUMMARY[0],),
        (legend,),
        (),
        ("Where", "Kind", "Found", "Right", "Money, R$", "Why"),
        *((f"S!{cell}", *figures, why) for cell, figures, why in zip(CELLS, FIGURES, MESSAGES, strict=True)),
        (),
        (SUMMARY[1],),
        (SUMMARY[2],),
    ]
    title, first, legend, *_rest = (cell.font for cell in book["Summary"]["A"])
    assert title.b and first.b and legend.i and title.sz > first.sz


@pytest.mark.parametrize(
    ("name", "header", "link", "figures"), [("Findings", 1, "B", "DEF"), ("Summary", 5, "A", "CDE")]
)
def test_each_sheet_is_laid_out_to_be_read_and_printed(book, name, header, link, figures):
    sheet, rows = book[name], range(header + 1, header + 5)
    assert (sheet.page_setup.orientation, sheet.page_setup.fitToHeight) == ("landscape", 0)
    assert sheet.freeze_panes == f"A{header + 1}"
    widths = [each.width for each in sheet.column_dimensions.values() for _ in range(each.min, each.max + 1)]
    for cell, width in zip(sheet[header], widths, strict=True):
        is_figure = cell.column_letter in figures
        assert cell.font.b and cell.font.color.rgb != cell.fill.fgColor.rgb
        assert cell.alignment.horizontal == ("right" if is_figure else "left")
        assert bool(cell.alignment.indent) != is_figure  # so that a text does not touch the figure before it
        assert width >= max(len(cell.value), len("30/10/2026") * is_figure)
    links = [sheet[f"{link}{row}"] for row in rows]
    assert [cell.hyperlink.location for cell in links] == [f"'S'!{cell}" for cell in CELLS]
    assert {(cell.hyperlink.target, cell.font.u) for cell in links} == {("file:///C:\\Mesa\\book.xlsx", "single")}
    money, decimals = "+#,##0.00;-#,##0.00", "#,##0.000000"
    assert [[sheet[f"{column}{row}"].number_format for column in figures] for row in rows] == [
        ["0", "0", money],
        [decimals, decimals, money],
        ["dd/mm/yyyy", "dd/mm/yyyy", "General"],
        [decimals] * 3,
    ]
    assert all(cell.border.bottom.style and cell.alignment.vertical == "top" for row in rows for cell in sheet[row])
    *wrong, note = messages = [sheet[row][-1] for row in rows]
    assert note.font.color.rgb not in {cell.font.color.rgb for cell in wrong}
    for cell in messages:  # A line of Excel's usual font is 15 points high.
        assert cell.alignment.wrap_text and cell.alignment.horizontal == "left" and cell.alignment.indent
        assert 0 <= sheet.row_dimensions[cell.row].height // 15 - math.ceil(len(cell.value) / widths[-1]) <= 1


def test_past_the_limits_a_cell_has_no_link_and_the_summary_no_line(monkeypatch):
    monkeypatch.setattr(report, "_MOST_LINKS", 2)
    book = workbook(distinct(201))
    assert [(cell.value, bool(cell.hyperlink)) for cell in book["Findings"]["B"][1:4]] == [
        ("C201", True),
        ("C200", True),
        ("C199", False),
    ]
    assert (book["Findings"].max_row, sum(row[1] in ("price", "rate") for row in book["Summary"].values)) == (202, 200)


@pytest.mark.parametrize(("count", "lines"), [(20_000, []), (20_001, ["checking 20,001 formulas"])])
def test_a_large_workbook_shows_progress(count, lines):
    package, told = Package(book_bytes({"A1": ("=1", 1)}), "book.xlsx"), []
    rows = b'<row><c><f t="shared" si="0"/><v>1</v></c></row>' * (count - 1)
    part = "xl/worksheets/sheet1.xml"
    package.parts[part] = (
        package.parts[part].replace(b"<f>", b'<f t="shared" si="0">').replace(b"</sheetData>", rows + b"</sheetData>")
    )
    audit(package, progress=told.append)
    assert told == lines
