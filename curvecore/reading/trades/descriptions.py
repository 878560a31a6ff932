"""What each row's words say that it is: its product, its side, its currency and its index.

Several columns may speak of each of these, and so may a heading. All are read, and they must agree.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError, unknown
from curvecore.basics.rules import Rule
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.products import PRODUCTS
from curvecore.products.future import FUTURE
from curvecore.products.product import OF_LOANS
from curvecore.products.terms import Term
from curvecore.reading.cells.currencies import ANY_DOLLAR, currency_named, currency_within, same_currency
from curvecore.reading.cells.indices import IndexName, parse_index, split_spread
from curvecore.reading.cells.labels import without_future_months
from curvecore.reading.cells.phrases import (
    FLOAT,
    NOT_PLAIN_BONDS,
    Phrase,
    opposite,
    parse_heading,
    parse_phrase,
    read_direction,
    unknown_type,
    unpriced,
)
from curvecore.reading.cells.terms import parse_frequency
from curvecore.reading.cells.values import Plain, is_gap, is_numeric, read_flag, read_text, shown
from curvecore.reading.layout.blocks import Heading
from curvecore.reading.meaning.columns import Column
from curvecore.reading.meaning.contents import is_index, known_phrase
from curvecore.reading.trades.binding import Binding, term_of
from curvecore.reading.trades.records import Records, combined, made_column
from curvecore.reading.trades.sides import Said

# A word, with the term that would say what it means, if any would.
Skipped = tuple[str, Term | None]
_A_LIST = re.compile(r"(?i)([a-z]s|inventory)$")
_A_NAME = re.compile(r"(?i)hedge|book|^notes$")


class Description(NamedTuple):
    """Each field is blank where the row is silent.

    `floating` is a rate named too loosely to be a `convention`, and `other` a basis swap's other one.
    `spread` is one that was written with the index. `leg` is fixed or float where the row is said to be only
    that, and `changes` is the phrase, if any, that calls it amortising or stepped. In two currencies, `legs`
    has the currency of each leg that is named by its place, such as pay or one. `hedged` is the column, if
    any, that calls another product a loan.
    """

    kind: str = ""
    sides: tuple[Said, ...] = ()
    currency: str = ""
    convention: str = ""
    floating: IndexName | None = None
    other: IndexName | None = None
    has_index: bool = False
    spread: str = ""
    leg: str = ""
    changes: str = ""
    legs: tuple[tuple[str, str], ...] = ()
    resets: bool | None = None
    hedged: str = ""

    @property
    def names_a_leg(self) -> bool:
        return any(said.is_of_a_leg for said in self.sides)


def headed(heading: Heading | None) -> Phrase:
    """What a heading says of the trades under it.

    A lone title is often only the book's name. It counts if it is a plain plural, such as FRAs or EUR swaps,
    and otherwise only for its currency.
    """
    if heading is None:
        return Phrase()
    rest, whole = parse_heading(without_future_months(heading.text)), parse_heading(heading.text)
    phrase = rest if rest.kind == FUTURE.name else whole
    if heading.is_title:
        is_list = _A_LIST.search(heading.text) and not _A_NAME.search(heading.text)
        if phrase.unknown:
            return Phrase()
        return phrase._replace(is_dead=False) if is_list else Phrase(currency=phrase.currency)
    is_telling = (
        phrase.is_dead
        or phrase.unpriced
        or phrase.kind not in ("", "swap")
        or parse_phrase(heading.text).direction
    )
    if phrase.unknown and is_telling and not heading.is_first and len(heading.text.split()) < 7:
        raise CurveError(
            f"the heading '{heading.text}' may say something of the trades under it; "
            "put that in a column, or remove the row",
            Rule.UNCLEAR,
        ).at(heading.place)
    return Phrase(currency=phrase.currency * (not heading.is_first)) if phrase.unknown else phrase


def _type_phrase(text: str) -> Phrase:
    """A future's length is read with its label."""
    rest = parse_phrase(without_future_months(text))
    return rest if rest.kind == FUTURE.name else parse_phrase(text)


def _is_variant(kind: str, other: str) -> bool:
    return kind in PRODUCTS and PRODUCTS[kind].variant_of == other


def _said(phrase: Phrase, source: str) -> Said:
    verb = opposite(phrase.direction) if phrase.is_turned else phrase.direction
    return Said(verb, source, phrase.is_turned)


class _Statements:
    """What one row's cells say, each with the column that said it."""

    def __init__(self) -> None:
        self._said: dict[str, tuple[str, str]] = {}
        self._sides: list[Said] = []
        self._indices: list[tuple[IndexName, str]] = []
        self._unread: list[tuple[Plain, Phrase, str]] = []
        self._loans: list[tuple[str, str]] = []
        self._own = Description()
        self._months, self._lends = 0, False
        # The column being read, for messages.
        self.source = ""

    def _contradiction(self, value: object, known: object, source: str, remedy: str = "") -> CurveError:
        remedy = remedy or f"mend one, or set it aside with ignore={self.source}"
        return CurveError(f"it says {value}, but {source} says {known}; {remedy}", Rule.RIVALS)

    def _say(self, what: str, value: str) -> None:
        """The more specific of two statements stands: basis over swap, and USD over dollars."""
        known, source = self._said.get(what, ("", ""))
        is_money = what == "currency"
        is_alike = is_money and same_currency(known, value)
        if value in ("", known) or _is_variant(known, value) or (known and is_alike and value == ANY_DOLLAR):
            return
        if known and not (is_alike or _is_variant(value, known)):
            remedy = "if it is in two currencies, give it the Type xccy" * is_money
            raise self._contradiction(value, known, source, remedy)
        self._said[what] = value, self.source

    def _index(self, index: IndexName | None) -> None:
        for known, source in self._indices:
            if index and not index.agrees(known):
                raise self._contradiction(index, known, source)
        self._indices += [(index, self.source)] if index else []

    def _phrase(self, cell: Plain, phrase: Phrase) -> None:
        self._own = self._own._replace(changes=shown(cell)) if phrase.changes else self._own
        if phrase.unknown:
            self._unread.append((cell, phrase, self.source))
            return
        if phrase.untraded:
            raise unpriced(cell, phrase)
        if phrase.is_dead:
            raise CurveError(f"it says '{shown(cell)}'; put that in a Status column", Rule.UNCLEAR)
        if phrase.leg and not (phrase.kind and PRODUCTS[phrase.kind].sides.has_legs):
            self._said.setdefault(phrase.leg, (shown(cell), self.source))
        if phrase.kind and PRODUCTS[phrase.kind].is_loan:
            self._loans.append((phrase.kind, self.source))
        else:
            self._say("kind", phrase.kind)
        self._sides += [_said(phrase, self.source)] * bool(phrase.direction)
        self._say("currency", phrase.currency)
        self._index(phrase.floating if phrase.kind != "basis" else None)

    def cell(self, column: Column, cell: Plain) -> None:
        header, self.source = column.header, column.name
        if column.field == "direction" and shown(cell).lower() in OF_LOANS:
            self._sides.append(Said(shown(cell).lower(), self.source))
        elif column.field == "direction" and cell is not None:
            phrase = read_direction(cell)
            self._lends |= shown(cell).lower().startswith(("lend", "borrow"))
            said = Said.of("p", column, False) if shown(cell).lower() == "p" else _said(phrase, self.source)
            self._sides.append(said._replace(is_turned=said.is_turned != (header.leg == FLOAT)))
            self._phrase(cell, phrase._replace(direction=""))
        elif is_gap(cell):
            return
        elif column.field == "pays":
            verb = header.side if read_flag(cell) else opposite(header.side)
            self._sides.append(Said(verb, self.source, header.leg == FLOAT))
        elif column.field == "convention" or (column.field == "leg" and is_index(cell)):
            self._convention(cell, is_index=term_of(column) != Term.CONVENTION)
        elif column.field in ("type", "leg"):
            phrase = _type_phrase(read_text(cell, "a type such as swap"))
            if column.field == "leg" and phrase.unknown:
                raise unpriced(cell, phrase) if phrase.untraded else unknown_type(cell)
            self._phrase(cell, phrase)
        elif column.field == "other_index":
            self._own = self._own._replace(other=_read_index(read_text(cell, "an index such as SOFR")))
            self._say("kind", "basis")
        elif column.field == "currency":
            text = read_text(cell, "a currency")
            self._say("currency", currency_named(text) or text.upper())
        elif column.field == "notional":
            self._say("currency", "" if cell == ANY_DOLLAR and "currency" in self._said else str(cell))
        else:
            self._months = self._months or max(parse_frequency(cell) or 0, 0)

    def _convention(self, cell: Plain, *, is_index: bool) -> None:
        if is_numeric(cell) or known_phrase(cell)._replace(leg="") == Phrase() != known_phrase(cell):
            return  # The floating leg's latest fixing, or the word Fixed.
        name, spread = split_spread(read_text(cell, "a convention such as USD-SOFR"))
        self._say("spread", spread)
        if CONVENTIONS.knows(name):
            self._say("convention", CONVENTIONS.name(name))
        index = parse_index(name) if CONVENTIONS.knows(name) else _read_index(name)
        self._index(index)
        if index and (is_index or spread):
            self._own = self._own._replace(has_index=True)

    def description(self, heading: Heading | None) -> Description:
        """A heading speaks only where the row is silent."""
        # Beside another product, a loan is what that hedges.
        hedged = self._loans[0][1] if self._loans and "kind" in self._said else ""
        for kind, source in () if hedged else self._loans:
            self.source = source
            self._say("kind", kind)
        said = {what: value for what, (value, _) in self._said.items()}
        above, kind = headed(heading), said.get("kind", "")
        own = self._own._replace(sides=tuple(self._sides), hedged=hedged)
        product = PRODUCTS.get(kind)
        for cell, phrase, source in self._unread:
            self.source = source
            is_only_a_name = (
                product and product.is_security and phrase.untraded not in (*NOT_PLAIN_BONDS, "an option")
            )
            if phrase.untraded and not is_only_a_name:
                raise unpriced(cell, phrase)
            is_other = phrase.kind != kind and _is_variant(phrase.kind, kind) and bool(phrase.unpriced)
            if not kind or is_other or (phrase.direction and not own.names_a_leg and kind == "swap"):
                raise CurveError(f"{unknown_type(cell)}, or set the column aside with ignore={self.source}")
        self.source = "its heading"
        if heading and not (heading.is_title and kind):
            if above.untraded or (above.changes and heading.is_title):
                raise unpriced(heading.text, above)
            own = own._replace(changes=heading.text) if above.changes else own
            kind = above.kind if _is_variant(above.kind, kind) and above.unpriced else kind
        is_title = bool(heading and heading.is_title)
        is_loose = is_title and above.floating is not None and not above.floating.currency
        index = self._fullest_index() or (None if "convention" in said or is_loose else above.floating)
        convention = said.get("convention", index.convention if index else "")
        # A title such as Bonds may be over the swaps that hedge them.
        above_kind = "" if is_title and own.names_a_leg and above.kind == "bond" else above.kind
        if above_kind and PRODUCTS[above_kind].is_loan and own.names_a_leg and not self._lends:
            above_kind = ""
        kind = kind or above_kind
        if FLOAT in said and not (
            kind and (PRODUCTS[kind].floating_form or not PRODUCTS[kind].sides.has_legs)
        ):
            self.source = self._said[FLOAT][1]
            problem = f"'{said[FLOAT]}' is one floating leg; give each swap one row, with its fixed rate"
            raise CurveError(problem, Rule.MISSING)
        return own._replace(
            kind=kind,
            sides=own.sides or (_said(above, self.source),) * bool(above.direction),
            currency=said.get("currency", above.currency),
            convention=convention,
            floating=None if convention else index,
            spread=said.get("spread", ""),
            leg=next((leg for leg in (FLOAT, "fixed") if leg in said), ""),
        )

    def _fullest_index(self) -> IndexName | None:
        if not self._indices:
            return None
        indices = [index for index, _ in self._indices]
        best = max(indices, key=lambda index: (bool(index.currency), index.family not in ("ois", "ibor")))
        months = max(index.months for index in indices) or self._months * (not best.is_overnight)
        return best._replace(months=months)


def _read_index(name: str) -> IndexName:
    if (index := parse_index(name)) is None:
        raise unknown("convention", name, CONVENTIONS)
    return index


def _amounts_currency(records: Records) -> list[Column]:
    """The currency in the notional's header or cells, as a column. Of several notionals, the first counts."""
    columns = records.claims("notional")
    first = min(columns, key=lambda each: (each.rank, bool(each.header.currency)), default=None)
    found = []
    for column in columns:
        if first and column.rank == first.rank and (first.header.currency or not column.header.currency):
            named: dict[Plain, str] = {cell: currency_within(cell) for cell in column.texts}
            if column.header.currency or any(named.values()):
                codes = [
                    None if cell is None else named.get(cell) or column.header.currency or None
                    for cell in column.cells
                ]
                found.append(made_column(column.name, "notional", codes))
    return found


def warn_of_skipped(records: Records, column: Column, skipped: Callable[[Plain], Sequence[Skipped]]) -> None:
    """Words that were not read, on rows that lack the term that would say what they mean."""
    by_cell = [skipped(cell) if type(cell) is str else () for cell in column.distinct]
    found: dict[str, Array] = {}
    for word, term in dict.fromkeys(each for own in by_cell for each in own):
        rows = column.coded.each([(word, term) in own for own in by_cell]) & ~records.filled(term or "")
        found |= {word: rows} if rows.any() else {}
    if found:
        word = min(found, key=lambda each: found[each].argmax())
        problem = (
            f"'{word}' in '<cell>' is not understood, so it changes nothing; give what it means in a column "
            "of its own, or accept it with the option ignore=rest"
        )
        records.warn(Rule.NOT_UNDERSTOOD, np.any(list(found.values()), axis=0), column, problem)


def describe(binding: Binding) -> Categorical[Description]:
    records = binding.records
    named = [each for term in (Term.TYPE, Term.DIRECTION) for each in binding.take(term)]
    named.sort(key=lambda each: ("type", "direction", "pays", "leg").index(each.field))
    for column in (*named, *binding.take(Term.CURRENCY), *binding.take(Term.CONVENTION)):
        binding.use(column)
    columns = [
        *named,
        *records.claims("currency", "convention", "other_index", "index_tenor", "reset_frequency"),
        *(
            each
            for each in records.claims("frequency")
            if each.header.leg == FLOAT and not records.claims("other_index")
        ),
        *_amounts_currency(records),
    ]
    parts: list[Categorical[Any]] = [column.coded for column in columns]
    if any(records.headings):
        parts.append(headings := Categorical.of(records.headings))
        texts = [each.text if each and headed(each).says_anything else None for each in headings.values]
        named.append(made_column("its heading", "type", [texts[code] for code in headings.codes.tolist()]))
    firsts, codes = combined(parts, len(records))
    found = [Description()] * len(firsts)
    for code in np.argsort(firsts).tolist():
        found[code] = _description(records, columns, int(firsts[code]))
    for column in (each for each in named if each.field != "pays"):
        warn_of_skipped(records, column, _skipped_in_phrase)
        is_hedge = np.array([each.hedged == column.name for each in found], dtype=bool)[codes]
        records.warn(Rule.RIVALS, is_hedge, column, "'<cell>' is taken for the loan that the trade hedges")
    return Categorical(found, codes)


def _skipped_in_phrase(cell: Plain) -> Sequence[Skipped]:
    phrase = _type_phrase(shown(cell))
    is_read = is_index(cell) or shown(cell).lower() in OF_LOANS
    return () if is_read else (*phrase.skipped, *((word, None) for word in phrase.unknown))


def _description(records: Records, columns: Sequence[Column], row: int) -> Description:
    statements = _Statements()
    try:
        for column in columns:
            statements.cell(column, column.cells[row])
        return statements.description(records.headings[row])
    except CurveError as error:
        error.rule = error.rule or Rule.UNREADABLE
        raise error.at(records.place(row, statements.source)) from None
