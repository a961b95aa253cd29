"""One request to a publisher: what is sent, what is tried again, and how a failure is worded."""

import gzip
import http.client
import io
import socket
import ssl
import urllib.error
import urllib.request
from types import SimpleNamespace

import pytest

from tests.market.made_up import said
from xlpricing import __version__
from xlpricing.core.errors import FileError
from xlpricing.market.sources import web

URL = "http://127.0.0.1/data"


@pytest.fixture
def wire(monkeypatch):
    """It stands for urllib's opener, and gives its replies in turn, the last of them for ever."""
    fake = SimpleNamespace(replies=[(200, b"[]")], sent=[], pauses=[], lines=[])

    def answer(request, timeout):
        fake.sent.append((request, timeout))
        reply = fake.replies.pop(0) if fake.replies[1:] else fake.replies[0]
        if isinstance(reply, Exception):
            raise reply
        stream = type("Response", (io.BytesIO,), {"status": reply[0], "length": sum(reply[2:])})(reply[1])
        if reply[0] >= 400:
            raise urllib.error.HTTPError(URL, reply[0], "", {}, stream)
        return stream

    monkeypatch.setattr(urllib.request, "build_opener", lambda: SimpleNamespace(open=answer))
    monkeypatch.setattr(web, "uses_windows_client", lambda url: False)
    monkeypatch.setattr(web, "time", SimpleNamespace(sleep=fake.pauses.append))
    fake.fetch = lambda accept=web.as_json, url=URL, **options: web.fetch(url, fake.lines.append, accept, **options)
    return fake


@pytest.mark.parametrize(
    ("name", "host"),
    [
        ("SGS", "api.bcb.gov.br"),
        ("IBGE", "servicodados.ibge.gov.br"),
        ("SIDRA", "apisidra.ibge.gov.br"),
        ("IPEADATA", "www.ipeadata.gov.br"),
        ("ANBIMA", "www.anbima.com.br"),
        ("B3", "www.b3.com.br"),
        ("TESOURO", "apiapex.tesouro.gov.br"),
    ],
)
def test_a_services_address_is_the_publishers_unless_a_mirror_is_named(monkeypatch, name, host):
    monkeypatch.setenv(f"XLPRICING_{name}_URL", "")
    assert web.service(name) == f"https://{host}"
    monkeypatch.setenv(f"XLPRICING_{name}_URL", "unset://mirror/X/")
    assert web.service(name) == "unset://mirror/X"


def test_a_form_is_posted_with_its_referer_and_a_plain_request_has_neither(wire):
    wire.fetch()
    wire.fetch(form={"a": "1/2", "b": "3"}, referer="page")
    usual = {"Accept": "application/json, */*", "User-agent": f"xlpricing/{__version__}"}
    posted = usual | {"Referer": "page", "Content-type": "application/x-www-form-urlencoded"}
    assert [(each.full_url, each.data, each.headers, seconds) for each, seconds in wire.sent] == [
        (URL, None, usual, 60),
        (URL, b"a=1%2F2&b=3", posted, 60),
    ]


def test_only_http_and_https_are_spoken(wire):
    assert said(FileError, wire.fetch, url="unset://x") == "its address is not http or https: check the mirror variable"
    assert wire.sent == []
    assert wire.fetch(url="HTTPS://127.0.0.1/data") == b"[]"


@pytest.mark.parametrize(
    ("reply", "failure"),
    [
        *(((status, b"[]"), f"HTTP {status}") for status in (408, 429, 500, 503)),
        ((200, b"[]", 1), "the reply was cut off"),
        ((200, b"[1, 2"), "the reply was cut off"),
        ((200, b"[" * 100_000), "the reply was cut off"),
        ((200, gzip.compress(b"[]")[:-6]), "the reply was cut off"),
        ((200, b" \r\n"), "the reply was empty"),
        ((200, b"<HTML>"), "the reply was a web page"),
        ((200, b'{"value": 1}'), "the reply was an error, not data"),
        ((200, b"12"), "the reply was an error, not data"),
        (urllib.error.URLError(TimeoutError("timed out")), "timed out"),
        (urllib.error.URLError("no host given"), "no host given"),
        (ConnectionResetError(104, "Connection reset by peer"), "Connection reset by peer"),
        (http.client.HTTPException(), "HTTPException"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_may_pass_is_tried_three_times(wire, reply, failure):
    wire.replies = [reply]
    assert said(FileError, wire.fetch) == (
        f"it failed 3 times ({failure}). Try later, or download the file and use `xlpricing data import`"
    )
    assert wire.lines == [f"  {failure}; trying again in {pause} s" for pause in (2, 5)]
    assert (len(wire.sent), wire.pauses) == (3, [2, 5])


UNREACHABLE = "it cannot be reached ({}): check the connection and the proxy"


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (urllib.error.URLError(ConnectionRefusedError("refused")), UNREACHABLE.format("refused")),
        (urllib.error.URLError(socket.gaierror(-2, "unknown name")), UNREACHABLE.format("unknown name")),
        (ValueError("bad port"), UNREACHABLE.format("bad port")),
        ((407, b""), "the proxy wants a login (HTTP 407): set HTTPS_PROXY with your user and password"),
        ((499, b""), "it was refused with HTTP 499"),
        ((204, b"[]"), "it was refused with HTTP 204: []"),
        ((404, b"gone"), "it was refused with HTTP 404: gone"),
        ((403, " não\r\n  pode ".encode()), "it was refused with HTTP 403: não pode"),
        ((403, b"n\xe3o"), "it was refused with HTTP 403: n\ufffdo"),
        ((403, b"x" * 201), "it was refused with HTTP 403: " + "x" * 200),
        ((403, b"\x1b[2J"), "it was refused with HTTP 403"),
        ((403, b"<p>No</p>"), "it was refused with HTTP 403: a web page came instead of data"),
    ],
    ids=range(12),
)
def test_what_will_not_pass_is_tried_once(wire, reply, message):
    wire.replies = [reply]
    assert (said(FileError, wire.fetch), len(wire.sent), wire.lines) == (message, 1, [])


@pytest.mark.parametrize("body", [b"[]", b'{"value": []}', b'{"items": [1]}', b'{"registros": []}'])
def test_a_listing_that_comes_at_the_third_try_is_unpacked(wire, body):
    wire.replies = [(500, b""), (500, b""), (200, gzip.compress(body))]
    assert wire.fetch() == body


def test_only_a_200_or_a_404_is_left_for_the_source_to_judge(wire):
    wire.replies = [(404, b"none"), (201, b"")]
    assert wire.fetch(tuple) == (404, b"none")
    assert said(FileError, wire.fetch, tuple) == "it was refused with HTTP 201"


def test_no_more_than_the_largest_reply_is_read(wire, monkeypatch):
    monkeypatch.setattr(web, "_LARGEST_REPLY", 3)
    wire.replies = [(200, b"abcdef")]
    assert wire.fetch(tuple) == (200, b"abc")


@pytest.mark.parametrize(
    ("padding", "text", "is_page"),
    [
        *((0, tag, True) for tag in (b"<!DOCTYPE html>", b"<html>", b"<head>", b"<Body x>", b"<h1>", b"<title>")),
        (0, b"<header><Document>", False),
        (1995, b"<html>", True),
        (1996, b"<html>", False),
    ],
)
def test_a_web_page_is_known_by_an_early_tag(padding, text, is_page):
    assert web.is_web_page(b" " * padding + text) is is_page


def test_a_certificate_that_is_not_trusted_is_named(wire):
    error = ssl.SSLCertVerificationError(1, "[SSL: CERTIFICATE_VERIFY_FAILED]")  # 1 is also the system's EPERM
    error.verify_message, wire.replies = "self-signed certificate", [urllib.error.URLError(error)]
    assert "(its certificate is not trusted: self-signed certificate)" in said(FileError, wire.fetch)
    wire.replies = [urllib.error.URLError(ssl.SSLError(1, "wrong version number"))]
    assert "(wrong version number)" in said(FileError, wire.fetch)
