"""The columns that are tried on each kind of table.

A line has a header and its other spellings, values that should tell, and one that should not.
"""

from typing import NamedTuple

from tests.release.corpus.sources.cells import cell


class Term(NamedTuple):
    header: str
    spellings: list[str]
    telling: list
    nil: object


def _terms(text):
    lines = ([part.split(",") for part in line.split("|")] for line in text.strip().splitlines())
    return [
        Term(headers[0].strip(), [each.strip() for each in headers[1:]], list(map(cell, telling)), cell(nil))
        for headers, telling, (nil,) in lines
    ]


OF_TRADES = _terms("""
Margin call, Swap spread | 25000 | 0
CUSIP, ISIN, Issuer | 91282CJL6 | -
Index, Floating Rate Option, Ref Rate | SOFR + 50bp, Euribor 3M, SOFR, 1 | None
Direction, Pay/Rec, B/S | sell, receive, P, S, long | -
Pay Fixed, Receive Fixed, Pay Float | FALSE, TRUE | -
Pay Leg, Rate Type, Receive | Floating, Fixed | -
Fixed Rate Payer, Buyer | Alpha Bank | -
Type, Product, Structure | loan, FRN, Payer Swap, callable | -
Trade date, Deal Dt, Execution Timestamp | 2026-06-15 | N/A
Start, Effective Date, Forward Start | 2026-10-21, 3M, 2026-06-17 | spot
Issue, Dated Date | 2026-06-02 | N/A
Value date, Settlement Date | 2026-10-21 | N/A
End, Maturity Dt, Expiry | 2027-06-16, 2Y | N/A
Date, Payment Date | 2028-02-15 | N/A
Tenor, Term, Years | 2Y, 3x6, SFRM7 | -
Rate, Fixed Rate, Coupon, Strike (%) | 3.2%, 3.2, 0.032 | 0
Price, Trade Price | 96.25 | 0
Yield, YTM | 4.1% | 0
Notional, Face Value, Notional (m), Current Notional | 60m, -25000000 | 0
Original Notional, Initial Notional | 150m | 0
Quantity, Lots | 40 | 0
Spread, Margin (bp), Fixed Spread | 25bp, 25 | 0
Float Rate, Current Fixing, First Fixing | 4.4% | 0
Convention, Curve, Market | EUR-EURIBOR3M, GILT, USD-SOFR | -
Index tenor, Designated Maturity | 3M, 6M | -
Reset frequency, Fixing Freq | 1M, daily | -
Stub, Stub Type, Stub Rate | long_back, 4.4% | None
Roll, Roll Day | IMM, 5, EOM | None
End of month, EOM | TRUE | FALSE
Status, Trade State, Event | cancelled, pending novation | live
Use, Active | FALSE | TRUE
Cancelled, Exclude | TRUE | FALSE
Unit, Scale | thousands | -
Id, Trade ID | T-17 | -
Currency, Ccy, Settlement Currency | GBP, EUR, USD | -
Frequency, Pay Freq, Payments per Year | 1M, 2, at maturity | -
Fixed frequency, Fixed Leg Payment Frequency | 3M | -
Float frequency, Flt Freq | 1M, 6M | -
Day count, Basis, DCC | ACT/365F, 30/360 | -
Fixed day count, Fixed Leg Basis | ACT/365F | -
Float day count, Floating DCF | ACT/365F, ACT/360 | -
Adjustment, BDC | preceding, unadjusted | -
Calendar, Business Centers | JPTO | -
Payment lag, Pay Delay | 5 | 0
Spot lag, Settlement Days | 5 | 0
Fixing lag, Reset Days | 5, 2 | 0
Arrears, Reset Type, Fixing | in arrears, TRUE | in advance
Convexity, Cvx Adj (bp) | 3 | 0
Notional schedule, Principal Schedule | 2026-09-16:100m; 2027-11-20:60m | None
Rate schedule, Coupon Steps | 2026-09-16:3.9%; 2027-11-20:4.5%, 2027-11-15:4.5% | None
Amortisation, Notional Profile | linear, annuity | bullet
Final notional, Balloon | 40m | 0
Lookback, Obs Lag (days) | 5 | 0
Observation shift, Shift | 5, TRUE | FALSE
Lockout, Rate Cut-off | 3 | 0
Averaging, Compounding Method, Calculation Method | TRUE, average, flat | compounded
Compound spread, Spread Compounding | TRUE | FALSE
Fixed compounding, Compounding Frequency | simple, 6M | None
Fee, Upfront, Premium | 250000 | 0
Fee date, Upfront Date | 2026-12-15 | N/A
Collateral, CSA, Discount Curve | USD, EUR, GBP | None
First coupon, First Payment Date, Stub Date | 2027-05-15 | N/A
Cap, Floor, Callable | 5%, 0% | 0
Zero coupon, ZC | TRUE | FALSE
Accreting, Step Up, Sinking Fund | Yes | No
Gearing, Leverage, Factor | 2 | 1
Principal exchange, Final Exchange | both, TRUE | none
Inflation, Index Ratio | 1.25, CPI | No
Early termination, Unwind Date | 2026-12-15 | N/A
Pair, Ccy Pair | EURUSD, GBPUSD | -
Resets, Notional Reset, MTM | TRUE | FALSE
Near rate, Near Price | 1.07 | 0
Near date, Far Date | 2026-10-21 | N/A
Buy amount, Sold Amount | 111m | 0
Buy currency, Sell Ccy, Dealt Currency | USD, EUR | -
Spot rate, Points | 1.08 | 0
USD Notional, USD Amount | 105m | 0
USD Spread, USD Margin (bp) | 15bp | 0
USD Rate, USD Fixed Rate | 3.8% | 0
USD Frequency, USD Day count | 6M, ACT/365F | -
Repo, Funding Rate | 3.7% | 0
Counterparty, Book, Comment | Alpha Bank, client pays | -
PV, DV01, Par Rate | 123456.7 | 0
Zork, X1 | 5, 4.4%, ACT/365F, quarterly, 2028-02-15, receive | 0
""")

OF_BONDS = _terms("""
Id, Description, ISIN | T 4.25 05/31, Treasury FRN 2031, TII 0.125 2031 | -
Type, Security Type | note, bill, FRN, linker, callable, swap | -
Coupon, Interest Rate, Cpn (%) | 3%, 3, 0.03, 0.5 | 0
Maturity, Redemption Date, Tenor | 2029-11-30, 7Y, 2026-01-15 | N/A
Issue, Dated Date, Start | 2026-06-02, 2026-09-16 | N/A
First coupon, 1st Coupon Date | 2027-05-15, 2026-11-15 | N/A
Settlement, Value Date | 2026-08-20, 2026-01-15 | N/A
Spot lag, Settlement Days | 3, 1 | 0
Redemption price, Redemption Value | 102 | 100
Quote type, Price Type | dirty, yield | clean
Bid yield, Bid YTM | 4.4% | 0
Ask yield, Offer Yield | 4.3% | 0
Convention, Market | GILT, BUND, USD-CORP, USD-SOFR | -
Currency, Ccy | EUR, USD | -
Frequency, Coupons per Year | 1Y, 4 | -
Day count, Basis | 30/360, ACT/365F | -
Price, Clean Price, PX_LAST | 98.5, 98-16+, 0.985 | 0
Bid, Bid Price | 98.25 | 0
Ask, Offer | 98.75 | 0
Dirty price, Invoice Price | 99.25 | 0
Yield, YTM (%), YTW | 4.36%, 4.36, 6% | 0
Callable, Call Date, Sinking Fund | Yes, 2029-05-15 | No
Inflation, Index Ratio | 1.25 | No
Index, Reference Rate | SOFR + 50bp | None
Spread, Margin (bp) | 50bp | 0
Rate schedule, Step Up | 2028-05-15:5% | None
Amortisation, Factor | linear, 0.6 | bullet
Cap, Floor | 5% | 0
Gearing, Leverage | 2 | 1
Notional, Face Value | 25m | 0
Direction, Side | sell | -
Calendar, Adjustment | JPTO, following | -
Payment lag, Ex Dividend Days | 5 | 0
End of month, Stub | TRUE, long_front | FALSE
Status, Use | matured, FALSE | live
Rating, Comment | AA+ | -
Z-spread, Duration, Accrued | 4.2 | 0
Zork, X1 | 5, 4.4%, ACT/365F, quarterly, 2028-02-15 | 0
""")

OF_QUOTES = _terms("""
Tenor, Term, Pillar | 3Y, 3 | -
Label, Ticker, Instrument | USOSFR3, Swap3Y, benchmark | -
Months, Length | 36 | 0
Unit, Tenor Unit | MO, YR | -
Start, Effective Date, Forward Start | 2026-09-16, 3M | spot
End, End Date, Period End | 2029-11-20 | N/A
Maturity, Redemption Date | 2029-11-20 | N/A
Expiry, Last Trade Date | 2027-06-15 | N/A
Reset date, Meeting | 2026-09-16 | N/A
Date, As Of | 2026-07-20, 2026-07-21 | N/A
Type, Instrument Type | swap, deposit, swaption, FRN, fixed/float xccy | -
Curve, Index, Convention | GBP-SONIA, SOFR, Euribor 3M | -
Coupon, Cpn (%) | 3% | 0
Use, Include | FALSE | TRUE
Exclude, Skip | TRUE | FALSE
Override, Manual Rate | 3.3% | 0
Rate, Mid, Par Rate (%) | 3.3%, 3.3, 0.033 | 0
Quote, Value, Level | 3.3% | 0
Price, Clean Price | 96.25 | 0
Yield, YTM | 3.3% | 0
Bank discount, Discount Rate | 3.3% | 0
Bid, PX_BID | 3.3% | 0
Ask, Offer | 3.4% | 0
Last, Close | 3.3% | 0
Spread, Basis (bp) | 25bp | 0
Zero, Spot Rate | 3.3% | 0
DF, Discount Factor | 0.9 | 1
Forward, Forward Rate | 3.3% | 0
Compounding, Compounding Frequency | annual, simple | continuous
Dirty price, Invoice Price | 99.25 | 0
Currency, Ccy | GBP, USD, EUR | -
Frequency, Fixed Freq, Float Frequency | 1M, 1Y | -
Day count, Fixed Basis, Float DCC | ACT/365F, ACT/360 | -
Adjustment, BDC | preceding | -
Calendar, Holidays | JPTO | -
Payment lag, Pay Delay | 5 | 0
Spot lag, Settlement Days | 5, 2 | 0
Convexity, Cvx Adj | 3 | 0
Status | stale, cancelled | live
First coupon, First Interest Date | 2027-05-15 | N/A
Issue, Issue Date | 2026-06-02 | N/A
Callable, Call Date | Yes | No
Inflation, Index Ratio | 1.25 | No
Lookback, Lockout | 5 | 0
Stub, Roll | long_back, IMM | None
Pair, Cross | GBPUSD, EURUSD | -
Resets, MTM | FALSE | TRUE
Points, Fwd Pts | 31.5 | 0
Outright, All In | 1.0881 | 0
Source, Comment | broker | -
Change, DV01 | 1.5 | 0
Zork, X1 | 5, ACT/365F, 2028-02-15 | 0
""")
