"""What it takes to be a product."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field
from enum import Enum

from curvecore.instruments.batches import Batch
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.payments import Schedule
from curvecore.products.terms import (
    EVERY_QUOTE,
    ONCE_SET_ASIDE_IN_QUOTES,
    QUOTE_CHECKS,
    QUOTE_MARKS,
    QUOTED_RATES,
    Term,
)


class Treatment(Enum):
    TAKEN = "takes"
    CHECKED = "checks"
    IGNORED = "sets aside"
    WARNED = "warns of"
    REFUSED = "refuses"


@dataclass(frozen=True, eq=False, kw_only=True)
class TermList:
    """What becomes of each term on a product's row. Any that is not listed is refused.

    A term is treated by the first of these that lists it.
    - `reads_as`: it stands in for another term.
    - `takes`: it changes the product.
    - `agrees`: it must be as the convention, or the rest of the row, has it.
    - `ignores`: it cannot matter, for the reason given.
    - `warns`: released sheets may hold it, so where it would be refused it is warned of.
    """

    takes: Set[Term]
    agrees: Set[Term] = frozenset()
    ignores: Mapping[Term, str] = field(default_factory=dict)
    warns: Set[Term] = frozenset()
    reads_as: Mapping[Term, Term] = field(default_factory=dict)

    def treatment(self, term: Term) -> Treatment:
        term = self.reads_as.get(term, term)
        lists = (self.takes, self.agrees, self.ignores, self.warns)
        return next(
            (way for way, own in zip(Treatment, lists, strict=False) if term in own), Treatment.REFUSED
        )


def quote_terms(
    *own: Term, ignores: Mapping[Term, str] | None = None, warns: Set[Term] = frozenset()
) -> TermList:
    """Those of any quote, and a product's `own`."""
    ignored = {**QUOTE_MARKS, **(ignores or {})}
    return TermList(
        takes={*EVERY_QUOTE, *QUOTED_RATES, *own},
        agrees=QUOTE_CHECKS - ignored.keys(),
        ignores=ignored,
        warns=ONCE_SET_ASIDE_IN_QUOTES | warns,
    )


@dataclass(frozen=True, eq=False)
class Sides:
    """`signs` has the sign of the notional for each word of a side that the product allows.

    `short` and `long` are the words for it in results, and `doubtful` those that are only guessed at. Where
    it `has_legs`, a side that is said of the floating leg is turned round.
    """

    short: str
    long: str
    signs: Mapping[str, int]
    doubtful: tuple[str, ...] = ()
    has_legs: bool = True

    @property
    def is_traded(self) -> bool:
        return self.long == "buy"


_PAID, _TRADED = {"pay": -1, "receive": 1}, {"sell": -1, "buy": 1}
# Buy and sell mean opposite things to different swap desks.
PAY_OR_RECEIVE = Sides("pay", "receive", _PAID)
PAY_OR_RECEIVE_LOOSELY = Sides("pay", "receive", _PAID | _TRADED, doubtful=tuple(_TRADED))
BUY_OR_SELL = Sides("sell", "buy", _PAID | _TRADED)
OF_LOANS = {
    **dict.fromkeys(("lent", "lender", "asset"), 1),
    **dict.fromkeys(("borrowed", "borrower", "liability"), -1),
}
LEND_OR_BORROW = Sides("borrow", "lend", _PAID | OF_LOANS, has_legs=False)


class Strike(Enum):
    """What a trade's one rate is. A basis is par where it is blank, and a margin is zero."""

    RATE = "a fixed rate"
    COUPON = "a coupon"
    BASIS = "a spread between two floating rates"
    MARGIN = "a spread over its one floating rate"
    PRICE = "100 less a rate"
    OUTRIGHT = "an FX rate"
    NONE = "nothing"


@dataclass(frozen=True, eq=False, kw_only=True)
class Product:
    """`name` is its Type, and `deal` the terms from which each of its trades starts.

    `spellings` are other words for it, and `phrases` sets of words that name it together. `signs` are words
    in a header that suggest it, where a row has no Type. It is a `variant_of` the product that it could be
    taken for, and becomes its `floating_form` where its row has an index in place of a rate.

    `traded`, `listed` and `quoted` are its terms in a blotter, in a list of bonds, and among a curve's
    quotes. It `expects` those that have no usual value. `quoted_payments` is for a quote that is laid out
    unlike a trade.

    A product that `only_discounts` needs no curve to project a rate. One that `is_lent` has PRINCIPAL rows,
    and is at par when it is worth what is outstanding.
    """

    name: str
    summary: str
    deal: DealTerms
    payments: Callable[[Batch], Schedule]
    sides: Sides
    strike: Strike
    traded: TermList
    listed: TermList | None = None
    quoted: TermList | None = None
    quoted_payments: Callable[[Batch], Schedule] | None = None
    expects: tuple[Term, ...] = ()
    spellings: str = ""
    phrases: tuple[str, ...] = ()
    signs: str = ""
    variant_of: str = ""
    floating_form: str = ""
    only_discounts: bool = False
    is_security: bool = False
    is_lent: bool = False
    in_two_currencies: bool = False

    @property
    def noun(self) -> str:
        return f"{'an' if self.name.startswith(('fx', 'x')) else 'a'} {self.name}"

    @property
    def is_spread(self) -> bool:
        return self.strike in (Strike.BASIS, Strike.MARGIN)

    @property
    def is_loan(self) -> bool:
        return self.is_lent and not self.is_security

    @property
    def has_coupons(self) -> bool:
        return Term.FREQUENCY in self.traded.takes
