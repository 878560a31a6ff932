"""The Forwards sheet of trading.xlsx: a grid of forward swap rates, and how each is priced to change."""

from __future__ import annotations

from workbooks.source import charts, curves
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sheets import Sheet
from workbooks.source.styles import BP, COUNT, LABEL, PERCENT, YEARS
from workbooks.source.tables import Table

_STARTS = ("Spot", "3M", "6M", "1Y", "2Y", "3Y", "4Y", "5Y", "7Y", "10Y", "15Y", "20Y")
_TENORS = ("1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "15Y", "20Y", "30Y", None)
_ROWS = 14
_COLUMNS = [f"Tenor {number}" for number in range(1, len(_TENORS) + 1)]
_RATE = PERCENT._replace(number_format="0.000%", width=7.5)
_CHARTED_TERMS = (1, 2, 5)
_CHARTED_YEARS = 25
_CHART = (560, 300)
# Business days move an end by this much at most, in years.
_SLACK = 0.03


def write(sheet: Sheet, workings: Sheet, last: str, checks: Checks) -> None:
    """`last` is a formula for the time of the last quote."""
    panel = Panel(workings, workings.free_corner(), "Forwards", 44)
    last = panel.formula("Last quote (years)", YEARS, f"={last}")
    later = panel.formula("At the horizon", LABEL, '=CURVE_ROLL(SOFRCurve,Horizon,"forwards")')
    checks.works("The curve rolls to the horizon", later)

    rates = Table(sheet, "A7", _ROWS, "Par rate, by CURVE_PAR", header_lines=1)
    rates.inputs("Start", LABEL, _STARTS)
    starts = _years(workings, "starts", [rates.cell("Start", row + 1) for row in range(_ROWS)], checks)
    headers = [sheet.reference(rates.top, column + 1) for column in range(len(_TENORS))]
    tenors = _years(workings, "tenors", headers, checks)

    caption = '="Change priced over "&Horizon&" (bp): the rate then, less the rate now"'
    changes = Table(sheet, "A24", _ROWS, caption, header_lines=1)
    changes.formulas("Start", LABEL, f'={changes.mirror(rates, "Start")}&""')
    for place, (key, tenor, header) in enumerate(zip(_COLUMNS, _TENORS, headers, strict=True), 1):
        start, length = rates.mirror(starts, "Years"), tenors.cell("Years", place)
        is_quoted = f"IF(COUNT({start},{length})=2,{start}+{length}<={last}+{_SLACK},FALSE)"
        rates.formulas(key, _RATE, f'=IF({is_quoted},CURVE_PAR(SOFRCurve,{header},[Start]),"")')
        rates.input_header(key, tenor)
        now = changes.mirror(rates, key)
        change = f'=IF({now}="","",(CURVE_PAR({later},{header},[Start])-{now})*10000)'
        changes.formulas(key, BP._replace(width=_RATE.width), change, f'={header}&""')
    for table, name in ((rates, "ForwardRates"), (changes, "ForwardChanges")):
        grid = sheet.template.name(name, table.span("Start", _COLUMNS[-1]))
        sheet.heat(table.area(_COLUMNS[0], _COLUMNS[-1]), is_signed=table is changes)
        remedy = "write each start and tenor on Forwards as 3M or 5Y"
        checks.small(f"{name} has no error", f"SUMPRODUCT(--ISERROR({grid}))", 0, remedy)
    _chart(sheet, workings, last)


def _years(workings: Sheet, what: str, cells: list[str], checks: Checks) -> Table:
    table = Table(workings, workings.free_corner(), len(cells), f"Forwards: {what}")
    table.formulas("Term", LABEL, [f'=TRIM({cell}&"")' for cell in cells])
    years = curves.years("[Term]")
    table.formulas("Years", YEARS, f'=IF([Term]="","",IF([Term]="Spot",0,{years}))')
    unread = f"SUMPRODUCT(--ISERROR({table['Years']}))"
    checks.small(f"The grid's {what} are read", unread, 0, "write each on Forwards as 3M or 5Y")
    return table


def _chart(sheet: Sheet, workings: Sheet, last: str) -> None:
    """Times stop where the quotes do."""
    table = Table(workings, workings.free_corner(), _CHARTED_YEARS, "Forwards: charts")
    table.constants("Step", COUNT, range(1, table.rows + 1))
    table.formulas("Years", YEARS, f"=MAX(1,MIN([Step],ROUND({last},0)-{max(_CHARTED_TERMS)}))")
    table.formulas("Tenor", LABEL, '=[Years]&"Y"')
    table.spill_column("Spot", PERCENT, f"=CURVE_PAR(SOFRCurve,{table['Tenor']})")

    def over_spot(name: str, formula: str, spot: str) -> Series:
        table.spill_column(name, PERCENT, formula)
        table.formulas(f"{name} (bp)", BP, f"=IF(COUNT([{name}],{spot})=2,([{name}]-{spot})*10000,NA())")
        return Series(name, table["Years"], table[f"{name} (bp)"])

    by_tenor = [
        over_spot(f"{years}Y forward", f'=CURVE_PAR(SOFRCurve,{table["Tenor"]},"{years}Y")', "[Spot]")
        for years in _CHARTED_TERMS
    ]
    by_start = []
    for years in _CHARTED_TERMS:
        table.formulas(f"{years}Y names", LABEL, f'=[Tenor]&"{years}Y"')
        rates = f"=CURVE_RATE(SOFRCurve,{table[f'{years}Y names']})"
        by_start.append(over_spot(f"{years}Y swap", rates, table.cell("Spot", years)))
    sheet.widen(len(_TENORS) + 1, 1.5)
    for cell, title, series in (("M7", "tenor", by_tenor), ("M24", "start", by_start)):
        charts.lines(sheet, cell, f"Forward less spot, by {title}", series, charts.BASIS_POINTS, size=_CHART)
