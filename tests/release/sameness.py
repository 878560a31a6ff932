"""When two results are the same: numbers to their rounding, handles by their hash, and all else exactly.

A rate or a discount factor may move by 1e-10, and an amount by 1e-9 of the notional. Every other figure is
one of those two in other units, and its tolerance is scaled with it.
"""

import re

RATE = 1e-10
OF_NOTIONAL = 1e-9
BP = RATE / 1e-4
# A price, or its DV01, is an amount on a notional of 100.
PER_100 = OF_NOTIONAL * 100
# A duration is a bond's change in value, on a notional of 1, by a change in yield; its convexity is the next.
DURATION, CONVEXITY = OF_NOTIONAL, OF_NOTIONAL * 100
# An exact derivative moves as a rate does, times a duration, which is under 100 years.
SENSITIVITY = RATE * 100


class Share(float):
    """A tolerance as a share of the notional."""


# A delta is the difference of two amounts, and a hedge's notional is an amount.
AMOUNT = Share(OF_NOTIONAL)
# A gamma is the difference of two exact deltas, each of which is under a hundredth of the notional.
GAMMA = Share(OF_NOTIONAL / 100)

_HASH = re.compile(r".* (#[0-9a-f]{12})", re.DOTALL)
_FIGURE = re.compile(r"(?<![\w.-])(-?[0-9][0-9,]*(?:\.[0-9]+)?)(?![\w-])")
_AMOUNTS = "PV, DV01, Accrued, Amount, Delta, Notional, Residual, PnL, Carry, Roll, Total, Book up/down gap"
_BY_HEADER = dict.fromkeys(_AMOUNTS.split(", "), AMOUNT) | {
    "Moves": BP,
    "Min forward": RATE,
    "Confidence": RATE,
}
_OF_BONDS = dict.fromkeys(("Clean", "Dirty", "Accrued", "DV01"), PER_100)
_OF_BONDS |= {"Duration": DURATION, "Convexity": CONVEXITY}
# The figures of a function whose headers are the user's own terms, or that has none.
_BY_FUNCTION = dict.fromkeys(("PV", "DELTA", "RISK", "VAR"), AMOUNT)
_BY_FUNCTION |= {"GAMMA": GAMMA, "JACOBIAN": SENSITIVITY, "PCA": BP}
# These measure what 1 bp does to a curve, as a ratio or in bp: a difference of rates over 1e-4.
_BY_FUNCTION |= dict.fromkeys(("QUALITY", "COMPARE"), BP)


def tolerance(function, header, notional):
    """For the figures under a header of a worksheet function's result."""
    function = function.removeprefix("CURVE_")
    if function in ("BOND", "BONDS") and header in _OF_BONDS:
        return _OF_BONDS[header]
    found = BP if header.endswith("(bp)") else _BY_HEADER.get(header) or _BY_FUNCTION.get(function, RATE)
    return found * notional if isinstance(found, Share) else found


def is_number(cell):
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def is_handle(cell):
    return isinstance(cell, str) and _HASH.fullmatch(cell) is not None


def without_words(cell):
    """A handle's hash, or any other cell as it is."""
    return found[1] if isinstance(cell, str) and (found := _HASH.fullmatch(cell)) else cell


def same_cell(now, then, allowed):
    if is_number(now) and is_number(then):
        # A figure above 1 that stands for a rate, as an outright or a future's price does, scales with it.
        return abs(now - then) <= max(allowed, RATE * abs(then))
    return without_words(now) == without_words(then)


def shape(result):
    return [len(row) for row in result] if isinstance(result, list) else None


def changed_cells(function, now, then, notional):
    """Each cell that differs between two results of one shape, as (row, header, then, now)."""
    if not isinstance(then, list):
        now, then = [[now]], [[then]]
    changed = []
    for row, (new_row, old_row) in enumerate(zip(now, then, strict=True)):
        for column, (new, old) in enumerate(zip(new_row, old_row, strict=True)):
            if new != old:
                # In a list of items, each row's name says what its value is.
                header = old_row[0] if then[0][column] == "Value" else then[0][column]
                header = header if isinstance(header, str) else ""
                if not same_cell(new, old, tolerance(function, header, notional)):
                    changed.append((row, header, old, new))
    return changed


def same_printing(now, then):
    """Rounding may move the last digit of a printed figure, and so the width of its column."""
    new, old = (_FIGURE.split(" ".join(text.split())) for text in (now, then))

    def is_near(one, other):
        last_digit = 10.0 ** -len(other.partition(".")[2])
        return abs(float(one.replace(",", "")) - float(other.replace(",", ""))) < 1.5 * last_digit

    return new[::2] == old[::2] and all(map(is_near, new[1::2], old[1::2]))
