"""This module builds the summary of the results of many tables, with one result in each row."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from ...arithmetic import Number, exact, public, ratio
from ...arithmetic.digits import rounded_text, short
from ...certificates.pooled_bounds import PooledBounds
from ...certificates.records import Record
from ...model.grouped_data import GroupedData, working
from ..document import Block, Digits, Line, Paragraph, PrintedTable, Style, Text, Value

_MOST_LABELS = 3
_NAMES = ("lower", "upper", "fine_upper", "outer_lower", "outer_upper")
_ROUNDINGS = ("nearest", "nearest", "nearest", "down", "up")
"""Says how the column for each of ``_NAMES`` is rounded.

Outer bounds, like pooled ones, are rounded outwards, so that the printed ones are guaranteed too.
"""
_OF_THE_MIDPOINT = ("midpoint", "max_error")
_SPACED = {"upper_gap": "upper gap", "max_error": "max error"}
POOLED = (
    "The lower bound is the best possible. Some population comes within the gap of the upper "
    "bound, so that one is known to be the best only where the gap is 0."
)


def label_names(labels: Iterable[Mapping[str, str]]) -> list[str]:
    return list(dict.fromkeys(chain.from_iterable(labels)))


def speaks_of_time(name: str) -> bool:
    return bool(re.search("year|date|period", name, re.I))


def telling_labels(labels: Sequence[Mapping[str, str]]) -> list[str]:
    """Return the names of the labels to show.

    All are shown if they are few, and else only as many as it takes to tell the tables apart.
    """
    names = label_names(labels)
    if len(names) <= _MOST_LABELS:
        return names
    columns = {name: [own.get(name) for own in labels] for name in names}
    distinct = len(set(zip(*columns.values())))
    for name in reversed(names):
        others = [column for other, column in columns.items() if other != name]
        if len(others) >= 2 and len(set(zip(*others))) == distinct:
            del columns[name]
    return list(columns)


@dataclass(slots=True)
class _Row:
    numbers: Sequence[str | Value]
    attained: str
    error: str | None
    measures: Mapping[str, Line] | None
    confidence: str = ""
    assumptions: str = ""

    def cells(self, places: Iterable[int]) -> list[Line]:
        numbers = (self.numbers[i] if i < len(self.numbers) else "" for i in places)
        return list(map(_cell, numbers))


def _cell(number: str | Value) -> Line:
    return Digits(number) if number and isinstance(number, str) else number


class Summary:
    """This class collects the results of many tables, to be shown as a page or a spreadsheet.

    Only what will be shown of each record is kept, so that the tables need not all stay in memory.
    """

    def __init__(self, records: Iterable[Record], style: Style) -> None:
        self._style = style
        self._labels: list[Mapping[str, str]] = []
        self._rows: list[_Row] = []
        self._assumptions: dict[str, str] = {}
        """Holds one copy of each sentence that states the assumptions of outer or pooled bounds."""
        self._titles: dict[str, None] = {}
        self._has_pools = self._has_outer = False
        for record in records:
            self._labels.append(record.labels)
            self._rows.append(self._row(record))

    def _row(self, record: Record) -> _Row:
        """Return the row that holds what will be shown of one record."""
        style, result = self._style, record.bounds
        numbers: list[str | Value]
        attained = ""
        if isinstance(result, PooledBounds):
            return self._pooled_row(record, result)
        if result and isinstance(result.data, GroupedData) and working(result.data).symbolic:
            numbers = [style.number(getattr(result, name)) for name in _NAMES[:3]]
        else:
            numbers = list(map(self._number, record.numbers(), _ROUNDINGS))
            if result:
                attained = "true" if result.attained else "false"
        has_more = record.measures or record.outer_measures or style.midpoint
        more = self._midpoint(record) | self._measures(record) if has_more else None
        row = _Row(numbers, attained, record.error, more)
        if record.outer:
            self._has_outer = True
            row.assumptions = self._kept(record.outer.assumptions)
            if record.outer.confidence is not None:
                row.confidence = short(exact(record.outer.confidence))
        return row

    def _kept(self, sentence: str) -> str:
        return self._assumptions.setdefault(sentence, sentence)

    def _pooled_row(self, record: Record, result: PooledBounds) -> _Row:
        numbers = list(map(self._number, record.numbers(), ("down", "up", "up")))
        more: dict[str, Line] = {"upper_gap": self._style.number(result.upper_gap, "up")}
        more["parts"] = str(len(result.parts))
        self._titles |= dict.fromkeys(more)
        self._has_pools = True
        more |= self._midpoint(record) | self._measures(record, ("down", "up"))
        return _Row(numbers, "", None, more, "", self._kept(result.assumptions))

    def _number(self, x: Number | None, rounding: str) -> str | Value:
        if x is None:
            return ""
        return (
            Value(public(x)) if self._style.exact else rounded_text(x, self._style.digits, rounding)
        )

    def _midpoint(self, record: Record) -> dict[str, Line]:
        """Return the cells for the midpoint and its greatest error by column title, if asked for.

        The midpoint is that of the outer bounds, if there are any. As decimals, the error is
        measured from the printed midpoint and is rounded up, so that the two still cover both
        bounds.
        """
        if not self._style.midpoint or record.error is not None:
            return {}
        lower, upper = (x or 0 for x in record.numbers()[3:] or record.numbers()[:2])
        middle = ratio(lower + upper, 2)
        if not self._style.exact:
            middle = exact(rounded_text(middle, self._style.digits, "nearest"))
        error = max(upper - middle, middle - lower)
        cells = self._number(middle, "nearest"), self._number(error, "up")
        self._titles |= dict.fromkeys(_OF_THE_MIDPOINT)
        return dict(zip(_OF_THE_MIDPOINT, map(_cell, cells)))

    def _measures(self, record: Record, roundings: Any = _ROUNDINGS) -> dict[str, Line]:
        """Return the cells for the bounds on a record's further measures, by column title."""
        number, found = self._style.number, dict[str, Line]()
        for text in record.measures or record.outer_measures:
            own, outer = record.measures.get(text), record.outer_measures.get(text)
            found[f"{text} lower"] = number(own and own.lower, roundings[0])
            found[f"{text} upper"] = number(own and own.upper, roundings[1])
            if outer:
                found[f"{text} outer lower"] = number(outer.lower, "down")
                found[f"{text} outer upper"] = number(outer.upper, "up")
        self._titles |= dict.fromkeys(found)
        return found

    def _measured(self, row: _Row) -> list[Line]:
        return [(row.measures or {}).get(title, "") for title in self._titles]

    def _measure_titles(self) -> list[Text]:
        return list(map(Text, self._titles))

    def page(self) -> Iterator[Block]:
        labels = telling_labels(self._labels)
        has_outer_measures = any(x.endswith(" outer lower") for x in self._titles)
        yield self._by_quantity(labels) if has_outer_measures else self._by_table(labels)
        if self._has_pools:
            yield Paragraph(POOLED)
        for sentence in self._assumptions:
            yield Paragraph(Text(sentence))

    def _by_quantity(self, labels: list[str]) -> PrintedTable:
        """Return the summary with a row for each quantity of each record.

        Four columns for each quantity would not fit on a page.
        """
        ends = ("lower", "upper", "outer lower", "outer upper")
        more = _OF_THE_MIDPOINT if self._style.midpoint else ()
        texts = [x.removesuffix(" outer lower") for x in self._titles if x.endswith(" outer lower")]
        rows: list[list[Line]] = []
        for own, row in zip(self._labels, self._rows):
            start: list[Line] = [Text(own.get(name, "")) for name in labels]
            if row.error is not None:
                rows.append([*start, Text(f"refused: {row.error}")])
                continue
            middle = [(row.measures or {})[x] for x in more]
            rows.append([*start, "Gini", *row.cells([0, 1, 3, 4]), *middle])
            for text in texts:
                cells = ((row.measures or {}).get(f"{text} {end}", "") for end in ends)
                rows.append([*start, Text(text), *cells, *[""] * len(more)])
        titles = [*map(Text, labels), "quantity", *ends, *(_SPACED.get(x, x) for x in more)]
        return PrintedTable(titles, rows, len(labels) + 1)

    def _by_table(self, labels: list[str]) -> PrintedTable:
        """Return the summary with a row for each record."""
        has_fine = any(row.numbers[2] for row in self._rows)
        shown = [0, 1, 2] if has_fine else [0, 1]
        if self._has_outer:
            shown += [3, 4]
        rows: list[list[Line]] = []
        for own, row in zip(self._labels, self._rows):
            rows.append([Text(own.get(name, "")) for name in labels])
            if row.error is None:
                rows[-1] += [*row.cells(shown), *self._measured(row)]
            else:
                rows[-1].append(Text(f"refused: {row.error}"))
        titles = [*(_NAMES[i].replace("_", " ") for i in shown), *self._measure_titles()]
        titles = [_SPACED.get(x, x) for x in titles]
        return PrintedTable([*map(Text, labels), *titles], rows, len(labels))

    def spreadsheet(self) -> Iterator[Sequence[Line]]:
        """Yield the rows for CSV, the header first, with every label and every column."""
        labels, count = label_names(self._labels), 5 if self._has_outer else 3
        fixed = [*_NAMES[:count], "attained", "error", *self._measure_titles()]
        fixed += ["confidence", "assumptions"] if self._assumptions else []
        yield [*(Text(f"label_{x}" if x in fixed else x) for x in labels), *fixed]
        for own, row in zip(self._labels, self._rows):
            cells: list[Line] = [Text(own.get(name, "")) for name in labels]
            cells += *row.numbers, *[""] * (count - len(row.numbers)), row.attained
            cells.append(Text(row.error) if row.error else "")
            if self._titles:
                cells += self._measured(row)
            if self._assumptions:
                cells += row.confidence, Text(row.assumptions)
            yield cells
