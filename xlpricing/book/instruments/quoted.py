"""Instruments with a rate in the store each day, against which a table's own is checked."""

import numpy as np

from xlpricing.book.book import Lot
from xlpricing.book.instruments.protocol import Instrument
from xlpricing.core.errors import says_blank
from xlpricing.core.numbers.arrays import Floats
from xlpricing.core.text.parsing import unit_in_doubt
from xlpricing.core.time.dates import show_day
from xlpricing.desk.quotes import known_rates, quote_sources, stored_figure
from xlpricing.language import _
from xlpricing.market.table import POSITIONS_KIND

# A rate is far from the day's when it is further than a day's trading goes, and moves the price too.
_FAR, _FAR_FOR_A_TINY_RATE, _NOTICEABLE = 0.01, 0.002, 0.001


class Quoted(Instrument):
    quoted_as: str

    def stored_rates(self, lot: Lot) -> Floats:
        return stored_figure("rate", self.quoted_as, lot.traded, lot.days("maturity"))

    def completed(self, lot: Lot) -> Lot:
        rate = lot["rate"].copy()
        if lot.book.table.kind == POSITIONS_KIND:
            known = known_rates(self.quoted_as, lot.traded, lot.days("maturity"))
            rate = self._with_unit_settled(lot, rate, known)
            self._doubt_far_rates(lot, rate, known)
        if (blank := np.isnan(rate)).any():
            rate[blank] = self._blank_rates(lot.where(blank))
        return lot.having(rate=rate)

    def _far(self) -> float:
        return _FAR_FOR_A_TINY_RATE if self.has_tiny_rate else _FAR

    def _with_unit_settled(self, lot: Lot, rate: Floats, known: Floats) -> Floats:
        """A bare number that may be a percentage or a fraction is the one that lies near the day's rate."""
        bare = np.where(np.isnan(rate), lot["bare_rate"], np.nan)
        if np.isnan(bare).all():
            return rate
        as_percent = np.round(bare / 100, 14)
        nearer = np.where(np.abs(as_percent - known) < np.abs(bare - known), as_percent, bare)
        is_settled = np.abs(nearer - known) < self._far()
        doubtful = np.flatnonzero(~np.isnan(bare) & ~is_settled).tolist()
        lot.fail({place: unit_in_doubt("rate", bare[place]) for place in doubtful})
        return np.where(is_settled, nearer, rate)

    def _doubt_far_rates(self, lot: Lot, rate: Floats, known: Floats) -> None:
        gap, years, day = np.abs(rate - known), (lot["maturity"] - lot["settlement"]) / 365, lot.traded
        # Beside the date of an old purchase, a lone Taxa may well be that day's.
        may_be_old = (lot["entry_date"] < day) & ~lot.has("own_rate") & (lot["is_market"] != 1)
        lot.warn(
            (gap > np.where(may_be_old, self._far() / 10, self._far())) & (gap * years > _NOTICEABLE),
            lambda at: _(
                "rate: {rate:.4%} is far from the stored {stored_rate:.4%} of {day}: check that it is a market rate",
                rate=rate[at],
                stored_rate=known[at],
                day=show_day(day[at]),
            ),
        )

    def _blank_rates(self, lot: Lot) -> Floats:
        """The store's; failing that, the rate at which the row was bought."""
        rate, missing = lot.attempt(self.stored_rates)
        if (found := ~np.isnan(rate)).any():
            lot.book.sources[lot.rows[found]] = quote_sources(
                self.quoted_as, lot.traded[found], lot.days("maturity")[found]
            )
        own, day = lot["own_rate"], lot.traded
        is_own, was_asked_for = ~found & ~np.isnan(own), lot["unrated"] != 1
        lot.warn(
            is_own,
            lambda at: _(
                "the store has no rate of {day}, so it is priced at its own {rate:.4%}, which is no market rate",
                day=show_day(day[at]),
                rate=own[at],
            ),
        )
        lot.fail(
            {
                place: error.within(says_blank("rate")) if was_asked_for[place] else error
                for place, error in missing.items()
                if not is_own[place]
            }
        )
        return np.where(is_own, own, rate)
