"""Turn the bytes of a file, or a DataFrame, into a grid of cells."""

import os
from typing import Any

from ... import limits
from ...errors import InputError, quoted
from ..grid import Grid
from ..options import Options, columns, has_intervals
from . import frames, text

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Source:
    """A Source opens a path, an open file, a DataFrame or a grid.

    Its ``grid`` holds the cells that are to be read.
    """

    def __init__(self, given: Any, options: Options) -> None:
        self._options = options
        self._workbook = b""
        self.used: set[str] = set()
        """These are the options that took effect when the file was opened."""
        self.grid = given if isinstance(given, Grid) else frames.read(given) or self._file(given)

    def _file(self, given: Any) -> Grid:
        options, content = self._options, read_bytes(given, limits.TABLE_BYTES)
        if content.startswith(_WORKBOOK_STARTS):
            from . import workbooks

            self._workbook = content
            self.used.add("sheet")
            return workbooks.read(content, options.get("sheet"), has_intervals(options))
        if options.get("sheet") is not None:
            raise InputError("--sheet is for workbooks, and this is a text file")
        is_decoded = hasattr(given, "read") and isinstance(given.read(0), str)
        encoding = "utf-8" if is_decoded else options.get("encoding")
        self.used.update(["delimiter"] if is_decoded else ["delimiter", "encoding"])
        names = [*columns(options).values(), *options["by"]]
        return text.read(content, encoding, options.get("delimiter"), names)

    def all_sheets(self) -> list[Grid]:
        """Return the visible sheets of the workbook. A long sheet is cut to its first rows."""
        from . import workbooks

        return workbooks.visible_sheets(self._workbook)

    def other_sheets(self) -> list[Grid]:
        """Return the visible sheets of the workbook, apart from the one that was read.

        The list is empty if the file is no workbook, or if the user has named a sheet.
        """
        if not self._workbook or self._options.get("sheet") is not None:
            return []
        return [grid for grid in self.all_sheets() if grid.sheet != self.grid.sheet]


def read_bytes(source: Any, most: int) -> bytes:
    """Return the content of a path or an open file. Refuse more than ``most`` bytes."""
    if isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                limits.require(os.fstat(file.fileno()).st_size, most, "bytes in the file")
                return read_bytes(file, most)
        except OSError as error:
            raise InputError(f"cannot read {quoted(source, 200)}: {error.strerror}") from None
    if not hasattr(source, "read"):
        raise InputError(
            f"expected a path, an open file, a DataFrame or a grid, not a {type(source).__name__}; "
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
