"""The columns that are known to hold a name, a comment or another system's result. Only these are quiet."""

from __future__ import annotations

from functools import lru_cache

from curvecore.reading.cells.values import parse_flag
from curvecore.reading.meaning.columns import Column
from curvecore.reading.meaning.headers import LEXICON

# A header with one of these is a label or a result, whatever its other words.
_DECISIVE = """id identifier uid uuid guid uti usi upi lei name comment commentary remark memo description
narrative label tag mv nav pai isin cusip sedol figi ric ticker symbol
mtm pv npv dv pvbp bpv delta gamma vega theta pnl duration cva dva fva xva var oas accrued unrealised
unrealized"""
# Unless one of these says that it is the name of a term.
_OF_TERMS = "frequency index currency daycount calendar roll stub convention direction side compounding tenor"
_NAMING = "id identifier name description label"
# Who dealt or keeps the row, how it is filed, and when it was touched.
_FILING = """counterparty client customer broker dealer trader user owner sales salesperson desk book
portfolio folder account entity fund issuer guarantor borrower lender obligor rating sector industry region
country source system venue exchange platform strategy contributor provider clearing cleared clearer ccp
custodian bucket band group version timestamp updated created modified entered booked approved recon
reconciliation confirmation confirmed capacity note reference department division branch office location
manager netting hedged hedge designation purpose row sequence seq item asset seniority time fcm sef bank
company team analyst reviewed input output master agreement murex calypso lch cme executing cob run"""
_BESIDE_FILING = """code number status date day type class category by last on at house member legal set unit
business centre center cost profit parent short long sub internal external trade deal ticket order line
our centre execution credit data quote price input accounting relationship maturity tenor risk sp moody fitch
p of to the in"""
# Figures of the market or of a valuation, which no contract states.
_RESULTS = """market mid bid ask offer last latest close open high low previous prior yesterday next par fair
breakeven implied model theo theoretical calculated computed fitted published estimated projected forecast
mark marked valuation asof clean dirty yield ytm ytw zero discount df forward spot error volume exposure
profit loss gain carry rolldown risk convexity z i g asw bumped shocked shifted stressed scenario remaining
life im vm variation brokerage commission fx pillar"""
_BESIDE_RESULTS = """rate price px value amount level date day year month time spread yield factor currency
fixing reset payment coupon float current tenor term maturity margin initial fee net total daily averaging
weighted modified effective annual swap trade leg fixed pay receive size interest point worst of to the in
at"""
# The same figure in another currency, or its move since another day.
_CONVERSIONS = "equivalent converted local base home functional report reporting"
_BESIDE_CONVERSIONS = "notional amount value currency market fx date in"
_MOVES = "change diff difference move"
_BESIDE_MOVES = "price px value market yield rate mid last daily net day week month year d w m on in"
# Whole headers.
_OTHERS = """current float rate, current rate, initial margin, averaging life, year maturity, day maturity,
year to maturity, day to maturity, time to maturity, open interest, accrual start date, accrual end date,
accrual day, market cap, weight, month end, trade date, trade time, trade number, deal number, ticket,
ticket number, number, code, curve, forward curve, projection curve, forecast curve, benchmark,
 cost, book value, book cost, cost price, payment status, settlement status, business date,
market val, net asset, cost centre, cost center, ir, first fixing date, tick size, tick value, settlement
type, delivery, last update, quote type, series"""


def _words(text: str) -> frozenset[str]:
    return frozenset(LEXICON.word(word) or word for word in text.split())


_KINDS = [
    (_words(heads), _words(f"{heads} {others}"))
    for heads, others in (
        (_FILING, _BESIDE_FILING),
        (_RESULTS, _BESIDE_RESULTS),
        (_CONVERSIONS, _BESIDE_CONVERSIONS),
        (_MOVES, _BESIDE_MOVES),
    )
]
_WHOLE, _DECIDING = frozenset(map(_words, _OTHERS.split(","))), _words(_DECISIVE)
_TERM_WORDS, _NAME_WORDS = _words(_OF_TERMS), _words(_NAMING)
_KNOWN = _DECIDING.union(*(allowed for _, allowed in _KINDS), *_WHOLE)


@lru_cache(maxsize=4096)
def _is_known(typed: frozenset[str], holds_flags: bool) -> bool:
    """Under a header such as Forward or Zero coupon, TRUE is a term, and no figure."""
    words = {word.removesuffix("s") if word not in _KNOWN else word for word in typed if word.isalpha()}
    words -= {"one", "two", "of"}
    return (
        not words.isdisjoint(_DECIDING - _NAME_WORDS if words & _TERM_WORDS else _DECIDING)
        or words in _WHOLE
        or any(words & heads and words <= allowed for heads, allowed in _KINDS[: 1 if holds_flags else None])
    )


def is_known_aside(column: Column) -> bool:
    is_index = column.header.words <= {"#", "unnamed", "0"} and column.counts_rows
    holds_flags = bool(column.sample) and all(
        type(cell) is not float and parse_flag(cell) is not None for cell in column.sample
    )
    return is_index or _is_known(column.header.words, holds_flags)
