"""Quotes that look like a curve's own, and are on another rate, of another length, or of another swap."""

import datetime as dt

import pytest

from curvecore.reading.cells.labels import future_months
from tests.reading.blotters import grid
from tests.sheet import near, notes, ok, reason, serial, table

DAY = "2027-01-13"


def built(text, convention, options=None, date=DAY):
    return ok("BUILD", grid(text), "raw", convention, date, options)


def refusal(text, convention, options=None):
    return reason("BUILD", grid(text), "raw", convention, DAY, options)


def doubts(curve):
    return [text for text in notes(curve, "Warning") if "convexity" not in text]


def test_a_q_makes_an_aud_swap_quarterly():
    text = "ADSWAP1Q Curncy,3.9|ADSWAP1FQ,3.85|ADSWAP5Q Curncy,4.0"
    curve = built(text, None)
    assert notes(curve, "Convention") == ["AUD-BBSW3M"]
    near([ok("PAR", curve, term) for term in ("18M", "5Y")], [0.0385, 0.04], 1e-12)
    assert "BBSW 3M" in refusal(text, "AUD-BBSW6M")
    assert "cannot read" in refusal("NDSWAP1,3.9|NDSWAP5Q,4", "NZD-BKBM3M")


@pytest.mark.parametrize(
    ("text", "convention"),
    [
        ("EESWE1,2.5|EUSWE2,2.635", "EUR-ESTR"),
        ("EESWE1,2.5|EUSWE2,2.635", "EUR-EONIA"),
        ("EESWE1,2.5|EUSWE2,2.635", None),
        ("EUREON1Y=,2.5", "EUR-ESTR"),
        ("Type,Tenor,Rate|EONIA swap,1Y,2.5", "EUR-ESTR"),
        ("Tenor,EONIA|1Y,2.5", "EUR-ESTR"),
        ("ESTR swaps|Tenor,Rate|1Y,2.5", "EUR-EONIA"),
        ("Tenor,Rate|ESRH7,97.5", "EUR-EONIA"),
    ],
)
def test_eonia_and_estr_are_not_each_others_quotes(text, convention):
    message = refusal(text, convention)
    assert "EONIA" in message
    assert "ESTR" in message


@pytest.mark.parametrize(
    "text", ["Tenor,EONIA,ESTR|1Y,2.585,2.5", "Curve,Tenor,Rate|EONIA,1Y,2.585|ESTR,1Y,2.5"]
)
def test_each_takes_its_own_quotes_from_a_table_of_both(text):
    near([ok("PAR", built(text, each), "1Y") for each in ("EONIA", "ESTR")], [0.02585, 0.025], 1e-12)


def test_eonia_tickers_make_an_eonia_curve():
    for convention in ("EUR-EONIA", None):
        curve = built("EUSWE1,2.5|EUSWE2,2.6", convention)
        assert (notes(curve, "Convention"), doubts(curve)) == (["EUR-EONIA"], [])
        near(ok("PAR", curve, "2Y"), 0.026, 1e-12)


@pytest.mark.parametrize(
    ("months", "phrases"),
    [
        (
            1,
            "1M SOFR future|30-day fed funds|one-month|One Month SONIA|SOFR futures (1m)|SR1|monthly futures",
        ),
        (1, "ASX 30 Day Interbank Cash Rate Futures|1-Month SOFR, 3M change"),
        (3, "Three-Month SOFR|3M future|90-day bills|SR3 settlements|quarterly contracts"),
        (0, "future|Monthly report|1M and 3M futures|11M|0.1M|1MM|Futures over the last 30 days|Month"),
    ],
)
def test_the_months_in_a_phrase(months, phrases):
    assert {phrase: future_months(phrase) for phrase in phrases.split("|")} == dict.fromkeys(
        phrases.split("|"), months
    )


def periods(curve):
    nodes = table("NODES", curve)
    return list(zip(nodes["Start"], nodes["End"], strict=True))


def days(*pairs):
    return [tuple(serial(dt.date(2027, *day)) for day in pair) for pair in pairs]


ONE_MONTH = days(((2, 1), (3, 1)), ((3, 1), (4, 1)))
STRIP = "Feb-27,96.1|Mar-27,96.2"


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"Type,Tenor,Price|{kind},Feb-27,96.1|{kind},H7,96.2"
            for kind in ("1M SOFR future", "one-month", "30-day SOFR futures", "SR1")
        ),
        "Type,Tenor,Price|1M future,FUT1,96.1|1M future,FUT2,96.2",
        f"One-Month SOFR Futures|Month,Settle|{STRIP}",
        f"One-Month SOFR Futures|Settlements|Month,Settle|{STRIP}",
        f"Month,Settle|One-month futures|{STRIP}",
        f"Month,1M futures price|{STRIP}",
        f"1M contract,Price|{STRIP}",
        "Product,Month,Price|One-Month SOFR Futures,Feb-27,96.1|One-Month SOFR Futures,Mar-27,96.2",
        "Month,Price,Description|Feb-27,96.1,CME 1-Month SOFR|Mar-27,96.2,CME 1-Month SOFR",
    ],
)
def test_one_month_futures_are_known_by_the_words_around_them(text):
    curve = built(text, "USD-SOFR")
    assert (periods(curve), doubts(curve)) == (ONE_MONTH, [])
    assert periods(ok("BUILD", ok("READ", curve), "raw", "USD-SOFR", DAY)) == ONE_MONTH


@pytest.mark.parametrize("heading", ["Three-month futures", "Futures"])
def test_each_heading_gives_the_length_of_its_own_futures(heading):
    curve = built(f"One-month futures|Month,Price|{STRIP}|{heading}|Jun-27,96.3", "USD-SOFR")
    assert periods(curve) == ONE_MONTH + days(((6, 16), (9, 15)))


def test_a_strip_of_months_with_no_length_is_warned_of():
    assert "month by month" in doubts(built(STRIP, "USD-SOFR"))[0]
    for text, convention in (
        (f"Three-Month SOFR|Month,Price|{STRIP}", "USD-SOFR"),
        ("SR3G7,96.1|SR3H7,96.2", "USD-SOFR"),
        ("Mar-27,96.1|Jun-27,96.2", "USD-SOFR"),
        (STRIP, "USD-FEDFUNDS"),
        (STRIP, "EUR-EURIBOR3M"),
    ):
        assert not doubts(built(text, convention))


def test_a_futures_type_must_agree_with_its_code_and_its_curve():
    assert "3-month contract" in doubts(built("Type,Tenor,Price|1M future,SR3H7,96.1", "USD-SOFR"))[0]
    text = "Type,Tenor,Price|30-day fed funds,Feb-27,96.1|30-day fed funds,Mar-27,96.2"
    assert periods(built(text, "USD-FEDFUNDS")) == ONE_MONTH
    assert "FEDFUNDS" in refusal(text, "USD-SOFR")


def on_pair(pair):
    own, rates, spot = {
        "USDJPY": ("JPY-TONA", "2Y,0.85%|5Y,1.05%", 148),
        "AUDUSD": ("AUD-BBSW3M", "2Y,3.8|5Y,4", 0.65),
    }[pair]
    return f"spot={spot}; discount={built('2Y,3.95|5Y,3.9', 'USD-SOFR')}; basis_to={built(rates, own)}"


@pytest.mark.parametrize(
    ("pair", "text"),
    [
        *(
            ("USDJPY", f"Type,Tenor,{header}|xccy,2Y,{two}|xccy,5Y,{five}")
            for header in ("Fixed Rate", "Coupon", "Swap Rate", "JPY Fixed", "Rate")
            for two, five in (("0.5%", "0.6%"), (0.5, 0.65))
        ),
        ("USDJPY", "Type,Tenor,Fixed Rate|xccy,2Y,-0.1%"),
        ("USDJPY", "Type,Tenor,Quote|xccy fixed/float,2Y,0.1%"),
        ("USDJPY", "Fixed vs floating cross-currency swaps|Tenor,Mid|2Y,0.1%"),
        ("USDJPY", "Type,Tenor,Quote,JPY leg|xccy,2Y,0.1%,Fixed"),
        ("USDJPY", "Type,Tenor,Points,Fixed Rate|fx_swap,6M,-230,|xccy,2Y,,0.5%"),
        ("AUDUSD", "2Y,3.95%|5Y,4.2%"),
        ("AUDUSD", "2Y,5.95%|5Y,6.2%"),
        ("AUDUSD", "Type,Tenor,Mid|xccy,2Y,3.95|xccy,5Y,4.2"),
    ],
)
def test_fixed_rates_are_never_taken_for_a_basis(pair, text):
    assert "fixed-against-floating" in refusal(text, pair, on_pair(pair))


@pytest.mark.parametrize(
    ("pair", "text", "basis", "warns"),
    [
        ("USDJPY", "Type,Tenor,Rate|xccy,2Y,-0.35%", -35, False),
        ("USDJPY", "Fixed income desk|Type,Tenor,Rate|xccy,2Y,-35", -35, False),
        ("USDJPY", "Type,Tenor,Basis,Fixed Rate|xccy,2Y,-35,0.5%", -35, True),
        ("USDJPY", "Type,Tenor,Swap Rate|xccy,2Y,-35bp", -35, True),
        ("USDJPY", "Type,Tenor,Basis|xccy,2Y,0.5%", 50, True),
        ("AUDUSD", "Type,Tenor,Rate|xccy,2Y,0.4%", 40, False),
        ("AUDUSD", "Type,Tenor,Basis|xccy,2Y,3.9|xccy,5Y,4.1", 3.9, False),
    ],
)
def test_a_basis_is_still_a_basis(pair, text, basis, warns):
    curve = built(text, pair, on_pair(pair))
    near(ok("PAR", curve, "2Y"), basis * 1e-4, 1e-12)
    assert bool(doubts(curve)) == warns
