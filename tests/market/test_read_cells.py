"""Finding a header, and reading the cells under it as dates, numbers and rates."""

import datetime as dt
from decimal import Decimal as D

import pytest

from tests.market.made_files import CUT_OFF, day, refusal
from xlpricing.core.errors import InputError
from xlpricing.market.readers.fields import (
    as_count,
    as_date,
    as_days,
    as_month,
    as_number,
    as_percent,
    as_text,
    each_distinct,
)
from xlpricing.market.readers.grids import Grid, Line, Percent, text_grids
from xlpricing.market.readers.sections import Blank, CutOff, Problem, Section, labelled_date
from xlpricing.market.table import Source

DAY, MONTH, EPOCH = day("2025-08-14"), day("2025-08-01"), day("1899-12-30")
SERIAL = (DAY - EPOCH).days


@pytest.mark.parametrize(
    ("field", "cell", "mark", "value"),
    [
        (as_text, " a \n b ", None, "a b"),
        (as_text, 760199.0, None, "760199"),
        *((as_date, cell, None, DAY) for cell in (DAY, dt.datetime(2025, 8, 14, 9), SERIAL, SERIAL + 0.5, 20250814.0)),
        (as_date, 20_001, None, EPOCH + dt.timedelta(20_001)),
        (as_month, 2026.1, None, day("2026-10-01")),
        (as_month, 1900.01, None, day("1900-01-01")),
        (as_month, 2199.12, None, day("2199-12-01")),
        (as_month, 190_001, None, day("1900-01-01")),
        (as_month, 219_912.0, None, day("2199-12-01")),
        *((as_month, cell, None, MONTH) for cell in (DAY, float(SERIAL), "ago/25", 202508, 20250814)),
        (as_number, "1.234", ",", D(1234)),
        (as_number, "1.234", ".", D("1.234")),
        (as_number, 0.1 + 0.2, None, D("0.3")),
        (as_number, -(10**18), None, D(-(10**18))),
        (as_number, D("0.12345678901234567"), None, D("0.12345678901234567")),
        *((as_percent, cell, ",", D("0.12125")) for cell in ("12,125", "12,125%", 12.125, Percent(0.12125))),
        (as_count, "1.000", ",", D(1000)),
        (as_count, "1,000", ".", D(1000)),
        (as_count, "1,5", ",", D("1.5")),
        (as_count, 7, ",", D(7)),
        *((as_days, cell, mark, D(1008)) for cell in ("1.008", "1,008", "1008", 1008.0) for mark in ".,"),
    ],
)
def test_a_cell(field, cell, mark, value):
    read = field(cell, mark)
    assert (read, type(read)) == (value, type(value))


NO_DATE = "is not a date: use a date cell, dd/mm/yyyy or yyyy-mm-dd"


@pytest.mark.parametrize(
    ("field", "cell", "mark", "message"),
    [
        (as_date, 20_000, None, f"'20000' {NO_DATE}"),
        (as_date, True, None, f"'True' {NO_DATE}"),
        (as_month, 2025, None, f"'2025' {NO_DATE}"),
        (as_month, 1900.0, None, f"'1900' {NO_DATE}"),
        (as_month, 2200.01, None, f"'2200.01' {NO_DATE}"),
        (as_month, 220_001, None, f"'220001' {NO_DATE}"),
        (as_number, True, None, "TRUE is not a number"),
        (as_number, DAY, None, "2025-08-14 is not a number"),
        (as_number, -(10**18) - 1, None, "-1000000000000000001 is too large"),
        (as_number, D("NaN"), None, "NaN is too large"),
        (as_count, "1.000", ".", "'1.000' is ambiguous: write 1000 for thousands, or 1.0000 for decimals"),
        (as_count, "1.000", None, "'1.000' is ambiguous: write 1000 for thousands, or 1.0000 for decimals"),
        (as_days, 1.5, None, "1.5 is not a whole number of days"),
    ],
)
def test_a_cell_refused(field, cell, mark, message):
    with pytest.raises(InputError) as caught:
        field(cell, mark)
    assert str(caught.value) == message


@pytest.mark.parametrize("cells", [["a", None, "a", "b"], [1.0, 1.0], [1, 1.0, True, Percent(1), 1], [None, None]])
def test_each_distinct_cell_is_read_once_and_types_are_kept_apart(cells):
    calls = []
    read = each_distinct(lambda cell: calls.append(cell) or (cell, type(cell)), cells)
    assert read == [(cell, type(cell)) for cell in cells] and len(calls) == len(set(read))


def section(content, **told):
    if isinstance(content, str):
        grid = next(text_grids(content, "f"))
    else:
        grid = Grid([Line(number, cells) for number, cells in enumerate(content, 1)])
    headers = {"a": ("A", "Alfa"), "b": ("B",), "maturity": ("M",)}
    return Section.find(Source("f", "f", **told), grid, headers, ["a"])


def test_a_section_may_end_before_its_file():
    grid = next(text_grids("x\nA\n1\n2\n3\n", "f"))
    assert Section(Source("f", "f"), grid, 1, {"a": 0}, 4).cells("a") == ["1", "2"]


def test_the_header_lies_in_the_first_sixty_lines():
    found = section("x\n" * 59 + "Alfa;b (%);á\n1;2;3\nAlfa;b (%);á\n4\n")
    assert (found.places, len(found.titles), found.cells("a")) == ({"a": 2, "b": 1}, 59, ["3", None])
    assert (found.header("b"), found.header("maturity")) == ("b (%)", "")
    assert [found.cell(found.lines[1], name) for name in ("a", "b", "maturity")] == [None] * 3
    assert section("x\n" * 60 + "A\n") is None
    assert refusal("x\nA;b (%);B\n", section) == "f, line 2: two columns are headed 'b (%)': rename one"


@pytest.mark.parametrize(
    "blank", ["-", "--", "---", "n/d", "Nd", "N/A", "NA", "null", "None", "NaN", "nan", "...", "..", "–", "—"]
)
def test_words_for_no_value(blank):
    found = section(f"A;B\n{blank};1\nx;1\n")
    assert (found.cells("a"), found.cell(found.lines[0], "a")) == ([None, "x"], None)


@pytest.mark.parametrize(
    ("cells", "is_note"),
    [
        *(([text, "1"], True) for text in ("Total", "SUB-TOTAL", "subtotais", "Fonte: x", "Source", "# a remark")),
        *(([text, "1"], False) for text in ("#N/A", "#DIV/0!", "#NAME?", "LTN", "O total")),
        (["Nota", None], True),
        ([None, "Nota"], True),
        ([None, "Total", "1"], True),
        (["1a", None], False),
        ([5.0, None], False),
    ],
)
def test_notes(cells, is_note):
    found, line = section([["A", "B"], cells]), Line(2, cells)
    assert (found.drop_notes(), found.lines) == (([line], []) if is_note else ([], [line]))


@pytest.mark.parametrize(("rows", "notes"), [("1\n2", [2]), ("1\n2\n", [2, 3]), ("1\nx", [2, 3])])
def test_a_cut_off_figure_is_no_note(rows, notes):
    assert [line.number for line in section("A;B\n" + rows).drop_notes(lambda text: False)] == notes


SPLIT = "it has {} fields and the header {}: a decimal comma may have split one"


@pytest.mark.parametrize(
    ("text", "problems"),
    [
        ("A;B;C\n1;2;3\n1;2", [None, CUT_OFF]),
        ("A;B;C\n1;2", [CUT_OFF]),
        ("A;B;C\n1;2;3\n1;2\n", [None, None]),
        ("A;B;C\n1;2;3\n1;2\n1;2", [None] * 3),
        ("A;B;C\n1;2\n1;2", [None] * 2),
        ("A;B\n1;2;3\n1;2", [None, None]),
        ("A,B\n1,2,5\n1,2\n", [SPLIT.format(3, 2), None]),
        ("A,B\n1,2,\n1,2,5,\n", [None, SPLIT.format(4, 3)]),
        ("A,B\n1,2,\n1,2,5\n", [SPLIT.format(3, 2)] * 2),
    ],
)
def test_rows_of_the_wrong_length(text, problems):
    assert section(text).read_columns({"a": as_text})["problem"] == problems


def test_each_row_keeps_its_first_problem_that_is_more_than_a_blank():
    fields = {"a": as_days, "b": as_days, "maturity": as_date}
    columns = section("A;B\n;1,5\n1,5;2,5\n;1\n1;\n2,5").read_columns(fields, ["a"])
    problems = [f"{name}: '1,5' is not a whole number of days" for name in "ba"] + ["a is blank", None, CUT_OFF]
    nothing = [None] * 5
    assert columns == {
        "line": [2, 3, 4, 5, 6],
        "a": [None, None, None, 1, None],
        "b": [None, None, 1, None, None],
        "maturity": nothing,
        "problem": problems,
    }
    assert list(map(type, columns["problem"])) == [Problem, Problem, Blank, type(None), CutOff]
    assert section("A;B\n1;2\n").read({"a": as_days}) == [{"line": 2, "a": 1}]


@pytest.mark.parametrize(
    ("rows", "b", "usual", "value"),
    [
        ("1.234;1.5\n1,5;1", as_number, ".", 1234),
        ("1.234;1,5", as_number, ".", 1234),
        ("1.234;1.5", as_number, None, D("1.234")),
        ("1.234;1", as_number, ",", 1234),
        ("1.234;1", as_number, None, None),
        ("1.234;1,5", as_text, None, None),
        ("1.234;2025.08", as_month, None, None),
        ("1.234;1,5\n1;1.5", as_number, ",", None),
    ],
)
def test_the_decimal_mark_is_the_columns_else_the_tables_else_the_usual(rows, b, usual, value):
    found = section(f"A;B\n{rows}\n")
    found.usual_mark = usual
    assert found.read_columns({"a": as_number, "b": b})["a"][0] == value


@pytest.mark.parametrize(("rows", "shown"), [("12/31/2025;01/13/2025", "01/13/2025"), ("12-31-25;", "12-31-25")])
def test_month_first_dates_in_any_column_refuse_the_table(rows, shown):
    message = f"f has month-first dates, such as '{shown}': save them as dd/mm/yyyy or yyyy-mm-dd"
    assert refusal({"a": as_date, "maturity": as_text}, section(f"A;M\n{rows}\n").read_columns) == message


@pytest.mark.parametrize("rows", ["01/13/2025\n13/01/2025", "01/32/2025\n01/12/2025"])
def test_one_slip_among_day_first_dates_spoils_only_its_row(rows):
    assert list(map(bool, section(f"A\n{rows}\n").read_columns({"a": as_date})["problem"])) == [True, False]


@pytest.mark.parametrize(
    ("cells", "dates"),
    [(["14/08/2025", None, "14/08/2025", MONTH], [DAY, MONTH]), (["14/08/2025", SERIAL], []), (["31/02/2025"], [])],
)
def test_dates_that_could_have_been_written_month_first(cells, dates):
    assert section([["A"], *([cell] for cell in cells)]).ambiguous_dates("a") == dates


@pytest.mark.parametrize(("cell", "shift"), [(20_000.0, 0), (20_001.0, 1462), (79_999.0, 1462), (80_000.0, 0)])
def test_serials_from_1904(cell, shift):
    rows = [["A", "B", "M"], [float(SERIAL - 1462), cell, cell], ["14/08/2025", 1, 1]]
    columns = section(rows, date1904=True).read_columns({"a": as_date, "b": as_number, "maturity": as_number})
    assert (columns["a"], columns["b"][0], columns["maturity"][0]) == ([DAY, DAY], cell, cell + shift)


@pytest.mark.parametrize(
    ("cells", "found"),
    [
        *(
            ([f"{label} 14/08/2025"], (DAY, None))
            for label in ("Data:", "Date", "Liquidação", "Settlement", "Posição em", "Posições", "Carteira em", "As of")
        ),
        ([1.5, "Fundo X, data-base:", None, DAY], (DAY, 3)),
        (["Data", "x", "Data", "14/08/2025"], (DAY, 3)),
        (["Data 14/08/2025", MONTH], (DAY, None)),
        (["x" * 194 + " Data", DAY], (DAY, 1)),
        (["x" * 195 + " Data", DAY], None),
        (["Data"], None),
        (["Candidata", DAY], None),
        *(
            ([f"Data de {other}", DAY], None)
            for other in ("vencimento", "maturity", "emissão", "emitido", "impressão", "geração", "compra", "aquisição")
        ),
        (["Print date", DAY], None),
        (["Issue date", DAY], None),
    ],
)
def test_a_date_after_its_label(cells, found):
    assert labelled_date(Line(1, cells)) == found
