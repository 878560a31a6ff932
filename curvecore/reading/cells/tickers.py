"""Vendors' tickers, each as a plain label and the index that it is quoted on."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from curvecore.reading.cells.indices import IndexName, parse_index

_BLOOMBERG_SWAPS = {
    **{"USOSFR": "SOFR", "USSO": "Fed funds", "USSWAP": "USD LIBOR 3M", "USSW": "USD LIBOR 3M"},
    **{"EESWE": "ESTR", "EUSWE": "EONIA", "EUSA": "EURIBOR 6M", "EUSW": "EURIBOR"},
    **{"BPSWS": "SONIA", "BPSW": "GBP LIBOR 6M", "JYSO": "TONA", "SFSNT": "SARON"},
    **{"CDSO": "CORRA", "ADSO": "AONIA", "SASW": "JIBAR 3M"},
    **{"ADSWAP": "BBSW 6M", "NDSWAP": "BKBM 3M", "SKSW": "STIBOR 3M", "NKSW": "NIBOR 6M", "DKSW": "CIBOR 6M"},
    **{
        "PZSW": "WIBOR 6M",
        "CKSW": "PRIBOR 6M",
        "HFSW": "BUBOR 6M",
        "KWSW": "KRW CD 3M",
        "KWSWNI": "KRW CD 3M",
    },
}
# ADSWAP follows the market, and is on the three-month rate up to this many months, or with a Q at its end.
_LAST_QUARTERLY_AUD = 36
_BLOOMBERG_FRAS = {"EUFR": "EURIBOR", "SAFR": "JIBAR"}
_REUTERS_SWAPS = {
    **{"USDSROIS": "SOFR", "EUREST": "ESTR", "EUREON": "EONIA"},
    **{"EURAB6E": "EURIBOR 6M", "EURAB3E": "EURIBOR 3M", "ZARQB3ZB": "JIBAR 3M"},
}
# A price source and a market sector may follow Bloomberg's ticker, and a contributor Reuters' code.
_SECTOR = r"(?: [A-Z0-9]{3,4})?(?: (?:CURNCY|INDEX|COMDTY))?"
_SWAP = re.compile(
    rf"({'|'.join(_BLOOMBERG_SWAPS)})(?:([1-3])Z|([0-9]{{0,2}})([A-K]?))(?:V([136])|(Q))?{_SECTOR}"
)
_FRA = re.compile(rf"({'|'.join(_BLOOMBERG_FRAS)})(0[A-K]|01|[12][A-K]?)([A-K]|[12][A-K]?){_SECTOR}")
_TERM = r"([0-9]{1,2}[DWMY]|ON|TN|SN|SW)"
_REUTERS = re.compile(rf"(?:({'|'.join(_REUTERS_SWAPS)}){_TERM}|([A-Z]{{3}}|[A-Z]+BOR){_TERM}(OIS|D))=[A-Z]*")
_FIXING = re.compile(
    r"(SOFRRATE|ESTRON|SONIO/N|FEDL01|MUTKCALM|SRFXON3|CAONREPO|RBACOR|EUR0[01][0-9]M|JIBA[0-9]M)( INDEX)?"
    # With no sector, some of these are only the name of an index.
    r"|(SIBCSORA|KWCDC|(US00|BBSW|NDBB|STIB|NIBOR|CIBO|WIBR|BUBOR|HIHD)[01]?[0-9]M) (INDEX|CURNCY)"
)
_OVERNIGHT_FIXING = "ON"


class Ticker(NamedTuple):
    label: str
    floating: IndexName | None


def _months(code: str) -> int:
    """Years in digits and then months as a letter, so that 1F is 18 months."""
    letter = code[-1:] if code[-1:].isalpha() else ""
    return 12 * int(code.removesuffix(letter) or 0) + (ord(letter) - ord("A") + 1 if letter else 0)


@lru_cache(maxsize=4096)
def parse_ticker(text: str) -> Ticker | None:
    text = " ".join(text.upper().split())
    if (swap := _SWAP.fullmatch(text)) and (swap[2] or swap[3] or swap[4]):
        root, weeks, years, letter, versus, quarterly = swap.groups("")
        if quarterly and root != "ADSWAP":
            return None
        label = f"{weeks}W" if weeks else f"{_months(years + letter)}M"
        if root == "ADSWAP" and (quarterly or _months(years + letter) <= _LAST_QUARTERLY_AUD):
            versus = versus or "3"
        return Ticker(
            f"swap {label}", parse_index(_BLOOMBERG_SWAPS[root] + (f" {versus}M" if versus else ""))
        )
    if fra := _FRA.fullmatch(text):
        start, end = _months(fra[2]), _months(fra[3])
        return Ticker(f"{start}x{end}", parse_index(f"{_BLOOMBERG_FRAS[fra[1]]} {abs(end - start)}M"))
    if code := _REUTERS.fullmatch(text):
        root, tenor, name, term, sort = code.groups("")
        if sort == "D":
            return Ticker(f"deposit {term}", parse_index(f"{name} {term}"))
        # Sources differ on whether USD1YOIS= is on SOFR or Fed funds, so it names no one rate.
        return Ticker(tenor or term, parse_index(_REUTERS_SWAPS[root] if root else f"{name} OIS"))
    if _FIXING.fullmatch(text) and (index := parse_index(text)):
        index = index._replace(months=3) if index.family == "krwcd" else index
        return Ticker(_OVERNIGHT_FIXING if index.is_overnight else f"deposit {index.months:g}M", index)
    return None
