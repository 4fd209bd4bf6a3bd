"""Saved outer bounds with their intervals, proved again."""

from dataclasses import fields
from fractions import Fraction

from .. import limits
from ..arithmetic import floor
from ..arithmetic.convert import as_fraction
from ..certificates.box_checker import LinearBound
from ..certificates.bracket_checker import End
from ..certificates.outer_bounds import OuterBounds
from ..errors import CertificateError
from ..model.intervals.count_box import ESTIMATES, CountBox
from ..model.intervals.interval_table import IntervalTable
from . import tables
from .fields import Fields, open_pair, pair
from .schema import BOUNDS_KEYS

_SIDES = ("lower", "upper")


def of_incomes(entry: Fields) -> OuterBounds:
    """Open and check the outer bounds of a table of incomes."""
    has_proof = "outer_proof" in entry.content
    claims = (
        tuple(_claim(entry.part("outer_proof", *_SIDES), x) for x in _SIDES) if has_proof else ()
    )
    witnesses = entry.get("outer_witnesses", list) if "outer_witnesses" in entry.content else None
    if witnesses is not None and len(witnesses) != 2:
        raise CertificateError("shape", "there must be a witness for each side")
    outer = OuterBounds(
        *_bounds(entry),
        _intervals(entry, has_proof),
        tuple(entry.numbers("outer_parts")),
        claims,
        tuple(tables.of_means(Fields(x, BOUNDS_KEYS, "a witness")) for x in witnesses or ()),
        _confidence(entry),
    )
    outer.check()
    return outer


def of_counts(entry: Fields) -> OuterBounds:
    ends = tuple(_end(entry.part("outer_ends", *_SIDES), side) for side in _SIDES)
    outer = OuterBounds(
        *_bounds(entry), _count_box(entry), confidence=_confidence(entry), ends=ends
    )
    outer.check()
    return outer


def _bounds(entry: Fields) -> tuple[Fraction, Fraction]:
    return as_fraction(entry.number("outer_lower")), as_fraction(entry.number("outer_upper"))


def _confidence(entry: Fields) -> Fraction | None:
    if "confidence" not in entry.content:
        return None
    if not 0 < (level := entry.number("confidence")) < 1:
        raise CertificateError("shape", "confidence must lie between 0 and 1")
    return as_fraction(level)


def _claim(proof: Fields, side: str) -> LinearBound:
    claim = proof.part(side, *LinearBound._fields)
    return LinearBound(
        claim.number("bound"), claim.number("multiplier"), tuple(claim.numbers("reaches"))
    )


def _end(proof: Fields, side: str) -> End:
    end, has_roots = proof.part(side, *End._fields), side == "upper"
    means, multipliers = (end.numbers(key, has_roots) for key in ("means", "multipliers"))
    return End(end.number("bound", has_roots), means, multipliers, end.get("escapes", bool))


def _intervals(entry: Fields, has_proof: bool) -> IntervalTable:
    """The saved box of a table of incomes."""
    is_mean = "means" in entry.get("intervals", dict)
    columns = "population", "means" if is_mean else "income_shares"
    known = ["cumulative", "mean", "edges", "floor", "cap"]
    saved = entry.part("intervals", *columns, *([*known, "whole"] if has_proof else known))
    population, income = ([pair(x, key) for x in saved.get(key, list)] for key in columns)
    cumulative, whole = (
        saved.get("cumulative", list),
        saved.optional("whole") if has_proof else None,
    )
    may_run = ("population",) if is_mean else ("population", "income")
    if any(x not in may_run for x in cumulative):
        raise CertificateError("shape", "only the population and the shares can be cumulative")
    if whole is not None and (is_mean or whole <= 0):
        raise CertificateError("shape", "whole must be the positive sum of the shares")
    return IntervalTable(
        population,
        income,
        is_mean,
        tuple(cumulative),
        saved.optional_pair("mean"),
        {i: pair(edge, "edges") for i, edge in saved.by_group("edges", len(population)).items()},
        saved.optional("floor"),
        saved.optional("cap"),
        whole,
    )


def _count_box(entry: Fields) -> CountBox:
    """The saved box of a table of counts."""
    saved = entry.part("count_intervals", *(x.name for x in fields(CountBox)))
    population = tuple(pair(x, "population") for x in saved.get("population", list))
    whole, estimated = saved.optional("whole"), saved.content.get("estimated")
    if (whole is not None and whole <= 0) or estimated not in (None, *ESTIMATES):
        raise CertificateError("shape", "whole must be positive, and estimated must name figures")
    size = saved.number("sample_size") if "sample_size" in saved.content else None
    if size is not None and (size != floor(size) or not 0 < size <= limits.SAMPLE_SIZE):
        raise CertificateError("shape", "sample_size must be a number of people")
    ranks = saved.get("ranks", list) if "ranks" in saved.content else None
    return CountBox(
        population,
        tuple(open_pair(x, "edges") for x in saved.get("edges", list)),
        saved.optional("floor"),
        saved.optional("cap"),
        saved.optional_pair("mean"),
        {i: pair(x, "means") for i, x in saved.by_group("means", len(population)).items()},
        saved.optional_pair("median"),
        whole,
        estimated,
        None if size is None else floor(size),
        None if ranks is None else tuple(pair(x, "ranks") for x in ranks),
    )
