"""A market without its rates: which curves project, discount and convert."""

from __future__ import annotations

from typing import NamedTuple

from curvecore.basics.errors import CurveError
from curvecore.instruments.convention import Convention
from curvecore.instruments.fixings import FixingHistory
from curvecore.instruments.pairs import PAIRS, USD, Pair
from curvecore.instruments.payments import Money


class FloatingIndex(NamedTuple):
    """A floating rate, named for the curve that projects it. `convention` has the terms of legs on it.

    An overnight rate fixes `daily_spread` above the curve's own.
    """

    name: str
    convention: Convention
    daily_spread: float = 0.0


class IndexDefinition(NamedTuple):
    """`basis_to` names the index that this one's basis swaps are against.

    `discount` names the curve for deals on it, and is blank where that is their currency's.
    """

    name: str
    history: FixingHistory
    basis_to: str | None = None
    discount: str = ""

    @property
    def floating(self) -> FloatingIndex:
        return FloatingIndex(self.name, self.history.convention)


class CurrencyDefinition(NamedTuple):
    code: str
    discount_curve: str


class PairDefinition(NamedTuple):
    """The names of a pair's curves.

    `curve` discounts the other currency under USD collateral, and `spot` holds the FX rate. `dollars`
    discounts USD and projects the dollar leg of a basis swap, and `other_index` projects its other leg.
    """

    convention: Pair
    curve: str
    spot: str
    dollars: str
    other_index: str | None

    def discount_curve(self, code: str) -> str:
        return self.dollars if code == USD else self.curve


class MarketDefinition(NamedTuple):
    """All that is needed to lay out cash flows. It holds no quotes, so cached schedules are keyed on it.

    `indices` has one entry for each curve, in build order. The first of `currencies` is that of results.
    In a market that `is_mixed` no curve is the obvious one, so a deal must say which it is on.
    """

    indices: tuple[IndexDefinition, ...]
    currencies: tuple[CurrencyDefinition, ...]
    pairs: tuple[PairDefinition, ...] = ()
    is_mixed: bool = False

    @property
    def main(self) -> IndexDefinition:
        """The index of a deal that names none."""
        return self.indices[-1]

    @property
    def today(self) -> float:
        return self.main.history.today

    def named(self, name: str) -> IndexDefinition:
        return next(each for each in self.indices if each.name == name)

    def of_rate(self, index: str) -> IndexDefinition | None:
        """The last curve that projects this rate."""
        return next((each for each in reversed(self.indices) if each.history.convention.index == index), None)

    def basis_index(self, name: str) -> FloatingIndex | None:
        """The other leg of a basis swap on this index: its curve's `basis_to`, or its usual partner."""
        own = self.named(name)
        if own.basis_to is not None:
            return self.named(own.basis_to).floating
        one = own.history.convention
        for each in reversed(self.indices):
            other = each.history.convention
            if (one.basis_against or None) == other.index or (other.basis_against or None) == one.index:
                return each.floating
        return None

    def pair(self, code: str) -> PairDefinition | None:
        """The pair of this currency against the dollar."""
        return next((each for each in self.pairs if each.convention.currency == code), None)

    def currency(self, code: str) -> CurrencyDefinition:
        """The currency of results stands in if the deal has no currency, or the market has none."""
        own = self.currencies[0]
        if not code or not own.code or code == own.code:
            return own
        self.conversion(code)
        return next(each for each in self.currencies if each.code == code)

    def discount_curve(self, money: Money) -> str:
        return money.discount or self.currency(money.code).discount_curve

    def conversion(self, code: str) -> list[tuple[PairDefinition, int]]:
        """The pairs whose dollar values, to these powers, turn a currency into that of results."""
        results = self.currencies[0].code
        if not code or not results or code == results:
            return []
        found = []
        for each, power in ((code, 1), (results, -1)):
            if (pair := self.pair(each)) is not None:
                found.append((pair, power))
            elif each != USD:
                raise CurveError(
                    f"it pays {code}, but the market has no rate to convert that to {results}; "
                    f"{add_pair(each)}"
                )
        return found


def add_pair(code: str) -> str:
    """What to do about a market that lacks this currency's pair."""
    name = next((name for name, each in PAIRS.items() if each.currency == code), None)
    if name is None:
        return f"there is no convention for {code} against USD, so value that currency on its own curve"
    return f"add a {name} curve with CURVE_MARKET"
