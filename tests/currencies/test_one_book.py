"""One book across several currencies: its value, risk, hedge and P&L."""

import datetime as dt
import math
import pickle
from collections import OrderedDict

import numpy as np
import pytest

import curvecore
from addin import handles
from tests import fx_samples
from tests.fx_samples import MIXED_BOOK, SAMPLES, pair_curve, pair_quotes, rates
from tests.samples import TODAY
from tests.sheet import METHODS, near, notes, ok, reason, serial, table, trade


def market_of(method="raw", options=None, date=TODAY):
    return ok("MARKET", [[pair_curve(ok, pair, method, date=date) for pair in ("EURUSD", "USDJPY")]], options)


@pytest.fixture(scope="module")
def market():
    return market_of()


@pytest.fixture(scope="module")
def eurusd():
    return pair_curve(ok, "EURUSD")


def only(*names):
    return [MIXED_BOOK[0], *(row for row in MIXED_BOOK if row[0] in names)]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_builds_a_pair_whose_exact_deltas_are_the_bumps(method):
    curve, book = pair_curve(ok, "EURUSD", method), only("eur csa", "outright", "basis")
    if "Rich/Cheap" not in (nodes := table("NODES", curve)) and "is a fit" not in str(
        notes(curve, "Warning")
    ):
        near(nodes["Error (bp)"], 0, 1e-6)
    exact, bumped = (table("DELTA", curve, book, *how)["Delta"] for how in ((), ("central", 0.0001)))
    near(exact, bumped, 2e-5 * np.abs(exact).max())


def test_short_dates_subtract_from_spot_and_tenors_add(eurusd):
    pips = {tenor: size * 1e-4 for tenor, size in fx_samples.points("EURUSD")}
    expected = {
        "today": 1.085 - pips["TN"] - pips["ON"],
        **dict.fromkeys(("tom", "ON"), 1.085 - pips["TN"]),
        **dict.fromkeys(("spot", "TN"), 1.085),
        **{tenor: 1.085 + pips[tenor] for tenor in ("SN", "1W", "3M", "1Y")},
    }
    near(np.ravel(ok("FX", eurusd, [[each] for each in expected])), list(expected.values()), 1e-13)
    near(ok("PAR", eurusd, "5Y"), dict(fx_samples.basis("EURUSD"))["5Y"] * 1e-4, 1e-13)


def test_a_cross_is_the_product_of_its_pairs(market):
    day = dt.date(2028, 1, 12)
    euro, yen = ok("FX", market, day, "EURUSD"), ok("FX", market, day, "USD/JPY")
    assert ok("FX", market, day, "EURJPY") == pytest.approx(euro * yen, rel=1e-14)
    assert ok("FX", market, day, "JPYUSD") == pytest.approx(1 / yen, rel=1e-14)
    assert "EURUSD, USDJPY; say which" in reason("FX", market, day)
    assert "add a GBPUSD curve" in reason("FX", market, day, "GBPUSD")


@pytest.mark.parametrize(
    ("question", "column"), [("PRICE", "PV"), ("PRICE", "DV01"), ("PRICE", "Accrued"), ("CASHFLOWS", "PV")]
)
def test_a_swap_is_valued_on_its_own_curves_and_converted_at_todays_rate(market, question, column):
    for name, pair, power in (("eur", "EURUSD", 1), ("jpy", "USDJPY", -1)):
        own = ok("BUILD", rates(pair), "raw", SAMPLES[pair].index, TODAY)
        alone, rate = table(question, own, only(name))[column], ok("FX", market, "today", pair) ** power
        # Both currencies' rates move in DV01, and today's FX rate is fixed by ON and TN.
        near(table(question, market, only(name))[column], rate * alone, 1e-6)


def test_results_in_another_currency(market):
    in_yen = market_of(options="currency=JPY")
    assert " in JPY #" in in_yen
    assert notes(in_yen, "Results in") == ["JPY"]
    rate = ok("FX", market, "today", "USDJPY")
    assert ok("PV", in_yen, MIXED_BOOK) == pytest.approx(rate * ok("PV", market, MIXED_BOOK), rel=1e-12)


@pytest.mark.parametrize("currency", ["USD", "EUR", "JPY"])
@pytest.mark.parametrize("method", ["raw", "natural_cubic"])
def test_exact_deltas_across_all_curves_are_the_bumps(method, currency):
    market = market_of(method, f"currency={currency}")
    ladder, bumped = table("DELTA", market, MIXED_BOOK), table("DELTA", market, MIXED_BOOK, "central", 0.01)
    near(ladder["Delta"], bumped["Delta"], 1e-7 * np.abs(ladder["Delta"]).max())
    spots = [curve for curve, label in zip(ladder["Curve"], ladder["Label"], strict=True) if label == "Spot"]
    assert spots == ["EURUSD", "USDJPY"]


def test_a_bump_of_spot_is_the_market_built_again_a_pip_higher(market):
    higher = ok("MARKET", [pair_curve(ok, "EURUSD"), pair_curve(ok, "USDJPY", options="spot=148.26")])
    near(ok("PV", ok("BUMP", market, "USDJPY:Spot"), MIXED_BOOK), ok("PV", higher, MIXED_BOOK), 1e-5)
    assert "write one of EURUSD:Spot, USDJPY:Spot" in reason("BUMP", market, "Spot")
    up, down = (ok("PV", ok("BUMP", market, "ALL", size), MIXED_BOOK) for size in (0.1, -0.1))
    near((up - down) / 0.2, table("PRICE", market, MIXED_BOOK)["DV01"].sum(), 0.01)
    assert "pips" in reason("BUMP", market, "EURUSD:Spot", "1%")


def hedge_trades(market):
    """The hedge as a trader would book it, from what the result shows."""
    rows = [["Type", "Convention", "Tenor", "Notional"]]
    for curve, label, _, notional, action, _ in ok("HEDGE", market, MIXED_BOOK)[1:]:
        is_pair, verb = "-" not in curve, (action or " ").split(" ")[0]
        kind = (
            "fx_forward" if label == "Spot" else "fx_swap" if "/" in verb else "xccy" if is_pair else "swap"
        )
        # An overnight swap's near leg settles today, so it is two trades and cash.
        assert label != "ON" or abs(notional) < 1e7
        rows += [[kind, curve, label.lower(), notional]] * bool(action and label != "ON")
    return rows


def test_the_hedge_flattens_a_mixed_book(market):
    hedge = table("HEDGE", market, MIXED_BOOK)
    near(hedge["Residual"], 0, 1e-6)
    hedged = ok("BOOK", [ok("BOOK", MIXED_BOOK), ok("BOOK", hedge_trades(market))])
    left = table("DELTA", market, hedged, "central")
    is_overnight = np.array(left["Label"]) == "ON"
    near(left["Delta"][~is_overnight], 0, 0.3)
    assert np.abs(hedge["Delta"]).max() > 50_000
    assert {"receive USD", "pay EUR", "buy EUR"} <= set(hedge["Action"])


@pytest.mark.parametrize("how", ["box", "triangle"])
def test_waves_have_a_row_for_spot(eurusd, how):
    book = only("outright")
    ladder = table("DELTA", eurusd, book, how, None, "1Y, 5Y")
    assert ladder["Label"] == ["1Y", "5Y", "1Y", "5Y", "Spot", "1Y", "5Y"]
    factor = ok("DF", eurusd, dt.date(2027, 3, 10)) * ok("FX", eurusd, "today") / 1.085
    near(ladder["Delta"][4], -4e7 * 1e-4 * factor, 1e-6)


def test_scenarios_move_a_curve_a_currency_the_basis_or_spot(market):
    def pnl(header, size):
        return table("SCENARIOS", market, MIXED_BOOK, [["Name", header], ["s", size]])["PnL"][0]

    def bumped(labels, size):
        return ok("PV", ok("BUMP", market, labels, size), MIXED_BOOK) - ok("PV", market, MIXED_BOOK)

    euro = [f"EUR-ESTR:{tenor}" for tenor in fx_samples.SWAP_TENORS]
    for header in ("EUR", "EUR-ESTR", "EUR 5Y", "EUR-ESTR:10Y"):
        near(pnl(header, 25), bumped(euro, 25), 1e-4)
    for header, size in (("USDJPY", 296.5), ("USDJPY:Spot", "2%"), ("USD/JPY spot (%)", 2)):
        near(pnl(header, size), bumped("USDJPY:Spot", 296.5), 1e-4)
    every = [f"{curve}:{label}" for curve, label, _ in ok("DELTA", market, MIXED_BOOK)[1:] if "-" in curve]
    near(pnl("5Y", -10), bumped(every, -10), 1e-4)
    assert "several pairs" in reason("SCENARIOS", market, MIXED_BOOK, [["Name", "Spot"], ["s", 1]])


@pytest.mark.parametrize("pair", ["EURUSD", "USDJPY"])
def test_a_move_of_the_basis_moves_points_with_it(pair):
    curve = pair_curve(ok, pair)
    for end in ("6M", "5Y"):
        swap = trade(Type="xccy", End=end, Notional=1e8)
        pnl = table("SCENARIOS", curve, swap, [["Name", f"{pair} basis"], ["s", 1]])["PnL"][0]
        annuity = (
            1e8 * 1e-4 * (0.5 if end == "6M" else 4.8) * SAMPLES[pair].spot ** (1 if pair == "EURUSD" else -1)
        )
        assert pnl == pytest.approx(-annuity, rel=0.05)


def test_realised_forwards_keep_every_outright_and_earn_the_dollar_rate(eurusd):
    later, day = ok("ROLL", eurusd, dt.date(2026, 12, 1)), dt.date(2030, 5, 15)
    assert ok("FX", later, day) == pytest.approx(ok("FX", eurusd, day), rel=1e-13)
    dollars = ok("BUILD", rates(), "raw", "USD-SOFR", TODAY)
    book = only("basis", "outright")
    flows = table("CASHFLOWS", eurusd, book)
    to_come = flows["PV"][flows["Pay"] > serial(dt.date(2026, 12, 1))].sum()
    near(ok("PV", later, book), to_come / ok("DF", dollars, dt.date(2026, 12, 1)), 1e-4)


def test_carry_holds_spot_still(eurusd):
    assert ok("FX", ok("ROLL", eurusd, "3M", "same"), "spot") == pytest.approx(1.085, rel=1e-14)
    struck, dollars = ok("FX", eurusd, "9M"), ok("BUILD", rates(), "raw", "USD-SOFR", TODAY)
    # After 91 days, a forward that had 273 days from spot has 182, on the same curve.
    end, sooner = TODAY + dt.timedelta(275), TODAY + dt.timedelta(184)
    forward = trade(Type="fx_forward", End=end, Notional=1e8, Rate=struck)
    expected = 1e8 * (ok("FX", eurusd, sooner) - struck) * ok("DF", dollars, sooner) - ok(
        "PV", eurusd, forward
    )
    near(table("CARRY", eurusd, forward, TODAY + dt.timedelta(91))["Total"], expected, 1e-5)


def test_explain_has_a_row_for_fx(market):
    tomorrow = TODAY + dt.timedelta(1)
    dollars = ok("BUILD", [[tenor, rate + 2e-4] for tenor, rate in rates()], "raw", "USD-SOFR", tomorrow)
    fixing = ok("DATA", [[TODAY, 1.085]])
    after = ok(
        "MARKET",
        [
            pair_curve(ok, "EURUSD", options=f"spot=1.095; fixings={fixing}", date=tomorrow, dollars=dollars),
            pair_curve(ok, "USDJPY", date=tomorrow, dollars=dollars),
        ],
    )
    lines, ladder = dict(ok("EXPLAIN", market, after, MIXED_BOOK)[1:]), table("DELTA", market, MIXED_BOOK)
    assert not any("Spot" in item for item in lines)
    assert abs(lines["Unexplained"]) < 1e-4 * abs(lines["Total"])
    assert lines["FX"] == pytest.approx(100 * ladder["Delta"][ladder["Label"].index("Spot")], rel=0.01)


def test_cash_flows_name_their_currency_and_add_up(market):
    flows = table("CASHFLOWS", market, MIXED_BOOK)
    near(flows["PV"].sum(), ok("PV", market, MIXED_BOOK), 1e-5)
    forward = table("CASHFLOWS", market, only("yen"))
    assert (forward["Leg"], list(forward["Amount"])) == (["JPY cash", "USD cash"], [-3e7 * 131.5, 3e7])
    issue = table("CASHFLOWS", market, only("issue"))
    assert set(issue["Leg"]) == {"JPY fixed", "JPY principal", "USD float", "USD principal"}
    is_fixed = np.array(issue["Leg"]) == "JPY fixed"
    near(issue["Amount"][is_fixed], -5e9 * 0.012 * (issue["End"] - issue["Start"])[is_fixed] / 365, 1e-4)


def running(pair, **more):
    days = [TODAY - dt.timedelta(back) for back in range(1, 200)]
    overnight = f"fixings={ok('DATA', [[day, 0.03] for day in days])}"
    curves = {
        "dollars": ok("BUILD", rates(), "raw", "USD-SOFR", TODAY, overnight),
        "own": ok("BUILD", rates(pair), "raw", SAMPLES[pair].index, TODAY, overnight),
    }
    row = {
        "Id": "old",
        "Type": "xccy",
        "Start": dt.date(2025, 3, 17),
        "End": dt.date(2028, 3, 17),
        "Notional": 1e8,
    }
    return curves, trade(**row, Spread=0, **more)


@pytest.mark.parametrize(("pair", "fixing"), [("EURUSD", 1.12), ("USDJPY", 140.0)])
def test_a_running_reset_is_a_swap_of_one_period_and_a_new_one_after_it(pair, fixing):
    curves, old = running(pair)
    assert f"(old): the {pair} fixing for 2026-06-15 is missing" in reason(
        "PV", pair_curve(ok, pair, **curves), old
    )
    curve = pair_curve(ok, pair, options=f"fixings={ok('DATA', [[dt.date(2026, 6, 15), fixing]])}", **curves)
    parts = [
        ["Type", "Start", "End", "Notional", "Spread", "USD Notional", "Resets"],
        [
            "xccy",
            dt.date(2026, 6, 17),
            dt.date(2026, 9, 17),
            1e8,
            0,
            1e8 * fixing ** math.copysign(1, 2 - fixing),
            False,
        ],
        ["xccy", dt.date(2026, 9, 17), dt.date(2028, 3, 17), 1e8, 0, None, True],
    ]
    whole, apart = table("PRICE", curve, old), table("PRICE", curve, parts)
    for column in ("PV", "DV01", "Accrued"):
        near(whole[column], apart[column].sum(), 1e-6)


def test_a_running_constant_notional_must_be_given():
    curves, old = running("EURUSD", Resets=False)
    assert "(old): it has begun, so give its USD Notional" in reason(
        "PV", pair_curve(ok, "EURUSD", **curves), old
    )


def test_fixed_against_fixed_is_its_cash_flows(eurusd):
    row = {
        "Type": "xccy",
        "End": "2Y",
        "Notional": 1e8,
        "Rate": "2%",
        "USD Rate": "4%",
        "USD Notional": 1.1e8,
    }
    flows = table(
        "CASHFLOWS", eurusd, trade(**row, **{"Frequency": "1Y", "Day count": "30/360", "USD Frequency": "6M"})
    )
    amounts = {leg: flows["Amount"][np.array(flows["Leg"]) == leg] for leg in flows["Leg"]}
    near(amounts["EUR fixed"], [2e6, 2e6 + 2e6 / 360], 1e-6)
    near(amounts["USD fixed"].sum(), -1.1e8 * 0.04 * 732 / 360, 1e-6)
    assert len(amounts["USD fixed"]) == 4
    near([*amounts["EUR principal"], *amounts["USD principal"]], [-1e8, 1e8, 1.1e8, -1.1e8], 1e-6)


def test_an_fx_swap_is_two_forwards(eurusd):
    swap = trade(
        **{
            "Type": "FX swap",
            "Near date": "1M",
            "Far date": dt.date(2027, 2, 10),
            "Near rate": 1.09,
            "Far rate": 1.1,
            "Notional": 5e7,
            "Direction": "sell/buy",
        }
    )
    forwards = [
        ["Type", "End", "Rate", "Notional"],
        ["FX fwd", "1M", 1.09, -5e7],
        ["FX fwd", dt.date(2027, 2, 10), 1.1, 5e7],
    ]
    near(ok("PV", eurusd, swap), ok("PV", eurusd, forwards), 1e-6)


def test_each_index_keeps_its_own_discount_curve():
    sofr = ok("BUILD", rates(), "raw", "USD-SOFR", TODAY)
    bonds = ok("BUILD", [["2Y", "5%"], ["10Y", "5.5%"]], "raw", "UST-PAR", TODAY)
    both, swap = ok("MARKET", [sofr, bonds]), only("usd")
    assert ok("PV", both, swap) == ok("PV", sofr, swap)
    assert "give the handle of one of them" in reason("DF", both, 1)


def test_what_is_missing_is_named_with_its_trade(market, eurusd):
    sofr, estr = (
        ok("BUILD", rates(pair), "raw", name, TODAY) for pair, name in ((None, "SOFR"), ("EURUSD", "ESTR"))
    )
    cases = [
        (eurusd, only("jpy"), "row 2 (jpy): it is on JPY-TONA, but the market has only"),
        (
            eurusd,
            only("yen"),
            "row 2 (yen): it is in JPY and USD, but the market has no such pair; add a USDJPY curve",
        ),
        (
            ok("MARKET", [sofr, estr]),
            only("eur"),
            "(eur): it pays EUR, but the market has no rate to convert that to USD; add a EURUSD",
        ),
        (estr, only("eur csa"), "(eur csa), Collateral: collateral in USD on EUR-ESTR cannot be priced"),
        (sofr, only("outright"), "(outright): it is in EUR and USD"),
        (market, trade(End="5Y", Notional=1e6), "give the trade its Convention or its Currency"),
        (market, trade(End="5Y", Notional=1e6, Index="OIS"), "could be USD-SOFR or EUR-ESTR or JPY-TONA"),
        (market, trade(Type="fx_forward", End="1Y", Notional=1e6), "it does not name its pair"),
        (
            market,
            trade(Type="xccy", Pair="EURUSD", End="5Y", Notional=1e6, CSA="EUR"),
            "collateral in EUR on EURUSD",
        ),
    ]
    for curve, book, expected in cases:
        assert expected in reason("PV", curve, book)


def test_a_market_refuses_two_dates_and_two_curves_for_one_index(eurusd):
    other_day = ok("BUILD", rates(), "raw", "GBP-SONIA", TODAY + dt.timedelta(1))
    assert "handle 2: GBP-SONIA is dated 2026-07-22" in reason("MARKET", [eurusd, other_day])
    assert "a second curve for USD-SOFR" in reason(
        "MARKET", [eurusd, ok("BUILD", rates(), "linear_rate", "SOFR", TODAY)]
    )
    assert "a second curve for EURUSD" in reason(
        "MARKET", [eurusd, pair_curve(ok, "EURUSD", options="spot=1.09")]
    )
    assert "has no currency or index" in reason(
        "MARKET", [eurusd, ok("BUILD", rates(), "raw", "ZERO", TODAY)]
    )
    assert "results cannot be in GBP" in reason("MARKET", eurusd, "currency=GBP")


def test_a_market_is_rebuilt_from_its_handle_alone(market, monkeypatch):
    book = ok("BOOK", MIXED_BOOK)
    expected = ok("DELTA", market, book)
    monkeypatch.setattr(handles, "_cache", OrderedDict())
    monkeypatch.setattr(handles, "_weight", 0.0)
    assert ok("DELTA", market, book) == expected


def test_the_scorecard_and_the_check_take_a_market(market):
    assert ok("CHECK", market, MIXED_BOOK)[1:] == [
        ["note", "trades, row 2 (usd)", "its Start is blank among filled rows, so it starts at spot"],
        ["note", "trades, row 4 (eur csa)", "its Start is blank among filled rows, so it starts at spot"],
        ["note", "trades, row 5 (jpy)", "its Start is blank among filled rows, so it starts at spot"],
        ["note", "trades, row 8 (basis)", "its Start is blank among filled rows, so it starts at spot"],
    ]
    scores = table("COMPARE", market, "raw, harmonic_rt", MIXED_BOOK)
    assert scores["Status"] == ["ok", "ok"]
    near(scores["PV"][0], ok("PV", market, MIXED_BOOK), 1e-6)


def test_in_python(market):
    def pair(name):
        own = curvecore.Curve(rates(name), "raw", SAMPLES[name].index, TODAY)
        dollars = curvecore.Curve(rates(), "raw", "USD-SOFR", TODAY)
        return curvecore.Curve(
            pair_quotes(name), "raw", name, TODAY, spot=SAMPLES[name].spot, discount=dollars, basis_to=own
        )

    both = pickle.loads(pickle.dumps(curvecore.market([pair("EURUSD"), pair("USDJPY")])))
    assert both.pv(MIXED_BOOK) == ok("PV", market, MIXED_BOOK)
    assert both.fx("1Y", "EURUSD") == ok("FX", market, "1Y", "EURUSD")


@pytest.mark.parametrize(
    ("whole", "terms"), [("EUR", ["EUR 1Y", "EUR 10Y"]), ("EURUSD basis", ["EURUSD 2Y"])]
)
def test_a_move_of_a_whole_curve_adds_to_those_of_its_terms(market, whole, terms):
    def pnl(headers, sizes):
        return table("SCENARIOS", market, MIXED_BOOK, [["Name", *headers], ["s", *sizes]])["PnL"][0]

    alone = pnl([whole], [10])
    assert abs(alone) > 1000
    near(pnl([*terms, whole], [*[0] * len(terms), 10]), alone, 1e-4)
    near(pnl([whole, *terms], [7, *[3] * len(terms)]), alone, 1e-3)
    twice = [["Name", "EUR", "EUR-ESTR"], ["s", 1, 2]]
    assert "second column for one curve" in reason("SCENARIOS", market, MIXED_BOOK, twice)


@pytest.mark.parametrize("pair", ["EURUSD", "usd/jpy"])
def test_one_swap_on_a_pair_must_say_which_kind(pair):
    assert "Type xccy" in reason("SWAP", "5Y", None, "10m", "pay", None, pair)
