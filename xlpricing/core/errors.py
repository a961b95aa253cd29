"""The package's exceptions. Each stands for one Excel error."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from xlpricing.language import _, argument, naming_argument


class XlPricingError(Exception):
    """Base of every error that xlpricing raises. `code` is what a cell shows."""

    code = "#VALUE!"

    def within(self, place: str) -> "XlPricingError":
        """The same error, saying where it arose."""
        return type(self)(naming_argument(f"{place}: {self}"))


class InputError(XlPricingError, ValueError):
    """#VALUE!: an input cannot be read."""


class DomainError(XlPricingError, ValueError):
    """#NUM!: an input is readable but impossible."""

    code = "#NUM!"


class MissingDataError(XlPricingError, LookupError):
    """#N/A: market data is missing."""

    code = "#N/A"


class CellError(XlPricingError, ValueError):
    """An input cell held an Excel error, which is passed on."""

    def __init__(self, message: str, code: str = "#VALUE!") -> None:
        super().__init__(message)
        self.code = code

    def within(self, place: str) -> "CellError":
        return CellError(naming_argument(f"{place}: {self}"), self.code)


class FileError(XlPricingError):
    """A file or a service cannot be used."""


class SuspectInputWarning(UserWarning):
    """An input is possible, so it was used, but it is probably a slip."""


class RowErrors(Exception):
    """Some rows of an array call are bad. The caller sets them aside and calls again with the rest."""

    def __init__(self, rows: NDArray[np.intp], explain: Callable[[int], XlPricingError]) -> None:
        self.rows = rows
        self.explain = explain


def says_blank(name: str) -> str:
    return _("{argument} is blank", argument=argument(name))


def blank_error(name: str) -> InputError:
    return InputError(says_blank(name))


def refuse(bad: NDArray[np.bool_], message: Callable[[int], str], kind: type[XlPricingError] = DomainError) -> None:
    """Reject the rows marked `bad`; `message` words the cause for one of them."""
    if np.count_nonzero(bad):
        raise RowErrors(np.flatnonzero(bad), lambda row: kind(message(row)))


@contextmanager
def naming_rows(name: Callable[[int], str]) -> Iterator[None]:
    """Inside a table a bad row spoils the whole result: raise its error, under the row's name."""
    try:
        yield
    except RowErrors as bad:
        row = int(bad.rows[0])
        raise bad.explain(row).within(name(row)) from None
