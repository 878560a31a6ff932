"""Argument names and help, in the forms that VBA and Excel's function wizard accept."""

from __future__ import annotations

from addin.hosts.excel.values import shortened
from addin.registry import Argument, Function

CATEGORY = "Curves"
# These can take seconds, so they do not run while their arguments are being typed.
SLOW = frozenset(
    {"CURVE_COMPARE", "CURVE_QUALITY", "CURVE_GAMMA", "CURVE_SCENARIOS", "CURVE_VAR", "CURVE_BACKTEST"}
)
_LONGEST_HELP = 255
_VBA_KEYWORDS = frozenset({"currency", "date", "end", "fix", "input", "next", "option", "to", "type"})


def argument_name(argument: Argument) -> str:
    return f"{argument.name}_" if argument.name in _VBA_KEYWORDS else argument.name


def argument_help(argument: Argument) -> str:
    return shortened(f"(Optional) {argument.help}" if argument.optional else argument.help, _LONGEST_HELP)


def summary(function: Function) -> str:
    return shortened(function.summary, _LONGEST_HELP)
