"""Put computed values into a workbook's XML, touching nothing else."""

import bisect
import re
from typing import Any

from lxml import etree

from xlpricing.excel.workbook.addresses import Area, Place, address, parse_area
from xlpricing.excel.workbook.model import ErrorValue, Sheet, Value, Workbook
from xlpricing.excel.workbook.package import Package, sibling_tag
from xlpricing.excel.workbook.result import Result

# Excel stores its newer errors as #VALUE! too.
_STORABLE_ERRORS = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_DYNAMIC_ARRAYS = (
    '<metadata xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" '
    'xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">'
    '<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1" '
    'pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1" '
    'coerce="1" cellMeta="1"/></metadataTypes><futureMetadata name="XLDAPR" count="1"><bk><extLst>'
    '<ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}"><xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/>'
    '</ext></extLst></bk></futureMetadata><cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)


class SheetEditor:
    def __init__(self, package: Package, sheet: Sheet) -> None:
        self._root, self._elements = package.edit(sheet.part), sheet.elements
        self._data = self._root.find("{*}sheetData")
        self._value_tag, self._text_tag = sibling_tag(self._root, "v"), sibling_tag(self._root, "is")
        self._rows: dict[int, Any] = {}
        self._row_numbers: list[int] = []

    def set(self, place: Place, value: Value) -> None:
        if value is None and place not in self._elements:
            return
        element = self._element(place)
        for child in list(element.iterchildren(self._value_tag, self._text_tag)):
            element.remove(child)
        element.attrib.pop("t", None)
        element.attrib.pop("vm", None)
        if value is None:
            return
        if isinstance(value, ErrorValue):
            kind, text = "e", value.code if value.code in _STORABLE_ERRORS else "#VALUE!"
        elif isinstance(value, str):
            kind, text = "str", _NOT_XML.sub("?", value)
        else:
            kind, text = ("b", str(int(value))) if isinstance(value, bool) else ("", repr(value).removesuffix(".0"))
        if kind:
            element.set("t", kind)
        stored = etree.SubElement(element, self._value_tag)
        stored.text = text
        if len(element) > 2 or not element[0].tag.endswith("}f"):
            element.insert(int(element[0].tag.endswith("}f")), stored)

    def _element(self, place: Place) -> Any:
        if place in self._elements:
            return self._elements[place]
        row = self._row(place[0])
        element = self._elements[place] = etree.Element(sibling_tag(row, "c"), r=address(place))
        earlier = ((place[0], column) for column in range(place[1] - 1, 0, -1))
        previous = next((self._elements[other] for other in earlier if other in self._elements), None)
        if previous is None:
            row.insert(0, element)
        else:
            previous.addnext(element)
        row.attrib.pop("spans", None)
        return element

    def _row(self, number: int) -> Any:
        if not self._rows:
            self._index_rows()
        if number not in self._rows:
            row = self._rows[number] = etree.Element(sibling_tag(self._data, "row"), r=str(number))
            at = bisect.bisect(self._row_numbers, number)
            if at:
                self._rows[self._row_numbers[at - 1]].addnext(row)
            else:
                self._data.insert(0, row)
            self._row_numbers.insert(at, number)
        return self._rows[number]

    def _index_rows(self) -> None:
        """Addresses may be left implicit in a file; they must be spelt out before anything is inserted."""
        number = 0
        for row in self._data.iterfind("{*}row"):
            number = int(row.get("r") or number + 1)
            row.set("r", str(number))
            self._rows[number] = row
        self._row_numbers = sorted(self._rows)
        for place, element in self._elements.items():
            element.set("r", address(place))

    def widen(self, area: Area) -> None:
        dimension = self._root.find("{*}dimension")
        if dimension is not None and (used := parse_area(dimension.get("ref", ""))):
            dimension.set(
                "ref", str(Area(used.top, used.left, max(used.bottom, area.bottom), max(used.right, area.right)))
            )


def store_values(book: Workbook, results: list[Result]) -> None:
    editors = {sheet.part: SheetEditor(book.package, sheet) for sheet in book.sheets if sheet.formulas}
    fresh = [result for result in results if not result.kept_instead_of]
    # Clear first: one spill may have grown into cells that another has left.
    for result in fresh:
        if result.formula.area:
            for place in result.old_places():
                editors[result.sheet.part].set(place, None)
    for result in fresh:
        editor = editors[result.sheet.part]
        for place, value in result.values.items():
            editor.set(place, value)
        if result.formula.is_dynamic or (result.area and not result.formula.area):
            area = result.area or Area(*result.place, *result.place)
            _mark_spill(book.package, result, area)
            editor.widen(area)


def _mark_spill(package: Package, result: Result, area: Area) -> None:
    cell = result.sheet.elements[result.place]
    formula = cell.find("{*}f")
    formula.attrib.pop("si", None)
    formula.attrib.update({"t": "array", "ref": str(area)})
    formula.text = result.formula.text
    if result.formula.is_dynamic:
        return
    metadata = [link.target for link in package.relationships(package.workbook_part) if link.kind == "sheetMetadata"]
    if not metadata:
        content_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"
        package.add_workbook_part("metadata.xml", "sheetMetadata", content_type, _DYNAMIC_ARRAYS.encode())
    if not metadata or b"XLDAPR" in package.parts.get(metadata[0], b""):
        cell.set("cm", "1")
