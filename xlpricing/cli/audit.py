"""`xlpricing audit`."""

import argparse
from pathlib import Path

from xlpricing.cli.options import (
    Commands,
    add_command,
    add_csv_option,
    add_locale,
    add_output,
    check_output,
    report_progress,
)
from xlpricing.core.errors import FileError
from xlpricing.files.collector import collector_paused
from xlpricing.files.writing import write_atomically
from xlpricing.language import _


def register(commands: Commands) -> None:
    parser = add_command(commands, "audit", _run, _("check a workbook's own business days, rates and prices"))
    parser.add_argument("book", type=Path, metavar=_("BOOK"), help=_("an .xlsx or .xlsm file"))
    add_output(parser, _("REPORT"), _("write a row for each cell, as .csv or .xlsx"))
    parser.add_argument(
        "--fix", type=Path, metavar=_("COPY"), help=_("write a copy in which those formulas are xlpricing's")
    )
    parser.add_argument(
        "--convert",
        type=Path,
        metavar=_("COPY"),
        help=_("write a copy in which each proven bond's price is one formula"),
    )
    add_csv_option(parser)
    add_locale(parser)


def _check_targets(args: argparse.Namespace, suffix: str) -> None:
    check_output(args, (".csv", ".xlsx"))
    for copy in (args.fix, args.convert):
        check_output(argparse.Namespace(output=copy, force=args.force), (suffix,))
    targets = [path for path in (args.output, args.fix, args.convert) if path]
    is_the_original = any(path.exists() and path.samefile(args.book) for path in targets)
    if is_the_original or len({path.resolve() for path in targets}) < len(targets):
        raise FileError(_("the workbook, the report and the copy need a name each: the original is never changed"))


def _run(args: argparse.Namespace) -> int:
    from xlpricing.xlsx.audit import audit, report
    from xlpricing.xlsx.audit.converting import conversions, fixes
    from xlpricing.xlsx.audit.copying import write_copy
    from xlpricing.xlsx.package import Package
    from xlpricing.xlsx.recalc.locales import locale_named

    package, locale = Package.open(args.book), locale_named(args.locale)
    _check_targets(args, package.suffix)
    with collector_paused():
        result = audit(package, locale, report_progress)
        if args.output and args.output.suffix.lower() == ".csv":
            write_atomically(args.output, report.as_csv(result, args.csv == "br"), args.force)
        elif args.output:
            book = args.book.resolve()
            link = book.name if book.parent == args.output.resolve().parent else str(book)
            write_atomically(args.output, report.as_workbook(result, link), args.force)
        told = list(report.screen_lines(result))
        try:
            if args.fix:
                told.append(write_copy(args.fix, result, fixes(result), locale, args.force))
            if args.convert:
                told.append(write_copy(args.convert, result, conversions(result), locale, args.force))
        finally:
            print("\n".join(told))  # Last, so that a closed pipe cannot cost the files.
    return int(bool(result.wrong))
