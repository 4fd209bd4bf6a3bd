"""Audit a reading: run one list of short checks that compare it with the rest of the file.

Each check returns its objection as a sentence, or None. No check proposes another reading.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..candidate import Candidate
from . import block, looks, names, own_figures, own_gini, sense


class Check(NamedTuple):
    """A Check pairs a test of a reading with the options by which a user can overrule it.

    If the user has given every option in ``settled_by``, an objection is only a warning. There,
    "figures" stands for whichever option says what the figures are. If ``settled_by`` is None, no
    option overrules the check.
    """

    objection: Callable[[Candidate], str | None]
    settled_by: tuple[str, ...] | None = ("figures",)


CHECKS = (
    Check(block.rows_fit_the_header, None),
    Check(names.can_be_arranged, None),
    Check(names.cover_everyone, ("figures", "population")),
    Check(names.are_no_figures, ("group",)),
    Check(names.are_no_statistics),
    Check(names.are_no_places),
    Check(sense.has_several_groups),
    Check(sense.is_no_panel_of_single_groups, ("figures", "by")),
    Check(sense.is_headed_as_what_it_takes),
    Check(sense.uses_the_column_of_incomes, None),
    Check(sense.uses_the_shares_of_income),
    Check(sense.is_no_microdata),
    Check(block.solves_no_label),
    Check(block.leaves_no_sizes, ("population",)),
    Check(block.leaves_no_bracket),
    Check(block.is_the_files_subject),
    Check(looks.is_not_one_value),
    Check(looks.is_not_yes_or_no),
    Check(looks.does_not_end_at_the_whole),
    Check(looks.has_no_running_sums, ("figures", "population")),
    Check(looks.is_not_limits),
    Check(looks.has_no_ranks_as_edges, ("edge",)),
    Check(sense.most_tables_are_valid),
    Check(own_figures.mean_agrees),
    Check(own_figures.median_agrees),
    Check(own_figures.totals_agree),
    Check(own_figures.thresholds_agree, ("figures", "population")),
    Check(own_gini.lies_inside),
)


class Findings(NamedTuple):
    objection: str | None
    warnings: list[str]
    is_thin: bool = False
    """This is true if few words of the file support the reading. The last warning says so."""


def audit(candidate: Candidate) -> Findings:
    """Run the checks in order, and stop at the first objection that no option overrules.

    Return that objection, if there is one, with the warnings found up to then.
    """
    warnings: list[str] = []
    given = {name for name, x in candidate.reading.given.items() if x}
    if candidate.reading.is_given:
        given.add("figures")
    for check in CHECKS if candidate.sample else ():
        objection = check.objection(candidate)
        if objection is None:
            continue
        if check.settled_by is None or not given.issuperset(check.settled_by):
            return Findings(objection, warnings)
        warnings.append(objection)
    if candidate.sample and (thin := block.holds_nothing_else(candidate)):
        return Findings(None, [*warnings, thin], is_thin=True)
    return Findings(None, warnings)
