"""The `xlpricing` command. Each subcommand imports what it needs, so that the others start quickly."""

import argparse
import datetime as dt
import glob
import io
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from xlpricing.core.errors import FileError, XlPricingError
from xlpricing.core.text import parse_date
from xlpricing.excel.templates import TEMPLATES, copy_template
from xlpricing.files import require_free, write_atomically
from xlpricing.market.series import DOWNLOADED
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
    _check_output(args, list(dict.fromkeys([package.suffix, args.book.suffix.lower()])))
    recalculation = Recalculation(package)
    if args.output:
        write_atomically(args.output, recalculation.to_bytes(), args.force)
    print("\n".join(recalculation.report()))
    return 1 if recalculation.addin_errors else 0


def _price(args: argparse.Namespace) -> int:
    from xlpricing import marking
    from xlpricing.market.readers import read

    _check_output(args, (".csv", ".xlsx"))
    table = read(args.file, args.date)[0]
    marks = marking.mark(table)
    if args.output is None:
        print("\n".join(marking.report(marks)))
    elif args.output.suffix.lower() == ".csv":
        write_atomically(args.output, marking.to_csv(marks), args.force)
    else:
        from xlpricing.excel.marked_workbook import to_workbook

        write_atomically(args.output, to_workbook(table, marks), args.force)
    print(marking.summary(marks))
    for notice in table.notices:
        print(f"xlpricing: {args.file}: {notice}", file=sys.stderr)
    return int(any(mark.pu is None for mark in marks))


def _new(args: argparse.Namespace) -> int:
    _check_output(args, (".xlsx",))
    print(f"wrote {copy_template(args.template, args.output, args.force)}")
    return 0


def _addin_build(args: argparse.Namespace) -> int:
    from xlpricing.excel.addin import build

    _check_output(args, (".xlam",))
    build.write(args.output, args.force)
    print(f"wrote {args.output} and {build.sidecar_of(args.output)}, for {sys.executable}")
    return 0


def _addin_install(args: argparse.Namespace) -> int:
    from xlpricing.excel.addin.install import install

    print(f"installed {install(args.force)}\nStart Excel, and open Templates > self-test on the xlpricing tab.")
    return 0


def _addin_remove(args: argparse.Namespace) -> int:
    from xlpricing.excel.addin.install import remove

    path = remove(args.force)
    print(f"removed {path}" if path else "the add-in was not installed")
    return 0


def _doctor(args: argparse.Namespace) -> int:
    from xlpricing.excel.addin import doctor

    findings = doctor.examine()
    print(*findings, sep="\n")
    return int(any(finding.level == doctor.PROBLEM for finding in findings))


def _data_update(args: argparse.Namespace) -> int:
    from xlpricing.market import download, maintenance
    from xlpricing.market.readers.series_files import series_named

    wanted = [series_named(name) for name in args.series] if args.series else DOWNLOADED
    changes = download.update(wanted, lambda line: print(line, file=sys.stderr, flush=True))
    print(*maintenance.describe(changes), sep="\n")
    return 0


def _data_import(args: argparse.Namespace) -> int:
    from xlpricing.market import maintenance

    # Windows' shells leave wildcards to the program.
    files = [match for file in args.files for match in ([file] if file.exists() else _matching(file))]
    print(*maintenance.import_files(files, args.series, args.date), sep="\n")
    return 0


def _matching(pattern: Path) -> list[Path]:
    return [Path(match) for match in sorted(glob.glob(str(pattern)))] or [pattern]


def _data_status(args: argparse.Namespace) -> int:
    from xlpricing.market import maintenance

    print(*maintenance.status(), sep="\n")
    return 0


def _date(text: str) -> dt.date:
    try:
        return parse_date(text)
    except XlPricingError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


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

    price = _command(commands, "price", _price, "price a publisher's file or a sheet of positions")
    price.add_argument("file", type=Path, metavar="FILE")
    _add_output(price, "OUT", "write a .csv, or an .xlsx of live formulas")

    new = _command(commands, "new", _new, "copy a template workbook here")
    new.add_argument("template", metavar="TEMPLATE", help=", ".join(TEMPLATES))
    _add_output(new, "FILE", "the copy's name")

    addin = commands.add_parser("addin", help="build, install or remove the Excel add-in").add_subparsers(required=True)
    _add_output(_command(addin, "build", _addin_build, "write the add-in for this Python"), "FILE", "an .xlam", True)
    for parser_of_action in (
        _command(addin, "install", _addin_install, "put the add-in in Excel's start-up folder"),
        _command(addin, "remove", _addin_remove, "take it out again"),
    ):
        parser_of_action.add_argument("--force", action="store_true", help="even if the file there is not xlpricing's")

    _command(commands, "doctor", _doctor, "check the installation, and say how to cure it")

    data = commands.add_parser("data", help="fill or inspect the market-data store").add_subparsers(required=True)
    names = ", ".join(info.name for info in DOWNLOADED)
    update = _command(data, "update", _data_update, "download what is new from Banco Central, IBGE and Ipeadata")
    update.add_argument("--series", nargs="+", metavar="NAME", help=f"only these, of {names}")
    load = _command(data, "import", _data_import, "store series, projections or ANBIMA's VNA file")
    load.add_argument("files", type=Path, nargs="+", metavar="FILE")
    load.add_argument("--series", metavar="NAME", help=f"for a file that does not say which it holds: {names}")
    for dated in (price, load):
        dated.add_argument("--date", type=_date, help="for a file that does not state its date")
    _command(data, "status", _data_status, "show what the store covers")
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
