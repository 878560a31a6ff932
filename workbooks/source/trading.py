"""trading.xlsx: what a curve trader watches. Its market and book are here, and its views in `trading_*`."""

from __future__ import annotations

from workbooks.source import (
    blotter,
    charts,
    curves,
    desk_data,
    fixings,
    markets,
    trading_forwards,
    trading_meetings,
    trading_structures,
)
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sample_market import MADE_UP, TODAY
from workbooks.source.sheets import Sheet, Template
from workbooks.source.styles import DATE, LABEL, PERCENT, PRICE_OR_RATE
from workbooks.source.tables import Table

TITLE = "Forwards, spreads, flies and meetings"
_TRADE_ROWS = 150


def write(template: Template) -> None:
    monitor = template.sheet(
        "Monitor",
        "SOFR spreads and flies",
        "Carry and roll are for the trade that gains as the level rises: pay, steepen, or pay the belly.",
    )
    forwards = template.sheet(
        "Forwards",
        "Forward swap rates",
        "Starts go down and tenors across, and both are inputs. A swap past the last quote is blank.",
    )
    meetings = template.sheet(
        "Meetings",
        "What is priced for each meeting",
        "The dates are illustrative. Give one quote for each step.",
    )
    ticket = template.sheet(
        "Ticket",
        "What if I trade this?",
        "A structure at par, laid on the book. Deltas are in USD for +1 bp.",
    )
    market = template.sheet(
        "Market", "SOFR quotes", f"Swaps between meetings, futures, then swaps. {MADE_UP}"
    )
    trades = template.sheet("Blotter", "Blotter", "In USD, and made up. Direction is that of the fixed leg.")
    past = fixings.sheet(template)
    workings = template.sheet("Workings", "Workings", "What the charts and the other sheets draw on.")
    checks = Checks(template)

    fixings.write(past, {"Rate (%)": fixings.SOFR}, desk_data.fixings(), checks)
    nodes = _market(market, workings, checks)
    trading_meetings.write(meetings, workings, checks)
    _blotter(trades, workings, checks)
    trading_forwards.write(forwards, workings, nodes.over("Time", "MAX({})"), checks)
    trading_structures.monitor(monitor, workings, checks)
    trading_structures.ticket(ticket, workings, nodes.rows, checks)
    checks.write({"The curve, the book and the ticket": "SOFRCurve,BookAfter"})
    for sheet in (monitor, market):
        sheet.keep_headers_in_view()
    for sheet in (trades, past, workings):
        sheet.keep_headers_in_view(is_long=True)


def _market(sheet: Sheet, workings: Sheet, checks: Checks) -> Table:
    quotes = markets.sofr_quotes(sheet)
    panel = Panel(sheet, "J7", "Settings", 46)
    panel.input("Valuation date", DATE, TODAY, name="ValuationDate")
    curves.check_date(checks, "ValuationDate")
    panel.input("Method", LABEL, "harmonic_rt", curves.method_list(workings, "A7"), name="Method")
    # These three lines are the curve's options, so their labels are the options' own names.
    first = panel.input("Volatility", PERCENT._replace(number_format="0.00%"), 0.009, note="For convexity.")
    panel.formula("Meetings", LABEL, "=CURVE_DATA(MeetingDates)")
    checks.works("The meetings are read", panel.last)
    panel.formula("Fixings", LABEL, "=FixingData")
    arguments = f'Method,"USD-SOFR",ValuationDate,{panel.lines_from(first)}'
    nodes = curves.Solver(workings, checks).solve("SOFR", panel, quotes, arguments, quote=PRICE_OR_RATE)

    grid = curves.time_grid(workings, workings.free_corner(), "Market: chart", nodes.over("Time", "MAX({})"))
    series = curves.zeros_and_forwards(grid, "SOFRCurve")
    charts.lines(sheet, "J15", "Zero rates and instantaneous forwards", series, size=(680, 420))
    return nodes


def _blotter(sheet: Sheet, workings: Sheet, checks: Checks) -> None:
    trades = blotter.swaps(sheet, desk_data.trades(), _TRADE_ROWS)
    blotter.read_book(Panel(sheet, "L7", "Read as", 32), checks)
    priced = blotter.prices(workings, workings.free_corner(), _TRADE_ROWS, "SOFRCurve", "CURVE_PRICE")
    blotter.check_trades(checks, trades, priced)
    blotter.add_prices(trades, priced)
    trades.totals("PV", "DV01 (per bp)", above=True)
