"""Which days each market is closed, from the `holidays` package."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from curvecore.basics.errors import Choices
from curvecore.dates.serials import serial

_YEARS = range(1950, 2101)


class Closures(NamedTuple):
    """Holidays, and the years outside which only weekends are known."""

    days: frozenset[int]
    first_year: int
    last_year: int


def _load(
    code: str,
    region: str | None = None,
    categories: tuple[str, ...] | None = None,
    *,
    add: Callable[[int], int] | None = None,
    add_from: int = _YEARS[0],
    drop: Callable[[int], int] | None = None,
) -> Closures:
    import holidays

    # Country codes have two letters and market codes four.
    source = holidays.country_holidays if len(code) == 2 else holidays.financial_holidays
    known = source(code, subdiv=region, categories=categories, years=_YEARS)
    years = range(max(known.start_year, _YEARS[0]), min(known.end_year, _YEARS[-1]) + 1)
    days = {serial(day) for day in known}
    days |= {add(year) for year in years if year >= add_from} if add else set()
    days -= set(map(drop, years)) if drop else set()
    return Closures(frozenset(days), years[0], years[-1])


def _easter(year: int) -> int:
    from dateutil.easter import easter

    return serial(easter(year))


def _christmas_eve(year: int) -> int:
    return serial(dt.date(year, 12, 24))


def _copenhagen() -> Closures:
    """Banks close on the day after Ascension, and open on 1 May."""

    def may_day(year: int) -> int:
        day = serial(dt.date(year, 5, 1))
        # In a few years it is Ascension, or Great Prayer Day, which ended in 2023.
        is_holiday = day - _easter(year) in ((39, 26) if year <= 2023 else (39,))
        return 0 if is_holiday else day

    return _load(
        "DK",
        None,
        ("public", "optional"),
        add=lambda year: _easter(year) + 40,
        add_from=2009,
        drop=may_day,
    )


def _sydney() -> Closures:
    """The package lacks some of the days that stood in, before 2011, for a holiday on a weekend."""
    known = _load("AU", "NSW", ("public", "bank"))
    days = set(known.days)
    for year in range(known.first_year, 2011):
        for month, first, count in ((1, 1, 1), (1, 26, 1), (12, 25, 2)):
            onward = (dt.date(year, month, first + later) for later in range(4))
            days.update([serial(day) for day in onward if day.weekday() < 5][:count])
    return known._replace(days=frozenset(days))


MARKETS: Choices[Callable[[], Closures]] = Choices(
    "calendar",
    {
        "USNY": lambda: _load("USNY"),
        "USGS": lambda: _load("USGS"),
        "SOFR": lambda: _load("USGS", add=lambda year: _easter(year) - 2),
        "TARGET": lambda: _load("XECB"),
        "GBLO": lambda: _load("GB", "ENG"),
        "JPTO": lambda: _load("JP", None, ("public", "bank")),
        "CHZU": lambda: _load(
            "CH", "ZH", ("public", "optional"), add=lambda year: serial(dt.date(year, 1, 2))
        ),
        "CATO": lambda: _load(
            "CA", "ON", ("public", "government", "optional"), drop=lambda year: _easter(year) + 1
        ),
        "AUSY": _sydney,
        "ZAJO": lambda: _load("ZA"),
        "WEEKENDS": lambda: Closures(frozenset(), dt.MINYEAR, dt.MAXYEAR),
        "NZAU": lambda: _load("NZ", "AUK"),
        "NZWE": lambda: _load("NZ", "WGN"),
        "NZBD": lambda: _load("NZ"),
        "SEST": lambda: _load("SE", None, ("public", "de_facto")),
        "NOOS": lambda: _load("NO", add=_christmas_eve, add_from=2002),
        "DKCO": _copenhagen,
        "PLWA": lambda: _load("PL"),
        "CZPR": lambda: _load("CZ"),
        "HUBU": lambda: _load("HU", add=_christmas_eve),
        "SGSI": lambda: _load("SG"),
        "HKHK": lambda: _load("HK", None, ("public", "optional")),
        "KRSE": lambda: _load("KR", None, ("public", "bank")),
    },
    {
        alias: name
        for name, aliases in {
            "USNY": "New-York NYC NYB NY Fed FD US USD USD-SOFR",
            "USGS": "SIFMA US-Government-Securities GT UST UST-PAR",
            "TARGET": "TARGET2 TGT TE EUTA XECB ECB EUR EUR-ESTR EUR-EONIA EUR-EURIBOR3M EUR-EURIBOR6M",
            "GBLO": "London LON LNB LN LDN UK GB GBP GBP-SONIA GILT",
            "JPTO": "Tokyo TYO TKB TKY JP JPY JPY-TONA",
            "CHZU": "Zurich ZUR CH CHF CHF-SARON",
            "CATO": "Toronto TOR CA CAD CAD-CORRA",
            "AUSY": "Sydney SYD AU AUD AUD-AONIA",
            "ZAJO": "Johannesburg JHB ZA ZAR ZAR-JIBAR3M",
            "WEEKENDS": "weekend weekdays",
            "NZAU": "Auckland",
            "NZWE": "Wellington",
            "SEST": "Stockholm SEK",
            "NOOS": "Oslo NOK",
            "DKCO": "Copenhagen DKK",
            "PLWA": "Warsaw PLN",
            "CZPR": "Prague CZK",
            "HUBU": "Budapest HUF",
            "SGSI": "Singapore SGD",
            "HKHK": "Hong-Kong HKD",
            "KRSE": "Seoul KRW",
        }.items()
        for alias in aliases.split()
    },
)


@cache
def closures(market: str) -> Closures:
    return MARKETS[market]()
