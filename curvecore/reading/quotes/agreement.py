"""Whether the rest of a row agrees with how its quote was read: its market, and any terms beside it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from curvecore.basics.errors import CurveError, located
from curvecore.dates.serials import iso
from curvecore.instruments.convention import Convention
from curvecore.instruments.deals import Quote
from curvecore.reading.account import Account
from curvecore.reading.cells import terms
from curvecore.reading.cells.currencies import currency_named, same_currency
from curvecore.reading.cells.days import looks_like_day, read_day
from curvecore.reading.cells.indices import IndexName
from curvecore.reading.cells.products import is_no_plain_bond, parse_product
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import Plain, is_gap, parse_flag, shown, spoken
from curvecore.reading.meaning.columns import Clarity, Column

# Fields that give a quote nothing, but must agree with its convention.
CHECKED = (
    "currency",
    "frequency",
    "day_count",
    "adjustment",
    "calendar",
    "payment_lag",
    "spot_lag",
    "compounding",
    "option",
    "inflation",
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
    product = parse_product(cell)
    return "type" in column.header.words and bool(
        product.unpriced or (product.points and not convention.points and not product.unknown)
    )


class Agreement:
    """Checks the cell of one column that gives no field against each quote."""

    def __init__(
        self, column: Column, convention: Convention, today: float, order: str | None, account: Account
    ) -> None:
        self._column, self._convention, self._today = column, convention, today
        self._order, self._account = order, account
        self._currency = convention.currency
        self._test = self._chosen_test()

    @property
    def matters(self) -> bool:
        return self._test is not None

    def check(self, cell: Plain, quote: Quote) -> None:
        if self._test and not is_gap(cell):
            with located(self._column.name):
                if problem := self._test(cell, quote):
                    raise CurveError(f"{problem}, or set the column aside with ignore={self._column.name}")

    def _chosen_test(self) -> Callable[[Plain, Quote], str | None] | None:
        column = self._column
        if column.clarity == Clarity.OTHER_MATTER or not column.sample:
            return None
        if column.field in CHECKED:
            return getattr(self, f"_{column.field}_problem")
        if column.clarity == Clarity.UNKNOWN and column.holds("currency"):
            return self._currency_problem
        if column.clarity == Clarity.UNKNOWN and column.holds("day count"):
            return self._day_count_problem
        if column.field in ("use", "exclude", "convexity") and column.clarity == Clarity.SUGGESTED:
            return self._unread_problem
        if column.clarity == Clarity.UNKNOWN and {True, False} == {
            parse_flag(cell) for cell in column.sample
        }:
            self._account.warn(
                f"column {column.name}",
                f"it is set aside; if it chooses the quotes, give the option columns={column.name}:Use",
            )
        if column.field == "override":
            return self._override_problem
        if any(_names_other_figures(column, cell, self._convention) for cell in column.distinct):
            return self._product_problem
        may_start = column.clarity == Clarity.UNKNOWN or column.field in ("start", "reset_date", "date")
        return self._start_problem if may_start and column.holds("date") else None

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
        is_single = quote.kind not in ("swap", "bond")
        legs = (
            ("float",)
            if is_single
            else (self._column.header.leg,)
            if self._column.header.leg
            else ("fixed", "float")
        )
        return {
            f"{leg}_{term}": getattr(self._convention, f"{leg}_{term}")
            for leg in legs[: 1 if quote.kind == "bond" else 2]
        }

    def _differs(self, cell: Plain, option: str, value: object) -> str:
        return (
            f"it is {spoken(cell)}, which is not as {self._convention.name} has it; "
            f"give the option {option}={value}"
        )

    def _frequency_problem(self, cell: Plain, quote: Quote) -> str | None:
        months, legs = terms.parse_frequency(cell), self._legs(quote, "frequency")
        if quote.kind not in ("swap", "bond") or not months or months < 0 or months in legs.values():
            return None
        length = getattr(quote.end, "years", 100) * 12
        # A swap that pays once is the same at any longer frequency. A bare number may count months.
        if length <= min(months, *legs.values()) + 0.01 or cell in legs.values():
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
        if quote.kind == "future" or (
            self._column.header.leg == "fixed" and quote.kind not in ("swap", "bond")
        ):
            return None
        return (
            None
            if any(terms.same_day_count(count, each) for each in legs.values())
            else self._differs(cell, next(iter(legs)), count)
        )

    def _lag_problem(self, cell: Plain, quote: Quote, option: str) -> str | None:
        is_ruled = quote.kind in ("swap", "bond") and not self._convention.is_textbook
        if not is_ruled or (option == "spot_lag" and quote.start is not None):
            return None
        lag, convention = terms.read_lag(cell), self._convention
        own = convention.spot_lag_on(self._today) if option == "spot_lag" else convention.payment_lag
        return None if lag == own else self._differs(cell, option, lag)

    def _payment_lag_problem(self, cell: Plain, quote: Quote) -> str | None:
        return self._lag_problem(cell, quote, "payment_lag")

    def _spot_lag_problem(self, cell: Plain, quote: Quote) -> str | None:
        return self._lag_problem(cell, quote, "spot_lag")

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

    def _adjustment_problem(self, cell: Plain, quote: Quote) -> None:
        self._warn_unless(cell, terms.read_adjustment, "roll")

    def _calendar_problem(self, cell: Plain, quote: Quote) -> None:
        self._warn_unless(cell, terms.read_calendar, "calendar")

    def _compounding_problem(self, cell: Plain, quote: Quote) -> str | None:
        if (
            self._convention.points not in ("zero", "forward")
            or terms.read_compounding(cell) == self._convention.compounding
        ):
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
            or quote.kind not in ("swap", "deposit", "fra")
            or not isinstance(quote.end, float)
        ):
            return None
        day = read_day(cell, self._order) if looks_like_day(cell) else 0
        if not self._convention.spot(self._today) + _A_WEEK < day < quote.end - _A_WEEK:
            return None
        return f"{iso(day)} may be its start; say so with the option columns={self._column.name}:Start"
