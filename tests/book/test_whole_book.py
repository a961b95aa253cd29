"""Bank paper, repos, debentures and what is not modelled. No published price of the first two was at hand."""

import csv
import datetime as dt
from decimal import Decimal, localcontext

import pytest

import xlpricing as xp
from tests.support.books import values_of
from tests.support.oracle import business_days, cut, half_up, workday
from tests.support.services import DEBENTURES
from xlpricing.market import store
from xlpricing.market.records import CurvePoint, Observation
from xlpricing.market.sources.update import update

ISSUE, DAY, DUE = dt.date(2026, 1, 2), dt.date(2026, 10, 30), dt.date(2028, 1, 3)
DAILY, PASSED, LEFT = Decimal("0.00050788"), business_days(ISSUE, DAY), business_days(DAY, DUE)
HEAD = "Data;Ativo;Emissão;Vencimento;Remuneração;Taxa MtM;Quantidade;Financeiro\n"


@pytest.fixture(autouse=True)
def stored(run, tmp_path):
    days = [workday(ISSUE, count) for count in range(PASSED + 1)]
    store.save([*(Observation(name, day, DAILY) for name in ("CDI", "Selic") for day in days)])
    store.save([CurvePoint(DAY, "DI1", 252, Decimal("0.14"))])
    (tmp_path / "db261030.txt").write_text(DEBENTURES, "cp1252")
    assert run("data", "import", tmp_path / "db261030.txt").out == "ANBIMA debentures: 3 new\n"


def di(share):
    product = Decimal(1)
    with localcontext(prec=60):
        for _ in range(PASSED):
            product = cut(product * cut(1 + DAILY * Decimal(share), 16), 16)
    return half_up(product, 8)


def fixed(rate, days=PASSED):
    return half_up((1 + Decimal(rate)) ** (Decimal(days) / 252), 9)


CURVE = {"110% CDI": di("1.1"), "CDI + 1,2%": half_up(di(1) * fixed("0.012"), 9), "15% a.a.": fixed("0.15")}


def test_on_the_curve():
    prices = xp.cdb_pu_curva(DAY, ISSUE, ["%DI", "DI+", "PRE"], [1.1, 0.012, 0.15])
    assert prices.tolist() == [float(1000 * factor) for factor in CURVE.values()]


def test_inflation_updates_the_issue_price():
    store.save([Observation("IPCA", dt.date(2025, month, 1), Decimal(7000 + 35 * (month - 1))) for month in (1, 2)])
    days = business_days(dt.date(2025, 2, 17), dt.date(2025, 3, 17))
    assert xp.cdb_pu_curva("17/03/2025", "17/02/2025", "IPCA", 0.07) == float(cut(1005 * fixed("0.07", days), 8))


def test_at_the_market_on_the_stores_curve_and_back():
    def grown(share):
        return (1 + (1.14 ** (1 / 252) - 1) * share) ** LEFT

    pu = xp.cdb_pu(DAY, ISSUE, DUE, "%DI", 1.1, 1.05)
    assert pu == pytest.approx(1000 * float(di("1.1")) * grown(1.1) / grown(1.05), abs=2e-6)
    assert xp.cdb_tir(DAY, ISSUE, DUE, "%DI", 1.1, pu) == pytest.approx(1.05, abs=1e-7)
    with pytest.raises(xp.MissingDataError, match="curve is blank"):
        xp.cdb_pu("29/10/2026", ISSUE, DUE, "%DI", 1.1, 1.05)


def test_a_repos_return_price():
    prices = xp.compromissada_pu("29/10/2026", DAY, 987.654321, ["SELIC", "PRE"], [0.995, 0.1365])
    factors = 1 + DAILY * Decimal("0.995"), fixed("0.1365", 1)
    assert prices.tolist() == [float(half_up(Decimal("987.654321") * factor, 8)) for factor in factors]


def test_a_contract_beside_an_issue_date_is_valued_on_the_curve(price, run, tmp_path):
    rows = "".join(f"30/10/2026;LCA Banco X;02/01/2026;03/01/2028;{contract};;1;\n" for contract in CURVE)
    result = price(HEAD + rows + "30/10/2026;CDB Y;02/01/2026;03/01/2028;110% CDI;105% CDI;1;\n")
    assert result.pu[:3] == [float(1000 * factor) for factor in CURVE.values()]
    assert ([row["rate_source"] for row in result.rows], result.pu[3] > result.pu[0]) == (
        ["on the curve"] * 3 + [""],
        True,
    )
    run("price", tmp_path / "book.csv", "-o", tmp_path / "live.xlsx")
    assert run("recalc", tmp_path / "live.xlsx", "-o", tmp_path / "again.xlsx").code == 0
    assert [values_of(tmp_path / "again.xlsx")[f"I{row}"] for row in range(2, 6)] == result.pu


@pytest.mark.parametrize(
    ("columns", "cells"), [("Indexador;Taxa", "CDI;110%"), ("Indexador;% Indexador", "CDI;110"), ("% CDI", "110")]
)
def test_a_contract_in_several_columns(price, columns, cells):
    text = f"Data;Ativo;Emissão;Vencimento;Qtd;{columns}\n30/10/2026;CDB;02/01/2026;03/01/2028;1;{cells}\n"
    assert price(text).pu == [float(1000 * CURVE["110% CDI"])]


@pytest.mark.parametrize(
    ("row", "value", "words"),
    [
        ("CDB X;;03/01/2028;110% CDI;;10;", None, "lacks its issue date"),
        ("CDB X;;03/01/2028;110% CDI;;10;11.000,00", 11000, "not modelled: the table lacks its issue date"),
        ("CDB X;02/01/2026;03/01/2028;110% CDI;;10000;11.000,00", 11000, "cannot be 1,000"),
        ("CDB X;02/01/2026;03/01/2028;110%;;10;", None, "what it is over"),
        ("CDB X;02/01/2026;03/01/2028;110% CDI;CDI + 1%;10;", None, "as the contract is"),
        ("Compromissada;;03/11/2026;13,65%;;10;", None, "lacks the price paid"),
        ("CCCC12;;;;;10;", None, "gives CCCC12 no pu"),
        ("PETR4;;;;;100;3.600,00", 3600, "not modelled"),
        ("CRI Alfa;;;IPCA + 9%;;100;", None, "value of its own"),
        ("Coisa;;;;;100;3.600,00", None, "is not known"),
    ],
)
def test_a_row_with_no_price_says_why(price, row, value, words):
    result = price(f"{HEAD}30/10/2026;{row}\n30/10/2026;AAAA11;;;;;1;\n")
    assert (result.pu, result.value[0], words in result.reasons[0]) == ([None, 978.146777], value, True)
    assert ("of the book's value is modelled" in result.out) == bool(value)


BOOK = [
    ["Tipo", "Ativo", "Quantidade", "Taxa", "Emissão", "Vencimento", "Data da operação", "PU ida", "Retorno", "Valor"],
    [None, "LTN jan/28", 1000, 0.14, *[None] * 6],
    [None, "CDB", 1000, "CDI + 1,2%", ISSUE, DUE, *[None] * 4],
    ["Compromissada", "NTN-B 2050", 1000, 0.1365, None, None, "29/10/2026", 4000, "03/11/2026", None],
    [None, "BBBBA1", 1000, *[None] * 7],
    [None, "Caixa", *[None] * 7, 500_000],
]


def test_risk_keeps_its_kinds_apart_and_collateral_has_none():
    with pytest.warns(xp.SuspectInputWarning, match="R. 500,000.00, are at the table's own"):
        risk = {row.indexer: row.dv01 for row in xp.carteira_risco(DAY, BOOK, 252)}
    ltn = 1e6 * (1.14 ** (-LEFT / 252) - 1.1401 ** (-LEFT / 252))
    cdb = 1e6 * float(CURVE["CDI + 1,2%"]) * (1 - (1.012 / 1.0121) ** (LEFT / 252))
    assert risk == pytest.approx({"PRE": ltn, "CDI": cdb, "IPCA": 1_200_500 * 4 / 1.08 / 1e4}, rel=3e-4)
    assert xp.carteira_hedge(DAY, BOOK, [["DI1F28", 0.14]])[0].dv01 == pytest.approx(ltn)


def test_payments_have_the_repos_cash_and_say_what_they_lack():
    with pytest.warns(xp.SuspectInputWarning, match="BBBBA1.: its payments are left out"):
        repo, *rest = xp.carteira_fluxo(DAY, BOOK)
    assert repo == (dt.date(2026, 11, 3), "CASH", pytest.approx(4e6 * float(fixed("0.1365", 2))))
    assert [row.indexer for row in rest] == ["PRE", "CDI"]


def test_private_paper_earns_its_accrual():
    cdb, repo = xp.carteira_resultado("29/10/2026", DAY, [BOOK[0], *BOOK[2:4]], False, "DIARIO")
    assert cdb.carry == pytest.approx(cdb.start_value * (1.00050788 * 1.012 ** (1 / 252) - 1), abs=0.03)
    assert repo.result == repo.carry == pytest.approx(4e6 * (1.1365 ** (1 / 252) - 1), abs=0.01)


def test_a_debenture_by_its_ticker_from_a_file_or_an_update(services):
    assert (xp.dados_taxa("aaaa11", DAY), xp.dados_pu("BBBBA1", DAY)) == (1.241191, 1200.5)
    update(["ANBIMA debentures"], today=DAY)
    assert xp.dados_pu("BBBBA1", "29/10/2026") == 1200.5
    with pytest.raises(xp.MissingDataError, match="do not include ZZZZ11"):
        xp.dados_pu("ZZZZ11", DAY)


def test_the_registrys_vnas(data, indices):
    rows = list(csv.DictReader((data / "debentures" / "snd_vna.csv").read_text().splitlines()))
    rows = [row for row in rows if row["rule_that_fits"] != "miss"]
    date, start, face, vna, rule = ([row[name] for row in rows] for name in list(rows[0])[1:])
    rules = ["SND ULTIMO" if each == "last change" else "SND" for each in rule]
    ours = xp.deb_vna(date, start, "IPCA", list(map(float, face)), rules=rules)
    assert (len(rows), ours.tolist()) == (1305, list(map(float, vna)))


def test_the_registry_repeats_the_last_month_or_takes_the_projection():
    numbers = [["2026-08", 100], ["2026-09", 101]]
    share = Decimal(business_days(dt.date(2026, 10, 15), DAY)) / business_days(
        dt.date(2026, 10, 15), dt.date(2026, 11, 15)
    )
    for rules, projection, ratio in (("SND ULTIMO", None, "1.01"), ("SND", 0.002, "1.002")):
        expected = cut(1000 * cut(Decimal("1.01") * cut(Decimal(ratio) ** share, 8), 8), 6)
        assert xp.deb_vna(DAY, "15/09/2026", "IPCA", 1000, numbers, projection, rules=rules) == float(expected)


def test_a_spread_typed_in_percent_in_a_range_is_doubted():
    store.save([Observation("CDI", dt.date(2025, 10, 29), Decimal("0.00055131"))])
    header = ["Papel", "Quantidade", "Taxa", "Indexador", "Emissão", "Vencimento"]
    (row,) = xp.carteira_marcacao("30/10/2025", [header, ["CDB", 10, 0.25, "CDI+", "29/10/2025", "03/11/2027"]])
    assert "25.0000% is taken as a rate over CDI" in row.reason
