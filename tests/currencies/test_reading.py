"""FX quotes as screens show them, and FX trades as blotters hold them."""

import datetime as dt

import pytest

from addin import call
from tests import fx_samples
from tests.fx_samples import MIXED_BOOK, SAMPLES, pair_curve, pair_quotes
from tests.samples import TODAY
from tests.sheet import near, notes, ok, reason, table, trade

POINTS = [["TN", -1.2], ["1M", -38.5], ["6M", -229.0], ["1Y", -452.0]]
BASIS = [["2Y", -40.0], ["5Y", -48.0]]
PLAIN = [
    ["Type", "Tenor", "Quote"],
    *(["fx_swap", *row] for row in POINTS),
    *(["xccy", *row] for row in BASIS),
]
DAY = dt.date(2027, 3, 10)


def yen(rows, options="", ask=ok):
    return pair_curve(
        lambda *args: ask(*args) if args[3] == "USDJPY" else ok(*args), "USDJPY", options=options, rows=rows
    )


def refusal(pair, rows, options=""):
    return pair_curve(
        lambda *args: reason(*args) if args[3] == pair else ok(*args), pair, options=options, rows=rows
    )


IN_BP = [[tenor, f"{size}bp"] for tenor, size in BASIS]
SHAPES = {
    "no headers": ([*POINTS, *IN_BP], ""),
    "across": ([list(each) for each in zip(*POINTS, *IN_BP, strict=True)], ""),
    "two columns": (
        [
            ["Tenor", "Fwd Pts", "XCCY basis (bp)"],
            *([*row, None] for row in POINTS),
            *([t, None, b] for t, b in BASIS),
        ],
        "",
    ),
    "headings": (
        [["USDJPY"], ["Term", "Mid"], ["FX swaps"], *POINTS, ["Cross-currency basis swaps"], *BASIS],
        "",
    ),
    "stacked": ([["Tenor", "Points"], *POINTS, [None, None], ["Tenor", "Spread"], *BASIS], ""),
    "bid and ask": (
        [["Type", "Tenor", "Bid", "Offer"], *([k, t, q - 0.1, q + 0.1] for k, t, q in PLAIN[1:])],
        "",
    ),
    "one cell": (
        [["Type", "Tenor", "Quote"], *([k, t, f"{q - 0.1:.1f} / {q + 0.1:.1f}"] for k, t, q in PLAIN[1:])],
        "",
    ),
    "no signs": ([*([t, f"{0.1 - q:.1f}/{-0.1 - q:.1f}"] for t, q in POINTS), *IN_BP], ""),
    "decimal commas": ([*([t, f"{q:.2f}".replace(".", ",")] for t, q in POINTS), *IN_BP], "spot=148,25"),
    "a row for spot": ([["Spot", "148.24/26"], *POINTS, *IN_BP], "spot=148.25"),
    "in yen": ([*([t, q / 100] for t, q in POINTS), *IN_BP], "points=price"),
    "decimals": ([*PLAIN[:5], *(["CCS", t, q / 1e4] for t, q in BASIS)], "units=decimal"),
    "tickers": (
        [["Ticker", "PX_LAST"], ["JPY Curncy", 148.25], *([f"JPY{t} Curncy", q] for t, q in POINTS), *IN_BP],
        "",
    ),
    "keys among other markets": (
        [
            ["date", "key", "value"],
            [TODAY, "FX/RATE/USD/JPY", 148.25],
            [TODAY, "FXFWD/RATE/EUR/USD/1M", 14.0],
            [TODAY, "IR_SWAP/RATE/JPY/2D/1D/5Y", 0.01],
            [TODAY, "USD-FIXED-1Y-SOFR-OIS-1M", 0.04],
            [TODAY - dt.timedelta(1), "FXFWD/RATE/USD/JPY/1M", -30.0],
            *([TODAY, f"FXFWD/RATE/USD/JPY/{t}", q] for t, q in POINTS),
            [TODAY, "CC_BASIS_SWAP/BASIS_SPREAD/USD/1D/JPY/1D/2Y", -0.004],
            [TODAY, "JPY-TONA-3M-USD-SOFR-3M-5Y", -0.0048],
        ],
        "units=decimal",
    ),
    "outrights beside": (
        [
            ["Tenor", "Points bid", "Points ask", "Outright", "Basis", "Use"],
            *([t, q, q, None if t == "TN" else 148.25 + q / 100, None, True] for t, q in POINTS),
            ["18M", -1.0, -1.0, None, None, False],
            *([t, None, None, None, b, True] for t, b in BASIS),
        ],
        "",
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_of_quotes_gives_the_same_curve(shape):
    near(table("NODES", yen(*SHAPES[shape]))["DF"], table("NODES", yen(PLAIN))["DF"], 1e-12)


def test_outrights_give_the_curve_of_their_points():
    outrights = [[tenor, 148.25 + pips / 100] for tenor, pips in POINTS[1:]]
    expected = table("NODES", yen(POINTS[1:]))["DF"]
    near(table("NODES", yen([["Tenor", "Outright"], *outrights]))["DF"], expected, 1e-12)
    near(table("NODES", yen(outrights, "points=outright"))["DF"], expected, 1e-12)
    assert "look like outrights" in refusal("USDJPY", outrights)


def test_quotes_read_back():
    curve = yen([*PLAIN[:3], ["fx_swap", DAY, -290.0], *PLAIN[4:]])
    near(table("NODES", yen(ok("READ", curve)))["DF"], table("NODES", curve)["DF"], 1e-14)


def test_there_is_no_tn_when_tomorrow_is_spot():
    curve = pair_curve(ok, "EURUSD", date=dt.date(2026, 2, 13))
    assert notes(curve, "Left out") == ["row 3 (TN): tomorrow is spot, so there is no TN"]


@pytest.mark.parametrize("pair", SAMPLES)
def test_a_spot_that_is_upside_down_is_caught(pair):
    spot = SAMPLES[pair].spot
    fixings = ok("DATA", [[TODAY - dt.timedelta(1), spot * 1.004]])
    assert "upside down" in refusal(pair, pair_quotes(pair), f"spot={1 / spot}; fixings={fixings}")
    if pair not in ("USDCHF",):
        curve = pair_curve(lambda name, *args: call(f"CURVE_{name}", *args), pair, options=f"spot={1 / spot}")
        assert "upside down" in (getattr(curve, "reason", "") or " ".join(notes(curve, "Warning")))


@pytest.mark.parametrize("pair", ["EURUSD", "USDJPY", "USDCHF", "USDZAR"])
@pytest.mark.parametrize("scale", [1e-4, 0.01, 0.1, 10, 100, 1e4, -1])
def test_points_in_the_wrong_scale_are_caught(pair, scale):
    rows = [[tenor, scale * pips] for tenor, pips in fx_samples.points(pair)]
    assert "pip" in refusal(pair, rows)


def test_small_points_in_units_of_the_rate_are_caught():
    assert "too small to be pips" in refusal("GBPUSD", [[t, q / 1e4] for t, q in fx_samples.points("GBPUSD")])


def test_points_that_are_said_to_be_pips_only_warn():
    curve = yen([[tenor, -pips] for tenor, pips in POINTS], "points=pips")
    assert "the wrong sign" in notes(curve, "Warning")[0]


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        ([*POINTS, *BASIS], "", "row 5 (2Y): it could be points or a basis"),
        ([*PLAIN[:5], ["xccy", "5Y", -0.48]], "", "row 6 (5Y): a basis is in basis points"),
        ([*PLAIN[:5], ["xccy", "5Y", -2000.0]], "", "row 6 (5Y): a basis of -2,000 bp is unheard of"),
        ([*PLAIN, ["xccy", "1Y", -35.0]], "", "are points and a basis for one date"),
        ([*PLAIN, ["deposit", "3M", 1.0]], "", "row 8 (3M): unknown type 'deposit'"),
        ([*POINTS, ["3M", "-115/15"]], "", "row 5 (3M): its bid and ask, -115 and 15, are too far apart"),
        ([*POINTS, ["3M", "#N/A"]], "", "row 5 (3M): the cell holds the error #N/A"),
        ([*POINTS, ["3M", 115.0]], "", "row 5 (3M): its points are out of line"),
        ([["Spot", 150.0], *POINTS], "", "row 1 (Spot): spot is 150 here, but 148.25 in options"),
        (
            [["EURUSD", None], ["Tenor", "Points"], *POINTS],
            "",
            "the title 'EURUSD' is not that of USDJPY quotes",
        ),
        (PLAIN, "quoted_as=zero", "quoted_as does not apply to USDJPY"),
    ],
)
def test_quotes_that_cannot_be_right_are_refused(rows, options, expected):
    assert expected in refusal("USDJPY", rows, options)


def test_a_pair_needs_its_spot_and_its_curves():
    dollars = ok("BUILD", fx_samples.rates(), "raw", "SOFR", TODAY)
    for convention, options, expected in (
        ("USDJPY", f"discount={dollars}", "needs its spot"),
        ("USD/JPY", "spot=148", "is built on a dollar curve"),
        ("USDJPY", f"spot=148; discount={dollars}", "row 6 (2Y): its floating leg needs a swap curve"),
        (
            "USDJPY",
            f"spot=148; discount={dollars}; basis_to={dollars}",
            "the basis_to curve is in USD, not JPY",
        ),
        ("JPYUSD", None, "JPYUSD is upside down"),
        ("EURJPY", None, "EURJPY is a cross"),
    ):
        assert expected in reason("BUILD", PLAIN, None, convention, TODAY, options)
    assert "spot is for a currency pair" in reason(
        "BUILD", fx_samples.rates(), None, "SOFR", TODAY, "spot=1.1"
    )
    assert "a quote needs its pair" in reason("BUILD", PLAIN, None, "SOFR", TODAY)


def test_one_table_gives_each_curve_its_own_fixings():
    day = dt.date(2026, 6, 15)
    wide = [["Date", "ESTR", "EURUSD", "USDJPY"], [day, 0.021, 1.12, 140.0]]
    long = [["Date", "Index", "Value"], [day, "EUR-ESTER", 0.021], [day, "FX-ECB-EUR-USD", 1.12]]
    for rows in (wide, long):
        assert notes(pair_curve(ok, "EURUSD", options=f"fixings={ok('DATA', rows)}"), "Fixings")
    fx_alone = f"fixings={ok('DATA', [['Date', 'EURUSD'], [day, 1.12]])}"
    assert "these are fixings of EURUSD" in reason("BUILD", fx_samples.rates(), None, "ESTR", TODAY, fx_alone)
    assert "give the FX fixings of USDJPY" in refusal("USDJPY", PLAIN, fx_alone)


@pytest.fixture(scope="module")
def market():
    return ok("MARKET", [pair_curve(ok, pair) for pair in ("EURUSD", "USDJPY")])


SOLD = {"Type": "fx_forward", "Convention": "EURUSD", "End": DAY, "Rate": 1.1, "Notional": -2e7}
FORWARDS = [
    {
        "Product": "FX Outright",
        "Ccy Pair": "EUR/USD",
        "Value Date": DAY,
        "Forward Rate": 1.1,
        "Amount": "20m",
        "B/S": "S",
    },
    {"Pair": "EURUSD", "Maturity": DAY, "Strike": "1,1000", "Notional": "EUR 20m", "Side": "Buy USD"},
    {"Buy Ccy": "USD", "Buy Amount": 2.2e7, "Sell Ccy": "EUR", "Sell Amount": 2e7, "Settlement Date": DAY},
    {
        "Bought Currency": "USD",
        "Bought Amount": 2.2e7,
        "Sold Currency": "EUR",
        "Sold Amount": 2e7,
        "Rate": 1.1,
        "End": DAY,
    },
    {"Type": "FX", "EUR Amount": -2e7, "USD Amount": 2.2e7, "End": DAY},
    {
        "Type": "Forward",
        "Currency": "EUR/USD",
        "End": DAY,
        "Price": 1.1,
        "Notional (m)": 20,
        "Direction": "sell",
        "USD Notional": 2.17e7,
        "MTM": 12345.0,
        "Counterparty": "A",
    },
    {
        "Type": "FX Fwd",
        "Currency": "EUR",
        "End": DAY,
        "All-in Rate": 1.1,
        "Spot Rate": 1.09,
        "Notional": -2e7,
    },
]
PAID = {
    "Type": "xccy",
    "Convention": "USDJPY",
    "End": "5Y",
    "Notional": 1e10,
    "Direction": "pay",
    "Spread": "-30bp",
    "USD Notional": 7e7,
    "USD Spread": "5bp",
    "Resets": False,
}
SWAPS = [
    {
        "Product": "Cross Currency Basis Swap",
        "Tenor": "5Y",
        "JPY Notional": -1e10,
        "USD Notional": 7e7,
        "JPY Spread (bp)": -30,
        "USD Spread (bp)": 5,
        "MTM": "No",
    },
    {
        "Type": "CCS",
        "Tenor": "5Y",
        "Pay Ccy": "JPY",
        "Pay Notional": 1e10,
        "Pay Index": "TONA",
        "Pay Spread": -0.003,
        "Receive Ccy": "USD",
        "Receive Notional": 7e7,
        "Receive Index": "SOFR",
        "Receive Spread": 0.0005,
    },
    {
        "Type": "Non-MTM XCCY",
        "Pair": "JPY/USD",
        "Tenor": "5Y",
        "Notional": 1e10,
        "Direction": "Receive USD",
        "Spread": "-0.3%",
        "USD Spread": "0.05%",
        "FX Rate": 1e10 / 7e7,
        "Principal Exchange": True,
        "Frequency": "3M",
    },
]


@pytest.mark.parametrize(
    ("row", "plain"), [*((each, SOLD) for each in FORWARDS), *((each, PAID) for each in SWAPS)]
)
def test_a_wording_of_a_trade_gives_the_same_value(market, row, plain):
    near(ok("PV", market, trade(**row)), ok("PV", market, trade(**plain)), 1e-6)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (SOLD | {"Convention": "USDEUR"}, "USDEUR is upside down"),
        (SOLD | {"Convention": "EURGBP"}, "EURGBP is a cross"),
        (
            SOLD | {"Convention": "USDJPY", "Rate": 0.0068},
            "Rate: 0.0068 is no USDJPY rate; it is upside down",
        ),
        (
            SOLD | {"Rate": None, "Spot Rate": 1.09},
            "it has none, though 'Spot Rate' may bear on it",
        ),
        (SOLD | {"Currency": "USD"}, "the Notional of a EURUSD trade is in EUR"),
        (SOLD | {"Notional": "USD 20m", "Rate": None}, "give the amount in the base currency, EUR"),
        (SOLD | {"Type": "NDF"}, "'NDF' is not deliverable"),
        (SOLD | {"Type": "FX Option"}, "'FX Option' is an option"),
        (SOLD | {"Type": "Swap"}, "say which swap"),
        (SOLD | {"Type": "FX swap", "Start": "1M"}, "needs its near one too"),
        (SOLD | {"Fee": 5000.0}, "Fee: '5000' cannot be priced on an fx_forward"),
        (SOLD | {"Spread": "5bp"}, "Spread: '5bp' cannot be priced"),
        (SOLD | {"Barrier": 1.2}, "another option"),
        (FORWARDS[3] | {"Rate": 1.2}, "its two amounts give a rate of 1.1"),
        (PAID | {"Rate": "1%"}, "a Rate makes the leg fixed, but the row says that it floats"),
        (PAID | {"Spread": None, "Rate": "-30bp"}, "give a basis under Spread"),
        (PAID | {"Spread": -30.0}, "it needs its unit"),
        (PAID | {"Notional": 7e7, "USD Notional": 1e10}, "which is not USDJPY"),
        (PAID | {"Direction": "buy"}, "write pay or receive"),
        (PAID | {"Direction": "pay fixed"}, "does not say which leg"),
        (PAID | {"Type": "Fixed-float XCCY"}, "its Type has a fixed leg"),
        (PAID | {"Index": "TIBOR 6M"}, "'TIBOR 6M' may not be one"),
        (PAID | {"Amortisation": "linear"}, "'linear' cannot be priced on an xccy"),
        (PAID | {"Principal Exchange": "No"}, "'No' cannot be priced on an xccy"),
    ],
)
def test_a_trade_that_cannot_be_right_is_refused(market, row, expected):
    found = reason("PV", market, trade(**row))
    assert "row 2" in found
    assert expected in found


def test_an_outright_is_no_percentage_among_swaps(market):
    rows = [
        ["Id", "Type", "Convention", "End", "Rate", "Notional", "Status"],
        ["a", "swap", "SOFR", "5Y", 0.04, 1e7, "live"],
        ["b", "fx_forward", "USDJPY", "1Y", 144.0, 1e7, "live"],
        ["c", "fx_forward", "EURUSD", "1Y", 1.1, 1e7, "cancelled"],
        ["d", "swap", "TONA", "5Y", 0.012, 1e9, "live"],
    ]
    apart = [ok("PV", market, [rows[0], row]) for row in rows[1:]]
    near(table("PRICE", market, rows)["PV"], apart, 1e-7)
    assert apart[2] == 0


def test_trades_read_back(market):
    fixed = PAID | {"Spread": None, "Rate": "1%", "USD Spread": None, "USD Rate": "4%", "USD Frequency": "6M"}
    swap = SOLD | {"Type": "fx_swap", "Start": "1M", "Near rate": 1.09}
    for rows in (MIXED_BOOK, trade(**fixed), trade(**swap), trade(**SOLD | {"Rate": None})):
        again = ok("READ", ok("BOOK", rows))
        for column in ("PV", "DV01"):
            near(table("PRICE", market, again)[column], table("PRICE", market, rows)[column], 1e-6)


def test_a_dollar_notional_with_no_word_on_resets_is_constant_and_warns(market):
    book = ok("BOOK", trade(**PAID | {"Resets": None}))
    assert "stays the same to the end" in notes(book, "Warning")[0]
    assert ok("PV", market, book) == ok("PV", market, trade(**PAID))


BOUGHT = {"Type": "FX Fwd", "Pair": "EURUSD", "End": DAY, "Rate": 1.08, "Notional": 1e7}
SIZELESS = {key: cell for key, cell in BOUGHT.items() if key != "Notional"}
RATELESS = {key: cell for key, cell in BOUGHT.items() if key != "Rate"}
SWAPPED = {
    "Type": "FX Swap",
    "Pair": "EURUSD",
    "Start": "1M",
    "End": DAY,
    "Near Rate": 1.07,
    "Rate": 1.08,
    "Notional": 1e7,
}
RECEIVED = {"Type": "xccy", "Pair": "EURUSD", "End": "5Y", "Notional": 1e8, "Spread": "-20bp"}
UNSPREAD = RECEIVED | {"Spread": None}
LEGS = {
    "Type": "CCS",
    "End": "5Y",
    "Leg 1 Ccy": "USD",
    "Leg 2 Ccy": "EUR",
    "Leg 2 Notional": 1e8,
    "Leg 2 Spread": "-20bp",
}


@pytest.mark.parametrize(
    ("row", "plain"),
    [
        (SIZELESS | {"Amount": 1.08e7, "Side": "Sell USD"}, BOUGHT),
        (SIZELESS | {"Amount": 1.08e7, "Side": "SLD", "Dealt Ccy": "USD"}, BOUGHT),
        (SIZELESS | {"Amount": 1.08e7, "Side": "Sell", "Ccy1": "USD"}, BOUGHT),
        (SIZELESS | {"Amount": "$10,800,000", "Side": "Sell"}, BOUGHT),
        (SIZELESS | {"USD Amount": -1.08e7}, BOUGHT),
        (BOUGHT | {"Side": "Sell USD Buy EUR"}, BOUGHT),
        (BOUGHT | {"Side": "Buy EUR/USD", "Type": "FXD"}, BOUGHT),
        (BOUGHT | {"P/S": "S"}, BOUGHT | {"Notional": -1e7}),
        (BOUGHT | {"P/S": "P"}, BOUGHT),
        (BOUGHT | {"Buy Ccy": "USD", "Sell Ccy": "EUR"}, BOUGHT | {"Notional": -1e7}),
        ({"Ccy1": "EUR", "Amount1": 1e7, "Ccy2": "USD", "Amount2": -1.08e7, "Value Date": DAY}, BOUGHT),
        ({"Pair": "EURUSD", "Base Amount": 1e7, "Counter Amount": -1.08e7, "Delivery Date": DAY}, BOUGHT),
        ({"Pair": "EURUSD", "Quantity": 1e7, "Price": 1.08, "Tenor": "1Y", "Delivery Date": DAY}, BOUGHT),
        (RATELESS | {"Spot Rate": 1.07, "Fwd Points": 100.0}, BOUGHT),
        (SWAPPED | {"Near Side": "Sell"}, SWAPPED),
        (SWAPPED | {"Near Leg Direction": "Buy"}, SWAPPED | {"Notional": -1e7}),
        (SWAPPED | {"Rate": None, "Swap Points": 100.0, "Side": "Sell/Buy EUR"}, SWAPPED),
        (RECEIVED | {"Pay Ccy": "EUR", "Rec Ccy": "USD"}, RECEIVED | {"Notional": -1e8}),
        (RECEIVED | {"USD Direction": "Pay"}, RECEIVED),
        (
            RECEIVED | {"Direction": "Pay USD Rec EUR", "Principal Exchange": "Both", "Notional Type": "MTM"},
            RECEIVED,
        ),
        (RECEIVED | {"Rate": 0.0, "USD Rate": 0.0}, RECEIVED),
        (RECEIVED | {"Resets": "Constant", "Initial Exchange Rate": 1.1}, RECEIVED | {"USD Notional": 1.1e8}),
        (LEGS | {"Leg 1 Direction": "Pay"}, RECEIVED),
        (LEGS | {"Leg 1 Direction": "Pay", "Leg 2 Direction": "Receive"}, RECEIVED),
        (UNSPREAD | {"Basis (bp)": -20.0}, RECEIVED),
    ],
)
def test_sides_and_amounts_in_either_currency(market, row, plain):
    expected = ok("PV", market, trade(**plain))
    assert abs(expected) > 1000
    near(ok("PV", market, trade(**row)), expected, 1e-6)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (BOUGHT | {"Client Side": "Sell"}, "may be its direction"),
        (BOUGHT | {"Side": "P"}, "P could be pay or purchase"),
        (BOUGHT | {"Side": "Buy", "Buy Ccy": "USD", "Sell Ccy": "EUR"}, "does not agree with"),
        (BOUGHT | {"X1": "USD"}, "write the amount with its currency"),
        (BOUGHT | {"Fwd Points": 100.0}, "may or may not include them"),
        (BOUGHT | {"Outright": 1.09}, "it is not the same as Rate"),
        (RATELESS | {"Countervalue": 1.08e7}, "though 'Countervalue' may bear on it"),
        (SWAPPED | {"Rate": None}, "its far one"),
        (LEGS, "nothing says which leg we pay"),
        (UNSPREAD | {"Level": -20.0}, "may be its spread"),
        (UNSPREAD | {"Rate": 1.085}, "not plainly a coupon"),
        (RECEIVED | {"Resets": "Quarterly"}, "TRUE or FALSE"),
        (
            {"Convention": "ESTR", "End": "5Y", "Notional": 1e8, "Discount Curve": "USD-SOFR"},
            "Discount Curve:Collateral",
        ),
    ],
)
def test_what_may_change_a_trade_is_never_set_aside(market, row, expected):
    assert expected in reason("PV", market, trade(**row))


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Tenor", "EURUSD", "USDJPY"],
            *([t, 1.0, q] for t, q in POINTS),
            *([t, "1bp", q] for t, q in IN_BP),
        ],
        [
            ["Tenor", "Quote", "Unit"],
            *([*row, "pips"] for row in POINTS),
            ["2Y", -0.4, "%"],
            ["5Y", -48.0, "bp"],
        ],
        [
            ["T", "Dates", "Mid"],
            *([f"JPY{t} BGN Curncy", DAY + dt.timedelta(i), f"{q} pips"] for i, (t, q) in enumerate(POINTS)),
            *([t, None, q] for t, q in IN_BP),
        ],
    ],
)
def test_more_screens(rows):
    near(table("NODES", yen(rows))["DF"], table("NODES", yen(PLAIN))["DF"], 1e-12)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([*POINTS, ["JPY-TIBOR-3M-USD-SOFR-3M-5Y", "-48bp"]], "it is on JPY TIBOR"),
        ([["Type", "Tenor", "Quote", "Index"], ["xccy", "5Y", -48.0, "TIBOR"]], "it is on JPY TIBOR"),
        ([["Tenor", "USD Spread"], *BASIS], "on the dollar leg"),
        ([["Tenor", "GBPUSD"], *POINTS], "does not hold USDJPY quotes"),
        ([["ON", "1.27/1.27"], ["1M", "39/38"]], "row 1 (ON): other rows leave out their minus signs"),
    ],
)
def test_quotes_of_something_else_are_refused(rows, expected):
    assert expected in refusal("USDJPY", rows)


def test_a_wild_short_swap_warns_and_small_cable_points_do_not():
    assert "out of line" in notes(yen([["1W", -900.0], *POINTS[1:]]), "Warning")[0]
    for rows in ([["1M", -0.5], ["3M", 0.2], ["1Y", 1.5]], [["1M", 1.2], ["3M", 1.5]]):
        assert not notes(pair_curve(ok, "GBPUSD", rows=rows), "Warning")
