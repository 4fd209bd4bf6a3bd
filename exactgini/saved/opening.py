"""Reading result JSON, with every bound proved again."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..arithmetic import INFINITY, Number, exact
from ..arithmetic.convert import as_fraction
from ..certificates.bracket_result import BracketBounds
from ..certificates.outer_bounds import OuterBounds
from ..certificates.pooled_bounds import PooledBounds
from ..certificates.records import Record
from ..certificates.result import Bounds
from ..errors import CertificateError, ExactGiniError, LimitError, quoted
from ..measures import Measure
from ..measures.requests import Request
from ..model.grouped_data import working
from ..model.intervals.count_box import CountBox
from ..model.intervals.interval_table import IntervalTable
from ..model.intervals.membership import lies_in
from ..model.validation import shown
from . import boxes, tables
from .entries import entries
from .fields import Fields
from .schema import (
    BOUNDS_KEYS,
    COUNTS_KEYS,
    INFINITE,
    LATER_OUTER_KEYS,
    MEASURE_KEYS,
    OUTER_COUNTS_KEYS,
    OUTER_KEYS,
    OUTER_MEASURE_KEYS,
    POOLED_ENDS,
    least_format,
)

_AMOUNT = re.compile(r"\W*(?!(?:19|20)\d\d\b)(\d{1,30}(?:\.\d{1,30})?)(?:[^\d_]*)", re.ASCII)
"""As in "2.15 a day", but not in "2011 line"."""
_OUTSIDE = "the table does not lie in their intervals"
_OUTER_KEYS = OUTER_KEYS | LATER_OUTER_KEYS
_KEYS = {
    "error": {"labels", "error"},
    "parts": {"labels", "parts", "measures", *POOLED_ENDS},
    "counts": {"labels", "measures", *COUNTS_KEYS, *OUTER_COUNTS_KEYS},
    "table": {"labels", "measures", *BOUNDS_KEYS, *_OUTER_KEYS},
}


def from_json(text: str | bytes) -> list[Record]:
    """Open saved results. Each is re-checked; one that fails raises ``CertificateError``."""
    records = []
    for place, (_, outcome) in enumerate(check_each(text), 1):
        if isinstance(outcome, CertificateError):
            raise CertificateError(outcome.condition, f"{outcome.args[1]} (result {place})")
        records.append(outcome)
    return records


def check_each(text: str | bytes) -> Iterator[tuple[dict[str, str], Record | CertificateError]]:
    """Each saved result's labels, with the checked result or the reason that it fails."""
    version, results = entries(text)
    del text
    for entry in results:
        labels = entry.get("labels") if isinstance(entry, dict) else None
        if not isinstance(labels, dict) or not all(isinstance(x, str) for x in labels.values()):
            yield {}, CertificateError("shape", "a result must be an object with text labels")
            continue
        try:
            yield labels, _record(entry, version)
        except CertificateError as error:
            yield labels, error
        except LimitError:
            raise
        except ExactGiniError as error:
            yield labels, CertificateError("table", str(error))


def _record(content: dict[str, Any], version: int) -> Record:
    """Open one result, and prove all that it claims."""
    kind = next((key for key in _KEYS if key in content), "table")
    entry, labels = Fields(content, _KEYS[kind], "this result"), content["labels"]
    if least_format(content) > version:
        raise CertificateError("shape", f"format {version} cannot hold this result")
    if kind == "error":
        return Record(labels, error=entry.get("error", str))
    if kind == "parts":
        return _with_measures(Record(labels, tables.of_parts(entry)), entry)
    result, outer = _counts(entry) if kind == "counts" else _incomes(entry)
    if result and outer and not outer.contains(result):
        raise CertificateError("outer bounds", "they do not contain the table's own bounds")
    return _with_measures(Record(labels, result, outer), entry)


def _incomes(entry: Fields) -> tuple[Bounds[Fraction] | None, OuterBounds | None]:
    outer = None if _OUTER_KEYS.isdisjoint(entry.content) else boxes.of_incomes(entry)
    if outer and all(entry.content.get(key) is None for key in BOUNDS_KEYS):
        return None, outer
    result = tables.of_means(entry)
    box = outer and outer.intervals
    if isinstance(box, IntervalTable) and not lies_in(
        box, working(result.data), sums_to_whole=False
    ):
        raise CertificateError("outer bounds", _OUTSIDE)
    return result, outer


def _counts(entry: Fields) -> tuple[BracketBounds | None, OuterBounds | None]:
    outer = None if OUTER_COUNTS_KEYS.isdisjoint(entry.content) else boxes.of_counts(entry)
    if outer and all(entry.content.get(key) is None for key in COUNTS_KEYS):
        return None, outer
    result = tables.of_counts(entry)
    box = outer and outer.intervals
    if isinstance(box, CountBox) and not box.holds(result.data):
        raise CertificateError("outer bounds", _OUTSIDE)
    return result, outer


def _with_measures(record: Record, entry: Fields) -> Record:
    """The record with its saved measures, each computed again."""
    if "measures" not in entry.content:
        return record
    own, outer = {}, {}
    for text, content in entry.get("measures", dict).items():
        saved = Fields(content, {*MEASURE_KEYS, *OUTER_MEASURE_KEYS}, quoted(text))
        request, at = Request.of(text), saved.number("at")
        _check_place(request, at, record.labels, text)
        if isinstance(record.bounds, PooledBounds):
            own[text] = request.compute(record.bounds, at)
        elif record.bounds:
            own[text] = request.compute(record.bounds.data, at)
        if record.outer and not content.keys().isdisjoint(OUTER_MEASURE_KEYS):
            outer[text] = _as_wide_as_saved(request.compute(record.outer, at), saved)
        if text not in own and text not in outer:
            raise CertificateError("measure", f"{quoted(text)} has no table to follow from")
        _check_ends(saved, MEASURE_KEYS[1:], own.get(text), text)
        _check_ends(saved, OUTER_MEASURE_KEYS, outer.get(text), text)
    return replace(record, measures=own, outer_measures=outer)


def _as_wide_as_saved(found: Measure[Fraction], saved: Fields) -> Measure[Fraction]:
    """The measure with its saved ends, where those are wider and so hold all the more."""
    if not found.name.endswith("share"):
        return found
    lower, upper = (as_fraction(saved.number(key)) for key in OUTER_MEASURE_KEYS)
    return replace(found, lower=min(lower, found.lower), upper=max(upper, found.upper))


def _check_place(request: Request, at: Number, labels: Mapping[str, str], text: str) -> None:
    """A key that names a column says where it is taken too, if it starts with an amount."""
    said = [request.at]
    for words in (request.column, labels.get(request.column, "")):
        amount = _AMOUNT.fullmatch(words)
        said.append(amount and exact(amount[1]))
    if any(x not in (None, at) for x in said):
        raise CertificateError("measure", f"{quoted(text)} is not taken at {shown(at)}")


def _check_ends(
    saved: Fields, keys: Sequence[str], found: Measure[Fraction] | None, text: str
) -> None:
    ends: Any = (found.lower, found.upper) if found else (None, None)
    for key, end in zip(keys, ends):
        written = saved.content.get(key)
        if end is None or end is INFINITY:
            is_right = written == (end and INFINITE)
        else:
            is_right = written != INFINITE and saved.number(key) == exact(end)
        if not is_right:
            raise CertificateError("measure", f"{quoted(text)} does not follow from the table")
