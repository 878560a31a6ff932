"""Sides that may name a currency, as 'Sell USD' and 'Buy/Sell EUR' do."""

from __future__ import annotations

import re

from curvecore.reading.cells.currencies import CODE_IN_TEXT
from curvecore.reading.cells.fx import without_pair
from curvecore.reading.cells.phrases import side_word
from curvecore.reading.cells.values import Plain, shown

_IDLE = ("and", "we", "vs", "foreign", "basis", "spread", "leg", "fixed", "float", "floating")


def _side_text(cell: Plain) -> str:
    """Without a pair or Non-USD, whose codes are not those of a side."""
    return re.sub(r"(?i)non.?usd", "", without_pair(shown(cell)))


def side_words(cell: Plain) -> list[str]:
    """As typed. Empty unless the cell is nothing but sides and currencies."""
    text = CODE_IN_TEXT.sub(" ", _side_text(cell))
    words = [word for word in re.findall(r"[a-z0-9]+", text.lower()) if word not in _IDLE]
    return words if all(map(side_word, words)) else []


def says_side(cell: Plain) -> bool:
    return bool(side_words(cell))


def side_currencies(cell: Plain) -> list[str]:
    return [code.upper() for code in CODE_IN_TEXT.findall(_side_text(cell))]
