"""Curves shifted, or rolled to a later date.

Either way the result is quoted afresh: its instruments take the rates that it implies for them. So a bump
afterwards moves one par rate and holds the rest, and its hedges are at the market that it shows.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError, words
from curvecore.basics.notes import LEFT_OUT, Note
from curvecore.curves.bootstrap.calibration import Calibration, PillarClash
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.curves.overlays import Wave
from curvecore.curves.spot import spot_curve
from curvecore.dates.serials import YEAR, iso
from curvecore.instruments.contracts import Contract
from curvecore.instruments.deal_dates import fx_dates
from curvecore.instruments.deals import Quote
from curvecore.instruments.fixings import NO_FIXINGS, FixingHistory, Fixings
from curvecore.instruments.market_definition import MarketDefinition
from curvecore.instruments.pairs import Pair
from curvecore.interpolation.scheme import Scheme
from curvecore.risk.exact import most_redundant

ROLL_HOWS = words(
    "way to roll", "forwards", "same", forward="forwards", realised="forwards", unchanged="same"
)

# The nodes of a sound curve move by a few times as much as its quotes.
_GREAT_RESPONSE = 50.0


def _requoted(curve: Curve) -> Curve:
    with np.errstate(all="ignore"):
        curve = curve.requoted()
    if not (np.abs(curve.completed.rates) < (1_000 if isinstance(curve.convention, Pair) else 10)).all():
        raise CurveError("the move is too large: the curve no longer gives its instruments a rate")
    return curve


def requoted(market: Market) -> Market:
    """The same curves, with any fit's errors taken out of its quotes."""
    successors: dict[Curve, Curve] = {}
    for curve in market.curves:
        successors[curve] = _requoted(curve.successor(successors))
    return market.moved(successors)


def shifted(market: Market, wave: Wave, only: Collection[Curve], description: str) -> Market:
    """The wave on top of `only`. A curve that is built on one of those keeps its shape, and is requoted."""
    successors: dict[Curve, Curve] = {}
    for curve in market.curves:
        if curve in only or any(parent in successors for parent in curve.parents.values()):
            shifts = (*curve.shifts, wave) if curve in only else curve.shifts
            successors[curve] = _requoted(curve.successor(successors, shifts=shifts))
    return market.moved(successors, description)


class _Remainder:
    """The overlay that makes a rolled curve exact.

    The new date has new nodes, and interpolating between them only comes near the earlier curve as it looks
    from `elapsed` years on. This is the difference. Turns are left out of it, since they stay on their dates.
    """

    def __init__(self, earlier: Curve, elapsed: float, scheme: Scheme) -> None:
        last = earlier.shifts[-1] if earlier.shifts else None
        if isinstance(last, _Remainder) and last.nodes is earlier.nodes:
            # A roll of a roll looks straight back to the first curve.
            earlier, elapsed = last.earlier, last.elapsed + elapsed
        earlier = replace(earlier, turns=())
        self.earlier: Curve = earlier
        self.elapsed: float = elapsed
        self._scheme, self._start = scheme, earlier.reader.y(elapsed)
        self.nodes: Array = scheme.nodes_for(self._target(scheme.times) / scheme.times)

    @property
    def knots(self) -> Array:
        return self.earlier.knots - self.elapsed

    def y(self, t: Array) -> Array:
        return self._target(t) - self._scheme.at(t).y(self.nodes)

    def forward(self, t: Array) -> Array:
        return self.earlier.forward(t + self.elapsed) - self._scheme.at(t).forward(self.nodes)

    def _target(self, t: Array) -> Array:
        return self.earlier.y(t + self.elapsed) - self._start


def still_quoted(curve: Curve, day: float) -> tuple[list[Quote], list[Note]]:
    """Tenors count from the new date. Dated instruments keep their dates, and drop out as they run off."""
    convention, instruments = curve.convention, curve.calibration.instruments
    kept, notes = [], []
    for quote, start, end in zip(curve.calibration.quotes, instruments.start, instruments.end, strict=True):
        if isinstance(quote.end, Contract):
            quote = quote._replace(start=float(start), end=float(end))
        has_start = isinstance(quote.start, float | int)
        last_day = float(end) if isinstance(quote.end, float | int) or has_start else np.inf
        if isinstance(convention, Pair) and quote.kind == "fx_swap":
            near, far = fx_dates(quote.start, quote.end, day, convention)
            last_day = np.inf if day <= near < far else day
        elif quote.kind == "xccy":
            last_day -= convention.spot(day) - day + 1
        elif quote.kind in ("bond", "bill"):
            last_day -= convention.spot(day) - day
        elif (
            has_start
            and quote.kind != "node"
            and convention.style == "overnight"
            and quote.kind in ("swap", "future")
        ):
            last_day = convention.fixing_days.preceding(int(last_day) - 1) + 1
        elif has_start and quote.kind != "node":
            last_day = float(convention.fixing_date(np.array(start))) + 1
        if last_day <= day:
            notes.append(Note(LEFT_OUT, f"run off by {iso(day)}", quote.place))
        elif quote.kind in ("node", "bill") and has_start and start < day:
            kept.append(quote._replace(start=None))
        else:
            kept.append(quote)
    return kept, notes


def _fx_later(curve: Curve, days: Array, elapsed: float) -> Array:
    """A pair's rate for these value dates: its forward if forwards are realised, and otherwise spot."""
    return curve.fx_on(days if elapsed else np.full(len(days), curve.convention.spot(curve.today)))


def _fx_fixings(curve: Curve, day: float, elapsed: float) -> Fixings:
    """A pair's published fixings, and then one for each day until `day`."""
    pair, known = curve.convention, curve.history.fixings
    days = np.arange(int(curve.today), int(day))
    rates = _fx_later(curve, pair.fixing_days.advance(days, pair.fixing_lag), elapsed)
    published = {
        each: rate for each, rate in zip(known.days, known.rates, strict=True) if each <= curve.today
    }
    merged = sorted((dict(zip(days.tolist(), rates.tolist(), strict=True)) | published).items())
    return Fixings(*map(tuple, zip(*merged, strict=True)))


def _market_on(day: float, curve: Curve, elapsed: float, successors: dict[Curve, Curve]) -> MarketDefinition:
    """The market of a curve's quotes on a later day, when its parents have been rolled already."""
    market = curve.calibration.definition.market
    histories = {name: successors[parent].history for name, parent in curve.parents.items()}
    fixings = _fx_fixings(curve, day, elapsed) if curve.spot else NO_FIXINGS
    histories[market.main.name] = FixingHistory(curve.convention, day, fixings, earlier=curve)
    return market._replace(
        indices=tuple(each._replace(history=histories[each.name]) for each in market.indices)
    )


def _roll_one(curve: Curve, day: float, elapsed: float, successors: dict[Curve, Curve]) -> Curve:
    """The curve on `day`.

    A quote is dropped if it then shares a pillar with another, or the rest imply it.
    """
    quotes, notes = still_quoted(curve, day)
    filled = list(curve.calibration.filled)
    market = _market_on(day, curve, elapsed, successors)
    turns = tuple(turn.seen_from((day - curve.today) / YEAR) for turn in curve.turns)
    allowed = max(_GREAT_RESPONSE, 10 * _weakest(curve)[1])
    while quotes:
        try:
            calibration = Calibration(
                replace(curve.calibration.definition, quotes=tuple(quotes), market=market),
                curve.calibration.method,
                curve.calibration.meetings,
                tuple(filled),
            )
        except PillarClash as clash:
            spare = clash.quote
        else:
            remainder = _Remainder(curve, elapsed, calibration.interpolator.scheme)
            calibration.interpolator.scheme.check(remainder.nodes)
            changes = {
                "nodes": remainder.nodes,
                "turns": turns,
                "shifts": (remainder,),
                "notes": (*curve.notes, *notes),
            }
            later = _requoted(curve.successor(successors, calibration=calibration, **changes))
            weakest, response = _weakest(later)
            if response <= allowed:
                return later
            spare = calibration.whole.order[weakest]
        dropped = quotes.pop(spare) if spare < len(quotes) else filled.pop(spare - len(quotes)).quote
        notes.append(Note(LEFT_OUT, f"other quotes imply it on {iso(day)}", dropped.place))
    raise CurveError(f"every quote of {curve.name} has run off by {iso(day)}; roll to an earlier date")


def _weakest(curve: Curve) -> tuple[int, float]:
    """As `most_redundant`. A fit may have any number of quotes that say the same."""
    if curve.calibration.method.is_fit:
        return 0, 0.0
    whole = curve.completed
    return most_redundant(whole.equations.jacobian(curve.nodes, whole.repricing))


def rolled(market: Market, day: float, how: str) -> Market:
    """The market on a later day. Either way, the rates that fix in between are today's forwards."""
    if day < market.today:
        raise CurveError(
            f"{iso(day)} is before the curve's date, {iso(market.today)}; a curve rolls only forwards"
        )
    if day == market.today:
        return market
    elapsed = (day - market.today) / YEAR if how == "forwards" else 0.0
    successors: dict[Curve, Curve] = {}
    for curve in market.curves:
        if curve.spot and isinstance(pair := curve.convention, Pair):
            spot = _fx_later(curve, np.array([pair.spot(day)]), elapsed)[0]
            successors[curve.spot] = spot_curve(pair, day, spot)
        if not curve.is_spot:
            successors[curve] = _roll_one(curve, day, elapsed, successors)
    return market.moved(successors, f"roll {how}")
