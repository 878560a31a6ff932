"""A table for each of the reader's refusals, beside the nearest that it reads; and layouts and wordings."""

from tests.release.corpus.sources.markets import TRADES, markets, table
from tests.release.corpus.sources.written import written

_LINES = """
a future's amount may count contracts :: overnight :: future, -Notional, {Position|Amount|Notional}={40|40000000}
quantity beside face value :: overnight :: future, Quantity={100|40}
one-month contracts :: overnight :: future, -Notional, End={SR1H7|SFRH7}, Quantity=40
a spread in two places :: overnight :: swap, Index=SOFR + 50bp, Spread={50bp|25bp|0}
two notionals :: overnight :: swap, -Notional, {Pay|Fixed} Notional=100m, {Receive|Float} Notional={100m|90m}
a negative notional :: overnight :: {swap|bond|fra|cashflow}, Notional=-100m, Direction={pay|receive|buy|sell|}
an averaged index :: overnight :: swap, Index={SOFR Average|30 day average SOFR|USD-SOFR-COMPOUND|Fed Funds|Term SOFR 3M}
a loose index :: {term|pair|two pairs|textbook} :: swap, Index={Euribor|OIS|ESTR|3M}
two indices :: term :: swap, Index=Euribor 6M, {Type|Reference Rate}={Euribor 3M|Euribor|ESTR}
a start in the tenor :: overnight :: untyped, End={1y2y|3x6}, Start={3M|spot|}
two currencies :: {textbook|overnight|pair} :: swap, Currency=USD & swap, Currency={EUR|USD|}
dollars :: {overnight|term} :: swap, Notional={$100m|EUR 100m|USD 100m}
a rate under another header :: overnight :: untyped, -Rate, {Zork|Details|Type|Pay Leg}={Fixed 4%|4% fixed swap|4%}
a spread under another header :: overnight :: swap, {Zork|Curve|Benchmark|Hedge Curve}={SOFR + 50bp|SOFR|SONIA}
a doubtful flag :: overnight :: swap, {Zork Active|Zork Cancelled|Include Zork}={TRUE|FALSE}
a doubtful end :: overnight :: {untyped|swap}, {Zork Maturity|Zork End Date|Zork Start|Zork Trade Date}={2029-11-20|2026-06-15}
a doubtful type :: overnight :: {swap|untyped}, {Category|Zork|Structure}={cancelled swap|FRA|amortising|xccy|payer|EUR swap|zero coupon swap}
a doubtful side :: overnight :: untyped, {Zork|Client Side|Cpty Direction|Comment|Sign}={pay|receive|buy|-1}
a doubtful amount :: overnight :: untyped, {Zork Notional|Signed Amount|Zork Rate|Zork Spread}={-100000000|60000000|3.9%|25bp}
a doubtful term :: overnight :: swap, Zork {Stub|Roll|Calendar|Payment Lag|Fixing Lag|Frequency|Lookback}={long back|IMM|JPTO|5|2}
a dead type :: overnight :: swap, Type={cancelled swap|floating|floating leg|swap zork|capped swap zork|bond zork}
a type that is not understood :: bond :: bond, Product={callable zork|zork|linker zork|amortising zork}
two types :: term :: {swap|basis|fra}, Product={swap|basis swap|fra|receiver}
two fees :: overnight :: swap, Fee=250000, Upfront={100000|0}
a fee's side :: overnight :: swap, Fee={250000|-250000}, Fee {Direction|Zork}={pay|receive|buy}
a fee's currency :: overnight :: swap, Fee={250000|EUR 250000}, Fee Currency={USD|EUR}
a fee with no notional :: overnight :: swap, Notional={0|100m}, Fee=250000
a dated fee :: overnight :: {swap|running swap|bond|fra|future|cashflow|deposit}, Fee=250000, Fee date={2026-12-15|2026-06-15}
a fee that may be paid :: overnight :: {swap|running swap}, Fee=250000, Fee Paid={TRUE|2026-12-15}
no headers :: overnight :: {5Y, 3.9%, 100m & 7Y, 4%, 50m|Zork, Blah & 1, 2}
no trades :: overnight :: {End, Rate, Notional|Id, Type, Start, End, Rate, Notional, Direction}
no size or no end :: overnight :: swap, {-Notional|-End}
an id :: overnight :: swap, Id={TRUE|7|a} & swap, Id=a
a total :: overnight :: Id, End, Rate, Notional & a, 3Y, 3.9%, 100m & b, 5Y, 3.9%, 50m & {Total|Net|}, {|4Y}, , {150m|140m|}
across :: overnight :: End, 3Y, 5Y & Rate, 3.9%, 3.8% & Notional, 100m, -50m
side by side :: overnight :: End, Rate, Notional, , End, Rate, Notional & 3Y, 3.9%, 100m, , {5Y|3Y|2031-07-23}, {3.9%|3.8%}, 100m
a title :: overnight :: {Payers|FRAs|EUR swaps|Bonds|Swaptions|Cancelled|Hedge book|Amortising swaps|Loans|Averaged swaps} & End, Rate, Notional & 2027-03-16, 3.9%, 100m
a heading :: overnight :: End, Rate, Notional & 3Y, 3.9%, 100m & {Payers|FRAs|EUR swaps|Bonds|Swaptions|Cancelled|Zork payers|Amortising swaps|Zero coupon swaps|Loans} & 2027-03-16, 3.9%, 50m
stacked blocks :: overnight :: End, Rate, Notional & 3Y, 3.9%, 100m & & {Maturity|Tenor}, {Coupon|Rate}, {Face|Notional}, Frequency & 2031-05-15, 4%, 50m, 6M
sides of a pair of trades :: overnight :: {bond|future|fra|swap|bill}, -Direction, {Side|P/S}=P & bond, -Direction, Convention=UST, Side=S
a client's side :: overnight :: swap, Direction={client pays|we pay|pay float|receive floating|cpty receives|pay fixed 3.9%|1|-1}
legs by side :: overnight :: row, End=3Y, Notional=100m, Pay Leg={Fixed|Float|3.9%|SOFR}, Receive Leg={Fixed|Float|3.9%|SOFR + 50bp}
legs by side with rates :: overnight :: row, End=3Y, Notional=100m, Pay Rate={3.9%|0|}, Receive Rate={3.7%|}, Pay Frequency=6M, Receive Frequency={6M|1Y}, Direction={pay|}
legs by number :: overnight :: row, End=3Y, Notional=100m, Leg 1 Rate=3.9%, Leg 2 Rate=SOFR, Direction={pay|} & row, End=5Y, Notional={50m|-50m}, Leg 1 Rate=SOFR, Leg 2 Rate=3.8%
legs by number with no side :: overnight :: row, End=3Y, Notional=100m, Leg 1 Rate=3.9%, Leg 2 Rate=SOFR & row, End=5Y, Notional={50m|-50m}, Leg 1 Rate=SOFR, Leg 2 Rate=3.8%
two floating legs :: term :: row, Type={basis|swap}, End=3Y, Notional=100m, Pay Index=Euribor 6M, Receive Index=Euribor 3M, Receive Spread=12bp
an average :: {overnight|term} :: swap, {Averaging|Compounding}={zork|unweighted|simple|weighted|No|compounded average}
a shift :: overnight :: {swap|running swap}, Lookback={5|0|}, Observation shift={TRUE|1|2|5}
a stray term :: overnight :: swap, {Zork|Product|Calculation Type|Comment}={swap with lookback|averaged|lockout 2 days|no lookback}
two columns of a term :: overnight :: swap, Pay Delay=5, Payment lag={5|2|}
two calendars :: overnight :: swap, Fixed Calendar=JPTO, Float Calendar={JPTO|GBLO}
a floating leg's day count :: overnight :: {swap|bond|deposit}, Float day count=ACT/ACT ICMA
a spare term :: overnight :: swap, Fixed frequency=6M, Frequency={6M|3M|1Y|at maturity} & bond, Convention=UST, Frequency=1Y
a spare day count :: overnight :: swap, Fixed day count=30/360, Day count={30/360|ACT/365F|ACT/360} & bond, Convention=UST, Day count=30/360
two schedules :: overnight :: swap, Notional schedule=2027-11-20:60m, Principal schedule={2027-11-20:60m|2027-11-20:50m|None}
a notional schedule :: overnight :: swap, Notional={100m|}, Notional schedule={100m; 80m; 60m; 40m|40m; 30m; 20m; 10m|100m; -80m|-100m; -80m; -60m; -40m|0; 0|2027-06-15:60m|60m}, Direction=receive
a rate schedule :: overnight :: {swap|zero_coupon_swap}, Rate={3.9%|}, Rate schedule={3.9%; 4%; 4.1%; 4.2%|3.9%; +10bp|3.9; 0.04; 4.1; 4.2|0.039; 0.04; 4.1; 0.042|390; 400|5%}
a schedule by handle :: overnight :: swap, {Notional|Rate} schedule=data(Date, {Notional|Rate|Spread|Repayment} & 2026-09-16, {100000000|3.9%} & 2027-11-20, {60000000|4.5%})
a faulty schedule by handle :: overnight :: swap, Notional schedule={data(Date, SOFR, SONIA & 2026-09-16, 100000000, 1 & 2027-11-20, 60000000, 2)|data(2026-09-16 & 2027-11-20)|data(2026-09-16, 100000000 & 2026-09-16, 60000000)}
what is left :: overnight :: running swap, Amortisation={linear|custom|zork}, Notional={100m|}, Current Notional={100m|60m}
a final notional :: overnight :: swap, Amortisation={linear|annuity}, Final notional=40m, Rate={3.9%|}
a zero-coupon amount :: overnight :: zero_coupon_swap, Rate={3.9%|}, {Fixed Amount|Final Payment}=12000000
a type that changes :: overnight :: swap, Type={amortising swap|step-up swap}, Amortisation={linear|}
a basis swap's two spreads :: term :: basis, Rate={12bp|12|0.0012|}, Spread={12bp|10bp|0}
an untyped bond :: {bond|overnight} :: row, Maturity=2031-05-15, {Coupon|Rate}=4.25%, {Face|Notional}=100m, {CUSIP=91282CJL6|Price=99.5|Start=2026-05-15|Issuer=TII}
a coupon of an eighth :: bond :: bond, Rate={0.125|0.125%|0.25} & bond, Rate={0.04|4|}
a filter :: overnight :: swap, Book=A, Cap=5% & swap, Book=B, Rate=3.5% :: {where=Book:B|where=Book:C|where=Book:not B; ignore=Cap|ignore=Zork|columns=Cap:Spread}
a named column :: overnight :: {swap|bond|deposit}, K={6M|25bp|5} :: {columns=K:Frequency|columns=K:Spread|columns=K:Lookback|ignore=K}
the order of a date :: overnight :: swap, Start=04/09/2026, End={05/11/2029|20/11/2029|11/20/2029} :: {|date_order=mdy}

one currency in two :: pair :: fx_forward, Type={bond|swap|NDF|FX option|zork|spot|}
two types in two currencies :: pair :: {fx_forward|fx_swap|xccy}, Product={xccy|fx_swap|swap}
no amount :: pair :: {fx_forward|xccy}, Notional=, USD Notional={|105m}
two amounts :: pair :: {fx_forward|fx_swap}, -Notional, EUR Notional=100m, USD Notional={111m|120m}, Rate={1.11|}
bought and sold :: pair :: row, Value date=2027-03-10, Buy currency={EUR|USD|GBP}, Buy amount=100m, Sell currency={USD|EUR}, Sell amount={111m|92m}
a side that names a currency :: pair :: {fx_forward|fx_swap|xccy}, Direction={Buy JPY|Buy USD|Sell EUR|buy/sell|Pay USD|pay fixed|buy EUR buy USD}
points :: pair :: {fx_forward|fx_swap}, Rate={1.11|}, Spot rate={1.085|}, Points={250|200}
a forward rate beside a rate :: pair :: fx_forward, Forward Rate={1.11|1.12}
a lost side :: pair :: {fx_forward|xccy}, -Direction, Zork={sell|pay}
other pairs :: two pairs :: fx_forward, Convention={USDJPY|EURJPY|JPYUSD|USDBRL|}, Rate={144|}, Notional={100m|JPY 14.4bn}
a type that resets :: pair :: xccy, Type={MTM xccy|non-resetting xccy|fixed xccy}, Resets={TRUE|FALSE}
fixed legs :: pair :: xccy, Spread={-20bp|}, Rate={2.9%|par|0|0%|-20bp|}, USD Rate={3.8%|par|}
legs by currency :: pair :: row, Type={xccy|swap}, End=3Y, Pay Currency={EUR|}, Pay Notional=100m, Pay Spread=-20bp, Receive Currency=USD, Receive Notional={108m|-108m}
an index in two currencies :: pair :: xccy, -Spread, {Index|USD Index}={ESTR - 20bp|SOFR + 10bp|Euribor 3M|Fixed}
an exchange of principal :: pair :: xccy, Principal exchange={final|initial and final|FALSE}
a running cross-currency swap :: pair :: xccy, Start=2026-06-17, USD Notional={108m|}, Resets={TRUE|FALSE|}, FX Rate={1.07|}
a book in several currencies :: two pairs :: swap, Currency=USD, Frequency=6M & bond, Convention=BUND & fx_forward & xccy, Frequency={6M|} & swap, Currency={JPY|GBP|}, Rate=1%, Collateral={USD|}

a list with no headers :: bonds :: {4.25%, 2031-05-15, 99.5|Coupon, Price & 4.25%, 99.5|Coupon, Maturity, Price}
a price in a list :: bonds :: listed, Price={99.5%|99-162|N/A|zork}
a coupon in a list :: bonds :: listed, Price=99.5, Coupon={|-1%|425|0.125|0.125%}
a maturity in a list :: bonds :: listed, Price=99.5, Maturity={3x6|SFRZ6|5y5y|}
a heading in a list :: bonds :: Coupon, Maturity, Price, Convention & 4%, 2028-02-15, 99, UST & {TIPS|Floaters|BTPs|Long end} & 4.25%, 2031-05-15, 99.5, {UST|}
both sides in a list :: bonds :: listed, {Bid=99.25, Ask=99.75|Bid yield=4.4%, Ask yield=4.3%|Bid=4.4, Ask=4.3|Zork=99.5|Model Price=99.5|Spread=25}
"""


def cases(made):
    yield from written(made, _LINES)
    book = table(TRADES["swap"] | {"Book": "A"}, TRADES["fra"] | {"Book": "B"})
    for by in ("Book", "Type", "Side", "Zork"):
        yield f"risk by a column / {by}", "CURVE_RISK", markets(made)["overnight"], book, by
    books = [
        [made("CURVE_BOOK", table(TRADES[each] | {"Currency": "USD"}))] for each in ("swap", "bond", "fra")
    ]
    books += [
        [made("CURVE_BOOK", table(TRADES["xccy"]))],
        [made("CURVE_SWAP", "5Y", 3.9, "25m", "pay", None, "SOFR")],
    ]
    yield "joined books", "CURVE_PRICE", markets(made)["pair"], made("CURVE_BOOK", books)
