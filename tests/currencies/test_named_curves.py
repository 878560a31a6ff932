"""In a market of several curves, a name picks its own curve and the order of the handles changes nothing."""

import pytest

from tests.fit_samples import bond_list, past
from tests.fx_samples import SAMPLES, SWAP_TENORS, pair_curve, pair_quotes, rates
from tests.samples import TODAY, quotes
from tests.sheet import near, ok, reason, table, trade

LONG = SWAP_TENORS[3:]
DOLLARS = trade(Convention="USD-SOFR", End="5Y", Rate="3.5%", Notional=1e8)
EUROS = trade(Convention="EUR-ESTR", End="10Y", Rate="4%", Notional=1e8)
EURIBOR = trade(Convention="EUR-EURIBOR6M", End="5Y", Rate="2.6%", Notional=1e8)


def built(convention, options=None, rows=None):
    return ok("BUILD", rows or quotes(LONG, -0.015), "raw", convention, TODAY, options)


def joined(*handles, options=None):
    return ok("MARKET", [list(handles)], options)


def pnl(market, book, header, size=10):
    return table("SCENARIOS", market, book, [["Name", header], ["s", size]])["PnL"][0]


def history(*headers):
    return [["Date", *headers], *(row[: 1 + len(headers)] for row in past()[1:])]


@pytest.fixture(scope="module")
def estr():
    return ok("BUILD", rates("EURUSD"), "raw", "EUR-ESTR", TODAY)


@pytest.fixture(scope="module")
def pair(estr):
    return pair_curve(ok, "EURUSD", own=estr)


@pytest.fixture(scope="module")
def euribor(estr):
    return built("EUR-EURIBOR6M", f"discount={estr}")


@pytest.mark.parametrize("header", ["EUR5Y", "5Y EUR", "EUR swap 5Y", "EUR OIS 5Y", "EESWE5", "5Y ESTR"])
def test_a_loose_header_moves_its_own_currency(pair, header):
    near(pnl(pair, DOLLARS, header), 0, 1e-6)
    assert pnl(pair, EUROS, header) == pnl(pair, EUROS, "EUR 5Y") < -1e5


def test_a_loose_header_moves_the_basis(pair):
    swap = trade(Type="xccy", End="5Y", Notional=1e8)
    assert pnl(pair, swap, "5Y EUR xccy") == pnl(pair, swap, "EURUSD basis") < -1e5


@pytest.mark.parametrize("header", ["GBP 5Y", "Euribor 5Y", "GBPUSD 5Y", "3M EURUSD points", "Basis 5Y"])
def test_a_column_for_no_curve_of_the_market_is_refused(pair, header):
    assert "none of the curves" in reason("SCENARIOS", pair, DOLLARS, [["Name", header], ["s", 10]])


def test_one_curve_refuses_only_another_currency(estr):
    assert "none of the curves" in reason("SCENARIOS", estr, EUROS, [["Name", "USD 5Y"], ["s", 10]])
    assert pnl(estr, EUROS, "Euribor 5Y") == pnl(estr, EUROS, "5Y")


def test_a_parent_can_be_named_on_its_childs_handle(estr, euribor, pair):
    bumped = ok("BUMP", euribor, [f"EUR-ESTR:{tenor}" for tenor in SWAP_TENORS], 10)
    near(pnl(euribor, EURIBOR, "EUR-ESTR:5Y"), ok("PV", bumped, EURIBOR) - ok("PV", euribor, EURIBOR), 1e-4)
    assert pnl(euribor, EURIBOR, "EUR-EURIBOR6M:5Y") == pnl(euribor, EURIBOR, "5Y")
    on_pair = built("EUR-EURIBOR6M", f"discount={pair}")
    moved = ok("PV", ok("BUMP", on_pair, "Spot", 100), EURIBOR) - ok("PV", on_pair, EURIBOR)
    near(pnl(on_pair, EURIBOR, "Spot", 100), moved, 1e-4)
    proxy = dict(ok("VAR", euribor, EURIBOR, history("EUR-ESTR:2Y", "EUR-ESTR:5Y")))
    assert "move EUR-EURIBOR6M too" in proxy["Warning"]


def test_a_history_moves_each_curve_once(estr, euribor):
    market = joined(estr, euribor)
    named, by_currency = (
        ok("VAR", market, EURIBOR, history(first, "EUR-EURIBOR6M:5Y"))[1][1]
        for first in ("EUR-ESTR:5Y", "EUR 5Y")
    )
    assert named == by_currency > 0
    assert "same curve" in reason(
        "VAR", market, EURIBOR, history("EUR 2Y", "EUR-ESTR:5Y", "EUR-EURIBOR6M:5Y")
    )


def test_a_curve_of_spreads_cannot_be_named(estr, euribor):
    spreads = [["Type", "Tenor", "Rate"], *(["basis", tenor, "8bp"] for tenor in LONG)]
    market = joined(estr, built("EUR-EURIBOR3M", f"discount={estr}; basis_to={euribor}", spreads))
    assert "quoted as spreads" in reason(
        "SCENARIOS", market, EURIBOR, [["Name", "EUR-EURIBOR3M:5Y"], ["s", 1]]
    )


@pytest.mark.parametrize(("term", "remedy"), [("EUR-ESTR:5Y", "in only"), ("Spot", "CURVE_BUMP")])
def test_a_shift_takes_no_curve_among_its_terms(pair, term, remedy):
    assert remedy in reason("SHIFT", pair, term, 10)


def test_a_treasury_is_valued_on_its_par_yields():
    yields, swaps = built("UST-PAR", rows=quotes(LONG, 0.004)), built("USD-SOFR", rows=rates())
    bond = trade(Type="bond", Convention="UST", End="2036-05-15", Rate="4.25%", Notional=1e8)
    near(ok("PV", joined(swaps, yields), bond), ok("PV", yields, bond), 1e-6)


def test_discounting_does_not_depend_on_the_order_of_the_handles(estr, pair):
    curves = built("EUR-EURIBOR3M", f"discount={estr}"), built("EUR-EURIBOR6M", f"discount={pair}")
    for order in (curves, curves[::-1]):
        near(ok("PV", joined(*order, options="currency=EUR"), EUROS), ok("PV", estr, EUROS), 1e-6)


def test_a_horizon_counts_in_the_currency_of_results():
    sofr, sonia = built("USD-SOFR"), built("GBP-SONIA")
    # The 41st day is a holiday in London alone.
    for order in ((sofr, sonia), (sonia, sofr)):
        assert ok("CARRY", joined(*order), DOLLARS, "41D") == ok("CARRY", sofr, DOLLARS, "41D")


def test_a_spread_of_two_currencies_needs_no_pair(estr):
    sofr = built("USD-SOFR", rows=rates())
    near(
        ok("RATE", joined(sofr, estr), "EUR:10Y/USD:10Y"),
        ok("PAR", sofr, "10Y") - ok("PAR", estr, "10Y"),
        1e-15,
    )


def test_a_cross_and_its_inverse_have_one_spot_date():
    market = joined(pair_curve(ok, "USDCAD"), pair_curve(ok, "USDJPY"))
    near(ok("FX", market, "spot", "CADJPY") * ok("FX", market, "spot", "JPYCAD"), 1, 1e-14)
    near(ok("FX", market, "spot", "CADJPY"), ok("FX", market, "2026-07-23", "CADJPY"), 1e-12)


def test_points_follow_the_basis_in_its_own_day_count():
    yen = pair_curve(ok, "USDJPY")
    assert pnl(yen, ok("STRUCTURE", yen, "1Y", 1e4), "USDJPY basis", 1) == pytest.approx(1e4, rel=0.005)


def test_structures_of_bonds_are_at_spot_and_stay_neutral_after_a_roll():
    curve = ok("BUILD", bond_list(8), "raw", "UST", TODAY)
    assert "starts forward" in reason("STRUCTURE", curve, "5y5y", 1e4)
    later = ok("ROLL", curve, "6M")
    near(table("PRICE", later, ok("STRUCTURE", later, "2s10s", 1e4))["DV01"], [-1e4, 1e4], 200)
    assert "before its roll" in reason("STRUCTURE", ok("ROLL", built("ZERO"), "6M"), "2s10s", 1e4)


def test_points_follow_the_basis_alike_with_no_curve_of_the_other_currency():
    dollars, rows = built("USD-SOFR", rows=rates()), pair_quotes("USDJPY")
    points = [row for row in rows if row[0] != "xccy"]
    alone = ok("BUILD", points, "raw", "USDJPY", TODAY, f"spot={SAMPLES['USDJPY'].spot}; discount={dollars}")
    outright = trade(Type="fx_forward", End="1Y", Notional=1e8)
    beside = pair_curve(ok, "USDJPY", dollars=dollars, rows=points)
    near(pnl(alone, outright, "USDJPY basis"), pnl(beside, outright, "USDJPY basis"), 1e-4)
