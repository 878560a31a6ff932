"""The words in and around a dated table that say whose rates it holds."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.values import is_numeric
from curvecore.reading.layout.blocks import Block

# A column with more different words than this holds remarks.
_MOST_TAGS = 5


class Captions(NamedTuple):
    """`names` are over the rates, and `tags` fill columns beside them, as EUR does under Currency."""

    title: str = ""
    names: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()

    def plus(self, other: Captions) -> Captions:
        title = "\n".join(filter(None, (self.title, other.title)))
        return Captions(title, self.names + other.names, self.tags + other.tags)


def captions_of(block: Block, title: str, names: Iterable[object], rates: Collection[int]) -> Captions:
    """`rates` are the columns that hold them."""
    tags: list[str] = []
    for column, header in enumerate(block.headers):
        if column not in rates and not header.is_ignored:
            texts = [cell for cell in block.body.column(column) if type(cell) is str]
            if 2 * len(texts) > len(block.body.rows) and len(distinct := dict.fromkeys(texts)) <= _MOST_TAGS:
                tags += (text for text in distinct if not (looks_like_day(text) or is_numeric(text)))
    return Captions(title, tuple(dict.fromkeys(name for name in names if type(name) is str)), tuple(tags))
