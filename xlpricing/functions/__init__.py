"""The public functions, one module a family. Importing this package declares them all."""

from xlpricing.functions import bonds, cashflows, dates, domestic, rates, support, vna
from xlpricing.functions.framework.declare import DECLARATIONS

__all__ = ["DECLARATIONS", "bonds", "cashflows", "dates", "domestic", "rates", "support", "vna"]
