"""Lone discounts in each of their forms, and the arithmetic that inherits a wrong count."""

import math

import pytest

from tests.support import oracle
from tests.support.audits import DAY, HOLIDAY, LIST, LONG_COUNT, OPEN, RATE, RIGHT_COUNT, Audited, D, near, worth
from xlpricing.xlsx.audit.converting import fixes

LTN = oracle.price("LTN", DAY, OPEN, RATE)
FUTURE = round(worth(100_000, 102), 2)
OVER = "it discounts over 103 business days, from S!C1, instead of 102"
OWN = "103 business days instead of 102: it counts the end date, 2027-04-01, too"
INHERITS = "it inherits a wrong count of business days"
NOTE = "note: it only lacks the official rounding of the last decimal"


def sheet(formula, count=LONG_COUNT, **more):
    return {"A1": DAY, "B1": OPEN, "C1": f"={count}", "D1": f"={formula}", "E1": RATE} | more


@pytest.mark.parametrize(
    ("formula", "more"),
    [
        ("500/(1+E1)^(C1/252)", {}),
        ("+500/((E1+1)^((C1)/252))", {}),
        ("500/POWER(1+E1,C1/252)", {}),
        ("500*(1+E1)^(-C1/252)", {}),
        ("500*(1+E1)^-(C1/252)", {}),
        ("(1+E1)^(-C1/252)*500", {}),
        ("500*(1/(1+E1)^(C1/252))", {}),
        ("500/(1+0.1+0.0375)^(C1/252)", {}),
        ("500/(1+0.15-0.0125)^(C1/252)", {}),
        ("500/(1+E1)^(C1/F1)", {"F1": 252}),
        ("500/(1+E1)^F1", {"F1": "=TRUNC(C1/252,14)"}),
        ("500/F1^(C1/252)", {"F1": "=1+E1"}),
        ("500/F1", {"F1": "=(1+E1)^(C1/252)"}),
        ("F1*500", {"F1": "=1/(1+E1)^(C1/252)"}),
        ("500/(1+E1)^(F1/252)", {"F1": "=C1"}),
        ('IFERROR(IF(B1="",,500/(1+E1)^(C1/252)),0)', {}),
    ],
)
def test_each_form_of_a_discount_is_read(formula, more):
    result = Audited(sheet(formula, **more))
    found, right = worth(500, 103), worth(500, 102)
    assert result["D1"][2:9] == ("price", near(found), near(right), near(found - right), "", OVER, True)
    assert result["C1"].money == near(found - right)


@pytest.mark.parametrize(
    ("formula", "checked"),
    [
        ("-PV(E1,C1/252,0,500)", 1),
        ("PV(E1,C1/252,,-500)", 1),
        ("PV(E1,C1/252,0,500)", 0),
        ("-PV(E1,C1/252,0,-500)", 0),
        ("-PV(E1,C1/252,5,500)", 0),
        ("-PV(E1,C1/252,0,500,1)", 0),
        ("500*(1+E1)^(C1/252)", 0),
        ("500/(1+E1)^(-C1/252)", 0),
        ("500/(1-E1)^(C1/252)", 0),
        ("500/(2+E1)^(C1/252)", 0),
        ("500/(1*E1)^(C1/252)", 0),
        ("2*(500/(1+E1)^(C1/252))", 0),
    ],
)
def test_what_is_a_discount_and_what_is_not(formula, checked):
    result = Audited(sheet(formula, RIGHT_COUNT, F1="LTN"))
    unread = (
        "1 discount(s) not checked, such as S!D1: the audit judges the count of days that it reads, and not its form"
    )
    days_only = "1 of those discounts only for their days, such as S!D1: they are no proven bond's"
    assert (result.found, result.checked, result.missed) == ({}, (checked, 1), [days_only if checked else unread])


@pytest.mark.parametrize("formula", ["-PV(E1,C1/252,0,1000)", "PV(E1,C1/252,,-1000)"])
def test_an_ltn_priced_with_pv(formula):
    assert Audited(sheet(formula, F1="LTN"))["D1"][4:7] == (LTN, near(worth(1000, 103) - LTN), "LTN_PU(A1,B1,E1)")


@pytest.mark.parametrize(
    ("formula", "is_named"),
    [
        ("EXP(-E1*90/365)", True),
        ("500/(1+E1*90/360)", True),
        ("power(1.1,90/252)", True),
        ("npv(E1,1,2)", True),
        ("XNPV(E1,F1:F2,A1:A2)", True),
        ("1.1^(90/2520)", False),
        ("500*90/360", False),
    ],
)
def test_a_form_that_is_not_read_is_named(formula, is_named):
    unread = "1 discount(s) not checked, such as S!D1: it discounts or compounds in a form that the audit does not read"
    assert Audited(sheet(formula, "5")).missed == [unread] * is_named


@pytest.mark.parametrize(
    ("formula", "kind", "right", "message"),
    [
        ("1/(1+E1)^(C1/252)", "rate", worth(1, 102), INHERITS),
        ("-1/(1+E1)^(C1/252)", "price", -worth(1, 102), OVER),
        ("(1000/950)^(252/C1)-1", "rate", (1000 / 950) ** (252 / 102) - 1, INHERITS),
        ("4.7*(1+E1)^(C1/252)", "rate", 4.7 / worth(1, 102), INHERITS),
        (f"(1+E1)^({LONG_COUNT}/252)", "rate", 1 / worth(1, 102), OWN),
    ],
)
def test_a_factor_or_a_rate_is_no_money(formula, kind, right, message):
    finding = Audited(sheet(formula))["D1"]
    assert (finding.kind, finding.right, finding.money, finding.message) == (kind, near(right), None, message)


@pytest.mark.parametrize("amount", [4.8, -4.8])
def test_a_compounded_figure_above_five_is_money(amount):
    found, right = (amount / worth(1, days) for days in (103, 102))
    finding = Audited(sheet(f"{amount}*(1+E1)^(C1/252)"))["D1"]
    assert finding[2:6] == ("price", near(found), near(right), near(found - right))


def test_a_count_inside_a_discount_is_one_finding_and_is_replaced_in_place():
    result = Audited(sheet(f"500/(1+E1)^({LONG_COUNT}/252)", "5"))
    assert result.rights == {"D1": near(worth(500, 102))}
    assert result["D1"][6:8] == ("500/(1+E1)^(DIAS_UTEIS(A1,B1)/252)", OWN)


def test_a_counts_money_is_that_of_all_its_discounts_and_the_worst_comes_first():
    result = Audited(sheet("500/(1+E1)^(C1/252)", F1="=700/(1+E1)^(C1/252)", G1="=1.1^(C1/252)"))
    assert list(result.found) == ["C1", "F1", "D1", "G1"]
    assert result["C1"].money == near(worth(1200, 103) - worth(1200, 102))


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("ABS(-3)", 3),
        ("INT(-2.5)", -3),
        ("MAX(2,F1,3)", 7),
        ("MAX(9,F1)", 9),
        ("MIN(2,F1)", 2),
        ("POWER(2,3)", 8),
        ("250%", 2.5),
        ("(F1-2)/4", 1.25),
        ('"2,5"', 2.5),
        ('VALUE("3")', 3),
        ("ROUND(2.345,2)", 2.35),
        ("ROUND(25,-1)", 30),
        ("TRUNC(2.99)", 2),
        ("ROUNDDOWN(2.99,1)", 2.9),
        ("SUM(F1:F4,2*3)", 18),
        ("(DATE(2026,11,5)-A1)", 6),
        ("(DATE(2026,14,1)-A1)", 94),
        ('(DATEVALUE("05/11/2026")-A1)', 6),
        ("(EDATE(A1,2)-A1)", 61),
        ("_xlfn.DAYS(B1+0.9,A1+0.1)", 153),
        ("DAYS360(A1,B1)", 151),
        ("DAYS360(A1+1,B1)", 151),
        ("DAYS360(A1,B1-1)", 150),
        ("DAYS360(A1-1,B1-1)", 152),
        ("DAYS360(DATE(2027,2,28),B1)", 31),
        ("DAYS360(DATE(2027,2,28),DATE(2028,2,29))", 359),
        ("DAYS360(A1,DATE(2027,2,28))", 118),
        ("DIAS_UTEIS(A1,B1)", 102),
        ("DIAS_UTEIS(A1,B1,DATE(2023,6,1))", 103),
        (f"(WORKDAY(A1,1,{LIST})-A1)", 4),
        ("(WORKDAY(A1+1,1)-A1)", 3),
        ("(WORKDAY(A1+1,-2)-A1)", -1),
        ("(WORKDAY(A1+1,0)-A1)", 1),
        ("NETWORKDAYS(B1,A1)", -110),
        ("NETWORKDAYS(A1,A1)", 1),
    ],
)
@pytest.mark.parametrize("date_1904", [False, True])
def test_the_audits_own_arithmetic_is_excels(term, value, date_1904):
    cells = sheet(f"{term}*1.1^(C1/252)", F1=7, F2="text", F3=5)
    saved = {"C1": (cells["C1"], 103), "D1": (cells["D1"], value * 1.1 ** (103 / 252))}
    assert Audited(cells | saved, date_1904=date_1904)["D1"].right == near(value * 1.1 ** (102 / 252))


@pytest.mark.parametrize(
    "term",
    [
        "SQRT(4)",
        "(1=1)",
        "TRUE",
        "MAX(F1:F2)",
        "IF(F1>1,F1,F2)",
        "0",
        "(1&2)",
        "SUM(F1,)",
        "WORKDAY(A1,30001)",
    ],
)
def test_what_the_audit_cannot_work_out_or_does_not_move_is_not_reported(term):
    assert Audited(sheet(f"{term}*1.1^(C1/252)", F1=7, F2=1)).rights == {"C1": 102}


def test_a_saved_value_that_its_formula_does_not_give_is_not_judged():
    assert Audited(sheet("", C1=(f"={LONG_COUNT}", 103), D1=("=1.1^(C1/252)", 1.04))).rights == {"C1": 102}


def test_a_wrong_count_is_followed_through_a_sum():
    result = Audited(sheet("500/(1+E1)^(C1/252)", D2=100, F1="=SUM(D1:D2)^2", G1="=E1^2", H1="=D1*2"))
    assert result.rights == {"C1": 102, "D1": near(worth(500, 102)), "F1": near((worth(500, 102) + 100) ** 2)}


def test_what_follows_from_an_unsure_count_is_unsure():
    more = {"C2": "=NETWORKDAYS(A1,B1)", "D2": "=1.2^(C2/252)", "F1": "=D1^2", "G1": "=(D1*D2)^2", "H1": "CDI"}
    result = Audited(sheet("1.1^(C1/252)", **more))
    assert [each.is_sure for each in result.found.values()] == [True] * 3 + [False] * 3
    assert {cell for cell, each in result.found.items() if each.is_sure} == {"C1", "D1", "F1"}


@pytest.mark.parametrize(
    ("formula", "right", "replacement"),
    [
        ("1000/(1+E1)^(C1/252)", LTN, "LTN_PU(A1,B1,E1)"),
        ("TRUNC(1000/(1+E1)^(C1/252),6)", LTN, "LTN_PU(A1,B1,E1)"),
        ('IF(B1="","",ROUND(1000/(1+E1)^(C1/252),6))', LTN, 'IF(B1="","",LTN_PU(A1,B1,E1))'),
        ("1000/(1+100*E1/100)^(C1/252)", LTN, "LTN_PU(A1,B1,100*E1/100)"),
        ("100000/(1+E1)^(C1/252)", FUTURE, "DIFUT_PU(A1,B1,E1)"),
        ("ROUND(100000/(1+E1)^(C1/252),2)", FUTURE, "DIFUT_PU(A1,B1,E1)"),
        ("1000/(1+1)^(C1/252)", oracle.price("LTN", DAY, OPEN, 1), "LTN_PU(A1,B1,1)"),
        ("1000/(1+1.01)^(C1/252)", near(worth(1000, 102, 1.01)), ""),
        ("ROUND(1000/(1+E1)^(C1/252),2)", round(worth(1000, 102), 2), ""),
        ("TRUNC(100000/(1+E1)^(C1/252))", math.floor(FUTURE), ""),
    ],
)
def test_an_ltn_or_a_future_over_a_wrong_count_gets_its_official_price(formula, right, replacement):
    finding = Audited(sheet(formula))["D1"]
    assert finding[2:9:2] == ("price", right, replacement, True)
    assert (finding.money, finding.message) == (near(finding.found - finding.right), OVER)


@pytest.mark.parametrize(
    "more",
    [
        {"B1": D(2027, 3, 1)},
        {"B1": D(2027, 4, 15)},
        {"F1": "CDB"},
        {"D2": "=1000/(1+E1)^(C1/252)", "D1": "=48.8/(1+E1)^(C1/252)"},
        {"F3": "Data", "G3": D(2026, 10, 1)},
    ],
)
def test_a_thousand_that_is_no_ltn_has_no_official_price(more):
    result = Audited(sheet("1000/(1+E1)^(C1/252)", RIGHT_COUNT) | more)
    assert (result.found, result.checked[0]) == ({}, len(result.result.coverage.days_only))


@pytest.mark.parametrize("above", ["=48.8/(1+10%)^(C1/252)", "=100/(1+E1)^(C1/252)", "=-5/(1+E1)^(C1/252)"])
def test_an_ltn_under_what_is_not_its_coupon_is_still_one(above):
    assert Audited(sheet("", RIGHT_COUNT, D1=above, D2="=1000/(1+E1)^(C1/252)")).rights == {"D2": LTN}


@pytest.mark.parametrize(("face", "right", "function"), [(1000, LTN, "LTN_PU"), (100_000, FUTURE, "DIFUT_PU")])
def test_a_price_that_only_lacks_its_rounding_is_a_note_and_is_fixed(face, right, function):
    result = Audited(sheet(f"{face}/(1+E1)^(C1/252)", RIGHT_COUNT))
    found, replacement = worth(face, 102), f"{function}(A1,B1,E1)"
    assert result["D1"][2:8] == ("truncation", near(found), right, near(found - right), replacement, NOTE)
    assert (result.result.wrong, result.missed) == ([], [])
    assert [change[1:] for change in fixes(result.result)] == [((1, 4), replacement, NOTE, right, ())]


@pytest.mark.parametrize(("off", "is_noted"), [(0, False), (1e-6, True), (-0.01, True), (0.012, False)])
def test_a_note_is_for_a_cent_at_most(off, is_noted):
    cells = sheet("", C1=(f"={RIGHT_COUNT}", 102), D1=("=TRUNC(1000/(1+E1)^(C1/252),6)", LTN + off))
    assert Audited(cells).rights == ({"D1": LTN} if is_noted else {})


def test_an_official_formula_reads_its_dates_from_their_own_sheet():
    cells = {"A1": DAY, "B1": HOLIDAY, "C1": f"={RIGHT_COUNT}"}
    finding = Audited(cells, P={"A1": RATE, "B1": "=1000/(1+A1)^(S!C1/252)"})["P!B1"]
    assert (finding.right, finding.replacement) == (oracle.price("LTN", DAY, HOLIDAY, RATE), "LTN_PU('S'!A1,'S'!B1,A1)")
