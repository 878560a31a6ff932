"""Whether a pair's spot and points, as they were read, are possible beside its two currencies' rates."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import CurveError
from curvecore.basics.notes import WARNING, Note
from curvecore.curves.curve import Curve
from curvecore.curves.quoted import QuotedInstruments
from curvecore.dates.serials import YEAR, iso
from curvecore.instruments.fixings import Fixings
from curvecore.instruments.pairs import Pair
from curvecore.reading.cells.indices import index_within

# Shorter swaps can imply any rate over a year end.
_TELLING_DAYS = 25
# How far the rate that points imply may be from the currency's own: before a warning, before a slip of scale
# is suspected, and before it is refused whatever its cause.
_WIDE, _SUSPECT, _ABSURD = 0.0075, 0.01, 0.025
_LEAST_DIFFERENTIAL = 5 * BP
# As a share of spot: 5% a year over a week.
_LARGEST_TURN = 0.001
_LOW_YIELDING = ("JPY", "CHF")
_POSSIBLE_RATES = (-0.03, 0.2)
_SLIPS = {
    -1.0: "have the wrong sign",
    **{10.0**power: f"be {10**power:,} times too small" for power in (1, 2, 4)},
    **{10.0**-power: f"be {10**power:,} times too large" for power in (1, 2, 4)},
}
_REMEDY = (
    "give the option points=price if they are in units of the rate, points=outright if they are outrights, "
    "or points=pips if they are right"
)
# These have stayed on one side of parity, or nearly so, and are so near it that their inverse is possible.
_USUALLY_ABOVE_ONE = {"EURUSD": True, "GBPUSD": True, "USDCAD": True, "USDSGD": True, "AUDUSD": False}


def check_spot(spot: float, pair: Pair, fixings: Fixings, today: float) -> Iterator[Note]:
    if recent := fixings.recent(today, 7):
        day, fixing = recent[-1]
        gap = abs(np.log(spot / fixing))
        said = f"spot is {spot:g}, but the fixing for {iso(day)} is {fixing:g}"
        if gap > 0.03 and abs(np.log(spot * fixing)) < gap / 3:
            raise CurveError(f"{said}, so one is upside down; give {pair.counter} for one {pair.base}")
        if gap > 0.05:
            yield Note(WARNING, said)
    elif _USUALLY_ABOVE_ONE.get(pair.name, spot > 1) != (spot > 1):
        yield Note(
            WARNING, f"spot is {spot:g}; check that it is {pair.counter} for one {pair.base}, not upside down"
        )


def check_indices(named: dict[str, str], *curves: Curve | None) -> None:
    """`named` has each floating rate that the quotes name, with its row."""
    for name, place in named.items():
        index = index_within(name)
        if index and not any(curve and index.is_rate_of(curve.convention) for curve in curves):
            raise CurveError(f"{place}: it is on {index}, which is the rate of neither discount nor basis_to")


def _mean_rates(curve: Curve, start: Array, end: Array) -> Array:
    return (curve.y_on(end) - curve.y_on(start)) * YEAR / (end - start)


def check_points(
    instruments: QuotedInstruments,
    pips: Array,
    spot: float,
    dollars: Curve,
    own: Curve | None,
    *,
    is_stated: bool,
) -> Iterator[Note]:
    """`own` is the other currency's curve. If the scale `is_stated`, a doubt is only a warning."""
    pair, swaps = instruments.convention, instruments.members.get("fx_swap")
    assert isinstance(pair, Pair)
    if swaps is None:
        return
    for i in swaps[pips[swaps] * pair.pip <= -spot][:1]:
        raise CurveError(f"{instruments.quotes[i].place}: {pips[i]:g} pips is more than spot itself")
    days = (instruments.end - instruments.start)[swaps]
    is_telling = days >= min(_TELLING_DAYS, days.max())
    short, swaps = swaps[~is_telling], swaps[is_telling]
    start, end, points = instruments.start[swaps], instruments.end[swaps], pips[swaps] * pair.pip / spot

    def differentials(scale: float) -> Array:
        """The dollar's rate less the other currency's."""
        return pair.power * np.log(np.maximum(1 + scale * points, 1e-9)) * YEAR / (end - start)

    dollar_rates = _mean_rates(dollars, start, end)
    implied = dollar_rates - differentials(1)
    basis = implied - (_mean_rates(own, start, end) if own else np.median(implied))
    worst, typical, problem = int(np.abs(basis).argmax()), np.median(np.abs(basis)), ""
    # Where the two currencies' rates are close, real points are small, and may be near spot by chance.
    is_credible = own is not None and typical < _WIDE / 2 and np.abs(pips[swaps]).max() > 0.1
    is_flat = len(swaps) > 2 and np.ptp(pips[swaps]) < spot / 20
    if (np.abs(pips[swaps] / spot - 1) < 0.25).all() and (is_flat or not is_credible):
        problem = "the points look like outrights"
    elif np.abs(differentials(1)).max() < _LEAST_DIFFERENTIAL and points.any() and not is_credible:
        problem = "the points are too small to be pips"
    elif own and typical > _SUSPECT:
        misses = {
            scale: np.median(np.abs(basis + differentials(1) - differentials(scale))) for scale in _SLIPS
        }
        if misses[best := min(misses, key=misses.__getitem__)] < 0.4 * typical:
            problem = f"the points seem to {_SLIPS[best]}"
    is_possible = _POSSIBLE_RATES[0] < implied.min() and implied.max() < _POSSIBLE_RATES[1]
    if not problem and ((own and abs(basis[worst]) > _ABSURD) or not is_possible):
        problem = "its points are out of line"
    against = f", against {implied[worst] - basis[worst]:.2%} on {own.name}" if own else ""
    evidence = f"they imply a {pair.currency} rate of {implied[worst]:.2%}{against}"
    place = instruments.quotes[swaps[worst]].place
    if problem and not is_stated:
        raise CurveError(f"{place}: {problem}: {evidence}; a pip is {pair.pip:g}, so {_REMEDY}")
    if problem or abs(basis[worst]) > (_WIDE if own else _ABSURD):
        yield Note(WARNING, f"{problem or 'check its points'}: {evidence}", place)
    elif not own and pair.currency in _LOW_YIELDING and np.median(differentials(1)) < -_SUSPECT:
        yield Note(WARNING, f"check the points' sign: {evidence}, which is above the dollar's", place)
    usual = spot / pair.pip * points[0] * (instruments.end - instruments.start)[short] / (end - start)[0]
    for i in short[np.abs(pips[short] - usual) * pair.pip / spot > _LARGEST_TURN]:
        yield Note(
            WARNING, f"{pips[i]:g} pips is out of line with the longer swaps", instruments.quotes[i].place
        )
