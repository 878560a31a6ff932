"""Everything about a curve that does not change when its rates do."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.curves.quoted import QuotedInstruments
from curvecore.dates.serials import YEAR, iso
from curvecore.instruments.deals import Quote
from curvecore.instruments.market_definition import MarketDefinition
from curvecore.interpolation.methods import RAW, Method
from curvecore.interpolation.scheme import SAME_TIME, Sampler, Scheme
from curvecore.interpolation.stepped import Stepped

# Beside filled quotes, a fit misses a live one by the square of this less than it otherwise would.
LIVE_WEIGHT = 1e4


@dataclass(frozen=True, kw_only=True)
class CurveDefinition:
    """The instruments that a curve is built from, without their rates.

    `market` has the curves that they are priced against, and the new curve as its main one. `volatility` is
    for the futures' convexity.
    """

    quotes: tuple[Quote, ...]
    market: MarketDefinition
    volatility: float = 0.0

    def __hash__(self) -> int:
        """Every tick looks its definition up, and to hash all the quotes is slow."""
        return hash((len(self.quotes), self.quotes[-1:], self.market))

    def instruments(self) -> QuotedInstruments:
        return QuotedInstruments(self.quotes, self.market, self.volatility)


@lru_cache(maxsize=32)
def _in_pillar_order(definition: CurveDefinition) -> tuple[CurveDefinition, QuotedInstruments, Array]:
    instruments = definition.instruments()
    order = np.argsort(instruments.pillar, kind="stable")
    if (order[1:] < order[:-1]).any():
        definition = replace(definition, quotes=tuple(definition.quotes[i] for i in order))
        instruments = definition.instruments()
    return definition, instruments, order


class BoundInterpolator(NamedTuple):
    """A method on a set of node times, and a sampler of it at the dates that the instruments look up."""

    scheme: Scheme
    sampler: Sampler


class PillarClash(CurveError):
    """Two quotes on one node. `quote` is the position of the second, as given."""

    def __init__(self, message: str, quote: int = 0) -> None:
        super().__init__(message)
        self.quote = quote


class Filled(NamedTuple):
    """A quote that history supplies. It moves by `weights` times the live quotes, which go by their places.

    `error` is the standard deviation of its rate.
    """

    quote: Quote
    weights: tuple[tuple[str, float], ...]
    error: float


class Calibration:
    """A curve's instruments in pillar order, with a node for each, under one interpolation method.

    `order` gives the quotes' positions as they were typed, and `times` the years to their nodes.
    `lookup_times` has, by curve, the times at which the instruments need Y; `own_times` is this curve's
    entry.

    On a learned curve all of that is about the live quotes, which are the rows of the ladder. The nodes are
    those of `whole`, which has the `filled` quotes too, and knows their places as `guessed`.
    """

    interpolator: BoundInterpolator

    def __init__(
        self,
        definition: CurveDefinition,
        method: Method,
        meetings: tuple[int, ...] = (),
        filled: tuple[Filled, ...] = (),
        guessed: frozenset[str] = frozenset(),
    ) -> None:
        if meetings and method.is_formula:
            raise CurveError(f"{method.name} cannot step at meetings; remove them, or use another method")
        self.definition, self.instruments, self.order = _in_pillar_order(definition)
        self.method, self.meetings, self.is_raw = method, meetings, method == RAW
        self.quotes, own = self.definition.quotes, definition.market.main
        self.name, self.history = own.name, own.history
        self.convention, self.today = self.history.convention, self.history.today
        kernel = self.instruments.kernel
        self.lookups = {name: kernel.lookups(name) for name in kernel.days}
        self.lookup_times = {name: (days - self.today) / YEAR for name, days in kernel.days.items()}
        self.own_times = self.lookup_times[self.name]

        days = self.instruments.pillar
        if meetings:
            # A quote whose accrual ends by the last meeting has its node at that end, not at its payment
            # date, so that a payment lag cannot push the node past a meeting.
            accrued_by = np.maximum.reduceat(
                kernel.payments.end, np.flatnonzero(np.diff(kernel.payments.owner, prepend=-1))
            )
            days = np.where(accrued_by <= meetings[-1], accrued_by, days)
        self.node_days = days
        self.times = self.years(days)
        by_time = np.argsort(self.times, kind="stable")
        clashes = np.flatnonzero(np.diff(self.times[by_time]) <= SAME_TIME)
        if len(clashes) and not method.is_fit:
            raise self._clash(by_time[clashes[0]], by_time[clashes[0] + 1])
        self.filled, self.guessed, self._whole = filled, guessed, None
        if filled:
            quotes = (*definition.quotes, *(each.quote for each in filled))
            places = frozenset(each.quote.place for each in filled)
            self._whole = Calibration(replace(definition, quotes=quotes), method, meetings, guessed=places)
            scheme = self._whole.interpolator.scheme
            self.interpolator = BoundInterpolator(scheme=scheme, sampler=scheme.at_for_reuse(self.own_times))
        else:
            self.interpolator = self.bind(method)

    def __reduce__(self) -> tuple[type[Calibration], tuple[object, ...]]:
        return Calibration, (self.definition, self.method, self.meetings, self.filled, self.guessed)

    @property
    def whole(self) -> Calibration:
        return self._whole or self

    @cached_property
    def spread(self) -> Array:
        """How the quotes of `whole` move with these."""
        weights = {each.quote.place: dict(each.weights) for each in self.filled}
        rows = (weights.get(quote.place, {quote.place: 1.0}) for quote in self.whole.quotes)
        return np.array([[row.get(quote.place, 0.0) for quote in self.quotes] for row in rows])

    @cached_property
    def weights(self) -> Array:
        """What each quote's error counts for in a fit. A formula takes FX points as a rate a year."""
        instruments, weights = self.instruments, np.ones(len(self.quotes))
        if self.method.is_formula and (swaps := instruments.members.get("fx_swap")) is not None:
            weights[swaps] = YEAR / (instruments.end - instruments.start)[swaps]
        # With no lam, Smith–Wilson meets every quote as it is.
        if self.guessed and (self.method.name != "smith_wilson" or self.method.settings["lam"]):
            weights[[quote.place not in self.guessed for quote in self.quotes]] = LIVE_WEIGHT
        return weights

    def under(self, method: Method) -> Calibration:
        return Calibration(self.definition, method, self.meetings, self.filled, self.guessed)

    def years(self, days: Array) -> Array:
        years = (days - self.today) / YEAR
        # Plain years lose their last digits on the way through a day count.
        return np.round(years, 12) if self.convention.is_textbook else years

    def bind(self, method: Method, without: int | None = None) -> BoundInterpolator:
        scheme = self.scheme_for(method, without)
        return BoundInterpolator(scheme=scheme, sampler=scheme.at_for_reuse(self.own_times))

    def scheme_for(self, method: Method, without: int | None = None) -> Scheme:
        """The method on these nodes, less that of the quote `without`."""
        times = np.unique(self.times if without is None else np.delete(self.times, without))
        meetings = self.years(np.array(self.meetings))
        # No quote can tell what happens before the first of them starts.
        first_start = max(self.years(self.instruments.start).min(), 0) if self.meetings else 0
        meetings = meetings[(meetings > first_start) & (meetings <= times[-1])]
        if self.meetings and self.meetings[-1] > self.node_days.max():
            meetings = np.union1d(meetings, times[-1:])
        return Stepped(method, times, meetings) if len(meetings) else method.bind(times, self.own_times)

    @cached_property
    def raw(self) -> BoundInterpolator:
        """The same nodes under `raw`, whose solution is every other method's first guess."""
        return self.interpolator if self.is_raw else self.bind(RAW)

    def _clash(self, first: int, second: int) -> PillarClash:
        when = f"{self.times[first]:g} years" if self.convention.is_textbook else iso(self.node_days[first])
        return PillarClash(
            f"{self.quotes[first].place} and {self.quotes[second].place} have the same pillar, {when}; "
            "keep one, and remove the other or set its Use column to FALSE, or use a fit such as "
            "kernel_ridge",
            int(self.order[second]),
        )


# Only rates change between ticks, so the schedules and samplers are kept.
shared_calibration = lru_cache(maxsize=32)(Calibration)
