"""Reading result JSON, with every bound proved again."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import Any, cast

from ..arithmetic import Number, exact
from ..arithmetic.convert import as_fraction
from ..certificates import checker
from ..certificates.box_checker import Claim
from ..certificates.bracket_checker import End
from ..certificates.bracket_result import BracketBounds
from ..certificates.outer_bounds import OuterBounds
from ..certificates.records import Record
from ..certificates.result import Bounds, Solution
from ..errors import CertificateError, ExactGiniError, LimitError, quoted
from ..measures import Measure, Request
from ..model.bracket_data import BracketData, Counts
from ..model.grouped_data import GroupedData, as_relative, working
from ..model.interval_table import IntervalTable
from ..model.membership import lies_in
from .entries import entries
from .fields import Fields, number, pair
from .schema import (
    BOUNDS_KEYS,
    COUNTS_KEYS,
    LATER_OUTER_KEYS,
    MEASURE_KEYS,
    OUTER_KEYS,
    least_format,
)

_OUTER_KEYS = OUTER_KEYS | LATER_OUTER_KEYS
_KEYS = {
    "error": {"labels", "error"},
    "counts": {"labels", *COUNTS_KEYS},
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
    kind = "error" if "error" in content else "counts" if "counts" in content else "table"
    entry = Fields(content, _KEYS[kind], "this result")
    if least_format(content) > version:
        raise CertificateError("shape", f"format {version} cannot hold this result")
    labels = content["labels"]
    if "error" in content:
        return Record(labels, error=entry.get("error", str))
    if "counts" in content:
        return Record(labels, _counts(entry))
    outer = None if _OUTER_KEYS.isdisjoint(content) else _outer(entry)
    if outer and all(content.get(key) is None for key in (*BOUNDS_KEYS, "measures")):
        return Record(labels, outer=outer)
    result = _bounds(entry)
    if outer and not lies_in(outer.intervals, working(result.data), sums_to_whole=False):
        raise CertificateError("outer bounds", "the table does not lie in their intervals")
    if outer and not outer.contains(result):
        raise CertificateError("outer bounds", "they do not contain the table's own bounds")
    texts = entry.get("measures", dict) if "measures" in content else {}
    return Record(labels, result, outer, None, {x: _measure(result, x, texts[x]) for x in texts})


def _measure(result: Bounds[Fraction], text: str, content: Any) -> Measure[Fraction]:
    saved, request = Fields(content, set(MEASURE_KEYS), quoted(text)), Request.of(text)
    at, *ends = map(saved.number, MEASURE_KEYS)
    found = request.compute(result.data, at)
    if request.at not in (None, at) or [exact(found.lower), exact(found.upper)] != ends:
        raise CertificateError("measure", f"{quoted(text)} does not follow from the table")
    return found


def _bounds(entry: Fields) -> Bounds[Fraction]:
    table = entry.part("table", "population", "means", "floor", "cap", "edges")
    sizes = table.numbers("population")
    edges = {
        i: pair(edge, "edges") if isinstance(edge, list) else number(edge, "edges")
        for i, edge in table.by_group("edges", len(sizes)).items()
    }
    known: dict[str, Any] = {key: table.optional(key) for key in ("floor", "cap")}
    means: list[Any] = table.numbers("means")
    data = GroupedData.from_means(cast(Any, sizes), means, edges=edges or None, **known)
    data = data if "measures" in entry.content else as_relative(data)
    lower, upper = entry.number("lower"), entry.number("upper")
    slopes, splits = entry.numbers("slopes"), entry.numbers("splits")
    fine, attained = entry.optional("fine_upper"), entry.get("attained", bool)
    escapes = checker.check(polygon := working(data).scaled, lower, upper, slopes, splits)
    checker.check_fine_upper(polygon, lower, fine)
    checker.check_attained(polygon, splits, escapes, attained)
    proof = partial(_as_proof, slopes, splits)
    return Bounds(data, "saved", Solution(lower, upper - lower, proof, attained))


def _as_proof(slopes: list[Number], splits: list[Number]) -> tuple[list[Number], list[Number]]:
    return slopes, splits


def _counts(entry: Fields) -> BracketBounds:
    table = entry.part("counts", *Counts._fields)
    given: dict[str, Any] = {key: table.numbers(key) for key in ("population", "edges")}
    means = table.by_group("means", len(given["population"]))
    given["means"] = {i: number(x, "means") for i, x in means.items()}
    given |= {key: table.optional(key) for key in ("floor", "cap", "mean", "median")}
    result = BracketBounds(
        BracketData(**given), "saved", _end(entry, "lower"), _end(entry, "upper")
    )
    result.check()
    if entry.get("attained", bool) != result.attained:
        raise CertificateError("attained", f"the certificate shows that it is {result.attained}")
    return result


def _end(entry: Fields, side: str) -> End:
    proof, has_roots = entry.part(f"{side}_proof", *End._fields[1:]), side == "upper"
    means, multipliers = proof.numbers("means", has_roots), proof.numbers("multipliers")
    return End(entry.number(side, has_roots), means, multipliers, proof.get("escapes", bool))


def _outer(entry: Fields) -> OuterBounds:
    has_proof = "outer_proof" in entry.content
    claims, witnesses = [], []
    for side in ("lower", "upper") if has_proof else ():
        claim = entry.part("outer_proof", "lower", "upper").part(side, *Claim._fields)
        reaches = tuple(claim.numbers("reaches"))
        claims.append(Claim(claim.number("bound"), claim.number("multiplier"), reaches))
    if "outer_witnesses" in entry.content:
        if len(saved := entry.get("outer_witnesses", list)) != 2:
            raise CertificateError("shape", "there must be a witness for each side")
        witnesses = [_bounds(Fields(x, BOUNDS_KEYS, "a witness")) for x in saved]
    level = entry.number("confidence") if "confidence" in entry.content else None
    if level is not None and not 0 < level < 1:
        raise CertificateError("shape", "confidence must lie between 0 and 1")
    outer = OuterBounds(
        as_fraction(entry.number("outer_lower")),
        as_fraction(entry.number("outer_upper")),
        _intervals(entry, has_proof),
        tuple(entry.numbers("outer_parts")),
        tuple(claims),
        tuple(witnesses),
        None if level is None else as_fraction(level),
    )
    outer.check()
    return outer


def _intervals(entry: Fields, has_proof: bool) -> IntervalTable:
    is_mean = "means" in entry.get("intervals", dict)
    columns = "population", "means" if is_mean else "income_shares"
    known = "cumulative", "mean", "edges", "floor", "cap", *["whole"] * has_proof
    saved = entry.part("intervals", *columns, *known)
    population, income = ([pair(x, key) for x in saved.get(key, list)] for key in columns)
    cumulative, whole = (
        saved.get("cumulative", list),
        saved.optional("whole") if has_proof else None,
    )
    if any(x not in ("population", "income")[: 2 - is_mean] for x in cumulative):
        raise CertificateError("shape", "only the population and the shares can be cumulative")
    if whole is not None and (is_mean or whole <= 0):
        raise CertificateError("shape", "whole must be the positive sum of the shares")
    return IntervalTable(
        population,
        income,
        is_mean,
        tuple(cumulative),
        None if saved.content.get("mean") is None else pair(saved.content["mean"], "mean"),
        {i: pair(edge, "edges") for i, edge in saved.by_group("edges", len(population)).items()},
        saved.optional("floor"),
        saved.optional("cap"),
        whole,
    )
