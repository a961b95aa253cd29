"""The `xlpricing` command. Each subcommand imports what it needs, so that the others start quickly."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from xlpricing.core.errors import FileError, XlPricingError
from xlpricing.files import require_free, write_atomically
from xlpricing.version import __version__

UNUSABLE = 2


def _check_output(args: argparse.Namespace, suffixes: Sequence[str]) -> None:
    if args.output is None:
        return
    if args.output.suffix.lower() not in suffixes:
        raise FileError(f"{args.output} must end in {' or '.join(suffixes)}")
    require_free(args.output, args.force)


def _recalc(args: argparse.Namespace) -> int:
    from xlpricing.excel.workbook.package import Package
    from xlpricing.excel.workbook.recalc import Recalculation

    package = Package.open(args.book)
    # Excel refuses a workbook whose extension does not match its content.
    has_macros = b"macroEnabled.main" in package.parts.get("[Content_Types].xml", b"")
    _check_output(args, list(dict.fromkeys([".xlsm" if has_macros else ".xlsx", args.book.suffix.lower()])))
    recalculation = Recalculation(package)
    if args.output:
        write_atomically(args.output, recalculation.to_bytes(), args.force)
    print("\n".join(recalculation.report()))
    return 1 if recalculation.addin_errors else 0


def _command(group: Any, name: str, run: Callable[[argparse.Namespace], int], summary: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = group.add_parser(name, help=summary, description=summary)
    parser.set_defaults(run=run)
    return parser


def _add_output(parser: argparse.ArgumentParser, metavar: str, summary: str, required: bool = False) -> None:
    parser.add_argument("-o", "--output", type=Path, metavar=metavar, help=summary, required=required)
    parser.add_argument("--force", action="store_true", help="replace that file if it exists")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="xlpricing", description="Brazilian fixed income in Excel.")
    parser.add_argument("--version", action="version", version=f"xlpricing {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    recalc = _command(commands, "recalc", _recalc, "compute a workbook without Excel and print the add-in's cells")
    recalc.add_argument("book", type=Path, metavar="BOOK", help="an .xlsx or .xlsm file")
    _add_output(recalc, "COPY", "save a copy with the computed values")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe takes only its code page; a sheet's name must not stop the run.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    args = _parser().parse_args(arguments)
    try:
        return int(args.run(args))
    except XlPricingError as error:
        print(f"xlpricing: {error}", file=sys.stderr)
        return UNUSABLE
    except KeyboardInterrupt:
        print("xlpricing: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
