"""What a refusal offers: commands that have been run, and whose readings passed the audit."""

import shlex

from ...errors import InputError
from .. import microdata
from ..choice import Outcome, choose
from ..files import Source
from ..options import Options, as_text
from ..sheet import Sheet
from ..words.numerals import Numerals
from . import description
from .search import Found, Search, best

_MOST = 3


def advise(source: Source, sheet: Sheet, outcome: Outcome, given: Options, file: str) -> list[str]:
    """Readings with evidence, in any sheet; else microdata; else readings without evidence."""
    search, file = Search(given, outcome.chosen), shlex.quote(file)
    search.among(sheet, outcome.tried)
    if outcome.chosen is None:
        _in_other_sheets(search, source, given)
    if search.found:
        return _offer("These readings fit the file:", search.found, file)
    if outcome.chosen:
        return []
    if options := microdata.likely_options(sheet, given):
        command = f"exactgini gini {file} {as_text(options)}"
        return ["If each row is one person or household, this is their coefficient:", command]
    lead = (
        "No word of the file speaks for these readings; use one only if you know that it is right:"
    )
    return _offer(lead, search.unfounded, file) if search.unfounded else []


def _in_other_sheets(search: Search, source: Source, given: Options) -> None:
    for grid in source.other_sheets() if len(search.found) < _MOST else ():
        sheet, options = Sheet(grid, Numerals(grid, given.get("decimal"))), given.copy()
        options["sheet"] = grid.sheet
        try:
            search.among(sheet, choose(sheet, options).tried)
        except InputError:  # the user's columns are in another sheet
            continue
        if len(search.found) >= _MOST:
            return


def _offer(lead: str, found: list[Found], file: str) -> list[str]:
    lines = [lead]
    for options, trial in best(found, _MOST):
        lines += [f"exactgini bounds {file} {as_text(options)}", f"  {description.of(trial)}"]
    return lines
