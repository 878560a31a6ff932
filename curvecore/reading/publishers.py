"""Publishers' own files, and what is known of them that their tables do not show."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from curvecore.basics.errors import CurveError
from curvecore.reading.account import Account
from curvecore.reading.cells.days import day_order, looks_like_day, read_day
from curvecore.reading.cells.values import Plain
from curvecore.reading.meaning.choices import TableOptions


class Publisher(NamedTuple):
    """A table is this publisher's only if its whole row of headers is, though it may leave columns out.

    The patterns take no notice of case. Every header must match `headers`, and each of `needs` must be
    matched by one. Where they are given, every name of a series must match `series`, and a cell above the
    headers `title`.
    """

    name: str
    headers: str
    needs: tuple[str, ...] = ()
    series: str = ""
    title: str = ""

    def strangers(self, row: Sequence[Plain], options: TableOptions) -> list[Plain]:
        """The headers that are not its own, and that the option `ignore` does not name."""
        others = [i for i, cell in enumerate(row) if cell is not None and not _matches(self.headers, cell)]
        headers = options.headers(row) if others else []
        return [row[i] for i in others if not headers[i].is_ignored]

    def has_needs(self, row: Sequence[Plain]) -> bool:
        return all(any(_matches(need, cell) for cell in row) for need in self.needs)

    def has_title(self, above: Iterable[Plain]) -> bool:
        return not self.title or any(_matches(self.title, cell) for cell in above)

    def wrote(
        self,
        row: Sequence[Plain],
        options: TableOptions,
        *,
        series: Iterable[Plain] = (),
        above: Iterable[Plain] = (),
    ) -> bool:
        return (
            self.has_needs(row)
            and not self.strangers(row, options)
            and (not self.series or all(_matches(self.series, name) for name in series))
            and self.has_title(above)
        )

    def acknowledge(self, account: Account, settled: Collection[str] = ()) -> None:
        """`settled` is all that was taken on trust, since neither the table nor the options showed it."""
        if settled:
            account.warn("", f"the headers are those of {self.name}, so {' and '.join(settled)}")
        else:
            account.remark("Layout", f"that of {self.name}")


MONTH_FIRST = "its dates are read month first (if they are not, give date_order=dmy)"
IN_PERCENT = "its figures are read as percent (if they are not, give units=decimal)"

# These two put the month first, and the Treasury publishes in percent however low its rates.
NEW_YORK_FED = Publisher(
    "the New York Fed's reference rates",
    headers=r"effective date|rate type|(rate|(1st|25th|75th|99th) percentile|target rate (from|to)"
    r"|intra day - (low|high)|standard deviation)( ?\(%\))?|volume( ?\(\$billions\))?"
    r"|(30|90|180)-day average sofr|sofr index|revision indicator \(y/n\)|footnote id",
    needs=("effective date", "rate type"),
    series="sofr|sofrai|effr|obfr|tgcr|bgcr",
)
US_TREASURY = Publisher(
    "the US Treasury's par yields",
    headers=r"date|[12346] mo|1\.5 mo(nth)?|([12357]|[123]0) yr",
    needs=("3 mo", "2 yr", "10 yr"),
)
# Their βs are in percent.
OF_BETAS = (
    Publisher(
        "the Federal Reserve's fitted curve",
        headers=r"date|beta[0-3]|tau[12]|sven(y|f|py|1f)[0-9]{2}",
        needs=(r"sven(y|f|py)[0-9]{2}",),
    ),
    Publisher(
        "the ECB's data service",
        # After these come the attributes of a series, which vary with the request.
        headers=r"key|freq|ref_area|currency|(provider|instrument|data_type)_fm(_id)?|time_period|obs_value"
        r"|(?-i:[A-Z]+(_[A-Z]+)+|BREAKS|COLLECTION|COVERAGE|COMPILATION|DECIMALS|TITLE|UNIT)",
        needs=("time_period", "obs_value"),
        series=".*sv_c_ym.*",
    ),
    Publisher(
        "the ECB's data portal",
        headers=r"date|time period|.*\.sv_c_ym\.\w+\)?",
        needs=(r".*\.sv_c_ym\.\w+\)?",),
    ),
)
# Each code of a country or a currency is over its Qb, and the years before them have no header.
EIOPA = Publisher(
    "EIOPA's Smith–Wilson parameters",
    headers="(?-i:[A-Z]{2,3})",
    needs=("[A-Z]{2,3}",),
    title=r".*parameters\W+of\W+the\W+smith\W*wilson.*",
)


def _matches(pattern: str, cell: Plain) -> bool:
    return type(cell) is str and re.fullmatch(pattern, " ".join(cell.split()), re.IGNORECASE) is not None


def order_is_open(cells: Sequence[Plain]) -> bool:
    """Whether the dates could be read in two ways, with none among them to show which."""
    return not day_order(cells) and any(map(_has_two_readings, filter(looks_like_day, cells)))


def _has_two_readings(cell: Plain) -> bool:
    try:
        read_day(cell)
    except CurveError:
        return True
    return False
