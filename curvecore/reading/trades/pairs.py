"""Which of a blotter's rows are in two currencies, and what the words of each say."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.basics.rules import Rule
from curvecore.instruments.pairs import PAIRS, USD, Pair
from curvecore.products import PRODUCTS
from curvecore.products.product import Strike
from curvecore.products.terms import Term
from curvecore.reading.cells.currencies import ANY_DOLLAR, currency_named, currency_within
from curvecore.reading.cells.fx import (
    FxProduct,
    check_fx_rate,
    fx_product,
    known_pair,
    pair_within,
    read_fx_rate,
)
from curvecore.reading.cells.phrases import FIXED, parse_phrase, unknown_type, unpriced
from curvecore.reading.cells.sides import side_currencies, side_words
from curvecore.reading.cells.states import says_par
from curvecore.reading.cells.values import Plain, is_gap, plain_text, shown
from curvecore.reading.layout.blocks import Heading
from curvecore.reading.meaning.columns import Clarity, Column, understand
from curvecore.reading.meaning.vocabulary import FX_TRADES
from curvecore.reading.trades.binding import Binding
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.records import Records, cells_that, combined, each_row, or_nan, where_given
from curvecore.reading.trades.sides import Said, read_sides

_NAMING = ("convention", "currency", "pair", "type")
_SIDES = {
    **dict.fromkeys(("buy", "bought", "receive"), "receive"),
    **dict.fromkeys(("sell", "sold", "pay"), "pay"),
    "one": "one",
    "two": "two",
}
# Beside a pair, these clear headers may mean something else.
_REREAD = ("currency", "unit", "amortisation", "latest_fixing", "reset_frequency", "fixing_time")


def side_of(column: Column) -> str:
    """The leg that a header names by its place: pay, receive, one or two."""
    sides = {_SIDES[word] for word in column.header.words if word in _SIDES}
    return sides.pop() if len(sides) == 1 else ""


def in_fx_words(column: Column) -> Column:
    """The column as it is understood on a row in two currencies."""
    if column.field in ("end", "tenor"):
        spot = {cell for cell in column.distinct if plain_text(shown(cell)) in ("spot", "sp")}
        return (
            replace(column, cells=["0D" if cell in spot else cell for cell in column.cells])
            if spot
            else column
        )
    is_settled = column.is_clear and (
        column.field not in _REREAD or column.header.is_chosen or side_of(column)
    )
    if is_settled or column.clarity == Clarity.IGNORED:
        return column
    own = understand(column.position, column.header, column.cells, FX_TRADES)
    return own if own.is_clear else column


def _pair_in(cell: Plain) -> str:
    return pair_within(cell) if type(cell) is str else ""


def _product_in(cell: Plain) -> FxProduct | None:
    return fx_product(cell) if type(cell) is str else None


def _is_certain(cell: Plain) -> bool:
    return getattr(_product_in(cell), "is_certain", False)


def _leg_currencies(records: Records) -> list[Column]:
    return [each for each in records.claims("currency", "leg_currency") if side_of(each)]


def speaks_of_fx(columns: Sequence[Column]) -> bool:
    if sum(each.is_clear and each.field == "currency" and bool(side_of(each)) for each in columns) > 1:
        return True
    named = [each for each in columns if each.is_clear and each.field in (*_NAMING, "leg_amount")]
    return any(
        each.field == "leg_amount" or _pair_in(cell) or _is_certain(cell)
        for each in named
        for cell in each.sample
    )


def fx_rows(records: Records) -> Array:
    """A Pair column may only tag a plain trade, and a heading speaks only for rows with no Type."""
    found, is_typed = records.none(), records.none()
    for column in records.claims("type"):
        found |= cells_that(column, _is_certain)
        is_typed |= cells_that(column, lambda cell: parse_phrase(shown(cell)).kind)
    for column in records.claims("convention", "currency", "pair"):
        found |= cells_that(column, _pair_in) & ~(is_typed & (column.field == "pair"))
    if len(legs := _leg_currencies(records)) > 1:
        one, other = (
            each_row(each.coded, lambda cell: currency_named(shown(cell)), str) for each in legs[:2]
        )
        found |= (one != other) & (one != "") & (other != "")
    if any(records.headings):
        found |= (
            each_row(Categorical.of(records.headings), lambda each: _is_certain(each and each.text), bool)
            & ~is_typed
        )
    return found


def _stated_product(records: Records, row: int, has_legs: bool) -> FxProduct | None:
    found, heading = None, records.headings[row]
    for column in records.claims("type"):
        if is_gap(cell := column.cells[row]):
            continue
        product, plain = _product_in(cell), parse_phrase(shown(cell))
        if product is None and has_legs and plain.kind == "swap" and not (plain.unknown or plain.unpriced):
            product = FxProduct("xccy", is_certain=True, resets=None, says_fixed=False)
        if product is None or product.kind == "points":
            if plain.kind and not (plain.unpriced or plain.unknown):
                raise records.fail(
                    Rule.DISAGREES, row, column, f"a {plain.kind} is in one currency, but the row has two"
                )
            raise (unpriced(cell, plain) if plain.unpriced else unknown_type(cell)).at(
                records.place(row, column)
            )
        if found and {found.kind, product.kind} not in ({found.kind}, {"swap", "xccy"}, {"swap", "fx_swap"}):
            raise records.fail(
                Rule.RIVALS, row, column, f"it says {product.kind}, but another column {found.kind}"
            )
        found = found if found and product.kind == "swap" else product
    return found or (fx_product(heading.text) if heading and _is_certain(heading.text) else None)


def _pair(records: Records, row: int, kind: str, legs: set[str], amounts: set[str]) -> Pair | None:
    """`legs` and `amounts` are the currencies that the row's legs and its amounts name."""
    heading: Heading | None = records.headings[row]
    named = [(each.name, pair) for each in records.claims(*_NAMING) if (pair := _pair_in(each.cells[row]))]
    named = named or [("its heading", pair) for pair in [_pair_in(heading and heading.text)] if pair]
    codes = legs | {code for _, name in named for code in (name[:3], name[3:])}
    if len(codes) < 2:
        codes |= amounts | {currency_within(shown(each.cells[row])) for each in records.claims("currency")}
        codes = {code for code in codes if len(code) == len(USD)}
    try:
        for _, name in named:
            known_pair(name, in_any_order=kind == "xccy")
        if len(codes) > 2:
            raise CurveError(f"it names the currencies {', '.join(sorted(codes))}; a trade has two")
        others = sorted(codes - {USD})
        if len(others) == 1 and not any(each.currency == others[0] for each in PAIRS.values()):
            known_pair(USD + others[0])
        return known_pair("".join([*others, USD][:2]), in_any_order=True) if others else None
    except CurveError as error:
        raise records.fail(
            Rule.UNREADABLE, row, named[0][0] if named else records.name("currency"), str(error)
        ) from None


def _description(
    records: Records, row: int, amounts: set[str], has_coupons: bool, has_start: bool
) -> Description:
    filled = [each for each in _leg_currencies(records) if not is_gap(each.cells[row])]
    legs = {
        side_of(each): currency_named(shown(each.cells[row])) or shown(each.cells[row]) for each in filled
    }
    product = _stated_product(records, row, len(legs) > 1)
    kind = product.kind if product else ""
    if kind == "swap" and not has_coupons:
        raise records.fail(
            Rule.MISSING, row, records.name("type"), "in two currencies, say which swap: fx_swap or xccy"
        )
    if not kind and (has_coupons or has_start):
        problem = "it is in two currencies; give it the Type fx_forward, fx_swap or xccy"
        raise records.fail(Rule.MISSING, row, "Type", problem)
    kind = {"swap": "xccy", "spot": "fx_forward", "": "fx_forward"}.get(kind, kind)
    pair = _pair(records, row, kind, set(legs.values()), amounts)
    return Description(
        kind=kind,
        convention=pair.name if pair else "",
        legs=tuple(legs.items()),
        resets=product.resets if product else None,
        leg=FIXED * bool(product and product.says_fixed),
    )


def _named_currencies(column: Column) -> Categorical[str]:
    """Of each cell, from the header or from an amount such as EUR 25m."""
    is_amount = column.field in ("notional", "leg_amount", "pair_amount")

    def code(cell: Plain) -> str:
        own = column.header.currency or (currency_within(cell) if is_amount and type(cell) is str else "")
        return "" if is_gap(cell) else USD if own == ANY_DOLLAR else own

    return Categorical.of(each_row(column.coded, code, object).tolist())


def describe_pairs(records: Records) -> Categorical[Description]:
    amounts = [_named_currencies(each) for each in records.claims("notional")]
    flags = [records.filled("spread", "frequency", "resets"), records.filled("start")]
    parts: list[Any] = [each.coded for each in records.claims(*_NAMING, "leg_currency")]
    parts += [
        *amounts,
        *(Categorical([False, True], each.astype(np.intp)) for each in flags),
        Categorical.of(records.headings),
    ]
    firsts, codes = combined(parts, len(records))
    found = {
        row: _description(
            records, row, {each.values[each.codes[row]] for each in amounts}, flags[0][row], flags[1][row]
        )
        for row in sorted(firsts.tolist())
    }
    return Categorical([found[row] for row in firsts.tolist()], codes)


def is_outright(described: Categorical[Description]) -> Array:
    return each_row(described, lambda each: PRODUCTS[each.kind].strike == Strike.OUTRIGHT, bool)


def of_pairs(described: Categorical[Description], field: str, blank: object = "") -> Array:
    """A field of each row's pair."""
    return each_row(
        described,
        lambda each: getattr(PAIRS[each.convention], field) if each.convention else blank,
        type(blank) if blank else object,
    )


def currencies_of(column: Column, described: Categorical[Description]) -> Array:
    """That of each cell's leg, or blank where neither its header nor the cell gives one."""
    side = side_of(column)
    side = "" if column.field == "direction" and side in ("pay", "receive") else side
    by_place = each_row(described, lambda each: dict(each.legs).get(side, ""), object)
    return np.where(by_place == "", each_row(_named_currencies(column), str, object), by_place)


def take_names(binding: Binding, described: Categorical[Description]) -> None:
    """The columns that `describe_pairs` has read. Each must name the pair, or a currency of it."""
    base, counter = (of_pairs(described, field) for field in ("base", "counter"))
    for term in (Term.TYPE, Term.CURRENCY, Term.CONVENTION, Term.PAIR, Term.LEG_CURRENCY):
        for column in binding.take(term):
            binding.use(column)
            if term != Term.TYPE:
                codes = each_row(column.coded, lambda cell: currency_within(shown(cell))[:3], object)
                is_other = (codes != base) & (codes != counter) & (codes != ANY_DOLLAR) & (base != "")
                is_other &= cells_that(column, lambda cell: not (is_gap(cell) or _pair_in(cell)))
                problem = "'<cell>' is not of the row's pair, and changes nothing"
                binding.records.warn(Rule.DISAGREES, is_other, column, problem)


def fx_rates_in(records: Records, described: Categorical[Description], column: Column) -> Array:
    """NaN for blanks and for par."""
    rates = or_nan(
        records.read(column, lambda cell: None if is_gap(cell) or says_par(cell) else read_fx_rate(cell))
    )
    check_in_range(records, described, rates, column)
    return rates


def spot_ranges(described: Categorical[Description]) -> Array:
    """The lowest rate of each row's pair, and the highest; NaN where it has none."""
    ranges = [
        PAIRS[each.convention].spot_range if each.convention else (np.nan, np.nan)
        for each in described.values
    ]
    return np.array(ranges)[described.codes].T


def check_in_range(
    records: Records, described: Categorical[Description], rates: Array, column: Column
) -> None:
    lowest, highest = spot_ranges(described)
    for row in np.flatnonzero((rates < lowest) | (rates > highest))[:1]:
        try:
            check_fx_rate(rates[row], PAIRS[described.values[described.codes[row]].convention])
        except CurveError as error:
            raise records.fail(Rule.UNITS, row, column, str(error)) from None


def check_own_currency(
    binding: Binding, described: Categorical[Description], own: Array, rows: Array
) -> None:
    """A column that names the pair's other currency may be saying that the amount is in that."""
    records, pairs = binding.records, each_row(described, lambda each: each.convention, object)
    plain = [each for each in records.claims("currency", "dealt_currency") if not side_of(each)]
    for column in (*plain, *(each for each in binding.unclear if each.clarity != Clarity.OTHER_MATTER)):
        codes = each_row(column.coded, lambda cell: currency_named(shown(cell)), object)
        is_other = (codes != own) & (
            (codes == of_pairs(described, "base")) | (codes == of_pairs(described, "counter"))
        )
        for row in np.flatnonzero(rows & is_other & (codes != ""))[:1]:
            problem = (
                f"it says <cell>, but the Notional of a {pairs[row]} trade is in {own[row]}; "
                f"write the amount with its currency, as in {own[row]} 25m"
            )
            raise records.fail(Rule.UNCLEAR, row, column, problem)


def _said_in(column: Column, cell: Plain, said: Description, own: str, usual: str, fixed: str) -> list[Said]:
    """`usual` is the currency of a side that names none, and `fixed` that of a lone fixed leg."""
    words, codes, pair = side_words(cell), side_currencies(cell), PAIRS.get(said.convention)
    is_swap, is_traded = said.kind == "fx_swap", PRODUCTS[said.kind].sides.is_traded
    if any(pair is None or code not in (pair.base, pair.counter) for code in codes):
        raise CurveError(f"'{shown(cell)}' names a currency that is not one of the trade's pair")
    is_turned = is_swap and "near" in column.header.words
    if not (codes or is_traded) and (leg := re.search("(?i)fixed|float", shown(cell))):
        if not fixed:
            raise CurveError(f"'{shown(cell)}' does not say which leg; write pay or receive")
        codes, is_turned = [fixed], leg[0].lower() != FIXED
    found = [Said.of(word, column, is_turned) for word in words]
    if is_traded:
        found = [
            each._replace(verb={"pay": "sell", "receive": "buy"}.get(each.verb, each.verb)) for each in found
        ]
    if is_swap and len(found) == 2 > len(codes) and {each.verb for each in found} == {"buy", "sell"}:
        # Buy/Sell names the near leg, and then the far one.
        found = [found[1]._replace(is_turned=False)]
    codes = codes or [usual]
    if len(found) != len(codes):
        raise CurveError(f"cannot read '{shown(cell)}'; write buy or sell, or pay or receive")
    return [
        each._replace(is_turned=each.is_turned != (code != own))
        for each, code in zip(found, codes, strict=True)
    ]


def read_fx_sides(binding: Binding, described: Categorical[Description], own: Array, fixed: Array) -> Array:
    """1 to buy or receive each row's currency `own` at the end, −1 to sell or pay it, or 0 if unsaid."""
    records = binding.records
    columns = [each for each in binding.take(Term.DIRECTION) if each.field == "direction"]
    usual = [np.where((codes := currencies_of(each, described)) == "", own, codes) for each in columns]
    keys = [Categorical.of(each.tolist()) for each in (own, fixed, *usual)]
    firsts, codes = combined([described, *keys, *(each.coded for each in columns)], len(records))
    found: dict[int, list[Said]] = {}
    for row in sorted(firsts.tolist()):
        said, found[row] = described.values[described.codes[row]], []
        for column, code in zip(columns, usual, strict=True):
            if not is_gap(cell := column.cells[row]):
                binding.use(column)
                try:
                    found[row] += _said_in(column, cell, said, own[row], code[row], fixed[row])
                except CurveError as error:
                    raise records.fail(Rule.SIDE, row, column, str(error)) from None
        # An FX swap's bought currency may be that of either leg.
        for side, code in said.legs if said.kind != "fx_swap" else ():
            verbs = ("sell", "buy") if PRODUCTS[said.kind].sides.is_traded else ("pay", "receive")
            if side in ("pay", "receive"):
                found[row].append(Said(verbs[side == "receive"], f"its {side} currency", code != own[row]))
    return read_sides(binding, Categorical([tuple(found[row]) for row in firsts.tolist()], codes))


def check_unsigned(binding: Binding, columns: list[Column], is_open: Array) -> None:
    """`is_open` marks the rows that give no side, and whose amounts are all positive."""
    records = binding.records
    for column in binding.unclear:
        problem = (
            "'<cell>' may be its direction, and nothing else gives one; "
            f"give the option columns={column.name}:Direction, or ignore={column.name}"
        )
        records.refuse(Rule.UNCLEAR, is_open & cells_that(column, side_words), column, problem)
    for column in filter(side_of, columns):
        is_given = where_given(records.read(column, lambda cell: None if is_gap(cell) else cell))
        records.refuse(
            Rule.SIDE, is_open & is_given, column, "nothing says which leg we pay; add a Direction column"
        )
