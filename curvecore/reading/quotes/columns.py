"""Which column of a block gives each field of its quotes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from curvecore.basics.errors import CurveError, some_of
from curvecore.dates.tenors import UNIT_OF
from curvecore.instruments.convention import Convention
from curvecore.reading.account import Account
from curvecore.reading.cells.days import looks_like_day
from curvecore.reading.cells.indices import index_within
from curvecore.reading.cells.labels import looks_like_label, term_in_name
from curvecore.reading.cells.phrases import Phrase, parse_phrase
from curvecore.reading.cells.values import is_error, is_numeric
from curvecore.reading.layout.blocks import Block, title_header
from curvecore.reading.layout.series import NOT_LEVELS
from curvecore.reading.meaning.columns import (
    Clarity,
    Column,
    best_claims,
    named_fields,
    rival_claims,
    title_of,
)
from curvecore.reading.meaning.contents import is_named_term, is_term, known_phrase, mostly
from curvecore.reading.meaning.headers import time_unit
from curvecore.reading.meaning.vocabulary import QUOTES
from curvecore.reading.quotes import captions
from curvecore.reading.quotes.agreement import CHECKED, advice_for_points
from curvecore.reading.quotes.sections import POINTS, TERMS, VALUES, Request, Section


def section_of(block: Block, request: Request, account: Account) -> Section:
    every = block.columns(QUOTES)
    _check_one_table(block)
    columns = [column for column in every if column.clarity != Clarity.IGNORED]
    # A column headed Quote may hold the quotes' names.
    naming = [
        each
        for each in columns
        if each.field in VALUES and all(map(_names_a_term, each.sample)) and each.sample
    ]
    best = best_claims(column for column in columns if column.field not in CHECKED and column not in naming)
    _check_one_list_of_terms(best, columns)
    points = {name: best.pop(name) for name in POINTS if name in best}
    if request.convention.points in points:
        best = {name: each for name, each in best.items() if name not in VALUES}
        best["rate"] = points.pop(request.convention.points)
    if request.convention.points and "tenor" in best and "pillar" in best["tenor"].header.words:
        # CURVE_NODES gives each point at its pillar, beside the dates of the instrument that made it.
        best = {name: each for name, each in best.items() if name not in ("start", "end")}
    if "dirty_price" in best and not best.keys() & {*VALUES}:
        raise CurveError(
            f"the column '{best['dirty_price'].name}' includes accrued interest; give clean prices"
        )
    if best.keys() & {"bid", "ask", "rate"}:
        best.pop("last", None)

    def spare() -> list[Column]:
        taken = [*best.values(), *points.values()]
        return [
            each
            for each in columns
            if each.sample and each not in taken and not (each.is_clear and each.field in CHECKED)
        ]

    best |= _found_by_contents(best, spare())
    best |= _term_columns(best, spare(), request.convention)
    if not best.keys() & {*VALUES}:
        value = _value_column(spare(), points, request.convention)
        best[value.field if value.field in ("price", "yield") else "rate"] = value
    if "date" in best and not _has_terms(best):
        best["maturity"] = best.pop("date")
    if "months" in best and not best.keys() & {*TERMS} - {"months"}:
        best["tenor"] = best.pop("months")
    values = [best[name] for name in VALUES if name in best]
    for column in (each for each in values if not each.header.is_chosen):
        captions.check_header(column.header.text, request.convention, account)
    captions.check_title(block.title, request.convention, account)
    captions.check_compounding(block.remarks, request.convention)

    # An issue date alone may be that of a reopening, which says nothing of the coupons.
    unused = ["reset_date", "dirty_price", "override", *["issue"] * ("first_coupon" not in best)]
    unused += ["issue", "first_coupon"] * (request.convention.style != "bond")
    used = {name: each for name, each in best.items() if name not in unused}
    for name, column in used.items():
        account.use(column.name, title_of(name))
    beside = [column for column in columns if column not in used.values()]
    for column in beside:
        own = used.get(column.field)
        is_rival = column.field in VALUES and own is not None and tuple(own.cells) != tuple(column.cells)
        if column.is_clear and column.sample and not is_rival and column.field not in POINTS:
            is_checked = column.field in CHECKED
            account.set_aside(
                column.name, "it is checked against the quotes" if is_checked else "it adds nothing"
            )
    account.pass_over(each for each in every if not account.knows(each.name))
    unit = title_header(block.title).unit
    headers = {
        name: each.header._replace(unit=each.header.unit or unit) if name in VALUES else each.header
        for name, each in used.items()
    }
    terms = [best[name] for name in TERMS if name in best]
    return Section(
        grid=block.body,
        columns={name: column.position for name, column in used.items()},
        headers=headers,
        headings=block.headings,
        product=_product_of(terms, values),
        beside=beside,
        read=list(used.values()),
        title=block.title,
        time_unit=next(
            filter(None, (column.header.time_unit for column in terms if column.field != "months")), None
        )
        or (
            "M"
            if "tenor" in best and best["tenor"].field == "months" and best["tenor"].header.time_unit
            else None
        )
        or next(filter(None, map(time_unit, block.title.splitlines())), None),
    )


def _check_one_table(block: Block) -> None:
    pairs = zip(block.typed, block.headers, strict=True)
    parts = [
        named_fields((header for _, header in run), QUOTES)
        for is_blank, run in groupby(pairs, lambda pair: pair[0] is None)
        if not is_blank
    ]
    if sum(bool(named & {*TERMS} and named & {*VALUES, *POINTS}) for named in parts) > 1:
        raise CurveError("there are two tables side by side; stack their rows, one table above the other")


def _check_one_list_of_terms(best: dict[str, Column], columns: Sequence[Column]) -> None:
    """A second column of other tenors belongs to a second table."""
    tenor = best.get("tenor")
    for other in columns:
        if tenor and other is not tenor and other.is_clear and other.field == "tenor" and tenor.rank >= 0:
            is_list = len(other.sample) > 1 and 2 * len(other.sample) > len(tenor.sample)
            both = [*tenor.sample, *other.sample]
            if (
                is_list
                and all(map(looks_like_label, both))
                and other.sample[0] != tenor.sample[0]
                and len(other.sample) == len(other.cells) - other.cells.count(None)
                and other.position
                > min((each.position for name, each in best.items() if name in VALUES), default=0)
                > tenor.position
            ):
                raise rival_claims(tenor, other)


def _found_by_contents(best: dict[str, Column], spare: Sequence[Column]) -> dict[str, Column]:
    """Types and units of time, under headers that do not say so."""
    found: dict[str, Column] = {}
    for column in spare:
        if column.clarity == Clarity.OTHER_MATTER or (
            not _has_terms(best) and _names_a_term(column.sample[0])
        ):
            continue
        if all(type(cell) is str and cell.upper() in (*UNIT_OF, "ACTDATE") for cell in column.sample):
            found |= {} if "unit" in best or column.header.text else {"unit": column}
        elif "type" not in best and all(
            (known_phrase(cell).kind or known_phrase(cell).unpriced) and not looks_like_label(cell)
            for cell in column.sample
        ):
            found.setdefault("type", column)
    return found


def _has_terms(best: dict[str, Column]) -> bool:
    """Whether a column other than Date says when the quotes end."""
    has_labels = "label" in best and any(map(_names_a_term, best["label"].sample))
    return has_labels or bool(best.keys() & {*TERMS} - {"label", "date"})


def _names_a_term(cell: object) -> bool:
    return type(cell) is str and (is_named_term(cell) or term_in_name(cell) is not None)


def _term_columns(
    best: dict[str, Column], spare: Sequence[Column], convention: Convention
) -> dict[str, Column]:
    """Where no header gives the terms: the first column of labels, or else of dates or numbers."""
    is_strip = "start" in best and "price" in best
    if _has_terms(best) or "date" in best or is_strip:
        return {}
    spare = [each for each in spare if each.field not in ("start", "reset_date")]
    labelled = [each for each in spare if mostly(_names_a_term, each.sample)]
    dated = [each for each in spare if each.holds("date")]
    if labelled:
        ends = [each for each in dated if each.clarity != Clarity.OTHER_MATTER]
        return {"tenor": labelled[0]} | (
            {"maturity": ends[0]} if len(ends) == 1 and ends[0].header.text else {}
        )
    if "label" in best and mostly(is_term, best["label"].sample) and not dated:
        return {}
    if len(dated) > 1 and not all(each.header.text for each in dated):
        raise CurveError("more than one column holds dates; head them, such as Start and End")
    ending = [each for each in dated if each.field in ("end", "maturity", "expiry")]
    if ending:
        return {ending[0].field: ending[0]}
    if starts := [best[name] for name in ("reset_date", "start") if name in best and not dated]:
        forwards = (
            ""
            if convention.points == "forward"
            else "; forward rates for periods need the convention FORWARD or the option quoted_as=forward"
        )
        raise CurveError(
            f"the column '{starts[0].name}' says when each rate starts; "
            f"add a column End for when it ends{forwards}"
        )
    # A column that numbers the rows gives the terms only if nothing else can.
    terms = [each for each in spare if mostly(is_term, each.sample)]
    has_value = bool(best.keys() & {*VALUES})
    terms = (
        terms[1:]
        if len(terms) > 2 - has_value
        and terms[0].counts_rows
        and (dated or (terms[0].header.text in ("", "#") and has_value))
        else terms
    )
    if "label" in best and not dated:
        return {}
    if not (terms or spare):
        raise CurveError("no column of terms was found; select labels such as 5Y beside the rates")
    return {"tenor": (terms or spare)[0]}


def _value_column(spare: Sequence[Column], points: dict[str, Column], convention: Convention) -> Column:
    """Where no header clearly gives the quotes: the one column of numbers that can."""
    numeric = [
        each
        for each in spare
        if mostly(lambda cell: is_numeric(cell) or is_error(cell), each.sample)
        and not any(map(looks_like_day, each.sample))
    ]
    likely = [
        each
        for each in numeric
        if each.clarity != Clarity.OTHER_MATTER and not (each.counts_rows and len(numeric) > 1)
    ]
    wanted = [each for each in likely if each.field == convention.points != ""]
    others = {each.field: each for each in likely if each.field in POINTS and each not in wanted} | points
    likely = [each for each in likely if each not in others.values()]
    own = [
        each for each in likely if (index := index_within(each.header.text)) and index.is_rate_of(convention)
    ]
    suggested = [each for each in likely if each.field in VALUES]
    for name, column in others.items():
        if not (wanted or own or suggested):
            raise CurveError(
                f"the column '{column.name}' does not hold {convention.name} quotes; "
                f"{advice_for_points(name, convention)}"
            )
    found = (
        wanted
        or own
        or likely
        or [each for each in numeric if not each.header.words & NOT_LEVELS]
        or [each for each in spare if each not in numeric][:1]
    )
    if len(found) > 1:
        named = f" ({some_of(each.name for each in found)})" if found[0].header.text else ""
        raise CurveError(
            f"more than one column holds numbers{named}; head the quotes Rate, or Bid and Ask, "
            f"or give the option columns={found[0].name}:Rate"
        )
    if not found:
        raise CurveError("no quotes were found; select a column of labels and a column of rates")
    return found[0]


def _product_of(terms: Sequence[Column], values: Sequence[Column]) -> Phrase:
    """A header such as Depos or Futures Price gives its rows their type. Swap Rate is too common to."""
    kinds = {
        parse_phrase(each.header.text).kind
        for each in terms
        if each.header.text and not each.header.is_chosen
    }
    kinds |= {parse_phrase(each.header.text).kind for each in values if each.header.text} - {"swap", "basis"}
    kinds &= {"deposit", "fra", "future", "swap", "bill"}
    return Phrase(kinds.pop()) if len(kinds) == 1 else Phrase()
