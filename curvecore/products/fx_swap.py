"""An exchange of two currencies, and its reverse on a later day."""

from __future__ import annotations

from curvecore.instruments.batches import BACKWARDS, Batch, PairBatch
from curvecore.instruments.deal_dates import require
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.payments import (
    AT_START,
    Schedule,
    make_payments,
    one_period_each,
    stack,
)
from curvecore.products import terms
from curvecore.products.fx_forward import FX_FORWARD, OUTRIGHT_TERMS, exchange
from curvecore.products.product import BUY_OR_SELL, Product, Strike, TermList
from curvecore.products.terms import Term


def _payments(deals: Batch) -> Schedule:
    """The base currency is sold at the start and bought back at the end."""
    batch = PairBatch.of(deals)
    (start, end), pair = batch.value_dates(), batch.convention
    require(end > start, batch.deals.place, BACKWARDS)
    near = one_period_each(start, start)
    sold = make_payments(near, pay=start, currency=batch.money(pair.base), cash=1.0)
    price = make_payments(near, pay=start, currency=batch.money(pair.counter, AT_START), cash=-1.0)
    return Schedule(payments=stack([sold, price, *exchange(batch, end)]), start=start, end=end)


def _points(deals: Batch) -> Schedule:
    """A quoted FX swap.

    Its near leg is at the market, so only the far one counts: at that plus the points.
    """
    batch = PairBatch.of(deals)
    (start, end), pair = batch.value_dates(), batch.convention
    require(end > start, batch.deals.place, BACKWARDS)
    bought, points = exchange(batch, end)
    near_rate = make_payments(
        one_period_each(start, start), pay=end, currency=batch.money(pair.counter, AT_START), cash=1.0
    )
    points = points._replace(accrual=points.accrual / pair.per_price)
    return Schedule(payments=stack([bought, near_rate, points]), start=start, end=end)


FX_SWAP = Product(
    name="fx_swap",
    summary="an outright as its far leg, and the reverse at `Start` and `Near rate`",
    deal=DealTerms("fx_swap"),
    payments=_payments,
    quoted_payments=_points,
    sides=BUY_OR_SELL,
    strike=Strike.OUTRIGHT,
    in_two_currencies=True,
    traded=TermList(
        takes={*OUTRIGHT_TERMS, Term.VALUE_DATE, Term.NEAR_RATE} - {Term.SPOT_RATE},
        agrees={*FX_FORWARD.traded.agrees, Term.SETTLEMENT},
        ignores={**FX_FORWARD.traded.ignores, Term.SPOT_RATE: "its points are over its Near rate"},
        warns={*FX_FORWARD.traded.warns, Term.SETTLEMENT},
    ),
    quoted=TermList(
        takes={*terms.EVERY_QUOTE, Term.PAIR, Term.POINTS, Term.OUTRIGHT},
        ignores=dict.fromkeys((Term.SPREAD, Term.INDEX, Term.RESETS), "its points say it all"),
    ),
)
