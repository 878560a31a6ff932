"""Fees: cash that comes with a trade."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.rules import Rule
from curvecore.products.product import Strike, Treatment
from curvecore.products.terms import Term
from curvecore.reading.cells.currencies import currency_named, currency_within
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import Plain, shown
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.meaning.contents import known_phrase
from curvecore.reading.trades import checks
from curvecore.reading.trades.binding import Binding
from curvecore.reading.trades.checks import TermCheck
from curvecore.reading.trades.dates import read_days
from curvecore.reading.trades.figures import amounts_in
from curvecore.reading.trades.records import cells_that, each_row, is_filled

FEE_WORDS = frozenset(("fee", "upfront"))
_OF_SIDES = frozenset(("pay", "receive", "direction", "side", "party", "sign"))
_SMALLEST_CASH = 10


class Fees(NamedTuple):
    """`per_unit` is the fee over the signed notional, and `day` NaN for the start. None for no fees."""

    per_unit: Array | None = None
    day: Array | None = None


def _must_be_past(binding: Binding, column: Column, rows: Array, day: Array, problem: str) -> None:
    # NaN stands for the trade's start.
    due = [
        (np.nan if each != each else each) if has else None
        for has, each in zip(rows, day.tolist(), strict=True)
    ]
    advice = f"{problem}, or set the column aside with ignore={column.name}"
    cells = [shown(cell) for cell in column.cells]
    binding.checks.append(
        TermCheck(column.name, cells, Categorical.of(due), checks.is_past, advice, Rule.UNCLEAR)
    )
    binding.set_aside(column, "it must have been paid")


def _in_own_currency(binding: Binding, column: Column, codes: list[str], rows: Array) -> None:
    cells: list[Plain] = [code if has and code else None for code, has in zip(codes, rows, strict=True)]
    problem = "the fee is in <cell>, and the trade is on <convention>; value the fee apart, as a cashflow"
    binding.checks.append(
        TermCheck(column.name, cells, Categorical.of(cells), checks.is_its_currency, problem)
    )


def _qualified(binding: Binding, column: Column, fee: Array, day: Array) -> Array:
    """The fee, by a column such as Fee Currency or Fee Pay/Rec."""
    records = binding.records
    if column.holds("currency"):
        _in_own_currency(binding, column, [currency_named(shown(cell)) for cell in column.cells], fee != 0)
    elif column.holds("direction"):
        sides = each_row(column.coded, lambda cell: known_phrase(cell).direction, str)
        problem = "the fee is negative, but is received; drop its sign"
        records.refuse(Rule.SIDE, (fee < 0) & (sides == "receive"), column, problem)
        records.refuse(
            Rule.SIDE, (fee != 0) & ~np.isin(sides, ("pay", "receive")), column, "write pay or receive"
        )
        fee = np.where(sides == "pay", -np.abs(fee), fee)
    else:
        if column.holds("flag") or column.holds("date") or column.header.words & _OF_SIDES:
            problem = "it may say who pays the fee, or when; give the Fee its sign and a Fee date"
            _must_be_past(binding, column, (fee != 0) & is_filled(column), day, problem)
        return fee
    binding.use(column, "the fee's currency or sign")
    binding.unclear.remove(column)
    return fee


def read_fees(binding: Binding, notional: Array, order: str | None) -> Fees:
    records, takes = binding.records, binding.treats(Term.FEE, Treatment.TAKEN)
    suggested = [each for each in binding.unclear if each.clarity == Clarity.SUGGESTED]
    columns = [*binding.take(Term.FEE), *(each.kept(takes) for each in suggested if each.field == Term.FEE)]
    dates = binding.take(Term.FEE_DATE, takes & bool(columns))
    if not columns:
        return Fees()
    dates += [each for each in suggested if each.field == Term.FEE_DATE]
    fee, days = np.zeros(len(records)), read_days(binding, dates, order)
    day = np.full(len(records), np.nan) if days is None else days
    for column in columns:
        has_fee = ~cells_that(column, is_nil)
        if not column.is_clear or column.header.unit:
            problem = (
                "<cell> may be a fee that is still to be paid; give it as cash under Fee, positive if "
                "received"
            )
            _must_be_past(binding, column, has_fee, day, problem)
            continue
        problem = "the trade has two fees; enter one as a trade of Type cashflow"
        records.refuse(Rule.RIVALS, has_fee & (fee != 0), column, problem)
        fee = np.where(has_fee, amounts_in(records, column.kept(has_fee)), fee)
        binding.use(column)
        codes = [column.header.currency or currency_within(shown(cell)) for cell in column.cells]
        _in_own_currency(binding, column, codes, has_fee)
    read = {each.name for each in (*columns, *dates)}
    for column in [
        each for each in binding.unclear if each.header.words & FEE_WORDS and each.name not in read
    ]:
        fee = _qualified(binding, column, fee, day)
    if not (has_fee := fee != 0).any():
        return Fees()
    name, is_security = (
        records.name("fee"),
        binding.where(lambda each: each.is_security and each.strike != Strike.NONE),
    )
    records.refuse(
        Rule.MISSING,
        has_fee & (notional == 0),
        name,
        "the trade has no notional; enter its fee as a cashflow",
    )
    records.refuse(Rule.MISSING, has_fee & is_security & np.isnan(day), name, "on a bond it needs a Fee date")
    is_price = has_fee & (np.abs(fee) < _SMALLEST_CASH) & (np.abs(notional) > 1_000 * _SMALLEST_CASH)
    problem = "it is too small to be cash; give the amount, and not a price or a percentage"
    records.refuse(Rule.UNITS, is_price, name, problem)
    return Fees(fee / np.where(notional == 0, 1.0, notional), day)
