"""The versions and the keys of result JSON. docs/commands.md describes each."""

from typing import Any

FORMATS = (1, 2)
BOUNDS_KEYS = {"table", "lower", "upper", "fine_upper", "slopes", "splits", "attained"}
COUNTS_KEYS = {"counts", "lower", "upper", "attained", "lower_proof", "upper_proof"}
OUTER_KEYS = {"outer_lower", "outer_upper", "intervals", "outer_parts"}
LATER_OUTER_KEYS = {"outer_proof", "outer_witnesses", "confidence"}
MEASURE_KEYS = ("at", "lower", "upper")
_FIRST_KEYS = {"labels", "error"} | BOUNDS_KEYS | OUTER_KEYS


def least_format(entry: dict[str, Any]) -> int:
    """The oldest format that can hold a result."""
    return 1 if _FIRST_KEYS.issuperset(entry) else 2
