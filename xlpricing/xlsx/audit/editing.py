"""The edits to a copy's parts: formulas replaced, and a sheet that lists them."""

from collections.abc import Sequence

from lxml import etree

from xlpricing.core.time.dates import FIRST_DAY, LAST_DAY, OFFSET_1904, show_day
from xlpricing.language import _
from xlpricing.language.formulas import local_errors, local_formula
from xlpricing.xlsx.addresses import Place, address, numbered
from xlpricing.xlsx.audit.findings import Change
from xlpricing.xlsx.formats import BIND_MARK
from xlpricing.xlsx.long_tables import cell_content
from xlpricing.xlsx.model import ErrorValue, Sheet, Workbook
from xlpricing.xlsx.package import Package, sibling_tag
from xlpricing.xlsx.writer import SheetEditor

_Shown = float | str | None
_MAIN = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"


def add_log(after: Workbook, before: Workbook, changes: list[Change], doubtful: dict[tuple[str, Place], str]) -> None:
    def shown(sheet: Sheet, change: Change) -> _Shown:
        value = sheet.values.get(change.place)
        if isinstance(value, ErrorValue):
            return local_errors(value.code)
        if type(value) is float and change.sheet.styles.get(change.place) in before.date_styles:
            day = value + OFFSET_1904 * before.date1904
            return show_day(day) if FIRST_DAY <= day <= LAST_DAY else value
        return value

    rows: list[Sequence[_Shown]] = [
        (_("Sheet"), _("Cell"), _("Before"), _("After"), _("Value before"), _("Value after"), _("Why"))
    ]
    for change in sorted(changes, key=lambda each: (each.sheet.name, each.place[::-1])):
        old, new = shown(change.sheet, change), shown(after.by_name[change.sheet.name.upper()], change)
        formula = change.sheet.formulas.get(change.place)
        was, becomes = local_formula(f"={formula.text}") if formula else old, local_formula(f"={change.replacement}")
        rows.append((change.sheet.name, address(change.place), was, becomes, old, new, change.why))
    rows += [(name, address(place), None, None, None, None, _(why)) for (name, place), why in doubtful.items()]
    _add_sheet(after.package, _("xlpricing changes"), rows, (16, 8, 48, 62, 16, 16, 90))


def mark_for_binding(package: Package) -> None:
    root = package.edit(package.workbook_part)
    if (names := root.find("{*}definedNames")) is None:
        names = etree.Element(sibling_tag(root, "definedNames"))
        [*root.iterchildren("{*}sheets", "{*}functionGroups", "{*}externalReferences")][-1].addnext(names)
    if all(name.get("name") != BIND_MARK for name in names):
        etree.SubElement(names, sibling_tag(root, "definedName"), name=BIND_MARK, hidden="1").text = "TRUE"


def replace_formulas(package: Package, sheet: Sheet, formulas: dict[Place, str]) -> None:
    editor = SheetEditor(package, sheet)
    editor.unshare(formulas)
    for place, text in formulas.items():
        if place not in editor.elements:
            editor.set(place, 0.0)  # A file leaves an empty cell out.
        cell = editor.elements[place]
        if cell.find("{*}f") is None:
            cell.insert(0, etree.Element(sibling_tag(cell, "f")))
        cell.find("{*}f").text = text


def _worksheet(namespace: str | None, rows: list[Sequence[_Shown]], widths: Sequence[int]) -> str:
    """Written here, since a library that writes workbooks cannot add a sheet to one and leave the rest as it is."""
    columns = "".join(
        f'<col min="{at}" max="{at}" width="{width}" customWidth="1"/>' for at, width in enumerate(widths, 1)
    )
    lines = []
    for number, row in enumerate(rows, 1):
        cells = (
            f'<c r="{address((number, at))}"{cell_content(cell)}' for at, cell in enumerate(row, 1) if cell is not None
        )
        lines.append(f'<row r="{number}">{"".join(cells)}</row>')
    return (
        f'<worksheet xmlns="{namespace}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><cols>{columns}</cols>'
        f'<sheetData>{"".join(lines)}</sheetData><pageSetup orientation="landscape" fitToHeight="0"/></worksheet>'
    )


def _add_sheet(package: Package, name: str, rows: list[Sequence[_Shown]], widths: Sequence[int]) -> None:
    tabs = package.edit(package.workbook_part).find("{*}sheets")
    taken = {tab.get("name").upper() for tab in tabs}
    free_name = next(each for each in numbered(name) if each.upper() not in taken)
    content = _worksheet(etree.QName(tabs).namespace, rows, widths).encode()
    identity = package.add_workbook_part(f"worksheets/xlpricing{len(tabs)}.xml", "worksheet", _MAIN, content)
    link = next(key for key in tabs[0].attrib if key.endswith("}id"))
    number = max(int(tab.get("sheetId")) for tab in tabs) + 1
    etree.SubElement(tabs, tabs[0].tag, {"name": free_name, "sheetId": str(number), link: identity})
