"""One floating rate against another."""

from __future__ import annotations

from curvecore.basics.errors import CurveError
from curvecore.instruments.batches import Batch
from curvecore.instruments.convention import Convention
from curvecore.instruments.coupons import (
    floating_leg,
    with_rate_as_spread,
)
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.market_definition import FloatingIndex
from curvecore.instruments.payments import (
    STRAIGHT,
    Schedule,
    stack,
)
from curvecore.products import terms
from curvecore.products.product import PAY_OR_RECEIVE_LOOSELY, Product, Strike, TermList, quote_terms
from curvecore.products.terms import Term


def _payments(batch: Batch) -> Schedule:
    """The spread is on the deal's own index if it names its other one too.

    Otherwise it is on the leg with the shorter rate; of SOFR and Fed funds, on SOFR.
    """
    if batch.basis_index is None:
        raise CurveError(f"{batch.deals.place(0)}: a basis swap needs a curve built with the option basis_to")
    terms = batch.terms
    usual = sorted((batch.floating, batch.basis_index), key=_spread_leg_first)
    spread, other = (batch.floating, batch.basis_index) if terms.other_convention else usual
    spread_months, other_months = _frequencies(terms, spread.convention, other.convention)
    if batch.convention.style != "term":
        own = spread_months if spread.name == batch.floating.name else other_months
        batch = batch.under(batch.convention.changed(float_frequency=own))
    lives = batch.lives()
    start, end = batch.life(lives.dates, adjusted=True)
    # Of two overnight rates, only the second is ever averaged.
    averaged = usual[usual[1].convention.style == "overnight"]
    shared = "" if terms.other_convention else terms.day_count or terms.float_day_count
    spread_terms = terms._replace(
        averaging=terms.averaging and spread is averaged,
        float_day_count=terms.day_count or shared,
    )
    other_terms = terms._replace(
        averaging=terms.averaging and other is averaged,
        float_day_count=terms.float_day_count or shared,
    )
    if not terms.other_convention:
        # It has no spread, so every method compounds it alike.
        method = STRAIGHT * (terms.compound_spread and spread.convention.style == "term")
        other_terms = other_terms._replace(compound_spread=False, compounding=terms.compounding or method)
    legs = [
        with_rate_as_spread(floating_leg(lives, spread, spread_terms, spread_months, sign=-1.0)),
        floating_leg(lives, other, other_terms, other_months),
    ]
    return Schedule(payments=stack(legs), start=start, end=end)


def _spread_leg_first(leg: FloatingIndex) -> tuple[int, bool]:
    convention = leg.convention
    return convention.float_frequency if convention.style == "term" else 0, bool(convention.basis_against)


def are_swapped(terms: DealTerms, short: Convention, long: Convention) -> bool:
    """Whether the frequencies are the legs' own, given the other way round."""
    other, usual = terms.float_frequency, (short.float_frequency, long.float_frequency)
    can_be_others = (terms.compounding or terms.compound_spread) and other % usual[1] == 0
    is_crossed = other == usual[0] != usual[1] and terms.frequency in (0, usual[1])
    return long.style == "term" and is_crossed and not (can_be_others or terms.other_convention)


def drops_frequency(terms: DealTerms, short: Convention) -> bool:
    """A Fixed frequency does not make a term rate compound, unless the row says how."""
    return (
        terms.calls_leg_fixed and short.style == "term" and not (terms.compounding or terms.compound_spread)
    )


def _frequencies(terms: DealTerms, short: Convention, long: Convention) -> tuple[int, int]:
    """How often the spread's leg pays, and the other."""
    given, other = terms.frequency * (not drops_frequency(terms, short)), terms.float_frequency
    usual = short.float_frequency, long.float_frequency
    if short.style == long.style == "overnight":
        shared = given or other or long.basis_frequency
        return given or shared or usual[0], other or shared or usual[1]
    if terms.other_convention and (other or long.style == "overnight" or usual[0] > usual[1]):
        return given or usual[0], other or given * (long.style == "overnight") or usual[1]
    compounds = bool(terms.compounding or terms.compound_spread)
    if are_swapped(terms, short, long):
        return usual
    if short.style == long.style == "term" and not other:
        # A lone frequency may name either leg's own. A longer one is for each leg that resets more often.
        if given == usual[1] and not compounds:
            return usual
        other = max(given, usual[1])
    return given or usual[0], other or usual[1]


BASIS = Product(
    name="basis",
    summary="the leg with the spread is received, against another floating rate",
    spellings="tenorbasis floatfloat floatingfloating",
    variant_of="swap",
    deal=DealTerms("basis"),
    payments=_payments,
    sides=PAY_OR_RECEIVE_LOOSELY,
    strike=Strike.BASIS,
    traded=TermList(
        takes={
            *(*terms.EVERY_TRADE, *terms.STARTING, *terms.INDEXED, *terms.FEES, Term.RATE, Term.SPREAD),
            *(Term.OTHER_INDEX, Term.OTHER_SPREAD),
            *(*terms.FIXED_LEG, *terms.FLOAT_LEG, *terms.PERIODS, *terms.STEPS),
            *(*terms.OBSERVATION, *terms.COMPOUNDING, *terms.OWN_FIXINGS),
        },
        agrees=terms.RESTATED | terms.FIXING_RULES | terms.OTHER_DATES,
        ignores=terms.MARKS | terms.PRICE_MARKS,
        warns=terms.ONCE_SET_ASIDE | {Term.RESET_FREQUENCY, Term.INDEX_TENOR},
    ),
    quoted=quote_terms(Term.SPREAD, warns={Term.FREQUENCY, Term.PAYMENT_LAG, Term.SPOT_LAG}),
)
