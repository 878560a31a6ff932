"""The terms of a leg, as systems write them: frequencies, day counts, lags, stubs and calendars."""

from __future__ import annotations

import re

from curvecore.basics.errors import CurveError, squash
from curvecore.dates.calendars import ROLLS, calendar_name
from curvecore.dates.daycounts import DAY_COUNTS, ICMA
from curvecore.dates.schedules import STUBS
from curvecore.dates.tenors import parse_tenor
from curvecore.instruments.convention import CONTINUOUS, SIMPLE
from curvecore.reading.cells.values import Plain, is_error, parse_flag, read_text, shown, unreadable

# Frequencies that are no number of months.
DAILY, ONCE = -1, -2

_FREQUENCIES = {
    spelling: months
    for months, spellings in (
        (12, "annual annually yearly ann annl pa a y 1"),
        (6, "semiannual semiannually semi semiann halfyearly biannual everysixmonths s sa h 2"),
        (4, "3"),
        (3, "quarterly quarter qtr qtrly qrtly qtly q 4"),
        (1, "monthly mthly m 12"),
        (DAILY, "daily d 1d p1d 1b 1bd on overnight"),
        (ONCE, "once term t 1t atmaturity maturity zero zerocoupon zc single bullet"),
    )
    for spelling in spellings.split()
}
_DAY_COUNTS = {
    spelling: name
    for name, spellings in (
        ("ACT/360", "act360 mm moneymarket"),
        ("ACT/365F", "365 act365 act365f act365fixed act365fix"),
        ("30/360", "30360 30u360 30360us 30360u 30360bond 30360bondbasis 360360 30360nasd bb"),
        ("30E/360", "30e360 30360e 30360european 30360eurobond 30360eurobondbasis 30360icma 30e360isda"),
        ("ACT/ACT ISDA", "actact actactisda"),
        (ICMA, "actacticma actactisma actactbond"),
    )
    for spelling in spellings.split()
}
# The two counts of each pair differ only in rare periods, and sources name them loosely.
_ALIKE = {"30E/360": "30/360", ICMA: "ACT/ACT ISDA"}


def _spelt(cell: Plain) -> str:
    """As text, in which a whole number has no decimals: a CSV from pandas writes 2 as 2.0."""
    return re.sub(r"(?<=[0-9])[.,]0+$", "", shown(cell))


def parse_frequency(cell: Plain) -> int | None:
    """Months in a period, from a tenor, a word, or a number of payments a year; or DAILY or ONCE."""
    if is_error(cell):
        return None
    tenor = parse_tenor(cell) if type(cell) is str else None
    if tenor and 0 < tenor.months <= 12 and not tenor.days:
        return tenor.months
    text = _spelt(cell)
    return _FREQUENCIES.get(text if re.fullmatch("[-0-9.]+", text) else squash(text))


def read_frequency(cell: Plain) -> int:
    if (months := parse_frequency(cell) or 0) <= 0:
        raise unreadable(cell, "a frequency such as 6M, quarterly, or 2 (payments a year)")
    return months


def read_compounding(cell: Plain) -> int:
    """Months between compoundings, or CONTINUOUS or SIMPLE."""
    word = re.sub("compound(ed|ing)", "", squash(shown(cell)))
    if word in ("continuous", "continuously", "cont", "cc", "simple"):
        return SIMPLE if word == "simple" else CONTINUOUS
    months = parse_frequency(word if type(cell) is str and word.isalpha() else cell) or 0
    if months <= 0:
        raise unreadable(cell, "continuous, simple, annual, semiannual, quarterly or monthly")
    return months


def parse_inclusion(cell: Plain) -> bool | None:
    """Whether a spread is compounded with its rate."""
    word = squash(shown(cell)).removeprefix("spread")
    named = dict.fromkeys(("inclusive", "included", "compounded"), True)
    return (named | dict.fromkeys(("exclusive", "excluded", "simple"), False)).get(word, parse_flag(cell))


def read_day_count(cell: Plain) -> str:
    text = "365" if cell == 365 else read_text(cell, "a day count such as ACT/360")
    spelling = re.sub(r"^a(?=3)|actual", "act", squash(text)).replace("thirty", "30")
    return _DAY_COUNTS.get(spelling) or DAY_COUNTS.name(text)


def same_day_count(first: str, second: str) -> bool:
    return _ALIKE.get(first, first) == _ALIKE.get(second, second)


def read_adjustment(cell: Plain) -> str:
    """The rule that moves a date to a business day."""
    text = read_text(cell, "a business-day rule such as modified following")
    spelling = re.sub("businessday|convention", "", squash(text))
    if re.fullmatch(r"m(od(ified)?)?f(ol+(ow(ing)?)?)?", spelling):
        return "modified_following"
    named = {
        "modified": "modified_following",
        "foll": "following",
        "follow": "following",
        "prec": "preceding",
        "noadjust": "unadjusted",
    }
    return named.get(spelling) or ROLLS.name(spelling if ROLLS.knows(spelling) else text)


def read_stub(cell: Plain) -> str:
    text = read_text(cell, "a stub such as short_front")
    spelling = squash(text).replace("stub", "").replace("start", "front").replace("end", "back")
    turned = re.sub(r"^(.+)(short|long)$", r"\2\1", spelling.replace("smart", "short"))
    return STUBS.name(turned if STUBS.knows(turned) else text)


def read_calendar(cell: Plain) -> str:
    return calendar_name(re.sub(r"[;/]| and ", "+", read_text(cell, "a calendar such as TARGET")))


def read_lag(cell: Plain) -> int:
    """Business days, as 2, 2D, -2BD or T+2. Systems differ on the sign, so it is dropped."""
    match = re.fullmatch(r"[tp]?([0-9]{1,2})(b|d|bd|(bus|business)?days?)?", squash(_spelt(cell)))
    if not match or is_error(cell) or "." in _spelt(cell) or int(match[1]) > 15:
        raise unreadable(cell, "a number of business days from 0 to 15")
    return int(match[1])


def read_roll_day(cell: Plain) -> str:
    """imm, eom, a day of the month in digits, or blank for none."""
    spelling = squash(_spelt(cell)).removeprefix("day")
    named = {"imm": "imm", "eom": "eom", "endofmonth": "eom", "monthend": "eom", "none": "", "standard": ""}
    if spelling in named:
        return named[spelling]
    day = re.fullmatch(r"([0-9]{1,2})(st|nd|rd|th)?", spelling)
    if not day or not 1 <= int(day[1]) <= 31 or is_error(cell):
        raise CurveError(f"unknown roll day '{shown(cell)}'; use IMM, EOM or a day of the month")
    return str(int(day[1]))
