"""A list of bonds with their prices or yields, as CURVE_BONDS takes it."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.cells import Tabular
from curvecore.basics.errors import CurveError
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.deals import Deals, DealTerms
from curvecore.pricing.bond_list import BondList
from curvecore.reading import units
from curvecore.reading.account import Account
from curvecore.reading.cells import terms
from curvecore.reading.cells.currencies import currency_named
from curvecore.reading.cells.days import day_order, read_day
from curvecore.reading.cells.labels import bare_number, read_label
from curvecore.reading.cells.products import is_no_plain_bond, parse_product, unpriced
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import (
    Plain,
    has_decimal_commas,
    is_gap,
    read_number,
    read_text,
    shown,
    thirty_seconds,
    unreadable,
)
from curvecore.reading.layout.blocks import Shape, find_blocks, find_header
from curvecore.reading.layout.grid import Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.columns import Clarity, Column, rival_claims, title_of
from curvecore.reading.meaning.contents import known_product
from curvecore.reading.meaning.vocabulary import BONDS
from curvecore.reading.trades.layouts import records_of
from curvecore.reading.trades.records import Records, each_row, is_filled, or_nan, where_given

_NO_LIST = "give a table whose headers include Coupon and Maturity, with a Price or a Yield"
_DATES = ("maturity", "issue", "first_coupon", "settlement")
_VALUES = ("price", "bid", "ask", "dirty_price", "yield", "bid_yield", "ask_yield")
_OTHER_NAMES = {"treasury": "UST", "treasuries": "UST", "dbr": "BUND", "ukt": "GILT", "frtr": "OAT"}
# A coupon that is this share of the price says that the price is a yield.
_ABSURD_INCOME = 0.3


def read_price(cell: Plain, *, commas: bool = False) -> float:
    """Per 100."""
    expected = "a clean price such as 99.5 or 99-16"
    value = thirty_seconds(cell)
    if value is None:
        number = read_number(cell, expected, comma_is_decimal=commas)
        if number.suffix:
            raise unreadable(cell, expected)
        value = number.value
    if not 2 <= value <= 1000:
        raise unreadable(cell, "a clean price per 100, from 2 to 1,000")
    return value


def read_bond_list(
    table: Tabular, options: TableOptions, currency: str
) -> tuple[Sequence[str | float], BondList]:
    """The bonds' names, and the bonds. `currency` is that of a bond with no convention."""
    records = _find_bonds(Grid.of(table), options)
    _refuse_other_products(records)
    _refuse_unclear_columns(records)
    order = options.date_order or day_order(
        cell for each in records.claims(*_DATES) for cell in each.distinct
    )

    def given(field: str, read: Callable[[Plain], Any]) -> Categorical[Any]:
        return records.first_filled(records.claims(field), read)

    def days(field: str) -> Categorical[Any]:
        return given(field, lambda cell: float(read_day(cell, order)))

    def prices(field: str) -> Array:
        commas = has_decimal_commas([cell for each in records.claims(field) for cell in each.distinct])
        return or_nan(given(field, lambda cell: read_price(cell, commas=commas) / 100))

    maturities = given("maturity", lambda cell: _read_maturity(cell, order))
    records.require(where_given(maturities), records.name("maturity"), "it is blank; give a date or a tenor")
    parts = {
        "convention": _conventions(records),
        "currency": given("currency", lambda cell: currency_named(shown(cell)) or shown(cell).upper()),
        "frequency": given("frequency", lambda cell: None if cell == 0 else terms.read_frequency(cell)),
        "day_count": given("day_count", terms.read_day_count),
    }
    own_terms = Categorical.of(
        [
            DealTerms(
                "bond",
                **{name: value for name, part in parts.items() if (value := part.values[part.codes[row]])},
            )
            for row in range(len(records))
        ]
    )
    currencies = own_terms.each(
        [CONVENTIONS[each.convention].currency if each.convention else currency for each in own_terms.values]
    )
    coupons = _rates(records, "coupon", options.units, currencies)
    records.require(
        coupons >= 0, records.name("coupon"), "it is blank or negative; give a coupon such as 4.25%, or 0"
    )
    clean, bid, ask = prices("price"), prices("bid"), prices("ask")
    records.require(
        ~np.isnan(clean) | (np.isnan(bid) == np.isnan(ask)),
        records.name("bid"),
        "it has only one of a bid and an ask; give both, or a Price",
    )
    clean = np.where(np.isnan(clean), (bid + ask) / 2, clean)
    problem = "it looks like a yield; if it is, head its column Yield, Bid yield or Ask yield"
    records.require(
        ~(coupons > _ABSURD_INCOME * clean),
        records.name("price" if records.claims("price") else "bid"),
        problem,
    )
    yields, bid_yields, ask_yields = (
        _rates(records, field, options.units, currencies) for field in ("yield", "bid_yield", "ask_yield")
    )
    yields, dirty = np.where(np.isnan(yields), (bid_yields + ask_yields) / 2, yields), prices("dirty_price")
    for column in records.claims(*_VALUES):
        is_lost = (
            np.isnan(clean)
            & np.isnan(dirty)
            & np.isnan(yields)
            & np.array([cell is not None for cell in column.cells])
        )
        records.require(
            ~is_lost,
            column.name,
            "it gives no whole price or yield; to take the curve's price, leave it blank",
        )
    deals = Deals(
        terms=own_terms,
        start=days("issue"),
        end=maturities,
        place=records.row_name,
        first_coupon=or_nan(days("first_coupon")),
    )
    return records.ids, BondList(
        deals=deals,
        coupon=coupons,
        clean=clean,
        dirty=dirty,
        yields=yields,
        settlement=or_nan(days("settlement")),
    )


def _named_convention(cell: Plain) -> str | None:
    text = shown(cell)
    name = _OTHER_NAMES.get(text.lower()) or (CONVENTIONS.name(text) if CONVENTIONS.knows(text) else None)
    return name if name and CONVENTIONS[name].style == "bond" else None


def _conventions(records: Records) -> Categorical[str | None]:
    """From the Convention column, or else a type or a heading such as BTPs."""

    def read(cell: Plain) -> str:
        return _named_convention(cell) or CONVENTIONS.name(read_text(cell, "a convention such as UST"))

    stated = records.first_filled(records.claims("convention"), read)
    typed = records.first_given(records.claims("type"), lambda _: _named_convention)
    return Categorical.of(
        [
            stated.values[one] or typed.values[other] or (heading and _named_convention(heading.text))
            for one, other, heading in zip(stated.codes, typed.codes, records.headings, strict=True)
        ]
    )


def _read_maturity(cell: Plain, order: str | None) -> Any:
    label = read_label(cell, order)
    if label.start is not None or label.kind:
        raise unreadable(cell, "a date or a tenor")
    return label.end


def _find_bonds(grid: Grid, options: TableOptions) -> Records:
    shape, account = Shape(BONDS, ("coupon", *_VALUES), options), Account()
    header, named = find_header(grid, shape)
    if not {"coupon", "maturity"} <= named:
        raise CurveError(_NO_LIST)
    blocks = find_blocks(grid, shape, header, account)
    count = sum(len(block.body.rows) for block in blocks)
    if not count:
        raise CurveError("the table has headers but no bonds")
    limits.check(count, limits.TRADES, "bonds")
    return records_of([(block, block.columns(BONDS)) for block in blocks], grid.word, account)


def _refuse_other_products(records: Records) -> None:
    for row, heading in enumerate(records.headings):
        if heading and not heading.is_title and is_no_plain_bond(heading.text):
            raise CurveError(
                f"{records.row_name(row)}: {unpriced(heading.text, parse_product(heading.text))}"
            )
    for column in records.columns:
        if column.clarity == Clarity.IGNORED:
            continue
        if column.field in ("option", "inflation") and column.clarity <= Clarity.SUGGESTED:
            is_plain = each_row(column.coded, _is_unindexed if column.field == "inflation" else is_nil, bool)
            records.require(
                is_plain,
                column.name,
                f"only a plain bond can be priced; to value it as one, give the option ignore={column.name}",
            )
        elif column.field == "redemption_price":
            is_par = each_row(
                column.coded, lambda cell: is_gap(cell) or shown(cell) in ("100", "100%", "1", "100.0"), bool
            )
            records.require(is_par, column.name, "only a bond that is redeemed at 100 can be priced")
        elif column.field == "quoted_as":
            is_other = each_row(
                column.coded,
                lambda cell: bool(re.search("(?i)dirty|y(ie)?ld|spread|disc", shown(cell))),
                bool,
            )
            problem = (
                f"put each figure under Price, Dirty price or Yield, and give the option ignore={column.name}"
            )
            records.require(~is_other, column.name, problem)
        elif column.field == "spot_lag":
            problem = (
                f"give a Settlement date, or to settle by the convention, the option ignore={column.name}"
            )
            records.require(~is_filled(column), column.name, problem)
        elif column.field in ("id", "type") or column.clarity == Clarity.UNKNOWN:
            records.read(column, _check_plain_bond if column.field == "type" else _check_name)


def _is_unindexed(cell: Plain) -> bool:
    return is_nil(cell) or bare_number(cell) == 1


def _check_name(cell: Plain) -> None:
    if is_no_plain_bond(cell):
        raise unpriced(cell, parse_product(shown(cell)))


def _check_plain_bond(cell: Plain) -> None:
    _check_name(cell)
    product = known_product(cell)
    if (
        product.unpriced
        or product.kind not in ("", "bond")
        or re.search(r"(?i)\b(step|float|variable)", shown(cell))
    ):
        raise CurveError(f"'{shown(cell)}' is no plain bond; leave the row out, as with the option where")


def _refuse_unclear_columns(records: Records) -> None:
    """There is no handle to keep an account, so a column that may matter is never just set aside."""
    for field in {column.field for column in records.columns if column.is_clear} - {"id", "type"}:
        claims = records.claims(field)
        for other in claims[1:]:
            if other.rank == claims[0].rank and tuple(other.cells) != tuple(claims[0].cells):
                raise rival_claims(claims[0], other)
    has_value = any(records.claims(field) for field in _VALUES)
    for column in records.columns:
        is_mark = not has_value and column.clarity == Clarity.OTHER_MATTER and column.field != "id"
        if not column.sample or not (is_mark or column.clarity in (Clarity.SUGGESTED, Clarity.UNKNOWN)):
            continue
        if not has_value and "spread" in column.header.words:
            raise CurveError(
                f"the column '{column.name}' cannot give a price; add a Price or a Yield, or give the "
                f"option ignore={column.name}"
            )
        if is_mark and not _holds_prices(column):
            continue
        field = column.field or ("price" if _holds_prices(column) else "")
        is_missing = (
            not has_value
            if field in _VALUES
            else field
            not in ("", "id", "type", "option", "inflation", "redemption_price", "quoted_as", "spot_lag")
            and not records.claims(field)
        )
        if is_missing:
            title = title_of(field)
            raise records.fail(
                int(is_filled(column).argmax()),
                column.name,
                f"it may be the {title.lower()}; give the option columns={column.name}:{title}, or "
                f"ignore={column.name}",
            )


def _holds_prices(column: Column) -> bool:
    return all(20 < (thirty_seconds(cell) or bare_number(cell) or 0) < 250 for cell in column.sample)


def _rates(records: Records, field: str, option: str | None, currencies: Array) -> Array:
    """NaN for blanks."""
    rates = np.full(len(records), np.nan)
    for column in records.claims(field):
        is_blank = np.isnan(rates)
        rates = np.where(is_blank, _rates_in(records, column, is_blank, option, currencies), rates)
    return rates


def _rates_in(
    records: Records, column: Column, wanted: Array, option: str | None, currencies: Array
) -> Array:
    """The option `units` rules only where the figures' own size cannot."""
    commas = has_decimal_commas(column.distinct)
    numbers = records.read(
        column,
        lambda cell: (
            None if is_gap(cell) else read_number(cell, f"a {column.field}", comma_is_decimal=commas)
        ),
        wanted,
    )
    rows, rates = np.flatnonzero(where_given(numbers)), np.full(len(records), np.nan)
    typed = [numbers.values[code] for code in numbers.codes[rows].tolist()]
    values, suffixes = np.array([number.value for number in typed]), [number.unit for number in typed]
    unit = None if option == "decimal" and np.abs(values).max(initial=0) >= 1 else option
    rates[rows] = units.coupon_rates(
        values,
        suffixes,
        column.header,
        unit,
        lambda i: records.place(rows[i], column.name),
        column.field == "coupon",
        currencies[rows],
    )
    return rates
