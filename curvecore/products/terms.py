"""Every term that a row can give, and the groups in which products list them."""

from __future__ import annotations

from enum import StrEnum


class Term(StrEnum):
    """Its value is the key of the field that its header names. `holds` is for the manual."""

    header: str
    holds: str

    def __new__(cls, header: str, holds: str = "") -> Term:
        key = header.lower().replace(" ", "_").replace("-", "_")
        term = str.__new__(cls, key)
        term._value_, term.header, term.holds = key, header, holds
        return term

    ID = "Id", "any name; the row's position by default"
    TYPE = "Type", "the product, alone or in a phrase such as `Payer Swap`"
    STATUS = "Status", "whether the trade is live; also `Use` or `Cancelled` as a flag"
    DIRECTION = "Direction", "the side. Without it, a positive notional receives, is long or is lent"
    CURRENCY = "Currency", "the curve's by default"
    CONVENTION = "Convention", "a convention or a currency pair; the curve's by default"
    INDEX = "Index", "`USD-SOFR-OIS Compound`, `Euribor`, `SOFR + 150bp`. The curve must have that rate"
    INDEX_TENOR = "Index tenor", "the tenor of an index that is named without one"
    OTHER_INDEX = "Other index", "the rate of a basis swap's other leg, against `Index`"
    SECURITY = "Security", "a security's name or code"

    TRADE_DATE = "Trade date", "the day from which spot and tenors count, where `Start` is not a date"
    START = "Start", "a date, a tenor from spot or an IMM code; spot by default"
    VALUE_DATE = "Value date", "the start, where `Start` is blank"
    SETTLEMENT = (
        "Settlement",
        "as `Settlement date`: the start of a FRA, deposit or loan, or an outright's end",
    )
    ISSUE = "Issue", "the date from which a security's interest runs"
    END = "End", "a date, a tenor from the start, or a [label](quotes.md#labels) such as `3x6`"
    TENOR = "Tenor", "the same, where `End` is blank"
    DATE = "Date", "the day of a payment, where there is no `End` or `Tenor`"
    FIRST_COUPON = "First coupon", "the end of an odd first period"
    EARLY_END = "Early end", "the date of an unwind"

    NOTIONAL = "Notional", "`25000000`, `25m`, `(10,000,000)`, `EUR 25m`; `Notional (m)` scales bare numbers"
    QUANTITY = "Quantity", "a number of futures; of anything else, the amount"
    UNIT = "Unit", "the size or the unit of time of another column"
    RATE = "Rate", "the fixed rate, coupon, basis spread or outright. Blank is par on the curve as built"
    PRICE = "Price", "the price at which a future or an outright was traded"
    SPREAD = "Spread", "over the floating rate: `10bp`, a decimal, or a number under `Spread (bp)`"
    OTHER_SPREAD = "Other spread", "over a basis swap's `Other index`"
    CONVEXITY = "Convexity", "a future's adjustment in basis points; the curve's by default"
    FEE = "Fee", "cash, positive when received. It is in the PV, and not in the par rate or the carry"
    FEE_DATE = "Fee date", "the start by default; a security's fee needs it"
    COLLATERAL = "Collateral", "the trade's own currency, or USD"

    FREQUENCY = "Frequency", "of the fixed leg, or the only one: `6M`, `quarterly`, or payments a year"
    FLOAT_FREQUENCY = "Float frequency", "of the floating leg's payments; overnight, `Frequency` by default"
    DAY_COUNT = "Day count", "of the fixed leg, or the only one"
    FLOAT_DAY_COUNT = "Float day count", "of the floating leg"
    STUB = "Stub", "`short_front`, `long_front`, `short_back` or `long_back`"
    ROLL = "Roll", "`IMM`, `EOM` or a [day of the month](conventions.md#roll-days)"
    PAYMENT_LAG = "Payment lag", "business days"
    CALENDAR = "Calendar", "one, or several joined with `+`"
    ADJUSTMENT = "Adjustment", "the business-day rule, such as `modified following`"
    END_OF_MONTH = "End of month", "TRUE or FALSE"
    SPOT_LAG = "Spot lag", "business days"
    FIXING_LAG = "Fixing lag", "business days"
    FIXING_TIME = "Fixing time", "in advance or in arrears"
    RESET_FREQUENCY = "Reset frequency", "how often the floating rate is set"

    NOTIONAL_SCHEDULE = "Notional schedule", "`2026-09-16:120m; 2028-09-16:95m`, a list, or a data handle"
    RATE_SCHEDULE = "Rate schedule", "the same, of what `Rate` is"
    AMORTISATION = "Amortisation", "`linear` or `annuity`"
    FINAL_NOTIONAL = "Final notional", "what is left after the last repayment"
    PRINCIPAL_EXCHANGE = "Principal exchange", "`both`, `final`, `initial` or `none`"

    LOOKBACK = "Lookback", "fixing days by which an overnight leg looks back"
    OBSERVATION_SHIFT = "Observation shift", "TRUE if the weights move too; or the days"
    LOCKOUT = "Lockout", "the last fixings that repeat the one before them"
    AVERAGING = "Averaging", "TRUE for the mean of the daily rates"
    COMPOUND_SPREAD = "Compound spread", "TRUE compounds the spread on an overnight leg"
    COMPOUNDING_METHOD = "Compounding method", "`flat`, `straight` or `spread exclusive`"
    FIXED_COMPOUNDING = "Fixed compounding", "`simple`, or a frequency; yearly by default"
    FIRST_FIXING = "First fixing", "the term rate of the first floating period, before any spread"
    CURRENT_FIXING = "Current fixing", "the same, of the period that is running"
    STUB_RATE = "Stub rate", "the same, of the stub; or `interpolated`"

    PAIR = "Pair", "such as `EURUSD`"
    LEG_CURRENCY = "Leg currency", "as `Buy currency` and `Sell currency`"
    LEG_AMOUNT = "Leg amount", "as `Buy amount` and `Sell amount`"
    PAIR_AMOUNT = "Pair amount", "as `Base amount` and `Counter amount`"
    DEALT_CURRENCY = "Dealt currency", "that of an amount which names none"
    OUTRIGHT = "Outright", "an outright's `Rate`"
    FX_RATE = "FX rate", "an outright; on a cross-currency swap, the rate between its notionals"
    NEAR_RATE = "Near rate", "the outright of an FX swap's near leg"
    SPOT_RATE = "Spot rate", "with `Points`, an outright"
    POINTS = "Points", "pips over `Spot rate` or `Near rate`"
    USD_NOTIONAL = "USD Notional", "of the dollar leg; on a resetting swap, for its first period"
    USD_RATE = "USD Rate", "makes the dollar leg fixed"
    USD_SPREAD = "USD Spread", "on the dollar leg"
    USD_INDEX = "USD Index", "the dollar leg's rate"
    RESETS = "Resets", "whether the dollar notional follows the FX rate"

    MARK = "Mark", "a figure from another system, such as the latest fixing"
    PARTY = "Party", "who pays or receives a leg"
    OPTION = "Option", "a cap, a floor or another option"
    INFLATION = "Inflation", "a link to inflation"
    GEARING = "Gearing", "a geared rate"
    FACTOR = "Factor", "a scaled notional"
    ZERO_COUPON = "Zero coupon", "a zero-coupon leg"
    CHANGES = "Changes", "a notional or a rate that changes"
    FIXED_SPREAD = "Fixed spread", "a spread on the fixed leg"

    BID = "Bid", "with `Ask`, a price or a quote"
    ASK = "Ask", "with `Bid`, a price or a quote"
    DIRTY_PRICE = "Dirty price", "with accrued interest"
    YIELD = "Yield", "by the market's rule"
    BID_YIELD = "Bid yield", "with `Ask yield`"
    ASK_YIELD = "Ask yield", "with `Bid yield`"
    COUPON = "Coupon", "a quoted bond's"
    BANK_DISCOUNT = "Bank discount", "a bill's rate of discount"
    MONTHS = "Months", "a future's length, 1 or 3"
    EXPIRY = "Expiry", "a future's last trading day, or an end"
    OVERRIDE = "Override", "a figure that may replace the quote"
    REDEMPTION_PRICE = "Redemption price", "100"
    QUOTED_AS = "Quoted as", "what the price is"


T = Term

# These say what a row is, so they are read before its product is known.
NAMING = frozenset((T.ID, T.TYPE, T.STATUS, T.DIRECTION, T.CURRENCY, T.CONVENTION, T.END, T.TENOR, T.DATE))
EVERY_TRADE = NAMING | {T.NOTIONAL, T.QUANTITY, T.COLLATERAL}
# Each of these may only repeat what the rest of the row says.
RESTATED = frozenset((T.SECURITY, T.UNIT, T.PARTY, T.EARLY_END, T.FINAL_NOTIONAL, T.CHANGES))

STARTING = frozenset((T.TRADE_DATE, T.START, T.VALUE_DATE))
FEES = frozenset((T.FEE, T.FEE_DATE))
INDEXED = frozenset((T.INDEX, T.INDEX_TENOR))
FIXED_LEG = frozenset((T.FREQUENCY, T.DAY_COUNT))
FLOAT_LEG = frozenset((T.FLOAT_FREQUENCY, T.FLOAT_DAY_COUNT))
BUSINESS_DAYS = frozenset((T.PAYMENT_LAG, T.CALENDAR, T.ADJUSTMENT, T.END_OF_MONTH))
PERIODS = BUSINESS_DAYS | {T.STUB, T.ROLL}
STEPS = frozenset((T.NOTIONAL_SCHEDULE, T.RATE_SCHEDULE, T.AMORTISATION, T.FINAL_NOTIONAL))
OBSERVATION = frozenset((T.LOOKBACK, T.OBSERVATION_SHIFT, T.LOCKOUT, T.AVERAGING))
COMPOUNDING = frozenset((T.COMPOUNDING_METHOD, T.COMPOUND_SPREAD))
OWN_FIXINGS = frozenset((T.FIRST_FIXING, T.CURRENT_FIXING, T.STUB_RATE))
FLOATING_RATE = INDEXED | OBSERVATION | COMPOUNDING | OWN_FIXINGS | {T.SPREAD}
# For a product whose one leg floats.
ONLY_LEG = {T.FLOAT_FREQUENCY: T.FREQUENCY, T.FLOAT_DAY_COUNT: T.DAY_COUNT}
FIXING_RULES = frozenset((T.FIXING_LAG, T.FIXING_TIME, T.RESET_FREQUENCY))
OTHER_DATES = frozenset((T.SPOT_LAG, T.ISSUE, T.SETTLEMENT, T.FIRST_COUPON))
PRICES = frozenset((T.PRICE, T.BID, T.ASK, T.DIRTY_PRICE, T.YIELD, T.BID_YIELD, T.ASK_YIELD))

# Released sheets may hold these on a trade in one currency that has no use for them.
ONCE_SET_ASIDE = frozenset(
    (
        *(*COMPOUNDING, *OWN_FIXINGS, T.FIXED_COMPOUNDING, T.OTHER_INDEX),
        *(T.QUANTITY, T.RESETS, T.NEAR_RATE, T.LEG_AMOUNT, T.LEG_CURRENCY),
    )
)
# And these too, on one that has no floating coupons.
OF_FLOATING_COUPONS = FLOAT_LEG | OBSERVATION | FIXING_RULES | {T.GEARING, T.ZERO_COUPON, T.INDEX_TENOR}

MARKS = {T.MARK: "a figure from elsewhere", T.PAIR: "a tag, as the trade is in one currency"}
PRICE_MARKS = dict.fromkeys((T.PRICE, T.CONVEXITY), "a figure from elsewhere")

# Among a curve's quotes. Their terms are the convention's, so a column of them can only agree with it.
EVERY_QUOTE = frozenset(
    (
        T.ID,
        T.TYPE,
        T.STATUS,
        T.CONVENTION,
        T.START,
        T.END,
        T.TENOR,
        T.UNIT,
        T.DATE,
        T.EXPIRY,
        T.RATE,
        T.BID,
        T.ASK,
    )
)
OF_CONVENTIONS = frozenset(
    (T.FREQUENCY, T.DAY_COUNT, T.ADJUSTMENT, T.CALENDAR, T.PAYMENT_LAG, T.SPOT_LAG, T.COMPOUNDING_METHOD)
)
QUOTE_CHECKS = OF_CONVENTIONS | {T.CURRENCY, T.OPTION, T.INFLATION, T.OVERRIDE, T.ISSUE, T.SPREAD}
QUOTE_MARKS = {
    **dict.fromkeys((T.MARK, T.DIRTY_PRICE), "a figure from elsewhere"),
    T.MONTHS: "its label gives its length",
}
ONCE_SET_ASIDE_IN_QUOTES = frozenset((T.COUPON, T.FIRST_COUPON, T.COMPOUNDING_METHOD, T.SPREAD))
# A rate may be under any of these.
QUOTED_RATES = frozenset((T.PRICE, T.YIELD, T.BANK_DISCOUNT))
