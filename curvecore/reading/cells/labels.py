"""What a label such as 5Y, ON, 3x6, SFRZ6 or a date says about an instrument."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from curvecore.basics import limits
from curvecore.basics.errors import CurveError
from curvecore.dates.serials import FIRST_DAY, LAST_DAY
from curvecore.dates.tenors import UNIT_OF, Tenor, parse_tenor
from curvecore.instruments.contracts import Contract, parse_contract, root_months
from curvecore.instruments.deals import FromSpot, FromToday, When
from curvecore.reading.cells.days import MONTHS, full_year, looks_like_day, read_day
from curvecore.reading.cells.indices import IndexName, parse_index
from curvecore.reading.cells.phrases import parse_phrase
from curvecore.reading.cells.tickers import parse_ticker
from curvecore.reading.cells.values import Plain, parse_number, plain_text, shown, unreadable

TERM_FORMS = "a tenor such as 5Y, a date, a FRA such as 3x6, or a contract such as SFRZ6"

_ONE_DAY = Tenor.of_business_days(1)
_PREFIX = re.compile(r"(depo(?:sit)?|swap|ois|irs|fra)[ _:-]?(.+)")
_SUFFIX = re.compile(r"(.+)[ _:-](depo(?:sit)?|swap|ois|irs|fra)")
_VENDOR_FRA = re.compile(r"[a-z]{3}([0-9]+x[0-9]+)f=[a-z]*")
# Neither the 2 of 1/2 nor the 025 of a code that means a quarter is a term.
_TENOR_WITHIN = re.compile(
    r"(?i)(?<![0-9])(?<![0-9][.,/])(?!0[0-9]{2})([0-9]{1,3}(?:\.[0-9]+)?)"
    rf"[ _-]?({'|'.join(UNIT_OF)})(?![a-z])"
)
_CONTRACT_LENGTH = re.compile(
    r"(?i)(?:(?<![a-z0-9./])|(?<=sofr|onia|estr))"
    r"(?:(?P<one>(?:1|one)[ _-]?(?:m|mo|mth|month)|(?:30|thirty)[ _-]?(?:d|day))"
    r"|(?:3|three)[ _-]?(?:m|mo|mth|month)|(?:9[01]|ninety)[ _-]?(?:d|day))s?(?![a-z0-9])"
)
# A length beside one of these words is that of a look back.
_BEFORE_LOOK_BACK = re.compile(r"(?i)\b(?:last|past|over|next) +$")
_AFTER_LOOK_BACK = re.compile(r"(?i) +(?:ago|change|chg|history|high|low|range)\b")
_BEFORE_FUTURES = re.compile(
    r"(?i)(?! ?(to|-) ?[0-9])(\W+(?!hedge|loan|with|and)[a-z€]+){0,4}\W+fut(ures?|s)?\b"
)
_A_MONTH = re.compile(
    r"(?i)\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W?[0-9]*|\b[FGHJKMNQUVXZ][0-9]{1,2}\b"
)
_HOW_OFTEN = {"monthly": 1, "quarterly": 3}


class Label(NamedTuple):
    """`kind` is blank where the label does not imply one. `floating` is a ticker's or a contract's index."""

    end: When
    start: When = None
    kind: str = ""
    floating: IndexName | None = None


_NAMED = {
    "on": Label(_ONE_DAY, FromToday(0), "deposit"),
    "overnight": Label(_ONE_DAY, FromToday(0), "deposit"),
    "tn": Label(_ONE_DAY, FromToday(1), "deposit"),
    "sn": Label(_ONE_DAY, None, "deposit"),
    "sw": Label(Tenor(days=7, years=7 / 365)),
}


def _start_and_length(text: str) -> Label | None:
    if fra := re.fullmatch(r"([0-9]{1,3})m?[x×]([0-9]{1,3})m?", text):
        first, last = int(fra[1]), int(fra[2])
        if last <= first:
            raise CurveError(f"the FRA {text} must end after it starts: 3x6 runs from month 3 to month 6")
        return Label(FromSpot(Tenor.of_months(last)), Tenor.of_months(first), "fra")
    pair = re.fullmatch(r"([0-9]+[ymw])[x×]?([0-9]+[ymw])", text)
    return Label(parse_tenor(pair[2]), parse_tenor(pair[1])) if pair else None


@lru_cache(maxsize=4096)
def parse_label(text: str) -> Label | None:
    """None for a date, a bare number, or anything else."""
    text = plain_text(text[:60])
    packed = text.replace(" ", "")
    if (named := _NAMED.get(packed.replace("/", ""))) is not None:
        return named
    if (tenor := parse_tenor(packed.removeprefix("sr_").removeprefix("py_"))) is not None:
        return Label(tenor)
    if contract := parse_contract(packed):
        return Label(contract, kind="future", floating=parse_index(contract.index))
    if (ticker := parse_ticker(text)) and (plain := parse_label(ticker.label)):
        return plain._replace(floating=ticker.floating)
    if vendor := _VENDOR_FRA.fullmatch(packed):
        packed = vendor[1]
    if (prefixed := _PREFIX.fullmatch(text)) and (rest := parse_label(prefixed[2])):
        return rest._replace(kind=parse_phrase(prefixed[1]).kind)
    if (suffixed := _SUFFIX.fullmatch(text)) and (rest := parse_label(suffixed[1])):
        return rest._replace(kind=parse_phrase(suffixed[2]).kind)
    return _start_and_length(packed)


def looks_like_label(cell: Plain) -> bool:
    try:
        return type(cell) is str and parse_label(cell) is not None
    except CurveError:
        return True


def names_future(cell: Plain) -> bool:
    label = parse_label(cell) if type(cell) is str else None
    return label is not None and isinstance(label.end, Contract)


def contract_month(cell: Plain) -> Contract | None:
    """A future named by its month alone, as Mar-27 or 2027-03."""
    text = plain_text(cell) if type(cell) is str else ""
    if (named := re.fullmatch(r"([a-z]+)[- ']?([0-9]{2}|(?:19|20)[0-9]{2})", text)) and named[1] in MONTHS:
        return Contract(MONTHS[named[1]], full_year(named[2]))
    numbered = re.fullmatch(r"((?:19|20)[0-9]{2})[-/](0[1-9]|1[0-2])", text)
    return Contract(int(numbered[2]), int(numbered[1])) if numbered else None


def _is_only_a_name(text: str) -> bool:
    """Whether a length is all that stands beside a future's rate, and perhaps its month."""
    rest = _A_MONTH.sub(" ", without_future_months(text))
    phrase = parse_phrase(_AFTER_LOOK_BACK.sub(" ", f" {rest}"))
    is_contract = phrase.kind in ("", "future", "bill") and not (phrase.unknown or phrase.direction)
    return is_contract and not re.search(r"(?i)[0-9]|\b(hedge|curve|av(era)?g)", rest)


@lru_cache(maxsize=1024)
def future_months(text: str) -> int:
    """The months, 1 or 3, that a phrase such as '30-day Fed funds' gives a future; 0 for neither or both."""
    text = text[:200].replace("\u2011", "-").replace("\u2013", "-")
    words = re.findall("[a-z0-9]+", text.lower())
    found = {
        1 if match["one"] else 3
        for match in _CONTRACT_LENGTH.finditer(text)
        if not (_BEFORE_LOOK_BACK.search(text[: match.start()]) or _AFTER_LOOK_BACK.match(text, match.end()))
        and (_BEFORE_FUTURES.match(text, match.end()) or _is_only_a_name(text))
    }
    found |= set(map(root_months, words)) - {0}
    # In a title such as 'Monthly report' these words are not about the contracts.
    if not found and (often := _HOW_OFTEN.keys() & words) and not parse_phrase(text).unknown:
        found = {_HOW_OFTEN[word] for word in often}
    return found.pop() if len(found) == 1 else 0


def without_future_months(text: str) -> str:
    """The rest of such a phrase, for `parse_phrase`, which does not know words such as 'one' and 'day'."""
    return " ".join(word for word in _CONTRACT_LENGTH.sub(" ", text).split() if not root_months(word))


def bare_number(cell: Plain) -> float | None:
    """A number that is not a date, which as a term counts years unless something says otherwise."""
    number = parse_number(cell) if type(cell) is str else None
    value = cell if type(cell) is float else number.value if number and not number.suffix else None
    return None if value is None or looks_like_day(cell) else value


def tenor_in(value: float, unit: str) -> Tenor:
    """A bare number with its unit, from a header or from a column of units."""
    letter = UNIT_OF.get(unit.upper().strip(" .:"))
    if letter is None:
        raise CurveError(f"unknown unit '{shown(unit)}'; use D, WK, MO or YR")
    if value < 0 or (letter == "Y" and value >= 1000):
        raise CurveError(
            f"{value:g} is neither a term (0 to {limits.YEARS} years) nor a date (10,000 and up)"
        )
    if letter == "Y":
        limits.check(value, limits.YEARS, "years", "use a shorter term")
        return Tenor.of_years(value)
    tenor = parse_tenor(f"{value:.6f}{letter}")
    if tenor is None:
        raise CurveError(f"{value:g} {unit} is over the limit of {limits.YEARS} years")
    return tenor


def read_label(cell: Plain, order: str | None = None, unit: str | None = "Y") -> Label:
    """With no `unit`, a bare number is refused."""
    if type(cell) is str and (label := parse_label(cell)):
        return label
    if looks_like_day(cell):
        return Label(float(read_day(cell, order)))
    value = bare_number(cell)
    if value is None:
        raise unreadable(cell, TERM_FORMS)
    if unit is None:
        raise CurveError(
            f"{shown(cell)} has no unit; write {shown(cell)}Y or {shown(cell)}M, or head the column Years"
        )
    return Label(tenor_in(value, unit))


def read_start(cell: Plain, order: str | None = None) -> When:
    if type(cell) is float and FIRST_DAY <= cell <= LAST_DAY:
        return cell // 1
    word = plain_text(cell) if type(cell) is str else ""
    if cell is None or word == "spot":
        return None
    if word == "today":
        return FromToday(0)
    label = read_label(cell, order)
    if label.start is not None:
        raise unreadable(cell, "a date, a tenor from spot, or an IMM code such as Z6")
    return label.end


def tenors_within(text: str) -> tuple[list[str], str]:
    """The tenors in a longer name, each in its short form, and the rest of the name."""
    tenors = [f"{size}{UNIT_OF[unit.upper()]}" for size, unit in _TENOR_WITHIN.findall(text[:200])]
    return tenors, " ".join(re.sub("[-_:.]", " ", _TENOR_WITHIN.sub(" ", text[:200])).split())


def term_in_name(text: str) -> Label | None:
    """The term of a name such as 'USD SOFR OIS 5Y', with one tenor and no unknown word."""
    tenors, rest = tenors_within(text)
    if not tenors and rest.rpartition(" ")[2].lower() in _NAMED:
        rest, _, short = rest.rpartition(" ")
        tenors = [short]
    product = parse_phrase(rest)
    if len(tenors) != 1 or product.unknown or product.unpriced or product.points or re.search("[0-9]", rest):
        return None
    label = parse_label(tenors[0])
    return label and label._replace(kind=product.kind or label.kind, floating=product.floating)
