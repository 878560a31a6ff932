"""The look of a cell: what it holds gives its number format, and where it comes from gives its colour."""

from __future__ import annotations

from typing import Any, NamedTuple

NAVY, GREY, RULE = "#1F3552", "#667085", "#E1E5EB"
INPUT_BLUE, FUNCTION_GREEN = "#0000FF", "#0B5D4B"
GOOD = {"font_color": "#1B6B34", "bg_color": "#E3F3E6"}
DOUBTFUL = {"font_color": "#7A5200", "bg_color": "#FFF0C2"}
BAD = {"font_color": "#A61B1B", "bg_color": "#FBDCDC"}
# The two ends of a colour scale. Blue and orange say low and high, and not bad and good.
LOW, HIGH = "#9CC3E8", "#F6BE8A"
FONT = {"font_name": "Arial", "font_size": 9}


class Kind(NamedTuple):
    number_format: str
    width: float
    align: str = "right"


# Each format has one section, since a second would show a rounding error as -0.
LABEL = Kind("General", 10, "left")
# Typed as text, a name such as 1-2 does not turn into a date. Other inputs are General, so that they take
# links.
NAME = Kind("@", 10, "left")
WORDS = Kind("General", 24, "left")
HANDLE = Kind("General", 58, "left")
DATE = Kind("dd-mmm-yy", 11)
COUNT = Kind("0", 7)
MONEY = Kind("#,##0", 13)
QUOTE = Kind("0.0000", 10)
PERCENT = Kind("0.0000%", 10)
FACTOR = Kind("0.00000000", 12)
ERROR = Kind("0.000000", 10)
BP = Kind("0.0", 8)
YEARS = Kind("0.00", 9)
RATIO = Kind("0.000", 10)
PRICE_OR_RATE = Kind("[<2]0.0000%;0.0000", 10)

_HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY}
_RULED = {"bottom": 1, "bottom_color": RULE}
ROLES: dict[str, dict[str, Any]] = {
    "input": {"font_color": INPUT_BLUE, "bg_color": "#FFFBE6", "border": 1, "border_color": RULE},
    "formula": _RULED,
    "function": {"font_color": FUNCTION_GREEN, **_RULED},
    "total": {"bold": True, "bg_color": "#EEF1F6"},
    "header": {**_HEADING, "text_wrap": True},
    "heading": _HEADING,
    "title": {"bold": True, "font_size": 15, "font_color": NAVY},
    "caption": {"bold": True, "font_size": 10, "font_color": NAVY},
    "tag": {"bold": True, "font_color": NAVY, "align": "right", "indent": 0, "shrink": True},
    "status": {"bold": True},
    "note": {"font_color": GREY},
    "paragraph": {"text_wrap": True, **_RULED},
}


def properties(role: str, kind: Kind) -> dict[str, Any]:
    shape = {
        "num_format": kind.number_format,
        "align": kind.align,
        "valign": "vcenter",
        "indent": int(kind.align == "left"),
    }
    return {**FONT, **shape, **ROLES[role]}


def role_of(formula: str) -> str:
    return "function" if "CURVE_" in formula else "formula"
