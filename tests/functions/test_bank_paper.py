"""Bank paper and repos: seeded properties against plain compounding, and what they refuse."""

import datetime as dt
import math
import random
from decimal import Decimal

import pytest

import xlpricing as xp
from tests.functions.desk_support import FILL_THE_STORE, IPCA, date, refusal, said, save, set_today, workdays
from tests.support import oracle
from xlpricing.market import store
from xlpricing.market.records import DailyQuote

FIRST, LAST = date("2024-02-15"), date("2024-05-15")
DAYS = workdays(FIRST, LAST)
CDI = {day: Decimal(39_000 + 37 * place).scaleb(-8) for place, day in enumerate(DAYS)}
SELIC = {day: Decimal(45_000 - 53 * place).scaleb(-8) for place, day in enumerate(DAYS)}
DI, CURVE = 0.11, [[21, 0.11], [2520, 0.11]]
RATES = {"PRE": (0.05, 0.2), "%DI": (0.8, 1.4), "DI+": (0.001, 0.04), "IPCA": (0.03, 0.09)}


@pytest.fixture(autouse=True)
def stored(monkeypatch):
    set_today(monkeypatch, "2024-07-01")
    for name, values in (("CDI", CDI), ("Selic", SELIC), ("IPCA", IPCA)):
        save(name, values)


def accrued(rates, start, end, share=1):
    return math.prod(1 + float(rates[day]) * share for day in workdays(start, end))


def growth(indexer, rate, start, end):
    """At a rate, with DI expected at 11%."""
    days = oracle.business_days(start, end)
    if indexer == "%DI":
        return (1 + ((1 + DI) ** (1 / 252) - 1) * rate) ** days
    return ((1 + rate) * (1 + DI * (indexer == "DI+"))) ** (days / 252)


def on_the_curve(indexer, day, issue, rate, face):
    if indexer == "%DI":
        return face * accrued(CDI, issue, day, rate)
    index = accrued(CDI, issue, day) if indexer == "DI+" else 1
    if indexer == "IPCA":
        closing, opening = (IPCA[dt.date(2024, each.month - 1, 1)] for each in (day, issue))
        index = float(closing / opening)
    return face * index * (1 + rate) ** (oracle.business_days(issue, day) / 252)


def papers(indexer, seed):
    """Date, issue, maturity, the contract's rate, the market's, and face. IPCA paper is seen on anniversaries."""
    rng = random.Random(f"{indexer} {seed}")
    days = [dt.date(2024, month, 15) for month in (2, 3, 4, 5)] if indexer == "IPCA" else DAYS
    for _ in range(10):
        issue, day = sorted(rng.choices(days, k=2))
        rates = (round(rng.uniform(*RATES[indexer]), 4) for _ in range(2))
        yield day, issue, oracle.workday(day, rng.randint(20, 1200)), *rates, rng.choice([1000, 2500.5, 300_000])


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("indexer", RATES)
class TestRandomPaper:
    def test_it_accrues_at_its_own_rate_and_is_discounted_at_the_markets(self, indexer, seed):
        for day, issue, maturity, contract, rate, face in papers(indexer, seed):
            par = on_the_curve(indexer, day, issue, contract, face)
            price = par * growth(indexer, contract, day, maturity) / growth(indexer, rate, day, maturity)
            # Each month's IPCA and the DI factor are cut at 8 decimals.
            assert xp.cdb_pu_curva(day, issue, indexer, contract, face) == pytest.approx(par, rel=4e-8)
            assert xp.cdb_pu(day, issue, maturity, indexer, contract, rate, face, CURVE) == pytest.approx(price, 4e-8)

    def test_price_to_rate_to_price(self, indexer, seed):
        for *dates, contract, rate, face in papers(indexer, seed):
            pu = xp.cdb_pu(*dates, indexer, contract, rate, face, CURVE)
            found = xp.cdb_tir(*dates, indexer, contract, pu, face, CURVE)
            assert found == pytest.approx(rate, abs=2e-7)
            assert xp.cdb_pu(*dates, indexer, contract, found, face, CURVE) == pu

    def test_one_row_equals_a_column(self, indexer, seed):
        rows = list(papers(indexer, seed))
        for figure in (
            lambda day, issue, _due, own, _rate, face: xp.cdb_pu_curva(day, issue, indexer, own, face),
            lambda day, issue, due, own, rate, face: xp.cdb_pu(day, issue, due, indexer, own, rate, face, CURVE),
            lambda day, issue, due, own, _rate, face: xp.cdb_tir(day, issue, due, indexer, own, face, face, CURVE),
        ):
            assert figure(*map(list, zip(*rows, strict=True))).tolist() == [figure(*row) for row in rows]


def repos(indexer, seed):
    rng = random.Random(f"{indexer} {seed}")
    for _ in range(15):
        start, end = sorted(rng.choices(DAYS, k=2))
        rate = rng.uniform(*RATES["PRE" if indexer == "PRE" else "%DI"])
        yield start, end, round(rng.uniform(500, 15000), 6), indexer, round(rate, 4)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("indexer", ["PRE", "SELIC", "%DI"])
class TestRandomRepos:
    def test_the_cash_grows_by_its_own_index_and_is_rounded_at_8_decimals(self, indexer, seed):
        for start, end, pu, _, rate in repos(indexer, seed):
            share, days = Decimal(str(rate)), workdays(start, end)
            factor = {
                "PRE": oracle.half_up((1 + share) ** (Decimal(len(days)) / 252), 9),
                "%DI": oracle.half_up(math.prod((1 + CDI[day] * share for day in days), start=Decimal(1)), 8),
                "SELIC": math.prod(1 + SELIC[day] * share for day in days),
            }[indexer]
            expected = oracle.half_up(Decimal(str(pu)) * factor, 8)
            assert xp.compromissada_pu(start, end, pu, indexer, rate) == float(expected)

    def test_one_row_equals_a_column(self, indexer, seed):
        rows = list(repos(indexer, seed))
        column = xp.compromissada_pu(*map(list, zip(*rows, strict=True)))
        assert column.tolist() == [xp.compromissada_pu(*row) for row in rows]

    def test_rolling_it_over_changes_nothing(self, indexer, seed):
        for start, end, pu, _, rate in repos(indexer, seed):
            rolled = xp.compromissada_pu(end, LAST, xp.compromissada_pu(start, end, pu, indexer, rate), indexer, rate)
            assert rolled == pytest.approx(xp.compromissada_pu(start, LAST, pu, indexer, rate), rel=2e-8)


def test_a_repos_price_gives_back_its_rate():
    for start, _, pu, indexer, rate in repos("PRE", 0):
        factor = xp.compromissada_pu(start, "2025-05-15", pu, indexer, rate) / pu
        assert factor ** (252 / oracle.business_days(start, date("2025-05-15"))) - 1 == pytest.approx(rate, abs=1e-9)


def test_interest_on_the_curve_is_cut_at_8_decimals():
    assert xp.cdb_pu_curva("2025-01-03", "2025-01-02", "%DI", 1, 1.5, 1.00000001) == 1.50000001


def test_a_given_di_factor_or_table_counts_over_the_store():
    assert xp.cdb_pu_curva("2026-01-02", "2025-01-02", ["%DI", "DI+"], [1.1, 0.02], di=1.1).tolist() == [1100, 1122]
    assert xp.cdb_pu_curva(DAYS[2], FIRST, "%DI", 2, di=[[FIRST, 0.0005], [DAYS[1], 0.0005]]) == 1002.001


def test_a_blank_curve_is_the_days_di_futures():
    due = oracle.workday(LAST, 252)
    store.save(
        [DailyQuote(LAST, "DI1", day, Decimal("0.11"), None) for day in (date("2026-01-02"), date("2024-07-01"))]
    )
    expected = 1000 * growth("%DI", 1.2, LAST, due) / (1 + DI)
    assert xp.cdb_pu(LAST, LAST, due, "%DI", 1.2, 1) == pytest.approx(expected, abs=2e-6)
    assert xp.cdb_pu(LAST, LAST, due, "%DI", 1.2, 1, curve=[[21, 0], [504, 0]]) == 1000


def test_only_a_share_of_di_needs_a_curve():
    dates = "2024-06-28", "2024-06-28", oracle.workday(date("2024-06-28"), 252)
    assert xp.cdb_pu(*dates, "DI+", 0.03, 0.02) == 1009.803921  # 1,030 / 1.02
    assert refusal(xp.cdb_pu, *dates, "%DI", 1.1, 1.1) == (
        f"#N/A curve is blank: the store has no DI1 rates for 2024-06-28: {FILL_THE_STORE}"
    )


@pytest.mark.parametrize(
    ("function", "arguments", "later", "earlier"),
    [
        (xp.cdb_pu_curva, ("2024-03-04", "2024-03-05", "PRE", 0.1), "date", "issue"),
        (xp.cdb_pu, ("2024-03-04", "2024-03-05", "2025-03-05", "PRE", 0.1, 0.1), "date", "issue"),
        (xp.cdb_pu, ("2024-03-06", "2024-03-05", "2024-03-04", "PRE", 0.1, 0.1), "maturity", "issue"),
        (xp.compromissada_pu, ("2024-03-05", "2024-03-04", 900, "PRE", 0.1), "end", "start"),
    ],
)
def test_dates_out_of_order_are_named(function, arguments, later, earlier):
    assert refusal(function, *arguments) == f"#NUM! {later}: 2024-03-04 is before {earlier}, 2024-03-05: check both"


@pytest.mark.parametrize(
    ("indexer", "gap"), [("SELIC", "the store's Selic"), ("%DI", "the DI series has a gap: the store's CDI")]
)
def test_a_repo_needs_each_days_rate_but_the_last(indexer, gap):
    assert xp.compromissada_pu(LAST, LAST, 900, indexer, 1) == 900
    assert refusal(xp.compromissada_pu, FIRST, "2024-05-16", 900, indexer, 1) == (
        f"#N/A {gap} has no value for 2024-05-15: {FILL_THE_STORE}"
    )


SPREAD = "of DI looks like a spread: 110% of DI is 1.10, and DI+ takes a spread"
LARGE = "over the index is very large: if you mean"


@pytest.mark.parametrize(
    ("indexer", "contract", "rate", "warnings"),
    [
        ("%DI", 0.2, 0.2, []),
        ("%DI", 0.199, 1, [f"contract_rate: 19.90% {SPREAD}"]),
        ("%DI", 1, 0.199, [f"rate: 19.90% {SPREAD}"]),
        ("DI+", 0.12, 0.169, []),
        ("DI+", 0.12, 0.6, ["rate: 60.0000% is taken as a rate over CDI"]),
        ("IPCA", 0.25, 0.6, []),
        ("DI+", 0.121, 0.1, [f"contract_rate: 12.10% {LARGE} 0.121%, type the % sign"]),
        ("IPCA", 0.1, 0.601, [f"rate: 60.10% {LARGE} 0.601%, type the % sign"]),
        ("PRE", 0.7, 0.7, []),
    ],
)
def test_a_rate_of_the_wrong_kind_is_doubted(indexer, contract, rate, warnings):
    assert said(xp.cdb_pu, LAST, LAST, "2025-05-15", indexer, contract, rate, curve=CURVE) == warnings
