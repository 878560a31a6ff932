"""A book's cash flows in one market, ready to price on any rates."""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import located
from curvecore.dates.serials import YEAR
from curvecore.instruments.batches import Batch
from curvecore.instruments.contracts import Contract
from curvecore.instruments.convention import Convention
from curvecore.instruments.deal_dates import require
from curvecore.instruments.deals import Deals
from curvecore.instruments.kernel import Kernel
from curvecore.instruments.market_definition import MarketDefinition
from curvecore.instruments.pairs import USD
from curvecore.instruments.payments import (
    AT_SPOT,
    AT_START,
    FEE,
    FLAT,
    STRAIGHT,
    UPFRONT,
    Money,
    Observation,
    Payments,
    Schedule,
    combine,
    stack,
    unit_payments,
)
from curvecore.interpolation.scheme import Sampler, Scheme
from curvecore.pricing.book import Book
from curvecore.pricing.own_terms import check_has_curve, check_observation, legs_for, money_for
from curvecore.pricing.steps import Periods
from curvecore.pricing.term_rates import TermRates, full_tenor_stubs, has_other_rates
from curvecore.products import product_of
from curvecore.products.deposit import DEPOSIT
from curvecore.products.product import Product, Strike

_KEPT_SCHEDULES = 4
_KEPT_ROWS = 1_000_000


class TradeGroup(NamedTuple):
    """Trades that share their terms. `members` are their positions in the book.

    `curve` projects their rate, `money` is what their fees are in, and `collateral` is the currency of the
    collateral that their discounting stands for. `legs` has the convention of each of their rates.
    """

    product: Product
    convention: Convention
    members: Array
    curve: str
    money: Money
    collateral: str
    legs: tuple[Convention, ...]


class ScheduledBook:
    """A book's payments after the day `since`. Its tenors count from the day `struck`.

    `times` has, by curve, the times at which the kernel needs Y. `notional` is each payment's share of its
    trade's notional, and `stepped_rate` its fixed rate, with NaN for the trade's own. Each is None if no
    trade has steps.

    Two sorts of row are not linear in their trade's rate: `compounds_rate` marks those on which it is a
    spread that compounds, and `is_at_yield` the FRAs that are discounted at it. Each is None for none.

    `on_fallback`, `has_unused_fixing` and `lacks_tenor` mark trades, as in `TermRates`.
    """

    def __init__(self, book: Book, market: MarketDefinition, struck: float, since: float) -> None:
        self.groups: list[TradeGroup] = []
        self._market, parts, every_deal = market, [], book.deals
        for code, terms in enumerate(book.terms.values):
            members = np.flatnonzero(book.terms.codes == code)
            deals = every_deal.rows(members)
            with located(book.place(members[0])):
                index, other = legs_for(terms, market)
                check_observation(terms, index, other)
            product, convention = product_of(terms), index.convention
            if product.strike == Strike.PRICE and convention.futures_months != 3:
                _require_roots(deals, convention)
            part = product.payments(Batch(deals, struck, index, other, market))
            legs = [each.convention for each in (index, other) if each]
            if product.in_two_currencies:
                money, pair = Money(convention.currency, index.name), market.pair(convention.currency)
                curves = (pair.other_index, pair.dollars) if pair and product.has_coupons else ()
                legs += [market.named(each).history.convention for each in curves if each]
            else:
                money = money_for(terms, index, market)
                part = part._replace(payments=part.payments.paid_in(money))
                check_has_curve(deals, index, part.payments, market)
            parts.append((members, part))
            is_on_pair = any(pair.curve == money.discount for pair in market.pairs)
            self.groups.append(
                TradeGroup(
                    product=product,
                    convention=convention,
                    members=members,
                    curve=index.name,
                    money=money,
                    collateral=USD if is_on_pair else money.code,
                    legs=tuple(legs),
                )
            )
        payments, self.start, self.end = combine(parts, len(book))
        if book.fee is not None:
            payments = stack([payments, self._fees(book, book.fee)])
        self.on_fallback = self.has_unused_fixing = self.lacks_tenor = np.zeros(len(book), dtype=bool)
        growth = None
        if has_other_rates(book, payments, market):
            rates = TermRates(book, payments, self.start, market, struck=struck, since=since)
            payments, growth = rates.payments, rates.growth
            self.on_fallback, self.has_unused_fixing = rates.on_fallback, rates.has_unused_fixing
            self.lacks_tenor = rates.lacks_tenor
        self.notional, self.stepped_rate = self._steps(book, payments, since)
        is_to_come = payments.pay > since + 1e-6
        if not is_to_come.all():
            payments = payments.where(is_to_come)
            self.notional, self.stepped_rate, growth = (
                None if column is None else column[is_to_come]
                for column in (self.notional, self.stepped_rate, growth)
            )
        if book.spread.any():
            margin = book.spread[payments.owner] * payments.float_accrual * _spread_weights(book, payments)
            payments = payments._replace(cash=payments.cash + margin)
        # A deposit's floating row stands for lending and repaying the principal, not for an index's coupon.
        # So one that starts today or later is projected from the curve, even if a fixing is known.
        is_deposit = book.where(lambda product: product is DEPOSIT)
        is_new = is_deposit[payments.owner] & (payments.start >= market.today) if is_deposit.any() else False
        # Today's fixing is for a whole period, and so not for a stub that is to be interpolated.
        has_stubs = any(index.is_interpolated for index in payments.index.values)
        self.kernel = Kernel(
            payments,
            len(book),
            market,
            book.place,
            ignores_fixings=is_new,
            ignores_todays_fixing=payments.observes(lambda index: index.is_interpolated)
            if has_stubs
            else None,
            notional=self.notional,
            known_growth=growth,
        )
        spread, self.compounds_rate = _compounded_spreads(book, payments)
        if spread is not None:
            self.kernel = self.kernel.with_spreads(spread)
        self.is_at_yield = self._at_yield(book, payments)
        self.times = {name: (days - market.today) / YEAR for name, days in self.kernel.days.items()}
        # The rows whose notional is an FX rate that was struck with the trade.
        links = [money.link in (AT_SPOT, AT_START) for money in payments.currency.values]
        self.is_struck = payments.currency.each(links) if any(links) else None
        self._samplers: dict[str, tuple[Scheme, Sampler]] = {}

    @property
    def dates(self) -> Schedule:
        return Schedule(payments=self.kernel.payments, start=self.start, end=self.end)

    @property
    def has_full_tenor_stub(self) -> Array:
        """The trades with a stub, fixed and unpaid, that takes a whole period's fixing by default."""
        return full_tenor_stubs(self.kernel, self._market)

    def _at_yield(self, book: Book, payments: Payments) -> Array | None:
        marks = [group.convention.fra_discounting == "yield" for group in self.groups]
        if not any(marks):
            return None
        rows = book.terms.each(marks)[payments.owner] & (payments.settlement == UPFRONT)
        return rows if rows.any() else None

    def _fees(self, book: Book, fee: Array) -> Payments:
        day = (
            self.start if book.fee_day is None else np.where(np.isnan(book.fee_day), self.start, book.fee_day)
        )
        currencies = np.empty(len(book), dtype=np.intp)
        for code, group in enumerate(self.groups):
            currencies[group.members] = code
        fees = unit_payments(day.astype(self.start.dtype), "")._replace(
            cash=-fee,
            settlement=np.full(len(book), FEE, np.int8),
            currency=Categorical([group.money for group in self.groups], currencies),
        )
        return fees.where(fee != 0)

    def _steps(self, book: Book, payments: Payments, since: float) -> tuple[Array | None, Array | None]:
        if book.notional_steps is None and book.rate_steps is None and book.amortisation is None:
            return None, None
        periods, notional, rates = (
            Periods(payments, self.end, since, book.place),
            np.ones(len(payments.owner)),
            None,
        )
        if book.notional_steps is not None:
            first = (
                np.ones(len(book))
                if book.notional_from_steps is None
                else np.where(book.notional_from_steps, np.nan, 1.0)
            )
            notional *= periods.stepped(book.notional_steps, first, "Notional schedule")
        if book.amortisation is not None:
            floats = book.terms.each(
                [product_of(each).is_spread and not each.is_fixed for each in book.terms.values]
            )
            notional *= periods.amortised(
                book.amortisation, np.where(book.has_rate_steps | floats, np.nan, book.rate)
            )
        if (is_stepped := book.is_stepped) is not None:
            periods.check_principal(notional, is_stepped)
        if book.rate_steps is not None:
            rates = periods.stepped(
                book.rate_steps,
                np.where(book.has_rate_steps, book.rate, np.nan),
                "Rate schedule",
                fixed_only=True,
            )
        return np.where(payments.settlement == FEE, 1.0, notional), rates

    def sampler(self, curve: str, scheme: Scheme) -> Sampler:
        """The named curve's scheme at `times`. A tick keeps the scheme, so the last sampler is kept too."""
        kept_scheme, sampler = self._samplers.get(curve, (None, None))
        if sampler is None or kept_scheme is not scheme:
            sampler = scheme.at(self.times[curve])
            self._samplers[curve] = scheme, sampler
        return sampler


def _spread_weights(book: Book, payments: Payments) -> Array:
    """Where the rate is one leg's spread, `spread` is the other's. On a fixed dollar leg it is the coupon."""
    if not (has_two := book.struck_at(Strike.BASIS)).any():
        return payments.weight
    in_dollars = payments.currency.each([money.code == USD for money in payments.currency.values])
    of_pairs = in_dollars * np.where(payments.weight == 0, 1.0, payments.weight)
    is_pair = book.where(lambda product: product.in_two_currencies)[payments.owner]
    own = np.where(is_pair, of_pairs, np.maximum(payments.weight, 0.0))
    return np.where(has_two[payments.owner], own, payments.weight)


def _compounded_spreads(book: Book, payments: Payments) -> tuple[Array | None, Array | None]:
    """Each row's share of its trade's `spread`, and the rows that compound its rate as a spread too."""

    def compounds(index: Observation) -> bool:
        return index.compound_spread or index.compounding in (FLAT, STRAIGHT)

    if not any(map(compounds, payments.index.values)):
        return None, None
    by_rate = payments.observes(compounds) & payments.rate_is_spread
    spread = book.spread[payments.owner] * (_spread_weights(book, payments) != 0)
    return spread, by_rate if by_rate.any() else None


def _require_roots(deals: Deals, convention: Convention) -> None:
    """A quantity of contracts with no root was sized as three-month ones, before the market was known."""
    has_root = deals.end.each([not isinstance(end, Contract) or bool(end.index) for end in deals.end.values])
    require(has_root, deals.place, f"give the root of a future on {convention.name}, as in ZQZ6")


class _Setting(NamedTuple):
    """All that a book's schedule depends on."""

    market: MarketDefinition
    struck: float
    since: float


# Only rates change between ticks, so each living book keeps its latest schedules, oldest first.
_schedules: WeakKeyDictionary[Book, dict[_Setting, ScheduledBook]] = WeakKeyDictionary()


def scheduled(book: Book, market: MarketDefinition, *, struck: float, since: float) -> ScheduledBook:
    kept, setting = _schedules.setdefault(book, {}), _Setting(market=market, struck=struck, since=since)
    result = kept.pop(setting, None) or ScheduledBook(book, market, struck, since)
    while kept and (len(kept) >= _KEPT_SCHEDULES or len(result.kernel.cash) > _KEPT_ROWS):
        kept.pop(next(iter(kept)), None)
    kept[setting] = result
    return result
