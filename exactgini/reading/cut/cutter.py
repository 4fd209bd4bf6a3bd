"""Collect the cells of each table from a grid, as a reading directs."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from heapq import merge
from itertools import compress, islice, pairwise
from operator import itemgetter

from ...arithmetic.digits import short
from ...errors import InputError, quoted
from ..grid import Area, Grid, Series, letters, runs
from ..options import EDGES, INCOMES, LINE, flag, is_scalar
from ..reading import Reading
from ..words import headings, labels, ranks, spans
from ..words import vocabulary as words
from ..words.headers import is_data
from ..words.names import RANKED, parse, with_numerals
from ..words.numerals import is_blank
from .raw_table import RawTable
from .selection import chosen_rows, of_the_right_statistic, selected_column


def cut(grid: Grid, reading: Reading, notes: list[str], step: int = 1) -> Iterator[RawTable]:
    """Yield the cells of each wanted table, in the order of the file.

    A ``step`` above 1 skips tables, so as to take a sample from the whole file.
    """
    cutters = [_Cutter(grid, reading, role, notes) for role in reading.main_areas]
    own = (x.across(step) if reading.across else x.down(step) for x in cutters)
    tables = merge(*own, key=lambda table: (table.rows[0], table.columns[0]))
    yield from of_the_right_statistic(tables, reading, notes)


class _Cutter:
    def __init__(self, grid: Grid, reading: Reading, role: str, notes: list[str]) -> None:
        self.grid, self.reading, self.role, self.notes = grid, reading, role, notes
        self.options, self.main_area = reading.options, reading.main_areas[role]
        self.rows = chosen_rows(grid, reading, self.main_area.rows)
        self.others = {
            r: x for r, x in reading.cells.items() if r not in (*reading.main_areas, "group")
        }
        self.titles = {j: reading.label(j) for j in reading.by}
        self.marks: dict[str, tuple[str, str]] = {}
        for j in reading.by:
            self.marks |= labels.footnotes(set(grid.down(self.rows, j)))
        self.wanted = {
            "column" if name.lower() in ("year", "time") else name: x
            for name, x in self.options["select"].items()
            if not selected_column(reading, name)
        }
        self._column_places = {j: i for i, j in enumerate(self.main_area.columns)}
        self._places: dict[str, dict[int, int]] = {}

    def across(self, step: int) -> Iterator[RawTable]:
        """Yield the cells of a table for each row of the main area."""
        if self.wanted or not self.rows:
            return
        grid, columns, unit = self.grid, self.main_area.columns, self.reading.meaning.groups
        names = self._names([self.reading.header[j] for j in columns], self.rows)
        shared = self._beside(self.rows[:1], columns)
        own = [
            (role, x) for role, x in self.others.items() if isinstance(x, Area) and len(x.rows) > 1
        ]
        figures = itemgetter(*columns) if len(columns) > 1 else lambda cells: [cells[columns[0]]]
        for row in islice(self.rows, 0, None, step):
            cells, line = grid.rows[row], [row]
            series_of = {self.role: Series(figures(cells), Area(line, columns)), **shared}
            for role, area in own:
                series_of[role] = self._series(role, area, line, columns)
            texts = {title: str(cells[j]) for j, title in self.titles.items()}
            named = labels.labelled(texts, self.marks)
            yield RawTable(named, self.role, series_of, names, unit, line, columns)

    def down(self, step: int) -> Iterator[RawTable]:
        """Yield the cells of a table for each column of each block of rows."""
        grid, reading = self.grid, self.reading
        above = headings.above(grid, self.main_area) if reading.is_ranged else {0: headings.Above()}
        starts, is_guessed = sorted(above), not self.options.get(self.role)
        has_sections = len(starts) > 1 or len(reading.main_areas) > 1 or is_guessed
        is_titled = len(self.main_area.columns) > 1 or (is_guessed and reading.is_ranged)
        unit, last = self._unit(), None
        for key, rows in islice(self._tables(unit), 0, None, step):
            over = above[starts[bisect_right(starts, rows[0]) - 1]]
            own = {"section": over.section} if over.section and has_sections else {}
            own |= dict(zip(self.titles.values(), map(str, key)))
            if over is not last:
                titles = self._column_titles(over)
                marks, last = self.marks | labels.footnotes(titles.values()), over
            names = self._names([""] * len(rows), rows)
            for j, title in self._selected(titles, own).items():
                series = grid.series(rows, [j])
                if len(titles) > 1 and all(map(is_blank, series.texts)):
                    self.notes.append("passed over tables that have no figure at all")
                    continue
                named = labels.labelled(own | {"column": title} if is_titled else {**own}, marks)
                series_of = {self.role: series, **self._beside(rows, [j])}
                yield RawTable(named, self.role, series_of, names, unit, rows, [j])

    def _unit(self) -> str:
        group = self.reading.columns_of("group")
        return self.reading.meaning.groups or (self.reading.header[group[0]] if group else "")

    def _column_titles(self, over: headings.Above) -> dict[int, str]:
        header, columns = self.reading.header, self.main_area.columns
        years = {j: header[j] for j in columns if header[j].isdecimal()}
        is_of_an_era = len(set(years.values())) == len(columns) and is_data([*years.values()])
        if is_of_an_era and over.band and over.header(self.grid) == header:
            return years
        return {j: over.title(self.grid, j) or header[j] or letters(j) for j in columns}

    def _selected(self, titles: dict[int, str], own: Mapping[str, str]) -> dict[int, str]:
        for name, wanted in self.wanted.items():
            texts = titles if name == "column" else dict.fromkeys(titles, own.get(name, "\n"))
            kept = labels.selected(texts.values(), wanted)
            titles = {j: title for j, title in titles.items() if texts[j] in kept}
        return titles

    def _tables(self, unit: str) -> Iterator[tuple[labels.Key, Sequence[int]]]:
        """Yield each table's labels and rows, leaving out a lone row labelled as a total."""
        tables: Mapping[labels.Key, Sequence[int]] = {(): self.rows} if self.rows else {}
        if self.rows and self.reading.by:
            tables, notes = self._split()
            self.notes += notes
        for key, rows in tables.items():
            if len(rows) == 1 < len(self.rows) and any(map(words.is_total, key)):
                self.notes.append(f"left out row {rows[0] + 1}, which is a total")
            else:
                yield from ((key, block) for block in self._blocks(rows, unit))

    def _split(self) -> tuple[dict[labels.Key, list[int]], list[str]]:
        """Return the rows grouped by their labels, and notes on labels that were merged.

        The result is cached on the grid, because one file is cut many times.
        """
        everyone, by = self.main_area.rows, self.reading.by
        which = tuple(everyone), tuple(self.rows), tuple(by)
        if which not in self.grid.splits:
            fill = list if self.titles[by[0]] == "table" else labels.continued
            keys: Iterator[labels.Key] = zip(*(fill(self.grid.down(everyone, j)) for j in by))
            if self.rows is not everyone:
                keys = compress(keys, map(set(self.rows).__contains__, everyone))
            notes: list[str] = []
            self.grid.splits = {which: (labels.split(self.rows, keys, notes), notes)}
        return self.grid.splits[which]

    def _blocks(self, rows: Sequence[int], unit: str) -> list[Sequence[int]]:
        """Split rows that share their labels into one list of rows for each table.

        A new table starts where the group names start again, or where complete sets of groups stand
        apart from each other.
        """
        if "group" not in self.reading.areas or self.options["by"] == ["none"]:
            return [rows]
        names = self._names([], rows)
        starts = [i for i, name in enumerate(names) if name == names[0]]
        blocks: list[Sequence[int]] = [rows[a:b] for a, b in pairwise([*starts, len(rows)])]
        first = parse(with_numerals(names[:20])[0])
        may_restart = first.kind in (*RANKED, "total") or self.role not in (*INCOMES, "income")
        if min(map(len, blocks)) < 2 or not may_restart:
            blocks = [rows]
        if self.reading.is_ranged and len(apart := runs(rows)) > len(blocks):
            with suppress(InputError):
                if all(ranks.arrange(self._names([], x), unit, "", False).spans for x in apart):
                    return list(apart)
        return blocks

    def _names(self, default: list[str], rows: Sequence[int]) -> tuple[str, ...]:
        """Return the groups' names from the list in --group, from cells, or from ``default``."""
        group = self.reading.cells.get("group")
        if group is None:
            return ("",) * len(default) if self.options.get("group") else tuple(default)
        if isinstance(group, Area) and self.reading.across:
            group = self.grid.series(group.rows[:1], group.columns)
        if isinstance(group, Series):
            if len(group.texts) != len(default):
                raise InputError(f"--group has {len(group.texts)} names for {len(default)} groups")
            return tuple(group.texts)
        own = self._rows_beside("group", group, rows)
        columns = [self.grid.down(own, j) for j in group.columns]
        if scale := spans.IN_PERCENT.get(self.reading.meaning.groups):
            ends = ([short(scale * parse(x).value) for x in texts] for texts in columns)
            return tuple(f"p{low}p{high}" for low, high in zip(*ends))
        if len(columns) == 1:
            return tuple(columns[0])
        return tuple(next((x for x in texts if x), "") for texts in zip(*columns))

    def _rows_beside(self, role: str, own: Area, rows: Sequence[int]) -> Sequence[int]:
        """Return the rows of ``own``, the area of ``role``, that go with these rows of incomes."""
        if own.rows is self.main_area.rows:
            return rows
        if len(own.rows) <= len(self.main_area.rows):
            return self._matched(role, own.rows, self._place_of(self.role), rows)
        if not all(row in self._place_of(role) for row in rows):  # the incomes' rows, and more
            raise self._mismatch(role)
        return rows

    def _matched(
        self, role: str, own: Sequence[int], places: Mapping[int, int], lines: Sequence[int]
    ) -> Sequence[int]:
        """Return the rows or columns of ``own`` that correspond to the main area's ``lines``.

        They are matched by their places in order. If ``role`` has fewer rows or columns than the
        main area, they are used over and over.
        """
        if len(own) == 1 and (len(lines) == 1 or is_scalar(role)):
            return own
        if not own or len(places) % len(own) or len(own) < len(lines):
            raise self._mismatch(role)
        return [own[places[x] % len(own)] for x in lines]

    def _place_of(self, role: str) -> dict[int, int]:
        """Map each row of a role's area to its index among the rows of that area."""
        if role not in self._places:
            self._places[role] = {row: i for i, row in enumerate(self.reading.areas[role].rows)}
        return self._places[role]

    def _mismatch(self, role: str) -> InputError:
        own = self.reading.cells[role]
        where = quoted(self.reading.option_text(own)) if isinstance(own, Area) else "the list"
        both = f"{flag(role)} ({where}) and the incomes ({self.reading.main_name})"
        return InputError(f"{both} differ in shape; give one figure for each group")

    def _beside(self, rows: Sequence[int], columns: Sequence[int]) -> dict[str, Series]:
        return {role: self._series(role, own, rows, columns) for role, own in self.others.items()}

    def _series(
        self, role: str, own: Area | Series, rows: Sequence[int], columns: Sequence[int]
    ) -> Series:
        """Return a table's cells for one role: one for each group, or one for the table."""
        series = own if isinstance(own, Series) else self._cells(role, own, rows, columns)
        count, texts = max(len(rows), len(columns)), series.texts
        if is_scalar(role):
            return series.take(_first_figures(texts, role)) if len(texts) > 1 else series
        if role in EDGES and len(texts) == count - 1:  # the open end has none
            return Series([*texts, ""] if role == "edge" else ["", *texts], series.area)
        if len(texts) != count:
            raise self._mismatch(role)
        return series

    def _cells(self, role: str, own: Area, rows: Sequence[int], columns: Sequence[int]) -> Series:
        """Return the cells of the area ``own`` that belong to the table in these rows and columns.

        Edges may stand beside only some of the groups, and the other groups then get blanks.
        """
        if self.reading.across:
            return self.grid.series(self._rows_beside(role, own, rows), own.columns)
        if role in EDGES and len(own.rows) < len(self.main_area.rows):
            (texts, area), covered = self.grid.series(rows, own.columns[:1]), self._place_of(role)
            if not covered.keys() <= self._place_of(self.role).keys():
                raise self._mismatch(role)
            return Series([x if row in covered else "" for row, x in zip(rows, texts)], area)
        beside = self._matched(role, own.columns, self._column_places, columns)
        return self.grid.series(self._rows_beside(role, own, rows), beside)


def _first_figures(texts: Sequence[str], role: str) -> list[int]:
    """Return the index of the first text that is not empty, in a list; 0 if all are empty.

    For a poverty line, the index of a second, different text is added, so that it is reported as an
    error later.
    """
    different = islice(dict.fromkeys(filter(None, texts)), 2 if role.startswith(LINE) else 1)
    return [texts.index(x) for x in different] or [0]
