"""Each row's product: as it is described, or as its label or its columns suggest, or else a swap."""

from __future__ import annotations

import re

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.rules import Rule
from curvecore.instruments.contracts import Contract
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.products import PRODUCTS
from curvecore.products.bond import BOND
from curvecore.products.product import Product, Treatment
from curvecore.products.swap import SWAP
from curvecore.products.terms import Term
from curvecore.reading.cells.labels import Label, bare_number
from curvecore.reading.cells.states import is_nil
from curvecore.reading.cells.values import Plain, is_numeric, shown
from curvecore.reading.meaning.columns import Clarity
from curvecore.reading.trades import checks
from curvecore.reading.trades.binding import Binding
from curvecore.reading.trades.descriptions import Description
from curvecore.reading.trades.records import Records, cells_that, each_row, is_filled, made_column

# With this many signs a row is a bond. A swap may well have one, such as a Coupon or an ISIN.
_ENOUGH_SIGNS = 2
_OF_BONDS = [name for name, each in CONVENTIONS.items() if each.style == "bond"]
_OF_SWAPS = frozenset(("notional", "nominal", "fixed"))
_OF_NAMES = ("id", "security", "type", "direction", "leg", "party")
_OF_HEDGES = frozenset(("swap", "irs", "hedge", "hedged", "underlying"))
_OF_LENDING = re.compile(r"(?im)^\W*((term )?loans?( book| portfolio| tape)?|borrowings?|lending)\W*$")
_OF_FLOATERS = re.compile(r"(?i)\b(frns?|float(ers?|ing)?|flt)\b")
_OF_DEBTS = re.compile(r"(?i)\b(liabilit(y|ies)|borrow(ed|ings?)|payables?)\b")


def _is_bond_price(cell: Plain) -> bool:
    number = bare_number(cell)
    return is_numeric(cell) if number is None else 20 < number < 250


def _signs_of_bonds(records: Records) -> Array:
    """For each row, how many of these it has: a coupon, a face value, a security's code, a price, a yield."""
    signs: dict[str, Array] = {}
    for column in records.columns:
        words = column.header.words
        if "price" in words:
            sign, rows = "price", cells_that(column, _is_bond_price)
        elif column.field == "security" or words & {"yield", "ytm"}:
            sign, rows = column.field or "yield", is_filled(column)
        elif column.is_clear and (
            (column.field, "coupon" in words) == ("rate", True)
            or (column.field in ("notional", "quantity") and words & {"face", "par", "holding"})
        ):
            sign, rows = column.field, is_filled(column)
        else:
            continue
        signs[sign] = signs.get(sign, False) | rows
    count = np.sum([np.zeros(len(records), dtype=np.intp), *signs.values()], axis=0)
    # A bond has a maturity date, and seldom a start or a tenor.
    return count - ((count == _ENOUGH_SIGNS) & records.filled("start", "tenor")) if signs else count


def _labelled(records: Records, labels: Categorical[Label]) -> Array:
    """The kind that each label implies. A bare IMM code after a start is the end of a swap."""
    kinds = each_row(labels, lambda label: label.kind, object)
    if any(isinstance(label.end, Contract) for label in labels.values):
        is_bare = each_row(
            labels, lambda label: isinstance(label.end, Contract) and not label.end.index, bool
        )
        for column in records.claims("start"):
            kinds[is_bare & cells_that(column, lambda cell: cell and str(cell).lower() != "spot")] = ""
    return kinds


def _named_in_headers(records: Records, kinds: Array, is_open: Array) -> None:
    """A table whose rows go by a Loan ID, or have a Borrower, lists loans, unless it also speaks of swaps."""
    columns = [each for each in records.columns if each.clarity != Clarity.IGNORED]
    if any(each.header.words & _OF_HEDGES for each in columns):
        return
    for product in (each for each in PRODUCTS.values() if each.signs):
        for column in (each for each in columns if not each.header.words.isdisjoint(product.signs.split())):
            if not (rows := is_open & (kinds == "") & is_filled(column)).any():
                continue
            is_own = column.is_clear and column.rank <= min(
                each.rank for each in records.claims(column.field)
            )
            # A bank's swaps have borrowers too.
            is_taken = is_own or not (
                records.claims("id") or any(each.header.words & _OF_SWAPS for each in columns)
            )
            kinds[rows] = product.name * is_taken
            taken = product.noun if is_taken else f"a swap, and not {product.noun}"
            records.warn(
                Rule.GUESSED, rows, column, f"it has no Type, and is taken for {taken}; give its Type"
            )


def warn_of_names(binding: Binding, described: Categorical[Description], is_unsided: Array) -> None:
    """Any words in or above a row that speak of another product, or another side, than it was read as."""
    records = binding.records
    is_untyped = each_row(described, lambda each: not each.kind, bool) & binding.where(
        lambda each: each is SWAP
    )
    doubts = [
        (is_untyped, _OF_LENDING, "a loan, but it is valued as a swap; give its Type"),
        (
            binding.where(lambda each: each is BOND),
            _OF_FLOATERS,
            "a floater, but its coupon is taken as fixed",
        ),
        (
            binding.where(lambda each: each.is_loan) & is_unsided,
            _OF_DEBTS,
            "a debt, but it is taken as lent; give its Direction",
        ),
    ]
    columns = [each for each in records.columns if each.clarity != Clarity.IGNORED]
    columns = [each for each in columns if not each.is_clear or each.field in _OF_NAMES]
    if any(records.headings):
        columns.append(made_column("its heading", "type", [each and each.text for each in records.headings]))
    for rows, pattern, what in (each for each in doubts if each[0].any()):
        # A swap may be named for the loan that it hedges.
        own = [each for each in columns if each.field != "id" or pattern is not _OF_LENDING]
        for column in (each for each in own if pattern.search("\n".join(each.texts))):
            says = column.coded.each([bool(pattern.search(shown(cell))) for cell in column.distinct])
            records.warn(Rule.GUESSED, rows & says, column, f"'<cell>' speaks of {what}")


def _guessed(binding: Binding, described: Categorical[Description], kinds: Array) -> None:
    """Fills in the kinds that columns suggest, on rows that give none."""
    records = binding.records
    is_open = (kinds == "") & each_row(described, lambda each: not each.names_a_leg, bool)
    if not is_open.any():
        return
    floats = each_row(
        described, lambda each: bool(each.floating) or each.convention not in ("", *_OF_BONDS), bool
    )
    # With a fixed rate too, an index is a swap's.
    is_open &= ~(floats & records.filled("rate")) if floats.any() else True
    is_named = each_row(described, lambda each: each.convention in _OF_BONDS, bool)
    signs = np.where(is_open, _signs_of_bonds(records) + _ENOUGH_SIGNS * is_named, 0)
    if (is_bond := signs >= _ENOUGH_SIGNS).any():
        records.account.remark("Type", "rows with no Type are taken as bonds, as their columns suggest")
        kinds[is_bond] = BOND.name
    _named_in_headers(records, kinds, is_open)
    problem = "on a curve of bonds this may be a bond or a swap; add a Type column"
    if (may_be := (signs == 1) & ~floats & (kinds == "")).any():
        binding.checks.append(checks.of_rows(may_be, "Type", checks.is_off_bond_curve, problem))


def _is_bare_zero(cell: Plain) -> bool:
    return bare_number(cell) == 0


def with_floating_forms(
    records: Records, described: Categorical[Description], kinds: Array
) -> Categorical[Product]:
    """A bond or a loan floats if its row says so, or has an index in place of a rate."""
    names = Categorical.of(kinds.tolist())
    for name in (each for each in names.values if PRODUCTS[each].floating_form):
        form = PRODUCTS[name].floating_form
        leg, has_index = (
            each_row(described, get) for get in (lambda each: each.leg, lambda each: each.has_index)
        )
        spreads = [~cells_that(each, is_nil) for each in records.claims("spread")]
        has_spread = np.any([each_row(described, lambda each: bool(each.spread), bool), *spreads], axis=0)
        is_mark = PRODUCTS[name].traded.treatment(Term.SPREAD) == Treatment.WARNED
        # Systems fill a floating trade's rate with a bare zero.
        rates = [
            is_filled(each) & ~(cells_that(each, _is_bare_zero) & has_index)
            for each in records.claims("rate")
        ]
        is_unsaid, has_rate = (kinds == name) & (leg == ""), records.any_of(rates)
        records.refuse(
            Rule.DISAGREES,
            is_unsaid & has_rate & has_index & has_spread,
            records.name("rate"),
            f"it has a fixed rate, and also an index with a spread; if it floats, give it the Type {form}",
        )
        floats = is_unsaid & ~has_rate & (has_index | (has_spread & (not is_mark)))
        kinds[floats | ((kinds == name) & (leg == "float"))] = form
        names = Categorical.of(kinds.tolist())
    return Categorical([PRODUCTS[name] for name in names.values], names.codes)


def products_of(
    binding: Binding, described: Categorical[Description], labels: Categorical[Label]
) -> Categorical[Product]:
    kinds = each_row(described, lambda each: each.kind, object)
    if not all(each.kind for each in described.values):
        kinds = np.where(kinds == "", _labelled(binding.records, labels), kinds)
        _guessed(binding, described, kinds)
        kinds[kinds == ""] = SWAP.name
    return with_floating_forms(binding.records, described, kinds)
