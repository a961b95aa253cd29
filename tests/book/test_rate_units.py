"""The unit of a table's rates, and their check against the day's."""

import datetime as dt
from decimal import Decimal

import pytest

import xlpricing as xp
from tests.book.tables import DAY, marked, marks_of, numbers, table_of
from xlpricing.market import store
from xlpricing.market.records import DailyQuote

LTN, LFT, NTNB = "LTN jan/28", "LFT mar/31", "NTN-B 2035"
MONTHLY, HALF_YEARLY, DAILY = 1.01**12 - 1, 1.06**2 - 1, 1.0005**252 - 1


def near(rates):
    return pytest.approx(rates, abs=1e-13)


def in_doubt(number, percent, name="rate"):
    return f"{name}: {number} may be {number}% or {percent}%: write it with a percent sign"


@pytest.mark.parametrize(
    ("name", "cells", "rate"),
    [
        (LTN, "12,5%;12.5%;12,500;12.500;12,5 % a.a.;12,5%aa;12,5 ao ano;12,5% p.a.;1250 bps;1.250 pb", 0.125),
        (LTN, "PRE 12,5;Pré-fixado + 12,5%;prefixado 12,500%;1250 pontos-base;1250 basis points", 0.125),
        (LTN, "1% a.m.;1%am;1 a.m.;1% ao mês;1% por mês;1%/mês;1% mensal;1% monthly;1% per month;1% p.m.", MONTHLY),
        (LTN, "6% a.s.;6% ao semestre;6 por semestre", HALF_YEARLY),
        (LTN, "0,05% a.d.;0,05% ao dia;0,05% diária;0,05 daily;5 bps a.d.", DAILY),
        (NTNB, "IPCA + 7,5%;IPCA+7,5;IPC-A 7,5% a.a.;7,5% + IPCA;7,5+IPCA;IPCA + 750 bps", 0.075),
        (LFT, "Selic + 0,1%;SELIC+0,1;10 bps;10bp", 0.001),
        ("NTN-C 2031", "IGP-M + 7%;IGPM 7", 0.07),
        ("DDIF28", "USD + 5%;Dólar + 5;PTAX + 5", 0.05),
        ("CDB X", "110% CDI;110% do CDI;110 DI", 1.1),
        ("CDB X", "CDI;DI;100% CDI", 1),
        ("CDB X", "CDI + 1,2%;100% CDI + 1,2%;100,00% do DI + 1,2;1,2% + CDI", 0.012),
    ],
)
def test_a_cell_states_its_unit(name, cells, rate):
    for cell in cells.split(";"):
        table = table_of(f"Papel;Taxa|{name};{cell}")
        assert (cell, numbers(table, "rate"), table.column("problem")) == (cell, near([rate]), [None])


@pytest.mark.parametrize(
    ("header", "cell", "rate", "unit"),
    [
        ("Taxa", "12,5", 0.125, " in percent"),
        ("Taxa", "0,125", 0.125, " as fractions"),
        ("Taxa", "12,5%", 0.125, ""),
        ("Taxa", "0", 0, ""),
        ("Taxa (%)", "12,5", 0.125, " in percent"),
        ("Taxa_bps", "1250", 0.125, " in basis points"),
        ("Taxa (decimal)", "0,45", 0.45, " as fractions"),
        ("Taxa (fração)", "0,45", 0.45, " as fractions"),
        ("Rate (fraction)", "0,45", 0.45, " as fractions"),
        ("Taxa (% a.m.)", "1", MONTHLY, " in percent a month"),
        ("Taxa (% a.m.)", "0,01", 1.0001**12 - 1, " in percent a month"),
        ("Taxa a.m.", "1", MONTHLY, " in percent a month"),
        ("Taxa a.m.", "0,09", 1.0009**12 - 1, " in percent a month"),
        ("Taxa a.m.", "0,01", MONTHLY, " as fractions a month"),
        ("Taxa a.m.", "12% a.a.", 0.12, " a month"),
        ("Taxa a.s.", "6", HALF_YEARLY, " in percent a half-year"),
        ("Taxa a.s.", "0,5", 1.25, " as fractions a half-year"),
        ("Taxa a.d.", "0,05", DAILY, " in percent a day"),
        ("Taxa a.m.", "100%", 1, " a month"),
    ],
)
def test_a_header_states_a_unit_or_the_size_shows_it(header, cell, rate, unit):
    table = table_of(f"Papel;{header}|{LTN};{cell}")
    assert numbers(table, "rate") == near([rate])
    assert table.reading == [f"columns: bond = 'Papel', rate = {header!r}{unit}"]


@pytest.mark.parametrize(
    ("header", "rows", "rates"),
    [
        ("Taxa", f"{LTN};0,3", [0.3]),
        ("Taxa", f"{LTN};0,31", [None]),
        ("Taxa", f"{LTN};1", [None]),
        ("Taxa", f"{LTN};1,01", [0.0101]),
        ("Taxa", f"{LTN};0,31|{LTN};0,12", [None, None]),
        ("Taxa", f"{LTN};12|{LFT};0,1", [0.12, 0.001]),
        ("Taxa", f"{LTN};12|{NTNB};0,5", [0.12, 0.005]),
        ("Taxa", f"{LTN};12|{LTN};-0,5", [0.12, -0.005]),
        ("Taxa", f"{LTN};12|{LTN};1", [0.12, 0.01]),
        ("Taxa", f"{LTN};12|{LTN};0,12|{NTNB};1|{NTNB};1,5", [0.12, None, None, 0.015]),
        ("Taxa", f"{LTN};12|{LTN};0,5%|{LFT};0,1", [0.12, 0.005, 0.001]),
        ("Taxa", f"{LFT};0,0012", [None]),
        ("Taxa", f"{LFT};0,00123", [0.00123]),
        ("Taxa", f"{LFT};0,02001", [None]),
        ("Taxa", f"{LTN};0,12|{LFT};0,02|{LFT};0,021", [0.12, 0.02, None]),
        ("Taxa (%)", f"{LTN};0,12|{NTNB};0,12|{LTN};1", [None, 0.0012, 0.01]),
        ("Taxa (pct)", f"{LFT};0,1", [0.001]),
        ("Yield percent", f"{LFT};0,1", [0.001]),
        ("Taxa por cento", f"{LFT};0,1", [0.001]),
        ("Taxa", f"{LTN};0,12|CDB X;1,1|CDB X;3", [0.12, 1.1, 3]),
        ("Taxa", f"{LTN};12|CDB X;1,1", [0.12, 0.011]),
        ("Taxa", "CDB X;3,1", [0.031]),
        ("Taxa", "CDB X;3", [None]),
        ("Taxa (%)", "CDB X;1,1", [0.011]),
    ],
)
def test_bare_numbers_have_one_unit_or_stay_in_doubt(header, rows, rates):
    assert numbers(table_of(f"Papel;{header}|{rows}"), "rate") == rates


@pytest.mark.parametrize(
    ("day", "rates"), [(dt.date(2026, 10, 27), [1.5, 0.05]), (dt.date(2026, 10, 26), [0.015, 0.0005])]
)
def test_only_a_ddi_within_35_days_may_pass_100_percent(day, rates):
    assert numbers(table_of("Papel;Taxa|DDIZ26;1,5|DDIF28;0,05", day), "rate") == rates


def test_with_no_date_the_first_ddi_is_the_earliest():
    assert numbers(table_of("Papel;Taxa|DDIF28;0,05|DDIZ26;1,5", None), "rate") == [0.05, 1.5]
    assert numbers(table_of("Papel;Taxa|DI1F28;0,05|DI1X26;1,5"), "rate") == [0.0005, 0.015]


@pytest.mark.parametrize(
    ("header", "name", "cell", "problem"),
    [
        ("Taxa", "CDB X", "1,1", in_doubt(1.1, 110)),
        ("Taxa compra", "CDB X", "1,1", in_doubt(1.1, 110, "own_rate")),
        ("% CDI", "CDB X", "1,1", in_doubt(1.1, 110, "share")),
        ("Taxa inicial", LTN, "0,5", in_doubt(0.5, 50, "start_rate")),
        ("Cupom", NTNB, "0,5", in_doubt(0.5, 50, "coupon")),
        ("Taxa compra", LTN, "0,5", None),
        ("Taxa", "CRI X", "1,1", None),
        ("Taxa", LTN, "alta", "rate: 'alta' is not a number: write it as 12,5%, 9 bps or IPCA + 7,5%"),
        (
            "Taxa",
            LTN,
            "IPCA + 7%",
            "rate: it is over IPCA, and LTN follows no index: correct the bond or the rate",
        ),
        ("Taxa", NTNB, "DI + 1%", "rate: it is over CDI, and NTN-B follows IPCA: correct the bond or the rate"),
        (
            "Taxa compra",
            LFT,
            "101% Selic",
            "own_rate: it is a share of DI, and a government bond has a rate: convert it with PREMIO_TAXA",
        ),
        ("% CDI", LTN, "101% CDI", None),
    ],
)
def test_a_rate_that_fails_its_row(header, name, cell, problem):
    assert table_of(f"Papel;Qtd;{header}|{name};1;{cell}").column("problem") == [problem]


@pytest.mark.parametrize(
    ("header", "name", "cell", "rate"),
    [
        ("rate", LTN, 0.45, 0.45),
        ("Taxa (%)", LTN, 0.125, 0.125),
        ("Taxa (%)", LTN, 12.5, 0.125),
        ("Taxa (%)", LFT, 0.1, 0.001),
        ("rate", LFT, 0.001, 0.001),
        ("Taxa (bps)", NTNB, 0.5, 0.00005),
        ("Taxa (% a.a.)", "Compromissada", 0.1365, 0.1365),
        ("Taxa (%)", "CDB X", 0.15, 0.15),
        ("Taxa (%)", "CDB X", 0.8, 0.008),
        ("% CDI", "Compromissada", 1.01, 1.01),
        ("% CDI", "Compromissada", 101, 1.01),
    ],
)
def test_a_range_holds_fractions_unless_its_header_says_otherwise(header, name, cell, rate):
    assert xp.carteira_marcacao(DAY, [["bond", "quantity", header], [name, 1, cell]])[0].rate == rate


@pytest.mark.parametrize(
    ("cell", "rate"), [("12,3456%", 0.123456), ("12.345", 0.12345), ("-0,25%", -0.0025), ("0.125", 0.125)]
)
def test_a_long_column_is_read_as_a_short_one(cell, rate):
    thousand = "1,000" if "." in cell else "1.000"
    table = table_of("Bond;Qty;Rate" + f"|{LTN};{thousand};{cell}" * 1001)
    assert (set(numbers(table, "rate")), set(numbers(table, "quantity"))) == ({rate}, {1000})


@pytest.mark.parametrize(("last", "rate"), [("9 bps", 0.0009), ("", None)])
def test_a_long_column_may_end_in_another_kind_of_cell(last, rate):
    table = table_of("Papel;Qtd;Taxa" + f"|{LTN};1;12,5%" * 1001 + f"|{LTN};1;{last}")
    assert numbers(table, "rate") == [0.125] * 1001 + [rate]


@pytest.mark.parametrize(
    ("name", "cell", "rate", "reason"),
    [
        (LFT, "0,1057", 0.001057, ""),
        (LFT, "0,0011", 0.0011, ""),
        (LFT, "0,3", 0.003, ""),
        (LFT, "0,31", None, "#VALUE! " + in_doubt(0.31, 31)),
        (LTN, "0,45", None, "#VALUE! " + in_doubt(0.45, 45)),
        ("LTN jan/29", "0,45", None, "#VALUE! " + in_doubt(0.45, 45)),
    ],
)
def test_the_days_rate_settles_a_unit(market, name, cell, rate, reason):
    row = marked(f"Papel;Taxa|{name};{cell}")
    assert (row.pu and row.rate, row.reason) == (rate, reason)


def far(rate, stored):
    return f"warning: rate: {rate} is far from the stored {stored} of 2026-10-30: check that it is a market rate"


@pytest.mark.parametrize(
    ("headers", "cells", "reason"),
    [
        ("Taxa", f"{LTN};15,46%", ""),
        ("Taxa", f"{LTN};15,47%", far("15.4700%", "14.4613%")),
        ("Taxa", f"{LTN};13,46%", far("13.4600%", "14.4613%")),
        ("Taxa", f"{LFT};0,30%", ""),
        ("Taxa", f"{LFT};0,31%", far("0.3100%", "0.1057%")),
        ("Taxa;Data da compra", f"{LTN};14,56%;02/01/2026", ""),
        ("Taxa;Data da compra", f"{LTN};14,565%;02/01/2026", far("14.5650%", "14.4613%")),
        ("Taxa;Data da compra", f"{LTN};14,57%;30/10/2026", ""),
        ("Taxa MtM;Data da compra", f"{LTN};14,57%;02/01/2026", ""),
        ("Taxa indicativa;Data da compra", f"{LTN};14,57%;02/01/2026", ""),
        ("Taxa;Data da compra;Taxa compra", f"{LTN};14,57%;02/01/2026;12%", ""),
        # With 32 days left, a tenth of a percent of the price is 1.1406 points of rate.
        ("Taxa", "DI1Z26;15,14%", ""),
        ("Taxa", "DI1Z26;15,142%", far("15.1420%", "14.0000%")),
    ],
)
def test_a_rate_far_from_the_days_is_told(market, headers, cells, reason):
    store.save([DailyQuote(DAY, "DI1", dt.date(2026, 12, 1), Decimal("0.14"), None)])
    assert marked(f"Papel;{headers}|{cells}").reason == reason


def test_a_blank_rate_is_the_stores_and_failing_that_the_rows_own(market):
    stored, own, lacking, typed = marks_of(f"Papel;Taxa;Taxa compra|{LTN};;12%|LTN jan/29;;12%|LTN jan/29;;|{LTN};14%;")
    assert [(row.rate, row.rate_source) for row in (stored, own, typed)] == [
        (0.144613, "ANBIMA"),
        (0.12, None),
        (0.14, None),
    ]
    assert (stored.reason, own.reason) == (
        "",
        "warning: the store has no rate of 2026-10-30, so it is priced at its own 12.0000%, which is no market rate",
    )
    missing = "the store's rates of 2026-10-30 do not include LTN 2029-01-01: check the maturity, or give the rate"
    assert lacking.reason == f"#N/A rate is blank: {missing}"
    assert marked("Papel;Qtd|LTN jan/29;1").reason == f"#N/A {missing}"
    assert xp.carteira_marcacao(DAY, [["bond", "rate"], ["LTN jan/29", None]])[0].reason == f"#N/A {missing}"


def test_a_trades_rate_is_the_markets_on_its_day_only():
    rows = f"{LTN};30/10/2026;12%|{LTN};;13%|{LTN};02/01/2026;11%|CDB X;30/10/2026;15%"
    assert numbers(table_of(f"Papel;Data da compra;Taxa negociada|{rows}"), "rate") == [0.12, 0.13, None, None]
    assert numbers(table_of(f"Papel;Data da compra;Taxa compra|{rows}"), "rate") == [None] * 4
    assert numbers(table_of(f"Papel;Taxa;Taxa negociada|{LTN};14%;12%"), "rate") == [0.14]


@pytest.mark.parametrize(
    ("cell", "coupon"), [("6%", 0.06), ("10,00", 0.1), ("0,12", 0.12), ("7,5%", None), ("60", None)]
)
def test_juros_is_a_coupon_only_where_it_is_a_usual_one(cell, coupon):
    assert numbers(table_of(f"Papel;Qtd;Juros|{NTNB};1;{cell}"), "coupon") == [coupon]


@pytest.mark.parametrize(("cell", "is_in_doubt"), [(0.03, False), (0.031, True), (0.3, True), (0.31, False)])
def test_a_spread_over_di_under_a_percent_sign_needs_another_paper_to_show_its_unit(cell, is_in_doubt):
    table = [["Papel", "Qtd", "Indexador", "Spread (%)"], ["CDB", 1, "CDI+", cell]]
    assert ("write it with a percent sign" in xp.carteira_marcacao(DAY, table)[0].reason) is is_in_doubt
    assert xp.carteira_marcacao(DAY, [*table, [LTN, 1, None, 0.14]])[0].rate == cell


def test_a_share_of_di_in_another_unit_than_its_column_is_no_spread():
    table = table_of("Papel;Qtd;% CDI|CDB A;1;110|CDB B;1;1,05|CDB C;1;31|CDB D;1;CDI + 1,2%|CDB E;1;0")
    assert table.column("problem") == [None, in_doubt(1.05, 105, "share"), None, None, None]
