"""Every product with every term, from the products' own lists: none is dropped in silence."""

import random
import string
from functools import cache

import pytest

from addin import CellError, call
from curvecore.products import PRODUCTS
from curvecore.products.product import Treatment
from curvecore.products.terms import Term
from tests.reading import every_term as given
from tests.samples import TODAY
from tests.sheet import near, notes, ok, table

CHANGES, REFUSED, WARNED, SILENT = "changes it", "refused", "warned", "silent"
# Of what a term's departures may meet, those of which one must be met, and those that never may be.
DUE = {
    Treatment.TAKEN: ({CHANGES, REFUSED, WARNED}, set()),
    Treatment.CHECKED: ({REFUSED, WARNED}, {CHANGES}),
    Treatment.IGNORED: ({SILENT}, {CHANGES}),
    Treatment.WARNED: ({WARNED, REFUSED}, {CHANGES}),
    Treatment.REFUSED: ({REFUSED, WARNED}, {CHANGES}),
}
markets = cache(given.markets)


def as_table(*rows):
    headers = tuple(dict.fromkeys(name for row in rows for name, cell in row.items() if cell is not None))
    return (headers, *(tuple(row.get(name) for name in headers) for row in rows))


def result(name, on, cells):
    return _result(name, on, cells, repr(cells))


@cache
def _result(name, on, cells, _):
    """The last argument tells TRUE from 1."""
    found = call(f"CURVE_{name}", markets()[on], [list(row) for row in cells])
    assert "internal error" not in getattr(found, "reason", ""), cells
    return found


def warnings(on, cells):
    return {(where, text) for level, where, text in result("CHECK", on, cells)[1:] if level == "warning"}


def outcome(report, on, before, after, *others):
    """What the first row's new cell does to it. None if the row is refused either way."""
    old, new = as_table(before, *others), as_table(after, *others)
    was, now = (result(report, on, each) for each in (old, new))
    if isinstance(now, CellError):
        return None if isinstance(was, CellError) else REFUSED
    if isinstance(was, CellError) or [row for row in was if row[0] == "it"] != [
        row for row in now if row[0] == "it"
    ]:
        return CHANGES
    return WARNED if warnings(on, new) - warnings(on, old) else SILENT


def departures(term, row):
    """Each as the row without the term, and with it."""
    for each in given.DEPARTURES[term]:
        cell, needs = each if isinstance(each, tuple) else (each, {})
        yield row | needs, row | needs | {given.HEADERS.get(term, term.header): cell}


def row_of(name):
    return {"Id": "it", "Type": name} | given.SIZE | given.ROWS[name]


def markets_for(name):
    return ["EURUSD"] if PRODUCTS[name].in_two_currencies else list(given.INDICES)


def terms_of(name):
    """Those that have a header of their own on the product's row."""
    others = {*given.ALIASES, *given.MARKS}
    if not PRODUCTS[name].in_two_currencies:
        others |= {*given.IN_ONE_CURRENCY, *given.FX_MARKS}
    elif not PRODUCTS[name].has_coupons:
        others |= given.OUTRIGHT_MARKS
    return [term for term in Term if term not in others]


def faults(terms, met):
    """`met` has, for each term, what its departures met."""
    return {
        term.header: (terms.treatment(term).name, found)
        for term, found in met.items()
        if not found & DUE[terms.treatment(term)][0] or found & DUE[terms.treatment(term)][1]
    }


def test_every_term_and_product_has_its_sample():
    assert set(given.DEPARTURES) == set(Term)
    assert set(given.ROWS) == set(PRODUCTS)
    assert set(given.LISTED) == {name for name, each in PRODUCTS.items() if each.listed}


@cache
def met_alone(name, on, term):
    return [outcome("CASHFLOWS", on, *pair) for pair in departures(term, row_of(name))]


@pytest.mark.parametrize("name", PRODUCTS)
def test_alone(name):
    for on in markets_for(name):
        assert not isinstance(result("CASHFLOWS", on, as_table(row_of(name))), CellError)
        terms = [term for term in terms_of(name) if (name, on, term) not in given.MOOT]
        assert faults(PRODUCTS[name].traded, {term: set(met_alone(name, on, term)) for term in terms}) == {}


def takers(term, on):
    """A row of another product that this term changes, so that the column is in use."""
    for name in (
        each for each in PRODUCTS if term in PRODUCTS[each].traded.takes and on in markets_for(each)
    ):
        met = zip(departures(term, row_of(name)), met_alone(name, on, term), strict=True)
        for (_, row), _ in (each for each in met if each[1] == CHANGES):
            return [row | {"Id": "other"}]
    return [row_of(next(each for each in PRODUCTS if on in markets_for(each))) | {"Id": "other"}]


@pytest.mark.parametrize("name", PRODUCTS)
def test_beside_a_trade_that_uses_the_column(name):
    on = markets_for(name)[-1]
    met = {
        term: {outcome("CASHFLOWS", on, *pair, *takers(term, on)) for pair in departures(term, row_of(name))}
        for term in terms_of(name)
    }
    assert faults(PRODUCTS[name].traded, met) == {}


def test_a_blotter_of_every_product_is_its_trades_alone():
    market = ok("MARKET", [[markets()["EURUSD"], markets()["EUR-EURIBOR6M"]]])
    rows = [row_of(name) | {"Id": name} for name in PRODUCTS]
    rows = [row if "Pair" in row else row | {"Convention": "EUR-EURIBOR6M"} for row in rows]
    alone = [ok("PV", market, as_table(row)) for row in rows]
    near(table("PRICE", market, as_table(*rows))["PV"], alone, 1e-6)


@pytest.mark.parametrize("name", PRODUCTS)
def test_what_is_taken_reads_back(name):
    on = markets_for(name)[-1]
    for term in PRODUCTS[name].traded.takes.intersection(terms_of(name)) - {Term.STATUS}:
        for (_, row), met in zip(departures(term, row_of(name)), met_alone(name, on, term), strict=True):
            if met == CHANGES:
                again = ok("READ", ok("BOOK", as_table(row)))
                near(ok("PV", markets()[on], again), ok("PV", markets()[on], as_table(row)), 1e-5)


@pytest.mark.parametrize("name", given.LISTED)
def test_in_a_list_of_bonds(name):
    on = "EUR-EURIBOR6M"
    row = {
        "Id": "it",
        "Type": name,
        "Maturity": "2029-09-30",
        "Price": 99,
        "Convention": "BUND",
    } | given.LISTED[name]
    assert not isinstance(result("BONDS", on, as_table(row)), CellError)
    met = {
        term: {outcome("BONDS", on, *pair) for pair in departures(term, row)}
        for term in Term
        if term not in given.NOT_LISTED
    }
    assert faults(PRODUCTS[name].listed, met) == {}


def made_up(seed):
    """A header of no meaning, over a cell of each sort."""
    chance = random.Random(seed)
    words = ["".join(chance.choices(string.ascii_lowercase, k=chance.randint(5, 9))) for _ in range(3)]
    header = " ".join(
        [words[0].title(), *chance.sample([words[1], "flag", "rate", "date", "amount"], seed % 2)]
    )
    return header, [words[2], 7.5, 2e6, "12%", True, "2027-03-01", "3M", 0][seed // 2 % 8]


def is_told_of(header, found):
    if isinstance(found, CellError):
        return header in found.reason
    return any(level == "warning" and header in where for level, where, _ in found)


@pytest.mark.parametrize("seed", range(16))
def test_a_made_up_column_always_warns(seed):
    header, cell = made_up(seed)
    for name in PRODUCTS:
        cells = as_table(row_of(name) | {header: cell})
        assert is_told_of(header, result("CHECK", markets_for(name)[0], cells)), name
    for name, own in given.LISTED.items():
        row = {"Type": name, "Maturity": "2029-09-30", "Price": 99, "Convention": "UST", header: cell}
        assert is_told_of(header, result("CHECK", "USD-SOFR", as_table(row | own))), name
    for convention, row, options in given.quoted(markets()):
        curve = call("CURVE_BUILD", as_table(row | {header: cell}), None, convention, TODAY, options)
        assert is_told_of(header, curve if isinstance(curve, CellError) else ok("CHECK", curve)), row


def quote_outcome(convention, options, before, after):
    was, now = (
        call("CURVE_BUILD", as_table(row), None, convention, TODAY, options) for row in (before, after)
    )
    if isinstance(now, CellError):
        return None if isinstance(was, CellError) else REFUSED
    if isinstance(was, CellError) or ok("DF", was, 0.45) != ok("DF", now, 0.45):
        return CHANGES
    return WARNED if set(notes(now, "Warning")) - set(notes(was, "Warning")) else SILENT


@pytest.mark.parametrize("name", [name for name, each in PRODUCTS.items() if each.quoted])
def test_among_quotes(name):
    convention, row, options = next(each for each in given.quoted(markets()) if each[1]["Type"] == name)
    met = {
        term: {quote_outcome(convention, options, *pair) for pair in departures(term, row)}
        for term in Term
        if term not in given.NOT_QUOTED and term not in given.NOT_QUOTED_ON.get(name, ())
    }
    assert faults(PRODUCTS[name].quoted, met) == {}
