"""Keep the tables that --select asks for, and drop those labelled as errors, rates or the like."""

from collections.abc import Iterable, Iterator, Sequence

from ...errors import quoted
from ..grid import Grid
from ..options import as_text
from ..reading import Reading
from ..words import headers, labels
from ..words import vocabulary as words
from ..words.numerals import is_number
from .raw_table import RawTable


def chosen_rows(grid: Grid, reading: Reading, rows: Sequence[int]) -> Sequence[int]:
    """Return those of the ``rows`` that --select keeps."""
    kept = rows
    for name, wanted in reading.options["select"].items():
        for j in selected_column(reading, name):
            texts = grid.down(rows, j)
            texts = texts if reading.across else labels.continued(texts)
            values = labels.selected(texts, wanted)
            kept = sorted({row for row, x in zip(rows, texts) if x in values}.intersection(kept))
    return kept


def selected_column(reading: Reading, name: str) -> list[int]:
    exact = [j for j in range(len(reading.header)) if reading.label(j) == name]
    return (exact or headers.matching(reading.header, name))[:1]


def statistic_columns(reading: Reading) -> list[int]:
    """Return the columns of labels that may say what each table's figures are."""
    is_stub = reading.across and len(reading.by) == 1
    titles = {j: reading.header[j] for j in reading.by}
    return [
        j
        for j, title in titles.items()
        if words.names_statistics(title) or (is_stub and not words.is_identifier(title))
    ]


def of_the_right_statistic(
    tables: Iterable[RawTable], reading: Reading, notes: list[str]
) -> Iterator[RawTable]:
    """Yield the tables, except those whose labels name another statistic than the one wanted.

    A note names each table that is set aside. Labels that --select asks for are not checked.
    """
    titles = map(reading.label, statistic_columns(reading))
    watched = [title for title in titles if title not in reading.options["select"]]
    if not watched or reading.is_tidy or reading.options.get("group") == "none":
        yield from tables
        return
    others = _other_subjects(reading)
    for table in tables:
        for title in watched:
            said = words.subject(text := table.labels[title])
            is_named = said in others and (len(text) > 2 or words.names_statistics(title))
            if is_named or (said == "mean" and _is_one_value(table)):
                what = words.SUBJECT_NAMES[str(said)] if is_named else "the mean of all groups"
                option = as_text({"select": {title: text}})
                notes.append(f"set aside {quoted(text)}, which names {what}; {option} reads it")
                break
        else:
            yield table


def _is_one_value(table: RawTable) -> bool:
    texts = table.series_of[table.role].texts
    return len(texts) > 2 and len(set(texts)) == 1 and is_number(texts[0])


def _other_subjects(reading: Reading) -> set[str]:
    others = {"error", "edge", "population", "other"}
    if reading.has_incomes:
        return others
    return (others | {"mean", "L"}) - {"population" if reading.role == "population" else "edge"}
