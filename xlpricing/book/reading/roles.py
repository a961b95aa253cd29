"""What a header says that its column holds.

As in any table, it is first looked up by its `header_key` among those of cells/headers.py. But a desk's headers are
free text, so here one that is not listed is then judged by its words.
"""

import functools
import re
from typing import NamedTuple

from xlpricing.cells.headers import LAST_RESORT, POSITION_HEADERS, POSITION_WORDS, PREFERRED, QUALIFIED
from xlpricing.core.text.parsing import header_key, plain

OFF = "none"  # in `--column`, for a role that no column has, or a column that has no role
_LONGEST = 80
BY_WORDS = 100  # the best rank of a header that is not one of the listed


class Role(NamedTuple):
    name: str  # empty for a column that is understood, and of no use
    rank: int  # the lower, the surer


_EXACT = {
    header_key(text): Role(role, rank)
    for role, texts in POSITION_HEADERS.items()
    for rank, text in reversed(list(enumerate(texts)))
}


def words_of(header: object) -> set[str]:
    apart = re.sub("(?<=[a-z])(?=[A-Z])", " ", re.sub("M[ta]M", "MTM", str(header or "")))
    return set(re.findall("[A-Z]+", plain(apart)))


def mentions(header: object, words: str) -> bool:
    return not words_of(header).isdisjoint(words.split())


@functools.lru_cache(maxsize=4096)
def role_of(header: str, group: str = "") -> Role | None:
    """`group` is the header above it, which may span several."""
    if len(header) > _LONGEST:
        return None
    whole = f"{group} {header}"
    if "%" in header and words_of(header) - {"DO", "DA"} in ({"CDI"}, {"DI"}, {"INDEXADOR"}):
        return Role("share", 0)
    listed = _EXACT.get(header_key(header))
    name = listed.name if listed else _role_by_words(header)
    if name is None:
        return role_of(whole) if group else None
    if name == "quantity" and _is_money(header):
        name = "amount"
    name = _qualified(name, whole)
    if name == "amount":  # A quantity that proved to be money may yet be a cost, or of no use.
        name = _qualified("amount", whole)
    return Role(name, listed.rank if listed and not group else _rank_by_words(whole))


def role_name(header: object, group: str = "") -> str | None:
    return role.name if (role := role_of(str(header), group)) else None


def _role_by_words(header: str) -> str | None:
    return next((role for role, words in POSITION_WORDS.items() if mentions(header, words)), None)


def _rank_by_words(header: str) -> int:
    return BY_WORDS + (2 if mentions(header, LAST_RESORT) else 0 if mentions(header, PREFERRED) else 1)


def _is_money(header: str) -> bool:
    """Posição a mercado is; Qtde a mercado is not."""
    return "R$" in header or (mentions(header, "MERCADO") and "Q" not in plain(header))


def _qualified(role: str, header: str) -> str:
    return next((other for other, words in QUALIFIED.get(role, {}).items() if mentions(header, words)), role)
