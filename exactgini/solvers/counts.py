"""Optimal bounds for pieces, which is what counts and limits are.

docs/mathematics/counts.md derives them.
Income given at the rank t draws G towards 2t − 1. So it goes to the poorest first for the lower
bound, and to the richest first for the upper.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from ..arithmetic import Number, ratio
from ..arithmetic.surds import surd
from ..certificates.bracket_checker import End, value
from ..certificates.bracket_result import BracketBounds
from ..model.bracket_data import BracketData, pieces
from ..model.filling import Side, doubled_rank, fill, people_in
from ..model.pieces import Layer, Pieces


def solve(data: BracketData) -> BracketBounds:
    return BracketBounds(data, "linear", end(pieces(data), "lower"), end(pieces(data), "upper"))


def end(table: Pieces, side: Side) -> End:
    """Each budget first gets its least income. More is then given for as long as that helps."""
    means: list[Any] = table.lows[:]
    people = table.p[-1]
    pivots = [fill(table, side, budget.pieces, budget.least, means) for budget in table.budgets]
    rooms = [budget.most - budget.least for budget in table.budgets]
    escapes = False
    if table.free or any(rooms):
        escapes = _Raising(table, side, means, rooms, pivots).helps_without_end()
    bound = value(table, side, means, escapes)
    multipliers: list[Number] = [ratio(pivot - people, people) for pivot in pivots]
    for i, room in enumerate(rooms):
        if room:  # a budget that is not used up needs no price beyond the bound
            multipliers[i] = (max if side == "lower" else min)(multipliers[i], bound)
    return End(bound, means, multipliers, escapes)


class _Raising:
    """Raises the means in place. With ranks counted in people, 1 + G is ``moment/income``."""

    def __init__(
        self, table: Pieces, side: Side, means: list[Any], rooms: list[Number], pivots: list[Number]
    ) -> None:
        self.table, self.side, self.means, self.rooms, self.pivots = (
            table,
            side,
            means,
            rooms,
            pivots,
        )
        self.owners = {j: i for i, budget in enumerate(table.budgets) for j in budget.pieces}
        self.income: Number = table.income(range(len(means)), means) or 0
        self.moment: Number = 0

    def helps_without_end(self) -> bool:
        table, means = self.table, self.means
        if not self.income:  # nobody need have anything
            if self.side == "upper":
                return True
            run, _, stop = next(x for x in table.layers(table.free, means) if x[2] != 0)
            for j in run:
                means[j] = stop or 1
            return False
        self.moment = table.p[-1] * self.income * (1 + value(table, self.side, means))
        return self._from_the_poorest() if self.side == "lower" else self._from_the_richest()

    def _room(self, piece: int) -> Number | None:
        return self.rooms[self.owners[piece]] if piece in self.owners else None

    def _give(self, piece: int, amount: Number, start: Number, stop: Number) -> None:
        """Evenly to the ranks from ``stop`` down to ``start``."""
        self.income += amount
        self.moment += amount * (start + stop)
        if piece in self.owners:
            self.rooms[self.owners[piece]] -= amount
            if not self._room(piece):
                self.pivots[self.owners[piece]] = 2 * start

    def _layers(self) -> Iterator[Layer]:
        table = self.table
        blocks: list[Sequence[int]] = [
            x.pieces for x, room in zip(table.budgets, self.rooms) if room
        ]
        if not blocks:
            return table.layers(table.free, self.means)
        found = [layer for x in (*blocks, table.free) for layer in table.layers(x, self.means)]
        return iter(sorted(found, key=lambda layer: doubled_rank(table, layer[0])))

    def _from_the_poorest(self) -> bool:
        """Raise incomes from the bottom while that lowers G. True if it does so without end."""
        for run, start, stop in self._layers():
            rank, room = doubled_rank(self.table, run), self._room(run[0])
            if self.moment <= rank * self.income:
                return False
            people = people_in(self.table, run)
            amounts = [
                x
                for x in (room, None if stop is None else people * (stop - start))
                if x is not None
            ]
            if not amounts:
                return True
            if amount := min(amounts):
                for j in run:
                    self.means[j] = start + ratio(amount, people)
                self._give(run[0], amount, ratio(rank, 2), ratio(rank, 2))
        return False

    def _from_the_richest(self) -> bool:
        """Raise incomes from the top while that raises G. True if it does so without end."""
        table, means = self.table, self.means
        for j in reversed(range(len(means))):
            low, high, room = table.lows[j], table.highs[j], self._room(j)
            if room == 0 or means[j] == high or low is None:
                continue
            raised = 0 if high is None else ratio(table.widths[j] * (means[j] - low), high - low)
            stop = table.p[j + 1] - raised
            if self.moment >= 2 * stop * self.income:
                return False
            if high is not None:
                if not self._raise(j, high - low, stop, room):
                    return False
            elif room is None:
                return True
            else:  # a vanishing few
                means[j] += ratio(room, table.widths[j])
                self._give(j, room, stop, stop)
        return False

    def _raise(self, j: int, rise: Number, stop: Number, room: Number | None) -> bool:
        """The people of a piece below the rank ``stop``. False if the best rank lies among them."""
        start = self.table.p[j] if room is None else max(self.table.p[j], stop - ratio(room, rise))
        amount, income = rise * (stop - start), self.income
        if self.moment + amount * (start + stop) > 2 * start * (income + amount):
            root = income * income + rise * (2 * stop * income - self.moment)  # G(t) = 2t − 1
            self.means[j] += surd(-income, 1, root) / self.table.widths[j]
            return False
        self.means[j] += ratio(amount, self.table.widths[j])
        self._give(j, amount, start, stop)
        return True
