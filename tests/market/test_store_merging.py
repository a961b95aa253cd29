"""What the store keeps when a record meets one that it already has."""

import datetime as dt
from decimal import Decimal

import pytest

from tests.market.made_up import (
    DAY,
    MATURITY,
    auction,
    debenture,
    holding,
    ima,
    meeting,
    observed,
    on,
    quote,
    said,
    vertex,
)
from xlpricing.core.errors import FileError
from xlpricing.market import store
from xlpricing.market.records import Attempt, CurvePoint, DailyQuote, ImaHolding, Listing, Meeting

EVE = on("2026-10-29")
LISTING = Listing("LTN", MATURITY, "BR1", "100000")


def held(kind, *key):
    return store.select(store.store_path(), kind, *key)


MERGES = [
    (quote(), quote(pu=None), quote()),
    (quote(pu=None), quote(), quote()),
    (quote(), quote("0.15", None), quote("0.15", None)),
    (quote(), quote(pu="751", origin="file"), quote(pu="751", origin="file")),
    (quote(), quote(pu=None, origin="file"), quote()),
    (quote(origin="file"), quote(pu=None), quote()),
    (quote(origin="direto"), quote(pu=None, origin="file"), quote(origin="file")),
    (debenture(), debenture(None, None), debenture(None, None)),
    (holding(), holding(None), holding(None)),
    (ima(), ima("1001", rate=None), ima("1001")),
    (vertex(), vertex("0"), vertex("0")),
    (LISTING, LISTING._replace(selic_code=""), LISTING),
    (meeting("2028-01-03"), meeting("2028-01-31"), meeting("2028-01-31")),
    (auction("7", "Venda", money="5"), auction(rate="0.14"), auction("7", "Venda", money="5", rate="0.14")),
    (auction(money="5"), auction("7", "Venda"), auction("7", "Venda", money="5")),
    (auction("7"), auction("7", "Compra"), auction("7", "Compra")),
]


@pytest.mark.parametrize(("old", "new", "kept"), MERGES, ids=range(len(MERGES)))
def test_a_poorer_record_leaves_the_figures_that_it_lacks(old, new, kept):
    assert store.save([old]) == ([old], [])
    assert store.save([new]) == ([], [(kept, old)] if kept != old else [])
    assert held(type(old)) == [kept]


APART = [
    (quote(), quote()._replace(maturity=on("2030-01-01"))),
    (debenture(), debenture(ticker="BBBB11")),
    (vertex(), vertex()._replace(business_days=504)),
    (auction(), auction()._replace(maturity=on("2030-01-01"))),
    (auction("7", "Venda"), auction("8", "Venda")),
    (auction("7", "Compra"), auction("7", "Venda")),
    (LISTING, LISTING._replace(isin="BR2")),
    (ima(), ima()._replace(name="IRF-M 1")),
    (holding(), holding()._replace(maturity=on("2030-01-01"))),
]


@pytest.mark.parametrize("rows", APART, ids=range(len(APART)))
def test_records_that_differ_in_the_last_part_of_their_key_are_both_kept(rows):
    assert store.save(rows) == (list(rows), [])
    assert held(type(rows[0])) == list(rows)


def test_a_debentures_new_maturity_revises_its_row():
    new = debenture()._replace(maturity=on("2030-01-01"))
    assert store.save([debenture(), new]) == ([debenture()], [(new, debenture())])


def test_an_attempt_is_replaced_and_is_no_change():
    attempts = [Attempt("B3", EVE, "failed"), Attempt("B3", DAY, "failed"), Attempt("B3", DAY, "arrived")]
    assert (store.save(attempts), held(Attempt)) == (([], []), attempts[::2])


def test_an_indexs_bonds_are_replaced_as_a_set():
    others = [holding(day=EVE), holding(name="IMA-B")]
    store.save([*others, holding(), holding(bond="NTN-F")])
    store.save([holding(bond="NTN-F")])
    assert held(ImaHolding) == [*others, holding(bond="NTN-F")]


@pytest.mark.parametrize(("days", "both"), [(1, False), (21, False), (22, True)])
def test_a_meeting_displaces_one_within_three_weeks(days, both):
    first, second = meeting("2028-01-31"), meeting(f"2028-02-{days:02}")
    store.save([first])
    store.save([second])
    assert held(Meeting) == [first] * both + [second]


def projection(value="0.002", until=None, origin="page", since="2026-10-16"):
    return observed("IPCA projection", "2026-10", value, since, until, origin)


def release(day, origin, month="2026-10"):
    return observed("IPCA release", month, 0, day, origin=origin)


OBSERVATIONS = [
    (projection(), projection(origin="vna"), False, False),
    (projection(), projection(until="2026-10-20", origin="vna"), True, False),
    (projection(until="2026-10-20"), projection(until="2026-10-21"), True, False),
    (projection(until="2026-10-20"), projection(until="2026-10-20", origin="vna"), False, False),
    (projection(until="2026-10-20"), projection(until="2026-10-19"), False, False),
    (projection(until="2026-10-20"), projection("0.003", origin="file"), True, True),
    (release("2026-11-11", "calendar"), release("2026-11-12", "calendar"), True, True),
    (release("2026-11-11", "calendar"), release("2026-11-12", "page"), True, True),
    (release("2026-11-11", "page"), release("2026-11-12", "file"), True, True),
    (release("2026-11-11", "page"), release("2026-11-12", "calendar"), False, False),
    (release("2026-11-11", "page"), release("2026-11-11", "file"), False, False),
]


@pytest.mark.parametrize(("old", "new", "replaces", "is_told"), OBSERVATIONS, ids=range(len(OBSERVATIONS)))
def test_an_observation_keeps_the_day_on_which_it_was_first_stored(old, new, replaces, is_told):
    assert store.save([old], EVE) == ([old], [])
    assert store.save([new], DAY) == ([], [(new, old)] * is_told)
    stored_on = DAY if replaces and new.valid_from != old.valid_from else EVE
    assert store.load(store.store_path()) == [(new if replaces else old, stored_on)]


def test_one_file_may_move_a_release_day_and_move_it_back():
    other, first = release("2026-10-09", "page", "2026-09"), release("2026-11-11", "page")
    second = release("2026-11-12", "page")
    assert store.save([other, first, second, first], DAY) == ([other, first], [(second, first), (first, second)])
    assert store.load(store.store_path()) == [(other, DAY), (first, DAY)]


def test_a_month_keeps_each_of_its_projections():
    rows = [projection(), projection("0.003", since="2026-10-26")]
    assert store.save(rows) == (rows, [])


def test_records_are_read_by_series_year_key_and_code():
    rates = [observed("CDI", day, "1E-8") for day in ("2024-12-31", "2025-01-01", "2025-12-31", "2026-01-01")]
    own, future = quote(origin="file", day=on("2026-10-28")), quote(code="DI1", day=EVE)
    store.save(
        [*rates, observed("PTAX", "2025-06-02", 5), quote(), future, own, vertex(curve="DI1", day=EVE), vertex()]
    )
    path = store.store_path()
    assert [row for row, _ in store.load(path, "CDI", 2025)] == rates[1:3]
    assert [row for row, _ in store.load(path, "CDI")] == rates
    assert b"0.00000001" in path.read_bytes()
    assert (held(DailyQuote, EVE, "DI1"), held(DailyQuote, EVE, "LTN")) == ([future], [])
    assert store.days_with(path, DailyQuote) == [EVE, DAY]
    assert store.days_with(path, DailyQuote, ["LTN", "LFT"], origin=None) == [own.day, DAY]
    assert store.days_with(path, CurvePoint, ["PRE"]) == [DAY]


def test_a_debentures_last_listing():
    path = store.store_path()
    assert store.last_listed(path, "AAAA11") is None
    assert not path.exists()
    store.save([debenture(day=on("2026-10-28")), debenture(day=EVE), debenture(ticker="BBBB11")])
    assert (store.last_listed(path, "AAAA11"), store.last_listed(path, "CCCC11")) == (debenture(day=EVE), None)


@pytest.mark.parametrize(("inside", "outside"), [(1990, 1989), (2100, 2101)])
def test_a_mistyped_year_is_refused_with_all_that_came_with_it(inside, outside):
    good, bad = (quote()._replace(maturity=dt.date(year, 1, 1)) for year in (inside, outside))
    store.save([good])
    message = said(FileError, store.save, [quote(), bad])
    assert message == f"{outside}-01-01 is outside the calendar, 1995 to 2099: check the year"
    assert held(DailyQuote) == [good]


PRICED = {"average_rate": "0.13", "rate": "0.14", "average_pu": "750", "published_pu": "749"}
UNPRICED = dict.fromkeys(PRICED)


@pytest.mark.parametrize(
    ("figures", "changed"),
    [
        ({"quantity": "0"}, UNPRICED),
        ({"rate": "0"}, UNPRICED),
        ({"money": "5"}, {}),
        ({"quantity": "3", "rate": None}, {}),
        ({"quantity": "3", "average_pu": "0", "published_pu": "0"}, {"average_pu": None, "published_pu": None}),
        ({"quantity": "3", "money": "2251", "average_pu": "0"}, {"average_pu": "750.333333"}),
        ({"quantity": "10000", "money": "7499997.01"}, {}),
        ({"quantity": "10000", "money": "7499997"}, {"average_pu": "749.9997"}),
        ({"quantity": "10000", "money": "7500003"}, {"average_pu": "750.0003"}),
    ],
)
def test_an_auctions_placeholders_give_way_to_money_over_quantity(figures, changed):
    assert auction(**PRICED | figures).without_placeholders() == auction(**PRICED | figures | changed)


def test_a_stored_number_is_read_back_with_every_digit():
    store.save([quote("0.123456789012345678901", "1E+3")])
    assert held(DailyQuote)[0][3:5] == (Decimal("0.123456789012345678901"), 1000)
