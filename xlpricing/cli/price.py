"""`xlpricing price`."""

import argparse
import re
import sys
from pathlib import Path

from xlpricing.cli.options import Commands, add_command, add_csv_option, add_output, check_output, date_option
from xlpricing.core.errors import InputError
from xlpricing.files.collector import collector_paused
from xlpricing.files.writing import write_atomically
from xlpricing.language import _, argument, speaking, word_for
from xlpricing.language.formulas import local_errors

_ROLES = re.findall(
    r"\w+",
    "bond isin settlement trade_date lag maturity rate own_rate quantity side vna coupon published_pu amount issue end "
    "face trade_pu indexer share fund bought sold start_rate start_vna none",
)
# Those of version 1.1, which took either side for the role.
_FIRST_ROLES = re.findall(r"\w+", "bond isin settlement maturity rate quantity side vna coupon published_pu")
_NO_COLUMN = ("", "-", "NONE", "NENHUM", "NENHUMA", "IGNORAR", "OFF")


def register(commands: Commands) -> None:
    parser = add_command(commands, "price", _run, _("price a publisher's file or a sheet of positions"))
    parser.add_argument("file", type=Path, metavar=_("FILE"))
    add_output(parser, _("OUT"), _("write a .csv, or an .xlsx of live formulas"))
    add_csv_option(parser)
    parser.add_argument(
        "--date", type=date_option, metavar=_("DATE"), help=_("for a file that does not state its date")
    )
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar=_("WHAT=HEADER"),
        help=_("which column holds one of {roles}; it may be repeated. WHAT= switches it off", roles=_role_names()),
    )
    parser.add_argument("--report", type=Path, metavar="XLSX", help=_("write a workbook to forward, with totals"))


def _role_names() -> str:
    return ", ".join(map(argument, _ROLES))


def _choice(choice: str) -> tuple[str, str]:
    """WHAT=HEADER as a role and a header. It may be written the other way round: HEADER=WHAT, or HEADER= for none."""
    from xlpricing.cells.headers import HEADERS
    from xlpricing.core.text.parsing import header_key

    roles = {header_key(text): role for role in _ROLES for text in (role, *HEADERS.get(role, ())[:1])}
    with speaking("pt"):
        words = {header_key(word_for(role)): role for role in _ROLES}
    what, equals, header = choice.partition("=")
    first, second = (roles.get(header_key(side)) for side in (what, header))
    # A word such as Fim or Share may be a header too. It is a role only when spelt as one: end=Vencimento.
    is_spelt_as_a_role = what in _ROLES or (what.islower() and not header.islower())
    may_be_a_header = header in _FIRST_ROLES or (second in _FIRST_ROLES and not is_spelt_as_a_role)
    if first not in _FIRST_ROLES and (may_be_a_header or header_key(what) not in words | roles):
        if second:
            what, header = header, what
        elif header.strip().upper() in _NO_COLUMN:
            what, header = "none", what
    if not equals or not (role := (words | roles).get(header_key(what))):
        raise InputError(
            _(
                "--column {choice}: write WHAT=HEADER, as in rate=Taxa_MtM, with one of {roles}",
                choice=choice,
                roles=_role_names(),
            )
        )
    return role, "" if header.strip().upper() in _NO_COLUMN else header


def _run(args: argparse.Namespace) -> int:
    from xlpricing.book import screen
    from xlpricing.book.marks import Mark, book_to_price, mark
    from xlpricing.files.csv_text import to_csv
    from xlpricing.market.readers import read

    check_output(args, (".csv", ".xlsx"))
    check_output(argparse.Namespace(output=args.report, force=args.force), (".xlsx",))
    if args.report and args.report.resolve() in (args.file.resolve(), args.output and args.output.resolve()):
        raise InputError(_("--report needs a file of its own: choose another name"))
    with collector_paused():
        tables = read(args.file, args.date, columns=list(map(_choice, args.column)))
        marks = mark(book_to_price(tables, str(args.file), args.date))
        if args.report:
            from xlpricing.xlsx.book_report import to_report

            write_atomically(args.report, to_report(marks, args.file.name), args.force)
        if args.output is None:
            if not args.report:
                print("\n".join(screen.report(marks)))
        elif args.output.suffix.lower() == ".csv":
            columns = {name: marks.columns[name] for name in Mark._fields}
            write_atomically(args.output, to_csv(columns, args.csv == "br"), args.force)
        else:
            from xlpricing.xlsx.marks import to_workbook

            write_atomically(args.output, to_workbook(marks), args.force)
    print(*marks.book.table.reading, screen.summary(marks), sep="\n")
    for notice in (*marks.book.notices, *screen.warnings_of(marks)):
        print(f"xlpricing: {args.file}: {local_errors(notice)}", file=sys.stderr)
    return int(not marks.book.good.all())
