"""The ribbon's macros, for scripts too. Each takes xlwings objects, and by default the active ones.

    import xlwings as xw
    from xlpricing.excel import macros

    macros.mark_to_market(xw.Book("book.xlsx").sheets[0]["A1:E40"])

None replaces a filled cell or an existing file without `overwrite=True`: it raises WouldOverwrite.
"""

from xlpricing.core.errors import InputError
from xlpricing.excel.macros.cash_flows import insert_cash_flows
from xlpricing.excel.macros.data import load_file, update_data
from xlpricing.excel.macros.marking import mark_positions, mark_to_market
from xlpricing.excel.macros.sheets import WouldOverwrite, active_book
from xlpricing.excel.macros.workbooks import (
    audit_workbook,
    bind,
    list_errors,
    open_template,
    repair_formulas,
    save_converted_copy,
    save_frozen_copy,
)
from xlpricing.language import _

__all__ = [
    "WouldOverwrite",
    "audit_workbook",
    "insert_cash_flows",
    "list_errors",
    "load_file",
    "mark_to_market",
    "open_template",
    "repair_formulas",
    "save_converted_copy",
    "save_frozen_copy",
    "update_data",
]


def run_from_ribbon(name: str, argument: str, overwrite: bool) -> str:
    """Returns what to tell the user; nothing where the result is there to see."""
    match name:
        case "bind":
            bind(active_book().app.books[argument])
        case "audit_workbook":
            return audit_workbook()
        case "open_template":
            active_book()  # The ribbon's Excel is running, so another must never be started.
            open_template(argument)
        case "insert_cash_flows":
            insert_cash_flows()
        case "mark_to_market":
            return "\n".join(mark_positions(None, overwrite).notices)
        case "load_file":
            return "\n".join(load_file(argument).notices)
        case "update_data":
            return "\n".join(update_data())
        case "list_errors":
            return "" if list_errors() else _("No xlpricing formula in this workbook has an error or a warning.")
        case "repair_formulas":
            return _("Formulas repaired: {count:,}", count=repair_formulas())
        case "save_converted_copy":
            return save_converted_copy(argument, overwrite=overwrite)
        case "save_frozen_copy":
            return _("Saved {path}", path=save_frozen_copy(argument, overwrite=overwrite))
        case _:
            raise InputError(_("there is no macro {macro}: run `xlpricing addin install` again", macro=name))
    return ""
