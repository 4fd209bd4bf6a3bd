"""Turn the sheets of xlsx, xls and ods files into grids."""

import io
import json
import zipfile
from pathlib import Path
from typing import Any

from ... import limits, workers
from ...errors import InputError, LimitError, quoted
from ..grid import Grid
from . import number_formats

_LOCKED = "EncryptedPackage".encode("utf-16-le")
"""An xlsx file contains these bytes if it is protected by a password."""
_HAS_PASSWORD = "the workbook has a password; open it, and save a copy without one"


def read(content: bytes, sheet: str | int | None, needs_formats: bool) -> Grid:
    """Return the named sheet as a grid or, if none is named, the first visible one with figures."""
    answer = _ask_worker(
        content, "formatted" if needs_formats else "one", "" if sheet is None else str(sheet)
    )
    names = ", ".join(map(quoted, answer["names"][:20]))
    if not answer["sheets"]:
        if sheet is None:
            raise InputError(f"no visible sheet holds figures; the workbook has: {names}")
        raise InputError(f"there is no sheet {quoted(sheet)}; the workbook has: {names}")
    (found,) = answer["sheets"]
    if needs_formats and "style_error" in found:
        raise InputError(
            f"cannot read the workbook's number formats ({quoted(found['style_error'])}), which "
            "rounding and errors depend on; save it again, or as CSV"
        )
    grid = _grid(found)
    if len(answer["names"]) > 1 and sheet is None:
        grid.origin += f" of {len(answer['names'])}, which exactgini show lists"
    if row := found.get("stray"):
        grid.origin += f"; passed over stray cells from row {row} on"
    return grid


def visible_sheets(content: bytes) -> list[Grid]:
    """Return the first rows of each visible sheet as a grid, without number formats."""
    sheets = _ask_worker(content, "all", "")["sheets"]
    return [_grid(x) for x in sheets]


def _grid(sheet: dict[str, Any]) -> Grid:
    rows = [
        tuple(number_formats.shown(*x) if isinstance(x, list) else x.strip() for x in row)
        for row in sheet["rows"]
    ]
    grid = Grid(rows, f"sheet {quoted(sheet['name'])}")
    grid.sheet, grid.hidden_rows = sheet["name"], set(sheet.get("hidden", ()))
    grid.rows_left_out = sheet["height"] - len(rows)
    return grid


def _ask_worker(content: bytes, how_many: str, sheet: str) -> dict[str, Any]:
    """Have a second process read the workbook, and explain any failure."""
    _check_unpacked_size(content)
    worker = Path(__file__).with_name("workbook_worker.py")
    arguments = [limits.WORKBOOK_MEMORY, limits.CELLS, how_many, sheet]
    printed = workers.run(worker, arguments, content, limits.WORKBOOK_SECONDS)
    if printed is None:
        raise LimitError(
            f"the workbook is beyond the limit of {limits.CELLS:,} cells (empty ones count), "
            f"{limits.WORKBOOK_MEMORY // 2**20:,} MB of memory or {limits.WORKBOOK_SECONDS} "
            "seconds; copy the table into a new file, or save it as CSV"
        )
    answer: dict[str, Any] = json.loads(printed)
    if "error" not in answer:
        return answer
    if "password" in answer["error"].lower() or _LOCKED in content:
        raise InputError(_HAS_PASSWORD)
    raise InputError(f"cannot read the workbook ({quoted(answer['error'], 200)}); save it again")


def _check_unpacked_size(content: bytes) -> None:
    try:
        size = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return  # an xls file, or a damaged one, which the reader will report
    limits.require(size, limits.UNPACKED_BYTES, "bytes in the unpacked workbook")
