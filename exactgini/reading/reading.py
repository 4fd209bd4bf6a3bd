"""Define ``Reading``, which says what the cells of a file are.

The package ``propose`` yields readings, and ``cut`` follows one to collect the cells of each table.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum
from itertools import islice
from typing import Any, NamedTuple

from ..errors import quoted
from .grid import Area, Series, letters
from .options import EDGES, INCOMES, NO_INCOMES, OVERALL, Options, columns, denies_incomes, named
from .words import headers


class Strength(IntEnum):
    """A Strength says how clearly the file's words, or the options, answer a question."""

    NONE = 0
    HINTED = 1
    NAMED = 2


class SizeKind(Enum):
    """A SizeKind says whether the groups' sizes are counts, shares or running totals.

    The values are the roles that ``words.vocabulary`` gives to headers.
    """

    COUNTS = "population"
    SHARES = "population share"
    RUNNING = "p"


class Evidence(NamedTuple):
    """This class holds how clearly a file says who the ``groups`` are, and what the ``figures``
    are.
    """

    groups: Strength = Strength.NONE
    figures: Strength = Strength.NONE

    @property
    def is_strong(self) -> bool:
        """Tell whether the evidence suffices even in a file that holds more than the table."""
        return self.groups == Strength.NAMED or self == (Strength.HINTED, Strength.NAMED)


class Meaning(NamedTuple):
    """This class holds what headers or options say about a reading's figures, beyond
    their roles.
    """

    sizes: SizeKind = SizeKind.COUNTS
    incomes_run: bool = False
    shares_are_guessed: bool = False
    """This is true if no word calls the incomes shares, so they need not sum to 1 or 100."""
    means_are_guessed: bool = False
    """This is true if the incomes are taken as means only because they do not look like shares."""
    groups: str = ""
    """This is the scale of the ranks, if the groups are named by them.

    ``words.spans`` defines the scales.
    """
    error_titles: str = ""
    size_titles: tuple[str, ...] = ()
    """These are the texts that may give the unit of running sizes, the nearest first."""
    counts_persons: bool = False
    """This is true if the file says that its sizes count single people, so that 0 means nobody."""


@dataclass(frozen=True)
class Reading:
    """A Reading is one interpretation of a file: it says which cells have which role.

    ``cells`` maps each role, named as its option is, to its cells, and starts with the incomes.
    ``header`` names each column. If ``across`` is true, each row is a table. Otherwise a table is a
    column, or those rows of a column that share their labels in the columns ``by``. ``given`` holds
    the user's options, and ``options`` also has those added when the reading was proposed.
    """

    cells: Mapping[str, Area | Series]
    header: Sequence[str]
    options: Options
    is_ranged: bool
    """This is true if the rows are a block of the sheet, and not all the rows below a header."""
    header_row: int = 0
    across: bool = False
    by: Sequence[int] = ()
    meaning: Meaning = Meaning()  # noqa: RUF009
    notes: tuple[str, ...] = ()
    evidence: Evidence = Evidence()  # noqa: RUF009
    doubt: str = ""
    """This is a question that the file's words leave open. A reading with one is never solved."""
    given: Options = field(default_factory=Options)
    used: tuple[str, ...] = ()
    """These options took effect when the reading was proposed, and no later step reads them."""

    def with_cells(self, **cells: Area | Series) -> Reading:
        return replace(self, cells={**self.cells, **cells})

    def is_open(self, role: str) -> bool:
        """Tell whether a role is still free: no option and no earlier step has settled it."""
        return role not in self.cells and role not in columns(self.options)

    def with_columns(self, role: str, found: Sequence[int]) -> Reading:
        """Return the reading with the columns ``found`` in a role, if that role is still free."""
        if not found or not self.is_open(role):
            return self
        return self.with_cells(**{role: Area(self.all_rows, found)})

    def with_meaning(self, **changes: Any) -> Reading:
        return replace(self, meaning=self.meaning._replace(**changes))

    def with_options(self, **options: Any) -> Reading:
        merged: Any = {**self.options, **options}
        return replace(self, options=merged)

    @property
    def guessed_extras(self) -> list[str]:
        """Return the roles that only narrow the bounds, and that the user did not ask for."""
        extras = (*EDGES, *OVERALL) if self.has_incomes else OVERALL
        return [x for x in extras if x in self.cells and x not in columns(self.options)]

    def without(self, role: str) -> Reading:
        return replace(self, cells={name: x for name, x in self.cells.items() if name != role})

    def noting(self, *notes: str) -> Reading:
        return replace(self, notes=(*self.notes, *notes))

    def doubting(self, doubt: str) -> Reading:
        return replace(self, doubt=self.doubt or doubt)

    @property
    def areas(self) -> dict[str, Area]:
        return {role: x for role, x in self.cells.items() if isinstance(x, Area)}

    @property
    def main_areas(self) -> dict[str, Area]:
        """Return the areas whose figures make the tables, by role.

        These are the incomes or, if there are none, the counts or edges. Incomes have the role
        "income" until they are known to be means, totals or shares.
        """
        found = {role: x for role, x in self.areas.items() if role in (*INCOMES, "income")}
        return found or dict(islice(self.areas.items(), 1))

    @property
    def role(self) -> str:
        return next(iter(self.main_areas))

    @property
    def main_area(self) -> Area:
        return self.main_areas[self.role]

    @property
    def main_name(self) -> str:
        """Return the header or the cell range of the main area, quoted for a message."""
        return quoted(self.option_text(self.main_area))

    @property
    def title(self) -> str:
        """Return the header of the main area's first column."""
        return self.header[self.main_area.columns[0]]

    @property
    def all_rows(self) -> Sequence[int]:
        """Return the rows of all main areas together."""
        if len(self.main_areas) == 1:
            return self.main_area.rows
        return sorted({row for area in self.main_areas.values() for row in area.rows})

    def has(self, *roles: str) -> bool:
        """Tell whether the reading has cells for any of these roles."""
        return not self.cells.keys().isdisjoint(roles)

    @property
    def has_incomes(self) -> bool:
        """Tell whether the reading has incomes, and not only counts or percentile edges."""
        return self.has(*INCOMES, "income")

    @property
    def is_tidy(self) -> bool:
        """Tell whether this is a reading of the tidy CSV that ``exactgini read`` prints."""
        return self.has("floor")

    @property
    def is_nested(self) -> bool:
        return bool(self.options.get("nested"))

    @property
    def sizes_said(self) -> str:
        """Return what the reading says about the groups' sizes.

        That is "given" if cells hold them, "none" if the user calls the groups equal, or else "".
        """
        return "given" if self.has("population") else (self.options.get("population") or "").lower()

    @property
    def sizes_run(self) -> bool:
        return self.meaning.sizes is SizeKind.RUNNING

    @property
    def is_running(self) -> bool:
        return self.meaning.incomes_run or self.sizes_run

    @property
    def unused(self) -> list[int]:
        used = {j for area in self.areas.values() for j in area.columns}
        return sorted(set(range(len(self.header))) - used - set(self.by))

    @property
    def is_given(self) -> bool:
        """Tell whether the user has said which figures make the tables, and what they are."""
        if self.role not in named(self.given):
            return False
        return (
            self.role != "population" or denies_incomes(self.given) or "edge" in named(self.given)
        )

    def columns_of(self, role: str) -> Sequence[int]:
        area = self.areas.get(role)
        return area.columns if area else []

    def label(self, column: int) -> str:
        name = self.header[column]
        is_unique = name and self.header.count(name) == 1
        return name if is_unique else f"{name} {letters(column)}".strip()

    def option_text(self, area: Area) -> str:
        """Return the text by which an option would name an area.

        That is the area's headers where they are sure to find it, and otherwise its cell range.
        """
        names = [self.header[j] for j in area.columns]
        if self.is_ranged or area.rows != self.main_area.rows or not "".join(names).isprintable():
            return str(area)
        before, _, after = names[0].partition("1")
        for text in (f"{before}*{after}" if len(names) > 1 else names[0], ",".join(names)):
            is_found = headers.matching(self.header, text) == list(area.columns)
            if is_found and text.lower() != "none":
                return text
        return str(area)

    def as_options(self) -> dict[str, Any]:
        """Return the options that would give this reading again."""
        told = columns(self.options)
        found = {role: self.option_text(x) for role, x in self.areas.items() if role not in told}
        by = [self.option_text(Area(self.all_rows, [j])) for j in self.by]
        options = {**dict.fromkeys(self.cells), **self.options, **found}
        options["by"] = self.options["by"] or by
        options["tables"] = "rows" if self.across else "columns"
        return options if self.has_incomes else options | NO_INCOMES
