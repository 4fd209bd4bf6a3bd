"""From readings that were not solved to options that work, by trying small changes."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from ...errors import InputError
from ...model.validation import fitting_whole
from ..audit import audit, unused
from ..choice import Audited, choose
from ..options import Options, checked, columns
from ..propose import propose
from ..propose.blocks.unnamed import NO_WORD
from ..reading import Reading, Strength
from ..sheet import Sheet
from ..trial import Trial
from . import changes

Found = tuple[Options, Trial]
_MOST_CHANGES, _MOST_UNEXPLAINED = 3, 2
_MOST_TRIALS, _CELLS_IN_ALL = 40, 3_000_000
"""A large sheet gets fewer trials."""


class Search:
    """Options, each with the trial that it gave: ``found`` with evidence, or ``unfounded``."""

    def __init__(self, given: Options, to_beat: Audited | None) -> None:
        self._given = given
        self._least_valid = _valid_part(to_beat.trial) if to_beat else Fraction(0)
        self.found: list[Found] = []
        self.unfounded: list[Found] = []

    def among(self, sheet: Sheet, tried: Sequence[Audited]) -> None:
        budget = min(_MOST_TRIALS, 2 + _CELLS_IN_ALL // (len(sheet.grid.rows) * sheet.grid.width))
        readings = [x.trial.reading for x in tried if _is_worth_a_try(x.trial)]
        waiting = deque((options, x, 0) for x in readings for options in _spellings(sheet, x))
        seen: list[Options] = []
        while waiting and len(seen) < budget:
            options, origin, depth = waiting.popleft()
            if options in seen:
                continue
            seen.append(options)
            trial, works = self._run(sheet, options)
            if trial and works:
                for found in (*self._with_edges(sheet, options, trial), (options, trial)):
                    self._keep(origin, *found)
            if trial and depth < _MOST_CHANGES:
                for change in changes.of(trial, self._given, works):
                    waiting.append((options | change, origin, depth + 1))

    def _run(self, sheet: Sheet, options: Options) -> tuple[Trial | None, bool]:
        """As the user would; but what the options add to the user's own silences no check."""
        try:
            outcome = choose(sheet, checked(options))
        except InputError:
            return None, False
        if outcome.chosen is None:
            return (outcome.tried[0].trial if outcome.tried else None), False
        trial = outcome.chosen.trial
        findings = audit(trial, self._given)
        is_clean = not (findings.objection or findings.warnings)
        return trial, is_clean and _valid_part(trial) > self._least_valid

    def _with_edges(self, sheet: Sheet, options: Options, trial: Trial) -> list[Found]:
        """A column that lies between all the means is no chance, and narrows the bounds."""
        for change in changes.edges(trial):
            better, works = self._run(sheet, options | change)
            if better and works and better.valid == trial.valid:
                return [(options | change, better)]
        return []

    def _keep(self, origin: Reading, options: Options, trial: Trial) -> None:
        """Spelling a reading out adds no evidence, so that of its origin counts."""
        if any(trial.bounds == other.bounds for _, other in (*self.found, *self.unfounded)):
            return
        if any(options | {"floor": 0} == x and trial.valid <= y.valid for x, y in self.found):
            return  # debts are offered only where a table needs them
        unexplained = len(unused.unexplained_columns(trial))
        if origin.doubt != NO_WORD and (_names_groups(origin) or not unexplained):
            self.found.append((options, trial))
        elif unexplained <= _MOST_UNEXPLAINED and _is_plausible(origin, trial):
            self.unfounded.append((options, trial))


def best(found: list[Found], most: int) -> list[Found]:
    """Those in which most tables are valid; else the others."""
    return ([x for x in found if 4 * _valid_part(x[1]) >= 3] or found)[:most]


def _names_groups(reading: Reading) -> bool:
    has_edges = reading.evidence.is_strong and not reading.has_incomes
    return reading.evidence.groups == Strength.NAMED or has_edges


def _is_worth_a_try(trial: Trial) -> bool:
    """A change explains one column at most."""
    if trial.reading.doubt != NO_WORD and _names_groups(trial.reading):
        return True
    return len(unused.unexplained_columns(trial)) <= _MOST_UNEXPLAINED + 1


def _is_plausible(origin: Reading, trial: Trial) -> bool:
    """With a word for money or for means, a column that sums to a whole, or no other column."""
    first = trial.glances[0]
    has_a_whole = any(fitting_whole(sum(x), 1, 1) for x in (first.figures, first.sizes))
    is_all = not (trial.reading.unused or trial.reading.by)
    return bool(origin.evidence.figures) or has_a_whole or is_all


def _valid_part(trial: Trial) -> Fraction:
    return Fraction(trial.valid, len(trial.sample))


def _spellings(sheet: Sheet, reading: Reading) -> Iterator[Options]:
    """The shortest options for a reading. Means and shares in one sheet are offered apart."""
    for role in reading.leads:
        own = reading
        for other in reading.leads.keys() - {role}:
            own = own.without(other)
        if len(reading.leads) > 1 and (group := own.areas.get("group")):
            own = own.with_cells(group=group._replace(rows=own.lead.rows))
        full: Any = own.as_options()
        short = _without_what_follows(own, full)
        yield short if _gives(sheet, short, own) else full


def _without_what_follows(reading: Reading, options: dict[str, Any]) -> Any:
    """Names, labels and the direction are found again."""
    told = columns(reading.options)
    dropped: dict[str, Any] = {"tables": None, "by": reading.options["by"]}
    if "group" in reading.areas:
        dropped["group"] = None
    if reading.role == "population" and reading.cells.get("edge") == reading.cells.get("group"):
        dropped["edge"] = told.get("edge")
    return options | dropped


def _gives(sheet: Sheet, options: Options, reading: Reading) -> bool:
    with suppress(InputError):
        rivals = next(propose(sheet, checked(options)), [])
        return len(rivals) == 1 and _outline(rivals[0]) == _outline(reading)
    return False


def _outline(reading: Reading) -> object:
    areas = {role: (list(x.rows), list(x.columns)) for role, x in reading.areas.items()}
    return areas, list(reading.by), reading.across
