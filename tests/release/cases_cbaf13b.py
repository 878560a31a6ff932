"""What release cbaf13b added: currencies, fits, filled terms, trade terms, bond lists and a desk's risk."""

import datetime as dt
import math
import shlex
from pathlib import Path

import click

from addin import CellError, call
from addin.cli import main
from tests.release.asking import as_rows, printed_table
from tests.release.cases import BOOK, DAY, FIXINGS, SWAPS, TIMES


def _table(*rows):
    headers = list(dict.fromkeys(header for row in rows for header in row))
    return [headers, *([row.get(header) for header in headers] for row in rows)]


def _swaps(gap):
    return [[tenor, f"{rate + gap:.2f}%"] for tenor, rate in SWAPS[3:]]


METHODS = """linear_rate quadratic clamped_cubic not_a_knot_cubic quadratic_natural bessel bessel_rt hyman
tension rational_quadlin monotone_convex_ameliorated smooth_positive monotone_rt"""
CONVENTIONS = """USD-FEDFUNDS AUD-BBSW3M AUD-BBSW6M NZD-BKBM3M SEK-STIBOR3M NOK-NIBOR6M NOK-NIBOR3M
DKK-CIBOR6M DKK-CIBOR3M PLN-WIBOR6M PLN-WIBOR3M CZK-PRIBOR6M CZK-PRIBOR3M HUF-BUBOR6M HUF-BUBOR3M SGD-SORA
HKD-HIBOR3M KRW-CD3M ZAR-ZARONIA USD-LIBOR3M"""
BOND_MARKETS = ("UST", "GILT", "BUND", "OAT", "BTP", "JGB", "USD-CORP")
# Each pair's other index, its spot, and its points for a year. That index is 0.5% under the dollar's.
PAIRS = {
    "EURUSD": ("EUR-ESTR", 1.085, 60),
    "GBPUSD": ("GBP-SONIA", 1.31, 75),
    "USDJPY": ("JPY-TONA", 148.25, -90),
    "USDCHF": ("CHF-SARON", 0.88, -50),
    "USDCAD": ("CAD-CORRA", 1.37, -80),
    "AUDUSD": ("AUD-BBSW3M", 0.66, 35),
    "NZDUSD": ("NZD-BKBM3M", 0.6, 30),
    "USDSEK": ("SEK-STIBOR3M", 10.4, -600),
    "USDNOK": ("NOK-NIBOR3M", 10.7, -610),
    "USDDKK": ("DKK-CIBOR3M", 6.9, -400),
    "USDHKD": ("HKD-HIBOR3M", 7.8, -450),
    "USDZAR": ("ZAR-JIBAR3M", 18.2, -1000),
    "USDSGD": ("SGD-SORA", 1.33, -75),
    "USDPLN": ("PLN-WIBOR3M", 3.9, -220),
    "USDHUF": ("HUF-BUBOR3M", 365.0, -210),
}
FITS = [
    ("nelson_siegel", None),
    ("nelson_siegel", "tau1=2"),
    ("svensson", None),
    ("svensson", "tau1=1.5; tau2=12"),
    ("smith_wilson", "ufr=3.3%; alpha=0.12"),
    ("smith_wilson", "alpha=auto; convergence=40"),
    ("kernel_ridge", None),
    ("kernel_ridge", "lam=auto; robust=true"),
    ("bspline", "lam=auto"),
]
TREASURIES = [
    ["Label", "Coupon", "Maturity", "Yield"],
    *(
        [f"T{n}", f"{3.5 + n % 5 / 4}%", dt.date(2027 + n * n // 9, 2 + 3 * (n % 4), 15), f"{rate}%"]
        for n, rate in enumerate(
            [3.62, 3.54, 3.5, 3.44, 3.49, 3.55, 3.68, 3.77, 4.09, 4.0, 4.12, 4.19, 4.26, 4.27, 4.28, 4.25]
        )
    ),
]
BETAS = [["BETA0", 4.6], ["BETA1", -0.8], ["BETA2", -2.4], ["BETA3", 1.1], ["TAU1", 1.7], ["TAU2", 12.0]]
QB = [["Term", "Qb"], [1, -0.42], [2, 0.31], [5, -0.12], [10, 0.06]]
POINTS = [["Date", "Value"], ["2027-07-21", 3.5], ["2031-07-21", 3.7], ["2046-07-23", 4.2]]
_WEEKDAYS = [day for back in range(1, 100) if (day := DAY - dt.timedelta(back)).weekday() < 5]
PAST = [
    ["Date", *(tenor for tenor, _ in SWAPS[4:9])],
    *(
        [
            day,
            *(
                round(
                    rate
                    + 0.04 * math.sin(n * n)
                    + 0.01 * k * math.sin(3 * n**3)
                    + 0.004 * math.sin(n * n * k),
                    4,
                )
                for k, (_, rate) in enumerate(SWAPS[4:9])
            ),
        ]
        for n, day in enumerate(_WEEKDAYS)
    ),
]
LIVE = [SWAPS[0], SWAPS[4], SWAPS[6], SWAPS[8]]
_SWAP = {"Start": "2026-09-16", "End": "2030-09-16", "Rate": "3.7%", "Notional": "100m", "Direction": "pay"}
TERMS = _table(
    _SWAP | {"Notional schedule": "2026-09-16:100m; 2028-09-16:60m", "Book": "A"},
    _SWAP | {"Rate schedule": "3.7%; 3.8%; 3.9%; 4%", "Book": "A"},
    _SWAP | {"Amortisation": "linear", "Final notional": "20m", "Book": "B"},
    _SWAP | {"Amortisation": "annuity", "Book": "B"},
    _SWAP | {"Type": "zero_coupon_swap"},
    _SWAP | {"Start": "2026-06-17", "Lookback": 5, "Observation shift": True},
    _SWAP | {"Lockout": 2, "Averaging": True},
    _SWAP | {"Fee": 250_000, "Fee date": "2026-12-15"},
    _SWAP | {"Fixed frequency": "6M", "Float frequency": "3M", "Float day count": "ACT/365F"},
    _SWAP | {"Payment lag": 5, "Calendar": "GBLO", "Adjustment": "preceding", "Roll": 16},
    _SWAP | {"Start": None, "End": "5Y", "Trade date": "2026-06-22", "Convention": "SOFR + 25bp"},
    _SWAP | {"Status": "cancelled"},
    {"Type": "future", "End": "SFRH7", "Rate": 96.4, "Quantity": 40, "Direction": "buy", "Convexity": 1.5},
    {"Type": "bill", "End": "2027-01-14", "Notional": "50m", "Direction": "buy"},
    {"Type": "bond", "End": "2031-05-15", "Rate": "4%", "Notional": "50m", "Direction": "sell"}
    | {"Convention": "UST", "Issue": "2026-06-02", "First coupon": "2027-05-15"},
)
_XCCY = {"Type": "xccy", "Convention": "EURUSD", "End": "8Y", "Notional": 1e8, "Direction": "receive"}
_OUTRIGHT = {"Convention": "EURUSD", "End": "2027-03-10", "Rate": 1.09, "Notional": 4e7, "Direction": "buy"}
IN_CURRENCIES = _table(
    _SWAP | {"Convention": "USD-SOFR"},
    _SWAP | {"Convention": "EUR-ESTR", "Collateral": "USD"},
    _SWAP | {"Convention": "JPY-TONA", "Notional": "9bn"},
    _OUTRIGHT | {"Type": "fx_forward"},
    _OUTRIGHT | {"Type": "fx_swap", "Start": "2026-09-16", "Near rate": 1.086},
    _XCCY | {"Spread": "-20bp", "Resets": True},
    _XCCY | {"Rate": "3.1%", "USD Notional": 1.1e8, "USD Spread": "10bp", "Resets": False},
)
BOND_LIST = _table(
    {"Id": "clean", "Coupon": "4.25%", "Maturity": "2034-05-15", "Price": "99-16+"},
    {"Id": "dirty", "Coupon": "3%", "Maturity": "2029-08-15", "Dirty price": 99.0, "Frequency": "1Y"},
    {"Id": "yield", "Coupon": "4%", "Maturity": "2046-02-15", "Yield": "4.5%", "Settlement": "2026-08-20"},
    {
        "Id": "sides",
        "Coupon": "5%",
        "Maturity": "2031-03-01",
        "Bid": 102.0,
        "Ask": 102.5,
        "Issue": "2026-06-02",
    },
)
READING = "columns=K:Rate; ignore=Cap; where=Book:A"
TO_CHOOSE_FROM = [
    ["Book", "End", "K", "Notional", "Cap"],
    ["A", "5Y", 3.7, 1e8, "5%"],
    ["B", "7Y", 3.9, 5e7, None],
]
MOVES = [["Name", "EUR 5Y", "EURUSD", "USDJPY basis"], ["all", 10.0, "1%", -5.0]]


def _listed(convention):
    return [[*BOND_LIST[0], "Convention"], *([*row, convention] for row in BOND_LIST[1:])]


def _pair_quotes(points):
    swaps = [["fx_swap", "3M", points / 4], ["fx_swap", "1Y", points]]
    return [["Type", "Tenor", "Quote"], *swaps, ["xccy", "5Y", "-10bp"], ["xccy", "20Y", "-14bp"]]


def _pair(name, options="", quotes=None):
    index, spot, points = PAIRS[name]
    dollars, own = (
        call("CURVE_BUILD", _swaps(gap), "raw", each, DAY) for gap, each in ((0, "SOFR"), (-0.5, index))
    )
    options += "; frequency=3M" * (name in ("USDSGD", "USDPLN", "USDHUF"))
    options = f"spot={spot}; discount={dollars}; basis_to={own}; {options}"
    return call("CURVE_BUILD", quotes or _pair_quotes(points), "raw", name, DAY, options)


def handles():
    """One or more of each kind of recipe that is new."""
    made = {"past": call("CURVE_DATA", PAST), "eurusd": _pair("EURUSD"), "usdjpy": _pair("USDJPY")}
    made["balances"] = call("CURVE_DATA", [["Date", "Notional"], ["2026-09-16", 1e8], ["2028-09-16", 4e7]])
    made["market"] = call("CURVE_MARKET", [[made["eurusd"]], [made["usdjpy"]]])
    made["in euros"] = call("CURVE_MARKET", [[made["eurusd"]], [made["usdjpy"]]], "currency=EUR")
    made["spot bumped"] = call("CURVE_BUMP", made["market"], "EURUSD:Spot", 50.0)
    made["market rolled"] = call("CURVE_ROLL", made["market"], "1M")
    made["filled"] = call("CURVE_BUILD", LIVE, "raw", "USD-SOFR", DAY, f"history={made['past']}")
    made["fitted"] = call("CURVE_BUILD", TREASURIES, "kernel_ridge", "UST", DAY)
    made["published"] = call("CURVE_BUILD", BETAS, "svensson", "UST", DAY)
    made["points"] = call("CURVE_BUILD", POINTS, "raw", "USD-SOFR", DAY, "quoted_as=zero; compounding=annual")
    made["terms"] = call("CURVE_BOOK", TERMS)
    made["scheduled"] = call("CURVE_BOOK", _table(_SWAP | {"Notional schedule": made["balances"]}))
    made["chosen"] = call("CURVE_BOOK", TO_CHOOSE_FROM, READING)
    made["joined"] = call("CURVE_BOOK", [[made["terms"]], [made["chosen"]]])
    made["in currencies"] = call("CURVE_BOOK", IN_CURRENCIES)
    # A recipe names its parents by their whole text, whose words may come to count their warnings.
    twice = _SWAP | {"Id": "a", "Zork": 7.0}
    made["doubted book"] = call("CURVE_BOOK", _table(twice, twice))
    made["joined to it"] = call("CURVE_BOOK", [[made["doubted book"]], [made["chosen"]]])
    one_sided = [["Tenor", "Bid", "Ask", "Zork"], ["2Y", 3.4, 3.42, "x"], ["10Y", 4.0, None, "y"]]
    made["doubted curve"] = call("CURVE_BUILD", one_sided, "raw", "USD-SOFR", DAY)
    made["bumped from it"] = call("CURVE_BUMP", made["doubted curve"], "2Y")
    made["built on it"] = call(
        "CURVE_BUILD", SWAPS, "raw", "USD-FEDFUNDS", DAY, f"discount={made['doubted curve']}"
    )
    return made


def behind(made):
    """`made` has the first release's handles too."""
    books = ("terms", "scheduled", "chosen", "joined", "doubted book", "joined to it")
    markets = ("market", "in euros", "spot bumped", "market rolled")
    curves = ("eurusd", "usdjpy", "filled", "fitted", "published", "points")
    curves += ("doubted curve", "bumped from it", "built on it")
    return {
        **{name: call("CURVE_INFO", made[name])[:5] for name in ("past", "balances")},
        **{name: call("CURVE_NODES", made[name]) for name in curves},
        **{name: call("CURVE_PRICE", made["sofr"], made[name]) for name in books},
        **{name: call("CURVE_PRICE", made[name], made["in currencies"]) for name in markets},
    }


def _curves():
    """Each is asked for its discount factors."""
    built = {
        **{f"method {each}": (SWAPS[:7], each, "ZERO", DAY) for each in METHODS.split()},
        **{f"convention {each}": (_swaps(0), "raw", each, DAY) for each in CONVENTIONS.split()},
        **{f"convention {each}": (TREASURIES, "raw", each, DAY) for each in BOND_MARKETS},
        **{f"fit {method} {options}": (TREASURIES, method, "UST", DAY, options) for method, options in FITS},
        "published Qb": (QB, "smith_wilson", None, DAY, "ufr=3.3%; alpha=0.1"),
        "points forward": (POINTS, "raw", "USD-SOFR", DAY, "quoted_as=forward"),
        "tickers": ([["USOSFR1", 3.48], ["USOSFR5", 3.69]], "raw", None, DAY),
    }
    for method, options in (
        ("clamped_cubic", "left_slope=0.001; right_slope=-0.001"),
        ("bessel_rt", "origin=false; right=linear_zero"),
        ("tension", "sigma=3"),
        ("minimal", "w=0.5"),
        ("bspline", "lam=0.001; knots=4"),
        ("harmonic_rt", "floor=-2%"),
    ):
        built[f"options {options}"] = (SWAPS[:7], method, "ZERO", DAY, options)
    return {key: call("CURVE_BUILD", *args) for key, args in built.items()} | {
        **{f"pair {each}": _pair(each) for each in PAIRS},
        "pair resets=false": _pair("EURUSD", "resets=false"),
        "pair points=price": _pair("EURUSD", "points=price", [["1Y", 0.006]]),
        "pair points=outright": _pair("EURUSD", "points=outright", [["1Y", 1.091]]),
    }


def worksheet_calls():
    made = handles()
    market, mixed, terms = made["market"], made["in currencies"], made["terms"]
    meetings = call("CURVE_DATA", [["2026-09-17"], ["2026-10-29"]])
    stepped = call("CURVE_BUILD", SWAPS, "raw", "USD-SOFR", DAY, f"meetings={meetings}")
    sofr = call("CURVE_BUILD", SWAPS, "raw", "USD-SOFR", DAY, f"fixings={call('CURVE_DATA', FIXINGS)}")
    calls = {
        **{f"CURVE_BUILD {key}": (curve, TIMES) for key, curve in _curves().items()},
        **{f"CURVE_INFO {key}": (made[key],) for key in ("market", "eurusd", "filled", "published", "terms")},
        **{
            f"CURVE_READ {key}": (made[key],)
            for key in ("eurusd", "fitted", "terms", "in currencies", "balances")
        },
        "CURVE_CHECK": (sofr, terms),
        "CURVE_CHECK hedges": (sofr, BOOK, "30Y"),
        "CURVE_FX": (made["eurusd"], [["spot", "tom", "3M", 2.0]]),
        "CURVE_FX cross": (market, "1Y", "EURJPY"),
        "CURVE_RATE": (sofr, [["10Y", "5y5y", "3x6", "SFRZ6", "2s10s", "2s5s10s", "1y1y/2y1y"]]),
        "CURVE_STRUCTURE": (sofr, "2s5s10s", "10k"),
        "CURVE_MEETINGS": (stepped, 12.5),
        "CURVE_CASHFLOWS terms": (sofr, terms),
        "CURVE_CASHFLOWS currencies": (market, mixed),
        "CURVE_BOND odd": (sofr, "4%", "2031-05-15", 99.5, "UST", "2026-06-02", "2027-05-15"),
        "CURVE_BONDS": (sofr, _listed("UST")),
        **{f"CURVE_BONDS {each}": (DAY, _listed(each)) for each in BOND_MARKETS},
        "CURVE_DELTA sparse": (sofr, terms, "sparse", None, "2Y, 5Y, 10Y"),
        "CURVE_DELTA currencies": (market, mixed),
        "CURVE_DELTA filled": (made["filled"], made["chosen"]),
        "CURVE_DELTA fitted": (made["fitted"], made["chosen"]),
        "CURVE_HEDGE currencies": (market, mixed),
        "CURVE_RISK": (sofr, terms, "Book"),
        "CURVE_RISK by trade": (sofr, terms, None, "box", "2Y, 10Y"),
        "CURVE_VAR": (sofr, terms, made["past"], 0.95, 2.0),
        "CURVE_SCENARIOS currencies": (market, mixed, MOVES),
        "CURVE_CARRY currencies": (market, mixed, "3M"),
        "CURVE_EXPLAIN currencies": (market, made["spot bumped"], mixed),
        "CURVE_BACKTEST": (PAST, "2Y, 5Y, 10Y"),
    }
    results = {key: call(key.split()[0].replace("BUILD", "DF"), *args) for key, args in calls.items()}
    assert {key: result.reason for key, result in results.items() if isinstance(result, CellError)} == {}
    return results | {"CURVE_MARKET": market}


def python_examples():
    """Each is named for the worksheet function whose figures it gives."""
    import pandas as pd

    from curvecore import Book, Curve, backtest, bonds, market

    past = pd.DataFrame(PAST[1:], columns=PAST[0]).set_index("Date")
    sofr = Curve(SWAPS, "raw", "USD-SOFR", DAY, fixings=FIXINGS, meetings=["2026-09-17", "2026-10-29"])
    estr = Curve(_swaps(-0.5), "raw", "EUR-ESTR", DAY)
    pair = Curve(_pair_quotes(60), "raw", "EURUSD", DAY, spot=1.085, discount=sofr, basis_to=estr)
    both, terms = market([pair], "EUR"), Book(TERMS)
    chosen = Book(TO_CHOOSE_FROM, columns={"K": "Rate"}, ignore=["Cap"], where={"Book": ["A", "B"]})
    results = {
        "rate": sofr.rate(["5y5y", "2s10s"]),
        "structure": sofr.structure("2s10s", "10k"),
        "meetings": sofr.meetings(),
        "fx": [*pair.fx(["3M", "2Y"]), both.fx("1Y", "EURUSD")],
        "price in euros": both.price([row for row in IN_CURRENCIES if "JPY-TONA" not in row]),
        "price joined": sofr.price(terms + chosen),
        "nodes filled": Curve(LIVE, "raw", "USD-SOFR", DAY, history=past).nodes(),
        "backtest": backtest(past, ["2Y", "5Y", "10Y"], ["raw"]),
        "bonds": sofr.bonds(_listed("UST")),
        "bonds with no curve": bonds(DAY, _listed("GILT"), date_order="dmy"),
        "risk": sofr.risk(terms, "Book"),
        "var": sofr.var(terms, past, 0.9),
        "check": sofr.check(terms),
        "info": chosen.info(),
        "read book": chosen.read(),
        "read curve": estr.read(),
        "names of markets": [repr(pair), repr(both)],
        "zero plotted": [float(line.get_ydata()[-1]) / 100 for line in estr.plot(_axes()).lines],
        "delta plotted": [float(bar.get_height()) for bar in sofr.plot_ladder(chosen, axes=_axes()).patches],
    }
    return {key: as_rows(each) for key, each in results.items()}


def _axes():
    from matplotlib.figure import Figure

    return Figure().subplots()


def _flags():
    """A row for each command, and for each of its flags."""
    context = click.Context(main)
    found = {name: main.get_command(context, name) for name in main.list_commands(context)}
    flags = [[f"{name} {flag}"] for name, each in found.items() for one in each.params for flag in one.opts]
    return [["Form"], *([name] for name in found), *flags]


def commands():
    curve = "--method raw --convention USD-SOFR --date 2026-07-21 --options fixings=fixings.csv"
    files = {"quotes": SWAPS, "fixings": FIXINGS, "terms": TERMS, "choice": TO_CHOOSE_FROM}
    # The templates may change, so the release's own is calculated.
    template = shlex.quote(str(Path(__file__).parent / "cbaf13b" / "hedging.xlsx"))
    calc = f"calc {template} --set Method=raw --out saved.xlsx --unlink", "calc saved.xlsx --show BookPV"
    return {
        "pv of a saved workbook": printed_table(*calc),
        "help": _flags(),
        "nodes as csv": printed_table(f"build quotes.csv {curve} --csv", **files),
        "risk by book": printed_table(f"risk quotes.csv terms.csv {curve} --by Book --csv", **files),
        "risk as csv": printed_table(
            f"risk quotes.csv choice.csv {curve} --trades-options '{READING}' --csv", **files
        ),
    }
