"""Curves that take their missing terms from a history, and the backtest of that."""

import datetime as dt
import pickle

import numpy as np
import pandas as pd
import pytest

import curvecore
from tests.fit_samples import LIVE, bond_list, live_quotes, past
from tests.samples import BOOK, FEW_TENORS, TODAY, quotes, years
from tests.sheet import (
    EXACT_METHODS,
    FORMULAS,
    METHODS,
    SPLINES,
    matrix,
    near,
    notes,
    ok,
    reason,
    sofr,
    table,
    trade,
)

HISTORY = past()
FILLED = [tenor for tenor in FEW_TENORS if tenor not in LIVE]
YESTERDAY = HISTORY[-2][0]


def arguments(history=HISTORY, rows=None, method=None, convention="USD-SOFR", date=TODAY, options=""):
    return rows or live_quotes(HISTORY), method, convention, date, f"history={ok('DATA', history)}; {options}"


def learned(*given, **named):
    return ok("BUILD", *arguments(*given, **named))


def warnings(curve):
    return " | ".join(notes(curve, "Warning"))


def blanked(rows, tenor, value=None):
    history = [list(row) for row in HISTORY]
    for row in rows:
        history[row][history[0].index(tenor)] = value
    return history


def marks(curve):
    return table("NODES", curve)["Quote"]


@pytest.mark.parametrize("method", EXACT_METHODS)
def test_the_method_runs_through_the_live_and_the_filled_quotes(method):
    curve = learned(method=method)
    nodes, at = table("NODES", curve), [[0.4, 2.5, 14, 33]]
    assert nodes["Label"] == FEW_TENORS
    assert nodes["Source"] == ["live" if tenor in LIVE else "filled" for tenor in FEW_TENORS]
    near(ok("PAR", curve, [LIVE]), [[rate / 100 for _, rate in live_quotes(HISTORY)]], 1e-12)
    typed = sofr(method, list(zip(FEW_TENORS, nodes["Quote"], strict=True)))
    near(ok("DF", curve, at), ok("DF", typed, at), 1e-12)


def test_it_finds_terms_that_the_live_ones_explain_and_says_how_sure_it_is():
    exact = past(noise=0)
    near(marks(learned(exact, live_quotes(exact))), np.array(exact[-1][1:]) / 100, 2e-6)
    curve = learned()
    doubts = table("NODES", curve)["Std error (bp)"]
    assert list(np.isnan(doubts)) == [tenor in LIVE for tenor in FEW_TENORS]
    assert 0.3 < np.nanmin(doubts) < np.nanmax(doubts) < 0.7
    assert [line.split(":")[0] for line in notes(curve, "Filled")] == FILLED
    assert not warnings(curve)


def test_nothing_on_or_after_the_date_is_used():
    day, rows = HISTORY[90][0], live_quotes(HISTORY, 90)
    spoilt = [*HISTORY[:90], *([row[0], 0.01, "#N/A", None, *[99.0] * 7] for row in HISTORY[90:])]
    curves = [learned(each, rows, date=day) for each in (HISTORY, HISTORY[:90], spoilt)]
    assert ok("NODES", curves[0]) == ok("NODES", curves[1]) == ok("NODES", curves[2])
    assert ok("INFO", curves[0]) == ok("INFO", curves[1]) == ok("INFO", curves[2])
    assert "row 91" in reason("BUILD", *arguments(spoilt))


@pytest.mark.parametrize("method", METHODS)
def test_exact_deltas_are_those_of_typing_another_live_quote(method):
    def value(row, step):
        rows = live_quotes(HISTORY)
        rows[row][1] += step
        return ok("PV", learned(rows=rows, method=method), BOOK)

    ladder = table("DELTA", learned(method=method), BOOK)
    assert ladder["Label"] == LIVE
    near(ladder["Delta"], [(value(row, 1e-5) - value(row, -1e-5)) / 2e-3 for row in range(5)], 0.05)
    near(ladder["Delta"], table("DELTA", learned(method=method), BOOK, "central", 0.001)["Delta"], 0.05)


def test_bumps_scenarios_gamma_and_hedges_go_through_the_weights():
    curve = learned(method="natural_cubic")
    typed = [[tenor, rate + 0.1 * (tenor == "5Y")] for tenor, rate in live_quotes(HISTORY)]
    bumped = ok("BUMP", curve, "5Y", 10)
    near(marks(bumped), marks(learned(rows=typed, method="natural_cubic")), 1e-15)
    assert abs(ok("PAR", bumped, "7Y") - ok("PAR", curve, "7Y")) > 2e-4
    moved = table("SCENARIOS", curve, BOOK, [["Name", "2Y", "10Y"], ["up", 20, 20]])["PV"]
    near(moved, ok("PV", ok("BUMP", curve, "ALL", 20), BOOK), 1e-4)
    up, down = (table("DELTA", ok("BUMP", curve, "10Y", bp), BOOK)["Delta"] for bp in (1, -1))
    near(matrix("GAMMA", curve, BOOK)[:, 3], (up - down) / 2, 1e-6)
    hedge = table("HEDGE", curve, BOOK)
    swaps = [["End", "Notional"], *map(list, zip(hedge["Label"], hedge["Notional"], strict=True))]
    near(table("DELTA", curve, swaps)["Delta"], -hedge["Delta"], 1e-5)
    assert "unknown quote '7Y'" in reason("BUMP", curve, "7Y")


@pytest.mark.parametrize("method", ["harmonic_rt", "kernel_ridge"])
def test_a_shifted_or_rolled_curve_keeps_its_shape_and_its_weights(method):
    curve, at = learned(method=method), [[0.7, 3, 7, 20]]
    shifted, rolled = ok("SHIFT", curve, "2Y;10Y", [[5, 25]]), ok("ROLL", curve, "3M", "same")
    near(ok("ZERO", rolled, at), ok("ZERO", curve, at), 1e-14)
    for moved in (shifted, rolled):
        near(ok("ZERO", ok("BUMP", ok("BUMP", moved, "5Y", 3), "5Y", -3), at), ok("ZERO", moved, at), 1e-12)
        near(
            marks(ok("BUMP", moved, "5Y")) - marks(moved),
            marks(ok("BUMP", curve, "5Y")) - marks(curve),
            1e-14,
        )
        near(
            table("DELTA", moved, BOOK)["Delta"], table("DELTA", moved, BOOK, "central", 0.01)["Delta"], 0.01
        )


def test_explain_keeps_the_remarking_of_filled_terms_out_of_time():
    history = blanked([-2], "7Y", HISTORY[-2][FEW_TENORS.index("7Y") + 1] + 0.04)
    before, after = learned(history, live_quotes(history, -2), date=YESTERDAY), learned(history)
    swap = trade(Start=dt.date(2026, 7, 23), End="7Y", Rate=0.04, Notional=1e8, Direction="pay")
    lines = dict(ok("EXPLAIN", before, after, swap)[1:])
    typed = list(zip(FEW_TENORS, marks(before), strict=True))
    near(lines["Time"], ok("PV", sofr(None, typed), swap) - ok("PV", before, swap), 1e-4)
    assert list(lines) == ["Time", "Filled terms", *LIVE, "Gamma", "Unexplained", "Total"]
    assert lines["Filled terms"] > 150_000
    assert abs(lines["Unexplained"]) < 100
    assert "Filled terms" not in dict(ok("EXPLAIN", after, ok("BUMP", after, "5Y"), swap))
    fewer = learned(history, live_quotes(history, live=["2Y", "7Y", "30Y"]))
    near(dict(ok("EXPLAIN", before, fewer, swap)[1:])["Time"], lines["Time"], 1e-4)


def test_curves_and_markets_are_built_on_it():
    estr = learned(method="raw", convention="EUR-ESTR")
    euribor = ok("BUILD", quotes(["4Y", "9Y", "18Y"]), "raw", "EUR-EURIBOR6M", TODAY, f"discount={estr}")
    points, options = [["3M", 1.5], ["1Y", 8.0]], f"spot=1.085; discount={learned()}"
    market = ok("MARKET", [[euribor], [ok("BUILD", points, "raw", "EURUSD", TODAY, options)]])
    book = [
        ["End", "Rate", "Notional", "Convention"],
        ["7Y", 0.02, 1e8, "EUR-EURIBOR6M"],
        ["3Y", 0.05, 1e8, "SOFR"],
    ]
    ladder = table("DELTA", market, book)
    assert ladder["Label"] == [*LIVE, "4Y", "9Y", "18Y", *LIVE, "Spot", "3M", "1Y"]
    near(ladder["Delta"], table("DELTA", market, book, "central", 0.001)["Delta"], 0.01)
    near(table("HEDGE", market, book)["Residual"], 0, 1e-6)


def test_it_reads_back_and_is_scored():
    curve = ok("BUMP", learned(), "10Y", 4)
    near(marks(learned(rows=ok("READ", curve))), marks(curve), 1e-15)
    near(marks(learned(ok("READ", ok("DATA", HISTORY)))), marks(learned()), 1e-15)
    scores = table("COMPARE", curve, "raw; quartic", BOOK)
    near(scores["PV"][1], ok("PV", ok("BUMP", learned(method="quartic"), "10Y", 4), BOOK), 1e-4)
    assert matrix("JACOBIAN", curve).shape == (5, 5)


@pytest.mark.parametrize(
    "history",
    [
        [HISTORY[0], *HISTORY[:0:-1]],
        list(map(list, zip(*HISTORY, strict=True))),
        [HISTORY[0], *([row[0], *(rate / 100 for rate in row[1:])] for row in HISTORY[1:])],
        [["Swap rates"], ["years:", *map(years, FEW_TENORS)], *HISTORY[1:]],
        [
            ["Date", "Tenor", "Rate"],
            *([row[0], *each] for row in HISTORY[1:] for each in zip(FEW_TENORS, row[1:], strict=True)),
        ],
    ],
    ids=["newest first", "dates across", "decimals", "years", "a row for each point"],
)
def test_layouts(history):
    near(marks(learned(history)), marks(learned()), 1e-14)


def test_discount_factors_are_learned_as_their_zero_rates():
    t = np.array([years(tenor) for tenor in FEW_TENORS])
    factors = [HISTORY[0], *([row[0], *np.exp(-t * row[1:] / 100)] for row in HISTORY[1:])]
    curves = learned(factors, live_quotes(factors), convention="DISCOUNT"), learned(convention="ZERO")
    near(*(table("NODES", curve)["DF"] for curve in curves), 1e-12)


@pytest.mark.parametrize(
    ("history", "warning"),
    [
        ([HISTORY[0], *HISTORY[-30:]], "it is short"),
        (HISTORY[:-8], "it is stale: its last day, 2026-07-09"),
        (blanked(range(2, 110, 3), "7Y"), "it has gaps: 7Y or"),
        ([HISTORY[0], *(row for i, row in enumerate(HISTORY[1:]) if i % 4)], "it has gaps"),
        (blanked([-2], "7Y"), "leave 7Y to be marked from an earlier one"),
        (blanked(range(80, 121), "7Y"), "history (7Y): it is not filled"),
        (blanked(range(1, 100), "30Y"), "few rates or none for 30Y"),
        (blanked([-2], "7Y", 4.5), "7Y moved +"),
        ([HISTORY[0], *([row[0], *(rate - 1 for rate in row[1:])] for row in HISTORY[1:])], "same curve"),
        ([[row[0], row[1], row[4]] for row in HISTORY], "it adds no term"),
    ],
)
def test_a_doubtful_history_is_flagged(history, warning):
    curve = learned(history)
    assert warning in warnings(curve)
    assert warning.rpartition(": ")[2] in " ".join(table("CHECK", curve)["Finding"])


def test_a_history_near_zero_is_not_taken_for_other_units():
    level = HISTORY[-2][4] - 0.04
    low = [HISTORY[0], *([row[0], *(rate - level for rate in row[1:])] for row in HISTORY[1:])]
    curve = learned(low, [["2Y", "0.001%"]], convention="EUR-ESTR")
    near(marks(curve), np.array(low[-2][1:]) / 100, 6e-4)


def test_an_older_history_is_less_sure():
    fresh, stale = (table("NODES", learned(each))["Std error (bp)"][1] for each in (HISTORY, HISTORY[:-9]))
    assert 2.5 < stale / fresh < 3.5


@pytest.mark.parametrize(
    ("given", "why"),
    [
        ({"history": [HISTORY[0], *HISTORY[-8:]]}, "7 days before the curve's date"),
        ({"history": past(until=dt.date(2024, 7, 22))}, "over a year before"),
        ({"history": blanked([50], "3Y", "soon")}, "row 51"),
        ({"history": blanked([50], "3Y", 0.0)}, "row 51"),
        ({"history": [[TODAY], [YESTERDAY]]}, "no row of terms"),
        ({"history": [["Date", "12M", *FEW_TENORS[1:]], *HISTORY[1:]]}, "12M and 1Y are the same term"),
        (
            {"history": [HISTORY[0], *([row[0], *(f"{r / 100}%" for r in row[1:])] for row in HISTORY[1:])]},
            "units",
        ),
        ({"rows": quotes(["4Y", "15Y"])}, "no recent rates for any live quote"),
        ({"rows": bond_list(4), "convention": "UST"}, "use swaps, par yields or zero rates"),
        ({"convention": "FORWARD"}, "use swaps, par yields or zero rates"),
    ],
)
def test_a_history_that_cannot_serve_is_refused(given, why):
    assert why in reason("BUILD", *arguments(**given))


def test_live_futures_leave_no_room_for_filled_terms_among_them():
    curve = learned(rows=[["SFRZ6", 96.4], ["SFRH7", 96.45], ["SFRM7", 96.5], *live_quotes(HISTORY)])
    assert [line.split(":")[0] for line in notes(curve, "Left out")] == ["history (6M)", "history (1Y)"]
    assert "none for SFRZ6, SFRH7, SFRM7" in warnings(curve)


def test_python_takes_a_frame_and_pickles():
    frame = pd.DataFrame(HISTORY[1:], columns=HISTORY[0]).set_index("Date")
    curve = curvecore.Curve(live_quotes(HISTORY), None, "USD-SOFR", TODAY, history=frame)
    near(curve.nodes()["Quote"], marks(learned()), 1e-15)
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(curve)).delta(BOOK), curve.delta(BOOK))
    result = curvecore.backtest(frame, LIVE, ["raw"])
    near(result["RMS (bp)"], table("BACKTEST", HISTORY, [LIVE], "raw")["RMS (bp)"], 1e-12)


def test_the_backtest_is_a_build_on_each_day():
    history, errors = HISTORY[:66], {"raw": [], "learned": []}
    for row in range(61, 66):
        day, rows = history[row][0], live_quotes(history, row)
        actual = np.array([rate for _, rate in live_quotes(history, row, FILLED)])
        for name, curve in (
            ("raw", sofr("raw", rows, date=day)),
            ("learned", learned(history, rows, date=day)),
        ):
            errors[name].append(1e4 * np.ravel(ok("PAR", curve, [FILLED])) - 100 * actual)
    result = table("BACKTEST", ok("DATA", history), ", ".join(LIVE), "raw", "USD-SOFR")
    assert (result["Method"], list(result["Days"])) == (["raw", "learned"], [5, 5])
    near(result["RMS (bp)"], [np.sqrt(np.mean(np.square(each))) for each in errors.values()], 1e-7)
    near(result["Max (bp)"], [np.abs(each).max() for each in errors.values()], 1e-7)
    one = table("BACKTEST", history, [LIVE], "raw", "USD-SOFR", "7Y")
    near(one["Max (bp)"], [np.abs(each)[:, 3].max() for each in errors.values()], 1e-7)


def test_learning_beats_the_last_day_which_beats_interpolation():
    result = table("BACKTEST", HISTORY, [LIVE])
    assert result["Method"] == ["monotone_convex", "natural_cubic", "quartic", "last_day", "learned"]
    assert result["RMS (bp)"][4] < result["RMS (bp)"][3] < result["RMS (bp)"][:3].min() / 3


def test_terms_outside_the_live_ones_are_scored_apart():
    def scores(terms):
        return {row[0]: row[1:] for row in ok("BACKTEST", HISTORY[:70], "1Y, 5Y, 20Y", None, None, terms)}

    assert scores(None)["learned"] == scores("2Y, 3Y, 7Y, 10Y")["learned"]
    assert scores(None)["learned_outside"] == scores("3M, 6M, 30Y")["learned"]


def test_a_backtest_that_cannot_run_says_why():
    assert "the history has no 4Y" in reason("BACKTEST", HISTORY, "2Y, 4Y")
    assert "it has 39 days" in reason("BACKTEST", HISTORY[:40], [LIVE])
    assert "every term is live" in reason("BACKTEST", HISTORY, [FEW_TENORS])
    assert "unknown method" in reason("BACKTEST", HISTORY, [LIVE], "magic")
    assert "cannot read 'soon'" in reason("BACKTEST", HISTORY, "2Y, soon")


def test_the_backtest_scores_outer_terms_apart_and_takes_spaces_and_groups():
    short = HISTORY[:64]
    result = table("BACKTEST", short, "1Y 5Y 20Y")
    assert result["Method"][-2:] == ["learned", "learned_outside"]
    for row, terms in ((-2, "2Y, 3Y, 7Y, 10Y"), (-1, "3M, 6M, 30Y")):
        named = table("BACKTEST", short, "1Y 5Y 20Y", "learned", None, terms)
        near(result["RMS (bp)"][row], named["RMS (bp)"][0], 1e-12)
    assert ok("BACKTEST", short, "2 Yr 10 Yr") == ok("BACKTEST", short, "2Y, 10Y")
    assert ok("BACKTEST", short, "3M 5Y") == ok("BACKTEST", short, "3M, 5Y")
    assert table("BACKTEST", short, [LIVE], "fits")["Method"] == ["bspline", *FORMULAS, "learned"]
    assert table("BACKTEST", short, [LIVE], "all")["Method"] == [*SPLINES, "last_day", "baseline", "learned"]


def test_the_baseline_is_a_plain_regression():
    moves = 100 * np.diff([row[1:] for row in HISTORY[1:62]], axis=0)
    live, other = moves[:, [FEW_TENORS.index(tenor) for tenor in LIVE]], moves[:, FEW_TENORS.index("7Y")]
    miss = live[-1] @ np.linalg.lstsq(live[:-1], other[:-1])[0] - other[-1]
    near(table("BACKTEST", HISTORY[:62], [LIVE], "baseline", None, "7Y")["Max (bp)"][0], abs(miss), 1e-9)


@pytest.mark.parametrize(
    ("method", "options", "live"),
    [
        ("nelson_siegel", "", LIVE[1:4]),
        ("svensson", "", LIVE),
        ("kernel_ridge", "", LIVE),
        ("kernel_ridge", "lam=auto; robust=true", LIVE),
        ("smith_wilson", "robust=true", LIVE),
        ("bspline", "lam=auto", LIVE),
    ],
)
def test_a_fit_meets_the_live_quotes(method, options, live):
    rows = live_quotes(HISTORY, live=live)
    curve = learned(rows=rows, method=method, options=options)
    near(ok("PAR", curve, [live]), [[rate / 100 for _, rate in rows]], 1e-9)
    assert "does not reprice" not in warnings(curve)
    near(table("DELTA", curve, BOOK)["Delta"], table("DELTA", curve, BOOK, "central", 0.01)["Delta"], 0.05)


def test_a_fit_that_cannot_meet_them_says_by_how_much():
    curve = learned(method="nelson_siegel")
    misses = np.abs(
        1e4 * np.ravel(ok("PAR", curve, [LIVE])) - [100 * rate for _, rate in live_quotes(HISTORY)]
    )
    assert f"({LIVE[misses.argmax()]}) most, by {misses.max():.1f} bp" in warnings(curve)
    assert "but misses the filled" in warnings(learned(method="svensson"))
