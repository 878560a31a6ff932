"""How two libraries are checked against each other, and timed."""

from __future__ import annotations

import statistics
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


class Result(NamedTuple):
    work: str
    theirs: float
    ours: float


def race(
    work: str, theirs: Callable[[], list[float]], ours: Callable[[], list[float]], rounds: int
) -> Result:
    """The two sides take turns, so that a drift in the machine's speed falls on both."""
    their_times, our_times = [], []
    for _ in range(rounds):
        their_times += theirs()
        our_times += ours()
    return Result(work, statistics.median(their_times), statistics.median(our_times))


def agree(ours: Any, theirs: Any, tolerance: float) -> None:
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=tolerance)
