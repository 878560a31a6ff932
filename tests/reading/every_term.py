"""A plain row of each product, and for each term some cells that depart from it."""

import datetime as dt

from curvecore.products.terms import Term as T
from tests.fx_samples import pair_curve
from tests.samples import TODAY, quotes
from tests.sheet import ok

TENORS = ["1Y", "2Y", "3Y", "5Y", "10Y"]
# Each index, with its currency, a second index and a bond market.
INDICES = {"USD-SOFR": ("USD", "USD-FEDFUNDS", "UST"), "EUR-EURIBOR6M": ("EUR", "EUR-EURIBOR3M", "BUND")}


def _fixed(name, level, options=""):
    days = [TODAY - dt.timedelta(i) for i in range(1, 500)]
    rates = [[day, 0.036 + level + day.toordinal() * 37 % 101 * 4e-5] for day in days if day.weekday() < 5]
    options = f"fixings={ok('DATA', [['Date', 'Rate'], *rates])}; {options}"
    return ok("BUILD", quotes(TENORS, level), "raw", name, TODAY, options)


def markets():
    """By index, a curve with a second rate under it; and by pair, a pair's curve."""
    found = {
        name: _fixed(name, 0, f"basis_to={_fixed(other, -0.002)}") for name, (_, other, _) in INDICES.items()
    }
    return found | {"EURUSD": pair_curve(ok, "EURUSD")}


# It has begun, has a stub that is running, and ends on a Sunday that is the last day of a short month.
RUNNING = {"Start": "2026-05-06", "End": "2029-09-30"}
COMING = {"Start": "2026-10-30", "End": "2027-04-30"}
SIZE = {"Notional": 1e8}
ROWS = {
    "swap": RUNNING | {"Rate": "3%"},
    "zero_coupon_swap": RUNNING | {"Rate": "3%"},
    "basis": RUNNING | {"Spread": "15bp"},
    "deposit": COMING | {"Rate": "3%"},
    "fra": COMING | {"Rate": "3%"},
    "future": {"End": "Z6", "Rate": 96.2},
    "bill": {"End": "2027-04-30"},
    "cashflow": {"End": "2027-04-30"},
    "bond": RUNNING | {"Rate": "3%", "Frequency": "6M", "Day count": "ACT/365F"},
    "floater": RUNNING | {"Spread": "15bp", "Frequency": "6M"},
    "loan": RUNNING | {"Rate": "3%", "Frequency": "6M", "Day count": "ACT/360"},
    "floating_loan": RUNNING | {"Spread": "15bp", "Frequency": "6M"},
    "fx_forward": {"Pair": "EURUSD", "End": "2027-04-30", "Rate": 1.16},
    "fx_swap": COMING | {"Pair": "EURUSD", "Rate": 1.16, "Near rate": 1.15},
    "xccy": {"Pair": "EURUSD", "Start": "2026-11-06", "End": "2029-09-30", "Spread": "-15bp"},
}

# Other cells that a term needs before it can matter. None clears one.
_BY_TENOR = {"Start": None, "End": "2Y"}
_AMORTISING = {"Amortisation": "linear"}
_COMPOUNDING = {"Float frequency": "12M", "Frequency": "12M", "Spread": "50bp"}
_OUTRIGHT = {"Rate": None, "Spot rate": 1.15, "Points": 50}
_FEE = {"Fee": 25_000, "Fee date": "2026-12-01"}

# For each term, its departures. Each is a cell, or a cell with the others that it needs.
DEPARTURES = {
    T.ID: ["T-1"],
    T.TYPE: ["swaption"],
    T.STATUS: ["cancelled"],
    T.DIRECTION: ["pay", "sell"],
    T.CURRENCY: ["CHF"],
    T.CONVENTION: ["CHF-SARON"],
    T.INDEX: ["SARON"],
    T.INDEX_TENOR: ["1M"],
    T.OTHER_INDEX: ["SARON"],
    T.SECURITY: ["TII 1 2029"],
    T.TRADE_DATE: [("2026-06-02", _BY_TENOR)],
    T.START: ["2026-09-02", ("2026-09-02", _BY_TENOR), ("2026-12-16", {"End": "2027-01-20"})],
    T.VALUE_DATE: [("2026-09-02", _BY_TENOR), ("2026-12-16", {"Start": None, "End": "2027-01-20"})],
    T.SETTLEMENT: [("2026-09-02", {"Start": None})],
    T.ISSUE: [
        ("2026-09-02", {"Start": None}),
        ("2026-11-02", {"Tenor": None, "Start": None, "End": "2028-07-24"}),
    ],
    T.END: ["2028-01-14", "H7"],
    T.TENOR: [("7Y", _BY_TENOR), "7Y", ("7Y", {"End": None})],
    T.DATE: [("2028-01-14", {"End": None}), ("2026-01-15", _BY_TENOR)],
    T.FIRST_COUPON: ["2027-03-30", "2027-01-15"],
    T.EARLY_END: ["2026-12-01"],
    T.NOTIONAL: [5e7],
    T.QUANTITY: [7],
    T.UNIT: ["furlongs"],
    T.RATE: ["4%", 96.5, 1.17],
    T.PRICE: [96.5, (96.5, {"Rate": None}), (1.17, {"Rate": None})],
    T.SPREAD: ["25bp"],
    T.OTHER_SPREAD: ["25bp"],
    T.CONVEXITY: [3],
    T.FEE: [(25_000, {"Fee date": "2026-12-01"}), 25_000],
    T.FEE_DATE: [("2027-01-05", _FEE), "2027-01-05"],
    T.COLLATERAL: ["CHF"],
    T.FREQUENCY: ["1M"],
    T.FLOAT_FREQUENCY: ["1M"],
    T.DAY_COUNT: ["ACT/ACT ISDA", "30E/360"],
    T.FLOAT_DAY_COUNT: ["ACT/ACT ISDA"],
    T.STUB: ["long_back"],
    T.ROLL: ["IMM", ("IMM", _BY_TENOR)],
    T.PAYMENT_LAG: [5],
    T.CALENDAR: [("TOKYO", {"End": "2029-05-04"}), "TOKYO"],
    T.ADJUSTMENT: ["following", "preceding"],
    T.END_OF_MONTH: [True, False, (True, {"Start": "2027-02-26", "End": "1Y"})],
    T.SPOT_LAG: [(5, _BY_TENOR), 5],
    T.FIXING_LAG: [5],
    T.FIXING_TIME: ["in arrears", "in advance"],
    T.RESET_FREQUENCY: ["1M"],
    T.NOTIONAL_SCHEDULE: ["2026-05-06:100m; 2027-09-30:50m"],
    T.RATE_SCHEDULE: ["2027-09-30:2%"],
    T.AMORTISATION: ["linear"],
    T.FINAL_NOTIONAL: [(4e7, _AMORTISING), 4e7],
    T.PRINCIPAL_EXCHANGE: ["final"],
    T.LOOKBACK: [5],
    T.OBSERVATION_SHIFT: [5],
    T.LOCKOUT: [4],
    T.AVERAGING: [True],
    T.COMPOUND_SPREAD: [(True, _COMPOUNDING), (True, {"Frequency": "12M"}), (True, {"Spread": "50bp"}), True],
    T.COMPOUNDING_METHOD: [
        ("straight", _COMPOUNDING),
        ("straight", {"Frequency": "12M"}),
        ("flat", {"Spread": "50bp"}),
        "straight",
    ],
    T.FIXED_COMPOUNDING: ["quarterly"],
    T.FIRST_FIXING: ["5%"],
    T.CURRENT_FIXING: ["5%"],
    T.STUB_RATE: ["5%"],
    T.PAIR: ["GBPUSD"],
    T.LEG_CURRENCY: ["CHF"],
    T.LEG_AMOUNT: [3e7],
    T.PAIR_AMOUNT: [(3e7, {"Notional": None, "Base amount": 1e8}), 3e7],
    T.DEALT_CURRENCY: ["USD"],
    T.OUTRIGHT: [1.17],
    T.FX_RATE: [(1.17, {"Rate": None, "FX rate": 1.16}), 1.17],
    T.NEAR_RATE: [1.14],
    T.SPOT_RATE: [(1.13, _OUTRIGHT), 1.13],
    T.POINTS: [(80, {"Rate": None, "Spot rate": 1.15}), 80],
    T.USD_NOTIONAL: [1.2e8],
    T.USD_RATE: ["4%"],
    T.USD_SPREAD: ["25bp"],
    T.USD_INDEX: ["Fed Funds"],
    T.RESETS: [True, False],
    T.MARK: [101.5],
    T.PARTY: ["Acme"],
    T.OPTION: ["5%"],
    T.INFLATION: ["CPI"],
    T.GEARING: [2],
    T.FACTOR: [0.8],
    T.ZERO_COUPON: [True],
    T.CHANGES: ["step up"],
    T.FIXED_SPREAD: ["25bp"],
    T.BID: [(98, {"Price": None, "Bid": 99, "Ask": 100}), 98],
    T.ASK: [(101, {"Price": None, "Bid": 99, "Ask": 100}), 101],
    T.DIRTY_PRICE: [90],
    T.YIELD: ["7%"],
    T.BID_YIELD: [("4%", {"Price": None, "Bid yield": "5%", "Ask yield": "5%"})],
    T.ASK_YIELD: [("4%", {"Price": None, "Bid yield": "5%", "Ask yield": "5%"})],
    T.COUPON: ["5%"],
    T.BANK_DISCOUNT: ["5%"],
    T.MONTHS: [1],
    T.EXPIRY: ["2028-01-14"],
    T.OVERRIDE: ["5%"],
    T.REDEMPTION_PRICE: [102],
    T.QUOTED_AS: ["dirty"],
}
# The headers of the terms that have no one header.
HEADERS = {
    T.LEG_CURRENCY: "Buy currency",
    T.LEG_AMOUNT: "Buy amount",
    T.PAIR_AMOUNT: "Base amount",
    T.PARTY: "Fixed rate payer",
    T.OPTION: "Cap",
    T.CHANGES: "Schedule",
    T.EARLY_END: "Early termination",
    T.FIXING_TIME: "Reset timing",
    T.SETTLEMENT: "Settlement date",
    T.MARK: "Swap spread",
    T.QUOTED_AS: "Price type",
}
# In a blotter these headers are other names for a term.
ALIASES = {T.COUPON: T.RATE, T.MONTHS: T.TENOR, T.EXPIRY: T.END}
# And on a trade in one currency, these too.
IN_ONE_CURRENCY = {
    T.USD_NOTIONAL: T.NOTIONAL,
    T.USD_RATE: T.RATE,
    T.USD_SPREAD: T.SPREAD,
    T.USD_INDEX: T.INDEX,
    T.DEALT_CURRENCY: T.CURRENCY,
}
# Figures from elsewhere: in any blotter, and beside a trade in one currency.
MARKS = {T.BID, T.ASK, T.DIRTY_PRICE, T.YIELD, T.BID_YIELD, T.ASK_YIELD}
FX_MARKS = {T.PAIR_AMOUNT, T.FX_RATE, T.SPOT_RATE}
# Beside an outright's own amount, one in dollars is its worth today.
OUTRIGHT_MARKS = {T.USD_NOTIONAL}
# Compounded daily and paid once, it has no periods.
MOOT = {("zero_coupon_swap", "USD-SOFR", T.STUB)}
# In a list of bonds: other names for a term, a blotter's sizes, and figures or labels from elsewhere.
NOT_LISTED = {
    *(T.COUPON, T.START, T.VALUE_DATE, T.TENOR, T.NOTIONAL, T.QUANTITY, T.LEG_AMOUNT, T.USD_NOTIONAL),
    *(T.TRADE_DATE, T.CONVEXITY, T.MARK, T.PAIR, T.BID_YIELD, T.ASK_YIELD, *FX_MARKS),
}
# Among quotes: labels, the day of the quote, other figures of it, and a blotter's names for legs.
NOT_QUOTED = {
    *(T.ID, T.DATE, T.TRADE_DATE, T.MARK, T.RATE, T.PRICE, T.BANK_DISCOUNT, T.OUTRIGHT, *MARKS, *FX_MARKS),
    *(T.FLOAT_FREQUENCY, T.FLOAT_DAY_COUNT, *IN_ONE_CURRENCY),
}
_OF_FX = {T.CONVEXITY, T.MONTHS, T.INDEX, T.VALUE_DATE, T.SETTLEMENT}
# And what only labels one product, or cannot matter to its one period.
NOT_QUOTED_ON = {
    "fra": {T.FREQUENCY},
    "future": {T.ISSUE},
    **dict.fromkeys(("bill", "bond"), frozenset((T.TENOR, T.EXPIRY))),
    **dict.fromkeys(("fx_swap", "xccy"), _OF_FX),
}

LISTED = {
    "bond": {"Issue": "2026-05-06", "Coupon": "3%", "Day count": "ACT/365F", "Frequency": "6M"},
    "floater": {"Issue": "2026-05-06", "Spread": "15bp", "Frequency": "6M"},
}


def quoted(curves):
    """A quote of each product, with its convention and its curve's options."""
    sofr = curves["USD-SOFR"]
    pair = f"spot=1.15; discount={sofr}; basis_to={ok('BUILD', quotes(TENORS), 'raw', 'EUR-ESTR', TODAY)}"
    return [
        ("USD-SOFR", {"Type": "swap", "Tenor": "2Y", "Rate": "4%"}, None),
        ("USD-SOFR", {"Type": "deposit", "Tenor": "6M", "Rate": "4%"}, None),
        ("EUR-EURIBOR6M", {"Type": "fra", "Tenor": "3x9", "Rate": "2%"}, None),
        ("USD-SOFR", {"Type": "future", "Tenor": "Z6", "Price": 96.2}, None),
        ("USD-FEDFUNDS", {"Type": "basis", "Tenor": "2Y", "Rate": "3bp"}, f"basis_to={sofr}"),
        ("UST", {"Type": "bill", "Maturity": "2027-01-21", "Price": 98}, None),
        ("UST", {"Type": "bond", "Maturity": "2029-09-30", "Coupon": "4%", "Price": 99}, None),
        ("EURUSD", {"Type": "fx_swap", "Tenor": "6M", "Points": -10}, pair),
        ("EURUSD", {"Type": "xccy", "Tenor": "2Y", "Basis": -10}, pair),
    ]
