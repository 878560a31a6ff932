"""The ladder, hedge, scenario and P&L sheets of desk.xlsx."""

from __future__ import annotations

from workbooks.source import charts, desk_data
from workbooks.source.blotter import HEDGE_COLUMNS
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sheets import Sheet
from workbooks.source.styles import BP, LABEL, MONEY, NAME, WORDS
from workbooks.source.tables import Table

HEDGE_ROWS = 8
_HEDGES = ("2Y", "5Y", "10Y", "30Y")
_SCENARIO_ROWS = 10
_EXPLAIN_ITEMS = ("Time", "Gamma", "Unexplained", "Total")
_DELTA = MONEY._replace(width=10)


def ladder(sheet: Sheet, workings: Sheet, rows: int, dv01: str, checks: Checks) -> Table:
    table = Table(sheet, "A7", rows, "The ladder, and its hedge in every quote")
    table.spill("=CURVE_HEDGE(Curve,Book)", HEDGE_COLUMNS)
    sheet.template.name("Ladder", table.span("Curve", "Residual"))
    checks.works("The ladder is found", table.anchor("Delta"))

    terms = Table(sheet, "J7", HEDGE_ROWS, "Hedge in")
    terms.inputs("Tenor", LABEL, _HEDGES)
    sheet.template.name("HedgeTenors", terms["Tenor"])
    checks.small("There is a tenor to hedge in", "IF(COUNTA(HedgeTenors)=0,1,0)", 0, "enter one on Risk")
    few = Table(sheet, "L7", HEDGE_ROWS, "The hedge in those swaps alone, by forward boxes")
    few.spill('=CURVE_HEDGE(Curve,Book,"box",1,HedgeTenors,HedgeTenors)', HEDGE_COLUMNS)
    checks.works("The hedge is found", few.anchor("Delta"))
    sheet.notes(
        "J17",
        "A box runs from one tenor to the next. Its total risk is hedged; spread risk inside it remains.",
    )

    trades = Table(workings, "AM7", HEDGE_ROWS, "The hedge as trades")
    trades.copy_rows(few, {"Tenor": ("Label", LABEL), "Notional": ("Notional", MONEY)})
    sheet.template.name("HedgeTrades", trades.span("Tenor", "Notional"))
    Panel(workings, "AM18", "Read as", 32).formula("Hedges", LABEL, "=CURVE_BOOK(HedgeTrades)", name="Hedges")

    table.caption("With the few swaps")
    table.spill("=INDEX(CURVE_DELTA(Curve,Hedges),0,3)", {"Hedge": _DELTA})
    table.derive("Net", _DELTA, "[Delta]+[Hedge]", "Book plus hedge")
    checks.works("The hedge trades are priced", table.anchor("Hedge"))
    totals = table.totals("Delta", "Hedge", "Net")
    checks.small(
        "The ladder adds up to the blotter's DV01",
        f"{totals['Delta']}-{dv01}",
        0.01,
        "look for a changed formula on Blotter",
    )
    gross = table.over("Delta", 'SUMIF({0},">0")-SUMIF({0},"<0")')
    checks.small(
        "The hedge cancels the DV01 (share of gross)",
        f"{totals['Net']}/MAX(1,{gross})",
        0.02,
        "hedge in more tenors",
    )

    series = [
        Series("Book", table["Label"], table["Delta"]),
        Series("Book plus hedge", table["Label"], table["Net"]),
    ]
    charts.bars(
        sheet,
        "J19",
        "Delta per bp, before and after the hedge in a few swaps",
        series,
        charts.THOUSANDS,
        (680, 380),
    )
    return table


def scenarios(sheet: Sheet, workings: Sheet, checks: Checks) -> Table:
    terms = desk_data.SCENARIO_TERMS
    table = Table(sheet, "A7", _SCENARIO_ROWS, "Moves (bp). The terms are inputs too.")
    table.input_rows(
        {"Scenario": NAME._replace(width=18), **dict.fromkeys(terms, BP._replace(width=7))},
        desk_data.SCENARIOS,
    )
    for term in terms:
        table.input_header(term, term)
    sheet.template.name("Moves", table.span("Scenario", terms[-1]))
    table.number_rows()

    for corner, book, header in (("AP7", "Book", "P&L"), ("AT7", "Hedges", "P&L of the hedge")):
        results = Table(workings, corner, _SCENARIO_ROWS, f"CURVE_SCENARIOS: {book}")
        results.spill(
            f"=CURVE_SCENARIOS(Curve,{book},Moves)",
            {"Scenario": WORDS._replace(width=18), "PV": MONEY, "PnL": MONEY},
        )
        checks.works(f"The scenarios run on {book}", results.anchor("PnL"))
        table.add_results(results, {header: ("PnL", MONEY)})
    table.formulas("P&L hedged", MONEY, '=IF([No.]="","",[P&L]+[P&L of the hedge])')
    sheet.template.name("ScenarioPnL", table["P&L"])
    scenario_chart(sheet, "A20", table, (960, 340))
    return table


def scenario_chart(sheet: Sheet, cell: str, table: Table, size: tuple[int, int]) -> None:
    series = [
        Series(name, table["Scenario"], table[key])
        for name, key in (("Book", "P&L"), ("Hedged", "P&L hedged"))
    ]
    charts.bars(sheet, cell, "P&L by scenario", series, charts.THOUSANDS, size, upright=False)


def explain(sheet: Sheet, quote_rows: int, checks: Checks) -> dict[str, str]:
    """Gives the cell of each part of the P&L."""
    # One more, for the line that appears when the two days have different quotes.
    rows = quote_rows + len(_EXPLAIN_ITEMS) + 1
    table = Table(sheet, "A7", rows, "CURVE_EXPLAIN")
    table.spill("=CURVE_EXPLAIN(PreviousCurve,Curve,Book)", {"Item": LABEL._replace(width=14), "PnL": MONEY})
    checks.works("The P&L is explained", table.anchor("PnL"))

    time, gamma, unexplained, total = (table.look_up("PnL", "Item", f'"{item}"') for item in _EXPLAIN_ITEMS)
    moves = f'SUM(INDEX({table["PnL"]},2):INDEX({table["PnL"]},MATCH("Gamma",{table["Item"]},0)-1))'
    panel = Panel(sheet, "D7", "In short", 14)
    parts = {
        label: panel.formula(label, MONEY, f"={formula}", note)
        for label, formula, note in (
            ("Time", time, "A day passes, and the quotes stay as they were."),
            ("Quote moves", moves, "Each quote's delta times its move."),
            ("Gamma", gamma, "The second-order effect of the moves."),
            ("Unexplained", unexplained, "What is left."),
            ("Total", total, "The change in value, plus the cash paid."),
        )
    }
    gross = f'SUMIF({table["PnL"]},">0")-SUMIF({table["PnL"]},"<0")-ABS({parts["Total"]})'
    remedy = "the move is very large, or the method has kinks; try harmonic_rt"
    checks.small(
        "Little is unexplained (share of gross)", f"{parts['Unexplained']}/MAX(1,{gross})", 0.001, remedy
    )
    charts.bars(
        sheet,
        "D14",
        "Where the P&L came from",
        [Series("P&L", table["Item"], table["PnL"])],
        charts.THOUSANDS,
        (760, 400),
    )
    return parts
