"""Reads one sheet from standard input and prints it as JSON. Run as a script by ``workbooks``.

A tiny workbook can ask its reader for terabytes, and that aborts the reader's process. So it
gets a process of its own, with a limit on memory where the system offers one.
"""

import contextlib
import datetime
import io
import json
import re
import sys
import zipfile
from typing import Any

_GAP = 10_000
"""Cells beyond so many empty rows are no part of the table above them."""
_AS_TEXT = (
    (rb'(<(?:\w+:)?c\b[^<>]* t=)"e"', rb'\1"str"'),
    (
        rb'<c (r="\w+")[^<>]*>(?<!t="str">)'
        rb"<f\b(?:[^<>]*/>|[^<>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>",
        rb'<c \1 t="str"><v>#UNSAVED!</v></c>',
    ),
    (rb' office:string-value=""(?= calcext:value-type="error")', b""),
)
"""Calamine reads errors, and formulas with no saved value, as empty cells. These keep them."""


def _without_strays(sheet: bytes, strays: list[str]) -> bytes:
    cells = list(re.finditer(rb'<row\b[^<>]*? r="(\d+)"[^<>]*><c\b', sheet))
    for kept, (last, row) in enumerate(zip(cells, cells[1:]), 1):
        if int(row[1]) - int(last[1]) > _GAP and len(cells) - kept < min(kept, 4):
            strays.append(row[1].decode())
            return sheet[: row.start()] + sheet[sheet.rindex(b"</sheetData>") :]
    return sheet


def _patched(content: bytes, strays: list[str]) -> io.BytesIO:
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
                part = _without_strays(part, strays)
            new.writestr(name, part)
    return io.BytesIO(out.getvalue())


def _restore_errors(content: bytes, name: str, rows: list[list[object]]) -> None:
    """The same for xls, which cannot be patched as text."""
    import xlrd

    sheet = xlrd.open_workbook(file_contents=content, logfile=sys.stderr).sheet_by_name(name)
    for i, row in enumerate(rows[: sheet.nrows]):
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


def main(memory: int, most_cells: int, wanted: str) -> dict[str, Any]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    content = sys.stdin.buffer.read()
    answer: dict[str, Any] = {"strays": []}
    book = CalamineWorkbook.from_filelike(_patched(content, answer["strays"]))
    names = answer["names"] = book.sheet_names
    chosen = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not chosen and wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        chosen = [names[int(wanted) - 1]]
    shown = [x.name for x in book.sheets_metadata if x.visible == SheetVisibleEnum.Visible]
    for name in chosen if wanted else shown:
        sheet = book.get_sheet_by_name(name)
        bottom, right = sheet.end or (0, 0)
        if (bottom + 1) * (right + 1) > most_cells:
            raise MemoryError
        rows = [list(map(_plain, row)) for row in sheet.to_python(skip_empty_area=False)]
        # A page of contents numbers its rows, but has no figure beyond its first column.
        is_table = wanted or sum(_is_figure(x) for row in rows[:200] for x in row[1:]) > 1
        if is_table or ("rows" not in answer and any(_is_figure(x) for row in rows for x in row)):
            answer |= {"name": name, "rows": rows}
        if is_table:
            break
    if "rows" in answer and not content.startswith(b"PK"):
        _restore_errors(content, answer["name"], answer["rows"])
    return answer


if __name__ == "__main__":
    try:
        answer = main(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3])
    except Exception as error:
        if isinstance(error, MemoryError) or "limit exceeded" in str(error):
            sys.exit(1)
        answer = {"error": str(error)}
    json.dump(answer, sys.stdout)
