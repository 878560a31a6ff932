"""The field that an unclear column looks like, by its words or its contents."""

from __future__ import annotations

import re

from curvecore.reading.cells import terms
from curvecore.reading.cells.labels import looks_like_label
from curvecore.reading.cells.states import is_alive
from curvecore.reading.cells.values import Plain, is_numeric, parse_flag, shown
from curvecore.reading.meaning.columns import Clarity, Column
from curvecore.reading.meaning.contents import known_phrase, mostly
from curvecore.reading.trades.agreements import (
    number_in,
)

DAY_COUNT_WITHIN = re.compile(r"(?i)\b(act(ual)?|30e?)/(36[05]f?|act(ual)?)\b")
_LARGEST_RATE = 20
# A curve under one of these words is not the floating rate's.
_OTHER_CURVES = frozenset(
    ("discount", "funding", "hedge", "hedged", "loan", "comment", "note", "book", "name", "strategy")
)


def _is_in_bp(cell: Plain) -> bool:
    return is_numeric(cell) and shown(cell).endswith(("bp", "bps"))


def looks_like_rate(cell: Plain) -> bool:
    return 0 < abs(number_in(cell)) < _LARGEST_RATE or _is_in_bp(cell)


def _field_of_words(column: Column) -> str:
    sample = column.sample
    if all(DAY_COUNT_WITHIN.search(shown(cell)) for cell in sample):
        return "day_count"
    for field, holds in (("currency", "currency"), ("day_count", "day count"), ("convention", "index")):
        if column.holds(holds) and all(len(shown(cell)) > 2 for cell in sample):
            return field
    # A tenor or a single letter could be anything.
    words = [cell if len(shown(cell)) > 3 and not looks_like_label(cell) else "?" for cell in sample]
    if mostly(lambda cell: (terms.parse_frequency(cell) or 0) > 0, words):
        return "frequency"
    if mostly(lambda cell: is_alive(cell) is not None and parse_flag(cell) is None, sample):
        return "status"
    is_product = mostly(lambda cell: known_phrase(cell).says_anything and not looks_like_label(cell), sample)
    return "type" if is_product and "status" not in column.header.words else ""


def _field_of_contents(column: Column, given: set[str]) -> str:
    """Plain numbers suggest only a field that is not among those `given`."""
    if all(type(cell) is str for cell in column.sample) and (field := _field_of_words(column)):
        return field
    if column.holds("date"):
        return "trade_date"
    is_spread = column.holds("spread") and (column.header.unit == "bp" or all(map(_is_in_bp, column.sample)))
    if is_spread and "spread" not in given:
        return "spread"
    is_rate = all(map(looks_like_rate, column.sample)) and not column.counts_rows
    return "rate" if is_rate and "rate" not in given else ""


def suspected_field(column: Column, given: set[str]) -> str:
    """A name or a mark is suspected only of a term for which the table would otherwise take a default."""
    words, field = column.header.words, column.field
    if column.is_clear:
        is_spread = field == "latest_fixing" and all(map(_is_in_bp, column.sample))
        is_other = field == "tenor" and not column.holds("term")
        return "spread" if is_spread else _field_of_contents(column, given) if is_other else ""
    if column.clarity != Clarity.OTHER_MATTER:
        return field or _field_of_contents(column, given)
    if words & {"curve", "rate"} and not words & _OTHER_CURVES and column.holds("index"):
        return "convention"
    if field == "rate" or words == {"yield"}:
        return "rate" * ("rate" not in given and mostly(looks_like_rate, column.sample))
    is_default = field in ("start", "issue") and not given & {"start", "issue"}
    return field * (is_default or field in ("day_count", "direction", "pays", "leg", "status"))
