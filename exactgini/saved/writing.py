"""Writing results as JSON, with their proofs."""

import json
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields
from fractions import Fraction
from functools import partial
from itertools import chain, repeat
from operator import mul
from typing import Any

from ..arithmetic import INFINITY, Number, fraction_text, is_rational
from ..arithmetic.surds import Surd
from ..arithmetic.working import fraction
from ..certificates.bracket_result import BracketBounds, ends
from ..certificates.outer_bounds import OuterBounds
from ..certificates.pooled_bounds import PooledBounds
from ..certificates.records import Record, as_records
from ..certificates.result import Bounds, solution
from ..errors import NotApplicableError
from ..model.bracket_data import counts
from ..model.grouped_data import working
from ..model.intervals.count_box import CountBox
from ..model.intervals.interval_table import IntervalTable
from .schema import (
    BOUNDS_KEYS,
    COUNTS_KEYS,
    INFINITE,
    MEASURE_KEYS,
    OUTER_MEASURE_KEYS,
    POOLED_ENDS,
    SAMPLE_KEYS,
    least_format,
)

_SIDES = ("lower", "upper")
_IN_MEMORY, _LARGE = 2**24, 1_000
_ENCODER = json.JSONEncoder(check_circular=False, default=list)
"""Columns come as iterators, so that only one is text at a time."""


def to_json(results: Any) -> str:
    """Save one result, a list of them, or a dict from labels to results, with their proofs."""
    with spooled(as_records(results)) as parts:
        return b"".join(parts).decode()


@contextmanager
def spooled(records: Iterable[Record]) -> Iterator[Iterable[bytes]]:
    """The file in parts. Its format comes first and is known last, so the results wait on disk."""
    with tempfile.SpooledTemporaryFile(_IN_MEMORY) as spool:
        version, separator = 1, b""
        for record in records:
            entry = _entry(record)
            version = max(version, least_format(entry))
            spool.write(separator)
            spool.writelines(_encoded(entry, _boundaries(record)))
            separator = b",\n"
        spool.seek(0)
        head = f'{{"format": {version}, "results": [\n'.encode()
        yield chain([head], iter(partial(spool.read, 2**20), b""), [b"\n]}\n"])


def _boundaries(record: Record) -> int:
    return record.bounds.data.k if isinstance(record.bounds, Bounds | BracketBounds) else 0


def _encoded(entry: dict[str, Any], groups: int) -> Iterator[bytes]:
    """Yield a result's JSON. A large table goes key by key, dropping each column once written."""
    if groups < _LARGE:
        yield _ENCODER.encode(entry).encode()
        return
    for place, key in enumerate(list(entry)):
        yield f'{", " if place else "{"}"{key}": '.encode()
        yield _ENCODER.encode(entry.pop(key)).encode()
    yield b"}"


def _text(x: Any) -> Any:
    """Each number as a string, inside lists and mappings too."""
    if x is None or isinstance(x, bool | str):
        return x
    if x is INFINITY:
        return INFINITE
    if is_rational(x):
        return str(fraction(x))
    if isinstance(x, list | tuple):
        return list(map(_text, x))
    if isinstance(x, Mapping):
        return {str(key): _text(part) for key, part in x.items()}
    return str(x) if isinstance(x, Surd) else fraction_text(x)


def _texts(values: list[Number], unit: Number) -> Iterator[str]:
    return map(str, map(mul, values, repeat(unit)))


def _entry(record: Record) -> dict[str, Any]:
    """One record as a JSON object."""
    entry: dict[str, Any] = {"labels": dict(record.labels)}
    if record.error is not None:
        return entry | {"error": record.error}
    if isinstance(record.bounds, PooledBounds):
        entry |= _pooled(record.bounds)
    elif isinstance(record.bounds, BracketBounds):
        entry |= _counts(record.bounds)
    elif record.bounds:
        entry |= _bounds(record.bounds)
    else:
        is_counted = record.outer and isinstance(record.outer.intervals, CountBox)
        entry |= dict.fromkeys(sorted(COUNTS_KEYS if is_counted else BOUNDS_KEYS))
    if texts := [*(record.measures or record.outer_measures)]:
        entry["measures"] = {text: _measure(record, text) for text in texts}
    return entry | _outer(record.outer) if record.outer else entry


def _measure(record: Record, text: str) -> Any:
    own, outer = record.measures.get(text), record.outer_measures.get(text)
    found = {key: getattr(own, key, None) for key in MEASURE_KEYS}
    if outer:
        found |= {"at": outer.at, **dict(zip(OUTER_MEASURE_KEYS, (outer.lower, outer.upper)))}
    return _text(found)


def _bounds(result: Bounds[Fraction]) -> dict[str, Any]:
    """The keys of a table of means with its bounds and its certificate."""
    data = result.data
    if working(data).symbolic:
        raise NotApplicableError("JSON holds rational tables only; keep this one as LaTeX")
    slopes, splits = (map(str, column) for column in solution(result).passing_proof())
    polygon, (per_person, per_income) = working(data).scaled, working(data).units
    table = {
        "population": _texts(polygon.widths, per_person),
        "means": _texts(polygon.means, per_income),
        **_text({"floor": data.floor, "cap": data.cap, "edges": data.edges}),
    }
    entry = dict(zip(("lower", "upper", "fine_upper"), map(_text, Record(bounds=result).numbers())))
    return entry | {"attained": result.attained, "table": table, "slopes": slopes, "splits": splits}


def _pooled(result: PooledBounds) -> dict[str, Any]:
    parts = [
        {"labels": dict(labels), "size": _text(size)}
        | (_counts(own) if isinstance(own, BracketBounds) else _bounds(own))
        for labels, size, own in result.parts
    ]
    return {**{key: _text(getattr(result, key)) for key in POOLED_ENDS}, "parts": parts}


def _counts(result: BracketBounds) -> dict[str, Any]:
    """The keys of a table of counts with its bounds and their proofs."""
    entry = {side: _text(end.bound) for side, end in ends(result).items()}
    proofs = {
        f"{side}_proof": {
            "means": end.means,
            "multipliers": end.multipliers,
            "escapes": end.escapes,
        }
        for side, end in ends(result).items()
    }
    rest = {"attained": result.attained, "counts": counts(result.data)._asdict(), **proofs}
    return {**entry, **_text(rest)}


def _outer(outer: OuterBounds) -> dict[str, Any]:
    """The keys of outer bounds."""
    entry = {"outer_lower": _text(outer.lower), "outer_upper": _text(outer.upper)}
    box = outer.intervals
    if isinstance(box, CountBox):
        keys = [x.name for x in fields(box) if box.sample_size or x.name not in SAMPLE_KEYS]
        entry["count_intervals"] = _text({key: getattr(box, key) for key in keys})
        entry["outer_ends"] = _text({side: x._asdict() for side, x in zip(_SIDES, outer.ends)})
    else:
        entry |= _box_of_incomes(outer, box)
    if outer.confidence is not None:
        entry["confidence"] = _text(outer.confidence)
    return entry


def _box_of_incomes(outer: OuterBounds, box: IntervalTable) -> dict[str, Any]:
    """The keys of a box of incomes with its proofs and its witnesses."""
    intervals = {
        "population": _text(box.population),
        "means" if box.income_is_mean else "income_shares": _text(box.income),
        "cumulative": list(box.cumulative),
        **_text({"mean": box.mean, "edges": box.edges, "floor": box.floor, "cap": box.cap}),
    }
    entry = {"intervals": intervals, "outer_parts": _text(outer.parts)}
    if outer.claims:
        intervals["whole"] = _text(box.whole)
        entry["outer_proof"] = _text({side: x._asdict() for side, x in zip(_SIDES, outer.claims)})
    if outer.witnesses:
        entry["outer_witnesses"] = list(map(_bounds, outer.witnesses))
    return entry
