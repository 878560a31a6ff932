"""Which way round a trade in two currencies is. Several columns may say, and they must agree."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from curvecore.basics.errors import CurveError, squash
from curvecore.reading.cells.currencies import CODE_IN_TEXT
from curvecore.reading.cells.fx import without_pair
from curvecore.reading.cells.values import Plain, shown
from curvecore.reading.meaning.columns import Column
from curvecore.reading.trades.fx.cells import Entry, FxCells

_OF_LEGS = {
    **dict.fromkeys(("receive", "r", "rec", "rcv", "recv", "receiver"), 1),
    **dict.fromkeys(("pay", "p", "payer"), -1),
}
_SIGNS = {
    **dict.fromkeys(("buy", "b", "bought", "bot", "buyer", "long", "purchase"), 1),
    **dict.fromkeys(("sell", "s", "sold", "sld", "seller", "short", "sale"), -1),
    **_OF_LEGS,
}
_IDLE = ("and", "we", "vs", "foreign", "basis", "spread", "leg", "fixed", "float", "floating")
_HEADERS = {"near", "far", "leg", "side", "direction", "payreceive", "buysell", "buy", "sell", "p"}


def _side_text(cell: Plain) -> str:
    """Without a pair or Non-USD, whose codes are not those of a side."""
    return re.sub(r"(?i)non.?usd", "", without_pair(shown(cell)))


def _verbs(cell: Plain) -> list[str]:
    """Empty unless the cell is nothing but sides and currencies."""
    text = CODE_IN_TEXT.sub(" ", _side_text(cell))
    words = [word for word in re.findall(r"[a-z0-9]+", text.lower()) if word not in _IDLE]
    return words if all(word in _SIGNS for word in words) else []


def says_side(cell: Plain) -> bool:
    return bool(_verbs(cell))


def currencies_named(cell: Plain) -> list[str]:
    return [code.upper() for code in CODE_IN_TEXT.findall(_side_text(cell))]


def _sign(verb: str, column: Column) -> int:
    """P is a purchase beside S, and otherwise a payment."""
    is_purchase = verb == "p" and (
        squash(column.name) == "ps" or "s" in map(str.lower, map(shown, column.sample))
    )
    return 1 if is_purchase else _SIGNS[verb]


def _read_side(entry: Entry, cells: FxCells, own: str, usual: str, cell: Plain) -> int:
    kind, pair = cells.identity.kind, cells.identity.pair
    verbs, codes = _verbs(cell), currencies_named(cell)
    if kind == "xccy" and not (verbs and all(verb in _OF_LEGS for verb in verbs)):
        raise CurveError("write pay or receive, for the leg that is not in dollars")
    if verbs == ["p"] and kind != "xccy" and _sign("p", entry.column) < 0:
        raise CurveError("P could be pay or purchase; write buy or sell")
    if any(pair is None or code not in (pair.base, pair.counter) for code in codes):
        raise CurveError(f"'{shown(entry.cell)}' names a currency that is not one of the trade's pair")
    signs, is_near = [_sign(verb, entry.column) for verb in verbs], "near" in entry.column.header.words
    if kind == "fx_swap" and len(signs) == 2 > len(codes) and sum(signs) == 0:
        # Buy/Sell names the near leg, and then the far one.
        signs, is_near = signs[1:], False
    codes = codes or [entry.currency or usual]
    found = {sign * (1 if code == own else -1) for sign, code in zip(signs, codes, strict=False)}
    if len(signs) != len(codes) or len(found) != 1:
        raise CurveError(f"cannot read '{shown(entry.cell)}'; write buy or sell, or pay or receive")
    return found.pop() * (-1 if is_near and kind == "fx_swap" else 1)


def direction_entries(cells: FxCells) -> list[Entry]:
    worded = [
        each for each in cells.worded(_HEADERS, _HEADERS) if not each.column.is_clear and says_side(each.cell)
    ]
    return [*cells.entries("direction"), *worded]


def _said(cells: FxCells, own: str, usual: str, legs: dict[str, str]) -> Iterator[tuple[str, int]]:
    for entry in direction_entries(cells):
        leg = re.search("(?i)fixed|float", shown(entry.cell)) if cells.identity.kind == "xccy" else None
        if leg and not currencies_named(entry.cell):
            if leg[0].lower() not in legs:
                raise cells.fail(
                    entry.column.name, f"'{shown(entry.cell)}' does not say which leg; write pay or receive"
                )
            entry = entry._replace(currency=legs[leg[0].lower()])
        yield entry.column.name, cells.read(entry, partial(_read_side, entry, cells, own, usual))
    for side, code in cells.identity.sides.items():
        # An FX swap's bought currency may be that of either leg.
        if side in ("pay", "receive") and cells.identity.kind != "fx_swap":
            yield f"its {side} currency", (1 if side == "receive" else -1) * (1 if code == own else -1)


def read_side(cells: FxCells, own: str, usual: str, legs: dict[str, str] | None = None) -> int | None:
    """1 to buy or receive the currency `own`, at the end; −1 to sell or pay it; None where nothing says.

    A side that names no currency is of the `usual` one. `legs` has the currency of a lone fixed leg, and of
    the floating one.
    """
    said = list(_said(cells, own, usual, legs or {}))
    for name, sign in said[1:]:
        if sign != said[0][1]:
            raise cells.fail(said[0][0], f"it does not agree with {name}; mend one")
    return said[0][1] if said else None


def signed(cells: FxCells, amount: float, entry: Entry, side: int | None) -> float:
    """`side` is that of the amount's own currency."""
    if side is None:
        for column, cell in cells.unread():
            if says_side(cell) and amount > 0:
                raise cells.fail(
                    column.name,
                    f"'{shown(cell)}' may be its direction, and nothing else gives one; give the option "
                    f"columns={column.name}:Direction, or ignore={column.name}",
                )
        if entry.side and amount > 0 and not cells.has_negative_amount():
            raise cells.fail(entry.column.name, "nothing says which leg we pay; add a Direction column")
        return amount
    if amount < 0 < side:
        raise cells.fail(
            entry.column.name, f"it is negative, but its {entry.currency or 'amount'} is received; mend one"
        )
    return side * abs(amount)
