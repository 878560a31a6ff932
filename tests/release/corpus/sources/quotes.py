"""Every kind of quote with every term, named `QUOTE / TERM / HEADER = VALUE / LAYOUT / on CONVENTION`."""

from tests.release.corpus.sources.cells import said
from tests.release.corpus.sources.markets import DAY, curve, markets, table
from tests.release.corpus.sources.term_lists import OF_QUOTES
from tests.release.corpus.sources.terms import with_term

_SWAP = {"Type": "swap", "Tenor": "10Y", "Rate": "3.95%"}
_BOND = {"Type": "bond", "Maturity": "2036-05-15", "Coupon": "4%", "Price": 100.2}
_XCCY = {"Type": "xccy", "Tenor": "10Y", "Quote": "-12bp"}
# Each has its convention, its row, and a longer quote to stand beside.
_QUOTES = {
    "swap": ("USD-SOFR", _SWAP | {"Tenor": "2Y", "Rate": "3.45%"}, _SWAP),
    "deposit": ("EUR-EURIBOR6M", {"Type": "deposit", "Tenor": "6M", "Rate": "3.5%"}, _SWAP),
    "fra": ("EUR-EURIBOR6M", {"Type": "fra", "Tenor": "3x9", "Rate": "3.5%"}, _SWAP),
    "basis": ("EUR-EURIBOR6M", {"Type": "basis", "Tenor": "2Y", "Rate": "8bp"}, _SWAP),
    "future": ("USD-SOFR", {"Type": "future", "Tenor": "H7", "Price": 96.4, "Convexity": 0.5}, _SWAP),
    "bill": ("UST", {"Type": "bill", "Maturity": "2027-01-14", "Price": 98.25}, _BOND),
    "bond": ("UST", _BOND | {"Maturity": "2031-05-15", "Price": 101.0}, _BOND),
    "zero rate": ("ZERO", {"Tenor": "2Y", "Rate": "3.45%"}, {"Tenor": "10Y", "Rate": "3.95%"}),
    "fx_swap": ("EURUSD", {"Type": "fx_swap", "Tenor": "6M", "Quote": 32.0}, _XCCY),
    "xccy": ("EURUSD", _XCCY | {"Tenor": "3Y", "Quote": "-9bp"}, _XCCY),
}


def _layouts(row, other, term):
    telling = term.telling[0]
    for value in (*term.telling, term.nil):
        yield term.header, value, "lone", [with_term(row, term, term.header, value)]
    for header in term.spellings:
        yield header, telling, "lone", [with_term(row, term, header, telling)]
    yield term.header, telling, "mixed with a longer quote", [row | {term.header: telling}, other]


def cases(made):
    euros = curve(made, "EUR-ESTR", gap=-0.5)
    pair = f"spot=1.085; discount={markets(made)['overnight']}; basis_to={euros}"
    parents = {"basis": f"basis_to={curve(made, 'EUR-EURIBOR3M', gap=-0.2)}", "fx_swap": pair, "xccy": pair}
    for kind, (convention, row, other) in _QUOTES.items():
        rest = "raw", convention, DAY, parents.get(kind)
        yield f"{kind} / no term / lone / on {convention}", "CURVE_BUILD", table(row), *rest
        yield f"{kind} / no term / mixed / on {convention}", "CURVE_BUILD", table(row, other), *rest
        for term in OF_QUOTES:
            for header, value, layout, rows in _layouts(row, other, term):
                name = f"{kind} / {term.header} / {header} = {said(value)} / {layout} / on {convention}"
                yield name, "CURVE_BUILD", table(*rows), *rest
