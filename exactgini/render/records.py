"""The results of many tables: one record each, as a table or as CSV."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from ..arithmetic import Exact
from ..errors import InputError
from ..result import Bounds
from ..shown import Shown
from . import terminal
from .document import Block, Line, Style, Table, Text

if TYPE_CHECKING:
    from ..enclosure import OuterBounds

_MOST_LABELS = 3
_TITLES = {
    "lower": "lower",
    "upper": "upper",
    "fine_upper": "fine upper",
    "outer_lower": "outer lower",
    "outer_upper": "outer upper",
}


@dataclass(frozen=True)
class Record(Shown):
    """One table's labels with its ``bounds`` and ``outer`` bounds, or the ``error`` it gave."""

    labels: Mapping[str, str] = field(default_factory=dict)
    bounds: Bounds | None = None
    outer: "OuterBounds | None" = None
    error: str | None = None

    def value(self, name: str) -> Exact | None:
        source = self.outer if name.startswith("outer_") else self.bounds
        return source and getattr(source, name.removeprefix("outer_"))


def as_records(results: Any) -> list[Record]:
    """One result, a list of them, or a mapping from a label to each."""
    if isinstance(results, Mapping):
        pairs = [({"label": str(label)}, result) for label, result in results.items()]
    else:
        pairs = [({}, x) for x in (results if isinstance(results, list | tuple) else [results])]
    if not pairs or not all(isinstance(x, Bounds | Record) for _, x in pairs):
        raise InputError("expected a result of bounds, or a list or a dict of them")
    return [x if isinstance(x, Record) else Record(labels, x) for labels, x in pairs]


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


def document(records: Sequence[Record], style: Style) -> Iterator[Block]:
    labels, names = telling_labels(records), _columns(records, always_fine=False)
    rows: list[list[Line]] = []
    for record in records:
        start: list[Line] = [Text(record.labels.get(name, "")) for name in labels]
        if record.error is None:
            rows.append(start + _numbers(record, names, style))
        else:
            rows.append([*start, Text(f"refused: {record.error}")])
    yield Table([*map(Text, labels), *(_TITLES[name] for name in names)], rows, len(labels))


def _inert(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the text as a formula."""
    text = terminal.safe(text, keep="\n\t")
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def to_csv(records: Sequence[Record], style: Style) -> str:
    labels, names = label_names(records), _columns(records, always_fine=True)
    fixed = [*names, "attained", "error"]
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow([*(_inert(f"label_{x}" if x in fixed else x) for x in labels), *fixed])
    for record in records:
        writer.writerow(
            [
                *(_inert(record.labels.get(name, "")) for name in labels),
                *map(terminal.line, _numbers(record, names, style)),
                str(record.bounds.attained).lower() if record.bounds else "",
                _inert(record.error or ""),
            ]
        )
    return out.getvalue()
