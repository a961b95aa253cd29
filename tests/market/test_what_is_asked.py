"""What `data update` asks of each service, and what it makes of the replies."""

import datetime as dt
from decimal import Decimal
from urllib.parse import parse_qs, urlsplit

import pytest

from tests.market.made_up import DAY, auction, debenture, observed, on, quote, said, vertex
from tests.support.services import AUCTION, CURVES, IMA, VNAS
from xlpricing.core.errors import FileError, InputError
from xlpricing.market import store
from xlpricing.market.database import StoreError
from xlpricing.market.records import Attempt
from xlpricing.market.sources import daily, indices
from xlpricing.market.sources.update import SOURCES, sources_named, update

TODAY = on("2023-12-29")
ANBIMAS = [f"ANBIMA {word}" for word in ("projections", "VNAs", "rates", "curves", "debentures", "IMA")]
MOVED = "the service has no values for dates that it should have: its address may have changed"
GAVE_UP = "it failed 3 times ({}). Try later, or download the file and use `xlpricing data import`"


@pytest.mark.parametrize(
    ("words", "names"),
    [
        (["anbima", "rates"], ANBIMAS),
        (["b3", "ipca", "auctions"], ["B3 futures", "IPCA", "Tesouro auctions"]),
        (["taxas", "Leilões do Tesouro", "futuros"], ["ANBIMA rates", "Tesouro auctions", "B3 futures"]),
        (["ANBIMA IMA", "igpm", "dolar", "di"], ["ANBIMA IMA", "IGP-M", "PTAX", "CDI"]),
    ],
)
def test_a_source_is_named_by_either_of_its_words(words, names):
    assert sources_named(words) == names


def test_an_unknown_source_lists_the_known():
    names = ", ".join(["IPCA", "IGP-M", "Selic", "CDI", "PTAX", *ANBIMAS, "B3 futures", "Tesouro auctions"])
    assert said(InputError, sources_named, ["release"]) == f"'release' is not a series: use one of {names}"


@pytest.mark.parametrize(("inside", "outside"), [("1995-01-01", "1994-12-31"), ("2026-10-30", "2026-10-31")])
def test_since_runs_from_1995_to_today(inside, outside):
    assert update([], today=DAY, since=on(inside)) == (([], []), [], False)
    message = said(InputError, update, [], today=DAY, since=on(outside))
    assert message == f"--since {outside}: give a date from 1995 up to today"


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("ANBIMA rates", "/informacoes/merc-sec/arqs/ms261030.txt"),
        ("ANBIMA debentures", "/informacoes/merc-sec-debentures/arqs/db261030.txt"),
        ("ANBIMA VNAs", "/informacoes/vna/vna-down.asp"),
        ("ANBIMA curves", "/informacoes/est-termo/CZ-down.asp"),
        ("B3 futures", "/pesquisapregao/download?filelist=SPRD261030.zip"),
        ("Tesouro auctions", "/aria/v1/api-leiloes-pub/custom/resultados?dataleilao=30/10/2026"),
        ("ANBIMA IMA", "/informacoes/ima/arqs/ima_completo.txt"),
        ("IPCA release days", "/api/v3/calendario/9256"),
        ("IPCA", "/api/v3/agregados/1737/periodos/200006-202610/variaveis/2266?localidades=N1[all]"),
        ("IGP-M", "/api/odata4/ValoresSerie(SERCODIGO='IGP12_IGPM12')?$skip=1"),
    ],
)
def test_each_source_has_its_address(services, name, path):
    outcome = update([name], today=DAY)
    assert (services.requests[-1], outcome.failures, outcome.arrived) == (path, [], True)


@pytest.mark.parametrize(
    ("name", "line"),
    [
        *((name, name) for name in ("ANBIMA IMA", "ANBIMA projections", "IPCA release days")),
        *((name, f"{name}: 2026-10-22 (1/7)") for name in (*ANBIMAS[1:5], "B3 futures")),
        ("Tesouro auctions", "Auctions: 2026-10-22 (1/7)"),
        ("IPCA", "IPCA: 2000-06-01 to 2026-10-01"),
    ],
)
def test_each_source_says_what_it_is_asking_for_and_that_it_tries_again(services, name, line):
    services.faults, lines = [(503, b"")], []
    update([name], lines.append, DAY)
    assert lines[:2] == [line, "  HTTP 503; trying again in 0 s"]


@pytest.mark.parametrize(
    ("source", "page", "fields"),
    [
        (daily.DAYS_VNAS, "vna/vna.asp", {"Data": "30102026", "Inicio": "30/10/2026"}),
        (daily.CURVES, "est-termo/CZ.asp", {"Dt_Ref": "30/10/2026"}),
    ],
)
def test_anbimas_forms(monkeypatch, source, page, fields):
    monkeypatch.setattr(daily, "fetch", lambda url, progress, accept, form, referer: (form, referer))
    form = {"escolha": "2", "Idioma": "PT", "saida": "txt", **fields}
    assert source.get(DAY, print) == (form, f"unset://service/informacoes/{page}")


@pytest.mark.parametrize(
    ("source", "body", "is_file"),
    [
        (daily.CURVES, b"a\nb\nc", True),
        (daily.CURVES, b"\na\nb\n\n", False),
        (daily.CURVES, b"<html>\n\nNao existem registros\n</html>", False),
        (daily.RESULTS, b'{"registros": [1]}', True),
        (daily.RESULTS, b'{"registros": [], "status": "OK"}', False),
        (daily.RESULTS, b"[1]", True),
        (daily.RESULTS, b"[]", False),
    ],
    ids=range(7),
)
def test_each_publishers_way_of_saying_that_it_has_nothing(services, source, body, is_file):
    services.faults = [(200, body)]
    assert source.get(DAY, print) == (body if is_file else None)


@pytest.mark.parametrize(
    ("name", "reply", "failure"),
    [
        ("ANBIMA projections", (404, b"gone"), "it was refused with HTTP 404: gone"),
        ("ANBIMA projections", (200, b"\n"), GAVE_UP.format("the reply was empty")),
        ("ANBIMA IMA", (200, VNAS.format(day=DAY).encode()), "the reply is another kind of file"),
        (
            "ANBIMA IMA",
            (200, b"<div>"),
            "the reply is a web page, not data: the site sent an error instead. Download it again",
        ),
        (
            "ANBIMA curves",
            (404, b"existem registros"),
            "2026-10-22: it was refused with HTTP 404: existem registros (and 2 more)",
        ),
        (
            "Tesouro auctions",
            (200, {"registros": [AUCTION], "status": "erro"}),
            "2026-10-22: the reply was an error, not data (and 2 more)",
        ),
        ("Selic", (404, b"VALUE NOT FOUND"), MOVED),
        ("Selic", (200, b"[]"), MOVED),
        ("Selic", (200, b"value not found"), GAVE_UP.format("the reply was cut off")),
        ("Selic", (404, b"not found"), "it was refused with HTTP 404: not found"),
        ("Selic", (404, b"<html>Value not found"), "it was refused with HTTP 404: a web page came instead of data"),
        ("IGP-M", (200, {"value": []}), MOVED),
        ("IGP-M", (200, []), MOVED),
    ],
    ids=range(13),
)
def test_a_failure_is_one_line_under_its_sources_name(services, home, name, reply, failure):
    services.broken["/"] = reply
    assert update([name], today=DAY) == (([], []), [f"{name}: {failure}"], False)
    assert not home.exists()


def test_days_are_stored_for_a_source_only_by_its_own_records():
    day = [dt.date(2026, 10, number) for number in range(1, 11)]
    store.save([quote(day=day[0]), quote(code="DI1", day=day[1]), quote(origin="file", day=day[2])])
    store.save([debenture(day=day[3]), vertex(day=day[4]), vertex(curve="DI1", day=day[5])])
    store.save([auction(kind="Venda", day=day[6]), auction(day=day[7])])
    store.save([observed("VNA NTN-B", "2026-10-09", 4700, origin="vna"), observed("VNA LFT", "2026-10-01", 20000)])
    store.save([observed("VNA NTN-B", "2026-10-10", 4700, origin="prices")])
    sources = daily.RATES, daily.SETTLEMENTS, daily.DEBENTURES, daily.CURVES, daily.RESULTS, daily.DAYS_VNAS
    assert [source.stored_days() for source in sources] == [[day[place]] for place in (0, 1, 3, 4, 6, 8)]


@pytest.mark.parametrize(
    ("name", "code", "value"), [("Selic", 11, "0.00043739"), ("CDI", 12, "0.00043739"), ("PTAX", 1, "5.2")]
)
def test_sgs_is_asked_for_five_years_at_a_time(services, name, code, value):
    added = update([name], today=TODAY).changes.added
    assert added == [observed(name, f"2023-12-{day}", value, origin="service") for day in (26, 27, 28)]
    # 1,825 days from 01/06/2000 end on Monday 30/05/2005.
    first = f"/dados/serie/bcdata.sgs.{code}/dados?formato=json&dataInicial=01/06/2000&dataFinal=30/05/2005"
    spans = [parse_qs(urlsplit(request).query) for request in services.requests]
    assert (services.requests[0], len(spans)) == (first, 5)
    assert (spans[1]["dataInicial"], spans[-1]["dataFinal"]) == (["31/05/2005"], ["29/12/2023"])


@pytest.mark.parametrize(("gap", "span"), [(None, "202309-202312"), (dt.date(2001, 2, 1), "200102-202312")])
def test_a_monthly_series_is_asked_for_from_its_first_gap_or_its_last_three_months(services, gap, span):
    months = [dt.date(year, month, 1) for year in range(2000, 2024) for month in range(1, 13)][5:-1]
    store.save(observed("IPCA", str(month), "6735") for month in months if month != gap)
    services.ipca["200005"] = "6735"  # outside what was asked for
    changes = update(["IPCA"], today=TODAY).changes
    assert [request.split("/")[6] for request in services.requests] == [span]
    new, old = observed("IPCA", "2023-11", "6735.55", origin="service"), observed("IPCA", "2023-11", "6735")
    assert changes == ([], [(new, old)])


def test_a_value_on_the_first_and_last_day_asked_for_is_kept(services):
    services.ipca = {"200006": "1614.62"}
    assert [row.value for row in update(["IPCA"], today=on("2000-06-30")).changes.added] == [Decimal("1614.62")]


def test_only_the_igpm_is_rounded_to_three_decimals(services):
    services.ipca = {"202311": "6735.5544"}
    services.faults = [
        (200, {"value": [{"SERCODIGO": "IGP12_IGPM12", "VALDATA": "2023-10-01", "VALVALOR": 1109.2364}]})
    ]
    added = update(["IGP-M", "IPCA"], today=TODAY).changes.added
    assert [row.value for row in added] == [Decimal("1109.236"), Decimal("6735.5544")]


def test_sidra_stands_in_for_ibges_aggregates(services):
    services.broken["agregados"], lines = (403, b""), []
    (row,) = update(["IPCA"], lines.append, TODAY).changes.added
    assert row == observed("IPCA", "2023-11", "6735.55", origin="service")
    assert services.requests[1] == "/values/t/1737/n1/all/v/2266/p/200006-202312/d/v2266%2013"
    assert lines[1:] == ["  IBGE's aggregates: it was refused with HTTP 403; trying SIDRA"]
    services.broken["values"] = (401, b"")
    assert update(["IPCA"], today=TODAY).failures == [
        "IPCA: IBGE's aggregates: it was refused with HTTP 403; SIDRA: it was refused with HTTP 401"
    ]


def test_pages_are_followed_only_so_far_and_only_on_the_same_site(services, monkeypatch):
    monkeypatch.setattr(indices, "_MOST_PAGES", 1)
    assert update(["IGP-M"], today=TODAY).failures == ["IGP-M: it has more than 1 pages, which no series needs"]
    row = {"SERCODIGO": "IGP12_IGPM12", "VALDATA": "2023-10-01", "VALVALOR": 1109.236}
    services.faults = [(200, {"value": [row], "@odata.nextLink": f"{services.url}x"})]
    assert update(["IGP-M"], today=TODAY).failures == [
        f"IGP-M: it points its next page at another site, '{services.url}x', which is not followed"
    ]


def test_release_days_that_fail_are_only_mentioned(services):
    services.broken["/"], lines = (403, b""), []
    assert update(["IPCA release days"], lines.append, DAY).failures == []
    assert lines[1:] == ["IPCA release days: it was refused with HTTP 403"]


def test_the_last_updates_failures_are_kept_until_the_next(services, home):
    services.broken = {"/ima/": (403, b""), "lumis": (401, b"")}
    assert update(["IPCA", "ANBIMA IMA", "ANBIMA projections"], today=DAY).arrived
    assert (home / "last-update.txt").read_text("utf-8").split("\n") == [
        "the update of 2026-10-30 failed: ANBIMA IMA: it was refused with HTTP 403",
        "the update of 2026-10-30 failed: ANBIMA projections: it was refused with HTTP 401",
    ]
    services.broken = {"/ima/": (200, IMA.encode("cp1252")), "CZ": (200, CURVES.format(day=DAY).encode())}
    update(["ANBIMA IMA", "ANBIMA curves"], today=DAY)
    assert (home / "last-update.txt").read_bytes() == b""
    assert [day for _, day in store.load(store.store_path(), "IPCA")] == [DAY]


def test_a_store_that_cannot_be_written_stops_the_update(monkeypatch, home):
    home.touch()
    monkeypatch.setitem(SOURCES, "IPCA", lambda request: [[quote()]])
    assert said(StoreError, update, ["IPCA"], today=DAY).startswith(f"cannot create {home}: ")


def test_a_damaged_store_is_found_before_anything_is_asked(services, home):
    home.mkdir()
    store.store_path().write_bytes(b"x" * 200)
    assert "is damaged" in said(StoreError, update, ["ANBIMA IMA"], today=DAY)
    assert services.requests == []


def test_what_is_odd_in_the_ima_is_passed_on(services):
    text = IMA.replace("\n\n2@", "\n1@30/10/2026@IMA-B@8586,123409@900@--@--\n\n2@")
    text += "2@30/10/2026@IMA-B@NTN-B@15/05/2031@7,8946@4586,123409@0@500,00@1,0@53,41\n"
    text += "2@30/10/2026@IMA-B@NTN-B@15/05/2033@7,8946@4000,000000@0@500,00@1,0@46,59\n"
    services.faults, lines = [(200, text.encode("cp1252"))], []
    assert update(["ANBIMA IMA"], lines.append, DAY).failures == []
    assert lines == ["ANBIMA IMA", "no single VNA fits the NTN-B prices of 2026-10-30, so none is stored"]


def test_the_projections_page_is_known_to_hold_until_the_eve_of_the_update(services):
    added = update(["ANBIMA projections"], today=on("2026-11-10")).changes.added
    assert observed("IPCA projection", "2026-10", "0.0021", "2026-10-26", "2026-11-09", "page") in added
    url = urlsplit(*services.requests)
    assert url.path == "/lumis/portal/controller/html/ServiceInterfaceInstanceControllerHtml.jsp"
    query = {name: value for name, (value,) in parse_qs(url.query).items()}
    assert query == {
        "lumPageId": "4028B8816B19A532016B19C2B8A20C4F",
        "lumRenderII": "4028B8816B19A532016B19C351DF0CF7",
        "lumReferer": "https://www.anbima.com.br/pt_br/informar/estatisticas/precos-e-indices/"
        "projecao-de-inflacao-gp-m.htm",
    }


def test_what_came_before_a_failure_is_kept_and_the_failure_is_one_line(monkeypatch):
    def source(request):
        yield [quote()]
        yield []
        raise FileError("two\n  lines")

    monkeypatch.setitem(SOURCES, "IPCA", source)
    assert update(["IPCA"], today=DAY) == (([quote()], []), ["IPCA: two lines"], True)


@pytest.mark.parametrize(("outcome", "exists", "is_kept"), [("nothing", 0, 1), ("failed", 0, 0), ("failed", 1, 1)])
def test_an_attempt_is_no_data_and_a_failed_one_creates_no_store(monkeypatch, outcome, exists, is_kept):
    if exists:
        store.save([])
    attempt = Attempt("B3", DAY, outcome)
    monkeypatch.setitem(SOURCES, "IPCA", lambda request: [[attempt]])
    assert not update(["IPCA"], today=DAY).arrived
    assert store.select(store.store_path(), Attempt) == [attempt] * is_kept
