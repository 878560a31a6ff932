"""Every payment that is still to come."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.curves.market import Market
from curvecore.instruments.payments import FEE, MARGINED, PRINCIPAL, RESET
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.products.product import Strike
from curvecore.reports.curves import dates_or_years
from curvecore.reports.report import Report, ReportColumn, finite

# Principal that nets to less than this share of itself is rounding.
_CANCELS = 1e-14


class _Listed(NamedTuple):
    """One leg of the payments, as the cash flow report lists it. `has_leg` marks the rows that have it."""

    has_leg: Array
    name: Array
    accrual: Array
    rate: Array
    amount: Array


def _netted(portfolio: Portfolio, cash: _Listed) -> _Listed:
    """A notional is repaid and lent again on one day, and only the difference changes hands."""
    rows = portfolio.kernel.payments
    chosen = np.flatnonzero(rows.settlement == PRINCIPAL)
    if not len(chosen):
        return cash
    codes = np.unique([money.code for money in rows.currency.values], return_inverse=True)[1]
    keys = np.column_stack([rows.owner, codes[rows.currency.codes], rows.pay])[chosen]
    _, firsts, groups = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    has_leg, amount = cash.has_leg & (rows.settlement != PRINCIPAL), cash.amount.copy()
    net, gross = (np.bincount(groups.ravel(), each) for each in (amount[chosen], np.abs(amount[chosen])))
    has_leg[chosen[firsts]], amount[chosen[firsts]] = ~(np.abs(net) < _CANCELS * gross), net
    return cash._replace(has_leg=has_leg, amount=amount)


def _legs(portfolio: Portfolio) -> tuple[_Listed, ...]:
    """A cross-currency coupon, or a floater's, is one line, with its spread in its rate."""
    book, rows, projection = portfolio.book, portfolio.kernel.payments, portfolio.projection
    scale = portfolio.size[rows.owner] * portfolio.shares
    is_whole = book.where(lambda each: each.in_two_currencies or each.strike == Strike.MARGIN)[rows.owner]
    is_cash, blank = rows.end == rows.start, np.full(len(scale), np.nan)
    paid = projection.amount - np.where(is_whole, portfolio.fixed, 0.0)
    is_fixed_fx = is_whole & ~is_cash & (rows.weight == 0) & (rows.settlement != RESET)
    fixed_years = np.where(is_fixed_fx, np.maximum(rows.accrual, rows.float_accrual), rows.accrual)
    with np.errstate(all="ignore"):
        float_rate = paid / (rows.weight * rows.float_accrual)
    fixed = _Listed(
        has_leg=((rows.accrual != 0) & ~is_whole) | is_fixed_fx,
        name=np.full(len(scale), "fixed"),
        accrual=fixed_years,
        rate=np.where(is_fixed_fx & (rows.accrual == 0), book.spread[rows.owner], portfolio.strike),
        amount=scale * np.where(is_whole, -paid, portfolio.fixed),
    )
    floating = _Listed(
        has_leg=(rows.weight != 0) & (rows.settlement != RESET),
        name=np.full(len(scale), "float"),
        accrual=rows.float_accrual * np.where(rows.settlement == MARGINED, 1.0, np.abs(rows.weight)),
        rate=float_rate,
        amount=-scale * paid,
    )
    cash_name = np.where(book.struck_at(Strike.NONE, Strike.OUTRIGHT)[rows.owner], "cash", "principal")
    cash_name = np.where(rows.settlement == FEE, "fee", cash_name)
    cash = floating._replace(has_leg=is_cash, name=cash_name, accrual=blank, rate=blank)
    return fixed, floating, _netted(portfolio, cash)


def cashflows(market: Market, book: Book) -> Report:
    """Amounts are as the holder sees them. A FRA's are discounted to its start, where they are paid.

    With several currencies, an amount and its discount factor are in the one that its leg is named for.
    """
    portfolio = Portfolio(book, market)
    rows = portfolio.kernel.payments
    pay, discount = np.where(rows.settlement == MARGINED, market.today, rows.pay), portfolio.discount_factors
    legs = _Listed._make(map(np.concatenate, zip(*_legs(portfolio), strict=True)))
    lines = np.flatnonzero(legs.has_leg)
    lines = lines[np.argsort(rows.owner[lines % max(len(pay), 1)], kind="stable")]
    source = lines % max(len(pay), 1)
    codes = rows.currency.each([money.code for money in rows.currency.values])
    if (is_fx := book.where(lambda product: product.in_two_currencies)[rows.owner[source]]).any():
        order = np.lexsort((pay[source] * is_fx, np.where(is_fx, codes[source], ""), rows.owner[source]))
        lines, source = lines[order], source[order]
    amount, names = legs.amount[lines], legs.name[lines].tolist()
    if market.is_mixed or market.results_in:
        names = [f"{code} {name}" for code, name in zip(codes[source].tolist(), names, strict=True)]
    start, end = (np.where(rows.end == rows.start, np.nan, days)[source] for days in (rows.start, rows.end))
    (start, end, paid), is_dated = dates_or_years(market.main, start, end, pay[source])
    columns: dict[str, ReportColumn] = {
        "Id": [book.ids[owner] for owner in rows.owner[source].tolist()],
        "Leg": names,
        "Start": start,
        "End": end,
        "Pay": paid,
        "Accrual": legs.accrual[lines],
        "Rate": legs.rate[lines],
        "Amount": finite(amount),
        "DF": discount[source],
        "PV": finite(amount * (discount * portfolio.fx_rates)[source]),
    }
    return Report(list(columns), list(columns.values()), ("Start", "End", "Pay") if is_dated else ())
