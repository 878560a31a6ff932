"""Rewrite the parts of the docs that come from the code: `python -m docs.generate`.

A part lies between `<!-- generated: NAME -->` and `<!-- end -->`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence, Set
from operator import attrgetter
from pathlib import Path
from typing import Any

import numpy as np

from addin import call
from addin.registry import FUNCTIONS
from curvecore.basics.rules import MEANINGS
from curvecore.products import PRODUCTS
from curvecore.products.product import TermList, Treatment
from curvecore.products.terms import Term
from tests.samples import TODAY, calls, quotes

DOCS = Path(__file__).parent
_PART = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
_TENORS = ["3M", "6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "12Y", "15Y", "20Y", "30Y"]
_SCORES = {
    "Largest jump (bp)": ".1f",
    "Locality width": ".0f",
    "Forward stability max": ".1f",
    "Hedge leakage": ".2f",
    "Up/down hedge gap": ".2f",
    "Overshoot (bp)": ".1f",
    "Leave-one-out mean (bp)": ".2f",
}
_COLUMNS_VARY = ("CURVE_GAMMA", "CURVE_JACOBIAN", "CURVE_PCA", "CURVE_RISK", "CURVE_READ")


def _table(rows: Iterable[Sequence[Any]]) -> str:
    headers, *body = ([str(cell or "") for cell in row] for row in rows)
    return "".join(f"| {' | '.join(row)} |\n" for row in (headers, ["---"] * len(headers), *body))


def _named(rows: Any) -> str:
    return _table([rows[0], *([f"`{name}`", *rest] for name, *rest in rows[1:])])


def _sample_curve(method: str | None = None) -> Any:
    return call("CURVE_BUILD", quotes(_TENORS), method, "USD-SOFR", TODAY)


def functions() -> str:
    samples, sections = dict(calls(call)), []
    for name, function in FUNCTIONS.items():
        lines = [f"## {name}\n", f"`{function.signature}`\n", f"{function.summary}\n"]
        if function.arguments:
            lines.append(
                _named([["Argument", "Meaning"], *([each.name, each.help] for each in function.arguments)])
            )
        result = call(name, *samples[name])
        if function.returns == "table" and isinstance(result, list) and name not in _COLUMNS_VARY:
            lines.append(f"Columns: {', '.join(result[0])}.\n")
        sections.append("\n".join(lines))
    return "\n".join(sections)


def methods() -> str:
    return _named(call("CURVE_METHODS"))


def conventions() -> str:
    return _named(call("CURVE_CONVENTIONS"))


def _headers(terms: Iterable[Term], marked: Set[Term] = frozenset()) -> str:
    return ", ".join(term.header + r"\*" * (term in marked) for term in terms)


def _treatments(own: TermList, common: Set[Term]) -> str:
    lines = []
    for way in (each for each in Treatment if each != Treatment.REFUSED):
        if found := [term for term in Term if own.treatment(term) == way and term not in common]:
            marked = own.warns if way == Treatment.CHECKED else frozenset()
            lines.append(f"- **{way.value.capitalize()}** {_headers(found, marked)}.\n")
    return "".join(lines)


def products() -> str:
    sections = []
    for title, get in (
        ("a blotter", attrgetter("traded")),
        ("a list of bonds", attrgetter("listed")),
        ("a curve's quotes", attrgetter("quoted")),
    ):
        lists: dict[str, TermList] = {name: get(each) for name, each in PRODUCTS.items() if get(each)}
        common = [term for term in Term if all(term in each.takes for each in lists.values())]
        sections.append(f"## In {title}\n\nEvery product takes {_headers(common)}.\n")
        sections += [f"`{name}`\n\n{_treatments(own, {*common})}" for name, own in lists.items()]
    return "\n".join(sections)


def types() -> str:
    rows = ([name, each.summary, f"{each.sides.long}, {each.sides.short}"] for name, each in PRODUCTS.items())
    return _named([["Type", "Is", "Direction"], *rows])


def terms() -> str:
    taken = (term for term in Term if any(term in each.traded.takes for each in PRODUCTS.values()))
    return _named([["Term", "Holds"], *([term.header, term.holds] for term in taken)])


def rules() -> str:
    return _named([["Rule", "Means"], *MEANINGS.items()])


def scorecard() -> str:
    result: Any = call("CURVE_COMPARE", _sample_curve())
    headers, *rows = result
    body = (
        [row[0], *(format(row[headers.index(name)], form) for name, form in _SCORES.items())] for row in rows
    )
    return _named([["Method", *_SCORES], *body])


def refreshed(text: str) -> str:
    parts = {
        each.__name__: each
        for each in (functions, methods, conventions, scorecard, products, types, terms, rules)
    }
    return _PART.sub(lambda match: f"{match[1]}{parts[match[2]]()}{match[3]}", text)


def draw_methods(path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.8), layout="constrained")
    forwards, response = figure.subplots(1, 2)
    times = np.linspace(0, 30, 1500)
    for method, colour in (
        ("raw", "0.6"),
        ("natural_cubic", "C1"),
        ("monotone_convex", "C0"),
        ("harmonic_rt", "C2"),
    ):
        curve = _sample_curve(method)
        base, bumped = (
            np.array(call("CURVE_FWD", each, [times.tolist()]))[0]
            for each in (curve, call("CURVE_BUMP", curve, "7Y"))
        )
        forwards.plot(times, 100 * base, color=colour, linewidth=1.3, label=method)
        response.plot(times, 1e4 * (bumped - base), color=colour, linewidth=1.3)
    forwards.set(title="Instantaneous forward (%)", xlabel="Years", xlim=(0, 30))
    response.set(title="Its change for +1 bp on the 7Y quote (bp)", xlabel="Years", xlim=(0, 16))
    forwards.legend(frameon=False)
    figure.savefig(path, dpi=100, metadata={"Software": None})


if __name__ == "__main__":
    for page in DOCS.glob("*.md"):
        page.write_text(refreshed(page.read_text(encoding="utf-8")), encoding="utf-8")
    draw_methods(DOCS / "images" / "methods.png")
