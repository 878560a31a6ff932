"""Columns that are not clear, but whose words or contents suggest a term.

Each is read as that term. Where it is not how the row was read, the table is refused, with the option that
settles the matter. Otherwise it is only warned of, as any column is that is not understood.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.products import PRODUCTS
from curvecore.products.product import Strike, Treatment
from curvecore.products.terms import OBSERVATION, STEPS, Term
from curvecore.reading.cells.coupons import is_negated
from curvecore.reading.cells.currencies import currency_named
from curvecore.reading.cells.indices import index_within, split_spread
from curvecore.reading.cells.phrases import TWO_CURRENCIES, opposite
from curvecore.reading.cells.states import is_alive, is_nil
from curvecore.reading.cells.values import Plain, parse_flag, read_amount, shown
from curvecore.reading.meaning.columns import Clarity, Column, title_of
from curvecore.reading.meaning.contents import is_index, known_phrase
from curvecore.reading.trades import checks
from curvecore.reading.trades.agreements import (
    AGREEMENTS,
    Agreement,
    AsRead,
    Fault,
    Pending,
    changes_unread,
    looks_like,
    number_in,
    says_something,
    start_if_undated,
)
from curvecore.reading.trades.checks import SAME_DATE
from curvecore.reading.trades.clauses import CLAUSES
from curvecore.reading.trades.dates import days_in, fixed_days
from curvecore.reading.trades.fees import FEE_WORDS
from curvecore.reading.trades.figures import rates_differ, sizes_differ
from curvecore.reading.trades.likenesses import DAY_COUNT_WITHIN, looks_like_rate, suspected_field
from curvecore.reading.trades.records import cells_that, each_row, is_filled, made_column, quietly

Objections = Iterator[Fault | Pending]

_THEIRS = frozenset(("counterparty", "client", "customer", "their", "they"))
_A_SIDE = re.compile(r"(?i)(pay(er|s)?|rec(v|eive[rs]?)?|rcv)(?![a-z])")
_MENTIONS = {
    Term.AVERAGING: re.compile(r"(?i)\b(averag(e|ed|ing)|avg|arithmetic)\b"),
    Term.OBSERVATION_SHIFT: re.compile(r"(?im)\b((obs(ervation)?|backward).?(period.)?shift|^shift(ed)?$)"),
    Term.LOOKBACK: re.compile(r"(?i)\blook.?back"),
    Term.LOCKOUT: re.compile(r"(?i)\block.?out"),
}


def _remedy(column: Column, field: str) -> str:
    if field == "direction" and column.header.words & _THEIRS:
        return (
            "'<cell>' may be its direction, or the other party's, and nothing gives ours; "
            f"add a Direction column, or give the option ignore={column.name}"
        )
    return looks_like(column, title_of(field))


def _where_it_matters(term: Term, read: AsRead) -> Array:
    binding = read.binding
    return binding.treats(term, Treatment.TAKEN, Treatment.CHECKED, Treatment.REFUSED) & ~binding.lenient(
        term
    )


def _unless_said(column: Column, read: AsRead, field: str, reader: Callable[[Plain], Any]) -> Pending:
    """A row's currency, or its index, is in doubt only if it gives none."""
    rows = each_row(read.described, lambda each: not getattr(each, field), bool)
    if field == "convention":
        rows &= read.binding.treats(Term.SPREAD, Treatment.TAKEN) | read.binding.treats(
            Term.FIRST_FIXING, Treatment.TAKEN
        )
    agrees = checks.is_its_index if field == "convention" else checks.is_its_currency
    return Pending(read.binding.records.read(column.kept(rows), reader), agrees, _remedy(column, field))


def _currency(column: Column, read: AsRead) -> Objections:
    yield _unless_said(column, read, "currency", lambda cell: currency_named(shown(cell)) or None)


def _index(column: Column, read: AsRead) -> Objections:
    yield _unless_said(column, read, "convention", lambda cell: index_within(split_spread(shown(cell))[0]))
    has_spread = cells_that(column, lambda cell: split_spread(shown(cell))[1])
    yield Fault(has_spread & (read.book.spread == 0) & _has_own_spread(read), _remedy(column, "convention"))


def _has_own_spread(read: AsRead) -> Array:
    binding = read.binding
    return binding.treats(Term.SPREAD, Treatment.TAKEN) & binding.where(
        lambda each: each.strike == Strike.RATE
    )


def _of_convention(term: Term, column: Column, read: AsRead) -> Objections:
    clause = CLAUSES[term]
    reader = quietly(clause.read(column))

    def read_within(cell: Plain) -> Any:
        found = DAY_COUNT_WITHIN.search(shown(cell)) if term == Term.DAY_COUNT else None
        return reader(found[0] if found else cell)

    if clause.agrees:
        values = read.binding.records.read(column.kept(_where_it_matters(term, read)), read_within)
        yield Pending(values, clause.agrees, _remedy(column, term))


def _date(field: str, column: Column, read: AsRead) -> Objections:
    book, is_end = read.book, field == "end"
    given = fixed_days(book.end if is_end else book.start)
    if field in ("start", "issue", "end"):
        rows = ~np.isnan(given) & (is_end | ~read.binding.where(lambda product: product.is_security))
        days = days_in(read.binding.records, column.kept(rows), read.order or "dmy")
        yield Fault(np.abs(days - given) > SAME_DATE, _remedy(column, "end" if is_end else "start"))
    if not is_end:
        yield from start_if_undated(
            column, read, checks.is_today if field in ("start", "issue") else checks.is_not_past
        )
    elif column.holds("date") and column.header.words & {"maturity", "end"}:
        yield Fault(np.isnan(given) & read.is_undated & is_filled(column), _remedy(column, field))


def _side_in(column: Column, field: str, cell: Plain) -> str:
    """Of the fixed leg."""
    header = column.header
    leg = "float" if is_index(cell) else known_phrase(cell).leg
    if field == "pays" and (flag := parse_flag(cell)) is not None:
        found = header.side if flag else opposite(header.side)
    elif field == "leg" and header.side in ("pay", "receive") and leg:
        found = header.side if leg == "fixed" else opposite(header.side)
    else:
        found = known_phrase(cell).direction
    return opposite(found) if (header.leg == "float") != bool(header.words & _THEIRS) else found


def _words(field: str, column: Column, read: AsRead) -> Objections:
    """A column that describes its trades."""
    binding, notional = read.binding, read.book.notional
    phrases = Categorical([known_phrase(cell) for cell in column.distinct], column.coded.codes)
    names = each_row(binding.products, lambda product: product.name, object)
    kinds, whys = (
        each_row(phrases, get, object) for get in (lambda each: each.kind, lambda each: each.unpriced)
    )
    is_so = each_row(phrases, lambda each: not each.untraded and (each.changes or each.kind != ""), bool)
    is_so &= np.where(each_row(phrases, lambda each: each.changes, bool), read.changes, kinds == names)
    is_so |= (whys == TWO_CURRENCIES) & binding.where(lambda product: product.in_two_currencies)
    for why in set(whys.tolist()) - {""}:
        yield Fault((whys == why) & ~is_so, f"'<cell>' is {why}, and is not how the row was read")
    yield Fault(each_row(phrases, lambda each: each.is_dead, bool), _remedy(column, "status"))
    is_untyped = each_row(read.described, lambda each: not each.kind, bool)
    is_loan = each_row(phrases, lambda each: bool(each.kind) and PRODUCTS[each.kind].is_loan, bool)
    is_other = is_untyped & (kinds != "") & (kinds != names)
    # A swap often goes by the name of the loan that it hedges.
    yield Fault(is_other & ~is_loan, _remedy(column, "type"))

    said = each_row(column.coded, partial(_side_in, column, field), object).tolist()
    sides = [binding.products.values[code].sides for code in binding.products.codes.tolist()]
    signs = np.array(
        [own.signs.get(word, np.nan) if word else 0 for own, word in zip(sides, said, strict=True)]
    )
    is_unsigned = bool((notional >= 0).all())
    # On a swap, buy and sell cannot be compared with anything, and signed notionals show the side.
    is_odd = np.isnan(signs) & is_unsigned & (field == "direction" or len(str(column.sample[0])) > 1)
    # A client's side is ours on a fund's blotter, and the reverse of ours on a bank's.
    is_odd |= (signs != 0) & is_unsigned & bool(column.header.words & {"client", "customer"})
    yield Fault((read.sides == 0) & (is_odd | (signs * notional < 0)), _remedy(column, "direction"))
    yield _unless_said(column, read, "currency", lambda cell: known_phrase(cell).currency or None)
    yield _unless_said(column, read, "convention", lambda cell: known_phrase(cell).floating)


def _status(field: str, column: Column, read: AsRead) -> Objections:
    if field != "status":
        is_dead = cells_that(column, lambda cell: parse_flag(cell) == (field == "cancelled"))
    else:
        is_dead = cells_that(column, lambda cell: is_alive(cell) is False)
    if column.clarity == Clarity.OTHER_MATTER:
        yield Fault(is_dead, "it suggests that the trade is dead, but the trade is valued", only_warns=True)
    else:
        yield Fault(is_dead, _remedy(column, field))


def _amounts(column: Column) -> Array:
    return (
        each_row(column.coded, lambda cell: quietly(read_amount)(cell) or np.nan, float) * column.header.size
    )


def _figure(field: str, column: Column, read: AsRead) -> Objections:
    book, binding = read.book, read.binding
    numbers = each_row(column.coded, number_in, float)
    if field == "notional":
        is_odd = sizes_differ(book.notional, _amounts(column)) & (not column.header.currency)
    elif field == "rate":
        has_rate = binding.where(
            lambda product: product.strike not in (Strike.PRICE, Strike.NONE, Strike.MARGIN)
        )
        is_odd = (
            has_rate
            & cells_that(column, looks_like_rate)
            & (np.isnan(book.rate) | rates_differ(book.rate, numbers))
        )
    else:
        is_odd = _has_own_spread(read) & (np.nan_to_num(numbers) != 0) & rates_differ(book.spread, numbers)
    for claim in binding.records.claims(field)[:1]:
        if claim.rank <= 0 and len(claim.header.words) > 1 and field != "spread":
            # 'Fixed Rate' leaves no doubt about which column is meant.
            is_odd &= ~is_filled(claim)
    yield Fault(is_odd, _remedy(column, field))


def _stub(column: Column, read: AsRead) -> Objections:
    is_other = cells_that(
        column,
        lambda cell: not is_nil(cell) and re.search("(?i)long|back|end|final|last", f"{column.name} {cell}"),
    )
    yield Fault(is_other & (not read.binding.records.claims("stub")), _remedy(column, "stub"))


def _feature(term: Term, column: Column, read: AsRead) -> Objections:
    """Few trades have these, so a column that suggests one is never taken to agree."""
    if term == Term.FINAL_NOTIONAL:
        rows = sizes_differ(read.book.notional, _amounts(column))
    else:
        rows = changes_unread(column, read) if term == Term.AMORTISATION else says_something(term, column)
    ways = (
        (Treatment.REFUSED,) if term == Term.FEE else (Treatment.REFUSED, Treatment.TAKEN, Treatment.CHECKED)
    )
    problem = (
        f"'<cell>' may be its {term.header.lower()}; if it is, give the option "
        f"columns={column.name}:{term.header}"
    )
    yield Fault(rows & read.binding.treats(term, *ways), problem)


_SUSPICIONS: dict[str, Agreement] = {
    "currency": _currency,
    "convention": _index,
    "stub": _stub,
    **{term: AGREEMENTS[term] for term in (Term.FIRST_COUPON, Term.COLLATERAL, Term.COMPOUNDING_METHOD)},
    **{
        term: partial(_of_convention, term)
        for term in (
            *(Term.DAY_COUNT, Term.FREQUENCY, Term.INDEX_TENOR, Term.RESET_FREQUENCY),
            *(Term.FIXING_LAG, Term.PAYMENT_LAG, Term.CALENDAR, Term.ADJUSTMENT),
        )
    },
    **{term: partial(_feature, term) for term in (*STEPS, *OBSERVATION, Term.FEE)},
    **{
        each: partial(_date, each)
        for each in ("start", "issue", "end", "trade_date", "value_date", "settlement")
    },
    **{each: partial(_words, each) for each in ("type", "direction", "leg", "pays")},
    **{each: partial(_status, each) for each in ("status", "use", "cancelled")},
    **{each: partial(_figure, each) for each in ("rate", "notional", "spread")},
}


def _lost_side(column: Column, read: AsRead) -> Objections:
    """Whatever its header, a column may be all that tells payers from receivers."""
    notional, words, is_open = read.book.notional, column.header.words, read.sides == 0
    if not is_open.any() or (notional < 0).any():
        return
    if words & {"sign", "signed"} or column.field in ("notional", "quantity"):
        sizes = _amounts(column)
        is_same = (
            (sizes == -column.header.size) | ~sizes_differ(notional, sizes) | (column.field == "quantity")
        )
        yield Fault(is_open & (sizes < 0) & is_same, _remedy(column, "notional"))
    elif all(_A_SIDE.match(shown(cell)) for cell in column.sample) and not words & _THEIRS:
        pays = is_open & cells_that(column, lambda cell: shown(cell)[:3].lower() == "pay")
        if column.clarity == Clarity.OTHER_MATTER and not column.field:
            yield Fault(
                pays, "it speaks of paying, but with no Direction the trade receives fixed", only_warns=True
            )
        elif column.header.leg != "float":
            is_unread = cells_that(column, lambda cell: not known_phrase(cell).direction)
            yield Fault(pays & is_unread, _remedy(column, "direction"))


def _lost_rate(column: Column, read: AsRead) -> Objections:
    """A trade must not be struck at par while a rate stands in its row."""
    binding = read.binding
    at_par = read.book.is_at_par & binding.where(lambda product: product.strike != Strike.PRICE)
    if not at_par.any():
        return
    if column.is_clear and column.field == "price":
        is_rate = ~binding.where(lambda product: product.is_security or product.strike == Strike.OUTRIGHT)
        yield Fault(at_par & is_rate & cells_that(column, looks_like_rate), _remedy(column, "rate"))
    elif column.clarity != Clarity.OTHER_MATTER and column.field in ("", "leg", "party", "type", "direction"):
        has_rate = cells_that(column, lambda cell: re.search("[0-9] ?%", shown(cell)) and not is_index(cell))
        yield Fault(at_par & has_rate & (not binding.records.claims("rate")), _remedy(column, "rate"))
    if column.header.words & {"amount", "value", "payment"} and column.header.words & {
        "fixed",
        "final",
        "future",
    }:
        problem = "a zero-coupon swap needs its Rate, and is not given by the amount that it pays"
        yield Fault(at_par & read.book.is_zero_coupon & is_filled(column) & column.holds("amount"), problem)


def _other_fixing(column: Column, read: AsRead) -> Objections:
    """Another system's latest fixing should be ours."""
    words = column.header.words
    is_latest = words & {"last", "latest", "current"} and words & {"fixing", "reset", "float"}
    if (is_latest or column.field == "latest_fixing") and all(
        map(looks_like_rate, filter(None, column.sample))
    ):
        figures = checks.of_numbers(each_row(column.coded, lambda cell: number_in(cell) or np.nan, float))
        problem = (
            "<cell> is not its running period's fixing on the curve; to use it, give the option "
            f"columns={column.name}:Current fixing, or else ignore={column.name}"
        )
        yield Pending(figures, checks.is_its_fixing, problem, only_warns=True)


def _mentions(column: Column, read: AsRead) -> Objections:
    """Words of an overnight leg's terms, on a trade that was not given them."""
    texts = "\n".join(column.texts)
    for term, pattern in (each for each in _MENTIONS.items() if each[1].search(texts)):
        said = [
            type(cell) is str and pattern.search(cell) and not is_negated(cell) for cell in column.distinct
        ]
        if any(said):
            rows, every = column.coded.each(list(map(bool, said))), read.book.terms
            lacks = every.each([not getattr(own, term) for own in every.values])
            problem = (
                f"'<cell>' speaks of a term that the trade lacks; give that in a column headed {term.header}"
            )
            yield Fault(rows & lacks & read.binding.treats(term, Treatment.TAKEN), problem)


def objections(read: AsRead) -> Iterator[tuple[Column, Fault | Pending]]:
    binding, records = read.binding, read.binding.records
    given = {column.field for column in records.columns if column.is_clear}
    given |= {"rate" for product in binding.products.values if product.in_two_currencies}
    unused = binding.unused()
    suspects = [each for each in dict.fromkeys([*binding.unclear, *unused]) if each.sample]
    worded = records.claims("type")
    if any(records.headings):
        texts = [
            each.text if each and known_phrase(each.text).says_anything else None for each in records.headings
        ]
        worded.append(made_column("its heading", "type", texts))
    for column in suspects:
        field, is_of_fee = suspected_field(column, given), bool(column.header.words & FEE_WORDS)
        judges: list[Agreement] = (
            [_lost_side, _lost_rate, _other_fixing] if column in unused and not is_of_fee else []
        )
        judges += [_SUSPICIONS[field]] if field in _SUSPICIONS and (field == "fee" or not is_of_fee) else []
        yield from ((column, found) for judge in judges for found in judge(column, read))
        if column.clarity < Clarity.OTHER_MATTER or column.header.words & {
            "method",
            "type",
            "convention",
            "calculated",
        }:
            worded.append(column)
    yield from ((column, found) for column in worded for found in _mentions(column, read))
