"""Which column of a desk's table holds what: by its header, and by all of its cells."""

import functools
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from xlpricing.book.instruments import is_listed, is_security, tells_a_kind
from xlpricing.book.reading.quantities import could_be_sides
from xlpricing.book.reading.roles import BY_WORDS, mentions, role_of
from xlpricing.cells.headers import CVM_COLUMNS, PREFERRED
from xlpricing.core.bonds.names import find_name
from xlpricing.core.text.parsing import header_key, plain
from xlpricing.language import _, argument
from xlpricing.market.readers.sections import headed_twice
from xlpricing.market.table import Source

if TYPE_CHECKING:
    from xlpricing.book.reading.blocks import Block


class Candidate(NamedTuple):
    rank: int  # the lower, the surer
    place: int


Candidates = dict[str, list[Candidate]]  # each role's, the best first
Distinct = Callable[[int], list[object]]  # a column's different cells
LAG = re.compile(r"(?i)[DT] ?\+? ?(\d)|[AÀ] VISTA")
_CHOSEN = -1  # the rank of a column that the user named
_ONLY_ONE = ("settlement", "maturity", "rate", "quantity", "vna", "coupon", "side", "start_rate", "bought", "sold")
SETTLES = "LIQUIDACAO LIQ SETTLEMENT SETTLE"
REDEEMS = "LIQUIDEZ RESGATE CARENCIA COTIZACAO"  # beside one of these, D+1 is no lag of settlement
_OVER_LAGS = ("", "PRAZO", "D", "D+")
_HAS_CENTS = re.compile(r"\$|\d[.,]?\d{3}(,\d\d|\.\d[1-9]|\.[1-9]0?)$")
_USUAL_COUPON = re.compile(r"(6|10|12|0|0[.,](06|10?|12))([.,]0*)? ?%?")
_MOST_NAMES = 500
_MOST_KINDS = 60  # a column with more different texts is no classification


def candidates(source: Source, titles: Sequence[object], groups: list[str] | None = None) -> Candidates:
    # Not `header_key`, which drops the unit: the user may have to choose between Taxa (%) and Taxa (bps).
    keys = [plain(title) if isinstance(title, str) else "" for title in titles]
    if {"DT_COMPTC", "VL_MERC_POS_FINAL"} <= set(keys) and not source.columns:
        return _of_cvm(keys)
    chosen = {plain(text): role for role, text in source.columns}
    taken, ranked = dict(source.columns), defaultdict(list)
    for place, (title, key, group) in enumerate(zip(titles, keys, groups or [""] * len(keys), strict=True)):
        if key and (role := chosen.get(plain(f"{group} {key}"), chosen.get(key))):
            ranked[role].append(Candidate(_CHOSEN, place))
        elif key and (named := role_of(title, group)) and named.name not in taken:
            ranked[named.name].append(Candidate(named.rank, place))
    return {role: sorted(places) for role, places in ranked.items()}


def _of_cvm(keys: list[str]) -> Candidates:
    found = {role: [Candidate(0, keys.index(key)) for key in some if key in keys] for role, some in CVM_COLUMNS.items()}
    return {role: places for role, places in found.items() if places}


def choose_columns(block: "Block") -> dict[str, list[int]]:
    """Each role's columns, the best first. `OFF` has those that must not be judged."""
    found = candidates(block.source, block.header_cells, block.groups)
    distinct = functools.cache(block.distinct)
    if "kind" not in found:  # Only a known layout has it by header, and needs no judging.
        _find_names(block, found, distinct)
        _find_sides(block, found, distinct)
        _find_lag(block, found, distinct)
        _find_money(block, found, distinct)
        _drop_rates_headed_juros(block, found, distinct)
        _drop_parts_of_a_quantity(block, found)
        _find_kinds(block, found, distinct)
        for role in _ONLY_ONE:
            _refuse_a_tie(block, role, found.get(role, []))
    return {role: [place for __, place in ranked] for role, ranked in found.items() if ranked and role}


def _free_places(block: "Block", found: Candidates, *also: str) -> list[int]:
    """Those with no role, or one of `also`; and those of names, but for the best."""
    taken = {
        place
        for role, ranked in found.items()
        for rank, place in ranked[: 1 if role == "bond" else None]
        if role not in ("", *also) or rank == _CHOSEN
    }
    return [place for place in range(len(block.header_cells)) if place not in taken]


def _find_names(block: "Block", found: Candidates, distinct: Distinct) -> None:
    """A column headed Tipo or Código may hold anything, and one of names may have no header."""

    @functools.cache
    def names(place: int) -> list[str]:
        return [cell for cell in distinct(place)[:_MOST_NAMES] if isinstance(cell, str) and is_security(cell)]

    if block.is_chosen("bond"):
        return
    headed = found.get("bond", [])
    naming = [each for each in headed if names(each.place)] or _unheaded_names(block, found, names)
    if naming:
        naming.sort(key=lambda each: _order_of_names(names(each.place)))
        if naming[0].rank < BY_WORDS:
            _refuse_a_tie(block, "bond", naming)
        found["bond"] = [*naming, *(each for each in headed if each not in naming)]
    elif any(names(each.place) for each in found.get("isin", ())):
        found["bond"] = []
    elif not headed and "selic_code" in found:
        found["bond"] = found.pop("selic_code")
    elif not headed and 0 in _free_places(block, found):
        found["bond"] = [Candidate(BY_WORDS, 0)]


def _unheaded_names(block: "Block", found: Candidates, names: Callable[[int], list[str]]) -> list[Candidate]:
    """The first free column that names securities, if there is one."""
    places = [place for place in _free_places(block, found) if names(place)]
    if found.get("bond") and "isin" not in found:  # A header of names outweighs a class in another column.
        places = [place for place in places if any(map(is_listed, names(place)))]
    return [Candidate(BY_WORDS, place) for place in places[:1]]


def _order_of_names(texts: list[str]) -> tuple[bool, int, bool]:
    """The best sorts first. Tipo holds a few classes, where Ativo holds many names, and in full."""
    in_full = any(name.year or name.isin for name in filter(None, map(find_name, texts)))
    return not any(map(is_listed, texts)), -len(texts), not in_full


def _find_sides(block: "Block", found: Candidates, distinct: Distinct) -> None:
    """Posição may hold a side as well as a quantity."""
    if found.get("side") or block.is_chosen("side"):
        return
    for place in _free_places(block, found, "quantity"):
        if could_be_sides(block.header_cells[place], distinct(place)):
            found["quantity"] = [each for each in found.get("quantity", ()) if each.place != place]
            found["side"] = [Candidate(0, place)]
            return


def _find_lag(block: "Block", found: Candidates, distinct: Distinct) -> None:
    """D+1 under a header of settlement makes the table's date that of the trade."""
    dates = found.get("settlement", [])
    settles = [each for each in dates if mentions(block.header_cells[each.place], SETTLES)]
    others = [each for each in dates if each not in settles]
    lags = [each for each in settles if any(map(_is_lag, distinct(each.place)))]
    if not (settles or block.is_chosen("lag")):
        vague = (at for at in _free_places(block, found) if header_key(block.header_cells[at]) in _OVER_LAGS)
        lags = [Candidate(0, at) for at in vague if distinct(at) and all(map(_is_lag, distinct(at)))]
    if lags:
        found["lag"], found["settlement"] = lags, others
    elif settles and others:
        found["settlement"], found["trade_date"] = settles, [*found.get("trade_date", ()), *others]


def _is_lag(cell: object) -> bool:
    return bool(LAG.fullmatch(str(cell)))


def _headed_only(block: "Block", found: Candidates, role: str, *keys: str) -> list[Candidate]:
    """A role's columns that have one of those bare headers, unless the user chose them."""
    unchosen = (each for each in found.get(role, ()) if each.rank != _CHOSEN)
    return [each for each in unchosen if header_key(block.header_cells[each.place]) in keys]


def _find_money(block: "Block", found: Candidates, distinct: Distinct) -> None:
    """A bare Saldo is a quantity or money; in the thousands and with cents, it is money."""
    for each in _headed_only(block, found, "quantity", "SALDO", "BALANCE", "POSICAO"):
        if any(_HAS_CENTS.search(text) for text in map(str, distinct(each.place)) if not text.endswith("0.0")):
            found["quantity"].remove(each)
            found["amount"] = sorted([*found.get("amount", ()), Candidate(BY_WORDS, each.place)])


def _drop_rates_headed_juros(block: "Block", found: Candidates, distinct: Distinct) -> None:
    """Juros is the coupon where it is that of an NTN-F or an NTN-B, and otherwise a rate."""
    for each in _headed_only(block, found, "coupon", "JUROS"):
        if not all(_USUAL_COUPON.fullmatch(str(cell)) for cell in distinct(each.place)):
            found["coupon"].remove(each)


def _drop_parts_of_a_quantity(block: "Block", found: Candidates) -> None:
    """Beside the whole position, what is free, bought or sold would count twice."""
    if headers := [block.header_cells[each.place] for each in found.get("quantity", ())]:
        found.pop("part", None)
        if "bought" in found or any(mentions(header, f"{PREFERRED} POS SALDO ESTOQUE") for header in headers):
            found["sold"], found["bought"] = [], []


def _find_kinds(block: "Block", found: Candidates, distinct: Distinct) -> None:
    """Those that say Compromissada, Principal or Debênture, in a cell or as a header over Sim."""
    found["kind"] = [
        Candidate(0, place)
        for place in _free_places(block, found, "side")
        if len(distinct(place)) < _MOST_KINDS
        and any(isinstance(cell, str) and tells_a_kind(cell) for cell in (block.header_cells[place], *distinct(place)))
    ]


def _refuse_a_tie(block: "Block", role: str, ranked: list[Candidate]) -> None:
    if len(ranked) < 2 or ranked[0].rank != ranked[1].rank:
        return
    first, second = (block.title(place) for __, place in ranked[:2])
    if first == second:
        raise headed_twice(block.source, block.header_line, first)
    problem = _(
        "{first!r} and {second!r} could both be the {meaning}: rename one, or choose with --column {role}=HEADER",
        first=first,
        second=second,
        meaning=argument(role),
        role=role,
    )
    raise block.source.error_at(block.header_line.number, problem)
