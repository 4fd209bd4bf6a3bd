"""Giving columns a role in a reading."""

from collections.abc import Sequence

from ...grid import Area
from ...options import columns
from ...reading import Reading


def is_open(reading: Reading, role: str) -> bool:
    """Whether neither an option nor an earlier step has settled it."""
    return role not in reading.cells and role not in columns(reading.options)


def with_columns(reading: Reading, role: str, found: Sequence[int]) -> Reading:
    if not found or not is_open(reading, role):
        return reading
    rows = reading.main_area.rows
    if len(reading.main_areas) > 1:
        rows = sorted({row for area in reading.main_areas.values() for row in area.rows})
    return reading.with_cells(**{role: Area(rows, found)})


def with_each(reading: Reading, role: str, found: Sequence[int]) -> list[Reading]:
    """An alternative for each of the columns that could have the role."""
    if not found or not is_open(reading, role):
        return [reading]
    alternatives = [with_columns(reading, role, [j]) for j in found]
    if len(alternatives) == 1:
        return alternatives
    return [
        x.doubting(f"several columns could be the {role.replace('_', ' ')}") for x in alternatives
    ]
