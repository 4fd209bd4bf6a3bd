"""The saved results of a table of means and of a table of counts, proved again."""

from fractions import Fraction
from functools import partial
from typing import Any, cast

from ..arithmetic import Number
from ..arithmetic.convert import as_fraction
from ..certificates import checker
from ..certificates.bracket_checker import End
from ..certificates.bracket_result import BracketBounds
from ..certificates.pooled_bounds import PooledBounds, PooledPart
from ..certificates.result import Bounds, Solution
from ..errors import CertificateError
from ..model.bracket_data import BracketData, Counts
from ..model.grouped_data import GroupedData, as_relative, working
from .fields import Fields, number, open_pair, pair
from .schema import BOUNDS_KEYS, COUNTS_KEYS, POOLED_ENDS


def of_means(entry: Fields, is_in_money: bool = False) -> Bounds[Fraction]:
    """Open and check the bounds of a table of means."""
    table = entry.part("table", "population", "means", "floor", "cap", "edges")
    sizes = table.numbers("population")
    edges = {
        i: pair(edge, "edges") if isinstance(edge, list) else number(edge, "edges")
        for i, edge in table.by_group("edges", len(sizes)).items()
    }
    known: dict[str, Any] = {key: table.optional(key) for key in ("floor", "cap")}
    means: list[Any] = table.numbers("means")
    data = GroupedData.from_means(cast(Any, sizes), means, edges=edges or None, **known)
    data = data if is_in_money or "measures" in entry.content else as_relative(data)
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


def of_parts(entry: Fields) -> PooledBounds:
    """Open and check pooled bounds, part by part."""
    parts = []
    for i, content in enumerate(entry.get("parts", list), 1):
        has_counts = isinstance(content, dict) and "counts" in content
        keys = COUNTS_KEYS if has_counts else BOUNDS_KEYS
        part = Fields(content, {"labels", "size", *keys}, f"part {i}")
        labels = part.get("labels", dict)
        if not all(isinstance(x, str) for x in labels.values()):
            raise CertificateError("shape", f"the labels of part {i} must be texts")
        own = of_counts(part) if has_counts else of_means(part, True)
        parts.append(PooledPart(labels, as_fraction(part.number("size")), own))
    lower, upper, gap = (as_fraction(entry.number(key)) for key in POOLED_ENDS)
    result = PooledBounds(lower, upper, gap, tuple(parts))
    result.check_sums()
    return result


def of_counts(entry: Fields) -> BracketBounds:
    """Open and check the bounds of a table of counts."""
    table = entry.part("counts", *Counts._fields)
    given: dict[str, Any] = {"population": table.numbers("population"), "edges": _edges(table)}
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


def _edges(table: Fields) -> list[Any]:
    saved = table.get("edges", list)
    if list not in set(map(type, saved)):
        return table.numbers("edges")
    return [open_pair(x, "edges") if isinstance(x, list) else number(x, "edges") for x in saved]


def _end(entry: Fields, side: str) -> End:
    proof, has_roots = entry.part(f"{side}_proof", *End._fields[1:]), side == "upper"
    means, multipliers = proof.numbers("means", has_roots), proof.numbers("multipliers")
    return End(entry.number(side, has_roots), means, multipliers, proof.get("escapes", bool))
