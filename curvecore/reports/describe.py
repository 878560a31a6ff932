"""What a curve, a blotter or a table of dates is, and how its input was read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from curvecore.basics.arrays import BP
from curvecore.basics.cells import Cell
from curvecore.basics.notes import COLUMN_SET_ASIDE, COLUMN_USED, NO_DATE, WARNING, Note
from curvecore.curves.curve import Curve
from curvecore.curves.market import Market
from curvecore.dates.serials import iso
from curvecore.interpolation.formula import Formula
from curvecore.interpolation.stepped import Stepped
from curvecore.reading.cells.values import shown
from curvecore.reading.data.dated import DatedTable
from curvecore.reading.quotes.points import COMPOUNDINGS
from curvecore.reading.trades.blotter import Blotter
from curvecore.reports.curves import errors_bp
from curvecore.reports.report import Report
from curvecore.risk.exact import forward_leverage

# Annual quotes at thirty years reach about sixty.
_GREAT_LEVERAGE = 200
# Live quotes are met by their weight, and so not to the last digit.
_REPRICES_BP, _REPRICES_LIVE_BP = 1e-6, 1e-3
_WILD_FRONT, _WILD_TAIL = 0.01, 0.03


def _wild_ends(curve: Curve) -> list[str]:
    """A formula that fits the quotes well may still go anywhere outside them."""
    first, last = curve.scheme.times[[0, -1]]
    forward = curve.scheme.at(np.array([0.0, first, last, 1.5 * last])).forward(curve.nodes)
    ends = (
        ("before the first", forward[1], forward[0], _WILD_FRONT),
        ("after the last", forward[2], forward[3], _WILD_TAIL),
    )
    return [
        f"{where} quote the fitted forward goes from {inside:.2%} to {outside:.2%}; do not rely on it there"
        for where, inside, outside, limit in ends
        if abs(outside - inside) > limit
    ]


def _misses(curve: Curve) -> list[str]:
    """The worst of the quotes that a fit heeds. On a learned curve that meets them, the worst filled term."""
    name, calibration, whole = curve.calibration.method.name, curve.calibration, curve.completed
    errors = np.abs(errors_bp(curve)) * (1.0 if curve.kept is None else curve.kept)
    is_plain_spline = not (calibration.method.is_formula or calibration.filled)
    if errors.max() > (_REPRICES_LIVE_BP if calibration.filled else _REPRICES_BP) or is_plain_spline:
        quote = calibration.quotes[int(errors.argmax())]
        size = f"{_rounded(errors.max())} {'pips' if quote.kind == 'fx_swap' else 'bp'}"
        return [
            f"{name} is a fit and does not reprice its {'live ' * bool(calibration.filled)}quotes: it misses "
            f"{quote.place} most, by {size}; CURVE_NODES gives each error"
        ]
    # A spline can ring between its quotes, so it always has a warning.
    doubts = {
        each.quote.place: max(2 * each.error / BP, 1.0) * calibration.method.is_formula
        for each in calibration.filled
    }
    beyond = [
        (error, quote.label)
        for quote, error in zip(whole.calibration.quotes, np.abs(errors_bp(whole)).tolist(), strict=True)
        if quote.place not in curve.outliers and error > doubts.get(quote.place, np.inf)
    ]
    if not beyond:
        return []
    error, label = max(beyond)
    return [
        f"{name} is a fit: it meets the live quotes, but misses the filled {label} by {_rounded(error)} bp; "
        "CURVE_NODES gives each error"
    ]


def _rounded(size: float) -> str:
    return f"{size:,.1f}" if size >= 1 else f"{size:.2g}"


def curve_warnings(curve: Curve) -> list[str]:
    scheme, calibration = curve.scheme, curve.calibration
    found = curve.convention.warnings(curve.today, calibration.whole.instruments.pillar.max())
    method = calibration.method
    if "tau1" in method.settings:
        found += _wild_ends(curve)
    if method.is_fit:
        found += _misses(curve)
    if isinstance(scheme, Stepped) and scheme.has_extra_steps:
        found.append(
            "steps on the meetings alone cannot meet every quote, so the forward also steps at quotes' ends"
        )
    edges = np.append(0.0, scheme.times)
    if (np.diff(curve.y(edges)) > 0).all():
        times = (edges[:-1, None] + np.diff(edges)[:, None] * np.linspace(1e-6, 1 - 1e-6, 17)).ravel()
        for time in times[curve.forward(times) < -1e-12][:1]:
            found.append(
                f"the method makes the forward negative near {time:.2f} years, though the quotes do not; "
                "see CURVE_QUALITY"
            )
    if (
        not (calibration.method.is_fit or curve.spot)
        and (lever := forward_leverage(curve)).size > _GREAT_LEVERAGE
    ):
        found.append(
            f"1 bp on {calibration.quotes[lever.quote].place} moves the forward near {lever.time:.2f} years "
            "by "
            f"{lever.size:,.0f} bp; quotes or meetings that close together magnify noise"
        )
    if "future" in calibration.instruments.members and not calibration.instruments.convexity.any():
        found.append(
            "the futures have no convexity adjustment; add a Convexity column or the volatility option"
        )
    return found


def _spots(market: Market) -> list[tuple[str, Cell]]:
    return [(f"{each.convention.name} spot", each.spot_rate) for each in market.pairs.values()]


def _market_facts(market: Market) -> list[tuple[str, Cell]]:
    curves = market.without_spots
    return [
        ("Date", iso(market.today)),
        ("Results in", market.currency),
        *(
            (
                "Curve",
                f"{name}: {each.convention.name}, {each.calibration.method.name}, {len(each.rates)} quotes",
            )
            for name, each in curves.items()
        ),
        *_spots(market),
        *(("Moved by", move) for move in market.moves),
        *(
            (WARNING, f"{name}: {text}")
            for name, each in curves.items()
            for text in (
                *(note.line[1] for note in each.notes if note.item == WARNING),
                *curve_warnings(each),
            )
        ),
    ]


def _curve_facts(market: Market) -> list[tuple[str, Cell]]:
    curve = market.main
    calibration, convention, method = curve.calibration, curve.convention, curve.calibration.method
    settings = {
        **method.settings,
        "left": method.left,
        "right": method.right,
        "robust": method.robust or None,
    }
    facts: list[tuple[str, Cell]] = [
        ("Name", curve.name),
        ("Convention", convention.name),
        ("Terms", convention.terms()),
        ("Date", iso(curve.today)),
        ("Spot", iso(convention.spot(curve.today))),
        ("Method", method.name),
        *(
            (f"Option {key}", ", ".join(map(shown, value)) if type(value) is tuple else value)
            for key, value in settings.items()
            if value is not None
        ),
        *([("Quoted as", convention.quoted_as)] if convention.quoted_as else []),
        *([("Compounding", COMPOUNDINGS[convention.compounding])] if convention.compounding else []),
        ("Quotes", len(calibration.quotes)),
        (
            "Instruments",
            ", ".join(f"{len(members)} {kind}" for kind, members in calibration.instruments.members.items()),
        ),
    ]
    facts += [
        (key, market.name_of(parent))
        for key, parent in (("Discounted on", curve.discount), ("Basis to", curve.basis_to))
        if parent
    ]
    if market.pairs or market.results_in:
        facts += [("Results in", market.currency), *_spots(market)]
    facts += [("Moved by", move) for move in market.moves]
    facts += [
        ("Solver", f"converged in {curve.steps} steps"),
        ("Largest error (bp)", np.abs(errors_bp(curve)).max()),
    ]
    if isinstance(curve.scheme, Formula) and not curve.shifts:
        facts += curve.scheme.named(curve.nodes)
    facts += _filled_facts(curve)
    return [*facts, *_lines([*curve.notes, *(Note(WARNING, warning) for warning in curve_warnings(curve))])]


def _filled_facts(curve: Curve) -> Iterator[tuple[str, Cell]]:
    calibration, whole = curve.calibration, curve.completed
    errors = {each.quote.place: each.error for each in calibration.filled}
    for row, quote in enumerate(whole.calibration.quotes):
        if quote.place in errors:
            weights = zip(calibration.spread[row], calibration.quotes, strict=True)
            mix = " ".join(
                f"{weight:+.2f} × {live.label}" for weight, live in weights if abs(weight) >= 0.005
            )
            level = f"{whole.rates[row]:.4%} ± {errors[quote.place] / BP:.1f} bp"
            yield "Filled", f"{quote.label}: {level}; it moves by {mix or 'nothing'}"


def _lines(notes: Iterable[Note]) -> list[tuple[str, str]]:
    """The account of the columns comes last, since it is long and seldom needed."""
    late = (NO_DATE, COLUMN_USED, COLUMN_SET_ASIDE)
    return [note.line for note in sorted(notes, key=lambda note: note.item in late)]


def _blotter_facts(blotter: Blotter) -> list[tuple[str, Cell]]:
    book, currencies = blotter.book, blotter.currencies()
    kinds = Counter(book.terms.values[code].kind for code in book.terms.codes.tolist())
    named = sorted(set(currencies.tolist()))
    if len(set(named) - {""}) > 1:
        nets = [(f"Net notional {each}".strip(), book.notional[currencies == each].sum()) for each in named]
    else:
        nets = [("Net notional", book.notional.sum())]
    return [
        ("Trades", len(book)),
        ("Types", ", ".join(f"{count} {kind}" for kind, count in sorted(kinds.items())) or None),
        ("At par", book.is_at_par.sum()),
        *nets,
        *_lines(blotter.notes),
    ]


def _data_facts(table: DatedTable) -> list[tuple[str, Cell]]:
    series = dict.fromkeys(entry.series.name for entry in table.entries if entry.series.name)
    return [
        ("Dates", len(set(table.days))),
        ("First", iso(min(table.days))),
        ("Last", iso(max(table.days))),
        ("Values", sum(entry.number is not None for entry in table.entries)),
        *_lines(table.notes),
        *(("Series", name) for name in series),
    ]


def info(subject: Market | Blotter | DatedTable) -> Report:
    if isinstance(subject, Market):
        facts = _market_facts(subject) if subject.is_joined else _curve_facts(subject)
    else:
        facts = _blotter_facts(subject) if isinstance(subject, Blotter) else _data_facts(subject)
    return Report.of_rows(["Item", "Value"], facts)
