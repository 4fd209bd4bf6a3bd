"""This module writes verdicts, counterexamples and the audit as JSON, with exact values
as strings.
"""

import json
from dataclasses import fields, is_dataclass
from typing import Any

from ..certificates.populations import FinitePopulation
from ..model.grouped_data import GroupedData
from ..research.rules import RuleOutcome
from ..research.theorems.verdicts import Verdict
from .document import plain


def _plain(x: Any) -> Any:
    """Convert a verdict, an audit or a rule's outcome into plain values for JSON."""
    if x is None or isinstance(x, bool | int):
        return x
    if isinstance(x, str):
        return x.replace("$", "")
    if isinstance(x, GroupedData):
        return {"population": _plain(x.population), "means": _plain(x.means)}
    if isinstance(x, FinitePopulation):
        people = [{"group": i, "people": n, "income": plain(y)} for i, n, y in x.strata]
        return {"strata": people, "gini": plain(x.gini)}
    if isinstance(x, tuple):
        return [_plain(part) for part in x]
    if not is_dataclass(x):
        return plain(x)
    text = "statement" if hasattr(x, "statement") else "text"
    found = {
        f.name.replace("markup", text): _plain(getattr(x, f.name)) for f in fields(x) if f.repr
    }
    if isinstance(x, Verdict):
        found["coq_statements"] = dict(x.formal)
    if isinstance(x, RuleOutcome):
        best = x.optimal
        found |= {"is_valid_bound": not x.fails, "shortfall": plain(x.shortfall)}
        found |= {"optimal_slopes": _plain(best.slopes), "optimal_delta": plain(best.delta)}
        found |= {"upper": plain(best.upper), "witness": _plain(x.witness)}
    return found


def to_json(report: object) -> str:
    """Return a report as JSON text.

    ``results`` is always a list: of verdicts, of one audit, or of at most one counterexample.
    """
    results = report if isinstance(report, tuple) else () if report is None else (report,)
    return json.dumps({"format": 1, "results": _plain(results)}, indent=1, ensure_ascii=False)
