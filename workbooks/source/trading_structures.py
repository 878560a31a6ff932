"""The Monitor and Ticket sheets of trading.xlsx: structures as traders write them."""

from __future__ import annotations

from workbooks.source import blotter, charts
from workbooks.source.charts import Series
from workbooks.source.checks import Checks, flag
from workbooks.source.panels import Panel
from workbooks.source.sheets import Sheet
from workbooks.source.styles import BP, COUNT, DATE, LABEL, MONEY, NAME, PERCENT, PRICE_OR_RATE, WORDS
from workbooks.source.tables import Table

_WATCHED = (
    *("2Y", "5Y", "10Y", "30Y", "1y1y", "5y5y"),
    *("2s5s", "2s10s", "5s10s", "5s30s", "10s30s", "1y fwd 2s10s"),
    *("2s3s5s", "2s5s10s", "5s7s10s", "5s10s30s", "10s20s30s"),
    *("1y1y/2y1y", "2y1y/3y1y", "1y1y/2y1y/3y1y", "5y5y/10y10y", "SFRH7/SFRH8", "SFRH7/SFRU7/SFRH8"),
)
_ROWS, _LEGS = 30, 3
# Any size would do: carry and roll are divided by it, to be in basis points.
_UNIT_DV01 = 10_000
_STRUCTURE = NAME._replace(width=20)
_SPREAD = BP._replace(number_format="0.00", width=8)


def _earned(trades: str, column: int) -> str:
    return f"SUM(INDEX(CURVE_CARRY(SOFRCurve,{trades},Horizon),0,{column}))"


def monitor(sheet: Sheet, workings: Sheet, checks: Checks) -> None:
    panel = Panel(sheet, "J7", "Settings", 12)
    panel.input(
        "Horizon",
        LABEL,
        "3M",
        blotter.HORIZONS,
        "Carry and roll assume that the curve keeps its shape.",
        "Horizon",
    )
    table = Table(sheet, "A7", _ROWS)
    table.inputs("Structure", _STRUCTURE, _WATCHED)

    # A formula for each row, so that one mistyped structure leaves the others on show.
    rows = Table(workings, workings.free_corner(), _ROWS, "Monitor: each structure as trades")
    rows.formulas("Structure", WORDS, f'=TRIM({rows.mirror(table, "Structure")}&"")')
    legs = f"CURVE_STRUCTURE(SOFRCurve,[Structure],{_UNIT_DV01})"
    for key, kind, formula in (
        ("Level", PERCENT, "CURVE_RATE(SOFRCurve,[Structure])"),
        ("Legs", COUNT, f"COUNT(INDEX({legs},0,6))"),
        ("Trades", WORDS._replace(width=32), f"CURVE_BOOK({legs})"),
    ):
        rows.formulas(key, kind, f'=IF([Structure]="","",{formula})')
    level, count, trades = (table.mirror(rows, key) for key in ("Level", "Legs", "Trades"))
    rate = PERCENT._replace(number_format="0.000%", width=8)
    table.formulas("Rate", rate, f'=IF(ISNUMBER({level}),IF({count}=1,{level},""),"")')
    table.formulas("Spread (bp)", _SPREAD, f'=IF(ISNUMBER({level}),IF({count}>1,{level}*10000,""),"")')
    table.caption('="Over "&Horizon')
    for key, column in (("Carry (bp)", 2), ("Roll (bp)", 3)):
        table.formulas(key, _SPREAD, f'=IF(ISNUMBER({level}),{_earned(trades, column)}/{_UNIT_DV01},"")')
    table.formulas("Total (bp)", _SPREAD, '=IF([Carry (bp)]="","",[Carry (bp)]+[Roll (bp)])')
    rising = f'CHOOSE({count},"pay","steepen","pay belly")'
    falling = f'CHOOSE({count},"receive","flatten","receive belly")'
    side = f'IF(ROUND([Total (bp)],2)=0,"",IF([Total (bp)]>0,{rising},{falling}))'
    table.formulas("To earn it", LABEL._replace(width=13), f'=IF(ISNUMBER([Total (bp)]),{side},"")')
    status = 'IF(ISNUMBER([Total (bp)]),"ok",IF(LEFT(SOFRCurve,1)="#","no curve","not priced"))'
    table.formulas("Status", LABEL, f'=IF({table.mirror(rows, "Structure")}="","",{status})')
    flag(table, "Status")
    sheet.template.name("Watched", table.span("Structure", "Status"))
    sheet.heat(table.area("Spread (bp)"))
    sheet.heat(table.area("Carry (bp)", "Total (bp)"))

    why = f"IF(ISERROR([Level]),CURVE_ERROR([Level]),CURVE_ERROR({rows.mirror(table, 'Carry (bp)')}))"
    rows.formulas("Reason", WORDS, f'=IF({rows.mirror(table, "Status")}="not priced",{why},"")')
    place = f'MATCH("not priced",{table["Status"]},0)'
    reason = f'INDEX({rows["Structure"]},{place})&": "&INDEX({rows["Reason"]},{place})'
    checks.none("Every structure on Monitor is priced", f'COUNTIF({table["Status"]},"not priced")', reason)

    sheet.notes(
        "J10",
        "2s10s is 10Y less 2Y, and 2s5s10s is twice the belly less the wings. Join any legs with a slash.",
        "A spread of futures is in rates, so it is the first price less the second.",
        "A future or FRA that fixes within the horizon fixes at today's forward, and so has no roll.",
    )
    series = [Series(key, table["Structure"], table[f"{key} (bp)"]) for key in ("Carry", "Roll")]
    charts.bars(sheet, "J14", "Carry and roll over the horizon", series, charts.BASIS_POINTS, (700, 480))


def ticket(sheet: Sheet, workings: Sheet, quote_rows: int, checks: Checks) -> None:
    panel = Panel(sheet, "F7", "The ticket", 18)
    panel.input(
        "Structure",
        _STRUCTURE,
        "2s7s15s",
        note="As on Monitor. Clear it for no ticket.",
        name="TicketStructure",
    )
    note = "Gained if the level rises 1 bp. Negative to receive or flatten."
    panel.input("DV01 (USD per bp)", MONEY, 10_000, note=note, name="TicketDV01")

    def if_any(formula: str) -> str:
        return f'=IF(TRIM(TicketStructure)="","",{formula})'

    structure = "CURVE_STRUCTURE(SOFRCurve,TicketStructure,TicketDV01)"
    legs = Table(
        sheet, "F15", _LEGS, "CURVE_STRUCTURE: its legs. A future's Rate is its price.", header_lines=1
    )
    columns = {
        "Id": LABEL,
        "Type": LABEL,
        "Start": DATE,
        "End": DATE,
        "Rate": PRICE_OR_RATE,
        "Notional": MONEY._replace(width=14),
    }
    legs.spill(if_any(structure), {**columns, "Direction": LABEL})
    sheet.template.name("TicketLegs", legs.span("Id", "Direction"))
    checks.works("The ticket is read", legs.anchor("Id"))

    handles = Table(workings, workings.free_corner(), 2, "Ticket: the book, and the ticket")
    handles.formulas("Trades", WORDS._replace(width=32), ["=Book", if_any(f"CURVE_BOOK({structure})")])
    joined = Panel(workings, workings.free_corner(), "Ticket: joined", 32)
    joined.formula("Book and ticket", LABEL, f"=CURVE_BOOK({handles['Trades']})", name="BookAfter")
    checks.works("The ticket joins the book", joined.last)

    level = if_any("CURVE_RATE(SOFRCurve,TicketStructure)*10000")
    panel.formula("Level (bp)", _SPREAD._replace(align="left"), level, name="TicketLevel")
    for label, column in (("Carry", 2), ("Roll", 3)):
        earned = if_any(_earned(handles.cell("Trades", 2), column))
        panel.formula(
            f'="{label} over "&Horizon&" (USD)"', MONEY._replace(align="left"), earned, name=f"Ticket{label}"
        )
    _ladders(sheet, workings, quote_rows, checks)


def _ladders(sheet: Sheet, workings: Sheet, rows: int, checks: Checks) -> None:
    table = Table(sheet, "A7", rows, header_lines=1)
    delta = MONEY._replace(width=10)
    found = Table(workings, workings.free_corner(), rows, "Ticket: the ladder before, and after")
    found.spill("=CURVE_DELTA(SOFRCurve,Book)", {"Curve": LABEL, "Label": LABEL, "Before": delta})
    found.spill("=INDEX(CURVE_DELTA(SOFRCurve,BookAfter),0,3)", {"After": delta})
    checks.works("The ladder is found", found.anchor("After"))
    table.copy_rows(found, {"Quote": ("Label", LABEL), "Before": ("Before", delta)})
    failed, after = found.anchor("After"), table.mirror(found, "After")
    table.formulas("Ticket", delta, f'=IF([Quote]="","",IF(ISERROR({failed}),{failed},{after}-[Before]))')
    table.copy_rows(found, {"After": ("After", delta)})
    sheet.template.name("TicketLadder", table.span("Quote", "After"))
    table.totals("Before", "Ticket", "After", above=True)
    sheet.heat(table.area("Before", "After"))
    gap = "CURVE_PV(SOFRCurve,BookAfter)-CURVE_PV(SOFRCurve,Book)"
    checks.small("The ticket is at par", gap, 0.01, "look for a changed formula on Ticket")

    series = [Series(key, table["Quote"], table[key]) for key in ("Before", "After")]
    charts.bars(sheet, "F20", "The ladder before and after, USD per bp", series, charts.THOUSANDS, (780, 520))
