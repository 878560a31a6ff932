"""What a fit chooses from its quotes: its smoothing, its outliers, and Smith–Wilson's alpha.

Bumps, scenarios and rolls keep those choices, so that risk is that of one fit.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from curvecore.basics.arrays import BP, Array
from curvecore.basics.errors import CurveError, SolveError
from curvecore.basics.notes import WARNING, Note
from curvecore.curves.bootstrap.calibration import Calibration
from curvecore.curves.curve import Curve
from curvecore.curves.outliers import outliers
from curvecore.interpolation.formula import Formula
from curvecore.interpolation.methods import AUTO

CROSS_VALIDATION = "Cross-validation"

_FEWEST_PILLARS = 5
# The search for lam covers these multiples of one that suits a bond market, four to a decade.
_MIDDLING_LAM = {"bspline": 1e-3, "kernel_ridge": 1.0, "smith_wilson": 1.0}
_MULTIPLES = 10 ** np.arange(-7, 3.1, 0.25)
# Chance moves the least error about, the more so the fewer the quotes. So the smoothest fit is taken whose
# summed error is within this many mean errors of the least.
_LEEWAY, _NO_MISS = 10, 1e-12
_TURNS = 3
# EIOPA's rule for alpha.
_ALPHAS, _ALPHA_DIGITS, _CONVERGED = (0.05, 2.0), 6, BP


def tuned(curve: Curve) -> Curve:
    """The curve solved, with whatever its method leaves to the quotes chosen first."""
    method = curve.calibration.method
    if not method.is_fit:
        return curve.solved()
    settings, whole = method.settings, curve.calibration.whole
    pillars, chooses_lam = len(np.unique(whole.times)), settings.get("lam") == AUTO
    if method.name in ("smith_wilson", "bspline") and "lam" not in dict(method.options):
        # By default these all but reprice, which shows no outliers and cannot meet two bonds of one date.
        chooses_lam = method.robust or (method.is_formula and pillars < len(whole.times))
        # A spline that is all but free rings when it must meet live quotes among filled ones.
        if method.name == "bspline" and whole.guessed and pillars >= _FEWEST_PILLARS and not whole.meetings:
            chooses_lam = True
    if chooses_lam or method.robust:
        if pillars < _FEWEST_PILLARS:
            what = "robust" if method.robust else "choosing lam"
            raise CurveError(
                f"options: {what} needs quotes on at least {_FEWEST_PILLARS} dates, not {pillars}"
            )
        curve = (_chosen_with_history if curve.calibration.filled else _chosen)(
            curve, chooses_lam=chooses_lam
        )
    if settings.get("alpha") == AUTO:
        curve = _converging(curve)
    return curve.solved()


def is_tuned(curve: Curve) -> bool:
    """Whether other quotes might have led its fit to other choices."""
    method = curve.calibration.method
    return method.is_formula or method.robust or any(note.item == CROSS_VALIDATION for note in curve.notes)


def _with(curve: Curve, **options: object) -> Curve:
    return replace(curve, calibration=curve.calibration.under(curve.calibration.method.changed(**options)))


class _Smoother:
    """A fit as a linear map from the quotes to their fitted values, near a solved curve."""

    def __init__(self, curve: Curve) -> None:
        scheme, weights, nodes = curve.scheme, curve.calibration.weights, curve.nodes
        self.places = np.array([quote.place for quote in curve.calibration.quotes])
        self._times = curve.calibration.times
        self._jacobian = weights[:, None] * curve.equations.jacobian(nodes, curve.repricing)
        if isinstance(scheme, Formula):
            self._penalty = np.diag(scheme.costs(len(weights) - len(curve.outliers)))
            nodes = nodes - scheme.centre
        else:
            assert scheme.penalty is not None
            self._penalty = scheme.penalty
        self._target = self._jacobian @ nodes - weights * (curve.repricing.implied - curve.rates)

    def _basis(self, kept: Array | slice) -> Array:
        jacobian = self._jacobian[kept]
        return np.linalg.qr(np.vstack([jacobian, self._penalty]))[0][: len(jacobian)]

    def left_out_errors(self, multiples: Array, outliers: frozenset[str]) -> Array:
        """Each quote's error on the fit of the rest, with a row for each multiple of the penalty."""
        kept = ~np.isin(self.places, list(outliers))
        left, sizes, _ = np.linalg.svd(self._basis(kept))
        seen = np.append(np.minimum(sizes**2, 1.0), np.zeros(len(left) - len(sizes)))
        unseen = multiples[:, None] * (1 - seen)
        missed = unseen / (seen + unseen)
        return (missed * (self._target[kept] @ left)) @ left.T / np.maximum(missed @ (left**2).T, 1e-300)

    def outliers(self, suspects: frozenset[str], *, with_runs: bool) -> frozenset[str]:
        basis = self._basis(slice(None))
        found = outliers(
            basis @ basis.T,
            self._target,
            self._times,
            np.isin(self.places, list(suspects)),
            with_runs=with_runs,
        )
        return frozenset(self.places[found].tolist())


def _without_outliers(curve: Curve, *, with_runs: bool) -> Curve:
    return replace(curve, outliers=_Smoother(curve.solved()).outliers(curve.outliers, with_runs=with_runs))


def _with_best_lam(curve: Curve) -> tuple[Curve, Note]:
    lam = _MIDDLING_LAM[curve.calibration.method.name]
    smoother = _Smoother(_with(curve, lam=(lam,)).solved())
    errors = np.abs(smoother.left_out_errors(_MULTIPLES, curve.outliers))
    misses = errors.mean(axis=1)
    chosen = np.flatnonzero(misses <= (1 + _LEEWAY / errors.shape[1]) * misses.min() + _NO_MISS)[-1]
    text = f"it chose lam; a quote that is left out is missed by {misses[chosen] / BP:.2f} bp on average"
    return _with(curve, lam=(float(f"{lam * _MULTIPLES[chosen]:.2g}"),)), Note(CROSS_VALIDATION, text)


def _chosen(curve: Curve, *, chooses_lam: bool) -> Curve:
    """Outliers would spoil the choice of lam, and lam decides what is an outlier, so the two take turns."""
    method, notes = curve.calibration.method, list[Note]()
    if chooses_lam:
        if curve.calibration.meetings:
            raise CurveError("options: lam cannot be chosen on a curve that steps at meetings; give a number")
        curve = _with(curve, lam=(_MIDDLING_LAM[method.name],))
    for turn in range(_TURNS if method.robust else 1):
        if method.robust:
            before, curve = curve.outliers, _without_outliers(curve, with_runs=chooses_lam)
            if turn and curve.outliers == before:
                break
        if chooses_lam:
            curve, note = _with_best_lam(curve)
            notes = [note]
    if method.robust and chooses_lam:
        # One sector's own shape is fitted, but has no say in how smooth all the rest is.
        curve = _without_outliers(curve, with_runs=False)
    notes += [
        Note(
            WARNING, "it is far from the other quotes, so the fit gives it no weight and no risk", quote.place
        )
        for quote in curve.calibration.quotes
        if quote.place in curve.outliers
    ]
    return replace(curve, notes=(*curve.notes, *notes))


def _chosen_with_history(curve: Curve, *, chooses_lam: bool) -> Curve:
    """The choices are made with all terms alike. A live quote is then met, so it is never an outlier."""
    whole = curve.calibration.whole
    alike = replace(curve.completed, calibration=Calibration(whole.definition, whole.method, whole.meetings))
    chosen = _chosen(replace(alike, notes=()), chooses_lam=chooses_lam)
    live = chosen.outliers - whole.guessed
    return replace(
        curve,
        calibration=curve.calibration.under(chosen.calibration.method),
        outliers=chosen.outliers - live,
        notes=(*curve.notes, *(note for note in chosen.notes if note.where not in live)),
    )


def _converging(curve: Curve) -> Curve:
    """The least alpha that brings the forward within a basis point of its limit in the time allowed."""
    settings, last = curve.calibration.method.settings, curve.scheme.times[-1]
    time = last + (settings["convergence"] or max(40.0, 60.0 - last))

    def converges(alpha: float) -> bool:
        with suppress(SolveError):
            trial = _with(curve, alpha=alpha).solved()
            return (
                abs(trial.scheme.reader(trial.nodes).forward(time) - np.log1p(settings["ufr"])) <= _CONVERGED
            )
        return False

    low, high = _ALPHAS
    if converges(low):
        high = low
    elif not converges(high):
        raise SolveError(f"no alpha up to {high:g} brings the forward to ufr by {time:.0f} years; give alpha")
    while low < (middle := round((low + high) / 2, _ALPHA_DIGITS)) < high:
        low, high = (low, middle) if converges(middle) else (middle, high)
    note = Note(
        "Convergence", f"alpha was chosen to bring the forward within 1 bp of ufr by {time:.4g} years"
    )
    return replace(_with(curve, alpha=high), notes=(*curve.notes, note))
