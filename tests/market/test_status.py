"""How the store's contents, and a change to them, are put in words."""

import datetime as dt

import pytest

from tests.market.made_up import (
    MATURITY,
    auction,
    debenture,
    holding,
    ima,
    meeting,
    observed,
    quote,
    vertex,
)
from xlpricing.market import store
from xlpricing.market.records import Listing
from xlpricing.market.status import describe, status

SHIPPED = [
    "IPCA projections that ship with xlpricing: 2008-05-15 to 2025-04-14, 2025-10-09 to 2026-11-11",
    "IGP-M projections that ship with xlpricing: 2020-01-02 to 2025-04-02, 2025-10-30 to 2026-11-18",
]


@pytest.mark.parametrize(
    ("row", "label", "key"),
    [
        (quote(), "ANBIMA rates", "2026-10-30 LTN 2029-01-01"),
        (quote(code="DI1"), "B3 futures", "2026-10-30 DI1 2029-01-01"),
        (quote(origin="file"), "Your own rates", "2026-10-30 LTN 2029-01-01"),
        (quote(origin="direto"), "Tesouro Direto", "2026-10-30 LTN 2029-01-01"),
        (vertex(), "Curves", "2026-10-30 PRE 252"),
        (auction(), "Auctions", "2026-10-30 LTN 2029-01-01"),
        (debenture(), "ANBIMA debentures", "2026-10-30 AAAA11 2029-01-01"),
        (Listing("LTN", MATURITY, "BR1", "100000"), "Securities", "LTN 2029-01-01 BR1"),
        (meeting("2028-01-26"), "Copom meetings", "2028-01-01 2028-01-26"),
        (ima(), "ANBIMA IMA", "2026-10-30 IRF-M 1000"),
        (holding(), "Bonds of the IMA", "2026-10-30 IRF-M LTN"),
    ],
)
def test_new_records_are_counted_by_kind_and_revised_ones_named(row, label, key):
    assert describe(store.Changes([row] * 1200, [(row, row)])) == [f"{label}: 1,200 new", f"{label}: revised {key}"]


def test_a_series_revision_shows_both_values_or_both_days():
    revised = [
        (observed("Selic", "2026-10-29", "2E-7"), observed("Selic", "2026-10-29", "1E-7")),
        (observed("IPCA release", "2026-09", 0, "2026-10-09"), observed("IPCA release", "2026-09", 0, "2026-10-08")),
    ]
    assert describe(store.Changes([observed("CDI", "2026-10-29", 0)], revised)) == [
        "CDI: 1 new",
        "Selic: revised 2026-10-29 from 0.0000001 to 0.0000002",
        "IPCA release: revised 2026-09 from 2026-10-08 to 2026-10-09",
    ]


@pytest.mark.parametrize(
    ("count", "last"),
    [(0, ["nothing new"]), (20, []), (21, ["and 1 more values revised"]), (1020, ["and 1,000 more values revised"])],
)
def test_twenty_revisions_are_listed(count, last):
    listed = ["Curves: revised 2026-10-30 PRE 252"] * min(count, 20)
    assert describe(store.Changes([], [(vertex(), vertex())] * count)) == listed + last


def test_an_empty_store(home):
    assert list(status()) == [
        f"store: {home / 'market.sqlite'} (empty)",
        *(f"{name:17} none: run `xlpricing data update`" for name in ("IPCA", "IGP-M", "Selic", "CDI", "PTAX")),
        "the last Copom meeting known is that of 2027-12-08",
        *SHIPPED,
    ]
    assert not home.exists()


def test_a_store_with_something_of_everything(home):
    def days(*numbers):
        return [dt.date(2026, 10, number) for number in numbers]

    store.save(
        [
            *(observed("IPCA", f"2026-0{month}", 7000) for month in (1, 3, 6)),
            *(observed("Selic", str(day), "0.0005") for day in days(9, 13)),
            *(observed("VNA LFT", str(day), 20000) for day in days(1, 9)),
            *(quote(day=day) for day in days(1, 2, 6)),
            *(quote(code="DI1", day=day) for day in days(7, 8)),
            quote(origin="file"),
            *(debenture(day=day) for day in days(14, 15)),
            *(ima(day=day) for day in days(16, 21)),
            *(vertex(day=day) for day in days(22, 23)),
            *(auction(day=day) for day in days(6, 27)),
            meeting("2028-01-26"),
        ]
    )
    (home / "last-update.txt").write_bytes("não veio\n".encode() + b"\xff")
    assert list(status()) == [
        f"store: {home / 'market.sqlite'} (format 3)",
        "não veio",
        "\ufffd",
        "IPCA              2026-01 to 2026-06, 3 values; missing 2026-02, 2026-04 to 2026-05",
        "IGP-M             none: run `xlpricing data update`",
        "Selic             2026-10-09 to 2026-10-13, 2 values",
        "CDI               none: run `xlpricing data update`",
        "PTAX              none: run `xlpricing data update`",
        "VNA LFT           2026-10-01 to 2026-10-09, 2 values",
        "ANBIMA rates      2026-10-01 to 2026-10-06, 3 days; missing 2026-10-05",
        "B3 futures        2026-10-07 to 2026-10-08, 2 days",
        "Your own rates    2026-10-30 to 2026-10-30, 1 days",
        "ANBIMA debentures 2026-10-14 to 2026-10-15, 2 days",
        "ANBIMA IMA        2026-10-16 to 2026-10-21, 2 days; missing 2026-10-19 to 2026-10-20",
        "Curves            2026-10-22 to 2026-10-23, 2 days",
        "Auctions          2026-10-06 to 2026-10-27, 2 days",
        "the last Copom meeting known is that of 2028-01-26",
        *SHIPPED,
    ]


@pytest.mark.parametrize(("more", "ending"), [([], ""), (["2026-01"], " and 1 more gaps")])
def test_five_gaps_are_listed(more, ending):
    months = [f"2025-{month:02}" for month in range(1, 12, 2)] + more
    store.save(observed("IPCA", month, 7000) for month in months)
    assert list(status())[1].endswith(f" values; missing 2025-02, 2025-04, 2025-06, 2025-08, 2025-10{ending}")


def test_thousands_are_separated():
    days = [dt.date(2020, 1, 1) + dt.timedelta(count) for count in range(1000)]
    store.save([*(observed("VNA LFT", str(day), 10000) for day in days), *(auction(day=day) for day in days)])
    assert list(status())[6:8] == [
        "VNA LFT           2020-01-01 to 2022-09-26, 1,000 values",
        "Auctions          2020-01-01 to 2022-09-26, 1,000 days",
    ]
