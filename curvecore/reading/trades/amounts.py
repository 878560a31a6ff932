"""Each trade's size."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError
from curvecore.basics.rules import Rule
from curvecore.instruments.contracts import Contract
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.products.product import Strike
from curvecore.products.terms import Term
from curvecore.reading.cells.labels import Label
from curvecore.reading.cells.values import read_amount
from curvecore.reading.meaning.columns import Column
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.trades import checks
from curvecore.reading.trades.binding import Binding
from curvecore.reading.trades.checks import TermCheck, is_other_currency
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.figures import HAS_SIZE, amounts_in, sizes_differ
from curvecore.reading.trades.records import Records, cells_that, quietly
from curvecore.reading.trades.sides import signed

# A title's size is believed of notionals up to the first, and not of any that it would take past the second.
_LARGEST_SCALED, _LARGEST_TRADE = 5e5, 5e9
_TITLE_SIZE = re.compile(
    r"(?:(?i:\bin |\bunits?:? )|[($€£]|\b[A-Z]{3}) ?(?:[A-Z]{3} |[$€£])?'?"
    r"((?i:millions?|billions?|thousands?|mm|mn|mio|m|bn|000s?))\b"
)
_SMALLEST_FACE = 10_000
WHAT_IS_LEFT = frozenset(("current", "outstanding", "remaining", "open"))


class Changing(NamedTuple):
    """`first` is the first notional of each trade's schedule, or NaN. `amortises` marks those with a rule."""

    first: Array
    amortises: Array


UNCHANGING = Changing(first=np.array(np.nan), amortises=np.array(False))


def _notionals(binding: Binding, changing: Changing) -> Array:
    records, columns = binding.records, binding.take(Term.NOTIONAL)
    if len(columns) > 1:
        # Beside a plain Notional, one with a currency is the same amount converted.
        columns = [replace(each, rank=2 * each.rank + bool(each.header.currency)) for each in columns]
        columns.sort(key=lambda each: (each.rank, each.header.leg == "float"))
    if changing.amortises.any():
        for column in (each for each in columns if each.header.words & WHAT_IS_LEFT):
            binding.set_aside(column, "it must be what the amortisation leaves")
        # A rule of amortisation starts from the first notional, and not from what is left of it.
        columns = [
            each.kept(~changing.amortises) if each.header.words & WHAT_IS_LEFT else each for each in columns
        ]

    def is_excused(column: Column) -> Array:
        return bool(column.header.currency) | changing.amortises | ~np.isnan(changing.first)

    amounts = binding.figure(columns, partial(amounts_in, records), sizes_differ, is_excused)
    for column in (each for each in columns[1:] if each.header.currency):
        is_figure = cells_that(column, quietly(read_amount)) & ~changing.amortises
        is_other = sizes_differ(amounts, amounts_in(records, column.kept(is_figure)))
        codes = checks.on_rows(is_other, column.header.currency)
        problem = (
            f"<cell> is in the trade's currency, but is not the same as {columns[0].name}, which is used"
        )
        check = TermCheck(column.name, column.cells, codes, is_other_currency, problem, Rule.RIVALS, True)
        binding.checks.append(check)
    return in_stated_size(records, columns, amounts)


def in_stated_size(records: Records, columns: list[Column], amounts: Array) -> Array:
    """A title or a footer that says 'in millions' may mean the notionals, or only the marks."""
    said = _TITLE_SIZE.search(records.remarks)
    if not said or any(
        each.header.size != 1 or any(HAS_SIZE.search(str(cell)) for cell in each.sample) for each in columns
    ):
        return amounts
    size, largest = header_of(said[1]).size, np.abs(np.nan_to_num(amounts)).max(initial=0)
    if largest * size > _LARGEST_TRADE:
        return amounts
    if largest > _LARGEST_SCALED:
        raise CurveError(
            f"'{said[0].strip('( ')}' may or may not be said of the notionals; "
            f"head them {records.name('notional')} ({said[1]}), or remove that row",
            Rule.UNITS,
        )
    records.account.warn(
        "title", f"the notionals are taken to be in {said[1]}, as the table says", Rule.UNITS
    )
    return amounts * size


def _face_values(labels: Categorical[Label], described: Categorical[Description], rows: Array) -> Array:
    """Of one lot on `rows`, and 1 on the others."""
    faces = np.ones(len(rows))
    for row in np.flatnonzero(rows).tolist():
        end, said = labels.values[labels.codes[row]].end, described.values[described.codes[row]]
        index = CONVENTIONS[said.convention].index if said.convention else ""
        faces[row] = (end if isinstance(end, Contract) else Contract(0, 0)).face_on(index)
    return faces


def _with_quantities(
    binding: Binding, amounts: Array, labels: Categorical[Label], described: Categorical[Description]
) -> Array:
    """A quantity counts contracts. For anything else it must be large enough to be the amount itself."""
    records, in_lots = binding.records, binding.where(lambda product: product.strike == Strike.PRICE)
    for column in binding.take(Term.NOTIONAL)[:1] if in_lots.any() else ():
        if not column.header.words & {"notional", "nominal", "face"}:
            problem = f"it may count contracts; if it does, give the option columns={column.name}:Quantity"
            records.refuse(Rule.UNITS, in_lots & (np.abs(amounts) < _SMALLEST_FACE), column, problem)
    if not binding.has(Term.QUANTITY):
        return amounts
    is_blank, name = np.isnan(amounts), records.name("quantity")
    columns = binding.take(Term.QUANTITY, is_blank | in_lots)
    quantity = binding.figure(columns, partial(amounts_in, records), sizes_differ)
    faces = quantity * _face_values(labels, described, in_lots)
    problem = "one-month contracts differ in size; give its Index, or a root as in SERZ6"
    records.refuse(Rule.MISSING, is_blank & np.isnan(faces) & ~np.isnan(quantity), name, problem)
    problem = f"it is not the face value under {records.name('notional')}; set one of them aside with ignore"
    records.refuse(Rule.RIVALS, sizes_differ(amounts, faces), name, problem)
    records.refuse(
        Rule.UNITS,
        ~in_lots & (np.abs(quantity) < _SMALLEST_FACE),
        name,
        "it may count bonds or lots; give a Notional column or, if it is the amount, the option "
        f"columns={name}:Notional",
    )
    return np.where(is_blank, faces, amounts)


def read_notionals(
    binding: Binding,
    sides: Array,
    labels: Categorical[Label],
    described: Categorical[Description],
    changing: Changing,
) -> tuple[Array, Array]:
    """Each trade's signed notional, and whether that had to be taken from its schedule."""
    records, name = binding.records, binding.records.name("notional")
    amounts = _with_quantities(binding, _notionals(binding, changing), labels, described)
    from_steps = ~np.isnan(changing.first) & (np.isnan(amounts) | (amounts == 0))
    amounts = np.where(from_steps, changing.first, amounts)
    if (is_blank := np.isnan(amounts)).any():
        problem = "it needs the notional at the trade's start; give that under Notional"
        records.refuse(Rule.MISSING, is_blank & changing.amortises, records.name("amortisation"), problem)
        records.refuse(
            Rule.MISSING, is_blank, name, "it is blank; give an amount such as 25000000, 25m or 1.5bn"
        )
    return signed(records, amounts, sides, name), from_steps
