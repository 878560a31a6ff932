"""The History and VaR sheets of desk.xlsx: value at risk, and the principal components of the same moves."""

from __future__ import annotations

from workbooks.source import charts, curves, desk_data, styles
from workbooks.source.blotter import HEDGE_COLUMNS
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.desk_risk import HEDGE_ROWS
from workbooks.source.panels import Panel
from workbooks.source.sheets import Sheet
from workbooks.source.styles import BP, COUNT, DATE, LABEL, MONEY, PERCENT, QUOTE, WORDS, YEARS
from workbooks.source.tables import Table

_DAYS, _FACTORS, _WORST_DAYS, _WARNINGS = 520, 3, 5, 3
_MEASURES = ("VaR", "Expected shortfall", "Observations")
_TERMS = desk_data.SCENARIO_TERMS
# The name of each set of trades, under its header.
_BOOKS = {"Book": "Book", "Box hedge": "BoxHedged", "Least variance": "VarianceHedged"}
_AMOUNT = MONEY._replace(width=13)


def write(sheet: Sheet, history: Sheet, workings: Sheet, quote_rows: int, checks: Checks) -> None:
    _history(history, workings)
    _hedges(sheet, workings, quote_rows, checks)
    _value_at_risk(sheet, workings, checks)
    _factors(sheet, workings, checks)


def _history(sheet: Sheet, workings: Sheet) -> None:
    table = Table(sheet, "A7", _DAYS, header_lines=1)
    table.input_rows({"Date": DATE, **dict.fromkeys(_TERMS, QUOTE._replace(width=8))}, desk_data.history())
    for term in _TERMS:
        table.input_header(term, term)
    sheet.template.name("RateHistory", table.span("Date", _TERMS[-1]))

    shown = ("3M", "2Y", "10Y")
    points = curves.without_gaps(workings, "History: chart", table, "Date", *shown)
    series = []
    for term in shown:
        points.formulas(f"{term} (bp)", BP, f"=(N([{term}])-N({points.cell(term, 1)}))*100")
        series.append(Series(f"={table.cell(term, 0)}", points["Date"], points[f"{term} (bp)"]))
    sheet.widen(len(_TERMS) + 1, 1.5)
    title = "Change from the first row"
    charts.lines(sheet, "J7", title, series, charts.BASIS_POINTS, charts.DATES, (720, 440))


def _hedges(sheet: Sheet, workings: Sheet, quote_rows: int, checks: Checks) -> None:
    """The tenors of the hedge on Risk, sized again to leave the least variance."""
    found = Table(workings, workings.free_corner(), quote_rows + HEDGE_ROWS, "VaR: CURVE_HEDGE by history")
    found.spill('=CURVE_HEDGE(Curve,Book,"exact",1,HedgeTenors,"",RateHistory)', HEDGE_COLUMNS)
    checks.works("The hedge of least variance is found", found.anchor("Delta"))

    table = Table(sheet, "A27", HEDGE_ROWS, "Hedge notional, in the tenors on Risk (+ receives)", 1)
    for header, kind, column in (("Tenor", WORDS, 1), ("Box hedge", _AMOUNT, 2)):
        table.formulas(header, kind, [f"=INDEX(HedgeTrades,{row + 2},{column})" for row in range(HEDGE_ROWS)])
    notional = found.look_up("Notional", "Label", "[Tenor]")
    table.formulas("Least variance", _AMOUNT, f'=IF([Tenor]="","",{notional})')
    trades = Table(workings, workings.free_corner(), HEDGE_ROWS, "VaR: that hedge as trades")
    trades.copy_rows(table, {"Tenor": ("Tenor", LABEL), "Notional": ("Least variance", MONEY)})

    for name, hedges in (
        ("BoxHedged", "Hedges"),
        ("VarianceHedged", f"CURVE_BOOK({trades.span('Tenor', 'Notional')})"),
    ):
        handles = Table(workings, workings.free_corner(), 2, f"VaR: {name}")
        handles.formulas("Trades", WORDS._replace(width=32), ["=Book", f"={hedges}"])
        row, column = handles.top + handles.rows + 1, handles.left
        workings.put(row, column, f"=CURVE_BOOK({handles['Trades']})", "total")
        workings.template.name(name, workings.reference(row, column))


def _value_at_risk(sheet: Sheet, workings: Sheet, checks: Checks) -> None:
    panel = Panel(sheet, "A7", "Settings", _AMOUNT.width)
    panel.input("Confidence", PERCENT._replace(number_format="0.0%"), 0.99, name="Confidence")
    panel.input("Days in each move", COUNT, 1, name="VaRDays")
    remedy = "enter a confidence such as 99%, and a number of days, on VaR"
    checks.small("VaR has its settings", "2-COUNT(Confidence,VaRDays)+IF(Confidence>1,1,0)", 0, remedy)

    table = Table(sheet, "A12", len(_MEASURES), "CURVE_VAR, alone and hedged: a loss is positive", 1)
    table.constants("Measure", WORDS, _MEASURES)
    results = {}
    for header, book in _BOOKS.items():
        rows = len(_MEASURES) + _WORST_DAYS + _WARNINGS
        result = results[header] = Table(workings, workings.free_corner(), rows, f"CURVE_VAR: {header}")
        formula = f"=CURVE_VAR(Curve,{book},RateHistory,Confidence,VaRDays)"
        result.spill(formula, {"Item": WORDS, "Value": MONEY})
        checks.works(f"VaR is found for {book}", result.anchor("Value"))
        table.formulas(header, _AMOUNT, "=" + result.look_up("Value", "Item", "[Measure]"))
        sheet.template.name(f"{book}VaR", table.cell(header, 1))

    own = results["Book"]
    warning = own.look_up("Value", "Item", '"Warning"')
    sheet.text("A16", f'=IFERROR("Warning: "&{warning},"")', "status")
    sheet.colour((15, 0, 15, len(_BOOKS)), '=$A$16<>""', styles.DOUBTFUL)
    worst = Table(sheet, "A19", _WORST_DAYS, "The book's worst moves", header_lines=1)
    rows_of_days = range(len(_MEASURES) + 1, len(_MEASURES) + _WORST_DAYS + 1)
    worst.formulas(
        "To", WORDS, [f'=SUBSTITUTE({own.cell("Item", row)},"Loss on ","")' for row in rows_of_days]
    )
    worst.formulas("Loss", _AMOUNT, [f'=IF([To]="","",{own.cell("Value", row)})' for row in rows_of_days])
    sheet.notes(
        "F34",
        "A box hedge leaves the spreads inside each box, and so can raise VaR: try adding 1Y on Risk.",
        "The hedge of least variance is fitted to the same history as its VaR, which flatters it.",
    )


def _factors(sheet: Sheet, workings: Sheet, checks: Checks) -> None:
    table = Table(sheet, "F7", _FACTORS, "CURVE_PCA: one standard deviation of a day's move (bp)", 1)
    size = BP._replace(number_format="0.00", width=5.5)
    columns = {"Factor": LABEL._replace(width=12), **dict.fromkeys(_TERMS, size)}
    share = PERCENT._replace(number_format="0.0%", width=14)
    table.spill(f"=CURVE_PCA(RateHistory,{_FACTORS})", {**columns, "Share": share})
    moves = sheet.template.name("Factors", table.span("Factor", "Share"))
    sheet.heat(table.area(_TERMS[0], _TERMS[-1]))
    checks.works("The factors are found", table.anchor("Factor"))

    table.caption("P&L of that move")
    outcomes = Table(workings, workings.free_corner(), _FACTORS, "VaR: CURVE_SCENARIOS of the factors")
    for header, book in _BOOKS.items():
        outcomes.spill(f"=INDEX(CURVE_SCENARIOS(Curve,{book},{moves}),0,3)", {header: MONEY})
        checks.works(f"The factors are run on {book}", outcomes.anchor(header))
        table.copy_rows(outcomes, {header: (header, MONEY._replace(width=len(header) / 2 + 6))})

    across = Table(workings, workings.free_corner(), len(_TERMS), "VaR: the factors by term")
    # With a term cleared on History, the last column moves in among the terms.
    headers = [table.cell(term, 0) for term in _TERMS]
    across.formulas("Term", LABEL, [f'=IF({each}="Variance share","",{each}&"")' for each in headers])
    across.formulas("Years", YEARS, f'=IF([Term]="","",{curves.years("[Term]")})')
    names = [f"Factor {row}" for row in range(1, _FACTORS + 1)]
    for row, name in enumerate(names, 1):
        across.formulas(name, size._replace(width=8), [f"={table.cell(term, row)}" for term in _TERMS])
    points = curves.without_gaps(workings, "VaR: chart", across, "Years", *names)
    series = [
        Series(f"={table.cell('Factor', row)}", points["Years"], points[name])
        for row, name in enumerate(names, 1)
    ]
    charts.lines(sheet, "F12", "The factors, by term", series, charts.BASIS_POINTS, size=(790, 420))
