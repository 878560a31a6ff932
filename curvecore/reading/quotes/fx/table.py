"""A table of FX quotes, read into spot, instruments and their values."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from curvecore.basics import limits
from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import CurveError, located
from curvecore.basics.notes import Note
from curvecore.basics.rules import Rule
from curvecore.dates.serials import iso
from curvecore.instruments.deal_dates import fx_dates
from curvecore.instruments.deals import FromToday, Quote
from curvecore.instruments.pairs import Pair
from curvecore.reading import units
from curvecore.reading.account import Account
from curvecore.reading.cells.fx import check_fx_rate
from curvecore.reading.layout.blocks import Block, Shape, find_blocks, find_header, title_header
from curvecore.reading.layout.grid import Grid
from curvecore.reading.layout.histories import choose_day
from curvecore.reading.meaning.contents import is_data
from curvecore.reading.meaning.headers import Header
from curvecore.reading.meaning.vocabulary import FX_QUOTES
from curvecore.reading.quotes.fx.fixed import REMEDY, Figure
from curvecore.reading.quotes.fx.names import names_term
from curvecore.reading.quotes.fx.rows import FIGURES, INFERRED, UNSURE, BlockReader, FxRow
from curvecore.reading.quotes.sections import Request
from curvecore.reading.quotes.table import UNDATED, check_stated_date

# Past this many days, screens show a basis as often as points.
_USUAL_POINTS = 2 * 365 - 20
_LARGEST_BASIS = 0.05
_A_WEEK = 7


class FxTable(NamedTuple):
    """In the order typed. `values` are pips for FX swaps, and decimals for basis swaps.

    `indices` has each floating rate that a row names, with the first such row. `swaps` are the quotes of
    cross-currency swaps.
    """

    quotes: tuple[Quote, ...]
    values: Array
    spot: float
    today: float
    resets: bool | None
    notes: tuple[Note, ...]
    indices: dict[str, str]
    swaps: list[Figure]


def _blocks(grid: Grid, request: Request, account: Account) -> list[Block]:
    if not grid.rows:
        raise CurveError("the range is empty; select a block of labels and points")
    across, down = (
        max(sum(map(names_term, cells)) for cells in each.rows[:20]) for each in (grid, grid.turned())
    )
    grid = grid.turned() if across > max(down, 2) else grid
    shape = Shape(FX_QUOTES, FIGURES, request.options)
    header, _ = find_header(grid, shape)
    first = None if header >= 0 else next((i for i, row in enumerate(grid.rows) if any(map(is_data, row))), 0)
    return [block for block in find_blocks(grid, shape, header, account, first) if block.body.rows]


def _of_one_date(rows: list[FxRow], request: Request, account: Account) -> tuple[list[FxRow], float | None]:
    days = sorted({row.day for row in rows if row.day})
    if not days:
        return rows, request.day
    chosen = choose_day(days, request.day if len(days) > 1 else None)
    kept = [row for row in rows if row.day in (None, chosen)]
    if len(kept) < len(rows):
        account.leave_out("", f"{len(rows) - len(kept)} rows dated other than {iso(chosen)}")
    if request.day is None:
        account.warn("", f"no date was given, so the table's latest, {iso(chosen)}, is used")
    elif request.day != chosen:
        account.warn("", f"the quotes are dated {iso(chosen)}, but the curve is dated {iso(request.day)}")
    return kept, request.day or chosen


def _spot(rows: Sequence[FxRow], option: float | None, pair: Pair) -> float:
    given = [("options: spot", option)] if option else []
    given += [(row.place, row.number.value) for row in rows if row.kind == "spot"]
    if not given:
        raise CurveError(f"{pair.name} needs its spot; give the option spot, or a row labelled Spot")
    (first, spot), *others = given
    with located(first):
        check_fx_rate(spot, pair)
    for place, other in others:
        if abs(other - spot) > pair.pip / 2:
            raise CurveError(f"{place}: spot is {other:g} here, but {spot:g} in {first}; keep one")
    return spot


def _dated(rows: Sequence[FxRow], today: float, pair: Pair, account: Account) -> list[FxRow]:
    """Each row with its kind, less a TN on a day that has none."""
    kept, ends = [], []
    for row in rows:
        with located(row.place):
            near, far = fx_dates(row.start, row.end, today, pair)
            if not (row.kind or row.number.suffix) and far > today + _USUAL_POINTS:
                raise CurveError(
                    "it could be points or a basis; give it the Type fx_swap or xccy, or write a basis as "
                    "-5bp"
                )
        if row.value_date and row.kind != "spot" and abs(row.value_date - far) > _A_WEEK:
            problem = f"its label and its date disagree; it is taken to end on {iso(far)}, by its label"
            account.warn(row.place, problem, Rule.RIVALS)
        if row.start == FromToday(1) and near == far:
            account.leave_out(row.place, "tomorrow is spot, so there is no TN")
        else:
            kept.append(row._replace(kind=row.kind or ("xccy" if row.number.suffix else "fx_swap")))
            ends.append(far)
    for (one, end), (other, other_end) in combinations(zip(kept, ends, strict=True), 2):
        if one.kind != other.kind and abs(end - other_end) < _A_WEEK:
            raise CurveError(
                f"{one.place} and {other.place} are points and a basis for one date; keep one, and remove "
                "the other or set its Use column to FALSE"
            )
    return kept


def _pips(row: FxRow, spot: float, pair: Pair, scale: str | None, account: Account) -> float:
    if row.number.suffix:
        raise CurveError(f"points take no {row.number.suffix}; if it is a basis, give it the Type xccy")
    if row.field == "outright" or (scale == "outright" and row.field == "rate"):
        if row.start is not None:
            raise CurveError(
                "an outright does not give a swap that starts other than at spot; give its points"
            )
        if not 0.2 < row.number.value / spot < 5:
            raise CurveError(f"{row.number.value:g} is no outright, as spot is {spot:g}")
        return (row.number.value - spot) / pair.pip
    pips = row.number.value / (pair.pip if scale == "price" else 1)
    if (
        row.outright
        and row.start is None
        and abs((row.outright - spot) / pair.pip - pips) > 2 + abs(pips) / 50
    ):
        account.warn(row.place, f"spot and its points do not add up to its outright, {row.outright:g}")
    return pips


def _spreads(rows: Sequence[FxRow], stated: Sequence[str | None]) -> list[float]:
    """Basis points, where no unit is given."""
    values = np.array([row.number.value for row in rows])
    spreads = units.to_decimals(values, stated, Header(), None, lambda i: rows[i].place, units.QUOTED_BASIS)[
        0
    ].tolist()
    for row, spread in zip(rows, spreads, strict=True):
        if abs(spread) > _LARGEST_BASIS:
            raise CurveError(
                f"{row.place}: a basis of {spread / BP:,.0f} bp is unheard of; check its units and its Type"
                + f"; {REMEDY}" * (spread > 0)
            )
    return spreads


def read_fx_quotes(grid: Grid, request: Request, spot: float | None, scale: str | None) -> FxTable:
    """`spot` and `scale` are the options spot and points."""
    account, pair = Account(request.options), request.convention
    assert isinstance(pair, Pair)
    limits.check(len(grid.rows), 20 * limits.QUOTES, "rows of quotes", "select those of one pair")
    blocks = _blocks(grid, request, account)
    readers = [BlockReader(block, pair, request.options.date_order, account) for block in blocks]
    rows, day = _of_one_date([row for reader in readers for row in reader.rows()], request, account)
    limits.check(len(rows), limits.QUOTES, "quotes")
    today = day or request.today
    check_stated_date(grid, today, account)
    spot = _spot(rows, spot, pair)
    rows = _dated([row for row in rows if row.kind != "spot"], today, pair, account)
    if not rows:
        raise CurveError(f"no {pair.name} quotes were found; select labels such as 3M beside their points")
    for row in (row for row in rows if row.sign == UNSURE and any(each.sign == INFERRED for each in rows)):
        raise CurveError(
            f"{row.place}: other rows leave out their minus signs, so its own is in doubt; write them"
        )
    values, is_basis = np.zeros(len(rows)), np.array([row.kind == "xccy" for row in rows])
    option, titled = request.options.units, title_header(blocks[0].title).unit
    swaps = [
        Figure(i, row.place, row.number.unit or option or row.header.unit or titled, row.wording)
        for i, row in enumerate(rows)
        if row.kind == "xccy"
    ]
    values[is_basis] = _spreads([rows[each.position] for each in swaps], [each.unit for each in swaps])
    for i in np.flatnonzero(~is_basis):
        with located(rows[i].place):
            values[i] = _pips(rows[i], spot, pair, scale, account)
    resets = {each for reader in readers for each in reader.resets}
    if len(resets) > 1:
        raise CurveError("some basis swaps reset and some do not; a curve takes one kind")
    quotes = tuple(
        Quote(row.label, row.place, row.kind, row.start, row.end, "rate" if row.kind == "xccy" else "price")
        for row in rows
    )
    notes = (*account.notes(), *([] if day else [UNDATED]))
    return FxTable(
        quotes,
        values,
        spot,
        today,
        min(resets, default=None),
        notes,
        {name: row.place for row in rows[::-1] for name in row.indices},
        swaps,
    )
