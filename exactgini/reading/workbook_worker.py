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


def _plain(value: object) -> object:
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta | bool):
        return str(value)
    if isinstance(value, float):
        # Spreadsheets keep 15 digits; further ones are noise from their arithmetic.
        return [f"{value:.15g}"]
    return [str(value)] if isinstance(value, int) else value


def _is_figure(value: object) -> bool:
    return isinstance(value, list) or bool(re.fullmatch(r"\W*\d[\d\W]*", str(value)[:40]))


def main(memory: int, most_cells: int, wanted: str) -> dict[str, object]:
    from python_calamine import CalamineWorkbook

    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    names = book.sheet_names
    chosen = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not chosen and wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        chosen = [names[int(wanted) - 1]]
    answer: dict[str, object] = {"names": names}
    for name in chosen if wanted else names:
        sheet = book.get_sheet_by_name(name)
        bottom, right = sheet.end or (0, 0)
        if (bottom + 1) * (right + 1) > most_cells:
            raise MemoryError
        rows = [list(map(_plain, row)) for row in sheet.to_python(skip_empty_area=False)]
        # A page of contents numbers its rows, but has no figure beyond its first column.
        if wanted or sum(_is_figure(x) for row in rows[:200] for x in row[1:]) > 1:
            return {"names": names, "name": name, "rows": rows}
        if "rows" not in answer and any(_is_figure(x) for row in rows for x in row):
            answer |= {"name": name, "rows": rows}
    return answer


if __name__ == "__main__":
    try:
        answer = main(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3])
    except MemoryError:
        sys.exit(1)
    except Exception as error:
        answer = {"error": str(error)}
    json.dump(answer, sys.stdout)
