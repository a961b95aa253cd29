"""What was written against a release keeps working. The files here were made by 13da1dc and 634b294.

A release's DV01 differed by processor in its twelfth digit, so the calls hold the exact one, from 800 - 1000 / 1.2501.
"""

import csv
import inspect
import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest

import xlpricing as xp
from xlpricing.cli import main
from xlpricing.excel import macros
from xlpricing.excel.bridge import call_function
from xlpricing.functions import DECLARATIONS
from xlpricing.xlsx.templates import TEMPLATES

HERE = Path(__file__).parent
CALLS = [json.loads(line) for line in (HERE / "calls.jsonl").read_text("utf-8").splitlines()]
COLUMNS = "line bond settlement maturity rate vna coupon quantity pu duration dv01 value published_pu difference reason"
COLUMNS += " rate_source sheet"


def signature(function):
    names = (p.name if p.required else f"[{p.name}]" for p in function.parameters)
    return " ".join([function.name, *names])


def test_released_signatures_only_gain_optional_arguments_at_the_end():
    for released in (HERE / "signatures.txt").read_text().splitlines():
        current = signature(DECLARATIONS[released.split()[0]])
        assert current == released or current.startswith(f"{released} [")


@pytest.mark.parametrize(("name", "arguments", "rows"), CALLS, ids=[call[0] for call in CALLS])
def test_released_calls_give_their_results(example_store, name, arguments, rows):
    # A fit's parameters are settled only as far as they change its curve.
    closeness = 1e-5 if name == "CURVA_SVENSSON_AJUSTE" else 1e-12
    expected = [[pytest.approx(cell, rel=closeness) if type(cell) is float else cell for cell in row] for row in rows]
    assert call_function(name, "A1", False, arguments) == expected


@pytest.mark.parametrize("line", (HERE / "commands.txt").read_text().splitlines())
def test_released_commands_keep_their_flags(line, capsys):
    command, flags = line.split(":")
    with pytest.raises(SystemExit, match="0"):
        main([*command.split(), "--help"])
    assert set(flags.split()) <= set(re.findall(r"-[-\w]+", capsys.readouterr().out))


def test_released_exception_classes():
    for name in ("CellError", "DomainError", "FileError", "InputError", "MissingDataError"):
        assert issubclass(getattr(xp, name), xp.XlPricingError)
    assert issubclass(xp.SuspectInputWarning, UserWarning) and issubclass(macros.WouldOverwrite, xp.XlPricingError)


@pytest.mark.parametrize(
    "released",
    [
        "audit_workbook book",
        "insert_cash_flows bond target overwrite",
        "list_errors book",
        "load_file path book",
        "mark_to_market positions overwrite",
        "open_template name folder",
        "repair_formulas book",
        "save_frozen_copy path book overwrite",
        "update_data book",
    ],
)
def test_released_macros_keep_their_arguments(released):
    name, *arguments = released.split()
    parameters = list(inspect.signature(getattr(macros, name)).parameters.values())
    assert [each.name for each in parameters[: len(arguments)]] == arguments
    assert all(each.default is not each.empty for each in parameters[len(arguments) :])


def test_released_columns_come_first(run, tmp_path):
    (tmp_path / "in.csv").write_text("bond,maturity,rate\nLTN,2009-01-01,10.8036%\n")
    run("price", tmp_path / "in.csv", "--date", "2007-07-04", "-o", tmp_path / "out.csv")
    header, row = csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert (header[:17], float(row[8])) == (COLUMNS.split(), 857.371797)


@pytest.mark.parametrize("path", sorted(HERE.glob("templates/*/*")), ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_released_templates_keep_their_names_and_values(path, run, tmp_path, monkeypatch):
    monkeypatch.setenv("XLPRICING_LANG", "pt" if path.parent.name.endswith("pt") else "en")
    assert path.stem in TEMPLATES
    assert run("recalc", path, "--all", "-o", tmp_path / "out.xlsx").code == 0
    before, after = (openpyxl.load_workbook(each, data_only=True) for each in (path, tmp_path / "out.xlsx"))
    for sheet in before:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            expected = (
                pytest.approx(cell.value, rel=1e-12, abs=1e-9) if type(cell.value) in (int, float) else cell.value
            )
            assert after[sheet.title][cell.coordinate].value == expected, cell


def test_the_released_self_test_passes(run, tmp_path):
    assert run("recalc", HERE / "self-test-634b294.xlsx", "-o", tmp_path / "out.xlsx").code == 0
    assert openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True).active["B4"].value == "PASS"


@pytest.mark.parametrize("version", [1, 2])
def test_a_released_store_migrates_whole(home, run, tmp_path, version):
    def contents():
        with closing(sqlite3.connect(home / "market.sqlite")) as connection:
            tables = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
            return {name: connection.execute(f"SELECT * FROM {name}").fetchall() for (name,) in tables}

    home.mkdir()
    with closing(sqlite3.connect(home / "market.sqlite")) as connection:
        connection.executescript((HERE / f"store-format-{version}.sql").read_text())
    before = contents()
    if version == 2:
        assert (xp.dados_pu("B31", "30/10/2026"), xp.dados_leilao("23/10/2025")[0][8]) == (4586.123409, 884.468769)
    (tmp_path / "ptax.csv").write_text("data;valor\n03/01/2023;5,3759\n")
    assert run("data", "import", tmp_path / "ptax.csv").code == 0
    after = contents()
    for name, rows in before.items():
        assert set(rows) <= {row[: len(rows[0])] for row in after[name]}
    assert "attempt" in after


@pytest.mark.parametrize(
    "choices",
    ["Fim=Vencimento Share=quantity", "fim=vencimento share=quantity", "maturity=Fim Quantidade=Share lado="],
)
def test_either_side_of_a_chosen_column_may_be_its_role(run, tmp_path, choices):
    (tmp_path / "in.csv").write_text("Papel;Share;Taxa;Fim\nLTN;2;10,8036%;01/01/2009\n")
    options = [word for choice in choices.split() for word in ("--column", choice)]
    assert "1,714.74" in run("price", tmp_path / "in.csv", "--date", "04/07/2007", *options).out


def test_a_newer_role_may_take_a_header_that_is_an_older_ones_name(run, tmp_path):
    (tmp_path / "in.csv").write_text("Papel;Taxa\nLTN 01/01/2009;10,8036%\n")
    result = run("price", tmp_path / "in.csv", "--date", "04/07/2007", "--column", "own_rate=taxa")
    assert "own_rate = 'Taxa'" in result.out
