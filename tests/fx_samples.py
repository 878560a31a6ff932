"""Made-up FX markets of realistic shape, and a book across them."""

import datetime as dt
import math
from typing import NamedTuple

from tests.samples import TODAY, quotes, years

SWAP_TENORS = ["1M", "3M", "6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "15Y", "20Y", "30Y"]
POINT_TENORS = ["ON", "TN", "SN", "1W", "1M", "3M", "6M", "1Y"]
BASIS_TENORS = ["2Y", "3Y", "5Y", "7Y", "10Y", "20Y", "30Y"]


class Sample(NamedTuple):
    """`gap` is the other currency's rates less the dollar's, and `basis` is in basis points."""

    index: str
    spot: float
    gap: float
    basis: float
    pip: float = 0.0001


SAMPLES = {
    "EURUSD": Sample("EUR-ESTR", 1.085, -0.016, -9),
    "GBPUSD": Sample("GBP-SONIA", 1.31, 0.003, -4),
    "USDJPY": Sample("JPY-TONA", 148.25, -0.027, -42, 0.01),
    "USDCHF": Sample("CHF-SARON", 0.88, -0.032, -18),
    "USDCAD": Sample("CAD-CORRA", 1.37, -0.011, -6),
    "AUDUSD": Sample("AUD-BBSW3M", 0.66, 0.004, 12),
    "NZDUSD": Sample("NZD-BKBM3M", 0.6, -0.004, 15),
    "USDSEK": Sample("SEK-STIBOR3M", 10.4, -0.015, -20),
    "USDNOK": Sample("NOK-NIBOR3M", 10.7, 0.005, -25),
    "USDDKK": Sample("DKK-CIBOR3M", 6.9, -0.017, -35),
    "USDHKD": Sample("HKD-HIBOR3M", 7.8, -0.006, -22),
    "USDZAR": Sample("ZAR-JIBAR3M", 18.2, 0.036, 30),
    "USDSGD": Sample("SGD-SORA", 1.33, -0.017, -10),
    "USDPLN": Sample("PLN-WIBOR3M", 3.9, 0.01, -15),
    "USDHUF": Sample("HUF-BUBOR3M", 365.0, 0.025, -30, 0.01),
}
POINTS_ONLY = ("USDSGD", "USDPLN", "USDHUF")


def rates(pair=None):
    """The swap rates of a pair's other currency, or of the dollar."""
    return quotes(
        SWAP_TENORS[2 * (pair is not None and SAMPLES[pair].index[-1] == "M") :],
        SAMPLES[pair].gap if pair else 0,
    )


def points(pair, tenors=POINT_TENORS):
    _, spot, gap, basis, pip = SAMPLES[pair]
    carry = (gap + basis * 1e-4) * (1 if pair.startswith("USD") else -1)
    lengths = [1 / 365 if tenor.isalpha() else years(tenor) for tenor in tenors]
    return [
        [tenor, round(spot * math.expm1(carry * t) / pip, 3)]
        for tenor, t in zip(tenors, lengths, strict=True)
    ]


def basis(pair):
    tenors = [] if pair in POINTS_ONLY else BASIS_TENORS
    return [
        [tenor, round(SAMPLES[pair].basis * (1.3 - 0.5 * math.exp(-years(tenor) / 4)), 2)] for tenor in tenors
    ]


def pair_quotes(pair):
    swaps = points(pair, [tenor for tenor in POINT_TENORS if (pair, tenor) != ("USDCAD", "TN")])
    return [
        ["Type", "Tenor", "Quote"],
        *(["fx_swap", *row] for row in swaps),
        *(["xccy", *row] for row in basis(pair)),
    ]


def pair_curve(call, pair, method="raw", options="", date=TODAY, dollars=None, own=None, rows=None):
    """`call` takes a function's name without its prefix."""
    dollars = dollars or call("BUILD", rates(), method, "USD-SOFR", date)
    own = own or call("BUILD", rates(pair), method, SAMPLES[pair].index, date)
    spot = "" if "spot=" in options else f"spot={SAMPLES[pair].spot}; "
    return call(
        "BUILD",
        rows or pair_quotes(pair),
        method,
        pair,
        date,
        f"{spot}discount={dollars}; basis_to={own}; {options}",
    )


def two_pairs(call, method="raw", options=None):
    """The market of MIXED_BOOK."""
    return call("MARKET", [[pair_curve(call, pair, method) for pair in ("EURUSD", "USDJPY")]], options)


MIXED_BOOK = [
    [
        "Id",
        "Type",
        "Convention",
        "Start",
        "End",
        "Rate",
        "Notional",
        "Direction",
        "Spread",
        "USD Notional",
        "Resets",
        "Collateral",
    ],
    ["usd", "swap", "USD-SOFR", None, "9Y", "4%", 8e7, "pay", None, None, None, None],
    ["eur", "swap", "EUR-ESTR", "1Y", "6Y", "2.9%", 6e7, "receive", None, None, None, None],
    ["eur csa", "swap", "EUR-ESTR", None, "14Y", "3.4%", 5e7, "receive", None, None, None, "USD"],
    ["jpy", "swap", "JPY-TONA", None, "12Y", "1.1%", 9e9, "pay", None, None, None, None],
    [
        "outright",
        "fx_forward",
        "EURUSD",
        None,
        dt.date(2027, 3, 10),
        1.11,
        -4e7,
        None,
        None,
        None,
        None,
        None,
    ],
    ["yen", "fx_forward", "USDJPY", None, "4Y", 131.5, 3e7, "buy", None, None, None, None],
    ["basis", "xccy", "EURUSD", None, "8Y", None, 1e8, "receive", "-20bp", None, True, None],
    ["issue", "xccy", "USDJPY", "6M", "6Y", "1.2%", 5e9, "pay", None, 3.5e7, False, None],
    ["coupon", "cashflow", "EUR-ESTR", None, "18M", None, 2e6, None, None, None, None, None],
]


def only(*names):
    return [MIXED_BOOK[0], *(row for row in MIXED_BOOK if row[0] in names)]
