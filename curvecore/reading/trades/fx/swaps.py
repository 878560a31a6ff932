"""The size, side and legs of a cross-currency swap."""

from __future__ import annotations

import math
from typing import NamedTuple

from curvecore.basics.errors import CurveError
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.pairs import USD, Pair
from curvecore.reading.cells.fx import fx_product, pair_within
from curvecore.reading.cells.indices import parse_index, split_spread
from curvecore.reading.cells.products import FIXED, parse_product
from curvecore.reading.cells.states import is_nil, says_par
from curvecore.reading.cells.values import PER_UNIT, Plain, is_numeric, read_flag, read_number, shown
from curvecore.reading.meaning.columns import Clarity
from curvecore.reading.trades.fx.cells import Entry, Figures, FxCells
from curvecore.reading.trades.fx.sides import read_side, signed
from curvecore.reading.trades.suspects import number_in
from curvecore.reading.units import LARGEST_DECIMAL, LARGEST_DECIMAL_SPREAD, LARGEST_PLAIN_DECIMAL, REMEDY

_RESET_WORDS = {"reset", "resetting", "mtm", "notional", "type"}


def _read_spread(cell: Plain, unit: str | None) -> float:
    number = read_number(cell, "a spread such as -10bp")
    if not (number.unit or unit) and abs(number.value) > LARGEST_DECIMAL_SPREAD:
        raise CurveError("it needs its unit; write 10bp, or head the column Spread (bp)")
    if unit == "percent" and not number.unit and 0 < abs(number.value) < 0.005:
        raise CurveError("this may be percent, or a decimal in a cell formatted with %; write it as 10bp")
    spread = number.value / PER_UNIT[number.unit or unit or "decimal"]
    if abs(spread) > LARGEST_DECIMAL:
        raise CurveError("it is beyond ±20%; check its units")
    return spread


def _read_coupon(cell: Plain, unit: str | None, pair: Pair | None, among_outrights: bool) -> float:
    if says_par(cell):
        return math.nan
    number = read_number(cell, "a fixed rate such as 2.5%")
    size, unit = abs(number.value), number.unit or unit
    if number.unit == "bp" or (unit is None and number.value < 0):
        raise CurveError(
            "a Rate makes the leg fixed; give a basis under Spread, or a fixed rate with a % sign"
        )
    # In a blotter of outrights, this column may hold the FX rate at which the notionals were struck.
    is_fx_rate = (
        pair is not None
        and pair.spot_range[0] <= size <= pair.spot_range[1]
        and (among_outrights or size != round(size, 2))
    )
    if unit is None and (LARGEST_PLAIN_DECIMAL < size <= LARGEST_DECIMAL or is_fx_rate):
        raise CurveError(f"{number.value:g} is not plainly a coupon in percent or a decimal; {REMEDY}")
    if unit == "percent" and not number.unit and 0 < size < LARGEST_PLAIN_DECIMAL:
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


def _leg(cells: FxCells, in_dollars: bool, unit: str | None, among_outrights: bool) -> _Leg:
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
    basis = [] if in_dollars else cells.worded({"basis", "xccy", "spread"}, {"basis"})
    spread = cells.one(
        own("spread") or margins or [each for each in basis if not each.column.is_clear],
        lambda each: cells.read(each, lambda cell: _read_spread(cell, each.column.header.unit)),
    )
    # Systems fill a floating leg's rate with a bare zero. A coupon of nothing is written 0%.
    rates = [
        each
        for each in own("rate")
        if says_fixed
        or not is_nil(each.cell)
        or (shown(each.cell).endswith("%") and not floats and spread is None)
    ]
    cells.taken |= {each.column for each in own("rate")}
    if not rates:
        if says_fixed:
            raise cells.fail(cells.records.name("rate"), "a fixed leg needs its rate, or the word par")
        return _Leg(spread, is_fixed=False)
    if floats or spread:
        raise cells.fail(rates[0].column.name, "a Rate makes the leg fixed, but the row says that it floats")
    coupon = cells.read(
        rates[0], lambda cell: _read_coupon(cell, unit or rates[0].column.header.unit, pair, among_outrights)
    )
    return _Leg(coupon, is_fixed=True)


def _read_resets(cell: Plain) -> bool:
    product = fx_product(f"xccy {shown(cell)}")
    if shown(cell).upper() == USD or (product and product.resets is not None):
        return not product or product.resets is not False
    return read_flag(cell)


def _resets(cells: FxCells) -> bool | None:
    """A column headed MTM may be a mark, and one headed Notional type may be of amortisation."""
    entries = cells.entries("resets") + [
        each
        for each in cells.worded(_RESET_WORDS, _RESET_WORDS - {"type"})
        if each.column.field not in ("resets", "notional")
        and type(each.cell) is str
        and not is_numeric(each.cell)
        and ("reset" in each.column.header.words or fx_product(f"xccy {each.cell}"))
    ]
    resets = cells.one(entries, lambda each: cells.read(each, _read_resets))
    if None not in (resets, cells.identity.resets) and resets != cells.identity.resets:
        raise cells.fail(entries[0].column.name, "it is not as the Type has it; mend one")
    return cells.identity.resets if resets is None else resets


def _check_no_lost_spread(cells: FxCells) -> None:
    """A swap must not be struck at par while its spread may stand in its row."""
    for column, cell in cells.unread():
        if column.clarity != Clarity.OTHER_MATTER and 0 < abs(number_in(cell)) < 1000:
            raise cells.fail(
                column.name,
                f"{shown(cell)} may be its spread, and it has none; give the option "
                f"columns={column.name}:Spread, or ignore={column.name}",
            )


def cross_currency(cells: FxCells, unit: str | None, *, among_outrights: bool) -> Figures:
    """`unit` is the option units, which is for fixed rates."""
    pair, amount = cells.identity.pair, cells.amount
    for entry in cells.entries("notional", "leg_amount", "rate", "spread", "frequency", "day_count"):
        if entry.side and not entry.currency:
            raise cells.fail(entry.column.name, "nothing gives this leg's currency; add a column for it")
    other, dollars = (_leg(cells, each, unit, among_outrights) for each in (False, True))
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
    code = pair.currency if pair else ""
    if not own[0].currency:
        cells.check_currency(code, "a cross-currency swap")
    cells.one(own, lambda each: abs(amount(each)))
    legs = (
        {}
        if other.is_fixed == dollars.is_fixed
        else dict(zip(("fixed", "float"), (code, USD)[:: 1 if other.is_fixed else -1], strict=True))
    )
    notional = signed(cells, amount(own[0]), own[0], read_side(cells, code, code, legs))

    struck, size = math.nan, cells.one(in_dollars, lambda each: abs(amount(each)))
    if size and notional:
        struck = size / abs(notional)
        if pair and not pair.spot_range[0] <= struck**pair.power <= pair.spot_range[1]:
            raise cells.fail(
                in_dollars[0].column.name,
                f"its notionals give a rate of {struck**pair.power:.6g}, which is not {pair.name}",
            )
    elif pair and (rates := cells.worded({"fx", "exchange", "initial", "rate"}, {"fx", "exchange"})):
        struck = cells.fx_rate(rates[0]) ** pair.power
    resets = _resets(cells)
    if at_par := other.rate is None and dollars.rate is None:
        _check_no_lost_spread(cells)
    return Figures(
        notional=notional,
        rate=math.nan if at_par else other.rate or 0.0,
        spread=dollars.rate or 0.0,
        struck_fx=struck,
        resets=resets,
        is_fixed=other.is_fixed,
        dollars_are_fixed=dollars.is_fixed,
    )
