"""One table's rows: what each holds, how much of it, and at what rate."""

import re
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from xlpricing.book.instruments import identify
from xlpricing.book.instruments.protocol import CDI, INDEXERS, SMALLEST_SHARE, Described, Found, Instrument
from xlpricing.book.reading.blocks import Block
from xlpricing.book.reading.dates import settle_dates
from xlpricing.book.reading.doubts import doubts, unused_places
from xlpricing.book.reading.fields import FIELDS, RATES, read_fields
from xlpricing.book.reading.quantities import side_of, sides_in, sign_of, unclear_sides
from xlpricing.book.reading.rates import Rates, Sizes, annual_rates, index_named
from xlpricing.book.reading.roles import OFF, mentions
from xlpricing.cells.headers import TRADED
from xlpricing.core.bonds.names import code_of_selic
from xlpricing.core.errors import FileError, InputError
from xlpricing.core.futures import FIRST_DDI_DAYS
from xlpricing.core.numbers.arrays import Bools, Ints
from xlpricing.core.text.parsing import plain, quote, unit_in_doubt
from xlpricing.core.text.units import multiple_in, multiple_of
from xlpricing.language import _, argument
from xlpricing.market.readers.fields import each_distinct
from xlpricing.market.readers.sections import CUT_OFF
from xlpricing.market.table import POSITIONS_KIND, Columns, Table

_T = TypeVar("_T")
_QUANTITIES_IN = re.compile(r"(?:QUANTIDADES?|QTDE?S?|QUANTITY|QUANTITIES)\W+(?:EM|IN) (.*)")
_VALUES_IN = re.compile(r"(?:VALORES|VALUES|AMOUNTS)\W+(?:EM|IN) (.*)")
_USUAL_SPREAD = 0.03  # over DI, at most
_LOWEST_FIXED_RATE = 0.05  # under a header that says Spread
_YES = ("S", "SIM", "Y", "YES", "X", "TRUE", "VERDADEIRO", "1", "1.0")
# In a name, a class or a section's title, each after a |.
_LIABILITY = re.compile(
    r"\|(OBRIGAC|VENDA COM |COMPROM[^|]*(TOMAD|CAPTAC|PASSIV)"
    r"|(?![^|]*A RECEBER)[^|]*(A PAGAR|POSICOES (VENDIDAS|LANCADAS)|PASSIVAS))"
)
_SOLD_SECTION = re.compile(r"(POSICOES |POSICAO |TITULOS )?(VENDID[AO]S?|VENDAS?|SHORTS?|SOLD|PASSIVOS?)( POSITIONS)?")
_FUND_TITLE = re.compile(r"(?i)(fundo|carteira|fund|portfolio): *(.+)")


class Rows:
    """The steps of reading a block, which share its columns."""

    def __init__(self, block: Block) -> None:
        self.block, self.units = block, dict[str, str]()
        self.columns, self.several, self.unread = read_fields(block)
        self.table = Table(POSITIONS_KIND, self.columns)
        self.warnings: list[str | None] = [None] * len(self.table)
        self.sections = (
            [block.sections.get(at or 0, "") for at in block.above(block.sections)] if block.sections else []
        )
        self.kinds = self._kinds()

    def read(self) -> Table:
        block, table, columns = self.block, self.table, self.columns
        if block.is_cut_off(block.lines[-1]):
            table.notices.append(_("line {line}: {problem}", line=columns["line"][-1], problem=_(CUT_OFF)))
        settle_dates(block, table, columns)
        self._identify()
        self._settle_quantities()
        self._settle_money()
        self._settle_signs()
        self._settle_rates()
        is_deposit = self._rows_holding(lambda each: each.is_deposit)
        for row, warning in (*doubts(block, columns, is_deposit), *self.unread):
            self._warn(row, warning)
        columns["sheet"] = [block.grid.sheet or None] * len(table)
        table.working["warning"] = self.warnings
        self._describe_columns()
        self._keep_the_rest()
        return table

    def _fail(self, row: int, problem: object) -> None:
        self.columns["problem"][row] = self.columns["problem"][row] or str(problem)

    def _warn(self, row: int, warning: str) -> None:
        self.warnings[row] = "; ".join(filter(None, (self.warnings[row], warning)))

    def _kinds(self) -> list[str] | None:
        """Each row's cells that tell a kind. Sim under Compromissada stands for that header."""

        def told(header: str) -> Callable[[object], str]:
            return lambda cell: plain(header) if str(cell).upper() in _YES else plain(str(cell or ""))

        block = self.block
        parts = [each_distinct(told(block.title(at)), block.column(at)) for at in block.columns.get("kind", ())]
        return [f"|{'|'.join(texts)}|" for texts in zip(*parts, strict=True)] if parts else None

    def _indices(self) -> list[str] | None:
        """What each row's contract, or else its rate, is over."""
        own, market = self.columns["own_rate"], self.columns["rate"]
        stated = [[rate and rate.over for rate in rates] for rates in (own, market) if isinstance(rates, list)]
        if len(stated) == 2:  # The market's rate says nothing of a contract that stands beside it.
            stated[1] = [not contract and over for contract, over in zip(own, stated[1], strict=True)]
        if "indexer" in self.block.places:
            stated.append(each_distinct(lambda text: index_named(text or ""), self.columns["indexer"]))
        if "share" in self.block.places:
            stated.append(["CDI" if cell else "" for cell in self.block.cells("share")])
        stated = [some for some in stated if any(some)]
        return [next(filter(None, texts), "") for texts in zip(*stated, strict=True)] if stated else None

    def _descriptions(self) -> tuple[list[Described], Ints]:
        """The different things that rows say of their security, and each row's place among them."""
        block, columns = self.block, self.columns
        other_names = block.columns.get("bond", [])[1:]
        codes = [each_distinct(lambda cell: str(cell or ""), block.column(at)) for at in other_names]
        said: Columns = {
            "name": each_distinct(lambda text: text and code_of_selic(text), columns["bond"]),
            **{role: columns[role] for role in ("isin", "selic_code") if role in block.places},
            "due": columns["maturity"],
            "kind": self.kinds,
            "section": self.sections,
            "over": self._indices(),
            "codes": list(zip(*codes, strict=True)),
        }
        said = {field: some for field, some in said.items() if some}
        keys = list(zip(*said.values(), strict=True))
        places = {key: place for place, key in enumerate(dict.fromkeys(keys))}
        which = np.fromiter(map(places.__getitem__, keys), np.intp, len(keys))
        filled = ({field: cell for field, cell in zip(said, key, strict=True) if cell} for key in places)
        return [Described(**fields) for fields in filled], which

    def _identify(self) -> None:
        block, columns = self.block, self.columns
        described, self.which = self._descriptions()
        self.found = [
            found._replace(name=found.name or row.name or row.isin or None)
            for row, found in zip(described, map(identify, described), strict=True)
        ]
        self.has_own_terms = self._rows_holding(lambda each: each.may_be_carried)
        is_dated = "maturity" in block.places or any(each.maturity for each in self.found)
        if not (is_dated or self.has_own_terms.any()):
            raise FileError(missing_column(block.source.name, "Vencimento", "maturity"))
        columns["bond"] = self._of(lambda each: each.name)
        columns["maturity"] = self._of(lambda each: each.maturity)
        columns["note"] = self._of(lambda each: each.note)
        self.instruments = self.table.working["instrument"] = self._of(lambda each: each.instrument)
        for row in np.flatnonzero(self._rows_with(lambda each: each.problem)).tolist():
            self._fail(row, self.found[self.which[row]].problem)

    def _of(self, part: Callable[[Found], _T]) -> list[_T]:
        """Each row's part of what was found."""
        return list(np.fromiter(map(part, self.found), object, len(self.found))[self.which].tolist())

    def _rows_with(self, test: Callable[[Found], object]) -> Bools:
        return np.array([bool(test(each)) for each in self.found])[self.which]

    def _rows_holding(self, test: Callable[[Instrument], bool]) -> Bools:
        return self._rows_with(lambda each: each.instrument and test(each.instrument))

    @property
    def _quantity_header(self) -> str:
        return next(filter(None, map(self.block.header, ("quantity", "part", "bought", "sold"))), "")

    def _multiple(self, header: str, in_titles: re.Pattern[str]) -> int:
        """What a column's figures are counted in, as its header says or a title such as Valores em R$ mil."""
        titles = (plain(cell) for line in self.block.skipped for cell in line.cells if isinstance(cell, str))
        return max([multiple_of(header), *(multiple_in(match[1]) for match in map(in_titles.search, titles) if match)])

    def _settle_quantities(self) -> None:
        columns, several, header = self.columns, self.several, self._quantity_header
        terms = [columns["quantity"], *several["part"], *several["bought"], *(-abs(sold) for sold in several["sold"])]
        quantity = np.where(np.isnan(terms).all(axis=0), np.nan, np.nansum(terms, axis=0))
        if (multiple := self._multiple(header, _QUANTITIES_IN)) > 1:
            quantity = np.round(quantity * multiple, 8)
            self.units["quantity"] = _("times {multiple:,}", multiple=multiple)
        elif re.search(r"\bLOTES? DE\b", plain(header)):
            self.table.notices.append(_("{header!r} is taken as a number of bonds, not of lots", header=header))
        is_deposit = self._rows_holding(lambda each: each.is_deposit)
        quantity[is_deposit & np.isnan(quantity) & (columns["cost"] > 0)] = 1
        if header:
            for row in np.flatnonzero(np.isnan(quantity) & ~self.has_own_terms).tolist():
                self._warn(row, _("its quantity is blank, so it has no value"))
        columns["quantity"] = quantity

    def _settle_money(self) -> None:
        """Each row's amount, from the best column that has one; and the price paid, where only its cost is given."""
        block, columns = self.block, self.columns
        for place, amounts in zip(block.columns.get("amount", [])[::-1], self.several["amount"][::-1], strict=True):
            in_reais = amounts * self._multiple(block.title(place), _VALUES_IN)
            columns["amount"] = np.where(np.isnan(amounts), columns["amount"], in_reais)
        with np.errstate(all="ignore"):
            paid = np.round(np.abs(columns.pop("cost") / columns["quantity"]), 8)
        columns["trade_pu"] = np.where(np.isnan(columns["trade_pu"]) & np.isfinite(paid), paid, columns["trade_pu"])
        if "amount" in block.places and not self._quantity_header and not self.has_own_terms.all():
            self.table.notices.append(
                _(
                    "{header!r} is money, not a quantity, so no value is computed: add a column headed Quantidade",
                    header=block.header("amount"),
                )
            )

    def _settle_signs(self) -> None:
        quantity, amount, sides = self.columns["quantity"], self.columns["amount"], self.columns.pop("side")
        is_sold = self._sold_by_label()
        if "side" in self.block.places:
            header, cells = self.block.header("side"), self.block.cells("side")
            if pair := sides_in(header, cells):
                sides = list(map(pair.get, cells))
            unclear = unclear_sides(header, cells)
            for row in (row for row, cell in enumerate(cells) if cell in unclear):
                self._fail(row, _("side: {side} has two meanings in this column: write C or V", side=quote(cells[row])))
            self._heed_sides(sides, is_sold)
        self._refuse_sides_headed_in_price(sides)
        # A table with a column for the side may give its money with no sign.
        has_no_signs = bool(self.kinds) or not (amount < 0).any()
        is_unsigned = is_sold & (amount > 0) & (has_no_signs | np.isnan(quantity))
        self.columns["quantity"] = np.where(is_sold, -np.abs(quantity), quantity) + 0.0
        self.columns["amount"] = np.where(is_unsigned, -amount, amount)

    def _sold_by_label(self) -> Bools:
        """The rows whose name, class or section says that they are owed."""
        is_sold = self._rows_with(
            lambda each: each.instrument and each.instrument.may_be_carried and _is_a_liability(each.name or "")
        )
        for labels in filter(None, (self.kinds, self.sections)):
            is_sold |= each_distinct(_is_a_liability, labels)
        if self.sections:
            is_sold |= each_distinct(lambda title: bool(_SOLD_SECTION.fullmatch(plain(title))), self.sections)
        return is_sold

    def _heed_sides(self, sides: list[str | None], is_sold: Bools) -> None:
        """Corrects `is_sold`. A modelled row must have a side, unless its sign or its label has told it."""
        quantity = self.columns["quantity"]
        for row, (side, instrument) in enumerate(zip(sides, self.instruments, strict=True)):
            if not (side or (quantity[row] > 0 and not is_sold[row] and instrument and instrument.is_modelled)):
                continue
            try:
                is_sold[row] = sign_of(side, instrument.direction if instrument else 1) < 0
            except InputError as error:
                self._fail(row, error)
                continue
            if quantity[row] < 0 and not is_sold[row]:
                problem = _(
                    "side: {side} says bought, and the quantity, {quantity:.15g}, says sold: correct one",
                    side=quote(side),
                    quantity=quantity[row],
                )
                self._fail(row, problem)

    def _refuse_sides_headed_in_price(self, sides: list[str | None]) -> None:
        """A future is taken as bought in rate, which is the opposite of what C/V (PU) says."""
        for header in (self.block.header("side"), self._quantity_header):
            if mentions(header, "PU PRECO PRICE") and not mentions(header, "TAXA RATE"):
                problem = _(
                    "side: {header} gives it in price: write Comprado PU or Vendido PU in a column headed C/V",
                    header=quote(header),
                )
                for row in np.flatnonzero(self._rows_holding(lambda each: each.direction < 0)).tolist():
                    if not ((side := side_of(sides[row])) and side.quoted_in):
                        self._fail(row, problem)

    def _first_ddis(self) -> Bools:
        ddis = np.flatnonzero(
            self._rows_with(lambda each: each.instrument and each.instrument.code[:3] == "DDI" and each.maturity)
        )
        is_first, dues, days = np.zeros(len(self.table), np.bool_), self.columns["maturity"], self.columns["settlement"]
        earliest = min((dues[row] for row in ddis), default=None)
        is_first[ddis] = [
            (dues[row] - days[row]).days <= FIRST_DDI_DAYS if days[row] else dues[row] == earliest for row in ddis
        ]
        return is_first

    def _settle_rates(self) -> None:
        block, columns, working = self.block, self.columns, self.table.working
        may_be_share = self._rows_holding(lambda each: each.has_wild_rate)
        for name in RATES:
            if name in block.places:
                self._check_indices(name)
                self._settle_unit(name, may_be_share)
        self._refuse_spreads_as_fixed_rates()
        if "rate" not in block.places and mentions(block.header("own_rate"), TRADED):
            # On the day of the trade, its rate is the market's.
            days = zip(working["entry_date"], columns["trade_date"], columns["settlement"], strict=True)
            is_today = [entry in (None, trade, settlement) for entry, trade, settlement in days]
            columns["rate"] = np.where(is_today & ~may_be_share, columns["own_rate"], np.nan)
        may_be_blank = "rate" not in block.places or block.source.holds_fractions
        is_market = mentions(block.header("rate"), "MTM MAM INDICATIVA MARKET")
        working["unrated"] = np.isnan(columns["rate"]) * float(may_be_blank)
        working["is_market"] = np.full(len(self.table), float(is_market))

    def _refuse_spreads_as_fixed_rates(self) -> None:
        header, rate = self.block.header("rate"), self.columns["rate"]
        if mentions(header, "SPREAD") and not mentions(header, "TAXA TX RATE YIELD"):
            is_marked = ~self.has_own_terms | ~np.isnan(self.columns["own_rate"])
            is_fixed = self._rows_holding(lambda each: each.indexer == INDEXERS[None])
            problem = _(
                "rate: {header} is a spread, and a fixed rate has none: give the whole rate", header=quote(header)
            )
            for row in np.flatnonzero(is_fixed & is_marked & (rate < _LOWEST_FIXED_RATE)).tolist():
                self._fail(row, problem)

    def _check_indices(self, name: str) -> None:
        """A rate such as IPCA + 7% must be over an index that its row's instrument can follow."""
        if name == "share" or not isinstance(self.columns[name], list):
            return
        for row, (rate, instrument) in enumerate(zip(self.columns[name], self.instruments, strict=True)):
            if rate and rate.over and instrument and (objection := instrument.objection(rate.over)):
                self._fail(row, f"{argument(name)}: {objection}")

    def _settle_unit(self, name: str, may_be_share: Bools) -> None:
        """Turns a column of rates into fractions a year."""
        block, rates = self.block, Rates.of(self.columns[name])
        sizes = Sizes(
            is_tiny=self._rows_holding(lambda each: each.has_tiny_rate),
            is_large=self._rows_holding(lambda each: each.has_large_rate),
            is_wild=self._first_ddis() | ((may_be_share | (name == "share")) & (np.abs(rates.number) <= 3)),
        )
        header = "" if name == "share" else block.header(name)  # The sign in % CDI is its name, and no unit.
        fractions, is_doubtful, unit = annual_rates(rates, header, sizes, block.source.holds_fractions)
        if name == "share":  # Beside 110, 1.05 is no 1.05% of DI.
            is_doubtful |= np.isnan(rates.power) & (fractions > 0) & (fractions <= SMALLEST_SHARE)
        elif unit.power == 0 and "%" in header:
            is_doubtful |= self._unproven_spreads(rates)
        fractions[is_doubtful] = np.nan
        self.columns[name], self.units[name] = fractions, str(unit)
        if name == "rate":  # The day's rate may yet settle these.
            self.table.working["bare_rate"] = np.where(is_doubtful, rates.number, np.nan)
        if name in ("rate", "own_rate", "share"):
            is_doubtful &= may_be_share & self._rows_holding(lambda each: each.is_modelled)
        for row in np.flatnonzero(is_doubtful).tolist():
            self._fail(row, unit_in_doubt(name, rates.number[row]))

    def _unproven_spreads(self, rates: Rates) -> Bools:
        """In a range under Taxa (%), 0.10 over DI is 10% or 0.10%. Only another kind of paper beside it shows which."""
        is_bare, is_over_di = np.isnan(rates.power), self._rows_holding(lambda each: each.indexer == CDI)
        is_proven = (is_bare & (rates.number > 0) & ~is_over_di).any()
        return is_bare & is_over_di & (rates.number > _USUAL_SPREAD) & (rates.number <= SMALLEST_SHARE) & ~is_proven

    def _unused(self) -> list[int]:
        block = self.block
        return [place for place in (*unused_places(block), *block.columns.get(OFF, ())) if block.title(place)]

    def _describe_columns(self) -> None:
        block, unused = self.block, self._unused()
        roles = {place: role for role in (*FIELDS, "part", "bought", "sold") for place in block.columns.get(role, ())}
        taken = (
            f"{argument(role)} = {block.title(at)!r} {self.units.get(role, '')}".rstrip()
            for at, role in roles.items()
            if at not in unused or role == "side"
        )
        text = _("columns: {columns}", columns=", ".join(taken))
        if others := [quote(block.title(at)) for at in unused if at not in block.columns.get("kind", ())]:
            text += _("; not used: {headers}", headers=", ".join(others))
        self.table.reading.append(f"{block.grid.sheet}: {text}" if block.grid.sheet else text)

    def _keep_the_rest(self) -> None:
        """What no price needs, and a report shows."""
        block, table = self.block, self.table
        table.skipped = [str(line.number) for line in block.skipped]
        table.headers = [text for at, cell in enumerate(block.header_cells) for text in (str(cell), block.title(at))]
        table.unused = {block.title(place): block.column(place) for place in self._unused()}
        if "fund" not in block.places and self.sections:
            self.columns["fund"] = [(match := _FUND_TITLE.match(title)) and match[2] for title in self.sections]
        if any(self.sections):
            table.unused[_("Section")] = self.sections


def _is_a_liability(label: str) -> bool:
    return bool(_LIABILITY.search(f"|{plain(label)}"))


def missing_column(file: str, header: str, role: str) -> str:
    return _(
        "{file} has no column headed {header} or {role}: add it, or rename it", file=file, header=header, role=role
    )
