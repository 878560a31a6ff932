"""The futures contract that a row's dates, and the words around it, point to."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from curvecore.basics.errors import CurveError
from curvecore.dates.serials import MONTH_OF, iso, month_end, third_wednesday, year_of
from curvecore.instruments.contracts import Contract, require_third_wednesdays
from curvecore.instruments.convention import Convention
from curvecore.reading.account import Account
from curvecore.reading.cells.labels import future_months, looks_like_label
from curvecore.reading.cells.phrases import parse_phrase
from curvecore.reading.cells.values import Plain
from curvecore.reading.quotes.sections import TERMS, VALUES, Section

# A last trading day or a holiday lies within this many days of the date that it stands for.
_NEAR = 5


def _contract(month: int, length: int) -> Contract:
    return Contract(month % 12 + 1, int(year_of(third_wednesday(month))), length)


def contract_on(day: int, field: str, convention: Convention) -> Contract:
    """`field` is the column that held the date: start, end, expiry, or one that does not say which."""
    require_third_wednesdays(convention)
    month = int(MONTH_OF[day])
    before_imm = third_wednesday(month) - day
    if convention.style != "overnight" and 0 <= before_imm < _NEAR:
        # A future on a term rate expires as its period starts.
        return _contract(month - 3 * (field == "end"), 3)
    if convention.style == "overnight":
        if field == "start" and before_imm == 0:
            return _contract(month, 3)
        if field != "start" and (0 < before_imm < _NEAR or (before_imm == 0 and field in ("end", "expiry"))):
            return _contract(month - 3, 3)
        if field != "start" and month_end(day) - day < _NEAR - 1:
            if field == "tenor":
                raise CurveError(
                    f"{iso(day)} may be what Excel makes of a label like SEP27; "
                    "give the future's code, or head "
                    "its column Expiry"
                )
            return _contract(month, 1)
        if before_imm == 0:
            raise CurveError(
                f"{iso(day)} ends one contract and starts the next; head its column Start or Expiry, "
                "or give a code such as SFRZ6"
            )
    if day == month_end(day - 1) + 1:
        raise CurveError(
            f"{iso(day)} is a date, as Excel makes of a label like Mar-27; "
            "give the future's code, or format the column as text"
        )
    raise CurveError(
        f"no contract starts or expires on {iso(day)}; give a code such as SFRZ6, or Start and End dates"
    )


def stray_date(
    contract: Contract, days: Mapping[str, int], convention: Convention, today: float
) -> str | None:
    """The field of a date that is not one of the contract's own."""
    start, end = replace(contract, index="").dates(today, convention)
    for field, day in days.items():
        if min(abs(day - own) for own in ((start,) if field == "start" else (start, end))) > _NEAR:
            return field
    return None


class Lengths:
    """Whether a section's contracts run for one month or three, where their codes do not say."""

    def __init__(self, section: Section, convention: Convention, today: float, account: Account) -> None:
        self._section, self._convention, self._today, self._account = section, convention, today, account
        self._assumed_months: set[int] = set()

    def settled(self, contract: Contract, row: int, place: str, *, is_known: bool) -> Contract:
        """The contract's length `is_known` if its root, its dates or a column of months gave it."""
        said = next((text for text in self._phrases(row) if future_months(text)), "")
        months = future_months(said)
        if not (is_known or months):
            self._check_strip(contract)
        elif not is_known:
            return replace(contract, length=months)
        elif months not in (0, contract.length):
            self._account.warn(place, f"it is a {contract.length}-month contract, in spite of '{said[:60]}'")
        return contract

    def _phrases(self, row: int) -> Iterator[str]:
        """The words that may be about the row's contract, the nearest first."""
        section, cells = self._section, self._section.grid.rows[row]
        yield from _texts(*(cells[i] for name, i in section.columns.items() if name == "type"))
        names = _texts(*(cells[i] for name, i in section.columns.items() if name in ("label", "curve")))
        yield from (name for name in names if not looks_like_label(name))
        for text in _texts(*(cells[column.position] for column in section.beside)):
            if (product := parse_phrase(text)).kind == "future" or product.floating:
                yield text
        yield from (section.header(name).text for name in (*TERMS, *VALUES))
        heading, titles = section.headings[row] if section.headings else None, section.title.splitlines()
        if heading and not (heading.is_title or heading.is_first):
            yield heading.text
            # The line over the first futures is their own heading, where others have theirs.
            titles = titles[:-1] if parse_phrase(heading.text).kind == "future" else titles
        yield from reversed(titles)

    def _check_strip(self, contract: Contract) -> None:
        convention = self._convention
        if convention.style != "overnight" or convention.futures_months == 1 or not contract.month:
            return
        month = contract.first_month(self._today, convention)
        if self._assumed_months & {month - 1, month + 1}:
            self._account.warn(
                "",
                "the futures run month by month, but nothing gives their length, so they are taken as "
                "three-month contracts; give them the Type '1M future' or '3M future'",
            )
        self._assumed_months.add(month)


def _texts(*cells: Plain) -> list[str]:
    return [cell for cell in cells if type(cell) is str]
