"""Cells under their column letters and row numbers, fitted to the terminal."""

import shutil
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rich.cells import cell_len, set_cell_size

from ..reading.grid import Grid, letters
from ..reading.words.numerals import is_number
from ..render.backends.terminal import safe

_WIDEST_TEXT, _WIDEST_FIGURE, _GAP, _SAMPLE = 28, 11, 2, 40


def screen_width() -> int:
    return max(shutil.get_terminal_size((100, 24)).columns, 40)


def cut(text: str, width: int) -> str:
    """The text on one line, shortened to so many columns of a terminal."""
    text = safe(" ".join(text.split()))
    return text if cell_len(text) <= width else set_cell_size(text, width - 1) + "…"


class View:
    """Some rows of a grid. As in a spreadsheet, a text runs on over empty cells to its right."""

    def __init__(self, grid: Grid, rows: Sequence[int], columns: Sequence[int]) -> None:
        self._grid, self._width = grid, screen_width()
        self._rows = [r for r in rows if any(grid.rows[r])]
        self._skips = [b for a, b in pairwise(self._rows) if any(map(any, grid.rows[a + 1 : b]))]
        self._margin = len(str(max(self._rows, default=0) + 1)) + _GAP
        self.left = [j for j in columns if any(grid.down(self._rows, j))]
        """The columns that have not been shown yet."""

    def panel(self) -> list[str]:
        """The lines for as many columns as fit, after the rows' names if those are further left."""
        names = {r: self._name(r, self.left[0]) for r in self._rows}
        widest = min(_WIDEST_TEXT, self._width // 3)
        name_width = max(cell_len(cut(x, widest)) for x in names.values())
        start = self._margin + (name_width + _GAP if name_width else 0)
        count = 1
        while count < len(self.left) and self._end(start, self.left[: count + 1]) <= self._width:
            count += 1
        columns, self.left = self.left[:count], self.left[count:]
        widths = self._widths(columns)
        top = "".join(letters(j).center(x).ljust(x + _GAP) for j, x in zip(columns, widths))
        lines = [" " * start + top]
        for r in self._rows:
            if r in self._skips:
                lines.append("…".rjust(self._margin - _GAP))
            line = str(r + 1).rjust(self._margin - _GAP) + " " * _GAP
            if name_width and not self._is_title(r, columns):
                line += set_cell_size(cut(names[r], name_width), name_width + _GAP)
                line += "".join(self._cells(r, columns, widths, self._width - start))
            elif name_width:
                line += cut(names[r], self._width - self._margin)
            else:
                line += "".join(self._cells(r, columns, widths, self._width - start))
            lines += [line] if line[self._margin :].strip() else []
        return [x.rstrip() for x in lines]

    def _is_title(self, row: int, columns: Sequence[int]) -> bool:
        return not any(self._grid.rows[row][columns[0] :])

    def _name(self, row: int, first: int) -> str:
        """The nearest text to the left of the first column; else the row's first number."""
        cells = self._grid.rows[row]
        texts = [j for j, x in enumerate(cells[:first]) if x and not is_number(x)]
        if not any(map(is_number, cells[first:])):  # a header over figures is not its row's name
            texts = [j for j in texts if j == 0 or not self._has_figures(j)]
        return cells[texts[-1]] if texts else next(filter(is_number, cells[:first]), "")

    def _has_figures(self, column: int) -> bool:
        return sum(map(is_number, self._grid.down(self._rows[:_SAMPLE], column))) > 1

    def _end(self, start: int, columns: Sequence[int]) -> int:
        return start + sum(self._widths(columns)) + _GAP * (len(columns) - 1)

    def _widths(self, columns: Sequence[int]) -> list[int]:
        """Wide enough for each figure, and for the start of each text before the next cell."""
        widths = [len(letters(j)) for j in columns]
        widest_text = min(_WIDEST_TEXT, self._width // 3)
        for r in self._rows:
            texts = [self._grid.rows[r][j] for j in columns]
            for i, end in pairwise([*(i for i, x in enumerate(texts) if x), len(texts)]):
                is_label = (
                    i < end < len(texts) and is_number(texts[end]) and not is_number(texts[i])
                )
                wanted = cell_len(cut(texts[i], widest_text if is_label else _WIDEST_FIGURE))
                last = i if is_number(texts[i]) else end - 1
                widths[last] += max(wanted - sum(widths[i : last + 1]) - _GAP * (last - i), 0)
        return widths

    def _cells(
        self, row: int, columns: Sequence[int], widths: Sequence[int], room: int
    ) -> Iterator[str]:
        """A row's cells, each padded to its width. Figures stand to the right."""
        texts = [self._grid.rows[row][j] for j in columns]
        starts = [i for i, x in enumerate(texts) if x or not i]
        for i, end in pairwise([*starts, len(texts)]):
            span = sum(widths[i:end]) + _GAP * (end - i) if end < len(texts) else room + _GAP
            if is_number(texts[i]):
                text = cut(texts[i], widths[i])
                text = " " * (widths[i] - cell_len(text)) + text
            else:
                text = cut(texts[i], span - _GAP)
            yield set_cell_size(text, span)
            room -= span
