"""Bank paper, repos and debentures: the terms taken from a row, and the figures that follow from them."""

import datetime as dt
from decimal import Decimal

import pytest

import xlpricing as xp
from tests.book.tables import DAY, marked, marks_of, refusal, told
from tests.support.oracle import business_days, workday
from xlpricing.market import store
from xlpricing.market.records import CurvePoint, DebentureQuote, Observation

ISSUE, DUE, THU, TUE = dt.date(2026, 10, 1), dt.date(2028, 1, 3), dt.date(2026, 10, 29), dt.date(2026, 11, 3)
PASSED, LEFT = business_days(ISSUE, DAY), business_days(DAY, DUE)
HEADERS = {
    "name": "Papel", "quantity": "Qtd", "issue": "Emissão", "due": "Vencimento", "contract": "Remuneração",
    "rate": "Taxa", "market": "Taxa MtM", "index": "Indexador", "share": "% Indexador", "face": "PU emissão",
    "paid": "PU compra", "bought": "Data da compra", "amount": "Financeiro", "pu": "PU", "end": "Retorno",
    "opening": "Taxa inicial",
}  # fmt: skip
CDB = {"name": "CDB X", "quantity": 2, "issue": "01/10/2026", "due": "03/01/2028", "contract": "15%"}
REPO = {"name": "Compromissada", "quantity": 2, "bought": "01/10/2026", "end": "03/11/2026", "rate": "15%", "paid": 800}


@pytest.fixture(autouse=True)
def stored():
    days = [workday(ISSUE, count) for count in range(PASSED + 1)]
    rates = {"CDI": Decimal("0.0005"), "Selic": Decimal("0.0006")}
    series = [Observation(name, day, rate) for name, rate in rates.items() for day in days]
    store.save([*series, CurvePoint(DAY, "DI1", 252, Decimal("0.14"))])


def table(base, **changes):
    cells = {HEADERS[name]: cell for name, cell in (base | changes).items() if cell is not None}
    return [list(cells), list(cells.values())]


def row_of(base, **changes):
    return marked("|".join(";".join(map(str, line)) for line in table(base, **changes)))


def grown(rate, days=PASSED):
    return (1 + rate) ** (days / 252)


def near(value):
    return pytest.approx(value, rel=1e-8)  # the factors have eight decimals


def lacks(what):
    return f"#VALUE! the table lacks {what}"


@pytest.mark.parametrize(
    ("changes", "factor", "rate", "indexer"),
    [
        ({}, grown(0.15), 0.15, "PRE"),
        ({"contract": None, "rate": "15%"}, grown(0.15), 0.15, "PRE"),
        ({"issue": None, "bought": "01/10/2026"}, grown(0.15), 0.15, "PRE"),
        ({"contract": "2,01%"}, grown(0.0201), 0.0201, "PRE"),
        ({"contract": "39,9%"}, grown(0.399), 0.399, "PRE"),
        ({"contract": "1%", "index": "Prefixado"}, grown(0.01), 0.01, "PRE"),
        ({"contract": "30,1% CDI"}, (1 + 0.0005 * 0.301) ** PASSED, 0.301, "CDI"),
        ({"contract": "30%", "index": "DI"}, 1.0005**PASSED * grown(0.3), 0.3, "CDI"),
        ({"contract": "110%", "index": "% do CDI"}, 1.00055**PASSED, 1.1, "CDI"),
        ({"contract": "110%", "name": "CDB DI"}, 1.00055**PASSED, 1.1, "CDI"),
        ({"contract": "0%", "share": "110"}, 1.00055**PASSED, 1.1, "CDI"),
        ({"contract": "1%", "share": "100"}, 1.0005**PASSED * grown(0.01), 0.01, "CDI"),
        ({"contract": "15%", "share": "100", "index": "PRE"}, grown(0.15), 0.15, "PRE"),
        ({"rate": "13%"}, grown(0.15, PASSED + LEFT) / grown(0.13, LEFT), 0.13, "PRE"),
        (
            {"contract": "CDI + 1%", "market": "2%"},
            1.0005**PASSED * grown(0.01, PASSED + LEFT) / grown(0.02, LEFT),
            0.02,
            "CDI",
        ),
    ],
)
def test_a_contract_gives_a_price_and_its_risk(changes, factor, rate, indexer):
    row = row_of(CDB, **changes)
    assert (row.pu, row.rate, row.indexer, row.duration) == (near(1000 * factor), rate, indexer, LEFT / 252)
    spread = 0 if indexer == "CDI" and rate > 0.3 else rate
    assert row.dv01 == near(1000 * factor * (1 - grown(spread, LEFT) / grown(spread + 0.0001, LEFT)))
    warning = "warning: rate: 30.0000% is taken as a rate over CDI; " if (indexer, rate) == ("CDI", 0.3) else ""
    assert (row.position_dv01, row.reason) == (2 * row.dv01, f"{warning}its issue price is taken as 1,000")


def test_a_share_of_di_in_a_range_is_a_fraction_under_its_percent_sign():
    book = [["Papel", "Qtd", "Emissão", "Vencimento", "% CDI"], ["CDB X", 1, ISSUE, DUE, 1.1]]
    assert xp.carteira_marcacao(DAY, book)[0].pu == near(1000 * 1.00055**PASSED)


OVER_WHAT = "#VALUE! rate: write what it is over, as in 110% CDI, CDI + 1,2% or IPCA + 7%"
NONE_OF = "#NUM! its contract is none of a share of DI, DI plus a spread, a fixed rate or inflation"
AS_THE_CONTRACT = "#NUM! rate: give it as the contract is, a share of DI or a spread over it"


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"contract": None}, lacks("its contract's rate, such as 110% CDI")),
        ({"contract": None, "market": "15%"}, lacks("its contract's rate, such as 110% CDI")),
        ({"issue": None}, lacks("its issue date")),
        ({"due": None}, lacks("its maturity")),
        ({"contract": "2%"}, OVER_WHAT),
        ({"contract": "40%"}, OVER_WHAT),
        ({"contract": "30% CDI"}, OVER_WHAT),
        ({"index": "TR"}, NONE_OF),
        ({"contract": "1%", "share": "110"}, NONE_OF),
        ({"contract": "110% CDI", "market": "30%"}, AS_THE_CONTRACT),
        ({"contract": "CDI + 30%", "market": "31%"}, AS_THE_CONTRACT),
        ({"market": "IPCA + 7%"}, "rate: it is over IPCA, and the contract is not: correct one of them"),
        ({"due": "29/10/2026"}, "#NUM! it matured on 2026-10-29"),
        ({"paid": 499}, lacks("its issue price, which cannot be 1,000")),
        ({"paid": 1517}, lacks("its issue price, which cannot be 1,000")),
    ],
)
def test_bank_paper_that_cannot_be_priced(changes, reason):
    row = row_of(CDB, **changes)
    assert (row.pu, row.value, row.reason) == (None, None, reason)


@pytest.mark.parametrize("changes", [{"contract": "150%", "index": "PRE"}, {"market": "150%"}])
def test_a_fixed_rate_must_be_a_possible_one(changes):
    assert row_of(CDB, **changes).reason.startswith("#NUM! 1.5 is ")


@pytest.mark.parametrize(
    ("changes", "face"),
    [
        ({"face": 500, "paid": 2000}, 500),
        ({"face": 500}, 500),
        ({"paid": 2000}, 2000),
        *(({"paid": paid}, paid) for paid in (0.01, 1, 10, 100)),
        ({"paid": 1005}, 1000),
        ({"paid": 500}, 1000),
        ({"paid": 1516}, 1000),
        ({"paid": 1005, "quantity": 1}, 1005),
        ({"paid": 1005, "bought": "01/10/2026"}, 1005),
        ({"paid": 1005, "bought": "01/10/2026", "issue": None}, 1005),
        ({"paid": 1005, "bought": "02/10/2026", "quantity": 1}, 1000),
        ({"amount": 2022}, 1000),
        ({"pu": 1011}, 1000),
    ],
)
def test_the_issue_price(changes, face):
    row = row_of(CDB, **changes)
    assert (row.pu, row.reason) == (pytest.approx(face * grown(0.15), rel=1e-8, abs=1e-8), "")


@pytest.mark.parametrize(("amount", "is_priced"), [(1348, False), (1349, True), (4044, True), (4045, False)])
def test_a_value_far_from_the_tables_shows_another_issue_price(amount, is_priced):
    row = row_of(CDB, amount=amount)  # 2 x 1,011.154 is 1.5 times 1,348.2, and half of 4,044.6.
    assert row.value == (int(2e5 * grown(0.15)) / 100 if is_priced else amount)
    assert row.rate_source == ("on the curve" if is_priced else "the table's own value")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"quantity": None}, "quantity is blank"),
        ({"quantity": None, "issue": None}, "the table lacks its issue date"),
        ({"name": "CDB mensal"}, "it pays interest before its maturity"),
    ],
)
def test_what_lacks_terms_is_carried_and_says_why(changes, cause):
    row = row_of(CDB, amount=2022, **changes)
    assert (row.pu, row.value, row.dv01, row.indexer, row.reason) == (
        None,
        2022,
        None,
        "OTHER",
        f"not modelled: {cause}",
    )


@pytest.mark.parametrize(
    ("contract", "market", "is_told"),
    [
        ("IPCA + 7%", "12,1%", True),
        ("IPCA + 7%", "1,9%", True),
        ("IPCA + 7%", "11,9%", False),
        ("15%", "21%", False),
        ("110% CDI", "120% CDI", False),
    ],
)
def test_a_market_rate_far_from_a_real_one_may_be_nominal(contract, market, is_told):
    marks = marks_of(f"Papel;Emissão;Vencimento;Remuneração;Taxa|CDB X;01/10/2026;03/01/2028;{contract};{market}")
    warning = f"rate: {market.replace(',', '.')[:-1]}000% is taken as a rate over IPCA"
    assert marks.book.warnings == ({0: [warning]} if is_told else {})


def test_on_its_last_day_bank_paper_has_a_price_and_no_risk():
    row = row_of(CDB, due="30/10/2026")
    assert (row.pu, row.duration, row.dv01) == (near(1000 * grown(0.15)), 0, 0)


@pytest.mark.parametrize(
    ("base", "changes", "due", "indexer", "amount"),
    [
        (CDB, {}, DUE, "PRE", 2000 * grown(0.15, PASSED + LEFT)),
        (CDB, {"contract": "110% CDI"}, DUE, "CDI", 2000 * 1.00055**PASSED),
        (CDB, {"contract": "CDI + 1%"}, DUE, "CDI", 2000 * 1.0005**PASSED * grown(0.01, PASSED + LEFT)),
        (REPO, {}, TUE, "CASH", 1600 * grown(0.15, PASSED + 1)),
        (REPO, {"rate": "100% CDI"}, TUE, "CASH", 1600 * 1.0005**PASSED),
    ],
)
def test_the_one_payment(base, changes, due, indexer, amount):
    assert xp.carteira_fluxo(DAY, table(base, **changes)) == [(due, indexer, near(amount))]


def test_bank_papers_risk_falls_at_its_maturity():
    dv01 = 2000 * grown(0.15) * (1 - grown(0.15, LEFT) / grown(0.1501, LEFT))
    assert [row.dv01 for row in xp.carteira_risco(DAY, table(CDB), [LEFT - 1, LEFT, LEFT + 1])] == near([0, dv01, 0])


def cents(value):
    return int(value * 100) / 100


@pytest.mark.parametrize("method", ["PONTAS", "DIARIO"])
@pytest.mark.parametrize(("base", "last", "size"), [(CDB, "due", 2000), (REPO, "end", 1600)], ids=["cdb", "repo"])
@pytest.mark.parametrize("end", [DAY, TUE])
def test_a_deposit_that_ends_in_the_period_is_paid(base, last, size, method, end):
    (row,) = xp.carteira_resultado(THU, end, table(base, **{last: DAY}), False, method)
    opening, paid = cents(size * grown(0.15, PASSED - 1)), cents(size * grown(0.15))
    assert (row.start_value, row.end_value, row.coupons, row.result) == (opening, 0, paid, round(paid - opening, 2))


@pytest.mark.parametrize(
    ("base", "changes", "cost", "size"),
    [
        (CDB, {}, 2000, 2000),
        (CDB, {"amount": 2022}, 2000, 2000),
        (CDB, {"paid": 990, "face": 1000}, 1980, 2000),
        (REPO, {}, 1600, 1600),
    ],
)
def test_a_deposit_enters_on_its_own_day_by_either_method(base, changes, cost, size):
    (row,), warnings = told(xp.carteira_resultado, "30/09/2026", DAY, table(base, **changes))
    closing = cents(size * grown(0.15))
    assert (row[3:9], warnings) == ((cost, closing, round(closing - size, 2), size - cost, 0, 0), [])


def test_bank_paper_at_the_market_has_a_result_from_its_rate():
    (row,) = xp.carteira_resultado(THU, DAY, table(CDB, opening=0.14, market=0.13))
    final = 2000 * grown(0.15, PASSED + LEFT)
    opening, older, closing = (cents(final / grown(*each)) for each in ((0.14, LEFT + 1), (0.14, LEFT), (0.13, LEFT)))
    assert row[3:7] == (opening, closing, round(older - opening, 2), round(closing - older, 2))


@pytest.mark.parametrize(
    ("changes", "pu", "rate"),
    [
        ({}, 800 * grown(0.15), 0.15),
        ({"rate": "29,9%"}, 800 * grown(0.299), 0.299),
        ({"contract": "14%"}, 800 * grown(0.14), 0.14),
        ({"rate": "99% CDI"}, 800 * 1.000495**PASSED, 0.99),
        ({"rate": "99% Selic"}, 800 * 1.000594**PASSED, 0.99),
        ({"rate": "99%", "index": "Selic"}, 800 * 1.000594**PASSED, 0.99),
        ({"rate": "0%", "share": "99"}, 800 * 1.000495**PASSED, 0.99),
        ({"share": "100", "index": "PRE"}, 800 * grown(0.15), 0.15),
        ({"paid": None, "face": 700, "pu": 707}, 700 * grown(0.15), 0.15),
        ({"face": 700}, 800 * grown(0.15), 0.15),
        ({"paid": None, "bought": None, "pu": 900}, 900, 0.15),
        ({"bought": None, "issue": "01/10/2026"}, 800 * grown(0.15), 0.15),
        ({"end": None, "due": "30/10/2026"}, 800 * grown(0.15), 0.15),
    ],
)
def test_a_repo_accrues(changes, pu, rate):
    row = row_of(REPO, **changes)
    assert (row.pu, row.rate, row.duration, row.dv01) == (near(pu), rate, 0, 0)
    assert (row.rate_source, row.reason) == ("on the curve", "")


NO_REPO_RATE = "#NUM! rate: a repo has a fixed rate, or a share such as 100% CDI or 100% Selic"


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"paid": None}, "#VALUE! it is a repo, and the table lacks the price paid"),
        ({"bought": None}, "#VALUE! it is a repo, and the table lacks its start date"),
        ({"end": None}, "#VALUE! it is a repo, and the table lacks its return date"),
        ({"rate": None}, "#VALUE! it is a repo, and the table lacks its rate"),
        ({"rate": "30%"}, NO_REPO_RATE),
        ({"rate": "CDI + 1%"}, NO_REPO_RATE),
        ({"rate": "100%", "index": "IPCA"}, NO_REPO_RATE),
        ({"end": "29/10/2026"}, "#NUM! it returned on 2026-10-29"),
    ],
)
def test_a_repo_that_cannot_be_priced(changes, reason):
    assert row_of(REPO, **changes).reason == reason
    assert refusal(xp.XlPricingError, xp.carteira_risco, DAY, table(REPO, **changes)) == (
        f"positions: row 2 (REPO): {reason.partition(' ')[2]}"
    )


def test_a_repos_rate_must_be_a_possible_one():
    assert row_of(REPO, rate="1001% CDI").reason.startswith("#NUM! rate: 10.01 is above 1000% of DI")
    assert row_of(REPO, rate="-100%").reason.startswith("#NUM! rate: -1 is at or below -100%")


def listed(over, rate, day=DAY, pu=1200):
    store.save(
        [DebentureQuote(day, "ABCD21", DUE, over, Decimal(0), rate and Decimal(rate), Decimal(pu), Decimal(504))]
    )


@pytest.mark.parametrize(
    ("over", "rate", "discount", "indexer"),
    [("IPCA", "0.08", 0.08, "IPCA"), ("DI+", "0.02", 0.02, "CDI"), ("%DI", "1.2", 0, "CDI"), ("PRE", None, 0, "PRE")],
)
def test_a_debenture_has_anbimas_figures(over, rate, discount, indexer):
    listed(over, rate)
    row = marked("Papel;Qtd;Liquidação|ABCD21;3;D+1")
    assert (row.pu, row.value, row.duration, row.indexer, row.rate) == (1200, 3600, 2, indexer, rate and float(rate))
    assert row.dv01 == near(1200 * (1 - ((1 + discount) / (1.0001 + discount)) ** 2))
    note = "its PU is ANBIMA's of 2026-10-30, with no interest to settlement"
    assert (row.rate_source, row.reason) == ("ANBIMA's PU and duration", note)


def test_a_debenture_says_what_it_does_not_use_or_know():
    listed("IPCA", "0.08")
    listed("IPCA", "0.09", THU, 1190)
    assert [row.reason for row in marks_of("Papel;Taxa|ABCD21;8%|ABCD21;7,9998%")] == [
        "",
        "warning: its own rate is not used: to price a debenture at one, give DEB_PU its schedule",
    ]
    book = [["bond", "quantity"], ["ABCD21", 3]]
    (row,), (warning,) = told(xp.carteira_resultado, THU, DAY, book)
    assert row[3:] == (3570, 3600, 30, 0, 0, 0, 30)
    assert warning.endswith(
        "row 2 (ABCD21): with no schedule its change in price is all under carry, and lacks any payment"
    )
    assert [each.dv01 > 0 for each in xp.carteira_risco(DAY, book, [503, 504, 505])] == [False, True, False]


@pytest.mark.parametrize(
    ("quantity", "pu", "amount", "value"),
    [
        (3, 7, 20, 20),
        (3, 1.114, None, 3.34),
        (-0.5, None, 20, -20),
        (-3, 7, None, -21),
        (0, None, None, 0),
        (0, None, 5, 5),
        (None, None, -5, -5),
    ],
)
def test_a_share_has_the_tables_value(quantity, pu, amount, value):
    (row,) = xp.carteira_marcacao(DAY, [["bond", "quantity", "pu", "amount"], ["PETR4", quantity, pu, amount]])
    assert (row.pu, row.value, row.dv01, row.duration) == (None, value, None, None)
    assert row.reason.split("; ")[-1] == "not modelled"


def test_a_share_needs_a_value_and_has_no_result():
    assert marked("Papel;Qtd|PETR4;1").reason == (
        "#VALUE! it is not modelled, so it needs a value of its own: add a column headed Financeiro"
    )
    book = [["bond", "quantity", "amount", "trade_date", "maturity"], ["PETR4", None, 50, DAY, THU]]
    assert told(xp.carteira_resultado, THU, DAY, book, False, "DIARIO")[0] == [
        ("PETR4", THU, None, 50, 50, 0, 0, 0, 0, 0)
    ]
