"""Brazilian fixed income, to the official last digit. Each worksheet function NAME is `xlpricing.name` here.

>>> import xlpricing
>>> xlpricing.ltn_pu("04/07/2007", "01/01/2009", 0.108036)
857.371797
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from xlpricing.core.errors import CellError, DomainError, FileError, InputError, MissingDataError, XlPricingError
from xlpricing.functions import DECLARATIONS
from xlpricing.functions.framework.outputs import python_function
from xlpricing.version import __version__

globals().update({name.lower(): python_function(function) for name, function in DECLARATIONS.items()})

__all__ = ["CellError", "DomainError", "FileError", "InputError", "MissingDataError", "XlPricingError", "__version__"]
__all__ += sorted(name.lower() for name in DECLARATIONS)

if TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., Any]: ...
