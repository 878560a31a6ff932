"""Finding a blotter's trades in a range, apart from its titles, headings and totals."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from curvecore.basics import limits
from curvecore.basics.errors import CurveError
from curvecore.basics.rules import Rule
from curvecore.reading.account import Account
from curvecore.reading.cells.values import Plain, is_gap, read_amount, shown
from curvecore.reading.layout.blocks import Block, Shape, find_blocks, find_header
from curvecore.reading.layout.grid import Grid
from curvecore.reading.meaning.choices import TableOptions
from curvecore.reading.meaning.columns import Column
from curvecore.reading.meaning.headers import Header
from curvecore.reading.meaning.vocabulary import TRADES
from curvecore.reading.trades.pairs import in_fx_words, speaks_of_fx
from curvecore.reading.trades.records import Records

ALWAYS_LISTED = ("Id", "Type", "Start", "End", "Rate", "Notional", "Direction")
_SIZES, _ENDS = ("notional", "quantity", "notional_schedule", "leg_amount"), ("end", "tenor", "date")
_TOTAL = re.compile(r"(?i)\b((sub|grand)?.?totals?|sum|net|gesamt|summe|count|trailer|average|avg)\b")
_NO_BLOTTER = "give a trades handle, or a table whose headers include Notional, and End or Tenor"


def find_records(grid: Grid, options: TableOptions, account: Account) -> Records:
    """Stacked blocks become one table, whose columns are blank in the blocks that lack them."""
    shape = Shape(TRADES, _SIZES, options)
    header, named = find_header(grid, shape)
    if not (named & {*_SIZES} and named & {*_ENDS}) and grid.rows:
        turned = grid.turned()
        if len((found := find_header(turned, shape))[1]) > len(named):
            grid, (header, named) = turned, found
    if header < 0:
        raise CurveError(_NO_BLOTTER)
    blocks = find_blocks(grid, shape, header, account)
    limits.check(sum(len(block.body.rows) for block in blocks), limits.TRADES, "trades")
    parts = [_without_totals(block, account) for block in blocks]
    # CURVE_READ gives just these headers for a book with no live trades.
    is_empty = not any(block.body.rows for block, _ in parts)
    if is_empty and not options.where and tuple(blocks[0].typed) != ALWAYS_LISTED:
        raise CurveError("the table has headers but no trades")
    return records_of(parts, grid.word, account)


def is_blotter(grid: Grid) -> bool:
    """Whether the range has a blotter's headers, across or down."""
    shape = Shape(TRADES, _SIZES, TableOptions())
    return any(len(find_header(each, shape)[1]) > 1 for each in (grid, grid.turned()))


def has_sizes(grid: Grid, options: TableOptions) -> bool:
    return not find_header(grid, Shape(TRADES, _SIZES, options))[1].isdisjoint(_SIZES)


def records_of(parts: list[tuple[Block, list[Column]]], word: str, account: Account) -> Records:
    """One table from blocks, each with its columns."""
    first, first_columns = parts[0]
    records = Records(
        first_columns if len(parts) == 1 else _side_by_side(parts),
        ids=[],
        numbers=list(chain.from_iterable(block.body.numbers for block, _ in parts)),
        headings=list(chain.from_iterable(block.headings for block, _ in parts)),
        word=word,
        remarks=first.remarks,
        account=account,
    )
    return _with_ids(records)


def _without_totals(block: Block, account: Account) -> tuple[Block, list[Column]]:
    columns = block.columns(TRADES)
    ends, sizes = (
        [each for each in columns if each.is_clear and each.field in fields] for fields in (_ENDS, _SIZES)
    )
    if not (ends and sizes) and speaks_of_fx(columns):
        named = [each for each in map(in_fx_words, columns) if each.is_clear]
        ends = ends or [each for each in named if each.field in ("value_date", "settlement")]
        sizes = sizes or [each for each in named if each.field == "pair_amount"]
    _check_one_table(ends, sizes, [each for each in columns if each.is_clear and each.field == "rate"])
    sizes.sort(key=lambda column: column.field == "notional_schedule")
    if block.body.rows and not (ends and sizes):
        missing, example = ("End or Tenor", "End") if sizes else ("Notional", "Notional")
        raise CurveError(
            f"{_NO_BLOTTER}; if a column is the {missing}, say so with the option columns=Its "
            f"header:{example}"
        )
    if not ends:
        return block, columns
    endless = {cell for cell in ends[0].distinct if is_gap(cell) or _names_total(cell)}
    suspects = {row for row, cell in enumerate(ends[0].cells) if cell in endless} if endless else set()
    if _names_total(block.body.rows[-1][columns[0].position]) if block.body.rows else False:
        # A last row may give the average term too.
        suspects.add(len(block.body.rows) - 1)
    totals, since, amounts = set(), 0, {each.position for each in sizes}
    for row in sorted(suspects):
        cells = block.body.rows[row]
        has_end = ends[0].cells[row] not in endless or any(not is_gap(each.cells[row]) for each in ends[1:])
        is_named = any(map(_names_total, cells))
        above = [each for each in range(row) if each not in totals] if has_end or not is_named else []
        adds_up = any(
            _adds_up(sizes[0].cells, part, row) for part in (above, [each for each in above if each >= since])
        )
        is_bare = not any(
            each.cells[row] is not None for each in columns if each.is_clear and each.position not in amounts
        )
        if (is_named and (adds_up or not has_end or sizes[0].cells[row] is None)) or (
            is_bare and (adds_up or sizes[0].cells[row] is None)
        ):
            account.leave_out(block.body.place(row, block.body.text(row)), "a total")
            totals.add(row)
            since = row
    if not totals:
        return block, columns
    block = block.only([row for row in range(len(block.body.rows)) if row not in totals])
    return block, block.columns(TRADES)


def _check_one_table(ends: Sequence[Column], sizes: Sequence[Column], rates: Sequence[Column]) -> None:
    """A swap's two legs may each have an end and a size, but only one has a rate."""
    if all(len({each.header for each in own}) < len(own) for own in (ends, sizes, rates or ends)):
        raise CurveError(
            "there are two tables side by side; stack their rows, one above the other", Rule.RIVALS
        )


def _names_total(cell: Plain) -> bool:
    return type(cell) is str and _TOTAL.search(cell) is not None


def _adds_up(cells: Sequence[Plain], rows: Sequence[int], total: int) -> bool:
    with suppress(CurveError):
        amount = read_amount(cells[total])
        return len(rows) > 1 and abs(sum(read_amount(cells[row]) for row in rows) - amount) <= 1e-9 * abs(
            amount
        )
    return False


def _side_by_side(parts: Sequence[tuple[Block, list[Column]]]) -> list[Column]:
    count, first = sum(len(block.body.rows) for block, _ in parts), 0
    joined: dict[tuple[Header, str, int], tuple[Column, list[Plain]]] = {}
    for block, columns in parts:
        for i, column in enumerate(columns):
            repeats = sum(each.header == column.header for each in columns[:i])
            _, cells = joined.setdefault((column.header, column.field, repeats), (column, [None] * count))
            cells[first : first + len(block.body.rows)] = column.cells
        first += len(block.body.rows)
    return [replace(column, cells=cells) for column, cells in joined.values()]


def _with_ids(records: Records) -> Records:
    """A trade with no name goes by its position."""
    ids: Sequence[Plain] = ()
    for column in records.claims("id"):
        records.account.set_aside(column.name, "another name")
        if not ids or None in ids:
            records.account.use(column.name, "Id")
            pairs = zip(ids, column.cells, strict=True)
            ids = [cell if name is None else name for name, cell in pairs] if ids else column.cells
    if not ids or not set(map(type, ids)) <= {float, str}:
        ids = [
            float(i + 1) if name is None else name
            for i, name in enumerate(ids or [None] * len(records.numbers))
        ]
        for row in (row for row, name in enumerate(ids) if type(name) not in (float, str)):
            place = f"{records.word} {records.numbers[row]} ({shown(ids[row])})"
            raise CurveError(f"{place}, Id: it is not a name or a number")
    return replace(records, ids=ids)  # type: ignore[arg-type]
