"""FX quotes as screens show them."""

import datetime as dt

import pytest

from addin import call
from tests import fx_samples
from tests.fx_samples import SAMPLES, pair_curve, pair_quotes
from tests.samples import TODAY
from tests.sheet import near, notes, ok, reason, table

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
