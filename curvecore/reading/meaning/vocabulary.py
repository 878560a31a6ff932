"""The words of headers, and the fields that they name. This file is data: `headers` and `columns` apply it.

A header is a set of words, in any order. It names a field *clearly* when it has one of the field's phrases
and otherwise only idle words. With other words too it only *suggests* the field, and with one of the
`OTHER_MATTERS` it is a name, a comment or another system's figure.
"""

from __future__ import annotations

from typing import NamedTuple

QUOTES, TRADES, DATES, HISTORIES, SCENARIOS = "quotes", "trades", "dates", "histories", "scenarios"
BONDS, FX_QUOTES = "bonds", "FX quotes"
# What headers mean on a row in two currencies, where that differs from `TRADES`.
FX_TRADES = "FX trades"

# Each entry is a word and then its other spellings. Plurals, case and spacing need no entry.
SPELLINGS = """
date dt dte datum, start begin beginning starting commencement inception strt, effective eff effect efft,
end ending, maturity mat maturities matur matures mty expiration, expiry expire exp expires,
termination terminate terminating, tenor tnr, settlement settle sett stl settled,
trade trd traded, deal dealt, transaction txn trans, execution exec executed,
fixed fix fxd, float floating flt fltg variable, pay payer paying paid,
receive rec rcv recv receiver receiving received rcvr, payment pmt pymt paymt,
payreceive pr rp, buysell bs, longshort ls, purchasesale ps, exchange exch exchanged, direction dir dirn,
position pos posn, rate rte, coupon cpn coup, strike stk, price prc, yield yld, spread sprd spd, margin mgn,
notional notl ntl notionnel, nominal nom, principal princ, amount amt, quantity qty,
current curr cur curnt, original orig, outstanding outst, remaining rem residual,
currency ccy crncy curncy currencies cy, denomination denom denominated,
frequency freq frq frequencies periodicity, daycount dc dcc dcf daycounter daycnt dcb, convention conv,
index idx indices indexes, reference ref, identifier ident, number no num nbr nr,
instrument instr inst, product prod, type typ, security sec securities, status stat, category cat,
convexity cvx cvxty, adjustment adj adjust, calendar cal, holiday hol, business bus, center centre,
businessday bd, observation obs, lookback lkbk, lockout, cutoff, endofmonth eom monthend,
averaging average avg averaged, compounding compound compounded comp cmpd,
amortisation amortization amortising amortizing amort amortised amortized amortise amortize,
schedule sched, cancelled canceled cancel cancellation cxl, cancellable cancelable, puttable putable,
deposit depo dep, future fut, discount disc, factor fctr, forward fwd, ask asked, offer ofr offered, zero zc
zcb, include incl, today, quote quoted quotation, market mkt, previous prev, change chg, counterparty
cpty cpt ctpy cp counterparties, description desc descr, equivalent equiv eq eqv, calculated calc calculation,
point pt pts pip, xccy xcs ccs crosscurrency crossccy, bought purchased,
premium prem, upfront, asof, pnl pl pandl, mtm marktomarket, one 1, two 2, percent pct percentage %, bp bps
basispoint, decimal, thousand k 000, million m mm mn mio mln mil, billion bn bln"""

# Words that add nothing to any header of a kind of table.
IDLE = {
    QUOTES: "the of in to market final swap",
    TRADES: "the of in or we our is trade deal transaction contract swap irs leg flag indicator code detail",
    FX_QUOTES: "the of in fx market",
    FX_TRADES: "the of in",
    BONDS: "the of in bond",
    DATES: "the of in",
    HISTORIES: "the of in",
    SCENARIOS: "the of in",
}

_NAMES = """name comment note remark memo counterparty client customer broker dealer trader user owner sales
desk book portfolio folder account entity fund issuer rating sector region country source system venue
strategy contributor clearing ccp bucket band group version time timestamp updated created modified entered
booked by id identifier number recon reconciliation capacity input output"""
_FIGURES = """mtm pv npv dv bpv delta gamma vega theta risk pnl profit loss gain mark marked fair breakeven
implied model theo theoretical calculated computed fitted published estimated projected forecast accrued carry
duration oas z dirty cost exposure cva dva xva change diff difference move error high low open volume weight
count limit target previous prior yesterday bumped shocked shifted stressed scenario probability percentile
size total vol volatility check shift bump shock ago unrealised unrealized appreciation"""
_BESIDE_TRADES = """market par forward zero discount spot accrual yield clean valuation value next last
current latest remaining reset fixing period close report reporting base local equivalent converted home
functional fx exchange hedge hedged tax recovery funding credit break review brokerage commission variation im
vm net gross life mid bid ask asof confirmation confirm settlement cash cashflow flow projection repo
benchmark interest age loan underlying"""
OTHER_MATTERS = {
    **dict.fromkeys((QUOTES, FX_QUOTES, BONDS, DATES, HISTORIES, SCENARIOS), f"{_NAMES} {_FIGURES}"),
    **dict.fromkeys((TRADES, FX_TRADES), f"{_NAMES} {_FIGURES} {_BESIDE_TRADES}"),
}


class Field(NamedTuple):
    """`name` is the documented header, and `holds` one of the tests in `contents`.

    Commas part equal `phrases`, and semicolons part the more specific from the less. A mark before a phrase:

    - `?` it counts only if the contents fit, which lets them settle a word such as Basis.
    - `~` it never does more than suggest the field.
    - `=` it takes no idle words.
    """

    name: str
    holds: str
    tables: tuple[str, ...]
    phrases: str
    idle: str = ""

    @property
    def key(self) -> str:
        return self.name.lower().replace(" ", "_").replace("-", "_")


_Q, _T, _D, _QT = (QUOTES,), (TRADES,), (DATES,), (QUOTES, TRADES)
_TB = (TRADES, BONDS)
_LEG = "fixed float pay receive one two"
_DATE = "date adjusted unadjusted"
_DAY = f"{_DATE} day"
_KINDS = "deposit fra future ois irs bond bill"

_WHAT_IS_QUOTED = (
    Field(
        "Tenor",
        "term",
        _Q,
        "tenor; term; period; =data type fm; start month; pillar; "
        "=t; =time; =year; maturity year; ?node, ?dtm",
        f"{_KINDS} year month week day",
    ),
    Field(
        "Label",
        "anything",
        _Q,
        "=label; contract; code; =instrument; ticker; ric; symbol; "
        "=cusip; =epic; =isin; =name; =security; =id",
        f"{_KINDS} bloomberg bbg reuters",
    ),
    Field("Months", "number", _Q, "=month; =length"),
    Field("Unit", "anything", _Q, "unit; tenor unit; term unit"),
    Field("Start", "start", _Q, "start; effective; from; dated; accrual start", _DAY),
    Field("Start", "tenor", _Q, "?forward, ?forward start, ?start tenor, ?start period", "tenor period"),
    Field("End", "term", _Q, "end; to; termination", _DAY),
    Field("Start", "date", _Q, "?earliest, ?period start", _DAY),
    Field("End", "date", _Q, "?latest, ?accrual end, ?period end, ?until", _DAY),
    Field("Maturity", "term", _Q, "maturity; redemption; ?maturity pillar", f"{_DAY} {_KINDS}"),
    Field("Expiry", "term", _Q, "expiry; ?last trade, ?last trading, ?last tradeable, ?last tradable", _DAY),
    Field("Reset date", "date", _Q, "?reset, ?fixing, ?meeting", _DAY),
    Field(
        "Date", "date", _Q, "date; asof; time period; valuation; quote date; observation; ?curve date", "date"
    ),
    Field("Type", "product", _Q, "type; instrument type; kind; product; security type", "product asset"),
    Field("Curve", "anything", _Q, "curve; index", "name id float rate"),
    Field("Curve", "index", _Q, "?convention"),
    Field("Coupon", "number", _Q, "coupon", "rate annual"),
    Field(
        "Use",
        "flag",
        _Q,
        "use; include; enabled; active; used; ?included, ?selected, ?select, ?chosen, ?take, ?keep, ?live, "
        "?on off, ?bootstrap, ?calibrate, ?valid, ?in curve",
        "flag is curve quote",
    ),
    Field(
        "Exclude",
        "flag",
        _Q,
        "?exclude, ?excluded, ?skip, ?ignore, ?disabled, ?omit, ?drop, ?not use, ?not used",
        "flag is do",
    ),
    Field("Override", "number", _Q, "?override, ?manual", "rate quote price manual"),
)
_QUOTES = (
    Field(
        "Rate",
        "number",
        _Q,
        "quote; market rate; rate; mid; mid rate; par rate; swap rate; "
        "par; value; observation value; px mid; "
        "level; ?fixed rate, ?mid quote, ?quote rate, ?quote value; ?today, ?latest, ?now; ?swap",
    ),
    Field(
        "Price", "number", _Q, "price; clean price; clean; mid price; px; ?end day, ?eod", "quote future bond"
    ),
    Field("Yield", "number", _Q, "yield; ytm; yield maturity; par yield; coupon equivalent; mid yield"),
    Field("Bank discount", "number", _Q, "bank discount; discount rate"),
    Field(
        "Bid",
        "number",
        _Q,
        "bid; bid rate; bid price; bid yield; px bid; primact one; sell price; ?sell",
        "quote",
    ),
    Field(
        "Ask",
        "number",
        _Q,
        "ask; offer; ask rate; ask price; ask yield; offer rate; "
        "offer price; px ask; security act one; buy price; ?buy",
        "quote",
    ),
    Field("Last", "number", _Q, "last; px last; last price; close; hst close; ?settlement", "price rate"),
    Field("Spread", "number", _Q, "spread; ?basis; basis spread"),
    Field("Zero", "number", _Q, "zero; spot; zero coupon", "rate yield curve"),
    Field("Discount", "number", _Q, "df; discount factor; discount"),
    Field("Forward", "number", _Q, "forward", "rate curve"),
    Field("Compounding", "anything", _Q, "compounding", "convention frequency type"),
    Field(
        "Dirty price",
        "number",
        _Q,
        "dirty price, dirty, invoice price, full price, gross price, all price, accrued price, price ai",
        "include",
    ),
)
_TRADES = (
    # Marks whose headers would otherwise suggest a term.
    Field("Mark", "anything", _T, "margin call, trading floor, swap spread, ?margin amount"),
    Field(
        "Security", "anything", _T, "cusip, isin, sedol, =security, security id, security name, ?bond, issuer"
    ),
    Field("Row number", "number", _T, "?index"),
    Field(
        "Direction",
        "direction",
        _T,
        "direction, side, pay receive, payreceive, buy sell, buysell, way, ?position, long short, longshort, "
        "?type, ?fixed, ?float, ?pay, ?receive, ?action, ?leg, ?in out",
        f"{_LEG} type rate",
    ),
    Field("Direction", "side of a loan", _T, "?purchasesale, ?purchase sale, ?lend borrow, ?lender borrower"),
    Field("Pays", "flag", _T, "?pay, ?receive, ?pay fixed, ?pay float, ?receive fixed, ?receive float"),
    Field(
        "Pays", "yes or no", _T, "?pay fixed rate, ?pay float rate, ?receive fixed rate, ?receive float rate"
    ),
    Field(
        "Leg",
        "leg",
        _T,
        "?leg, ?pay, ?receive, ?leg type, ?rate type, ?coupon type, ?fixed float, ?fund pay, ?fund receive",
        "pay receive one two type",
    ),
    Field(
        "Party",
        "name",
        _T,
        "?pay fixed, ?pay float, ?receive fixed, ?receive float, ?pay, ?receive, ?buyer, ?seller",
        "rate party",
    ),
    Field(
        "Type",
        "product",
        _T,
        "type, product, instrument, kind, security type; ~class, ~category, ~structure, ~subtype, ~taxonomy",
        "type product instrument name",
    ),
    Field("Trade date", "date", _T, "?trade, ?deal, ?execution, ?transaction", "date on time timestamp"),
    Field("Start", "start", _T, "start, effective, from, ?first accrual", f"{_DATE} {_LEG}"),
    Field("Issue", "start", _T, "?dated; ?issue, ?origination, ?drawdown", f"{_DATE} {_LEG}"),
    Field("Start", "tenor", _T, "?forward, ?forward start, ?start tenor, ?period to start", "tenor period"),
    Field("Value date", "start", _T, "value date"),
    Field("Settlement", "start", _T, "?settlement date"),
    Field(
        "End",
        "term",
        _T,
        "end, maturity, termination, to; ?expiry, ?redemption, ?final date, ?term date",
        f"{_DATE} {_LEG} final schedule",
    ),
    Field("Date", "date", _T, "=date; pay date; payment date; ?cashflow date, ?flow date"),
    Field(
        "Tenor",
        "term",
        _T,
        "tenor; term; =contract; =code; ?length, ?year, ?month, ?maturity year, ?maturity month, ?ticker, "
        "?symbol",
        "year month day original",
    ),
    Field(
        "Rate",
        "rate",
        _T,
        "fixed rate, fixed coupon, fixed interest rate; ?fixed; strike, coupon, contract rate, deal rate, "
        "trade rate, agreed rate, execution rate, entry rate, our rate, fra rate; "
        "rate, interest rate; swap rate, ?interest",
        "rate annual pay receive one two",
    ),
    Field(
        "Price",
        "number",
        _T,
        "trade price, deal price, execution price, entry price, cost price, open price, averaging price, "
        "purchase price; price",
    ),
    Field(
        "Notional",
        "amount",
        _T,
        "current notional, outstanding notional, remaining notional, current face, current nominal, "
        "current principal, outstanding principal, ?outstanding, ?current balance, open notional, "
        "remaining amount; notional; nominal; face; "
        "face value, ?par amount, ?par value; principal; =amount; size; original notional, initial notional, "
        "trade notional, start notional, original face; ?amount; ?position, ?holding, ?par, ?balance; "
        "?loan amount, ?loan balance, ?loan principal",
        f"amount value position at {_LEG}",
    ),
    Field("Quantity", "amount", _T, "?quantity, ?lot, ?contract, ?number contract"),
    Field(
        "Spread",
        "spread",
        _T,
        "spread, margin, quote margin, credit adjustment spread",
        f"{_LEG} rate index over adjustment",
    ),
    Field("Other spread", "spread", _T, "other spread"),
    Field("Other index", "index", _T, "?other index"),
    Field("Latest fixing", "number", _T, "?float rate, ?float, ?reference rate, ?index rate, ?float coupon"),
    Field(
        "First fixing",
        "spread",
        _TB,
        "?first fixing, ?initial fixing, ?first reset rate, ?first float rate, ?initial float rate, "
        "?one st fixing, ?first rate",
        "float rate index period pay receive one two",
    ),
    Field("Current fixing", "spread", _TB, "?current fixing", "float rate index period pay receive one two"),
    Field(
        "Stub rate",
        "anything",
        _TB,
        "stub rate, stub fixing, stub interpolation, stub interpolated",
        "float rate front back initial first final pay receive one two",
    ),
    Field(
        "Compound spread",
        "inclusion",
        _TB,
        "?compounding spread, ?spread inclusive, ?include spread",
        "float daily method type compounding",
    ),
    Field("Fixed compounding", "anything", _T, "fixed compounding", "method type frequency rate period"),
    Field(
        "Convention",
        "index",
        _T,
        "?convention, index, float rate, ?float, ?float coupon, reference rate, ?reference index, "
        "?reference, rate option, "
        "float reference, ?underlying; ~curve, ~benchmark, ~forward curve, ~projection curve",
        f"{_LEG} rate name",
    ),
    Field("Convention", "name of a market", _T, "?convention, ?float; ~market", _LEG),
    Field(
        "Index tenor",
        "frequency",
        _TB,
        "index tenor, index term, ?float tenor, designated maturity, ?rate tenor, ?reset tenor, ?vs",
        _LEG,
    ),
    Field("Reset frequency", "frequency", _TB, "reset frequency, fixing frequency, ?reset", _LEG),
    Field("Stub", "anything", _TB, "stub", f"{_LEG} type convention period rule position"),
    Field("Roll", "roll", _TB, "?roll, roll day", f"{_LEG} convention date"),
    Field("End of month", "flag", _TB, "?endofmonth", f"{_LEG} rule roll convention"),
    Field(
        "Status",
        "status",
        _T,
        "status, trade state, deal state, ?state, lifecycle; ~event, ~action",
        "current position",
    ),
    Field(
        "Use",
        "flag",
        _T,
        "?use, ?include, ?included, ?enabled, ?active, ?live, ?alive, ?valid, ?used, ?open, ?scope",
    ),
    Field(
        "Cancelled",
        "flag",
        _T,
        "?cancelled, ?terminated, ?deleted, ?exclude, ?excluded, ?void, ?dead, ?matured, ?unwound, "
        "?inactive, ?ignore, ?expired, ?closed",
    ),
    Field("Unit", "anything", _T, "unit, scale", "notional tenor term"),
    Field("Id", "anything", _T, "=id; =trade id; =trade; =deal id; =deal; =reference; =name; =label"),
)
_TERMS = (
    Field(
        "Currency",
        "currency",
        _QT,
        "currency, ?current, ?denomination",
        f"{_LEG} notional payment settlement iso",
    ),
    Field(
        "Frequency",
        "frequency",
        _QT,
        "frequency, ?payment period, ?payment tenor, ?payment year, ?payment yr, ?coupon year, ?ppy, "
        "?interval, "
        "?pay period, ?coupon period, ?fixed period, ?float period, ?fixed tenor, ?period month",
        f"{_LEG} payment coupon leg month interest per",
    ),
    Field(
        "Day count",
        "day count",
        _QT,
        "daycount, ?basis, ?convention, ?day basis, ?year fraction, ?accrual method, ?day year",
        f"{_LEG} convention basis fraction method accrual leg rate interest calculated year",
    ),
    Field(
        "Adjustment",
        "adjustment",
        (*_QT, BONDS),
        "businessday convention, bdc, ?convention, ?roll, ?adjustment, ?businessday",
        f"{_LEG} convention payment date rule adjustment leg",
    ),
    Field(
        "Calendar",
        "calendar",
        (*_QT, BONDS),
        "calendar, holiday, business center",
        f"{_LEG} payment holiday leg",
    ),
    Field(
        "Payment lag",
        "lag",
        (*_QT, BONDS),
        "payment lag, pay lag, payment delay, pay delay, payment offset, settlement delay",
        f"{_LEG} day businessday date",
    ),
    Field("Spot lag", "lag", _QT, "spot lag, settlement lag, ?settlement day, ?spot day, spot offset", "day"),
    Field(
        "Fixing lag",
        "lag",
        _TB,
        "fixing lag, fixing day, fixing offset, reset lag, reset offset, ?reset day",
        f"{_LEG} day businessday date",
    ),
    Field("Fixing time", "anything", _TB, "arrears, reset type, fixing type, reset timing", _LEG),
    Field("Fixing time", "timing", _TB, "?fixing, ?reset", _LEG),
    Field("Convexity", "number", _QT, "convexity", "adjustment bias future"),
    Field("Convexity", "number", _Q, "?convention adjustment, ?adjustment, ?ca, ?convention", "future"),
    Field("Status", "status", _Q, "?status"),
    Field("First coupon", "date", _Q, "?first coupon, ?first payment, ?first interest", "date payment"),
    Field("Issue", "date", _Q, "?issue", "date first original"),
)
# Terms that few trades have. A column that only suggests one is refused wherever it would apply.
FEATURES = (
    Field(
        "Notional schedule",
        "anything",
        _T,
        "notional schedule, nominal schedule, principal schedule, balance schedule, notional step",
    ),
    Field(
        "Rate schedule",
        "anything",
        _T,
        "rate schedule, coupon schedule, strike schedule, rate step, coupon step",
        "fixed",
    ),
    Field(
        "Amortisation",
        "anything",
        _T,
        "amortisation, notional profile, notional type",
        "type method style rule profile schedule notional",
    ),
    Field(
        "Final notional",
        "amount",
        _T,
        "final notional, ?end notional, ?balloon, ?maturity notional, ?last notional, ?terminal notional, "
        "?remaining value",
    ),
    Field(
        "Lookback", "anything", _TB, "lookback, observation lag, rfr lag", f"{_LEG} day businessday period"
    ),
    Field(
        "Observation shift",
        "anything",
        _TB,
        "observation shift, backward shift, ?shift day",
        f"{_LEG} day businessday period",
    ),
    Field("Observation shift", "yes or no", _TB, "?shift, ?shifted"),
    Field("Averaging", "averaging", _TB, "?averaging", f"{_LEG} rate reset arithmetic daily index"),
    Field("Lockout", "anything", _TB, "lockout; ~cutoff", f"{_LEG} day businessday period"),
    Field(
        "Averaging", "anything", _TB, "=averaging, averaging method, averaging type", f"{_LEG} method type"
    ),
    Field(
        "Compounding method",
        "anything",
        _TB,
        "compounding, accrual method, calculated method",
        "float pay receive one two method type",
    ),
    Field(
        "Fee date",
        "date",
        _T,
        "fee date, ?upfront date, ?premium date, ?additional payment date",
        "fee upfront payment pay settlement value due",
    ),
    Field("Collateral", "anything", _T, "collateral, csa; ~discounting, ~discount curve", "currency type"),
    Field("Fee date", "date", _T, "?fee settlement, ?fee due, ?upfront settlement, ?upfront due"),
    Field("Fee", "amount", _T, "fee, upfront; ~premium, ~additional payment", "fee upfront amount payment"),
    Field(
        "First coupon",
        "date",
        _T,
        "first coupon, one st coupon, ?first payment, ?first pay, ?first regular, ?first roll, ?stub date, "
        "?last regular",
        "date",
    ),
)
# A column of these terms is refused wherever it applies, whatever other words its header has.
NOT_PRICED = (
    Field(
        "Option",
        "anything",
        _T,
        "cap, floor, collar, call, callable, put, puttable, cancellable, option, swaption, exercise, "
        "barrier, knock, optionality, extendible, capped, floored, ceiling, bermudan, ko, max rate, min rate",
    ),
    Field("Zero coupon", "flag", _T, "?zero coupon"),
    Field("Option", "anything", _Q, "call, callable"),
    Field(
        "Changes",
        "anything",
        _T,
        "accreting, accretion, schedule, step, sinking, repayment, grace, grace period",
    ),
    Field("Gearing", "number", _TB, "?gearing, ?leverage, ?multiplier, ?multiple, ?participation"),
    Field("Factor", "number", _TB, "?factor"),
    Field(
        "Principal exchange",
        "anything",
        _T,
        "principal exchange, notional exchange, nominal exchange, capital exchange, final exchange, "
        "initial exchange",
        "pay receive one two type method principal notional",
    ),
    Field("Principal exchange", "exchange", _T, "?exchange"),
    Field("Inflation", "anything", _QT, "inflation, cpi, rpi, index ratio, indexation"),
    Field(
        "Early end",
        "date",
        _T,
        "?early termination, ?unwind, ?cancelled date, ?terminated, ?closeout, ?close date, ?closed, ?tear "
        "up",
        "date on",
    ),
)
_DATA = (
    Field(
        "Date",
        "date",
        _D,
        "fixing date; effective; date; meeting; holiday; start; "
        "time period; observation; day; ?asof, ?value date",
        "date",
    ),
    Field("End", "date", _D, "end", "date"),
    Field(
        "Rate",
        "number",
        _D,
        "rate; ?fixing; fixing rate; value; observation value; "
        "size; jump; turn; ?fixing value, ?px last, ?close, ?last",
    ),
    Field(
        "Index",
        "anything",
        _D,
        "rate type, index, series, benchmark, ?ticker, ?curve, pair",
        "name id currency",
    ),
    Field("Tenor", "term", _D, "?tenor, ?term, ?maturity"),
    Field("Currency", "currency", _D, "?currency"),
    Field("Date", "date", (HISTORIES,), "date, day, asof, observation, time period, ?period", "date"),
    Field(
        "Scenario",
        "anything",
        (SCENARIOS,),
        "scenario, name, component, year, term, tenor, day, date, shift, move, shock",
        "name id",
    ),
    Field("Variance share", "number", (SCENARIOS,), "variance share"),
)
_FX, _SIDES = (FX_QUOTES,), "bid ask offer mid px last"
_FX_QUOTES = (
    Field("Tenor", "anything", _FX, "tenor; term; period; pillar; =t; =year; =month; =day", "year month day"),
    Field("Unit", "anything", _FX, "unit"),
    Field("Index", "anything", _FX, "index", "float rate"),
    Field("Label", "anything", _FX, "=label; =instrument; ticker; ric; symbol; =key; =name; =id; code"),
    Field("Start", "start", _FX, "start; effective; near", f"{_DAY} value"),
    Field("End", "term", _FX, "end; maturity; far; ?value date, ?settlement; ?expiry", f"{_DAY} value"),
    Field("Date", "date", _FX, "asof; valuation; quote date; ?curve date; =date", "date"),
    Field("Type", "anything", _FX, "type; instrument type; kind; product"),
    Field("Pair", "anything", _FX, "pair; currency; cross", "currency"),
    Field("Use", "flag", _FX, "use; include; enabled; active; used; ?included, ?selected, ?live", "flag"),
    Field("Exclude", "flag", _FX, "?exclude, ?excluded, ?skip, ?ignore, ?disabled, ?omit", "flag"),
    Field("Resets", "flag", _FX, "?reset, ?resetting, ?mtm", "notional"),
    Field("Points", "number", _FX, "point", f"{_SIDES} forward swap"),
    Field("Basis", "number", _FX, "basis, spread, xccy", f"{_SIDES} basis spread xccy swap"),
    Field("Outright", "number", _FX, "outright; ?forward rate, ?all in", f"{_SIDES} forward rate"),
    Field(
        "Rate",
        "number",
        _FX,
        "quote, mid, bid, ask, offer; rate; value; level; price; last, close",
        f"{_SIDES} rate",
    ),
)
_X, _COUNTER = (FX_TRADES,), "counter contra quote term"
_OF_RATES = "forward outright all far fx exchange trade deal contract rate price"
_DEALT = "?deal, ?notional, ?amount, ?nominal, ?principal, ?order, ?unit, ?one"
_FX_TRADES = (
    Field("Pair", "anything", _T, "pair, ?cross", "currency fx"),
    Field("Resets", "flag", _T, "resetting, resettable, notional reset, fx reset, mtm reset", "notional"),
    Field("Resets", "yes or no", _T, "?reset, ?mtm"),
    Field("Near rate", "number", _T, "near rate, near price", "fx"),
    Field("Start", "start", _T, "near date", "value"),
    Field("End", "term", _T, "far date", "value"),
    Field("Leg amount", "amount", _T, "buy amount, bought amount, sell amount, sold amount", "notional"),
    Field("Leg amount", "amount", _T, "buy notional, sell notional"),
    Field("Leg currency", "currency", _T, "buy currency, bought currency, sell currency, sold currency"),
    Field("Outright", "rate", _X, "forward, outright, all, far", _OF_RATES),
    Field("FX rate", "rate", _X, "fx, exchange", "fx exchange initial trade deal contract rate price"),
    Field("Spot rate", "number", _X, "spot", "fx rate price"),
    Field("Points", "number", _X, "point", "forward swap fx"),
    Field("Pair amount", "amount", _X, "amount, notional", "one two base near far deal currency " + _COUNTER),
    Field("Dealt currency", "currency", _X, _DEALT, f"currency {_DEALT.replace(',', '')}"),
    Field("Direction", "side", _X, "?near, ?far, ?buy, ?sell, ?p", "near far leg side direction buy sell p"),
    Field("Spread", "spread", _X, "?basis", "xccy spread"),
    Field("Resets", "resetting", _X, "?reset, ?resetting, ?mtm, ?notional", "reset mtm notional type"),
    Field("Resets", "name", _X, "?reset", "mtm notional type"),
    Field("Value date", "date", _X, "delivery", "date"),
)
_B = (BONDS,)
_BOND_LISTS = (
    Field(
        "Id",
        "anything",
        _B,
        "=id; =bond; =name, =label, =security, security name, =instrument; "
        "description; ticker; isin; cusip; epic",
        "code",
    ),
    Field("Type", "anything", _B, "type, kind, product", "security instrument coupon"),
    Field("Coupon", "number", _B, "coupon; interest rate, =rate", "rate annual fixed"),
    Field("Maturity", "term", _B, "maturity; redemption; end; tenor", "date final"),
    Field("Issue", "date", _B, "dated, accrual start, interest from; issue; start", "date first original"),
    Field(
        "First coupon",
        "date",
        _B,
        "first coupon, one st coupon, first payment, first interest",
        "date payment",
    ),
    Field("Settlement", "date", _B, "settlement date, =settlement, ?value date", "date"),
    Field("Spot lag", "anything", _B, "settlement day, settlement lag, spot lag"),
    Field("Redemption price", "anything", _B, "redemption price, redemption value, redemption amount"),
    Field("Quoted as", "anything", _B, "quote type, price type, quote basis"),
    Field("Bid yield", "number", _B, "bid yield, bid ytm, bid yield ytm"),
    Field("Ask yield", "number", _B, "ask yield, offer yield, ask ytm, ask yield ytm"),
    Field("Convention", "index", _B, "?convention; ?market"),
    Field("Convention", "anything", _B, "=convention"),
    Field("Index", "floating rate", _B, "?index, ?reference, ?float, ?benchmark", "float rate name"),
    Field("Spread", "spread", _B, "?spread, ?margin", "quote float index reset coupon"),
    Field("Currency", "currency", _B, "currency, ?current"),
    Field("Frequency", "frequency", _B, "frequency, ?coupon per year, ?payment per year", "coupon payment"),
    Field("Day count", "day count", _B, "daycount, ?basis, ?convention", "convention basis"),
    Field(
        "Price",
        "number",
        _B,
        "clean price, clean px, clean, mid price; price, mid, px mid; "
        "px, px last, last price, close price, ?last, ?close, ?end day",
        "market",
    ),
    Field("Bid", "number", _B, "bid, ?sell", "price px clean"),
    Field("Ask", "number", _B, "ask, offer, ?buy", "price px clean"),
    Field("Dirty price", "number", _B, "dirty price, dirty, invoice price, full price", "mid px"),
    Field(
        "Yield",
        "number",
        _B,
        "yield maturity, ytm, mid yield; yield; ytw",
        "gross redemption market mid yield",
    ),
    Field("Option", "anything", _B, "call, callable, put, puttable, convertible"),
    Field("Changes", "anything", _B, "sinking, schedule, amortisation, step"),
    Field("Inflation", "anything", _B, "inflation, cpi, rpi, index ratio, indexation"),
)
# A blotter's header that only suggests one of these is better judged by its other words, or its contents.
NEVER_SUGGESTED = (
    "id",
    "security",
    "row_number",
    "tenor",
    "date",
    "price",
    "quantity",
    "latest_fixing",
    "current_fixing",
    "first_fixing",
    "compound_spread",
    "other_index",
    "other_spread",
    "mark",
    "unit",
    "pair",
    "resets",
)
FIELDS = (
    *(*_WHAT_IS_QUOTED, *_QUOTES, *_TRADES, *_TERMS, *FEATURES, *NOT_PRICED, *_DATA, *_BOND_LISTS),
    *(*_FX_QUOTES, *_FX_TRADES),
)
