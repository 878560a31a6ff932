"""Futures contracts and IMM dates, by their codes."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache

from curvecore.basics.errors import CurveError
from curvecore.dates import serials
from curvecore.dates.serials import MONTH_OF, MONTH_START, month_number, third_wednesday
from curvecore.instruments.convention import Convention

MONTH_CODES = "FGHJKMNQUVXZ"

# Exchange and vendor roots: the index, and the length in months.
_ROOTS = {
    root: (index, months)
    for index, months, roots in (
        ("USD-SOFR", 3, "SR3 SFR SRA"),
        ("USD-SOFR", 1, "SR1 SER"),
        ("USD-FEDFUNDS", 1, "ZQ FF"),
        ("GBP-SONIA", 3, "SO3 SFI SON3"),
        ("GBP-SONIA", 1, "SOA"),
        ("EUR-ESTR", 3, "ESR ER3"),
        ("EUR-EURIBOR3M", 3, "ER I FEU3 FEI"),
        ("USD-LIBOR3M", 3, "ED GE"),
        # Known only so that they are refused with a reason.
        ("AUD-BBSW3M", 3, "IR"),
        ("NZD-BKBM3M", 3, "BB"),
        ("", 3, "IMM"),
        ("", 1, "MONTH"),
    )
    for root in roots.split()
}
# The face value of a one-month contract, by its index. Every three-month one is a million.
_MONTHLY_FACES = {"USD-SOFR": 5e6, "USD-FEDFUNDS": 5e6, "GBP-SONIA": 3e6}
_QUARTERLY_FACE = 1e6
_CODE = re.compile(rf"({'|'.join(_ROOTS)})?([{MONTH_CODES}])([0-9]{{1,2}}|(?:19|20)[0-9]{{2}})(?:COMDTY)?")


def require_third_wednesdays(convention: Convention) -> None:
    if convention.own_imm_day:
        raise CurveError(
            f"{convention.currency} bank-bill futures and IMM codes are not supported, since they fix on "
            f"{convention.own_imm_day}; give a FRA or a swap with Start and End dates"
        )


@dataclass(frozen=True)
class Contract:
    """A futures contract. `month` (1 to 12) and `year` (one digit or four) say when accrual starts.

    If `month` is 0, `year` is a count instead: 1 is the next quarterly contract to start, as in FUT1.
    """

    month: int
    year: int
    length: int = 3
    index: str = ""

    @property
    def code(self) -> str:
        """Text that parses as this contract."""
        if not self.month:
            return f"{'MONTH' * (self.length == 1)}FUT{self.year}"
        root = next(root for root, each in _ROOTS.items() if each == (self.index, self.length))
        return f"{root.removeprefix('IMM')}{MONTH_CODES[self.month - 1]}{self.year}"

    def face_on(self, index: str) -> float:
        """The face value of one lot, with `index` for a contract that has none. NaN if that is not known."""
        return _QUARTERLY_FACE if self.length == 3 else _MONTHLY_FACES.get(self.index or index, math.nan)

    def first_month(self, today: float, convention: Convention) -> int:
        require_third_wednesdays(convention)
        now = int(MONTH_OF[int(today)])
        if not self.month and self.length == 1:
            return now + self.year
        if not self.month:
            quarter = now + 2 - now % 3
            return quarter + 3 * (self.year - int(third_wednesday(quarter) > today))
        if self.year > 9:
            return month_number(self.year, self.month)
        last_year = serials.year_of(int(today)) - 1
        month = month_number(last_year + (self.year - last_year) % 10, self.month)
        expiry = (
            self._dates(month, convention)[1] - 1
            if convention.style == "overnight"
            else third_wednesday(month)
        )
        if expiry >= today:
            return month
        if month + 12 >= now:
            # Read literally it is ten years out, which is far more likely to be a stale row.
            raise CurveError("this contract has expired; remove it, or write its year with two digits")
        return month + 120

    def dates(self, today: float, convention: Convention) -> tuple[int, int]:
        """The start and end of accrual."""
        if self.index and self.index != convention.index:
            raise CurveError(f"this contract is on {self.index}, not {convention.name}")
        listed = self if self.index else replace(self, length=min(self.length, convention.futures_months))
        return listed._dates(listed.first_month(today, convention), convention)

    def _dates(self, month: int, convention: Convention) -> tuple[int, int]:
        if convention.style == "overnight":
            day = MONTH_START.__getitem__ if self.length == 1 else third_wednesday
            return int(day(month)), int(day(month + self.length))
        start = third_wednesday(month)
        end = serials.day_in(month + self.length, serials.day_of_month(start))
        first, last = (int(convention.business_days.adjust(day, convention.roll)) for day in (start, end))
        return first, last


def root_months(word: str) -> int:
    """The length of the contracts with this root, or 0. Short roots such as ER are other words too."""
    index, months = _ROOTS.get(word.upper(), ("", 0))
    return months if index and (len(word) > 2 or word.upper() == "ZQ") else 0


@lru_cache(maxsize=1024)
def parse_contract(text: str) -> Contract | None:
    packed = "".join(text.upper().split())
    if counted := re.fullmatch(r"(MONTH)?FUT([1-9][0-9]?)", packed):
        return Contract(0, int(counted[2]), length=1 if counted[1] else 3)
    match = _CODE.fullmatch(packed)
    if not match:
        return None
    index, length = _ROOTS[match[1] or "IMM"]
    year = int(match[3]) + (2000 if len(match[3]) == 2 else 0)
    return Contract(month=MONTH_CODES.index(match[2]) + 1, year=year, length=length, index=index)
