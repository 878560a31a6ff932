"""A solved curve. It never changes: a bump, shift or roll makes another."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.notes import Note
from curvecore.curves.bootstrap.calibration import Calibration
from curvecore.curves.bootstrap.equations import Equations, Repricing
from curvecore.curves.bootstrap.solver import solve
from curvecore.curves.overlays import Overlay, Turn
from curvecore.dates.serials import YEAR
from curvecore.instruments.convention import Convention
from curvecore.instruments.fixings import FixingHistory
from curvecore.instruments.pairs import Pair
from curvecore.interpolation.scheme import Reader, Scheme

_UNSOLVED = np.empty(0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Curve:
    """Y(t) = −ln(discount factor) is the method's curve through `nodes`, plus the overlays.

    The nodes are solved so that the whole reprices `rates`, which are the quotes in pillar order. `discount`
    and `basis_to` are the curves that those quotes were priced against. If `basis_to` is set, so is
    `discount`. `notes` say how the input was read. A fitted curve is smoothed towards `anchor`, and `steps`
    counts the solver's iterations. `outliers` are the places of the quotes to which a fit gives no weight.

    On a learned curve `rates` are the live quotes alone. With `offsets` they give the rates of `completed`.

    A pair's curve discounts the other currency under USD collateral. Its `discount` is the dollar curve, and
    its `spot` a curve of one node, so that spot is bumped, chained and explained like any other quote.
    """

    name: str
    calibration: Calibration
    rates: Array
    discount: Curve | None = None
    basis_to: Curve | None = None
    spot: Curve | None = None
    turns: tuple[Turn, ...] = ()
    shifts: tuple[Overlay, ...] = ()
    notes: tuple[Note, ...] = ()
    anchor: Array | None = None
    outliers: frozenset[str] = frozenset()
    offsets: Array | None = None
    nodes: Array = field(default_factory=lambda: _UNSOLVED)
    steps: int = 0

    def __getstate__(self) -> dict[str, Any]:
        """The fields, without what is cached."""
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    @property
    def today(self) -> float:
        return self.calibration.today

    @property
    def convention(self) -> Convention:
        return self.calibration.convention

    @property
    def history(self) -> FixingHistory:
        return self.calibration.history

    @property
    def scheme(self) -> Scheme:
        return self.calibration.interpolator.scheme

    @property
    def parents(self) -> dict[str, Curve]:
        """The curves that this one is built on, under the names by which its quotes know them."""
        if self.discount is None:
            return {}
        market = self.calibration.definition.market
        curves = dict.fromkeys(curve for curve in (self.discount, self.basis_to, self.spot) if curve)
        return {index.name: curve for index, curve in zip(market.indices[:-1], curves, strict=True)}

    def lineage(self) -> list[Curve]:
        """This curve's parents, and theirs, in build order, and then itself. A curve may come twice."""
        parents = (parent for parent in (self.discount, self.basis_to, self.spot) if parent)
        return [*(curve for parent in parents for curve in parent.lineage()), self]

    @property
    def is_spot(self) -> bool:
        return self.convention.style == "spot"

    def fx_on(self, days: Array) -> Array:
        """A pair's outright forwards, as it is quoted."""
        pair = self.convention
        if not (isinstance(pair, Pair) and self.spot and self.discount):
            raise TypeError(f"{self.name} is not a pair's curve")
        days = np.append(days, pair.spot(self.today))
        carry = self.discount.y_on(days) - self.y_on(days)
        return self.spot.rates[0] / pair.per_price * np.exp(pair.power * (carry[:-1] - carry[-1]))

    @property
    def spot_rate(self) -> float:
        """A pair's spot, as it is quoted."""
        return float(self.fx_on(np.array([self.convention.spot(self.today)]))[0])

    @property
    def overlays(self) -> tuple[Overlay, ...]:
        return (*self.turns, *self.shifts)

    @property
    def knots(self) -> Array:
        """The times at which the forward may jump or bend."""
        return np.concatenate([self.scheme.knots, *(overlay.knots for overlay in self.overlays)])

    def y(self, t: Array) -> Array:
        return sum((overlay.y(t) for overlay in self.overlays), self.scheme.at(t).y(self.nodes))

    def forward(self, t: Array) -> Array:
        return sum((overlay.forward(t) for overlay in self.overlays), self.scheme.at(t).forward(self.nodes))

    def y_on(self, days: Array) -> Array:
        return self.y(np.maximum(days - self.today, 0) / YEAR)

    def overlay(self, t: Array) -> Array | None:
        """What the overlays add to Y, or None if there are none."""
        return sum((overlay.y(t) for overlay in self.overlays), 0 * t) if self.overlays else None

    @cached_property
    def reader(self) -> Reader:
        """For one time at a call, without NumPy's overhead."""
        return _OverlaidReader(self) if self.overlays else self.scheme.reader(self.nodes)

    @cached_property
    def equations(self) -> Equations:
        calibration = self.calibration
        return Equations(
            calibration=calibration,
            interpolator=calibration.interpolator,
            overlay=self.overlay(calibration.own_times),
            parent_y=[curve.y(calibration.lookup_times[name]) for name, curve in self.parents.items()],
        )

    @cached_property
    def repricing(self) -> Repricing:
        """The curve's own instruments, priced on it."""
        return self.equations.reprice(self.nodes)

    @property
    def completed(self) -> Curve:
        """The same curve, with any quotes that history fills as quotes of its own."""
        return self._completed if self.calibration.filled else self

    @cached_property
    def _completed(self) -> Curve:
        return replace(self, calibration=self.calibration.whole, rates=self.all_rates(self.rates))

    def all_rates(self, rates: Array) -> Array:
        """The rates of `completed` for these of its own, which may have a row for each of many curves."""
        return self.offsets + rates @ self.calibration.spread.T if self.calibration.filled else rates

    @property
    def kept(self) -> Array | None:
        """Whether a fit heeds each quote, or None if it heeds them all."""
        if not (self.outliers and self.calibration.method.is_fit):
            return None
        return np.array([quote.place not in self.outliers for quote in self.calibration.quotes])

    def requoted(self) -> Curve:
        """The same curve, with the rates that it implies as its quotes."""
        calibration, rates, offsets = self.calibration, self.repricing.implied, None
        if calibration.filled:
            whole = replace(self, calibration=calibration.whole)
            offsets = whole.repricing.implied - calibration.spread @ rates
        anchor = self.nodes if calibration.method.is_fit else None
        return replace(self, rates=rates, offsets=offsets, anchor=anchor, steps=0)

    def solved(self, start: Array | None = None) -> Curve:
        whole = self.completed
        nodes, steps = solve(whole.equations, whole.rates, self.anchor, start=start, kept=whole.kept)
        # The equations do not depend on the nodes, so the copy keeps them. It is also quicker than `replace`.
        solved = object.__new__(Curve)
        vars(solved).update(self.__getstate__(), equations=self.equations, nodes=nodes, steps=steps)
        return solved

    def successor(self, successors: Mapping[Curve, Curve], **changes: Any) -> Curve:
        """A changed copy. Where a parent has been replaced in `successors`, it is built on the new one."""
        discount, basis_to, spot = (
            parent and successors.get(parent, parent) for parent in (self.discount, self.basis_to, self.spot)
        )
        return replace(self, discount=discount, basis_to=basis_to, spot=spot, **changes)

    def same_as(self, other: Curve) -> bool:
        """Whether the two are one curve, perhaps built twice."""
        return (
            (self.name, self.calibration.method, self.calibration.quotes)
            == (other.name, other.calibration.method, other.calibration.quotes)
            and np.array_equal(self.rates, other.rates)
            and np.array_equal(self.nodes, other.nodes)
        )


class _OverlaidReader:
    def __init__(self, curve: Curve) -> None:
        self._base, self._overlays = curve.scheme.reader(curve.nodes), curve.overlays

    def y(self, t: float) -> float:
        return self._base.y(t) + sum(float(overlay.y(np.array([t]))[0]) for overlay in self._overlays)

    def forward(self, t: float) -> float:
        return self._base.forward(t) + sum(
            float(overlay.forward(np.array([t]))[0]) for overlay in self._overlays
        )
