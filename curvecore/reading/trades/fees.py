"""Fees: cash that comes with a trade."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.reading.cells.currencies import currency_named, currency_within
from curvecore.reading.cells.days import read_day
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import Plain, is_gap, shown
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.meaning.contents import known_product
from curvecore.reading.trades import checks
from curvecore.reading.trades.amounts import amounts_in
from curvecore.reading.trades.checks import TermCheck
from curvecore.reading.trades.records import Records, each_row, or_nan

FEE_WORDS = frozenset(("fee", "upfront"))
_SMALLEST_CASH = 10


class Fees(NamedTuple):
    """`per_unit` is the fee over the signed notional, and `day` is NaN for the start.

    None if no trade has one.
    """

    per_unit: Array | None
    day: Array | None
    checks: list[TermCheck]


def read_fees(records: Records, notional: Array, kinds: Array, order: str | None) -> Fees:
    columns = [
        each
        for each in records.columns
        if each.field in ("fee", "fee_date") and each.clarity <= Clarity.SUGGESTED and each.sample
    ]
    fee_columns = [each for each in columns if each.field == "fee"]
    if not fee_columns:
        return Fees(None, None, [])
    dates = [each for each in columns if each.field == "fee_date"]
    day = or_nan(records.first_filled(dates, lambda cell: read_day(cell, order)))

    def must_be_past(column: Column, rows: Array, problem: str) -> TermCheck:
        # NaN stands for the trade's start.
        due = [
            (np.nan if each != each else each) if has else None
            for has, each in zip(rows, day.tolist(), strict=True)
        ]
        advice = f"{problem}, or set the column aside with ignore={column.name}"
        cells = [shown(cell) for cell in column.cells]
        return TermCheck(
            column=column.name, cells=cells, values=Categorical.of(due), agrees=checks.is_past, problem=advice
        )

    fee, found = np.zeros(len(records)), []
    for column in fee_columns:
        has_fee = ~each_row(column.coded, is_nil, bool)
        if not column.is_clear or column.header.unit:
            problem = (
                "<cell> may be a fee that is still to be paid; give it as cash under Fee, positive if "
                "received"
            )
            found.append(must_be_past(column, has_fee, problem))
            continue
        records.require(
            ~has_fee | (fee == 0),
            column.name,
            "the trade has two fees; enter one as a trade of Type cashflow",
        )
        fee = np.where(has_fee, amounts_in(records, column, has_fee), fee)
        records.use(column)
        found.append(
            _in_own_currency(
                column,
                [column.header.currency or currency_within(shown(cell)) for cell in column.cells],
                has_fee,
            )
        )
    for column in records.columns:
        if (
            column.header.words & FEE_WORDS
            and column not in (*fee_columns, *dates)
            and column.clarity != Clarity.IGNORED
        ):
            if column.holds("currency"):
                found.append(
                    _in_own_currency(column, [currency_named(shown(cell)) for cell in column.cells], fee != 0)
                )
            elif column.holds("direction"):
                sides = each_row(column.coded, lambda cell: known_product(cell).direction, str)
                records.require(
                    (fee >= 0) | (sides != "receive"),
                    column.name,
                    "the fee is negative, but is received; drop its sign",
                )
                records.require(
                    (fee == 0) | np.isin(sides, ("pay", "receive")), column.name, "write pay or receive"
                )
                fee = np.where(sides == "pay", -np.abs(fee), fee)
                records.use(column, "the fee's sign")
            elif (
                column.holds("flag")
                or column.holds("date")
                or column.header.words & {"pay", "receive", "direction", "side", "party", "sign"}
            ):
                problem = "it may say who pays the fee, or when; give the Fee its sign and a Fee date"
                found.append(
                    must_be_past(column, (fee != 0) & ~each_row(column.coded, is_gap, bool), problem)
                )
    if not fee.any():
        return Fees(None, None, found)
    records.require(
        (fee == 0) | (notional != 0),
        records.name("fee"),
        "the trade has no notional; enter its fee as a cashflow",
    )
    name = records.name("fee")
    records.require((fee == 0) | (kinds != "bond") | ~np.isnan(day), name, "on a bond it needs a Fee date")
    is_price = (fee != 0) & (np.abs(fee) < _SMALLEST_CASH) & (np.abs(notional) > 1_000 * _SMALLEST_CASH)
    records.require(
        ~is_price, name, "it is too small to be cash; give the amount, and not a price or a percentage"
    )
    return Fees(fee / np.where(notional == 0, 1.0, notional), day, found)


def _in_own_currency(column: Column, codes: list[str], rows: Array) -> TermCheck:
    cells: list[Plain] = [code if has and code else None for code, has in zip(codes, rows, strict=True)]
    return TermCheck(
        column=column.name,
        cells=cells,
        values=Categorical.of(cells),
        agrees=checks.is_its_currency,
        problem="the fee is in <cell>, and the trade is on <convention>; value the fee apart, as a cashflow",
    )
