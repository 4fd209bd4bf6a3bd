"""Rows as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence

from ..document import Line, Text
from . import terminal


def _cell(content: Line) -> str:
    """A leading apostrophe keeps a spreadsheet from running users' text as a formula."""
    if not isinstance(content, Text):
        return terminal.line(content)
    text = terminal.safe(content, keep="\n\t")
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def render(rows: Iterable[Sequence[Line]]) -> str:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerows([x if type(x) is str else _cell(x) for x in row] for row in rows)
    return out.getvalue()
