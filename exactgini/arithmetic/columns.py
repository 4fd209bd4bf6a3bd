"""Columns and tables of Python, NumPy, pandas, polars and pyarrow as lists, with no number changed.

None of these libraries is imported. Their own conversions are avoided where they lose digits:
a float32 is widened to another decimal, and integers beside a blank become floats.
"""

import re
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from typing import Any

from ..errors import InputError

_NARROW_FLOAT = re.compile(r"float(16|32)|\b(half)?float\b", re.IGNORECASE)


def listed(values: Any, name: str) -> list[Any]:
    """A column as a new list, one entry for each group."""
    if type(values) is list:
        return values[:]
    if getattr(values, "ndim", 1) != 1 or frame_columns(values) is not None:
        raise InputError(f"{name} must have one dimension; pick one row or column")
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        kind = type(values).__name__
        raise InputError(f"{name} must be a list with one entry for each group, not a {kind}")
    return _entries(values)


def _entries(column: Any) -> list[Any]:
    """A column of any library as a list, with narrow floats as the decimals that they print as."""
    if hasattr(column, "to_pylist"):  # pyarrow
        narrow = _NARROW_FLOAT.search(str(column.type))
        return list(column.to_numpy(zero_copy_only=False) if narrow else column.to_pylist())
    kind: Any = getattr(column, "dtype", "")
    narrow = _NARROW_FLOAT.search(str(getattr(getattr(kind, "categories", None), "dtype", kind)))
    if hasattr(column, "to_frame") and hasattr(column, "cast"):  # polars
        if narrow and not kind.is_nested():
            return [Decimal(x) if x else None for x in column.cast(str)]
        return [_entries(x) if hasattr(x, "cast") else x for x in column]
    if narrow and hasattr(column, "to_numpy"):  # pandas
        return list(column.to_numpy("float16" if narrow[1] == "16" else "float32"))
    keeps_digits = hasattr(column, "tolist") and not narrow
    return list(column.tolist() if keeps_digits else column)


def frame_columns(frame: Any) -> list[tuple[str, Any]] | None:
    """Each column of a pandas, polars or pyarrow table with its header; None for anything else."""
    if hasattr(frame, "iloc") and frame.ndim == 2:
        names = (" ".join(map(str, x)) if isinstance(x, tuple) else str(x) for x in frame.columns)
        return [(name, frame.iloc[:, j]) for j, name in enumerate(names)]
    if hasattr(frame, "collect_schema"):
        if hasattr(frame, "collect"):
            raise InputError("a LazyFrame holds no figures yet; call its collect() first")
        return [(column.name, column) for column in frame.get_columns()]
    if hasattr(frame, "column_names") and hasattr(frame, "columns"):
        return list(zip(frame.column_names, frame.columns))
    return None


def listed_rows(values: Any, name: str) -> list[Any]:
    """Like ``listed``, but an entry may be a row of figures, which comes back as a list."""
    if (columns := frame_columns(values)) is not None:
        return [list(row) for row in zip(*(_entries(column) for _, column in columns))]
    rows = list(values) if getattr(values, "ndim", 1) == 2 else listed(values, name)
    return [listed(row, name) if _is_row(row) else row for row in rows]


def _is_row(x: object) -> bool:
    return isinstance(x, tuple) or getattr(x, "ndim", 0) > 0 or hasattr(x, "to_list")
