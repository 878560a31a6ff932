"""Columns that are not clear, but whose words or contents suggest a term.

Each is read as the term that it suggests. Where that agrees with how the row was read, it is set aside.
Where it does not, the table is refused, with the option that settles the matter.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.dates.tenors import UNIT_OF
from curvecore.instruments.pairs import FX_KINDS
from curvecore.pricing.book import Book
from curvecore.reading.cells import terms
from curvecore.reading.cells.currencies import currency_named
from curvecore.reading.cells.indices import index_within, split_spread
from curvecore.reading.cells.products import (
    CHANGING,
    TWO_CURRENCIES,
    ZERO_COUPON,
    is_no_plain_bond,
    opposite,
    parse_product,
    unpriced,
)
from curvecore.reading.cells.states import is_alive, is_nil
from curvecore.reading.cells.values import (
    SIZES,
    Plain,
    is_numeric,
    parse_flag,
    read_amount,
    shown,
    spoken,
)
from curvecore.reading.meaning.columns import Clarity, Column, title_of
from curvecore.reading.meaning.contents import is_index, known_product, mostly
from curvecore.reading.trades import checks
from curvecore.reading.trades.amounts import differ, signs
from curvecore.reading.trades.checks import TermCheck
from curvecore.reading.trades.dates import SAME_DATE, days_in, fixed_days
from curvecore.reading.trades.fees import FEE_WORDS
from curvecore.reading.trades.products import Nature
from curvecore.reading.trades.records import Records, each_row, is_filled, where_given
from curvecore.reading.trades.strikes import same_rates
from curvecore.reading.trades.suspects import (
    DAY_COUNT_WITHIN,
    is_in_bp,
    looks_like_rate,
    number_in,
    suggested_field,
)
from curvecore.reading.trades.unpriced import date_check

_THEIRS = frozenset(("counterparty", "client", "customer", "their", "they"))


_A_SIDE = re.compile(r"(?i)(pay(er|s)?|rec(v|eive[rs]?)?|rcv)(?![a-z])")
# A curve under one of these words is not the floating rate's.
_OTHER_CURVES = frozenset(
    ("discount", "funding", "hedge", "hedged", "loan", "comment", "note", "book", "name", "strategy")
)

# How each term of a convention is read from a doubtful column, and what it must then agree with.
_MUST_AGREE: dict[str, tuple[Callable[[Plain], Any], Callable[[Any, checks.Scheduled], Any]]] = {
    "currency": (lambda cell: currency_named(shown(cell)) or None, checks.is_its_currency),
    "convention": (lambda cell: index_within(split_spread(shown(cell))[0]), checks.is_its_index),
    "day_count": (
        lambda cell: terms.read_day_count(
            found[0] if (found := DAY_COUNT_WITHIN.search(shown(cell))) else cell
        ),
        checks.is_either_day_count,
    ),
    "frequency": (terms.parse_frequency, checks.is_either_frequency),
    "index_tenor": (terms.parse_frequency, checks.is_float_frequency),
    "reset_frequency": (terms.parse_frequency, checks.is_float_frequency),
    "fixing_lag": (terms.read_lag, checks.is_fixing_lag),
    "payment_lag": (terms.read_lag, partial(checks.is_conventional, "payment_lag")),
    "calendar": (terms.read_calendar, partial(checks.is_conventional, "calendar")),
    "adjustment": (terms.read_adjustment, partial(checks.is_conventional, "roll")),
}
_OTHER_STUB = re.compile(r"(?i)long|back|end|final|last")


class AsRead(NamedTuple):
    """How the rows were read, for the other columns to be compared with."""

    book: Book
    natures: Categorical[Nature]
    kinds: Array
    changes: Array
    order: str | None


def _said_of(what: str, cell: Plain) -> Any:
    return getattr(known_product(cell), what) or None


def _quietly(reader: Callable[[Plain], Any]) -> Callable[[Plain], Any]:
    def read(cell: Plain) -> Any:
        with suppress(CurveError):
            return reader(cell)
        return None

    return read


class Doubts:
    def __init__(self, records: Records, read: AsRead) -> None:
        self._records, self._read = records, read
        book = read.book
        self._given = {column.field for column in records.columns if column.is_clear}
        self._is_typed = each_row(read.natures, lambda nature: bool(nature.kind), bool)
        self._is_directed = each_row(read.natures, lambda nature: bool(nature.direction), bool)
        self._is_undated = ~where_given(book.start) & (True if book.traded is None else np.isnan(book.traded))

    def checks(self) -> Iterator[TermCheck]:
        """Refuses what can be judged at once, and gives checks for what needs the curve."""
        for column in self._records.columns:
            if (
                column.clarity == Clarity.IGNORED
                or self._records.account.is_used(column.name)
                or column.sources
                or column.header.words & FEE_WORDS
                or not column.sample
            ):
                continue
            field = column.field if column.clarity != Clarity.UNKNOWN else ""
            self._lost_side(column)
            self._lost_rate(column)
            if column.clarity == Clarity.OTHER_MATTER:
                yield from self._other_matter(column)
            elif column.is_clear:
                yield from self._outranked(column)
            else:
                yield from self._unclear(column, field or suggested_field(column, self._given))

    def _lost_side(self, column: Column) -> None:
        """Whatever its header, a column may be all that tells payers from receivers."""
        book, words = self._read.book, column.header.words
        if self._is_directed.all() or (book.notional < 0).any():
            return
        if words & {"sign", "signed"} or column.field in ("notional", "quantity"):
            sizes = self._each(column, lambda cell: _quietly(read_amount)(cell) or 0.0, float)
            is_same = (
                (sizes == -1)
                | ~differ(book.notional, sizes * column.header.size)
                | (column.field == "quantity")
            )
            self._refuse(column, "notional", ~self._is_directed & (sizes < 0) & is_same)
        elif all(_A_SIDE.match(shown(cell)) for cell in column.sample) and not words & _THEIRS:
            pays = ~self._is_directed & self._each(
                column, lambda cell: shown(cell)[:3].lower() == "pay", bool
            )
            if column.clarity == Clarity.OTHER_MATTER and not column.field:
                self._records.warn(
                    pays, column.name, "it speaks of paying, but with no Direction the trade receives fixed"
                )
            elif column.header.leg != "float":
                self._refuse(
                    column,
                    "direction",
                    pays & self._each(column, lambda cell: not known_product(cell).direction, bool),
                )

    def _lost_rate(self, column: Column) -> None:
        """A trade must not be struck at par while a rate stands in its row."""
        at_par = self._read.book.is_at_par & (self._read.kinds != "future")
        if (
            at_par.any()
            and column.clarity != Clarity.OTHER_MATTER
            and column.field in ("", "leg", "party", "type", "direction")
        ):
            has_rate = self._each(
                column,
                lambda cell: re.search("[0-9] ?%", shown(cell)) is not None and not is_index(cell),
                bool,
            )
            self._refuse(column, "rate", at_par & has_rate & ("rate" not in self._given))

    def _remedy(self, column: Column, field: str) -> str:
        if field == "direction" and (column.header.words & _THEIRS):
            return (
                f"the column '{column.name}' may be the other party's direction, and nothing gives ours; "
                f"add a Direction column, or give the option ignore={column.name}"
            )
        title = title_of(field)
        return (
            f"the column '{column.name}' looks like the {title.lower()}, and its <cell> is not how the row "
            "was read; "
            f"give the option columns={column.name}:{title}, or ignore={column.name}"
        )

    def _refuse(self, column: Column, field: str, disagrees: Array) -> None:
        for row in np.flatnonzero(disagrees)[:1]:
            cell = column.cells[row]
            problem = self._remedy(column, field).replace(
                "<cell>", shown(cell) if field == "notional" else spoken(cell)
            )
            raise CurveError(f"{self._records.row_name(row)}: {problem}")

    def _each(self, column: Column, function: Callable[[Plain], Any], dtype: type | None = None) -> Array:
        return each_row(column.coded, function, dtype)

    def _is_silent(self, field: str) -> Array:
        """The rows that give no currency or index of their own, and so leave room for doubt."""
        return each_row(self._read.natures, lambda nature: not getattr(nature, field, ""), bool)

    def _agreement(self, column: Column, field: str, reader: Callable[[Plain], Any]) -> TermCheck:
        return TermCheck(
            column=column.name,
            cells=column.cells,
            values=self._records.read(column, reader, self._is_silent(field)),
            agrees=_MUST_AGREE[field][1],
            problem=self._remedy(column, field),
        )

    def _unclear(self, column: Column, field: str) -> Iterator[TermCheck]:
        if field in _MUST_AGREE:
            yield self._agreement(column, field, _quietly(_MUST_AGREE[field][0]))
            if field == "convention":
                has_spread = self._each(column, lambda cell: bool(split_spread(shown(cell))[1]), bool)
                self._refuse(
                    column, field, has_spread & (self._read.book.spread == 0) & (self._read.kinds == "swap")
                )
        elif field in ("start", "end", "trade_date", "value_date"):
            yield from self._dates(column, field)
        elif field in ("type", "direction", "leg", "pays"):
            self._products(column, field)
            for name, other in (("currency", "currency"), ("floating", "convention")):
                yield self._agreement(column, other, partial(_said_of, name))
        elif field == "status":
            self._refuse(column, field, self._each(column, lambda cell: is_alive(cell) is False, bool))
        elif field in ("use", "cancelled"):
            self._refuse(
                column,
                field,
                self._each(column, lambda cell: parse_flag(cell) == (field == "cancelled"), bool),
            )
        elif field in ("rate", "notional", "spread"):
            self._figures(column, field)
        elif field == "stub":
            is_other = self._each(
                column,
                lambda cell: not is_nil(cell) and bool(_OTHER_STUB.search(f"{column.name} {cell}")),
                bool,
            )
            self._refuse(column, field, is_other & ("stub" not in self._given))
        elif field in ("roll", "end_of_month", "fixing_time", "spot_lag", "party"):
            problem = f"it may be the {title_of(field).lower()}, but is set aside"
            self._records.warn(~self._each(column, is_nil, bool), column.name, problem)

    def _outranked(self, column: Column) -> Iterator[TermCheck]:
        """A clear column that was not needed may still show that something is missing."""
        book, kinds = self._read.book, self._read.kinds
        if column.field == "party" and (book.notional >= 0).all():
            self._records.require(
                self._is_directed | ~is_filled(column),
                column.name,
                "this says who pays, but not which party is ours; add a Direction column, or give the "
                f"option ignore={column.name}",
            )
        elif column.field == "price":
            self._refuse(
                column,
                "rate",
                book.is_at_par & (kinds != "bond") & self._each(column, looks_like_rate, bool),
            )
        elif column.field == "current_fixing" and all(map(is_in_bp, column.sample)):
            self._figures(column, "spread")
        elif column.field in ("tenor", "end") and not column.holds("term"):
            yield from self._unclear(column, suggested_field(column, self._given))
        elif column.field == "start":
            yield from self._dates(column, "start")
        elif column.field == "unit":
            has_size = self._each(
                column, lambda cell: shown(cell).lower() in SIZES or shown(cell).upper() in UNIT_OF, bool
            )
            problem = (
                "write each size or tenor with its unit, as 25m or 5Y, and give the option "
                f"ignore={column.name}"
            )
            is_bare = any(
                is_numeric(cell) and number_in(cell) < 1e5
                for each in self._records.claims("notional", "tenor")
                for cell in each.sample
            )
            self._records.require(~has_size | (not is_bare), column.name, problem)
        elif column.field == "value_date" or (column.field == "date" and column.header.words == {"date"}):
            yield from self._dates(column, "start" if column.field == "value_date" else "trade_date")
        elif column.field == "security":
            for row in np.flatnonzero(self._each(column, is_no_plain_bond, bool))[:1]:
                raise self._records.fail(
                    row, column.name, unpriced(column.cells[row], parse_product(shown(column.cells[row])))
                )

    def _other_matter(self, column: Column) -> Iterator[TermCheck]:
        """A name or a mark is harmless, unless it is all that the table has for a term with a default."""
        names_index = column.header.words & {"curve", "rate"} and not column.header.words & _OTHER_CURVES
        if names_index and column.holds("index"):
            yield from self._unclear(column, "convention")
        elif column.field == "day_count":
            yield from self._unclear(column, "day_count")
        elif column.field in ("direction", "pays", "leg") or (
            column.field == "rate" and "rate" not in self._given and mostly(looks_like_rate, column.sample)
        ):
            yield from self._unclear(column, column.field)
        elif column.field == "start" and "start" not in self._given:
            yield from self._dates(column, "start")
        elif column.field == "status":
            self._records.warn(
                self._each(column, lambda cell: is_alive(cell) is False, bool),
                column.name,
                "it suggests that the trade is dead, but the trade is valued",
            )

    def _dates(self, column: Column, field: str) -> Iterator[TermCheck]:
        book = self._read.book
        if field in ("start", "end"):
            given = fixed_days(book.start if field == "start" else book.end)
            days = days_in(
                self._records,
                column,
                self._read.order or "dmy",
                ~np.isnan(given) & (self._read.kinds != "bond" if field == "start" else True),
            )
            self._refuse(column, field, (np.abs(days - given) > SAME_DATE) & (not column.is_clear))
        if field != "end":
            days = days_in(self._records, column, self._read.order or "dmy", self._is_undated)
            agrees = checks.is_today if field == "start" else checks.is_not_past
            yield date_check(column, days, agrees, self._remedy(column, field))
        else:
            is_counted = np.isnan(fixed_days(book.end)) & self._is_undated
            self._refuse(
                column,
                field,
                is_counted
                & is_filled(column)
                & column.holds("date")
                & (column.header.words & {"maturity", "end"} != set()),
            )

    def _products(self, column: Column, field: str) -> None:
        kinds, header = self._read.kinds, column.header
        cells = column.coded
        products = Categorical([known_product(cell) for cell in cells.values], cells.codes)
        why = each_row(products, lambda product: product.unpriced, str)
        is_given = (why == CHANGING) & self._read.changes
        is_given |= (why == ZERO_COUPON) & self._read.book.is_zero_coupon
        is_given |= (why == TWO_CURRENCIES) & np.isin(kinds, FX_KINDS)
        for row in np.flatnonzero((why != "") & ~is_given)[:1]:
            error = unpriced(column.cells[row], products.values[products.codes[row]])
            raise self._records.fail(
                row,
                column.name,
                f"{error}; to value it as a plain {kinds[row]}, give the option ignore={column.name}",
            )
        self._refuse(column, "status", each_row(products, lambda product: product.is_dead, bool))
        said = each_row(products, lambda product: product.kind)
        self._refuse(column, "type", ~self._is_typed & (said != "") & (said != kinds))

        def direction(cell: Plain) -> str:
            if field == "pays" and (flag := parse_flag(cell)) is not None:
                found = header.side if flag else opposite(header.side)
            elif (
                field == "leg"
                and header.side in ("pay", "receive")
                and (leg := "float" if is_index(cell) else known_product(cell).leg)
            ):
                found = header.side if leg == "fixed" else opposite(header.side)
            else:
                found = known_product(cell).direction
            return opposite(found) if (header.leg == "float") != bool(header.words & _THEIRS) else found

        directions = self._each(column, direction)
        is_trading = (directions == "buy") | (directions == "sell")
        # On a swap, buy and sell cannot be compared with anything, and signed notionals show the side.
        unsure = is_trading & (kinds == "swap")
        sign = signs(directions, kinds)
        contradicts = np.where(
            unsure,
            (field == "direction" or len(str(column.sample[0])) > 1)
            and (self._read.book.notional >= 0).all(),
            sign * self._read.book.notional < 0,
        )
        # A client's side is ours on a fund's blotter, and the reverse of ours on a bank's.
        is_anyones = bool(header.words & {"client", "customer"}) and (self._read.book.notional >= 0).all()
        self._refuse(column, "direction", ~self._is_directed & (contradicts | (is_anyones & (sign != 0))))

    def _figures(self, column: Column, field: str) -> None:
        book, kinds = self._read.book, self._read.kinds
        claims = self._records.claims(field)
        if field == "notional":
            amounts = (
                self._each(column, lambda cell: _quietly(read_amount)(cell) or np.nan, float)
                * column.header.size
            )
            disagrees = differ(book.notional, amounts) & (not column.header.currency)
        elif field == "rate":
            numbers = self._each(
                column, lambda cell: number_in(cell) if looks_like_rate(cell) else np.nan, float
            )
            disagrees = (
                ~np.isnan(numbers)
                & (np.isnan(book.rate) | ~same_rates(book.rate, numbers))
                & ~np.isin(kinds, ("future", "cashflow", "bill"))
            )
        else:
            numbers = np.nan_to_num(self._each(column, number_in, float))
            disagrees = (numbers != 0) & ~same_rates(book.spread, numbers) & (kinds == "swap")
        if claims and claims[0].rank <= 0 and len(claims[0].header.words) > 1 and field != "spread":
            # 'Fixed Rate' leaves no doubt about which column is meant.
            self._records.warn(disagrees, column.name, f"it is not the {claims[0].name}, and is set aside")
            disagrees = disagrees & ~is_filled(claims[0])
        self._refuse(column, field, disagrees)
