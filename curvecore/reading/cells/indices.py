"""Floating rates, as confirmations, vendors and traders name them."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from curvecore.instruments.convention import Convention
from curvecore.instruments.conventions import CONVENTIONS
from curvecore.reading.cells.currencies import CODES
from curvecore.reading.cells.words import Lexicon

ANY_OVERNIGHT = "ois"
ANY_TERM = "ibor"

_OVERNIGHT = {
    **dict.fromkeys(("sofr", "fedfunds", "obfr", "tgcr", "bgcr", "ameribor", "iorb"), "USD"),
    **dict.fromkeys(("estr", "eonia"), "EUR"),
    **{"sonia": "GBP", "tona": "JPY", "saron": "CHF", "tois": "CHF", "corra": "CAD", "aonia": "AUD"},
    **{"zaronia": "ZAR", "sora": "SGD", "nziona": "NZD", "mibor": "INR", "cdi": "BRL", "swestr": "SEK"},
    **{"nowa": "NOK", "destr": "DKK", "czeonia": "CZK", "hufonia": "HUF", "honia": "HKD", "kofr": "KRW"},
    **dict.fromkeys(("polstr", "polonia", "wiron"), "PLN"),
    **{"thor": "THB", "myor": "MYR", "tlref": "TRY", "ruonia": "RUB", "indonia": "IDR"},
    ANY_OVERNIGHT: "",
}
_TERM = {
    **{"euribor": "EUR", "jibar": "ZAR", "tibor": "JPY", "bbsw": "AUD", "cdor": "CAD", "bkbm": "NZD"},
    **{"stibor": "SEK", "nibor": "NOK", "cibor": "DKK", "wibor": "PLN", "pribor": "CZK", "bubor": "HUF"},
    **{"hibor": "HKD", "tiie": "MXN", "bsby": "USD", "sifma": "USD", "prime": "", "libor": "", ANY_TERM: ""},
    **{"telbor": "ILS", "klibor": "MYR", "shibor": "CNY", "saibor": "SAR", "eibor": "AED", "taibor": "TWD"},
    **{"sibor": "SGD", "robor": "RON", "jibor": "IDR"},
    # CD alone is any certificate of deposit.
    "krwcd": "KRW",
}
FAMILIES = _OVERNIGHT | _TERM
# KRW CDS is listed so that it is not taken for a plural.
SPELLINGS = """
    sofr sofrrate securedovernightfinancingrate, fedfunds fedfund federalfunds ff effr fedl dff, estr ester
    eurostr estron euroshorttermrate, sonia sonio iudsoia, tona tonar mutkcalm, saron srfxon, corra caonrepo,
    aonia rbacor, euribor eurib, jibar jiba, sora sibcsora, bbsw aubbsw, bkbm ndbb, stibor stib,
    nibor nibr oibor, cibor cibo, wibor wibr wibo, pribor prbo, hibor hihd hkab, krwcd kwcdc ksda,
    cds krwcds"""
_LEXICON = Lexicon(
    SPELLINGS + ", average avg averaged sofrai, compound compounded compounding comp cmp, "
    "m mo month mth, y yr year, w wk week, d day, on overnight",
    [*FAMILIES, *(code.lower() for code in CODES), "term"],
)
# Words that sources add to a name, and that change nothing.
_FILLER = """compound on n index rate fixing reuters telerate bloomberg bba ice wmba safex bbr cme h flat act
curncy curve swap float floating daily in arrears isda"""
_IDLE = frozenset(_FILLER.split())
_MONTHS = {"m": 1.0, "y": 12.0, "w": 0.25, "d": 0.0}
_VENDOR_FIXING = re.compile(r"(EUR|US0|BP0)0?([01]?[0-9][MW])( INDEX)?")
_VENDOR_FAMILIES = {"EUR": "EURIBOR", "US0": "USD LIBOR", "BP0": "GBP LIBOR"}
# Confirmations' names whose words, read one by one, would say something else.
_CONFIRMED_AS = {
    re.compile(r"(?i)NZD-(BBR|BKBM)[- ]FRA"): "NZD BKBM",
    re.compile(r"(?i)STIBOR-SIDE"): "STIBOR",
    re.compile(r"(?i)CIBOR2(-DKNA13)?"): "CIBOR",
    re.compile(r"(?i)KRW[- ]?(CD[- ]?(3220|13 ?W)|91 ?D CD)"): "KRW CD",
}


class IndexName(NamedTuple):
    """As much as a name says: 'Euribor' gives no `months`, and 'OIS' no currency.

    `variant` marks another rate with a like name, as Term SOFR is.
    """

    family: str
    currency: str = ""
    months: float = 0
    variant: str = ""

    def __str__(self) -> str:
        tenor = f"{self.months:g}M" if self.months >= 1 else f"{self.months * 4:g}W" if self.months else ""
        return " ".join(filter(None, (self.currency, self.variant, self._rate, tenor)))

    @property
    def _rate(self) -> str:
        return "CD" if self.family == "krwcd" else self.family.upper()

    @property
    def is_overnight(self) -> bool:
        return self.family in _OVERNIGHT

    @property
    def convention(self) -> str:
        """The one convention that this names, or blank."""
        name = f"{self.currency}-{self._rate}{f'{self.months:g}M' if self.months else ''}"
        return name if name in CONVENTIONS and not self.variant else ""

    def agrees(self, other: IndexName) -> bool:
        """Whether the two may be one rate."""
        families = {self.family, other.family} - {ANY_OVERNIGHT, ANY_TERM}
        return (
            (self.is_overnight, self.variant) == (other.is_overnight, other.variant)
            and (len(families) < 2 or families == {"estr", "eonia"})
            and len({self.currency, other.currency} - {""}) < 2
            and len({self.months, other.months} - {0}) < 2
        )

    def fits(self, convention: Convention) -> bool:
        own = parse_index(convention.name)
        return own is not None and self.agrees(own)

    def is_rate_of(self, convention: Convention) -> bool:
        """Whether its figures are the convention's own. EONIA and ESTR fit each other only with a spread."""
        own = parse_index(convention.name)
        return own is not None and self.agrees(own) and {self.family, own.family} != {"estr", "eonia"}


def index_among(words: list[str]) -> tuple[IndexName | None, list[str]]:
    """The index that the words name, and the words that are no part of its name."""
    families = [word for word in dict.fromkeys(words) if word in FAMILIES]
    named = [family for family in families if family not in (ANY_OVERNIGHT, ANY_TERM)] or families
    if len(named) != 1:
        return None, words
    family, months, rest = named[0], 0.0, list[str]()
    currency = FAMILIES[family]
    for word in words:
        if word in _MONTHS and rest and rest[-1].isdigit():
            months = int(rest.pop()) * _MONTHS[word]
        elif word.upper() in CODES and currency in ("", word.upper()):
            currency = word.upper()
        elif word not in FAMILIES:
            rest.append(word)
    if family in _OVERNIGHT:
        # Beside an overnight rate a tenor is how often the swap pays, unless the name says Term.
        variant = next((word for word in ("term", "average") if word in rest), "")
        return IndexName(family=family, currency=currency, months=0, variant=variant), [
            word for word in rest if word != variant
        ]
    if family == "stibor" and {"ois", "compound"} <= set(words):
        # This is the tom-next rate.
        return IndexName(family, currency, 0, "compounded"), rest
    if not months and rest and rest[-1] in ("1", "3", "6", "12"):
        months = int(rest.pop())
    return IndexName(family, currency, months), rest


@lru_cache(maxsize=1024)
def _parsed(text: str) -> tuple[IndexName | None, list[str]]:
    if vendor := _VENDOR_FIXING.fullmatch(text.upper()):
        text = f"{_VENDOR_FAMILIES[vendor[1]]} {vendor[2]}"
    for pattern, plain in _CONFIRMED_AS.items():
        text = pattern.sub(plain, text)
    text = re.sub(r"(?i)^(?:e([136])m|([136])m ?e)$", r"EURIBOR \1\2M", text)
    return index_among(_LEXICON.split(re.sub(r"(?i)h\.?15|(?<=fedl)01|(?<=srfxon)3|36[05]", "", text)))


def parse_index(text: str) -> IndexName | None:
    """The index that is the whole of `text`, such as USD-SOFR-OIS Compound or 6M Euribor."""
    index, rest = _parsed(text)
    return index if _IDLE.issuperset(rest) and not {"swap", "rate"} <= set(rest) else None


def index_within(text: str) -> IndexName | None:
    """The one index that a title or a curve's name mentions."""
    return _parsed(text)[0]


_SPREAD = re.compile(
    r"(.*?[a-z0-9)]) ?(\+|plus |minus |(?<= )-|-(?=[ 0-9.]+ ?(?:%|bp))) ?([0-9.,]+ ?[a-z%]*)"
)


def split_spread(text: str) -> tuple[str, str]:
    """'SOFR + 150bp' as the index's name and the signed spread, which is blank where there is none."""
    match = _SPREAD.fullmatch(text.lower().replace("−", "-"))
    if not match or match[3].endswith("m"):
        return text, ""
    return match[1], ("" if match[2] in ("+", "plus ") else "-") + match[3]
