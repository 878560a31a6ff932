"""What becomes of every cell that no reader has had. By default it is refused."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from curvecore.basics.errors import CurveError
from curvecore.basics.rules import Rule
from curvecore.products import PRODUCTS
from curvecore.products.product import Treatment
from curvecore.products.terms import Term
from curvecore.reading.meaning.columns import Column
from curvecore.reading.trades.agreements import AGREEMENTS, AsRead, Fault, Pending, says_something
from curvecore.reading.trades.binding import Left
from curvecore.reading.trades.checks import TermCheck

_MOST_NAMED = 6
_REMEDIES = {
    Term.ZERO_COUPON: "if both legs pay once, give the Type zero_coupon_swap",
    Term.FIXED_SPREAD: "add it to the rate",
    Term.SPOT_LAG: "give a Settlement date",
    **dict.fromkeys((Term.AMORTISATION, Term.NOTIONAL_SCHEDULE), "it has one notional"),
    Term.FEE: "enter it as a cashflow",
}


class _Verdicts:
    """Of all the refusals, the one on the first row is given."""

    def __init__(self, read: AsRead) -> None:
        self._binding, self._refusals = read.binding, list[tuple[int, CurveError]]()

    def add(self, rule: Rule, column: Column, found: Fault | Pending, *, only_warns: bool = False) -> None:
        records, problem = self._binding.records, found.problem
        only_warns = only_warns if found.only_warns is None else found.only_warns
        if "ignore=" not in problem:
            problem += f"; to value the trade without it, give the option ignore={column.name}"
        if isinstance(found, Pending):
            check = TermCheck(
                column.name, column.cells, found.values, found.agrees, problem, rule, only_warns
            )
            self._binding.checks.append(check)
        elif only_warns:
            records.warn(rule, found.rows, column, problem)
        elif found.rows.any():
            row = int(found.rows.argmax())
            self._refusals.append((row, records.fail(rule, row, column, problem)))

    def close(self) -> None:
        if self._refusals:
            raise min(self._refusals, key=lambda each: each[0])[1]


def _why_not(left: Left) -> str:
    term, product = left.term, left.product
    if left.treatment == Treatment.WARNED:
        return f"changes nothing, as {product.noun} has no {term.header}"
    takers = [each.noun for each in PRODUCTS.values() if term in each.traded.takes and each != product]
    if not takers:
        return f"means {term.holds}, and only a plain {product.name} can be priced"
    only = " or ".join([", ".join(takers[:-1]), takers[-1]]).removeprefix(" or ")
    if term == Term.PRINCIPAL_EXCHANGE:
        return f"is an exchange of principal, which only {only} has"
    return f"cannot be priced on {product.noun}" + f", as only {only} has one" * (len(takers) <= _MOST_NAMED)


def _not_its_term(left: Left) -> Iterator[Fault]:
    column, term, problem = left.column, left.term, f"'<cell>' {_why_not(left)}"
    yield Fault(says_something(term, column), "; ".join(filter(None, (problem, _REMEDIES.get(term)))))
    if "floor" in column.header.words:
        is_zero = np.array([cell == 0 and cell is not False for cell in column.cells])
        yield Fault(is_zero, "zero is taken to mean no floor", only_warns=True)


def settle(read: AsRead, objections: Callable[[AsRead], Iterable[tuple[Column, Fault | Pending]]]) -> None:
    """`objections` are those to the columns that are not clear."""
    binding, verdicts = read.binding, _Verdicts(read)
    account = binding.records.account
    for left in binding.left():
        column, term, treatment = left.column, left.term, left.treatment
        only_warns = term in left.terms.warns
        if treatment == Treatment.IGNORED:
            why = left.terms.ignores[term]
        elif treatment in (Treatment.CHECKED, Treatment.TAKEN) and term in AGREEMENTS:
            why = "it must agree with the trades as they were read"
            for found in AGREEMENTS[term](column, read):
                verdicts.add(Rule.DISAGREES, column, found, only_warns=only_warns)
        elif treatment == Treatment.TAKEN:
            why = "another column gives the term"
        else:
            why = "it is blank, zero or off wherever it would matter"
            for found in _not_its_term(left):
                verdicts.add(Rule.NOT_ITS_TERM, column, found, only_warns=treatment == Treatment.WARNED)
                why = f"{left.product.noun} has no {term.header}" if found.rows.any() else why
        for name in column.names:
            if treatment in (Treatment.CHECKED, Treatment.TAKEN):
                account.set_aside(name, why)
            else:
                account.set_aside_on(name, left.product.noun, why)
    verdicts.close()
    for column, found in objections(read):
        verdicts.add(Rule.UNCLEAR, column, found)
    verdicts.close()
    account.pass_over(binding.unclear)
