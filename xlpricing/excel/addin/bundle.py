"""`xlpricing addin bundle`: Python, xlpricing and all that it needs, in a zip that installs with no network."""

import hashlib
import importlib.metadata
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from xlpricing.core.errors import FileError
from xlpricing.excel.addin.build import xlwings_version
from xlpricing.excel.addin.wheels import Wheel, windows_wheels
from xlpricing.files.archives import read_file, unzip, zip_up
from xlpricing.files.shipped import shipped
from xlpricing.language import _
from xlpricing.market.sources.web import Progress, as_data, fetch
from xlpricing.version import __version__

PYTHON_VERSION = "3.12.10"
_PYTHON_SHA256 = "4acbed6dd1c744b0376e3b1cf57ce906f9dc9e95e68824584c8099a63025a3c3"
_PACKAGES = "python/Lib/site-packages"
_INSTALL = """@echo off
if not exist "%~dp0python\\python.exe" (
  echo Unzip everything first. / Extraia todos os arquivos antes.
  pause
  exit /b 2
)
"%~dp0python\\python.exe" -B -m xlpricing.excel.addin.setup install %*
set code=%errorlevel%
pause
exit /b %code%
"""
_UNINSTALL = """@echo off
"%~dp0python\\python.exe" -B -m xlpricing.excel.addin.setup uninstall
set code=%errorlevel%
pause
exit /b %code%
"""
_READ_ME = """xlpricing {version}

Extraia tudo, feche o Excel e clique duas vezes em install.cmd. Depois abra o Excel.
Não é preciso administrador nem rede. uninstall.cmd remove o programa e mantém os dados de mercado.

Unzip everything, close Excel and double-click install.cmd. Then open Excel.
It needs no administrator and no network. uninstall.cmd removes the program and keeps the market data.
"""


def download_python(progress: Progress) -> bytes:
    site = (os.environ.get("XLPRICING_PYTHON_URL") or "https://www.python.org").rstrip("/")
    name = f"python-{PYTHON_VERSION}-embed-amd64.zip"
    progress(_("fetching {packages}", packages=name))
    try:
        content: bytes = fetch(f"{site}/ftp/python/{PYTHON_VERSION}/{name}", progress, as_data)
    except FileError as error:
        raise FileError(
            _("{file}: {error}. Download it from python.org, and give it with --python", file=name, error=error)
        ) from error
    if hashlib.sha256(content).hexdigest() != _PYTHON_SHA256:
        raise FileError(
            _(
                "{file} does not have its published SHA-256, so it was not used: try again, or give one with --python",
                file=name,
            )
        )
    return content


def _embeddable(content: bytes, name: object) -> tuple[str, dict[str, bytes]]:
    """Its version, and its files, set to find packages."""
    members = unzip(content, name)
    paths = next((member for member in members if re.fullmatch(r"(.*/)?python3\d\d\._pth", member)), "")
    folder = paths[: paths.rfind("/") + 1]
    files = {member.removeprefix(folder): data for member, data in members.items() if member.startswith(folder)}
    stem = paths.removeprefix(folder).removesuffix("._pth")  # such as python312
    is_amd64 = b"PE\0\0\x64\x86" in files.get("python.exe", b"")[:1024]
    if not (paths and int(stem[-2:]) >= 11 and is_amd64):
        raise FileError(_("{file} is not python.org's embeddable Python for amd64, 3.11 or later", file=name))
    files[f"{stem}._pth"] = f"{stem}.zip\r\n.\r\nLib\\site-packages\r\nimport site\r\n".encode()
    return f"3.{stem[-2:]}", files


def _own_files() -> Iterator[tuple[str, bytes]]:
    for prefix, folder in (
        ("", shipped("core").parent),
        ("holidays/", shipped("holidays")),
        ("workbooks/", shipped("workbooks")),
    ):
        for path in sorted(folder.rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                yield f"{_PACKAGES}/xlpricing/{prefix}{path.relative_to(folder).as_posix()}", path.read_bytes()
    about = importlib.metadata.distribution("xlpricing")
    for name in ("METADATA", "licenses/LICENSE"):
        yield f"{_PACKAGES}/xlpricing-{__version__}.dist-info/{name}", (about.read_text(name) or "").encode()


def _licences(wheels: list[Wheel], files: Iterable[str]) -> str:
    texts = (name for name in files if re.search(r"(?i)(LICEN[CS]E|COPYING)[^/]*$", name) and not name.endswith(".py"))
    paragraphs = (
        "Each part keeps its own licence.",
        "\n".join(f"{wheel.name} {wheel.version}  {wheel.licence}" for wheel in wheels),
        "xlwings' folder pro has a licence of its own; xlpricing does not use it.",
        "\n".join(["The texts:", *sorted(texts)]),
    )
    return "\n\n".join(paragraphs) + "\n"


def bundle(python: Path | None, progress: Progress) -> bytes:
    version, interpreter = _embeddable(read_file(python) if python else download_python(progress), python or "Python")
    # The add-in is built from xlwings' VBA, so it gets the version that is known to work here.
    wanted = [*(importlib.metadata.requires("xlpricing") or ()), f"xlwings=={xlwings_version()}"]
    # Only a program of the user's own asks for a DataFrame.
    wheels = windows_wheels([each for each in wanted if not each.startswith("pandas")], version, progress)
    files = {
        f"python/{name}": data
        for part in (interpreter, *(wheel.files for wheel in wheels))
        for name, data in part.items()
    }
    files |= dict(_own_files())
    texts = {
        "install.cmd": _INSTALL,
        "uninstall.cmd": _UNINSTALL,
        "README.txt": _READ_ME.format(version=__version__),
        "LICENSES.txt": _licences(wheels, files),
    }
    progress(_("packing {count:,} files", count=len(files)))
    return zip_up({name: text.replace("\n", "\r\n").encode() for name, text in texts.items()} | files)
