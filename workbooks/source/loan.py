"""The Loan sheet of hedging.xlsx: an amortising loan as a swap, and its hedge beside a bullet's."""

from __future__ import annotations

from typing import NamedTuple

from workbooks.source import charts
from workbooks.source.blotter import PRICE_COLUMNS
from workbooks.source.charts import Series
from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sheets import Sheet
from workbooks.source.styles import COUNT, DATE, FACTOR, LABEL, MONEY, PERCENT, QUOTE, RATIO, YEARS, Kind
from workbooks.source.tables import Table

_PERIODS = 120
_FREQUENCIES = ("monthly", "quarterly", "semiannual", "annual")
# Not DATE itself, whose validation would refuse a tenor.
_DATE_OR_TENOR = DATE._replace(number_format="dd-mmm-yy;@")
_WORD = LABEL._replace(width=12)
_BALANCE_CHART, _HEDGE_CHART, _PANEL_WIDTH = (370, 360), (565, 360), 17


class _Term(NamedTuple):
    kind: Kind
    formula: str


def write(sheet: Sheet, workings: Sheet, methods: str, checks: Checks, quote_rows: int) -> None:
    """Its workings start at column T."""
    _curve(sheet, workings, methods, checks)
    terms = _terms(sheet)
    _one_swap(
        Table(sheet, "D7", 1, "The swap that matches it: the same risk, which the hedge reverses"),
        terms,
        "LoanSwap",
    )
    bullet = {key: term for key, term in terms.items() if key not in ("Amortisation", "Final Notional")}
    _one_swap(Table(workings, "T7", 1, "Loan: as a bullet"), bullet, "BulletSwap")
    prices = _price(workings, "T11", "LoanSwap", "Loan: CURVE_PRICE")
    checks.works("The loan is priced", prices.anchor("PV"))
    _results(sheet, prices, _price(workings, "T15", "BulletSwap", "Loan: CURVE_PRICE of the bullet"))
    _chart_balance(sheet, workings, _balances(sheet, workings, prices, checks))
    _hedge(sheet, workings, checks, quote_rows)
    sheet.notes(
        "A34",
        "monotone_convex has kinks, at which",
        "this hedge jumps: try it.",
        "",
        "Start is a date or a tenor from spot.",
        "With a lookback, start far enough",
        "ahead to need no past fixings.",
        "",
        "Linear repays equal amounts. An",
        "annuity levels interest plus principal.",
        "The final notional is repaid with the",
        "last instalment.",
        "",
        "A hedge of the bullet covers money",
        "that will have been repaid, and so",
        "leaves risk the other way.",
        "",
        "The hedge's first tenors offset the",
        "time before the loan starts. Those",
        "past its end are from interpolation.",
    )
    sheet.print_on_many_pages()


def _curve(sheet: Sheet, workings: Sheet, methods: str, checks: Checks) -> None:
    """A method of its own: under Market's monotone_convex, a quarter of a bp can turn a hedge around."""
    panel = Panel(sheet, "A30", "Its curve, on Market's quotes", _PANEL_WIDTH)
    method = panel.input("Method", LABEL, "harmonic_rt", methods, name="LoanMethod")
    options = panel.input("Options", LABEL, None)
    panel = Panel(workings, "T19", "Loan: its curve")
    build = f"=CURVE_BUILD(Quotes,{method},Convention,ValuationDate,{options})"
    panel.formula("Curve", LABEL, build, name="LoanCurve")
    checks.works("The loan's curve builds", panel.last)


def _terms(sheet: Sheet) -> dict[str, _Term]:
    """The loan's inputs, under the headers of a trades table."""
    panel = Panel(sheet, "A7", "The loan", _PANEL_WIDTH)
    side = panel.input("You", LABEL, "lend", ("lend", "borrow"), name="LoanSide")
    amount = panel.input("Amount", MONEY, 100e6, name="LoanAmount")
    # A tenor, so that the sample still starts ahead when the valuation date moves.
    start = panel.input("Start", _DATE_OR_TENOR, "1M", name="LoanStart")
    tenor = panel.input("Tenor", LABEL, "10Y", name="LoanTenor")
    frequency = panel.input("Frequency", LABEL, "quarterly", _FREQUENCIES, name="LoanFrequency")
    style = panel.input("Amortisation", LABEL, "annuity", ("linear", "annuity"), name="LoanAmortisation")
    final = panel.input("Final notional", MONEY, 20e6, name="LoanFinal")
    rate = panel.input("Loan rate (%)", QUOTE, 4.35, name="LoanRate")
    lookback = panel.input("Lookback (fixing days)", COUNT, 5, name="LoanLookback")

    def copied(kind: Kind, cell: str) -> _Term:
        # A plain reference would turn a blank into 0, which is a rate and a date.
        return _Term(kind, f'=IF({cell}="","",{cell})')

    return {
        "Id": _Term(_WORD, '="Loan"'),
        "Start": copied(_DATE_OR_TENOR._replace(align="left"), start),
        "Tenor": copied(MONEY._replace(number_format="General"), tenor),
        "Notional": copied(MONEY, amount),
        "Direction": _Term(
            LABEL, f'=IF({side}="lend","receive",IF({side}="borrow","pay","lend or borrow?"))'
        ),
        "Rate (%)": copied(QUOTE, rate),
        "Frequency": copied(_WORD, frequency),
        "Amortisation": copied(_WORD._replace(width=14), style),
        "Final Notional": copied(MONEY, final),
        "Lookback": copied(COUNT._replace(width=10), lookback),
    }


def _one_swap(table: Table, terms: dict[str, _Term], name: str) -> None:
    for header, term in terms.items():
        table.formulas(header, *term)
    table.sheet.template.name(name, table.span(table.keys[0], table.keys[-1]))


def _price(workings: Sheet, corner: str, swap: str, caption: str) -> Table:
    table = Table(workings, corner, 1, caption, header_lines=1)
    table.spill(f"=CURVE_PRICE(LoanCurve,{swap})", PRICE_COLUMNS)
    return table


def _results(sheet: Sheet, loan: Table, bullet: Table) -> None:
    panel = Panel(sheet, "A18", "The swap", _PANEL_WIDTH)
    panel.formula("Par rate", PERCENT, f"={loan.over('Par')}", name="LoanPar")
    panel.formula("PV at the loan rate", MONEY, f"={loan.over('PV')}", name="LoanPV")
    own = panel.formula("DV01 (per bp)", MONEY, f"={loan.over('DV01')}", name="LoanDV01")

    panel = Panel(sheet, "A23", "Hedged as a bullet", _PANEL_WIDTH)
    panel.formula("Par rate", PERCENT, f"={bullet.over('Par')}")
    panel.formula("PV at the loan rate", MONEY, f"={bullet.over('PV')}")
    whole = panel.formula("DV01 (per bp)", MONEY, f"={bullet.over('DV01')}", name="BulletDV01")
    panel.formula("Over-hedged by", PERCENT._replace(number_format="0%"), f"={whole}/{own}-1")
    panel.formula("DV01 left by its hedge", MONEY, f"={own}-{whole}", name="BulletMiss")


def _balances(sheet: Sheet, workings: Sheet, prices: Table, checks: Checks) -> Table:
    flows = Table(workings, "AH7", 2 * _PERIODS, "Loan: CURVE_CASHFLOWS")
    dates = dict.fromkeys(("Start", "End", "Pay"), DATE)
    amounts = {"Accrual": RATIO, "Rate": PERCENT, "Amount": MONEY, "DF": FACTOR, "PV": MONEY}
    flows.spill("=CURVE_CASHFLOWS(LoanCurve,LoanSwap)", {"Id": LABEL, "Leg": LABEL, **dates, **amounts})

    table = Table(sheet, "O7", _PERIODS, "Balance by period, from CURVE_CASHFLOWS")
    leg, start, end, accrual, rate, amount = (
        table.mirror(flows, key) for key in ("Leg", "Start", "End", "Accrual", "Rate", "Amount")
    )
    # The fixed leg is listed first, so its rows line up with the periods.
    for header, kind, value in (
        ("From", DATE, start),
        ("To", DATE, end),
        ("Balance", MONEY, f"ABS({amount}/({rate}*{accrual}))"),
        ("Interest", MONEY._replace(width=11), f"ABS({amount})*SIGN({rate})"),
    ):
        table.formulas(header, kind, f'=IF({leg}="fixed",{value},"")')
    following = [table.cell("Balance", row + 2).replace("$", "") for row in range(_PERIODS)]
    repaid = [f'=IF([To]="","",[Balance]-N({balance}))' for balance in following]
    table.formulas("Repaid", MONEY._replace(width=12), repaid, "Principal repaid")
    sheet.template.name("LoanBalances", table.span("From", "Repaid"))

    remedy = f"Loan lists {_PERIODS} periods; choose a shorter tenor or a lower frequency"
    unlisted = f'COUNTIF({flows["Leg"]},"fixed")-COUNT({table["To"]})'
    checks.works("The loan's cash flows are listed", flows.anchor("Leg"))
    checks.small("Every period of the loan is shown", unlisted, 0, remedy)
    remedy = "enter a positive amount, and a loan rate other than 0"
    opening = f"IFERROR({table.cell('Balance', 1)}/LoanAmount-1,1)"
    checks.small("The first balance is the loan's amount", opening, 1e-6, remedy)
    growth = "MAX(0,N(LoanFinal)-N(LoanAmount))"
    checks.small("The loan runs down", growth, 0, "enter a final notional no greater than the amount")
    gap = f"{flows.over('PV')}-{prices.over('PV')}"
    checks.small("The loan's cash flows add up to its PV", gap, 0.01, "look for a changed formula")
    return table


def _chart_balance(sheet: Sheet, workings: Sheet, balances: Table) -> None:
    """Two points for each period draw the steps. Spare rows repeat the last, to leave no gap in the times."""
    points = Table(workings, "AS7", 2 * _PERIODS, "Loan: balance chart")
    points.constants("Period", COUNT, [1 + row // 2 for row in range(points.rows)])
    first, last = balances.cell("From", 1), f"MAX({balances['To']})"
    days = [f"INDEX({balances[key]},[Period])" for key in ("From", "To")]
    years = [f'=(IF({day}="",{last},{day})-{first})/365.25' for day in days]
    points.formulas("Years", YEARS, years * _PERIODS)
    balance = f"INDEX({balances['Balance']},[Period])"
    points.formulas("Loan", MONEY, [f"={balance}", f'=IF({balance}="",[^Loan],{balance})'])
    points.formulas("Bullet", MONEY, f"={balances.cell('Balance', 1)}")
    series = [Series(key, points["Years"], points[key]) for key in ("Loan", "Bullet")]
    title = "Balance, by years from the start"
    charts.lines(sheet, "D10", title, series, charts.MILLIONS._replace(limits=(0,)), size=_BALANCE_CHART)


def _hedge(sheet: Sheet, workings: Sheet, checks: Checks, rows: int) -> None:
    table = Table(sheet, "D30", rows, "CURVE_HEDGE: deltas are per bp", header_lines=1)
    columns = {"Curve": _WORD, "Label": LABEL, "Delta": MONEY, "Notional": MONEY, "Action": LABEL}
    table.spill("=CURVE_HEDGE(LoanCurve,LoanSwap)", {**columns, "Residual": MONEY._replace(width=9)})
    sheet.template.name("LoanHedge", table.span("Curve", "Residual"))
    checks.works("The loan's hedge is found", table.anchor("Delta"))

    proof = Table(workings, "AC7", rows, "Loan: its hedge as trades, and their deltas")
    proof.copy_rows(table, {"Tenor": ("Label", LABEL), "Notional": ("Notional", MONEY)})
    proof.spill(f"=INDEX(CURVE_DELTA(LoanCurve,{proof.span('Tenor', 'Notional')}),0,3)", {"Delta": MONEY})
    checks.works("The loan's hedge is priced", proof.anchor("Delta"))
    bullet = Table(workings, "AX7", rows, "Loan: CURVE_HEDGE of the bullet")
    bullet.spill("=CURVE_HEDGE(LoanCurve,BulletSwap)", {**columns, "Residual": MONEY})
    checks.works("The bullet's hedge is found", bullet.anchor("Delta"))

    table.caption("Proof")
    table.derive("Net", MONEY._replace(width=12), f"[Delta]+{table.mirror(proof, 'Delta')}", "Net delta")
    table.caption("Hedged as a bullet")
    table.derive("Bullet", MONEY, table.mirror(bullet, "Notional"), "Notional")
    table.derive("Left", MONEY, f"[Delta]-{table.mirror(bullet, 'Delta')}", "Delta left")
    table.totals("Delta", "Net", "Left")
    remedy = "the hedge is booked as par swaps, so every quote must be a swap tenor"
    checks.small("Loan plus hedge has no delta", table.largest("Net"), 0.01, remedy)

    series = [
        Series(name, table["Label"], each["Notional"]) for name, each in (("Loan", table), ("Bullet", bullet))
    ]
    title = "Hedge notional: positive receives fixed"
    charts.bars(sheet, "D10", title, series, charts.MILLIONS, _HEDGE_CHART, shift=_BALANCE_CHART[0] + 10)
