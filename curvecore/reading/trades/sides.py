"""Which way round each trade is. All that say so must agree, in the words of the trade's product."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError, squash
from curvecore.basics.rules import Rule
from curvecore.products.product import OF_LOANS, Sides
from curvecore.reading.cells.phrases import opposite, side_word
from curvecore.reading.cells.values import shown
from curvecore.reading.meaning.columns import Column
from curvecore.reading.trades.binding import Binding
from curvecore.reading.trades.records import Records, combined

_TRADED = ("buy", "sell")


class Said(NamedTuple):
    """One statement of a side. It `is_turned` if it is about the floating leg, or the other currency.

    `verb` is pay, receive, buy, sell, a word for a loan's side, or p. A lone P may be pay or purchase, and
    `hints` are those of pay and buy that the rest of its column suggests.
    """

    verb: str
    source: str
    is_turned: bool = False
    hints: tuple[str, ...] = ()

    @classmethod
    def of(cls, word: str, column: Column, is_turned: bool) -> Said:
        if word.lower() != "p":
            return cls(side_word(word), column.name, is_turned)
        header, others = column.header.words, {side_word(shown(cell)) for cell in column.sample}
        is_paid = "receive" in others or not header.isdisjoint(("pay", "receive", "payreceive"))
        is_bought = squash(column.name) == "ps" or "purchase" in header or others & {*_TRADED} == {"sell"}
        return cls("p", column.name, is_turned, ("pay",) * is_paid + ("buy",) * is_bought)

    @property
    def is_of_a_leg(self) -> bool:
        """Whether it plainly says pay or receive, as only a swap's row would."""
        return self.verb in ("pay", "receive") or self.hints == ("pay",)


def _verb(said: Said, sides: Sides) -> tuple[str, str]:
    """The word that is meant, and any doubt about it."""
    if said.verb in sides.doubtful:
        return said.verb, f"{said.verb} is taken to mean {sides.long if said.verb == 'buy' else sides.short}"
    if said.verb in sides.signs:
        return said.verb, ""
    if said.verb in OF_LOANS:
        raise CurveError(f"{said.verb} is said only of a loan; write {sides.short} or {sides.long}")
    if said.verb != "p":
        raise CurveError(
            f"buy and sell mean opposite things to different desks; write {sides.short} or {sides.long}"
        )
    if sides.signs.get("buy") in (None, sides.signs["pay"]):
        return "pay", "P is taken to mean pay" * (said.hints == ("buy",) and "buy" not in sides.signs)
    if not sides.is_traded:
        return ("buy", "P is taken for a purchase") if said.hints == ("buy",) else ("pay", "")
    if not said.hints:
        raise CurveError("P could be pay or purchase; write buy or sell")
    if "buy" in said.hints:
        return "buy", "P is taken for a purchase" * (len(said.hints) > 1)
    return "pay", "P is taken to mean pay, so the trade is short; if it is a purchase, write buy"


def _sign(row: Sequence[Said], sides: Sides, records: Records, first: int) -> tuple[int, str, str]:
    """The sign, and any doubt with the column that it is about. The product's own words count for more."""
    by_words: dict[bool, tuple[str, str]] = {}
    doubt = ("", "")
    is_paid = any(said.is_of_a_leg for said in row)
    for said in (each for each in row if not (is_paid and each.verb in _TRADED and "buy" not in sides.signs)):
        try:
            verb, unsure = _verb(said, sides)
        except CurveError as error:
            raise records.fail(Rule.SIDE, first, said.source, str(error)) from None
        verb = opposite(verb) if said.is_turned and sides.has_legs else verb
        known, source = by_words.setdefault((verb in _TRADED) == sides.is_traded, (verb, said.source))
        if sides.signs[verb] != sides.signs[known]:
            problem = f"it says {verb}, but {source} says {known}, so the row does not agree with itself"
            advice = f"mend one, or set it aside with ignore={said.source}"
            raise records.fail(Rule.SIDE, first, said.source, f"{problem}; {advice}")
        doubt = (said.source, unsure) if unsure else doubt
    if len(by_words) == 2:
        (own, source), (other, other_source) = by_words[True], by_words[False]
        is_odd = sides.signs[own] != sides.signs[other]
        doubt = (other_source, f"it says {other}, but {source} says {own}, which is used" * is_odd)
    return sides.signs[by_words[max(by_words)][0]] if by_words else 0, *doubt


def read_sides(binding: Binding, said: Categorical[tuple[Said, ...]]) -> Array:
    """1 where a trade's notional is positive, −1 where it is negative, and 0 where nothing says."""
    records, products = binding.records, binding.products
    if not any(said.values):
        return np.zeros(len(records))
    firsts, codes = combined([said, products], len(records))
    signs, doubts = np.zeros(len(firsts)), dict[tuple[str, str], list[int]]()
    for code in np.argsort(firsts).tolist():
        row = int(firsts[code])
        sides = products.values[products.codes[row]].sides
        signs[code], source, doubt = _sign(said.values[said.codes[row]], sides, records, row)
        doubts.setdefault((source, doubt), []).append(code)
    for (source, doubt), own in doubts.items():
        if doubt:
            records.warn(Rule.SIDE, np.isin(codes, own), source, doubt)
    return signs[codes]


def signed(records: Records, amounts: Array, sides: Array, column: Column | str) -> Array:
    """With no side, an amount keeps its own sign."""
    problem = "it is negative, but the direction is to receive or buy; drop the sign"
    records.refuse(Rule.SIDE, (amounts < 0) & (sides > 0), column, problem)
    return np.where(sides == 0, amounts, sides * np.abs(amounts))
