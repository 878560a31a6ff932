"""The term rates that are not simply their own curve's: stated, interpolated, or on a fallback."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.dates.daycounts import DAY_COUNTS
from curvecore.dates.serials import YEAR, iso
from curvecore.instruments.convention import Convention
from curvecore.instruments.coupons import ABOUT_A_TENOR
from curvecore.instruments.kernel import Kernel
from curvecore.instruments.market_definition import MarketDefinition
from curvecore.instruments.payments import RESET, UPFRONT, Observation, Payments, stack
from curvecore.instruments.successors import FALLBACKS, Fallback, family_of
from curvecore.pricing.book import Book
from curvecore.pricing.own_fixings import stated_rates
from curvecore.pricing.tenors import Family, Neighbours, rules_of, tenor_name


def _by_rate(
    payments: Payments, chosen: Array, market: MarketDefinition
) -> Iterator[tuple[Observation, Convention, Array]]:
    """The chosen rows that are on a term rate, as positions for each."""
    rows = np.flatnonzero(chosen)
    codes = payments.index.codes[rows]
    for code in np.flatnonzero(np.bincount(codes)).tolist():
        if (index := payments.index.values[code]).term_rate:
            yield index, rules_of(index, market), rows[codes == code]


def _has_fallback(index: Observation, market: MarketDefinition) -> bool:
    """Until a rate has ceased, its own curve is the better guide, as its quotes price the fallback in."""
    fallback = FALLBACKS.get(index.term_rate)
    if fallback is None or (successor := market.of_rate(fallback.rate)) is None:
        return False
    history = market.named(index.name).history.published
    return index.name == successor.name or 0 < history.convention.last_fixing < history.today


def has_other_rates(book: Book, payments: Payments, market: MarketDefinition) -> bool:
    """Whether the book needs `TermRates`."""
    return any(each is not None for each in (book.first_fixing, book.current_fixing, book.stub_rate)) or any(
        index.is_interpolated or _has_fallback(index, market) for index in payments.index.values
    )


class TermRates:
    """A book's whole schedules, with its term rates settled for the `payments` after the day `since`.

    `growth` is NaN for the rows that are left to their curves, and a stub whose rate is stated is no longer
    marked as one. `on_fallback` marks the trades that will pay a fallback rate, and
    `has_unused_fixing` those that state a rate which none of their periods takes. One that `lacks_tenor`
    has a stub to be interpolated, but no curve on one side of it.
    """

    def __init__(
        self,
        book: Book,
        payments: Payments,
        start: Array,
        market: MarketDefinition,
        *,
        struck: float,
        since: float,
    ) -> None:
        self._book, self._market, self.payments = book, market, payments
        # A roll fixes nothing anew, and a trade that is explained stays as it was on the earlier day.
        self._today = market.main.history.published.today
        stated_on, count = min(struck, self._today), len(payments.owner)
        self._fixes, falls_back = np.full(count, np.nan), np.zeros(count, dtype=bool)
        is_ceasing = falls_back.copy()
        for index, rules, rows in _by_rate(payments, payments.weight != 0, market):
            self._fixes[rows] = rules.fixing_date(payments.start[rows])
            if _has_fallback(index, market):
                # A new trade stays on the rate's own curve, if any, so that its quotes are at par.
                has_begun = rules.fixing_date(start[payments.owner[rows]]) < self._today
                is_ceasing[rows] = has_begun | self._lacks_curve(index)
                falls_back[rows] = is_ceasing[rows] & (self._fixes[rows] > rules.last_fixing)
        self._rates, self.has_unused_fixing = stated_rates(
            book, payments, has_fixed=(self._fixes <= stated_on) & ~falls_back, today=stated_on, since=since
        )
        stated = np.flatnonzero(~np.isnan(self._rates))
        is_open = (payments.pay > since + 1e-6) & np.isnan(self._rates)
        falls_back &= is_open
        self.on_fallback = np.bincount(payments.owner, falls_back, len(book)) > 0
        is_interpolated = is_open & ~falls_back & payments.observes(lambda index: index.is_interpolated)
        self._interpolate_fixed(is_interpolated & (self._fixes <= self._today))
        self._take_last_fixings(is_open & is_ceasing & ~falls_back & np.isnan(self._rates), is_interpolated)
        self.growth = np.full(count, np.nan)
        for _, rules, rows in _by_rate(payments, ~np.isnan(self._rates), market):
            years = DAY_COUNTS[rules.float_day_count](payments.start[rows], payments.end[rows])
            self.growth[rows] = 1 + self._rates[rows] * years
        self.payments = payments.reindexed(stated, lambda index: index._replace(is_stub=False))
        self._fall_back(falls_back)
        self.lacks_tenor = np.zeros(len(book), dtype=bool)
        self._interpolate_projected(is_interpolated & np.isnan(self._rates))

    def _lacks_curve(self, index: Observation) -> bool:
        return self._market.named(index.name).history.convention.name != index.term_rate

    def _place(self, row: int) -> str:
        return self._book.place(self.payments.owner[row])

    def _interpolate_fixed(self, chosen: Array) -> None:
        """Today's fixings are used if both are given."""
        payments = self.payments
        for _, rules, rows in _by_rate(payments, chosen, self._market):
            is_past = self._fixes[rows] < self._today - 1e-6
            if rules.style != "term":
                for row in rows[is_past][:1]:
                    raise CurveError(
                        f"{self._place(row)}: {rules.name} has no tenors to interpolate between; "
                        "give its Stub rate"
                    )
                continue
            family = Family(rules, self._market)
            sides = family.neighbours(
                payments.start[rows], payments.end[rows], family.fixings(self._fixes[rows])
            )
            self._rates[rows] = (sides.share * sides.value).sum(axis=0)
            for i in np.flatnonzero(is_past & np.isnan(self._rates[rows]))[:1]:
                months = sides.months[np.isnan(sides.value[:, i]).argmax(), i]
                problem = (
                    "has no tenor on one side of it; give its Stub rate"
                    if np.isnan(months)
                    else f"needs the {family_of(rules)} {tenor_name(months)} fixing for "
                    f"{iso(self._fixes[rows[i]])}{family.fault(months)}; give its Stub rate, "
                    "or add that tenor to the curve's fixings"
                )
                raise CurveError(f"{self._place(rows[i])}: its interpolated stub {problem}")

    def _take_last_fixings(self, chosen: Array, is_interpolated: Array) -> None:
        """A ceasing rate's fixings may be in any curve's table. Its own curve, if any, sees to the rest."""
        for index, rules, rows in _by_rate(self.payments, chosen, self._market):
            family, days = Family(rules, self._market), self._fixes[rows]
            rates = family.fixings(days).get(rules.float_frequency, np.nan)
            self._rates[rows] = np.where((days <= self._today) & ~is_interpolated[rows], rates, np.nan)
            for row in rows[np.isnan(self._rates[rows]) & self._lacks_curve(index)][:1]:
                problem = (
                    f"is missing{family.fault(rules.float_frequency)}; give it as the trade's Current "
                    f"fixing, or under the name {rules.name} in the curve's table of fixings"
                    if self._fixes[row] <= self._today
                    else f"is still to come; add a {rules.name} curve with CURVE_MARKET"
                )
                raise CurveError(
                    f"{self._place(row)}: the {rules.name} fixing for {iso(self._fixes[row])} {problem}"
                )

    def _fall_back(self, chosen: Array) -> None:
        for index, rules, rows in _by_rate(self.payments, chosen, self._market):
            fallback = FALLBACKS[index.term_rate]
            for row in rows[self.payments.settlement[rows] == UPFRONT][:1]:
                raise CurveError(
                    f"{self._place(row)}: it fixes after {rules.name} ceased, and settles before {fallback} "
                    "is known; give it as the swap of one period that replaces it"
                )
            self.payments = self.payments.reindexed(rows, partial(_on_fallback, fallback, self._market))

    def _interpolate_projected(self, chosen: Array) -> None:
        """Where both neighbours have curves, a RESET row for each gives the stub its rate."""
        payments, is_kept = self.payments, np.ones(len(chosen), dtype=bool)
        parts, places = [], []
        for _, rules, rows in _by_rate(payments, chosen, self._market):
            family = Family(rules, self._market)
            if len(family.curves) < 2:
                self.lacks_tenor[payments.owner[rows]] |= rules.style == "term"
                continue
            curves = {months: np.zeros(len(rows)) for months in family.curves}
            sides = family.neighbours(payments.start[rows], payments.end[rows], curves)
            has_both = ~np.isnan(sides.value).any(axis=0)
            self.lacks_tenor[payments.owner[rows[~has_both]]] = True
            rows = rows[has_both]
            for side in (0, 1):
                tenor = Neighbours._make(each[side, has_both] for each in sides)
                parts.append(_tenor_rows(payments.take(rows), tenor, family, rules))
                places.append(rows)
            is_kept[rows] = payments.settlement[rows] != RESET
        if parts:
            kept = np.flatnonzero(is_kept)
            self.payments = stack([payments.take(kept), *parts], [kept, *places])
            self.growth = self.growth[np.sort(np.concatenate([kept, *places]))]


def _on_fallback(fallback: Fallback, market: MarketDefinition, index: Observation) -> Observation:
    successor = market.of_rate(fallback.rate)
    assert successor is not None
    return Observation(
        successor.name,
        lookback=fallback.shift,
        observation_shift=True,
        margin=fallback.spread,
        day_count=index.day_count,
    )


def _tenor_rows(stubs: Payments, tenor: Neighbours, family: Family, rules: Convention) -> Payments:
    """One tenor's rate from each stub's start, paid for its share of the stub's days."""
    years = DAY_COUNTS[rules.float_day_count]
    own_years, months = years(stubs.start, tenor.end), Categorical.of(tenor.months.tolist())
    curves = [family.curves[each] for each in months.values]
    paid_for = years(stubs.start, stubs.end) * np.where(stubs.settlement == RESET, stubs.weight, 1.0)
    return stubs._replace(
        end=tenor.end,
        accrual=np.zeros(len(own_years)),
        float_accrual=own_years,
        weight=tenor.share * paid_for / own_years,
        settlement=np.full_like(stubs.settlement, RESET),
        index=Categorical(
            [Observation(each.name, term_rate=each.history.convention.name) for each in curves], months.codes
        ),
    )


def full_tenor_stubs(kernel: Kernel, market: MarketDefinition) -> Array:
    """The deals with a stub that has fixed at the rate of a whole period, for want of any other."""
    payments, found = kernel.payments, np.zeros(kernel.groups.count, dtype=bool)
    is_plain = payments.observes(lambda index: index.is_stub and not index.is_interpolated)
    for _, rules, rows in _by_rate(payments, is_plain & (kernel.fixed_until == payments.end), market):
        start, end = payments.start[rows], payments.end[rows]
        is_odd = np.abs(end - start - rules.float_frequency * YEAR / 12) > ABOUT_A_TENOR
        is_published = rules.fixing_date(start) <= market.main.history.published.today
        found[payments.owner[rows[is_odd & is_published & (rules.style == "term")]]] = True
    return found
