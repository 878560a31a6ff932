"""Outrights, spreads and flies, against par rates and moved curves."""

import datetime as dt

import numpy as np
import pytest

from tests import fx_samples
from tests.fx_samples import two_pairs
from tests.samples import FEW_TENORS, TENORS, TODAY, quotes
from tests.sheet import near, ok, reason, sofr, table


@pytest.fixture(scope="module")
def curve():
    return sofr()


@pytest.fixture(scope="module")
def market():
    return two_pairs(ok)


STRUCTURES = {
    "10Y": {("10Y",): 1},
    "10s": {("10Y",): 1},
    "5y5y": {("5Y", "5Y"): 1},
    "3x6": {("3x6",): 1},
    "SFRZ6": {("SFRZ6",): 1},
    "O/N": {("ON",): 1},
    "2s10s": {("2Y",): -1, ("10Y",): 1},
    "2s10": {("2Y",): -1, ("10Y",): 1},
    "5s/30s": {("5Y",): -1, ("30Y",): 1},
    "2S5S10S fly": {("2Y",): -1, ("5Y",): 2, ("10Y",): -1},
    "10/20/30": {("10Y",): -1, ("20Y",): 2, ("30Y",): -1},
    "18m3y7y": {("18M",): -1, ("3Y",): 2, ("7Y",): -1},
    "1y1y/2y1y": {("1Y", "1Y"): -1, ("1Y", "2Y"): 1},
    "1y1y / 2y1y / 3y1y": {("1Y", "1Y"): -1, ("1Y", "2Y"): 2, ("1Y", "3Y"): -1},
    "SFRZ6/SFRZ7": {("SFRZ6",): -1, ("SFRZ7",): 1},
    "3x6/2Y": {("3x6",): -1, ("2Y",): 1},
    "1y fwd 2s10s": {("2Y", "1Y"): -1, ("10Y", "1Y"): 1},
    "2s10s 6mf": {("2Y", "6M"): -1, ("10Y", "6M"): 1},
}


@pytest.mark.parametrize("what", STRUCTURES)
def test_a_rate_is_the_weighted_sum_of_par_rates(curve, what):
    expected = sum(weight * ok("PAR", curve, *leg) for leg, weight in STRUCTURES[what].items())
    near(ok("RATE", curve, what), expected, 1e-15)


def test_a_range_of_structures_gives_a_range(curve):
    day = dt.date(2031, 3, 19)
    (first, blank), (dated, years) = ok("RATE", curve, [["2s10s", None], [day, 7.0]])
    assert blank is None
    near(
        [first, dated, years],
        [ok("RATE", curve, "2s10s"), ok("PAR", curve, day), ok("PAR", curve, 7.0)],
        1e-15,
    )


@pytest.mark.parametrize(
    ("what", "expected"),
    [
        ("10s2s", "does not run from short to long"),
        ("2s5s10s30s", "has 4 legs"),
        ("5Y/5y", "one leg twice"),
        ("2s10x", "cannot read '2s10x'"),
        ("2Y-10Y", "cannot read"),
        ("1y1y/", "legs"),
        ("ERZ6", "but the curve is USD-SOFR"),
        ("EUR:5Y", "unknown curve 'EUR'"),
        (True, "cannot read"),
    ],
)
def test_an_unreadable_structure_says_so(curve, what, expected):
    assert expected in reason("RATE", curve, [["5Y"], [what]])
    assert "what, row 2" in reason("RATE", curve, [["5Y"], [what]])
    assert expected in reason("STRUCTURE", curve, what, 1000)


@pytest.mark.parametrize("what", STRUCTURES)
def test_a_structure_is_at_par_and_gains_its_dv01_for_each_basis_point_of_its_rate(curve, what):
    trades = ok("STRUCTURE", curve, what, "-25k")
    near(table("PRICE", curve, trades)["PV"], 0, 1e-4)
    moves = 0.001 * np.random.default_rng(1).normal(size=len(TENORS))
    up, down = (ok("BUMP", curve, TENORS, list(sign * moves)) for sign in (1, -1))
    rise = 1e4 * (ok("RATE", up, what) - ok("RATE", down, what))
    assert ok("PV", up, trades) - ok("PV", down, trades) == pytest.approx(-25_000 * rise, rel=1e-5)


def test_a_fly_of_quoted_swaps_has_no_dv01_and_stays_the_same_trades(curve):
    trades = ok("STRUCTURE", curve, "2s5s10s", 10_000)
    assert [row[-1] for row in trades[1:]] == ["receive", "pay", "receive"]
    near(table("PRICE", curve, trades)["DV01"], [-10_000, 20_000, -10_000], 1e-5)
    later = sofr(date=TODAY + dt.timedelta(1))
    assert list(table("CASHFLOWS", later, trades)["Pay"]) == list(table("CASHFLOWS", curve, trades)["Pay"])
    assert "dv01: it is blank" in reason("STRUCTURE", curve, "2s10s", None)


@pytest.mark.parametrize(
    "convention", ["PAR-6M", "ZERO", "UST-PAR", "EUR-EURIBOR6M", "GBP-SONIA", "ZAR-JIBAR3M"]
)
def test_structures_on_other_conventions(convention):
    curve = ok("BUILD", quotes(FEW_TENORS, 0.04 * convention.startswith("ZAR")), "raw", convention, TODAY)
    for what in ("2s10s", "18m/5y5y", 7.0):
        near(table("PRICE", curve, ok("STRUCTURE", curve, what, 5000))["PV"], 0, 1e-5)


def test_a_spread_between_two_currencies(market):
    own = [
        ok("BUILD", fx_samples.rates(pair), "raw", name, TODAY)
        for pair, name in (("EURUSD", "ESTR"), (None, "SOFR"))
    ]
    near(ok("RATE", market, "EUR:10Y/SOFR:10Y"), ok("PAR", own[1], "10Y") - ok("PAR", own[0], "10Y"), 1e-15)
    near(ok("RATE", market, "EUR-ESTR:2s10s"), ok("RATE", own[0], "2Y/10Y"), 1e-15)
    near(ok("RATE", market, "EUR 2Y/10Y"), ok("RATE", own[0], "2Y/10Y"), 1e-15)
    ladder = table("DELTA", market, ok("STRUCTURE", market, "EUR:10Y/USD:10Y", 1000))
    near(sorted(ladder["Delta"][np.abs(ladder["Delta"]) > 1e-4]), [-1000, 1000], 1e-6)
    near(ok("PV", market, ok("STRUCTURE", market, "EURUSD:2s10s", 1000)), 0, 1e-6)
    assert "say which" in reason("RATE", market, "10Y")
