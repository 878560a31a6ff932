"""The shape of one interval, as a function of x from 0 to 1 and a few parameters."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from curvecore.basics.arrays import Array
from curvecore.interpolation.smooth import STEP, steps


class Piece(ABC):
    """`p[k]` is parameter k. `value` and `slope` take arrays or plain floats; `h` is the interval's width."""

    linear = False

    def prepare(self, p: Array) -> Array:
        """Whatever `value` and `slope` would rather be given for each interval than its parameters."""
        return p

    @abstractmethod
    def value(self, x: Any, h: Any, p: Any) -> Any: ...

    @abstractmethod
    def slope(self, x: Any, h: Any, p: Any) -> Any:
        """The derivative by time."""

    def partials(self, x: Array, h: Array, p: Array, interval: Array) -> Array:
        """∂value/∂p[k], one row for each k, at points in the given intervals."""
        moved = self.prepare(p[:, None, :] + 1j * STEP * np.eye(len(p))[:, :, None])
        return self.value(x, h, moved.take(interval, axis=-1)).imag / STEP

    def end_value(self, x: float, h: float, p: Array) -> Any:
        """`value` where extrapolation starts, from unprepared parameters that may be complex."""
        return self.value(x, h, self.prepare(p))

    def end_slope(self, x: float, h: float, p: Array) -> Any:
        return self.slope(x, h, self.prepare(p))


class Polynomial(Piece):
    """Σ p[k]·x^k."""

    linear = True

    def value(self, x: Any, h: Any, p: Any) -> Any:
        total = p[-1] * x
        for k in range(len(p) - 2, 0, -1):
            total += p[k]
            total *= x
        total += p[0]
        return total

    def slope(self, x: Any, h: Any, p: Any) -> Any:
        total = (len(p) - 1) * p[-1]
        for k in range(len(p) - 2, 0, -1):
            total = total * x + k * p[k]
        return total / h

    def partials(self, x: Array, h: Array, p: Array, interval: Array) -> Array:
        return np.vander(x, len(p), increasing=True).T


POLYNOMIAL = Polynomial()


def line(h: Array, y: Array) -> Array:
    return np.array([y[..., :-1], steps(y)])


def hermite(h: Array, y: Array, slopes: Array) -> Array:
    """The cubics through values `y` with these slopes at the knots."""
    rise, left, right = steps(y), h * slopes[..., :-1], h * slopes[..., 1:]
    bend = left + right - 2 * rise
    return np.array([y[..., :-1], left, rise - left - bend, bend])
