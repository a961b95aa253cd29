"""Write the holiday lists from their rules: `python holidays/generate.py`."""

import datetime as dt
from pathlib import Path

from dateutil.easter import easter

YEARS = range(1995, 2100)
FIXED = {
    (1, 1): "Confraternização Universal",
    (4, 21): "Tiradentes",
    (5, 1): "Dia do Trabalho",
    (9, 7): "Independência",
    (10, 12): "Nossa Senhora Aparecida",
    (11, 2): "Finados",
    (11, 15): "Proclamação da República",
    (12, 25): "Natal",
}
FROM_EASTER = {-48: "Carnaval", -47: "Carnaval", -2: "Paixão de Cristo", 60: "Corpus Christi"}
# Each edition's first valuation date, and whether it knows 20 November.
EDITIONS = {"1995-01-01": False, "2023-12-26": True}


def edition(knows_20_november: bool) -> str:
    days = {dt.date(1996, 10, 3): "Eleições"}
    for year in YEARS:
        days |= {easter(year) + dt.timedelta(offset): name for offset, name in FROM_EASTER.items()}
        days |= {dt.date(year, month, day): name for (month, day), name in FIXED.items()}
        if year < 2000:
            days[easter(year) - dt.timedelta(3)] = "Quinta-feira Santa"
        if knows_20_november and year >= 2024:
            days[dt.date(year, 11, 20)] = "Consciência Negra"
    return "date,name\n" + "".join(f"{day},{name}\n" for day, name in sorted(days.items()))


if __name__ == "__main__":
    for adopted, knows in EDITIONS.items():
        Path(__file__).with_name(f"national-from-{adopted}.csv").write_bytes(edition(knows).encode())
