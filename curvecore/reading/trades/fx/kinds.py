"""Which of a blotter's rows are in two currencies, and the kind and pair of each."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.instruments.pairs import PAIRS, USD, Pair
from curvecore.reading.cells.currencies import currency_named, currency_within
from curvecore.reading.cells.fx import FxProduct, fx_product, known_pair, pair_within
from curvecore.reading.cells.products import parse_product, unknown_type, unpriced
from curvecore.reading.cells.values import Plain, is_gap, shown
from curvecore.reading.layout.blocks import Heading
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.trades.records import Records, each_row

_NAMING = ("convention", "currency", "pair", "type")
_SIDES = {
    **dict.fromkeys(("buy", "bought", "receive"), "receive"),
    **dict.fromkeys(("sell", "sold", "pay"), "pay"),
    "one": "one",
    "two": "two",
}


def side_of(column: Column) -> str:
    """The leg that a header names by its place: pay, receive, one or two."""
    sides = {_SIDES[word] for word in column.header.words if word in _SIDES}
    return sides.pop() if len(sides) == 1 else ""


def _pair_in(cell: Plain) -> str:
    return pair_within(cell) if type(cell) is str else ""


def _product_in(cell: Plain) -> FxProduct | None:
    return fx_product(cell) if type(cell) is str else None


def _headed(heading: Heading | None) -> FxProduct | None:
    product = fx_product(heading.text) if heading else None
    return product if product and product.is_certain else None


def leg_currencies(records: Records) -> list[Column]:
    return [each for each in records.claims("currency", "leg_currency") if side_of(each)]


def is_value_date(column: Column) -> bool:
    is_delivery = column.header.words - {"date"} == {"delivery"} and column.clarity != Clarity.IGNORED
    return is_delivery or (column.is_clear and column.field == "value_date")


def speaks_of_fx(columns: Sequence[Column]) -> bool:
    if sum(each.is_clear and each.field == "currency" and bool(side_of(each)) for each in columns) > 1:
        return True
    named = [each for each in columns if each.is_clear and each.field in (*_NAMING, "leg_amount")]
    return any(
        each.field == "leg_amount" or _pair_in(cell) or getattr(_product_in(cell), "is_certain", False)
        for each in named
        for cell in each.sample
    )


def fx_rows(records: Records) -> Array:
    """A Pair column may only tag a plain trade, and a heading speaks only for rows with no Type."""
    found, is_typed = np.zeros(len(records), dtype=bool), np.zeros(len(records), dtype=bool)
    for column in records.claims("type"):
        products = Categorical([_product_in(cell) for cell in column.distinct], column.coded.codes)
        found |= each_row(products, lambda product: bool(product and product.is_certain), bool)
        is_typed |= each_row(column.coded, lambda cell: bool(parse_product(shown(cell)).kind), bool)
    for column in records.claims("convention", "currency", "pair"):
        if any(map(_pair_in, column.distinct)):
            has_pair = each_row(column.coded, lambda cell: bool(_pair_in(cell)), bool)
            found |= has_pair & ~is_typed if column.field == "pair" else has_pair
    if len(legs := leg_currencies(records)) > 1:
        one, other = (
            each_row(each.coded, lambda cell: currency_named(shown(cell)), str) for each in legs[:2]
        )
        found |= (one != other) & (one != "") & (other != "")
    if any(records.headings):
        found |= (
            each_row(Categorical.of(records.headings), lambda each: bool(_headed(each)), bool) & ~is_typed
        )
    return found


class Identity(NamedTuple):
    """`pair` is None where the row leaves it to the market. `sides` has the currency of each leg by place."""

    kind: str
    pair: Pair | None
    sides: dict[str, str]
    resets: bool | None
    says_fixed: bool


def _stated_product(records: Records, row: int, has_legs: bool) -> FxProduct | None:
    found = None
    for column in records.claims("type"):
        if is_gap(cell := column.cells[row]):
            continue
        product, plain = _product_in(cell), parse_product(shown(cell))
        if product is None and has_legs and plain.kind == "swap" and not (plain.unknown or plain.unpriced):
            product = FxProduct("xccy", is_certain=True, resets=None, says_fixed=False)
        if product is None or product.kind == "points":
            if plain.kind and not (plain.unpriced or plain.unknown):
                raise records.fail(
                    row, column.name, f"a {plain.kind} is in one currency, but the row has two"
                )
            raise records.fail(
                row, column.name, unpriced(cell, plain) if plain.unpriced else unknown_type(cell)
            )
        if found and {found.kind, product.kind} not in ({found.kind}, {"swap", "xccy"}, {"swap", "fx_swap"}):
            raise records.fail(row, column.name, f"it says {product.kind}, but another column {found.kind}")
        found = found if found and product.kind == "swap" else product
    return found or _headed(records.headings[row])


def _pair(records: Records, row: int, kind: str, sides: dict[str, str]) -> Pair | None:
    heading = records.headings[row]
    named = [(each.name, _pair_in(each.cells[row])) for each in records.claims(*_NAMING)]
    named = [each for each in named if each[1]] or [("its heading", _pair_in(heading and heading.text))]
    codes = set(sides.values()) | {code for _, name in named for code in (name[:3], name[3:]) if code}
    if len(codes) < 2:
        amounts = records.claims("notional")
        codes |= {each.header.currency for each in amounts if not is_gap(each.cells[row])}
        codes |= {currency_within(shown(each.cells[row])) for each in (*amounts, *records.claims("currency"))}
        codes = {code for code in codes if len(code) == len(USD)}
    try:
        for _, name in filter(lambda each: each[1], named):
            known_pair(name, in_any_order=kind == "xccy")
        if len(codes) > 2:
            raise CurveError(f"it names the currencies {', '.join(sorted(codes))}; a trade has two")
        others = sorted(codes - {USD})
        if len(others) == 1 and not any(each.currency == others[0] for each in PAIRS.values()):
            known_pair(USD + others[0])
        return known_pair("".join([*others, USD][:2]), in_any_order=True) if others else None
    except CurveError as error:
        raise records.fail(row, named[0][0] if named[0][1] else records.name("currency"), error) from None


def identify(records: Records, row: int) -> Identity:
    sides = {}
    for column in leg_currencies(records):
        if not is_gap(cell := column.cells[row]):
            sides[side_of(column)] = currency_named(shown(cell)) or shown(cell)
    product = _stated_product(records, row, len(sides) > 1)
    kind = product.kind if product else ""
    has_coupons = any(not is_gap(each.cells[row]) for each in records.claims("spread", "frequency", "resets"))
    if kind == "swap" and not has_coupons:
        raise records.fail(row, records.name("type"), "in two currencies, say which swap: fx_swap or xccy")
    if not kind and (has_coupons or any(not is_gap(each.cells[row]) for each in records.claims("start"))):
        raise records.fail(
            row, "Type", "it is in two currencies; give it the Type fx_forward, fx_swap or xccy"
        )
    kind = {"swap": "xccy", "spot": "fx_forward", "": "fx_forward"}.get(kind, kind)
    return Identity(
        kind=kind,
        pair=_pair(records, row, kind, sides),
        sides=sides,
        resets=product.resets if product else None,
        says_fixed=bool(product and product.says_fixed),
    )
