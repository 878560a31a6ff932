"""desk.xlsx: a swap desk's daily sheet. Its inputs and summary are here, and its risk in `desk_*`."""

from __future__ import annotations

from workbooks.source import blotter, charts, curves, desk_books, desk_data, desk_risk, desk_var, fixings
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sample_market import SOFR, TODAY
from workbooks.source.sheets import Sheet, Template
from workbooks.source.styles import BP, COUNT, DATE, LABEL, MONEY, QUOTE
from workbooks.source.tables import Table

TITLE = "Daily risk and P&L"
_QUOTE_ROWS, _TRADE_ROWS = 32, 150
_LARGEST_MOVE_BP = 50


def write(template: Template) -> None:
    summary = template.sheet(
        "Summary",
        "USD swaps: daily risk and P&L",
        "Amounts are in USD. The quotes, fixings and trades are all made up.",
    )
    market = template.sheet(
        "Market",
        "SOFR swap quotes",
        "Each morning: copy today's quotes over yesterday's, paste new ones, move both dates, add a fixing.",
    )
    trades = template.sheet(
        "Blotter",
        "Blotter",
        "In USD. Direction is that of the fixed leg. Carry and roll assume that the curve keeps its shape.",
    )
    risk = template.sheet(
        "Risk", "Ladder and hedge", "Deltas are in USD for +1 bp. A positive notional receives fixed."
    )
    books = template.sheet(
        "Books",
        "Risk by book",
        "In USD, for +1 bp. The buckets are measured on a curve that has those pillars alone.",
    )
    scenarios = template.sheet(
        "Scenarios",
        "Scenarios",
        "Quotes move linearly between the terms, and the curve is rebuilt. Fill whole rows. P&L is in USD.",
    )
    explain = template.sheet(
        "Explain",
        "P&L explain",
        "From yesterday's curve to today's, in USD, on today's blotter. Cash paid in between is counted.",
    )
    at_risk = template.sheet(
        "VaR",
        "Value at risk, and the curve's factors",
        "In USD. Each past move on History is laid on today's quotes, and the curve is rebuilt.",
    )
    history = template.sheet(
        "History",
        "SOFR swap rates, day by day",
        "In percent, and made up: paste your own. The terms are inputs too. 99% needs 101 days or more.",
    )
    past = fixings.sheet(template)
    workings = template.sheet("Workings", "Workings", "What the charts and the other sheets draw on.")
    checks = Checks(template)

    options = fixings.write(past, {"Rate (%)": fixings.SOFR}, desk_data.fixings(), checks)
    _market(market, options, workings, checks)
    totals = _blotter(trades, workings, checks)
    ladder = desk_risk.ladder(risk, workings, _QUOTE_ROWS, totals["DV01 (per bp)"], checks)
    outcomes = desk_risk.scenarios(scenarios, workings, checks)
    parts = desk_risk.explain(explain, _QUOTE_ROWS, checks)
    desk_books.write(books, workings, totals, checks)
    desk_var.write(at_risk, history, workings, _QUOTE_ROWS, checks)
    _summary(summary, totals, ladder, outcomes, parts)
    checks.write({"Today's curve and the blotter": "Curve,Book", "Yesterday's curve": "PreviousCurve"})
    for sheet in (market, risk, books, scenarios, explain):
        sheet.keep_headers_in_view()
    trades.keep_headers_in_view(1, is_long=True)
    for sheet in (history, past, workings):
        sheet.keep_headers_in_view(is_long=True)


def _market(sheet: Sheet, options: str, workings: Sheet, checks: Checks) -> None:
    panel = Panel(sheet, "L7", "Settings", 28)
    panel.input("Today", DATE, TODAY, name="ValuationDate")
    panel.input("Yesterday", DATE, desk_data.YESTERDAY, name="PreviousDate")
    panel.input(
        "Method", LABEL, "harmonic_rt", curves.method_list(workings, "A7"), "Its deltas are stable.", "Method"
    )

    tables = []
    for corner, solved, day, prefix, date, rates in (
        ("A7", "C7", "Today", "", "ValuationDate", SOFR),
        ("G7", "M7", "Yesterday", "Previous", "PreviousDate", desk_data.YESTERDAYS_SOFR),
    ):
        quotes = Table(sheet, corner, _QUOTE_ROWS, day)
        quotes.input_rows({"Tenor": LABEL, "Rate (%)": QUOTE}, list(rates.items()))
        sheet.template.name(f"{prefix}Quotes", quotes.span("Tenor", "Rate (%)"))
        build = f'=CURVE_BUILD({prefix}Quotes,Method,"USD-SOFR",{date},{options})'
        panel.formula(f"{day}'s curve", LABEL, build, name=f"{prefix}Curve")
        checks.works(f"{day}'s curve builds", panel.last)
        curves.check_date(checks, date)
        nodes = curves.nodes(workings, solved, f"{prefix}Curve", _QUOTE_ROWS, f"{day}'s nodes")
        curves.add_status(quotes, nodes)
        curves.check_quotes(checks, f"{day}'s curve", quotes, nodes)
        tables.append((quotes, nodes))

    (quotes, today), (_, yesterday) = tables
    now, before = (nodes.look_up("Quote", "Label", "TRIM([Tenor])") for nodes in (today, yesterday))
    quotes.formulas("Change (bp)", BP, f'=IF([Status]="ok",IFERROR(({now}-{before})*10000,"n/a"),"")')
    remedy = "look for a mistyped quote, or raise the limit on Checks"
    checks.small("No quote has jumped (bp)", quotes.largest("Change (bp)"), _LARGEST_MOVE_BP, remedy)

    grid = curves.time_grid(workings, "W7", "Curve chart", today.over("Time", "MAX({})"), steps=150)
    charts.lines(
        sheet,
        "L14",
        "Today's zero rates and forwards",
        curves.zeros_and_forwards(grid, "Curve"),
        size=(640, 280),
    )
    moves = Series("Change", quotes["Tenor"], quotes["Change (bp)"])
    charts.bars(sheet, "L29", "Change since yesterday", [moves], charts.BASIS_POINTS, (640, 220))


def _blotter(sheet: Sheet, workings: Sheet, checks: Checks) -> dict[str, str]:
    trades = blotter.swaps(sheet, desk_data.trades(), _TRADE_ROWS, "Book")
    panel = Panel(sheet, "P7", "Settings", 32)
    horizon = panel.input("Carry horizon", LABEL, "1M", blotter.HORIZONS, name="Horizon")
    blotter.read_book(panel, checks)

    ids = trades["Id"]
    repeated = f'SUMPRODUCT(({ids}<>"")*(COUNTIF({ids},{ids})>1))'
    checks.small("No trade is entered twice", repeated, 0, "two rows of Blotter have the same Id")

    priced = blotter.prices(workings, "AB7", _TRADE_ROWS, "Curve", "CURVE_PRICE")
    blotter.check_trades(checks, trades, priced)
    small = MONEY._replace(width=10)
    blotter.add_prices(trades, priced, small)
    carried = Table(workings, "AH7", _TRADE_ROWS, "CURVE_CARRY")
    carried.spill(
        f"=CURVE_CARRY(Curve,Book,{horizon})", {"Id": LABEL, "Carry": MONEY, "Roll": MONEY, "Total": MONEY}
    )
    checks.works("Carry is found", carried.anchor("Carry"))
    trades.add_results(
        carried, {"Carry": ("Carry", small), "Roll": ("Roll", small), "Carry and roll": ("Total", small)}
    )

    totals = trades.totals("PV", "DV01 (per bp)", "Carry", "Roll", "Carry and roll", above=True)
    remedy = "look for a changed formula on Blotter"
    checks.small("The blotter adds up to CURVE_PV", f"{totals['PV']}-CURVE_PV(Curve,Book)", 0.01, remedy)
    return {**totals, "Trades": f"COUNT({trades['No.']})"}


def _summary(
    sheet: Sheet, totals: dict[str, str], ladder: Table, outcomes: Table, parts: dict[str, str]
) -> None:
    panel = Panel(sheet, "A7", "The book", 14)
    panel.formula("Date", DATE, "=ValuationDate")
    panel.formula("Trades", COUNT, f"={totals['Trades']}")
    panel.formula("Present value", MONEY, f"={totals['PV']}", name="BookPV")
    panel.formula("DV01 (per +1 bp)", MONEY, f"={totals['DV01 (per bp)']}", name="BookDV01")
    panel.formula("Worst scenario", MONEY, "=SMALL(ScenarioPnL,1)")
    panel.formula('="VaR ("&100*Confidence&"%, "&VaRDays&"-day)"', MONEY, "=BookVaR")

    panel = Panel(sheet, "A15", "P&L since yesterday")
    for label, cell in parts.items():
        panel.formula(label, MONEY, f"={cell}", name="DailyPnL" if label == "Total" else "")
    panel = Panel(sheet, "A22", '="If nothing moves, over "&Horizon')
    for label in ("Carry", "Roll", "Carry and roll"):
        panel.formula(label, MONEY, f"={totals[label]}")
    panel = Panel(sheet, "A27", "Hedge notional (+ receives)")
    for row in range(1, desk_risk.HEDGE_ROWS + 1):
        tenor, notional = (f"INDEX(HedgeTrades,{row + 1},{column})" for column in (1, 2))
        panel.formula(f"={tenor}", MONEY, f"={notional}")

    sheet.widen(2, 1)
    deltas = Series("Delta", ladder["Label"], ladder["Delta"])
    charts.bars(sheet, "D7", "Ladder: delta per bp", [deltas], charts.THOUSANDS, (860, 270))
    desk_risk.scenario_chart(sheet, "D21", outcomes, (860, 300))
