"""Reading result JSON, with every bound proved again."""

import json
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from .. import limits
from ..arithmetic import Number, exact
from ..arithmetic.convert import as_fraction
from ..arithmetic.working import fraction
from ..certificates import checker
from ..certificates.outer_bounds import OuterBounds
from ..certificates.records import Record
from ..certificates.result import Bounds, solution
from ..errors import CertificateError, ExactGiniError, InputError, quoted
from ..model.grouped_data import GroupedData, working
from ..model.interval_table import IntervalTable, Range
from .schema import BOUNDS_KEYS, FORMAT, OUTER_KEYS

_RATIONAL = re.compile(r"-?[0-9]+(/0*[1-9][0-9]*)?")


def from_json(text: str | bytes) -> list[Record]:
    """Open saved results. Each is re-checked; one that fails raises ``CertificateError``."""
    records = []
    for number, (_, outcome) in enumerate(check_each(text), 1):
        if isinstance(outcome, CertificateError):
            raise CertificateError(outcome.condition, f"{outcome.args[1]} (result {number})")
        records.append(outcome)
    return records


def check_each(text: str | bytes) -> Iterator[tuple[dict[str, str], Record | CertificateError]]:
    """Each saved result's labels, with the checked result or the reason that it fails."""
    for entry in _results(text):
        labels = entry.get("labels") if isinstance(entry, dict) else None
        if not isinstance(labels, dict) or not all(isinstance(x, str) for x in labels.values()):
            yield {}, CertificateError("shape", "a result must be an object with text labels")
            continue
        try:
            yield labels, _record(entry)
        except CertificateError as error:
            yield labels, error
        except ExactGiniError as error:
            yield labels, CertificateError("table", str(error))


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) != len(pairs):
        raise InputError("a key appears twice in one object")
    return found


def _results(text: str | bytes) -> list[Any]:
    limits.require(len(text), limits.JSON_BYTES, "bytes of JSON")
    try:
        content = json.loads(text, object_pairs_hook=_no_repeats)
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be a saved result") from None
    except ValueError as error:
        raise InputError(f"not valid JSON ({error}); save with --format json") from None
    if not isinstance(content, dict) or not isinstance(content.get("results"), list):
        raise InputError("not a saved result; write one with: exactgini bounds --format json")
    version = content.get("format")
    if type(version) is not int or version != FORMAT:
        raise InputError(f"this exactgini reads format {FORMAT}, not {quoted(version)}; upgrade it")
    return list(content["results"])


def _get(holder: dict[str, Any], key: str, kind: type) -> Any:
    if not isinstance(holder.get(key), kind):
        raise CertificateError("shape", f"{key} is missing, or is not a {kind.__name__}")
    return holder[key]


def _number(text: Any, key: str) -> Number:
    if not isinstance(text, str) or not _RATIONAL.fullmatch(text):
        raise CertificateError("shape", f'{key} must be an exact value in a string, as "71/1125"')
    limits.require(len(text), limits.JSON_DIGITS, f"digits in {key}")
    return fraction(text, 10)


def _numbers(holder: dict[str, Any], key: str) -> list[Number]:
    return [_number(text, key) for text in _get(holder, key, list)]


def _optional(holder: dict[str, Any], key: str) -> Number | None:
    return None if holder.get(key, "") is None else _number(holder.get(key), key)


def _pair(pair: Any, key: str) -> Range:
    if not isinstance(pair, list) or len(pair) != 2:
        raise CertificateError("shape", f"each interval of {key} must be a pair")
    low, high = (_number(end, key) for end in pair)
    if low > high:
        raise CertificateError("shape", f"an interval of {key} is the wrong way round")
    return low, high


def _record(entry: dict[str, Any]) -> Record:
    known = {"labels"} | ({"error"} if "error" in entry else BOUNDS_KEYS | OUTER_KEYS)
    if unknown := sorted(set(entry) - known):
        raise CertificateError("shape", f"{quoted(unknown[0])} does not belong in this result")
    if "error" in entry:
        return Record(entry["labels"], error=_get(entry, "error", str))
    outer = _outer(entry) if OUTER_KEYS & set(entry) else None
    if outer and all(entry.get(key) is None for key in BOUNDS_KEYS):
        return Record(entry["labels"], outer=outer)
    result = _bounds(entry)
    if outer and not exact(outer.lower) <= solution(result).lower <= exact(result.upper) <= exact(
        outer.upper
    ):
        raise CertificateError("outer bounds", "they do not contain the table's own bounds")
    return Record(entry["labels"], result, outer)


def _bounds(entry: dict[str, Any]) -> Bounds:
    table = _get(entry, "table", dict)
    edges = {
        i: _pair(edge, "edges") if isinstance(edge, list) else _number(edge, "edges")
        for i, edge in _get(table, "edges", dict).items()
    }
    data = GroupedData.from_means(
        _numbers(table, "population"),
        _numbers(table, "means"),
        edges=edges,
        floor=_optional(table, "floor"),
        cap=_optional(table, "cap"),
    )
    lower, upper = (_number(entry.get(key), key) for key in ("lower", "upper"))
    slopes, splits = _numbers(entry, "slopes"), _numbers(entry, "splits")
    fine, attained = _optional(entry, "fine_upper"), _get(entry, "attained", bool)
    checker.check(working(data).polygon, lower, upper, slopes, splits)
    checker.check_extras(working(data).polygon, slopes, splits, fine, attained)
    return Bounds(data, "saved", upper - lower, partial(_as_proof, slopes, splits))


def _as_proof(slopes: list[Number], splits: list[Number]) -> tuple[list[Number], list[Number]]:
    return slopes, splits


def _outer(entry: dict[str, Any]) -> OuterBounds:
    saved = _get(entry, "intervals", dict)
    keys = "population", "means" if "means" in saved else "income_shares"
    population, income = ([_pair(x, key) for x in _get(saved, key, list)] for key in keys)
    edges = _get(saved, "edges", dict)
    if not set(edges) <= set(map(str, range(1, len(population) + 1))):
        raise CertificateError("shape", "edges must be keyed by group")
    box = IntervalTable(
        population,
        income,
        "means" in saved,
        tuple(_get(saved, "cumulative", list)),
        None if saved.get("mean") is None else _pair(saved["mean"], "mean"),
        {int(i): _pair(edge, "edges") for i, edge in edges.items()},
        _optional(saved, "floor"),
        _optional(saved, "cap"),
    )
    lower, upper = (
        as_fraction(_number(entry.get(key), key)) for key in ("outer_lower", "outer_upper")
    )
    outer = OuterBounds(lower, upper, box, tuple(_numbers(entry, "outer_parts")))
    outer.check()
    return outer
