"""An audit's findings: grouped on the screen, and a row for each cell in a file."""

import datetime as dt
import functools
import io
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import PureWindowsPath
from typing import NamedTuple

import numpy as np
import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from xlpricing.core.time.dates import serial, show_day
from xlpricing.files.csv_text import to_csv
from xlpricing.language import N_, _, local_number, speaking
from xlpricing.language.formulas import local_formula
from xlpricing.xlsx.addresses import MAX_ROWS, address, cell_name, quoted_sheet
from xlpricing.xlsx.audit import Audit
from xlpricing.xlsx.audit.findings import BUSINESS_DAYS, COUPON, IRR, PASTED_RATE, TRUNCATION, Finding
from xlpricing.xlsx.reports import GREY, HEADER, LINK, RULED, TITLE, set_page

# A CSV has these names; a person reads their translations.
COLUMNS = (
    N_("sheet"),
    N_("cell"),
    N_("kind"),
    N_("found"),
    N_("right"),
    N_("money"),
    N_("formula"),
    N_("replacement"),
    N_("message"),
)
_DISCOUNTS_MISSED = N_("{count:,} discount(s) not checked, such as {cell}: {reason}")
_DAYS_ONLY = N_("{count:,} of those discounts only for their days, such as {cell}: they are no proven bond's")
_COUNTS_MISSED = N_("{count:,} count(s) of days not judged, such as {cell}: {reason}")
_MOST_GROUPS, _MOST_SUMMARY_GROUPS = 25, 200
_MOST_LINKS = 5000
_Style = Callable[..., Format]


class Row(NamedTuple):
    sheet: str
    cell: str
    kind: str
    found: float | dt.date
    right: float | dt.date
    money: float | None
    formula: str
    replacement: str
    message: str


def groups_of(findings: list[Finding]) -> list[list[Finding]]:
    """A formula copied down is one finding; so is a column of pasted rates. Each group's worst cell is its first."""
    groups: dict[tuple[object, ...], list[Finding]] = defaultdict(list)
    for finding in findings:
        formula = finding.sheet.formulas.get(finding.place)
        source = None if finding.kind == COUPON else formula.pattern if formula else finding.place[1]
        groups[finding.sheet, finding.kind, finding.is_sure, source].append(finding)
    return list(groups.values())


def _where(group: list[Finding]) -> str:
    places = sorted(finding.place for finding in group)
    cells = ", ".join(map(address, places[1:])) if len(places) < 5 else f"... {address(places[-1])}"
    name = cell_name(group[0].sheet.name, places[0])
    return _("{first}, {others} ({count:,} cells)", first=name, others=cells, count=len(group)) if cells else name


def _shown(value: float | dt.date, kind: str) -> str:
    if isinstance(value, dt.date):
        return show_day(serial(value))
    if kind == TRUNCATION:
        return local_number(value, ".12g")
    if kind == BUSINESS_DAYS:
        return local_number(value, "g")
    return local_number(value, ".4%" if _is_a_fraction(value, kind) else ".6f")


def _is_a_fraction(value: float, kind: str) -> bool:
    """A rate that is not already in percent."""
    return kind in (IRR, PASTED_RATE) and abs(value) < 1


def summary(result: Audit) -> str:
    """What was found, what was checked, and a line for each reason why something was not."""
    notes, coverage = sum(finding.is_note for finding in result.findings), result.coverage
    first = _(
        "{wrong:,} wrong cell(s) and {notes:,} note(s), in {formulas:,} formulas",
        wrong=len(result.wrong),
        notes=notes,
        formulas=sum(len(sheet.formulas) for sheet in result.book.sheets),
    )
    if unsure := len(result.findings) - len(result.wrong) - notes:
        first += "; " + _("{count:,} more may be wrong", count=unsure)
    lines = [
        first,
        _(
            "checked: {discounts:,} discount(s) and {counts:,} count(s) of days",
            discounts=coverage.discounts,
            counts=coverage.counts,
        ),
    ]
    if some := coverage.days_only:
        lines.append(_(_DAYS_ONLY, count=len(some), cell=cell_name(some[0][0].name, some[0][1])))
    for text, missed in ((_DISCOUNTS_MISSED, coverage.discounts_missed), (_COUNTS_MISSED, coverage.counts_missed)):
        for reason, count in Counter(missed.values()).most_common():
            sheet, place = next(cell for cell, each in missed.items() if each == reason)
            lines.append(_(text, count=count, cell=cell_name(sheet.name, place), reason=_(reason)))
    return "\n".join(lines)


def message_of(finding: Finding) -> str:
    return finding.message if finding.is_sure else _("unsure: {message}", message=finding.message)


def screen_lines(result: Audit) -> Iterator[str]:
    groups = groups_of(result.findings)
    for group in groups[:_MOST_GROUPS]:
        worst = group[0]
        money = _("R$ {money:+,.2f}", money=worst.money) if worst.money and not worst.is_note else ""
        yield f"{_where(group)}  {_(worst.kind)}  {money}".rstrip()
        yield "    " + _(
            "{cell} is {found}, and should be {right}",
            cell=address(worst.place),
            found=_shown(worst.found, worst.kind),
            right=_shown(worst.right, worst.kind),
        )
        yield f"    {message_of(worst)}"
        if worst.replacement:
            row = row_of(worst)
            yield f"    {row.formula or _shown(worst.found, worst.kind)}  ->  {row.replacement}"
    if len(groups) > _MOST_GROUPS:
        yield _("and {count:,} more: write them all with -o REPORT", count=len(groups) - _MOST_GROUPS)
    yield summary(result)


def _coded_row(finding: Finding) -> Row:
    sheet, place, kind, found, right, money, replacement = finding[:7]
    new_formula = f"={replacement}" if replacement else ""
    return Row(sheet.name, address(place), kind, found, right, money, finding.formula, new_formula, message_of(finding))


def headers() -> list[str]:
    return [_(name) for name in COLUMNS]


def row_of(finding: Finding) -> Row:
    """For a person: its kind and its formulas are in the user's language."""
    row = _coded_row(finding)
    return row._replace(
        kind=_(row.kind), formula=local_formula(row.formula), replacement=local_formula(row.replacement)
    )


def as_csv(result: Audit, brazilian: bool) -> bytes:
    rows = list(map(_coded_row, result.findings))
    columns = {name: [row[at] for row in rows] for at, name in enumerate(COLUMNS)}
    numbers = {
        name: np.array(columns[name], np.float64)
        for name in ("found", "right", "money")
        if not any(isinstance(cell, dt.date) for cell in columns[name])
    }
    return to_csv({**columns, **numbers}, brazilian)


def as_workbook(result: Audit, link: str) -> bytes:
    """`link` leads from the report's folder to the workbook."""
    content = io.BytesIO()
    with speaking(None), xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        style = functools.cache(lambda **look: book.add_format({"valign": "top", **look}))
        _findings_sheet(book.add_worksheet(_("Findings")), style, result, link)
        _summary_sheet(book.add_worksheet(_("Summary")), style, result, link)
    return content.getvalue()


def _frame(sheet: Worksheet, style: _Style, row: int, columns: Iterable[tuple[str, int]], figures: range) -> None:
    set_page(sheet)
    sheet.freeze_panes(row + 1, 0)
    for at, (title, width) in enumerate(columns):
        sheet.set_column(at, at, width)
        align, indent = ("right", 0) if at in figures else ("left", 1)
        sheet.write_string(row, at, title, style(**HEADER, align=align, indent=indent))


def _link(sheet: Worksheet, style: _Style, row: int, column: int, finding: Finding, link: str, text: str) -> None:
    look = style(**LINK, **RULED)
    url = f"external:{link}#{quoted_sheet(finding.sheet.name)}!{address(finding.place)}"
    is_linked = row <= _MOST_LINKS and sheet.write_url(row, column, url, look, text) == 0
    if not is_linked:
        sheet.write_string(row, column, text)


def _figure_format(finding: Finding) -> str:
    if isinstance(finding.found, dt.date):
        return "dd/mm/yyyy"
    if finding.kind == BUSINESS_DAYS:
        return "0"
    return "0.0000%" if _is_a_fraction(finding.found, finding.kind) else "#,##0.000000"


def _write(sheet: Worksheet, style: _Style, row: int, first: int, finding: Finding, fields: Iterable[str]) -> None:
    """Those fields of the finding's row, from column `first` on."""
    shown = row_of(finding)
    cells = {name: getattr(shown, name) for name in fields}
    look = RULED | {"font_color": GREY if finding.is_note else "black"}
    wraps = max(len(finding.message) // 66, len(cells.get("formula", "")) // 48)
    sheet.set_row(row, 6 + 15 * (1 + wraps))
    for column, (name, cell) in enumerate(cells.items(), first):
        if isinstance(cell, str) or cell is None:
            sheet.write_string(row, column, cell or "", style(text_wrap=True, align="left", indent=1, **look))
        else:
            number_format = (
                "+#,##0.00;-#,##0.00" if name == "money" and not finding.is_note else _figure_format(finding)
            )
            sheet.write(row, column, cell, style(num_format=number_format, **look))


def _findings_sheet(sheet: Worksheet, style: _Style, result: Audit, link: str) -> None:
    _frame(sheet, style, 0, zip(headers(), (14, 7, 16, 14, 14, 14, 50, 34, 66), strict=True), range(3, 6))
    sheet.autofilter(0, 0, len(result.findings), len(COLUMNS) - 1)
    for row, finding in enumerate(result.findings[: MAX_ROWS - 1], 1):
        _write(sheet, style, row, 0, finding, Row._fields)
        _link(sheet, style, row, 1, finding, link, address(finding.place))


def _summary_sheet(sheet: Worksheet, style: _Style, result: Audit, link: str) -> None:
    title = _("Audit of {workbook}", workbook=PureWindowsPath(link).name)
    first, *coverage = summary(result).splitlines()
    legend = _(
        "Money is how far one bond's price, or one flow, is above the right one. Each line shows its worst cell."
    )
    sheet.write_string(0, 0, title, style(**TITLE))
    sheet.write_string(1, 0, first, style(bold=True))
    sheet.write_string(2, 0, legend, style(italic=True, font_color=GREY))
    titles = (_("Where"), _("Kind"), _("Found"), _("Right"), _("Money, R$"), _("Why"))
    _frame(sheet, style, 4, zip(titles, (30, 16, 14, 14, 16, 70), strict=True), range(2, 5))
    groups = groups_of(result.findings)[:_MOST_SUMMARY_GROUPS]
    for row, group in enumerate(groups, 5):
        _link(sheet, style, row, 0, group[0], link, _where(group))
        _write(sheet, style, row, 1, group[0], ("kind", "found", "right", "money", "message"))
    for row, line in enumerate(coverage, 6 + len(groups)):
        sheet.write_string(row, 0, line, style(font_color=GREY))
