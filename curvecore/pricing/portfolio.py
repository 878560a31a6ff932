"""A book in a market."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.instruments.bonds import accrued_years
from curvecore.instruments.kernel import Kernel
from curvecore.instruments.pairs import Pair
from curvecore.instruments.payments import FEE, MARGINED, PAID, PRINCIPAL, UPFRONT
from curvecore.pricing.book import Book
from curvecore.pricing.earned import earned_so_far
from curvecore.pricing.positions import CurveGrid, Positions
from curvecore.pricing.scheduled import scheduled
from curvecore.products.product import Strike

_MOST_SECANTS, _SETTLED = 30, 1e-15


class Portfolio(Positions):
    """Trades take their dates and par rates from `struck_on`, by default the market as it was built.

    So a swap at par stays the same swap when the market is bumped. With `since`, payments made after that
    day are counted too, at face value.
    """

    def __init__(
        self, book: Book, market: Market, *, struck_on: Market | None = None, since: float | None = None
    ) -> None:
        struck_on = struck_on or market.origin
        self.book, self.market = book, market
        self.schedule = schedule = scheduled(
            book, market.definition, struck=struck_on.today, since=market.today if since is None else since
        )
        grids = {
            name: CurveGrid(
                curve=curve, times=schedule.times[name], sampler=schedule.sampler(name, curve.scheme)
            )
            for name, curve in market.named.items()
        }
        # The par rates need the kernel's projection, so the fixed amounts are filled in after it.
        self.struck_fx, kernel = book.struck_fx, schedule.kernel
        if schedule.is_struck is not None:
            self.struck_fx = self._struck_fx(struck_on)
            factors = np.where(schedule.is_struck, self.struck_fx[kernel.payments.owner], 1.0)
            kernel = kernel.scaled(factors)
        super().__init__(kernel, grids, fixed=np.empty(0), size=book.notional)
        self.rate = book.rate
        if (at_par := book.is_at_par).any():
            if struck_on is not market or since is not None:
                source = Portfolio(book, struck_on, struck_on=struck_on)
            elif schedule.compounds_rate is None and schedule.is_at_yield is None:
                source = self
            else:
                # The rates will change the kernel, so this one's projection must not be kept.
                source = copy(self)
            self.rate = np.where(at_par, np.nan_to_num(source.par), book.rate)
        payments = kernel.payments
        self.strike = (self.rate - self.convexity).take(payments.owner)
        if schedule.stepped_rate is not None:
            self.strike = np.nan_to_num(
                np.where(np.isnan(schedule.stepped_rate), self.strike, schedule.stepped_rate)
            )
        self.fixed = self._interest(slice(None), payments.accrual)
        if schedule.is_at_yield is not None:
            self.kernel = self.kernel.scaled(np.where(schedule.is_at_yield, 1 / (1 + self.fixed), 1.0))
        if schedule.compounds_rate is not None:
            self.kernel = self._compounding(self.strike)

    def _compounding(self, strike: Array) -> Kernel:
        """The kernel, with these rates as the spreads of the rows that compound their trade's rate."""
        own = self.schedule.kernel.spread
        assert own is not None
        assert self.schedule.compounds_rate is not None
        return self.kernel.with_spreads(own + np.where(self.schedule.compounds_rate, strike, 0.0))

    def _struck_fx(self, struck_on: Market) -> Array:
        """Each trade's own, or else the market's: spot for a dollar notional, the forward for a near leg."""
        book, start = self.book, self.schedule.start
        rates = np.full(len(book), np.nan) if book.struck_fx is None else book.struck_fx.copy()
        is_needed = np.isin(
            np.arange(len(book)), self.schedule.kernel.payments.owner[self.schedule.is_struck]
        )
        for group in self.schedule.groups:
            blank = group.members[is_needed[group.members] & np.isnan(rates[group.members])]
            if len(blank) and isinstance(pair := group.convention, Pair):
                curve = struck_on.pairs[pair.currency]
                if group.product.strike == Strike.OUTRIGHT:
                    rates[blank] = curve.fx_on(start[blank])
                    continue
                for trade in blank[start[blank] < struck_on.today][:1]:
                    raise CurveError(f"{book.place(trade)}: it has begun, so give its USD Notional")
                rates[blank] = pair.in_dollars(np.array([curve.spot_rate]))
        if book.struck_fx is not None and np.array_equal(rates, book.struck_fx, equal_nan=True):
            return book.struck_fx
        return rates

    @cached_property
    def _fixed_period(self) -> Array | None:
        """The years after which each trade's fixed interest compounds, with NaN if it never does."""
        every = self.book.terms.values
        if not any(terms.zero_coupon for terms in every):
            return None
        months = self.book.terms.each(
            [terms.zero_coupon * (terms.fixed_compounding or 12) for terms in every]
        )
        return np.where(months > 0, months / 12, np.nan)

    def _interest(self, rows: Array | slice, years: Array) -> Array:
        """What the fixed rate of these payments earns in `years`."""
        rate = self.strike[rows]
        if self._fixed_period is None:
            return rate * years
        period = self._fixed_period[self.kernel.payments.owner[rows]]
        return np.where(np.isnan(period), rate * years, np.expm1(years / period * np.log1p(rate * period)))

    def struck(self) -> Book:
        """The book with its par rates written in."""
        book = self.book
        if self.rate is book.rate and self.struck_fx is book.struck_fx:
            return book
        return replace(book, rate=self.rate, struck_fx=self.struck_fx)

    @cached_property
    def discount_factors(self) -> Array:
        """For each payment, on its own curve and in its own currency. Margin is paid today."""
        rows, market = self.kernel.payments, self.market
        pay, factors = np.where(rows.settlement == MARGINED, market.today, rows.pay), np.empty(len(rows.pay))
        for code, money in enumerate(rows.currency.values):
            own = rows.currency.codes == code
            factors[own] = np.exp(-market.named[market.definition.discount_curve(money)].y_on(pay[own]))
        return factors

    @cached_property
    def fx_rates(self) -> Array:
        """For each payment, today's rate from its currency to that of results."""
        currency = self.kernel.payments.currency
        return currency.each([self.market.fx_today(money.code) for money in currency.values])

    @cached_property
    def shares(self) -> Array:
        """Each payment's notional for one of its trade's. A FRA's is discounted to its start."""
        rows = self.kernel.payments
        shares = np.ones(len(rows.pay)) if self.schedule.notional is None else self.schedule.notional
        is_linked = rows.currency.each([bool(money.link) for money in rows.currency.values])
        if (is_projected := is_linked | (rows.settlement == UPFRONT)).any():
            projected = self.projection.discount / (self.discount_factors * self.fx_rates)
            return np.where(is_projected, projected, shares)
        return shares

    def own_curves(self) -> Iterator[tuple[Curve, Array]]:
        """Trades by the curve that they are judged against: the main one, unless the market is mixed."""
        if not self.market.is_mixed:
            yield self.market.main, np.arange(len(self.book))
            return
        yield from ((self.market.named[group.curve], group.members) for group in self.schedule.groups)

    def quoted_levels(self) -> Array:
        """The rate that is quoted near each trade's end. NaN for a trade in two currencies."""
        levels = np.full(len(self.book), np.nan)
        for curve, members in self.own_curves():
            if not curve.spot:
                pillars = curve.calibration.instruments.pillar
                levels[members] = np.interp(self.schedule.end[members], pillars, curve.rates)
        return levels

    def interest_paid(self) -> Array:
        """Net interest among the payments made since `since`. Principal, fees and margin are not interest."""
        rows = self.kernel.payments
        paid = (
            (rows.pay <= self.market.today + 1e-6) & (rows.end > rows.start) & (rows.settlement != MARGINED)
        )
        return self.size * self.kernel.groups.sum(
            paid * (self.fixed - self.projection.amount) * self.projection.discount
        )

    @cached_property
    def convexity(self) -> Array:
        """A future's own adjustment, or else the one that the curve makes for its dates."""
        convexity = np.zeros(len(self.book))
        for product, convention, members, *_ in self.schedule.groups:
            if product.strike != Strike.PRICE:
                continue
            calibration = next(
                (
                    each.calibration
                    for each in reversed(self.market.curves)
                    if each.convention.index == convention.index
                ),
                self.market.main.calibration,
            )
            own = calibration.instruments
            quoted = {(own.start[i], own.end[i]): own.convexity[i] for i in own.members.get("future", ())}
            convexity[members] = [
                quoted.get(dates, own.model_convexity(*dates, calibration.definition.volatility))
                for dates in zip(self.schedule.start[members], self.schedule.end[members], strict=True)
            ]
        return np.where(np.isnan(self.book.convexity), convexity, self.book.convexity)

    @cached_property
    def _legs(self) -> tuple[Array, Array]:
        """Each trade's N and D, leaving out any fee. A bond or a loan is bought at a clean price of 100."""
        rows, market, projection = self.kernel.payments, self.market, self.projection
        if self.book.fee is not None:
            projection = projection._replace(amount=projection.amount * (rows.settlement != FEE))
        floating, annuity = self.kernel.legs(projection)
        for group in self.schedule.groups:
            if group.product.strike == Strike.COUPON:
                convention, members = group.convention, group.members
                settlement = np.maximum(self.schedule.start, convention.spot(market.today))
                discount = np.exp(-market.named[group.money.discount].y_on(settlement))
                discount *= market.fx_today(convention.currency)
                own = rows.where(np.isin(rows.owner, members))
                earned = accrued_years(own, settlement[own.owner], convention, self.schedule.dates)
                floating[members] += discount[members]
                annuity -= discount * np.bincount(own.owner, earned, len(annuity))
        if (is_lent := self.book.where(lambda product: product.is_lent)).any():
            years, other = self._earned
            price = self.kernel.groups.sum(self._outstanding) + self._by_trade(other)
            floating, annuity = floating + is_lent * price, annuity - is_lent * self._by_trade(years)
        return floating, annuity

    @property
    def _outstanding(self) -> Array:
        """Each row's part of the principal that its deal has lent, in today's money."""
        rows = self.kernel.payments
        # A security that is still to be issued is paid for on that day.
        factors, is_security = np.ones(len(self.book)), self.book.where(lambda product: product.is_security)
        for group in (each for each in self.schedule.groups if is_security[each.members[0]]):
            day = np.maximum(self.schedule.start[group.members], self.market.today)
            factors[group.members] = np.exp(-self.market.named[group.money.discount].y_on(day))
        return -rows.cash * (rows.settlement == PRINCIPAL) * self.shares * self.fx_rates * factors[rows.owner]

    def _by_trade(self, by_row: Array) -> Array:
        return self.kernel.groups.sum(by_row * self.shares * self.fx_rates)

    @property
    def annuity(self) -> Array:
        """What one unit of each trade gains for a unit more on its fixed rate."""
        return self._legs[1]

    @cached_property
    def par(self) -> Array:
        """The one fixed rate at which a trade's legs are worth the same, leaving out any fee.

        For a bond it is the coupon at which the clean price is 100. NaN where no fixed payment is left.
        """
        (floating, annuity), rows = self._legs, self.kernel.payments
        # An outright's rate is paid by the buyer, so its annuity is negative.
        is_left = np.where(self.book.struck_at(Strike.OUTRIGHT), annuity < 0, annuity > 1e-9)
        with np.errstate(all="ignore"):
            par = np.where(is_left, floating / annuity + self.convexity, np.nan)
            if (period := self._fixed_period) is not None:
                years = self.kernel.groups.sum(rows.accrual)
                par = np.where(
                    np.isnan(period), par, np.expm1(np.log1p(par * years) * period / years) / period
                )
            if self.schedule.compounds_rate is not None:
                par = self._compounding_par(par, annuity, self.schedule.compounds_rate)
        return par

    def _compounding_par(self, par: Array, annuity: Array, compounds_rate: Array) -> Array:
        """Where the rate is a spread that earns interest, N depends on it, so par is found by secants."""
        owner, (discount, _, amount) = self.kernel.payments.owner, self.projection
        y = np.concatenate(list(self.y.values()))

        def miss(rate: Array) -> Array:
            kernel = self._compounding(np.nan_to_num(rate)[owner])
            more = compounds_rate * discount * (kernel.project(y).amount - amount)
            return par + kernel.groups.sum(more) / annuity - rate

        rate, step = par, -par
        error, before = miss(rate), miss(rate + step)
        for _ in range(_MOST_SECANTS):
            step = np.where(np.abs(before - error) > _SETTLED, step * error / (before - error), 0.0)
            if not (np.abs(step) > _SETTLED).any():
                break
            rate, before = rate - step, error
            error = miss(rate)
        return rate

    @cached_property
    def _earned(self) -> tuple[Array, Array]:
        """For each running payment, the years that its deal's rate has accrued, and all else that has."""
        rows, market = self.kernel.payments, self.market.definition
        years, other = np.zeros((2, len(rows.pay)))
        running = np.flatnonzero(
            (rows.start < market.today) & (rows.end > rows.start) & (rows.settlement == PAID)
        )
        if not len(running):
            return years, other
        earned = earned_so_far(self.kernel, running, market, self.book.place)
        for _, convention, members, *_ in self.schedule.groups:
            is_own = np.isin(rows.owner[running], members)
            chosen, share = running[is_own], earned.share[is_own]
            group = rows.take(chosen)
            fixed = accrued_years(group, market.today, convention, self.schedule.dates)
            years[chosen] = np.where(group.rate_is_spread, group.accrual * share, fixed)
            other[chosen] = -group.cash * share - group.weight * earned.excess[is_own]
        return years, other

    @cached_property
    def accrued(self) -> Array:
        """Net interest earned by the valuation date and not yet paid."""
        years, other = self._earned
        if not (years.any() or other.any()):
            return np.zeros(len(self.book)) * self.size
        return self._by_trade(self._interest(slice(None), years) + other) * self.size
