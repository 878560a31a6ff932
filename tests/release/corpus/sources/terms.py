"""Every product with every term, under several headers, alone and in mixed blotters, on each kind of curve.

A case is named `PRODUCT / TERM / HEADER = VALUE / LAYOUT / on MARKET`.
"""

from tests.release.corpus.sources.cells import said
from tests.release.corpus.sources.markets import TRADES, TRIED_ON, markets, priced
from tests.release.corpus.sources.term_lists import OF_TRADES


def with_term(row, term, header, value):
    """In place of the row's own column for that term, if it has one."""
    return {key: each for key, each in row.items() if key != term.header} | {header: value}


def _on(market, product):
    """The trade, with what it needs to be valued quietly on another market than its own."""
    if product == "bond":
        return TRADES[product] | {"Convention": "BUND" if market == "term" else "UST"}
    return TRADES[product] | ({"Currency": "EUR"} if market == "pair" else {})


def _layouts(product, term):
    """Each has a header, a value, a name and rows."""
    row, telling = TRADES[product], term.telling[0]
    for value in (*term.telling, term.nil):
        yield term.header, value, "lone", [with_term(row, term, term.header, value)]
    for header in term.spellings:
        yield header, telling, "lone", [with_term(row, term, header, telling)]
        if term.header in row:
            yield header, telling, f"lone beside {term.header}", [row | {header: telling}]
    other = "cashflow" if TRADES[product].get("Type", "swap") == "swap" else "swap"
    given = {term.header: telling}
    yield term.header, telling, f"mixed with a plain {other}", [TRADES[other], row | given]
    if other == "swap":
        yield term.header, telling, "mixed with a swap that has it", [TRADES[other] | given, row | given]
        nil = {term.header: term.nil}
        yield term.header, term.nil, "mixed with a swap that tells", [TRADES[other] | given, row | nil]


def cases(made):
    curves = markets(made)
    for product, row in TRADES.items():
        home, *others = TRIED_ON[product]
        for market, curve in curves.items():
            yield f"{product} / no term / lone / on {market}", *priced(made, curve, [row])
            yield f"{product} / no term / named / on {market}", *priced(made, curve, [_on(market, product)])
        for term in OF_TRADES:
            for header, value, layout, rows in _layouts(product, term):
                name = f"{product} / {term.header} / {header} = {said(value)} / {layout} / on {home}"
                yield name, *priced(made, curves[home], rows)
            for market in others:
                value = term.telling[0]
                name = f"{product} / {term.header} / {term.header} = {said(value)} / lone / on {market}"
                yield name, *priced(made, curves[market], [_on(market, product) | {term.header: value}])
