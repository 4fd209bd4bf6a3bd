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
    def has_tables_to_show(self) -> bool:
        """Whether its tables are given with their errors, in place of a refusal of the file."""
        candidate = self.candidate
        if candidate.error or candidate.reading.doubt:
            return False
        if self.is_damaged:
            is_listed_whole = candidate.reading.is_given or not candidate.is_long
            return is_listed_whole or candidate.has_a_valid_table()
        have_faulty_names = all(x.fault for x in candidate.outlines) and not candidate.is_long
        return have_faulty_names and all(x.table.error for x in candidate.built(MOST_AUDITED))

    @property
    def reason(self) -> str:
        """Why it is not solved."""
        candidate = self.candidate
        first_error = next((x.table.error for x in candidate.sample if x.table.error), "")
        reasons = self.findings.objection, candidate.error, candidate.reading.doubt, first_error
        return str(next(filter(None, reasons), ""))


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
        passing = [x for x in alternatives if x.passes]
        best = _distinct([x for x in passing if not x.findings.warnings] or passing)
        if len(best) == 1 and not best[0].candidate.reading.doubt:
            if not best[0].findings.is_thin:
                return Outcome(best[0], tried)
            thin = thin or best[0]
        damaged = [x.candidate.reading for x in alternatives if x.is_damaged]
        if len(best) > 1 or not all(map(_may_be_limits, damaged)):
            return Outcome(thin, tried, best)
    return Outcome(thin, tried)


def _may_be_limits(reading: Reading) -> bool:
    """Whether the user's edges may be percentile limits, and not those of the guessed incomes."""
    return not (named(reading.given).keys().isdisjoint(EDGES) or reading.is_given)


def _distinct(passing: Sequence[Audited]) -> list[Audited]:
    """The readings that give different bounds, and have over half the best one's valid tables."""
    most = max((x.candidate.valid for x in passing), default=0)
    found: list[Audited] = []
    for one in passing:
        is_new = all(one.candidate.bounds != x.candidate.bounds for x in found)
        if is_new and 2 * one.candidate.valid > most:
            found.append(one)
    return found
