"""A desk's own positions, as desks write them: one reader for files, ranges and selections."""

from xlpricing.book.reading.anbima_xml import position_grid
from xlpricing.book.reading.blocks import Block, find_blocks, roles_in, side_by_side
from xlpricing.book.reading.rows import Rows, missing_column
from xlpricing.core.errors import FileError
from xlpricing.language import _
from xlpricing.market.readers.grids import Grid
from xlpricing.market.table import Source, Table, merged


def blocks_in(source: Source, grid: Grid) -> list[Block]:
    return [block for part in side_by_side(source, grid) for block in find_blocks(source, part)]


def read_positions(source: Source, grid: Grid) -> list[Table] | None:
    blocks = blocks_in(source, grid)
    if not blocks:
        return None
    if not (filled := [block for block in blocks if block.lines and block.is_read]):
        raise FileError(_("{file} has a header and no rows", file=source.name))
    table = merged([Rows(block).read() for block in filled])
    prefix = f"{grid.sheet}!" if grid.sheet else ""
    table.skipped = [f"{prefix}{n}" for n in sorted({line.number for block in blocks for line in block.skipped})]
    table.notices += [
        _(
            "lines {first} to {last} are not read: their table is not one of positions",
            first=f"{prefix}{block.header_line.number}",
            last=block.lines[-1].number,
        )
        for block in blocks
        if block.lines and not block.is_read
    ]
    return [table]


def read_xml(source: Source, content: bytes) -> list[Table] | None:
    """None for XML that is not ANBIMA's position file."""
    grid = position_grid(content, source.name)
    return grid and read_positions(source, grid)


def missing_position_column(source: Source, grid: Grid) -> str | None:
    """Where a table has maturities and rates, and nothing says of which bond."""
    if any({"maturity", "rate"} <= roles_in(source, line) for line in grid.lines[:60]):
        return missing_column(source.name, "Título", "bond")
    return None
