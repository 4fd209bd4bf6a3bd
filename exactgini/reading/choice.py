"""Choose among a file's readings: the one that passes the audit is solved, or the user is asked."""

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
        """Tell whether the reading seems right and yet fails, so that the figures are at fault.

        That is so if the file's words leave no doubt about the reading and no check objects.
        """
        return not (self.passes or self.findings.objection or self.candidate.reading.doubt)

    @property
    def has_tables_to_show(self) -> bool:
        """Tell whether to give the reading's tables with their errors, and not refuse the file."""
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
        """Return the message that says why this reading is not solved."""
        candidate = self.candidate
        first_error = next((x.table.error for x in candidate.sample if x.table.error), "")
        reasons = self.findings.objection, candidate.error, candidate.reading.doubt, first_error
        return str(next(filter(None, reasons), ""))


class Outcome(NamedTuple):
    """An Outcome is the result of choosing among the readings of a file.

    ``chosen`` is None if the user must be asked. ``tried`` lists the audited readings, the
    likeliest first. The ``open`` readings pass the audit, but the file's words do not settle
    between them and their alternatives.
    """

    chosen: Audited | None
    tried: list[Audited]
    open: Sequence[Audited] = ()

    @property
    def nearest(self) -> Audited | None:
        """Return the reading that came nearest to being solved, or None if none was tried.

        That is the first that fails only through faulty figures, or else the first of all.
        """
        damaged = [x for x in self.tried if x.is_damaged]
        return next(iter(damaged or self.tried), None)


def choose(sheet: Sheet, options: Options) -> Outcome:
    """Audit the proposed readings in order, and choose the one to solve, if there is one.

    A reading that few words support is chosen only if no later one is.
    """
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
    """Tell whether the user gave edges, while the reading's main figures were guessed.

    The edges may then be a table of percentile edges on their own, and not belong to the guessed
    incomes.
    """
    return not (named(reading.given).keys().isdisjoint(EDGES) or reading.is_given)


def _distinct(passing: Sequence[Audited]) -> list[Audited]:
    """Return one reading for each different set of bounds among those that pass.

    A reading is kept only if it has over half as many valid tables as the best one.
    """
    most = max((x.candidate.valid for x in passing), default=0)
    found: list[Audited] = []
    for one in passing:
        is_new = all(one.candidate.bounds != x.candidate.bounds for x in found)
        if is_new and 2 * one.candidate.valid > most:
            found.append(one)
    return found
