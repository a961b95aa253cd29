"""The shape of a debenture's ticker, and of those that look like one."""

import re

from xlpricing.core.text.parsing import plain

_TICKER = re.compile(r"(?!DI1|DAP|DDI|FRC|NTN|LTN|LFT)[A-Z][A-Z0-9]{3}([A-Z0-9]\d|\d[A-Z])")
# NTMB35 is a slip for a bond, and no receipt.
SHARE_TICKER = re.compile(r"(?!(?:NT..|.TN.)3\d)[A-Z][A-Z0-9]{2}[A-Z]([3-8]|1[12]|3[1-9])[BF]?")
OTHER_FUTURE = re.compile(r"(DOL|WDO|IND|WIN|ISP|WSP|EUR|BIT|BGI|CCM|ICF|SJC|OC1|DCO)[FGHJKMNQUVXZ][2-4]\d")


def find_ticker(text: str) -> str | None:
    return ticker if _TICKER.fullmatch(ticker := plain(text)) else None
