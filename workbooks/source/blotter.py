"""A table of swaps with each trade's results on its own row."""

from __future__ import annotations

from collections.abc import Sequence

from workbooks.source.checks import Checks
from workbooks.source.panels import Panel
from workbooks.source.sheets import Entry, Sheet
from workbooks.source.styles import DATE, LABEL, MONEY, NAME, PERCENT, QUOTE, Kind
from workbooks.source.tables import Table

HORIZONS = ("1D", "1W", "1M", "3M", "6M", "1Y")
PRICE_COLUMNS = {"Id": LABEL, "PV": MONEY, "Par": PERCENT, "DV01": MONEY, "Accrued": MONEY}
HEDGE_COLUMNS = {
    "Curve": LABEL._replace(width=11),
    "Label": LABEL._replace(width=7),
    "Delta": MONEY._replace(width=10),
    "Notional": MONEY,
    "Action": LABEL._replace(width=8),
    "Residual": MONEY._replace(width=10),
}
_INPUTS = {"Id": NAME, "Start": DATE, "End": DATE, "Rate (%)": QUOTE, "Notional": MONEY, "Direction": LABEL}


def swaps(sheet: Sheet, trades: Sequence[Sequence[Entry]], rows: int, *tags: str) -> Table:
    """Its inputs are named Trades. `tags` are the headers of further columns of text."""
    table = Table(sheet, "A7", rows)
    table.input_rows(_INPUTS | dict.fromkeys(tags, NAME), trades, {"Direction": ("pay", "receive")})
    sheet.template.name("Trades", table.span("Id", table.keys[-1]))
    table.number_rows()
    return table


def prices(sheet: Sheet, corner: str, rows: int, curve: str, caption: str) -> Table:
    table = Table(sheet, corner, rows, caption)
    table.spill(f"=CURVE_PRICE({curve},Book)", PRICE_COLUMNS)
    return table


def read_book(panel: Panel, checks: Checks) -> None:
    panel.formula("Book", LABEL, "=CURVE_BOOK(Trades)", name="Book")
    checks.works("The trades are read", panel.last)


def add_prices(trades: Table, priced: Table, dv01: Kind = MONEY) -> None:
    results = {"Par rate": ("Par", PERCENT), "PV": ("PV", MONEY), "DV01 (per bp)": ("DV01", dv01)}
    trades.add_results(priced, results)


def check_trades(checks: Checks, trades: Table, priced: Table) -> None:
    checks.works("The trades are priced", priced.anchor("PV"))
    missing = f"COUNT({trades['No.']})-COUNT({priced['PV']})"
    checks.small("Every row is a trade", missing, 0, "complete or clear the row; CURVE_INFO(Book) names it")
