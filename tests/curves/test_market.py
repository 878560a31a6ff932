"""The names of a market's curves."""

from addin.functions.convert import market_of
from tests.samples import TODAY
from tests.sheet import ok


def curve(convention, level, options=None):
    quotes = [[tenor, f"{level + 0.07 * i}%"] for i, tenor in enumerate(["1Y", "2Y", "5Y", "10Y"])]
    return ok("BUILD", quotes, "natural_cubic", convention, TODAY, options)


def test_curves_that_share_a_name_are_numbered():
    first = curve("USD-SOFR", 3.8, "name=A")
    second = curve("USD-SOFR", 3.9, f"name=A (2); discount={first}")
    assert list(market_of(curve("USD-SOFR", 4, f"name=A; discount={second}")).named) == [
        "A",
        "A (2)",
        "A (3)",
    ]
