"""A book for settlement on the next day says where that is not heeded."""

import datetime as dt

import pytest

import xlpricing as xp
from tests.book.tables import DAY, marks_of, table_of, told
from xlpricing.book.totals import totals

LTN = "LTN jan/28"
UNUSED = "line 1 has a lag of settlement, which is not used: write it in a column headed Liquidação"


@pytest.mark.parametrize(
    ("title", "notices"),
    [
        ("Liquidação: D+1", [UNUSED]),
        ("Liquidação;T+2", [UNUSED]),
        ("Posição da mesa - liquidação D+1", [UNUSED]),
        ("Boletas para D+1", [UNUSED]),
        ("Boletas do fundo Alfa para D+1", [UNUSED]),
        ("Fundo Alfa RF D+1", []),
        ("Liquidação: D+0", []),
        ("Fundo com resgate em D+1", []),
    ],
)
def test_a_lag_above_the_table(title, notices):
    assert table_of(f"{title}|Papel;Qtd|{LTN};1").notices == notices
    assert table_of(f"{title}|Papel;Qtd;Liquidação|{LTN};1;D+1").notices == []
    assert table_of(f"{title}|Papel;Qtd;Liquidação|{LTN};1;03/11/2026", None).notices == []


@pytest.mark.parametrize(("header", "cell", "is_told"), [("D+", 1, True), ("D+", 0, False), ("Mesa", 1, False)])
def test_a_lag_as_a_bare_number(header, cell, is_told):
    (warning,) = table_of(f"Papel;Qtd;{header}|{LTN};5;{cell}").column("warning")
    assert ("is not taken for its settlement" in (warning or "")) == is_told


def test_a_typed_date_that_is_no_business_day():
    holiday = dt.date(2026, 11, 2)
    assert table_of(f"Papel;Qtd|{LTN};1", holiday).notices == ["2026-11-02 is no business day"]
    assert table_of(f"Papel;Qtd;Data|{LTN};1;02/11/2026", holiday).notices == []


@pytest.mark.parametrize(
    ("headers", "cells", "is_said"),
    [
        (["Liquidação"], ["D+1"], True),
        (["Liquidação"], ["D+0"], False),
        (["Data da operação", "Liquidação"], ["29/10/2026", "30/10/2026"], True),
        (["Data da operação", "Liquidação"], ["29/10/2026", "29/10/2026"], False),
    ],
)
def test_a_result_is_for_settlement_on_the_day(headers, cells, is_said):
    table = [["Papel", "Qtd", "Taxa inicial", "Taxa", *headers], [LTN, 1, 0.14, 0.145, *cells]]
    warnings = told(xp.carteira_resultado, "29/10/2026", DAY, table)[1]
    assert ("a result values each day for settlement on that day" in "".join(warnings)) is is_said


def test_a_future_has_no_value_and_is_not_left_out_of_the_totals():
    marks = marks_of(f"Papel;Qtd;Taxa|{LTN};10;14%|DI1F28;1;14%|{LTN};;14%")
    assert [each.left_out for each in totals(marks, [None] * 3)] == [1]


@pytest.mark.parametrize(("market", "is_doubted"), [("14%", True), ("CDI + 5,9%", False)])
def test_a_nominal_rate_beside_a_spread_over_di(market, is_doubted):
    marks = marks_of(f"Papel;Qtd;Vencimento;Emissão;Contrato;Taxa MtM|LF;1;12/01/2028;30/10/2026;CDI + 1%;{market}")
    assert marks.book.warnings == ({0: ["rate: 14.0000% is taken as a rate over CDI"]} if is_doubted else {})
