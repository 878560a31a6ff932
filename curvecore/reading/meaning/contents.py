"""Whether a column's cells look like what a field holds."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import islice

from curvecore.basics.errors import CurveError
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.products.product import OF_LOANS
from curvecore.reading.cells import terms
from curvecore.reading.cells.currencies import ANY_CODE, currency_named
from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.fx import pair_named, parse_resets
from curvecore.reading.cells.indices import parse_index, split_spread
from curvecore.reading.cells.labels import bare_number, contract_month, looks_like_label, read_start
from curvecore.reading.cells.phrases import Phrase, parse_phrase
from curvecore.reading.cells.sides import says_side
from curvecore.reading.cells.states import is_alive, says_par
from curvecore.reading.cells.values import (
    Plain,
    is_gap,
    is_numeric,
    parse_flag,
    parse_number,
    read_amount,
    shown,
)

# This many of a column's distinct values stand for it.
_SAMPLE = 40
_LARGEST_RATE = 2_000  # in basis points
# ISDA's form, known to us or not.
_OF_A_CURRENCY = re.compile(rf"(?i)({ANY_CODE})[-_ ][a-z]")


def can_read(reader: Callable[[Plain], object]) -> Callable[[Plain], bool]:
    def test(cell: Plain) -> bool:
        try:
            reader(cell)
        except CurveError:
            return False
        return True

    return test


def known_phrase(cell: Plain) -> Phrase:
    """What the cell says of a deal, if every word of it is understood."""
    product = parse_phrase(cell) if type(cell) is str else Phrase()
    return Phrase() if product.unknown else product


def is_index(cell: Plain) -> bool:
    return type(cell) is str and (CONVENTIONS.knows(cell) or parse_index(split_spread(cell)[0]) is not None)


def is_named_term(cell: Plain) -> bool:
    return looks_like_label(cell) or contract_month(cell) is not None


def is_term(cell: Plain) -> bool:
    return is_named_term(cell) or looks_like_day(cell) or bare_number(cell) is not None


def is_data(cell: Plain) -> bool:
    """Whether the cell holds what no header does."""
    return cell is not None and (
        type(cell) is not str or is_numeric(cell) or looks_like_label(cell) or looks_like_day(cell)
    )


def _is_small(cell: Plain) -> bool:
    number = parse_number(cell) if type(cell) is str else None
    value = cell if type(cell) is float else number.value if number and is_numeric(cell) else None
    return value is not None and abs(value) <= _LARGEST_RATE


TESTS: dict[str, Callable[[Plain], bool]] = {
    "anything": lambda cell: True,
    "number": lambda cell: is_numeric(cell) and not str(cell).endswith("/360"),
    "rate": lambda cell: _is_small(cell) or says_par(cell),
    "spread": _is_small,
    "amount": can_read(read_amount),
    "date": looks_like_day,
    "term": is_term,
    "start": lambda cell: looks_like_day(cell) or can_read(read_start)(cell),
    "tenor": lambda cell: looks_like_label(cell) or str(cell).lower() == "spot",
    "name": lambda cell: type(cell) is str and not (is_numeric(cell) or is_index(cell) or "%" in cell),
    "timing": lambda cell: re.search("(?i)arrear|advance", str(cell)) is not None,
    "yes or no": lambda cell: not is_numeric(cell) and parse_flag(cell) is not None,
    "flag": lambda cell: parse_flag(cell) is not None,
    "averaging": lambda cell: (
        parse_flag(cell) is not None or re.search("(?i)av(era)?g|arith|comp", str(cell)) is not None
    ),
    "inclusion": lambda cell: terms.parse_inclusion(cell) is not None,
    "resetting": lambda cell: type(cell) is str and not is_numeric(cell) and parse_resets(cell) is not None,
    "side": says_side,
    "floating rate": lambda cell: type(cell) is str and parse_index(split_spread(cell)[0]) is not None,
    "direction": lambda cell: bool(known_phrase(cell).direction),
    "side of a loan": lambda cell: shown(cell).lower() in OF_LOANS or bool(known_phrase(cell).direction),
    "exchange": lambda cell: shown(cell).lower() in ("both", "final", "initial"),
    "leg": lambda cell: bool(known_phrase(cell).leg) or is_index(cell) or "%" in str(cell),
    "product": lambda cell: type(cell) is str and parse_phrase(cell).says_anything,
    "index": lambda cell: is_index(cell) or bool(pair_named(cell)),
    "name of a market": lambda cell: is_index(cell) or bool(_OF_A_CURRENCY.match(shown(cell))),
    "currency": lambda cell: type(cell) is str and bool(currency_named(cell)),
    "status": lambda cell: (
        is_alive(cell) is not None or re.search("(?i)novat|partial|draft", str(cell)) is not None
    ),
    "frequency": lambda cell: terms.parse_frequency(cell) is not None,
    "day count": can_read(terms.read_day_count),
    "adjustment": can_read(terms.read_adjustment),
    "calendar": can_read(terms.read_calendar),
    "lag": can_read(terms.read_lag),
    "roll": can_read(terms.read_roll_day),
}


def sample(cells: Sequence[Plain]) -> list[Plain]:
    """Some of the distinct values that a column holds."""
    return list(islice((cell for cell in dict.fromkeys(cells) if not is_gap(cell)), _SAMPLE))


def mostly(test: Callable[[Plain], bool], values: Sequence[Plain]) -> bool:
    return 2 * sum(map(test, values)) >= len(values)
