"""The size, side and rates of one trade in two currencies."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.pairs import USD, Pair
from curvecore.reading.cells.currencies import currency_named, currency_within
from curvecore.reading.cells.fx import check_fx_rate, pair_within, read_fx_rate
from curvecore.reading.cells.indices import parse_index, split_spread
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.products import FIXED, opposite, parse_product, read_direction
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import PER_UNIT, Plain, read_flag, read_number, shown
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.trades.fx.cells import Entry, FxCells
from curvecore.reading.units import LARGEST_DECIMAL, REMEDY

_RATE_WORDS = {"forward", "fx", "outright", "all", "in", "exchange", "far", "trade", "deal", "contract"}
_LARGEST_DECIMAL_SPREAD, _LARGEST_DECIMAL_RATE = 0.02, 0.075
# Amounts are rounded, so the rate that two of them imply is only this close.
_SAME_RATE = 1e-4

# A column's amounts for every row, since their marks and sizes are judged by the whole column.
Amounts = Callable[[Column], Array]


class Figures(NamedTuple):
    """As in `Book`, with NaN for the market's."""

    notional: float
    rate: float
    spread: float = 0.0
    struck_fx: float = math.nan
    resets: bool | None = None
    is_fixed: bool = False
    dollars_are_fixed: bool = False


def _amount(cells: FxCells, amounts: Amounts, entry: Entry) -> float:
    cells.taken.add(entry.column)
    amount = float(amounts(entry.column)[cells.row])
    if entry.side not in ("pay", "receive"):
        return amount
    if amount < 0 and entry.side == "receive":
        raise cells.fail(entry.column.name, "it is negative, but is received; drop the sign")
    return -abs(amount) if entry.side == "pay" else amount


def _directed(cells: FxCells, amount: float, entry: Entry, direction: str | None) -> float:
    if direction is None:
        return amount
    is_paid = direction in ("pay", "sell")
    if (amount < 0 and not is_paid) or (entry.side == "receive" and is_paid):
        raise cells.fail(entry.column.name, f"it is not as the direction, {direction}, has it; mend one")
    return -abs(amount) if is_paid else amount


def _check_currency(cells: FxCells, own: str, what: str) -> None:
    for entry in cells.entries("currency"):
        code = currency_named(shown(entry.cell))
        if not (entry.side or pair_within(shown(entry.cell))) and own and code != own:
            raise cells.fail(
                entry.column.name,
                f"it says {shown(entry.cell)}, but the Notional of {what} is in {own}; "
                "give that amount or, if "
                f"it is, the option ignore={entry.column.name}",
            )


def _fx_rate(cells: FxCells, entry: Entry) -> float:
    def read(cell: Plain) -> float:
        if shown(cell).lower() in ("par", "atm"):
            return math.nan
        rate = read_fx_rate(cell)
        if cells.identity.pair:
            check_fx_rate(rate, cells.identity.pair)
        return rate

    return cells.read(entry, read)


def _base_direction(cell: Plain, pair: Pair | None, is_swap: bool) -> str:
    """Of the base currency, at the end. Buy/Sell names an FX swap's near leg, and then its far one."""
    text, code = shown(cell), currency_within(shown(cell))
    legs = re.fullmatch(r"(?i)(b|s)(?:uy|ell)? ?(?:[/&-]|and)? ?(b|s)(?:uy|ell)?", text) if is_swap else None
    if legs and legs[1].lower() != legs[2].lower():
        return "buy" if legs[2].lower() == "b" else "sell"
    direction = read_direction(text.replace(pair.name, "") if pair else text)
    if code and (pair is None or code not in (pair.base, pair.counter)):
        raise CurveError(f"'{text}' names {code}; give the trade its pair, and write buy or sell")
    return opposite(direction) if pair and code == pair.counter else direction


def outright(cells: FxCells, amounts: Amounts) -> Figures:
    """An FX forward, or an FX swap."""
    pair, is_swap = cells.identity.pair, cells.identity.kind == "fx_swap"
    base, amount = pair.base if pair else "", partial(_amount, cells, amounts)
    sizes = cells.entries("notional", "leg_amount")
    own = [each for each in sizes if each.currency == base or not (each.currency or each.side)]
    against = [each for each in sizes if each not in own]
    if not own:
        name = sizes[0].column.name if sizes else cells.records.name("notional")
        raise cells.fail(
            name, f"give the amount in the base currency{f', {base},' * bool(base)} under Notional"
        )
    if not own[0].currency:
        _check_currency(cells, base, f"a {pair and pair.name} trade")
    direction = cells.one(
        cells.entries("direction"),
        lambda each: cells.read(each, lambda cell: _base_direction(cell, pair, is_swap)),
    )
    cells.one(own, lambda each: abs(amount(each)))
    notional = _directed(cells, amount(own[0]), own[0], direction)

    rates = cells.entries("rate", "price") or cells.worded(
        {*_RATE_WORDS, "rate", "price"}, _RATE_WORDS - {"in"}
    )
    rate = cells.one(rates, lambda each: repr(_fx_rate(cells, each)))
    struck = math.nan if rate is None else float(rate)
    # Beside a plain Notional, one in dollars may be no more than its worth today.
    for entry in (each for each in against if own[0].currency or each.side):
        other = amount(entry)
        implied = abs(other / notional) if notional else struck
        if rate is None and (other * notional < 0 or direction) and pair:
            struck, rate = _fx_rate(cells, entry._replace(cell=implied)), ""
        elif entry.side and not abs(implied / struck - 1) < _SAME_RATE:
            raise cells.fail(
                entry.column.name, f"its two amounts give a rate of {implied:.6g}, and not its Rate"
            )
    cells.taken |= {each.column for each in against}
    if rate is None:
        _check_no_lost_rate(cells, against)
    if not is_swap:
        return Figures(notional, struck)
    near = cells.one(cells.entries("near_rate"), lambda each: _fx_rate(cells, each))
    if near is None and not math.isnan(struck):
        raise cells.fail(cells.records.name("near_rate"), "an FX swap with a far Rate needs its near one too")
    return Figures(notional, struck, struck_fx=math.nan if near is None else near)


def _check_no_lost_rate(cells: FxCells, against: list[Entry]) -> None:
    """A trade must not be struck at the market while its rate may stand in its row."""
    lowest, highest = cells.identity.pair.spot_range if cells.identity.pair else (0.3, 800)
    suspects = [each.column for each in against] + [
        each
        for each in cells.records.columns
        if each not in cells.taken
        and each.clarity != Clarity.IGNORED
        and each.field not in ("id", "row_number", "tenor", "near_rate")
        and lowest <= (bare_number(each.cells[cells.row]) or 0) <= highest
    ]
    for column in suspects[:1]:
        raise cells.fail(
            cells.records.name("rate"),
            f"it has none, though '{column.name}' may bear on it; give the outright under Rate, or write par",
        )


def _read_spread(cell: Plain, unit: str | None) -> float:
    number = read_number(cell, "a spread such as -10bp")
    if not (number.unit or unit) and abs(number.value) > _LARGEST_DECIMAL_SPREAD:
        raise CurveError("it needs its unit; write 10bp, or head the column Spread (bp)")
    if unit == "percent" and not number.unit and 0 < abs(number.value) < 0.005:
        raise CurveError("this may be percent, or a decimal in a cell formatted with %; write it as 10bp")
    spread = number.value / PER_UNIT[number.unit or unit or "decimal"]
    if abs(spread) > LARGEST_DECIMAL:
        raise CurveError("it is beyond ±20%; check its units")
    return spread


def _read_coupon(cell: Plain, unit: str | None, pair: Pair | None) -> float:
    if shown(cell).lower() in ("par", "atm"):
        return math.nan
    number = read_number(cell, "a fixed rate such as 2.5%")
    size, unit = abs(number.value), number.unit or unit
    if number.unit == "bp" or (unit is None and number.value < 0):
        raise CurveError(
            "a Rate makes the leg fixed; give a basis under Spread, or a fixed rate with a % sign"
        )
    # In a blotter of outrights, this column may hold the FX rate at which the notionals were struck.
    is_fx_rate = (
        pair is not None and pair.spot_range[0] <= size <= pair.spot_range[1] and size != round(size, 3)
    )
    if unit is None and (_LARGEST_DECIMAL_RATE < size <= LARGEST_DECIMAL or is_fx_rate):
        raise CurveError(f"{number.value:g} is not plainly a coupon in percent or a decimal; {REMEDY}")
    if unit == "percent" and not number.unit and 0 < size < _LARGEST_DECIMAL_RATE:
        raise CurveError(
            "this may be percent, or a decimal in a cell formatted with %; write it with a % sign"
        )
    rate = number.value / PER_UNIT[unit or ("percent" if size > LARGEST_DECIMAL else "decimal")]
    if abs(rate) > 0.3:
        raise CurveError(f"{shown(cell)} is no coupon; a Rate makes the leg that is not in dollars fixed")
    return rate


class _Leg(NamedTuple):
    """`rate` is the coupon of a leg that `is_fixed`, and otherwise its spread.

    None where there is neither.
    """

    rate: float | None
    is_fixed: bool


def _leg(cells: FxCells, in_dollars: bool, unit: str | None) -> _Leg:
    def own(*fields: str) -> list[Entry]:
        return [each for each in cells.entries(*fields) if (each.currency == USD) == in_dollars]

    pair, floats, says_fixed, margins = cells.identity.pair, False, False, list[Entry]()
    for entry in (each for each in own("convention", "leg") if not pair_within(shown(each.cell))):
        name, margin = split_spread(shown(entry.cell))
        index, usual = parse_index(name), "USD-SOFR" if in_dollars else pair.basis_index if pair else ""
        cells.taken.add(entry.column)
        if (leg := parse_product(name).leg) and not index:
            floats, says_fixed = floats or leg != FIXED, says_fixed or leg == FIXED
        elif index and usual and index.fits(CONVENTIONS[usual]):
            floats, margins = True, margins + [entry._replace(cell=margin)] * bool(margin)
        elif not (index and not entry.currency and not margin and index.fits(CONVENTIONS["USD-SOFR"])):
            raise cells.fail(
                entry.column.name,
                f"its legs are on the pair's own curves, and '{name}' may not be one; if it is, give the "
                f"option ignore={entry.column.name}",
            )
    spread = cells.one(
        own("spread") or margins,
        lambda each: cells.read(each, lambda cell: _read_spread(cell, each.column.header.unit)),
    )
    rates = [each for each in own("rate") if says_fixed or not (is_nil(each.cell) and (floats or spread))]
    cells.taken |= {each.column for each in own("rate")}
    if not rates:
        if says_fixed:
            raise cells.fail(cells.records.name("rate"), "a fixed leg needs its rate, or the word par")
        return _Leg(spread, is_fixed=False)
    if floats or spread:
        raise cells.fail(rates[0].column.name, "a Rate makes the leg fixed, but the row says that it floats")
    coupon = cells.read(rates[0], lambda cell: _read_coupon(cell, unit or rates[0].column.header.unit, pair))
    return _Leg(coupon, is_fixed=True)


def _leg_direction(cell: Plain, other: _Leg, dollars: _Leg) -> str:
    """Of the leg that is not in dollars."""
    text = re.sub(r"(?i)[ _-]*(foreign|non.?usd|basis|spread)", "", shown(cell))
    direction = read_direction(re.sub(r"(?i)[ _-]*(fixed|float(ing)?)\b", "", text))
    if direction not in ("pay", "receive"):
        raise CurveError("write pay or receive, for the leg that is not in dollars")
    is_of_dollars = currency_within(text) == USD
    if leg := re.search("(?i)fixed|float", text):
        if other.is_fixed == dollars.is_fixed and not currency_within(text):
            raise CurveError(
                f"'{shown(cell)}' does not say which leg; write pay or receive, for that not in USD"
            )
        is_of_dollars = is_of_dollars or (dollars.is_fixed == (leg[0].lower() == FIXED) != other.is_fixed)
    return opposite(direction) if is_of_dollars else direction


def cross_currency(cells: FxCells, amounts: Amounts, unit: str | None) -> Figures:
    """`unit` is the option units, which is for fixed rates."""
    pair, amount = cells.identity.pair, partial(_amount, cells, amounts)
    for entry in cells.entries("notional", "leg_amount", "rate", "spread", "frequency", "day_count"):
        if entry.side and not entry.currency:
            raise cells.fail(entry.column.name, "nothing gives this leg's currency; add a column for it")
    other, dollars = _leg(cells, False, unit), _leg(cells, True, unit)
    if cells.identity.says_fixed and not (other.is_fixed or dollars.is_fixed):
        raise cells.fail(cells.records.name("rate"), "its Type has a fixed leg, so give that leg's rate")
    if dollars.rate is not None and math.isnan(dollars.rate):
        raise cells.fail("USD Rate", "only the leg that is not in dollars can be struck at par")
    sizes = cells.entries("notional", "leg_amount")
    own, in_dollars = (
        [each for each in sizes if (each.currency == USD) == is_usd] for is_usd in (False, True)
    )
    if not own:
        raise cells.fail(cells.records.name("notional"), "give the amount of the leg that is not in dollars")
    if not own[0].currency:
        _check_currency(cells, pair.currency if pair else "", "a cross-currency swap")
    direction = cells.one(
        cells.entries("direction"),
        lambda each: cells.read(each, lambda cell: _leg_direction(cell, other, dollars)),
    )
    cells.one(own, lambda each: abs(amount(each)))
    notional = _directed(cells, amount(own[0]), own[0], direction)
    if (
        direction is None
        and own[0].side in ("one", "two")
        and amount(own[0]) * sum(map(amount, in_dollars)) >= 0
    ):
        raise cells.fail(own[0].column.name, "nothing says which leg we pay; add a Direction column")

    struck, size = math.nan, cells.one(in_dollars, lambda each: abs(amount(each)))
    if size and notional:
        struck = size / abs(notional)
        if pair and not pair.spot_range[0] <= struck**pair.power <= pair.spot_range[1]:
            raise cells.fail(
                in_dollars[0].column.name,
                f"its notionals give a rate of {struck**pair.power:.6g}, which is not {pair.name}",
            )
    elif pair and (rates := cells.worded({"fx", "exchange", "initial", "rate"}, {"fx", "exchange"})):
        struck = _fx_rate(cells, rates[0]) ** pair.power
    resets = cells.one(cells.entries("resets"), lambda each: cells.read(each, read_flag))
    if None not in (resets, cells.identity.resets) and resets != cells.identity.resets:
        raise cells.fail(cells.records.name("resets"), "it is not as the Type has it; mend one")
    at_par = other.rate is None and dollars.rate is None
    return Figures(
        notional=notional,
        rate=math.nan if at_par else other.rate or 0.0,
        spread=dollars.rate or 0.0,
        struck_fx=struck,
        resets=cells.identity.resets if resets is None else resets,
        is_fixed=other.is_fixed,
        dollars_are_fixed=dollars.is_fixed,
    )
