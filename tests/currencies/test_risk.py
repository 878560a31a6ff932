"""The risk, hedge and P&L of one book across several currencies."""

import datetime as dt

import numpy as np
import pytest

from tests import fx_samples
from tests.fx_samples import MIXED_BOOK, SAMPLES, only, pair_curve, rates, two_pairs
from tests.samples import TODAY
from tests.sheet import METHODS, near, notes, ok, reason, serial, table, trade


@pytest.mark.parametrize("method", METHODS)
def test_every_method_builds_a_pair_whose_exact_deltas_are_the_bumps(method):
    curve, book = pair_curve(ok, "EURUSD", method), only("eur csa", "outright", "basis")
    if "Rich/Cheap" not in (nodes := table("NODES", curve)) and "is a fit" not in str(
        notes(curve, "Warning")
    ):
        near(nodes["Error (bp)"], 0, 1e-6)
    exact, bumped = (table("DELTA", curve, book, *how)["Delta"] for how in ((), ("central", 0.0001)))
    near(exact, bumped, 2e-5 * np.abs(exact).max())


@pytest.mark.parametrize("currency", ["USD", "EUR", "JPY"])
@pytest.mark.parametrize("method", ["raw", "natural_cubic"])
def test_exact_deltas_across_all_curves_are_the_bumps(method, currency):
    market = two_pairs(ok, method, f"currency={currency}")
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
