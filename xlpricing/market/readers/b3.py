"""B3's files: the rate futures in its daily price report, and its reference curves."""

import io
import re
from decimal import Decimal

from xlpricing.core.errors import FileError, InputError
from xlpricing.core.futures import FUTURES, find_contract
from xlpricing.core.time.dates import to_date
from xlpricing.files.archives import corrupt_download
from xlpricing.language import N_, _
from xlpricing.market.readers.fields import as_date, as_number, as_percent
from xlpricing.market.table import FUTURES_KIND, Row, Source, Table

SWAP_CURVES_KIND = N_("B3 reference curves")
_SWAP_LINE = re.compile(r"\d{11}(\d{8})\w\w(.{5})(.{15})(\d{5})(\d{5})([+-]\d{14})[FM]\d{5}\s*")


def read_futures(source: Source, content: bytes) -> list[Table]:
    """A table for each of DI1, DAP, DDI and FRC."""
    from lxml import etree

    rows: dict[str, list[Row]] = {code: [] for code in FUTURES}
    try:
        for __, report in etree.iterparse(io.BytesIO(content), tag="{*}PricRpt", resolve_entities=False):
            ticker = (report.findtext(".//{*}TckrSymb") or "").strip()
            if ticker[:3] in rows and (contract := find_contract(ticker)):
                price, rate = ((report.findtext(f".//{{*}}{tag}") or "").strip() for tag in ("AdjstdQt", "AdjstdQtTax"))
                rows[ticker[:3]].append(
                    {
                        "line": report.sourceline,
                        "bond": ticker,
                        "settlement": as_date(report.findtext("{*}TradDt/{*}Dt") or "", None),
                        "maturity": to_date(contract.day),
                        "rate": as_percent(rate, ".") if rate else None,
                        "published_pu": as_number(price, ".") if price else None,
                        "problem": None if rate else _("rate is blank: B3 gives this contract no settlement rate"),
                    }
                )
            report.clear()
    except etree.XMLSyntaxError as error:
        raise corrupt_download(source.name, error) from error
    except InputError as error:
        raise FileError(f"{source.name}: {error}") from error
    if not any(rows.values()):
        raise FileError(
            _("{file} is XML with no DI1 contract in it: give B3's price report (SPRD or PR)", file=source.name)
        )
    return [Table(FUTURES_KIND, some) for some in rows.values() if some]


def read_swap_curves(source: Source, text: str) -> list[Table] | None:
    """TaxaSwap.txt, which has fixed columns and rates in percent with seven implied decimals."""
    if not _SWAP_LINE.match(text.lstrip()):
        return None
    rows = []
    for number, line in enumerate(text.rstrip("\x1a").splitlines(), 1):
        if match := _SWAP_LINE.fullmatch(line.lstrip()):
            day, code, name, days, business_days, rate = match.groups()
            rows.append(
                {
                    "line": number,
                    "date": as_date(day, None),
                    "curve": code.strip(),
                    "name": name.strip(),
                    "days": Decimal(days),
                    "business_days": Decimal(business_days),
                    "rate": Decimal(rate).scaleb(-9),
                }
            )
        elif line.strip():
            raise source.error_at(number, _("it is cut off, or is not a line of TaxaSwap: download it again"))
    return [Table(SWAP_CURVES_KIND, rows)]
