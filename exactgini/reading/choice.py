"""Choosing among readings: the one that passes the audit is solved, and else the user is asked."""

from collections.abc import Sequence
from typing import NamedTuple

from .audit import Findings, audit
from .candidate import MOST_AUDITED, Candidate
from .options import EDGES, Options, named
from .propose import propose
from .reading import Reading
from .sheet import Sheet


class Audited(NamedTuple):
    candidate: Candidate
    findings: Findings

    @property
    def passes(self) -> bool:
        candidate = self.candidate
        return not (candidate.error or self.findings.objection) and candidate.valid > 0

    @property
    def is_damaged(self) -> bool:
        """Whether words speak for it and no check against it, so that the figures are at fault."""
        return not (self.passes or self.findings.objection or self.candidate.reading.doubt)

    @property
    def has_only_faulty_names(self) -> bool:
        """Whether its groups' names give every table an error of its own to show."""
        candidate = self.candidate
        if candidate.reading.doubt or not all(x.fault for x in candidate.outlines):
            return False
        errors = [x.table.error for x in candidate.built(MOST_AUDITED)]
        return len(errors) < MOST_AUDITED and all(errors)

    @property
    def reason(self) -> str:
        """Why it is not solved."""
        candidate = self.candidate
        first_error = next((x.table.error for x in candidate.sample if x.table.error), "")
        return (
            self.findings.objection
            or str(candidate.error or "")
            or candidate.reading.doubt
            or first_error
        )


class Outcome(NamedTuple):
    """``chosen`` is None if the user must be asked. ``tried`` has the likeliest reading first.

    The ``open`` ones pass the audit, but words do not settle between them and their alternatives.
    """

    chosen: Audited | None
    tried: list[Audited]
    open: Sequence[Audited] = ()

    @property
    def nearest(self) -> Audited | None:
        """The first reading; one with faulty figures before any other."""
        damaged = [x for x in self.tried if x.is_damaged]
        return next(iter(damaged or self.tried), None)


def choose(sheet: Sheet, options: Options) -> Outcome:
    """A reading for which few words speak is chosen only if no later one is."""
    tried: list[Audited] = []
    thin: Audited | None = None
    for readings in propose(sheet, options):
        candidates = (Candidate(sheet, reading) for reading in readings)
        alternatives = [Audited(candidate, audit(candidate)) for candidate in candidates]
        tried += alternatives
        best = _distinct(_without_warnings([x for x in alternatives if x.passes]))
        if len(best) == 1 and not best[0].candidate.reading.doubt:
            if not best[0].findings.is_thin:
                return Outcome(best[0], tried)
            thin = thin or best[0]
        is_damaged = any(
            x.is_damaged and not _may_be_limits(x.candidate.reading) for x in alternatives
        )
        if len(best) > 1 or is_damaged:
            return Outcome(thin, tried, best)
    return Outcome(thin, tried)


def _may_be_limits(reading: Reading) -> bool:
    """Whether the user's edges may be percentile limits, and not those of the guessed incomes."""
    return not (named(reading.given).keys().isdisjoint(EDGES) or reading.is_given)


def _without_warnings(passing: list[Audited]) -> list[Audited]:
    return [x for x in passing if not x.findings.warnings] or passing


def _distinct(passing: Sequence[Audited]) -> list[Audited]:
    """The readings that give different bounds, and have over half the best one's valid tables."""
    most = max((x.candidate.valid for x in passing), default=0)
    found: list[Audited] = []
    for one in passing:
        if 2 * one.candidate.valid > most and all(
            one.candidate.bounds != x.candidate.bounds for x in found
        ):
            found.append(one)
    return found
