"""Charts for notebooks. They need matplotlib, which the extra `plot` installs."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from curvecore.basics.errors import CurveError
from curvecore.curves.curve import Curve
from curvecore.dates.serials import iso
from curvecore.reports.report import Report

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS = 2_000


def _axes(given: Axes | None) -> Axes:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise CurveError("plots need matplotlib; install it with pip install matplotlib") from None
    axes = given or pyplot.subplots(figsize=(9, 4.5), layout="constrained")[1]
    axes.grid(axis="y", alpha=0.3)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def plot_curve(curve: Curve, given: Axes | None = None) -> Axes:
    axes, nodes = _axes(given), curve.calibration.whole.times
    times = np.union1d(np.linspace(0, nodes.max(), _POINTS)[1:], nodes)
    (zeros,) = axes.plot(times, 100 * curve.y(times) / times, label=f"{curve.name} zero")
    axes.plot(nodes, 100 * curve.y(nodes) / nodes, "o", markersize=3, color=zeros.get_color())
    axes.plot(times, 100 * curve.forward(times), label=f"{curve.name} forward")
    title = f"{curve.name}, {iso(curve.today)}, {curve.calibration.method.name}"
    axes.set(title=title, xlabel="Years", ylabel="Continuous rate (%)", xlim=(0, None))
    axes.legend(frameon=False)
    return axes


def plot_ladder(ladder: Report, currency: str, given: Axes | None = None) -> Axes:
    """`ladder` is the result of `delta`. Each curve has its own colour."""
    axes, (curves, labels, deltas) = _axes(given), map(np.array, ladder.columns)
    for name in dict.fromkeys(curves.tolist()):
        axes.bar(np.flatnonzero(curves == name), deltas[curves == name], label=name)
    axes.set_xticks(range(len(labels)), labels.tolist(), rotation=90, fontsize="small")
    axes.axhline(0, color="black", linewidth=0.6)
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.set(title="Delta ladder", ylabel=f"{currency} for +1 bp".strip())
    axes.legend(frameon=False)
    return axes
