"""IRR, XIRR, YIELD and PRICE on a bond: the right figure, the money, and the formula that gives it."""

import pytest

from tests.support import oracle
from tests.support.audits import DAY, HOLIDAY, NTNB, NTNF, PU, RATE, Audited, D, near, rate_of

BY_IRR = "IRR takes the flows as evenly spaced, and the market discounts them by business days"
BY_XIRR = "XIRR counts calendar days over 365, and the market business days over 252"
BY_YIELD = "YIELD compounds half-yearly from a clean price, and the market yearly, by business days, from the PU"
BY_PRICE = "PRICE gives a clean price compounded half-yearly, and the market a PU by business days"
DATES = oracle.coupon_dates(DAY, NTNF)
AMOUNTS = [48.80885] * 4 + [1048.80885]
FLOWS = [(amount, oracle.business_days(DAY, day) / 252) for amount, day in zip(AMOUNTS, DATES, strict=True)]
EXACT, HALF_YEARLY = rate_of(PU, FLOWS), rate_of(PU, list(zip(AMOUNTS, range(1, 6), strict=True)))
CALENDAR = rate_of(PU, [(amount, (day - DAY).days / 365) for amount, day in zip(AMOUNTS, DATES, strict=True)])
TIR = "FLUXO_TIR(B2:B7,A2:A7)"
OWN = "NTNF_TIR($A$2,$A$7,ABS($B$2))"
COTACAO = oracle.price("NTN-B", DAY, NTNB, RATE, 100)


def flows(formula, price=PU, amounts=AMOUNTS, dates=DATES, beside="A", **more):
    cells = {"E1": f"={formula}"}
    for row, (day, amount) in enumerate(zip([DAY, *dates], [-price, *amounts], strict=True), 2):
        cells |= {f"{beside}{row}": day, f"B{row}": amount}
    return cells | more


def about(value):
    return pytest.approx(value, rel=1e-6, abs=1e-8)


def above_the_price(rate):
    return pytest.approx(sum(amount / (1 + rate) ** years for amount, years in FLOWS) - PU, abs=1e-3)


@pytest.mark.parametrize(
    ("formula", "right", "annual", "replacement"),
    [
        ("XIRR(B2:B7,A2:A7)", EXACT, CALENDAR, TIR),
        ("100*XIRR(B2:B7,A2:A7)", 100 * EXACT, CALENDAR, f"100*{TIR}"),
        ("XIRR(B2:B7,A2:A7)-10%", EXACT - 0.1, CALENDAR, f"{TIR}-10%"),
        ("(1+IRR(B2:B7))^2-1", EXACT, (1 + HALF_YEARLY) ** 2 - 1, TIR),
        ("((IRR(B2:B7)+1)^2-1)*100", 100 * EXACT, (1 + HALF_YEARLY) ** 2 - 1, f"({TIR})*100"),
        ("POWER(1+IRR(B2:B7),2)-1", EXACT, (1 + HALF_YEARLY) ** 2 - 1, TIR),
        ("IRR(B2:B7)", (1 + EXACT) ** 0.5 - 1, (1 + HALF_YEARLY) ** 2 - 1, f"((1+{TIR})^(1/2)-1)"),
        ("2*irr(B2:B7)", 2 * (1 + EXACT) ** 0.5 - 2, (1 + HALF_YEARLY) ** 2 - 1, f"2*((1+{TIR})^(1/2)-1)"),
    ],
)
def test_a_rate_from_a_bonds_flows(formula, right, annual, replacement):
    result = Audited(flows(formula))
    message = BY_XIRR if "XIRR" in formula else BY_IRR
    assert result["E1"][4:10] == (about(right), above_the_price(annual), replacement, message, True, False)
    assert (result["E1"].kind, result.converted) == ("irr", {"E1": replacement.replace(TIR, OWN)})


def test_a_sale_has_the_same_rate_and_money_as_a_purchase():
    finding = Audited(flows("XIRR(B2:B7,A2:A7)", -PU, [-amount for amount in AMOUNTS]))["E1"]
    assert finding[4:6] == (about(EXACT), above_the_price(CALENDAR))


@pytest.mark.parametrize(("scale", "off", "is_wrong"), [(1, 4e-7, 0), (1, -6e-7, 1), (100, 4e-7, 0), (100, 6e-7, 1)])
def test_half_of_the_fourth_decimal_in_percent_is_close_enough(scale, off, is_wrong):
    for formula, rate in (("XIRR(B2:B7,A2:A7)", EXACT), ("YIELD(A2,A7,10%,-B2/10,100,2)", RATE)):
        cells = flows("", A1="NTN-F", E1=(f"={scale}*{formula}", scale * (rate + off)))
        assert len(Audited(cells).found) == is_wrong


def test_an_irr_is_reported_where_it_is_made_annual():
    result = Audited(flows("IRR(B2:B7)", F1="=(1+E1)^2-1", F2="=(1+E2)^2-1", E2=0.1, G1="=E1*2"))
    assert (result.rights, result["F1"].replacement) == ({"F1": about(EXACT)}, TIR)


def test_flows_on_another_sheet_or_across_one():
    away = Audited({"A1": "=(1+IRR(P!B2:B7))^2-1"}, P=flows("1"))
    assert (away["A1"].replacement, away["A1"].converted) == (
        "FLUXO_TIR('P'!B2:B7,'P'!A2:A7)",
        "NTNF_TIR('P'!$A$2,'P'!$A$7,ABS('P'!$B$2))",
    )
    across = {f"{'_ABCDEFG'[int(at[1])]}{'_AB'.index(at[0])}": cell for at, cell in flows("").items() if at != "E1"}
    assert Audited(across | {"A5": "=(1+IRR(B2:G2))^2-1"})["A5"].replacement == "FLUXO_TIR(B2:G2,B1:G1)"


@pytest.mark.parametrize(("column", "is_found"), [("C", True), ("J", True), ("K", False)])
def test_an_irrs_dates_are_at_most_eight_columns_away(column, is_found):
    finding = Audited(flows("(1+IRR(B2:B7))^2-1", beside=column)).found.get("E1")
    assert (finding and finding.replacement) == (f"FLUXO_TIR(B2:B7,{column}2:{column}7)" if is_found else None)


@pytest.mark.parametrize(
    ("cells", "converted"),
    [
        (flows("XIRR(B2:B7,A2:A7)", PU / 10, [a / 10 for a in AMOUNTS]), "NTNF_TIR($A$2,$A$7,ABS($B$2)*10)"),
        (flows("XIRR(B2:B7,A2:A7)", PU / 1000, [a / 1000 for a in AMOUNTS]), "NTNF_TIR($A$2,$A$7,ABS($B$2)*1000)"),
        (flows("XIRR(B2:B7,A2:A7)", PU * 3, [a * 3 for a in AMOUNTS]), TIR),
        (flows("XIRR(B2:B7,A2:A7)", A7=D(2029, 1, 2)), "NTNF_TIR($A$2,DATE(YEAR($A$7),MONTH($A$7),1),ABS($B$2))"),
        (
            flows("XIRR(B2:B6,A2:A6)", COTACAO, [2.956301] * 3 + [102.956301], oracle.coupon_dates(DAY, NTNB)),
            "NTNB_TIR($A$2,$A$6,ABS($B$2),100)",
        ),
    ],
)
def test_a_converted_rate_reads_the_price_in_the_bonds_own_unit(cells, converted):
    assert Audited(cells).converted == {"E1": converted}


@pytest.mark.parametrize(("formula", "is_advice"), [("IRR(B2:B3)", True), ("(1+IRR(B2:B3))^(365/428)-1", False)])
def test_an_ltns_bare_irr_may_be_meant_for_its_whole_term(formula, is_advice):
    result = Audited(flows(formula, 860, [1000], [HOLIDAY], A1="LTN"))
    assert (result["E1"].right, result["E1"].is_advice) == (about((1000 / 860) ** (252 / 293) - 1), is_advice)
    assert result.converted == ({} if is_advice else {"E1": "LTN_TIR($A$2,$A$3,ABS($B$2))"})


@pytest.mark.parametrize(
    ("dates", "periods"), [([D(2027, 1, 15), D(2027, 4, 15)], 4), ([D(2027, 7, 1), D(2028, 7, 1)], 1)]
)
def test_other_brazilian_paper_is_unsure_at_its_own_period(dates, periods):
    finding = Audited(flows("IRR(B2:B4)", 990, [30, 1030], dates, A1="Debênture"))["E1"]
    rate = rate_of(990, [(a, oracle.business_days(DAY, day) / 252) for a, day in zip([30, 1030], dates, strict=True)])
    assert (finding.right, finding.is_sure) == (about((1 + rate) ** (1 / periods) - 1), False)


@pytest.mark.parametrize(
    "cells",
    [
        flows("IRR(B2:B7)", B4=40),
        flows("IRR(B2:B7)", B4=40, A1="Debênture em USD"),
        flows("IRR(B2:B7)", B4=-40, A1="NTN-F"),
        flows("IRR(B2:B7)", B7=48.80885, A1="NTN-F"),
        flows("IRR(B2:B7)", A3=D(2027, 1, 12), A1="NTN-F"),
        flows("IRR(B2:B7)", A7=D(2030, 1, 1), A1="NTN-F"),
        flows("IRR(B2:B7)", A3=DAY, A1="NTN-F"),
        flows("IRR(B2:B7)", B2=0, A1="NTN-F"),
        flows("IRR(B2:B2)", A1="NTN-F"),
        flows("XIRR(B2:B7,A2:A6)"),
        flows("IRR(B2:B7)-XIRR(B2:B7,A2:A7)"),
        flows("IRR(B2:B7)^2"),
        flows("(1+IRR(B2:B7))^2-2"),
        flows("(1-IRR(B2:B7))^2-1"),
    ],
)
def test_a_rate_that_is_not_judged(cells):
    assert Audited(cells | {"E1": (cells["E1"], 0.3)}).found == {}


def terms(formula, saved, name="NTN-F", maturity=NTNF, **more):
    return {"A1": DAY, "B1": maturity, "C1": PU / 10, "D1": name, "E1": (f"={formula}", saved), "F1": RATE} | more


@pytest.mark.parametrize(
    ("formula", "scale", "replacement"),
    [
        ("YIELD(A1,B1,10%,C1,100,2)", 1, "NTNF_TIR(A1,B1,(C1)*10)"),
        ("100*YIELD(A1,B1,10%,C1*10,1000,2)", 100, "100*NTNF_TIR(A1,B1,C1*10)"),
        ("(1+YIELD(A1,B1,10%,C1,100,2)/2)^2-1", 1, "NTNF_TIR(A1,B1,(C1)*10)"),
    ],
)
def test_yield(formula, scale, replacement):
    result = Audited(terms(formula, 0.12 * scale))
    money = about(oracle.price("NTN-F", DAY, NTNF, 0.12) - PU)
    assert result["E1"][2:9] == ("irr", 0.12 * scale, about(RATE * scale), money, replacement, BY_YIELD, True)
    assert result.converted == {"E1": replacement}


@pytest.mark.parametrize(
    "formula", ["XIRR(B2:B7,A2:A7)-20%", "YIELD(A2,A7,10%,-B2/10,100,2)-20%", "PRICE(A2,A7,10%,13.75%,100,2)-200"]
)
def test_a_figure_that_should_be_held_at_zero_has_no_money(formula):
    assert Audited(flows("", A1="NTN-F", E1=(f"=MAX(0,{formula})", 0.01)))["E1"][3:6] == (0.01, 0, None)


def test_a_spread_over_yield_keeps_its_other_term():
    finding = Audited(terms("YIELD(A1,B1,10%,C1,100,2)-1%", 0.11))["E1"]
    assert finding[4:7:2] == (about(RATE - 0.01), "NTNF_TIR(A1,B1,(C1)*10)-1%")
    assert finding.money == about(oracle.price("NTN-F", DAY, NTNF, 0.12) - PU)


def test_the_yield_of_an_ntnb_or_one_out_of_range_is_no_money():
    finding = Audited(terms("YIELD(A1,B1,6%,C1,100,2)", 0.12, "NTN-B", NTNB, C1=COTACAO))["E1"]
    assert finding[4:7] == (pytest.approx(RATE, abs=1e-6), None, "NTNB_TIR(A1,B1,C1,100)")
    assert [Audited(terms("YIELD(A1,B1,10%,C1,100,2)", rate))["E1"].money for rate in (1.1, -1)] == [None, None]


LTN = oracle.price("LTN", DAY, HOLIDAY, RATE)


@pytest.mark.parametrize(
    ("cells", "right", "money", "replacement"),
    [
        (terms("PRICE(A1,B1,10%,F1,100,2)", 93), PU / 10, 930 - PU, "(NTNF_PU(A1,B1,F1)/10)"),
        (terms("10*PRICE(A1,B1,10%,F1,100,2)", 930), PU, 930 - PU, "10*(NTNF_PU(A1,B1,F1)/10)"),
        (terms("50*PRICE(A1,B1,10%,F1,100,2)", 4650), 5 * PU, 930 - PU, "50*(NTNF_PU(A1,B1,F1)/10)"),
        (terms("PRICE(A1,B1,9.76%,F1,1000,2)", 930, ""), PU, 930 - PU, "NTNF_PU(A1,B1,F1)"),
        (terms("PRICE(A1,B1,0,F1,100,2)", 85, "LTN", HOLIDAY), LTN / 10, 850 - LTN, "(LTN_PU(A1,B1,F1)/10)"),
        (terms("PRICE(A1,B1,6%,F1,100,2)", 85, "NTN-B", NTNB), COTACAO, None, "NTNB_COTACAO(A1,B1,F1)"),
        (terms("PRICE(A1,B1,5.9126%,F1,100,2)", 85, "", NTNB), COTACAO, None, "NTNB_COTACAO(A1,B1,F1)"),
    ],
)
def test_price(cells, right, money, replacement):
    expected = ("price", cells["E1"][1], near(right), money and near(money), replacement, BY_PRICE, True)
    assert Audited(cells)["E1"][2:9] == expected


@pytest.mark.parametrize(
    "cells", [terms("PRICE(A1,B1,10%,F1,100,2)+2", 95), terms("YIELD(A1,B1,10%,G1,100,2)", 0.12, G1=("=C1-2", 95))]
)
def test_a_price_with_something_added_may_be_a_clean_one(cells):
    assert Audited(cells)["E1"].is_sure is False


@pytest.mark.parametrize(
    "cells",
    [
        terms("PRICE(A1,B1,10%,F1,100,2)", PU / 10),
        terms("PRICE(A1,B1,9%,F1,100,2)", 93),
        terms("PRICE(A1,B1,10%,F1,100,2)", 93, "NTN-B"),
        terms("PRICE(A1,B1,9.76%,F1,100,2)", 93, "Global"),
        terms("PRICE(A1,B1,0,F1,100,2)", 93, ""),
        terms("PRICE(A1,B1,10%,F1,100,2)", 93, maturity=D(2029, 2, 1)),
        terms("PRICE(A1,B1,10%,F1,0,2)", 93),
        terms("PRICE(A1,B1,10%,-1,100,2)", 93),
        terms("PRICE(A1,B1,10%,F1,100,2)", 93, G1=("=E1+COUPDAYBS(A1,B1,2)/36", 96)),
        terms("YIELD(A1,B1,10%,0,100,2)", 0.12),
        terms("YIELD(A1,B1,10%,G1,100,2)", 0.12, G1=("=C1-ACCRINT(A1,B1,A1,10%,100,2)", 95)),
    ],
)
def test_a_price_or_a_yield_that_is_not_judged(cells):
    assert Audited(cells).found == {}


@pytest.mark.parametrize(("start", "is_dated"), [(D(2026, 5, 28), True), (D(2026, 5, 27), False)])
def test_an_irrs_dates_are_less_than_400_days_apart(start, is_dated):
    cells = flows("IRR(B2:B4)", 990, [100, 1100], [D(2027, 7, 1), D(2028, 7, 1)], A1="CDB", A2=start)
    assert bool(Audited(cells).found) == is_dated


@pytest.mark.parametrize("formula", ["MAX({},0.13)", "MIN({},0.14)"])
def test_a_cap_or_a_floor_that_does_not_bind_leaves_the_money_as_it_is(formula):
    assert Audited(flows(formula.format("XIRR(B2:B7,A2:A7)")))["E1"].money == above_the_price(CALENDAR)


@pytest.mark.parametrize(("formula", "right"), [("MIN({},100)", PU), ("ROUND({},0)", 970), ("INT({})", 960)])
def test_a_prices_money_is_ten_times_its_cells_difference(formula, right):
    assert Audited(terms(formula.format("PRICE(A1,B1,10%,F1,100,2)"), 93))["E1"].money == about(930 - right)
