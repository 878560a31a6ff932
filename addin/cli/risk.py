"""The command that gives a blotter's value and ladder from two files."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from addin.cli.curves import (
    FILE,
    HIDES_ERRORS,
    as_text,
    ask,
    curve_flags,
    curve_from,
    option_rows,
    print_rows,
)
from addin.files import FileTable, read_file
from addin.functions.convert import blotter_of, market_of
from curvecore.basics.errors import CurveError, located, squash
from curvecore.basics.rules import Rule
from curvecore.reading.layout.grid import TITLE_ROWS, Grid
from curvecore.reading.meaning.choices import REST, position_of, read_names, read_pairs
from curvecore.reports.groups import risk_by_group


def _has_column(table: FileTable, name: str) -> bool:
    return not name.startswith("#") and any(
        position_of(name, row) is not None for row in Grid.of(table.rows[:TITLE_ROWS]).rows
    )


def _shared_out(
    options: list[list[Any]], quotes: FileTable, trades: FileTable
) -> tuple[list[list[Any]], list[list[Any]]]:
    """Each entry of columns, ignore and where goes to the file that has its column, or to both."""
    for_quotes, for_trades = [], []
    for key, value in options:
        if key not in ("columns", "ignore", "where"):
            for_quotes.append([key, value])
            for_trades += [[key, value]] * (key == "date_order")
            continue
        with located(f"options: {key}"):
            entries = read_names(value) if key == "ignore" else read_pairs(value)
        names = {entry: entry.split(":")[0] for entry in entries}
        in_trades = [entry for entry in entries if _has_column(trades, names[entry]) or squash(entry) == REST]
        in_quotes = [
            entry
            for entry in entries
            if entry not in in_trades or squash(entry) == REST or _has_column(quotes, names[entry])
        ]
        for_quotes += [[key, ", ".join(in_quotes)]] * bool(in_quotes)
        for_trades += [[key, ", ".join(in_trades)]] * bool(in_trades)
    return for_quotes, for_trades


@click.command()
@click.argument("quotes", type=FILE)
@click.argument("trades", type=FILE)
@curve_flags
@click.option("--trades-sheet", help="The sheet of the trades, where more than one holds figures.")
@click.option("--trades-options", help='As for CURVE_BOOK, for the trades alone: "units=percent".')
@click.option("--by", help="A column of the trades, such as Book: each of its values gets a column.")
def risk(
    quotes: Path,
    trades: Path,
    method: str | None,
    convention: str | None,
    date: str | None,
    options: str | None,
    sheet: str | None,
    as_csv: bool,
    trades_sheet: str | None,
    trades_options: str | None,
    by: str | None,
) -> None:
    """Print the value of a file of trades, and its change for +1 bp on each of a file of quotes.

    In --options, columns, ignore and where apply to whichever file has the column. The handles, and all that
    CURVE_CHECK finds, go to standard error.
    """
    with located(quotes.name):
        quote_table = read_file(quotes, sheet)
    with located(trades.name):
        trade_table = read_file(trades, trades_sheet, "--trades-sheet")
    for_quotes, for_trades = _shared_out(option_rows(options), quote_table, trade_table)
    with located(quotes.name):
        curve = curve_from(quote_table, method, convention, date, for_quotes)
    with located(trades.name):
        book = ask("CURVE_BOOK", trade_table.rows, [*for_trades, *option_rows(trades_options)])
        findings = ask("CURVE_CHECK", curve, book)[1:]
        for note in blotter_of(book).notes if trade_table.hides_errors else ():
            if note.rule == Rule.BLANK:
                raise CurveError(f"trades, {note.where}: it is blank; {HIDES_ERRORS}")
        headers, *rows = risk_by_group(market_of(curve), blotter_of(book), by).rows()
    click.echo(
        "\n".join(
            [curve, book, *(f"{level.capitalize()}: {where}: {text}" for level, where, text in findings)]
        ),
        err=True,
    )

    def spelt(cell: Any) -> str:
        if isinstance(cell, float):
            return repr(cell) if as_csv else f"{cell:z,.2f}"
        return as_text(cell or "") if as_csv else cell or ""

    print_rows([list(map(spelt, row)) for row in (headers, *rows)], 2, as_csv=as_csv)
