"""One table's cells as numbers: sizes, incomes and edges, each with the precision of its print."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..arithmetic import ZERO, ratio
from ..arithmetic.convert import exact_at
from ..arithmetic.parsing import from_parts
from ..arithmetic.working import absolute
from ..errors import InputError
from ..model.validation import shown
from . import brackets
from .grid import Cell, Cutout
from .numerals import Numeral, Numerals, is_blank, is_number
from .options import Options

Figure = Any
"""A rational, or None for a blank edge."""
_WORDS = {"share": "income share", "upper": "upper edge", "lower": "lower edge"}
_OPEN_ENDS = frozenset({"inf", "+inf", "-inf", "infinity", "∞", "open", "and over", "or more", "+"})
_LEAST_SLACK = from_parts(1, -5)
_MOST_SLACK = from_parts(2, -2)


@dataclass(eq=False)
class Column:
    """Each value is known to within its ``radii``. ``running`` is the radius of running totals."""

    values: list[Figure]
    radii: list[Figure]
    running: Figure | None = None
    half_unit: Figure = ZERO
    """Half the last printed place, whatever precision the user states."""
    is_percent: bool = False

    @classmethod
    def exactly(cls, values: list[Figure]) -> Column:
        return cls(values, [ZERO] * len(values))

    def take(self, order: list[int]) -> Column:
        values, radii = ([x[i] for i in order] for x in (self.values, self.radii))
        return Column(values, radii, None, self.half_unit, self.is_percent)


@dataclass
class Figures:
    """``kind`` is "mean", or else ``incomes`` are shares or totals."""

    places: Cutout
    positions: list[int | None]
    sizes: Column
    incomes: Column
    kind: str
    edges: dict[str, Column] = field(default_factory=dict)

    def take(self, order: list[int]) -> Figures:
        edges = {side: column.take(order) for side, column in self.edges.items()}
        positions = [self.positions[i] for i in order]
        return Figures(
            self.places,
            positions,
            self.sizes.take(order),
            self.incomes.take(order),
            self.kind,
            edges,
        )

    def place(self, group: int) -> str:
        position = self.positions[group - 1]
        return "the remainder" if position is None else self.places.place(position)


class Reader:
    """Reads the columns of one table, and collects what the user should be told."""

    def __init__(
        self, table: Cutout, numerals: Numerals, options: Options, notes: list[str]
    ) -> None:
        self.table = table
        self.numerals = numerals
        self.options = options
        self.notes = notes

    def column(self, role: str, precision: str, may_lack: list[bool] | None = None) -> Column:
        """A column in which a blank is an error, or 0 where it ``may_lack`` a figure."""
        cells, what = self.table.columns[role], _WORDS.get(role, role)
        column = self._numbers(cells, what, precision)
        for i, value in enumerate(column.values):
            if value is None:
                if not (may_lack and may_lack[i]):
                    raise InputError(
                        f"the {what} of group {i + 1} is missing in {cells[i].place}; fill it in, "
                        "or merge the group with the one beside it"
                    )
                column.values[i] = column.radii[i] = ZERO
        return column

    def _numbers(self, cells: Sequence[Cell], what: str, precision: str) -> Column:
        numbers = self.numerals.column(cells, what)
        present = [x for x in numbers if x]
        places = [x.exponent for x in present if x.exponent is not None]
        half_unit = from_parts(5, min(places) - 1) if places else ZERO
        step = self.options.step(precision)
        radius = half_unit if step is None else ratio(absolute(exact_at(step, "--precision")), 2)
        if self.options.wants_outer and present:
            told = f"to within {shown(radius)}" if radius else "as exact"
            self.notes.append(
                f"took each {what} {told} (--precision {precision}=STEP changes that)"
            )
        radii = [
            ZERO if x is None or (x.exponent is None and step is None) else radius for x in numbers
        ]
        column = Column([x and x.value for x in numbers], radii, None, half_unit)
        column.is_percent = _is_percent(cells, numbers, what)
        return column

    def scalar(self, name: str) -> Column | None:
        cell = self.table.scalars.get(name)
        if cell is None:
            return None
        if cell.row < 0:
            step = self.options.step(name.replace(" ", "-")) or 0
            return Column(
                [exact_at(cell.text, name)], [ratio(absolute(exact_at(step, "--precision")), 2)]
            )
        if is_blank(cell.text):
            self.notes.append(f"the {name} is blank, and so is not used")
            return None
        return self._numbers([cell], name, name.replace(" ", "-"))

    def edges(self) -> dict[str, Column]:
        """Lower and upper edges, with None where unknown. Those in bracket text are exact."""
        found: dict[str, Column] = {}
        for role in ("bracket", "lower", "upper"):
            cells = self.table.columns.get(role)
            if cells is None:
                continue
            cells = [c._replace(text="") if c.text.lower() in _OPEN_ENDS else c for c in cells]
            words = sum(not is_number(c.text) and any(map(str.isdigit, c.text)) for c in cells)
            if role == "bracket" or 2 * words > len(cells):
                both = [end for cell in cells for end in brackets.ends(cell)]
                values = [x and x.value for x in self.numerals.column(both, "edge")]
                found |= {
                    "lower": Column.exactly(values[::2]),
                    "upper": Column.exactly(values[1::2]),
                }
            else:
                found[role] = self._numbers(cells, _WORDS[role], "edge")
        return found

    def whole(self, column: Column, what: str, advice: str) -> Figure:
        """1 or 100, whichever the shares add up to within their rounding."""
        amount = sum(column.values)
        whole = fitting_whole(amount, len(column.values) * column.half_unit)
        if whole is None:
            raise InputError(
                f"the {what} sum to {shown(amount)}, which misses 1 and 100 by more than rounding; "
                f"a group may be missing or counted twice. {advice}".strip()
            )
        if amount != whole:
            self.notes.append(f"normalised {what} that miss {whole} by rounding")
        return whole


def fitting_whole(amount: Figure, slack: Figure) -> int | None:
    for whole in (1, 100):
        if abs(amount - whole) <= min(max(slack, whole * _LEAST_SLACK), whole * _MOST_SLACK):
            return whole
    return None


def _is_percent(cells: Sequence[Cell], numbers: list[Numeral | None], what: str) -> bool:
    """Offices often put the sign on the first figure only; 10% beside 0.2 is another matter."""
    signs = {x.percent for x in numbers if x}
    if len(signs) == 2 and not 98 <= sum(x.value for x in numbers if x) <= 102:
        bare = next(cell for cell, x in zip(cells, numbers) if x and not x.percent)
        raise InputError(
            f"the {what} in {bare.place} has no percent sign and others do; use one unit"
        )
    return True in signs
