"""The domestic government bonds, each under its own name."""

from typing import Annotated

from xlpricing.cells.declare import Family, worksheet_function
from xlpricing.core.bonds.conventions import LFT, LTN, NTN_B, NTN_C, NTN_D, NTN_F
from xlpricing.core.bonds.pricing import quotation
from xlpricing.core.bonds.rules import ANBIMA
from xlpricing.desk.bonds import positions_in, rate_from_price, unit_price
from xlpricing.desk.slips import doubt_terms
from xlpricing.functions.arguments import Coupon, Maturity, Numbers, Price, Rate, RuleSet, Settlement, TradeDate, Vna

NominalRate = Annotated[Rate, "The nominal annual rate, compounded half-yearly, as a fraction."]


@worksheet_function(Family.DOMESTIC)
def ltn_pu(settlement: Settlement, maturity: Maturity, rate: Rate, rules: RuleSet = ANBIMA) -> Numbers:
    """The unit price of an LTN, in reais.

    >>> ltn_pu("04/07/2007", "01/01/2009", 0.108036)
    857.371797
    """
    return unit_price(LTN, settlement, maturity, rate, None, None, rules)


@worksheet_function(Family.DOMESTIC)
def ltn_tir(settlement: Settlement, maturity: Maturity, pu: Price, rules: RuleSet = ANBIMA) -> Numbers:
    """The annual rate of an LTN, from its unit price.

    >>> round(ltn_tir("25/01/2006", "01/07/2008", 708.63296), 5)
    0.15426
    """
    return rate_from_price(LTN, settlement, maturity, pu, None, None, rules)


@worksheet_function(Family.DOMESTIC)
def ntnf_pu(
    settlement: Settlement, maturity: Maturity, rate: Rate, coupon: Coupon = None, rules: RuleSet = ANBIMA
) -> Numbers:
    """The unit price of an NTN-F, in reais. Its usual coupon is 10%.

    >>> ntnf_pu("24/10/2025", "01/01/2035", 0.13857)
    845.625418
    """
    return unit_price(NTN_F, settlement, maturity, rate, None, coupon, rules)


@worksheet_function(Family.DOMESTIC)
def ntnf_tir(
    settlement: Settlement, maturity: Maturity, pu: Price, coupon: Coupon = None, rules: RuleSet = ANBIMA
) -> Numbers:
    """The annual rate of an NTN-F, from its unit price.

    >>> round(ntnf_tir("16/12/2005", "01/01/2010", 881.275128), 5)
    0.16007
    """
    return rate_from_price(NTN_F, settlement, maturity, pu, None, coupon, rules)


@worksheet_function(Family.DOMESTIC)
def lft_cotacao(settlement: Settlement, maturity: Maturity, rate: Rate, rules: RuleSet = ANBIMA) -> Numbers:
    """The cotação of an LFT: its price per 100 of VNA.

    >>> lft_cotacao("04/07/2007", "07/06/2010", -0.000006)
    100.0017
    """
    doubt_terms(LFT, settlement, maturity, rate)
    return quotation(positions_in(LFT, settlement, maturity, None, rules), rate)


@worksheet_function(Family.DOMESTIC)
def lft_pu(
    settlement: Settlement,
    maturity: Maturity,
    rate: Rate,
    vna: Vna = None,
    rules: RuleSet = ANBIMA,
    trade_date: TradeDate = None,
) -> Numbers:
    """The unit price of an LFT, in reais.

    >>> lft_pu("04/07/2007", "07/06/2010", -0.000006, 3144.553238)
    3144.606695
    """
    return unit_price(LFT, settlement, maturity, rate, vna, None, rules, trade_date)


@worksheet_function(Family.DOMESTIC)
def lft_tir(
    settlement: Settlement,
    maturity: Maturity,
    pu: Price,
    vna: Vna = None,
    rules: RuleSet = ANBIMA,
    trade_date: TradeDate = None,
) -> Numbers:
    """The annual rate of an LFT over Selic, from its unit price. With vna = 100, pu is the cotação.

    >>> round(lft_tir("01/07/2000", "17/03/2010", 99.5464, 100), 4)
    0.0005
    """
    return rate_from_price(LFT, settlement, maturity, pu, vna, None, rules, trade_date)


@worksheet_function(Family.DOMESTIC)
def ntnb_cotacao(
    settlement: Settlement, maturity: Maturity, rate: Rate, coupon: Coupon = None, rules: RuleSet = ANBIMA
) -> Numbers:
    """The cotação of an NTN-B: its price per 100 of VNA. Its usual coupon is 6%.

    >>> ntnb_cotacao("04/07/2007", "15/05/2015", 0.065079)
    97.8793
    """
    doubt_terms(NTN_B, settlement, maturity, rate)
    return quotation(positions_in(NTN_B, settlement, maturity, coupon, rules), rate)


@worksheet_function(Family.DOMESTIC)
def ntnb_pu(
    settlement: Settlement,
    maturity: Maturity,
    rate: Rate,
    vna: Vna = None,
    coupon: Coupon = None,
    rules: RuleSet = ANBIMA,
    trade_date: TradeDate = None,
) -> Numbers:
    """The unit price of an NTN-B, in reais.

    >>> ntnb_pu("30/10/2026", "15/05/2031", 0.078946, 4771.575461)
    4586.123409
    """
    return unit_price(NTN_B, settlement, maturity, rate, vna, coupon, rules, trade_date)


@worksheet_function(Family.DOMESTIC)
def ntnb_tir(
    settlement: Settlement,
    maturity: Maturity,
    pu: Price,
    vna: Vna = None,
    coupon: Coupon = None,
    rules: RuleSet = ANBIMA,
    trade_date: TradeDate = None,
) -> Numbers:
    """The annual rate of an NTN-B over IPCA, from its unit price. With vna = 100, pu is the cotação.

    >>> round(ntnb_tir("15/12/2005", "15/05/2009", 86.785, 100), 4)
    0.1119
    """
    return rate_from_price(NTN_B, settlement, maturity, pu, vna, coupon, rules, trade_date)


@worksheet_function(Family.DOMESTIC)
def ntnc_cotacao(
    settlement: Settlement, maturity: Maturity, rate: Rate, coupon: Coupon = None, rules: RuleSet = ANBIMA
) -> Numbers:
    """The cotação of an NTN-C: its price per 100 of VNA. Its usual coupon is 6%; that of 01/01/2031, 12%.

    >>> ntnc_cotacao("01/06/2005", "01/04/2008", 0.0984)
    92.132
    """
    return quotation(positions_in(NTN_C, settlement, maturity, coupon, rules), rate)


@worksheet_function(Family.DOMESTIC)
def ntnc_pu(
    settlement: Settlement,
    maturity: Maturity,
    rate: Rate,
    vna: Vna = None,
    coupon: Coupon = None,
    rules: RuleSet = ANBIMA,
    trade_date: TradeDate = None,
) -> Numbers:
    """The unit price of an NTN-C, in reais.

    >>> ntnc_pu("01/06/2005", "01/04/2008", 0.0984, 1841.133092)
    1696.27274
    """
    return unit_price(NTN_C, settlement, maturity, rate, vna, coupon, rules, trade_date)


@worksheet_function(Family.DOMESTIC)
def ntnc_tir(
    settlement: Settlement,
    maturity: Maturity,
    pu: Price,
    vna: Vna = None,
    coupon: Coupon = None,
    rules: RuleSet = ANBIMA,
    trade_date: TradeDate = None,
) -> Numbers:
    """The annual rate of an NTN-C over IGP-M, from its unit price. With vna = 100, pu is the cotação.

    >>> round(ntnc_tir("01/06/2005", "01/04/2008", 92.132, 100), 4)
    0.0984
    """
    return rate_from_price(NTN_C, settlement, maturity, pu, vna, coupon, rules, trade_date)


@worksheet_function(Family.DOMESTIC)
def ntnd_cotacao(
    settlement: Settlement, maturity: Maturity, rate: NominalRate, coupon: Coupon = None, rules: RuleSet = ANBIMA
) -> Numbers:
    """The cotação of an NTN-D: its price per 100 of VNA, on 30/360. Its usual coupon is 12%.

    >>> ntnd_cotacao("17/10/2002", "07/05/2003", 0.22993)
    99.8555
    """
    return quotation(positions_in(NTN_D, settlement, maturity, coupon, rules), rate)


@worksheet_function(Family.DOMESTIC)
def ntnd_pu(
    settlement: Settlement,
    maturity: Maturity,
    rate: NominalRate,
    vna: Vna = None,
    coupon: Coupon = None,
    rules: RuleSet = ANBIMA,
    trade_date: TradeDate = None,
) -> Numbers:
    """The unit price of an NTN-D, in reais.

    >>> ntnd_pu("17/10/2002", "07/05/2003", 0.22993, 2152.444444)
    2149.334161
    """
    return unit_price(NTN_D, settlement, maturity, rate, vna, coupon, rules, trade_date)


@worksheet_function(Family.DOMESTIC)
def ntnd_tir(
    settlement: Settlement,
    maturity: Maturity,
    pu: Price,
    vna: Vna = None,
    coupon: Coupon = None,
    rules: RuleSet = ANBIMA,
    trade_date: TradeDate = None,
) -> Numbers:
    """The nominal half-yearly yield of an NTN-D, from its unit price. With vna = 100, pu is the cotação.

    >>> round(ntnd_tir("17/10/2002", "07/05/2003", 99.8555, 100), 4)
    0.2299
    """
    return rate_from_price(NTN_D, settlement, maturity, pu, vna, coupon, rules, trade_date)
