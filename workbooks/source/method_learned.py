"""The sheets of methods.xlsx that mark a curve from five live quotes and a history."""

from __future__ import annotations

import numpy as np

from curvecore.dates.tenors import parse_tenor
from workbooks.source import charts, curves
from workbooks.source.charts import Axis, Series
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sample_market import SOFR, TODAY
from workbooks.source.sheets import Sheet
from workbooks.source.styles import COUNT, DATE, ERROR, FACTOR, LABEL, MONEY, PERCENT, QUOTE, WORDS, YEARS
from workbooks.source.tables import Table

_TERMS = ("3M", "6M", "1Y", "18M", "2Y", "3Y", "5Y", "7Y", "10Y", "15Y", "20Y", "30Y")
_LIVE = ("3M", "2Y", "5Y", "10Y", "30Y")
_DAYS, _HISTORY_ROWS, _LIVE_ROWS, _NODE_ROWS = 100, 260, 8, 14
_BP = YEARS._replace(width=10)


def _closes() -> np.ndarray:
    """A walk that ends at today's quotes, in which near terms move together and the middle moves most."""
    draw, t = np.random.RandomState(3), np.array([getattr(parse_tenor(term), "years", 0) for term in _TERMS])
    apart = np.abs(np.subtract.outer(np.log(t), np.log(t))) / 2
    mix = np.linalg.cholesky((1 + apart) * np.exp(-apart)).T
    moves = draw.normal(size=(_DAYS + 1, len(t))) @ mix * (3 * np.tanh(t) + 3 * t * np.exp(-t / 2))
    walk = np.cumsum(moves, axis=0) / 100
    return ([SOFR[term] for term in _TERMS] + walk - walk[-1])[:-1].round(4)


def _history(sheet: Sheet) -> str:
    table = Table(sheet, "A7", _HISTORY_ROWS, header_lines=1)
    table.inputs("Date", DATE, np.busday_offset([TODAY], np.arange(-_DAYS, 0)).tolist())
    for term, rates in zip(_TERMS, _closes().T, strict=True):
        table.inputs(term, QUOTE, rates.tolist())
    sheet.keep_headers_in_view(1, is_long=True)
    return sheet.template.name("PastQuotes", table.span("Date", _TERMS[-1]))


def write_learned(sheet: Sheet, history: Sheet, workings: Sheet, checks: Checks) -> None:
    panel = Panel(sheet, "A7", "Settings", 17)
    date = panel.input("Date", DATE, TODAY, name="MarkingDate")
    method = panel.input(
        "Method", LABEL, "monotone_convex", ("monotone_convex", "harmonic_rt", "raw", "quartic")
    )
    convention = panel.input("Convention", LABEL, "USD-SOFR")
    swap = panel.input("Pay 100m for", LABEL, "7Y")
    live = Table(sheet, "A14", _LIVE_ROWS, "Live quotes", header_lines=1)
    live.inputs("Tenor", LABEL, _LIVE)
    live.inputs("Rate (%)", QUOTE, [SOFR[term] for term in _LIVE])
    quotes = sheet.template.name("LiveQuotes", live.span("Tenor", "Rate (%)"))

    handles = Panel(workings, "A58", "The learned curve", 50)
    data = handles.formula("History", LABEL, f"=CURVE_DATA({_history(history)})")
    checks.works("The history is read", data)
    build = f"=CURVE_BUILD({quotes},{method},{convention},{date}"
    curve = handles.formula("With history", LABEL, f'{build},"history="&{data})', name="LearnedCurve")
    checks.works("The live quotes and the history make a curve", handles.last)
    plain = handles.formula("Live quotes alone", LABEL, f"{build})")

    nodes = Table(sheet, "D7", _NODE_ROWS, "The marks")
    dates = dict.fromkeys(("Start", "End", "Pillar"), DATE)
    values = {"Time": YEARS, "Quote": PERCENT, "Zero": PERCENT, "DF": FACTOR, "Error": ERROR}
    source = {"Source": LABEL._replace(align="right", width=8), "Std error": _BP}
    nodes.spill(f"=CURVE_NODES({curve})", {"Label": LABEL, **dates, **values, **source})
    nodes.derive(
        "Gap",
        _BP._replace(width=15),
        f"(CURVE_PAR({plain},[Label])-[Quote])*10000",
        "Live alone is off by (bp)",
    )
    checks.small(
        "The learned curve reprices (bp)", nodes.largest("Error"), 1e-6, "choose a method that reprices"
    )

    ladder = Table(sheet, "A25", _LIVE_ROWS, "The swap's delta is on the live quotes", header_lines=1)
    deltas = f'CURVE_DELTA({curve},CURVE_SWAP({swap},"","100m","pay"))'
    ladder.spill(f"=INDEX({deltas},0,2)", {"Label": LABEL})
    ladder.spill(f"=INDEX({deltas},0,3)", {"Delta": MONEY})
    checks.works("The swap has a ladder on the learned curve", ladder.anchor("Delta"))

    test = Table(sheet, "Q7", 6, "Backtest: errors on the other terms")
    columns = {"Method": WORDS._replace(width=16), "RMS": _BP, "Max": _BP, "Days": COUNT}
    test.spill(f'=CURVE_BACKTEST({data},{live["Tenor"]},"",{convention})', columns)
    checks.works("The backtest runs", test.anchor("Method"))
    sheet.notes(
        "Q15",
        "Each day is marked from its live quotes and",
        "the days before it. last_day is the last close",
        "plus the live moves, interpolated.",
        "",
        "Std error is one standard deviation of a mark.",
    )

    grid = curves.time_grid(workings, "AX7", "Learned", nodes.over("Time", "MAX({})"), steps=120)
    pairs = (("With history", curve), ("Live quotes alone", plain))
    for name, handle in pairs:
        grid.spill_column(name, PERCENT, f"=CURVE_FWD({handle},{grid['Years']})")
    series = [Series(name, grid["Years"], grid[name]) for name, _ in pairs]
    charts.lines(sheet, "D24", "Forwards", series, size=(680, 330))
    bars = [Series("RMS (bp)", test.first("Method", 5), test.first("RMS", 5))]
    charts.bars(sheet, "M24", "Backtest: rms error", bars, Axis("bp", "0.0"), (620, 330), upright=False)
