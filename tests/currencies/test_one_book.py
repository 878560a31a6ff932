"""A market of several currencies: its forwards, one book's value in it, and what it refuses."""

import datetime as dt
import pickle
from collections import OrderedDict

import numpy as np
import pytest

import curvecore
from addin import handles
from tests import fx_samples
from tests.fx_samples import MIXED_BOOK, SAMPLES, only, pair_curve, pair_quotes, rates, two_pairs
from tests.samples import TODAY
from tests.sheet import near, notes, ok, reason, table, trade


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
    in_yen = two_pairs(ok, options="currency=JPY")
    assert " in JPY #" in in_yen
    assert notes(in_yen, "Results in") == ["JPY"]
    rate = ok("FX", market, "today", "USDJPY")
    assert ok("PV", in_yen, MIXED_BOOK) == pytest.approx(rate * ok("PV", market, MIXED_BOOK), rel=1e-12)


def test_cash_flows_name_their_currency_and_add_up(market):
    flows = table("CASHFLOWS", market, MIXED_BOOK)
    near(flows["PV"].sum(), ok("PV", market, MIXED_BOOK), 1e-5)
    forward = table("CASHFLOWS", market, only("yen"))
    assert (forward["Leg"], list(forward["Amount"])) == (["JPY cash", "USD cash"], [-3e7 * 131.5, 3e7])
    issue = table("CASHFLOWS", market, only("issue"))
    assert set(issue["Leg"]) == {"JPY fixed", "JPY principal", "USD float", "USD principal"}
    is_fixed = np.array(issue["Leg"]) == "JPY fixed"
    near(issue["Amount"][is_fixed], -5e9 * 0.012 * (issue["End"] - issue["Start"])[is_fixed] / 365, 1e-4)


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
