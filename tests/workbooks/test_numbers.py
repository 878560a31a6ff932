"""The templates' key numbers, against direct calls and the worked examples."""

import pytest
from click.testing import CliRunner

from addin import call
from addin.cli import main
from tests.workbooks.support import column, filled, opened, values


def sofr_curve(book, quotes, date="ValuationDate", options=None):
    return call("CURVE_BUILD", quotes, book.value("Method"), "USD-SOFR", book.value(date), options)


def test_hedging_agrees_with_direct_calls():
    book = opened("hedging")
    quotes, trades = filled(book.read("Quotes")), book.read("Trades")
    curve = sofr_curve(book, quotes)
    assert book.value("BookPV") == pytest.approx(call("CURVE_PV", curve, trades))
    assert values(book, "Bumps!D8:D39") == pytest.approx(
        column(call("CURVE_DELTA", curve, trades, "up"), "Delta"), abs=0.01
    )
    notionals = column(call("CURVE_HEDGE", curve, trades), "Notional")
    assert column(book.read("HedgeTable"), "Notional") == pytest.approx(notionals)

    moves = values(book, "WhatIf!B8:B39")
    moved = [[tenor, rate + move / 100] for (tenor, rate), move in zip(quotes[1:], moves, strict=True)]
    unhedged = call("CURVE_PV", sofr_curve(book, moved), trades) - book.value("BookPV")
    assert book.value("UnhedgedPnL") == pytest.approx(unhedged)
    assert abs(book.value("HedgedPnL")) < 0.01 * abs(unhedged)


def test_the_lesson_on_kinks_holds():
    def largest_gap(changes):
        return max(map(abs, values(opened("hedging", changes), "Bumps!J8:J39")))

    assert largest_gap({}) > 1000
    assert largest_gap({"BumpSize": 0.001}) < 100
    assert largest_gap({"Method": "harmonic_rt"}) < 100


def test_methods_gives_the_worked_hedges_of_a_51_month_swap():
    book = opened("methods", {"DataSet": "Ten par swaps"})
    expected = {
        "E": [0, 0, 0, 0.743, 0.257, 0],
        "F": [-0.0186, 0.0582, -0.1628, 0.9241, 0.2383, -0.0529],
        "G": [0, 0, -0.065, 0.858, 0.529, -0.025],
        **{letter: [-0.489, 0.677, -0.707, 1.297, 0.065, 0] for letter in "KLMN"},
        **{letter: [0, 0, 0, 0.743, 0.257, 0] for letter in "QRST"},
    }
    for letter, notionals in expected.items():
        assert values(book, f"Hedges!{letter}26:{letter}31") == pytest.approx(notionals, abs=0.0025), letter


def test_the_scorecard_is_curve_quality_of_each_method():
    book = opened("methods")
    curve = call(
        "CURVE_BUILD", book.read("Quotes"), "monotone_convex", "USD-SOFR", book.value("ValuationDate")
    )
    expected = {metric: value for metric, value, _ in call("CURVE_QUALITY", curve)}
    header, status, *rows = book.read("Scorecard!A7:D25")
    assert (header[3], status[3]) == ("monotone_convex", "ok")
    for metric, *_, shown in rows:
        assert shown == ("" if expected[metric] is None else pytest.approx(expected[metric], abs=1e-6))


def test_markets_passes_its_options_to_the_curves():
    book = opened("markets")
    today, meetings = book.value("ValuationDate"), values(book, "Meetings")
    options = [
        ["meetings", call("CURVE_DATA", book.read("Meetings"))],
        ["volatility", book.value("Volatility")],
    ]
    sofr = call("CURVE_BUILD", book.read("SOFRQuotes"), book.value("SOFRMethod"), "USD-SOFR", today, options)
    assert call("CURVE_DF", book.value("SOFRCurve"), "3Y") == pytest.approx(
        call("CURVE_DF", sofr, "3Y"), abs=1e-12
    )
    assert call("CURVE_DF", book.value("SOFRCurve"), "2Y") == pytest.approx(
        call("CURVE_DF", sofr, "2Y"), abs=1e-12
    )
    first, last = (
        call("CURVE_FWD", book.value("SOFRCurve"), day) for day in (meetings[1] + 1, meetings[2] - 1)
    )
    assert first == pytest.approx(last)
    # A step's overnight rate is its swap's rate, less the compounding.
    assert [100 * rate for rate in values(book, "SOFR!K8:K12")] == pytest.approx(
        values(book, "SOFR!E9:E13"), abs=0.01
    )
    assert ["Discounted on", "EUR-ESTR"] in call("CURVE_INFO", book.value("EuriborCurve"))


def test_desk_agrees_with_direct_calls():
    book = opened("desk")
    trades, options = book.read("Trades"), [["fixings", call("CURVE_DATA", book.read("FixingRates"))]]
    today = sofr_curve(book, book.read("Quotes"), options=options)
    yesterday = sofr_curve(book, book.read("PreviousQuotes"), "PreviousDate", options)
    value = call("CURVE_PV", today, trades)
    assert book.value("BookPV") == pytest.approx(value)
    assert values(book, "Blotter!K8:K157") == pytest.approx(
        column(call("CURVE_PRICE", today, trades), "DV01")
    )
    assert values(book, "Blotter!N8:N157") == pytest.approx(
        column(call("CURVE_CARRY", today, trades, "1M"), "Total")
    )
    assert book.value("ScenarioPnL") == pytest.approx(
        call("CURVE_PV", call("CURVE_BUMP", today, "ALL", 25), trades) - value
    )
    # No trade pays between the two days.
    assert book.value("DailyPnL") == pytest.approx(value - call("CURVE_PV", yesterday, trades))
    assert sum(values(book, "Summary!B16:B19")) == pytest.approx(book.value("DailyPnL"))


def test_demo_prints_the_curve_the_hedge_and_the_move():
    result = CliRunner().invoke(main, ["demo"])
    assert result.exit_code == 0, result.output
    before = opened("hedging")
    after = opened("hedging", {"Market!B22": before.value("Market!B22") + 0.05})
    change = after.value("BookPV") - before.value("BookPV")
    for text in (before.value("Curve"), f"{before.value('Hedge!D22'):,.0f}", f"{change:,.0f}", "checks pass"):
        assert text in result.output
