"""Small made-up markets, all near 3.6%, and a quiet trade of each product."""

import datetime as dt

DAY = "2026-07-21"
_TENORS = ["1Y", "2Y", "5Y", "10Y"]
_RATES = [3.55, 3.45, 3.65, 3.95]


def table(*rows):
    """Of rows that are dicts, which need not have the same headers."""
    headers = list(dict.fromkeys(header for row in rows for header in row))
    return [headers, *([row.get(header) for header in headers] for row in rows)]


def fixings(made, value, suffix=None):
    days = (dt.date.fromisoformat(DAY) - dt.timedelta(back) for back in range(1, 60))
    rows = [[str(day), round(value * (1 + day.day % 7 / 400), 4)] for day in days if day.weekday() < 5]
    if suffix:
        rows = [[day, f"{each:.4f}{suffix}"] for day, each in rows]
    return f"fixings={made('CURVE_DATA', rows)}"


def curve(made, convention, options=None, scale=1.0, gap=0.0):
    quotes = [[tenor, f"{rate * scale + gap:.4f}%"] for tenor, rate in zip(_TENORS, _RATES, strict=True)]
    return made("CURVE_BUILD", quotes, "raw", convention, DAY, options)


def pair(made, name, dollars, own, spot, points):
    quotes = [["Type", "Tenor", "Quote"], ["fx_swap", "1Y", points], ["xccy", "10Y", "-12bp"]]
    options = f"spot={spot}; discount={dollars}; basis_to={own}; {fixings(made, spot)}"
    return made("CURVE_BUILD", quotes, "raw", name, DAY, options)


def markets(made):
    sofr = curve(made, "USD-SOFR", fixings(made, 3.6))
    estr = curve(made, "EUR-ESTR", fixings(made, 3.1), gap=-0.5)
    threes = curve(made, "EUR-EURIBOR3M", f"discount={estr}; {fixings(made, 3.4)}", gap=-0.2)
    basis = [["Type", "Tenor", "Rate"], ["deposit", "6M", "3.5%"], ["basis", "10Y", "8bp"]]
    sixes = f"discount={estr}; basis_to={threes}; {fixings(made, 3.5)}"
    bonds = [["Coupon", "Maturity", "Price"], ["3.5%", "2028-02-15", 99.9], ["4%", "2036-05-15", 100.2]]
    return {
        "overnight": sofr,
        "term": made("CURVE_BUILD", basis, "raw", "EUR-EURIBOR6M", DAY, sixes),
        "bond": made("CURVE_BUILD", bonds, "raw", "UST", DAY),
        "textbook": curve(made, "ZERO"),
        "pair": pair(made, "EURUSD", sofr, estr, 1.085, 64.0),
    }


# The dates leave a stub, so that the terms of a schedule tell.
_DATED = {"Start": "2026-09-16", "End": "2029-11-20"}
_SWAP = {**_DATED, "Rate": "3.9%", "Notional": 1e8, "Direction": "pay"}
_BOND = {"End": "2031-05-15", "Rate": "4.25%", "Notional": 1e8, "Direction": "buy"}
_FX = {"Convention": "EURUSD", "End": "2027-03-10", "Rate": 1.11, "Notional": 1e8, "Direction": "buy"}
TRADES = {
    "swap": {"Type": "swap", **_SWAP},
    "zero_coupon_swap": {"Type": "zero_coupon_swap", **_SWAP},
    "basis": {"Type": "basis", **_SWAP, "Rate": "12bp"},
    "deposit": {"Type": "deposit", **_SWAP, "End": "2027-03-16", "Direction": "receive"},
    "fra": {"Type": "fra", **_SWAP, "End": "2027-03-16", "Direction": "buy"},
    "future": {"Type": "future", "End": "H7", "Rate": 96.4, "Notional": 1e8, "Direction": "buy"},
    "bill": {"Type": "bill", "End": "2027-01-14", "Notional": 1e8, "Direction": "buy"},
    "bond": {"Type": "bond", **_BOND},
    "cashflow": {"Type": "cashflow", "End": "2029-11-20", "Notional": 1e8},
    "fx_forward": {"Type": "fx_forward", **_FX},
    "fx_swap": {"Type": "fx_swap", **_FX, "Start": "2026-09-16", "Near rate": 1.09},
    "xccy": {"Type": "xccy", "Convention": "EURUSD", **_DATED, "Spread": "-20bp", "Notional": 1e8}
    | {"Direction": "receive"},
    "running swap": {"Type": "swap", **_SWAP, "Start": "2026-06-17"},
    "untyped": {"End": "3Y", "Rate": "3.9%", "Notional": 1e8},
}
# The markets that each is tried on, with its own first.
_ALL = ("overnight", "term", "bond", "textbook", "pair")
TRIED_ON = dict.fromkeys(TRADES, _ALL[:4]) | {
    "swap": _ALL,
    "basis": ("term",),
    "fra": ("term", "overnight", "textbook"),
    "bill": ("bond", "overnight", "textbook"),
    "bond": ("bond", "overnight", "term", "textbook", "pair"),
    "cashflow": ("overnight", "bond", "pair"),
    "running swap": ("overnight", "term"),
    "untyped": ("overnight", "bond"),
    **dict.fromkeys(("fx_forward", "fx_swap", "xccy"), ("pair",)),
}


def priced(made, market, rows, options=None):
    """The call that values a table, or a list of dicts."""
    rows = table(*rows) if isinstance(rows[0], dict) else rows
    return "CURVE_PRICE", market, made("CURVE_BOOK", rows, options)
