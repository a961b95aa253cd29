"""A unit that a text or a header states is applied, refused or warned of; never passed over."""

import pytest

import xlpricing as xp
from tests.book.tables import told

DAY, DUE = "04/07/2007", "01/01/2009"
PU = 857.371797  # ANDIMA's, at 10.8036%


@pytest.mark.parametrize("monthly", ["1% a.m.", "1%am", "1,2% a.m"])
@pytest.mark.parametrize(
    "call",
    [
        lambda rate: xp.ltn_pu(DAY, DUE, rate),
        lambda rate: xp.ltn_pu(DAY, DUE, [0.1, rate]),
        lambda rate: xp.cdb_pu_curva("02/01/2026", "02/01/2025", "PRE", rate),
        lambda rate: xp.curva_taxa([[252, rate]], 252),
        lambda rate: xp.dpf_estoque(DAY, [["bond", "maturity", "quantity", "rate"], ["LTN", DUE, 1, rate]]),
    ],
)
def test_a_monthly_rate_is_no_annual_one(call, monthly):
    with pytest.raises(xp.InputError, match="is for another period: give the annual rate"):
        call(monthly)


def test_a_rate_may_state_its_own_period():
    assert xp.ltn_pu(DAY, DUE, "10,8036% a.a.") == PU
    assert xp.prorata_ipca(DAY, "0,35% a.m.") == xp.prorata_ipca(DAY, 0.0035)
    with pytest.raises(xp.InputError, match="give the rate of one month"):
        xp.prorata_ipca(DAY, "4% a.a.")


def debt(quantity="Quantidade", rate="Taxa"):
    return xp.dpf_estoque(DAY, [["Título", "Vencimento", quantity, rate], ["LTN", DUE, 2, 0.108036]])


@pytest.mark.parametrize("header", ["Taxa (% a.m.)", "Taxa (bps)"])
def test_a_column_of_rates_in_another_unit_is_refused(header):
    for call in (lambda: debt(rate=header), lambda: xp.curva_taxa([["DU", header], [252, 0.01]], 252)):
        with pytest.raises(xp.InputError, match="is not in annual rates"):
            call()


@pytest.mark.parametrize(
    ("header", "count"), [("Quantidade (mil)", 1), ("Saldo (R$)", 1), ("Saldo (R$ milhões)", 1), ("Qtd (un.)", 0)]
)
def test_a_multiple_that_is_not_applied_is_said(header, count):
    said = f"the unit in {header!r} is not applied: each figure is taken as it stands, as quantity"
    assert told(debt, header, "Taxa (% a.a.)") == (pytest.approx(2 * PU), [said] * count)


@pytest.mark.parametrize(
    ("header", "count"), [("Meses", 1), ("Prazo (dc)", 1), ("Prazo (dias corridos)", 1), ("Dias úteis", 0)]
)
def test_a_curves_terms_in_another_unit(header, count):
    rate, warnings = told(xp.curva_taxa, [[header, "Taxa"], [252, 0.1]], 252)
    assert (rate, len(warnings)) == (0.1, count)


@pytest.mark.parametrize(("header", "count"), [("Prazo (anos)", 1), ("DU", 0)])
def test_a_curve_headed_in_years(header, count):
    rate, warnings = told(xp.curva_taxa, [[header, "Taxa"], [1, 0.14], [30, 0.15]], 30)
    assert (rate, ["if its terms are years" in each for each in warnings]) == (0.15, [True] * count)


@pytest.mark.parametrize("header", ["Taxa de ajuste diária (% a.a.)", "Média mensal ao ano", "Daily rate (% p.a.)"])
def test_a_stated_period_outweighs_an_adjective(header):
    assert told(xp.curva_taxa, [["DU", header], [252, 0.1]], 252) == (0.1, [])


def test_a_dates_format_and_a_blank_column_state_no_unit():
    table = [["Título", "Vencimento (dd/mm/aaaa)", "Qtd", "Taxa", "Cupom (% a.s.)"], ["LTN", DUE, 2, 0.108036, None]]
    assert told(xp.dpf_estoque, DAY, table) == (pytest.approx(2 * PU), [])


@pytest.mark.parametrize(
    ("function", "arguments", "usual", "slip", "words"),
    [
        (xp.cdb_pu_curva, ("02/01/2026", "02/01/2025", "PRE"), 0.15, 0.98, "looks like a share of DI"),
        (xp.compromissada_pu, ("02/01/2025", "02/01/2026", 900, "PRE"), 0.15, 1, "looks like a share of DI"),
        (xp.cdb_pu, ("02/01/2025", "02/01/2025", "02/01/2026", "DI+", 0.012), 0.02, 0.15, "a rate over CDI"),
        (lambda due: xp.ntnb_cotacao("30/10/2026", due, 0.08), (), "15/05/2035", "15/08/2035", "no NTN-B matures"),
    ],
)
def test_a_formula_warns_as_a_book_does(function, arguments, usual, slip, words):
    assert told(function, *arguments, usual)[1] == []
    assert words in told(function, *arguments, slip)[1][0]


def test_selic_typed_for_an_lfts_spread_in_the_debt():
    table = [["bond", "quantity", "rate", "vna"], ["LFT set/31", 1, 0.14, 1000]]
    assert "very large for an LFT" in told(xp.dpf_estoque, "30/10/2026", table)[1][0]


def test_an_lftb_with_a_pu_is_at_par_whatever_the_next_row_has():
    header = ["bond", "maturity", "quantity", "rate", "pu", "vna"]
    rows = [["LFT-B", "01/04/2028", 1, None, 5000, None], ["LFT-B", "01/04/2028", 1, 0, None, 20_000]]
    (held,) = xp.dpf_titulos("30/10/2026", [header, *rows])
    assert held.average_rate == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(("maturity", "count"), [("15/05/2035", 0), ("15/08/2035", 1), ("15/06/2035", 1)])
def test_an_ntnb_that_does_not_exist(maturity, count):
    said = f"maturity: no NTN-B matures on 2035-{maturity[3:5]}-15: that of 2035 matures on 2035-05-15"
    assert told(xp.ntnb_pu, "30/10/2026", maturity, 0.079, 4000)[1] == [said] * count


@pytest.mark.parametrize(("indexer", "rate", "count"), [("PRE", 0.149, 0), ("SELIC", 0.149, 1), ("SELIC", 0.2, 0)])
def test_an_annual_rate_given_as_a_repos_share(indexer, rate, count):
    said = "rate: 14.90% of the index looks like an annual rate: use PRE, or give 100%"
    assert told(xp.compromissada_pu, DAY, DAY, 900, indexer, rate) == (900, [said] * count)
