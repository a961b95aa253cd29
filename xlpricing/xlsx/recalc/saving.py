"""Put a recalculation's results into the workbook."""

from xlpricing.xlsx.addresses import Area
from xlpricing.xlsx.model import Formula, Sheet, Workbook
from xlpricing.xlsx.package import Element, Package
from xlpricing.xlsx.recalc.result import Result
from xlpricing.xlsx.writer import SheetEditor, store_in_place

_DYNAMIC_ARRAYS = (
    '<metadata xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" '
    'xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">'
    '<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1" '
    'pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1" '
    'coerce="1" cellMeta="1"/></metadataTypes><futureMetadata name="XLDAPR" count="1"><bk><extLst>'
    '<ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}"><xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/>'
    '</ext></extLst></bk></futureMetadata><cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)


def store_values(book: Workbook, results: list[Result]) -> None:
    for sheet in book.sheets:
        fresh = [result for result in results if result.sheet is sheet and not result.is_kept]
        if any(result.area or result.formula.area for result in fresh):
            _store_in_tree(book.package, sheet, fresh)
        elif fresh:
            values = {result.place: result.values[result.place] for result in fresh}
            if not store_in_place(book.package, sheet, values):
                _store_in_tree(book.package, sheet, fresh)


def _store_in_tree(package: Package, sheet: Sheet, results: list[Result]) -> None:
    editor = SheetEditor(package, sheet)
    editor.unshare(result.place for result in results if result.area)
    # Clear first: one spill may have grown into cells that another has left.
    for result in results:
        if result.formula.area:
            for place in result.formula.places():
                editor.set(place, None)
    for result in results:
        for place, value in result.values.items():
            editor.set(place, value)
        is_new_spill = result.area and not result.formula.area
        if result.formula.is_dynamic or is_new_spill:
            area = result.area or Area(*result.place, *result.place)
            _mark_spill(package, editor.elements[result.place], result.formula, area)
            editor.widen(area)


def _mark_spill(package: Package, cell: Element, written: Formula, area: Area) -> None:
    cell.find("{*}f").attrib.update({"t": "array", "ref": str(area)})
    if written.is_dynamic:
        return
    metadata = [link.target for link in package.links(package.workbook_part, "sheetMetadata")]
    if not metadata:
        content_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"
        package.add_workbook_part("metadata.xml", "sheetMetadata", content_type, _DYNAMIC_ARRAYS.encode())
    if not metadata or b"XLDAPR" in package.parts.get(metadata[0], b""):
        cell.set("cm", "1")
