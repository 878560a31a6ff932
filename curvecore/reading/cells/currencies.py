"""Currencies, by code, name or sign."""

from __future__ import annotations

import re

from curvecore.basics.errors import squash

_CODES = """USD EUR GBP JPY CHF CAD AUD NZD ZAR SEK NOK DKK PLN CZK HUF SGD HKD KRW INR CNY CNH MXN BRL CLP
COP ILS TRY RUB THB TWD MYR IDR SAR AED RON"""
CODES = frozenset(_CODES.split())
# For a group of a pattern.
ANY_CODE = "|".join(sorted(CODES))
# The sign alone does not say whose dollar it is.
ANY_DOLLAR = "dollars"
_DOLLARS = frozenset(("USD", "CAD", "AUD", "NZD", "SGD", "HKD"))
_SIGNS = {"€": "EUR", "£": "GBP", "¥": "JPY", "$": ANY_DOLLAR}
_NAMES = {
    **dict.fromkeys(("usdollar", "usdollars", "unitedstatesdollar"), "USD"),
    **dict.fromkeys(("euro", "euros"), "EUR"),
    **dict.fromkeys(("sterling", "poundsterling", "britishpound", "stg"), "GBP"),
    **dict.fromkeys(("yen", "japaneseyen"), "JPY"),
    "swissfranc": "CHF",
    "canadiandollar": "CAD",
    "australiandollar": "AUD",
    "rand": "ZAR",
    **{code.lower(): code for code in CODES},
}
CODE_IN_TEXT = re.compile(rf"(?<![a-z])({ANY_CODE})(?![a-z])", re.IGNORECASE)


def currency_named(text: str) -> str:
    """The currency that is the whole of `text`, or blank."""
    return "USD" if text.upper() == "US$" else _SIGNS.get(text) or _NAMES.get(squash(text), "")


def currency_within(text: str) -> str:
    """The currency of text such as 'EUR 25m' or 'Notional (£)', or blank."""
    code = CODE_IN_TEXT.search(text)
    return code[1].upper() if code else next((name for sign, name in _SIGNS.items() if sign in text), "")


def same_currency(first: str, second: str) -> bool:
    """A blank agrees with anything."""
    pair = {first, second} - {""}
    return len(pair) < 2 or (ANY_DOLLAR in pair and bool(pair & _DOLLARS))
