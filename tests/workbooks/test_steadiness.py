"""The Hedge sheet says whether its hedge holds still, shows one that does, and hedges in a few tenors."""

import pytest

from addin import call
from tests.workbooks.support import assert_sound, column, opened, values

OWN, STEADY = "Hedge!M13", "Hedge!M16"


def notionals(book, method, *arguments, options=None):
    curve = call("CURVE_BUILD", book.read("Quotes"), method, "USD-SOFR", book.value("ValuationDate"), options)
    hedge = call("CURVE_HEDGE", curve, book.read("Trades"), *arguments)
    return dict(zip(column(hedge, "Label"), column(hedge, "Notional"), strict=True))


def test_the_verdict_gives_the_jump_that_a_tick_makes():
    book = opened("hedging")
    ticked = opened("hedging", {"Market!B24": book.value("Market!B24") - 0.0025})
    assert book.value("Market!A24") == book.value("UnsteadyTenor") == "15Y"
    before, after = (each.value("Hedge!D24") for each in (book, ticked))
    assert book.value(OWN).startswith(f"No, not in 15Y: -0.25 bp on 15Y moves this hedge from {before:,.0f}")
    assert after - before > 4e6
    assert book.value(STEADY).startswith("Yes")
    assert abs(ticked.value("Hedge!I24") - book.value("Hedge!I24")) < 0.01 * (after - before)


def test_the_comparison_is_the_hedge_under_harmonic_rt():
    expected = notionals(book := opened("hedging"), "harmonic_rt")
    assert values(book, "Hedge!I8:I39") == pytest.approx(list(expected.values()))
    same = opened("hedging", {"Method": "harmonic_rt"})
    assert same.value(OWN).startswith("Yes")
    assert set(values(same, "Hedge!J8:J39")) == {0}


def test_the_comparison_takes_the_curves_options_and_not_the_methods():
    options = f"turns={call('CURVE_DATA', [['2026-12-31', 80]])}"
    book = opened("hedging", {"Market!G11": "positive=false", "CurveOptions": options})
    assert_sound(book)
    expected = list(notionals(book, "harmonic_rt", options=options).values())
    assert values(book, "Hedge!I8:I39") == pytest.approx(expected)
    assert values(opened("hedging"), "Hedge!I8:I39") != pytest.approx(expected)


def test_a_broken_curve_is_not_called_steady():
    book = opened("hedging", {"Market!B12": "abc"})
    assert book.value(OWN).startswith("Not tested")
    assert book.value(STEADY).startswith("Not tested")


@pytest.mark.parametrize("pillars", ["2Y, 5Y, 10Y, 30Y", "3Y, 51M, 11Y"])
def test_sparse_hedges_in_the_tenors_given(pillars):
    book = opened("hedging", {"HedgeBy": "sparse", "Pillars": pillars})
    assert_sound(book)
    assert values(book, "Hedge!B8:B39") == pillars.split(", ")
    for cells, method in (("Hedge!D8:D39", "monotone_convex"), ("Hedge!I8:I39", "harmonic_rt")):
        expected = notionals(book, method, "sparse", None, pillars)
        assert values(book, cells) == pytest.approx(list(expected.values()))
