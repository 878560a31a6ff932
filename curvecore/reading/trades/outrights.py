"""The size, side and rates of FX forwards and FX swaps."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.rules import Rule
from curvecore.products.product import Treatment
from curvecore.products.terms import Term
from curvecore.reading.cells.currencies import currency_named
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.sides import side_currencies
from curvecore.reading.cells.states import is_nil, says_par
from curvecore.reading.cells.values import Plain, read_plain_number, shown
from curvecore.reading.meaning.columns import Column
from curvecore.reading.trades import pairs
from curvecore.reading.trades.amounts import in_stated_size
from curvecore.reading.trades.binding import Binding, plainly
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.figures import amounts_in, sizes_differ
from curvecore.reading.trades.records import cells_that, each_row, is_filled, or_nan
from curvecore.reading.trades.sides import signed
from curvecore.reading.trades.trades import Figures

_COUNTER = frozenset(("counter", "contra", "quote", "term"))
# Amounts are rounded, so the rate that two of them imply is only this close.
_SAME_RATE = 1e-4
# Ranks: of a header that is just Rate, and of one that any other outranks.
_PLAIN, _LAST = 3, 20
_WIDEST_RANGE = ((0.3,), (800,))
_MAY_BEAR = (
    Term.PRICE,
    Term.NOTIONAL,
    Term.LEG_AMOUNT,
    Term.PAIR_AMOUNT,
    Term.MARK,
    Term.SPOT_RATE,
    Term.POINTS,
)


def _is_placeholder(cell: Plain) -> bool:
    return is_nil(cell) and bare_number(cell) is None


def _small_number(cell: Plain) -> float:
    """One that is no date."""
    return bare_number(cell) or np.nan


def _number(cell: Plain) -> float:
    return cell if type(cell) is float else _small_number(cell)


class _Outrights:
    def __init__(self, binding: Binding, described: Categorical[Description]) -> None:
        self._binding, self._records, self._described = binding, binding.records, described
        self._base, self._counter = (pairs.of_pairs(described, field) for field in ("base", "counter"))
        self._is_swap = binding.treats(Term.NEAR_RATE, Treatment.TAKEN)
        self._rates_in = partial(pairs.fx_rates_in, self._records, described)

    def _amounts(self) -> list[tuple[Column, Array]]:
        """Each with its cells' currencies. Beside a plain notional, a Base Amount may be its worth today."""
        binding, records = self._binding, self._records
        columns = [
            *binding.take(Term.NOTIONAL),
            *(replace(each, rank=_LAST) for each in binding.take(Term.LEG_AMOUNT)),
        ]
        for term in (Term.PAIR_AMOUNT, Term.QUANTITY):
            columns += binding.take(term, ~records.any_of(map(is_filled, columns)))
        found = []
        for column in (each.kept(~cells_that(each, _is_placeholder)) for each in columns):
            codes, words = pairs.currencies_of(column, self._described), column.header.words
            named = self._base if "base" in words else self._counter if words & _COUNTER else codes
            found.append((column, np.where(codes == "", named, codes)))
        return found

    def _dealt_currency(self, amounts: list[tuple[Column, Array]]) -> tuple[Array, Array]:
        """That of each row's own amount, and whether that names none, so that other columns had to say."""
        binding, records, base = self._binding, self._records, self._base
        is_plain, dealt = records.none(), np.full(len(records), "", dtype=object)
        for column, codes in reversed(amounts):
            is_plain |= is_filled(column) & (codes == "")
            dealt = np.where(is_filled(column) & ((dealt != base) | (base == "")), codes, dealt)
        named = base
        for column in reversed(binding.take(Term.DIRECTION)):
            codes = each_row(column.coded, lambda cell: "".join(side_currencies(cell)), object)
            named = np.where((codes == base) | (codes == self._counter), codes, named)
        firsts = [each for each in records.claims("currency") if pairs.side_of(each) == "one"]
        columns = [*binding.take(Term.DEALT_CURRENCY), *(replace(each, rank=1) for each in firsts)]
        stated = each_row(
            binding.value(columns, plainly(lambda cell: currency_named(shown(cell)))), str, object
        )
        is_stated = ((stated == base) | (stated == self._counter)) & (stated != "")
        pairs.check_own_currency(binding, self._described, named, is_plain & ~is_stated)
        for column in binding.take(Term.DEALT_CURRENCY):
            problem = "<cell> is not the currency of its amount, which is used"
            records.warn(Rule.RIVALS, is_filled(column) & ~is_plain & (stated != dealt), column, problem)
        return np.where(is_plain, np.where(is_stated, stated, named), dealt), is_plain

    def _rate(self, near: Array) -> tuple[Array, Array]:
        """From its own column, or else as points on the near rate or on spot. Also the rows that say par."""
        binding, records = self._binding, self._records
        rates, prices, named = (binding.take(term) for term in (Term.RATE, Term.PRICE, Term.OUTRIGHT))
        # A plain Rate, or else a plain Price, is the outright. An FX Rate beside either is a mark.
        is_plain = {
            each: each.header.words <= {"rate", "price"} and not each.header.is_chosen
            for each in (*rates, *prices)
        }
        columns = [
            *rates,
            *(
                replace(each, rank=_LAST if rates else _PLAIN if is_plain[each] else each.rank)
                for each in prices
            ),
            *(replace(each, rank=_PLAIN) for each in named),
            *(replace(each, rank=_LAST + 1) for each in binding.take(Term.FX_RATE)),
        ]
        columns.sort(key=lambda each: each.rank)
        rate = binding.figure(columns, self._rates_in, is_excused=lambda each: each.field != Term.RATE)
        is_par = records.any_of(cells_that(each, says_par) for each in columns)
        for column in columns:
            if cells_that(column, says_par).any():
                binding.use(column)
        is_named = records.any_of(is_filled(each) for each in columns if each.rank < _PLAIN)
        points = or_nan(
            binding.value(
                binding.take(Term.POINTS, ~is_named),
                lambda _: lambda cell: None if is_nil(cell) else read_plain_number(cell),
            )
        )
        has_points, name = ~np.isnan(points), records.name("points")
        spot = binding.figure(binding.take(Term.SPOT_RATE, has_points & np.isnan(near)), self._rates_in)
        pip = pairs.of_pairs(self._described, "pip", np.nan)
        added = np.where(np.isnan(near), spot, near) + pip * points
        problem = f"its rate may or may not include them; give the outright under Rate, and ignore={name}"
        records.refuse(Rule.UNCLEAR, has_points & np.isnan(added), name, problem)
        for row in np.flatnonzero(np.abs(rate - added) > pip)[:1]:
            raise records.fail(
                Rule.RIVALS,
                row,
                name,
                f"they give an outright of {added[row]:.6g}, and not its Rate; mend one",
            )
        return np.where(np.isnan(rate) & ~is_par, added, rate), is_par

    def _with_other_amount(self, rate: Array, is_open: Array, column: Column, implied: Array) -> Array:
        """`implied` is the rate between the row's two amounts, and `is_open` marks the rows with no other."""
        records, has = self._records, ~np.isnan(implied)
        problem = "give an FX swap one amount, with its Near rate and its far Rate"
        records.refuse(Rule.NOT_ITS_TERM, has & self._is_swap, column, problem)
        pairs.check_in_range(records, self._described, np.where(is_open, implied, np.nan), column)
        is_odd = np.abs(implied / rate - 1) >= _SAME_RATE
        for row in np.flatnonzero(is_odd)[:1]:
            problem = f"its two amounts give a rate of {implied[row]:.6g}, and not its Rate"
            (records.refuse if pairs.side_of(column) else records.warn)(Rule.RIVALS, is_odd, column, problem)
        if has.any():
            self._binding.use(column)
        return np.where(is_open & has, implied, rate)

    def _check_no_lost_rate(self, size: Array, rows: Array) -> None:
        """A trade must not be struck at the market while its rate or other amount may be in its row."""
        lowest, highest = np.where(np.isnan(own := pairs.spot_ranges(self._described)), _WIDEST_RANGE, own)
        for column in self._binding.unused() if rows.any() else ():
            if (column.is_clear and column.field not in _MAY_BEAR) or column.counts_rows:
                continue
            numbers = each_row(column.coded, _small_number if column.holds("date") else _number, float)
            ratios = np.abs([numbers, numbers / size, size / numbers])
            problem = (
                f"it has none, though '{column.name}' may bear on it; give the outright under Rate, or "
                "write par"
            )
            is_rate = ((ratios >= lowest) & (ratios <= highest)).any(axis=0)
            self._records.refuse(Rule.UNCLEAR, rows & is_rate, self._records.name("rate"), problem)

    def read(self) -> Figures:
        binding, records, is_swap = self._binding, self._records, self._is_swap
        amounts = self._amounts()
        dealt, is_plain = self._dealt_currency(amounts)
        own = [
            replace(
                each.kept((codes == "") | (codes == dealt)),
                rank=each.rank + 2 * _LAST * bool(each.header.currency),
            )
            for each, codes in amounts
        ]
        own.sort(key=lambda each: each.rank)
        amount = in_stated_size(records, own, binding.figure(own, partial(amounts_in, records), sizes_differ))
        name, size = records.name("notional"), np.abs(amount)
        records.refuse(Rule.MISSING, np.isnan(amount), name, "it is blank; give an amount such as 25m")
        sides = pairs.read_fx_sides(binding, self._described, dealt, np.full(len(records), ""))
        has_minus = np.any([amounts_in(records, each) < 0 for each, _ in amounts], axis=0)
        pairs.check_unsigned(binding, own, (sides == 0) & ~has_minus & (amount > 0))
        amount = signed(records, amount, sides, name)

        near = binding.figure(binding.take(Term.NEAR_RATE), self._rates_in)
        rate, is_par = self._rate(near)
        is_base = dealt == self._base
        for column, codes in amounts:
            # Beside a plain Notional, one in dollars may be no more than its worth today.
            rows = (codes != "") & (codes != dealt) & (size > 0) & (~is_plain | bool(pairs.side_of(column)))
            implied = np.abs(amounts_in(records, column.kept(rows)) / size) ** np.where(is_base, 1, -1)
            rate = self._with_other_amount(rate, np.isnan(rate) & ~is_par, column, implied)
            binding.set_aside(column, "it is taken for the amount's worth today")
        self._check_no_lost_rate(size, np.isnan(rate) & ~is_par & (size > 0))
        problem = "an FX swap with one of its rates needs its near one too, and its far one"
        records.refuse(
            Rule.MISSING, is_swap & np.isnan(near) & ~np.isnan(rate), records.name("near_rate"), problem
        )
        records.refuse(Rule.MISSING, ~np.isnan(near) & np.isnan(rate), records.name("rate"), problem)
        for row in np.flatnonzero(~is_base & (is_swap | np.isnan(rate)))[:1]:
            problem = (
                f"it is in {dealt[row]}; give the amount in the base currency, {self._base[row]}, or a "
                "forward's Rate"
            )
            raise records.fail(Rule.MISSING, row, name, problem)
        notional = np.where(is_base, amount, -amount / rate)
        return Figures(notional, sides, rate, np.zeros(len(records)), struck_fx=near)


def read_outrights(binding: Binding, described: Categorical[Description]) -> Figures:
    with np.errstate(divide="ignore", invalid="ignore"):
        return _Outrights(binding, described).read()
