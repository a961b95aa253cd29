"""The `xlpricing` command. Each subcommand imports what it needs, so that the others start quickly."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from xlpricing.cli import addin, audit, data, doctor, new, price, recalc
from xlpricing.core.errors import FileError as FileError
from xlpricing.core.errors import XlPricingError
from xlpricing.core.text.parsing import parse_date as parse_date
from xlpricing.files.writing import require_free as require_free
from xlpricing.files.writing import write_atomically as write_atomically
from xlpricing.language import N_, _, speaking, translated
from xlpricing.language.formulas import local_errors
from xlpricing.market.series import DOWNLOADED as DOWNLOADED
from xlpricing.version import __version__
from xlpricing.xlsx.templates import TEMPLATES as TEMPLATES
from xlpricing.xlsx.templates import copy_template as copy_template

# The imports with `as` are names that this module had when it was released.
UNUSABLE = 2
ARGPARSE_WORDS = (
    N_("usage: "),
    N_("options"),
    N_("positional arguments"),
    N_("show this help message and exit"),
    N_("%(prog)s: error: %(message)s\n"),
    N_("the following arguments are required: %s"),
    N_("unrecognized arguments: %s"),
    N_("invalid choice: %(value)r (choose from %(choices)s)"),
    N_("argument %(argument_name)s: %(message)s"),
    N_("expected one argument"),
    N_("expected at least one argument"),
    N_("ambiguous option: %(option)s could match %(matches)s"),
    N_("ignored explicit argument %r"),
)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="xlpricing", description=_("Brazilian fixed income in Excel."))
    parser.add_argument(
        "--version", action="version", version=f"xlpricing {__version__}", help=_("show the version and exit")
    )
    commands = parser.add_subparsers(required=True, metavar=_("COMMAND"))
    for command in (recalc, price, audit, new, addin, doctor, data):
        command.register(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe takes only its code page; a sheet's name must not stop the run.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    vars(argparse)["_"] = translated  # argparse looks its own words up through this name.
    args = _parser().parse_args(arguments)
    try:
        with speaking(None):
            return int(args.run(args))
    except XlPricingError as error:
        print(f"xlpricing: {local_errors(str(error))}", file=sys.stderr)
        return UNUSABLE
    except MemoryError as error:
        error.__traceback__ = error.__context__ = None  # Their frames hold what filled the memory.
        print(_("xlpricing: the file needs more memory than there is: split it"), file=sys.stderr)
        return UNUSABLE
    except KeyboardInterrupt:
        print(_("xlpricing: interrupted"), file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
