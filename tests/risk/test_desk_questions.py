"""Each of the desk's one-formula answers, against the long way round through other functions."""

import datetime as dt
import sys

import matplotlib as mpl
import numpy as np
import pytest

import curvecore
from tests import fx_samples
from tests.fx_samples import MIXED_BOOK, pair_curve
from tests.samples import BOOK, FEW_TENORS, TENORS, TODAY, quotes
from tests.sheet import matrix, near, ok, reason, serial, sofr, table, trade

mpl.use("Agg")


@pytest.fixture(scope="module")
def curve():
    return sofr()


@pytest.fixture(scope="module")
def market():
    return ok("MARKET", [pair_curve(ok, pair) for pair in ("EURUSD", "USDJPY")])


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


MEETINGS = [
    dt.date(2026, 7, 30),
    dt.date(2026, 9, 17),
    dt.date(2026, 10, 29),
    dt.date(2026, 12, 10),
    dt.date(2027, 1, 28),
]
LEVELS = [0.0385, 0.0385, 0.036, 0.03475, 0.03225]


def meeting_swaps(first=0):
    """Swaps from each meeting to the next, under a rate that steps to `LEVELS`."""
    rows = [["Start", "End", "Rate"]]
    for start, end, level in list(zip([TODAY, *MEETINGS], MEETINGS, LEVELS, strict=False))[first:]:
        days = (end - start).days
        rows.append([start, end, ((1 + level / 360) ** days - 1) * 360 / days])
    return rows


@pytest.mark.parametrize("by_option", [True, False])
def test_meetings_give_back_the_steps_that_made_the_quotes(by_option):
    options = (
        f"meetings={ok('DATA', [[day] for day in [dt.date(2026, 6, 18), *MEETINGS]])}" if by_option else None
    )
    curve = sofr("monotone_convex", meeting_swaps(), options)
    priced = table("MEETINGS", curve)
    assert list(priced["Meeting"]) == [serial(day) for day in MEETINGS[:-1]]
    near(priced["Rate"][:-1], LEVELS[1:-1], 1e-10)
    near(priced["Change (bp)"][:-1], [0, -25, -12.5], 1e-6)
    near(priced["Moves"][:-1], [0, -1, -1.5], 1e-6)
    near(table("MEETINGS", curve, 12.5)["Moves"], priced["Cumulative (bp)"] / 12.5, 1e-12)
    near(priced["Rate"][-1], LEVELS[-1], 1e-10)
    if by_option:
        near(priced["Rate"], [ok("FWD", curve, day, day + dt.timedelta(1)) for day in MEETINGS[:-1]], 1e-11)


def test_meetings_leave_out_a_turn_and_need_todays_rate(curve):
    meetings = f"meetings={ok('DATA', [[day] for day in MEETINGS])}"
    turned = sofr("raw", meeting_swaps(), f"{meetings}; turns={ok('DATA', [[dt.date(2026, 9, 30), 42]])}")
    near(table("MEETINGS", turned)["Rate"][1], ok("FWD", turned, MEETINGS[1], "1D"), 1e-11)
    assert "today's rate is unknown" in reason("MEETINGS", sofr("raw", meeting_swaps(1), meetings))
    fixing = f"; fixings={ok('DATA', [[TODAY - dt.timedelta(1), 0.041]])}"
    near(table("MEETINGS", sofr("raw", meeting_swaps(1), meetings + fixing))["Change (bp)"][0], -25, 1e-6)
    assert "it has no meetings" in reason("MEETINGS", curve)
    assert "step" in reason("MEETINGS", turned, 0.0025)


BOOKS = [
    [*row, *more]
    for row, more in zip(
        BOOK, [["Book", "Cpty"], ["Rates", "X"], ["Flow", None], ["RATES", "Y"]], strict=True
    )
]


@pytest.mark.parametrize("way", [(None, None), ("up", None), ("box", "2Y, 10Y"), ("sparse", "2Y, 10Y, 30Y")])
def test_risk_by_book_is_each_books_own_price_and_ladder(curve, way):
    headers, *rows = ok("RISK", curve, BOOKS, "book", *way)
    assert [row[0] for row in rows] == ["Rates", "Flow"]
    for name, value, dv01, *deltas in rows:
        own = ok("BOOK", BOOKS, f"where=Book:{name}")
        prices, ladder = table("PRICE", curve, own), table("DELTA", curve, own, way[0], None, way[1])
        assert headers == ["Group", "PV", "DV01", *ladder["Label"]]
        near([value, dv01, *deltas], [prices["PV"].sum(), prices["DV01"].sum(), *ladder["Delta"]], 1e-5)


def test_risk_by_trade_by_blanks_and_by_two_columns(curve, market):
    by_trade, prices = table("RISK", market, MIXED_BOOK), table("PRICE", market, MIXED_BOOK)
    assert by_trade["Group"] == prices["Id"]
    near([by_trade["PV"], by_trade["DV01"]], [prices["PV"], prices["DV01"]], 1e-6)
    near(
        matrix("RISK", market, MIXED_BOOK)[:, 2:].sum(axis=0),
        table("DELTA", market, MIXED_BOOK)["Delta"],
        1e-6,
    )
    assert table("RISK", curve, BOOKS, "Cpty")["Group"] == ["X", "(blank)", "Y"]
    assert table("RISK", curve, BOOKS, "Book, Cpty")["Group"] == ["Rates / X", "Flow / (blank)", "RATES / Y"]
    assert "by: unknown column 'Desk'" in reason("RISK", curve, BOOKS, "Desk")


def test_joined_handles_are_the_trades_of_each(curve):
    dead = [
        ["Id", "End", "Rate", "Notional", "Status", "book"],
        ["d", "3Y", 3.5, 1e7, "live", "Flow"],
        ["e", "4Y", 3.6, 1e7, "cancelled", "Flow"],
    ]
    parts = [ok("BOOK", BOOKS), ok("SWAP", "7Y", "4%", "50m", "pay"), ok("BOOK", dead)]
    whole = ok("BOOK", [[parts[0]], [None], [parts[1]], [parts[2]]])
    assert ok("PRICE", curve, whole)[1:] == [
        pytest.approx(row, abs=1e-7) for part in parts for row in ok("PRICE", curve, part)[1:]
    ]
    assert table("RISK", curve, whole, "Book")["Group"] == ["Rates", "Flow", "(blank)"]
    near(ok("PV", curve, ok("READ", ok("BOOK", [whole, whole]))), 2 * ok("PV", curve, whole), 1e-6)
    foreign = ok("BOOK", trade(Id="x", End="5Y", Notional=1e6, Convention="SONIA"))
    assert reason("PV", curve, ok("BOOK", [whole, foreign])).startswith("trades 2, row 2 (x)")
    assert "handle 2: this is a curve handle" in reason("BOOK", [whole, curve])
    assert "they are for a table" in reason("BOOK", parts, "units=percent")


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


def walk(days, headers=("2Y", "5Y", "10Y", "30Y"), levels=4.0, size=0.04):
    rates = levels + np.cumsum(size * np.random.default_rng(3).normal(size=(days, len(headers))), axis=0)
    return [
        ["Date", *headers],
        *([TODAY - dt.timedelta(days - i), *row] for i, row in enumerate(rates.tolist())),
    ]


@pytest.mark.parametrize(
    ("rows", "confidence", "days", "worst"),
    [(501, None, None, 5), (121, 95, 1, 6), (130, "97.5%", "10D", 3), (101, 0.99, 1, 1), (112, 0.98, 1, 3)],
)
def test_var_is_the_tail_of_each_past_move_as_a_scenario(curve, rows, confidence, days, worst):
    history, span = walk(rows), 10 if days == "10D" else 1
    rates = np.array([row[1:] for row in history[1:]])
    moves = [
        [row[0].isoformat(), *each]
        for row, each in zip(
            history[1 + span :], (100 * (rates[span:] - rates[:-span])).tolist(), strict=True
        )
    ]
    pnl = table("SCENARIOS", curve, BOOK, [["Name", *history[0][1:]], *moves])["PnL"]
    losses, result = (
        np.sort(-pnl)[::-1],
        ok("VAR", curve, BOOK, [history[0], *history[:0:-1]], confidence, days),
    )
    assert [item for item, _ in result[1:5]] == [
        "VaR",
        "Expected shortfall",
        "Observations",
        f"Loss on {moves[pnl.argmin()][0]}",
    ]
    near(
        [value for _, value in result[1:]],
        [losses[worst - 1], losses[:worst].mean(), rows - span, *losses[:5]],
        1e-4,
    )


def test_a_history_too_short_for_the_confidence_says_so(curve):
    assert "99 moves are too few for 99%, which needs 100" in reason("VAR", curve, BOOK, walk(100))
    assert "confidence" in reason("VAR", curve, BOOK, walk(200), 0.01)
    history = walk(200)
    assert "has nothing between" in dict(ok("VAR", curve, BOOK, history[:50] + history[80:]))["Warning"]


def test_var_across_currencies_moves_each_curve_and_spot_by_its_own_history(market):
    headers = ["USD 2Y", "USD 10Y", "EUR-ESTR 5Y", "EURUSD", "EURUSD 5Y"]
    history = walk(121, headers, np.array([4, 4, 2.5, 1.1, -10]), np.array([0.04, 0.04, 0.03, 0.005, 0.3]))
    levels = np.array([row[1:] for row in history[1:]])
    moves = np.diff(levels, axis=0) * [100, 100, 100, 0, 1]
    moves[:, 3] = (levels[1:, 3] / levels[:-1, 3] - 1) * 1.085e4
    pnl = table(
        "SCENARIOS", market, MIXED_BOOK, [["Name", *headers], *(["s", *row] for row in moves.tolist())]
    )["PnL"]
    result = dict(ok("VAR", market, MIXED_BOOK, history))
    near(result["VaR"], -np.sort(pnl)[1], 1e-4)
    assert result["Warning"] == "the history does not move JPY-TONA, USDJPY spot, USDJPY"
    assert "same moves" in dict(ok("VAR", market, MIXED_BOOK, walk(121)))["Warning"]


def test_a_history_may_be_a_handle_with_its_options(curve):
    history = walk(150)
    handle, fewer = ok("DATA", history, "ignore=2Y"), [[day, *rest] for day, _, *rest in history]
    assert ok("VAR", curve, BOOK, handle) == ok("VAR", curve, BOOK, fewer) != ok("VAR", curve, BOOK, history)
    assert ok("PCA", handle) == ok("PCA", fewer)
    by_handle, by_table = (
        ok("HEDGE", curve, BOOK, None, None, "5Y, 10Y", None, each) for each in (handle, fewer)
    )
    assert by_handle == by_table


def test_a_history_of_low_rates_is_settled_by_the_curve():
    curve = ok("BUILD", fx_samples.rates("USDJPY"), "raw", "TONA", TODAY)
    for level in (0.1, 0.5):
        low = walk(150, levels=level, size=0.002)
        decimals = [low[0], *([day, *(each / 100 for each in row)] for day, *row in low[1:])]
        results = [ok("VAR", curve, SEVEN, rows)[1][1] for rows in (low, decimals)]
        near(results, ok("VAR", curve, SEVEN, walk(150, levels=4.0, size=0.002))[1][1], 1e-4)


def test_columns_that_could_be_something_else_are_refused(curve, market):
    for header, size, expected in (
        ("EURUSD", -0.1, "formatted with %"),
        ("EURUSD (%)", 0.01, "formatted with %"),
        ("EUR", "-10%", "head its spot EURUSD"),
        ("EURUSD:6M", 1, "points or the basis"),
    ):
        assert expected in reason("SCENARIOS", market, MIXED_BOOK, [["Name", header], ["s", size]])
    basis = walk(150, ["EURUSD 5Y (%)"], -0.1, 0.003)
    in_bp = walk(150, ["EURUSD 5Y"], -10.0, 0.3)
    near(ok("VAR", market, MIXED_BOOK, basis)[1][1], ok("VAR", market, MIXED_BOOK, in_bp)[1][1], 1e-4)
    assert "too small" in reason("VAR", market, MIXED_BOOK, [in_bp[0], *basis[1:]])
    assert "names no curve and term" in reason("VAR", market, MIXED_BOOK, walk(150, ["EUR"], 1.085, 0.005))
    assert "columns are in EUR, USD" in reason("VAR", curve, BOOK, walk(150, ["USD 2Y", "EUR 10Y"]))


def test_sparse_on_a_pairs_handle_has_those_pillars_on_every_curve():
    swap = trade(Type="xccy", End="7Y", Notional=1e8)
    ladder = table("DELTA", pair_curve(ok, "EURUSD"), swap, "sparse", None, "5Y, 10Y")
    assert ladder["Label"] == ["5Y", "10Y", "5Y", "10Y", "Spot", "5Y", "10Y"]
    assert np.abs(ladder["Delta"][:5]).max() < 0.02 * np.abs(ladder["Delta"][5:]).min()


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


def test_in_python(curve, monkeypatch):
    own = curvecore.Curve(quotes(), None, "USD-SOFR", TODAY)
    assert own.rate("2s10s") == ok("RATE", curve, "2s10s")
    near(own.pv(own.structure("2s5s10s", 1e4)), 0, 1e-6)
    both = curvecore.Book(BOOKS) + curvecore.Book(BOOKS)
    near(own.risk(both, "Book")["PV"], 2 * table("RISK", curve, BOOKS, "Book")["PV"], 1e-6)
    assert own.var(BOOK, walk(150))["Value"][0] == ok("VAR", curve, BOOK, walk(150))[1][1]
    low = walk(150, levels=0.5, size=0.01)
    in_bp, in_percent = (own.var(BOOK, low, units=units)["Value"][0] for units in ("bp", "percent"))
    assert in_percent == pytest.approx(100 * in_bp, rel=0.01)
    zeros = own.plot().lines[0]
    near(zeros.get_ydata(), 100 * own.zero(zeros.get_xdata()), 1e-12)
    near([bar.get_height() for bar in own.plot_ladder(BOOK).patches], own.delta(BOOK)["Delta"], 0)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(curvecore.CurveError, match="pip install matplotlib"):
        own.plot()


@pytest.mark.parametrize("terms", ["5Y, 10Y", [[5.0, 10.0]], "5s, 10s, EURUSD:Spot, USDJPY:Spot"])
def test_a_sparse_hedge_with_no_curve_named_is_on_every_curve(market, terms):
    hedge = table("HEDGE", market, MIXED_BOOK, "sparse", None, terms)
    rates = np.array(hedge["Label"]) != "Spot"
    assert rates.sum() == 10
    assert np.abs(hedge["Residual"][rates]).max() < 0.01 * np.abs(hedge["Delta"][rates]).max()
