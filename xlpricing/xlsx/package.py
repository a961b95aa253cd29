"""An .xlsx or .xlsm as its parts. A part that is not edited is saved byte for byte."""

import io
import itertools
import posixpath
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, TypeAlias

from lxml import etree

from xlpricing.core.errors import FileError
from xlpricing.files.archives import OLE_MAGIC, ZIP_MAGIC, corrupt, parse_xml, read_file, unzip, zip_up
from xlpricing.language import _

CONTENT_TYPES = "[Content_Types].xml"
_STREAM_ABOVE = 2**20
Element: TypeAlias = etree._Element


class Relationship(NamedTuple):
    id: str
    kind: str  # the last word of its type, such as "worksheet"
    target: str
    element: Element


def sibling_tag(element: Element, name: str) -> str:
    """`name` in an element's own namespace, which differs between Excel's two file standards."""
    return element.tag[: element.tag.find("}") + 1] + name


def relationship_id(element: Element) -> str | None:
    return next((value for key, value in element.attrib.items() if key.endswith("}id")), None)


class Package:
    def __init__(self, content: bytes, name: str) -> None:
        if content.startswith(OLE_MAGIC):
            raise FileError(
                _(
                    "{file} is in the old .xls format: open it in Excel, choose File > Save As, and pick .xlsx, "
                    "or .xlsm to keep its macros",
                    file=name,
                )
            )
        if not content.startswith(ZIP_MAGIC):
            raise FileError(_("{file} is not an Excel workbook, or is corrupt: give an .xlsx or .xlsm file", file=name))
        self.name = name
        self.parts = unzip(content, name)
        self._trees: dict[str, Element] = {}
        self._edited: set[str] = set()
        self.workbook_part = next((link.target for link in self.links("", "officeDocument")), "")
        if self.workbook_part.endswith(".bin"):
            raise FileError(_("{file} is in the binary .xlsb format: save it as .xlsx or .xlsm in Excel", file=name))
        if not self.workbook_part or not self.xml(self.workbook_part).tag.endswith("}workbook"):
            raise FileError(_("{file} is not an Excel workbook: give an .xlsx or .xlsm file", file=name))

    @classmethod
    def open(cls, path: Path) -> "Package":
        return cls(read_file(path), str(path))

    @property
    def suffix(self) -> str:
        """Excel refuses a workbook whose extension does not match its content."""
        return ".xlsm" if b"sheet.macroEnabled.main" in self.parts.get(CONTENT_TYPES, b"") else ".xlsx"

    def xml(self, part: str) -> Element:
        if part not in self._trees:
            if part not in self.parts:
                raise FileError(_("{file} is corrupt: its part {part} is missing", file=self.name, part=part))
            self._trees[part] = parse_xml(self.parts[part], f"{self.name} ({part})")
        return self._trees[part]

    def stream(self, part: str, tag: str) -> Iterator[Element]:
        """A part's elements of one tag, each forgotten after use: the tree of a large sheet would take gigabytes."""
        if part in self._trees or len(self.parts.get(part, b"")) < _STREAM_ABOVE or b"<!DOCTYPE" in self.parts[part]:
            yield from self.xml(part).iter(f"{{*}}{tag}")
            return
        try:
            for _event, element in etree.iterparse(
                io.BytesIO(self.parts[part]), tag=f"{{*}}{tag}", resolve_entities=False
            ):
                yield element
                element.clear()
                if element.getprevious() is not None:
                    del element.getparent()[0]
        except etree.XMLSyntaxError as error:
            raise corrupt(f"{self.name} ({part})", error) from error

    def replace(self, part: str, content: bytes) -> None:
        self._trees.pop(part, None)
        self.parts[part] = content

    def is_edited(self, part: str) -> bool:
        return part in self._edited

    def edit(self, part: str) -> Element:
        """The part's XML, which will be saved as it then stands."""
        self._edited.add(part)
        return self.xml(part)

    def relationships(self, part: str) -> list[Relationship]:
        if relationships_part(part) not in self.parts:
            return []
        found = []
        for element in self.xml(relationships_part(part)).iterfind("{*}Relationship"):
            target = element.get("Target", "")
            if element.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), target)).lstrip("/")
            found.append(Relationship(element.get("Id", ""), element.get("Type", "").rsplit("/")[-1], target, element))
        return found

    def links(self, part: str, kind: str) -> list[Relationship]:
        return [link for link in self.relationships(part) if link.kind == kind]

    def add_workbook_part(self, name: str, kind: str, content_type: str, content: bytes) -> str:
        """Returns the id of its relationship."""
        part = posixpath.normpath(posixpath.join(posixpath.dirname(self.workbook_part), name))
        self.parts[part] = content
        types, links = self.edit(CONTENT_TYPES), self.edit(relationships_part(self.workbook_part))
        etree.SubElement(types, sibling_tag(types, "Override"), PartName=f"/{part}", ContentType=content_type)
        link_type = f"http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"
        taken = {link.get("Id") for link in links}
        identity = next(each for copy in itertools.count() if (each := f"xlp{kind}{copy or ''}") not in taken)
        etree.SubElement(links, sibling_tag(links, "Relationship"), Id=identity, Type=link_type, Target=name)
        return identity

    def remove_workbook_part(self, link: Relationship) -> None:
        self.edit(relationships_part(self.workbook_part)).remove(link.element)
        types = self.edit(CONTENT_TYPES)
        for override in [element for element in types if element.get("PartName") == f"/{link.target}"]:
            types.remove(override)
        for part in (link.target, relationships_part(link.target)):
            self.parts.pop(part, None)

    def to_bytes(self) -> bytes:
        def saved(part: str) -> bytes:
            if part in self._edited:
                return etree.tostring(self._trees[part], encoding="UTF-8", standalone=True)
            return self.parts[part]

        return zip_up({part: saved(part) for part in self.parts})


def relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
