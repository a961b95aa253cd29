"""Put values into an existing workbook's XML, touching nothing else. XlsxWriter can only make new workbooks."""

import bisect
import re
from collections.abc import Iterable
from html import escape

from lxml import etree

from xlpricing.xlsx.addresses import Area, Place, address, column_number, parse_area
from xlpricing.xlsx.model import ErrorValue, Sheet, Value, cells_in
from xlpricing.xlsx.package import Element, Package, sibling_tag

# Excel stores its newer errors as #VALUE! too.
_STORABLE_ERRORS = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"}
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA_CELL = re.compile(
    rb'<c r="([A-Z]+)(\d+)"([^>/]*)>(<f(?: [^>]*)?(?:/>|>[^<]*</f>))(?:<v>[^<]*</v>|<v ?/>)?</c>'
)
_TYPE = re.compile(rb' (?:t|vm)="[^"]*"')


def _stored(value: Value) -> tuple[str, str]:
    """A value's type and text."""
    if isinstance(value, ErrorValue):
        return "e", value.code if value.code in _STORABLE_ERRORS else "#VALUE!"
    if isinstance(value, str):
        return "str", NOT_XML.sub("?", value)
    return ("b", str(int(value))) if isinstance(value, bool) else ("", repr(value).removesuffix(".0"))


def store_in_place(package: Package, sheet: Sheet, values: dict[Place, Value]) -> bool:
    """Cache formulas' values without the tree that SheetEditor needs, which for a large sheet takes gigabytes.

    False, with nothing done, for XML spelt unusually.
    """
    done = 0

    def cell(match: re.Match[bytes]) -> bytes:
        nonlocal done
        value = values.get((int(match[2]), column_number(match[1].decode())))
        if value is None:
            return match[0]
        done += 1
        kind, text = _stored(value)
        letters, digits, attributes, formula = match.groups()
        attributes = _TYPE.sub(b"", attributes) + (f' t="{kind}"'.encode() if kind else b"")
        escaped = escape(text, False).encode("ascii", "xmlcharrefreplace")
        return b'<c r="%b%b"%b>%b<v>%b</v></c>' % (letters, digits, attributes, formula, escaped)

    content = b"" if package.is_edited(sheet.part) else _FORMULA_CELL.sub(cell, package.parts[sheet.part])
    if done == len(values):
        package.replace(sheet.part, content)
    return done == len(values)


def set_text(cell: Element, text: str) -> None:
    """Make the cell a constant text."""
    cell[:] = []
    cell.set("t", "inlineStr")
    etree.SubElement(etree.SubElement(cell, sibling_tag(cell, "is")), sibling_tag(cell, "t")).text = text


class SheetEditor:
    def __init__(self, package: Package, sheet: Sheet) -> None:
        self._root, self._formulas = package.edit(sheet.part), sheet.formulas
        self._data = self._root.find("{*}sheetData")
        self.elements = dict(cells_in(self._data.iterchildren("{*}row"), sheet.name))
        self._value_tag, self._text_tag = sibling_tag(self._root, "v"), sibling_tag(self._root, "is")
        self._rows: dict[int, Element] = {}
        self._row_numbers: list[int] = []

    def set(self, place: Place, value: Value) -> None:
        if value is None and place not in self.elements:
            return
        element = self._element(place)
        for child in list(element.iterchildren(self._value_tag, self._text_tag)):
            element.remove(child)
        element.attrib.pop("t", None)
        element.attrib.pop("vm", None)
        if value is None:
            return
        kind, text = _stored(value)
        if kind:
            element.set("t", kind)
        stored = etree.SubElement(element, self._value_tag)
        stored.text = text
        has_formula = element[0].tag.endswith("}f")
        if len(element) > 2 or not has_formula:  # The value follows the formula, and precedes all else.
            element.insert(int(has_formula), stored)

    def unshare(self, places: Iterable[Place]) -> None:
        """Before those formulas change: the other cells of a shared formula may have their text only in one of them."""
        touched = {self._formulas[place].pattern for place in places if place in self._formulas}
        for place, formula in self._formulas.items():
            if formula.pattern in touched and (element := self.elements[place].find("{*}f")).get("t") == "shared":
                element.text = formula.text
                for attribute in ("t", "si", "ref"):
                    element.attrib.pop(attribute, None)

    def _element(self, place: Place) -> Element:
        if place in self.elements:
            return self.elements[place]
        row = self._row(place[0])
        element = self.elements[place] = etree.Element(sibling_tag(row, "c"), r=address(place))
        earlier = ((place[0], column) for column in range(place[1] - 1, 0, -1))
        previous = next((self.elements[other] for other in earlier if other in self.elements), None)
        if previous is None:
            row.insert(0, element)
        else:
            previous.addnext(element)
        row.attrib.pop("spans", None)
        return element

    def _row(self, number: int) -> Element:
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
        for place, element in self.elements.items():
            element.set("r", address(place))

    def widen(self, area: Area) -> None:
        dimension = self._root.find("{*}dimension")
        if dimension is not None and (used := parse_area(dimension.get("ref", ""))):
            dimension.set(
                "ref", str(Area(used.top, used.left, max(used.bottom, area.bottom), max(used.right, area.right)))
            )
