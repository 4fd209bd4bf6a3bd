"""Read a workbook from standard input, and print its sheets as JSON.

The module ``workbooks`` runs this file as a script.

A tiny workbook can make the library that reads it ask for terabytes, which aborts the process. So
the reading has a process of its own, with a limit on memory where the system offers one.
"""

import contextlib
import datetime
import io
import json
import os
import re
import runpy
import sys
import zipfile
from collections.abc import Iterator
from typing import Any

Sheet = dict[str, Any]
"""A Sheet is a dict with the sheet's ``name``, ``rows`` and ``height``.

A numeric cell is a list that holds the number as text and, if needed, its format.
"""

_CELLS_OF_ALL = 400_000
"""When all sheets are asked for, this many cells are shared out among them."""
_GAP = 10_000
"""Cells below more than this many empty rows are no part of the table above them."""
_AS_TEXT = (
    (rb"""(<(?:\w+:)?c\b[^<>]*\st=)["']e["']""", rb'\1"str"'),
    (
        rb"""<c\b(?:(?=[^<>]*?(\sr=["']\w+["'])))?[^<>]*>(?<!t="str">)"""
        rb"<f\b(?:[^<>]*/>|[^<>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>",
        rb'<c\1 t="str"><v>#UNSAVED!</v></c>',
    ),
    (
        rb'<table:table-cell\b(?=[^<>]* calcext:value-type="error")'
        rb'(?:(?=[^<>]*( table:number-columns-repeated="\d+")))?[^<>]*?(/?)>',
        rb'<table:table-cell\1 office:value-type="string"\2>',
    ),
)
"""These replacements in a sheet's XML turn errors, and formulas with no saved value, into text.

The calamine library would otherwise read them as empty cells.
"""


def _without_strays(sheet: bytes, name: str, strays: dict[str, str]) -> bytes:
    """Return a sheet's XML without the few stray rows that lie far below the rest.

    The number of the first stray row is recorded in ``strays``, under ``name``.
    """
    cells = list(re.finditer(rb'<row\b[^<>]*? r="(\d+)"[^<>]*><c\b', sheet))
    for kept, (last, row) in enumerate(zip(cells, cells[1:]), 1):
        if int(row[1]) - int(last[1]) > _GAP and len(cells) - kept < min(kept, 4):
            strays[name] = row[1].decode()
            return sheet[: row.start()] + sheet[sheet.rindex(b"</sheetData>") :]
    return sheet


def _patched(content: bytes, strays: dict[str, str]) -> io.BytesIO:
    """Return the workbook with errors as text and without stray rows, for calamine to read.

    A workbook that is not a zip file, such as an xls file, is returned unchanged.
    """
    if not content.startswith(b"PK"):
        return io.BytesIO(content)
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            part = old.read(name)
            if re.fullmatch(r"xl/worksheets/[^/]*\.xml|content\.xml", name):
                for pattern, text in _AS_TEXT:
                    part = re.sub(pattern, text, part)
                part = _without_strays(part, name, strays)
            new.writestr(name, part)
    return io.BytesIO(out.getvalue())


def _restore_errors(content: bytes, sheets: list[Sheet]) -> None:
    """Put the texts of error cells, such as #DIV/0!, back into the sheets of an xls file.

    Calamine reads them as empty, and xls is a binary format that cannot be patched as text.
    """
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=sys.stderr)
    for found in sheets:
        sheet = book.sheet_by_name(found["name"])
        for i, row in enumerate(found["rows"][: sheet.nrows]):
            for j, cell in enumerate(sheet.row(i)[: len(row)]):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    row[j] = xlrd.error_text_from_code[cell.value]


def _plain(value: object) -> object:
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta | bool):
        return str(value)
    if isinstance(value, float):
        # Spreadsheets keep 15 digits; further ones are noise from their arithmetic.
        return [f"{value:.15g}"]
    return [str(value)] if isinstance(value, int) else value


def _is_figure(value: object) -> bool:
    return isinstance(value, list) or bool(re.fullmatch(r"\W*\d[\d\W]*|#.*!", str(value)[:40]))


def _is_table(rows: list[list[object]]) -> bool:
    """Tell whether a sheet has several figures beyond its first column.

    A page of contents numbers its rows, but has no other figures.
    """
    return sum(_is_figure(x) for row in rows[:200] for x in row[1:]) > 1


def _named(names: list[str], wanted: str) -> list[str]:
    found = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not found and wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return [names[int(wanted) - 1]]
    return found[:1]


def _sheets(book: Any, names: list[str], most_cells: int, is_clipped: bool) -> Iterator[Sheet]:
    """Yield the cells of each named sheet.

    A sheet with more than ``most_cells`` cells raises ``MemoryError``, unless ``is_clipped`` asks
    for its first rows only.
    """
    for name in names:
        sheet = book.get_sheet_by_name(name)
        bottom, right = sheet.end or (-1, 0)
        if (bottom + 1) * (right + 1) > most_cells and not is_clipped:
            raise MemoryError
        rows = sheet.to_python(skip_empty_area=False, nrows=max(most_cells // (right + 1), 1))
        plain = [list(map(_plain, row)) for row in rows]
        yield {"name": name, "rows": plain, "height": max(bottom + 1, len(rows))}


def _first_table(sheets: Iterator[Sheet]) -> list[Sheet]:
    """Return a list of the first sheet that holds a table, or else the first with any figure."""
    fallback: list[Sheet] = []
    for sheet in sheets:
        if _is_table(sheet["rows"]):
            return [sheet]
        if not fallback and any(_is_figure(x) for row in sheet["rows"] for x in row):
            fallback = [sheet]
    return fallback


def _add_styles(content: bytes, sheet: Sheet, strays: dict[str, str], needs_formats: bool) -> None:
    """Add to ``sheet`` its hidden rows, its first stray row and, if needed, its number formats."""
    parsers = runpy.run_path(os.path.join(os.path.dirname(__file__), "style_parsers.py"))
    try:
        styles = parsers["read"](content, sheet["name"], needs_formats)
    except MemoryError:
        raise
    except Exception as error:  # xlrd and the parsers of XML raise many kinds
        sheet["style_error"] = str(error)
    else:
        sheet["hidden"] = sorted(styles.hidden_rows)
        for i, row in enumerate(sheet["rows"] if needs_formats else ()):
            for j, cell in enumerate(row):
                if isinstance(cell, list):
                    cell.append(styles.formats.get((i, j), ""))
    if strays:
        book = zipfile.ZipFile(io.BytesIO(content))
        sheet["stray"] = strays.get(parsers["sheet_path"](book, sheet["name"]))


def main(memory: int, most_cells: int, how_many: str, wanted: str) -> dict[str, Any]:
    """Read the workbook on standard input, and return its sheets' names and the wanted cells."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    content = sys.stdin.buffer.read()
    strays: dict[str, str] = {}
    book = CalamineWorkbook.from_filelike(_patched(content, strays))
    visible = [x.name for x in book.sheets_metadata if x.visible == SheetVisibleEnum.Visible]
    if how_many == "all":
        found = list(_sheets(book, visible, _CELLS_OF_ALL // max(len(visible), 4), True))
    elif wanted:
        found = list(_sheets(book, _named(book.sheet_names, wanted), most_cells, False))
    else:
        found = _first_table(_sheets(book, visible, most_cells, False))
    if not content.startswith(b"PK"):
        _restore_errors(content, found)
    if found and how_many != "all":
        _add_styles(content, found[0], strays, needs_formats=how_many == "formatted")
    return {"names": book.sheet_names, "sheets": found}


if __name__ == "__main__":
    try:
        answer = main(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3], sys.argv[4])
    except ImportError:
        raise  # no fault of the workbook
    except Exception as error:
        if isinstance(error, MemoryError) or "limit exceeded" in str(error):
            sys.exit("out of memory")
        answer = {"error": str(error)}
    json.dump(answer, sys.stdout)
