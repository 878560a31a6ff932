"""The size, side and rates of an FX forward or an FX swap."""

from __future__ import annotations

import math

from curvecore.reading.cells.currencies import currency_named
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import read_plain_number, shown
from curvecore.reading.trades.fx.cells import Entry, Figures, FxCells
from curvecore.reading.trades.fx.sides import currencies_named, direction_entries, read_side, signed

_OUTRIGHT = {"forward", "outright", "all", "far"}
_RATE_WORDS = {*_OUTRIGHT, "fx", "exchange", "trade", "deal", "contract"}
_COUNTER = {"counter", "contra", "quote", "term"}
_AMOUNT_WORDS = {"amount", "notional", "one", "two", "base", "near", "far", "deal", "currency", *_COUNTER}
_DEALT = {"deal", "notional", "amount", "nominal", "principal", "order", "unit", "one"}
# Amounts are rounded, so the rate that two of them imply is only this close.
_SAME_RATE = 1e-4


def _amounts(cells: FxCells) -> list[Entry]:
    """Beside a plain notional, a Base Amount may be no more than its worth today."""
    pair, found = cells.identity.pair, cells.entries("notional", "leg_amount")
    if not found:
        found = cells.worded(_AMOUNT_WORDS, {"amount", "notional"}) or cells.entries("quantity")
    for i, entry in enumerate(found):
        if pair and not entry.currency and (words := entry.column.header.words) & {"base", *_COUNTER}:
            found[i] = entry._replace(currency=pair.base if "base" in words else pair.counter)
    if not found:
        raise cells.fail(cells.records.name("notional"), "it is blank; give an amount such as 25m")
    return found


def _dealt_currency(cells: FxCells) -> str:
    """That of an amount which names none: from a column such as Dealt Ccy, or a side such as Buy JPY."""
    pair = cells.identity.pair
    base, counter = (pair.base, pair.counter) if pair else ("", "")
    for entry in cells.worded({*_DEALT, "currency"}, _DEALT):
        if (code := currency_named(shown(entry.cell))) in (base, counter) and code:
            cells.taken.add(entry.column)
            return code
    named = [
        codes[0] for entry in direction_entries(cells) if len(codes := currencies_named(entry.cell)) == 1
    ]
    cells.check_currency(named[0] if named else base, f"a {pair.name if pair else 'forward'} trade")
    return named[0] if named else base


def _outright(cells: FxCells, start: float | None) -> float | None:
    """From its own column, or else as points on the near rate or on spot. NaN is par."""
    worded = cells.worded({*_RATE_WORDS, "in", "rate", "price"}, _RATE_WORDS)
    given = cells.entries("rate", "price") or worded
    rate = None if not given else cells.fx_rate(given[0])
    cells.one(given, lambda each: repr(cells.fx_rate(each)))
    is_bare = bool(given) and given[0].column.header.words <= {"rate", "price"}
    for entry in (each for each in worded if is_bare and each.column.header.words & _OUTRIGHT):
        if cells.fx_rate(entry) != rate:
            name = given[0].column.name
            raise cells.fail(
                entry.column.name, f"it is not the same as {name}; set one aside, as with ignore={name}"
            )
    points = [
        each for each in cells.worded({"point", "forward", "swap", "fx"}, {"point"}) if not is_nil(each.cell)
    ]
    if not points or (given and not is_bare):
        return rate
    spots = cells.worded({"spot", "rate", "price", "fx"}, {"spot"}) if start is None else []
    start = cells.fx_rate(spots[0]) if spots else start
    name, pair = points[0].column.name, cells.identity.pair
    if start is None or pair is None:
        raise cells.fail(
            name, f"its rate may or may not include them; give the outright under Rate, and ignore={name}"
        )
    added = start + pair.pip * cells.read(points[0], read_plain_number)
    if rate is not None and abs(rate - added) > pair.pip:
        raise cells.fail(name, f"they give an outright of {added:.6g}, and not its Rate; mend one")
    return added if rate is None else rate


def _check_no_lost_rate(cells: FxCells, size: float) -> None:
    """A trade must not be struck at the market while its rate, or its other amount, may stand in its row."""
    lowest, highest = cells.identity.pair.spot_range if cells.identity.pair else (0.3, 800)
    for column, cell in cells.unread():
        number = abs(bare_number(cell) or (cell if type(cell) is float and not column.holds("date") else 0))
        if any(lowest <= each <= highest for each in (number, number / size, size / (number or math.inf))):
            raise cells.fail(
                cells.records.name("rate"),
                f"it has none, though '{column.name}' may bear on it; "
                "give the outright under Rate, or write par",
            )


def outright(cells: FxCells) -> Figures:
    pair, is_swap = cells.identity.pair, cells.identity.kind == "fx_swap"
    base, sizes = pair.base if pair else "", _amounts(cells)
    is_plain = any(not each.currency for each in sizes)
    dealt = (
        _dealt_currency(cells)
        if is_plain
        else base
        if base in (each.currency for each in sizes)
        else sizes[0].currency
    )
    own = sorted(
        (each for each in sizes if each.currency in ("", dealt)), key=lambda each: bool(each.currency)
    )
    size = cells.one(own, lambda each: abs(cells.amount(each))) or 0.0
    amount = signed(cells, cells.amount(own[0]), own[0], read_side(cells, dealt, dealt))

    near = cells.one(cells.entries("near_rate"), cells.fx_rate) if is_swap else None
    rate = _outright(cells, near)
    # Beside a plain Notional, one in dollars may be no more than its worth today.
    for entry in (each for each in sizes if each not in own and size and (each.side or not is_plain)):
        implied = (abs(cells.amount(entry)) / size) ** (1 if dealt == base else -1)
        if is_swap:
            raise cells.fail(
                entry.column.name, "give an FX swap one amount, with its Near rate and its far Rate"
            )
        if rate is None:
            rate = cells.fx_rate(entry._replace(cell=implied))
        elif not abs(implied / rate - 1) < _SAME_RATE and entry.side:
            raise cells.fail(
                entry.column.name, f"its two amounts give a rate of {implied:.6g}, and not its Rate"
            )
    if rate is None and size:
        _check_no_lost_rate(cells, size)
    cells.taken |= {each.column for each in sizes}
    if is_swap and (near is None) != (rate is None or math.isnan(rate)):
        missing = cells.records.name("near_rate" if near is None else "rate")
        raise cells.fail(missing, "an FX swap with one of its rates needs its near one too, and its far one")
    struck = math.nan if rate is None else rate
    if dealt != base:
        if is_swap or math.isnan(struck):
            raise cells.fail(
                own[0].column.name,
                f"it is in {dealt}; give the amount in the base currency, {base}, or a forward's Rate",
            )
        amount = -amount / struck
    return Figures(amount, struck, struck_fx=math.nan if near is None else near)
