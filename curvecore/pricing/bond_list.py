"""A list of bonds as their buyer sees them: price, yield and risk, and spreads over a market."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array, Groups
from curvecore.basics.errors import CurveError, SolveError, located
from curvecore.curves.market import Market
from curvecore.dates.serials import YEAR
from curvecore.dates.tenors import Tenor
from curvecore.instruments.batches import Batch
from curvecore.instruments.bonds import Bonds
from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.deal_dates import require
from curvecore.instruments.deals import ON_END_DAY, Deals, DealTerms
from curvecore.instruments.market_definition import FloatingIndex
from curvecore.instruments.payments import Schedule
from curvecore.pricing.book import Book
from curvecore.pricing.own_terms import with_own_terms
from curvecore.pricing.portfolio import Portfolio
from curvecore.products import product_of
from curvecore.products.product import Strike

# A price and a yield on one row may be a few hours apart, but not this far, per unit of face value.
_SAME_PRICE = 0.005


@dataclass(frozen=True, kw_only=True)
class BondList:
    """Prices are per unit of face value. NaN marks what a bond does not give."""

    book: Book
    place: Callable[[int], str]
    clean: Array
    dirty: Array
    yields: Array
    settlement: Array

    @property
    def deals(self) -> Deals:
        return self.book.deals._replace(place=self.place)

    @property
    def floats(self) -> Array:
        return self.book.struck_at(Strike.MARGIN)

    def rows(self, members: Array) -> BondList:
        """Its book goes by the bonds' places, so that errors name those."""
        chosen, places = Book.joined([self.book], members), [self.place(each) for each in members.tolist()]
        return BondList(
            book=replace(chosen, ids=places, rows=(), terms=self.book.terms.rows(members)),
            place=places.__getitem__,
            clean=self.clean[members],
            dirty=self.dirty[members],
            yields=self.yields[members],
            settlement=self.settlement[members],
        )


class BondMeasures(NamedTuple):
    """`duration` is modified, and with `convexity` is per unit of the dirty price.

    `coupons_value` is what the coupons are worth at settlement, on the market's discount curve. Only a
    floater has a `discount_margin`.
    """

    settlement: Array
    maturity: Array
    dirty: Array
    accrued: Array
    yields: Array
    duration: Array
    convexity: Array
    z_spread: Array
    coupons_value: Array
    discount_margin: Array


def laid_out(
    deals: Deals, today: float, market: Market | None
) -> Iterator[tuple[Array, Convention, Schedule]]:
    """The bonds that share their terms, with their convention and their payments."""
    for code, terms in enumerate(deals.terms.values):
        members = np.flatnonzero(deals.terms.codes == code)
        own = deals.rows(members)
        with located(own.place(0)):
            convention = convention_for(terms, market)
        batch = Batch(own, today, FloatingIndex(convention.name, convention))
        yield members, convention, product_of(terms).payments(batch)


def settlement_days(given: Array, deals: Deals, start: Array, today: float, convention: Convention) -> Array:
    settlement = np.where(np.isnan(given), np.maximum(start, convention.spot(today)), given)
    require(
        settlement >= today, deals.place, "it settles before the valuation date; clear its settlement date"
    )
    is_undated = deals.start.each([when is None for when in deals.start.values])
    require(is_undated | (settlement >= start), deals.place, "it settles before it is issued")
    return settlement if convention.is_textbook else settlement.astype(np.intp)


def measure(listed: BondList, today: float, market: Market | None) -> BondMeasures:
    """A bond with no price or yield takes the market's price. With no market, what needs one is NaN."""
    table = np.full((len(BondMeasures._fields), len(listed.book)), np.nan)
    for members, convention, dates in laid_out(listed.deals, today, market):
        deals = listed.deals.rows(members)
        settlement = settlement_days(listed.settlement[members], deals, dates.start, today, convention)
        bonds = Bonds(dates, listed.book.rate[members], today, convention, deals.place, settlement)
        table[:, members] = _measures(bonds, dates.end, listed, members, convention, market)
    return BondMeasures._make(table)


def convention_for(terms: DealTerms, market: Market | None) -> Convention:
    own = market.main.convention if market else None
    if own and terms.convention in ("", own.name):
        convention = own
    elif terms.convention:
        convention = CONVENTIONS[terms.convention]
    else:
        raise CurveError(f"it has no convention; give one of {bond_conventions()}")
    if convention.style in ("overnight", "term"):
        raise CurveError(
            f"{convention.name} is for swaps; give the bond's convention, one of {bond_conventions()}"
        )
    if terms.currency and convention.currency not in ("", terms.currency):
        raise CurveError(f"it is in {terms.currency}, but {convention.name} is in {convention.currency}")
    if own and own.currency and convention.currency not in ("", own.currency):
        raise CurveError(f"{convention.name} is in {convention.currency}, but the curve is in {own.currency}")
    return with_own_terms(convention, terms)


def bond_conventions() -> str:
    return ", ".join(name for name, each in CONVENTIONS.items() if each.style == "bond")


def given_dirty_prices(listed: BondList, members: Array, accrued: Array) -> Array:
    """NaN where a bond has no price."""
    clean, given = listed.clean[members], listed.dirty[members]
    dirty = np.where(np.isnan(clean), given, clean + accrued)
    require(
        ~(np.abs(given - dirty) > _SAME_PRICE),
        lambda bond: listed.place(members[bond]),
        "its clean and dirty prices disagree; check its terms, or give only one of them",
    )
    return dirty


def _measures(
    bonds: Bonds,
    maturity: Array,
    listed: BondList,
    members: Array,
    convention: Convention,
    market: Market | None,
) -> BondMeasures:
    def place(bond: int) -> str:
        return listed.deals.place(members[bond])

    dirty, given_yields = given_dirty_prices(listed, members, bonds.accrued), listed.yields[members]
    with np.errstate(all="ignore"):
        from_yield = bonds.dirty_price(given_yields)[0]
    require(
        ~(np.abs(from_yield - dirty) > _SAME_PRICE),
        place,
        "its price and its yield disagree; check its terms, or give only one of them",
    )
    require(np.isnan(given_yields) | (from_yield > 0), place, "no price has this yield; check it")
    dirty = np.where(np.isnan(dirty), from_yield, dirty)

    z_spread = coupons_value = np.full(len(members), np.nan)
    if market is None:
        require(
            ~np.isnan(dirty),
            place,
            "it has no price or yield; give one, or give a curve in place of the date",
        )
    else:
        payments, curve = bonds.payments, market.discount_curve(convention.currency)
        groups, settles = Groups(payments.owner, len(members)), bonds.settlement[payments.owner]
        worth = payments.cash * np.exp(curve.y_on(settles) - curve.y_on(payments.pay))
        is_quoted = ~np.isnan(dirty)
        dirty = np.where(is_quoted, dirty, groups.sum(worth))
        years = (payments.pay - settles) / YEAR
        z_spread = np.where(is_quoted, z_spreads(worth, years, payments.owner, dirty, place), 0.0)
        coupons_value = groups.sum(worth * (payments.end > payments.start))

    yields, slope = bonds.yields(dirty)
    for bond in np.flatnonzero(~np.isfinite(yields + slope))[:1]:
        raise SolveError(
            f"{place(bond)}: no yield gives this price; check it against the coupon and maturity"
        )
    return BondMeasures(
        settlement=bonds.settlement,
        maturity=maturity,
        dirty=dirty,
        accrued=bonds.accrued,
        yields=yields,
        duration=-slope / dirty,
        convexity=bonds.curvature(yields) / dirty,
        z_spread=z_spread,
        coupons_value=coupons_value,
        discount_margin=np.full(len(members), np.nan),
    )


def z_spreads(worth: Array, years: Array, owner: Array, dirty: Array, place: Callable[[int], str]) -> Array:
    """Newton's method on the log of the price, which is nearly linear in the spread."""
    groups, spread = Groups(owner, len(dirty)), np.zeros(len(dirty))
    with np.errstate(all="ignore"):
        for _ in range(50):
            spread_worth = worth * np.exp(-spread[owner] * years)
            price = groups.sum(spread_worth)
            step = np.log(price / dirty) * price / groups.sum(spread_worth * years)
            spread += step
            if (is_found := np.abs(step) < 1e-12).all():
                return spread
    raise SolveError(f"{place(int(is_found.argmin()))}: no spread over the curve gives this price; check it")


def asset_swap_spreads(bonds: BondMeasures, names: list[str], market: Market) -> Array:
    """The spread over the floating rate that a buyer at par earns by swapping the coupons to maturity."""
    starts, ends = bonds.settlement.tolist(), bonds.maturity.tolist()
    book = Book.at_par(names, DealTerms("swap", roll=ON_END_DAY), starts, ends)
    main = market.main
    # A bond may settle before spot, and so after the day on which a swap from then would have fixed.
    fixed_on = np.floor(main.convention.fixing_date(bonds.settlement))
    is_missed = (fixed_on < market.today) & np.isnan(main.history.fixings.on(fixed_on))
    is_missed &= main.convention.style == "term" and main.history.earlier is None
    first = np.where(is_missed, 0.0, np.nan) if is_missed.any() else None
    swaps = Portfolio(replace(book, rate=np.zeros(len(names)), first_fixing=first), market, struck_on=market)
    payments = swaps.kernel.payments
    rows = np.flatnonzero(payments.weight != 0)
    rows = rows[np.unique(payments.owner[rows], return_index=True)[1]]
    growth = np.expm1(main.y_on(payments.end[rows]) - main.y_on(payments.start[rows]))
    floating = swaps.values - is_missed * growth * swaps.projection.discount[rows]
    annuity = swaps.kernel.groups.sum(swaps.projection.discount * payments.float_accrual * payments.weight)
    discount = np.exp(-market.discount_curve(market.main.convention.currency).y_on(bonds.settlement))
    return ((bonds.coupons_value - (bonds.dirty - 1)) * discount + floating) / annuity


def interpolated_swap_rates(maturity: Array, market: Market) -> Array:
    """Linear between the swaps of whole years on either side; within a year, of whole months."""
    years = int((maturity.max() - market.today) / YEAR) + 1
    tenors = [Tenor.of_months(months) for months in (*range(1, 12), *range(12, 12 * min(years, 150) + 1, 12))]
    book = Book.at_par(
        [f"{each.months}M swap" for each in tenors], DealTerms("swap"), [None] * len(tenors), tenors
    )
    swaps = Portfolio(book, market, struck_on=market)
    return np.interp(maturity, swaps.schedule.end, swaps.par)
