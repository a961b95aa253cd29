"""Each macro, through xlwings' Windows code, on pyopenvba's model of Excel."""

import datetime as dt
from unittest import mock

import openpyxl
import pytest
import xlwings as xw
from pyopenvba.formula._calc import registry

from tests.support.books import values_of
from xlpricing import InputError
from xlpricing.excel import macros
from xlpricing.excel.macros.sheets import set_number_format
from xlpricing.market import store
from xlpricing.market.sources.update import Outcome
from xlpricing.xlsx.templates import template_path

NTNF = ["NTN-F", dt.date(2005, 12, 16), dt.date(2010, 1, 1), 0.16007]
POSITIONS = [
    ["Data", dt.date(2026, 10, 30), None, None],
    [None] * 4,
    ["Título", "Vencimento", "Taxa", "Quantidade"],
    ["LTN", dt.date(2027, 4, 1), 0.137844, 10],
    ["NTN-F", dt.date(2035, 1, 1), 0.154973, 2],
]


def test_a_template_opens_as_a_new_copy_each_time(excel, tmp_path):
    (tmp_path / "auctions.xlsx").write_text("mine")
    assert excel.click("XlpOnTemplate", "template0", "auctions") == []
    assert excel.book.app.books.active.name == "auctions (2).xlsx"
    assert (tmp_path / "auctions.xlsx").read_text() == "mine"


@pytest.mark.parametrize("selection", ["A1:D1", "E1", "F1"])
def test_cash_flows_of_selected_cells_or_of_a_formula(excel, selection):
    excel.sheet["A1"].value = NTNF
    excel.enter("=ROUND(NTNF_PU(B1,C1,D1),2)", "E1")
    excel.enter("=TITULO_TIR(A1,B1,C1,881.275128)", "F1")
    excel.sheet[selection].select()
    assert excel.click("XlpOnButton", "insert_cash_flows") == []
    table = excel.shown(excel.book.sheets["Cash flows"]["A2"])
    assert [row[2] for row in table] == [11, 135, 260, 384, 510, 633, 764, 886, 1014]
    assert table[0][0] == dt.datetime(2006, 1, 2)


def test_cash_flows_keep_filled_cells_and_refuse_other_selections(excel):
    excel.sheet["A1"].value = NTNF
    excel.sheet["C4"].value = "mine"
    with pytest.raises(macros.WouldOverwrite):
        macros.insert_cash_flows(excel.sheet["A1:D1"], excel.sheet["A3"])
    assert (excel.sheet["C4"].value, excel.sheet["A3"].value) == ("mine", None)
    with pytest.raises(InputError, match="select a cell with a pricing formula"):
        macros.insert_cash_flows(excel.sheet["C4"])


def test_mark_to_market_writes_live_formulas(excel):
    excel.sheet["A1"].value = POSITIONS
    excel.sheet["B4"].select()
    assert excel.click("XlpOnButton", "mark_to_market") == []
    assert excel.sheet["E3:E5"].value == ["PU", 949.073505, 796.480265]
    assert excel.sheet["H4:H5"].value == [9490.73, 1592.96]
    excel.sheet["C4"].value = 0
    assert excel.sheet["E4"].value == 1000


@pytest.mark.parametrize(("answer", "left"), [(7, "mine"), (6, 796.480265)])
def test_mark_to_market_asks_before_overwriting(excel, answer, left):
    excel.sheet["A1"].value = POSITIONS
    excel.sheet["E5"].value = "mine"
    excel.sheet["A3:D5"].select()
    excel.model.answer_dialogs(answer)
    assert excel.click("XlpOnButton", "mark_to_market") == [f"{excel.sheet.name}!E3:H5 is not empty. Replace?"]
    assert excel.sheet["E5"].value == left


def test_errors_are_listed_with_their_causes_as_text(excel):
    assert excel.click("XlpOnButton", "list_errors") == [
        "No xlpricing formula in this workbook has an error or a warning."
    ]
    excel.enter("=LTN_PU(20070704,20090101,{0.1;12.5})", "A1")
    excel.enter("=1/0", "B1")
    excel.sheet["C1"].value = "'=LTN_PU(1,2,3)"
    (row,) = macros.list_errors(excel.book)
    assert row[:2] == [f"{excel.sheet.name}!A2", "#NUM!"]
    assert row[2].startswith("rate: 12.5 is above 100%")
    listed = excel.book.sheets["xlpricing errors"]["D2"]
    assert (listed.value, listed.api.HasFormula) == ("=LTN_PU(20070704,20090101,{0.1;12.5})", False)


def test_repair_binds_foreign_and_unresolved_names(excel, monkeypatch):
    with monkeypatch.context() as before_the_add_in:
        before_the_add_in.delitem(registry.FUNCTIONS, "LTN_PU")
        assert excel.enter("=LTN_PU(20070704,20090101,0.108036)", "A1") == "#NAME?"
    excel.sheet["B1"].formula2 = "=_xludf.DAYS30360(20070704,20071224)"
    excel.sheet["A2"].formula2 = "=LTN_PU(20070704,20090101,0)"
    excel.sheet["A3"].value = "'=_xludf.LTN_PU(1)"
    assert excel.click("XlpOnButton", "repair_formulas") == ["Formulas repaired: 2"]
    assert excel.sheet["B1"].formula2 == "=DAYS30360(20070704,20071224)"
    assert excel.sheet["A1:A3"].value == [857.371797, 1000, "=_xludf.LTN_PU(1)"]


def test_a_frozen_copy_has_values_for_add_in_formulas_only(excel, tmp_path):
    excel.enter("=LTN_PU(20070704,20090101,{0.108036;0})", "A1")
    excel.enter("=SUM(A1#)", "B1")
    excel.chosen_file = str(tmp_path / "sent.xlsx")
    assert excel.click("XlpOnFreeze", "save_frozen_copy") == [f"Saved {excel.chosen_file}"]
    sent = openpyxl.load_workbook(excel.chosen_file).active
    assert [sent["A1"].value, sent["A2"].value] == [857.371797, 1000]
    assert getattr(sent["B1"].value, "text", sent["B1"].value) == "=SUM($A$1:$A$2)"
    assert values_of(excel.chosen_file)["B1"] == pytest.approx(1857.371797, abs=1e-9)
    assert "LTN_PU" in excel.sheet["A1"].formula
    with pytest.raises(macros.WouldOverwrite):
        macros.save_frozen_copy(excel.chosen_file, excel.book)


def test_convert_saves_a_copy_with_the_bonds_own_formula(excel, tmp_path):
    excel.enter("=DATE(2007,7,4)", "A1")
    excel.enter("=DATE(2009,1,1)", "B1")
    excel.enter("=1000/(1+0.108036)^(DIAS_UTEIS(A1,B1)/252)", "C1")
    excel.chosen_file = str(tmp_path / "new.xlsx")
    assert "1 cell(s) changed" in excel.click("XlpOnFreeze", "save_converted_copy")[0]
    assert openpyxl.load_workbook(excel.chosen_file).active["C1"].value.text == "=LTN_PU(A1,B1,0.108036)"
    assert values_of(excel.chosen_file)["C1"] == 857.371797


def test_a_loaded_file_has_true_values_and_its_text_stays_text(excel, tmp_path):
    path = tmp_path / "book.csv"
    path.write_text(
        "Título;Data;Vencimento;Taxa\nLTN;30/10/2026;01/04/2027;13,7844\n=1+1;30/10/2026;01/04/2027;10%\n", "cp1252"
    )
    excel.chosen_file = str(path)
    assert excel.click("XlpOnLoadFile", "load_file") == []
    assert excel.book.sheets["Positions"]["A2:D3"].value == [
        ["LTN", dt.datetime(2026, 10, 30), dt.datetime(2027, 4, 1), 0.137844],
        ["=1+1", dt.datetime(2026, 10, 30), dt.datetime(2027, 4, 1), 0.1],
    ]


def test_a_loaded_files_headers_show_in_portuguese_and_keep_their_names(excel, tmp_path, monkeypatch):
    monkeypatch.setenv("XLPRICING_LANG", "pt")
    (tmp_path / "book.csv").write_text("Papel;Data;Qtd\nLTN jan/28;30/10/2026;1\n")
    header = macros.load_file(tmp_path / "book.csv").sheet["B1"]
    assert (header.value, header.number_format) == ("settlement", ';;;"liquidação"')


def test_a_cancelled_dialog_does_nothing_and_a_failure_is_shown(excel, tmp_path):
    assert excel.click("XlpOnLoadFile", "load_file") == []
    assert excel.commands == []
    excel.chosen_file = str(tmp_path / "absent.txt")
    assert "cannot read" in excel.click("XlpOnLoadFile", "load_file")[0]


def test_updating_data_recalculates_and_reports(excel, monkeypatch):
    row = store.Observation("IPCA", dt.date(2005, 11, 1), 2526)
    monkeypatch.setattr(
        "xlpricing.market.sources.update.update", lambda progress: Outcome(store.Changes([row], []), [], True)
    )
    assert excel.click("XlpOnButton", "update_data") == ["IPCA: 1 new"]
    assert excel.full_calculations == 1


def test_repair_reaches_a_formula_inside_iferror(excel, monkeypatch):
    with monkeypatch.context() as before_the_add_in:
        before_the_add_in.delitem(registry.FUNCTIONS, "LTN_PU")
        assert excel.enter('=IFERROR(LTN_PU(20070704,20090101,0),"hidden")', "A1") == "hidden"
    assert (macros.repair_formulas(excel.book), excel.sheet["A1"].value) == (1, 1000)


def test_a_template_opened_by_hand_is_bound_once(excel):
    book = excel.book.app.books.open(str(template_path("self-test")))
    excel.model.interpreter.run("XlpBindIfOurs", [book.api.target])
    assert (book.sheets[0]["B4"].value, len(book.names)) == ("PASS", 0)


def test_templates_with_no_workbook_open_starts_no_other_excel(excel, monkeypatch):
    monkeypatch.setattr(xw, "App", None)
    app = excel.book.app
    excel.book.close()
    assert excel.click("XlpOnTemplate", "template0", "spreads") == []
    assert [book.name for book in app.books] == ["spreads.xlsx"]


def test_number_formats_are_given_to_portuguese_excel_in_portuguese():
    settings = dict.fromkeys(range(1, 46), "") | {3: ",", 4: ".", 19: "a", 20: "m", 21: "d"}
    cells = mock.Mock()
    cells.sheet.book.app.api.International = tuple(settings.values())
    for english, portuguese in (("dd/mm/yyyy", "dd/mm/aaaa"), ("#,##0.000000", "#.##0,000000")):
        set_number_format(cells, english)
        assert cells.api.NumberFormatLocal == portuguese


def test_cash_flows_on_an_excel_with_no_spills(excel, monkeypatch):
    monkeypatch.setattr("xlpricing.excel.macros.sheets.spill_property", lambda cells, name: None)
    excel.sheet["A1"].value = NTNF
    macros.insert_cash_flows(excel.sheet["A1:D1"], excel.sheet["A3"])
    assert excel.sheet["C4:C13"].value == [11, 135, 260, 384, 510, 633, 764, 886, 1014, None]


def test_mark_to_market_reads_names_units_and_sides_as_price_does(excel):
    excel.sheet["A1"].value = [
        ["Fundo", "Papel", "Data", "Taxa (%)", "Qtde (mil)", "C/V", "VNA"],
        ["Total Return", "LTN abr/27", dt.date(2026, 10, 30), 13.7844, 2, "V", None],
        ["Alfa", "B31", dt.date(2026, 10, 30), "IPCA + 7,8946%", 1, "C", 4771.575461],
        ["Alfa", "LTN 2028", dt.date(2026, 10, 30), 13, 1, "C", None],
        ["Soma", None, None, None, 4, None, None],
    ]
    excel.sheet["A1"].select()
    (told,) = excel.click("XlpOnButton", "mark_to_market")
    assert "rate = 'Taxa (%)' in percent" in told and "1 line(s) skipped" in told
    assert (excel.sheet["H2:H3"].value, excel.sheet["K2:K3"].value) == (
        [949.073505, 4586.123409],
        [-1898147.01, 4586123.4],
    )
    assert "fits 4 securities" in excel.sheet["H4"].value
    excel.sheet["D3"].value, excel.sheet["F2"].value = "IPCA + 8%", "C"
    assert (excel.shown(excel.sheet["H3"]), excel.sheet["K2"].value) == ("#N/A", 1898147.01)


@pytest.mark.parametrize(
    ("above", "is_told"), [(["Papel", "Qtd", "Taxa", "Data", "Liquidação (D+1)"], False), (["Liquidação", "D+1"], True)]
)
def test_mark_to_market_takes_no_header_from_above_the_selection(excel, above, is_told):
    excel.sheet["A1"].value = above
    excel.sheet["A5"].value = [
        ["Papel", "Qtd", "Taxa", "Data", "Atualizado"],
        ["LTN abr/27", 1, 0.137844, dt.date(2026, 10, 30), dt.date(2026, 9, 1)],
    ]
    excel.sheet["A5:E6"].select()
    (told,) = excel.click("XlpOnButton", "mark_to_market")
    assert (excel.sheet["F6"].value, "has a lag of settlement" in told) == (949.073505, is_told)


def test_the_audit_button(excel):
    excel.sheet["A1"].value = [
        dt.date(2026, 10, 30),
        dt.date(2027, 4, 1),
        "=NETWORKDAYS(A1,B1)-1",
        "=1000/(1+0.135)^(C1/252)",
    ]
    assert excel.click("XlpOnButton", "audit_workbook")[0].startswith("2 wrong cell(s)")
    assert excel.book.sheets["xlpricing audit"]["B2:E2"].value == ["C1", "business-days", 109, 102]
