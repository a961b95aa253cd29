"""Tables that, read at face value, would give a plausible wrong number."""

import openpyxl
import pytest
import xlwt

from tests.book.tables import DAY, marked, numbers, table_of
from xlpricing.market.readers import read

LTN = "LTN jan/28"


@pytest.mark.parametrize("suffix", [".xlsx", ".xls"])
def test_a_merged_cell_counts_for_each_row_unless_it_is_a_size(tmp_path, suffix):
    rows = [["Papel", "Qtd", "Fundo", "Liquidação"], [LTN, 5, "Alfa", "D+1"], [LTN], [LTN, 7]]
    path = tmp_path / f"book{suffix}"
    if suffix == ".xls":
        sheet = (book := xlwt.Workbook()).add_sheet("Book")
        for down, row in enumerate(rows):
            for across, value in enumerate(row):
                sheet.write_merge(down, down + (down == 1 and across > 0), across, across, value)
    else:
        sheet = (book := openpyxl.Workbook()).active
        for row in rows:
            sheet.append(row)
        for column in "BCD":
            sheet.merge_cells(f"{column}2:{column}3")
    book.save(path)
    (table,) = read(path, DAY)
    assert (table.column("fund"), numbers(table, "quantity")) == (["Alfa", "Alfa", None], [5, None, 7])
    assert [day.day for day in table.column("settlement")] == [3, 3, 30]


def merged(folder, cells, *rows):
    sheet = (book := openpyxl.Workbook()).active
    for row in rows:
        sheet.append(row)
    sheet.merge_cells(cells)
    book.save(folder / "book.xlsx")
    (table,) = read(folder / "book.xlsx", DAY)
    return table


def test_a_title_or_a_total_inside_a_merge_is_still_one(tmp_path):
    rows = ["Alfa", LTN, 10], [None, "Vendidos"], [None, LTN, 5], [None, "Total", 5]
    table = merged(tmp_path, "A2:A5", ["Fundo", "Papel", "Qtd"], *rows)
    assert (table.column("fund"), numbers(table, "quantity")) == (["Alfa", "Alfa"], [10, -5])


def test_equal_lots_under_a_merged_name_are_no_sums(tmp_path):
    rows = [LTN, "Alfa", 100], [None, "Beta", 100], [None, "Gama", 200], [None, "Total", 400]
    table = merged(tmp_path, "A2:A5", ["Papel", "Fundo", "Qtd"], *rows)
    assert (table.column("fund"), table.skipped) == (["Alfa", "Beta", "Gama"], ["Sheet!5"])


def test_equal_lots_under_a_merged_maturity_are_no_sums(tmp_path):
    rows = ["LTN", "01/01/2028", "Alfa", 100], [None, None, "Beta", 100]
    table = merged(tmp_path, "B2:B3", ["Papel", "Vencimento", "Fundo", "Qtd"], *rows)
    assert (table.column("fund"), table.skipped) == (["Alfa", "Beta"], [])


def test_a_merged_total_labels_each_of_its_rows(tmp_path):
    held = ["Alfa", "PETR4", 10, 300], ["Alfa", "VALE3", 3, 180], ["Beta", "PETR4", 5, 150], ["Beta", "VALE3", 2, 120]
    sums = ["Total", "PETR4", 15, 450], [None, "VALE3", 5, 300]
    table = merged(tmp_path, "A6:A7", ["Fundo", "Papel", "Qtd", "Financeiro"], *held, *sums)
    assert table.skipped == ["Sheet!6", "Sheet!7"]


@pytest.mark.parametrize(
    ("header", "row", "is_refused"),
    [
        ("Spread MtM (bps)", "CDB X;15% a.a.;80", True),
        ("Spread MtM (bps)", "CDB X;CDI + 1%;80", False),
        ("Spread (bps)", "DI1F28;;6", True),
        ("Spread", f"{LTN};;14%", False),
        ("Taxa/Spread", f"{LTN};;2%", False),
        ("Spread", "CDB X;;1%", False),
    ],
)
def test_a_spread_is_no_fixed_rate(header, row, is_refused):
    (problem,) = table_of(f"Papel;Remuneração;{header}|{row}").column("problem")
    told = f"rate: '{header}' is a spread, and a fixed rate has none: give the whole rate"
    assert problem == (told if is_refused else None)


@pytest.mark.parametrize(
    ("header", "is_told"),
    {
        "Spread s/ CDI": True, "Taxa MtM (% CDI)": True, "Taxa (% do CDI)": True, "CDI+": True, "IPCA +": True,
        "Taxa CDI": False, "Rentabilidade (% CDI)": False,
    }.items(),
)  # fmt: skip
def test_an_unused_column_over_an_index_is_told_to_the_paper_that_it_could_price(header, is_told):
    table = table_of(f"Papel;Contrato;Taxa;{header}|CDB X;CDI;;130|CDB Y;CDI;;0|CDB Z;15%;14%;9|{LTN};;14%;130")
    assert [f"'{header}' looks like rates" in (text or "") for text in table.column("warning")] == [is_told, 0, 0, 0]


@pytest.mark.parametrize(
    ("headers", "cells", "is_refused"),
    [
        ("C/V (PU);Qtd", "C;100", True),
        ("Mesa;Qtd (PU)", "A;100", True),
        ("C/V (PU);Qtd", "Comprado PU;100", False),
        ("C/V (taxa);Qtd", "C;100", False),
    ],
)
def test_a_futures_side_under_a_header_in_price(headers, cells, is_refused):
    future, bond = table_of(f"Papel;{headers}|DI1F28;{cells}|{LTN};{cells}").column("problem")
    assert ("gives it in price" in (future or ""), bond) == (is_refused, None)


def test_a_bare_d_beside_credit_and_tomado_is_refused():
    problems = table_of(f"Papel;Qtd;Lado|{LTN};1;Crédito|{LTN};1;D|DI1F28;1;Tomado").column("problem")
    assert problems == [None, "side: 'D' has two meanings in this column: write C or V", None]


@pytest.mark.parametrize(
    ("note", "code"),
    [
        ("Carry over", "LTN"),
        ("Roll-over", "LTN"),
        ("financiada no over", "LTN"),
        ("Funding over", "LTN"),
        ("Selic over", "LTN"),
        ("Aplicação Selic Over", "REPO"),
        ("Op. over", "REPO"),
        ("Doado over", "REPO"),
    ],
)
def test_over_in_a_remark_makes_no_repo(note, code):
    assert table_of(f"Papel;Qtd;Obs|{LTN};1;{note}").column("instrument")[0].code == code


@pytest.mark.parametrize("ticker", ["DOLX26", "WDOZ26", "WINZ26"])
def test_the_notional_of_a_future_that_is_not_modelled_is_no_value(ticker):
    row = marked(f"Papel;Qtd;Vencimento;Financeiro|{ticker};10;;2.700.000,00")
    assert row.value is None and row.reason.startswith("this future is not modelled")


@pytest.mark.parametrize(("share", "spread", "shown"), [("110", "0", 1.1), ("105", "1%", None)])
def test_bank_paper_shows_its_contracts_rate(share, spread, shown):
    header = "Papel;Qtd;Emissão;Vencimento;% CDI;Taxa emissão"
    assert marked(f"{header}|CDB X;1;30/10/2026;03/01/2028;{share};{spread}").rate == shown
