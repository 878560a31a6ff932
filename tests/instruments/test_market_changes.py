"""Terms that depend on the date, rates that have ceased, and curves that stop short of a trade."""

import datetime as dt
import math

import pytest

from curvecore.instruments.contracts import parse_contract
from tests.reading.blotters import grid
from tests.sheet import near, notes, ok, reason, serial, table

QUOTES = grid("1Y,2.5|2Y,2.55|3Y,2.6|5Y,2.7|7Y,2.8|10Y,2.9")
BONDS = grid("Coupon,Maturity,Price|2.6%,2035-08-15,99")


def built(convention, date="2026-12-15", rows=QUOTES, options=None):
    return ok("BUILD", rows, "raw", convention, date, options)


@pytest.mark.parametrize(
    ("convention", "traded", "settles"),
    [
        *((each, "2027-10-08", "2027-10-12") for each in ("BUND", "OAT", "BTP")),
        *((each, "2027-10-11", "2027-10-12") for each in ("BUND", "OAT", "BTP")),
        ("BUND", "2027-10-09", "2027-10-12"),
        ("OAT", "2014-10-03", "2014-10-08"),
        ("OAT", "2014-10-06", "2014-10-08"),
        ("JGB", "2012-04-20", "2012-04-25"),
        ("JGB", "2012-04-23", "2012-04-25"),
        ("JGB", "2018-04-27", "2018-05-02"),
        ("JGB", "2018-05-01", "2018-05-02"),
        ("USD-CORP", "2017-09-01", "2017-09-07"),
        ("USD-CORP", "2017-09-05", "2017-09-07"),
        ("USD-CORP", "2024-05-24", "2024-05-29"),
        ("USD-CORP", "2024-05-28", "2024-05-29"),
        *(("GILT", f"{year}-10-0{day}", f"{year}-10-0{day + 1}") for year, day in ((2012, 1), (2028, 2))),
    ],
)
def test_bonds_settle_by_the_lag_of_their_trade_date(convention, traded, settles):
    listed = [[*BONDS[0], "Convention"], [*BONDS[1], convention]]
    assert table("BONDS", traded, listed)["Settle"][0] == serial(dt.date.fromisoformat(settles))
    assert notes(built(convention, traded, BONDS), "Spot") == [settles]


def test_a_spot_lag_that_is_given_holds_on_every_date():
    assert notes(built("BUND", "2027-10-12", BONDS, "spot_lag=2"), "Spot") == ["2027-10-14"]
    assert notes(built("BUND", "2026-10-12", BONDS, "spot_lag=1"), "Spot") == ["2026-10-13"]


def test_a_column_of_lags_is_held_to_the_lag_of_the_day():
    rows = grid("Coupon,Maturity,Price,Spot lag|2.6%,2035-08-15,99,2")
    built("BUND", "2027-10-08", rows)
    assert "spot_lag=2" in reason("BUILD", rows, "raw", "BUND", "2027-10-11")


def test_jibar_is_warned_of_once_it_has_ceased():
    assert not notes(built("ZAR-JIBAR3M", "2026-12-31"), "Warning")
    assert "ceased after 2026-12-31" in notes(built("ZAR-JIBAR3M", "2027-01-04"), "Warning")[0]


@pytest.mark.parametrize("convention", ["EUR-EURIBOR3M", "EUR-EURIBOR6M"])
def test_euribor_swaps_pay_on_the_bond_basis(convention):
    trades = grid("Tenor,Rate,Notional,Day count|10Y,2.9%,100m,30/360")
    near(ok("PV", built(convention, "2026-12-29"), trades), 0, 1e-3)


@pytest.mark.parametrize(
    ("codes", "per_basis_point"),
    [("SR3H7 SO3H7 ER3H7 ERH7 EDH7 H7", 25), ("SR1H7 SERH7 ZQH7", 41.67), ("SOAH7", 25)],
)
def test_a_lot_has_the_exchanges_tick_value(codes, per_basis_point):
    for contract in map(parse_contract, codes.split()):
        near(contract.face_on("") * 1e-4 * contract.length / 12, per_basis_point, 0.005)
    assert math.isnan(parse_contract("MONTHH7").face_on(""))


def test_extrapolation_is_judged_on_the_curves_that_project_and_discount_a_trade():
    def warnings(curve, trade):
        return [text for text in table("CHECK", curve, grid(trade))["Finding"] if "extrapolated" in text]

    cash, short_cash = built("EUR-ESTR"), built("EUR-ESTR", rows=QUOTES[:3])
    short = built("EUR-EURIBOR3M", rows=QUOTES[:3], options=f"discount={cash}")
    quotes = grid("Type,Tenor,Rate|basis,1Y,9bp|basis,3Y,8bp|swap,5Y,2.8%|swap,10Y,3%")
    six = built("EUR-EURIBOR6M", rows=quotes, options=f"basis_to={short}")
    swap = "End,Rate,Notional,Convention|{},2.8%,100m,{}".format
    assert "where EUR-EURIBOR3M is" in warnings(six, swap("6Y", "EUR-EURIBOR3M"))[0]
    assert "where EUR-EURIBOR3M is" in warnings(six, "Type,End,Spread,Notional|basis,6Y,8bp,100m")[0]
    assert not warnings(six, swap("3Y", "EUR-EURIBOR3M")) + warnings(six, swap("6Y", "EUR-EURIBOR6M"))
    on_short_cash = built("EUR-EURIBOR6M", options=f"discount={short_cash}")
    assert "where EUR-ESTR is" in warnings(on_short_cash, swap("6Y", "EUR-EURIBOR6M"))[0]
    short_on_cash = built("EUR-EURIBOR6M", rows=QUOTES[:3], options=f"discount={cash}")
    assert not warnings(short_on_cash, swap("6Y", "EUR-ESTR"))
