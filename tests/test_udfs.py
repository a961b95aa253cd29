"""The stock xlwings route: its own CallUDF, converters and VBA generator."""

import datetime as dt
import io
import subprocess
import sys
from decimal import Decimal
from types import SimpleNamespace

import pyvbaanalysis
from xlwings.com_server import XLPython
from xlwings.udfs import generate_vba_wrapper

from xlpricing import udfs
from xlpricing.functions import DECLARATIONS

MISSING, NOT_AVAILABLE, SPILL = -2147352572, -2146826246, -2146826243
DATES = (dt.datetime(2007, 7, 4), dt.datetime(2009, 1, 1))


def call(name, *arguments):
    omitted = [MISSING] * (len(DECLARATIONS[name].parameters) - len(arguments))
    return XLPython().CallUDF("xlpricing.udfs", name, [*arguments, *omitted])


def test_dates_serials_currency_and_blanks():
    assert call("LTN_PU", *DATES, 0.108036) == 857.371797
    assert call("LTN_PU", 39267.0, 39814.0, Decimal("0.108036"), None) == 857.371797
    assert call("LTN_PU", *DATES, "").startswith("#VALUE! rate is blank")
    assert call("DIA_UTIL", dt.datetime(2007, 7, 10), 3.0).date() == dt.date(2007, 7, 13)
    assert call("XLP_VERSAO").count(".") == 2


def test_error_cells_are_passed_on():
    assert call("LTN_PU", *DATES, NOT_AVAILABLE).startswith("#N/A rate")
    assert call("LTN_PU", *DATES, SPILL).startswith("#SPILL! rate")
    cause = call("LTN_PU", *DATES, 12.5)
    assert "12.5%" in call("FINANCEIRO", cause, 1.0)
    assert call("XLP_ERRO", cause) == cause.removeprefix("#NUM! ")


def test_rows_columns_grids_and_tables():
    assert call("LTN_PU", *DATES, ((0.108036, 0.0),)) == [857.371797, 1000]
    assert call("LTN_PU", *DATES, ((0.108036,), (None,), (0.0,))) == [[857.371797], [""], [1000]]
    assert call("DAYS30360", ((20070704.0,), (20070804.0,)), ((20071224.0, 20071225.0),)) == [[170, 171], [140, 141]]
    assert call("TITULO_FLUXO", "LTN", *DATES, 0.0)[1:] == [548, 378, 1000, 1000]
    assert call("CURVA_TAXA", ((252.0, 0.1),), 300.0) == 0.1


def test_real_ranges_are_read_by_xlwings(excel):
    excel.sheet["A1"].value = [[DATES[0], DATES[1], 0.108036], [None, DATES[1], "=NA()"]]
    good, bad = call("LTN_PU", *(excel.sheet[cells].api for cells in ("A1", "B1:B2", "C1:C2")))
    assert (good, bad[0][:4]) == ([857.371797], "#N/A")


def test_the_stock_importer_writes_sound_vba_for_every_function():
    text = io.StringIO()
    generate_vba_wrapper("xlpricing.udfs", udfs, text, SimpleNamespace(Name="book.xlsm"))
    assert all(f"Function {name}(" in text.getvalue() for name in DECLARATIONS)
    found = pyvbaanalysis.analyze_module(text.getvalue())
    assert [finding.message for finding in found if finding.severity.value == "error"] == []


def test_the_module_works_where_xlwings_has_no_udfs():
    script = "from xlpricing import udfs; print(udfs.LTN_PU(39267, 39814, rate=0.108036))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "857.371797"
