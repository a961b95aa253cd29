"""Business days from NETWORKDAYS and WORKDAY. The value is judged, not the pattern."""

import bisect
import contextlib
import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from xlpricing.core.errors import RowErrors
from xlpricing.core.time.dates import DAY_OF_MONTH, FIRST_DAY, LAST_DAY, MONTH, show_day, to_date
from xlpricing.language import N_, _
from xlpricing.market.holidays import national_calendar
from xlpricing.xlsx.addresses import Place
from xlpricing.xlsx.audit.context import Context
from xlpricing.xlsx.audit.expressions import (
    Expressions,
    Part,
    Unknown,
    is_number,
    is_power,
    parents_in,
    without_guards,
    working_days,
)
from xlpricing.xlsx.audit.findings import BUSINESS_DAYS, Finding
from xlpricing.xlsx.model import Sheet
from xlpricing.xlsx.recalc.dependencies import Run
from xlpricing.xlsx.syntax import NUMBER, REFERENCE, Node

_COUNTING, _SHIFTING = ("NETWORKDAYS", "NETWORKDAYS.INTL"), ("WORKDAY", "WORKDAY.INTL")
_OWN_HOLIDAYS = {(21, 4), (7, 9), (12, 10), (2, 11), (15, 11), (20, 11)}
_NO_TERM = N_("it feeds no rate over 252 days, and its sheet names no bond")
_UNSURE = N_("what it is meant to count is not sure")
_FOREIGN_LIST = N_("its holidays are not Brazil's")
_END_COUNTED = N_("it counts the end date, {day}, too")
_END_TAKEN_OFF = N_("it takes off the end date, {day}, which is no business day and was never counted")
_NO_LIST = N_("it has no holiday list, and {count} holiday(s) fall on weekdays")
_NO_HOLIDAY = N_("its holiday list has {day}, which was no national holiday for a valuation on {valuation_date}")
NOT_BRAZILS = N_("nothing shows it to be Brazilian paper")


class Site(NamedTuple):
    """Where a formula counts business days."""

    node: Node  # with its -1, if it has one
    call: Node
    start: Node
    end: Node
    taken_later: int  # 1 where the cells that read it subtract the day

    @property
    def has_both_ends(self) -> bool:
        """Whether no day is taken off its result, here or in a cell that reads it."""
        return self.node is self.call and not self.taken_later


class Count(NamedTuple):
    site: Site
    start: int
    end: int
    as_of: int
    found: float
    right: int
    is_sure: bool  # that it is Brazil's business days to a date
    is_inclusive: bool  # so that `end` is the day after the formula's

    @property
    def is_wrong(self) -> bool:
        return self.found != self.right


def _shifted_by(node: Node, operator: str) -> Node | None:
    """x, of x+1 or of x-1."""
    node = node.bare()
    return node.parts[0] if node.is_infix(operator) and is_number(node.parts[1], 1) else None


def _is_brazils(holidays: list[int]) -> bool | None:
    """Whether a list has days that few other countries keep."""
    days = np.array([day for day in holidays if FIRST_DAY <= day < LAST_DAY], np.int64)
    if len({(DAY_OF_MONTH[day], MONTH[day] % 12 + 1) for day in days} & _OWN_HOLIDAYS) > 1:
        return True
    return False if national_calendar().is_open(days).any() else None


class Counts:
    def __init__(self, expressions: Expressions, context: Callable[[Sheet], Context]) -> None:
        self._expressions, self._context, self._calendar = expressions, context, national_calendar()
        self.by_cell: dict[tuple[Run, int], list[Count]] = {}
        self.runs: list[Run] = []
        self.passed_over: dict[tuple[Run, int], str] = {}  # each with its reason
        self.proven: set[tuple[Run, int]] = set()  # those that count a proven bond's days
        self.shifts_checked = 0
        self._shifts: list[Finding] = []
        self._lists: dict[int, bool | None] = {}
        for run in expressions.runs:
            is_behind_a_name = expressions.book.names and run.calls.intersection(_COUNTING)
            if not (is_behind_a_name or re.search("(?i)NETWORKDAYS|WORKDAY", run.text)):
                continue
            calls = [node for node in run.tree.walk() if node.is_call(*_COUNTING, *_SHIFTING)]
            is_a_term = any(self._is_a_term(run, call) for call in calls)
            if not (is_a_term or context(run.sheet).words.is_about_bonds):
                self._pass_over(run, run.rows, _NO_TERM)
            elif sites := self._sites(run):
                self._count(run, sites, is_a_term)
            elif (call := without_guards(run.tree)).is_call(*_SHIFTING):
                self._shifts += filter(None, (self._shift(Part(call, run, row)) for row in run.rows))
            else:
                self._pass_over(run, run.rows, _UNSURE)

    def _pass_over(self, run: Run, rows: list[int], reason: str) -> None:
        self.passed_over |= {(run, row): reason for row in rows}

    def _is_a_term(self, run: Run, node: Node, steps: int = 3, has_252: bool = False) -> bool:
        """Whether it ends up in an exponent, with a 252."""

        def is_252(each: Node) -> bool:
            with contextlib.suppress(Unknown):
                return (
                    each.kind in (NUMBER, REFERENCE) and self._expressions.number(Part(each, run, run.rows[0])) == 252
                )
            return False

        has_252 = has_252 or any(map(is_252, run.tree.walk()))
        for power in filter(is_power, run.tree.walk()):
            base = self._expressions.behind(Part(power.parts[0], run, run.rows[0])).node
            is_inside = any(each is node for each in power.parts[1].walk())
            if is_inside and (has_252 or any(is_number(each, 252) for each in base.walk())):
                return True
        readers = self._expressions.readers(run) if steps else ()
        return any(self._is_a_term(reader, reference, steps - 1, has_252) for reader, reference in readers)

    def _has_brazils_list(self, call: Part) -> bool | None:
        """None where it has no list, or one too short to tell."""
        if not (listed := self._expressions.holidays_of(call)):
            return None
        if id(listed) not in self._lists:
            self._lists[id(listed)] = _is_brazils(listed)
        return self._lists[id(listed)]

    def behind(self, days: Part) -> tuple[Part, Count] | None:
        """The count that a formula is or refers to, with the day that it may take off."""
        days = self._expressions.behind(days)
        candidates = [(days, 0)]
        if days.node.is_infix("-") and is_number(days.node.parts[1], 1):
            candidates.append((self._expressions.behind(days.argument(0)), 1))
        for part, later in candidates:
            for count in self.by_cell.get((part.run, part.row), ()):
                if count.site.node is part.node and count.site.taken_later == later:
                    return part, count
        return None

    def settle(self) -> None:
        """Once the bonds are known. With no proof and no word of Brazil's market, a count may be anyone's."""
        for key, counts in list(self.by_cell.items()):
            if key in self.proven:
                self.by_cell[key] = [count._replace(is_sure=True) for count in counts]
            elif not (counts[0].is_sure or self._context(key[0].sheet).words.is_brazilian):
                del self.by_cell[key]
                self.passed_over[key] = NOT_BRAZILS

    def _sites(self, run: Run) -> list[Site]:
        parents, sites = parents_in(run.tree), []
        for call in (node for node in run.tree.walk() if node.is_call(*_COUNTING) and len(node.parts) > 1):
            node, (start, end), later = call, call.parts[:2], 0
            if (parent := parents.get(id(call))) and _shifted_by(parent, "-"):
                node = parent
            elif _shifted_by(start, "+") or _shifted_by(end, "-"):
                start, end = _shifted_by(start, "+") or start, _shifted_by(end, "-") or end
            elif without_guards(run.tree) is call:
                uses = [
                    parents_in(reader.tree).get(id(reference)) for reader, reference in self._expressions.readers(run)
                ]
                later = int(any(use and _shifted_by(use, "-") for use in uses))
            # With any other term added, what is meant is anyone's guess.
            if not ((above := parents.get(id(node))) and above.is_infix("+", "-")):
                sites.append(Site(node, call, start, end, later))
        return sites

    def _count(self, run: Run, sites: list[Site], is_a_term: bool) -> None:
        self.runs.append(run)
        for row in run.rows:
            try:
                self.by_cell[run, row] = [self._judged(Part(site.node, run, row), site, is_a_term) for site in sites]
            except Unknown as reason:
                if type(run.sheet.values.get((row, run.column))) is float:
                    self._pass_over(run, [row], str(reason) or _UNSURE)

    def _judged(self, part: Part, site: Site, is_a_term: bool) -> Count:
        expressions, run = self._expressions, part.run
        start, end = expressions.day(part.to(site.start)), expressions.day(part.to(site.end))
        if (has_list := self._has_brazils_list(part.to(site.call))) is False:
            raise Unknown(_FOREIGN_LIST)
        saved = expressions.saved(part.cell)
        if run.follows_clock and not math.isclose(expressions.number(part.to(run.tree)), saved):
            raise Unknown  # The clock is not the one at which Excel saved it.
        is_sure = bool(has_list) and (is_a_term or DAY_OF_MONTH[end] in (1, 15))
        is_inclusive = self._is_a_whole_period(part, site, start, end)
        end += is_inclusive
        found = saved if site.node is run.tree else expressions.number(part)
        is_overridden = found != saved and without_guards(run.tree) is site.node  # by its IF or its MAX
        if end <= start or is_overridden:
            raise Unknown
        rights = {
            as_of: int(self._calendar.count(start, end, as_of)) + site.taken_later
            for as_of in self._valuations(part, site, start, end)
        }
        as_of = next((day for day, right in rights.items() if right == found), next(iter(rights)))
        if found != rights[as_of] and site.has_both_ends and self._ends_were_moved(part, site):
            raise Unknown
        return Count(site, start, end, as_of, found, rights[as_of], is_sure, is_inclusive)

    def _is_a_whole_period(self, part: Part, site: Site, start: int, end: int) -> bool:
        """A month, or a period that the next one starts after: both its ends count."""
        if not site.has_both_ends or (site.start, site.end) != site.call.parts[:2]:
            return False
        if DAY_OF_MONTH[start] == 1 and DAY_OF_MONTH[end + 1] == 1:
            return True
        for row, node in ((part.row + 1, site.start), (part.row - 1, site.end)):
            with contextlib.suppress(Unknown):
                other = self._expressions.day(Part(node, part.run, row))
                last, first = (end, other) if node is site.start else (other, start)
                if last < first <= self._calendar.roll(last + 1, last):
                    return True
        return False

    def _valuations(self, part: Part, site: Site, start: int, end: int) -> list[int]:
        """The dates that may pick the holiday list, the likeliest first."""
        labelled = self._context(part.run.sheet).valuation
        if labelled:
            return [labelled[1]] if labelled[1] in (start, end) else [min(start, labelled[1]), start, labelled[1]]
        if self._calendar.origin[start] == self._calendar.origin[FIRST_DAY]:
            return [start]
        # With no label, a count from one coupon to the next may belong to a valuation on the first date above it.
        with contextlib.suppress(Unknown):
            return [start, self._expressions.day(Part(site.start, part.run, part.run.rows[0]))]
        return [start]

    def _ends_were_moved(self, part: Part, site: Site) -> bool:
        """Whether another cell has already left out one end."""
        if site.start is not site.call.parts[0] or site.end is not site.call.parts[1]:
            return False
        start, end = (self._expressions.behind(part.to(node)).node for node in (site.start, site.end))
        steps_back = end.is_call(*_SHIFTING) and len(end.parts) > 1 and end.parts[1].spelt() == "-1"
        starts_later = _shifted_by(start, "+") or site.start.bare().is_call(*_SHIFTING)
        return bool(steps_back or _shifted_by(end, "-") or starts_later)

    def replacements(self, counts: list[Count]) -> dict[int, str]:
        return {id(count.site.node): self._replacement(count) for count in counts if count.is_wrong}

    def _replacement(self, count: Count) -> str:
        site, origin, day = count.site, self._calendar.origin, to_date(count.as_of)
        arguments = [site.start.spelt(), site.end.spelt() + "+1" * count.is_inclusive]
        if origin[count.as_of] != origin[count.start]:
            arguments.append(arguments[1] if count.as_of == count.end else f"DATE({day.year},{day.month},{day.day})")
        return ("(DIAS_UTEIS({})+1)" if site.taken_later else "DIAS_UTEIS({})").format(",".join(arguments))

    def findings(
        self, money: Mapping[tuple[Run, int], float], skip: Collection[tuple[Sheet, Place]]
    ) -> Iterator[Finding]:
        """`skip` has the cells that count days inside a price, which are reported as prices."""
        for (run, row), counts in self.by_cell.items():
            wrong = next((count for count in counts if count.is_wrong), None)
            if wrong and (run.sheet, (row, run.column)) not in skip:
                part = Part(run.tree, run, row)
                replacement = self._expressions.text(part, run.sheet, self.replacements(counts))
                yield Finding(
                    run.sheet,
                    (row, run.column),
                    BUSINESS_DAYS,
                    wrong.found,
                    wrong.right,
                    money.get((run, row)),
                    replacement,
                    self.cause(part, wrong),
                    wrong.is_sure,
                )
        yield from self._shifts

    def cause(self, part: Part, count: Count) -> str:
        listed = self._expressions.holidays_of(part.to(count.site.call))
        causes = self._list_causes(listed, count.start, count.end - 1, count.as_of)
        by_ends = count.found - count.site.taken_later - working_days(count.start, count.end - 1, listed)
        if by_ends:
            causes.insert(0, _(_END_COUNTED if by_ends > 0 else _END_TAKEN_OFF, day=show_day(count.end)))
        return _(
            "{found:g} business days instead of {right}: {causes}",
            found=count.found,
            right=count.right,
            causes="; ".join(causes),
        )

    def _list_causes(self, listed: list[int], first: int, last: int, as_of: int) -> list[str]:
        real = {day for day in self._calendar.holidays(first, last, as_of).tolist() if day % 7 > 1}
        given = set(listed[bisect.bisect_left(listed, first) : bisect.bisect_right(listed, last)])
        if not listed:
            return [_(_NO_LIST, count=len(real))] if real else []
        lacking, extra, causes = sorted(real - given), sorted(given - real), []
        if lacking and lacking[-1] > listed[-1]:
            causes.append(_("its holiday list ends too soon, on {day}", day=show_day(listed[-1])))
        if lacking and lacking[0] < listed[-1]:
            days = [show_day(day) for day in lacking if day < listed[-1]]
            shown = ", ".join(days[:3] + ["..."] * (len(days) > 3))
            causes.append(_("its holiday list is stale or incomplete: it lacks {days}", days=shown))
        if extra:
            causes.append(_(_NO_HOLIDAY, day=show_day(extra[0]), valuation_date=show_day(as_of)))
        return causes

    def _shift(self, call: Part) -> Finding | None:
        expressions, run = self._expressions, call.run
        try:
            start, steps = expressions.day(call.argument(0)), int(expressions.number(call.argument(1)))
            listed, found = expressions.holidays_of(call), expressions.as_day(expressions.saved(call.cell))
            right = int(self._calendar.shift(np.array([start]), np.array([steps]))[0])
        except (Unknown, RowErrors, OverflowError):
            self._pass_over(run, [call.row], _UNSURE)
            return None
        if (has_list := self._has_brazils_list(call)) is False:
            self._pass_over(run, [call.row], _FOREIGN_LIST)
            return None
        self.shifts_checked += 1
        labelled = self._context(run.sheet).valuation
        first, last = min(start + 1, found, right), max(start - 1, found, right)
        causes = self._list_causes(listed, first, last, start)
        fits_the_valuation = labelled and not self._list_causes(listed, first, last, labelled[1])
        if not steps or found == right or not causes or fits_the_valuation:
            return None
        instead = {id(call.node): f"DIA_UTIL({','.join(part.spelt() for part in call.node.parts[:2])})"}
        message = _(
            "{found} instead of {right}: {causes}",
            found=show_day(found),
            right=show_day(right),
            causes="; ".join(causes),
        )
        replacement = expressions.text(call.to(run.tree), run.sheet, instead)
        return Finding(
            *call.cell,
            BUSINESS_DAYS,
            to_date(found),
            to_date(right),
            None,
            replacement,
            message,
            is_sure=bool(has_list),
        )
