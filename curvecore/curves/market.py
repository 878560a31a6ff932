"""A market: named curves that price together. Every curve handle holds one."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.notes import Note
from curvecore.curves.curve import Curve
from curvecore.instruments.deals import Quote
from curvecore.instruments.market_definition import (
    CurrencyDefinition,
    IndexDefinition,
    MarketDefinition,
    PairDefinition,
)
from curvecore.instruments.pairs import FX_KINDS, USD, Pair


class Bucket(NamedTuple):
    """A row of a risk ladder."""

    curve: str
    label: str


def unique_names(given: Sequence[str]) -> list[str]:
    """The names, numbered where two curves share one."""
    names: list[str] = []
    for name in given:
        unique, count = name, 1
        while unique in names:
            count += 1
            unique = f"{name} ({count})"
        names.append(unique)
    return names


def _pair_of(curve: Curve, name_of: Callable[[Curve], str]) -> PairDefinition:
    if not (isinstance(curve.convention, Pair) and curve.spot and curve.discount):
        raise TypeError(f"{curve.name} is not a pair's curve")
    return PairDefinition(
        convention=curve.convention,
        curve=name_of(curve),
        spot=name_of(curve.spot),
        dollars=name_of(curve.discount),
        other_index=name_of(curve.basis_to) if curve.basis_to else None,
    )


@dataclass(frozen=True, eq=False)
class Market:
    """`curves` are in build order: each comes after those that it is built on. The last is the main curve.

    The main curve is the one that CURVE_DF reads, and the one for a trade that names no index, unless the
    market `is_joined` from several. `results_in` is the currency of results, where the user chose it.

    A market never changes. A bump, shift or roll makes another, which lists the steps in `moves` and keeps
    the unmoved market as `built`.
    """

    curves: tuple[Curve, ...]
    results_in: str = ""
    is_joined: bool = False
    moves: tuple[str, ...] = ()
    built: Market | None = None

    @classmethod
    def of(cls, curve: Curve) -> Market:
        """The curve, and all that it is built on."""
        return cls(curves=tuple(dict.fromkeys(curve.lineage())))

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @property
    def main(self) -> Curve:
        return self.curves[-1]

    @property
    def home(self) -> Curve:
        """The curve on whose calendar tenors count. In a joined market it is in the currency of results."""
        own = [each for each in self.curves if each.convention.currency == self.currency and not each.is_spot]
        return own[0] if self.is_joined and own else self.main

    @property
    def today(self) -> float:
        return self.main.today

    @property
    def notes(self) -> list[Note]:
        """How the input of every curve was read."""
        return [note for curve in self.curves for note in curve.notes]

    @property
    def is_mixed(self) -> bool:
        """Whether no one curve is the obvious one for a trade."""
        return self.is_joined or self.main.spot is not None

    @property
    def currency(self) -> str:
        """The currency of results."""
        return self.results_in or (USD if self.main.spot else self.main.convention.currency)

    @cached_property
    def pairs(self) -> dict[str, Curve]:
        """The pairs' curves, by the currency that is not the dollar."""
        return {curve.convention.currency: curve for curve in self.curves if curve.spot}

    def fx_today(self, code: str) -> float:
        """What one unit of the currency is worth today in the currency of results."""
        rate = 1.0
        for pair, power in self.definition.conversion(code):
            rate *= self.named[pair.curve].fx_on(np.array([self.today]))[0] ** (power * pair.convention.power)
        return rate

    @property
    def origin(self) -> Market:
        """The market before any move. Trades take their dates and par rates from it."""
        return self.built or self

    @cached_property
    def named(self) -> dict[str, Curve]:
        return dict(zip(unique_names([curve.name for curve in self.curves]), self.curves, strict=True))

    @property
    def without_spots(self) -> dict[str, Curve]:
        """The curves that a user can name."""
        return {name: each for name, each in self.named.items() if not each.is_spot}

    @property
    def rate_curves(self) -> list[Curve]:
        """Those of one currency's rates: neither a pair's nor its spot."""
        return [each for each in self.curves if not (each.spot or each.is_spot)]

    def name_of(self, curve: Curve) -> str:
        return next(name for name, each in self.named.items() if each is curve)

    def _discounting(self, curve: Curve) -> str:
        """Deals on an index are discounted as the last curve that is built on it discounts its own quotes.

        In a joined market no curve is the last, so each goes by its own.
        """
        if isinstance(curve.convention, Pair):
            return self.name_of(curve)
        if self.is_joined:
            return self.name_of(curve.discount or curve)
        currencies = ("", curve.convention.currency)
        last = next(
            each
            for each in reversed(self.curves)
            if each is curve
            or (
                not each.spot
                and (each.convention.currency in currencies or not any(currencies))
                and curve in each.lineage()
            )
        )
        return self.name_of(last.discount or last)

    @cached_property
    def definition(self) -> MarketDefinition:
        indices = tuple(
            IndexDefinition(
                name=name,
                history=curve.history,
                basis_to=self.name_of(curve.basis_to) if curve.basis_to else None,
                discount=self._discounting(curve),
            )
            for name, curve in self.named.items()
        )
        discounts = {self.currency: ""}
        for each in sorted(indices, key=lambda each: not isinstance(each.history.convention, Pair)):
            discounts[each.history.convention.currency] = each.discount
        return MarketDefinition(
            indices=indices,
            currencies=tuple(CurrencyDefinition(*each) for each in discounts.items()),
            pairs=tuple(_pair_of(curve, self.name_of) for curve in self.pairs.values()),
            is_mixed=self.is_mixed,
        )

    def discount_curve(self, currency: str) -> Curve:
        return self.named[self.definition.currency(currency).discount_curve]

    @cached_property
    def quotes(self) -> list[Quote]:
        """Every quote, in the order of the ladder: curve by curve, and by pillar within each."""
        return [quote for curve in self.curves for quote in curve.calibration.quotes]

    @cached_property
    def quote_slices(self) -> dict[Curve, slice]:
        """Where each curve's quotes lie in the ladder."""
        edges = accumulate((len(curve.rates) for curve in self.curves), initial=0)
        return {curve: slice(*ends) for curve, ends in zip(self.curves, pairwise(edges), strict=True)}

    def curve_of(self, quote: int) -> Curve:
        """The curve that has this row of the ladder."""
        return next(curve for curve, rows in self.quote_slices.items() if quote < rows.stop)

    @cached_property
    def buckets(self) -> list[Bucket]:
        names = [(self.ladder_name(curve), curve) for curve in self.curves]
        return [Bucket(name, quote.label) for name, curve in names for quote in curve.calibration.quotes]

    def ladder_name(self, curve: Curve) -> str:
        """Spot is listed under its pair."""
        return self.name_of(next((each for each in self.pairs.values() if each.spot is curve), curve))

    @property
    def maturities(self) -> Array:
        """Years to the end of each quote."""
        calibrations = [curve.calibration for curve in self.curves]
        return np.concatenate([each.years(each.instruments.end) for each in calibrations])

    @property
    def in_pips(self) -> Array:
        """Whether each quote moves by pips, and not by basis points."""
        return np.array([quote.kind in ("spot", "fx_swap") for quote in self.quotes])

    @property
    def outright(self) -> Array:
        """One for each quote that follows the level of rates, and zero for a basis spread or an FX quote."""
        return np.array(
            [quote.kind not in ("basis", "spot", *FX_KINDS) for quote in self.quotes], dtype=float
        )

    def moved(self, successors: Mapping[Curve, Curve], description: str = "") -> Market:
        """The market with some of its curves replaced."""
        return Market(
            curves=tuple(successors.get(curve, curve) for curve in self.curves),
            results_in=self.results_in,
            is_joined=self.is_joined,
            moves=(*self.moves, description) if description else self.moves,
            built=self.origin,
        )
