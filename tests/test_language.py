"""Portuguese for people; the same words for programs."""

import ast
import csv
import errno
import itertools
import os
import re

import openpyxl
import polib
import pyopenvba
import pytest

import xlpricing as xp
from tests.conftest import ROOT
from tests.support.books import parts_of, values_of, write_book
from tests.windows.client import launch_of
from tools.catalogue import CATALOGUE, texts
from workbooks.__main__ import written
from xlpricing import udfs
from xlpricing.cells.kinds import Choice
from xlpricing.cells.outputs import call_from_cells
from xlpricing.cli import main
from xlpricing.core.doubts import listening
from xlpricing.excel.addin.build import build
from xlpricing.excel.names import category
from xlpricing.functions import DECLARATIONS
from xlpricing.language import LANGUAGES, _, language, speaking, system_error, translated, word_for
from xlpricing.language.formulas import local_formula
from xlpricing.xlsx.templates import TEMPLATES, template_path

ENTRIES = polib.pofile(str(CATALOGUE))


@pytest.fixture
def portuguese(monkeypatch):
    monkeypatch.setenv("XLPRICING_LANG", "pt")


def test_the_catalogue_has_every_text_and_no_other():
    assert {entry.msgid for entry in ENTRIES} == set(texts()), "run: python -m tools.catalogue"
    assert [entry.msgid for entry in ENTRIES if not entry.translated()] == []


def test_each_translation_has_the_fields_of_its_text():
    def fields(text):
        return sorted(re.findall(r"\{\w*|%\(\w+\)\w|%s", re.sub(r"\{\w+:[^{}|]*\|[^{}]*\}", "", text)))

    assert [entry.msgid for entry in ENTRIES if fields(entry.msgid) != fields(entry.msgstr)] == []


def test_no_error_is_raised_with_words_that_bypass_the_catalogue():
    for path in (ROOT / "xlpricing").rglob("*.py"):
        for call in (node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call)):
            if (
                re.fullmatch("(Input|Domain|MissingData|File|Store)Error|doubt_call", getattr(call.func, "id", ""))
                and call.args
            ):
                parts = getattr(call.args[0], "values", call.args[:1])
                assert not any(
                    re.search("[a-z] [a-z]", str(getattr(part, "value", "")))
                    for part in parts
                    if isinstance(part, ast.Constant)
                ), path


@pytest.mark.parametrize(
    ("variables", "chosen"),
    [
        ({"XLPRICING_LANG": "pt"}, "pt"),
        ({"LANG": "pt_BR.UTF-8"}, "pt"),
        ({"LANG": "pt_BR", "XLPRICING_LANG": "en"}, "en"),
        ({"LC_ALL": "de_DE", "LANG": "pt_BR"}, "en"),
    ],
)
def test_the_variable_chooses_and_else_the_system(monkeypatch, variables, chosen):
    monkeypatch.setattr(os, "environ", variables)
    assert language() == chosen


def test_messages_have_brazilian_dates_decimals_and_formulas(portuguese, run, tmp_path):
    assert udfs.LTN_PU("30/10/2026", "01/01/2028", 12.5).startswith("#NUM! taxa (rate): 12,5 está acima de 100% ao ano")
    with pytest.raises(
        xp.DomainError, match=r"liquidação \(settlement\): 30/10/2026 não é anterior ao vencimento, 01/01/2026"
    ):
        xp.ltn_pu("2026-10-30", "2026-01-01", 0.1)
    book = write_book(tmp_path / "book.xlsx", {"A1": '=LTN_PU("04/07/2007",20090101,0.108036)'})
    assert '=LTN_PU("04/07/2007";20090101;0,108036)  ->  857,371797' in run("recalc", book).out


@pytest.mark.parametrize("name", DECLARATIONS)
def test_results_do_not_change_with_the_language(example_store, monkeypatch, name):
    call, arguments = getattr(xp, name.lower()), DECLARATIONS[name].example.arguments
    english = call(*arguments)
    monkeypatch.setenv("XLPRICING_LANG", "pt")
    assert (call(*arguments) == english) == (name != "DADOS_ORIGEM")


def test_files_and_exit_codes_do_not_change_with_the_language(run, tmp_path, monkeypatch):
    (tmp_path / "in.csv").write_text(
        "Papel;Data;Taxa;VNA;Valor\nB31;30/10/2026;7,8946%;4771,575461;\nLTN 2028;30/10/2026;13%;;\n"
        "PETR4;30/10/2026;;;9\n",
        "utf-8",
    )
    outcomes = []
    for chosen in LANGUAGES:
        monkeypatch.setenv("XLPRICING_LANG", chosen)
        code = run("price", tmp_path / "in.csv", "-o", tmp_path / "out.csv", "--force").code
        rows = csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
        outcomes.append((code, [row | {"reason": ""} for row in rows]))
    assert outcomes[0] == outcomes[1]
    assert "serve para 4 papéis" in (tmp_path / "out.csv").read_text("utf-8-sig")


def test_the_commands_help(portuguese, capsys):
    with pytest.raises(SystemExit):
        main(["price", "--help"])
    shown = " ".join(capsys.readouterr().out.split())
    assert shown.startswith("uso: xlpricing price") and "precifica um arquivo oficial" in shown


def test_an_add_in_fixed_in_portuguese(tmp_path):
    (tmp_path / "pt.xlam").write_bytes(build("C:\\python.exe", "pt"))
    assert 'label="Marcação a mercado"' in parts_of(tmp_path / "pt.xlam")["customUI/customUI.xml"].decode()
    assert launch_of(tmp_path / "pt.xlam")[0].endswith("$(CLSID) --lang pt")
    with pyopenvba.ExcelFile(tmp_path / "pt.xlam") as file:
        help_module = file.vba_modules()["XlpHelp"]
    assert "O PU de uma LTN" in help_module and max(map(len, help_module.splitlines())) <= 1023
    with speaking("pt"):
        for function in DECLARATIONS.values():
            assert max(map(len, map(translated, (function.summary, *(p.help for p in function.parameters))))) <= 255
            assert len(category(function)) <= 32


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_portuguese_template_is_current_and_has_the_english_ones_figures(portuguese, tmp_path, name):
    (tmp_path / "built.xlsx").write_bytes(written(name))
    with speaking("en"):
        english = openpyxl.load_workbook(template_path(name), data_only=True)
    shipped, built = (
        openpyxl.load_workbook(template_path(name), data_only=True),
        openpyxl.load_workbook(tmp_path / "built.xlsx"),
    )
    assert shipped.sheetnames == built.sheetnames
    for ours, source, theirs in zip(shipped, built, english, strict=True):
        labels = [cell for row in source.iter_rows() for cell in row if cell.data_type == "s"]
        assert [ours[cell.coordinate].value for cell in labels] == [cell.value for cell in labels]
        figures = [
            [cell for row in sheet.values for cell in row if not isinstance(cell, str | None)]
            for sheet in (ours, theirs)
        ]
        assert figures[0] == figures[1]


def test_templates_answer_to_their_portuguese_names(portuguese, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "resultado-do-leilao" in run("new").out
    assert (run("new", "Marcação a mercado").code, run("new", "mark-to-market").code) == (0, 0)
    assert (tmp_path / "marcacao-a-mercado.xlsx").read_bytes() == (tmp_path / "mark-to-market.xlsx").read_bytes()
    run("recalc", template_path("autoteste"), "-o", "out.xlsx")
    assert values_of("out.xlsx")["B4"] == "PASSOU"


def test_plurals_system_errors_and_excels_own_names(portuguese, run, tmp_path):
    assert [_("{n} {n:aba|abas}", n=n) for n in (0, 1, 2000)] == ["0 abas", "1 aba", "2000 abas"]
    assert "não existe" in run("price", tmp_path / "absent.csv").err
    typed = "=IFERROR(NETWORKDAYS.INTL(A1,B1,1)*1.5,IF(ISNA(#N/A),\"SUM(1,2)\",'IF(x)'!A1))"
    shown = "=SEERRO(DIATRABALHOTOTAL.INTL(A1;B1;1)*1,5;SE(É.NÃO.DISP(#N/D);\"SUM(1,2)\";'IF(x)'!A1))"
    assert local_formula(typed) == shown
    assert local_formula("=sum(Plan1.2!A1,T[a.1,b],.5)") == "=SOMA(Plan1.2!A1;T[a.1,b];,5)"
    assert local_formula("=_xlfn.IFS(true,1)") == "=SES(VERDADEIRO;1)"


def test_windows_own_words_for_an_error_stay(portuguese):
    error = OSError(errno.EINVAL, "O provedor do arquivo de nuvem não está em execução")
    error.winerror = 362
    assert system_error(error) == error.strerror


def test_an_error_written_as_portuguese_text_is_passed_on():
    assert xp.xlp_erro("#NÚM! taxa: alta") == "taxa: alta"
    assert udfs.FINANCEIRO("#N/D", 1).startswith("#N/A")


@pytest.mark.parametrize("name", DECLARATIONS)
def test_bad_arguments_fail_alike_in_both_languages_and_are_named_in_portuguese(example_store, name):
    function = DECLARATIONS[name]
    with speaking("pt"):
        names = {each.name for each in function.parameters if word_for(each.name) != each.name}

    def outcome(chosen, arguments):
        errors = []
        with speaking(chosen), listening() as doubts:
            call_from_cells(function, arguments, float, errors.append)
            return [each.code for each in errors], [*map(str, errors), *(each.explain(0) for each in doubts)]

    given = function.example.arguments
    for at, bad in itertools.product(range(len(given)), (None, -1.0, 12.5, 25000.0, "abc", [[1.0, 2.0, 3.0]])):
        arguments = [*given[:at], bad, *given[at + 1 :]]
        codes, messages = outcome("pt", arguments)
        assert codes == outcome("en", arguments)[0]
        assert [text for text in messages if re.match(r"\w*", text)[0] in names] == []


def test_marks_show_portuguese_headers_and_can_be_priced_again(portuguese, run, tmp_path):
    (tmp_path / "in.csv").write_text("Papel;Qtd;Taxa;Financeiro\nLTN 01/01/2009;2;10,8036%;\nPETR4;1;;9\n")
    run("price", tmp_path / "in.csv", "--date", "04/07/2007", "-o", tmp_path / "out.xlsx")
    header, _bond, share = openpyxl.load_workbook(tmp_path / "out.xlsx").active.rows
    shown = {cell.value: cell.number_format for cell in header}
    assert (shown["settlement"], shown["value"]) == (';;;"liquidação"', ';;;"financeiro"')
    assert [name for name, form in shown.items() if form == "General"] == ["vna", "pu", "duration", "dv01"]
    assert share[list(shown).index("indexer")].value == "OTHER"
    assert "857,371797" in run("price", tmp_path / "out.xlsx").out


@pytest.mark.parametrize("choice", ["lado=Mov", "Lado (side)=Mov", "side=Mov", "Mov=side"])
def test_a_columns_role_may_be_named_in_portuguese(run, tmp_path, choice):
    (tmp_path / "in.csv").write_text("Papel;Qtd;Taxa;Mov\nLTN 01/01/2009;1;10,8036%;S\n")
    assert "-857.37" in run("price", tmp_path / "in.csv", "--date", "04/07/2007", "--column", choice).out


def test_each_choice_is_accepted_as_a_portuguese_message_lists_it(portuguese):
    kinds = {each.kind for function in DECLARATIONS.values() for each in function.parameters}
    for kind in (each for each in kinds if type(each) is Choice):
        assert [kind.read(translated(name)) for name in kind.names] == list(range(len(kind.names)))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04", ""),
        (b"\x1f\x8b", ""),
        (b'[{"a":\n', " na linha 2"),
        (b"<arquivoposicao_4_01><a>", " na linha 1"),
    ],
    ids=["zip", "gzip", "json", "xml"],
)
def test_a_parsers_english_is_not_shown(portuguese, run, tmp_path, content, cause):
    (tmp_path / "file").write_bytes(content)
    assert f"(conteúdo inválido{cause})" in run("price", tmp_path / "file").err
