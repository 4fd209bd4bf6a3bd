"""The results of many tables, one in each row."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

from ...arithmetic import public
from ...arithmetic.digits import rounded_text
from ...certificates.outer_bounds import confidence_statement
from ...certificates.records import Record
from ...model.grouped_data import GroupedData, working
from ..document import Block, Digits, Line, Paragraph, Style, Table, Text, Value

_MOST_LABELS = 3
_SIDES = ("lower", "upper")
_NAMES = ("lower", "upper", "fine_upper", "outer_lower", "outer_upper")
_ROUNDINGS = ("nearest", "nearest", "nearest", "down", "up")
"""Outer bounds are rounded outwards, so that the printed ones are guaranteed too."""


def label_names(labels: Iterable[Mapping[str, str]]) -> list[str]:
    return list(dict.fromkeys(chain.from_iterable(labels)))


def telling_labels(labels: Sequence[Mapping[str, str]]) -> list[str]:
    """All labels if they are few; else only as many as it takes to tell the tables apart."""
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
    measures: Mapping[str, Sequence[Line]] | None


class Summary:
    """It keeps only what it will show of each record, so that a panel need not stay in memory."""

    def __init__(self, records: Iterable[Record], style: Style) -> None:
        self._style = style
        self._labels: list[Mapping[str, str]] = []
        self._rows: list[_Row] = []
        self._levels: dict[Fraction | None, None] = {}
        """The confidence of each kind of outer bounds; empty if no record has any."""
        self._texts: dict[str, None] = {}
        for record in records:
            self._labels.append(record.labels)
            self._rows.append(self._row(record))

    def _row(self, record: Record) -> _Row:
        style, measures = self._style, None
        result, digits = record.bounds, style.digits
        numbers: list[str | Value]
        attained = ""
        if result and isinstance(result.data, GroupedData) and working(result.data).symbolic:
            numbers = [style.number(getattr(result, name)) for name in _NAMES[:3]]
        else:
            attained = "" if result is None else "true" if result.attained else "false"
            numbers = [
                ""
                if x is None
                else Value(public(x))
                if style.exact
                else rounded_text(x, digits, way)
                for x, way in zip(record.numbers(), _ROUNDINGS)
            ]
        if record.outer:
            self._levels[record.outer.confidence] = None
        if record.measures:
            ends = record.measures.items()
            measures = {text: [style.number(x.lower), style.number(x.upper)] for text, x in ends}
            self._texts |= dict.fromkeys(measures)
        return _Row(numbers, attained, record.error, measures)

    def _measured(self, row: _Row) -> list[Line]:
        return [x for text in self._texts for x in (row.measures or {}).get(text, ("", ""))]

    def _measure_titles(self) -> list[Text]:
        return [Text(f"{text} {side}") for text in self._texts for side in _SIDES]

    def page(self) -> Iterator[Block]:
        labels = telling_labels(self._labels)
        has_fine = any(row.numbers[2] for row in self._rows)
        shown = [0, 1, *[2] * has_fine, *[3, 4] * bool(self._levels)]
        rows: list[list[Line]] = []
        for own, row in zip(self._labels, self._rows):
            rows.append([Text(own.get(name, "")) for name in labels])
            if row.error is None:
                numbers = (row.numbers[i] if i < len(row.numbers) else "" for i in shown)
                rows[-1] += [Digits(x) if x and isinstance(x, str) else x for x in numbers]
                rows[-1] += self._measured(row)
            else:
                rows[-1].append(Text(f"refused: {row.error}"))
        titles = [*(_NAMES[i].replace("_", " ") for i in shown), *self._measure_titles()]
        yield Table([*map(Text, labels), *titles], rows, len(labels))
        for level in filter(None, self._levels):
            yield assumption(level)

    def spreadsheet(self) -> Iterator[Sequence[Line]]:
        """Every label and every column, for CSV. The header comes first."""
        labels, count = label_names(self._labels), 5 if self._levels else 3
        fixed = [*_NAMES[:count], "attained", "error", *self._measure_titles()]
        yield [*(Text(f"label_{x}" if x in fixed else x) for x in labels), *fixed]
        for own, row in zip(self._labels, self._rows):
            cells: list[Line] = [Text(own.get(name, "")) for name in labels]
            cells += *row.numbers, *[""] * (count - len(row.numbers)), row.attained
            cells.append(Text(row.error) if row.error else "")
            yield cells + self._measured(row) if self._texts else cells


def assumption(level: Fraction) -> Paragraph:
    return Paragraph(Text(f"{confidence_statement(level).capitalize()}."))
