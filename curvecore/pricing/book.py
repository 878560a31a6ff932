"""Trades as users gave them, free of any curve or date."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.dates.serials import FIRST_DAY, iso
from curvecore.instruments.deals import Deals, DealTerms, When
from curvecore.pricing.steps import Amortisation, Steps
from curvecore.products import product_of
from curvecore.products.product import Product, Strike

# The columns that a book may lack, each with what a trade has there if it lacks the term.
_OPTIONAL = {
    **dict.fromkeys(("traded", "first_coupon", "fee_day", "struck_fx"), np.nan),
    **dict.fromkeys(("first_fixing", "current_fixing", "stub_rate"), np.nan),
    **dict.fromkeys(("rate_steps", "notional_steps", "notional_from_steps", "amortisation", "fee"), 0.0),
}
# The terms of a cancelled trade, which pays nothing on any curve.
DEAD = DealTerms("cashflow", convention="-")


@dataclass(frozen=True, eq=False, kw_only=True)
class Book:
    """Trades as columns. NaN in `rate` means struck at par, and in `convexity` that the curve's is used.

    `notional` is positive to receive fixed or to buy. `rows` are the rows on which the trades were typed,
    and `sources` say of which table, where several were joined.
    `traded` and `first_coupon` are as in `Deals`. The other optional columns are None where no trade has
    one.

    Notional steps and `fee` are per unit of `notional`, so a trade keeps its shape at any size. `fee_day` is
    NaN for the trade's start. Before its first step a trade has its `rate` and its `notional`, unless it is
    marked in `notional_from_steps`.

    An FX deal's `rate` is its outright, or its far one. A cross-currency swap's is on the leg that is not in
    dollars, and its `spread` on the dollar leg. `struck_fx` is an FX swap's near rate, or a cross-currency
    swap's dollar notional for each unit of `notional`; NaN is the market's.

    `first_fixing`, `current_fixing` and `stub_rate` are a trade's own term rates, before any spread: for its
    first floating period, its running one and its stub. NaN leaves a period to the curve.
    """

    ids: Sequence[str | float]
    rows: Sequence[int]
    sources: Sequence[str] = ()
    terms: Categorical[DealTerms]
    start: Categorical[When]
    end: Categorical[When]
    rate: Array
    notional: Array
    spread: Array
    convexity: Array
    traded: Array | None = None
    first_coupon: Array | None = None
    rate_steps: Categorical[Steps | None] | None = None
    notional_steps: Categorical[Steps | None] | None = None
    notional_from_steps: Array | None = None
    amortisation: Categorical[Amortisation | None] | None = None
    fee: Array | None = None
    fee_day: Array | None = None
    struck_fx: Array | None = None
    first_fixing: Array | None = None
    current_fixing: Array | None = None
    stub_rate: Array | None = None

    @classmethod
    def at_par(
        cls,
        ids: Sequence[str],
        terms: DealTerms | list[DealTerms],
        starts: Sequence[When],
        ends: Sequence[When],
    ) -> Book:
        """One unit of each, received or bought."""
        count = len(ids)
        return cls(
            ids=ids,
            rows=(),
            terms=Categorical.of(terms) if isinstance(terms, list) else Categorical.repeated(terms, count),
            start=Categorical.of(starts),
            end=Categorical.of(ends),
            rate=np.full(count, np.nan),
            notional=np.ones(count),
            spread=np.zeros(count),
            convexity=np.full(count, np.nan),
        )

    def __len__(self) -> int:
        return len(self.ids)

    def where(self, test: Callable[[Product], object]) -> Array:
        """The trades whose product passes the test."""
        return np.array([bool(test(product_of(each))) for each in self.terms.values], dtype=bool)[
            self.terms.codes
        ]

    def struck_at(self, *strikes: Strike) -> Array:
        return self.where(lambda product: product.strike in strikes)

    @property
    def is_zero_coupon(self) -> Array:
        return np.array([terms.zero_coupon for terms in self.terms.values], dtype=bool)[self.terms.codes]

    @property
    def has_rate_steps(self) -> Array:
        if self.rate_steps is None:
            return np.zeros(len(self), dtype=bool)
        return self.rate_steps.each([steps is not None for steps in self.rate_steps.values])

    @property
    def is_stepped(self) -> Array | None:
        """The trades whose notional changes, or None if the book has no column for that."""
        columns = [each for each in (self.notional_steps, self.amortisation) if each is not None]
        marks = [column.each([value is not None for value in column.values]) for column in columns]
        return np.any(marks, axis=0) if marks else None

    @property
    def is_at_par(self) -> Array:
        """The trades that take their rate from the market."""
        return np.isnan(self.rate) & ~self.has_rate_steps

    def in_units(self) -> Book:
        return replace(self, notional=np.ones(len(self)))

    @classmethod
    def joined(cls, parts: Sequence[Book], order: Array) -> Book:
        """The books end to end, and then in `order`."""

        def column(name: str) -> Any:
            given = [getattr(part, name) for part in parts]
            if all(each is None for each in given):
                return None
            if any(isinstance(each, Categorical) for each in given):
                coded = [
                    Categorical.repeated(None, len(part)) if each is None else each
                    for part, each in zip(parts, given, strict=True)
                ]
                return Categorical.joined(coded).take(order)
            filled = [
                np.full(len(part), _OPTIONAL[name]) if each is None else each
                for part, each in zip(parts, given, strict=True)
            ]
            return np.concatenate(filled)[order]

        lists: dict[str, list[Any]] = {
            "ids": [name for part in parts for name in part.ids],
            "rows": [row for part in parts for row in part.rows or [0] * len(part)],
            "sources": [name for part in parts for name in part.sources or [""] * len(part)],
        }
        listed: dict[str, Any] = {name: [each[i] for i in order.tolist()] for name, each in lists.items()}
        return cls(
            **listed, **{each.name: column(each.name) for each in fields(cls) if each.name not in lists}
        )

    def among(self, ids: Sequence[str | float], rows: Sequence[int], live: Array) -> Book:
        """These trades put back among the cancelled ones, so that results line up with the blotter.

        `live` marks their places. Every other place gets a cash flow of zero.
        """
        dead = np.flatnonzero(~live).tolist()
        if not dead:
            return self
        nothing = Book.at_par([""] * len(dead), DEAD, [None] * len(dead), [float(FIRST_DAY)] * len(dead))
        nothing = replace(nothing, rate=np.zeros(len(dead)), notional=np.zeros(len(dead)))
        order = np.argsort(np.concatenate([np.flatnonzero(live), dead]))
        return replace(Book.joined([self, nothing], order), ids=ids, rows=rows)

    def label(self, trade: int) -> str:
        name = self.ids[trade]
        return name if isinstance(name, str) else f"{name:.15g}"

    def place(self, trade: int) -> str:
        name = self.label(trade)
        if self.rows and self.rows[trade]:
            return f"trades{self.sources[trade] if self.sources else ''}, row {self.rows[trade]} ({name})"
        # CURVE_SWAP names a swap for its end, which may be a serial.
        return re.sub(r"(?<=^swap )[0-9]{5}$", lambda serial: iso(int(serial[0])), name)

    @property
    def deals(self) -> Deals:
        return Deals(
            terms=self.terms,
            start=self.start,
            end=self.end,
            place=self.place,
            traded=self.traded,
            first_coupon=self.first_coupon,
            is_stepped=self.is_stepped,
        )
