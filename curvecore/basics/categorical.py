"""A column with few distinct values."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from curvecore.basics.arrays import Array

T = TypeVar("T", bound=Hashable)


class Categorical(NamedTuple, Generic[T]):
    """A column as its distinct values and each row's place among them, so each value is worked on once."""

    values: Sequence[T]
    codes: Array

    @classmethod
    def of(cls, column: Sequence[T]) -> Categorical[T]:
        places = dict(zip(dict.fromkeys(column), itertools.count(), strict=False))
        return cls(list(places), np.fromiter(map(places.__getitem__, column), np.intp, len(column)))

    @classmethod
    def repeated(cls, value: T, count: int) -> Categorical[T]:
        return cls([value], np.zeros(count, dtype=np.intp))

    @classmethod
    def joined(cls, parts: Sequence[Categorical[T]]) -> Categorical[T]:
        """The columns end to end."""
        values = list(dict.fromkeys(value for part in parts for value in part.values))
        places = {value: place for place, value in enumerate(values)}
        codes = [
            part.codes if part.values == values else part.each([places[value] for value in part.values])
            for part in parts
        ]
        return cls(values, np.concatenate(codes).astype(np.intp, copy=False))

    def each(self, by_value: Sequence[object]) -> Array:
        """Spread one answer for each distinct value to the rows."""
        return np.array(by_value).take(self.codes)

    def take(self, positions: Array) -> Categorical[T]:
        return Categorical(self.values, self.codes.take(positions))

    def rows(self, positions: Array) -> Categorical[T]:
        """Some of the rows, in their order, with only the values that they use."""
        if len(positions) == len(self.codes) and np.bincount(self.codes, minlength=len(self.values)).all():
            return self
        used, codes = np.unique(self.codes[positions], return_inverse=True)
        return Categorical([self.values[place] for place in used], codes)
