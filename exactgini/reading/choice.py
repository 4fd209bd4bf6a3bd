"""Choosing among readings: the one that passes the audit is solved, and else the user is asked."""

from collections.abc import Sequence
from typing import NamedTuple

from .audit import Findings, audit
from .options import EDGES, Options, named
from .propose import propose
from .propose.evidence import NO_WORD
from .sheet import Sheet
from .trial import MOST_AUDITED, Trial


class Audited(NamedTuple):
    trial: Trial
    findings: Findings

    @property
    def passes(self) -> bool:
        trial = self.trial
        return not (trial.error or self.findings.objection) and trial.valid > 0

    @property
    def is_damaged(self) -> bool:
        """Words speak for it and nothing against it, so the fault lies in the file's figures."""
        return not (self.passes or self.findings.objection or self.trial.reading.doubt)

    @property
    def has_only_faulty_names(self) -> bool:
        """Every table, to the last, has its own error to show."""
        trial = self.trial
        if trial.reading.doubt or not all(x.fault for x in trial.glances):
            return False
        errors = [x.table.error for x in trial.built(MOST_AUDITED)]
        return len(errors) < MOST_AUDITED and all(errors)

    @property
    def reason(self) -> str:
        """Why it is not solved."""
        trial = self.trial
        first_error = next((x.table.error for x in trial.sample if x.table.error), "")
        return (
            self.findings.objection or str(trial.error or "") or trial.reading.doubt or first_error
        )


class Outcome(NamedTuple):
    """``chosen`` is None if the user must be asked. ``tried`` has the likeliest reading first.

    The ``open`` ones pass the audit, but words do not settle between them and their rivals.
    """

    chosen: Audited | None
    tried: list[Audited]
    open: Sequence[Audited] = ()

    @property
    def nearest(self) -> Audited | None:
        """The first reading that words speak for; one with faulty figures before any other."""
        with_evidence = [x for x in self.tried if x.trial.reading.doubt != NO_WORD]
        damaged = [x for x in with_evidence if x.is_damaged]
        return next(iter(damaged or with_evidence), None)


def choose(sheet: Sheet, options: Options) -> Outcome:
    """A reading for which few words speak is chosen only if no later one is."""
    tried: list[Audited] = []
    thin: Audited | None = None
    for readings in propose(sheet, options):
        trials = (Trial(sheet, reading) for reading in readings)
        rivals = [Audited(trial, audit(trial, options)) for trial in trials]
        tried += rivals
        best = _distinct(_without_warnings([x for x in rivals if x.passes]))
        if len(best) == 1 and not best[0].trial.reading.doubt:
            if not best[0].findings.is_thin:
                return Outcome(best[0], tried)
            thin = thin or best[0]
        is_damaged = any(x.is_damaged for x in rivals) and not _may_be_limits(rivals, options)
        if len(best) > 1 or is_damaged:
            return Outcome(thin, tried, best)
    return Outcome(thin, tried)


def _may_be_limits(rivals: list[Audited], options: Options) -> bool:
    """Edges that the user has named need not belong to the incomes that were guessed."""
    reading = rivals[0].trial.reading
    return not named(options).keys().isdisjoint(EDGES) and not reading.is_spelled_by(options)


def _without_warnings(passing: list[Audited]) -> list[Audited]:
    return [x for x in passing if not x.findings.warnings] or passing


def _distinct(passing: Sequence[Audited]) -> list[Audited]:
    """A rival with far fewer valid tables is none."""
    most = max((x.trial.valid for x in passing), default=0)
    found: list[Audited] = []
    for one in passing:
        if 2 * one.trial.valid > most and all(one.trial.bounds != x.trial.bounds for x in found):
            found.append(one)
    return found
