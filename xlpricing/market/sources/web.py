"""One request to a publisher, with retries, and its failure in a plain line."""

import datetime as dt
import http.client
import json
import os
import re
import socket
import ssl
import sys
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from xlpricing.core.errors import FileError
from xlpricing.files.archives import GZIP_MAGIC, gunzip
from xlpricing.language import N_, _, system_error
from xlpricing.version import __version__

# Each may be replaced by the environment variable of its name, to use a mirror.
SERVICES = {
    "XLPRICING_SGS_URL": "https://api.bcb.gov.br",
    "XLPRICING_IBGE_URL": "https://servicodados.ibge.gov.br",
    "XLPRICING_SIDRA_URL": "https://apisidra.ibge.gov.br",
    "XLPRICING_IPEADATA_URL": "https://www.ipeadata.gov.br",
    "XLPRICING_ANBIMA_URL": "https://www.anbima.com.br",
    "XLPRICING_B3_URL": "https://www.b3.com.br",
    "XLPRICING_TESOURO_URL": "https://apiapex.tesouro.gov.br",
}
TIMEOUT_SECONDS = 60.0
PAUSES = (2.0, 5.0)  # before each retry
_LARGEST_REPLY = 50 * 2**20
# Python's own words for the usual failures, for `system_error` to translate.
_CAUSES = (
    N_("timed out"),
    N_("The read operation timed out"),
    N_("Remote end closed connection without response"),
    N_("Connection reset by peer"),
    N_("Name or service not known"),
    N_("Temporary failure in name resolution"),
)
Progress = Callable[[str], None]
_T = TypeVar("_T")


class Request(NamedTuple):
    """What one `data update` asks of each source."""

    today: dt.date
    progress: Progress
    since: dt.date | None = None


class Transient(Exception):
    """A failure that another try may cure."""


class Reply(NamedTuple):
    status: int
    body: bytes


def service(name: str) -> str:
    variable = f"XLPRICING_{name}_URL"
    return (os.environ.get(variable) or SERVICES[variable]).rstrip("/")


def is_web_page(body: bytes) -> bool:
    return bool(re.search(rb"<(!doctype html|html|head|body|h1|title)\b", body[:2000], re.IGNORECASE))


def uses_windows_client(url: str) -> bool:
    """It knows PAC scripts and the user's login. Only a variable that names this address's proxy overrides it."""
    return sys.platform == "win32" and urllib.parse.urlsplit(url).scheme not in urllib.request.getproxies_environment()


def _send(url: str, form: bytes | None, headers: dict[str, str]) -> Reply:
    if not url.lower().startswith(("http://", "https://")):
        raise FileError(_("its address is not http or https: check the mirror variable"))
    if uses_windows_client(url):
        from xlpricing.market.sources import wininet

        return Reply(*wininet.send(url, form, headers, TIMEOUT_SECONDS, _LARGEST_REPLY))
    try:
        reply = urllib.request.build_opener().open(urllib.request.Request(url, form, headers), timeout=TIMEOUT_SECONDS)
    except urllib.error.HTTPError as error:
        reply = error
    with reply:
        body = reply.read(_LARGEST_REPLY)
        if getattr(reply, "length", None):
            raise Transient(_("the reply was cut off"))
        return Reply(reply.status, body)


def _attempt(url: str, form: bytes | None, headers: dict[str, str]) -> Reply:
    try:
        reply = _send(url, form, headers)
    except (OSError, ValueError, http.client.HTTPException) as error:
        cause = getattr(error, "reason", error)
        words = system_error(cause) if isinstance(cause, OSError) else str(cause)
        if isinstance(cause, ssl.SSLCertVerificationError):
            words = f"{_('its certificate is not trusted')}: {cause.verify_message}"
        if isinstance(cause, ConnectionRefusedError | socket.gaierror | ValueError):
            raise FileError(
                _("it cannot be reached ({cause}): check the connection and the proxy", cause=words)
            ) from error
        raise Transient(words or type(error).__name__) from error
    if reply.body.startswith(GZIP_MAGIC):  # IBGE sends it unasked, and neither client decodes it.
        try:
            reply = reply._replace(body=gunzip(reply.body, url))
        except FileError as error:
            raise Transient(_("the reply was cut off")) from error
    if reply.status in (408, 429) or reply.status >= 500:
        raise Transient(f"HTTP {reply.status}")
    if reply.status == 407:
        raise FileError(_("the proxy wants a login (HTTP 407): set HTTPS_PROXY with your user and password"))
    if reply.status not in (200, 404):
        raise FileError(refusal(reply))
    return reply


def refusal(reply: Reply) -> str:
    words = " ".join(reply.body[:200].decode("utf-8", "replace").split())
    detail = _("a web page came instead of data") if "<" in words else words
    refused = _("it was refused with HTTP {status}", status=reply.status)
    return f"{refused}: {detail}" if detail and detail.isprintable() else refused


def fetch(
    url: str, progress: Progress, accept: Callable[[Reply], _T], form: dict[str, str] | None = None, referer: str = ""
) -> _T:
    """What `accept` makes of a 200 or a 404. It raises `Transient` to ask again."""
    headers = {"Accept": "application/json, */*", "User-Agent": f"xlpricing/{__version__}"}
    headers |= {"Referer": referer} if referer else {}
    headers |= {"Content-Type": "application/x-www-form-urlencoded"} if form else {}
    pauses = iter(PAUSES)
    while True:
        try:
            return accept(_attempt(url, urllib.parse.urlencode(form).encode() if form else None, headers))
        except Transient as failure:
            if (pause := next(pauses, None)) is None:
                raise FileError(
                    _(
                        "it failed {count} times ({failure}). Try later, or download the file and use "
                        "`xlpricing data import`",
                        count=len(PAUSES) + 1,
                        failure=failure,
                    )
                ) from failure
            progress(_("  {failure}; trying again in {pause:g} s", failure=failure, pause=pause))
            time.sleep(pause)


def as_data(reply: Reply) -> bytes:
    if reply.status != 200:
        raise FileError(refusal(reply))
    if is_web_page(reply.body):
        raise Transient(_("the reply was a web page"))
    if not reply.body.strip():
        raise Transient(_("the reply was empty"))
    return reply.body


def as_json(reply: Reply) -> bytes:
    try:
        parsed = json.loads(as_data(reply))
    except (ValueError, RecursionError) as error:
        raise Transient(_("the reply was cut off")) from error
    is_listing = isinstance(parsed, dict) and any(
        isinstance(parsed.get(key), list) for key in ("value", "items", "registros")
    )
    if not (isinstance(parsed, list) or is_listing):
        raise Transient(_("the reply was an error, not data"))
    return reply.body
