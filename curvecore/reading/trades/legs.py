"""Columns for the pay and receive legs, or for legs 1 and 2, sorted into fixed and floating.

Of two floating legs, the one with the spread stands where the fixed leg would.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.rules import Rule
from curvecore.products import PRODUCTS
from curvecore.products.basis import BASIS
from curvecore.products.terms import OWN_FIXINGS
from curvecore.reading.cells.indices import parse_index, split_spread
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.phrases import FIXED, FLOAT
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.terms import parse_frequency
from curvecore.reading.cells.values import Plain, is_gap, is_numeric, parse_number, shown
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.meaning.contents import is_index, known_phrase
from curvecore.reading.trades.records import Records, cells_that

_OF_INDICES = ("leg", "rate", "convention")
_PAIRS = (("pay", "receive"), ("one", "two"))
# With no receive leg beside them, these mean the payment's.
_OF_PAYMENTS = (
    "frequency",
    "day_count",
    "calendar",
    "adjustment",
    "currency",
    "payment_lag",
    "date",
    "first_coupon",
    "notional",
)
_NOT_OF_A_LEG = ("pays", "party", "date", "payment_lag", "first_coupon", "principal_exchange")


def _sided(records: Records, pair: tuple[str, str]) -> list[Column]:
    return [
        column
        for column in records.columns
        if column.is_clear
        and column.header.side in pair
        and "st" not in column.header.words
        and column.field not in _NOT_OF_A_LEG
        and not (column.field == "direction" and pair[0] == "pay")
    ]


def with_indices_apart(records: Records) -> Records:
    """A loan's or a floater's Rate may be written as SOFR + 2%."""
    columns = list(records.columns)
    for column in (each for each in records.claims("rate") if any(map(is_index, each.texts))):
        rows = records.none()
        for types in records.claims("type"):
            rows |= cells_that(types, lambda cell: _has_one_leg(known_phrase(cell).kind))
        rows &= cells_that(column, is_index)
        columns[columns.index(column)] = column.kept(~rows)
        columns.append(replace(column.kept(rows), field="convention"))
    return records if len(columns) == len(records.columns) else replace(records, columns=columns)


def _has_one_leg(kind: str) -> bool:
    return kind in PRODUCTS and (PRODUCTS[kind].is_lent or bool(PRODUCTS[kind].floating_form))


def by_fixed_and_float(records: Records) -> Records:
    for pair in _PAIRS:
        sided = _sided(records, pair)
        if len({column.header.side for column in sided}) < 2:
            if pair[0] == "one":
                # A lone 'Rate 2' is a second rate, and no leg.
                lone = [each for each in sided if "leg" not in each.header.words]
                columns = [
                    replace(each, clarity=Clarity.SUGGESTED) if each in lone else each
                    for each in records.columns
                ]
                records = replace(records, columns=columns) if lone else records
                continue
            sided = [column for column in sided if column.field not in _OF_PAYMENTS]
        if sided:
            records = _sorted_out(records, sided, pair)
    return records


def _what_leg_is(column: Column, cell: Plain) -> str:
    if is_gap(cell) or column.field not in ("leg", "rate", "convention", "latest_fixing"):
        return ""
    if leg := known_phrase(cell).leg:
        return leg
    if column.field == "leg" and "%" in shown(cell) and not is_index(cell):
        return FIXED
    if is_index(cell) or (column.field == "convention" and not is_numeric(cell)):
        return FLOAT
    is_strike = column.field == "leg" or (column.field == "rate" and column.header.leg == FIXED and cell != 0)
    return FIXED if is_strike and is_numeric(cell) else ""


def _is_rate(cell: Plain) -> bool:
    number = parse_number(cell) if type(cell) is str else None
    return bool(number.value if number else bare_number(cell))


def _with_tenors(column: Column, sided: Sequence[Column]) -> Column:
    """Where both legs name an index, one with no tenor takes that of its own leg."""
    own = [each for each in sided if each.header.side == column.header.side]
    tenors = [
        each
        for field in ("index_tenor", "reset_frequency", "frequency")
        for each in own
        if each.field == field
    ]
    if column.field not in _OF_INDICES or not tenors:
        return column
    others = [each for each in sided if each not in own and each.field in _OF_INDICES]
    cells = list(column.cells)
    for row, cell in enumerate(cells):
        name, spread = split_spread(shown(cell))
        index, months = (
            parse_index(name),
            next(filter(None, (parse_frequency(each.cells[row]) for each in tenors)), 0),
        )
        if (
            index
            and not (index.months or index.is_overnight)
            and months > 0
            and any(is_index(each.cells[row]) for each in others)
        ):
            cells[row] = f"{name} {months}M" + (
                f" {'' if spread[0] == '-' else '+'}{spread}" if spread else ""
            )
    return replace(column, cells=cells)


def _floating_pair(sided: Sequence[Column], pair: tuple[str, str], row: int) -> str:
    """Where both legs name an index, the side of the one with the spread, or of the shorter rate."""
    indices, has_spread = {}, set()
    for column in (each for each in sided if not is_gap(each.cells[row])):
        name, spread = split_spread(shown(cell := column.cells[row]))
        if column.field in _OF_INDICES and (index := parse_index(name)):
            indices[column.header.side] = index
        if (spread and is_index(cell)) or (column.field == "spread" and not is_nil(cell)):
            has_spread.add(column.header.side)
    if len(set(indices.values())) < 2 or any(_what_leg_is(each, each.cells[row]) == FIXED for each in sided):
        return ""
    if pair[0] == "one":
        return pair[0]
    return min(
        pair, key=lambda side: (side not in has_spread, indices[side].months, not indices[side].is_overnight)
    )


def _stated_side(records: Records, pair: tuple[str, str], row: int) -> str:
    stated = {known_phrase(each.cells[row]).direction for each in records.claims("direction", "type")}
    return min(stated & set(pair)) if len(stated & set(pair)) == 1 else ""


def _side_of_basis(records: Records, sided: Sequence[Column], pair: tuple[str, str], row: int) -> str:
    """On a basis swap that names no indices, the leg that its direction speaks of."""
    is_basis = any(known_phrase(each.cells[row]).kind == BASIS.name for each in records.claims("type"))
    has_legs = any(each.field in _OF_INDICES and not is_gap(each.cells[row]) for each in sided)
    return _stated_side(records, pair, row) if is_basis and not has_legs else ""


def _fixed_side(records: Records, sided: Sequence[Column], pair: tuple[str, str], row: int) -> str:
    """From what the legs say of themselves; failing that, from which has a rate, or from the direction."""
    other = dict(zip(pair, pair[::-1], strict=True))
    said = [(each, leg) for each in sided if (leg := _what_leg_is(each, each.cells[row]))]
    fixed = {each.header.side if leg == FIXED else other[each.header.side] for each, leg in said}
    if len(fixed) > 1:
        legs = {leg for _, leg in said}
        if legs == {FLOAT}:
            problem = "its two legs are both floating; for a basis swap, give each its own index"
        else:
            problem = (
                f"its two legs are both {'fixed' if legs == {FIXED} else 'unclear'}, which cannot be priced"
            )
        raise records.fail(Rule.NOT_ITS_TERM, row, said[-1][0], problem)
    fixed = fixed or {
        each.header.side for each in sided if each.field == "rate" and _is_rate(each.cells[row])
    }
    if len(fixed) == 1:
        return fixed.pop()
    return _stated_side(records, pair, row)


def _sorted_out(records: Records, sided: list[Column], pair: tuple[str, str]) -> Records:
    typed, sided = sided, [_with_tenors(each, sided) for each in sided]
    floating = [
        _floating_pair(sided, pair, row) or _side_of_basis(records, sided, pair, row)
        for row in range(len(records))
    ]
    sides = [side or _fixed_side(records, sided, pair, row) for row, side in enumerate(floating)]
    for column in (each for each in typed if each.field == "leg"):
        records.account.use(column.name, "Leg")
    is_basis = np.array(floating) != ""
    groups: dict[tuple[str, int], list[Column]] = {}
    for column in sided:
        # 'Leg 1 Fixed Rate' and 'Leg 2 Rate' are one pair.
        groups.setdefault((column.field, column.rank * (column.field == "notional")), []).append(column)
    made = [
        column for group in groups.values() for column in _leg_columns(records, group, sides, pair, is_basis)
    ]
    if pair[0] == "pay":
        telling = [each for each in sided if each.field in _OF_INDICES]
        made += [_made(telling, "direction", FIXED, [side or None for side in sides])] if telling else []
    elif len(set(sides) - {""}) > 1 and not records.claims("direction", "pays"):
        # Only the order of the legs differs between these trades, and nothing says which leg is paid.
        signed = [
            cell
            for each in records.claims("notional")
            for cell in each.cells
            if shown(cell)[:1] in ("-", "(")
        ]
        if not signed and not any(
            known_phrase(cell).direction for each in records.claims("type") for cell in each.sample
        ):
            raise records.fail(
                Rule.SIDE, 0, sided[0], "nothing says which of its legs we pay; add a Direction column"
            )
    return replace(records, columns=[*(each for each in records.columns if each not in typed), *made])


def _rate_in(cell: Plain, field: str) -> Plain:
    """The rate of a fixed leg that is written as 4% or Fixed 4%.

    Anything else with a figure fails as a rate.
    """
    if type(cell) is not str:
        return cell
    rest = re.sub(r"(?i)\b(fixed|fix|fxd)( rate)?\b", "", cell).strip()
    return rest or None if field == "rate" or re.search("[0-9]", rest) else None


def _made(sources: Sequence[Column], field: str, leg: str, cells: Sequence[Plain]) -> Column:
    names = tuple(each.name for each in sources)
    words = sources[0].header.words - {"pay", "receive", "one", "two", FIXED, FLOAT} | {leg}
    header = sources[0].header._replace(text=", ".join(names[:2]), words=words)
    rank = 0 if field in ("rate", "direction", "convention") else sources[0].rank
    return Column(
        position=sources[0].position,
        header=header,
        cells=cells,
        field=field,
        rank=rank,
        clarity=Clarity.CLEAR,
        sources=names,
    )


def _leg_columns(
    records: Records, group: list[Column], sides: list[str], pair: tuple[str, str], is_basis: Array
) -> Iterator[Column]:
    def cell_of(side: str, row: int) -> Plain:
        return next(
            (each.cells[row] for each in group if each.header.side == side and not is_gap(each.cells[row])),
            None,
        )

    fixed, floating, field = list[Plain](), list[Plain](), group[0].field
    for row, side in enumerate(sides):
        first, second = cell_of(pair[0], row), cell_of(pair[1], row)
        if (
            not side
            and shown(first).lstrip("-") != shown(second).lstrip("-")
            and (field in ("rate", "notional") or None not in (first, second))
        ):
            raise records.fail(
                Rule.MISSING, row, group[0], "nothing says which leg is the fixed one; add a Direction column"
            )
        is_second = side == pair[1] or (not side and first is None)
        fixed.append(second if is_second else first)
        floating.append(first if is_second else second)
    if is_basis.any():
        yield from _of_basis_swaps(
            _made(group, field, FIXED, fixed).kept(is_basis),
            _made(group, field, FLOAT, floating).kept(is_basis),
        )
        fixed, floating = (
            [None if is_own else cell for cell, is_own in zip(cells, is_basis, strict=True)]
            for cells in (fixed, floating)
        )
    if field in ("rate", "leg"):
        has_number = np.array([_is_rate(cell) for cell in floating], dtype=bool)
        problem = "the floating leg's rate is taken for its latest fixing, and set aside"
        records.warn(Rule.GUESSED, has_number, group[0], problem)
        yield _made(group, "rate", FIXED, [_rate_in(cell, field) for cell in fixed])
        yield _made(group, "convention", FLOAT, [cell if is_index(cell) else None for cell in floating])
    elif field == "convention":
        pairs = zip(fixed, floating, strict=True)
        yield _made(
            group, field, FLOAT, [one if other is None and is_index(one) else other for one, other in pairs]
        )
    else:
        if field in OWN_FIXINGS and (rows := np.array([each is not None for each in fixed])).any():
            records.warn(Rule.NOT_ITS_TERM, rows, group[0], "it changes nothing, as it is of the fixed leg")
            fixed = [None] * len(fixed)
        yield _made(group, field, FIXED, fixed)
        yield _made(group, field, FLOAT, floating)


def _of_basis_swaps(own: Column, other: Column) -> Iterator[Column]:
    """`own` is the leg with the spread."""
    plain = replace(own, header=own.header._replace(words=own.header.words - {FIXED}))
    if own.field in _OF_INDICES:
        named = [split_spread(shown(cell)) if is_index(cell) else ("", "") for cell in other.cells]
        index = [cell if is_index(cell) else None for cell in own.cells]
        yield replace(other, field="convention", cells=index, rank=0)
        yield replace(other, field="other_index", cells=[name or None for name, _ in named])
        yield replace(other, field="other_spread", cells=[spread or None for _, spread in named], rank=0)
        for column in (plain, other):
            yield replace(
                column,
                field="latest_fixing",
                cells=[cell if _is_rate(cell) else None for cell in column.cells],
            )
    elif own.field == "spread":
        yield from (plain, replace(other, field="other_spread"))
    elif own.field == "index_tenor":
        yield from (replace(each, field="reset_frequency") for each in (plain, other))
    else:
        yield from (own if own.field in ("frequency", "day_count", "direction") else plain, other)
