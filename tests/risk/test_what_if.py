import datetime as dt

import numpy as np
import pytest

from tests import oracle
from tests.instruments.test_bonds import BONDS
from tests.instruments.test_futures import MEETINGS, meeting_rows
from tests.samples import BOOK, FEW_TENORS, TODAY, history, quotes
from tests.sheet import EXACT_METHODS, METHODS, matrix, near, notes, ok, reason, serial, sofr, table, trade

AT_PAR = trade(End="7Y", Notional=1e8)


def few(method=None):
    return sofr(method, quotes(FEW_TENORS))


def euribor(method=None, level=0.0, date=TODAY):
    discount = ok("BUILD", quotes(FEW_TENORS, level - 0.015), method, "EUR-ESTR", date)
    return ok(
        "BUILD", quotes(FEW_TENORS[2:], level - 0.01), method, "EUR-EURIBOR6M", date, f"discount={discount}"
    ), discount


def test_a_bump_is_the_curve_of_the_moved_quotes():
    rows = quotes(FEW_TENORS)
    rows[3][1] += 0.0002
    rows[7][1] -= 0.0005
    bumped = ok("BUMP", few(), [["24M"], [None], [8]], [[2], [None], ["-5bp"]])
    near(table("NODES", bumped)["DF"], table("NODES", sofr(rows=rows))["DF"], 1e-14)


def test_a_number_that_is_both_a_label_and_a_position_is_refused():
    curve = ok("BUILD", [[0.5, 0.03], [1, 0.03], [2, 0.03], [10, 0.03]])
    assert "write 2Y for the one, or #2" in reason("BUMP", curve, 2)
    for which, moved in (("2Y", 2), ("#2", 1), (10, 3), (0.5, 0), (4, 3)):
        near(table("NODES", ok("BUMP", curve, which))["Zero"], 0.03 + 1e-4 * np.eye(4)[moved], 1e-15)


def test_a_label_picks_the_curves_own_quote_unless_it_names_another():
    curve, _ = euribor()
    both = [["End", "Notional", "Convention"], ["5Y", 1, "EUR-ESTR"], ["5Y", 1, None]]
    for which, moves in (("5Y", [0, 1e-4]), ("EUR-ESTR:5Y", [1e-4, 0]), ("ALL", [1e-4, 1e-4])):
        near(
            table("PRICE", ok("BUMP", curve, which), both)["Par"] - table("PRICE", curve, both)["Par"],
            moves,
            1e-13,
        )


@pytest.mark.parametrize("method", METHODS)
def test_a_shift_moves_zero_rates_linearly_between_terms(method):
    curve, at = few(method), [[0.3, 2, 4.4, 10, 35]]
    moved = ok("SHIFT", curve, [[10, 2]], [[8, -4]])
    near(
        np.subtract(ok("ZERO", moved, at), ok("ZERO", curve, at)),
        1e-4 * np.interp(at, [2, 10], [-4, 8]),
        1e-14,
    )
    near(
        ok("FWD", moved, 4.4),
        (4.40001 * ok("ZERO", moved, 4.40001) - 4.39999 * ok("ZERO", moved, 4.39999)) / 2e-5,
        1e-9,
    )
    near(table("NODES", ok("BUMP", moved, "5Y", 0))["DF"], table("NODES", moved)["DF"], 1e-12)


def test_boxes_and_triangles_move_forwards():
    curve, at = few(), [[1, 2.5, 4, 6]]
    for shape, expected in (("box", [1, 5, 5, 3]), ("triangle", [1, 1 + 4 / 6, 1 + 16 / 6, 4.6])):
        moved = ok("SHIFT", curve, [[2, 5, 10]], [[1, 5, 3]], shape)
        near(1e4 * np.subtract(ok("FWD", moved, at), ok("FWD", curve, at)), [expected], 1e-10)


@pytest.mark.parametrize("method", METHODS)
def test_moves_compose_and_par_trades_keep_their_strikes(method):
    for curve in (few(method), euribor(method)[0]):
        strike = table("CASHFLOWS", curve, AT_PAR)["Rate"].max(
            initial=0, where=np.array(table("CASHFLOWS", curve, AT_PAR)["Leg"]) == "fixed"
        )
        moved = ok("ROLL", ok("SHIFT", ok("BUMP", curve, "7Y", 3), "2Y;10Y", [[5, 15]]), "4M")
        last = ok("BUMP", moved, "5Y", 2)
        fixed = trade(Start=dt.date(2026, 7, 23), End="7Y", Rate=strike, Notional=1e8)
        assert abs(ok("PV", last, AT_PAR)) > 1e5
        near(ok("PV", last, AT_PAR), ok("PV", last, fixed), 1e-6)
        near(
            table("DELTA", last, AT_PAR)["Delta"],
            table("DELTA", last, AT_PAR, "central", 0.002)["Delta"],
            0.05,
        )
        if method in EXACT_METHODS:
            near(
                np.subtract(ok("PAR", last, [["3Y", "5Y"]]), ok("PAR", moved, [["3Y", "5Y"]])),
                [[0, 2e-4]],
                1e-12,
            )


MARKETS = {
    "sofr": lambda: (few(), few(), BOOK),
    "euribor": lambda: (*euribor(), [*BOOK, ["d", None, "40M", 0.02, 1e8, "pay"]]),
    "textbook": lambda: (curve := ok("BUILD", quotes(FEW_TENORS), None, "PAR-3M", TODAY), curve, BOOK),
    "zero": lambda: (curve := ok("BUILD", quotes(FEW_TENORS), None, None, TODAY), curve, BOOK),
    "meetings": lambda: (
        curve := sofr(None, meeting_rows(), f"meetings={ok('DATA', [MEETINGS])}"),
        curve,
        BOOK,
    ),
    "futures": lambda: (
        curve := sofr(None, [["SR1Q26", 96.2], ["SFRU6", 96.3], ["SFRZ6", 96.4], ["5Y", 0.037]]),
        curve,
        BOOK,
    ),
    "bonds": lambda: (
        curve := ok("BUILD", BONDS, None, "UST", TODAY),
        curve,
        trade(Type="bond", End="2033-02-15", Rate=0.05, Notional=1e8),
    ),
}


@pytest.mark.parametrize("market", MARKETS)
@pytest.mark.parametrize("days", [1, 4, 45, 200, 800])
def test_realising_the_forwards_earns_only_the_funding(market, days):
    curve, discount, book = MARKETS[market]()
    horizon = TODAY + dt.timedelta(days)
    flows = table("CASHFLOWS", curve, book)
    paid = flows["Pay"] <= (serial(horizon) if flows["Pay"].max() > 1000 else days / 365)
    expected = flows["PV"][~paid].sum() / ok("DF", discount, horizon)
    near(ok("PV", ok("ROLL", curve, horizon), book), expected, 1e-5)
    near(
        ok("PV", ok("ROLL", ok("ROLL", curve, TODAY + dt.timedelta(days // 2)), horizon), book),
        expected,
        1e-5,
    )


def test_rolling_with_the_same_shape_keeps_the_zero_rates():
    at = [[0.1, 1.7, 12, 40]]
    near(ok("ZERO", ok("ROLL", few(), "6M", "same"), at), ok("ZERO", few(), at), 1e-14)


def test_a_rolled_curve_lists_the_quotes_that_ran_off():
    assert notes(ok("ROLL", MARKETS["futures"]()[0], "2M"), "Left out") == [
        "row 1 (SR1Q26): run off by 2026-09-21"
    ]


@pytest.mark.parametrize("method", METHODS)
def test_scenarios_equal_bumps_done_one_at_a_time(method):
    rows = [
        ["Scenario", "10Y", "2Y"],
        ["up", 25, 25],
        ["steep", 10, -10],
        ["still", 0, 0],
        ["crash", -150, -120],
    ]
    curve = few(method)
    ends = table("NODES", curve)["End"]
    result = table("SCENARIOS", curve, BOOK, rows)
    by_hand = [
        ok(
            "PV",
            ok("BUMP", curve, [FEW_TENORS], [np.interp(ends, ends[[3, 7]], [short, long]).tolist()]),
            BOOK,
        )
        for _, long, short in rows[1:]
    ]
    near(result["PV"], by_hand, 0.001)
    near(result["PnL"], result["PV"] - ok("PV", curve, BOOK), 1e-6)


def test_scenarios_move_both_curves():
    near(
        table("SCENARIOS", euribor()[0], BOOK, [["", "5Y"], ["up", 20]])["PV"],
        ok("PV", euribor(level=0.002)[0], BOOK),
        0.001,
    )


def test_bad_scenarios_are_named():
    assert "scenario mad:" in reason(
        "SCENARIOS", few(), BOOK, [["", "20Y", "30Y"], ["fine", 1, 1], ["mad", 0, 2000]]
    )
    assert "row 2 (gap), 5Y: it is blank" in reason(
        "SCENARIOS", few(), BOOK, [["", "2Y", "5Y"], ["gap", 1, None]]
    )


@pytest.mark.parametrize("method", ["natural_cubic", "harmonic_rt"])
def test_gamma_agrees_with_second_differences(method):
    curve = few(method)
    gamma = matrix("GAMMA", curve, BOOK)
    near(gamma, gamma.T, 0.002)
    for i, j in ((7, 7), (6, 7), (5, 8), (8, 8)):
        corners = [
            ok("PV", ok("BUMP", ok("BUMP", curve, i + 1, a), j + 1, b), BOOK) * a * b
            for a in (0.5, -0.5)
            for b in (0.5, -0.5)
        ]
        near(gamma[i, j], 4 * sum(corners), 0.002)
    assert np.abs(gamma).max() > 10


def test_carry_is_the_interest_earned_and_roll_the_rest():
    curve = ok("BUILD", [[1, 0.04]], None, None, TODAY)
    coupon = ok("PAR", curve, 10)
    result = table("CARRY", curve, trade(Type="bond", End=10, Rate=coupon, Notional=1e6), "1Y")
    near([result["Carry"][0], result["Roll"][0]], [1e6 * coupon, 0], 1e-6)
    near(table("CARRY", curve, AT_PAR, "6M")["Total"], 0, 1e-6)


def test_carry_counts_the_cash_paid_by_the_horizon():
    curve, horizon = few(), dt.date(2027, 10, 1)
    flows = table("CASHFLOWS", curve, BOOK)
    cash = flows["Amount"][flows["Pay"] <= serial(horizon)].sum()
    assert abs(cash) > 1e4
    change = ok("PV", ok("ROLL", curve, horizon, "same"), BOOK) - ok("PV", curve, BOOK)
    near(table("CARRY", curve, BOOK, horizon)["Total"].sum(), change + cash, 1e-5)


def explained(before, after, book):
    result = table("EXPLAIN", before, after, book)
    assert [result["Item"][0], *result["Item"][-3:]] == ["Time", "Gamma", "Unexplained", "Total"]
    near(result["PnL"][:-1].sum(), result["PnL"][-1], 1e-6)
    return result["PnL"]


@pytest.mark.parametrize("method", ["natural_cubic", "harmonic_rt", "bspline"])
@pytest.mark.parametrize("seed", range(3))
def test_a_random_move_is_explained(method, seed):
    moves = np.random.default_rng(seed).normal(0, 0.001, 10)
    rows = [[tenor, rate + move] for (tenor, rate), move in zip(quotes(FEW_TENORS), moves, strict=True)]
    before, after = few(method), sofr(method, rows[::-1])
    pnl = explained(before, after, BOOK)
    assert pnl[0] == 0
    assert abs(pnl[-2]) < 0.001 * np.abs(pnl[1:-3]).sum()
    near(pnl[1:-3], table("DELTA", before, BOOK)["Delta"] * moves * 1e4, 1e-5)
    near(pnl[-1], ok("PV", after, BOOK) - ok("PV", before, BOOK), 1e-6)


def test_explain_across_dates_counts_the_cash_paid():
    later = dt.date(2026, 8, 4)
    oracle.value_on(later)
    fixings = oracle.fix_history(oracle.MARKETS["USD-SOFR"], dt.date(2025, 7, 1))
    before = sofr("raw", options=f"fixings={ok('DATA', [row for row in fixings if row[0] < TODAY])}")
    after = sofr("raw", quotes(level=0.0005), f"fixings={ok('DATA', fixings)}", later)
    swap = trade(Start=dt.date(2024, 7, 24), End="5Y", Rate=0.05, Notional=1e8)
    history_curve = sofr("raw", options=f"fixings={ok('DATA', fixings)}", date=dt.date(2026, 7, 27))
    cash = table("CASHFLOWS", history_curve, swap)
    paid = cash["Amount"][cash["Pay"] <= serial(later)].sum()
    pnl = explained(before, after, swap)
    assert paid > 1e6
    near(pnl[-1], ok("PV", after, swap) + paid - ok("PV", before, swap), 1e-5)
    assert abs(pnl[0]) < 0.05 * paid
    assert abs(pnl[-2]) < 1


def test_explain_on_two_curves():
    pnl = explained(euribor("raw")[0], euribor("raw", 0.001)[0], BOOK)
    assert len(pnl) == 18 + 4
    assert abs(pnl[-2]) < 0.001 * np.abs(pnl[1:-3]).sum()


def test_explain_sets_a_change_of_quotes_apart_and_needs_its_days_in_order():
    fewer = sofr(rows=[row for row in quotes(FEW_TENORS) if row[0] != "7Y"])
    lines = dict(ok("EXPLAIN", few(), fewer, BOOK)[1:])
    near(lines["Change of instruments"], ok("PV", fewer, BOOK) - ok("PV", few(), BOOK), 1e-6)
    assert "swap them" in reason("EXPLAIN", ok("ROLL", few(), "1M"), few(), BOOK)


def test_pca_agrees_with_a_direct_svd_and_feeds_scenarios():
    rows = history(60)
    changes = 100 * np.diff([row[1:] for row in rows[:0:-1]], axis=0)
    _, sizes, vectors = np.linalg.svd(changes - changes.mean(axis=0))
    result = matrix("PCA", rows, 4)
    near(np.abs(result[:, :-1]), np.abs(vectors) * sizes[:, None] / np.sqrt(len(changes) - 1), 1e-10)
    near(result[:, -1], sizes**2 / (sizes**2).sum(), 1e-12)
    assert table("SCENARIOS", few(), BOOK, ok("PCA", rows))["Scenario"] == ["PC1", "PC2", "PC3"]


def test_a_gap_in_a_history_is_refused():
    rows = history()
    rows[4][2] = None
    assert "row 5 (5Y)" in reason("PCA", rows)


@pytest.mark.parametrize("method", ["raw", "monotone_convex"])
def test_risk_stays_sound_as_tenors_roll_past_dated_quotes(method):
    rows = [*meeting_rows(), *([tenor, None, None, 0.038] for tenor in ("TN", "SN"))]
    rows = [*rows[:2], ["1W", None, None, 0.038], ["1M", None, None, 0.0375], *rows[2:]]
    curve, swap = sofr(method, rows), trade(Start="2027-02-01", End="2Y", Rate=0.035, Notional=1e8)
    for days in range(1, 130):
        later = ok("ROLL", curve, TODAY + dt.timedelta(days))
        up, down = (ok("PV", ok("BUMP", later, "ALL", bp), swap) for bp in (1e-4, -1e-4))
        assert table("PRICE", later, swap)["DV01"][0] == pytest.approx((up - down) / 2e-4, rel=1e-3)
        if method == "raw":
            explained(curve, later, swap)


def test_a_turn_stays_on_its_date():
    rows = [[tenor, 0.04] for tenor in ("1M", "3M", "6M", "1Y", "2Y")]
    curve = sofr("raw", rows, f"turns={ok('DATA', [[dt.date(2026, 12, 31), 100]])}", dt.date(2026, 11, 30))
    swap = trade(Start="2027-01-05", End="1W", Rate=0.04, Notional=1e9)
    near(table("CARRY", curve, swap, "1W")["Total"], 0, 20_000)
    later = ok("ROLL", curve, "1W", "same")
    near(
        ok("FWD", later, dt.date(2026, 12, 31)) - ok("FWD", later, dt.date(2026, 12, 30)),
        0.01 * 365 / 360,
        0.0015,
    )
    over = trade(Start="2026-12-28", End="2027-01-05", Rate=0.04, Notional=1e9)
    near(table("COMPARE", later, "linear_rate", over)["PV"], ok("PV", later, over), 20_000)
    assert ok("PV", later, over) < -60_000


def test_explain_across_a_futures_expiry_and_a_roll_of_generic_contracts():
    rows = [["Depo1M", "2%"], ["ERH6", 97.95], ["ERM6", 97.9], ["2Y", "2.2%"]]
    before = ok("BUILD", rows, "raw", "EUR-EURIBOR3M", dt.date(2026, 3, 16))
    after = ok("BUILD", [rows[0], *rows[2:]], "raw", "EUR-EURIBOR3M", dt.date(2026, 3, 17))
    assert not explained(before, after, trade(Start="3M", End="1Y", Notional=1e8))[1:-3].any()
    generic = [
        sofr("raw", [["1M", 0.04], ["FUT1", 96.0], ["FUT2", 96.1]], date=dt.date(2026, 6, day))
        for day in (16, 18)
    ]
    # FUT1 has become the contract that was FUT2, whose price was 96.1, so it has fallen by 10 bp.
    lines = dict(ok("EXPLAIN", *generic, trade(Tenor="SFRU6", Notional=1e8))[1:])
    near([lines["FUT1"], lines["FUT2"], lines["Total"]], [-25_000, 0, -25_000], 1e-4)


def strip(day, codes, tenors, level=0.0):
    """One set of forwards, quoted by whichever instruments are asked for."""
    source = sofr("natural_cubic", quotes(FEW_TENORS, level), date=day)
    rows = [[code, 100 * (1 - ok("RATE", source, code))] for code in codes]
    fixings = ok("DATA", [[day - dt.timedelta(back), 0.038] for back in range(1, 100)])
    return sofr(
        "raw",
        [["1W", ok("PAR", source, "1W")], *rows, *([each, ok("PAR", source, each)] for each in tenors)],
        f"fixings={fixings}",
        day,
    )


@pytest.mark.parametrize("days", [0, 2])
@pytest.mark.parametrize("level", [0.0, 0.0004])
def test_explain_when_the_strip_rolls_and_quotes_come_and_go(days, level):
    day = dt.date(2026, 9, 15)
    before = strip(day, ["SFRU6", "SFRZ6", "SFRH7", "SFRM7"], ["2Y", "5Y", "7Y", "20Y"])
    after = strip(
        day + dt.timedelta(days), ["SFRZ6", "SFRH7", "SFRM7", "SFRU7"], ["2Y", "5Y", "10Y", "20Y"], level
    )
    book = [
        ["Start", "End", "Rate", "Notional"],
        [dt.date(2026, 10, 1), "9Y", 0.04, 1e8],
        [dt.date(2026, 10, 1), "15M", 0.036, -3e8],
    ]
    lines = dict(ok("EXPLAIN", before, after, book)[1:])
    total = lines.pop("Total")
    near([total, sum(lines.values())], ok("PV", after, book) - ok("PV", before, book), 1e-5)
    assert {"SFRU7", "10Y", "Change of instruments"} <= lines.keys()
    assert not {"SFRU6", "7Y"} & lines.keys()
    assert abs(lines["Unexplained"]) < 1e-4 * max(map(abs, lines.values()))
    # A quote that both days have explains its own move, at its own delta.
    delta = dict(zip(*(table("DELTA", after, book)[name] for name in ("Label", "Delta")), strict=True))
    move = 1e4 * (ok("PAR", after, "5Y") - ok("PAR", before, "5Y"))
    assert lines["5Y"] == pytest.approx(delta["5Y"] * move, rel=0.02, abs=1e-6)
    if not days:
        near(lines["Time"], 0, 1e-5)


def test_a_fits_errors_are_not_a_market_move():
    near(explained(few("bspline"), ok("SHIFT", few("bspline"), "5Y", 0), BOOK), 0, 1e-4)
