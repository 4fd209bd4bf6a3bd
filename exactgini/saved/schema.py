"""The versions and the keys of result JSON. docs/commands.md describes each."""

from typing import Any

FORMATS = (1, 2, 3, 4)
BOUNDS_KEYS = {"table", "lower", "upper", "fine_upper", "slopes", "splits", "attained"}
COUNTS_KEYS = {"counts", "lower", "upper", "attained", "lower_proof", "upper_proof"}
OUTER_KEYS = {"outer_lower", "outer_upper", "intervals", "outer_parts"}
LATER_OUTER_KEYS = {"outer_proof", "outer_witnesses", "confidence"}
OUTER_COUNTS_KEYS = {"outer_lower", "outer_upper", "count_intervals", "outer_ends", "confidence"}
POOLED_ENDS = ("lower", "upper", "upper_gap")
MEASURE_KEYS = ("at", "lower", "upper")
OUTER_MEASURE_KEYS = ("outer_lower", "outer_upper")
SAMPLE_KEYS = ("sample_size", "ranks")
INFINITE = "inf"
_FIRST_KEYS = {"labels", "error"} | BOUNDS_KEYS | OUTER_KEYS
_SECOND_KEYS = _FIRST_KEYS | COUNTS_KEYS | LATER_OUTER_KEYS | {"measures"}


def least_format(entry: dict[str, Any]) -> int:
    """The oldest format that can hold a result."""
    if _FIRST_KEYS.issuperset(entry):
        return 1
    if _needs_format_4(entry):
        return 4
    return 2 if _SECOND_KEYS.issuperset(entry) and not _has_later_parts(entry) else 3


def _needs_format_4(entry: dict[str, Any]) -> bool:
    """Whether it has a sample size, or is a pool with measures or counts. It may be malformed."""
    box, parts = entry.get("count_intervals"), entry.get("parts")
    if isinstance(parts, list):
        return "measures" in entry or any(isinstance(x, dict) and "counts" in x for x in parts)
    return isinstance(box, dict) and not box.keys().isdisjoint(SAMPLE_KEYS)


def _has_later_parts(entry: dict[str, Any]) -> bool:
    """Whether it has measures of counts, outer measures or a pair as an edge."""
    counts, measures = entry.get("counts"), entry.get("measures")
    if isinstance(counts, dict):
        edges = counts.get("edges")
        return "measures" in entry or (isinstance(edges, list) and list in set(map(type, edges)))
    parts = measures.values() if isinstance(measures, dict) else ()
    return any(isinstance(x, dict) and OUTER_MEASURE_KEYS[0] in x for x in parts)
