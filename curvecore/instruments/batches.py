"""Deals that share their terms, as a product is given them to lay out."""

from __future__ import annotations

from typing import NamedTuple

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.dates.daycounts import DAY_COUNTS
from curvecore.instruments.convention import Convention
from curvecore.instruments.coupons import (
    Lives,
)
from curvecore.instruments.deal_dates import (
    Dating,
    require,
    require_within_limit,
    resolve,
    value_dates,
)
from curvecore.instruments.deals import Deals, DealTerms
from curvecore.instruments.market_definition import FloatingIndex, MarketDefinition, PairDefinition
from curvecore.instruments.pairs import USD, Pair
from curvecore.instruments.payments import (
    Money,
    Observation,
    Payments,
    make_payments,
    one_period_each,
)
from curvecore.instruments.rolls import DealDates, rolled

BACKWARDS = "it must end after it starts; check its dates"


class Batch(NamedTuple):
    """Deals that share their terms. `basis_index` is the second leg of a basis swap."""

    deals: Deals
    today: float
    floating: FloatingIndex
    basis_index: FloatingIndex | None = None
    market: MarketDefinition | None = None

    @property
    def convention(self) -> Convention:
        return self.floating.convention

    @property
    def terms(self) -> DealTerms:
        return self.deals.terms.values[0]

    def dates(self, dating: Dating = "one period") -> DealDates:
        return resolve(self.deals, self.today, self.convention, dating)

    def lives(self) -> Lives:
        return Lives(dates=self.dates("coupons"), today=self.today, place=self.deals.place)

    def under(self, convention: Convention) -> Batch:
        return self._replace(floating=self.floating._replace(convention=convention))

    def life(self, dates: DealDates, *, adjusted: bool) -> tuple[Array, Array]:
        """The start and the end, rolled to business days if `adjusted`."""
        start, end = dates.start, dates.end
        if adjusted:
            start, end = rolled(start, self.convention), rolled(end, self.convention)
        require(end > start, self.deals.place, BACKWARDS)
        return start, end


class PairBatch(NamedTuple):
    """The same, in two currencies. `convention` is the pair's, as those terms change it."""

    deals: Deals
    today: float
    convention: Pair
    pair: PairDefinition
    market: MarketDefinition

    @classmethod
    def of(cls, batch: Batch) -> PairBatch:
        convention, market = batch.convention, batch.market
        assert isinstance(convention, Pair)
        assert market is not None
        pair = market.pair(convention.currency)
        assert pair is not None
        return cls(deals=batch.deals, today=batch.today, convention=convention, pair=pair, market=market)

    @property
    def terms(self) -> DealTerms:
        return self.deals.terms.values[0]

    def money(self, code: str, link: str = "") -> Money:
        other = self.convention.currency if code == USD else USD
        return Money(code, self.pair.discount_curve(code), per=other if link else "", link=link)

    def value_dates(self) -> tuple[Array, Array]:
        start, end = value_dates(self.deals, self.today, self.convention)
        require_within_limit(end, self.today, self.deals.place)
        return start, end


def single_period(start: Array, end: Array, index: FloatingIndex) -> Payments:
    """Fixed against floating, once."""
    years = DAY_COUNTS[index.convention.float_day_count](start, end)
    return make_payments(
        one_period_each(start, end),
        pay=end,
        currency=index.convention.currency,
        index=Observation(index.name),
        accrual=years,
        float_accrual=years,
        weight=1.0,
    )


def on_index(payments: Payments, index: FloatingIndex) -> Payments:
    """Rows that settle against the published rate, as a deposit's do not."""
    term_rate = index.convention.name * (index.convention.style != "overnight")
    rate = Observation(index.name, daily_spread=index.daily_spread, term_rate=term_rate)
    return payments._replace(index=Categorical.repeated(rate, len(payments.owner)))
