"""Each column of a blotter is used, harmless or refused, under any ordinary wording."""

import pytest

from tests.reading.blotters import DAY, curve, grid, swap
from tests.sheet import near, notes, ok, reason

PAY, HALF = {"Direction": "pay"}, {"Notional": 5e7}
THIRTY, QUARTERLY, SPREAD = {"Day count": "30/360"}, {"Frequency": "3M"}, {"Spread": "150bp"}
NO_DATES = {"Start": None, "End": None}
LEGS = {"Rate": None, "Pay Rate": "4.5%", "Receive Rate": "SOFR"}


def pv(changes, on=None):
    return ok("PV", on or curve(), swap(changes))


MEANS = [
    # The strike.
    *(({"Rate": "3.74%", name: "4.5%"}, {}) for name in ("Fixed Rate", "Strike", "Contract Rate", "FIXEDRATE")),
    *(({"Rate": None, name: 4.5}, {}) for name in ("Cpn (%)", "fixed_rate_pct", "Fixed Leg Rate", "Traded Rate", "Fxd Rte", "Fixed")),
    ({"Rate": None, "Fixed Rate (bps)": 450.0}, {}),
    ({"Rate": None, "Rate (%)": 0.045}, {}),
    # The direction.
    *(({name: cell}, PAY) for name, cell in [
        ("Pay Fixed", True), ("Pay Fixed?", "Y"), ("IsPayer", 1.0), ("Receive Fixed", False), ("Pay Float", "No"),
        ("Pay Leg", "Fixed"), ("Receive Leg", "Floating"), ("Rec Leg", "SOFR"), ("We Pay", "Fixed"),
        ("Swap Type", "Payer Swap"), ("Type", "Pay Fixed"), ("Product", "IRS Payer"), ("Trade Side", "Pay Fix"),
        ("Side", "Receive Float"), ("Direction", "Pay fixed, receive floating"), ("Direction", "Float receiver"),
        ("Fixed Leg", "Pay"), ("Float Leg Direction", "Receive"), ("PayRec", "P"), ("pay_or_receive", "PAY"),
        ("Position", "Payer"), ("Fixed Pay/Rec", "Pay"), ("Direction", "PAY_FIXED"), ("Side", "PayFixed"),
    ]),
    ({"Rate": None, "Pay Fixed Rate": "4.5%"}, PAY),
    ({"Rate": None, "Pay Leg": "Fixed 4.5%", "Rec Leg": "SOFR"}, PAY),
    ({"Rate": None, "Fund Pays": "SOFR", "Fund Receives": "4.5%"}, {}),
    ({"Pay Fixed (Y/N)": "Y"}, PAY),
    ({"Start": None, "End": "5Y", "Forward Start": "2Y"}, {"Start": "2Y", "End": "5Y"}),
    ({"Coupon Period": "3M", "Interest Basis": "30/360"}, QUARTERLY | THIRTY),
    ({"Pay Leg": "Float"}, {}),
    ({"Pay Fixed": False}, {}),
    ({"Buy/Sell": "Buy", "Pay/Rec": "Pay"}, PAY),
    # A pair of legs.
    (LEGS, PAY),
    ({"Rate": None, "Pay Rate": "SOFR + 150bp", "Rec Rate": "4.5%"}, SPREAD),
    (LEGS | {"Pay Freq": "6M", "Rec Freq": "3M", "Pay DCC": "30/360", "Rec DCC": "A/360"}, PAY | THIRTY | {"Fixed Frequency": "6M", "Float Frequency": "3M"}),
    ({"Rate": None, "Pay Rate": 3.7, "Pay Index": "SOFR", "Receive Rate": 4.5}, {}),
    ({"Rate": None, "Leg1 Type": "FLOAT", "Leg1 Direction": "R", "Leg2 Type": "FIXED", "Leg2 Direction": "P", "Leg2 Rate": 4.5}, PAY),
    ({"Notional": None, "Pay Notional": 1e8, "Receive Notional": 1e8, "Pay Ccy": "USD", "Receive Ccy": "USD"} | PAY, PAY),
    # The size.
    *(({name: 5e7}, HALF) for name in ("Current Notional", "Outstanding Notional", "Remaining Notional Amount")),
    *(({"Notional": None, name: cell}, {}) for name, cell in [
        ("Notional (USD m)", 100.0), ("Notional ($mm)", 100.0), ("Notional in millions", 100.0), ("Nominal ('000)", 1e5),
        ("NotionalAmount", 1e8), ("ntl_usd", 1e8), ("Notional", "USD 100m"), ("Notional", "100 million"), ("Notional (bn)", 0.1),
    ]),
    # The dates.
    *((NO_DATES | {name: "2024-06-13", "Tenor": "10Y"}, {}) for name in ("Trade Date", "Deal Dt", "Execution Date")),
    (NO_DATES | {"Eff. Dt": "2024-06-17", "Mat Date": "2034-06-17", "Trade Date": "2023-01-05"}, {}),
    ({"End": None, "Tenor": "P10Y"}, {}),
    ({"End": None, "Tenor (months)": 120.0}, {}),
    # Other terms.
    *(({name: cell}, SPREAD) for name, cell in [
        ("Float Rate", "SOFR+150bp"), ("Index", "USD-SOFR + 1.5%"), ("Floating Leg", "SOFR plus 150 bps"),
        ("Margin (bps)", 150.0), ("Float Leg Spread (bp)", 150.0), ("Spread (%)", 1.5),
    ]),
    ({"Floating Index": "SOFR - 10bp"}, {"Spread": "-10bp"}),
    *(({name: cell}, THIRTY) for name, cell in [
        ("Basis", "30/360"), ("Day Count Convention", "30/360"), ("Fixed Leg Day Count", "30U/360"),
        ("DCF", "Bond basis"), ("Convention", "30/360"), ("Accrual Basis", "Thirty360"),
    ]),
    *(({name: cell}, QUARTERLY) for name, cell in [
        ("Pay Freq", "3M"), ("Payment Frequency", "Quarterly"), ("Coupon Freq", "Q"), ("Frequency (months)", 3.0),
        ("Fixed Leg Frequency", "P3M"), ("Payments per year", 4.0),
    ]),
    *(({"Index": name}, {}) for name in ("USD-SOFR-OIS Compound", "USD-SOFR-COMPOUND", "SOFRRATE Index", "Compounded SOFR", "USD SOFR 1D")),
]  # fmt: skip


@pytest.mark.parametrize(("typed", "clean"), MEANS, ids=str)
def test_a_term_under_another_name(typed, clean):
    near(pv(typed), pv(clean), 1e-6)


def test_the_clean_forms_differ_from_each_other():
    values = [round(pv(each)) for each in ({}, PAY, HALF, THIRTY, QUARTERLY, SPREAD)]
    assert len(set(values)) == len(values)


@pytest.mark.parametrize(
    ("column", "option"),
    [
        ({"Payment Lag": 0.0}, "payment_lag=0"),
        ({"Pay Delay": "5BD"}, "payment_lag=5"),
        ({"Calendar": "London+New York", "Start": "2024-05-06", "End": "2034-05-06"}, "calendar=GBLO+USNY"),
        ({"Business Day Convention": "Preceding"}, "roll=preceding"),
        ({"Fixed Frequency": "6M", "Float Frequency": "3M"}, "fixed_frequency=6M; float_frequency=3M"),
    ],
    ids=str,
)
def test_a_trades_own_term_is_the_curve_option_of_that_name(column, option):
    """On one set of discount factors, so that the option changes the trade and not the curve."""
    points = [["Date", "DF"], ["2027-03-18", 0.964], ["2036-03-18", 0.69]]
    fixings = ok("DATA", [[45000 + day, "4%"] for day in range(1099)])
    plain, changed = (
        ok("BUILD", points, "raw", "USD-SOFR", DAY, f"quoted_as=discount; fixings={fixings}; {each}")
        for each in ("", option)
    )
    dates = {key: column[key] for key in ("Start", "End") if key in column}
    near(pv(column, plain), pv(dates, changed), 1e-6)
    assert abs(pv(column, plain) - pv(dates, plain)) > 1


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        *(("Status", each) for each in ("Cancelled", "TERMINATED", "Matured", "Unwound", "CXL", "Fully Terminated", "Void")),
        ("Trade State", "Dead"), ("Deal Status", "Closed"), ("Use", False), ("Is Active", "N"), ("Live?", "No"),
        ("Cancelled", True), ("Exclude", "Y"), ("Include", 0.0),
    ],
)  # fmt: skip
def test_a_dead_trade_is_worth_nothing_and_is_listed(name, cell):
    book = ok("BOOK", swap({name: cell, "Cap": "5%"}))
    assert ok("PV", curve(), book) == 0
    assert notes(book, "Left out")[0].startswith("row 2 (1): its ")


HARMLESS = {
    "Status": "Live", "Lookback": 0.0, "Counterparty": "Fixed Income Pay Co", "Comment": "see cap table",
    "MTM": 123456.0, "DV01": -70000.0, "Cap": None, "Floor": "N/A", "Callable": False, "Amortising": "No",
    "Amortisation": "Bullet", "Par Rate": 3.7, "Market Rate": "3.7%", "Breakeven Rate": 3.6, "Last Fixing": 4.3,
    "Current Float Rate": 4.31, "Float Rate": 4.31, "FX Rate": 1.08, "Discount Rate": 3.9, "Trade Date": "2024-06-13",
    "Next Payment Date": "2026-06-22", "Next Reset Date": "2026-06-17", "Break Date": "2029-06-17",
    "Settlement Date": "2024-06-17", "Valuation Date": "2026-03-17", "Book": "EUR-HEDGES", "Trader": "P",
    "Rating": "B", "Strategy": "Long", "Hedged Item": "Bond", "Clearing House": "LCH", "Cleared": True,
    "Reporting Ccy": "EUR", "MTM Ccy": "GBP", "PV (EUR)": 1.1e6, "Notional (EUR)": 9.2e7, "Notional EUR Equiv": 9.2e7,
    "Original Notional": 2e8, "Initial Margin": 2.5e6, "Variation Margin": 1e5, "Z-spread": 12.0, "Accrued": 5e4,
    "Duration": 6.9, "Convexity": 0.6, "Market Cap": 2e9, "Capital": 1e6, "Brokerage Fee": 250.0, "Upfront Fee": 1e5,
    "Currency": "usd", "Ccy": "US Dollar", "Collateral Ccy": "USD", "CSA": "Yes", "Float Day Count": "ACT/360",
    "Float Frequency": "Annual", "Reset Frequency": "Daily", "Payment Lag": 2.0, "Calendar": "New York",
    "Business Day Convention": "MODFOLLOWING", "Roll Day": 17.0, "Stub": "None", "Compounding": "OIS",
    "Averaging": False, "Gearing": 1.0, "In Arrears": True, "Fixing Lag": 0.0, "Tenor": "10Y", "Remaining Tenor": "8Y",
    "Maturity Bucket": "7-10Y", "Years to Maturity": 8.25, "Maturity": "2034-06-19", "Index": 0.0, "Curve": "USD-SOFR",
    "Discount Curve": "USD-FEDFUNDS", "Product Type": "Vanilla IRS", "Trade Type": "New", "Asset Class": "Rates",
    "Confirmation Status": "Unconfirmed", "ISIN": "EZ0000000001", "Description": "10y hedge of term loan B",
    "Notes": "Pay", "Counterparty Side": "Pay", "Pay Leg PV": -3e7, "Receive Leg PV": 3.5e7, "Version": 3.0,
    "Last Updated": "2026-03-01", "Quantity": 1.0, "Price": 105.2, "Leg": "Fixed", "Weight": 0.25, "Zeta": 17.0,
    "CSA Type": "USD Cash", "Position Id": 123.0, "Month End": "2026-03-31", "Recon Status": "Closed", "Use": "Hedge",
    "Shift": "+1bp", "Accrual Start Date": "2025-06-17", "Margin Call": 1e5, "Payment Status": "Paid",
    "First Payment Date": "2025-06-20", "Principal Exchange": "No", "Option Type": "None", "Region": "US",
}  # fmt: skip


@pytest.mark.parametrize("name", HARMLESS)
def test_names_marks_and_terms_that_agree_are_harmless(name):
    near(pv({name: HARMLESS[name]}), pv({}), 1e-9)


def test_all_of_them_together_are_harmless_and_accounted_for():
    book = ok("BOOK", rows := swap(HARMLESS))
    near(ok("PV", curve(), book), pv({}), 1e-9)
    listed = [
        line.rpartition(": ")[0] for item in ("Column used", "Column set aside") for line in notes(book, item)
    ]
    assert sorted(listed) == sorted(rows[0])


REFUSED = [
    *(({name: "EUR"}, "EUR") for name in ("Curr", "Ccy", "Trade Currency", "Denomination", "Fixed Leg Ccy", "Money", "CSA Currency")),
    ({"Notional": None, "Notional (EUR)": 1e8}, "EUR"),
    ({"Notional": "€100m"}, "EUR"),
    ({"Pay Ccy": "USD", "Rec Ccy": "EUR"} | PAY, "two currencies"),
    ({"Description": "EUR 10Y IRS"}, "EUR"),
    *(({name: cell}, word) for name, cell, word in [
        ("Floating Index", "EUR-EURIBOR6M", "EUR"), ("Reference Rate", "USD-LIBOR-BBA", "LIBOR"), ("Index", "Term SOFR", "term"),
        ("Float Leg", "3M Euribor", "EURIBOR"), ("Benchmark", "SONIA", "SONIA"), ("Rate Option", "USD-Federal Funds-H.15", "FEDFUNDS"),
        ("Index", "Prime", "PRIME"), ("Foo", "EUR-ESTR", "ESTR"),
        ("Product Type", "Swaption", "swaption"), ("Class", "Cap/Floor", "option"), ("Instrument", "Callable Swap", "option"),
        ("Type", "XCCY Swap", "name its pair"), ("Swap Type", "ZC Inflation Swap", "inflation"),
        ("swap_subtype", "FIXED_FIXED", "two fixed legs"), ("leg_types", "FIXED,FIXED", "two fixed legs"),
        ("Type", "Fixed for fixed swap", "two fixed legs"), ("Taxonomy", "InterestRate:IRSwap:FixedFixed", "two fixed legs"),
        ("Foo", "Fix/Fix", "two fixed legs"), ("Foo", "Flt/Flt", "type"), ("Type", "Floating vs floating swap", "basis"),
        ("Sub Type", "Amortising", "changes"), ("Product", "Snowbear", "unknown type"),
        ("Cap", "5%", "cap"), ("Cap Strike", 5.0, "cap"), ("Floor Rate", "0%", "floor"), ("Callable", True, "option"),
        ("Option Expiry", "2027-01-05", "option"), ("Call Date", "2029-06-17", "option"), ("Amortizing", "Y", "linear or annuity"),
        ("Notional Schedule", "100m; 80m", "10 periods"), ("Final Notional", 2e7, "give an Amortisation"), ("Step Up", "25bp", "changes"),
        ("Lookback Rule", 5.0, "lookback"), ("Obs Shift", True, "shift"), ("Rate Cut-off", 2.0, "lockout"),
        ("Averaging", "Unweighted", "weighted by days"), ("Gearing", 2.0, "geared"),
        ("Fixing Lag", 5.0, "lookback"), ("Reset Type", "In Advance", "fixed so"),
        ("Fixed Frequency", "At Maturity", "zero_coupon_swap"), ("Roll Day", 5.0, "roll"), ("Principal Exchange", "Yes", "principal"),
        ("Termination Date", "2025-01-02", "ignore=Termination Date"), ("Unwind Date", "2025-01-02", "early end"),
        ("Status", "Partially Terminated", "live"), ("Status", "Zombie", "live"), ("Stage", "Cancelled", "status"),
        ("Leg", "Float", "one floating leg"), ("Ours", "Pay", "columns=Ours:Direction"), ("Counterparty Side", "Receive", "direction"),
        ("Fixed Rate Payer", "Bank A", "which party"), ("Our Side", "n/a", "direction"), ("Blended Rate", 4.2, "columns=Blended Rate:Rate"),
        ("Revised Maturity", "2031-06-17", "ignore=Revised Maturity"), ("Adjusted Notional", 4e7, "notional"), ("Sprad", "10bp", "spread"),
        ("Foo", "30/360", "day count"), ("Foo", "Quarterly", "frequency"), ("Spread (%)", 0.015, "formatted"), ("Directon", "Pay", "direction"),
    ]),
    *(({name: cell}, word) for name, cell, word in [
        ("Capped", "Y", "cap"), ("Zero Coupon", True, "zero-coupon"), ("Forecast Curve", "USD-LIBOR-3M", "convention"),
        ("Sign", -1.0, "notional"), ("SOFR Leg", "Receive", "direction"), ("Counterparty Pays", "Float", "other party"),
        ("Description", "Pay 4.5% vs SOFR from June", "direction"), ("Terminated On", "2025-01-02", "early end"),
        ("Terms", "Semi 30/360", "day count"), ("Float +", "150bp", "spread"), ("Index Tenor", "3M", "3M"),
    ]),
    ({"Notional": 100.0, "Notional Unit": "m"}, "with its unit"),
    ({"Rate": None, "K": 4.5}, "columns=K:Rate"),
    ({"Rate": None, "Trade Price": 4.5}, "columns=Trade Price:Rate"),
    ({"Strike": "4.4%", "Coupon": "4.5%"}, "not the same as Strike"),
    ({"Pay Fixed": True, "Direction": "receive"}, "Direction says receive"),
    ({"Premium": 1e5, "Fee Date": "2026-09-01"}, "still to be paid"),
    ({"Start": None, "Date": "2024-06-13"}, "trade date"),
    ({"Rate": 96.3}, "no rate"),
    (LEGS | {"Pay Rate": "Fed Funds"}, "USD-FEDFUNDS"),
    (LEGS | {"Pay Rate": "SOFR"}, "both floating"),
]  # fmt: skip


@pytest.mark.parametrize(("typed", "word"), REFUSED, ids=str)
def test_what_cannot_be_priced_or_read_is_refused_by_row(typed, word):
    message = reason("PV", curve(), swap(typed))
    assert "row 2 (1)" in message
    assert word.lower() in message.lower()


@pytest.mark.parametrize(
    ("typed", "options", "clean"),
    [
        ({"Rate": None, "K": 4.5, "Ours": "Pay"}, "columns=K:Rate, Ours:Direction", PAY),
        ({"Fixed Rate": "3%"}, "columns=Rate:Rate", {}),
        ({"Notional": None, "N": 50.0}, "columns=#4:Notional (m)", HALF),
        ({"Cap": "5%", "Status": "Cancelled"}, "ignore=cap, STATUS", {}),
        ({"Termination Date": "2025-01-02"}, "ignore=Termination Date", {}),
    ],
    ids=str,
)
def test_the_options_settle_a_doubt(typed, options, clean):
    near(ok("PV", curve(), ok("BOOK", swap(typed), options)), pv(clean), 1e-6)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("ignore=Notionl", "did you mean Notional"),
        ("columns=Rate:Colour", "unknown header"),
        ("columns=Rate", "pairs such as"),
        ("where=Desk:A", "unknown column 'Desk'"),
        ("compounding=annual", "option of a curve"),
    ],
)
def test_an_option_that_would_do_nothing_is_refused(options, expected):
    assert expected in reason("BOOK", swap({}), options)


def test_an_unpriced_term_is_refused_on_the_first_row_where_it_matters():
    rows = grid("Id,Tenor,Rate,Notional,Cap,Gearing|a,5Y,4,1m,,0|b,5Y,4,1m,0,5|c,5Y,4,1m,6,0")
    assert reason("BOOK", rows).startswith("row 3 (b), Gearing")


def test_a_loose_index_picks_its_curve_and_ois_is_not_euribor():
    estr = ok("BUILD", [["1Y", "2%"], ["10Y", "2.5%"]], "raw", "ESTR", DAY)
    quotes = [["2Y", "2.4%"], ["10Y", "2.9%"]]
    euribor = ok("BUILD", quotes, "raw", "EURIBOR6M", DAY, f"discount={estr}")
    new = {"Start": None, "End": "5Y"}
    near(pv(new | {"Index": "EUR-EURIBOR-Reuters"}, euribor), pv(new, euribor), 1e-6)
    near(pv(new | {"Type": "OIS"}, euribor), pv(new, estr), 1e-6)
    near(pv(new | {"Index": "EUR-EuroSTR-COMPOUND"}, euribor), pv(new, estr), 1e-6)
    for other in ({"Index": "Euribor", "Index Tenor": "3M"}, {"Float Frequency": "3M"}):
        assert "3M" in reason("PV", euribor, swap(new | other))
    assert "OIS" in reason("PV", ok("BUILD", quotes, "raw", "EURIBOR6M", DAY), swap(new | {"Type": "OIS"}))
