"""The ladder of currencies.xlsx, a table for each curve, and its hedge in a few instruments."""

from __future__ import annotations

from workbooks.source import currency_data
from workbooks.source.blotter import HEDGE_COLUMNS
from workbooks.source.checks import Checks
from workbooks.source.implied_yields import has_points
from workbooks.source.panels import Panel
from workbooks.source.sheets import Sheet
from workbooks.source.styles import COUNT, LABEL, MONEY, WORDS
from workbooks.source.tables import Table

# What a quote is, and the unit in which it moves.
FACTORS = {"SOFR": "bp", "ESTR": "bp", "Basis": "bp", "Points": "pip", "Spot": "pip"}
# Each curve, and the currency of its hedges' notionals.
_CURVES = {"USD-SOFR": "USD", "EUR-ESTR": "EUR", "EURUSD": "EUR"}
_HEDGE_ROWS = 20
_DELTA = MONEY._replace(width=10)
_COLUMNS = HEDGE_COLUMNS | {"Action": LABEL._replace(width=13)}


def _factor(quotes: Table) -> str:
    """For a row of CURVE_HEDGE. `quotes` are the pair's."""
    of_pair = f'IF([Label]="Spot","Spot",IF({has_points(quotes)},"Points","Basis"))'
    return f'IF([Curve]="EURUSD",{of_pair},RIGHT([Curve],4))'


def whole(workings: Sheet, quotes: Table, rows: int, checks: Checks) -> Table:
    """Every quote of the market, with its factor and with the delta of the hedge in a few instruments."""
    table = Table(workings, workings.free_corner(), len(_CURVES) * rows + 1, "CURVE_HEDGE in every quote")
    table.spill("=CURVE_HEDGE(Market,Book)", _COLUMNS)
    workings.template.name("WholeLadder", table.span("Curve", "Residual"))
    checks.works("The ladder is found", table.anchor("Delta"))
    table.derive("Factor", LABEL, _factor(quotes))
    table.caption("The few hedges")
    table.spill("=INDEX(CURVE_DELTA(Market,Hedges),0,3)", {"Hedge": _DELTA})
    return table


def by_curve(sheet: Sheet, ladder: Table, rows: int) -> dict[str, Table]:
    tables = {}
    for curve, currency in _CURVES.items():
        is_pair = curve == "EURUSD"
        table = tables[curve] = Table(sheet, sheet.free_corner(), rows + is_pair, curve)
        place = "ROWS([$Quote]:[^Quote])"
        row = f'MATCH("{curve}",{ladder["Curve"]},0)+{place}-1'
        label = f"INDEX({ladder['Label']},{row})"
        table.formulas(
            "Quote", LABEL._replace(width=7), f'=IF({place}>COUNTIF({ladder["Curve"]},"{curve}"),"",{label})'
        )
        if is_pair:
            unit = f'IF(INDEX({ladder["Factor"]},{row})="Basis","bp","pip")'
            table.formulas("Unit", LABEL._replace(width=6), f'=IF([Quote]="","",{unit})')
        for key, header, end in (
            ("Delta", f'="Delta ("&Currency&"/{"unit" if is_pair else "bp"})"', ""),
            ("Notional", f"Hedge notional ({currency})", ""),
            ("Action", "Action", '&""'),
        ):
            kind = MONEY._replace(width=14) if key != "Action" else ladder.kind(key)
            table.formulas(key, kind, f'=IF([Quote]="","",INDEX({ladder[key]},{row}){end})', header)
        sheet.heat(table.area("Delta"))
    return tables


def few(sheet: Sheet, corner: str, workings: Sheet, quote_rows: int, checks: Checks) -> None:
    """Names its trades Hedges."""
    terms = Table(sheet, corner, _HEDGE_ROWS, "Hedge in")
    terms.inputs("Curve:tenor", LABEL._replace(width=15), currency_data.HEDGES)
    sheet.template.name("HedgeTenors", terms["Curve:tenor"])
    # A curve with no tenor among the hedges keeps a row for each of its quotes.
    rows = len(_CURVES) * quote_rows + 1 + _HEDGE_ROWS
    found = Table(workings, workings.free_corner(), rows, "CURVE_HEDGE in a few, by sparse")
    found.spill('=CURVE_HEDGE(Market,Book,"sparse",1,HedgeTenors)', _COLUMNS)
    checks.works("The hedge is found", found.anchor("Delta"))
    found.derive("No.", COUNT, 'IF([Action]="","",COUNT([$No.]:[^No.])+1)')

    table = Table(sheet, sheet.free_corner(), _HEDGE_ROWS, "The hedge, in Action's currency")
    place = "ROWS([$Curve]:[^Curve])"
    for key in ("Curve", "Label", "Notional", "Action"):
        value = f"INDEX({found[key]},MATCH({place},{found['No.']},0))"
        count = found.over("Action", f"COUNT({found['No.']})")
        table.formulas(key, found.kind(key), f'=IF({place}>{count},"",{value})')
    sheet.template.name("FewHedges", table.span("Curve", "Action"))
    _book(table, workings, checks)


def _book(hedges: Table, workings: Sheet, checks: Checks) -> None:
    trades = Table(workings, workings.free_corner(), hedges.rows, "The hedge as trades")
    curve, label, notional, action = (trades.mirror(hedges, key) for key in hedges.keys)
    # Only an FX swap is both bought and sold.
    of_pair = f'IF({label}="Spot","fx_forward",IF(ISNUMBER(FIND("/",{action})),"fx_swap","xccy"))'
    for key, kind, value in (
        ("Type", LABEL, f'IF({curve}="EURUSD",{of_pair},"swap")'),
        ("Convention", LABEL._replace(width=12), curve),
        ("Tenor", LABEL, label),
        ("Notional", MONEY, notional),
    ):
        trades.formulas(key, kind, f'=IF({curve}="","",{value})')
    panel = Panel(workings, workings.free_corner(), "The hedge, read as", WORDS.width + 8)
    panel.formula("Hedges", LABEL, f"=CURVE_BOOK({trades.span('Type', 'Notional')})", name="Hedges")
    checks.works("The hedge can be booked", panel.last)
