"""Lists of bonds with every term. A case is named `LIST / TERM / HEADER = VALUE / LAYOUT / on MARKET`."""

from tests.release.corpus.sources.cells import said
from tests.release.corpus.sources.markets import DAY, markets, table
from tests.release.corpus.sources.term_lists import OF_BONDS
from tests.release.corpus.sources.terms import with_term

_BOND = {"Coupon": "4.25%", "Maturity": "2031-05-15", "Convention": "UST"}
_LISTS = {"priced": _BOND | {"Price": 99.5}, "unpriced": _BOND}
_OTHER = {"Coupon": "3%", "Maturity": "2028-08-15", "Convention": "UST", "Price": 98.75}


def _layouts(row, term):
    telling = term.telling[0]
    for value in (*term.telling, term.nil):
        yield term.header, value, "lone", [with_term(row, term, term.header, value)]
    for header in term.spellings:
        yield header, telling, "lone", [with_term(row, term, header, telling)]
        if term.header in row:
            yield header, telling, f"lone beside {term.header}", [row | {header: telling}]
    yield term.header, telling, "mixed with a plain bond", [_OTHER, row | {term.header: telling}]


def cases(made):
    curves = markets(made) | {"a date": DAY}
    for kind, row in _LISTS.items():
        for market, curve in curves.items():
            yield f"{kind} / no term / lone / on {market}", "CURVE_BONDS", curve, table(row)
        for term in OF_BONDS:
            for header, value, layout, rows in _layouts(row, term):
                name = f"{kind} / {term.header} / {header} = {said(value)} / {layout} / on bond"
                yield name, "CURVE_BONDS", curves["bond"], table(*rows)
    for term in OF_BONDS:
        for market in ("overnight", "term", "textbook", "a date"):
            row = _LISTS["priced"] | {"Convention": "BUND" if market == "term" else "UST"}
            name = f"priced / {term.header} / {term.header} = {said(term.telling[0])} / lone / on {market}"
            yield name, "CURVE_BONDS", curves[market], table(row | {term.header: term.telling[0]})
