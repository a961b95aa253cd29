"""A marked book: its checks against the table, its totals, and what the screen shows."""

import datetime as dt
import math
from decimal import Decimal

import pytest

from tests.book.tables import DAY, marked, marks_of, refusal
from tests.support import oracle
from xlpricing.book import screen
from xlpricing.book.marks import book_to_price, mark
from xlpricing.book.totals import totals
from xlpricing.core.errors import FileError
from xlpricing.market import store
from xlpricing.market.records import FROM_FILE, DailyQuote
from xlpricing.market.table import FUTURES_KIND, Table

# 252 business days at 25% make a PU of 800 and a duration of 1, so two marks may differ by 1.25%.
START, LTN = dt.date(2025, 1, 2), "LTN jan/26"
DV01 = 800 - 1000 / 1.2501
PU = "the PU is 800.000000, and the table's own is {:,.6f}"
VALUE = "the value is {:,.2f}, and the table's own is {:,.2f}"


@pytest.mark.parametrize(
    ("quantity", "pu", "amount", "warnings"),
    [
        (10, 809.99, "", []),
        (10, 810.01, "", [PU.format(810.01)]),
        (10, 789.99, "", [PU.format(789.99)]),
        (10, 0.5, "", [PU.format(0.5)]),
        (10, 0, 0, []),
        (10, "", 8101, []),
        (10, "", 8101.01, [VALUE.format(8000, 8101.01)]),
        (10, "", 1, [VALUE.format(8000, 1)]),
        (-10, "", -7899, []),
        (10, "", -8000, [VALUE.format(8000, -8000)]),
        (10, 900, 8101, []),
        (10, 1900, 19000, [PU.format(1900), VALUE.format(8000, 19000)]),
    ],
)
def test_the_tables_own_figures_are_a_check(quantity, pu, amount, warnings):
    row = marked(f"Papel;Taxa;Qtd;PU;Financeiro|{LTN};25%;{quantity};{pu};{amount}", START)
    assert (row.value, row.reason) == (800 * quantity, f"warning: {'; '.join(warnings)}" if warnings else "")
    assert row.difference == (None if pu == "" else round(800 - pu, 2))


def test_a_row_has_every_field():
    row = marked(f"Papel;Taxa;Qtd;PU|{LTN};25%;-10;799.99999999", START)
    terms = 2, LTN, START, dt.date(2026, 1, 1), 0.25, None, None, -10
    risk = pytest.approx(DV01, abs=1e-6), pytest.approx(-10 * DV01, abs=1e-5)
    assert row == (*terms, 800, 1, risk[0], -8000, 799.99999999, 1e-8, "", None, None, None, "PRE", risk[1])


def test_a_zero_has_no_sign():
    row = marked("Papel;Taxa;Qtd;PU;C/V|DI1F26;25%;0;80000.000000001;V", START)
    assert [math.copysign(1, each) for each in (row.quantity, row.position_dv01, row.difference)] == [1, 1, 1]


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ("B35;8%;-1;", "#NUM! vna: -1 is not above zero: check the cell"),
        ("B35;8%;4000;-6%", "#NUM! coupon: -0.06 is "),
        ("B35;150%;;", "#NUM! rate: 1.5 is "),
        ("B35;8%;;", "#N/A vna is blank"),
        ("B24;8%;;", "#NUM! "),
    ],
)
def test_a_bad_row_keeps_its_first_cause_and_has_no_figures(cells, reason):
    bad, good = marks_of(f"Papel;Taxa;VNA;Cupom;Qtd|{cells};1|B35;8%;4000;;1")
    assert (bad.reason[: len(reason)], bad[8:12], bad.position_dv01) == (reason, (None,) * 4, None)
    assert (good.vna, good.pu) == (4000, oracle.price("NTN-B", DAY, dt.date(2035, 5, 15), 0.08, 4000))


@pytest.mark.parametrize(
    ("cells", "warning"),
    [
        ("B35;7%", "coupon: an NTN-B pays 6% a year, not 7.0000%: check the column"),
        ("NTN-F 2031;9,99%", "coupon: an NTN-F pays 10% a year, not 9.9900%: check the column"),
        ("B35;6%", None),
        ("B35;0%", None),
        ("NTN-C 2031;12%", None),
    ],
)
def test_an_unusual_coupon_is_told(cells, warning):
    vna = "" if "NTN-F" in cells else 4000
    assert marks_of(f"Papel;Cupom;Taxa;VNA|{cells};8%;{vna}").book.warnings == ({0: [warning]} if warning else {})


def test_a_warning_goes_before_a_note():
    row = marked("Papel;Vencimento;Taxa;PU|LTN;02/01/2026;25%;1", START)
    assert row.reason == f"warning: {PU.format(1)}; maturity: 2026-01-02 is the payment day of 2026-01-01"


def test_a_publishers_list_is_priced_whole_and_not_checked():
    def listed(line, bond, **more):
        return {"line": line, "bond": bond, "settlement": START, "maturity": dt.date(2026, 1, 1), "rate": 0.25} | more

    tables = [Table(FUTURES_KIND, [listed(3, "DI1F26", published_pu=1), listed(4, None)])]
    tables += [Table(FUTURES_KIND, [listed(2, "Coisa", published_pu=1, problem="cut off")])]
    unread, future, blank = mark(book_to_price(tables, "b3.csv"))
    assert (unread.line, unread.reason, blank.reason) == (2, "cut off", "bond is blank")
    assert (future.pu, future.difference, future.reason) == (80_000, 79_999, "")


def test_a_file_of_something_else_is_not_priced():
    assert refusal(FileError, book_to_price, [Table("Series", [{"line": 1, "bond": "LTN", "rate": 1}])], "x.csv") == (
        "there are no bonds to price in this file (Series): see `data import`, and Load file in Excel"
    )


def test_totals_by_fund_and_indexer():
    rows = [
        "Beta;PETR4;;1;50,256", "Beta;VALE3;;1;", f"Beta;{LTN};25%;10;", "Beta;LTN jan/27;25%;-5;",
        f"Beta;{LTN};25%;;", "Alfa;DI1F26;25%;1;", ";Coisa;9%;1;",
    ]  # fmt: skip
    marks = marks_of("Fundo;Papel;Taxa;Qtd;Financeiro|" + "|".join(rows), START)
    due = dt.date(2027, 1, 1)
    years, sold = oracle.business_days(START, due) / 252, int(-500 * oracle.price("LTN", START, due, 0.25)) / 100
    dv01 = pytest.approx(10 * DV01 - 5000 * (1.25**-years - 1.2501**-years), abs=2e-5)
    assert totals(marks, marks.book.table.column("fund")) == [
        ("", "OTHER", 0, 0, None, 1),
        ("Alfa", "PRE", 0, pytest.approx(-100 * DV01), None, 0),
        ("Beta", "PRE", round(8000 + sold, 2), dv01, pytest.approx((8000 + sold * years) / (8000 + sold)), 1),
        ("Beta", "OTHER", 50.26, 0, None, 1),
    ]


@pytest.mark.parametrize(
    ("rows", "share", "count", "carried"),
    [
        (f"{LTN};25%;10;|PETR4;;1;4000", "66.6%", 1, "4,000.00"),
        (f"{LTN};25%;-10;|PETR4;;1;1500|VALE3;;-1;-500|ITUB4;;1;", "80.0%", 2, "1,000.00"),
        (f"{LTN};25%;10;|PETR4;;1;2000|Coisa;9%;1;6000", "50.0%", 1, "2,000.00"),
        ("PETR4;;0;", "0.0%", 1, "0.00"),
    ],
)
def test_the_share_that_is_modelled_is_never_rounded_up(rows, share, count, carried):
    assert screen.summary(marks_of(f"Papel;Taxa;Qtd;Financeiro|{rows}", START)).partition("; ")[2] == (
        f"{share} of the book's value is modelled; {count} row(s), R$ {carried}, are at the table's own"
    )


def test_the_summary_counts_prices_and_names_sources():
    quotes = [("LTN", 2026, ""), ("LTN", 2027, FROM_FILE), ("DI1", 2026, "")]
    store.save([DailyQuote(START, code, dt.date(year, 1, 1), Decimal("0.25"), None, by) for code, year, by in quotes])
    marks = marks_of(f"Papel;Qtd;PU|{LTN};1;800|{LTN};1;800|DI1F26;1;80001|LTN jan/27;1;|LTN jan/28;1;5", START)
    assert screen.summary(marks) == (
        "4 of 5 rows priced; 2 of 3 equal to the published price; "
        "rows with no market rate are marked at the ANBIMA/B3/imported rates of each date"
    )


@pytest.mark.parametrize(("count", "rest"), [(10, ""), (11, ", ...")])
def test_ten_skipped_lines_are_listed(count, rest):
    assert screen.summary(marks_of("Aviso;|" * count + f"Papel;Taxa|{LTN};25%", START)) == (
        f"1 of 1 rows priced; {count} line(s) skipped as titles, sums or footnotes "
        f"(1, 2, 3, 4, 5, 6, 7, 8, 9, 10{rest})"
    )


@pytest.mark.parametrize(("count", "rest"), [(10, []), (11, ["warning: 1 more rows have one: see the column reason"])])
def test_ten_warnings_of_priced_rows_are_listed(count, rest):
    marks = marks_of("Papel;Taxa;Qtd;PU;Financeiro|B35;8%;;;" + f"|{LTN};25%;1;1;2" * count, START)
    lines = [f"warning: line {line}: {PU.format(1)}; {VALUE.format(800, 2)}" for line in range(3, 13)]
    assert list(screen.warnings_of(marks)) == lines + rest


def test_the_screen_aligns_the_columns_that_hold_something():
    marks = marks_of(f"Papel;Taxa;Qtd;PU|{LTN};25%;10;799,5|PETR4;;2;3", START)
    assert list(screen.report(marks)) == [
        "bond        settlement  maturity        rate          pu  duration      dv01"
        "     value  published_pu  difference",
        f"LTN jan/26  2025-01-02  2026-01-01  25.0000%  800.000000    1.0000  {DV01:.6f}"
        "  8,000.00    799.500000    0.500000",
        f"PETR4       2025-01-02{'6.00':>64}      3.000000{'not modelled':>26}",
    ]


def test_a_long_or_broken_name_does_not_spoil_the_screen():
    name = "CRI " + "x" * 50
    assert list(screen.report(marks_of(f'Papel;Qtd;Financeiro|{name};1;2|"CRI|y";1;2', START))) == [
        f"{'bond':45}  settlement  pu  value",
        f"{name}  2025-01-02       2.00  not modelled",
        f"{'CRI y':45}  2025-01-02       2.00  not modelled",
    ]
