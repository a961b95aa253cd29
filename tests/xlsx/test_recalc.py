import datetime as dt
import zipfile

import openpyxl
import pytest
import xlsxwriter

from tests.support.books import edit_parts, parts_of, replace_in, values_of, write_book
from xlpricing.excel.addin.build import skeleton_path
from xlpricing.files import archives
from xlpricing.xlsx.freeze import freeze
from xlpricing.xlsx.package import Package

SHEET = "xl/worksheets/sheet1.xml"
LTN, PRICE = "20070704,20090101", 857.371797


@pytest.fixture
def recalc(run, tmp_path):
    def compute(path):
        copy = tmp_path / f"copy-of-{path.name}"
        result = run("recalc", path, "-o", copy)
        result.copy, result.values = copy, values_of(copy) if copy.exists() else None
        return result

    return compute


@pytest.fixture
def book(tmp_path):
    return tmp_path / "book.xlsx"


@pytest.mark.parametrize(
    "prefix", ["", "[1]!", "_xludf.", "'C:\\Users\\Zé d''Ávila\\xlpricing.xlam'!", "xlpricing.xlam!"]
)
def test_every_way_that_excel_saves_a_call(recalc, book, prefix):
    result = recalc(write_book(book, {"A1": f"=1*{prefix}ltn_pu({LTN},0.108036)", "A2": f'="{prefix}LTN_PU("'}))
    assert (result.code, result.values) == (0, {"A1": PRICE, "A2": f"{prefix}LTN_PU("})
    assert openpyxl.load_workbook(result.copy).active["A1"].value == f"=1*{prefix}ltn_pu({LTN},0.108036)"


def test_skipped_arguments_are_blank_and_a_typed_zero_is_zero(recalc, book):
    cells = {
        "A1": "=NTNF_PU(20251024,20350101,0.13857, ,)",
        "A2": f"=LTN_PU({LTN},0)",
        "A3": f"=LTN_PU({LTN},)",
        "A4": "=XLP_VERSAO( )",
    }
    values = recalc(write_book(book, cells)).values
    assert (values["A1"], values["A2"], values["A3"], values["A4"].count(".")) == (845.625418, 1000, "#VALUE!", 2)


def test_names_tables_and_shared_formulas(recalc, book):
    with xlsxwriter.Workbook(book) as writer:
        sheet, other = writer.add_worksheet("S"), writer.add_worksheet("Day's data")
        other.write_column("A1", [20070704, 20090101])
        writer.define_name("start", "='Day''s data'!$A$1")
        writer.define_name("due", "=1")
        writer.define_name("S!due", "='Day''s data'!$A$2")
        writer.define_name("term", "=DIAS_UTEIS(start,due)")
        columns = [{"header": "Taxa a.a."}, {"header": "PU", "formula": "=LTN_PU(start,due,[@[Taxa a.a.]])"}]
        sheet.add_table("A1:B3", {"name": "Book", "columns": columns, "data": [[0.108036], [0]]})
        sheet.write_row("C2", ["=FINANCEIRO(B2,$E$1)", "=term+SUM(Book[PU])*0"])
        sheet.write("C3", "=1")
        sheet.write("E1", 2)
    replace_in(book, SHEET, "<f>FINANCEIRO(B2,", '<f t="shared" ref="C2:C3" si="0">[1]!FINANCEIRO(B2,')
    replace_in(book, SHEET, "<f>1</f>", '<f t="shared" si="0"/>')
    values = recalc(book).values
    assert [values[cell] for cell in ("B2", "B3", "C2", "C3", "D2")] == [PRICE, 1000, 1714.74, 2000, 378]


def test_a_shared_formula_keeps_its_copies_when_only_the_first_spills(recalc, book):
    write_book(book, {"A1": 20250101, "B1": "soon", "A2": "=FERIADOS(A1,20250421)", "B2": "=1"})
    replace_in(book, SHEET, "<f>FERIADOS(", '<f t="shared" ref="A2:B2" si="0">FERIADOS(')
    replace_in(book, SHEET, "<f>1</f>", '<f t="shared" si="0"/>')
    sheet = openpyxl.load_workbook(recalc(book).copy).active
    assert (sheet["A2"].value.ref, sheet["B2"].value) == ("A2:A6", "=FERIADOS(B1,20250421)")


def test_the_1904_date_system(recalc, book):
    with xlsxwriter.Workbook(book, {"date_1904": True}) as writer:
        sheet, dated = writer.add_worksheet(), writer.add_format({"num_format": "dd/mm/yyyy"})
        sheet.write("A1", dt.date(2007, 7, 4), dated)
        sheet.write("A2", "=LTN_PU(A1,DATE(2009,1,1),0.108036)")
        sheet.write("A3", "=DIA_UTIL(A1,3)", dated)
    values = recalc(book).values
    assert (values["A2"], values["A3"]) == (PRICE, dt.datetime(2007, 7, 9))


def test_spills_grow_shrink_and_can_be_read(recalc, book):
    with xlsxwriter.Workbook(book) as writer:
        sheet = writer.add_worksheet()
        sheet.write_dynamic_array_formula("A1:A5", f"=LTN_PU({LTN},{{0.108036;0}})")
        sheet.write_dynamic_array_formula("B1:B1", "=FINANCEIRO(A1#,{1,2})")
        sheet.write_array_formula("E1:E3", f"{{=LTN_PU({LTN},{{0;0}})}}")
        sheet.write("G1", "=SUM(A1:A5)")
    first = recalc(book)
    expected = {"A1": PRICE, "A2": 1000, "B1": 857.37, "C1": 1714.74, "B2": 1000, "C2": 2000}
    assert first.values == pytest.approx(expected | {"E1": 1000, "E2": 1000, "E3": "#N/A", "G1": 1857.371797})
    assert openpyxl.load_workbook(first.copy).active["A1"].value.ref == "A1:A2"
    assert recalc(first.copy).values == first.values


def test_a_plain_formula_spills_unless_excel_had_computed_it(recalc, book, tmp_path):
    result = recalc(
        write_book(book, {"A1": f"=LTN_PU({LTN},{{0.108036;0}})", "C1": f"=LTN_PU({LTN},{{0;0}})", "C2": "mine"})
    )
    assert (result.values["A2"], result.values["C2"], result.code) == (1000, "mine", 1)
    assert "C1  #SPILL!" in result.out
    assert recalc(result.copy).values["A2"] == 1000
    with xlsxwriter.Workbook(tmp_path / "old.xlsx") as writer:
        writer.add_worksheet().write_formula("A1", f"=LTN_PU({LTN},{{0.108036;0}})", None, 1)
    assert recalc(tmp_path / "old.xlsx").values == {"A1": PRICE}


def test_spills_of_any_size(recalc, book):
    cells = {"A1": f"=LTN_PU({LTN},0*_xlfn.SEQUENCE(10500))", "B1": "=FINANCEIRO(_xlfn.ANCHORARRAY(A1),2)"}
    cells |= {
        "C1": "=SUM(B1:B20000)",
        "C2": "=SUM(B1#)",
        "C3": "=B10500",
        "D1": "=_xlfn.SEQUENCE(10500)",
        "D9999": "mine",
    }
    values = recalc(write_book(book, cells)).values
    assert [values[cell] for cell in ("A10500", "B10500", "C1", "C2", "C3")] == [1000, 2000, 21e6, 21e6, 2000]
    assert (values["D1"], values["D9999"], values.get("D2")) == ("#VALUE!", "mine", None)


def test_implicit_intersection_and_a_stray_cell_far_away(run, book):
    write_book(
        book,
        {
            "A2": 0.108036,
            "B2": f"=LTN_PU({LTN},_xlfn.SINGLE(A1:A3))",
            "B3": "=FINANCEIRO(2,XFD1048576)",
            "XFD1048576": 4,
        },
    )
    assert [line.split()[-1] for line in run("recalc", book).out.splitlines()[:2]] == [str(PRICE), "8"]


def test_errors_are_listed_and_explained(recalc, book):
    cells = {
        "A1": f"=LTN_PU({LTN},{{0.1;12.5}})",
        "B1": "=XLP_ERRO(A2)",
        "B2": "=XLP_ERRO(A1)",
        "B3": "=XLP_ERRO('O x'!A1)",
    }
    cells |= {"B4": f"=XLP_ERRO(LTN_PU({LTN},-3))", "B5": f'=IFERROR(LTN_PU({LTN},-3),"caught")'}
    result = recalc(
        write_book(book, cells, **{"O x": {"A1": "=NTNB_PU(20051220,20090515,0.1,NTNB_VNA(20051220,2526.31))"}})
    )
    assert result.code == 1
    assert "error  S!A2  #NUM!  rate: 12.5 is above 100%" in result.out
    values = result.values
    assert (values["A2"], values.get("B2"), values["B5"]) == ("#NUM!", None, "caught")
    assert (values["B1"][:10], values["B4"][:8]) == ("rate: 12.5", "rate: -3")
    assert "projection for 2005-12" in values["B3"]


def test_an_error_outside_the_add_in_is_listed_but_exits_0(recalc, book):
    result = recalc(write_book(book, {"A1": "=1/0", "A2": "=A2+1", "A3": "=1+"}))
    assert (result.code, result.out.count("error  S!")) == (0, 3)


@pytest.mark.parametrize(("cached_price", "kept"), [(PRICE, True), (1.0, False)])
def test_excels_value_stays_where_the_engine_falls_short_and_no_input_changed(recalc, book, cached_price, kept):
    with xlsxwriter.Workbook(book) as writer:
        sheet = writer.add_worksheet("S")
        sheet.write_formula("A1", f"=LTN_PU({LTN},0.108036)", None, cached_price)
        sheet.write_formula("B1", "=SUMPRODUCT(--(ABS(A1:A2)<1))", None, 1)
        sheet.write_formula("C1", "=FINANCEIRO(5,B1)", None, 7)
        sheet.write_formula("D1", "=[2]Other!A1", None, 42)
    result = recalc(book)
    assert [result.values[cell] for cell in ("B1", "C1", "D1")] == ([1, 5, 42] if kept else ["#VALUE!", "#VALUE!", 42])
    assert ("kept   S!B1" if kept else "Excel had computed this cell") in result.out


def test_only_cached_values_change(recalc, tmp_path):
    path, macros = tmp_path / "book.xlsm", tmp_path / "vbaProject.bin"
    macros.write_bytes(parts_of(skeleton_path())["xl/vbaProject.bin"])
    with xlsxwriter.Workbook(path) as writer:
        writer.add_vba_project(str(macros))
        sheet, chart = writer.add_worksheet("S"), writer.add_chart({"type": "line"})
        sheet.write("A1", f"=LTN_PU({LTN},0.108036)", writer.add_format({"bold": True}))
        sheet.write_string("A2", "=1+1")
        chart.add_series({"values": "=S!$A$1:$A$2"})
        sheet.insert_chart("C1", chart)
    before, after = parts_of(path), parts_of(recalc(path).copy)
    assert after.pop(SHEET).split(b"\n")[1] == before.pop(SHEET).split(b"\n")[1].replace(
        b"<v>0</v></c></row><row", b"<v>857.371797</v></c></row><row", 1
    )
    assert after == before


def test_the_copy_never_replaces_a_file_unasked(run, book):
    original = write_book(book, {"A1": f"=LTN_PU({LTN},0)"}).read_bytes()
    assert run("recalc", book, "-o", book).code == 2
    assert book.read_bytes() == original
    assert run("recalc", book, "-o", book, "--force").code == 0
    assert values_of(book) == {"A1": 1000}
    assert run("recalc", book, "-o", book.parent / "absent" / "copy.xlsx").code == 2
    assert [path.name for path in book.parent.iterdir()] == ["book.xlsx"]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: path.write_bytes(b""), "is empty"),
        (lambda path: path.unlink(), "cannot read"),
        (lambda path: path.write_text("a;b"), "not an Excel workbook"),
        (lambda path: path.write_bytes(path.read_bytes()[:900]), "corrupt or cut off"),
        (lambda path: path.write_bytes(archives.OLE_MAGIC + b"\0" * 600), ".xls format"),
        (lambda path: path.write_bytes(archives.OLE_MAGIC + "EncryptedPackage".encode("utf-16-le")), "encrypted"),
        (lambda path: edit_parts(path, lambda parts: parts.pop(SHEET)), "is missing"),
        (lambda path: replace_in(path, SHEET, "</sheetData>", ""), "corrupt"),
        (lambda path: replace_in(path, SHEET, "<v>1</v>", "<v>one</v>"), "corrupt"),
        (
            lambda path: replace_in(path, SHEET, "<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
            "document type",
        ),
    ],
)
def test_an_unusable_file_is_refused(recalc, book, spoil, words):
    spoil(write_book(book, {"A1": 1}))
    result = recalc(book)
    assert (result.code, result.values) == (2, None)
    assert words in result.err


def test_a_file_that_unpacks_too_far_is_refused(recalc, book):
    write_book(book, {"A1": 1})
    with (
        zipfile.ZipFile(book, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("big", "w") as member,
    ):
        for _ in range(archives.MAX_UNPACKED // 2**20 + 1):
            member.write(bytes(2**20))
    assert "limit of 200 MB" in recalc(book).err


def test_freezing_drops_the_link_to_the_add_in(recalc, book):
    from openpyxl.packaging.relationship import Relationship
    from openpyxl.workbook.external_link.external import ExternalBook, ExternalLink

    source, link = openpyxl.Workbook(), ExternalLink(externalBook=ExternalBook(id="rId1"))
    link.file_link = Relationship(
        type="externalLinkPath", Target="file:///C:/Users/me/xlpricing.xlam", TargetMode="External"
    )
    source._external_links.append(link)
    source.active.append([f"=[1]!LTN_PU({LTN},0)", "=A1*2", '=[1]!XLP_ERRO("#N/A =1+1")'])
    source.save(book)
    package = Package.open(recalc(book).copy)
    assert freeze(package) == 2
    book.write_bytes(package.to_bytes())
    cells = next(openpyxl.load_workbook(book).active.iter_rows())
    assert [(cell.value, cell.data_type) for cell in cells] == [(1000, "n"), ("=A1*2", "f"), ("=1+1", "s")]
    assert not any(b"externalLink" in content or b"xlam" in content for content in parts_of(book).values())


def test_a_column_that_its_table_lacks_is_named(recalc, book):
    with xlsxwriter.Workbook(book) as written:
        sheet = written.add_worksheet("S")
        sheet.add_table("A1:A2", {"name": "Rates", "columns": [{"header": "Rate"}], "data": [[0.1]]})
        sheet.write_formula("C2", f"=LTN_PU({LTN},Rates[[#This Row],[Yield]])")
    assert "table Rates has no column Yield" in recalc(book).out


def test_a_text_is_a_negative_number_only_between_both_brackets(recalc, book):
    result = recalc(write_book(book, {"A1": '="(5)"+0', "A2": '="5)"+0', "A3": '="(5"+0'}))
    assert result.values == {"A1": -5, "A2": "#VALUE!", "A3": "#VALUE!"}


def test_the_screen_names_errors_and_functions_as_portuguese_excel_does(run, book, monkeypatch):
    monkeypatch.setenv("XLPRICING_LANG", "pt")
    cells = {"A1": f'=LTN_PU({LTN},"x")', "A2": f"=LTN_PU({LTN},NA())", "A3": f"=LTN_PU({LTN},0.1)>0"}
    shown = run("recalc", write_book(book, cells)).out
    assert "->  #VALOR!" in shown and "erro  S!A2  #N/D" in shown
    assert "#VALUE!" not in shown and "#N/A" not in shown
