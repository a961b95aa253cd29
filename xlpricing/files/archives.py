"""Reading a user's file, and zip packages, within stated limits."""

import gzip
import io
import zipfile
import zlib
from pathlib import Path
from typing import TYPE_CHECKING

from xlpricing.core.errors import FileError
from xlpricing.language import _, library_error, system_error

if TYPE_CHECKING:
    from lxml import etree

MAX_UNPACKED = 200 * 2**20
MAX_MEMBERS = 20_000
GZIP_MAGIC = b"\x1f\x8b"
ZIP_MAGIC = b"PK\x03\x04"
OLE_MAGIC = bytes.fromhex("d0cf11e0a1b11ae1")


def too_large(name: object) -> FileError:
    return FileError(
        _(
            "{file} is too large: it unpacks to more than the limit of {limit} MB. Split it",
            file=name,
            limit=MAX_UNPACKED // 2**20,
        )
    )


def corrupt(name: object, cause: Exception) -> FileError:
    error = library_error(cause)
    return FileError(_("{file} is corrupt or cut off ({error}): get a fresh copy", file=name, error=error))


def corrupt_download(name: object, cause: Exception) -> FileError:
    error = library_error(cause)
    return FileError(_("{file} is corrupt or cut off ({error}): download it again", file=name, error=error))


def read_file(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            if path.stat().st_size > MAX_UNPACKED or len(content := file.read(MAX_UNPACKED + 1)) > MAX_UNPACKED:
                raise too_large(path)
    except OSError as error:
        raise FileError(_("cannot read {path}: {error}", path=path, error=system_error(error))) from error
    if not content:
        raise FileError(_("{path} is empty", path=path))
    if content.startswith(OLE_MAGIC) and "EncryptedPackage".encode("utf-16-le") in content:
        raise FileError(_("{path} is encrypted: open it in Excel and save a copy without the password", path=path))
    return content


def unzip(content: bytes, name: object) -> dict[str, bytes]:
    """Every member, in order. The sizes are checked before anything is unpacked."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            if len(members) > MAX_MEMBERS or sum(member.file_size for member in members) > MAX_UNPACKED:
                raise too_large(name)
            if any(member.flag_bits & 1 for member in members):
                raise FileError(_("{file} is encrypted: save a copy without the password", file=name))
            unpacked = {}
            for member in members:
                with archive.open(member) as file:
                    unpacked[member.filename] = file.read(member.file_size + 1)
            return unpacked
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError) as error:
        raise corrupt(name, error) from error


def gunzip(content: bytes, name: object) -> bytes:
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_UNPACKED + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise corrupt_download(name, error) from error
    if len(content) > MAX_UNPACKED:
        raise too_large(name)
    return content


def is_zip(content: bytes) -> bool:
    """A self-extracting one too, which is read as a zip and never run."""
    return content.startswith(ZIP_MAGIC) or (content.startswith(b"MZ") and zipfile.is_zipfile(io.BytesIO(content)))


def zip_up(members: dict[str, bytes]) -> bytes:
    """The same members always give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 1 if len(content) > 2**22 else 6)
    return buffer.getvalue()


def parse_xml(content: bytes, name: object) -> "etree._Element":
    from lxml import etree

    try:
        root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError as error:
        raise corrupt(name, error) from error
    if root.getroottree().docinfo.doctype:
        raise FileError(_("{file} declares an XML document type, which is not accepted: get a fresh copy", file=name))
    return root
