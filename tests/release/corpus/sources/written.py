"""Cases that are written one to a line, as `name :: market :: rows :: options`.

Rows are parted by `&`, and cells by commas. A row that starts with a key of `_ROWS` is that trade, changed by
each `Header=value` and without each `-Header`. Any other table is written out in full. `{a|b}` makes a case
of each, and `data(rows)` is a CURVE_DATA handle. The market `bonds` asks CURVE_BONDS, and a convention asks
CURVE_BUILD.
"""

import itertools
import re

from tests.release.corpus.sources.cells import cell, grid
from tests.release.corpus.sources.markets import DAY, TRADES, curve, fixings, markets, pair, priced, table

_ROWS = TRADES | {"row": {}, "listed": {"Coupon": "4.25%", "Maturity": "2031-05-15", "Convention": "UST"}}
_CHOICE = re.compile(r"\{(.*?)\}")
_DATA = re.compile(r"data\((.*?)\)")


def _more_markets(made):
    """Where a bare rate's unit is in most doubt."""

    def flat(convention, percent):
        quotes = [[tenor, percent] for tenor in ("1Y", "10Y")]
        return made(
            "CURVE_BUILD", quotes, "raw", convention, DAY, f"units=percent; {fixings(made, percent, '%')}"
        )

    found = {
        f"at {level}%": flat("USD-SOFR", level)
        for level in (-0.4, 0.001, 0.02, 0.1, 0.4, 0.7, 1.2, 2.6, 9, 14)
    }
    found["yen rates"] = flat("JPY-TONA", 0.4)
    usual = markets(made)
    found["yen"] = pair(made, "USDJPY", usual["overnight"], curve(made, "JPY-TONA", gap=-2.7), 148.25, -410.0)
    found["two pairs"] = made("CURVE_MARKET", [[usual["pair"]], [found["yen"]]])
    return usual | found


def _row(text):
    base, *changes = (each.strip() for each in text.split(","))
    row = dict(_ROWS[base])
    for change in changes:
        header, is_given, value = change.partition("=")
        if is_given:
            row[header] = cell(value)
        else:
            del row[header.removeprefix("-")]
    return row


def _table(text, made):
    rows = _DATA.sub(lambda found: made("CURVE_DATA", grid(found[1])), text).split("&")
    return table(*map(_row, rows)) if rows[0].split(",")[0].strip() in _ROWS else grid("&".join(rows))


def _choices(line):
    for chosen in itertools.product(*(each.split("|") for each in _CHOICE.findall(line))):
        text = _CHOICE.sub("{}", line).format(*chosen)
        yield " ".join(each or "blank" for each in chosen), text


def written(made, lines):
    curves = _more_markets(made)
    for line in filter(None, lines.splitlines()):
        name, rest = line.split(" :: ", 1)
        for chosen, text in _choices(rest):
            market, rows, options = (*text.split(" :: "), None)[:3]
            rows, full_name = _table(rows, made), f"{name} / {chosen}" if chosen else name
            if market in curves:
                yield full_name, *priced(made, curves[market], rows, options or None)
            elif market == "bonds":
                yield full_name, "CURVE_BONDS", DAY, rows, options or None
            else:
                yield full_name, "CURVE_BUILD", rows, "raw", market, DAY, options or None
