"""Functions about the add-in itself."""

from typing import Annotated, Any

from xlpricing.functions.arguments import Text
from xlpricing.functions.framework.cells import error_in, to_grid
from xlpricing.functions.framework.declare import Family, Returns, worksheet_function
from xlpricing.functions.framework.kinds import Whole
from xlpricing.version import __version__


def explain(cell: Any) -> str:
    error = error_in(cell)
    if error is None:
        return ""
    return error[1] or f"The cell holds {error[0]}, which no xlpricing function in it raised: check its inputs."


def _messages(value: Any, date1904: bool) -> list[tuple[str, ...]]:
    grid = to_grid(value)
    if grid is None or not len(grid.cells):
        return [(explain(value),)]
    width = grid.shape[-1] if grid.shape else 1
    return [tuple(map(explain, grid.cells[first : first + width])) for first in range(0, len(grid.cells), width)]


@worksheet_function(Family.CALENDAR)
def xlp_erro(
    cell: Annotated[
        list[tuple[str, ...]] | None, Whole(_messages), "A cell, or a range, with an xlpricing formula."
    ] = None,
) -> Annotated[str | list[list[str]], Returns.TEXT]:
    """The message behind an error cell: the argument, its value and the cure. Empty where there is no error.

    >>> xlp_erro("#NUM! rate: 12.5 is above 100% a year")
    'rate: 12.5 is above 100% a year'
    """
    if cell is None:
        return ""
    return cell[0][0] if len(cell) == len(cell[0]) == 1 else [list(row) for row in cell]


@worksheet_function(Family.CALENDAR)
def xlp_versao() -> Text:
    """The version of xlpricing that computes this workbook.

    >>> xlp_versao().count(".")
    2
    """
    return __version__
