"""currencies.xlsx: dollars and euros. Its curves are here, and its book in `currency_book`."""

from __future__ import annotations

from workbooks.source import (
    charts,
    currency_book,
    currency_data,
    curves,
    fixings,
    implied_yields,
    market_quotes,
)
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sample_market import MADE_UP, SOFR, TODAY
from workbooks.source.sheets import Sheet, Template
from workbooks.source.styles import BP, DATE, ERROR, LABEL, QUOTE, YEARS
from workbooks.source.tables import Table

TITLE = "Dollars and euros"
_ROWS = 28
_CHART = (640, 230)


def write(template: Template) -> None:
    summary = template.sheet(
        "Summary", "A book in dollars and euros", "The quotes, fixings and trades are all made up."
    )
    rates = template.sheet(
        "Rates", "SOFR and ESTR", f"Par swap rates, each under collateral in its own currency. {MADE_UP}"
    )
    pair = template.sheet(
        "Basis",
        "EURUSD: spot, points and basis",
        f"Give points for an FX swap, or the spread over ESTR for a cross-currency swap. {MADE_UP}",
    )
    implied = template.sheet(
        "Implied",
        "Euro yields implied by FX swaps",
        "What euros earn when swapped into SOFR. Rates are simple, ACT/360. Outrights are USD per EUR.",
    )
    trades = template.sheet(
        "Blotter",
        "Blotter",
        "Direction is that of a swap's fixed leg, or else of the euros. "
        "A cross-currency swap resets its dollars, and a Rate makes its euro leg fixed.",
    )
    ladder = template.sheet(
        "Ladder", "The ladder, and its hedge in every quote", "Each delta holds all the other quotes still."
    )
    past = fixings.sheet(template, "SOFR, ESTR and EURUSD fixings")
    workings = template.sheet("Workings", "Workings", "What the charts and the other sheets draw on.")
    buckets = template.sheet(
        "Buckets", "Buckets", "CURVE_RISK, with a column for each quote. Blotter and Summary add them up."
    )
    checks = Checks(template)

    columns = {"SOFR (%)": fixings.SOFR, "ESTR (%)": QUOTE._replace(number_format="0.000"), "EURUSD": QUOTE}
    options = fixings.write(past, columns, currency_data.fixings(), checks)
    solver = curves.Solver(workings, checks)
    _rates(rates, solver, options)
    quotes, nodes = _pair(pair, solver)
    implied_yields.write(implied, workings, quotes, nodes, checks)
    sheets = currency_book.Sheets(summary, trades, ladder, workings, buckets)
    currency_book.write(sheets, quotes, _ROWS, checks)
    checks.write({"The market and the book": "Market,Book"})
    for sheet in (rates, pair, ladder):
        sheet.keep_headers_in_view()
    trades.keep_headers_in_view(1)
    for sheet in (past, workings, buckets):
        sheet.keep_headers_in_view(is_long=True)


def _rates(sheet: Sheet, solver: curves.Solver, options: str) -> None:
    workings = solver.sheet
    panel = Panel(sheet, "K7", "Settings", 46)
    panel.input("Valuation date", DATE, TODAY, name="ValuationDate")
    curves.check_date(solver.checks, "ValuationDate")
    panel.input("Method", LABEL, "harmonic_rt", curves.method_list(workings, "A7"), name="Method")
    series = []
    for corner, currency, name, rows in (
        ("A7", "USD", "SOFR", list(SOFR.items())),
        ("F7", "EUR", "ESTR", market_quotes.ESTR),
    ):
        quotes = Table(sheet, corner, _ROWS, f"{currency}: {name} swaps")
        quotes.input_rows({"Tenor": LABEL, "Rate (%)": QUOTE}, rows)
        nodes = solver.solve(name, panel, quotes, f'Method,"{currency}-{name}",ValuationDate,{options}')
        grid = curves.time_grid(workings, workings.free_corner(), name, nodes.over("Time", "MAX({})"), 120)
        series += curves.zeros_and_forwards(grid, f"{name}Curve", f"{name} ")
    charts.lines(sheet, "K13", "Zero rates and instantaneous forwards", series, size=(640, 440))


def _pair(sheet: Sheet, solver: curves.Solver) -> tuple[Table, Table]:
    quotes = Table(sheet, "A7", _ROWS, "FX swaps and cross-currency swaps")
    columns = {"Tenor": LABEL, "Points (pips)": YEARS, "Basis (bp)": BP._replace(number_format="0.000")}
    quotes.input_rows(columns, currency_data.EURUSD)
    # These four lines are the curve's options, so their labels are the options' own names.
    panel = Panel(sheet, "G7", "Euros under USD collateral", 52)
    panel.input("Spot", QUOTE, currency_data.SPOT, note="USD per EUR", name="Spot")
    first = panel.last
    for label, handle in (("Discount", "SOFRCurve"), ("Basis to", "ESTRCurve"), ("Fixings", "FixingData")):
        panel.formula(label, LABEL, f"={handle}")
    arguments = f'Method,"EURUSD",ValuationDate,{panel.lines_from(first)}'
    nodes = solver.solve("EURUSD", panel, quotes, arguments, quote=ERROR._replace(width=12))

    workings = solver.sheet
    grid = curves.time_grid(
        workings, workings.free_corner(), "Basis: charts", nodes.over("Time", "MAX({})"), 60
    )
    grid.formulas("Months", YEARS, "=MAX(1,ROUND(12*[Years],0))")
    grid.formulas("Term", YEARS, "=[Months]/12")
    grid.formulas("Tenor", LABEL, '=[Months]&"M"')
    grid.spill_column("Spread", ERROR, f"=CURVE_PAR(EURUSDCurve,{grid['Tenor']})")
    grid.formulas("Basis (bp)", BP, "=IF(ISNUMBER([Spread]),[Spread]*10000,NA())")
    grid.spill_column("Outright", QUOTE, f"=CURVE_FX(EURUSDCurve,{grid['Tenor']})")
    grid.formulas("Points", BP, "=IF(ISNUMBER([Outright]),([Outright]-Spot)*10000,NA())")
    for cell, title, key, axis in (
        ("G14", "Cross-currency basis: the par spread over ESTR", "Basis (bp)", charts.BASIS_POINTS),
        ("G26", "Forward points", "Points", charts.Axis("pips", "#,##0")),
    ):
        charts.lines(sheet, cell, title, [Series(key, grid["Term"], grid[key])], axis, size=_CHART)
    return quotes, nodes
