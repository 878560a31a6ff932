"""The terms by which a trade departs from its convention."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.dates.daycounts import ICMA
from curvecore.instruments.deals import DealTerms
from curvecore.instruments.pairs import USD
from curvecore.reading.cells import terms
from curvecore.reading.cells.currencies import ANY_DOLLAR
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import Plain, is_gap, read_flag, shown, unreadable
from curvecore.reading.meaning.columns import Column
from curvecore.reading.trades import checks, overnight
from curvecore.reading.trades.checks import Scheduled, TermCheck
from curvecore.reading.trades.products import Nature
from curvecore.reading.trades.records import Records, combined, each_row, is_among, overlaid, where_given
from curvecore.reading.trades.unpriced import collateral_in

Reader = Callable[[Column], Callable[[Plain], Any]]


def plainly(read: Callable[[Plain], Any]) -> Reader:
    """A reader for any column, to which a dash or N/A is a blank."""

    def reader(column: Column) -> Callable[[Plain], Any]:
        def read_cell(cell: Plain) -> Any:
            try:
                return None if is_gap(cell) else read(cell)
            except CurveError as error:
                raise CurveError(f"{error}, or set the column aside with ignore={column.name}") from None

        return read_cell

    return reader


def _frequency(column: Column) -> Callable[[Plain], int | None]:
    in_months = column.header.time_unit == "M" or "month" in column.header.words or column.header.size == 1e6

    def read(cell: Plain) -> int | None:
        number = bare_number(cell)
        months = (
            None if number == 0 else terms.parse_frequency(f"{number:g}M" if in_months and number else cell)
        )
        if months is None and number != 0:
            raise unreadable(cell, "a frequency such as 6M, quarterly, or 2 (payments a year)")
        return months

    return plainly(read)(column)


def _mapped(readings: Categorical[Any], function: Callable[[Any], Any]) -> Categorical[Any]:
    return Categorical(
        [None if value is None else function(value) for value in readings.values], readings.codes
    )


class TermReader:
    """Terms that we price go into each trade's `DealTerms`.

    The rest must agree with its convention: see `checks`.
    """

    def __init__(self, records: Records, kinds: Array, has_start: Array) -> None:
        self._records, self._kinds, self._has_start = records, kinds, has_start
        self._has_coupons = is_among(kinds, "swap", "basis", "bond", "xccy")
        self.checks: list[TermCheck] = []

    def _one(self, columns: Sequence[Column], reader: Reader, rows: Array | None = None) -> Categorical[Any]:
        """Several columns may give a term, as one for each leg does, if they say the same."""
        for first, second in combinations(columns, 2):
            one, other = (
                each_row(self._records.read(each, reader(each), rows), repr, object)
                for each in (first, second)
            )
            self._records.require(
                (one == other) | (one == "None") | (other == "None"),
                second.name,
                f"it is not the same as {first.name}, which cannot be priced; "
                f"set one aside, as with ignore={second.name}",
            )
        return self._records.first_given(columns, reader, rows)

    def _check(
        self,
        columns: Sequence[Column],
        reader: Reader,
        agrees: Callable[[Any, Scheduled], Any],
        problem: str,
        rows: Array | None = None,
    ) -> None:
        for column in columns:
            values = self._records.read(column, reader(column), rows)
            if any(value is not None for value in values.values):
                advice = f"{problem}; if it does not matter, set the column aside with ignore={column.name}"
                self.checks.append(
                    TermCheck(
                        column=column.name, cells=column.cells, values=values, agrees=agrees, problem=advice
                    )
                )

    def _by_leg(self, field: str) -> tuple[list[Column], list[Column], list[Column]]:
        """The columns for the fixed leg, those for the floating leg, and any that the first outrank."""
        fixed, floating, either = (
            [each for each in self._records.claims(field) if each.header.leg == leg]
            for leg in ("fixed", "float", "")
        )
        return (fixed, floating, either) if fixed else (either, floating, [])

    def _or_plain(
        self, fixed: Categorical[Any], spare: list[Column], reader: Reader, rows: Array
    ) -> Categorical[Any]:
        """In a mixed blotter, bonds may use a plain Frequency beside the swaps' Fixed frequency."""
        if not spare:
            return fixed
        plain = self._one(spare, reader, rows & ~where_given(fixed))
        return overlaid(fixed, plain, where_given(plain))

    def _frequencies(self, natures: Categorical[Nature]) -> dict[str, Categorical[Any]]:
        if not self._records.claims("frequency", "reset_frequency", "index_tenor"):
            return {}
        fixed, floating, spare = self._by_leg("frequency")
        if len(fixed) > 1 and all(each.header.leg == "" for each in fixed):
            # 'Coupon Frequency' beside 'Frequency' is the more specific.
            fixed, spare = sorted(fixed, key=lambda each: -len(each.header.words))[:1], fixed

        def once(column: Column) -> Callable[[Plain], Any]:
            return lambda cell: (
                months
                if (months := _frequency(column)(cell))
                and months < 0
                and (months == terms.ONCE or column in fixed)
                else None
            )

        records, is_zero_coupon = self._records, each_row(natures, lambda nature: nature.zero_coupon, bool)
        self._check(
            [*fixed, *floating],
            once,
            checks.pays_once,
            "a leg that pays <cell> needs the Type zero_coupon_swap",
            self._has_coupons & ~is_zero_coupon,
        )
        own = self._one(fixed, _frequency, self._has_coupons)
        self._check(
            spare,
            _frequency,
            checks.is_either_frequency,
            "<cell> is the frequency of neither leg",
            where_given(own),
        )
        resets = [*floating, *self._records.claims("reset_frequency")]

        is_unnamed = each_row(natures, lambda nature: not (nature.convention or nature.floating), bool)
        self._check(
            self._records.claims("index_tenor"),
            _frequency,
            checks.is_float_frequency,
            "an index of <cell> is not <convention>",
            is_unnamed,
        )

        def regular(column: Column) -> Callable[[Plain], Any]:
            return lambda cell: None if (months := _frequency(column)(cell)) == terms.ONCE else months

        self._check(
            resets,
            regular,
            checks.is_float_frequency,
            "a floating leg of <cell> on <convention> cannot be priced",
            self._kinds == "swap",
        )
        for column in fixed if is_zero_coupon.any() else ():
            is_regular = each_row(
                records.read(column, _frequency(column), is_zero_coupon),
                lambda months: 0 < (months or 0) < 12,
                bool,
            )
            records.require(
                ~is_regular, column.name, "a zero-coupon swap's rate compounds yearly; leave this blank"
            )
        self._check(
            spare,
            once,
            checks.pays_once,
            "a leg that pays <cell> cannot be priced",
            self._has_coupons & ~where_given(own),
        )
        found = {
            "frequency": self._or_plain(own, spare, _frequency, self._has_coupons),
            "float_frequency": self._one(floating, _frequency, self._has_coupons),
        }
        return {name: _mapped(each, lambda months: max(months, 0)) for name, each in found.items()}

    def _day_counts(self) -> dict[str, Categorical[Any]]:
        if not self._records.claims("day_count"):
            return {}
        fixed, floating, spare = self._by_leg("day_count")
        reader, accrues = (
            plainly(terms.read_day_count),
            self._has_coupons | is_among(self._kinds, "fra", "deposit"),
        )
        own = self._one(fixed, reader, accrues)
        self._check(
            spare,
            reader,
            checks.is_either_day_count,
            "<cell> is the day count of neither leg",
            where_given(own),
        )

        def floating_count(cell: Plain) -> str:
            if (count := terms.read_day_count(cell)) == ICMA:
                raise CurveError(f"{ICMA} is for fixed coupons; give another day count")
            return count

        return {
            "day_count": self._or_plain(own, spare, reader, accrues),
            "float_day_count": self._one(
                floating, plainly(floating_count), accrues & (self._kinds != "bond")
            ),
        }

    def _observation(self) -> dict[str, Categorical[Any]]:
        records = self._records
        if not records.claims("lookback", "observation_shift", "lockout", "averaging"):
            return {}
        is_swap = is_among(self._kinds, "swap", "basis", "xccy")

        def floating(field: str, reader: Reader) -> Categorical[Any]:
            return self._one(
                [each for each in records.claims(field) if each.header.leg != "fixed"], reader, is_swap
            )

        lookback, shift = (
            floating("lookback", plainly(overnight.read_days)),
            floating("observation_shift", plainly(overnight.read_shift)),
        )
        days, shift_days = (each_row(each, lambda value: value or 0, float) for each in (lookback, shift))
        is_flag, name = each_row(shift, lambda value: value is True, bool), records.name("observation_shift")
        records.require(
            (shift_days < 2) | (days == 0) | (days == shift_days),
            name,
            "it is not the same as the Lookback; write TRUE if the lookback shifts the weights too",
        )
        has_lookbacks = any(each.field == "lookback" and each.is_clear for each in records.columns)
        records.require(
            ~is_flag | where_given(lookback), name, "it gives no number of days; give a Lookback too"
        )
        return {
            "lookback": overlaid(lookback, shift, (days == 0) & (shift_days > has_lookbacks) & ~is_flag),
            "observation_shift": _mapped(shift, bool),
            "lockout": floating("lockout", plainly(overnight.read_days)),
            "averaging": floating(
                "averaging",
                lambda column: plainly(lambda cell: overnight.read_averaging(cell, column.header))(column),
            ),
        }

    def _collateral(self) -> Categorical[Any]:
        """Only dollars can change a trade's discounting. Any other currency is checked against its own."""
        columns = self._records.claims("collateral")
        return self._records.first_given(
            columns, lambda _: lambda cell: USD if collateral_in(cell) == USD else None
        )

    def _conventional(self) -> None:
        claims, lag = self._records.claims, plainly(terms.read_lag)
        self._check(
            claims("fixing_lag"),
            lag,
            checks.is_fixing_lag,
            "<cell> is not the fixing lag of <convention>; give a lookback under Lookback",
        )
        self._check(
            claims("spot_lag"),
            lag,
            checks.is_spot_lag,
            "<cell> is not the spot lag of <convention>; give the trade a Start",
            ~self._has_start,
        )
        self._check(
            claims("fixing_time"),
            _in_arrears,
            checks.fixes_in_arrears,
            "a rate of <convention> that is fixed so (<cell>) cannot be priced",
        )

    def read(self, natures: Categorical[Nature]) -> Categorical[DealTerms]:
        claims, paying = self._records.claims, self._has_coupons
        parts = {
            **self._frequencies(natures),
            **self._day_counts(),
            **self._observation(),
            "stub": self._one(
                claims("stub"), plainly(lambda cell: None if is_nil(cell) else terms.read_stub(cell))
            ),
            "roll": self._one(claims("roll"), plainly(terms.read_roll_day)),
            "payment_lag": self._one(claims("payment_lag"), plainly(terms.read_lag), paying),
            "calendar": self._one(claims("calendar"), plainly(terms.read_calendar), paying),
            "adjustment": self._one(claims("adjustment"), plainly(terms.read_adjustment), paying),
            "end_of_month": self._one(claims("end_of_month"), plainly(read_flag), paying),
            "collateral": self._collateral(),
        }
        self._conventional()
        is_one_kind = bool((self._kinds == self._kinds[:1]).all())
        kinds = (
            Categorical(self._kinds[:1].tolist(), np.zeros(len(self._kinds), np.intp))
            if is_one_kind
            else Categorical.of(self._kinds.tolist())
        )
        firsts, codes = combined([kinds, natures, *parts.values()], len(self._kinds))
        found = []
        for row in firsts.tolist():
            nature, kind = natures.values[natures.codes[row]], kinds.values[kinds.codes[row]]
            given = {
                name: value
                for name, part in parts.items()
                if (value := part.values[part.codes[row]]) is not None
            }
            currency = "" if nature.currency == ANY_DOLLAR else nature.currency
            found.append(
                DealTerms(
                    "cashflow" if kind == "bill" else kind,
                    nature.convention,
                    currency,
                    zero_coupon=nature.zero_coupon,
                    **given,
                )
            )
        merged = Categorical.of(found)
        return Categorical(merged.values, merged.codes[codes])


def _in_arrears(column: Column) -> Callable[[Plain], bool | None]:
    def read(cell: Plain) -> bool | None:
        text = shown(cell).lower()
        if "arrear" in text or text.endswith("end"):
            return True
        if "advance" in text or text.endswith(("start", "begin")):
            return False
        # Systems leave the flag off on overnight legs, so only TRUE says anything.
        return True if "arrears" in column.header.words and not is_nil(cell) else None

    return read
