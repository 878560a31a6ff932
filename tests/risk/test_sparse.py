"""Risk and hedges on a few pillars, against a curve that has only those."""

import numpy as np
import pytest

from tests.fx_samples import MIXED_BOOK, pair_curve, two_pairs
from tests.samples import BOOK, FEW_TENORS, TODAY, quotes
from tests.sheet import near, ok, reason, sofr, table, trade


@pytest.fixture(scope="module")
def curve():
    return sofr()


@pytest.fixture(scope="module")
def market():
    return two_pairs(ok)


SEVEN = trade(End="7Y", Rate="3.9%", Notional=1e8)


@pytest.mark.parametrize("method", ["raw", "monotone_convex", "natural_cubic"])
@pytest.mark.parametrize("terms", [["5Y", "10Y"], ["2Y", "51M", "10Y", "30Y"], ["10Y"]])
def test_sparse_is_risk_on_a_curve_of_those_pillars(method, terms):
    curve = sofr(method)
    few = sofr(method, [[term, ok("PAR", curve, term)] for term in terms])
    for book in (SEVEN, BOOK):
        ladder = table("DELTA", curve, book, "sparse", None, terms)
        assert ladder["Label"] == terms
        near(ladder["Delta"], table("DELTA", few, book)["Delta"], 1e-5)
        expected = table("HEDGE", few, book)["Notional"]
        swaps = [["Id", "End", "Notional"], *([term, term, 1.0] for term in terms)]
        for hedges, pillars in ((terms, None), (None, terms), (swaps, None)):
            near(table("HEDGE", curve, book, "sparse", None, hedges, pillars)["Notional"], expected, 0.01)


def test_sevens_are_hedged_with_fives_and_tens_only_under_sparse(curve):
    seven = ok("SWAP", "7Y", None, "100m")
    exact = table("HEDGE", curve, seven, None, None, "5s, 10s")
    assert np.isnan(exact["Action"]).all()
    assert not exact["Notional"].any()
    sparse = table("HEDGE", curve, seven, "sparse", None, "5s, 10s")
    assert sparse["Action"] == ["pay", "pay"]
    near(sparse["Residual"], 0, 1e-6)
    assert sparse["Delta"].sum() == pytest.approx(table("PRICE", curve, seven)["DV01"][0], rel=0.01)
    assert "sparse needs its pillars" in reason("DELTA", curve, seven, "sparse")
    assert [row[0] for row in ok("CHECK", curve, seven) if "sparse" in row[2]] == ["note"]
    for hedges, levels in (("5Y, 10Y", ["warning"]), ("5Y, 7Y", [])):
        assert [level for level, _, text in ok("CHECK", curve, seven, hedges) if "sparse" in text] == levels


@pytest.mark.parametrize(
    ("convention", "method"),
    [("ZERO", "raw"), ("FORWARD", "raw"), ("UST-PAR", "bessel"), ("USD-SOFR", "bspline")],
)
def test_sparse_on_other_curves_keeps_about_the_whole_dv01(convention, method):
    curve = ok("BUILD", quotes(FEW_TENORS), method, convention, TODAY)
    hedge = table("HEDGE", curve, SEVEN, "sparse", None, "4Y, 10Y")
    near(hedge["Residual"], 0, 1e-6)
    assert hedge["Delta"].sum() == pytest.approx(table("PRICE", curve, SEVEN)["DV01"][0], rel=0.01)


def test_sparse_across_currencies(market):
    hedges = "SOFR:5Y, SOFR:12Y, EUR:10Y, JPY:10Y, EURUSD:10Y, USDJPY:5Y"
    ladder = table("DELTA", market, MIXED_BOOK, "sparse", None, hedges)
    assert ladder["Label"] == ["5Y", "12Y", "10Y", "Spot", "10Y", "10Y", "Spot", "5Y"]
    whole = table("HEDGE", market, MIXED_BOOK, "sparse", None, None, hedges)
    near(whole["Residual"], 0, 1e-6)


def test_sparse_on_a_pairs_handle_has_those_pillars_on_every_curve():
    swap = trade(Type="xccy", End="7Y", Notional=1e8)
    ladder = table("DELTA", pair_curve(ok, "EURUSD"), swap, "sparse", None, "5Y, 10Y")
    assert ladder["Label"] == ["5Y", "10Y", "5Y", "10Y", "Spot", "5Y", "10Y"]
    assert np.abs(ladder["Delta"][:5]).max() < 0.02 * np.abs(ladder["Delta"][5:]).min()


@pytest.mark.parametrize("terms", ["5Y, 10Y", [[5.0, 10.0]], "5s, 10s, EURUSD:Spot, USDJPY:Spot"])
def test_a_sparse_hedge_with_no_curve_named_is_on_every_curve(market, terms):
    hedge = table("HEDGE", market, MIXED_BOOK, "sparse", None, terms)
    rates = np.array(hedge["Label"]) != "Spot"
    assert rates.sum() == 10
    assert np.abs(hedge["Residual"][rates]).max() < 0.01 * np.abs(hedge["Delta"][rates]).max()
