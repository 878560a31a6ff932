"""What a user of release 7242aaa could have written."""

import datetime as dt
import math

from addin import CellError, call
from tests.release.asking import as_rows, printed

DAY = dt.date(2026, 7, 21)
SWAPS = [
    ["Tenor", "Rate (%)"],
    *zip(
        ["1M", "6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "20Y", "30Y"],
        [3.81, 3.62, 3.48, 3.41, 3.5, 3.69, 3.86, 4.02, 4.21, 4.15],
        strict=True,
    ),
]
EURIBOR = [
    ["Type", "Tenor", "Quote", "Convexity", "Use", "Source"],
    ["deposit", "3M", 2.1, None, True, "broker"],
    ["future", "ERZ6", 97.8, 0.2, True, "exchange"],
    ["fra", "9x12", 2.3, None, True, "broker"],
    ["swap", "2Y", 2.35, None, True, "broker"],
    ["swap", "3Y", 9.0, None, False, "stale"],
    ["irs", "10Y", 2.8, None, True, "broker"],
]
BONDS = [
    ["CUSIP", "Type", "Coupon", "Maturity", "Bid", "Ask"],
    ["B1", "bill", None, "2026-11-19", 98.78, 98.8],
    ["N1", "note", 4.0, "2028-02-15", "100-04", "100-06+"],
    ["N2", "bond", 4.25, "2034-11-15", 99.5, 99.6],
]
BOOK = [
    ["Trade ID", "Type", "Start", "Maturity", "Fixed Rate", "Notional", "Side", "Spread", "Cpty", "MTM"],
    ["a", "swap", None, "10Y", "4%", 1e8, "pay", None, "Alpha Bank", 12345.0],
    ["b", "swap", "1Y", "51M", "3.6%", "60m", "receive", "5bp", "Beta Fund", -2e5],
    ["c", "swap", dt.date(2026, 6, 17), dt.date(2033, 6, 17), "4.1%", "(25,000,000)", None, None, None, 0.0],
    ["d", "fra", None, "3x6", "3.7%", "50m", "buy", None, "Alpha Bank", 1.0],
    ["e", "future", None, "SFRH7", 96.4, "100m", "sell", None, None, None],
    ["f", "cashflow", None, "2030-01-15", None, 3e6, None, None, None, None],
    ["g", "deposit", None, "6M", "3.8%", 1e7, None, None, None, None],
]
OWN_TERMS = [
    ["End", "Start", "Rate", "Notional (m)", "Frequency", "Day count", "Stub", "Roll", "Currency"],
    ["2031-03-10", "2026-09-16", 3.9, 25, "6M", "30/360", "long_back", None, "USD"],
    ["5Y", "Z6", 3.7, -10, "quarterly", None, None, "IMM", "USD"],
    ["2029-02-28", "2026-08-31", 3.5, 5, None, "ACT/365F", None, "EOM", None],
]
HELD_BONDS = [["Type", "Maturity", "Coupon", "Face"], ["bond", "2031-05-15", 4.375, "10m"]]
FIXINGS = [["Date", "Rate"], *([DAY - dt.timedelta(back), 3.8 + back / 1000] for back in range(1, 45))]
HISTORY = [
    ["Date", "2Y", "5Y", "10Y", "30Y"],
    *(
        [DAY - dt.timedelta(back), *(4 + 0.05 * math.sin(back * back + k * k * back) for k in range(4))]
        for back in range(12)
    ),
]
TIMES = [[0.1, 0.75, "18M", dt.date(2033, 1, 14), 25.0, 40.0]]
METHODS = """raw linear_zero linear_discount linear_log_rate linear_forward natural_cubic financial_cubic
monotone_convex minimal quartic bspline rational harmonic_rt"""
CONVENTIONS = """ZERO FORWARD PAR-3M PAR-6M PAR-1Y UST-PAR USD-SOFR EUR-ESTR EUR-EONIA GBP-SONIA JPY-TONA
CHF-SARON CAD-CORRA AUD-AONIA EUR-EURIBOR3M EUR-EURIBOR6M ZAR-JIBAR3M"""
OPTIONS = [
    "positive=false; left=flat_zero; right=flat_zero",
    "calendar=GBLO+USNY; fixing_calendar=USGS; spot_lag=1; payment_lag=0; fixing_lag=0",
    "frequency=6M; day_count=ACT/365F; roll=following; end_of_month=true; stub=long_front",
    "fixed_frequency=3M; float_frequency=6M; fixed_day_count=30/360; float_day_count=ACT/365F",
    "units=percent; date_order=dmy; name=Close",
]


def handles():
    """One or more of each kind of recipe."""
    made = {"fixings": call("CURVE_DATA", FIXINGS, "units=percent")}
    made["meetings"] = call("CURVE_DATA", [["2026-09-17"], ["2026-10-29"]])
    made["turns"] = call("CURVE_DATA", [["2026-12-31", 15]])
    made["holidays"] = call("CURVE_DATA", [["2026-07-22"]])
    fixings = f"fixings={made['fixings']}"
    made["sofr"] = call("CURVE_BUILD", SWAPS, None, "USD-SOFR", DAY, fixings)
    made["later"] = call("CURVE_BUILD", SWAPS, None, "USD-SOFR", DAY - dt.timedelta(1), fixings)
    short_end = "; ".join(f"{key}={made[key]}" for key in ("meetings", "turns", "holidays"))
    made["stepped"] = call("CURVE_BUILD", SWAPS, "raw", "USD-SOFR", DAY, short_end)
    made["estr"] = call("CURVE_BUILD", [["1Y", "1.9%"], ["10Y", "2.6%"]], "raw", "ESTR", DAY)
    made["euribor"] = call("CURVE_BUILD", EURIBOR, "raw", "EURIBOR3M", DAY, f"discount={made['estr']}")
    basis = [["Type", "Tenor", "Rate"], ["deposit", "6M", 2.2], ["basis", "5Y", "8bp"]]
    made["basis"] = call("CURVE_BUILD", basis, "raw", "EURIBOR6M", DAY, f"basis_to={made['euribor']}")
    made["ust"] = call("CURVE_BUILD", BONDS, "raw", "UST", DAY)
    made["gilt"] = call("CURVE_BUILD", BONDS, "raw", "GILT", DAY, "ex_dividend=6")
    made["history"] = call("CURVE_BUILD", HISTORY, "raw")
    made["factors"] = call("CURVE_BUILD", [[1, 0.96], [5, 0.82]], "raw", "DISCOUNT", DAY)
    strip = [["SFRU6", 96.4], ["SFRZ6", 96.5], ["2Y", 3.4]]
    made["strip"] = call("CURVE_BUILD", strip, "raw", "SOFR", DAY, "volatility=90bp")
    made["bumped"] = call("CURVE_BUMP", made["sofr"], [["2Y"], ["5Y"]], [[2.0], [-1.0]])
    made["shifted"] = call("CURVE_SHIFT", made["bumped"], "2Y; 10Y", "5; 10", "triangle")
    made["rolled"] = call("CURVE_ROLL", made["sofr"], "1M", "same")
    made["book"] = call("CURVE_BOOK", BOOK)
    made["own terms"] = call("CURVE_BOOK", OWN_TERMS, "units=percent; date_order=dmy")
    made["swap"] = call("CURVE_SWAP", "7Y", 3.9, "25m", "pay", "3M", "USD-SOFR")
    return made


def behind(made):
    """What each handle stands for, asked without making any handle."""
    books, data = ("book", "own terms", "swap"), ("fixings", "meetings", "turns", "holidays")
    curves = "sofr later stepped estr euribor basis ust gilt history factors strip bumped shifted rolled"
    return {
        name: call("CURVE_PRICE", made["sofr"], handle)
        if name in books
        else call("CURVE_INFO", handle)[:5]
        if name in data
        else call("CURVE_NODES", handle)
        for name, handle in made.items()
        if name in (*books, *data, *curves.split())
    }


def worksheet_calls():
    made = handles()
    sofr, book, times = made["sofr"], made["book"], TIMES
    calls = {
        "CURVE_INFO curve": ("INFO", made["euribor"]),
        "CURVE_INFO book": ("INFO", book),
        "CURVE_INFO data": ("INFO", made["fixings"]),
        "CURVE_DF": ("DF", sofr, times),
        "CURVE_ZERO": ("ZERO", sofr, times),
        "CURVE_ZERO quoted": ("ZERO", sofr, times, "annual", "30/360"),
        "CURVE_FWD": ("FWD", sofr, times),
        "CURVE_FWD period": ("FWD", sofr, times, "3M"),
        "CURVE_PAR": ("PAR", sofr, [["2Y", "51M"]], "1Y"),
        "CURVE_PV": ("PV", sofr, BOOK),
        "CURVE_PRICE bonds": ("PRICE", made["ust"], HELD_BONDS),
        "CURVE_CASHFLOWS": ("CASHFLOWS", sofr, book),
        "CURVE_BOND": ("BOND", made["ust"], "4.25%", "2033-05-15", "99-16+"),
        "CURVE_DELTA curves": ("DELTA", made["basis"], [["Tenor", "Notional"], ["4Y", 1e8]]),
        **{f"CURVE_DELTA {how}": ("DELTA", sofr, book, how) for how in (None, "up", "central", "box")},
        "CURVE_HEDGE": ("HEDGE", sofr, book),
        "CURVE_HEDGE history": ("HEDGE", sofr, book, None, None, "5Y; 10Y", None, HISTORY),
        "CURVE_GAMMA": ("GAMMA", made["estr"], [["Tenor", "Notional"], ["7Y", 1e8]]),
        "CURVE_JACOBIAN": ("JACOBIAN", made["euribor"]),
        "CURVE_SCENARIOS": ("SCENARIOS", sofr, book, [["Name", "2Y", "10Y"], ["steep", -5.0, 5.0]]),
        "CURVE_CARRY": ("CARRY", sofr, book, "3M"),
        "CURVE_EXPLAIN": ("EXPLAIN", made["later"], sofr, book),
        "CURVE_PCA": ("PCA", HISTORY, 2.0, "units=percent"),
        "CURVE_QUALITY": ("QUALITY", made["stepped"]),
        "CURVE_COMPARE": ("COMPARE", made["estr"], "raw; harmonic_rt"),
        "CURVE_DATE": ("DATE", DAY, [["3M", "-1W", "2BD", "Z6"]], "TARGET", "following"),
        "CURVE_YEARFRAC": ("YEARFRAC", DAY, dt.date(2027, 3, 15), "30/360"),
        "CURVE_METHODS": ("METHODS",),
        "CURVE_CONVENTIONS": ("CONVENTIONS",),
        "CURVE_HELP": ("HELP", "DF"),
        "CURVE_ERROR": ("ERROR", "#CURVE! row 7 (5Y): no quote"),
    }
    built = {
        **{f"method {each}": (SWAPS[:7], each, "ZERO", DAY) for each in METHODS.split()},
        **{f"convention {each}": (SWAPS, "raw", each, DAY) for each in CONVENTIONS.split()},
        **{f"options {each}": (SWAPS, None, "USD-SOFR", DAY, each) for each in OPTIONS},
    }
    calls |= {f"CURVE_BUILD {key}": ("DF", call("CURVE_BUILD", *args), times) for key, args in built.items()}
    results = {key: call(f"CURVE_{name}", *args) for key, (name, *args) in calls.items()}
    results |= {f"CURVE_{name}": made[key] for name, key in _MAKERS.items()}
    results["CURVE_NODES"] = call("CURVE_NODES", sofr)
    assert [key for key, result in results.items() if isinstance(result, CellError)] == []
    return results


_MAKERS = {"DATA": "fixings", "BOOK": "book", "SWAP": "swap", "BUMP": "bumped", "SHIFT": "shifted"}
_MAKERS["ROLL"] = "rolled"


def python_examples():
    """The examples of docs/python.md and the package's docstring, and the rest of the public names."""
    import pandas as pd

    from curvecore import Book, Curve, conventions, methods, pca

    quotes = pd.DataFrame({"Tenor": ["1Y", "2Y", "5Y", "10Y"], "Rate": [3.44, 3.34, 3.57, 3.97]})
    curve = Curve(quotes, "monotone_convex", "USD-SOFR", "2026-07-21")
    book = Book({"End": ["7Y", "51M"], "Rate": [3.8, 3.5], "Notional": ["100m", "-40m"]})
    estr = Curve({"1Y": "2.0%", "10Y": "2.6%"}, "raw", "EUR-ESTR", "2026-07-21")
    euribor = Curve({"2Y": "2.3%", "10Y": "2.8%"}, "harmonic_rt", "EUR-EURIBOR6M", DAY, discount=estr)
    handle = call("CURVE_BUILD", [[1, 0.04], [5, 0.045]], "raw")
    results = {
        "rates": [*curve.df([1, 2.5]), curve.fwd("5Y", "3M"), curve.par("7Y"), curve.zero(3, "annual")],
        "bump": curve.bump("5Y", 10).pv(book) - curve.pv(book),
        "moves": [curve.shift("5Y", 10).pv(book), curve.roll("1M").pv(book)],
        "names": [repr(curve), repr(book), curve.method, str(curve.date), len(book)],
        "hedge": curve.hedge(book),
        "delta": euribor.delta(book, "box"),
        "call": [call("CURVE_ZERO", handle, 3), call("CURVE_ZERO", handle, "soon").code],
        "nodes": curve.nodes(),
        "price": curve.price(Book(OWN_TERMS, units="percent", date_order="dmy")),
        "cashflows": curve.cashflows(book),
        "bond": curve.bond("4%", "2031-05-15", 99.5, "UST"),
        "gamma": estr.gamma(book),
        "jacobian": curve.jacobian(),
        "scenarios": curve.scenarios(book, [["Name", "2Y"], ["up", 10]]),
        "carry": curve.carry(book, "3M"),
        "explain": curve.explain(curve.bump("ALL"), book),
        "quality": estr.quality(),
        "compare": estr.compare(["raw"]),
        "pca": pca(HISTORY, 2, units="percent", date_order="dmy"),
        "headers": [list(each.columns) for each in (curve.info(), methods(), conventions())],
    }
    return {key: as_rows(each) for key, each in results.items()}


def commands():
    flags = "--method raw --convention USD-SOFR --date 2026-07-21 --options spot_lag=1"
    return {"build": printed(f"build quotes.csv {flags}", quotes=SWAPS)}
