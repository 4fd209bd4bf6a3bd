"""Turn pandas, polars and pyarrow tables into grids."""

import numbers
from typing import Any

from ... import limits
from ...arithmetic import is_missing
from ...arithmetic.columns import frame_columns, listed
from ..grid import Grid, Typed


def read(frame: Any) -> Grid | None:
    """Return a pandas, polars or pyarrow table or column as a grid, with its header as row 1.

    Return None for any other object.
    """
    frame = frame.to_frame() if hasattr(frame, "to_frame") else frame
    columns = frame_columns(_with_index(frame) if hasattr(frame, "iloc") else frame)
    if columns is None:
        return None
    limits.require(len(frame), limits.GROUPS, "rows in the DataFrame")
    limits.require(sum(len(x) for _, x in columns), limits.CELLS, "cells in the DataFrame")
    cells = [map(_cell, listed(column, name)) for name, column in columns]
    return Grid([tuple(name.strip() for name, _ in columns), *zip(*cells)], "a DataFrame")


def _with_index(frame: Any) -> Any:
    """Return a pandas frame with its index as a column, if the index carries information.

    It does if it has a name, holds years, or holds anything but whole numbers.
    """
    index = frame.index
    is_whole = index.dtype.kind == "i"
    are_years = is_whole and len(index) and 1500 < index.min() <= index.max() < 2200
    is_column = any(name is not None for name in index.names) or are_years or not is_whole
    return frame.reset_index(allow_duplicates=True) if is_column else frame


def _cell(value: object) -> str:
    if is_missing(value) and not isinstance(value, str):
        return ""
    if isinstance(value, numbers.Number) and not isinstance(value, bool):
        return Typed(str(value).removesuffix(".0"))
    return str(value).strip()
