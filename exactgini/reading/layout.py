"""``Layout``: which cells are what. ``find`` proposes one, and ``cut`` follows it."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from .grid import Area, Strip, letters
from .options import INCOMES, NO_INCOMES, Options, columns, several
from .words import headers


@dataclass
class Layout:
    """``cells`` is keyed by option, and starts with the incomes. ``header`` names each column.

    In ``across``, a table is a row. Otherwise it is a column, or its rows with one ``by`` label.
    ``kinds`` holds what a header adds to a role, such as that its figures are running totals.
    """

    cells: dict[str, Area | Strip]
    header: Sequence[str]
    is_ranged: bool
    across: bool = False
    by: list[int] = field(default_factory=list)
    nested: bool = False
    kinds: dict[str, str] = field(default_factory=dict)

    @property
    def areas(self) -> dict[str, Area]:
        return {role: x for role, x in self.cells.items() if isinstance(x, Area)}

    @property
    def leads(self) -> dict[str, Area]:
        """The figures that make tables. ``income`` is their role until ``find`` knows more."""
        found = {role: x for role, x in self.areas.items() if role in (*INCOMES, "income")}
        return found or dict(islice(self.areas.items(), 1))

    @property
    def has_incomes(self) -> bool:
        """If not, the tables are of counts or of percentile limits."""
        return not self.cells.keys().isdisjoint((*INCOMES, "income"))

    @property
    def lead(self) -> Area:
        return next(iter(self.leads.values()))

    @property
    def unused(self) -> list[int]:
        used = {j for area in self.areas.values() for j in area.columns}
        return sorted(set(range(len(self.header))) - used - set(self.by))

    def label(self, column: int) -> str:
        name = self.header[column]
        is_unique = name and self.header.count(name) == 1
        return name if is_unique else f"{name} {letters(column)}".strip()

    def spelled(self, area: Area) -> str:
        """As a user would give it: by header where that is sure to find it, else by range."""
        names = [self.header[j] for j in area.columns]
        if not self.is_ranged and area.rows == self.lead.rows:
            stem = names[0].partition("1")
            for text in (f"{stem[0]}*{stem[2]}" if names[1:] else names[0], ",".join(names)):
                if headers.matching(self.header, text) == list(area.columns):
                    return text
        return str(area)

    def as_options(self, given: Options) -> str:
        """The options that give this layout again."""
        named = columns(given)
        found = {role: self.spelled(x) for role, x in self.areas.items() if role not in named}
        whole = [*self.leads.values()]
        rows = self.lead.rows if len(whole) == 1 else sorted({r for x in whole for r in x.rows})
        by = given["by"] or [self.spelled(Area(rows, [j])) for j in self.by]
        options: dict[str, object] = {**dict.fromkeys(self.cells), **given, **found, "by": by}
        options.pop("lines", None)
        options |= {"tables": "rows" if self.across else "columns", "nested": self.nested}
        options |= {} if self.has_incomes else NO_INCOMES
        options["floor"] = "none" if given["floor"] is None else given["floor"] or None
        words: list[str] = []
        for name, value in options.items():
            if isinstance(value, Mapping):
                value = [f"{k}={x}" for k, v in value.items() for x in several(v)]
            for text in [] if value is None or value is False else several(value):
                words += [f"--{name.replace('_', '-')}", *[text] * (value is not True)]
        return shlex.join(words)
