"""Every doubt about a curve and a book, in one list."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.cells import Tabular
from curvecore.basics.errors import CurveError
from curvecore.basics.notes import COLUMN_SET_ASIDE, LEFT_OUT, NO_DATE, WARNING, Finding, Note
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.dates.serials import iso
from curvecore.instruments.pairs import FX_KINDS
from curvecore.instruments.payments import MARGINED
from curvecore.instruments.successors import FALLBACKS
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.products.product import Strike
from curvecore.reading.layout.grid import Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.options import read_table_options
from curvecore.reading.trades.blotter import Blotter
from curvecore.reading.trades.bond_list import is_bond_list
from curvecore.reading.trades.steps import FindTable
from curvecore.reports.bonds import notes_on_bonds
from curvecore.reports.describe import curve_warnings
from curvecore.reports.hedge_findings import hedge_findings
from curvecore.reports.hedges import read_hedges
from curvecore.reports.prices import blotter_of
from curvecore.reports.report import Report

_MOST_ROWS = 20
# How far from the market a strike must be to be worth a look: on a new trade, and on one that has begun.
_FAR_WHEN_NEW, _FAR_WHEN_OLD = 0.02, 0.05
# A borrower also pays for its credit.
_FAR_WHEN_LENT = 0.1
_FAR_OUTRIGHT = 0.15
_FIXING_GAP = 0.01
_QUOTE_SPIKE = 0.005
_SMALL_NOTIONAL = 1_000
_A_MONTH = 31


def check(
    market_or_day: Market | float,
    trades: Blotter | Tabular = None,
    hedges: Blotter | Tabular = None,
    options: Tabular = None,
    find_table: FindTable | None = None,
) -> Report:
    """`trades` may be a list of bonds, for which a day can stand in for the market."""
    market = market_or_day if isinstance(market_or_day, Market) else None
    curves = market.without_spots if market else {}
    found = [finding for name, each in curves.items() for finding in _of_curve(each, name)]
    table, given = None if isinstance(trades, Blotter) else trades, read_table_options(options)
    if table is None and given != TableOptions():
        raise CurveError("options: they are for a table; give a book's to CURVE_BOOK")
    if table is not None and (market is None or is_bond_list(Grid.of(table), given)):
        notes, floaters = notes_on_bonds(market_or_day, table, options)
        found += _from_notes(notes, "bonds")
        if market and floaters:
            found += _of_fixings(Portfolio(floaters, market), np.ones(len(floaters), dtype=bool))
    elif market is None:
        raise CurveError("curve: a date will do only for a list of bonds; give a curve handle")
    elif trades is not None:
        blotter = blotter_of(trades, options, find_table)
        found += _of_trades(blotter, market)
        found += hedge_findings(blotter.on(market), market, read_hedges(market, hedges, find_table))
        hedges = None
    if hedges is not None and (isinstance(hedges, Blotter) or Grid.of(hedges).rows):
        raise CurveError("hedges: give the trades that they are to hedge too")
    return Report.of_rows(
        ["Level", "Where", "Finding"], sorted(found, key=lambda each: each.level != "warning")
    )


def _from_notes(notes: Iterable[Note], subject: str) -> Iterator[Finding]:
    for item, text, where, _ in notes:
        place = f"{subject}, {where}" if where else subject
        if item == WARNING:
            yield Finding("warning", place, text)
        elif item == NO_DATE:
            yield Finding("warning", subject, f"no date: {text}")
        elif item == LEFT_OUT:
            yield Finding("note", place, f"left out: {text}")
        elif item == COLUMN_SET_ASIDE:
            yield Finding("note", f"{subject}, column {where}", f"set aside: {text}")


def _of_curve(curve: Curve, name: str) -> Iterator[Finding]:
    yield from _from_notes(curve.notes, name)
    yield from (Finding("warning", name, text) for text in curve_warnings(curve))
    for note in curve.notes:
        if (
            note.item == "Units"
            and note.text == "decimal, from the size of the rates"
            and curve.rates.max() > 0.08
        ):
            yield Finding(
                "note", name, f"the rates were taken as decimals, so the highest is {curve.rates.max():.2%}"
            )
    quotes, fixings = curve.calibration.quotes, curve.history.fixings
    outright = [i for i, quote in enumerate(quotes) if quote.kind not in ("basis", "bond", "bill", *FX_KINDS)]
    for before, i, after in zip(outright, outright[1:], outright[2:], strict=False):
        steps = curve.rates[i] - curve.rates[[before, after]]
        if steps.prod() > 0 and np.abs(steps).min() > _QUOTE_SPIKE:
            yield Finding(
                "warning",
                f"{name}, {quotes[i].place}",
                f"it is {np.abs(steps).min() / BP:,.0f} bp or more from both its neighbours",
            )
    recent = fixings.recent(curve.today, 7)
    if recent and outright and abs(recent[-1][1] - curve.rates[outright[0]]) > _FIXING_GAP:
        day, rate = recent[-1]
        yield Finding(
            "warning",
            f"{name}, fixings",
            f"the fixing for {iso(day)} is {rate:.3%}, but the curve starts at "
            f"{curve.rates[outright[0]]:.3%}",
        )


def _for_rows(level: str, book: Book, rows: Array, text: Callable[[int], str]) -> Iterator[Finding]:
    chosen = np.flatnonzero(rows).tolist()
    yield from (Finding(level, book.place(row), text(row)) for row in chosen[:_MOST_ROWS])
    if len(chosen) > _MOST_ROWS:
        yield Finding(level, "trades", f"{len(chosen) - _MOST_ROWS:,} more are like {book.place(chosen[0])}")


def _last_quotes(portfolio: Portfolio) -> tuple[Array, Array]:
    """Of the curves that project or discount each trade, the last pillar of the shortest, and its name."""
    market, rows = portfolio.market, portfolio.kernel.payments
    last, names = np.full(len(portfolio.book), np.inf), np.full(len(portfolio.book), "", dtype=object)
    discounting = [market.definition.discount_curve(money) for money in rows.currency.values]
    for name, curve in reversed(market.without_spots.items()):
        projects = rows.index.each([index.name == name for index in rows.index.values]) & (rows.weight != 0)
        discounts = rows.currency.each([each == name for each in discounting]) & (rows.settlement != MARGINED)
        pillar, trades = curve.calibration.whole.instruments.pillar.max(), rows.owner[projects | discounts]
        trades = trades[pillar < last[trades]]
        last[trades], names[trades] = pillar, "the curve" if len(market.curves) == 1 else name
    return last, names


def _of_fixings(portfolio: Portfolio, is_running: Array) -> Iterator[Finding]:
    book, schedule = portfolio.book, portfolio.schedule

    def fallback(row: int) -> str:
        name = next(
            each.name for each in schedule.groups[book.terms.codes[row]].legs if each.name in FALLBACKS
        )
        return f"{name} has ceased, so its later coupons pay {FALLBACKS[name]}"

    whole_tenor = "its stub takes the fixing of a whole period; if it was interpolated, give its Stub rate"
    has_term_rate = book.terms.each(
        [any(leg.style == "term" for leg in each.legs) for each in schedule.groups]
    )
    unused = "it states a fixing that none of its periods takes, or that could be either leg's"
    own_forward = "the market has no tenor on one side of its stub, so that takes its own curve's forward"
    yield from _for_rows("note", book, is_running & schedule.on_fallback, fallback)
    yield from _for_rows("warning", book, is_running & schedule.lacks_tenor, lambda _: own_forward)
    yield from _for_rows("warning", book, is_running & schedule.has_full_tenor_stub, lambda _: whole_tenor)
    yield from _for_rows(
        "warning", book, is_running & has_term_rate & schedule.has_unused_fixing, lambda _: unused
    )


def _of_trades(blotter: Blotter, market: Market) -> Iterator[Finding]:
    book, curve = blotter.on(market), market.main
    yield from _from_notes(blotter.notes, "trades")
    yield from (Finding("warning", note.where, note.text) for note in blotter.doubts_on(market))
    portfolio = Portfolio(book, market)
    start, end = portfolio.schedule.start, portfolio.schedule.end
    is_running = blotter.live & (end > curve.today)
    is_cash, is_bond = book.struck_at(Strike.NONE), book.struck_at(Strike.COUPON)
    for bare in blotter.bare_rates:
        row = np.flatnonzero(blotter.live)[bare.rows[0]]
        rate = getattr(book, bare.field)[row]
        if np.abs(bare.values).max() < 1 and (bare.says_percent or rate != bare.values[0]):
            yield Finding(
                "warning",
                f"trades, column {bare.column}",
                f"the curve settled the unit: {bare.values[0]:g} is read as {rate:.4%}",
            )

    last, shortest = _last_quotes(portfolio)
    yield from _for_rows(
        "warning",
        book,
        is_running & (end > last + np.maximum(_A_MONTH, (last - curve.today) / 100)),
        lambda row: (
            f"it ends on {iso(end[row])}, past the last quote ({iso(last[row])}), where {shortest[row]} is "
            "extrapolated"
        ),
    )
    has_begun = start < curve.today
    fair = np.where(
        has_begun & ~book.where(lambda product: product.is_spread and not product.in_two_currencies),
        portfolio.quoted_levels(),
        portfolio.par,
    )
    gap = np.where(has_begun | is_bond, _FAR_WHEN_OLD, _FAR_WHEN_NEW)
    is_far = np.abs(book.rate - fair) > np.where(book.where(lambda each: each.is_lent), _FAR_WHEN_LENT, gap)
    is_outright = book.struck_at(Strike.OUTRIGHT)
    is_far &= ~is_outright
    yield from _for_rows(
        "warning",
        book,
        is_running & is_outright & (np.abs(book.rate / portfolio.par - 1) > _FAR_OUTRIGHT),
        lambda row: f"its rate, {book.rate[row]:.6g}, is far from the market's {portfolio.par[row]:.6g}",
    )
    yield from _for_rows(
        "warning",
        book,
        is_running & is_far & ~is_cash,
        lambda row: f"its rate, {book.rate[row]:.3%}, is far from the market's {fair[row]:.3%}",
    )
    yield from _for_rows(
        "warning",
        book,
        is_running & has_begun & book.is_at_par,
        lambda row: "it has begun, but has no rate, so it is struck at par",
    )
    is_spot = (
        np.array([when is None for when in book.start.values], dtype=bool)[book.start.codes] & ~has_begun
    )
    has_start = is_running & book.where(lambda product: product.has_coupons and not product.is_security)
    is_spot &= has_start
    if (has_start & ~is_spot & book.struck_at(Strike.RATE, Strike.MARGIN)).any():
        yield from _for_rows(
            "warning" if (has_begun & ~is_bond & ~is_cash).any() else "note",
            book,
            is_spot,
            lambda row: "its Start is blank among filled rows, so it starts at spot",
        )
    if book.fee is not None and book.fee_day is not None:
        yield from _for_rows(
            "warning",
            book,
            is_running & (book.fee != 0) & np.isnan(book.fee_day) & (start <= curve.today),
            lambda row: f"its fee has no date, so it is taken as paid at the start, {iso(start[row])}",
        )
    is_guessed = np.array(
        [not (each.convention or each.day_count) for each in book.terms.values], dtype=bool
    )[book.terms.codes]
    for own, members in portfolio.own_curves():
        is_guessed[members] &= own.convention.style in ("overnight", "term")
    yield from _for_rows(
        "warning",
        book,
        is_running & is_bond & is_guessed,
        lambda row: "it has no Convention, so it is taken for a government bond",
    )
    yield from _of_fixings(portfolio, is_running) if len(book) else ()
    yield from _for_rows("note", book, blotter.live & ~is_running, lambda row: f"it ended on {iso(end[row])}")
    if is_running.any() and np.abs(book.notional).max() < _SMALL_NOTIONAL:
        yield Finding(
            "warning",
            "trades",
            "every notional is below 1,000; if they are millions, head the column Notional (m)",
        )
