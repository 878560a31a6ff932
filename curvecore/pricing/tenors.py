"""What a market knows of a term rate's tenors, and a stub's place between two of them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.dates.tenors import Tenor
from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.deal_dates import add_tenor
from curvecore.instruments.fixings import TenorFixings
from curvecore.instruments.market_definition import IndexDefinition, MarketDefinition
from curvecore.instruments.payments import Observation
from curvecore.instruments.successors import family_of

# A stub is never interpolated across one of these tenors, even where the market lacks it. In months.
_USUAL_TENORS = (0.25, 1.0, 3.0, 6.0, 12.0)


def rules_of(index: Observation, market: MarketDefinition) -> Convention:
    """A term rate's convention: its curve's, unless the curve is another rate's."""
    own = market.named(index.name).history.convention
    return own if own.name == index.term_rate else CONVENTIONS[index.term_rate]


def tenor_name(months: float) -> str:
    return f"{months:g}M" if months >= 1 else f"{4 * months:g}W"


class Family:
    """The curves and the published fixings of every tenor of a term rate, by their months."""

    def __init__(self, rules: Convention, market: MarketDefinition) -> None:
        self._rules, family = rules, family_of(rules)
        self.curves: dict[float, IndexDefinition] = {
            each.history.convention.float_frequency: each
            for each in market.indices
            if each.history.convention.style == "term" and family_of(each.history.convention) == family
        }
        tables = [each.history.published.fixings for each in market.indices]
        self._series = [
            *(
                TenorFixings(family, months, each.history.published.fixings)
                for months, each in self.curves.items()
            ),
            *(series for table in tables for series in table.others if series.family == family),
        ]

    def fixings(self, days: Array) -> dict[float, Array]:
        """Each tenor's rates on these days, with NaN where it has none."""
        found: dict[float, Array] = {}
        for series in self._series:
            known = found.get(series.months, np.nan)
            found[series.months] = np.where(np.isnan(known), series.fixings.on(days), known)
        return found

    def fault(self, months: float) -> str:
        """Why a tenor's fixings could not be read, to add to a message."""
        return next((f" ({each.fault})" for each in self._series if each.months == months and each.fault), "")

    def neighbours(self, start: Array, end: Array, values: Mapping[float, Array]) -> Neighbours:
        """The tenors on either side of each stub. `values` has NaN where a tenor is not to be had."""
        tenors = np.array(sorted({*_USUAL_TENORS, *values}))
        known = np.array([values.get(months, np.full(len(end), np.nan)) for months in tenors.tolist()])
        ends = np.array([self._maturity(start.astype(np.intp), months) for months in tenors.tolist()])
        counts = np.isin(tenors, _USUAL_TENORS)[:, None] | ~np.isnan(known)
        below, above = counts & (ends <= end), counts & (ends >= end)
        sides = np.array([len(tenors) - 1 - below[::-1].argmax(axis=0), above.argmax(axis=0)])
        is_inside, stubs = below.any(axis=0) & above.any(axis=0), np.arange(len(end))
        shorter, longer = ends[sides, stubs]
        share = (end - shorter) / np.maximum(longer - shorter, 1)
        return Neighbours(
            months=np.where(is_inside, tenors[sides], np.nan),
            end=ends[sides, stubs],
            share=np.array([1 - share, share]),
            value=np.where(is_inside, known[sides, stubs], np.nan),
        )

    def _maturity(self, start: Array, months: float) -> Array:
        rules = self._rules.changed(end_of_month=self._rules.end_of_month or self._rules.cash_end_of_month)
        if months < 1:
            return rules.business_days.following(start + round(28 * months))
        return rules.business_days.adjust(add_tenor(start, Tenor.of_months(round(months)), rules), rules.roll)


class Neighbours(NamedTuple):
    """A row for the shorter tenor and one for the longer, with a column for each stub.

    `share` is linear in calendar days. `months` is NaN for a stub that is outside all the tenors.
    """

    months: Array
    end: Array
    share: Array
    value: Array
