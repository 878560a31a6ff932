"""FX trades as blotters hold them."""

import datetime as dt

import pytest

from tests.fx_samples import MIXED_BOOK, pair_curve
from tests.sheet import near, notes, ok, reason, table, trade

DAY = dt.date(2027, 3, 10)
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
        (PAID | {"Cap": "5%"}, "'5%' means a cap"),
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


@pytest.mark.parametrize(("pair", "rate", "dollars"), [("USDJPY", 140, 1e8 / 140), ("EURUSD", 1.2, 1.2e8)])
def test_an_fx_rate_is_the_way_round_of_the_curves_pair(pair, rate, dollars):
    curve, row = pair_curve(ok, pair), {"Type": "xccy", "End": "5Y", "Notional": 1e8, "Spread": "-20bp"}
    book = ok("BOOK", trade(**row, **{"FX Rate": rate}))
    right = ok("PV", curve, trade(**row, **{"USD Notional": dollars}))
    near([ok("PV", curve, each) for each in (book, ok("READ", book))], right, 1e-6)
    assert f"no rate of {pair}" in reason("PV", curve, trade(**row, **{"FX Rate": 141.2 - rate}))
