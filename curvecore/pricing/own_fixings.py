"""The term rates that a trade states for itself: its first fixing, its current one and its stub's."""

from __future__ import annotations

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import CurveError
from curvecore.dates.serials import iso
from curvecore.instruments.payments import Payments
from curvecore.pricing.book import Book

_SAME_RATE = 1e-12


def stated_rates(
    book: Book, payments: Payments, *, has_fixed: Array, today: float, since: float
) -> tuple[Array, Array]:
    """Each row's stated rate, or NaN; and the trades that state one for which they have no period.

    `payments` are whole schedules. `has_fixed` marks the term rates that are known by `today`, the day of
    which a current fixing speaks. Only what is paid after `since` is checked.
    """
    rates, is_unused = np.full(len(payments.owner), np.nan), np.zeros(len(book), dtype=bool)
    rows = np.flatnonzero(payments.observes(lambda index: index.term_rate))
    own = payments.take(rows)
    is_first, is_unpaid = np.diff(own.owner, prepend=-1) != 0, own.pay > since
    is_stub = own.observes(lambda index: index.is_stub)
    is_current = has_fixed[rows] & (today < own.end) & ((own.start <= today) | is_first)
    is_live, has_stub = (np.bincount(own.owner, marks, len(book)) > 0 for marks in (is_unpaid, is_stub))
    # Each leg is in date order, so a second one steps back.
    has_two_legs = np.bincount(own.owner, ~is_first & (np.diff(own.start, prepend=0) <= 0), len(book)) > 0
    source = np.full(len(rows), "", dtype=object)
    for name, column, applies in (
        ("First fixing", book.first_fixing, is_first),
        ("Stub rate", book.stub_rate, is_stub),
        ("Current fixing", book.current_fixing, is_current),
    ):
        if column is None:
            continue
        is_given = ~np.isnan(column)
        if applies is is_stub:
            # Systems fill the column with zeros.
            is_given &= has_stub | (column != 0)
            for trade in np.flatnonzero(is_given & is_live & ~has_stub)[:1]:
                raise CurveError(
                    f"{book.place(trade)}, {name}: its floating leg has no stub; check its dates and Stub, "
                    "or give the rate as its First fixing"
                )
        # With two legs on term rates, it could be either's.
        takes, given = applies & (is_given & ~has_two_legs)[own.owner], column[own.owner]
        for i in np.flatnonzero(takes & is_unpaid & (np.abs(rates[rows] - given) > _SAME_RATE))[:1]:
            raise CurveError(
                f"{book.place(own.owner[i])}: its {source[i]} is {rates[rows[i]]:.5%} and its {name} is "
                f"{given[i]:.5%}, but both are for the period from {iso(own.start[i])}; keep one"
            )
        rates[rows[takes]], source[takes] = given[takes], name
        is_unused |= is_given & (np.bincount(own.owner, takes, len(book)) == 0)
    return rates, is_unused
