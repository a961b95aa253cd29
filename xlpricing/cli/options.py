"""What the commands share: their registration, and the -o and --date options."""

import argparse
import datetime as dt
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeAlias

from xlpricing.core.errors import FileError, XlPricingError
from xlpricing.core.text.parsing import parse_date
from xlpricing.files.writing import require_free
from xlpricing.language import _

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def check_output(args: argparse.Namespace, suffixes: Sequence[str]) -> None:
    if args.output is None:
        return
    if args.output.suffix.lower() not in suffixes:
        raise FileError(_("{path} must end in {extensions}", path=args.output, extensions=_(" or ").join(suffixes)))
    require_free(args.output, args.force)


def date_option(text: str) -> dt.date:
    try:
        return parse_date(text)
    except XlPricingError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_command(
    group: Commands, name: str, run: Callable[[argparse.Namespace], int], summary: str
) -> argparse.ArgumentParser:
    parser = group.add_parser(name, help=summary, description=summary)
    parser.set_defaults(run=run)
    return parser


def add_output(parser: argparse.ArgumentParser, metavar: str, summary: str, required: bool = False) -> None:
    parser.add_argument("-o", "--output", type=Path, metavar=metavar, help=summary, required=required)
    parser.add_argument("--force", action="store_true", help=_("replace that file if it exists"))


def report_progress(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def add_csv_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--csv",
        choices=("standard", "br"),
        default="standard",
        help=_("br writes the CSV that Brazilian Excel opens with a double click"),
    )


def add_locale(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--locale",
        default="pt-BR",
        metavar=_("LOCALE"),
        help=_("how Excel reads dates and numbers in text: pt-BR by default, or one such as en-US"),
    )
