"""A cross-currency swap's columns, sorted into the dollar leg's and the other's."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from curvecore.basics.categorical import Categorical
from curvecore.basics.rules import Rule
from curvecore.instruments.pairs import USD
from curvecore.products.terms import COMPOUNDING, OBSERVATION, PERIODS, STEPS, Term
from curvecore.reading.cells.fx import pair_within
from curvecore.reading.cells.phrases import FIXED, FLOAT
from curvecore.reading.cells.values import shown
from curvecore.reading.meaning.columns import Column
from curvecore.reading.trades import pairs
from curvecore.reading.trades.binding import term_of
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.records import Records, cells_that, is_filled

_OF_DOLLARS = {
    **dict.fromkeys(("notional", "leg_amount"), Term.USD_NOTIONAL),
    **dict.fromkeys(("convention", "leg"), Term.USD_INDEX),
    "rate": Term.USD_RATE,
    "spread": Term.USD_SPREAD,
    "frequency": Term.FLOAT_FREQUENCY,
    "day_count": Term.FLOAT_DAY_COUNT,
}
_OF_BOTH_LEGS = {*PERIODS, *STEPS, *OBSERVATION, *COMPOUNDING, Term.PRINCIPAL_EXCHANGE}


def _check_of_both_legs(records: Records, described: Categorical[Description], column: Column) -> None:
    """A term that the legs share may be said of only one. Steps are of the leg that is not in dollars."""
    codes = pairs.currencies_of(column, described)
    if column.field in STEPS and column.field != Term.AMORTISATION:
        problem = f"only the other leg's can be given, and the dollars follow that; give ignore={column.name}"
        records.refuse(Rule.NOT_ITS_TERM, (codes == USD) & is_filled(column), column, problem)
        return
    is_alone = (codes != "") & cells_that(column, lambda cell: cell is not None)
    for other in (each for each in records.claims(column.field) if each is not column):
        is_alone &= pairs.currencies_of(other, described) == codes
    records.warn(Rule.GUESSED, is_alone, column, "it is said of one leg, but is taken for both")


def _split(records: Records, described: Categorical[Description], column: Column) -> Iterator[Column]:
    if not column.is_clear or column.field not in _OF_DOLLARS:
        if column.is_clear and term_of(column) in _OF_BOTH_LEGS:
            _check_of_both_legs(records, described, column)
        yield column
        return
    codes = pairs.currencies_of(column, described)
    if column.field in ("convention", "leg"):
        names_pair = cells_that(column, lambda cell: pair_within(shown(cell)))
        yield replace(column.kept(names_pair), field=Term.PAIR)
        column = replace(column.kept(~names_pair), field=Term.INDEX)
        yield replace(column.kept(codes == USD), field=Term.USD_INDEX)
    else:
        is_lost = is_filled(column) & (codes == "") & bool(pairs.side_of(column))
        records.refuse(
            Rule.MISSING, is_lost, column, "nothing gives this leg's currency; add a column for it"
        )
        if column.field == "spread" or (codes != "").any():
            # Its currency says which leg it is of, so Fixed or Float in its header need not.
            column = replace(
                column, header=column.header._replace(words=column.header.words - {FIXED, FLOAT})
            )
        yield replace(column.kept(codes == USD), field=_OF_DOLLARS[column.field])
    yield column.kept(codes != USD)


def by_currency(records: Records, described: Categorical[Description]) -> Records:
    """Each column of a leg as two: for the dollar leg, and for the other."""
    return replace(
        records, columns=[part for each in records.columns for part in _split(records, described, each)]
    )
