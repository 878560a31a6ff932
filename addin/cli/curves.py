"""What the commands that read files share: a curve from a file of quotes, and printing tables."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from addin.dispatch import call
from addin.files import FileTable, read_file
from addin.functions.convert import market_of
from addin.handles import looks_like_handle
from curvecore.basics.cells import CellError
from curvecore.basics.errors import CurveError, located
from curvecore.basics.rules import Rule
from curvecore.reading.options import DATA_OPTIONS, option_key, option_pairs

Command = TypeVar("Command", bound=Callable[..., None])

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
HIDES_ERRORS = "this format hides error cells, so fill or remove the row, or save the file as .xlsx or CSV"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_CURVE_FLAGS = (
    click.option("--method", help="The interpolation; monotone_convex by default."),
    click.option("--convention", help="What the quotes are; by default their tickers', or else ZERO."),
    click.option("--date", help="The valuation date; by default the file's latest, or else today."),
    click.option(
        "--options", help='As for CURVE_BUILD, with paths for tables: "units=percent; fixings=sofr.xlsx".'
    ),
    click.option("--sheet", help="The sheet of the quotes, where more than one holds figures."),
    click.option("--csv", "as_csv", is_flag=True, help="Print CSV, with every digit."),
)


def curve_flags(command: Command) -> Command:
    for flag in reversed(_CURVE_FLAGS):
        command = flag(command)
    return command


def ask(name: str, *arguments: Any) -> Any:
    result = call(name, *arguments)
    if isinstance(result, CellError):
        raise CurveError(result.reason)
    return result


def option_rows(options: str | None) -> list[list[Any]]:
    """An option that takes a handle from CURVE_DATA takes a file's path here."""
    with located("options"):
        pairs = [[option_key(key), value] for key, value in option_pairs(options)]
        order = [pair for pair in pairs if pair[0] == "date_order"]
        for pair in pairs:
            if pair[0] in DATA_OPTIONS and not looks_like_handle(pair[1]):
                with located(f"{pair[0]}={pair[1]}"):
                    pair[1] = ask("CURVE_DATA", read_file(Path(pair[1])).rows, order)
    return pairs


def curve_from(table: FileTable, *arguments: Any) -> str:
    """`arguments` are those of CURVE_BUILD after its quotes."""
    handle = ask("CURVE_BUILD", table.rows, *arguments)
    for note in market_of(handle).main.notes if table.hides_errors else ():
        if note.rule == Rule.BLANK:
            raise CurveError(f"{': '.join(note.line)}; {HIDES_ERRORS}")
    return handle


def as_text(text: str) -> str:
    """A spreadsheet that opens the CSV must not take a label for a formula."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def print_rows(rows: Sequence[Sequence[str]], labels: int, *, as_csv: bool) -> None:
    """The first `labels` columns are words, and the rest figures."""
    if as_csv:
        output = io.StringIO()
        csv.writer(output, lineterminator="\n").writerows(rows)
        click.echo(output.getvalue(), nl=False)
        return
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [*map(str.ljust, row[:labels], widths), *map(str.rjust, row[labels:], widths[labels:])]
        click.echo("  ".join(cells))
