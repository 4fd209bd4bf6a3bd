"""Writing results as JSON, with their proofs."""

import json
from typing import Any

from ..arithmetic import fraction_text
from ..certificates.records import Record, as_records
from ..certificates.result import solution
from ..errors import NotApplicableError
from ..model.grouped_data import working
from .schema import BOUNDS_KEYS, FORMAT


def to_json(results: Any) -> str:
    """Save one result, a list of them, or a dict from labels to results, with their proofs."""
    entries = ",\n".join(json.dumps(_entry(record)) for record in as_records(results))
    return f'{{"format": {FORMAT}, "results": [\n{entries}\n]}}\n'


def _text(x: Any) -> Any:
    if x is None or isinstance(x, list | tuple):
        return x and [_text(part) for part in x]
    return fraction_text(x)


def _entry(record: Record) -> dict[str, Any]:
    entry: dict[str, Any] = {"labels": dict(record.labels)}
    if record.error is not None:
        return entry | {"error": record.error}
    if result := record.bounds:
        data = result.data
        if working(data).symbolic:
            raise NotApplicableError("JSON holds rational tables only; keep this one as LaTeX")
        polygon, (per_person, per_income) = working(data).scaled, working(data).units
        table = {
            "population": [str(h * per_person) for h in polygon.widths],
            "means": [str(m * per_income) for m in polygon.means],
            "floor": _text(data.floor),
            "cap": _text(data.cap),
            "edges": {str(i): _text(edge) for i, edge in data.edges.items()},
        }
        entry |= {name: _text(getattr(result, name)) for name in ("lower", "upper", "fine_upper")}
        slopes, splits = (list(map(str, column)) for column in solution(result).proof)
        entry |= {"attained": result.attained, "table": table, "slopes": slopes, "splits": splits}
    else:
        entry |= dict.fromkeys(sorted(BOUNDS_KEYS))
    if outer := record.outer:
        box = outer.intervals
        intervals = {
            "population": _text(box.population),
            "means" if box.income_is_mean else "income_shares": _text(box.income),
            "cumulative": list(box.cumulative),
            "mean": _text(box.mean),
            "edges": {str(i): _text(edge) for i, edge in box.edges.items()},
            "floor": _text(box.floor),
            "cap": _text(box.cap),
        }
        entry |= {"outer_lower": _text(outer.lower), "outer_upper": _text(outer.upper)}
        entry |= {"intervals": intervals, "outer_parts": _text(outer.parts)}
    return entry
