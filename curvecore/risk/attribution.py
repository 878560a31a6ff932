"""Where P&L comes from: the passing of time, and the move of each quote."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import CurveError, located
from curvecore.curves.bootstrap.calibration import PillarClash
from curvecore.curves.bootstrap.solver import CONVERGED
from curvecore.curves.curve import Curve
from curvecore.curves.market import Bucket, Market
from curvecore.curves.tuning import is_tuned
from curvecore.dates.serials import iso
from curvecore.instruments.deals import Quote
from curvecore.pricing.book import Book
from curvecore.pricing.portfolio import Portfolio
from curvecore.risk.exact import exact_deltas
from curvecore.risk.moves import requoted, rolled, still_quoted
from curvecore.risk.other_quotes import calibration_of, implied_rates
from curvecore.risk.rebuild import rebuilt


def carry_and_roll(book: Book, market: Market, day: float) -> tuple[Array, Array]:
    """With the curve's shape unchanged: the net interest earned, and the change in clean value."""
    later, now = rolled(market, day, "same"), Portfolio(book, market)
    with_cash, held = Portfolio(book, later, since=market.today), Portfolio(book, later)
    carry = with_cash.interest_paid() + held.accrued - now.accrued
    return carry, with_cash.values - now.values - carry


class Explanation(NamedTuple):
    """`instruments` is the effect of building on other quotes, and is None where they are the same.

    It also holds a learned curve's new filled terms, and a fit's new lam or outliers. `change` names it.
    """

    time: float
    instruments: float | None
    buckets: list[Bucket]
    by_quote: Array
    gamma: float
    total: float
    change: str

    @property
    def unexplained(self) -> float:
        return self.total - self.time - (self.instruments or 0.0) - self.by_quote.sum() - self.gamma


def _keys(curve: Curve) -> list[tuple[object, ...]]:
    """What makes a quote the same on two days: its terms as typed, or a future's dates."""
    instruments = curve.calibration.instruments
    return [
        (quote.kind, start, end)
        if quote.kind == "future"
        else (quote.kind, quote.start, quote.end, quote.coupon)
        for quote, start, end in zip(
            curve.calibration.quotes, instruments.start, instruments.end, strict=True
        )
    ]


def _earlier_curves(before: Market, after: Market) -> list[Curve]:
    """For each curve of `after`, the one that it was."""
    spare, found = list(before.curves), list[Curve]()
    for new in after.curves:
        kind = new.convention.name, new.is_spot
        alike = [old for old in spare if (old.convention.name, old.is_spot) == kind][:1]
        found, spare = found + alike, [old for old in spare if old not in alike]
    if spare or len(found) < len(after.curves):
        described = (" and ".join(market.named) for market in (before, after))
        raise CurveError("before has {}, but after has {}; give both the same curves".format(*described))
    return found


def _dropped(old: Curve, new: Curve) -> list[tuple[Quote, float]]:
    """The earlier quotes that the later curve lacks, with their rates, other than those that have run off."""
    if new.history.earlier and old.today < new.today:
        return []
    own, wanted = old.calibration, set(_keys(new))
    kept = {
        quote.place: quote
        for quote in (still_quoted(old, new.today)[0] if old.today < new.today else own.quotes)
    }
    # The later curve may lack the fixings of a quote that has begun.
    has_begun = [isinstance(getattr(kept.get(quote.place), "start", None), float) for quote in own.quotes] & (
        own.instruments.start < new.today
    )
    return [
        (kept[quote.place], rate)
        for quote, key, rate, is_running in zip(
            own.quotes, _keys(old), old.rates.tolist(), has_begun, strict=True
        )
        if key not in wanted and quote.place in kept and not (is_running and old.today < new.today)
    ]


def _on_earlier_quotes(old: Curve, new: Curve, successors: dict[Curve, Curve]) -> Curve:
    """The later curve, built from the earlier one's quotes and rates."""
    new = _as_tuned_earlier(old, new)
    rates, own = dict(zip(_keys(old), old.rates.tolist(), strict=True)), new.calibration
    common = [(quote, rates[key]) for quote, key in zip(own.quotes, _keys(new), strict=True) if key in rates]
    dropped = _dropped(old, new)
    if len(common) == len(own.quotes) and not dropped:
        moved = new.successor(successors, rates=np.array([rate for _, rate in common]))
        return moved.solved(new.nodes if new.shifts else None)
    chosen = common + dropped
    while chosen:
        try:
            calibration = calibration_of(new, [quote for quote, _ in chosen], own.method, own.meetings)
        except PillarClash as clash:
            del chosen[clash.quote]
        else:
            ordered = np.array([rate for _, rate in chosen])[calibration.order]
            return new.successor(
                successors, calibration=calibration, rates=ordered, shifts=(), anchor=None
            ).solved()
    raise CurveError(
        f"every quote of {old.name} has run off by {iso(new.today)}, so there is nothing to compare"
    )


def _change(pairs: list[tuple[Curve, Curve]]) -> str:
    """What else is different than the date and the rates; blank if nothing is."""
    if any(_dropped(old, new) or set(_keys(new)) - set(_keys(old)) for old, new in pairs):
        return "Change of instruments"
    if any(_as_tuned_earlier(old.completed, whole := new.completed) is not whole for old, new in pairs):
        return "Change of fit"
    return "Filled terms" if any(_is_refilled(*pair) for pair in pairs) else ""


def _as_tuned_earlier(old: Curve, new: Curve) -> Curve:
    """The later fit, unsolved, with the earlier one's lam and outliers; or itself if those are its own."""
    method, own = old.calibration.method, new.calibration
    if method.name != own.method.name or new.anchor is not None or not (is_tuned(old) or is_tuned(new)):
        return new
    places = zip(_keys(old), old.calibration.quotes, strict=True)
    spared = {key for key, quote in places if quote.place in old.outliers}
    outliers = frozenset(
        quote.place for key, quote in zip(_keys(new), own.quotes, strict=True) if key in spared
    )
    if (method, outliers) == (own.method, new.outliers):
        return new
    return replace(new, calibration=own.under(method), outliers=outliers)


def _is_refilled(old: Curve, new: Curve) -> bool:
    """Whether the same live quotes would give the two other filled terms."""
    if not (old.calibration.filled or new.calibration.filled):
        return False
    if _keys(old.completed) != _keys(new.completed) or _keys(old) != _keys(new):
        return True
    return bool(np.abs(new.all_rates(old.rates) - old.completed.rates).max() > CONVERGED)


def _aged(before: Market, after: Market) -> tuple[Market | None, Array, str]:
    """The later market on the earlier quotes, if they are other ones; each later quote's move; `_change`.

    A quote that is new moves from the rate that the earlier ones imply for it.
    """
    pairs = list(zip(_earlier_curves(before, after), after.curves, strict=True))
    change = _change(pairs)
    successors: dict[Curve, Curve] = {}
    moves = []
    for old, new in pairs:
        rates, implied = dict(zip(_keys(old), old.rates, strict=True)), new.rates
        if change:
            successors[new] = _on_earlier_quotes(old.completed, new.completed, successors)
            implied = implied_rates(new.calibration, successors[new])
        moves.append(new.rates - [rates.get(*each) for each in zip(_keys(new), implied, strict=True)])
    return after.moved(successors) if change else None, np.concatenate(moves), change


def explain(book: Book, before: Market, after: Market) -> Explanation:
    """Time passes first, with the quotes unchanged; then the quotes move."""
    if after.today < before.today:
        raise CurveError(
            f"after is dated {iso(after.today)}, earlier than before ({iso(before.today)}); swap them"
        )
    _earlier_curves(before, after)
    if before.currency != after.currency:
        raise CurveError(
            f"before is in {before.currency}, but after is in {after.currency}; give both one currency"
        )
    book = Portfolio(book, before).struck()

    def priced(market: Market) -> Portfolio:
        return Portfolio(book, market, struck_on=before.origin, since=before.today)

    if any(each.anchor is not None for each in (*before.curves, *after.curves)):
        # A shifted or rolled fit has its implied rates as its quotes. Requote both markets in that way, or
        # the fit's errors would show as moves of the quotes.
        before, after = requoted(before), requoted(after)
    end = priced(after).values.sum()
    with located("with the earlier quotes on the later date"):
        on_old_quotes, moves, change = _aged(before, after)
        if after.today == before.today and on_old_quotes is None:
            aged, moves = before, -_aged(after, before)[1]
        else:
            aged = rebuilt(after, -moves)
    with located("with the move of the quotes reversed"):
        reversed_move = priced(rebuilt(aged, -moves)).values.sum()
    start, middle, moved = (priced(each).values.sum() for each in (before, aged, rebuilt(aged, moves)))
    by_quote = exact_deltas(priced(aged), aged) * moves / BP
    gamma = (moved + reversed_move) / 2 - middle
    timed = middle if on_old_quotes is None else priced(on_old_quotes).values.sum()
    return Explanation(
        time=timed - start,
        instruments=None if on_old_quotes is None else middle - timed,
        buckets=aged.buckets,
        by_quote=by_quote,
        gamma=gamma,
        total=end - start,
        change=change,
    )
