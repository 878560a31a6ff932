"""hedging.xlsx: from quotes to a curve, a book, its deltas, its hedge, a what-if and a loan."""

from __future__ import annotations

import datetime as dt

from workbooks.source import blotter, charts, curves, loan, steadiness
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sample_market import MADE_UP, SOFR, TODAY
from workbooks.source.sheets import Entry, Sheet, Template
from workbooks.source.styles import BP, DATE, HANDLE, LABEL, MONEY, QUOTE, WORDS, Kind
from workbooks.source.tables import Table

TITLE = "From quotes to a hedge"
_QUOTE_ROWS, _TRADE_ROWS = 32, 25
_CONVENTIONS = ("USD-SOFR", "EUR-ESTR", "GBP-SONIA", "JPY-TONA", "CHF-SARON", "CAD-CORRA", "AUD-AONIA")
_FACT = Kind("[<0.0001]0.000000;General", 92, "left")
_HOWS = ("exact", "up", "down", "central", "box", "triangle", "sparse")
# How the hedge measures risk: the arguments how and bp, and then the terms, which only sparse is given.
_RISK = steadiness.Measure("HedgeBy,1", 'IF(HedgeBy="sparse",Pillars,"")')
_TRADES: list[list[Entry]] = [
    ["S1", None, "2Y", 3.38, 150e6, "receive"],
    ["S2", None, "51M", 3.47, 100e6, "pay"],
    ["S3", None, "10Y", 4.01, 75e6, "receive"],
    ["S4", "2Y", "5Y", 3.98, 60e6, "pay"],
    ["S5", dt.date(2026, 9, 16), dt.date(2043, 9, 16), 4.16, 25e6, "pay"],
    ["S6", None, "30Y", 4.25, 20e6, "receive"],
]
# A bear steepener, in basis points, for each quote in turn.
_MOVES = (0, 0, 0.5, 1, 1.5, 2.5, 3.5, 5, 6, 7, 7.8, 8.5, 9, 9.5, 10, 10.5, 11, 11.5, 11.8, 12)


def write(template: Template) -> None:
    market = template.sheet("Market", "1. Quotes and curve", f"Par swap rates in, a curve out. {MADE_UP}")
    solved = template.sheet(
        "Nodes", "2. The solved curve", "Time is in years; zeros are continuous, ACT/365F."
    )
    book = template.sheet("Swaps", "3. The book", "Amounts are in the curve's currency. DV01 is for +1 bp.")
    bumps = template.sheet(
        "Bumps",
        "4. Deltas",
        "Move one quote, rebuild the curve, reprice the book. Then the same in one formula.",
    )
    hedge = template.sheet(
        "Hedge", "5. The hedge", "The par swaps that cancel each delta. Positive receives fixed."
    )
    what_if = template.sheet(
        "WhatIf", "6. What if", "Move the quotes and reprice in full, with and without the hedge."
    )
    lending = template.sheet(
        "Loan",
        "7. An amortising loan",
        "A fixed-rate loan, funded overnight, is a swap on its balance. It is hedged apart from the book.",
    )
    workings = template.sheet("Workings", "Workings", "What the charts and the other sheets draw on.")
    checks = Checks(template)

    methods = curves.method_list(workings, "R7")
    quotes, nodes = _curve(market, solved, workings, methods, checks)
    value = _book(book, workings, checks)
    deltas = _bumps(bumps, nodes, value, checks)
    notionals = _hedge(hedge, workings, checks)
    _what_if(what_if, quotes, deltas, value, checks)
    loan.write(lending, workings, methods, checks, _QUOTE_ROWS)
    steadiness.write(notionals, workings, _RISK, checks)
    checks.write({"The curve and the book": "Curve,Book", "The loan": "LoanCurve,LoanSwap"})
    for sheet in (market, solved, book, bumps, hedge, what_if):
        sheet.keep_headers_in_view()
    workings.keep_headers_in_view(is_long=True)


def _curve(
    market: Sheet, solved: Sheet, workings: Sheet, methods: str, checks: Checks
) -> tuple[Table, Table]:
    quotes = Table(market, "A7", _QUOTE_ROWS)
    quotes.inputs("Tenor", LABEL, list(SOFR))
    quotes.inputs("Rate (%)", QUOTE, list(SOFR.values()))
    market.template.name("Quotes", quotes.span("Tenor", "Rate (%)"))

    panel = Panel(market, "F7", "Settings", 28)
    panel.input("Valuation date", DATE, TODAY, name="ValuationDate")
    convention = panel.input("Convention", LABEL, "USD-SOFR", _CONVENTIONS, name="Convention")
    panel.input("Method", LABEL, "monotone_convex", methods, name="Method")
    # Apart, since the curve that Hedge compares with takes the second and would refuse the first.
    own = panel.input("Method's options", LABEL, None, note="For example: positive=false")
    other = panel.input("Other options", LABEL, None, note="Such as fixings or turns.", name="CurveOptions")
    options = f'{own}&IF(OR({own}="",{other}=""),"",";")&{other}'
    build = f"=CURVE_BUILD(Quotes,Method,{convention},ValuationDate,{options})"
    panel.formula("Curve", LABEL, build, name="Curve")
    checks.works("The curve builds", panel.last)
    curves.check_date(checks, "ValuationDate")

    nodes = curves.nodes(solved, "A7", "Curve", _QUOTE_ROWS, "CURVE_NODES")
    market.template.name("CurveNodes", nodes.span("Label", "Error"))
    info = Table(solved, "K7", _QUOTE_ROWS, "CURVE_INFO: how the input was read")
    info.spill("=CURVE_INFO(Curve)", {"Item": WORDS._replace(width=18), "Value": _FACT})
    curves.add_status(quotes, nodes)
    curves.check_quotes(checks, "The curve", quotes, nodes)

    grid = curves.time_grid(workings, "A7", "Curve chart", nodes.over("Time", "MAX({})"))
    series = [*curves.zeros_and_forwards(grid, "Curve"), curves.node_points(workings, "F7", nodes)]
    charts.lines(market, "F15", "Zero rates and instantaneous forwards", series, size=(700, 420))
    return quotes, nodes


def _book(sheet: Sheet, workings: Sheet, checks: Checks) -> str:
    trades = blotter.swaps(sheet, _TRADES, _TRADE_ROWS)
    priced = blotter.prices(workings, "I7", _TRADE_ROWS, "Curve", "CURVE_PRICE")
    blotter.add_prices(trades, priced)
    trades.totals("PV", "DV01 (per bp)", above=True)

    panel = Panel(sheet, "L7", "The book as a whole", 30)
    blotter.read_book(panel, checks)
    value = panel.formula(
        "Present value", MONEY._replace(align="left"), "=CURVE_PV(Curve,Book)", name="BookPV"
    )
    sheet.notes(
        "L11",
        "Start is a date or a tenor from spot. Blank is spot.",
        "End is a date, or a tenor from the start.",
        "A blank rate is par. Direction is that of the fixed leg.",
        "Swaps that have begun need fixings: see desk.xlsx.",
    )
    blotter.check_trades(checks, trades, priced)
    return value


def _bumps(sheet: Sheet, nodes: Table, value: str, checks: Checks) -> Table:
    panel = Panel(sheet, "L7", "Settings", 14)
    size = panel.input("Bump (bp)", BP._replace(number_format="0.0##"), 1, name="BumpSize")
    checks.small("The bump has a size", f"1-COUNT({size})", 0, "enter a number of basis points on Bumps")

    table = Table(sheet, "A7", _QUOTE_ROWS, "By hand: CURVE_BUMP, then CURVE_PV")
    table.formulas("Quote", LABEL, f'={table.mirror(nodes, "Label")}&""')
    table.formulas("Bumped curve", HANDLE, f'=IF([Quote]="","",CURVE_BUMP(Curve,[Quote],{size}))')
    table.formulas("Bumped PV", MONEY, '=IF([Quote]="","",CURVE_PV([Bumped curve],Book))')
    table.formulas("By hand", MONEY, f'=IF([Quote]="","",([Bumped PV]-{value})/{size})', "Delta (per bp)")
    table.caption("In one formula: CURVE_DELTA")
    table.spill(
        f'=CURVE_DELTA(Curve,Book,"up",{size})',
        {"Curve": LABEL._replace(width=12), "Label": LABEL, "Up": MONEY},
    )
    table.derive("Miss", MONEY._replace(width=12), "[By hand]-[Up]", "By hand less formula")
    table.caption("Exact: a tiny bump")
    table.spill("=INDEX(CURVE_DELTA(Curve,Book),0,3)", {"Exact": MONEY})
    table.derive("Gap", MONEY, "[Up]-[Exact]", "Bumped less exact")
    table.totals("By hand", "Up", "Exact")
    sheet.notes(
        "L10",
        "A delta is the change in value for +1 bp.",
        "",
        "Bumped and exact deltas differ a little",
        "through convexity. Under monotone_convex",
        "they can differ a lot: the method has",
        "kinks, and a bump may cross one.",
        "",
        "Try a bump of 0.001, and then the method",
        "harmonic_rt, which has no such kinks.",
    )
    checks.works("The deltas are found", table.anchor("Up"))
    checks.small(
        "Deltas by hand equal CURVE_DELTA's",
        table.largest("Miss"),
        0.01,
        "look for a changed formula on Bumps",
    )
    return table


def _hedge(sheet: Sheet, workings: Sheet, checks: Checks) -> Table:
    panel = Panel(sheet, "L7", "Settings", 30)
    panel.input("Measure risk by", LABEL, "exact", _HOWS, "Box and triangle move forwards.", "HedgeBy")
    panel.input(
        "Tenors, for sparse", LABEL, "2Y, 5Y, 10Y, 30Y", note="Sparse hedges in these alone.", name="Pillars"
    )

    table = Table(sheet, "A7", _QUOTE_ROWS, "CURVE_HEDGE: deltas are per bp")
    columns = {"Curve": LABEL._replace(width=12), "Label": LABEL, "Delta": MONEY, "Notional": MONEY}
    table.spill(_RISK.hedge("Curve"), {**columns, "Action": LABEL, "Residual": MONEY._replace(width=9)})
    sheet.template.name("HedgeTable", table.span("Curve", "Residual"))
    checks.works("The hedge is found", table.anchor("Delta"))

    trades = Table(workings, "O7", _QUOTE_ROWS, "The hedge as trades")
    trades.copy_rows(table, {"Tenor": ("Label", LABEL), "Notional": ("Notional", MONEY)})
    panel.formula(
        "The hedge as par swaps", LABEL, f"=CURVE_BOOK({trades.span('Tenor', 'Notional')})", name="Hedges"
    )

    checks.works("The hedge can be booked as par swaps", panel.last)

    table.caption("Proof: price the hedge")
    table.spill(f"=INDEX(CURVE_DELTA(Curve,Hedges,{_RISK.how},{_RISK.terms}),0,3)", {"Proof": MONEY})
    table.derive("Net", MONEY._replace(width=10), "[Delta]+[Proof]", "Book plus hedge")
    checks.works("The hedge trades are priced", table.anchor("Proof"))
    remedy = "the hedge is booked as par swaps, so every quote must be a swap tenor"
    checks.small("Book plus hedge has no delta", table.largest("Net"), 0.01, remedy)

    deltas = Series("Delta", table["Label"], table["Delta"])
    charts.bars(sheet, "L32", "Delta of the book, per bp", [deltas], charts.THOUSANDS, (640, 180))
    return table


def _what_if(sheet: Sheet, quotes: Table, deltas: Table, value: str, checks: Checks) -> None:
    table = Table(sheet, "A7", _QUOTE_ROWS, "Row for row with Market. A blank move is none.")
    is_used = f'{table.mirror(quotes, "Status")}="ok"'
    table.formulas("Quote", LABEL, f'=IF({is_used},TRIM({table.mirror(quotes, "Tenor")}),"")')
    table.inputs("Move (bp)", BP, _MOVES)
    table.formulas("Applied (bp)", BP, '=IF([Quote]="","",[Move (bp)])')
    delta = deltas.look_up("Exact", "Label", "[Quote]")
    table.formulas("Delta (per bp)", MONEY, f'=IF([Quote]="","",{delta})')
    table.formulas("Delta × move", MONEY, '=IF([Quote]="","",[Delta (per bp)]*[Applied (bp)])')

    panel = Panel(sheet, "G7", "P&L")
    moved = Panel(sheet, "G14", "After the move").formula(
        "Curve", LABEL, f"=CURVE_BUMP(Curve,{table['Quote']},{table['Applied (bp)']})"
    )
    unhedged = panel.formula("Unhedged", MONEY, f"=CURVE_PV({moved},Book)-{value}", name="UnhedgedPnL")
    hedge = panel.formula("The hedge", MONEY, f"=CURVE_PV({moved},Hedges)-CURVE_PV(Curve,Hedges)")
    panel.formula(
        "Hedged", MONEY, f"={unhedged}+{hedge}", "Curvature, and any risk between the hedges.", "HedgedPnL"
    )
    estimate = f"=IF(ISERROR({unhedged}),{unhedged},SUM({table['Delta × move']}))"
    panel.formula("Unhedged, from deltas", MONEY, estimate, "The first-order estimate.")
    checks.works("The moved curve builds", moved)

    results = Series("P&L", f"{sheet.name}!$G$8:$G$10", f"{sheet.name}!$H$8:$H$10")
    charts.bars(sheet, "G17", "P&L by full repricing", [results], charts.THOUSANDS, (640, 220), upright=False)
    moves = Series("Move", table["Quote"], table["Applied (bp)"])
    charts.bars(sheet, "G29", "The move", [moves], charts.BASIS_POINTS, (640, 220))
