"""Number formats and formulas that the macros, `price` and the templates write alike."""

DATE = "dd/mm/yyyy"
RATE = "0.0000%"
PRICE = "#,##0.000000"
MONEY = "#,##0.00"
YEARS = "0.0000"
COUNT = "#,##0"

BY_COLUMN = (
    dict.fromkeys(("date", "settlement", "trade_date", "issue", "end", "maturity", "valid_from"), DATE)
    | dict.fromkeys(
        ("rate", "own_rate", "start_rate", "share", "coupon", "contract_rate", "real", "nominal", "break_even"), RATE
    )
    | dict.fromkeys(("pu", "published_pu", "vna", "dv01", "difference"), PRICE)
    | {"duration": YEARS}
)


# A defined name in the workbooks that xlpricing writes. It tells the add-in to bind their formulas on opening.
BIND_MARK = "xlpricing_bind"
AUTHOR = "xlpricing"
CALCULATED_BY = 191029  # Excel computes all of a file that an older version than itself last computed.


def header_format(name: str, title: str) -> str:
    """It shows a column's title in the user's language, while formulas and programs still read its name."""
    return "" if title == name else f';;;"{title}"'
