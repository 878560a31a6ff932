"""The command that builds a curve from a file of quotes."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from addin.cli.curves import FILE, as_text, ask, curve_flags, curve_from, option_rows, print_rows
from addin.files import read_file
from curvecore.basics.errors import located
from curvecore.dates.serials import FIRST_DAY, iso

_DATES = ("Start", "End", "Pillar")
_FORMATS = {"Time": ".4f", "Zero": ".6%", "DF": ".10f", "Error (bp)": "z.4f", "Std error (bp)": ".1f"}
_TOLD = ("Units", "Columns ignored", "Left out", "Warning")


def _text(header: str, cell: Any, *, exact: bool) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        return as_text(cell) if exact else cell
    if header in _DATES and cell >= FIRST_DAY:
        return iso(cell)
    return repr(cell) if exact else format(cell, _FORMATS.get(header, ".10g"))


@click.command()
@click.argument("file", type=FILE)
@curve_flags
def build(
    file: Path,
    method: str | None,
    convention: str | None,
    date: str | None,
    options: str | None,
    sheet: str | None,
    as_csv: bool,
) -> None:
    """Print the nodes of the curve from a CSV or workbook of quotes.

    The handle, the units read, what was left out and any warnings go to standard error.
    """
    given = option_rows(options)
    with located(file.name):
        table = read_file(file, sheet)
        handle = curve_from(table, method, convention, date, given)
    notes = [f"{item}: {value}" for item, value in ask("CURVE_INFO", handle) if item in _TOLD]
    click.echo("\n".join([handle, *[f"Sheet: {table.sheet}"] * bool(table.sheet), *notes]), err=True)
    headers, *nodes = ask("CURVE_NODES", handle)
    rows = [[_text(*pair, exact=as_csv) for pair in zip(headers, node, strict=True)] for node in nodes]
    print_rows([headers, *rows], 1, as_csv=as_csv)
