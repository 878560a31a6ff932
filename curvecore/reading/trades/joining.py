"""Several blotters as one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from curvecore.basics import limits
from curvecore.basics.errors import squash
from curvecore.basics.rules import Place
from curvecore.reading.cells.values import Plain
from curvecore.reading.trades.blotter import Blotter
from curvecore.reading.trades.trades import Trades, merged


def _columns(blotters: Sequence[Blotter]) -> dict[str, list[Plain]]:
    """Headers that differ only in case or spacing are one column, which is blank where a blotter lacks it."""
    count, first = sum(map(len, blotters)), 0
    found: dict[str, tuple[str, list[Plain]]] = {}
    for blotter in blotters:
        for name, own in blotter.columns.items():
            _, cells = found.setdefault(squash(name), (name, [None] * count))
            cells[first : first + len(blotter)] = own
        first += len(blotter)
    return dict(found.values())


def joined(blotters: Sequence[Blotter]) -> Blotter:
    """The trades in the order given. Messages name each row with the number of its blotter."""
    limits.check(sum(map(len, blotters)), limits.TRADES, "trades")
    parts, first = [], 0
    for number, each in enumerate(blotters, 1):
        book = replace(each.book, sources=[f" {number}"] * len(each.book))
        trades = Trades(book, each.described, each.bare_rates, each.checks, each.handles)
        parts.append((first + np.arange(len(book)), trades))
        first += len(book)
    notes = [
        note._replace(
            where=Place(", ".join(filter(None, (f"handle {number}", note.where))), note.row, note.column)
        )
        for number, each in enumerate(blotters, 1)
        for note in each.notes
    ]
    return Blotter(
        **merged(parts)._asdict(),
        ids=[name for each in blotters for name in each.ids],
        rows=[row if each.book.rows else 0 for each in blotters for row in each.rows],
        live=np.concatenate([each.live for each in blotters]),
        columns=_columns(blotters),
        notes=tuple(notes),
    )
