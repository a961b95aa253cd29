"""The arguments and results that several families share: each is a type, a kind and a line of help."""

from collections.abc import Iterable
from typing import Annotated

from xlpricing.core.arrays import Floats, Ints
from xlpricing.core.bonds import BONDS, EXTERNAL_BONDS, Bond, bond_key
from xlpricing.core.daycount import Basis
from xlpricing.core.rules import RULE_SETS, Rules
from xlpricing.functions.framework.declare import Returns
from xlpricing.functions.framework.kinds import COUPON, DATE, POSITIVE, RATE, Choice


def bond_choice(bonds: Iterable[Bond]) -> Choice:
    return Choice({bond: (bond.code, *bond.aliases) for bond in bonds}, bond_key)


BOND = bond_choice(BONDS)
EXTERNAL_BOND = bond_choice(EXTERNAL_BONDS)
RULES = Choice({rules: (rules.name,) for rules in RULE_SETS})
BASIS = Choice(
    {
        Basis.BUSINESS_252: ("DU/252", "BUS/252", "252"),
        Basis.THIRTY_360: ("30/360",),
        Basis.ACTUAL_ACTUAL: ("ACT/ACT", "DC/DC", "ACTUAL/ACTUAL"),
        Basis.ACTUAL_365: ("ACT/365", "DC/365", "ACTUAL/365", "365"),
        Basis.NO_LEAP_365: ("NL/365",),
        Basis.ACTUAL_360: ("ACT/360", "DC/360", "ACTUAL/360", "360"),
    }
)

Numbers = Annotated[Floats, Returns.NUMBER]
Figure = Annotated[float, Returns.NUMBER]  # of a function that has only tables for arguments
Counts = Annotated[Ints, Returns.COUNT]
Dates = Annotated[Ints, Returns.DATE]
Text = Annotated[str, Returns.TEXT]

Date = Annotated[Ints, DATE, "The valuation date."]
Settlement = Annotated[Date, "The settlement date. It also picks the holiday list."]
Maturity = Annotated[Date, "The maturity date, not moved to a business day."]
Rate = Annotated[Floats, RATE, "The annual rate, as a fraction: 12.5% is 0.125."]
Price = Annotated[Floats, POSITIVE, "The unit price (PU) of one bond."]
Coupon = Annotated[Floats | None, COUPON, "The annual coupon rate, as a fraction. Default: the bond's usual one."]
Vna = Annotated[Floats | None, POSITIVE, "The updated nominal value (VNA). Default: from the local store."]
RuleSet = Annotated[Rules, RULES, "ANBIMA (default), TESOURO (auctions), DIRETO (Tesouro Direto), ANDIMA2007 or EXATO."]
AnyBond = Annotated[Bond, BOND, f"{', '.join(BOND.names)}, or a Tesouro Direto name."]
DayBasis = Annotated[Basis, BASIS, "DU/252 (default), 30/360, ACT/ACT, ACT/365, NL/365 or ACT/360."]
