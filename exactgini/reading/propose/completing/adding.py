"""Giving columns a role in a reading."""

from collections.abc import Sequence

from ....errors import listing, quoted
from ...grid import Area
from ...options import columns, flag
from ...reading import Reading


def is_open(reading: Reading, role: str) -> bool:
    """Whether neither an option nor an earlier step has settled it."""
    return role not in reading.cells and role not in columns(reading.options)


def with_columns(reading: Reading, role: str, found: Sequence[int]) -> Reading:
    if not found or not is_open(reading, role):
        return reading
    return reading.with_cells(**{role: Area(reading.all_rows, found)})


def with_one_of(reading: Reading, role: str, found: Sequence[int]) -> Reading:
    """The reading with the first of these columns in a role, and a doubt if there are more."""
    if len(found) > 1 and is_open(reading, role):
        titles = listing([quoted(reading.label(j)) for j in found], 4)
        reading = reading.doubting(f"{titles} could each be the {flag(role)}")
    return with_columns(reading, role, found[:1])
