"""The field that each column claims, and how clearly."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from curvecore.basics.arrays import Array
from curvecore.basics.categorical import Categorical
from curvecore.basics.errors import CurveError, unknown
from curvecore.basics.rules import Rule
from curvecore.products.terms import Term
from curvecore.reading.cells.labels import bare_number
from curvecore.reading.cells.values import Plain, shown
from curvecore.reading.meaning import contents, vocabulary
from curvecore.reading.meaning.choices import position_of
from curvecore.reading.meaning.headers import Header, header_of
from curvecore.reading.meaning.vocabulary import Field

# The rank of a column that the option `columns` names.
CHOSEN = -1


class Clarity(IntEnum):
    CLEAR = 0
    SUGGESTED = 1
    UNKNOWN = 2
    # A name, a comment or another system's figure.
    OTHER_MATTER = 3
    IGNORED = 4


class Claim(NamedTuple):
    """Of two claims on a field, the lower `rank` is the more specific."""

    field: Field
    rank: int
    clarity: Clarity
    needs_fit: bool


class _Phrase(NamedTuple):
    field: Field
    rank: int
    mark: str
    words: frozenset[str]


@cache
def _phrases(table: str) -> list[_Phrase]:
    found = [
        _Phrase(field=field, rank=rank, mark=phrase.strip()[0], words=frozenset(phrase.strip(" ?~=").split()))
        for field in vocabulary.FIELDS
        if table in field.tables
        for rank, equals in enumerate(field.phrases.split(";"))
        for phrase in equals.split(",")
    ]
    return sorted(found, key=lambda phrase: -len(phrase.words))


@cache
def _other_matters(table: str) -> frozenset[str]:
    return frozenset(vocabulary.OTHER_MATTERS[table].split())


@lru_cache(maxsize=4096)
def claims(words: frozenset[str], table: str) -> list[Claim]:
    """The fields that a header's words may name: the clear ones first, and then the longer phrases."""
    found, other_matters = [], _other_matters(table)
    for field, rank, mark, phrase in _phrases(table):
        if not phrase <= words:
            continue
        rest = words - phrase
        if mark != "=":
            rest -= {*vocabulary.IDLE[table].split(), *field.idle.split()}
        if not rest and mark != "~":
            found.append(
                (
                    (Clarity.CLEAR, 0, 0),
                    Claim(field=field, rank=rank, clarity=Clarity.CLEAR, needs_fit=mark == "?"),
                )
            )
        elif table == vocabulary.TRADES and field.key in vocabulary.NEVER_SUGGESTED:
            continue
        elif mark != "=" or rest & other_matters:
            # Par alone is a face value, but with any other word it is a mark.
            is_other = rest & other_matters or (rest and phrase <= other_matters)
            clarity = Clarity.OTHER_MATTER if is_other else Clarity.SUGGESTED
            # 'Cap Rate' is about the cap, and 'Forward Rate 3M' about the forward.
            order = (clarity, field not in (*vocabulary.FEATURES, *vocabulary.NOT_PRICED), len(rest))
            found.append((order, Claim(field=field, rank=rank, clarity=clarity, needs_fit=True)))
    return [claim for _, claim in sorted(found, key=lambda pair: pair[0])]


def named_fields(headers: Iterable[Header], table: str) -> set[str]:
    """The fields that a row would name clearly if it were the headers. Each cell counts once."""
    found = set()
    for header in headers:
        clear = [claim for claim in claims(header.words, table) if claim.clarity == Clarity.CLEAR]
        found |= {min(clear, key=lambda claim: claim.needs_fit).field.key} if clear else set()
    return found


def find_column(name: str, headers: Sequence[Plain], table: str) -> int | None:
    """By its header, or else by what the header means, so that Currency finds Ccy."""
    position = position_of(name, headers)
    if position is None and (wanted := named_fields([header_of(name)], table)):
        alike = [i for i, cell in enumerate(headers) if named_fields([header_of(cell)], table) == wanted]
        return alike[0] if len(alike) == 1 else None
    return position


@dataclass(frozen=True, eq=False)
class Column:
    """`field` is the key of the field that it claims, or blank. `position` counts from 0.

    A column that was put together from others has their names in `sources`.
    """

    position: int
    header: Header
    cells: Sequence[Plain]
    field: str = ""
    rank: int = 0
    clarity: Clarity = Clarity.UNKNOWN
    sources: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """What messages and options call it."""
        return self.header.text or f"#{self.position + 1}"

    @property
    def is_clear(self) -> bool:
        return self.clarity == Clarity.CLEAR

    @cached_property
    def coded(self) -> Categorical[Plain]:
        """Its distinct cells, and each row's place among them. As a key TRUE equals 1, so it becomes text."""
        coded = Categorical.of(self.cells)
        if (True in coded.values or False in coded.values) and bool in self.kinds:
            return Categorical.of([shown(cell) if type(cell) is bool else cell for cell in self.cells])
        return coded

    @property
    def distinct(self) -> Sequence[Plain]:
        return self.coded.values

    @cached_property
    def kinds(self) -> set[type]:
        """The types of its cells."""
        return set(map(type, self.cells))

    @property
    def texts(self) -> list[str]:
        """Its distinct cells of text."""
        return [cell for cell in self.distinct if type(cell) is str] if str in self.kinds else []

    @cached_property
    def sample(self) -> list[Plain]:
        return contents.sample(self.cells)

    @cached_property
    def counts_rows(self) -> bool:
        """Whether it is a first column that numbers the rows, as a DataFrame's index does."""
        numbers = [bare_number(cell) for cell in self.cells]
        return self.position == 0 and any(
            numbers == list(range(first, first + len(numbers))) for first in (0, 1)
        )

    def only(self, rows: Sequence[int]) -> Column:
        return replace(self, cells=[self.cells[row] for row in rows])

    def kept(self, rows: Array) -> Column:
        """The same column, blank but for these rows."""
        if rows.all():
            return self
        cells = [cell if is_kept else None for cell, is_kept in zip(self.cells, rows.tolist(), strict=True)]
        return replace(self, cells=cells)

    @cached_property
    def is_blank(self) -> bool:
        return all(cell is None for cell in self.cells)

    @property
    def names(self) -> tuple[str, ...]:
        """Those of the typed columns that it stands for."""
        return self.sources or (self.name,)

    def holds(self, what: str) -> bool:
        """Whether it holds anything, and most of that passes one of the tests in `contents`."""
        return bool(self.sample) and contents.mostly(contents.TESTS[what], self.sample)


@cache
def title_of(key: str) -> str:
    """The documented header of a field."""
    return next((field.name for field in vocabulary.FIELDS if field.key == key), None) or Term(key).header


def understand(position: int, header: Header, cells: Sequence[Plain], table: str) -> Column:
    """The first claim that the contents bear out; failing that, a clear one that does not need them to."""
    if header.is_ignored:
        return Column(position, header, cells, clarity=Clarity.IGNORED)
    possible = claims(header.words, table)
    clear = [claim for claim in possible if claim.clarity == Clarity.CLEAR]
    firm = [claim for claim in clear if not claim.needs_fit or header.is_chosen]
    if header.is_chosen and not clear:
        names = [field.name for field in vocabulary.FIELDS if table in field.tables]
        wanted = " ".join(sorted(header.words - {"?"}))
        raise CurveError(f"columns: {header.text}: {unknown('header', wanted, names)}")
    if firm and len({claim.field for claim in clear}) == 1:
        chosen: Claim | None = firm[0]
    else:
        values = contents.sample(cells)

        def fits(claim: Claim) -> bool:
            return bool(values) and contents.mostly(contents.TESTS[claim.field.holds], values)

        unclear = [claim for claim in possible if claim.clarity != Clarity.CLEAR]
        chosen = (
            next(filter(fits, clear), None) or next(iter(firm), None) or next(filter(fits, unclear), None)
        )
    if chosen is None:
        is_other = bool(header.words & _other_matters(table))
        return Column(position, header, cells, clarity=Clarity.OTHER_MATTER if is_other else Clarity.UNKNOWN)
    return Column(
        position=position,
        header=header,
        cells=cells,
        field=chosen.field.key,
        rank=CHOSEN if header.is_chosen else chosen.rank,
        clarity=chosen.clarity,
    )


def best_claims(columns: Iterable[Column]) -> dict[str, Column]:
    """The most specific clear claim on each field. Equal claims that differ are refused."""
    best: dict[str, Column] = {}
    for column in sorted(
        (each for each in columns if each.is_clear), key=lambda each: (not each.sample, each.rank)
    ):
        first = best.setdefault(column.field, column)
        if column.sample and column.rank == first.rank and tuple(column.cells) != tuple(first.cells):
            raise rival_claims(first, column)
    return best


def rival_claims(first: Column, second: Column) -> CurveError:
    if first.name == second.name:
        problem = f"two columns are headed '{first.name}'; select one table, or rename one of them"
    else:
        problem = (
            f"the columns '{first.name}' and '{second.name}' both give the {title_of(first.field)}, and they "
            f"differ; set one aside, as with the option ignore={second.name}"
        )
    return CurveError(problem, Rule.RIVALS, column=second.name)
