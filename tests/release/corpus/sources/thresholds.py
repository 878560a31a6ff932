"""Both sides of each number by which the reader of trades, or of units, decides something."""

from tests.release.corpus.sources.written import written

_BARE = (
    "0.0005|0.002|0.01|0.036|0.049|0.051|0.074|0.076|0.094|0.096|0.105|0.11|0.125|0.199|0.201|0.4|0.99|1.01"
)
_LEVELS = "at -0.4%|at 0.02%|at 0.1%|at 0.4%|at 1.2%|overnight|at 14%"
_LINES = (
    f"""
a bare rate :: {{{_LEVELS}}} :: {{swap|running swap}}, Rate={{{_BARE}}}
a bare rate under a header of percent :: {{at 0.1%|at 0.7%|at 1.2%|overnight}} :: swap, -Rate, Rate (%)={{0.002|0.036|0.1|0.199|0.201}}
a bare coupon :: {{bond|at 0.1%}} :: bond, Convention=UST, Rate={{{_BARE}}}
a bare coupon abroad :: {{yen rates|term}} :: bond, Convention={{JGB|BUND}}, Rate={{0.049|0.051|0.094|0.096|0.199|0.201}}
a bare coupon in a list :: bonds :: listed, Price=99.5, Convention={{UST|JGB|BUND}}, Coupon={{{_BARE}}}
a bare rate in a schedule :: overnight :: swap, Rate=, Rate schedule={{{_BARE}}}
a bare coupon in two currencies :: pair :: xccy, -Spread, {{Rate|Rate (%)}}={{{_BARE}|1.085|1.1|29|31|-0.01}}
"""
    + """
a rate far from the market :: {overnight|at 14%} :: {swap|running swap}, Rate={19|21|28|29.5|38|40|99|101}
a rate beyond all :: overnight :: swap, Rate={99%|101%|-101%}
a rate near the market :: {at 0.001%|at 0.02%|at 0.1%|at 0.7%} :: swap, Rate={0.0005|0.0015|0.0025|0.003|0.004|0.006|0.015|0.024|0.027|0.03|0.042|0.06|0.085|0.13|0.16}
a negative bare rate :: {at -0.4%|at 0.1%} :: {swap|running swap}, Rate={-0.004|-0.04|-0.15|-0.4|-1.1}
a rate between the units :: {at 1.2%|at 9%|overnight} :: swap, Rate={0.21|0.5|0.9} & {swap|running swap}, Rate={0.036|0.6}
a rate between the units, near 2% away :: at 2.6% :: swap, Rate={0.5|0.7}
two bare rates :: {overnight|at 1.2%|at 0.4%} :: swap, Rate={1.5|1.99|2.01|3.9} & {swap|running swap}, Rate={0.012|0.023|0.025|0.039|0.0625|0.125|0.19|0.21}
two small bare rates :: {at 0.02%|at 0.1%|at 0.4%} :: swap, Rate={0.02|0.1} & {swap|running swap}, Rate={0.001|0.015|0.06|0.19}
three small bare rates :: at 0.1% :: swap, Rate=0.1 & swap, Rate={0.1|0.06} & swap, Rate={0.06|0.04}
two bare coupons in a list :: bonds :: listed, Price=99.5, Coupon={0.99|1.01|1.5|4} & listed, Price=99.5, Coupon={0.04|0.0625|0.125|0.199|0.201}
the option units in a list :: bonds :: listed, Price=99.5, Coupon={0.04|0.99|1.01|99|101} :: units={decimal|percent}
a coupon beyond all in a list :: bonds :: listed, Price=900, Coupon={99%|101%}
a header of percent in a list :: bonds :: listed, -Coupon, Price=99.5, Coupon (%)={0.199|0.201}
a bare basis :: term :: basis, Rate={0.0012|0.12|0.99|1.01}
a basis in a schedule :: term :: basis, Rate=, Rate schedule={99bp|101bp}
two rates :: overnight :: swap, -Rate, Strike=3.9, Coupon={3.9000035|3.9000043|0.039|390|39000|0.00039|0.39}
a future's price :: overnight :: future, Rate={49|51|149|151}
a bare spread :: {overnight|pair} :: {swap, Currency=USD|xccy}, Spread={0.019|0.021}
a spread under a header of percent :: overnight :: swap, Rate={3.9|3.9%|0.039}, Spread (%)={0.049|0.051}
a spread under a header of percent in two currencies :: pair :: xccy, -Spread, Spread (%)={0.0049|0.0051}
a spread beyond all :: overnight :: swap, Spread={99%|101%}
a spread beyond all in two currencies :: pair :: xccy, Spread={19%|21%}
a title's size :: overnight :: Notionals in {millions|thousands} & End, Rate, Notional & 3Y, 3.9%, {100|4900|5100|490000|510000|4900000|5100000}
two notionals :: overnight :: swap, Fixed Notional={100000090|100000110}
a quantity :: overnight :: {swap|bond|future}, -Notional, {Quantity|Position}={9900|10100}
an amount beyond all :: overnight :: swap, Notional={9e17|1.1e18}
a small notional :: overnight :: swap, Notional={990|1010}
a column of units :: overnight :: swap, Unit=m, Notional={99000|101000}
a small fee :: overnight :: swap, Notional={9900|10100|100m}, Fee={9.9|10.1}
two dates :: overnight :: swap, {Maturity=2029-11-27|Maturity=2029-11-28|Effective=2026-09-23|Effective=2026-09-24}
a tenor beside dates :: overnight :: swap, Tenor={34M|35M|36M|41M|42M}
an early end :: overnight :: swap, Early termination={2029-11-13|2029-11-14}
a date near today :: overnight :: untyped, Date={2026-07-14|2026-07-15}
paying once :: overnight :: swap, Frequency=at maturity, End={2027-09-16|2027-09-24|2027-09-25}
paying once on a term rate :: term :: swap, Frequency=at maturity, End={2027-03-25|2027-03-26}
a zero-coupon swap's frequency :: overnight :: zero_coupon_swap, {Frequency|Compounding}={6M|1Y}
a frequency in months :: overnight :: swap, {Frequency (m)|Frequency (months)|Frequency}={6|0}
a shift's days :: overnight :: swap, Lookback=5, Observation shift={1|2|3}
a rate in an unknown column :: overnight :: untyped, -Rate, Zork={19.9|20.1}
a short word in an unknown column :: overnight :: swap, Zork={Q|Qtr|Semi|Qtrly|EU|EUR}
a bond's price :: overnight :: row, Maturity=2031-05-15, Coupon=4.25%, Notional=100m, Price={19|21|249|251}
signs of a bond :: overnight :: row, Maturity=2031-05-15, Start=2026-09-16, Coupon=4.25%, Face=100m, {Price=99.5|Book=A}
a long heading :: overnight :: End, Rate, Notional & 3Y, 3.9%, 100m & {Zork zork zork zork zork FRAs|Zork zork zork zork zork zork FRAs} & 5Y, 3.9%, 50m
a total that nearly adds up :: overnight :: End, Rate, Notional & 3Y, 3.9%, 60000000 & 5Y, 3.9%, 40000000 & , , {100000000.09|100000000.11}
a notional and its schedule :: overnight :: swap, Notional={990000|1010000|9.9bn|10.1bn}, Notional schedule=2027-11-20:100m
a notional that its schedule lists :: overnight :: swap, Notional={100000090|100000110}, Notional schedule=100m; 80m; 60m; 40m
a schedule that adds up :: overnight :: swap, Notional schedule={2027-11-20:60m; 2028-11-20:40m|2026-11-20:50m; 2027-11-20:30m; 2028-11-20:20m}
a small step :: overnight :: swap, Notional=, Notional schedule={100m|9m|1m}; {990|1010|110|90}; 1m; 1m
a small final notional :: overnight :: swap, Amortisation=linear, Final notional={9900|10100}
what is left :: overnight :: running swap, Amortisation=linear, Current Notional={99.1m|98.9m}
a price in a list :: bonds :: listed, Coupon=0%, Price={1.9|2.1|990|1010}
a price that may be a yield :: bonds :: listed, Price={14|14.4}
a price in an unknown column of a list :: bonds :: listed, Zork={19|21|249|251}
two amounts of a forward :: pair :: row, End=2027-03-10, Rate=1.11, Buy currency=EUR, Buy amount=100m, Sell currency=USD, Sell amount={111010000|111012000}
points on a rate :: pair :: fx_forward, Spot rate=1.085, Points={250.9|251.1}
a lost outright :: pair :: fx_forward, -Rate, {Convention=EURUSD|-Convention}, Zork={0.29|0.31|1.11|790|810}
a lost spread :: pair :: xccy, -Spread, Zork={990|1010}
a coupon that may be an FX rate :: pair :: xccy, -Spread, Rate={1.2|1.25|1.255|1.2555}
a curve's largest rate :: ZERO :: 1Y, {0.199|0.201|0.99|1.01|199%|201%}
a header of percent over quotes :: ZERO :: Tenor, Rate (%) & 1Y, {0.199|0.201}
a cliff :: ZERO :: 1Y, {0.12|0.125|0.025|0.027|0.05|0.053|0.036|0} & 2Y, 3.7 & 3Y, 3.7 & 5Y, 3.8 :: {|units=percent}
a small cliff :: ZERO :: 1Y, 0.0001 & 2Y, {0.0089|0.0091} & 3Y, {0.0089|0.0091} & 5Y, 0.0089
a placeholder :: ZERO :: 1Y, {0.89|0.91} & 2Y, 0 & 3Y, 1.5 & 5Y, 1.6 :: units=percent
a spike :: ZERO :: 1Y, 0.5 & 2Y, {29|31} & 3Y, 0.5 & 5Y, 0.6 :: units=percent
a slip of a hundred :: ZERO :: 1Y, 0.2 & 2Y, {13|15|20|27|29} & 3Y, 0.2 & 5Y, 0.2 :: units=percent
a cliff of two quotes :: ZERO :: 1Y, {0.037|3.7} & 2Y, {3.7|370|0.037} :: {|units=percent}
a cliff at an end :: ZERO :: 1Y, {3.7%|3.7} & 2Y, {0.037|0.037%} & 3Y, {0.038|3.8%} :: {|units=percent}
a cliff that is marked on one side :: ZERO :: 1Y, {3.7%|0.037%} & 2Y, {0.037|3.7|0.00037}
a placeholder at an end :: ZERO :: 1Y, 0 & 2Y, 1.5 & 3Y, 1.6 :: units=percent
a slip among three :: ZERO :: 1Y, 0.2 & 2Y, 20 & 3Y, 0.2 :: units=percent
a small slip :: ZERO :: 1Y, 3.7 & 2Y, {0.02|0.03|0.037|0.045|0.06} & 3Y, 3.7 & 5Y, 3.7 :: units=percent
the option units over a small coupon :: bonds :: listed, Price=99.5, Coupon=0.6 :: units=decimal
a rate of one in a schedule :: overnight :: swap, Rate=, Rate schedule={0.6|1.5}
a large and a small rate :: at 1.2% :: swap, Rate={0.6|1.5} & swap, Rate=2.5 & swap, Rate=0.025
a rate that tells its unit :: {at 0.1%|at 0.02%} :: swap, Rate={0.0035|0.005|0.007|0.008|0.009|0.012|0.018} & running swap, Rate=0.0001
a rate that matches a market near zero :: at 0.001% :: swap, Rate={0.0027|0.0029|0.0035|0.0045}
a rate within a hundred times of the market :: {at 0.001%|at 0.02%|at 0.1%} :: swap, Rate={0.004|0.007|0.012|0.025|0.04|0.05|0.065|0.07}
two blank rates :: overnight :: swap & swap, Rate=
a currency in an unknown column :: overnight :: swap, Zork={EUR|GBP|€|SONIA|ESTR}
two legs' currencies alone :: pair :: row, Value date=2027-03-10, {Pay Currency=USD, |}Receive Currency=EUR, Receive Amount=100m, Rate=1.11
a pair by its amount :: two pairs :: fx_forward, {-Convention|Convention=EURUSD}, Notional={EUR 100m|GBP 100m}
three currencies :: two pairs :: fx_forward, Pay Currency={USD|JPY}, Receive Currency=EUR
a side's currency beside an amount's :: two pairs :: fx_forward, -Convention, Receive Currency=USD, Notional=EUR 100m, -Direction
the odd one of three coupons :: bonds :: listed, Price=99.5, Coupon={0.6|1.5} & listed, Price=99.5, Coupon=4 & listed, Price=99.5, Coupon=0.04 & listed, Price=99.5, Coupon=0.03
a rate ten times nearer as percent :: at 0.1% :: swap, Rate={0.005|0.0065|0.008|0.0095|0.011|0.015|0.02} & swap, Rate=0.0035
a rate ten times nearer beside two that match :: {at 0.02%|at 0.1%} :: swap, Rate={0.0028|0.004|0.006|0.009|0.012|0.016}
a lone side :: overnight :: swap, {Pay Frequency=6M|Leg 1 Frequency=6M|Rate 2=3.5%}
a cliff of three quotes :: ZERO :: 1Y, 0.037 & 2Y, 3.7 & 3Y, {3.7|3.7%} :: {|units=percent}
"""
)


def cases(made):
    return written(made, _LINES)
