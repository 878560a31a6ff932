"""The Blotter and Summary sheets of currencies.xlsx: a mixed book's value and risk."""

from __future__ import annotations

from typing import NamedTuple

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from workbooks.source import blotter, charts, currency_data, currency_ladder
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.currency_ladder import FACTORS
from workbooks.source.panels import Panel
from workbooks.source.sheets import HEADER_ROW, Sheet
from workbooks.source.styles import BP, DATE, LABEL, MONEY, NAME, PERCENT, QUOTE, WORDS
from workbooks.source.tables import Table

_TRADE_ROWS, _GROUP_ROWS = 40, 8
_RISK, _PV = MONEY._replace(width=9.5), MONEY._replace(width=11)
_PV_HEADER = '="PV ("&Currency&")"'
_CHART = (450, 290)
# With no title, to leave room for every label.
_THOUSANDS = charts.Axis("", '#,##0,"k"')
_INPUTS = {
    "Id": NAME._replace(width=6),
    "Type": LABEL,
    "Convention": LABEL._replace(width=11),
    "Start": DATE._replace(width=10),
    "End": DATE._replace(width=10),
    "Notional": MONEY._replace(width=12),
    "Direction": LABEL,
    "Rate (%)": QUOTE._replace(width=7),
    "FX Rate": QUOTE._replace(width=7),
    "Spread (bp)": BP._replace(number_format="0.00", width=7),
    "Collateral": LABEL,
}
_CHOICES = {
    "Type": ("swap", "fx_forward", "xccy"),
    "Convention": ("USD-SOFR", "EUR-ESTR", "EURUSD"),
    "Direction": ("pay", "receive", "buy", "sell"),
    "Collateral": ("USD", "EUR"),
}


class Sheets(NamedTuple):
    summary: Sheet
    trades: Sheet
    ladder: Sheet
    workings: Sheet
    buckets: Sheet


def write(sheets: Sheets, pair_quotes: Table, quote_rows: int, checks: Checks) -> None:
    summary, workings = sheets.summary, sheets.workings
    settings = Panel(summary, "A20", "Settings", 15)
    settings.input("Results in", LABEL, "USD", ("USD", "EUR"), "Converted at today's FX rate.", "Currency")
    checks.small("Results have a currency", "1-COUNTA(Currency)", 0, "choose one on Summary")
    grouping = ("Convention", "Type", "Collateral")
    settings.input("Group by", LABEL, "Type", grouping, name="GroupBy")
    settings.formula("Valuation date", DATE._replace(align="left"), "=ValuationDate")
    settings.formula("Spot (USD per EUR)", QUOTE._replace(align="left"), "=Spot")
    summary.notes(
        "A26",
        "Spot risk is that of the payments still to come. Cash already exchanged is not in the book,",
        "so a cross-currency swap that has begun shows all its euros until its next reset.",
        "Its par spread on Blotter includes the move in spot since the last reset.",
    )

    handles = Panel(workings, workings.free_corner(), "The market and the book", 52)
    handles.formula("Market", LABEL, '=CURVE_MARKET(EURUSDCurve,"currency="&Currency)', name="Market")
    checks.works("The market is made", handles.last)
    blotter.read_book(handles, checks)
    trades = _trades(sheets.trades, workings, checks)

    ladder = currency_ladder.whole(workings, pair_quotes, quote_rows, checks)
    by_trade = _buckets(sheets.buckets, HEADER_ROW, _TRADE_ROWS, "", ladder)
    _add_risk(trades, by_trade, "[No.]")
    totals = trades.totals("PV", *FACTORS, above=True)
    checks.small(
        "The blotter adds up to CURVE_PV",
        f"{totals['PV']}-CURVE_PV(Market,Book)",
        0.01,
        "look for a changed formula on Blotter",
    )
    summary.template.name("BookPV", totals["PV"])

    by_group = _buckets(sheets.buckets, HEADER_ROW + _TRADE_ROWS + 4, _GROUP_ROWS, ",GroupBy", ladder)
    checks.works("The risk by group is found", by_group.anchor("PV"))
    groups = _groups(summary, by_group, ladder, totals["PV"], checks)
    currency_ladder.few(summary, summary.free_corner(), workings, quote_rows, checks)
    checks.works("The hedge trades are priced", ladder.anchor("Hedge"))
    _check_hedge(groups, ladder, checks)

    for place, (curve, table) in enumerate(
        currency_ladder.by_curve(sheets.ladder, ladder, quote_rows).items()
    ):
        series = [Series(f"={table.cell('Delta', 0)}", table["Quote"], table["Delta"])]
        title = f"{curve}: spot and points per pip, basis per bp" if curve == "EURUSD" else curve
        charts.bars(summary, "A30", title, series, _THOUSANDS, _CHART, shift=place * (_CHART[0] + 8))


def _trades(sheet: Sheet, workings: Sheet, checks: Checks) -> Table:
    table = Table(sheet, "A7", _TRADE_ROWS, header_lines=3)
    table.input_rows(_INPUTS, currency_data.TRADES, _CHOICES)
    sheet.template.name("Trades", table.span("Id", "Collateral"))
    table.number_rows()
    priced = blotter.prices(workings, workings.free_corner(), _TRADE_ROWS, "Market", "CURVE_PRICE")
    blotter.check_trades(checks, table, priced)

    is_dollars = 'OR(LEFT([Convention],4)="USD-",[Convention]="SOFR")'
    table.formulas(
        "Notional is in", LABEL._replace(width=9), f'=IF([No.]="","",IF({is_dollars},"USD","EUR"))'
    )
    is_floating = 'AND([Type]="xccy",[Rate (%)]="")'
    par = f'HLOOKUP("Par",{priced.span("Id", "Par")},[No.]+1,FALSE)'
    formula = f'=IF([No.]="","",{par}*IF({is_floating},10000,1))'
    table.formulas("Par", PERCENT._replace(width=9), formula, "Par rate, outright or spread")
    table.colour("Par", f"={is_floating}", {"num_format": '0.00" bp"'})
    table.colour("Par", '=[Type]="fx_forward"', {"num_format": "0.00000"})
    return table


def _buckets(sheet: Sheet, row: int, rows: int, by: str, ladder: Table) -> Table:
    """Its columns are the rows of `ladder`. Above each is that quote's factor."""
    table = Table(sheet, f"A{row}", rows, "By group" if by else "By trade")
    keys = [f"Quote {place}" for place in range(1, ladder.rows + 1)]
    columns = {"Group": WORDS, "PV": _PV, "DV01": _RISK, **dict.fromkeys(keys, _PV)}
    table.spill(f"=CURVE_RISK(Market,Book{by})", columns)
    for place, key in enumerate(keys, 1):
        sheet.put(table.top - 1, table.area(key)[1], f"={ladder.cell('Factor', place)}", "formula", _PV)
    return table


def _add_risk(table: Table, buckets: Table, row: str) -> None:
    """The PV in that `row` of `buckets`, and the sum of its deltas to each factor."""
    _, left, _, right = buckets.area("Quote 1", buckets.keys[-1])
    factors = f"{buckets.sheet.name}!{xl_range_abs(buckets.top - 1, left, buckets.top - 1, right)}"
    deltas = buckets.span("Quote 1", buckets.keys[-1], headers=False)
    value = f'HLOOKUP("PV",{buckets.span("Group", "PV")},{row}+1,FALSE)'
    is_spare = '[No.]=""' if "No." in table.keys else '[Group]=""'
    table.formulas("PV", _PV, f'=IF({is_spare},"",{value})', _PV_HEADER)
    for factor, unit in FACTORS.items():
        total = f'IF(ISERROR([PV]),[PV],SUMIF({factors},"{factor}",INDEX({deltas},{row},0)))'
        table.formulas(factor, _RISK, f'=IF({is_spare},"",{total})', f'="{factor} ("&Currency&"/{unit})"')
    table.sheet.heat(table.area("SOFR", "Basis"))


def _groups(sheet: Sheet, buckets: Table, ladder: Table, value: str, checks: Checks) -> Table:
    table = Table(sheet, "A7", _GROUP_ROWS, "Value, and the gain if all of a curve's quotes rise")
    table.copy_rows(buckets, {"Group": ("Group", WORDS)})
    _add_risk(table, buckets, "ROWS([$Group]:[^Group])")
    totals = table.totals("PV", *FACTORS)
    checks.small(
        "The groups add up to the book",
        f"{totals['PV']}-{value}",
        0.01,
        f"Summary has room for {_GROUP_ROWS} groups",
    )

    row = table.top + table.rows + 2
    sheet.put(row, 0, "The hedge", "formula")
    sheet.put(row + 1, 0, "Book plus hedge", "total")
    for key in ("PV", *FACTORS):
        column, kind = table.area(key)[1], table.kind(key)
        hedge = ladder.over("Hedge", f'SUMIF({ladder["Factor"]},"{key}",{{}})')
        formula = "=CURVE_PV(Market,Hedges)" if key == "PV" else f"={hedge}"
        sheet.put(row, column, formula, "formula", kind)
        sheet.put(row + 1, column, f"={totals[key]}+{xl_rowcol_to_cell(row, column)}", "total", kind)
    return table


def _check_hedge(groups: Table, ladder: Table, checks: Checks) -> None:
    """Sparse curves whose pillars are far apart, or differ by curve, can give a hedge that adds risk."""
    total, hedged = groups.rows + 1, groups.rows + 3
    added = ",".join(f"ABS({groups.cell(key, hedged)})-ABS({groups.cell(key, total)})" for key in FACTORS)
    gross = ladder.over("Delta", 'SUMIF({0},">0")-SUMIF({0},"<0")')
    remedy = "hedge in more tenors, and in the same ones on each curve"
    checks.small("The hedge adds no risk (share of gross)", f"MAX(0,{added})/MAX(1,{gross})", 0.02, remedy)
