"""This module writes tables as LaTeX.

A short one shrinks to fit; a long one breaks across lines and pages.
"""

from collections.abc import Sequence
from itertools import zip_longest

from ..document import Line, PrintedTable
from .tex_lines import SHRINK_TO_FIT, line, ragged, width

# Widths are counted in digits: 5 pt at normal size, and 4.25 pt at \footnotesize.
_FITS = 52
_SHRINKS = 110
_SMALL_LINE = 76
_GUTTER = 2
_ROWS_ON_A_PAGE = 20
_LONGEST_CELL = 400
_MOST_COLUMNS = 12


def render(table: PrintedTable) -> str:
    """Return a table as LaTeX, in the plainest form that fits the page."""
    count = len(table.header)
    if count > _MOST_COLUMNS or max(width(c) for row in table.rows for c in row) > _LONGEST_CELL:
        return "\n".join(ragged(_as_sentence(table, row)) for row in table.rows)
    natural = _natural_widths(table)
    needed = sum(natural) + _GUTTER * count
    spans = any(len(row) < count for row in table.rows)
    if len(table.rows) <= _ROWS_ON_A_PAGE and needed <= _SHRINKS and not spans:
        return _short(table, shrinks=needed > _FITS)
    if spans or needed > _SMALL_LINE - 8:
        return _long(table, _rooms(natural))
    return _long(table, None)


def _natural_widths(table: PrintedTable) -> list[int]:
    count = len(table.header)
    full = [row if len(row) == count else row[:-1] for row in (table.header, *table.rows)]
    return [max(1, *map(width, column)) for column in zip_longest(*full, fillvalue="")]


def _plain_columns(table: PrintedTable) -> str:
    return "".join("l" if table.is_text(i) else "r" for i in range(len(table.header)))


def _stretch(body: str) -> str:
    return r"\renewcommand{\arraystretch}{" + ("1.55}" if r"\frac" in body else "1.15}")


def _short(table: PrintedTable, shrinks: bool) -> str:
    head, body = _rows(table, [_SHRINKS] * len(table.header), [])
    text = f"\\begin{{tabular}}{{{_plain_columns(table)}}}\n{head}\n{body}\n\\end{{tabular}}"
    if shrinks:
        text = f"{SHRINK_TO_FIT}{{{text}}}"
    return f"\\begin{{center}}{_stretch(body)}\n{text}\n\\end{{center}}"


def _long(table: PrintedTable, rooms: list[int] | None) -> str:
    """Return a table as a ``longtable``, whose cells wrap if ``rooms`` gives their widths."""
    columns, shares = _plain_columns(table), list[int]()
    if rooms:
        shares = [1000 * (n + _GUTTER) // (sum(rooms) + _GUTTER * len(rooms)) for n in rooms]
        columns = "".join(_column(share, table.is_text(i)) for i, share in enumerate(shares))
    head, body = _rows(table, rooms or [_SHRINKS] * len(table.header), shares)
    return (
        f"\\begingroup\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}{_stretch(body)}\n"
        f"\\begin{{longtable}}{{{columns}}}\n{head}\n\\endhead\n{body}\n"
        "\\end{longtable}\n\\endgroup"
    )


def _rooms(natural: Sequence[int]) -> list[int]:
    """Return widths for a table's columns that together fit on a line.

    Narrow columns keep their ``natural`` widths, and the wide ones share the rest.
    """
    most = max(natural)
    while most > 1 and sum(min(n, most) + _GUTTER for n in natural) > _SMALL_LINE:
        most -= 1
    return [min(n, most) for n in natural]


def _column(thousandths: int, is_text: bool) -> str:
    align = "raggedright" if is_text else "raggedleft"
    share = f"{thousandths // 1000}.{thousandths % 1000:03}"
    return rf">{{\{align}\arraybackslash}}p{{\dimexpr{share}\linewidth-2\tabcolsep\relax}}"


def _rows(table: PrintedTable, rooms: Sequence[int], shares: Sequence[int]) -> tuple[str, str]:
    """Return the LaTeX of a table's head, and that of its body."""

    def row_text(row: Sequence[Line]) -> str:
        cells = [line(cell, room) for cell, room in zip(row, rooms)]
        if len(row) < len(rooms):
            rest = slice(len(row) - 1, None)
            column, text = _column(sum(shares[rest]), True), line(row[-1], sum(rooms[rest]))
            cells[-1] = rf"\multicolumn{{{len(rooms[rest])}}}{{{column}}}{{{text}}}"
        if cells[0].startswith("("):  # or it would be read as an option of the rule above it
            cells[0] = rf"\relax {cells[0]}"
        return " & ".join(cells) + r" \\"

    head = f"\\toprule\n{row_text(table.header)}\n\\midrule"
    return head, "\n".join([*map(row_text, table.rows), r"\bottomrule"])


def _as_sentence(table: PrintedTable, row: Sequence[Line]) -> str:
    names = table.header if len(row) == len(table.header) else [*table.header[: len(row) - 1], ""]
    pairs = ((line(name), line(cell)) for name, cell in zip(names, row))
    return "; ".join(f"{name}: {cell}" if name else cell for name, cell in pairs if cell) + "."
