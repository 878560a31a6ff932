"""markets.xlsx: SOFR with meetings and futures, Euribor discounted on ESTR, Treasuries, and asset swaps."""

from __future__ import annotations

from typing import NamedTuple

from workbooks.source import asset_swaps, charts, curves, market_quotes
from workbooks.source.charts import Axis, Series
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sample_market import MADE_UP, TODAY
from workbooks.source.sheets import Sheet, Template
from workbooks.source.styles import BP, DATE, LABEL, NAME, PERCENT, PRICE_OR_RATE, QUOTE, RATIO, YEARS
from workbooks.source.tables import Table

TITLE = "SOFR, ESTR with Euribor, and Treasuries"
_ROWS, _MEETING_ROWS = 40, 12
_FRONT_YEARS, _FRONT_STEPS = 3, 365
_CHART = (640, 300)


class _Shared(NamedTuple):
    nodes: Sheet
    workings: Sheet
    methods: str
    checks: Checks


def write(template: Template) -> None:
    sofr = template.sheet(
        "SOFR",
        "USD SOFR",
        f"Swaps between meetings, then futures, then swaps. The meeting dates are illustrative. {MADE_UP}",
    )
    euro = template.sheet(
        "EUR",
        "ESTR and Euribor",
        f"Six-month Euribor, discounted on ESTR. The valuation date is on the SOFR sheet. {MADE_UP}",
    )
    treasury = template.sheet(
        "Treasury",
        "US Treasuries",
        f"Bills and bonds by clean price, settling T+1. The valuation date is on the SOFR sheet. {MADE_UP}",
    )
    spreads = template.sheet(
        "AssetSwaps",
        "Asset swaps",
        "Bunds, OATs and BTPs on the ESTR curve. The bonds and their prices are made up: paste your own.",
    )
    nodes = template.sheet("Nodes", "The solved curves", "Time is in years; zeros are continuous, ACT/365F.")
    workings = template.sheet("Workings", "Workings", "What the charts and the ranking draw on.")
    shared = _Shared(nodes, workings, curves.method_list(workings, "A7"), Checks(template))
    _sofr(sofr, shared)
    _euro(euro, shared)
    _treasury(treasury, shared)
    asset_swaps.write(spreads, workings, shared.checks)
    shared.checks.write({f"The {name} curve": f"{name}Curve" for name in ("SOFR", "Euribor", "Treasury")})
    for sheet in (sofr, euro, treasury, spreads):
        sheet.keep_headers_in_view()
    workings.keep_headers_in_view(is_long=True)


def _solved(shared: _Shared, name: str, panel: Panel, quotes: Table, corner: str, arguments: str) -> Table:
    solver = curves.Solver(shared.nodes, shared.checks)
    return solver.solve(name, panel, quotes, arguments, corner, PRICE_OR_RATE)


def sofr_quotes(sheet: Sheet) -> Table:
    quotes = Table(sheet, "A7", _ROWS, "Quotes: a rate, or for a future a price")
    columns = {
        "Type": LABEL._replace(width=8),
        "Tenor": LABEL,
        "Start": DATE,
        "End": DATE,
        "Rate (%)": QUOTE,
        "Price": QUOTE,
    }
    quotes.input_rows(columns, market_quotes.sofr_curve(), {"Type": ("deposit", "ois", "future", "fra")})
    return quotes


def _sofr(sheet: Sheet, shared: _Shared) -> None:
    quotes = sofr_quotes(sheet)
    meetings = Table(sheet, "J7", _MEETING_ROWS, "New policy rates start")
    meetings.inputs("Meeting", DATE, market_quotes.MEETINGS)
    sheet.template.name("Meetings", meetings["Meeting"])
    turns = Table(sheet, "J23", 4, "Turns, if any", header_lines=1)
    turns.input_rows({"Date": DATE, "Size (bp)": QUOTE._replace(number_format="0.0")}, [])
    sheet.template.name("Turns", turns.span("Date", "Size (bp)"))
    sheet.notes(
        "J29",
        "The forward is flat between",
        "meetings, and follows the",
        "method after the last one.",
        "Give one quote for each step.",
    )

    panel = Panel(sheet, "N7", "Settings", 28)
    panel.input("Valuation date", DATE, TODAY, name="ValuationDate")
    curves.check_date(shared.checks, "ValuationDate")
    method = panel.input("Method", LABEL, "monotone_convex", shared.methods, name="SOFRMethod")
    # These three lines are the curve's options, so their labels are the options' own names.
    panel.input(
        "Volatility",
        PERCENT._replace(number_format="0.00%"),
        0.009,
        note="Gives the futures' convexity.",
        name="Volatility",
    )
    volatility = panel.last
    for label, dates, table in (
        ("Meetings", meetings["Meeting"], "Meetings"),
        ("Turns", turns.span("Date", "Size (bp)", headers=False), "Turns"),
    ):
        panel.formula(label, LABEL, f'=IF(COUNTA({dates})=0,"",CURVE_DATA({table}))')
        shared.checks.works(f"The {label.lower()} are read", panel.last)
    options = panel.lines_from(volatility)
    nodes = _solved(shared, "SOFR", panel, quotes, "A7", f'{method},"USD-SOFR",ValuationDate,{options}')

    overnight = 'CURVE_FWD(SOFRCurve,{},"1D")'
    meetings.formulas(
        "Rate",
        QUOTE._replace(number_format="0.000%"),
        f'=IF(OR([Meeting]="",[Meeting]<ValuationDate),"",{overnight.format("[Meeting]")})',
        "Implied SOFR",
    )
    before = overnight.format("MAX(ValuationDate,[Meeting]-1)")
    meetings.formulas("Change (bp)", BP, f'=IF([Rate]="","",([Rate]-{before})*10000)')

    front = Table(shared.workings, "C7", _FRONT_STEPS + 1, "SOFR: the front")
    front.constants("Years", RATIO, [_FRONT_YEARS * step / _FRONT_STEPS for step in range(_FRONT_STEPS + 1)])
    series = curves.zeros_and_forwards(front, "SOFRCurve")
    charts.lines(
        sheet,
        "N15",
        "The front: steps on meeting dates",
        series,
        x=charts.YEARS._replace(limits=(0, _FRONT_YEARS)),
        size=_CHART,
    )
    grid = curves.time_grid(shared.workings, "G7", "SOFR", nodes.over("Time", "MAX({})"))
    charts.lines(sheet, "N31", "The whole curve", curves.zeros_and_forwards(grid, "SOFRCurve"), size=_CHART)


def _euro(sheet: Sheet, shared: _Shared) -> None:
    estr = Table(sheet, "A7", _ROWS, "ESTR swaps")
    estr.input_rows({"Tenor": LABEL, "Rate (%)": QUOTE}, market_quotes.ESTR)
    euribor = Table(sheet, "F7", _ROWS, "Euribor 6M")
    euribor.input_rows(
        {"Type": LABEL, "Tenor": LABEL, "Rate (%)": QUOTE},
        market_quotes.EURIBOR,
        {"Type": ("deposit", "fra", "swap")},
    )

    panel = Panel(sheet, "L7", "Settings", 28)
    panel.formula("Valuation date", DATE._replace(align="left"), "=ValuationDate")
    method = panel.input("Method", LABEL, "harmonic_rt", shared.methods, name="EURMethod")
    _solved(shared, "ESTR", panel, estr, "K7", f'{method},"EUR-ESTR",ValuationDate')
    discount = panel.formula("Discount", LABEL, "=ESTRCurve")
    arguments = f'{method},"EUR-EURIBOR6M",ValuationDate,{panel.lines_from(discount)}'
    nodes = _solved(shared, "Euribor", panel, euribor, "A51", arguments)

    grid = curves.time_grid(
        shared.workings, "L7", "EUR: six-month forwards", nodes.over("Time", "MAX(0,MAX({})-0.5)")
    )
    grid.formulas("To", YEARS, "=[Years]+0.5")
    series = []
    for name in ("ESTR", "Euribor"):
        grid.spill_column(name, PERCENT, f"=CURVE_FWD({name}Curve,{grid['Years']},{grid['To']})")
        series.append(Series(name, grid["Years"], grid[name]))
    grid.formulas("Basis (bp)", BP, "=IF(COUNT([ESTR],[Euribor])=2,([Euribor]-[ESTR])*10000,NA())")
    charts.lines(sheet, "L15", "Six-month forward rates", series, size=_CHART)
    basis = Series("Basis", grid["Years"], grid["Basis (bp)"])
    charts.lines(sheet, "L31", "Forward basis: Euribor less ESTR", [basis], Axis("bp", "0"), size=_CHART)


def _treasury(sheet: Sheet, shared: _Shared) -> None:
    quotes = Table(sheet, "A7", _ROWS, "Give each a name of its own. A price may be in 32nds, as 99-16+")
    columns = {
        "Name": NAME,
        "Type": LABEL._replace(width=7),
        "Maturity": DATE,
        "Coupon (%)": RATIO,
        "Price": QUOTE,
    }
    quotes.input_rows(columns, market_quotes.TREASURIES, {"Type": ("bill", "bond")})

    panel = Panel(sheet, "K7", "Settings", 28)
    panel.formula("Valuation date", DATE._replace(align="left"), "=ValuationDate")
    method = panel.input("Method", LABEL, "harmonic_rt", shared.methods, name="TreasuryMethod")
    nodes = _solved(shared, "Treasury", panel, quotes, "K51", f'{method},"UST",ValuationDate')
    bond = "CURVE_BOND(TreasuryCurve,[Coupon (%)]/100,[Maturity],[Price])"
    for header, kind, column in (("Yield", PERCENT, 4), ("Modified duration", YEARS, 5)):
        quotes.formulas(
            header, kind, f'=IF(AND([Status]="ok",N([Coupon (%)])>0),INDEX({bond},2,{column}),"")'
        )

    grid = curves.time_grid(shared.workings, "S7", "Treasury", nodes.over("Time", "MAX({})"))
    series = [
        *curves.zeros_and_forwards(grid, "TreasuryCurve"),
        curves.node_points(shared.workings, "X7", nodes),
    ]
    charts.lines(sheet, "K12", "Zero rates and instantaneous forwards", series, size=(640, 420))
