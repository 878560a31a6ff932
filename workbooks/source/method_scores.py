"""The scorecard sheets of methods.xlsx."""

from __future__ import annotations

from curvecore.reports.quality import METRICS, USUAL_METHODS
from workbooks.source.checks import Checks, flag
from workbooks.source.sheets import Sheet
from workbooks.source.styles import LABEL, WORDS, Kind
from workbooks.source.tables import Table

_MEANINGS = {
    "Min forward": ("0.00%", "The lowest instantaneous forward."),
    "First negative forward (y)": ("0.00", "Blank if the forward is never negative."),
    "Largest jump (bp)": ("#,##0.0", "The largest step in the forward at a node."),
    "Largest one-day move (bp)": ("#,##0.0", "Catches a forward that all but jumps."),
    "Locality width": ("0", "The most intervals over which one bumped zero rate moves the forward."),
    "Zero stability mean": (
        "0.00",
        "The largest move of a zero rate, per unit move of a node; mean over nodes.",
    ),
    "Zero stability max": ("0.00", "The same, for the worst node."),
    "Forward stability mean": (
        "0.00",
        "The largest move of the forward, per unit move of one discrete forward.",
    ),
    "Forward stability max": ("0.00", "The same, for the worst interval."),
    "Hedge leakage": (
        "0.0%",
        "The share of a trade's delta that lies outside the two quotes around its end.",
    ),
    "Delta gap": ("0.000", "How far up and down bumps disagree on a zero rate's sensitivities."),
    "Up/down hedge gap": ("0.000", "How far they disagree on a hedge notional, for a trade of notional 1."),
    "Overshoot (bp)": ("#,##0.0", "How far the forward swings where the discrete forwards are monotone."),
    "Roughness": ("#,##0.0000", "The integral of the forward's squared curvature, inside the intervals."),
    "Repricing error (bp)": ("0.000000", "The largest gap between a quote and the curve's rate for it."),
    "Leave-one-out mean (bp)": ("#,##0.00", "Drop a quote, rebuild, and see how far off it is priced."),
    "Leave-one-out max (bp)": ("#,##0.00", "The same, for the worst quote."),
}


def write_scores(scorecard: Sheet, everything: Sheet, methods: list[str], checks: Checks) -> None:
    scores = Table(everything, "A7", len(USUAL_METHODS), header_lines=3)
    metrics = {metric: Kind(_MEANINGS[metric][0], 11) for metric in METRICS}
    leading = {"Method": WORDS._replace(width=28), "Status": LABEL._replace(width=8)}
    scores.spill("=CURVE_COMPARE(BaseCurve)", {**leading, **metrics})
    scores.formulas("Why it fails", WORDS._replace(width=14), '=IF([Status]="ok","",[Status])')
    flag(scores, "Status")
    everything.keep_headers_in_view(1)
    checks.works("The methods are scored", scores.anchor("Method"))

    table = Table(scorecard, "A7", len(METRICS) + 1)
    table.constants("Metric", WORDS._replace(width=27), ["Status", *METRICS])
    for number, method in enumerate(methods, 1):
        column = f"MATCH([Metric],{scores.headers},0)"
        value = f'=IF({method}="","",VLOOKUP({method},{scores.span("Method", METRICS[-1])},{column},FALSE))'
        table.formulas(
            f"Method {number}",
            Kind("General", 17),
            value,
            f'={method}&""',
            row_kinds=[Kind("General", 17), *metrics.values()],
        )
    meanings = [_MEANINGS[metric][1] for metric in METRICS]
    table.constants(
        "What it measures",
        WORDS._replace(width=74),
        ["Or why the method cannot fit these quotes.", *meanings],
    )
    scorecard.keep_headers_in_view(1)
