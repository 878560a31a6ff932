"""Results of Python and of commands, as plain rows."""

import csv
import shlex
import tempfile
from contextlib import chdir
from pathlib import Path

import numpy as np
import pandas as pd
from click.testing import CliRunner

from addin.cli import main


def as_rows(result):
    def plain(cell):
        return None if cell != cell else cell if isinstance(cell, str | float | int | None) else str(cell)

    if isinstance(result, pd.DataFrame):
        return [list(result.columns), *([plain(cell) for cell in row] for row in result.to_numpy().tolist())]
    return result.tolist() if isinstance(result, np.ndarray) else result


def printed(*commands, **tables):
    """The lines that the last command prints, in a folder with each table as a CSV file."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for name, rows in tables.items():
            with Path(f"{name}.csv").open("w", newline="") as file:
                csv.writer(file).writerows(rows)
        for command in commands:
            done = CliRunner().invoke(main, shlex.split(command))
            assert done.exit_code == 0, done.output
    return done.stdout.splitlines()


def printed_table(*commands, **tables):
    """Of a command that has --csv, and so prints every digit."""

    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text

    return [list(map(cell, row)) for row in csv.reader(printed(*commands, **tables))]
