"""xlsx, xls and ods files, and pandas DataFrames, as grids."""

import io
import json
import numbers
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any

from ... import limits
from ...arithmetic import is_missing
from ...arithmetic.columns import frame_columns, listed
from ...errors import InputError, LimitError, quoted
from ..grid import Grid, Typed


def read(content: bytes, sheet: str | int | None) -> Grid:
    _check_unpacked_size(content)
    worker = Path(__file__).with_name("workbook_worker.py")
    arguments = limits.WORKBOOK_MEMORY, limits.CELLS, "" if sheet is None else sheet
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(worker), *map(str, arguments)],
            input=content,
            capture_output=True,
            timeout=limits.WORKBOOK_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError:
        raise LimitError(
            f"the workbook is beyond the limit of {limits.CELLS:,} cells (empty ones count), "
            f"{limits.WORKBOOK_MEMORY // 2**20:,} MB of memory or {limits.WORKBOOK_SECONDS} "
            "seconds; copy the table into a new file, or save it as CSV"
        ) from None
    answer = json.loads(done.stdout)
    if "error" in answer:
        raise InputError(
            f"cannot read the workbook ({quoted(answer['error'], 200)}); save it again"
        )
    names = ", ".join(map(quoted, answer["names"][:20]))
    if "rows" not in answer:
        problem = (
            "no visible sheet holds figures"
            if sheet is None
            else f"there is no sheet {quoted(sheet)}"
        )
        raise InputError(f"{problem}; the workbook has: {names}")
    rows = [
        tuple(Typed(x[0]) if isinstance(x, list) else x.strip() for x in row)
        for row in answer["rows"]
    ]
    others = f" (--sheet picks from {names})" if len(answer["names"]) > 1 and sheet is None else ""
    strays = "".join(f"; passed over stray cells from row {row} on" for row in answer["strays"][:3])
    return Grid(rows, f"sheet {quoted(answer['name'])}{others}{strays}")


def _check_unpacked_size(content: bytes) -> None:
    try:
        size = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return  # an xls file, or a damaged one, which the reader will report
    limits.require(size, limits.UNPACKED_BYTES, "bytes in the unpacked workbook")


def from_frame(frame: Any) -> Grid | None:
    """A pandas, polars or pyarrow table or column, with its header as row 1; else None."""
    frame = frame.to_frame() if hasattr(frame, "to_frame") else frame
    columns = frame_columns(_with_index(frame) if hasattr(frame, "iloc") else frame)
    if columns is None:
        return None
    limits.require(len(frame), limits.GROUPS, "rows in the DataFrame")
    limits.require(sum(len(x) for _, x in columns), limits.CELLS, "cells in the DataFrame")
    cells = [map(_cell, listed(column, name)) for name, column in columns]
    return Grid([tuple(name.strip() for name, _ in columns), *zip(*cells)], "a DataFrame")


def _with_index(frame: Any) -> Any:
    """An index that is named, or is not just whole numbers, is a column."""
    index = frame.index
    is_counter = index.dtype.kind == "i" and not (
        len(index) and 1500 < index.min() <= index.max() < 2200
    )
    is_column = any(name is not None for name in index.names) or not is_counter
    return frame.reset_index(allow_duplicates=True) if is_column else frame


def _cell(value: object) -> str:
    if is_missing(value) and not isinstance(value, str):
        return ""
    if isinstance(value, numbers.Number) and not isinstance(value, bool):
        return Typed(str(value).removesuffix(".0"))
    return str(value).strip()
