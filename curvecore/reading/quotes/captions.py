"""What the words over a table's quotes say that they are, which must agree with the convention."""

from __future__ import annotations

import re

from curvecore.basics.errors import CurveError
from curvecore.instruments.convention import Convention
from curvecore.reading.account import Account
from curvecore.reading.cells.currencies import same_currency
from curvecore.reading.cells.indices import index_within
from curvecore.reading.cells.labels import looks_like_label, parse_label, tenors_within
from curvecore.reading.cells.phrases import parse_phrase
from curvecore.reading.cells.terms import read_compounding
from curvecore.reading.layout.captions import Captions
from curvecore.reading.layout.series import TREASURY, series_of
from curvecore.reading.meaning.headers import header_of
from curvecore.reading.quotes.agreement import advice_for_points

_COMPOUNDING = re.compile(
    r"(?i)\b(semi.?annual|annual|quarterly|monthly|simple|continuous)(?:ly)?(?:[ _]+comp| *[,)])"
    r"|compound(?:ing|ed):? +(semi.?annual|annual|quarterly|monthly|simple|continuous)|effective (annual)"
)
_POINTS = re.compile(r"(?i)(?:\w+ )?(zero|forward|fwd|discount)(?:.coupon)?(?:.(?:rate|yield|factor)s?)?")
_POINT_WORDS = {
    "zero": "zero",
    "spot": "zero",
    "forward": "forward",
    "discount": "discount",
    "df": "discount",
}
_NO_QUOTES = re.compile(r"(?i)(?:\w+ )?(?:spreads|vols|butterflies|flies|changes)|yesterday|not used|unused")


def other_market(text: str, convention: Convention) -> str:
    """The index or currency that `text` names, if it is not the convention's."""
    index, currency = index_within(text), header_of(text).currency
    if index and convention.style in ("overnight", "term") and not index.is_rate_of(convention):
        return str(index)
    return "" if same_currency(currency, convention.currency) else currency


def other_figures(text: str, convention: Convention) -> str:
    """Why a caption that is nothing but the name of other figures cannot be over this curve's quotes."""
    product = parse_phrase(text)
    if (points := _POINTS.fullmatch(text)) and not convention.points:
        return advice_for_points(points[1].lower().replace("fwd", "forward"), convention)
    is_swaps = convention.style in ("overnight", "term")
    if is_swaps and re.fullmatch(r"(?i)(us )?(treasur(y|ies)|gilts?)( yields?)?", text):
        return "give their own convention"
    is_basis = "basis" in text.lower()
    if (_NO_QUOTES.fullmatch(text) and not is_basis) or (product.unpriced and not product.unknown):
        return "select the quotes of the curve alone"
    return ""


def check_compounding(text: str, convention: Convention) -> None:
    named = _COMPOUNDING.search(text) if convention.points in ("zero", "forward") else None
    word = next(filter(None, named.groups())).lower() if named else ""
    if named and not convention.compounding and read_compounding(word):
        raise CurveError(
            f"'{named[0]}' says that the rates are not continuous; give the option compounding={word}"
        )


def check_header(text: str, convention: Convention, account: Account) -> None:
    if other_market(text, convention):
        raise CurveError(
            f"the column '{text}' holds quotes of another market than {convention.name}; "
            f"give its own convention or, if they are right, the option columns={text}:Rate"
        )
    check_compounding(text, convention)
    if convention.points == "zero" and header_of(text).words & {"par", "swap"}:
        account.warn(f"column {text}", "these look like par rates, but are taken as zero rates")


def check_title(title: str, convention: Convention, account: Account) -> None:
    """A title is refused if it plainly names other figures.

    One with words that are not understood only warns.
    """
    for line in title.splitlines():
        market, advice = other_market(line, convention), other_figures(line, convention)
        if advice or (market and not parse_phrase(line).unknown):
            raise CurveError(
                f"the title '{line[:60]}' is not that of {convention.name} quotes; "
                f"{advice or 'give their own convention'} or, if they are right, the option ignore=titles"
            )
        if market:
            account.warn("title", f"it names {market}, but the convention is {convention.name}")
    if not convention.points and re.search(
        r"(?i)zero.(rate|coupon|curve)|spot.(rate|curve)|discount.factor", title
    ):
        account.warn(
            "title",
            f"it speaks of points of a curve, but the quotes are taken as {convention.name} instruments",
        )


def check_series(family: str, convention: Convention) -> None:
    """`family` is what the names of a history's columns say, apart from their terms."""
    is_par = convention.points and re.search(r"(?i)\b(par|swap)\b", family)
    advice = other_figures(family, convention) if _POINTS.fullmatch(family) else ""
    if advice or is_par or other_market(family, convention):
        raise CurveError(
            f"the columns hold '{family}', and not {convention.name} quotes; "
            f"{advice or 'give their own convention'}"
        )


def _other_series(text: str, convention: Convention) -> str:
    """What to do if a column's name or tag, such as ZC_2Y, EUSA2Y or EUR, is that of other quotes."""
    series = series_of(text)
    about = series.about if series else text
    # A ticker's root is known only with a number after it.
    label = parse_label(text) if looks_like_label(text) else parse_label(f"{tenors_within(text)[1]}1")
    index = label.floating if label and label.kind not in ("deposit", "future") else None
    if other_market(str(index or about), convention) and (series or not parse_phrase(text).unknown):
        return "give their own convention"
    words = header_of(about).words - {"rate", "yield", "curve", "coupon", "factor", "mid", "close"}
    points = _POINT_WORDS.get(min(words), "") if len(words) == 1 else ""
    return advice_for_points(points, convention) if points and points != convention.points else ""


def check_history(captions: Captions, convention: Convention, account: Account) -> None:
    """A history is held to what it says of itself, as a table of quotes is."""
    for family in dict.fromkeys(series.about for name in captions.names if (series := series_of(name))):
        if family != TREASURY:
            check_series(family, convention)
    # Beside a swap, Spot is its start.
    for text in (*captions.names, *(tag for tag in captions.tags if tag.lower() != "spot")):
        if advice := _other_series(text, convention):
            raise CurveError(
                f"'{text[:60]}' is not the name of {convention.name} quotes; "
                f"{advice} or, if they are right, the option ignore=titles"
            )
    check_title(captions.title, convention, account)
