"""The results of many tables, one in each row."""

from collections.abc import Iterator, Sequence
from typing import Literal

from ...certificates.outer_bounds import confidence_statement
from ...certificates.records import Record
from ..document import Block, Line, Paragraph, Style, Table, Text

_MOST_LABELS = 3
_TITLES = {
    "lower": "lower",
    "upper": "upper",
    "fine_upper": "fine upper",
    "outer_lower": "outer lower",
    "outer_upper": "outer upper",
}


def label_names(records: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(name for record in records for name in record.labels))


def telling_labels(records: Sequence[Record]) -> list[str]:
    """All labels if they are few; else only as many as it takes to tell the tables apart."""
    names = label_names(records)
    if len(names) <= _MOST_LABELS:
        return names
    columns = {name: [record.labels.get(name) for record in records] for name in names}
    distinct = len(set(zip(*columns.values())))
    for name in reversed(names):
        others = [column for other, column in columns.items() if other != name]
        if len(others) >= 2 and len(set(zip(*others))) == distinct:
            del columns[name]
    return list(columns)


def _columns(records: Sequence[Record], always_fine: bool) -> list[str]:
    names = ["lower", "upper"]
    if always_fine or any(record.value("fine_upper") is not None for record in records):
        names.append("fine_upper")
    return names + ["outer_lower", "outer_upper"] * any(record.outer for record in records)


def _numbers(record: Record, names: Sequence[str], style: Style) -> list[Line]:
    """Outer bounds are rounded outwards, so that the printed ones are guaranteed too."""
    ways: dict[str, Literal["down", "up"]] = {"outer_lower": "down", "outer_upper": "up"}
    return [style.number(record.value(name), ways.get(name, "nearest")) for name in names]


def _measures(records: Sequence[Record]) -> list[tuple[str, str]]:
    texts = dict.fromkeys(text for record in records for text in record.measures)
    return [(text, side) for text in texts for side in ("lower", "upper")]


def _measured(record: Record, columns: Sequence[tuple[str, str]], style: Style) -> list[Line]:
    return [style.number(getattr(record.measures.get(x), side, None)) for x, side in columns]


def document(records: Sequence[Record], style: Style) -> Iterator[Block]:
    labels, names = telling_labels(records), _columns(records, always_fine=False)
    more = _measures(records)
    rows: list[list[Line]] = []
    for record in records:
        start: list[Line] = [Text(record.labels.get(name, "")) for name in labels]
        if record.error is None:
            rows.append(start + _numbers(record, names, style) + _measured(record, more, style))
        else:
            rows.append([*start, Text(f"refused: {record.error}")])
    titles = [*(_TITLES[name] for name in names), *(Text(" ".join(x)) for x in more)]
    yield Table([*map(Text, labels), *titles], rows, len(labels))
    yield from assumption(records)


def assumption(records: Sequence[Record]) -> Iterator[Block]:
    for level in dict.fromkeys(x.outer.confidence for x in records if x.outer):
        if level is not None:
            yield Paragraph(Text(f"{confidence_statement(level).capitalize()}."))


def spreadsheet(records: Sequence[Record], style: Style) -> Table:
    """Every label and every column, for CSV."""
    labels, names = label_names(records), _columns(records, always_fine=True)
    more = _measures(records)
    fixed = [*names, "attained", "error", *(Text(" ".join(x)) for x in more)]
    rows = [
        [
            *(Text(record.labels.get(name, "")) for name in labels),
            *_numbers(record, names, style),
            str(record.bounds.attained).lower() if record.bounds else "",
            Text(record.error or ""),
            *_measured(record, more, style),
        ]
        for record in records
    ]
    return Table([*(Text(f"label_{x}" if x in fixed else x) for x in labels), *fixed], rows)
