"""Which index a trade is on, and the convention that its own terms make of that index's."""

from __future__ import annotations

from typing import Any

import numpy as np

from curvecore.basics.errors import CurveError
from curvecore.dates.daycounts import ICMA
from curvecore.instruments.contracts import Contract
from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.instruments.deals import Deals, DealTerms
from curvecore.instruments.market_definition import (
    FloatingIndex,
    IndexDefinition,
    MarketDefinition,
    PairDefinition,
    add_pair,
)
from curvecore.instruments.pairs import USD, Pair
from curvecore.instruments.payments import Money, Payments
from curvecore.instruments.successors import FALLBACKS, daily_spread
from curvecore.pricing.book import DEAD
from curvecore.products import product_of
from curvecore.products.product import Strike
from curvecore.products.terms import Term

# The bond that a row with no convention is taken for. A euro bond could be any of several.
_USUAL_BONDS = {"USD": "UST", "GBP": "GILT"}


def index_for(terms: DealTerms, market: MarketDefinition) -> FloatingIndex:
    """The index that projects a trade's rate, on the trade's own terms."""
    if terms == DEAD:
        return FloatingIndex(market.main.name, market.main.history.convention.changed(currency=""))
    product = product_of(terms)
    if product.in_two_currencies:
        pair = _pair_for(terms, market)
        market.conversion(USD)
        return FloatingIndex(pair.curve, with_own_terms(pair.convention, terms))
    index = _named_index(terms, market) if terms.convention else _unnamed_index(terms, terms.currency, market)
    convention = index.convention
    if product.strike == Strike.COUPON and convention.style in ("overnight", "term"):
        convention = _bond_convention(terms, convention)
    if terms.currency and convention.currency and terms.currency != convention.currency:
        raise CurveError(
            f"it is in {terms.currency}, but {convention.name} is in {convention.currency}"
            + (
                ""
                if terms.convention
                else "; join the curves with CURVE_MARKET, or keep one currency with the option where"
            )
        )
    if product.strike == Strike.PRICE and convention.style not in ("overnight", "term"):
        raise CurveError(f"{convention.name} has no futures; name the future's convention")
    market.currency(convention.currency)
    return index._replace(convention=with_own_terms(convention, terms))


def money_for(terms: DealTerms, index: FloatingIndex, market: MarketDefinition) -> Money:
    """What a trade in one currency pays. Under USD collateral its pair's curve discounts it."""
    code = index.convention.currency
    pair = market.pair(code) if terms.collateral == USD else None
    return Money(code, pair.curve if pair else market.named(index.name).discount)


def _pair_for(terms: DealTerms, market: MarketDefinition) -> PairDefinition:
    code = CONVENTIONS[terms.convention].currency if terms.convention else terms.currency.replace(USD, "")
    if not code and len(market.pairs) != 1:
        more = "" if market.pairs else ", and price it on that pair's curve"
        raise CurveError(f"it does not name its pair; give one such as EURUSD under Convention{more}")
    pair = market.pair(code) if code else market.pairs[0]
    if pair is None:
        raise CurveError(f"it is in {code} and USD, but the market has no such pair; {add_pair(code)}")
    if terms.currency and terms.currency != (own := _notional_currency(terms, pair.convention)):
        raise CurveError(f"its notional is in {terms.currency}, but must be in {own}; name its pair")
    return pair


def _notional_currency(terms: DealTerms, pair: Pair) -> str:
    return pair.base if product_of(terms).strike == Strike.OUTRIGHT else pair.currency


def _unnamed_index(terms: DealTerms, currency: str, market: MarketDefinition) -> FloatingIndex:
    """The main curve; or in a mixed market, the only one in the trade's currency that can serve it."""
    if not market.is_mixed:
        return market.main.floating
    if not currency and len(market.currencies) > 1:
        raise CurveError("the market has several currencies; give the trade its Convention or its Currency")
    own = [each for each in market.indices if currency in ("", each.history.convention.currency)]
    swaps, bonds, pairs = (
        [each for each in own if each.history.convention.style in styles]
        for styles in (("overnight", "term"), ("bond", "par_yield"), ("fx",))
    )
    # A bond that names another market than the curve's is valued on swaps, but Treasuries have par yields.
    par_yields = [each for each in bonds if each.history.convention.style == "par_yield"]
    product, preferred = product_of(terms), {"": bonds, "UST": par_yields}.get(terms.convention, [])
    found = preferred * (product.strike == Strike.COUPON) or swaps or bonds
    if product.only_discounts:
        found = list({each.discount: each for each in found or pairs * (terms.collateral == USD)}.values())
    if not found:
        raise CurveError(f"the market has no {currency} curve for it; add one with CURVE_MARKET")
    if len(found) > 1:
        names = " or ".join(each.history.convention.name for each in found)
        raise CurveError(f"it could be on {names}; give its Convention")
    return found[0].floating


def legs_for(terms: DealTerms, market: MarketDefinition) -> tuple[FloatingIndex, FloatingIndex | None]:
    """A trade's index, and a basis swap's other one.

    The two share the trade's calendar, lag and stub. Each keeps its usual frequency, since which of the
    trade's is whose depends on both.
    """
    index = index_for(terms, market)
    if Term.OTHER_INDEX not in product_of(terms).traded.takes:
        return index, None
    shared, other = terms._replace(frequency=0, float_frequency=0), market.basis_index(index.name)
    if terms.other_convention:
        other = index_for(
            shared._replace(convention=terms.other_convention, currency=index.convention.currency), market
        )
        if other.convention.name == index.convention.name:
            raise CurveError(f"both its legs are on {index.convention.name}; give each its index in full")
    if other is None:
        return index, None
    usual = index_for(shared, market).convention.float_frequency
    return (
        index._replace(convention=index.convention.changed(float_frequency=usual)),
        other._replace(convention=with_own_terms(other.convention, shared)),
    )


def check_observation(terms: DealTerms, *legs: FloatingIndex | None) -> None:
    """Some systems list a term rate's fixing lag as a lookback."""
    conventions = [leg.convention for leg in legs if leg]
    if any(each.style in ("overnight", "fx") for each in conventions):
        return
    is_given = {
        "lookback": terms.lookback not in (0, conventions[0].fixing_lag),
        "lockout": terms.lockout,
        "averaging": terms.averaging,
    }
    for name in filter(is_given.get, is_given):
        raise CurveError(f"its {name} needs an overnight rate, and {conventions[0].name} is not one")


def _named_index(terms: DealTerms, market: MarketDefinition) -> FloatingIndex:
    """The last curve that has the rate of the trade's convention, or else the main curve if it can serve."""
    wanted, main = CONVENTIONS[terms.convention], market.main.floating
    if isinstance(wanted, Pair):
        raise CurveError(f"a {terms.kind} cannot be on {wanted.name}; give it the Type fx_forward or xccy")
    alike = [each.floating for each in market.indices if each.history.convention.index == wanted.index]
    if wanted.index and alike:
        found = ([each for each in alike if each.convention.name == wanted.name] or alike)[-1]
        day = market.main.history.published.today
        return found._replace(daily_spread=daily_spread(wanted.name, found.convention.name, day))
    if wanted.name == main.convention.name:
        return main
    only_discounts = product_of(terms).only_discounts
    if market.is_mixed and only_discounts:
        return FloatingIndex(_unnamed_index(terms, wanted.currency, market).name, wanted)
    if successor := _successor(wanted, market):
        return FloatingIndex(successor.name, wanted.changed(holidays=successor.history.convention.holidays))
    only_discounts &= wanted.currency == main.convention.currency
    if market.is_mixed or not (main.convention.is_textbook or wanted.is_textbook or only_discounts):
        raise CurveError(no_curve_for(wanted.name, market))
    if wanted.style in ("overnight", "term") and market.main.history.fixings.days:
        raise CurveError(
            f"the fixings of a {main.convention.name} curve cannot serve a trade on {wanted.name}"
        )
    return FloatingIndex(main.name, wanted)


def _successor(rate: Convention, market: MarketDefinition) -> IndexDefinition | None:
    """The curve of a ceasing rate's fallback."""
    return market.of_rate(FALLBACKS[rate.name].rate) if rate.name in FALLBACKS and rate.last_fixing else None


def check_has_curve(deals: Deals, index: FloatingIndex, payments: Payments, market: MarketDefinition) -> None:
    """A fallback serves the coupons of old trades. A deposit, future or new trade needs its own curve."""
    rate = index.convention
    if rate.name not in FALLBACKS or not _successor(rate, market) or market.of_rate(rate.index):
        return
    is_coupon = payments.observes(lambda each: each.term_rate or each.compounding)
    is_dated = deals.start.each([isinstance(when, float | int | Contract) for when in deals.start.values])
    traded = np.full(len(is_dated), np.nan) if deals.traded is None else deals.traded
    is_new = ~is_dated & (np.nan_to_num(traded, nan=market.main.history.published.today) > rate.last_fixing)
    for row in np.flatnonzero((payments.weight != 0) & (~is_coupon | is_new[payments.owner]))[:1]:
        raise CurveError(f"{deals.place(payments.owner[row])}: {no_curve_for(rate.name, market)}")


def no_curve_for(index: str, market: MarketDefinition) -> str:
    conventions = [each.history.convention for each in market.indices]
    on_offer = " and ".join(each.name for each in conventions if each.style != "spot")
    if market.is_mixed:
        return f"it is on {index}, but the market has only {on_offer}; add its curve with CURVE_MARKET"
    return f"it is on {index}, but the curve has only {on_offer}; price it on a curve that has its rate"


def _bond_convention(terms: DealTerms, swaps: Convention) -> Convention:
    """A bond never takes a swap's terms. It is its currency's government bond, or else it gives its own."""
    if not terms.convention and terms.currency in ("", swaps.currency) and swaps.currency in _USUAL_BONDS:
        return CONVENTIONS[_USUAL_BONDS[swaps.currency]]
    if terms.frequency and terms.day_count:
        return swaps.changed(style="bond", payment_lag=0, roll="following", end_of_month=True)
    raise CurveError(
        f"a bond cannot take the terms of {swaps.name} swaps; give its Convention, or its Frequency and Day "
        "count"
    )


def with_own_terms(convention: Convention, terms: DealTerms) -> Convention:
    changes: dict[str, Any] = {
        "fixed_frequency": terms.frequency or None,
        "fixed_day_count": terms.day_count or None,
        "stub": terms.stub or None,
    }
    if convention.style == "bond" and terms.day_count == "ACT/ACT ISDA":
        # Of a bond, plain ACT/ACT always means this.
        changes["fixed_day_count"] = ICMA
    if terms.day_count not in ("", convention.fixed_day_count):
        changes["equal_coupons"] = False
    if convention.style != "term":
        changes["float_frequency"] = terms.float_frequency or terms.frequency or None
    if not convention.is_textbook:
        changes |= {
            "payment_lag": terms.payment_lag,
            "calendar": terms.calendar or None,
            "fixing_calendar": (convention.fixing_calendar or convention.calendar)
            if terms.calendar
            else None,
            "roll": terms.adjustment or None,
            "end_of_month": terms.end_of_month,
        }
    return convention.changed(**{name: value for name, value in changes.items() if value is not None})
