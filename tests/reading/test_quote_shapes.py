"""Quote tables shaped like those in real workbooks, each beside the clean table that it means."""

import subprocess
import sys

import numpy as np
import pytest

from tests.reading.blotters import grid
from tests.sheet import near, notes, ok, reason, table

DAY, E3, E6, SOFR = "2027-01-13", "EUR-EURIBOR3M", "EUR-EURIBOR6M", "USD-SOFR"
STRIP = "Tenor,Price|ERH7,97.61|ERM7,97.55"
CASH = "Type,Tenor,Rate|deposit,1M,2.2|deposit,3M,2.3"
SWAPS = "2Y,2.5|5Y,2.7"


def build(text, convention, options=None, date=DAY):
    return ok("BUILD", grid(text), "raw", convention, date, options)


def factors(curve):
    return ok("DF", curve, [[0.05, 0.2, 0.45, 0.7, 1.3, 4.0, 25.0]])


SAME = {
    "futures by last trading day": ("Future,Bid,Ask|2027-03-15,97.60,97.62|2027-06-14,97.54,97.56", STRIP, E3),
    "futures by start": ("Futures|Start,Price|2027-03-17,97.61|2027-06-16,97.55", STRIP, E3),
    "futures by expiry": ("Type,Expiry,Settle|STIR,2027-03-15,97.61|STIR,2027-06-14,97.55", STRIP, E3),
    "SOFR futures expire as they end": ("Last Trade Date,Futures Price|2027-06-15,96.3|2027-09-14,96.4", "SFRH7,96.3|SFRM7,96.4", SOFR),
    "codes beside dates": ("Future Code,Effective Date,Expire Date,Bid,Ask|H7,2027-03-17,2027-03-15,97.60,97.62|M7,2027-06-16,2027-06-14,97.54,97.56", STRIP, E3),
    "a block of cash over one of futures": ("Depos,Bid,Ask|2027-02-15,2.28,2.32||Future,Price|2027-03-15,97.61", "Type,Tenor,Quote|deposit,2027-02-15,2.30|future,ERH7,97.61", E3),
    "headings over headers": ("Deposits|Tenors,Rates,Include|6m,7.1,TRUE||FRAs|Fra Tenors,Rates,Include|6x9,7.15,TRUE|9x12,7,FALSE||Interest Rate Swaps|Rate,Term|7.05,2y", "Type,Tenor,Rate|deposit,6M,7.1|fra,6x9,7.15|swap,2Y,7.05", "ZAR-JIBAR3M"),
    "headings under one header": ("Tenor,Rate|Money market|6M,2.2|Swaps|2Y,2.5", "Type,Tenor,Rate|deposit,6M,2.2|swap,2Y,2.5", E3),
    "headings and no header": ("Cash|6M,2.2|9M,2.3|IRS|2Y,2.5", "Type,Tenor,Rate|deposit,6M,2.2|deposit,9M,2.3|swap,2Y,2.5", E3),
    "types in merged cells": ("Type,Tenor,Rate|Deposits,6M,2.2|,9M,2.3|Swaps,2Y,2.5", "Type,Tenor,Rate|deposit,6M,2.2|deposit,9M,2.3|swap,2Y,2.5", E3),
    "types under Instrument": ("Instrument,Tenor,Rate|Deposit,6M,2.2|Swap,2Y,2.5", "Type,Tenor,Rate|deposit,6M,2.2|swap,2Y,2.5", E3),
    "types under any header": ("Segment,Tenor,Rate|Cash,6M,2.2|Swap,2Y,2.5", "Type,Tenor,Rate|deposit,6M,2.2|swap,2Y,2.5", E3),
    "an index as the type": ("Tenor,Product,Rate|6m,EURIBOR,3.1|1y,IRS,3.2", "Type,Tenor,Rate|deposit,6M,3.1|swap,1Y,3.2", E3),
    "the index's own tenor is its fixing": ("6M,3.9|1x7,3.85|2Y,3.1", "Type,Tenor,Rate|deposit,6M,3.9|fra,1x7,3.85|swap,2Y,3.1", E6),
    "names that hold the term": ("quote,value|EUR.DEPOSIT.6M,2.2|EUR Swap 2Y,2.5", "Type,Tenor,Rate|deposit,6M,2.2|swap,2Y,2.5", E3),
    "tenors beside dates": (",Depos,Bid,Ask|1m,2027-02-15,2.18,2.22|3m,2027-04-15,2.28,2.32", CASH, E3),
    "earliest and latest": ("Chosen,Rate,Earliest Date,Latest Date|A,2.0,2027-02-10,2027-03-24|B,2.25,2027-03-24,2027-05-05", "Start,End,Rate|2027-02-10,2027-03-24,2.0|2027-03-24,2027-05-05,2.25", "EUR-ESTR"),
    "long headers": ("Instrument,Effective Date,Maturity Date,Market Quotes - Bid,Market Quotes - Mid,Market Quotes - Ask,Cvx Adj|Swap,2027-01-15,2029-01-15,2.49,2.50,2.51,|Swap,2027-01-15,2032-01-15,2.69,2.70,2.71,", SWAPS, E3),
    "a DataFrame's names": (",type,start_dt,maturity_dt,contract_rate|0,IborDeposit,2027-01-13,2027-04-13,0.038|1,IborSwap,2027-01-13,2028-01-13,0.036", "Type,Tenor,Rate|deposit,3M,3.8|swap,1Y,3.6", "GBP-SONIA"),
    "a row of units": ("Term,Rate|years,bp|2,250|5,270", SWAPS, SOFR),
    "terms that agree": ("Tenor,Rate,Ccy,Fixed Freq,Day Count,Spot Lag|2Y,2.5,EUR,Annual,30/360,2|5Y,2.7,EUR,1Y,30/360,2", SWAPS, E6),
    "marks beside one unnamed quote": ("Bucket,Level today,Chg,Volume|2Y,2.5,0.01,900|5Y,2.7,-0.02,800", SWAPS, SOFR),
    "one column for each index": ("Tenor,SOFR,ESTR,SONIA|2Y,3.5,2.5,3.9|5Y,3.6,2.7,4", SWAPS, "EUR-ESTR"),
    "settings above the table": ("Valuation date,2027-01-13,,Spot lag,2|Tenor,Rate|2Y,2.5|5Y,2.7", SWAPS, SOFR),
    "NaN": ("Date,1M,2Y,5Y|2027-01-13,NaN,2.5,2.7|2027-01-12,NaN,3.8,3.7", SWAPS, "UST-PAR"),
    "a discount factor of 1 today": ("Date,DF|2027-01-13,1|2028-01-13,0.969", "Date,DF|2028-01-13,0.969", "DISCOUNT"),
    "a term of 0": ("date,0.0,2,5|2027-01-12,3.1,3.12,3.2|2027-01-13,3.1,2.5,2.7", SWAPS, "ZERO"),
    "a blank corner": (",2,5|2027-01-12,3.8,3.6|2027-01-13,2.5,2.7", SWAPS, "PAR-1Y"),
    "plural headers": ("tenor,swap rates,spot rates,discounts|2,2.5,2.4,0.95|5,2.7,2.6,0.87", SWAPS, "PAR-3M"),
    "a publisher's titles": ("Table of zero rates|Title,Zero yield - 2 yrs,Zero yield - 5 yrs|Units,Per cent,Per cent|Multiplier,1,1|Series ID,Z200,Z500|12-Jan-2027,3.9,3.8|13-Jan-2027,0.25,0.27", "2,0.25%|5,0.27%", "ZERO"),
    "prefixed tenors": (",CMT_2Y,CMT_5Y|2027-01-12,3.9,3.7|2027-01-13,2.5,2.7", SWAPS, "UST-PAR"),
    "FRED's names": ("observation_date,DGS3MO,DGS2,DGS5|2027-01-13,0.1,0.15,0.19", "3M,0.1%|2Y,0.15%|5Y,0.19%", "UST-PAR"),
    "one family of several": ("Date,BETA0,SVENPY02,SVENPY05,SVENY02,SVENY05|2027-01-13,4,2.4,2.6,2.5,2.7", SWAPS, "ZERO"),
    "bonds": ("type,maturity date,cpn rate,price|note,2028-01-31,4.0,100.2|T-Bond,2030-01-31,3.5,99.1", "Maturity,Coupon,Price|2028-01-31,4.0,100.2|2030-01-31,3.5,99.1", "UST"),
    "Reuters codes": ("Instrument,Bid,Ask|USD2YOIS=,2.49,2.51|USDSROIS5Y=ICAP,2.69,2.71", SWAPS, SOFR),
    "today beside yesterday": ("Changes in bp|Tenor,Yesterday,Today,Chg|2Y,2.4,2.5,10|5Y,2.6,2.7,10||As of,2027-01-13", SWAPS, SOFR),
    "a closed market": ("Tenor,Bid,Ofr,Market Status|2Y,2.49,2.51,Closed|5Y,2.69,2.71,Closed", SWAPS, SOFR),
    "forward starts": ("Fwd Start,Tenor,Rate|1Y,1Y,2.5|2Y,3Y,2.7", "1y1y,2.5|2y3y,2.7", SOFR),
    "months in a title": ("Maturity in months|Maturity,Rate|24,2.5|60,2.7", SWAPS, "ZERO"),
    "letters in a CUSIP": ("CUSIP,Maturity,Coupon,Price|91282CMS7,2030-01-31,3 1/2,99.1", "Maturity,Coupon,Price|2030-01-31,3.5,99.1", "UST"),
    "ISO tenors": ("P2Y,2.5|P5Y,2.7", SWAPS, SOFR),
}  # fmt: skip


@pytest.mark.parametrize("name", SAME)
def test_the_same_curve(name):
    typed, clean, convention = SAME[name]
    near(factors(build(typed, convention)), factors(build(clean, convention)), 1e-12)


@pytest.mark.parametrize(
    ("tickers", "clean", "convention"),
    [
        (
            "USOSFR1Z,3.95|USOSFRC BGN Curncy,3.9|USOSFR1F Curncy,3.7|USOSFR5,3.6",
            "1W,3.95|3M,3.9|18M,3.7|5Y,3.6",
            SOFR,
        ),
        ("EUR006M Index,2.1|EUFR0AG,2.2|EUFR011F,2.3|EUSA2,2.5", "6M,2.1|1x7,2.2|12x18,2.3|2Y,2.5", E6),
        ("EUSW2V3,2.5|EURAB3E5Y=,2.7", SWAPS, E3),
        ("Ticker,Tenor,Mid|BPSWS2 Curncy,2Y,2.5|BPSWS5 Curncy,5Y,2.7", SWAPS, "GBP-SONIA"),
        ("EESWE2,2.5|EUREST5Y=,2.7", SWAPS, "EUR-ESTR"),
        ("JPY2YOIS=,2.5|JYSO5,2.7", SWAPS, "JPY-TONA"),
    ],
)
def test_tickers_give_the_convention(tickers, clean, convention):
    curve = build(tickers, None)
    assert notes(curve, "Convention") == [convention]
    near(factors(curve), factors(build(clean, convention)), 1e-12)


ANNUAL = "Years,Spot rate,Discount|1,0.04,0.9615384615|10,0.04,0.6755641688|30,0.04,0.3083186680"
REFUSED = {
    "prices that name no contract": ("px_last,last_tradeable_dt|96.31,2027-02-26|96.36,2027-03-31", SOFR, "price of a future"),
    "prices by tenor": ("Tenor,Price|3M,96.31|6M,96.36", SOFR, "names no future"),
    "prices as zero rates": ("1,96.3|2,92.5", "ZERO", "price of a future or a bond"),
    "an IMM date on SOFR": ("Future,Price|2027-03-17,96.3", SOFR, "ends one contract and starts the next"),
    "a code on another start": ("Code,Start,Price|ERH7,2027-06-16,97.6", E3, "not a date of the contract"),
    "reset dates": ("Reset Date,Expected Rate|2027-02-15,0.04|2027-03-15,0.035", SOFR, "when each rate starts"),
    "a second column of dates": ("Foo,End,Rate|2027-02-10,2027-03-24,2|2027-03-24,2027-05-05,2.2", SOFR, "columns=Foo:Start"),
    "forwards": ("Tenor,3M Forward Rate|1Y,3.5|2Y,3.6", SOFR, "quoted_as=forward"),
    "zero rates by type": ("Type,Tenor,Rate|Zero,1Y,3.5", SOFR, "quoted_as=zero"),
    "discount factors as rates": ("1D,1|1Y,0.96|2Y,0.93", SOFR, "discount factors"),
    "discount factors per 100": ("10,67.5|30,30.8", "DISCOUNT", "no discount factor"),
    "today's factor is not 1": ("Date,DF|2027-01-13,0.99|2028-01-13,0.96", "DISCOUNT", "must be 1"),
    "annual zeros": (ANNUAL, "ZERO", "compounding=annual"),
    "a header that says annual": ("Years,Zero rate (annually compounded)|1,4|5,4", "ZERO", "compounding=annual"),
    "small percents": ("1Y,0.02|5Y,0.08|10Y,0.15", "JPY-TONA", "units=percent"),
    "basis points": ("1Y,45|5Y,60", SOFR, "units=bp"),
    "another index's tickers": ("USSO2,2.5|USSO5,2.7", SOFR, "FEDFUNDS"),
    "tickers of no convention": ("BPSW2,2.5", None, "LIBOR"),
    "another currency": ("Ccy,Tenor,Rate|USD,2Y,3.5|EUR,5Y,2.5", SOFR, "where=Ccy:USD"),
    "another market's header": ("Tenor,EUR swap|2Y,2.5", SOFR, "another market"),
    "another market's heading": ("Tenor,Rate|2Y,2.5|ESTR OIS|5Y,2.2", E6, "heading"),
    "OIS among Euribor swaps": ("Type,Tenor,Rate|IRS,2Y,2.5|OIS,5Y,2.2", E6, "OIS"),
    "another frequency": ("Tenor,Rate,Fixed Frequency|2Y,3.5,Semi-annual", SOFR, "fixed_frequency=6M"),
    "another day count": ("Tenor,Rate,Basis|2Y,3.5,30/360", SOFR, "fixed_day_count=30/360"),
    "two curves": ("Curve Name,Label,Value|A-Disc,1Y,3.1|A-Proj,1Y,3.4", "ZERO", "where=Curve Name:A-Disc"),
    "two families": ("Date,Bank 2Y,Bank 5Y,Govt 2Y,Govt 5Y|2027-01-13,3,3,2,2", "ZERO", "where=Series:"),
    "a linker": ("type,maturity,coupon,price|TIPS bond,2029-01-15,2.5,102.0", "UST", "inflation"),
    "a linker by name": ("Name,Maturity,Coupon,Price|1% Index-linked Treasury Gilt 2032,2032-11-22,1,102", "GILT", "inflation"),
    "a callable bond": ("Maturity,Coupon,Price,Call Date|2040-01-15,5,102,2030-01-15", "UST", "callable"),
    "an override": ("Tenor,Rate,Override|1Y,3.6,|2Y,3.5,3.55", SOFR, "row 3 (2Y): Override"),
    "a title of zero rates": ("Zero rates|Tenor,Rate|1Y,3.6", SOFR, "ignore=titles"),
    "a block of Treasuries": ("Tenor,Rate|1Y,3.6||Treasuries|7Y,3.55", SOFR, "heading 'Treasuries'"),
    "a rate type": ("Tenor,Rate,Rate Type|1Y,3.6,Zero", SOFR, "Rate Type"),
    "another index's history": ("Date,ESTR_1Y,ESTR_2Y|2027-01-13,2,2", SOFR, "ESTR"),
    "half a year": ("Date,Yield 1/2 yr,Yield 1 yr,Yield 2 yr|2027-01-13,2,2,2", "ZERO", "cannot read the term"),
    "factors under another name": (ANNUAL.replace("Discount", "PV of 1"), "ZERO", "compounding=annual"),
    "dirty prices": ("Maturity,Coupon,Dirty Price|2030-01-15,5,102", "UST", "clean prices"),
}  # fmt: skip


@pytest.mark.parametrize("name", REFUSED)
def test_a_reason(name):
    text, convention, expected = REFUSED[name]
    message = reason("BUILD", grid(text), "raw", convention, DAY)
    assert expected in message
    assert "did you mean" not in message


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Curve Name,Label,Value|A,2Y,2.5|A,5Y,2.7|B,2Y,3.4", "where=Curve Name:A"),
        ("T,Ours,Theirs|2Y,2.5,9|5Y,2.7,9", "columns=Ours:Rate"),
        ("EUR swaps|Tenor,Rate|2Y,2.5|5Y,2.7", "ignore=titles"),
        ("2Y,9,2.5|5Y,9,2.7", "ignore=#2"),
        ("Tenor,Rate,Ccy|2Y,2.5,EUR|5Y,2.7,EUR", "ignore=Ccy"),
        ("Date,Bank 2Y,Bank 5Y,Govt 2Y,Govt 5Y|2027-01-13,3,3,2.5,2.7", "where=Series:Govt"),
        ("Date,2Y,3Y,Long|2027-01-13,2.5,9,2.7", "ignore=3Y; columns=Long:5Y"),
    ],
)
def test_the_options_choose_rows_and_columns(text, options):
    near(factors(build(text, SOFR, options)), factors(build(SWAPS, SOFR)), 1e-12)


@pytest.mark.parametrize(
    ("compounding", "factor"),
    [
        ("annual", lambda t: 1.04**-t),
        ("semiannual", lambda t: 1.02 ** (-2 * t)),
        ("monthly", lambda t: (1 + 0.04 / 12) ** (-12 * t)),
        ("simple", lambda t: 1 / (1 + 0.04 * t)),
    ],
)
def test_compounding(compounding, factor):
    curve = build("0.5,4|10,4|30,4", "ZERO", f"compounding={compounding}")
    near(ok("DF", curve, [[0.5, 10, 30]]), [[factor(t) for t in (0.5, 10, 30)]], 1e-13)
    near(table("NODES", curve)["Quote"], 0.04, 1e-15)
    near(ok("ZERO", ok("BUMP", curve, "10Y"), 10, compounding), 0.0401, 1e-13)
    book = grid("Type,End,Notional|cashflow,7,100m")
    near(*(table("DELTA", curve, book, *how)["Delta"] for how in ((), ("central", 0.01))), 1e-3)


def test_discount_factors_that_agree_with_their_zero_rates_are_set_aside():
    near(ok("DF", build(ANNUAL, "ZERO", "compounding=annual"), 30), 0.308318668, 1e-9)


def test_discount_factors_from_one_give_their_own_date():
    curve = build("Date,DF|2027-01-13,1|2028-01-13,0.969", "DISCOUNT", date=None)
    assert notes(curve, "Date") == [DAY]


@pytest.mark.parametrize("points", ["discount", "zero", "forward"])
@pytest.mark.parametrize("convention", [SOFR, E6])
def test_a_saved_curve_values_a_running_swap_as_the_original_does(points, convention):
    fixings = "fixings=" + ok("DATA", [[46200 + day, "3%"] for day in range(200)])
    original = build("1Y,3.2|2Y,3.1|5Y,3.3|10Y,3.6", convention, fixings)
    nodes = table("NODES", original)
    forwards = np.diff(nodes["Zero"] * nodes["Time"], prepend=0) / np.diff(nodes["Time"], prepend=0)
    values = {"discount": nodes["DF"], "zero": nodes["Zero"], "forward": forwards}[points]
    rows = [["Date", points], *zip(nodes["Pillar"].tolist(), values.tolist(), strict=True)]
    saved = ok("BUILD", rows, "raw", convention, DAY, f"quoted_as={points}; {fixings}")
    book = grid("Start,End,Rate,Notional|2026-09-16,2034-09-16,4%,100m")
    near(ok("PV", saved, book), ok("PV", original, book), 1e-4)
    near(ok("FWD", saved, "1Y", "3M"), ok("FWD", original, "1Y", "3M"), 1e-12)
    near(*(table("DELTA", saved, book, *how)["Delta"] for how in ((), ("central", 0.01))), 1e-2)
    near(ok("PV", ok("ROLL", saved, "3M"), book), ok("PV", ok("ROLL", original, "3M"), book), 1e-4)


def test_the_nodes_of_a_curve_can_be_pasted_as_its_discount_factors():
    original = build("1W,3.3|1Y,3.2|5Y,3.3", SOFR)
    saved = ok("BUILD", ok("NODES", original), "raw", SOFR, DAY, "quoted_as=discount")
    near(factors(saved), factors(original), 1e-12)


@pytest.mark.parametrize(
    ("convention", "option", "expected"),
    [
        (SOFR, "fixing_lag=5", "lookback"),
        (SOFR, "ex_dividend=7", "for bonds"),
        (SOFR, "compounding=annual", "for zero rates"),
        ("DISCOUNT", "compounding=annual", "for zero rates"),
        ("ZERO", "quoted_as=discount", "convention DISCOUNT"),
        ("UST-PAR", "fixing_calendar=TARGET", "floating rates"),
    ],
)
def test_an_option_that_promises_what_would_not_happen_is_refused(convention, option, expected):
    assert expected in reason("BUILD", grid(SWAPS), "raw", convention, DAY, option)


def test_a_tick_is_read_as_a_new_process_would_read_it():
    """What is kept between ticks must not outlive a change in what a number means."""
    ticks = [[1.0, 0.96], [0.9999, 0.96], [0.9998, 0.95]]
    calls = [f"call('CURVE_BUILD', [[46400, {a}], [46765, {b}]], 'raw', 'DISCOUNT', 46399)" for a, b in ticks]
    alone = f"from addin import call; print(call('CURVE_DF', {calls[-1]}, 1))"
    for a, b in ticks:
        last = ok("DF", ok("BUILD", [[46400, a], [46765, b]], "raw", "DISCOUNT", 46399), 1)
    assert (
        float(subprocess.run([sys.executable, "-c", alone], capture_output=True, check=True).stdout) == last
    )
    rows = [["Tenor", "Rate", "Convexity"], ["SFRH7", 96.3, 1.0]]
    first, rows[1][2] = ok("DF", ok("BUILD", rows, "raw", SOFR, DAY), 1), 2.0
    assert ok("DF", ok("BUILD", rows, "raw", SOFR, DAY), 1) != first
