"""Cutting a grid into tables. It follows a layout, and guesses nothing."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from heapq import merge
from itertools import compress, pairwise, repeat
from operator import itemgetter

from ...arithmetic.digits import short
from ...errors import InputError, quoted
from ..grid import Area, Grid, Strip, letters, runs
from ..layout import Layout
from ..options import EDGES, INCOMES, Options, is_scalar
from ..words import headers, labels, ranks
from ..words import vocabulary as words
from ..words.names import RANKED, parse
from ..words.numerals import is_blank


@dataclass(slots=True)
class Cutout:
    """One table: for each role a strip, with a text for each group or one for the whole table."""

    labels: dict[str, str]
    role: str
    strips: dict[str, Strip]
    names: tuple[str, ...]
    unit: str
    """The header over the names, such as "Decile"."""

    @property
    def rows(self) -> Sequence[int]:
        area = self.strips[self.role].area
        return area.rows if area else ()

    def place(self, i: int) -> str:
        where = self.strips[self.role].place(i)
        return f"{where} ({quoted(self.names[i], 40)})" if self.names[i] else where


def cut(grid: Grid, layout: Layout, options: Options, notes: list[str]) -> Iterator[Cutout]:
    """The tables, in the order of the file."""
    cutters = [_Cutter(grid, layout, role, options, notes) for role in layout.leads]
    tables = (x.across() if layout.across else x.down() for x in cutters)
    return merge(*tables, key=lambda x: [side[0] for side in x.strips[x.role].area or ()])


def chosen_rows(grid: Grid, layout: Layout, rows: Sequence[int], options: Options) -> Sequence[int]:
    """The rows that --select keeps."""
    kept = rows
    for name, wanted in options["select"].items():
        for j in _selected_column(layout, name):
            texts = grid.down(rows, j)
            texts = texts if layout.across else labels.continued(texts)
            values = labels.selected(texts, wanted)
            kept = sorted({row for row, x in zip(rows, texts) if x in values}.intersection(kept))
    return kept


def _selected_column(layout: Layout, name: str) -> list[int]:
    exact = [j for j in range(len(layout.header)) if layout.label(j) == name]
    return (exact or headers.matching(layout.header, name))[:1]


class _Cutter:
    def __init__(
        self, grid: Grid, layout: Layout, role: str, options: Options, notes: list[str]
    ) -> None:
        self.grid, self.layout, self.role, self.options, self.notes = (
            grid,
            layout,
            role,
            options,
            notes,
        )
        self.lead = layout.leads[role]
        self.rows = chosen_rows(grid, layout, self.lead.rows, options)
        self.others = {r: x for r, x in layout.cells.items() if r not in (*layout.leads, "group")}
        self.titles = {j: layout.label(j) for j in layout.by}
        self.marks = {
            x: y
            for j in layout.by
            for x, y in labels.footnotes(set(grid.down(self.rows, j))).items()
        }
        self.wanted = {
            "column" if name.lower() in ("year", "time") else name: x
            for name, x in options["select"].items()
            if not _selected_column(layout, name)
        }
        self.positions: dict[int, int] = {}

    def across(self) -> Iterator[Cutout]:
        grid, columns = self.grid, self.lead.columns
        names = self._names([self.layout.header[j] for j in columns], self.rows)
        rows = [] if self.wanted else self.rows
        shared = self._beside(rows[:1], columns) if rows else {}
        own = [
            (role, x) for role, x in self.others.items() if isinstance(x, Area) and len(x.rows) > 1
        ]
        figures = itemgetter(*columns) if columns[1:] else lambda cells: [cells[columns[0]]]
        for row in rows:
            cells, line = grid.rows[row], [row]
            strips = {self.role: Strip(figures(cells), Area(line, columns)), **shared}
            for role, area in own:
                strips[role] = self._strip(role, area, line, columns)
            texts = {title: str(cells[j]) for j, title in self.titles.items()}
            yield Cutout(labels.labelled(texts, self.marks), self.role, strips, names, "")

    def down(self) -> Iterator[Cutout]:
        grid, layout, columns = self.grid, self.layout, self.lead.columns
        above = headers.above(grid, self.lead) if layout.is_ranged else {0: headers.Above()}
        starts = sorted(above)
        has_sections = starts[1:] or len(layout.leads) > 1 or not self.options.get(self.role)
        group = layout.areas.get("group")
        unit = layout.kinds.get("group") or (layout.header[group.columns[0]] if group else "")
        last = None
        for key, rows in self._tables(unit):
            over = above[starts[bisect_right(starts, rows[0]) - 1]]
            own = {"section": over.section} if over.section and has_sections else {}
            own |= dict(zip(self.titles.values(), map(str, key)))
            if over is not last:
                titles = [over.title(grid, j) or layout.header[j] or letters(j) for j in columns]
                marks, last = self.marks | labels.footnotes(titles), over
            names = self._names([""] * len(rows), rows)
            for j, title in self._selected(dict(zip(columns, titles)), own).items():
                strip = grid.strip(rows, [j])
                if len(columns) > 1 and all(map(is_blank, strip.texts)):
                    self.notes.append("passed over tables that have no figure at all")
                    continue
                is_titled = len(columns) > 1 or (
                    not self.options.get(self.role) and layout.is_ranged
                )
                named = labels.labelled(own | {"column": title} if is_titled else {**own}, marks)
                yield Cutout(
                    named, self.role, {self.role: strip, **self._beside(rows, [j])}, names, unit
                )

    def _selected(self, titles: dict[int, str], own: Mapping[str, str]) -> dict[int, str]:
        for name, wanted in self.wanted.items():
            texts = titles if name == "column" else dict.fromkeys(titles, own.get(name, "\n"))
            kept = labels.selected(texts.values(), wanted)
            titles = {j: title for j, title in titles.items() if texts[j] in kept}
        return titles

    def _tables(self, unit: str) -> Iterator[tuple[labels.Key, Sequence[int]]]:
        tables: Mapping[labels.Key, Sequence[int]] = {(): self.rows} if self.rows else {}
        if self.rows and self.layout.by:
            fill = list if self.titles[self.layout.by[0]] == "table" else labels.continued
            keys = zip(*(fill(self.grid.down(self.lead.rows, j)) for j in self.layout.by))
            is_kept = (
                repeat(True)
                if self.rows is self.lead.rows
                else map(set(self.rows).__contains__, self.lead.rows)
            )
            tables = labels.split(self.rows, compress(keys, is_kept), self.notes)
        for key, rows in tables.items():
            if len(rows) == 1 < len(self.rows) and any(map(words.is_total, key)):
                self.notes.append(f"left out row {rows[0] + 1}, which is a total")
            else:
                yield from ((key, block) for block in self._blocks(rows, unit))

    def _blocks(self, rows: Sequence[int], unit: str) -> list[Sequence[int]]:
        """Rows hold several tables where the names start again, or whole sets stand apart."""
        if "group" not in self.layout.areas or self.options["by"] == ["none"]:
            return [rows]
        names = self._names([], rows)
        starts = [i for i, name in enumerate(names) if name == names[0]]
        blocks: list[Sequence[int]] = [rows[a:b] for a, b in pairwise([*starts, len(rows)])]
        if min(map(len, blocks)) < 2 or not (
            parse(names[0]).kind in (*RANKED, "total") or self.role not in (*INCOMES, "income")
        ):
            blocks = [rows]
        if self.layout.is_ranged and len(apart := runs(rows)) > len(blocks):
            with suppress(InputError):
                if all(ranks.arrange(self._names([], x), unit, "", False).spans for x in apart):
                    return list(apart)
        return blocks

    def _names(self, default: list[str], rows: Sequence[int]) -> tuple[str, ...]:
        group = self.layout.cells.get("group")
        if isinstance(group, Strip):
            if len(group.texts) != len(default):
                raise InputError(
                    f"--group lists {len(group.texts)} names for {len(default)} groups"
                )
            return tuple(group.texts)
        if group is None:
            return ("",) * len(default) if self.options.get("group") else tuple(default)
        if self.layout.across:
            return tuple(self.grid.strip(group.rows[:1], group.columns).texts)
        own = self._matched("group", group.rows, self.lead.rows, rows)
        columns = [self.grid.down(own, j) for j in group.columns]
        if scale := {"percents": 1, "fractions": 100}.get(self.layout.kinds.get("group", "")):
            ends = ([short(scale * parse(x).value) for x in texts] for texts in columns)
            return tuple(f"p{low}p{high}" for low, high in zip(*ends))
        if len(columns) == 1:
            return tuple(columns[0])
        return tuple(next((x for x in texts if x), "") for texts in zip(*columns))

    def _matched(
        self, role: str, own: Sequence[int], lead: Sequence[int], lines: Sequence[int]
    ) -> Sequence[int]:
        """The rows or columns of another role that go with these of the incomes."""
        if own is lead or (len(own) > len(lead) and own is not self.layout.cells[role][1]):
            return lines
        if len(own) == 1 and (len(lines) == 1 or is_scalar(role)):
            return own
        if not own or len(lead) % len(own) or (len(own) < len(lines)):
            raise self._mismatch(role)
        if lead is self.lead.columns:
            return [own[lead.index(j) % len(own)] for j in lines]
        self.positions = self.positions or {row: i for i, row in enumerate(lead)}
        return [own[self.positions[row] % len(own)] for row in lines]

    def _mismatch(self, role: str) -> InputError:
        own = self.layout.cells[role]
        where = self.layout.spelled(own) if isinstance(own, Area) else "the list"
        return InputError(
            f"--{role.replace('_', '-')} ({where}) and the incomes "
            f"({self.layout.spelled(self.lead)}) differ in shape; give one figure for each group"
        )

    def _beside(self, rows: Sequence[int], columns: Sequence[int]) -> dict[str, Strip]:
        return {role: self._strip(role, own, rows, columns) for role, own in self.others.items()}

    def _strip(
        self, role: str, own: Area | Strip, rows: Sequence[int], columns: Sequence[int]
    ) -> Strip:
        count = max(len(rows), len(columns))
        if isinstance(own, Strip):
            strip = own
        elif role in EDGES and not self.layout.across and len(own.rows) < len(self.lead.rows):
            strip, covered = self.grid.strip(rows, own.columns[:1]), set(own.rows)
            if not covered <= set(self.lead.rows):
                raise self._mismatch(role)
            strip = strip._replace(texts=[x * (r in covered) for r, x in zip(rows, strip.texts)])
        else:
            down = self._matched(role, own.rows, self.lead.rows, rows)
            strip = self.grid.strip(
                down,
                own.columns
                if self.layout.across
                else self._matched(role, own.columns, self.lead.columns, columns),
            )
        if is_scalar(role):
            if len(strip.texts) > 1:
                strip = strip.take([next((i for i, x in enumerate(strip.texts) if x), 0)])
        elif role in EDGES and len(strip.texts) == count - 1:  # the open end has none
            strip = strip._replace(
                texts=[*strip.texts, ""] if role == "edge" else ["", *strip.texts]
            )
        elif len(strip.texts) != count:
            raise self._mismatch(role)
        return strip
