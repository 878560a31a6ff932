"""Made-up markets of realistic shape, and a valid call of every worksheet function."""

import datetime as dt
import math

TODAY = dt.date(2026, 7, 21)
TENORS = [
    "1W",
    "2W",
    "3W",
    "1M",
    "2M",
    "3M",
    "4M",
    "5M",
    "6M",
    "7M",
    "8M",
    "9M",
    "10M",
    "11M",
    "1Y",
    "18M",
    "2Y",
    "3Y",
    "4Y",
    "5Y",
    "6Y",
    "7Y",
    "8Y",
    "9Y",
    "10Y",
    "12Y",
    "15Y",
    "20Y",
    "25Y",
    "30Y",
    "40Y",
    "50Y",
]
FEW_TENORS = ["3M", "6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "20Y", "30Y"]
BOOK = [
    ["Id", "Start", "End", "Rate", "Notional", "Direction"],
    ["a", None, "10Y", 0.04, 1e8, "pay"],
    ["b", "1Y", "51M", 0.036, 6e7, "receive"],
    ["c", dt.date(2026, 9, 16), dt.date(2043, 2, 11), 0.041, 2.5e7, "receive"],
]


def years(tenor):
    return int(tenor[:-1]) * {"W": 7 / 365, "M": 1 / 12, "Y": 1}[tenor[-1]]


def quotes(tenors=TENORS, level=0.0):
    """Decimal par rates that dip to two years, rise to twenty, and then fall."""

    def rate(t):
        return 0.0385 - 0.012 * t * math.exp(-t / 1.6) / 1.6 + 0.005 * (1 - math.exp(-t / 9)) - 1.7e-6 * t * t

    return [[tenor, round(rate(years(tenor)) + level, 7)] for tenor in tenors]


def history(days=12):
    rows = [
        [TODAY - dt.timedelta(day), *(4 + 0.05 * math.sin(day * day + k * k * day) for k in range(4))]
        for day in range(days)
    ]
    return [["Date", "2Y", "5Y", "10Y", "30Y"], *rows]


def calls(call):
    curve = call("CURVE_BUILD", quotes(FEW_TENORS), "monotone_convex", "USD-SOFR", TODAY)
    later = call("CURVE_BUILD", quotes(FEW_TENORS, 0.0003), None, "USD-SOFR", TODAY + dt.timedelta(1))
    book = call("CURVE_BOOK", BOOK)
    meetings = call("CURVE_DATA", [[dt.date(2026, 9, 17)], [dt.date(2026, 12, 10)]])
    stepped = call("CURVE_BUILD", quotes(FEW_TENORS), "raw", "USD-SOFR", TODAY, f"meetings={meetings}")
    pair = call(
        "CURVE_BUILD", [["3M", 41.5], ["1Y", 168.0]], "raw", "EURUSD", TODAY, f"spot=1.085; discount={curve}"
    )
    return [
        ("CURVE_BUILD", (quotes(FEW_TENORS), None, "USD-SOFR", TODAY, "positive=false")),
        ("CURVE_DATA", ([[dt.date(2026, 7, 17), 0.0385], [dt.date(2026, 7, 20), 0.0386]],)),
        ("CURVE_MARKET", ([[pair], [curve]], "currency=USD")),
        ("CURVE_NODES", (curve,)),
        ("CURVE_INFO", (curve,)),
        ("CURVE_READ", (book,)),
        ("CURVE_CHECK", (curve, book)),
        ("CURVE_DF", (curve, "5Y")),
        ("CURVE_DF", (curve, [[1.0, None], [dt.date(2030, 1, 15), "18M"]])),
        ("CURVE_ZERO", (curve, 2.5, None, "ACT/360")),
        ("CURVE_FWD", (curve, [[1.0, 2.0, 3.0]], "3M")),
        ("CURVE_PAR", (curve, "10Y", "1Y")),
        ("CURVE_FX", (pair, [["spot", "3M", 2.0]])),
        ("CURVE_RATE", (curve, [["5y5y", "2s5s10s"]])),
        ("CURVE_STRUCTURE", (curve, "2s10s", "10k")),
        ("CURVE_MEETINGS", (stepped,)),
        ("CURVE_SWAP", ("7Y", None, "25m", "pay")),
        ("CURVE_BOOK", (BOOK,)),
        ("CURVE_PV", (curve, BOOK)),
        ("CURVE_PRICE", (curve, book)),
        ("CURVE_CASHFLOWS", (curve, book)),
        ("CURVE_BOND", (curve, 0.0425, dt.date(2034, 5, 15), "99-16+", "UST")),
        (
            "CURVE_BONDS",
            (
                curve,
                [
                    ["Id", "Coupon", "Maturity", "Convention", "Price"],
                    ["T 34", 0.0425, dt.date(2034, 5, 15), "UST", 99.5],
                ],
            ),
        ),
        ("CURVE_BUMP", (curve, "5Y", 2.0)),
        ("CURVE_SHIFT", (curve, [["2Y", "10Y"]], [[-5.0, 5.0]])),
        ("CURVE_ROLL", (curve, "3M", "same")),
        ("CURVE_DELTA", (curve, book, "box", None, [["2Y"], ["10Y"], ["30Y"]])),
        ("CURVE_HEDGE", (curve, book)),
        ("CURVE_RISK", (curve, book, "Direction", "sparse", "5Y, 10Y, 30Y")),
        ("CURVE_VAR", (curve, book, history(), 0.9)),
        ("CURVE_GAMMA", (curve, book)),
        ("CURVE_JACOBIAN", (curve,)),
        ("CURVE_SCENARIOS", (curve, book, [["Name", "2Y", "10Y"], ["up", 10.0, 10.0], ["steep", -5.0, 5.0]])),
        ("CURVE_CARRY", (curve, book, "3M")),
        ("CURVE_EXPLAIN", (curve, later, book)),
        ("CURVE_PCA", (history(), 2.0)),
        ("CURVE_BACKTEST", (history(63), "2Y, 10Y, 30Y", "raw")),
        ("CURVE_QUALITY", (curve,)),
        ("CURVE_COMPARE", (curve, [["raw"], ["harmonic_rt"]])),
        ("CURVE_DATE", (TODAY, "3M", "TARGET")),
        ("CURVE_YEARFRAC", (TODAY, dt.date(2027, 3, 15), "30/360")),
        ("CURVE_METHODS", ()),
        ("CURVE_CONVENTIONS", ()),
        ("CURVE_HELP", ("CURVE_DF",)),
        ("CURVE_ERROR", ("#CURVE! row 7 (5Y): no quote",)),
    ]
