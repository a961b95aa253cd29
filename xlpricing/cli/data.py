"""`xlpricing data`."""

import argparse
import datetime as dt
import glob
import sys
from pathlib import Path

from xlpricing.cli.options import Commands, add_command, date_option, report_progress
from xlpricing.language import _
from xlpricing.language.formulas import local_errors
from xlpricing.market.series import DOWNLOADED

# After IBGE has published and yesterday's Selic is in, and after ANBIMA and B3 have closed the day.
_USUAL_TIMES = [dt.time(9, 15), dt.time(21)]


def register(commands: Commands) -> None:
    actions = commands.add_parser("data", help=_("fill or inspect the market-data store")).add_subparsers(required=True)
    names = ", ".join(info.name for info in DOWNLOADED)
    update = add_command(
        actions,
        "update",
        _update,
        _("download what is new: indices, projections, VNAs, rates, curves, futures and auctions"),
    )
    update.add_argument(
        "--series", nargs="+", metavar=_("NAME"), help=_("only these, of {names}, ANBIMA, B3 and Tesouro", names=names)
    )
    update.add_argument(
        "--since", type=date_option, metavar=_("DATE"), help=_("also every auction and B3 day from this date on")
    )
    load = add_command(
        actions, "import", _import, _("store a publisher's file, or series, projections and past rates of your own")
    )
    load.add_argument("files", type=Path, nargs="+", metavar=_("FILE"))
    load.add_argument(
        "--series", metavar=_("NAME"), help=_("for a file that does not say which it holds: {names}", names=names)
    )
    load.add_argument("--date", type=date_option, metavar=_("DATE"), help=_("for a file that does not state its date"))
    load.add_argument(
        "--replace", "--force", action="store_true", help=_("store it even where it contradicts the store")
    )
    add_command(actions, "status", _status, _("show what the store covers"))
    task = add_command(actions, "schedule", _schedule, _("have Windows run the update every weekday"))
    task.add_argument(
        "--at", type=_time, nargs="+", default=_USUAL_TIMES, metavar="HH:MM", help=_("by default, 09:15 and 21:00")
    )
    task.add_argument("--remove", action="store_true", help=_("delete the task"))


def _time(text: str) -> dt.time:
    try:
        return dt.datetime.strptime(text, "%H:%M").time()
    except ValueError:
        raise argparse.ArgumentTypeError(_("{text!r} is not a time: write it as 21:00", text=text)) from None


def _report(lines: list[str], failures: list[str], partly_done: bool) -> int:
    for line in lines:
        print(local_errors(line))
    for failure in failures:
        print(f"xlpricing: {local_errors(failure)}", file=sys.stderr)
    if not failures:
        return 0
    return 1 if partly_done else 2


def _update(args: argparse.Namespace) -> int:
    from xlpricing.market.sources.update import SOURCES, sources_named, update
    from xlpricing.market.status import describe

    outcome = update(sources_named(args.series) if args.series else list(SOURCES), report_progress, since=args.since)
    return _report(describe(outcome.changes), outcome.failures, outcome.arrived)


def _import(args: argparse.Namespace) -> int:
    from xlpricing.market.importing import import_files

    # Windows' shells leave wildcards to the program.
    files = [match for file in args.files for match in ([file] if file.exists() else _matching(file))]
    report, failures = import_files(files, args.series, args.date, args.replace)
    return _report(report, failures, len(failures) < len(files))


def _matching(pattern: Path) -> list[Path]:
    return [Path(match) for match in sorted(glob.glob(str(pattern)))] or [pattern]


def _status(args: argparse.Namespace) -> int:
    from xlpricing.market.status import status

    print(*status(), sep="\n")
    return 0


def _schedule(args: argparse.Namespace) -> int:
    from xlpricing.market.sources.schedule import schedule, unschedule

    if args.remove:
        unschedule()
        print(_("the task is deleted"))
    else:
        schedule(args.at)
        times = ", ".join(f"{time:%H:%M}" for time in args.at)
        print(_("the update will run on weekdays at {times}, on battery too, and after a missed start", times=times))
    return 0
