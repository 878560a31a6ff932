"""Which instrument a row quotes, from its Type, its name, the heading above it and its headers."""

from __future__ import annotations

from collections.abc import Sequence

from curvecore.basics.errors import CurveError
from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.reading.cells.currencies import same_currency
from curvecore.reading.cells.indices import index_within
from curvecore.reading.cells.labels import future_months, looks_like_label, without_future_months
from curvecore.reading.cells.phrases import (
    Phrase,
    is_no_plain_bond,
    parse_phrase,
    read_phrase,
    unknown_type,
    unpriced,
)
from curvecore.reading.cells.values import Plain, is_gap
from curvecore.reading.layout.blocks import Heading
from curvecore.reading.meaning.contents import known_phrase
from curvecore.reading.quotes.captions import other_figures
from curvecore.reading.quotes.numbers import LeftOut


def filled_down(cells: Sequence[Plain]) -> Sequence[Plain]:
    """A type that is written once over each run of rows, as in merged cells, serves the whole run.

    Otherwise a blank is the convention's own instrument, so the column must show that it is not meant so.
    """
    named = [cell for cell in cells if type(cell) is str]
    is_merged = any(
        cell.lower().endswith("s") and cell.upper() not in ("OIS", "IRS", "BASIS") for cell in named
    ) or (len(named) > 1 and any(known_phrase(cell).kind == "swap" for cell in named))
    if not is_merged or cells[0] is None or len(set(named)) < len(named):
        return cells
    filled = list(cells)
    for row in range(1, len(filled)):
        filled[row] = filled[row - 1] if filled[row] is None else filled[row]
    return filled


def _future_of_a_length(text: str) -> Phrase | None:
    """'One-month SOFR' or '30-day Fed funds futures', where the length is all that is not understood."""
    whole = parse_phrase(text)
    if not future_months(text) or (whole.says_anything and not whole.unknown):
        return None
    rest = parse_phrase(without_future_months(text))
    is_future = rest.kind in ("", "future") and not (rest.unknown or rest.unpriced or rest.points)
    return rest._replace(kind="future") if is_future else None


def _product_in(text: str) -> Phrase:
    """A name or a heading gives a kind only where it says so, since 'One-month SOFR' may be a deposit."""
    product, future = parse_phrase(text), _future_of_a_length(text)
    return future if future and product.kind == "future" else product


def stated_product(cell: Plain) -> Phrase:
    if is_gap(cell):
        return Phrase()
    product = (_future_of_a_length(cell) if type(cell) is str else None) or read_phrase(cell)
    if not (product.kind or product.floating or product.points):
        raise unknown_type(cell)
    return product


def named_product(cell: Plain, convention: Convention) -> Phrase:
    """What a row's name says. A bond's name is free text, but must not be that of a linker or a floater."""
    if type(cell) is not str or looks_like_label(cell):
        return Phrase()
    product = _product_in(cell)
    if is_no_plain_bond(cell) if convention.style == "bond" else product.unpriced and not product.unknown:
        raise unpriced(cell, product)
    return Phrase() if product.unknown or convention.points or convention.style == "bond" else product


def headed_product(heading: Heading | None, convention: Convention) -> Phrase:
    """A title is about the whole table, so it counts only if every word of it is understood."""
    product = _product_in(heading.text) if heading else Phrase()
    if (
        heading is None
        or convention.points
        or ((heading.is_title or heading.is_first) and (product.unknown or product.unpriced))
    ):
        return Phrase()
    if not heading.is_title and (advice := other_figures(heading.text, convention)):
        raise CurveError(f"it is under the heading '{heading.text}'; {advice}")
    if product.unpriced and (not product.unknown or product.kind):
        raise CurveError(f"{unpriced(heading.text, product)}; it is the heading in {heading.place}")
    is_market = convention.style in ("overnight", "term") and product.kind not in ("basis", "deposit")
    is_other = not same_currency(product.currency, convention.currency) or (
        is_market and product.floating is not None and not product.floating.is_rate_of(convention)
    )
    if is_other and not heading.is_title:
        raise CurveError(
            f"it is under the heading '{heading.text}', but the convention is {convention.name}; "
            "select the rows of one curve"
        )
    is_bond = product.kind in ("bond", "bill")
    return Phrase(product.kind if is_bond == (convention.style == "bond") or not heading.is_title else "")


def check_curve(cell: Plain, convention: Convention) -> None:
    """A row that its Curve column gives to another rate is left out."""
    if type(cell) is not str or not convention.index:
        return
    if CONVENTIONS.knows(cell):
        is_other = CONVENTIONS.pick(cell).name != convention.name
    else:
        index = None if looks_like_label(cell) else index_within(cell)
        is_other = (
            index is not None
            and convention.style in ("overnight", "term")
            and not index.is_rate_of(convention)
        )
    if is_other:
        raise LeftOut(f"it is for {cell}")
