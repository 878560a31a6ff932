"""A curve's instruments on one date: their cash flows, and the rate that a trial curve implies for each.

Every quote has a rate, which is what a bump moves: 1 − price/100 for a future, the street yield for a
bond, the discount rate for a US bill, and the zero rate for a discount factor. For spot and
FX points it is a basis point for each pip.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from curvecore.basics.arrays import Array, Groups
from curvecore.curves.points import point_payments, spot_payments
from curvecore.dates.serials import YEAR, iso
from curvecore.instruments.batches import Batch
from curvecore.instruments.bonds import Bonds
from curvecore.instruments.convention import CONTINUOUS, SIMPLE
from curvecore.instruments.deal_dates import require
from curvecore.instruments.deals import Deals, Quote, deals_of
from curvecore.instruments.kernel import Kernel
from curvecore.instruments.market_definition import MarketDefinition
from curvecore.instruments.payments import MARGINED, Payments, Schedule, combine
from curvecore.products import PRODUCTS

_NO_PRODUCTS = {"node": point_payments, "spot": spot_payments}
_MAY_BE_RUNNING = ("swap", "basis", "xccy")


class QuotedInstruments:
    """The quotes of the market's main curve. `members` has their positions by kind.

    A quote's `pillar` is the last date that its value depends on, and is where the curve puts its node.
    """

    def __init__(self, quotes: Sequence[Quote], market: MarketDefinition, volatility: float) -> None:
        self.quotes = quotes
        self.convention, self.today = market.main.history.convention, market.today
        deals = deals_of(quotes)
        self.members: dict[str, Array] = {
            terms.kind: np.flatnonzero(deals.terms.codes == code)
            for code, terms in enumerate(deals.terms.values)
        }
        self.bonds: Bonds | None = None
        parts = [(members, self._schedule(deals, kind, market)) for kind, members in self.members.items()]
        payments, self.start, self.end = combine(parts, len(quotes))
        today = self.today
        require(self.end > today, deals.place, f"it ended by the valuation date, {iso(today)}; remove it")

        firsts = np.flatnonzero(np.diff(payments.owner, prepend=-1))
        self.pillar = np.maximum.reduceat(np.maximum(payments.pay, payments.end), firsts)
        is_left = (payments.pay > today) | (payments.settlement == MARGINED) | (payments.start >= today)
        payments = payments if is_left.all() else payments.where(is_left)
        is_fresh = np.array([quote.kind not in (*_MAY_BE_RUNNING, "future") for quote in quotes])
        self.kernel = Kernel(
            payments,
            len(quotes),
            market,
            deals.place,
            ignores_fixings=is_fresh[payments.owner],
            ignores_todays_fixing=self._is_settled_by_today(payments) | (payments.settlement == MARGINED),
            of_quotes=True,
        )

        self.accrual = self.kernel.groups.sum(payments.accrual)
        self.convexity = np.zeros(len(quotes))
        for i in self.members.get("future", ()):
            given = quotes[i].convexity
            self.convexity[i] = (
                self.model_convexity(self.start[i], self.end[i], volatility) if given is None else given
            )
        not_rates = [i for i, quote in enumerate(quotes) if quote.quoted_as != "rate"]
        self.priced_bonds = [i for i in not_rates if quotes[i].kind == "bond"]
        self.other_prices = [i for i in not_rates if quotes[i].kind != "bond"]
        self._nodes = self.members.get("node")
        # US bills are quoted at a discount, and others at a yield.
        self.on_discount = self.members.get("bill") if self.convention.currency == "USD" else None

    def _schedule(self, deals: Deals, kind: str, market: MarketDefinition) -> Schedule:
        members, today, own = self.members[kind], self.today, market.main
        place = (group := deals.rows(members)).place
        lay_out = _NO_PRODUCTS.get(kind) or PRODUCTS[kind].quoted_payments or PRODUCTS[kind].payments
        part = lay_out(Batch(group, today, own.floating, market.basis_index(own.name), market))
        if kind == "spot":
            return part
        if kind == "bond":
            coupons = np.array([self.quotes[i].coupon for i in members])
            self.bonds = Bonds(part, coupons, today, self.convention, place)
            return Schedule(payments=self.bonds.with_purchase, start=self.bonds.settlement, end=part.end)
        if kind == "future":
            expiry = part.payments.pay[np.searchsorted(part.payments.owner, np.arange(len(members)))]
            require(expiry > today, place, "this contract has expired; remove it")
        elif kind not in _MAY_BE_RUNNING:
            require(part.start >= today, place, "it starts before the valuation date; remove it")
        return part

    def _is_settled_by_today(self, payments: Payments) -> Array:
        """Mark the rows of one-period quotes that today's fixing would fix in full.

        They must ignore that fixing, or their rate would not depend on the curve.
        """
        periods = Groups(payments.owner, len(self.quotes)).sum(np.abs(payments.weight))
        is_only_period = periods[payments.owner] < 1.5
        if self.convention.style == "overnight":
            is_only_period &= payments.end <= self.convention.fixing_days.following(int(self.today) + 1)
        return is_only_period

    def model_convexity(self, start: float, end: float, volatility: float) -> float:
        """The Ho–Lee adjustment, ½σ²·T1·T2."""
        return 0.5 * volatility**2 * max(start - self.today, 0) * (end - self.today) / YEAR**2

    def rates_on(self, y: Array) -> Array:
        """The rates that Y at the kernel's days implies."""
        floating, annuity = self.kernel.legs(self.kernel.project(y))
        return self.implied(floating / annuity)[0]

    def implied(self, ratio: Array) -> tuple[Array, Array | float]:
        """Each quote's rate from its N/D, and the derivative of that."""
        rates = ratio + self.convexity
        if self._nodes is None and self.on_discount is None and self.bonds is None:
            return rates, 1.0
        slope = np.ones_like(rates)
        if (i := self._nodes) is not None:
            growth = ratio[..., i] * self.accrual[i]
            rates[..., i], slope[..., i] = np.log1p(growth) / self.accrual[i], 1 / (1 + growth)
            if (months := self.convention.compounding) != CONTINUOUS:
                period = self.accrual[i] if months == SIMPLE else months / 12
                earned = np.expm1(rates[..., i] * period)
                rates[..., i], slope[..., i] = earned / period, slope[..., i] * (1 + earned)
        if (i := self.on_discount) is not None:
            price = 1 / (1 + ratio[..., i] * self.accrual[i])
            rates[..., i], slope[..., i] = ratio[..., i] * price, price * price
        if self.bonds is not None:
            i = self.members["bond"]
            rates[..., i], by_yield = self.bonds.yields(ratio[..., i])
            slope[..., i] = 1 / by_yield
        return rates, slope

    def unit_size(self, ratio: Array) -> Array:
        """The size that makes each instrument one unit, received or bought; of face value, for a bill."""
        size = np.ones(len(ratio))
        size[self.members.get("bond", [])] = -1.0
        paper = self.members.get("node" if self.convention.points in ("zero", "discount") else "bill")
        if paper is not None:
            size[paper] = 1 / (1 + ratio[paper] * self.accrual[paper])
        if (fras := self.members.get("fra")) is not None and self.convention.fra_discounting == "yield":
            size[fras] = 1 / (1 + ratio[fras] * self.accrual[fras])
        return size
