"""The futures contract that a row's dates point to."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from curvecore.basics.errors import CurveError
from curvecore.dates.serials import MONTH_OF, iso, month_end, third_wednesday, year_of
from curvecore.instruments.contracts import Contract, require_third_wednesdays
from curvecore.instruments.convention import Convention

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
