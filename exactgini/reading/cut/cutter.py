"""From a grid and a reading to the raw cells of each table."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from heapq import merge
from itertools import compress, pairwise, repeat
from operator import itemgetter

from ...arithmetic.digits import short
from ...errors import InputError
from ..grid import Area, Grid, Series, letters, runs
from ..options import EDGES, INCOMES, LINE, is_scalar
from ..reading import Reading
from ..words import headings, labels, ranks, spans
from ..words import vocabulary as words
from ..words.headers import is_data
from ..words.names import RANKED, parse, with_numerals
from ..words.numerals import is_blank
from .raw_table import RawTable
from .selection import chosen_rows, of_the_right_statistic, selected_column


def cut(grid: Grid, reading: Reading, notes: list[str]) -> Iterator[RawTable]:
    """Yield the tables that are wanted, in the order of the file."""
    cutters = [_Cutter(grid, reading, role, notes) for role in reading.main_areas]
    own = (x.across() if reading.across else x.down() for x in cutters)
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
        self.marks = {
            x: y
            for j in reading.by
            for x, y in labels.footnotes(set(grid.down(self.rows, j))).items()
        }
        self.wanted = {
            "column" if name.lower() in ("year", "time") else name: x
            for name, x in self.options["select"].items()
            if not selected_column(reading, name)
        }
        self.positions: dict[int, int] = {}
        self._row_sets: dict[str, set[int]] = {}

    def across(self) -> Iterator[RawTable]:
        """Yield a table for each row."""
        if self.wanted or not self.rows:
            return
        grid, columns, unit = self.grid, self.main_area.columns, self.reading.meaning.groups
        names = self._names([self.reading.header[j] for j in columns], self.rows)
        shared = self._beside(self.rows[:1], columns)
        own = [
            (role, x) for role, x in self.others.items() if isinstance(x, Area) and len(x.rows) > 1
        ]
        figures = itemgetter(*columns) if len(columns) > 1 else lambda cells: [cells[columns[0]]]
        for row in self.rows:
            cells, line = grid.rows[row], [row]
            series_of = {self.role: Series(figures(cells), Area(line, columns)), **shared}
            for role, area in own:
                series_of[role] = self._series(role, area, line, columns)
            texts = {title: str(cells[j]) for j, title in self.titles.items()}
            yield RawTable(labels.labelled(texts, self.marks), self.role, series_of, names, unit)

    def down(self) -> Iterator[RawTable]:
        """Yield a table for each column of each block of rows."""
        grid, reading = self.grid, self.reading
        above = headings.above(grid, self.main_area) if reading.is_ranged else {0: headings.Above()}
        starts, is_guessed = sorted(above), not self.options.get(self.role)
        has_sections = len(starts) > 1 or len(reading.main_areas) > 1 or is_guessed
        is_titled = len(self.main_area.columns) > 1 or (is_guessed and reading.is_ranged)
        unit, last = self._unit(), None
        for key, rows in self._tables(unit):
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
                yield RawTable(named, self.role, series_of, names, unit)

    def _unit(self) -> str:
        group = self.reading.columns_of("group")
        return self.reading.meaning.groups or (self.reading.header[group[0]] if group else "")

    def _column_titles(self, over: headings.Above) -> dict[int, str]:
        header = self.reading.header
        years = {j: header[j] for j in self.main_area.columns if header[j].isdecimal()}
        is_of_an_era = len(set(years.values())) == len(self.main_area.columns) and is_data(
            [*years.values()]
        )
        if is_of_an_era and over.band and over.header(self.grid) == header:
            return years
        return {
            j: over.title(self.grid, j) or header[j] or letters(j) for j in self.main_area.columns
        }

    def _selected(self, titles: dict[int, str], own: Mapping[str, str]) -> dict[int, str]:
        for name, wanted in self.wanted.items():
            texts = titles if name == "column" else dict.fromkeys(titles, own.get(name, "\n"))
            kept = labels.selected(texts.values(), wanted)
            titles = {j: title for j, title in titles.items() if texts[j] in kept}
        return titles

    def _tables(self, unit: str) -> Iterator[tuple[labels.Key, Sequence[int]]]:
        """Yield the rows of each table with its labels, leaving out totals."""
        tables: Mapping[labels.Key, Sequence[int]] = {(): self.rows} if self.rows else {}
        if self.rows and self.reading.by:
            fill = list if self.titles[self.reading.by[0]] == "table" else labels.continued
            keys = zip(*(fill(self.grid.down(self.main_area.rows, j)) for j in self.reading.by))
            is_kept = (
                repeat(True)
                if self.rows is self.main_area.rows
                else map(set(self.rows).__contains__, self.main_area.rows)
            )
            tables = labels.split(self.rows, compress(keys, is_kept), self.notes)
        for key, rows in tables.items():
            if len(rows) == 1 < len(self.rows) and any(map(words.is_total, key)):
                self.notes.append(f"left out row {rows[0] + 1}, which is a total")
            else:
                yield from ((key, block) for block in self._blocks(rows, unit))

    def _blocks(self, rows: Sequence[int], unit: str) -> list[Sequence[int]]:
        """Rows hold several tables where the names start again, or whole sets stand apart."""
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
        """The groups' names, from --group, from their columns, or by default."""
        group = self.reading.cells.get("group")
        if isinstance(group, Series):
            if len(group.texts) != len(default):
                raise InputError(
                    f"--group lists {len(group.texts)} names for {len(default)} groups"
                )
            return tuple(group.texts)
        if group is None:
            return ("",) * len(default) if self.options.get("group") else tuple(default)
        if self.reading.across:
            return tuple(self.grid.series(group.rows[:1], group.columns).texts)
        own = self._matched("group", group.rows, self.main_area.rows, rows)
        columns = [self.grid.down(own, j) for j in group.columns]
        if scale := spans.IN_PERCENT.get(self.reading.meaning.groups):
            ends = ([short(scale * parse(x).value) for x in texts] for texts in columns)
            return tuple(f"p{low}p{high}" for low, high in zip(*ends))
        if len(columns) == 1:
            return tuple(columns[0])
        return tuple(next((x for x in texts if x), "") for texts in zip(*columns))

    def _matched(
        self, role: str, own: Sequence[int], main_area: Sequence[int], lines: Sequence[int]
    ) -> Sequence[int]:
        """The rows or columns of another role that go with these of the incomes."""
        if own is main_area:
            return lines
        if len(own) > len(main_area) and own is not self.reading.cells[role][1]:
            if not all(row in self._rows_of(role) for row in lines):  # the incomes' rows, and more
                raise self._mismatch(role)
            return lines
        if len(own) == 1 and (len(lines) == 1 or is_scalar(role)):
            return own
        if not own or len(main_area) % len(own) or (len(own) < len(lines)):
            raise self._mismatch(role)
        if main_area is self.main_area.columns:
            return [own[main_area.index(j) % len(own)] for j in lines]
        self.positions = self.positions or {row: i for i, row in enumerate(main_area)}
        return [own[self.positions[row] % len(own)] for row in lines]

    def _rows_of(self, role: str) -> set[int]:
        if role not in self._row_sets:
            self._row_sets[role] = set(self.reading.areas[role].rows)
        return self._row_sets[role]

    def _mismatch(self, role: str) -> InputError:
        own = self.reading.cells[role]
        where = self.reading.option_text(own) if isinstance(own, Area) else "the list"
        return InputError(
            f"--{role.replace('_', '-')} ({where}) and the incomes "
            f"({self.reading.option_text(self.main_area)}) differ in shape; "
            "give one figure for each group"
        )

    def _beside(self, rows: Sequence[int], columns: Sequence[int]) -> dict[str, Series]:
        return {role: self._series(role, own, rows, columns) for role, own in self.others.items()}

    def _series(
        self, role: str, own: Area | Series, rows: Sequence[int], columns: Sequence[int]
    ) -> Series:
        """The cells of one role that belong to a table, one for each group."""
        count = max(len(rows), len(columns))
        if isinstance(own, Series):
            series = own
        elif role in EDGES and not self.reading.across and len(own.rows) < len(self.main_area.rows):
            series, covered = self.grid.series(rows, own.columns[:1]), set(own.rows)
            if not covered <= set(self.main_area.rows):
                raise self._mismatch(role)
            texts = [x if row in covered else "" for row, x in zip(rows, series.texts)]
            series = series._replace(texts=texts)
        else:
            down = self._matched(role, own.rows, self.main_area.rows, rows)
            series = self.grid.series(
                down,
                own.columns
                if self.reading.across
                else self._matched(role, own.columns, self.main_area.columns, columns),
            )
        if is_scalar(role):
            if len(series.texts) > 1:
                series = series.take(
                    _first_figures(series.texts, 2 if role.startswith(LINE) else 1)
                )
        elif role in EDGES and len(series.texts) == count - 1:  # the open end has none
            series = series._replace(
                texts=[*series.texts, ""] if role == "edge" else ["", *series.texts]
            )
        elif len(series.texts) != count:
            raise self._mismatch(role)
        return series


def _first_figures(texts: Sequence[str], most: int) -> list[int]:
    """Where the first few different ones stand."""
    places: dict[str, int] = {}
    for i, text in enumerate(texts):
        if text and len(places) < most:
            places.setdefault(text, i)
    return list(places.values()) or [0]
