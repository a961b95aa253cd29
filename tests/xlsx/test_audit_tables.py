"""Coupon tables: how they are added up and proven, and each fault's figures."""

import pytest

from tests.support import oracle
from tests.support.audits import DAY, HOLIDAY, LIST, NTNB, NTNF, OPEN, PU, RATE, VNA, Audited, D, near, table, worth
from xlpricing.xlsx.audit.converting import fixes

DATES = oracle.coupon_dates(DAY, NTNF)
DAYS = [oracle.business_days(DAY, day) for day in DATES]
ROWS = range(11, 16)
COTACAO = oracle.price("NTN-B", DAY, NTNB, RATE, 100)
LTN = oracle.price("LTN", DAY, HOLIDAY, RATE)
NOT_BRAZILS = "nothing shows it to be Brazilian paper"
OVER_252 = "C13/(1+$H$2)^((DIAS_UTEIS($H$1,A13)/252))"
FACTORS = {f"E{row}": f"=1/(1+$H$2)^(B{row}/252)" for row in ROWS}
NO_DISCOUNTS = dict.fromkeys(f"D{row}" for row in ROWS)


def total(coupon, face=1000, days=DAYS, basis=252):
    return sum(worth(coupon, each, basis=basis) for each in days) + worth(face, days[-1], basis=basis)


def not_checked(reason, count=5, cell="D11"):
    return f"{count} discount(s) not checked, such as S!{cell}: {reason}"


def test_a_halved_coupon_in_each_row_and_in_the_total():
    result = Audited(table(coupon=50))
    message = "the coupon of an NTN-F is compounded: 4.880885% of the face, not 5.000000%"
    assert list(result.found) == ["H5", "C11", "C12", "C13", "C14", "C15"]
    assert result["C12"][2:8] == ("coupon", 50, 48.80885, near(worth(50 - 48.80885, DAYS[1])), "48.80885", message)
    assert result["C15"][3:7] == (1050, 1048.80885, near(worth(50 - 48.80885, DAYS[4])), "1048.80885")
    assert result["H5"][2:9] == (
        *("price", near(total(50)), PU, near(total(50) - PU)),
        *("", "the total has 5 wrong coupon(s)", True),
    )


@pytest.mark.parametrize(
    ("coupon", "wrong"), [(48.8088, 0), (48.808, 6), (48.81, 6), (48.9, 6), (48.92, 0), (50.09, 6), (50.11, 0)]
)
def test_how_near_a_coupon_must_be(coupon, wrong):
    assert len(Audited(table(coupon=coupon)).found) == wrong


@pytest.mark.parametrize(("coupon", "name", "is_proven"), [(48.8, "", True), (48.79, "", False), (50, "NTN-F", True)])
def test_on_calendar_days_only_the_exact_coupon_or_the_name_is_proof(coupon, name, is_proven):
    cells = table(coupon=coupon, days="=A{}-$H$1", value="=C{0}/(1+$H$2)^(B{0}/365)") | {"A1": name}
    result = Audited(cells)
    assert (result.rights.get("H5"), result.missed) == ((PU, []) if is_proven else (None, [not_checked(NOT_BRAZILS)]))


def test_a_coupon_that_is_a_formula_has_no_replacement_and_one_inside_a_discount_no_finding():
    assert Audited(table(coupon=50) | {"C12": "=1000*5%"})["C12"][4:7:2] == (48.80885, "")
    assert "C12" not in Audited(table(coupon=50) | {"D12": "=50/(1+$H$2)^(B12/252)"}).found


@pytest.mark.parametrize(("face", "scale"), [(100, 10), (250_000, 1 / 250)])
def test_money_is_for_one_bond_whatever_the_face(face, scale):
    result = Audited(table(coupon=face / 20, face=face))
    assert result["H5"][4:6] == (near(PU / scale), near(total(50) - PU))
    assert result["C11"][4:6] == (near(48.80885 / scale), near(worth(50 - 48.80885, DAYS[0])))


@pytest.mark.parametrize(("times", "less"), [(20, 0), (-20, 0), (1, 950), (20, 19_000)])
def test_money_is_for_one_bond_whatever_else_the_totals_cell_does(times, less):
    finding = Audited(table(coupon=50) | {"H5": f"=SUM(D11:D15)*{times}-{less}"})["H5"]
    assert finding[3:6] == (near(times * total(50) - less), near(times * PU - less), near(total(50) - PU))


B_DAYS = [oracle.business_days(DAY, day) for day in oracle.coupon_dates(DAY, NTNB)]


def test_a_cotacao_is_no_money_until_a_cell_turns_it_into_reais():
    readers = {"H3": VNA, "H6": "=H5*H3/100", "H7": "=H5/100", "H8": "=H5+1000", "H9": "=SQRT(H5)*99"}
    result = Audited(table(NTNB, 3, 100) | readers)
    found, right = total(3, 100, B_DAYS) * VNA / 100, COTACAO * VNA / 100
    assert sorted(result.found) == ["C11", "C12", "C13", "C14", "H5", "H6"]
    assert (result["H5"][4:6], result["C11"][4:6]) == ((COTACAO, None), (2.956301, None))
    message = "the total has 4 wrong coupon(s)"
    assert result["H6"][2:9] == ("price", near(found), near(right), near(found - right), "", message, True)


def test_an_ntnb_in_reais_is_money():
    inside = Audited(table(NTNB, 3, 100) | {"H3": VNA, "H5": "=SUM(D11:D14)*H3/100"})["H5"]
    assert inside.money == near((total(3, 100, B_DAYS) - COTACAO) * VNA / 100)
    right = oracle.price("NTN-B", DAY, NTNB, RATE, VNA)
    assert Audited(table(NTNB, VNA * 0.03, VNA))["H5"][4:6] == (right, near(total(VNA * 0.03, VNA, B_DAYS) - right))


def test_a_typed_count_that_is_off():
    result = Audited(table() | {"B13": 290})
    message, money = (
        "290 days, and from 2026-10-30 to 2028-01-01 there are 293 business days",
        near(worth(48.80885, 290) - worth(48.80885, 293)),
    )
    assert result["B13"][2:10] == ("business-days", 290, 293, money, "DIAS_UTEIS($H$1,$A$13)", message, True, False)
    assert result["D13"][2:8] == ("price", near(worth(48.80885, 290)), near(worth(48.80885, 293)), money, "", message)
    assert (result["H5"].message, result.checked) == ("the total has 1 wrong count(s) of days", (5, 5))


def test_a_count_typed_inside_its_discount_is_replaced_there():
    inside = {
        f"D{row}": f"=C{row}/(1+$H$2)^({days - 3 * (row == 13)}/252)" for row, days in zip(ROWS, DAYS, strict=True)
    }
    finding = Audited(table() | inside)["D13"]
    assert finding[4:7:2] == (near(worth(48.80885, 293)), "C13/(1+$H$2)^((DIAS_UTEIS($H$1,$A$13)/252))")


@pytest.mark.parametrize(
    ("days", "value", "basis", "replacement"),
    [
        ("=A{}-$H$1", "=C{0}/(1+$H$2)^(B{0}/365)", 365, OVER_252),
        ("=_xlfn.DAYS(A{},$H$1)", "=C{0}*(1+$H$2)^(-B{0}/365)", 365, "C13*(1+$H$2)^((-DIAS_UTEIS($H$1,A13)/252))"),
        ("=DAYS360($H$1,A{})", "=C{0}*(1+$H$2)^((-B{0})/360)", 360, "C13*(1+$H$2)^((-DIAS_UTEIS($H$1,A13)/252))"),
        ("=DIAS_UTEIS($H$1,A{})", "=C{0}*(1+$H$2)^-(B{0}/360)", 360, "C13*(1+$H$2)^-((DIAS_UTEIS($H$1,A13)/252))"),
        (f"=NETWORKDAYS($H$1,A{{}}-1,{LIST})", "=C{0}/(1+$H$2)^(B{0}/360)", 360, OVER_252),
        ("=(A{}-$H$1)/365", "=C{0}/(1+$H$2)^B{0}", 365, ""),
    ],
)
def test_a_discount_on_another_basis(days, value, basis, replacement):
    result = Audited(table(days=days, value=value) | {"A1": "NTN-F"})
    message = f"it divides its days by {basis}, and the market business days by 252"
    assert (result["D13"].right, result["D13"][6:8]) == (near(worth(48.80885, 293)), (replacement, message))
    assert result["H5"].message == "the total has 5 discount(s) not on business days over 252"


def test_a_wrong_count_under_a_bare_factor():
    result = Audited(table() | NO_DISCOUNTS | FACTORS | {"H5": "=SUMPRODUCT(E11:E15,C11:C15)", "B13": 290})
    assert result.rights == {"H5": PU, "B13": 293, "E13": near(worth(1, 293))}


def test_a_flow_that_was_already_paid():
    paid = {"A10": D(2026, 7, 1), "B10": -86, "C10": 48.80885, "D10": "=C10/(1+$H$2)^(B10/252)", "H5": "=SUM(D10:D15)"}
    result = Audited(table(coupon=50) | paid | {"C10": 50})
    assert (result["H5"].right, result["H5"].message) == (
        PU,
        "the total has 1 flow(s) that were already paid, 5 wrong coupon(s)",
    )
    guarded = Audited(table() | paid | {"D10": "=IF(B10<0,0,C10/(1+$H$2)^(B10/252))"})
    assert (guarded.found, guarded.checked, guarded.missed) == ({}, (6, 5), [])


def test_a_table_on_a_curve_is_put_right_at_its_own_rates():
    rates = {row: 0.12 + row / 1000 for row in ROWS}
    cells = table(coupon=50, value="=C{0}/(1+E{0})^(B{0}/252)") | {f"E{row}": rate for row, rate in rates.items()}
    result = Audited(cells)
    flows = zip([48.80885] * 4 + [1048.80885], DAYS, rates.values(), strict=True)
    assert (result["H5"].right, result.converted) == (near(sum(worth(*flow) for flow in flows)), {})


@pytest.mark.parametrize(("rate", "is_official"), [(1, True), (1.01, False), (-0.49, True), (-0.5, False)])
def test_a_rate_out_of_the_markets_range_gives_no_official_price(rate, is_official):
    result = Audited(table(coupon=50) | {"H2": rate})
    plain = sum(worth(48.80885 + 1000 * (days == DAYS[-1]), days, rate) for days in DAYS)
    assert result["H5"].right == near(oracle.price("NTN-F", DAY, NTNF, rate) if is_official else plain)


@pytest.mark.parametrize("rate", [-1, -1.5])
def test_a_rate_that_loses_all_is_not_judged(rate):
    cells = table(coupon=50) | {"H2": rate}
    assert Audited({at: (cell, 1) if str(cell)[0] == "=" else cell for at, cell in cells.items()}).found == {}


@pytest.mark.parametrize(
    ("more", "is_a_table"),
    [
        ({"H5": "=D11+D12+(D13+D14)+D15"}, True),
        ({"H5": "=SUM(D11:D12,D13:D15)"}, True),
        ({"H5": "=SUM(D9:D17)", "D9": "Valor", "D10": 0}, True),
        ({"H5": "=SUBTOTAL(9,D11:D13,D14:D15)"}, True),
        ({"H5": "=SUBTOTAL(109,D11:D15)"}, True),
        ({"H5": "=H4+D15", "H4": "=SUM(D11:D14)"}, True),
        ({"H5": "=SUMPRODUCT(D11:D15)"}, True),
        ({"H5": ("=SUMPRODUCT(ROUND(C11:C15/(1+H2)^(B11:B15/252),9))", total(50))} | NO_DISCOUNTS, True),
        ({"H5": "=SUMPRODUCT(C11:C15,E11:E15)"} | FACTORS | NO_DISCOUNTS, True),
        ({"H5": "=SUBTOTAL(1,D11:D15)"}, False),
        ({"H5": "=SUM(D10:D15)", "D10": 7}, False),
        ({"H5": "=SUM(D11:D15)+7"}, False),
        ({"H5": "=SUM(D11:D14)+C15/(1+H2)^(B15/252)"}, False),
        ({"H5": "=SUM(D11:D14)+C15/(1+H2)^(540/252)"}, False),
        ({"H5": "=SQRT(SUM(D11:D15))"}, False),
        ({"H5": "=SUMPRODUCT(C11:C15,D11:D15)"}, False),
        ({"H5": "=SUMPRODUCT(C11:C1011/(1+H2)^(B11:B1011/252))"}, False),
    ],
)
def test_what_adds_up_a_table(more, is_a_table):
    assert Audited(table(coupon=50) | more).rights.get("H5") == (PU if is_a_table else None)


def test_a_subtotal_is_no_price_of_its_own():
    result = Audited(table() | {"B12": 160, "H4": "=SUM(D11:D14)"})
    assert sorted(result.found) == ["B12", "D12", "H5"]


def test_a_table_across_the_sheet_in_one_formula_is_fixed_by_converting_it():
    cells = {"G1": "Data", "H1": DAY, "H2": RATE, "H5": "=SUMPRODUCT(A13:E13/(1+H2)^(A12:E12/252))"}
    for column, day, days in zip("ABCDE", DATES, DAYS, strict=True):
        cells |= {f"{column}11": day, f"{column}12": days, f"{column}13": 50 + 1000 * (day == NTNF)}
    result = Audited(cells | {"H6": "=SUMPRODUCT(A12:E12,A13:E13,1/(1+H2)^(A12:E12/252))/H5"})
    assert [change.replacement for change in fixes(result.result)] == [
        *["48.80885"] * 4,
        "1048.80885",
        "NTNF_PU($H$1,$E$11,H2)",
    ]


def test_a_book_of_ltns_is_judged_row_by_row():
    cells = table(coupon=1000, face=0, dates=[OPEN, HOLIDAY, NTNF]) | {"B12": 290}
    assert Audited(cells).rights == {"B12": 293, "D12": LTN}


@pytest.mark.parametrize(
    ("cells", "right"),
    [
        (table() | {"A1": "NTN-F", "C13": 0}, PU),
        (table(NTNB, 2.956301, 100) | {"A1": "NTN-B", "C12": 5}, COTACAO),
        (table() | {"A1": "NTN-F", "D11": "=C11/(1+1%)^(B11/252)", "D12": "=C12/(1+1%)^(B12/252)"}, PU),
        (table() | {"A1": "NTN-B", "C13": 0}, None),
        (table() | {"A1": "NTN-F", "C13": -1}, None),
        (table(coupon=40) | {"A1": "NTN-F"}, None),
        (table() | {"A1": "NTN-F", "D11": "=C11/(1+13.751%)^(B11/252)"}, None),
        (table(NTNB, 2.956301, 100, value="=C{0}/(1+E{0})^(B{0}/252)") | {"A1": "NTN-B", "E11": 0.1, "E12": 0.1}, None),
    ],
)
def test_a_slip_is_doubted_only_where_most_rows_are_the_named_bonds(cells, right):
    result = Audited(cells)
    assert result.rights == ({"H5": right} if right else {})
    if right:
        message = f"its flows are nearly those of an {cells['A1']}: look for a row that is missing or wrong"
        assert result["H5"][6:9] == ("", message, False)


@pytest.mark.parametrize(
    ("labels", "is_the_bond"),
    [
        *(({"A1": word}, False) for word in ("CDB", "CRI", "LCA", "Letra Financeira", "Duplicatas", "Mútuo", "US$")),
        ({"A1": "Letra Financeira do Tesouro"}, True),
        ({"A1": "Debêntures", "A3": "NTN-F"}, True),
        ({"A1": "NTN-F", "A3": "Debêntures"}, False),
        ({"A1": "NTN-F", "A7": "Debêntures"}, True),
        ({"A5": "Prefixado com Juros", "A3": "Debêntures"}, True),
        ({"A3": "Debênture ou NTN-F"}, False),
        ({"A1": "Debênture", "A3": "Spread sobre a NTN-F"}, False),
        ({"A1": "Debênture " + "x" * 189}, False),
        ({"A1": "Debênture " + "x" * 190}, True),
    ],
)
def test_the_nearest_heading_above_a_total_says_which_paper_it_is(labels, is_the_bond):
    assert Audited(table(coupon=50) | labels).rights.get("H5") == (PU if is_the_bond else None)


@pytest.mark.parametrize(
    "cells",
    [
        table(coupon=50, dates=[DATES[0], *DATES[2:]]),
        table(coupon=50) | {"C13": 51},
        table(coupon=50) | {"C15": 50},
        table(D(2029, 4, 1), 50),
        table(D(2028, 11, 15), 3, 100),
        table(NTNB, 5, 100),
        table(NTNB, 30),
    ],
)
def test_flows_that_are_not_quite_a_bonds_are_no_proof(cells):
    result = Audited(cells | {"A1": "CDI"})
    assert (result.found, result.converted, len(result.result.coverage.days_only)) == ({}, {}, result.checked[0])


@pytest.mark.parametrize(
    ("bond", "cells", "vna"),
    [
        ("NTN-F", table(D(2028, 7, 1), 50), None),
        ("NTN-F", table(D(2027, 1, 1), 50), None),
        ("NTN-B", table(D(2029, 5, 15), 3, 100), 100),
        ("NTN-B", table(D(2027, 5, 15), 3, 100), 100),
        ("NTN-B", table(NTNB, 30) | {"A1": "Tesouro IPCA+"}, 1000),
    ],
)
def test_each_maturity_of_a_coupon_bond(bond, cells, vna):
    last = max(row for row in range(11, 20) if f"A{row}" in cells)
    rights = Audited(cells).rights
    assert rights["H5" if last > 11 else "D11"] == oracle.price(bond, DAY, cells[f"A{last}"], RATE, vna)


def test_a_lone_last_flow_with_a_halved_coupon():
    right = oracle.price("NTN-F", DAY, DATES[0], RATE)
    cells = table(DATES[0], 50, days=f"=NETWORKDAYS($H$1,A{{}}-1,{LIST})") | {"H5": None}
    assert Audited(cells).rights == {"C11": 1048.80885, "D11": right}


def test_a_principal_on_its_own_row_is_no_coupon():
    principal = {"C15": 50, "A16": NTNF, "B16": DAYS[-1], "C16": 1000, "D16": "=C16/(1+$H$2)^(B16/252)"}
    rights = Audited(table(coupon=50) | principal | {"H5": "=SUM(D11:D16)"}).rights
    assert rights == {"H5": PU} | {f"C{row}": 48.80885 for row in ROWS}


def test_coupons_summed_apart_from_their_principal_are_dated_together():
    cells = table(coupon=50, face=0) | {"G1": None, "A1": "CDI", "B12": 160}
    assert Audited(cells)["H5"][4:9] == (
        *(near(total(50, 0)), near(worth(50, 160) - worth(50, DAYS[1]))),
        *("", "the total has 1 wrong count(s) of days", False),
    )


def test_a_coupon_due_on_the_valuation_date_is_already_paid():
    day, dates = DATES[1], DATES[1:]
    typed = {f"B{row}": oracle.business_days(day, each) for row, each in enumerate(dates, 11)}
    finding = Audited(table(dates=dates) | typed | {"H1": day})["H5"]
    assert finding[4:8:3] == (oracle.price("NTN-F", day, NTNF, RATE), "the total has 1 flow(s) that were already paid")


def test_an_ntnbs_last_flow_alone_with_a_halved_coupon():
    day, due = D(2027, 3, 1), D(2027, 5, 15)
    cells = table(coupon=3, face=100, dates=[due], days=f"=NETWORKDAYS($H$1,A{{}}-1,{LIST})") | {"H1": day, "H5": None}
    assert Audited(cells).rights == {"C11": 102.956301, "D11": oracle.price("NTN-B", day, due, RATE, 100)}


@pytest.mark.parametrize(("paid_on", "is_the_bond"), [(17, True), (18, False)])
def test_a_flow_may_be_dated_on_the_business_day_after_the_15th(paid_on, is_the_bond):
    cells = table(coupon=3, face=100, dates=[D(2026, 11, 16), D(2027, 5, paid_on)])
    assert ("H5" in Audited(cells).found) == is_the_bond


@pytest.mark.parametrize(("maturity", "is_doubted"), [(DATES[1], False), (DATES[2], True)])
def test_a_slip_needs_three_flows_to_show(maturity, is_doubted):
    cells = table(maturity) | {"A1": "NTN-F", "C13" if is_doubted else "C12": 1148.80885}
    assert ("H5" in Audited(cells).found) == is_doubted


def test_a_date_typed_among_the_days_is_a_wrong_count():
    found = Audited(table(days="=DIAS_UTEIS($H$1,A{})") | {"E1": "NTN-F", "B15": 20290101})
    assert found["B15"].right == oracle.business_days(DAY, NTNF)
