"""The methods on offer, their options, and a user's choice among them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.basics.errors import Choices, CurveError
from curvecore.interpolation import monotone_convex, positive, quartic, rational, slopes
from curvecore.interpolation.bspline import PenalisedSpline
from curvecore.interpolation.compounded import Compounded
from curvecore.interpolation.cubic_splines import End, spline_slopes
from curvecore.interpolation.kernels import KernelRidge, SmithWilson, knots_among
from curvecore.interpolation.pieces import line
from curvecore.interpolation.scheme import OutOfDomain, Scheme
from curvecore.interpolation.slopes import cubic
from curvecore.interpolation.spline import Form, Spline
from curvecore.interpolation.svensson import Svensson
from curvecore.interpolation.tension import Tension
from curvecore.interpolation.variables import DISCOUNT, LOG_RATE, RATE, RT, Variable

PUBLISHED, READING = "published", "our reading"
# An option that is left to the quotes, which `curves/tuning.py` then chooses.
AUTO = "auto"
_RAW = Form(RT, line, linear=True)


@dataclass(frozen=True)
class Family:
    """`form(**options)` says how to draw the curve; a fit has none."""

    summary: str
    form: Callable[..., Form] | None
    source: str = PUBLISHED
    options: Mapping[str, Any] = field(default_factory=dict)


def _check_positive(times: Array, zeros: Array) -> None:
    for node in np.flatnonzero(zeros <= 0)[:1]:
        raise OutOfDomain(
            f"linear_log_rate needs positive zero rates, but this one is {zeros[node]:.4%}; "
            "use another method",
            node,
        )


def _spline(left: End, right: End, variable: Variable = RATE, origin: bool = True) -> Form:
    linear = all(isinstance(end, str) or end == 0 for end in (left, right))
    return cubic(variable, spline_slopes, linear=linear, origin=origin, left=left, right=right)


def _tension(sigma: float) -> Form:
    piece = Tension(sigma)
    return Form(RATE, piece.rule, piece, linear=True)


def _rational(floor: float) -> Form:
    rule, check = partial(rational.above_floor, floor=floor), partial(rational.check_floor, floor=floor)
    return Form(RT, rule, rational.QuadraticOverQuadratic(floor), check=check)


def _floored(summary: str, mean: positive.Mean) -> Family:
    return Family(
        summary, partial(cubic, RT, positive.floored_slopes, linear=False, mean=mean), READING, {"floor": 0.0}
    )


_FAMILIES = {
    "raw": Family("Linear on log discount factors: flat forwards between nodes", lambda: _RAW),
    "linear_rate": Family("Linear on zero rates", lambda: Form(RATE, line, linear=True)),
    "linear_log_rate": Family(
        "Linear on the log of zero rates, which must be positive",
        lambda: Form(LOG_RATE, line, check=_check_positive),
    ),
    "linear_discount": Family("Linear on discount factors", lambda: Form(DISCOUNT, line)),
    "linear_forward": Family(
        "Continuous piecewise linear forwards; zig-zags",
        lambda: cubic(RT, slopes.linear_forward, linear=True),
    ),
    "quadratic": Family(
        "Quadratic spline on zero rates; zig-zags", lambda: cubic(RATE, slopes.quadratic, linear=True)
    ),
    "natural_cubic": Family(
        "Cubic spline on zero rates, natural at both ends", lambda: _spline("natural", "natural")
    ),
    "clamped_cubic": Family(
        "Cubic spline on zero rates with given end slopes",
        lambda left_slope, right_slope: _spline(left_slope, right_slope),
        options={"left_slope": 0.0, "right_slope": 0.0},
    ),
    "not_a_knot_cubic": Family(
        "Cubic spline on zero rates, one cubic over each pair of end intervals",
        lambda: _spline("not_a_knot", "not_a_knot"),
    ),
    "financial_cubic": Family(
        "Cubic spline on zero rates, level at the long end", lambda: _spline("natural", 0.0)
    ),
    "quadratic_natural": Family(
        "McCulloch and Kochin's cubic spline on log discount factors",
        partial(_spline, "quadratic", "natural", RT),
        options={"origin": True},
    ),
    "bessel": Family("Local cubic on zero rates", lambda: cubic(RATE, slopes.bessel, linear=True)),
    "bessel_rt": Family(
        "Local cubic on log discount factors",
        partial(cubic, RT, slopes.bessel, linear=True),
        options={"origin": True},
    ),
    "hyman": Family(
        "Local cubic that keeps zero rates monotone", lambda: cubic(RATE, slopes.hyman, linear=False), READING
    ),
    "quartic": Family("Adams' smooth quartic forward", lambda: Form(RT, quartic.rule, linear=True)),
    "tension": Family("Spline under tension on zero rates", _tension, READING, {"sigma": 1.0}),
    "bspline": Family(
        "Penalised B-spline forward; a fit that does not reprice exactly",
        None,
        READING,
        {"lam": (1e-6,), "knots": None},
    ),
    "minimal": Family(
        "Hagan and West's least-squares quadratic forward",
        partial(cubic, RT, slopes.minimal, linear=True),
        READING,
        {"w": 0.8},
    ),
    "rational": Family("Rational forward that stays above a floor", _rational, READING, {"floor": 0.0}),
    "rational_quadlin": Family(
        "Quadratic over linear on zero rates",
        lambda: Form(RATE, rational.bessel_bends, rational.QuadraticOverLinear()),
        READING,
    ),
    "monotone_convex": Family(
        "Hagan and West's positive, local forward with no overshoot",
        monotone_convex.form,
        options={"positive": True},
    ),
    "monotone_convex_ameliorated": Family(
        "Monotone convex with smoothed node forwards",
        monotone_convex.form,
        READING,
        {"positive": True, "lam": 0.2},
    ),
    "harmonic_rt": _floored("Positive, local forward with stable hedges", positive.harmonic),
    "smooth_positive": _floored(
        "Local cubic forward, softly capped to stay positive", positive.softly_capped
    ),
    "monotone_rt": _floored("Local cubic forward, capped to stay positive", positive.capped),
}
# Fits that are one formula over all times, with a tail of their own and no steps at meetings.
FORMULAS = {
    "nelson_siegel": Family("A level, a slope and a hump; a fit", None, options={"tau1": None}),
    "svensson": Family(
        "Nelson–Siegel with a second hump, as central banks publish; a fit",
        None,
        options={"tau1": None, "tau2": None},
    ),
    "smith_wilson": Family(
        "The insurers' curve, whose forward tends to ufr; it reprices unless it has a lam",
        None,
        options={"ufr": 0.033, "alpha": 0.1, "convergence": None, "lam": None},
    ),
    "kernel_ridge": Family(
        "Filipović, Pelger and Ye's smooth discount curve; a fit for many bonds",
        None,
        options={"lam": (1.0,), "alpha": 0.05},
    ),
}
METHODS = Choices(
    "method",
    _FAMILIES | FORMULAS,
    {
        alias: name
        for name, aliases in {
            "raw": "log_linear flat_forward log_linear_discount linear_log_discount constant_forward",
            "linear_rate": "linear linear_zero",
            "linear_forward": "piecewise_linear_forward",
            "natural_cubic": "cubic cubic_spline natural natural_spline",
            "clamped_cubic": "clamped",
            "not_a_knot_cubic": "not_a_knot",
            "financial_cubic": "financial",
            "bessel": "hermite",
            "quartic": "adams",
            "monotone_convex": "hagan_west convex_monotone",
            "monotone_convex_ameliorated": "ameliorated",
            "harmonic_rt": "harmonic",
            "nelson_siegel": "ns",
            "svensson": "nss nelson_siegel_svensson",
        }.items()
        for alias in aliases.split()
    },
)
DEFAULT_METHOD = "monotone_convex"

_RANGES: dict[str, tuple[Callable[[Any], bool], str]] = {
    "sigma": (lambda value: 0 <= value <= 1e9, "from 0 to 1e9"),
    "w": (lambda value: 0 < value < 1, "between 0 and 1"),
    "lam": (
        lambda value: all(0 < each <= 1e6 for each in value) if isinstance(value, tuple) else 0 <= value <= 1,
        "above 0 and at most 1e6 for a fit, and from 0 to 1 for the ameliorated method",
    ),
    "alpha": (lambda value: 0.01 <= value <= 2, "from 0.01 to 2"),
    "convergence": (lambda value: 1 <= value <= 150, "from 1 to 150 years"),
    **dict.fromkeys(("tau1", "tau2"), (lambda value: 1e-3 <= value <= 1e3, "from 0.001 to 1,000 years")),
    **dict.fromkeys(
        ("floor", "left_slope", "right_slope", "ufr"),
        (lambda value: abs(value) <= 0.2, "a decimal no larger than 0.2, or have a % sign"),
    ),
}


@dataclass(frozen=True)
class Method:
    """A method with its options. `left` and `right` override its extrapolation.

    A `robust` fit looks for outliers. `knots` are those of a published Smith–Wilson curve. `period` is the
    years between compoundings of the rates that published βs give, or 0 where they are continuous.
    """

    name: str
    options: tuple[tuple[str, Any], ...] = ()
    left: str | None = None
    right: str | None = None
    robust: bool = False
    knots: tuple[float, ...] = ()
    period: float = 0.0

    def __post_init__(self) -> None:
        taken = METHODS[self.name].options
        for key, value in self.options:
            if key not in taken:
                offer = f"its options are {', '.join(taken)}" if taken else "it has none"
                raise CurveError(f"{key} is not an option of {self.name}; {offer}")
            if value == AUTO:
                if not self.is_fit or (key == "alpha" and self.name != "smith_wilson"):
                    raise CurveError(f"{self.name} cannot choose its own {key}; give a number")
            elif key in _RANGES and not _RANGES[key][0](value):
                raise CurveError(f"{key} must be {_RANGES[key][1]}")
        if self.robust and not self.is_fit:
            raise CurveError(f"robust is for a fit such as kernel_ridge; {self.name} reprices every quote")
        if self.is_formula and (self.left or self.right):
            raise CurveError(f"{self.name} has its own extrapolation; remove the options left and right")

    @property
    def is_fit(self) -> bool:
        return METHODS[self.name].form is None

    @property
    def settings(self) -> dict[str, Any]:
        return {**METHODS[self.name].options, **dict(self.options)}

    @property
    def is_formula(self) -> bool:
        return self.name in FORMULAS

    def changed(self, **options: Any) -> Method:
        return replace(self, options=tuple(sorted((dict(self.options) | options).items())))

    def bind(self, times: Array, dates: Array | None = None) -> Scheme:
        """`dates` are all the times on which the quotes depend."""
        if not (len(times) and np.isfinite(times[-1]) and times[0] > 0 and (times[1:] > times[:-1]).all()):
            raise CurveError("a curve needs at least one node, at times that rise from zero")
        form = METHODS[self.name].form
        if len(times) == 1 and self.name != "smith_wilson":
            return Spline(_RAW, times, None, None)
        if form is None:
            return self._fit(times, times if dates is None else dates)
        return Spline(form(**self.settings), times, self.left, self.right)

    def _fit(self, times: Array, dates: Array) -> Scheme:
        """An option that is yet to be chosen has its default."""
        settings = {**METHODS[self.name].options, **{key: each for key, each in self.options if each != AUTO}}
        if self.name == "bspline":
            return PenalisedSpline(times, self.left, self.right, **settings)
        if "tau1" in settings:
            formula = Svensson(times, tuple(settings.values()))
            return Compounded(formula, self.period) if self.period else formula
        knots = (
            np.array(self.knots) if self.knots else knots_among(times, dates, reprices=not settings["lam"])
        )
        if self.name == "kernel_ridge":
            return KernelRidge(times, knots, **settings)
        return SmithWilson(times, knots, ufr=settings["ufr"], alpha=settings["alpha"], lam=settings["lam"])


RAW = Method("raw")
