"""The DI1 futures in B3's daily price report."""

import io

from xlpricing.core.errors import FileError, InputError
from xlpricing.core.futures import TICKER, contract_month
from xlpricing.market.readers.sections import as_date, as_number, as_percent
from xlpricing.market.readers.table import Source, Table

FUTURES_KIND = "B3 DI1 futures"


def read_di_futures(source: Source, content: bytes) -> list[Table]:
    from lxml import etree

    rows = []
    try:
        for _, report in etree.iterparse(io.BytesIO(content), tag="{*}PricRpt", resolve_entities=False):
            ticker = (report.findtext(".//{*}TckrSymb") or "").strip()
            if ticker.startswith("DI1") and TICKER.fullmatch(ticker):
                price, rate = ((report.findtext(f".//{{*}}{tag}") or "").strip() for tag in ("AdjstdQt", "AdjstdQtTax"))
                rows.append(
                    {
                        "line": report.sourceline,
                        "bond": ticker,
                        "settlement": as_date(report.findtext("{*}TradDt/{*}Dt") or "", None),
                        "maturity": contract_month(ticker),
                        "rate": as_percent(rate, ".") if rate else None,
                        "published_pu": as_number(price, ".") if price else None,
                        "problem": None if rate else "rate is blank: B3 gives this contract no settlement rate",
                    }
                )
            report.clear()
    except etree.XMLSyntaxError as error:
        raise FileError(f"{source.name} is corrupt or cut off ({error.msg}): download it again") from error
    except InputError as error:
        raise FileError(f"{source.name}: {error}") from error
    if not rows:
        raise FileError(f"{source.name} is XML with no DI1 contract in it: give B3's price report (SPRD or PR)")
    return [Table(FUTURES_KIND, rows)]
