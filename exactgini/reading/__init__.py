"""Published tables in: CSV, TSV, xlsx, xls, ods and DataFrames."""

import os
from collections.abc import Callable, Iterable
from dataclasses import fields, replace
from typing import Any, Unpack

from .. import limits
from ..errors import InputError, quoted
from . import layouts, text_files
from .assembly import Table, assemble
from .grid import Grid
from .numerals import Numerals
from .options import Keywords, Options

__all__ = ["Table", "read_bytes", "read_tables"]

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_tables(
    source: Any,
    *,
    progress: Callable[[Iterable[Any]], Iterable[Any]] = iter,
    **options: Unpack[Keywords],
) -> list[Table]:
    """Read each table of a file (a path or an open file) or of a pandas, polars or pyarrow table.

    The options are those of ``exactgini bounds``, with underscores: ``population``, ``mean``,
    ``total``, ``share``, ``cumulative``, ``edge``, ``lower_edge``, ``median``, ``overall_mean``,
    ``floor``, ``cap``, ``by``, ``tables``, ``sort``, ``sheet``, ``encoding``, ``delimiter``,
    ``decimal``, ``rounding`` and ``precision``.

    A file that cannot be read raises ``InputError``. A table in it that is refused comes back
    with its ``error``. The first of each table's ``notes`` says how the file was read.
    """
    if unknown := set(options) - {field.name for field in fields(Options)}:
        raise InputError(f"read_tables has no option {quoted(min(unknown))}")
    chosen = Options(**options)
    grid = _grid(source, chosen)
    numerals = Numerals(grid, chosen.decimal)
    try:
        cutouts, (layout, *remarks) = layouts.cut(grid, chosen, numerals)
    except InputError as error:
        raise type(error)(f"{error} [read {grid.origin}]") from None
    tables = [assemble(cutout, numerals, chosen) for cutout in progress(cutouts)]
    how = "; ".join([f"read {grid.origin}", *numerals.notes.values(), layout])
    return [replace(table, notes=(how, *remarks, *table.notes)) for table in tables]


def _grid(source: Any, options: Options) -> Grid:
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
        from . import workbooks

        if grid := workbooks.from_frame(source):
            return grid
    content = read_bytes(source, limits.TABLE_BYTES)
    if content.startswith(_WORKBOOK_STARTS):
        from . import workbooks

        return workbooks.read(content, options.sheet)
    if options.sheet is not None:
        raise InputError("--sheet is for workbooks, and this is a text file")
    names = [*options.columns.values(), *options.by_columns]
    is_decoded = hasattr(source, "read") and isinstance(source.read(0), str)
    return text_files.read(
        content, "utf-8" if is_decoded else options.encoding, options.delimiter, names
    )


def read_bytes(source: Any, most: int) -> bytes:
    """The content of a path or an open file, refused if there is more than ``most`` of it."""
    if isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                limits.require(os.fstat(file.fileno()).st_size, most, "bytes in the file")
                return read_bytes(file, most)
        except OSError as error:
            raise InputError(f"cannot read {quoted(source, 200)}: {error.strerror}") from None
    if not hasattr(source, "read"):
        raise InputError(
            f"expected a path, an open file or a DataFrame, not a {type(source).__name__}; "
            "bare columns go to GroupedData.from_means"
        )
    chunks, size = [], 0
    try:
        while chunk := source.read(2**20):
            chunks.append(chunk.encode() if isinstance(chunk, str) else chunk)
            size += len(chunks[-1])
            limits.require(size, most, "bytes of input")
    except UnicodeError as error:
        raise InputError(
            f"the open file does not give valid text ({error}); open it with its own encoding, "
            'or in the mode "rb"'
        ) from None
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"cannot read the open file: {error}") from None
    return b"".join(chunks)
