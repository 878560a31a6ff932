"""Whether the rest of a row agrees with how its quote was read: its market, and any terms beside it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from curvecore.basics.errors import CurveError, located
from curvecore.basics.rules import Rule, in_column
from curvecore.dates.serials import iso
from curvecore.dates.tenors import Tenor
from curvecore.instruments.convention import Convention
from curvecore.instruments.deals import Quote
from curvecore.products import PRODUCTS
from curvecore.products.future import FUTURE
from curvecore.products.product import TermList, Treatment, quote_terms
from curvecore.products.terms import EVERY_QUOTE, OF_CONVENTIONS, Term
from curvecore.reading.account import Account
from curvecore.reading.cells import terms
from curvecore.reading.cells.coupons import parse_method
from curvecore.reading.cells.currencies import currency_named, same_currency
from curvecore.reading.cells.days import looks_like_day, read_day
from curvecore.reading.cells.indices import IndexName
from curvecore.reading.cells.phrases import is_no_plain_bond, parse_phrase
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import Plain, is_gap, parse_flag, shown, spoken
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.quotes.sections import Section

# The fields that are not named for their terms.
_TERM_OF = {
    **dict.fromkeys(("use", "exclude"), Term.STATUS),
    **dict.fromkeys(("zero", "discount", "forward"), Term.MARK),
    "label": Term.ID,
    "curve": Term.CONVENTION,
    "maturity": Term.END,
    "reset_date": Term.ISSUE,
    "last": Term.RATE,
    "basis": Term.SPREAD,
    "compounding": Term.COMPOUNDING_METHOD,
}
# Fields that give a quote nothing, but must agree with its convention.
CHECKED = ("compounding", Term.CURRENCY, Term.OPTION, Term.INFLATION, *sorted(OF_CONVENTIONS))
_OF_POINTS = quote_terms(
    ignores=dict.fromkeys((Term.FREQUENCY, Term.PAYMENT_LAG, Term.SPOT_LAG), "a point has no coupons"),
    warns={Term.CONVEXITY},
)
_A_WEEK = 7


def advice_for_points(points: str, convention: Convention) -> str:
    if convention.is_textbook:
        return f"give the convention {points.upper()}"
    return f"give the option quoted_as={points}, or the convention {points.upper()}"


def check_index(index: IndexName | None, quote: Quote, convention: Convention, account: Account) -> None:
    """Curves often start with deposits of a neighbouring rate, so those only give a warning."""
    if index is None or convention.style not in ("overnight", "term") or quote.kind == "basis":
        return
    # In a future's name, a tenor or an average is that of the contract.
    if (index._replace(months=0, variant="") if quote.kind == "future" else index).is_rate_of(convention):
        return
    if index.family in ("estr", "eonia") and quote.kind != "deposit" and index.fits(convention):
        raise CurveError(
            f"it is quoted on {index}, but the convention is {convention.name}, and EONIA is ESTR + "
            f"8.5 bp; give the convention {index.convention}, or leave the row out"
        )
    if quote.kind != "deposit" or not same_currency(index.currency, convention.currency):
        raise CurveError(
            f"it is quoted on {index}, but the convention is {convention.name}; "
            "give its own convention, or leave the row out"
        )
    account.warn(quote.place, f"it is a deposit on {index}, in a curve of {convention.name}")


def _names_other_figures(column: Column, cell: Plain, convention: Convention) -> bool:
    """Whether a description says that the row is a linker, a dirty price, a zero rate or the like."""
    if type(cell) is not str:
        return False
    if convention.style == "bond":
        return is_no_plain_bond(cell) or cell.lower() == "dirty"
    product = parse_phrase(cell)
    return "type" in column.header.words and bool(
        product.unpriced or (product.points and not convention.points and not product.unknown)
    )


def term_and_list(field: str, kind: str) -> tuple[Term, TermList]:
    """The term that a field gives, and the list of the quote's product."""
    terms = (PRODUCTS[kind].quoted if kind in PRODUCTS else None) or _OF_POINTS
    return _TERM_OF.get(field) or Term(field), terms


class Agreement:
    """Holds one column's cell to the list of each quote's product."""

    def __init__(
        self,
        column: Column,
        section: Section,
        convention: Convention,
        today: float,
        order: str | None,
        account: Account,
    ) -> None:
        self._column, self._convention, self._today = column, convention, today
        self._order, self._account = order, account
        is_read, self._has_sides = column not in section.beside, "bid" in section.columns
        self._currency = convention.currency
        self._tests: dict[str, Callable[[Plain, Quote], str | None]] = {
            Term.CURRENCY: self._currency_problem,
            Term.FREQUENCY: self._frequency_problem,
            Term.DAY_COUNT: self._day_count_problem,
            Term.PAYMENT_LAG: partial(self._lag_problem, option="payment_lag"),
            Term.SPOT_LAG: partial(self._lag_problem, option="spot_lag"),
            Term.ADJUSTMENT: lambda cell, _: self._warn_unless(cell, terms.read_adjustment, "roll"),
            Term.CALENDAR: lambda cell, _: self._warn_unless(cell, terms.read_calendar, "calendar"),
            Term.COMPOUNDING_METHOD: self._compounding_problem,
            Term.OPTION: self._option_problem,
            Term.INFLATION: self._inflation_problem,
            Term.OVERRIDE: self._override_problem,
            Term.ISSUE: self._start_problem,
            Term.SPREAD: self._spread_problem,
        }
        is_term = column.is_clear or (column.field in CHECKED and column.clarity == Clarity.SUGGESTED)
        self._field = next(
            (name for name, i in section.columns.items() if i == column.position), column.field * is_term
        )
        self._suspicion = None if is_read else self._suspected()
        self._has_warned = False

    @property
    def matters(self) -> bool:
        is_common = not self._field or term_and_list(self._field, "")[0] in EVERY_QUOTE
        return bool(self._column.sample) and (self._suspicion is not None or not is_common)

    def check(self, cell: Plain, quote: Quote) -> None:
        if is_gap(cell):
            return
        name, only_warns = self._column.name, False
        with located(in_column("", name)):
            problem = self._suspicion and self._suspicion(cell, quote)
            if self._field and not problem:
                problem, only_warns = self._by_its_list(cell, quote)
            if problem and not only_warns:
                raise CurveError(f"{problem}, or set the column aside with ignore={name}", Rule.DISAGREES)
        if problem and not self._has_warned:
            self._has_warned = True
            self._account.warn(
                in_column(quote.place, name), f"{problem}, or give ignore={name}", Rule.DISAGREES
            )

    def _by_its_list(self, cell: Plain, quote: Quote) -> tuple[str | None, bool]:
        """Any problem, and whether it is only warned of."""
        term, own = term_and_list(self._field, quote.kind)
        treatment, noun = own.treatment(term), f"a {quote.kind}" if quote.kind in PRODUCTS else "a point"
        only_warns = term in own.warns and not (term == Term.COMPOUNDING_METHOD and self._convention.points)
        if treatment == Treatment.IGNORED:
            self._account.set_aside_on(self._column.name, noun, own.ignores[term])
        elif treatment == Treatment.CHECKED:
            try:
                return self._tests[term](cell, quote), only_warns
            except CurveError as error:
                return str(error), only_warns
        elif self._field == Term.ISSUE and quote.start is None and looks_like_day(cell):
            is_due = read_day(cell, self._order) > self._convention.spot(self._today) + _A_WEEK
            problem = "it is still to be issued, but is taken to settle now; give that date under Start"
            return problem if is_due else None, True
        elif treatment != Treatment.TAKEN and not is_nil(cell):
            takers = " or ".join(
                each.noun for each in PRODUCTS.values() if each.quoted and term in each.quoted.takes
            )
            return (
                f"only {takers} has a {term.header.lower()}, and this is {noun}; clear the cell",
                only_warns,
            )
        return None, False

    def _suspected(self) -> Callable[[Plain, Quote], str | None] | None:
        """The test of a column that is not what it seems, or that says nothing of what it is."""
        column = self._column
        if column.clarity == Clarity.OTHER_MATTER or not column.sample or column.field in CHECKED:
            return None
        if column.clarity == Clarity.UNKNOWN and column.holds("currency"):
            return self._currency_problem
        if column.clarity == Clarity.UNKNOWN and column.holds("day count"):
            return lambda cell, quote: (
                None if quote.kind == FUTURE.name else self._day_count_problem(cell, quote)
            )
        if column.field in ("use", "exclude", "convexity") and column.clarity == Clarity.SUGGESTED:
            return self._unread_problem
        if column.field == "override":
            return self._override_problem
        if any(_names_other_figures(column, cell, self._convention) for cell in column.distinct):
            return self._product_problem
        may_start = column.clarity == Clarity.UNKNOWN or column.field in ("start", "date")
        return (
            self._start_problem
            if (may_start or column.field == "reset_date") and column.holds("date")
            else None
        )

    def _spread_problem(self, cell: Plain, quote: Quote) -> str | None:
        """Beside a bid and an ask, it is the gap between them."""
        is_gap_of_sides = self._has_sides or is_nil(cell)
        return None if is_gap_of_sides else "a spread is read only on a basis swap; take it into the quote"

    def _override_problem(self, cell: Plain, quote: Quote) -> str | None:
        return None if is_nil(cell) else "it may replace the quote; put the one that you mean under Rate"

    def _product_problem(self, cell: Plain, quote: Quote) -> str | None:
        is_other = _names_other_figures(self._column, cell, self._convention)
        return (
            f"'{shown(cell)}' is not a {self._convention.name} quote; leave the row out" if is_other else None
        )

    def _unread_problem(self, cell: Plain, quote: Quote) -> str | None:
        field = self._column.field
        if field == "convexity":
            matters = quote.kind == "future" and quote.convexity is None and not is_nil(cell)
        else:
            matters = parse_flag(cell) == (field == "exclude")
        title = field.capitalize()
        return (
            f"it may be the {title} column; say so with the option columns={self._column.name}:{title}"
            if matters
            else None
        )

    def _currency_problem(self, cell: Plain, quote: Quote) -> str | None:
        currency = currency_named(shown(cell)) or shown(cell).upper()
        self._currency = self._currency or currency
        if same_currency(currency, self._currency):
            return None
        return (
            f"it is in {currency}, but the curve is in {self._currency}; "
            f"keep one currency with the option where={self._column.name}:{self._currency}"
        )

    def _legs(self, quote: Quote, term: str) -> dict[str, Any]:
        """The options that the column may speak of, with their values."""
        product = PRODUCTS.get(quote.kind)
        named = (self._column.header.leg,) if self._column.header.leg else ("fixed", "float")
        legs = named if product and product.has_coupons and not product.is_spread else ("float",)
        legs = legs[:1] if product and product.is_security else legs
        return {f"{leg}_{term}": getattr(self._convention, f"{leg}_{term}") for leg in legs}

    def _differs(self, cell: Plain, option: str, value: object) -> str:
        return (
            f"it is {spoken(cell)}, which is not as {self._convention.name} has it; "
            f"give the option {option}={value}"
        )

    def _frequency_problem(self, cell: Plain, quote: Quote) -> str | None:
        months, legs = terms.parse_frequency(cell), self._legs(quote, "frequency")
        if not months or months < 0 or months in legs.values():
            return None
        length = getattr(quote.end, "years", 100 * PRODUCTS[quote.kind].has_coupons) * 12
        # A swap that pays once is the same at any longer frequency. A bare number may count months.
        own = legs.values() if PRODUCTS[quote.kind].has_coupons else ()
        if length <= min((months, *own)) + 0.01 or cell in legs.values():
            return None
        return self._differs(cell, next(iter(legs)), f"{months}M")

    def _day_count_problem(self, cell: Plain, quote: Quote) -> str | None:
        count, legs = terms.read_day_count(cell), self._legs(quote, "day_count")
        if self._convention.is_textbook or quote.kind == "node":
            if count != "ACT/365F" and self._convention.points != "discount":
                self._account.warn(
                    f"column {self._column.name}", f"the rates are {count}, but are taken as ACT/365F"
                )
            return None
        if self._column.header.leg == "fixed" and next(iter(legs)) != "fixed_day_count":
            return None
        return (
            None
            if any(terms.same_day_count(count, each) for each in legs.values())
            else self._differs(cell, next(iter(legs)), count)
        )

    def _lag_problem(self, cell: Plain, quote: Quote, option: str) -> str | None:
        if self._convention.is_textbook or (
            option == "spot_lag" and not isinstance(quote.start, Tenor | None)
        ):
            return None
        lag, convention = terms.read_lag(cell), self._convention
        own = convention.spot_lag_on(self._today) if option == "spot_lag" else convention.payment_lag
        own *= option == "spot_lag" or PRODUCTS[quote.kind].has_coupons
        is_own = lag == own or (option == "payment_lag" and lag == convention.payment_lag)
        return None if is_own else self._differs(cell, option, lag)

    def _warn_unless(self, cell: Plain, reader: Callable[[Plain], str], option: str) -> None:
        """Systems name these loosely, and they move a date by a day or so."""
        try:
            agrees = self._convention.is_textbook or reader(cell) == getattr(self._convention, option)
        except CurveError:
            agrees = False
        if not agrees:
            own = getattr(self._convention, option)
            self._account.warn(
                f"column {self._column.name}", f"it has {shown(cell)}, but the curve's {option} is {own}"
            )

    def _compounding_problem(self, cell: Plain, quote: Quote) -> str | None:
        if self._convention.points not in ("zero", "forward"):
            is_usual = (
                self._convention.points or parse_method(cell) is not None or terms.parse_frequency(cell)
            )
            return (
                None
                if is_usual
                else f"'{shown(cell)}' is not how {self._convention.name} quotes compound; clear it"
            )
        if terms.read_compounding(cell) == self._convention.compounding:
            return None
        return f"it is {shown(cell)}; give the option compounding={shown(cell).lower()}"

    def _option_problem(self, cell: Plain, quote: Quote) -> str | None:
        return None if is_nil(cell) else "a callable bond cannot be priced; leave the row out"

    def _inflation_problem(self, cell: Plain, quote: Quote) -> str | None:
        return (
            None
            if is_nil(cell) or cell == 1
            else "it is linked to inflation, which cannot be priced; leave the row out"
        )

    def _start_problem(self, cell: Plain, quote: Quote) -> str | None:
        """A date well inside the life of a quote that was taken to start at spot may be its start."""
        if (
            quote.start is not None
            or quote.kind not in ("swap", "basis", "deposit", "fra")
            or not isinstance(quote.end, float)
        ):
            return None
        day = read_day(cell, self._order) if looks_like_day(cell) else 0
        if not self._convention.spot(self._today) + _A_WEEK < day < quote.end - _A_WEEK:
            return None
        return f"{iso(day)} may be its start; say so with the option columns={self._column.name}:Start"
